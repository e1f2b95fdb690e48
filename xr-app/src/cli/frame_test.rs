//! `skein doctor --frames`: the editor's frames on a person's own display, as a report to paste.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use clap::ValueEnum;
use skein_devices::{Devices, Rig};
use skein_display::{App, EditorSession, FrameTest, RenderSettings, Setup, Trackers, WindowSystem};
use skein_editor::{Editor, Opened, Options, Services};
use skein_headset::Runtime;
use skein_interact::Start;
use skein_render::Shading;
use skein_scene::Document;
use skein_space::{DEFAULT_IPD, StereoMode};

use super::view::SAMPLE;
use super::viewing::lay_out_if_unplaced;

const LENGTH: Duration = Duration::from_secs(10);

#[derive(Debug, clap::Args)]
#[group(id = "frame_test", requires = "frames")]
pub struct Args {
    /// The graph to draw [default: a bundled one]
    file: Option<PathBuf>,
    /// What to draw on [default: a headset if one answers, or else the desktop]
    #[arg(long, value_enum)]
    display: Option<Display>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Display {
    /// A window
    Desktop,
    /// An OpenXR headset, with its window for onlookers
    Headset,
}

pub fn run(args: &Args, rig: Option<&Path>) -> anyhow::Result<()> {
    let rig = rig.map(Rig::load).transpose()?;
    if let Some(rig) = &rig {
        let is_local = rig.screens.iter().any(|screen| !screen.remote);
        ensure!(is_local, "{}: it has no screen that this computer draws", rig.path.display());
    }
    let mut document = match &args.file {
        Some(path) => skein_editor::services::read_graph(path, &Default::default())?.document,
        None => skein_formats::read_bytes(SAMPLE.0, SAMPLE.1, &Default::default())?.document,
    };
    lay_out_if_unplaced(&mut document)?;
    let in_headset = match args.display {
        Some(display) => display == Display::Headset,
        None => rig.is_none() && Runtime::for_display().is_ok(),
    };
    WindowSystem::run(|windows| test(windows, rig.as_ref(), in_headset, document))
}

fn test(
    windows: Option<WindowSystem>,
    rig: Option<&Rig>,
    in_headset: bool,
    document: Document,
) -> anyhow::Result<()> {
    let settings = RenderSettings {
        stereo: rig.and_then(|rig| rig.stereo).unwrap_or(StereoMode::Mono),
        ipd: rig.and_then(|rig| rig.ipd).unwrap_or(DEFAULT_IPD),
        shading: Shading::Lit,
        adapts: true,
        target_period: None,
    };
    let system = || windows.clone().context("there is neither a headset nor a screen to draw on");
    let Setup { mut displays, surroundings } = match rig {
        Some(rig) => Setup::wall(Some(system()?), rig, settings, true)?,
        None if in_headset => Setup::headset(windows, settings)?,
        None => Setup::desktop(system()?, settings)?,
    };
    let devices = rig.filter(|rig| !rig.devices.is_empty()).map(Devices::start);
    let screens = rig.iter().flat_map(|rig| &rig.screens).map(|it| it.screen).collect();
    let graph = format!("{} vertices, {} edges", document.vertex_count(), document.edge_count());

    let services = Services::for_user(Arc::new(skein_display::picture::export::write));
    let start = Start { home: surroundings.home, placement: None, settings: Default::default() };
    let opened = Opened::unnamed("Frame test", document);
    let mut editor = Editor::new(services, opened, &start, Options::default());
    editor.set_wants_headset(in_headset);
    let session = EditorSession::new(editor, surroundings, None)?;
    let mut app = App::new(session, devices.map(Trackers::new).transpose()?, screens, None)?;
    app.frame_test = Some(FrameTest::new(LENGTH));
    let advice = if in_headset { " Put the headset on, and look around." } else { "" };
    tracing::info!("Drawing for {} seconds.{advice}", LENGTH.as_secs());
    let outcome = displays.run(&mut app);
    outcome.and(app.session.into_editor().finish(false))?;
    app.frame_test.map_or(Ok(()), |test| report(&test, graph))
}

fn report(test: &FrameTest, graph: String) -> anyhow::Result<()> {
    let display = test.display.as_ref().context("the display has shown no frame")?;
    let (intervals, missed) = (test.intervals(), test.missed());
    let (shown, length) = (intervals.len() as u64 + 1, intervals.iter().sum::<Duration>());
    let (os, arch) = (std::env::consts::OS, std::env::consts::ARCH);
    let rate = 1.0 / display.period.as_secs_f64();
    let share = 100.0 * missed as f64 / (shown + missed) as f64;
    let lines = [
        ("Skein", format!("{}, on {os} {arch}", env!("CARGO_PKG_VERSION"))),
        ("GPU", display.gpu.clone()),
        ("display", display.name.clone()),
        ("refresh", format!("{rate:.1} Hz, every {:.1} ms", 1000.0 / rate)),
        ("graph", graph),
        ("frames", format!("{shown} in {:.1} s", length.as_secs_f64())),
        ("missed", format!("{missed} ({share:.1}%)")),
        ("interval", summary(intervals)),
        ("GPU time", summary(test.gpu_times.clone())),
    ];
    Ok(lines.iter().try_for_each(|(name, text)| writeln!(io::stdout(), "{name:<10}{text}"))?)
}

fn summary(mut times: Vec<Duration>) -> String {
    times.sort();
    let Some(last) = times.len().checked_sub(1) else { return "not measured".into() };
    let [median, high, worst] =
        [50, 99, 100].map(|percent| times[(last * percent).div_ceil(100)].as_secs_f64() * 1000.0);
    format!("median {median:.1} ms, 99th percentile {high:.1} ms, worst {worst:.1} ms")
}
