//! `skein bench frames`: the drawing as it turns, seen whole or from its middle.

use std::time::{Duration, Instant};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use glam::DQuat;
use skein_display::desktop;
use skein_display::detail::{Activity, DetailGovernor, FrameTiming};
use skein_display::picture::image::ImageDisplay;
use skein_render::{FrameRing, FrameScene, Samples, Shading};
use skein_scene::Document;
use skein_space::{DEFAULT_IPD, Home, Placement, StereoMode};
use skein_view::figure::Figure;
use skein_view::geometry::Bounds;

use super::{Report, percentile};
use crate::cli::viewing::{need_one_picture, size};

pub const PIXELS: [u32; 2] = [1024, 768];
/// These upload the drawing and build the pipelines.
const WARM_UP: usize = 2;
/// With a budget, these find the detail that fits it.
const SETTLING: usize = 12;
const FRAMES: std::ops::RangeInclusive<usize> = 9..=300;
/// Once the least number of frames is drawn, the run ends after this long.
const LENGTH: Duration = Duration::from_secs(3);
const RADIANS_A_FRAME: f64 = 0.02;
/// From inside, the drawing reaches this many metres from the head.
const ROOM_RADIUS: f64 = 3.0;

#[derive(Debug, clap::Args)]
pub struct PictureArgs {
    /// Each eye's picture, in pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size, default_value = "1024x768")]
    size: [u32; 2],
    /// The samples in a pixel
    #[arg(long, value_name = "N", value_parser = samples(), default_value = "1")]
    samples: Samples,
    /// Where the head is
    #[arg(long, value_enum, default_value_t)]
    view: View,
    /// Let detail give way, as at a wall or in a headset, to fit a frame into so many milliseconds
    #[arg(long, value_name = "MS", value_parser = milliseconds)]
    budget: Option<Duration>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
enum View {
    /// Before the drawing, which fills the picture
    #[default]
    Outside,
    /// In the middle of the drawing, which is 6 m across
    Inside,
}

fn samples() -> impl TypedValueParser<Value = Samples> {
    PossibleValuesParser::new(["1", "4"])
        .map(|count| if count == "1" { Samples::One } else { Samples::Four })
}

fn milliseconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|ms: f64| Duration::try_from_secs_f64(ms / 1e3).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a number of milliseconds above 0")
}

pub fn run(document: &Document, stereo: StereoMode, args: &PictureArgs) -> anyhow::Result<Report> {
    need_one_picture(stereo)?;
    let ImageDisplay { mut renderer, mut ring, mut offscreen, gpu: device, .. } =
        ImageDisplay::new(Shading::Lit, args.size, stereo, args.samples)?;
    let screen = desktop::screen(&desktop::HEAD, args.size);
    let eyes = screen.views(&desktop::HEAD, DEFAULT_IPD, stereo.views())?;
    let (home, figure) = (Home::on(&screen, &desktop::HEAD), Figure::of(document));
    let around =
        Bounds::of_vertices(document).filter(|it| args.view == View::Inside && it.radius > 0.0);
    let place = |rotation: DQuat| match around {
        Some(Bounds { centroid, radius, .. }) => {
            let scale = ROOM_RADIUS / radius;
            let translation = desktop::HEAD.position - rotation * centroid.0 * scale;
            Placement { rotation, translation, scale }
        }
        // Fitted anew for each turn, so that nothing leaves the picture.
        None => figure.fit(document, &home, rotation),
    };
    renderer.show(document, &figure);

    let unmeasured = WARM_UP + args.budget.map_or(0, |_| SETTLING);
    let elements = document.vertex_count() + document.edge_count();
    let (mut governor, mut scene) =
        (DetailGovernor::default(), FrameScene::new(Placement::IDENTITY));
    let (mut whole, mut own, mut gpu) = (Vec::new(), Vec::new(), Vec::new());
    let (mut counts, mut details, mut uploaded) = (Vec::new(), Vec::new(), 0);
    for number in 0..unmeasured + FRAMES.end() {
        scene.placement = place(DQuat::from_rotation_y(number as f64 * RADIANS_A_FRAME));
        let start = Instant::now();
        let mut frame = ring.begin()?;
        renderer.prepare(&mut frame, &scene)?;
        offscreen.draw(&mut frame, &mut renderer, &eyes)?;
        let recorded = start.elapsed();
        let stats = frame.submit()?.wait()?;
        let last = start.elapsed();
        if number >= unmeasured {
            whole.push(last);
            own.push(recorded);
            gpu.extend(stats.gpu_time);
            counts.push(renderer.drawn());
            details.push(scene.detail);
            uploaded += stats.uploaded_bytes;
        }
        if FRAMES.contains(&whole.len()) && whole.iter().sum::<Duration>() > LENGTH {
            break;
        }
        if let Some(budget) = args.budget.filter(|_| number >= WARM_UP) {
            let timing = FrameTiming { t: 0.0, elements, last, budget };
            let activity =
                Activity { poses: Vec::new(), placement: scene.placement, is_busy: true };
            scene.detail = governor.detail(&timing, activity);
        }
    }
    // Counting may slow a GPU down, so it has a frame of its own.
    let mut counting = FrameRing::counting_fragments(&device)?;
    let mut frame = counting.begin()?;
    renderer.prepare(&mut frame, &scene)?;
    offscreen.draw(&mut frame, &mut renderer, &eyes)?;
    let fragments = frame.submit()?.wait()?.fragments;

    let mut report = Report::of(&whole);
    report.add("cpu_median_ms", percentile(&own, 0.5));
    report.add("gpu_median_ms", percentile(&gpu, 0.5));
    report.add("vertices_drawn", median(counts.iter().map(|drawn| drawn.vertices)));
    report.add("edges_drawn", median(counts.iter().map(|drawn| drawn.edges)));
    let steps = details.windows(2).map(|pair| (pair[1] / pair[0] - 1.0).abs());
    report.add("largest_detail_step", steps.fold(0.0, f32::max));
    report.add("fragments", fragments);
    report.add("uploaded_bytes", uploaded);
    report.add("device", device.name());
    Ok(report)
}

fn median(counts: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = Vec::from_iter(counts);
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied()
}
