//! A study's design: its factors, questionnaires and schedules.

mod counterbalance;
pub(crate) mod entry;
mod equipment;
mod file;
mod graph;
mod ipq;
mod items;
mod measures;
mod plan;
pub(crate) mod questionnaire;
mod random_graph;
mod sample_size;
mod schedule;
mod settings;
mod study;

pub(crate) use self::counterbalance::latin_square;
pub use self::entry::Entry;
pub use self::equipment::Equipment;
pub use self::file::BUNDLED;
pub(crate) use self::graph::TaskGraph;
pub(crate) use self::items::{Item, ItemGoal, Items};
pub(crate) use self::measures::MEASURES;
pub use self::plan::{AnalysisPlan, EffectSize, Transform};
pub use self::questionnaire::{QuestionTiming, QuestionnaireItem};
pub use self::sample_size::SampleSize;
pub use self::schedule::{Activity, Schedule, ScheduleStep, Trial};
pub use self::settings::{DisplayKind, EditAction, Ending, Handedness, TaskKind, TrialSettings};
pub use self::study::{Participant, Study};
