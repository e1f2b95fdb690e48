//! `skein bench editor`: the processor's work for a frame of the whole editor, in a headset with all its tools out.

use std::time::Instant;

use skein_editor::ViewerId;
use skein_render::{Offscreen, Samples};
use skein_scene::Document;
use skein_space::{DEFAULT_IPD, StereoMode};

use super::frames::PIXELS;
use super::person::SimulatedPerson;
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
    let mut person = SimulatedPerson::new(document, None)?;
    person.immerse()?;
    let mut offscreen = Offscreen::new(&person.gpu.gpu, PIXELS, stereo, Samples::One)?;

    let (mut own, mut undrawn, mut gpu) = (Vec::new(), Vec::new(), Vec::new());
    let (mut hits, mut uploaded, mut swayed) = (0, 0, 0.0_f64);
    let phases = PHASES.into_iter().flat_map(|(phase, count)| std::iter::repeat_n(phase, count));
    for phase in phases {
        swayed += if phase < Phase::Settling { SWAY_A_FRAME } else { 0.0 };
        let eyes =
            person.screen.views(&SimulatedPerson::head(swayed), DEFAULT_IPD, stereo.views())?;
        person.wait_for_editor();

        let start = Instant::now();
        let (mut frame, renderer) = person.begin(swayed)?;
        if !matches!(phase, Phase::Undrawn | Phase::Settling) {
            offscreen.draw(&mut frame, renderer, &eyes)?;
        }
        let recorded = start.elapsed();
        let stats = frame.submit()?.wait()?;
        while phase == Phase::WarmUp && !person.has_caught_up() {
            person.begin(swayed)?.0.submit()?.wait()?;
        }

        match phase {
            Phase::Undrawn => undrawn.push(recorded),
            Phase::Drawn => {
                own.push(recorded);
                gpu.extend(stats.gpu_time);
                hits += u32::from(
                    person.app.session.subject(ViewerId::MAIN).feedback().hover.is_some(),
                );
            }
            Phase::Still => uploaded += stats.uploaded_bytes,
            Phase::WarmUp | Phase::Settling => {}
        }
    }
    let mut report = Report::of(&own);
    report.add("undrawn_ms", percentile(&undrawn, 0.5));
    report.add("gpu_median_ms", percentile(&gpu, 0.5));
    report.add("hits", hits);
    report.add("labels", person.builder.overlay.label_count());
    report.add("uploaded_bytes", uploaded);
    report.add("device", person.gpu.gpu.name());
    Ok(report)
}
