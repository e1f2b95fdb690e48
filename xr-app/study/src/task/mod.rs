//! The tasks. Each makes a drawing, and observes the editor's own techniques at work on it.

mod docking;
mod editing;
mod navigation;
mod own;
mod pointing;
mod tracing;
mod trial;

use fastrand::Rng;
use skein_space::Pose;

pub use self::trial::Goal;
pub(crate) use self::trial::{ButtonPresses, TrialEditor, TrialSetup, TrialTask};
use crate::Study;
use crate::design::{TaskKind, Trial, TrialSettings};

/// Sets a trial up around `centre`, whose +Z points at the participant.
pub(crate) fn set_up(
    study: &Study,
    settings: &TrialSettings,
    trial: &Trial,
    centre: Pose,
    mut random: Rng,
) -> TrialSetup {
    let graph = settings.graph.as_ref().map(|name| &study.graphs[name]);
    match study.task {
        TaskKind::Pointing => pointing::set_up(settings, trial.number, centre),
        TaskKind::Docking => docking::set_up(settings, centre, &mut random),
        TaskKind::TwoHanded => editing::set_up(settings, graph, centre, &mut random),
        TaskKind::PathTracing => tracing::set_up(settings, graph, centre, &mut random),
        TaskKind::Navigation => navigation::set_up(settings, graph, centre, &mut random),
        TaskKind::Own => own::set_up(
            settings,
            study.items.get(&settings.item).expect("the table gave the items"),
            centre,
        ),
    }
}
