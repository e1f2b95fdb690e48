//! `skein bench editor`: the processor's work for a frame of the whole editor, as on a tracked wall.

use std::sync::Arc;
use std::time::Instant;

use glam::DVec3;
use skein_devices::{Hand, InputFrame};
use skein_display::desktop;
use skein_display::{App, Driver, EditorSession, FrameBuilder, GpuState, Surroundings};
use skein_editor::{Editor, Opened, Options, Services, ViewerId};
use skein_interact::{Settings, Start};
use skein_render::{Gpu, Offscreen, Samples, Style};
use skein_scene::Document;
use skein_space::{DEFAULT_IPD, Home, Pose, StereoMode};
use skein_ui::HudLayout;

use super::frames::PIXELS;
use super::{Report, percentile};
use crate::cli::viewing::need_one_picture;

/// What a run does, in turn, and for how many frames.
const PHASES: [(Phase, usize); 5] = [
    (Phase::WarmUp, 10),
    (Phase::Undrawn, 500),
    (Phase::Drawn, 30),
    (Phase::Settling, 100),
    (Phase::Still, 3),
];
const SECONDS_A_FRAME: f64 = 1.0 / 90.0;
/// In radians: to and fro in about a second.
const SWAY_A_FRAME: f64 = 0.07;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Phase {
    WarmUp,
    /// All but the passes. A software rasteriser would empty the processor's caches with those.
    Undrawn,
    Drawn,
    /// The labels find their places.
    Settling,
    Still,
}

/// The head sways and a hand sweeps its ray over the drawing, with labels on. Then both rest.
pub fn run(document: Document, stereo: StereoMode) -> anyhow::Result<Report> {
    need_one_picture(stereo)?;
    let screen = desktop::screen(&desktop::HEAD, PIXELS);
    let home = Home::on(&screen, &desktop::HEAD);
    let start = Start { home, placement: None, settings: Settings::default() };
    let services = Services::for_user(Arc::new(skein_display::picture::export::write));
    // The user's preferences would change what is measured.
    let services = Services { journals: None, preferences: None, ..services };
    let editor =
        Editor::new(services, Opened::unnamed("Benchmark", document), &start, Options::default());
    let session =
        EditorSession::new(editor, Surroundings { home, ..Surroundings::default() }, None);
    let app: &mut App = &mut App::new(session, None, vec![screen], None)?;
    let (mut graphics, mut builder) =
        (GpuState::new(&Gpu::headless()?, Style::Lit)?, FrameBuilder::new()?);
    let offscreen = Offscreen::new(&graphics.renderer, PIXELS, stereo, Samples::One)?;
    let point_size = screen.size().y / f64::from(PIXELS[1]);

    let (mut own, mut undrawn, mut gpu) = (Vec::new(), Vec::new(), Vec::new());
    let (mut hits, mut uploaded, mut swayed) = (0, 0, 0.0_f64);
    let phases = PHASES.into_iter().flat_map(|(phase, count)| std::iter::repeat_n(phase, count));
    for (number, phase) in (0_u32..).zip(phases) {
        swayed += if phase < Phase::Settling { SWAY_A_FRAME } else { 0.0 };
        let sway = DVec3::new(swayed.sin(), (1.7 * swayed).sin(), 0.0);
        let head = desktop::HEAD * Pose::at(sway * 0.05);
        let hand = head.position + DVec3::new(0.2, -0.3, -0.3);
        let target = home.centre.position + sway * 0.2 * home.size.y;
        let input = InputFrame {
            t: f64::from(number) * SECONDS_A_FRAME,
            head: Some(head),
            dominant: Hand {
                pose: Some(Pose::facing(hand, hand + (hand - target))),
                ..Hand::default()
            },
            ..InputFrame::default()
        };

        let start = Instant::now();
        app.headset_frame(&input);
        app.update()?;
        let hud = HudLayout::plain(screen, point_size, head, stereo.views() == 2);
        let subject = app.session.subject(ViewerId::MAIN);
        let packet = builder.build(&subject, &hud, app.now(), || None);
        let (mut frame, renderer) = graphics.begin(subject.workspace().drawing, &packet)?;
        if !matches!(phase, Phase::Undrawn | Phase::Settling) {
            let eyes = screen.views(&head, DEFAULT_IPD, stereo.views())?;
            offscreen.draw(&mut frame, renderer, &eyes)?;
        }
        let recorded = start.elapsed();
        frame.submit()?;
        let gpu_time = graphics.commands.gpu_time();

        match phase {
            Phase::Undrawn => undrawn.push(recorded),
            Phase::Drawn => {
                own.push(recorded);
                gpu.extend(gpu_time);
                hits += u32::from(subject.feedback().hover.is_some());
            }
            Phase::Still => uploaded += graphics.commands.uploaded(),
            Phase::WarmUp | Phase::Settling => {}
        }
    }
    let mut report = Report::of(&own);
    report.add("undrawn_ms", percentile(&undrawn, 0.5));
    report.add("gpu_median_ms", percentile(&gpu, 0.5));
    report.add("hits", hits);
    report.add("labels", builder.overlay.label_count());
    report.add("uploaded_bytes", uploaded);
    report.add("device", graphics.renderer.gpu().name());
    Ok(report)
}
