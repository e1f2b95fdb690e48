//! A study's design: its factors, questionnaires and schedules.

mod counterbalance;
mod equipment;
mod file;
mod graph;
pub(crate) mod questionnaire;
mod schedule;
mod settings;
mod study;

pub(crate) use self::counterbalance::latin_square;
pub use self::equipment::Equipment;
pub use self::file::BUNDLED;
pub(crate) use self::graph::TaskGraph;
pub use self::questionnaire::{QuestionTiming, QuestionnaireItem};
pub use self::schedule::{Activity, Schedule, ScheduleStep, Trial};
pub use self::settings::{DisplayKind, EditAction, Ending, Handedness, TaskKind, TrialSettings};
pub use self::study::{Participant, Study};
