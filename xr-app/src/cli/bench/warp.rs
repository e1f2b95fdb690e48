//! `skein bench warp`: a frame's last pass with a projector's warp and blends, and without.

use std::time::Instant;

use glam::DVec2;
use skein_devices::Rig;
use skein_devices::projection::Projection;
use skein_devices::rig::{Keystone, ScreenOutput};
use skein_display::picture::image::ImageDisplay;
use skein_render::{FrameScene, Samples, Shading};
use skein_space::{DEFAULT_IPD, Placement, StereoMode};

use super::{Report, percentile};

const PIXELS: [u32; 2] = [1920, 1080];
/// The cases take turns, so that a change in the machine's load falls on all.
const TURNS: usize = 8;
const FRAMES_IN_A_TURN: usize = 5;

pub fn run() -> anyhow::Result<Report> {
    let keystone =
        Keystone::new([[0.02, 0.01], [0.99, 0.02], [0.98, 0.99], [0.01, 0.98]].map(DVec2::from));
    let mesh = Vec::from_iter((0..5).map(|row| vec![DVec2::X * 0.002 * f64::from(row % 2); 5]));
    let warped =
        ScreenOutput { keystone: keystone.unwrap_or_default(), mesh, ..ScreenOutput::default() };
    let blended = ScreenOutput { blend: [0.15, 0.15, 0.0, 0.0], ..warped.clone() };
    let lifted = ScreenOutput { black_level: 0.002, ..blended.clone() };
    let cases = [
        ("plain", None),
        ("warped", Some(warped)),
        ("blended", Some(blended)),
        ("lifted", Some(lifted)),
    ];

    let rig = Rig::load("flock-wall".as_ref())?;
    let eyes = rig.front().views(&rig.resting_head(), DEFAULT_IPD, 2)?;
    let mut display =
        ImageDisplay::new(Shading::Lit, PIXELS, StereoMode::SideBySide, Samples::One)?;
    let mut times = cases.each_ref().map(|_| Vec::new());
    for turn in 0..TURNS * cases.len() {
        let (output, times) = (&cases[turn % cases.len()].1, &mut times[turn % cases.len()]);
        display.offscreen.projector =
            output.as_ref().map(|output| (Projection::default().warp(output).into(), false));
        display.picture(&FrameScene::new(Placement::IDENTITY), &eyes)?;
        for _ in 0..FRAMES_IN_A_TURN {
            let (start, mut frame) = (Instant::now(), display.ring.begin()?);
            display.offscreen.compose(&mut frame)?;
            times.push(frame.submit()?.wait()?.gpu_time.unwrap_or_else(|| start.elapsed()));
        }
    }
    let (mut report, mut plain) = (Report(Vec::new()), None);
    for ((name, _), times) in cases.iter().zip(times) {
        let median = percentile(&times, 0.5).unwrap_or_default();
        report.add(&format!("{name}_ms"), median);
        report.add(&format!("{name}_ratio"), median / *plain.get_or_insert(median));
    }
    report.add("device", display.gpu.name());
    Ok(report)
}
