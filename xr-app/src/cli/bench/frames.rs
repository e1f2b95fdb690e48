//! `skein bench frames`: the whole drawing, turning and filling the view.

use std::time::{Duration, Instant};

use glam::DQuat;
use serde_json::json;
use skein_display::desktop;
use skein_display::picture::image::ImageDisplay;
use skein_render::{FrameScene, Samples, Shading};
use skein_scene::{Changes, Document};
use skein_space::{DEFAULT_IPD, Home, StereoMode};
use skein_view::figure::Figure;

use super::{Report, percentile};
use crate::cli::viewing::need_one_picture;

pub const PIXELS: [u32; 2] = [1024, 768];
/// These upload the drawing and build the pipelines.
const WARM_UP: usize = 2;
const FRAMES: std::ops::RangeInclusive<usize> = 9..=300;
/// Once the least number of frames is drawn, the run ends after this long.
const LENGTH: Duration = Duration::from_secs(3);
const RADIANS_A_FRAME: f64 = 0.02;

pub fn run(document: &Document, stereo: StereoMode) -> anyhow::Result<Report> {
    need_one_picture(stereo)?;
    let ImageDisplay { mut renderer, mut ring, offscreen, gpu: device, .. } =
        ImageDisplay::new(Shading::Lit, PIXELS, stereo, Samples::One)?;
    let screen = desktop::screen(&desktop::HEAD, PIXELS);
    let eyes = screen.views(&desktop::HEAD, DEFAULT_IPD, stereo.views())?;
    let (home, figure) = (Home::on(&screen, &desktop::HEAD), Figure::of(document));

    let (mut whole, mut own, mut gpu) = (Vec::new(), Vec::new(), Vec::new());
    let mut uploaded = 0;
    for number in 0..WARM_UP + FRAMES.end() {
        // Fitted anew for each turn, outside the clock, so that nothing leaves the picture.
        let turn = DQuat::from_rotation_y(number as f64 * RADIANS_A_FRAME);
        let scene = FrameScene::new(figure.fit(document, &home, turn));
        let start = Instant::now();
        let mut frame = ring.begin()?;
        renderer.follow(document, &figure, &Changes::default());
        renderer.prepare(&mut frame, &scene)?;
        offscreen.draw(&mut frame, &mut renderer, &eyes)?;
        let recorded = start.elapsed();
        let stats = frame.submit()?.wait()?;
        if number >= WARM_UP {
            whole.push(start.elapsed());
            own.push(recorded);
            gpu.extend(stats.gpu_time);
            uploaded += stats.uploaded_bytes;
        }
        if FRAMES.contains(&whole.len()) && whole.iter().sum::<Duration>() > LENGTH {
            break;
        }
    }
    let mut report = Report::of(&whole);
    report.add("cpu_median_ms", percentile(&own, 0.5));
    report.add("gpu_median_ms", percentile(&gpu, 0.5));
    report.add("uploaded_bytes", uploaded);
    report.add("device", json!(device.name()));
    Ok(report)
}
