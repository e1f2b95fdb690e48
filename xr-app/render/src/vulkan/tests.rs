//! What safe code can do to a frame in flight, with the validation layer as the judge.

use std::ffi::CStr;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::DVec3;
use skein_scene::Color;
use skein_space::{EyeView, Placement, Pose, RoomPoint, Screen, StereoMode};

use super::buffer::Buffer;
use super::frame_slot::STAGING_BYTES;
use super::pipeline_cache::PipelineCache;
use super::*;
use crate::passes::impostors;
use crate::{EyeBuffer, FrameScene, Offscreen, Renderer, Samples, Shading, SphereMark};

/// A panic cannot leave Vulkan's callback, so a validation message ends all tests.
pub fn fail(message: &CStr) {
    let _unsaid = writeln!(std::io::stderr(), "Vulkan validation: {}", message.to_string_lossy());
    std::process::abort();
}

fn eyes() -> Vec<EyeView> {
    let screen = Screen::centred(Pose::at(DVec3::NEG_Z), [1.0, 1.0].into());
    screen.views(&Pose::IDENTITY, 0.0, 1).unwrap()
}

/// So many spheres in one place, straight ahead.
fn scene(count: usize) -> FrameScene {
    let mut scene = FrameScene::new(Placement::IDENTITY);
    let sphere =
        SphereMark { centre: RoomPoint(DVec3::NEG_Z), radius: 0.2, color: Color::hex(0xff0000) };
    scene.solid.spheres = vec![sphere; count];
    scene
}

#[test]
fn all_that_a_frame_uses_may_be_dropped_before_it_is_submitted() {
    let gpu = Gpu::headless().unwrap();
    let mut ring = FrameRing::new(&gpu).unwrap();
    let mut kept = Offscreen::new(&gpu, [16, 16], StereoMode::Mono, Samples::Four).unwrap();
    for round in 0..5 {
        let (mut frame, mut renderer) = (ring.begin().unwrap(), Renderer::new(Shading::Lit));
        let dropped = EyeBuffer::new(&gpu, [16, 16], 1, Samples::Four).unwrap();
        // The second scene outgrows the buffers and the set that the first was drawn with.
        renderer.prepare(&mut frame, &scene(1)).unwrap();
        renderer.draw(&mut frame, &eyes(), &dropped).unwrap();
        renderer.prepare(&mut frame, &scene(500)).unwrap();
        kept.draw(&mut frame, &mut renderer, &eyes()).unwrap();
        drop((renderer, dropped));
        if round == 4 {
            let middle = &kept.finish(frame).unwrap().pixels[4 * (8 * 16 + 8)..][..2];
            assert!(middle[0] > 150 && middle[1] < 100, "{middle:?}");
        }
    }
    let frame = ring.begin().unwrap();
    drop((gpu, kept, frame));
}

#[test]
fn a_gpu_vec_equals_its_copy_through_growth_dropped_frames_and_a_full_staging_buffer() {
    let (gpu, mut random) = (Gpu::headless().unwrap(), fastrand::Rng::with_seed(1));
    let (mut ring, mut array) = (FrameRing::new(&gpu).unwrap(), GpuVec::<[u8; 20]>::new("test"));
    for round in 0..40 {
        let is_large = round == 30;
        array.resize(if is_large { STAGING_BYTES / 8 } else { random.usize(1..100 * (round + 1)) });
        for _ in 0..random.usize(..200) {
            array.set(random.usize(..array.items().len()), [random.u8(..); 20]);
        }
        let mut frame = ring.begin().unwrap();
        let buffer = array.upload(&mut frame).unwrap().clone();
        if round % 3 != 0 {
            continue;
        }
        let mut readback = ReadbackBuffer::new(&gpu, buffer.size() + 1).unwrap();
        frame.copy_buffer(&buffer, &Buffer(readback.0.clone())).unwrap();
        let submitted = frame.submit().unwrap();
        assert!(readback.bytes().is_none(), "the host may read only after the frame");
        assert_eq!(submitted.wait().unwrap().stalls, if is_large { 2 } else { 0 });
        assert!(readback.bytes().unwrap().starts_with(array.items().as_flattened()), "{round}");
    }
}

#[test]
fn misuse_is_a_panic_and_never_reaches_the_driver() {
    let [gpu, other] = [(); 2].map(|()| Gpu::headless().unwrap());
    let mut rings = [(); 2].map(|()| FrameRing::new(&gpu).unwrap());
    let [ring, second_ring] = &mut rings;
    let [own, foreign] =
        [&gpu, &other].map(|it| EyeBuffer::new(it, [8, 8], 1, Samples::One).unwrap());
    let larger = Image::new(&gpu, "larger", ImageSpec::color([9, 8])).unwrap();
    let mut refuses =
        |cause: &str, misuse: &mut dyn FnMut(&mut FrameCommands<'_>) -> crate::Result<()>| {
            let panic =
                catch_unwind(AssertUnwindSafe(|| misuse(&mut ring.begin().unwrap()))).unwrap_err();
            let text = panic.downcast_ref::<&str>().copied();
            let text = text.or(panic.downcast_ref::<String>().map(String::as_str)).unwrap();
            assert!(text.contains(cause), "{text}");
        };
    let mono = StereoMode::Mono.into();
    refuses("one frame at a time", &mut |_| second_ring.begin().map(drop));
    refuses("did not make it", &mut |frame| foreign.compose(frame, &mono, None, &own.color));
    refuses("another use", &mut |frame| own.compose(frame, &mono, None, &own.color));
    refuses("differ", &mut |frame| {
        Pass::record(frame, &own.target.attachments(&larger, None, [0.0; 4]), |_| Ok(()))
    });
    refuses("lacks", &mut |frame| {
        Pass::record(frame, &own.target.attachments(&own.color, None, [0.0; 4]), |pass| {
            pass.use_program(&impostors::PROGRAMS[0]).map(|()| pass.draw(0..3, 0..1))
        })
    });
}

#[test]
fn pipelines_that_were_built_ahead_stall_no_frame() {
    for (is_built_ahead, stalls) in [(false, 1), (true, 0)] {
        let gpu = Gpu::headless().unwrap();
        let (mut ring, mut renderer) = (FrameRing::new(&gpu).unwrap(), Renderer::new(Shading::Lit));
        let buffer = EyeBuffer::new(&gpu, [8, 8], 1, Samples::Four).unwrap();
        if is_built_ahead {
            buffer.target.build_pipelines(&gpu).unwrap();
        }
        let mut frame = ring.begin().unwrap();
        renderer.prepare(&mut frame, &scene(1)).unwrap();
        renderer.draw(&mut frame, &eyes(), &buffer).unwrap();
        assert_eq!(frame.submit().unwrap().wait().unwrap().stalls, stalls);
    }
}

#[test]
fn a_damaged_pipeline_cache_is_replaced_and_a_whole_one_is_kept() {
    let (gpu, folder) = (Gpu::headless().unwrap(), tempfile::tempdir().unwrap());
    let run = || {
        PipelineCache::open(&gpu.device, Some(folder.path())).unwrap().save();
        let path = std::fs::read_dir(&folder).unwrap().next().unwrap().unwrap().path();
        (std::fs::read(&path).unwrap(), path.metadata().unwrap().modified().unwrap(), path)
    };
    let (whole, _, path) = run();
    std::fs::File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    assert_eq!(run().1, std::time::UNIX_EPOCH);
    for damaged in [&whole[..whole.len() - 1], &[], &[0xff; 64]] {
        std::fs::write(&path, damaged).unwrap();
        assert_eq!(run().0, whole);
    }
}
