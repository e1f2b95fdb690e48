//! What a study asks of whom, and in which order.

mod equipment;
mod file;
pub(crate) mod questionnaire;
mod schedule;
mod settings;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::equipment::Equipment;
pub use self::file::BUNDLED;
pub use self::questionnaire::{QuestionTiming, QuestionnaireItem};
pub(crate) use self::schedule::latin_square;
pub use self::schedule::{Activity, Schedule, ScheduleStep, Trial};
pub use self::settings::{DisplayKind, EditAction, Ending, Handedness, TrialSettings};
use crate::task::TaskGraph;

/// What the participant does in a trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TaskKind {
    /// Selects the targets of a ring in turn.
    Pointing,
    /// Brings an object to a position and an orientation.
    Docking,
    /// Turns a drawing to select, move or join its hidden vertices.
    TwoHanded,
    /// Says whether two vertices have a neighbour in common.
    PathTracing,
}

/// Who takes part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Participant {
    /// Any text.
    pub id: String,
    /// Counted from 1. It decides the group and the order of conditions.
    pub number: u32,
    /// Whether it is the program, and no person.
    pub simulated: bool,
}

/// A study file, checked.
#[derive(Clone, Debug)]
pub struct Study {
    /// What rows and reports call it.
    pub name: String,
    /// What its trials are.
    pub task: TaskKind,
    pub(crate) text: String,
    /// The `KEY=VALUE` texts that replaced settings and factors of the file.
    pub(crate) overrides: Vec<String>,
    pub(crate) seed: u64,
    pub(crate) graphs: BTreeMap<String, TaskGraph>,
    instructions: String,
    /// By factor, and then by level.
    hints: BTreeMap<String, BTreeMap<String, String>>,
    settings: toml::Table,
    /// Every combination of the factors between participants, within them, and within a block.
    groups: Vec<Levels>,
    conditions: Vec<Levels>,
    variants: Vec<Levels>,
    counts: file::TrialCounts,
    questions: Vec<(QuestionTiming, QuestionnaireItem)>,
}

/// One level of each of some factors.
#[derive(Clone, Debug, Default)]
struct Levels(Vec<(String, toml::Value)>);

impl Levels {
    /// Such as `ray` or `stereo=true lag=0.1`. A word stands for itself, and a number cannot.
    fn label(&self) -> String {
        let part = |(name, level): &(String, toml::Value)| {
            level.as_str().map_or_else(|| format!("{name}={}", level_text(level)), Into::into)
        };
        let parts: Vec<_> = self.0.iter().map(part).collect();
        if parts.is_empty() { "all".into() } else { parts.join(" ") }
    }
}

fn level_text(level: &toml::Value) -> String {
    match level {
        toml::Value::String(text) => text.clone(),
        toml::Value::Float(number) => number.to_string(),
        toml::Value::Array(all) => all.iter().map(level_text).collect::<Vec<_>>().join("+"),
        other => other.to_string(),
    }
}

impl Study {
    /// The labels of the conditions that each participant has.
    pub fn conditions(&self) -> Vec<String> {
        self.conditions.iter().map(Levels::label).collect()
    }

    /// The labels of the groups that participants are dealt into.
    pub fn groups(&self) -> Vec<String> {
        self.groups.iter().map(Levels::label).collect()
    }

    /// The design is balanced when the participants are a multiple of this.
    pub fn balanced_by(&self) -> usize {
        self.groups.len() * schedule::latin_square(self.conditions.len()).len()
    }

    /// The label of the levels that vary within a block, in a trial that has these `settings`.
    pub fn variant(&self, settings: &TrialSettings) -> String {
        let table = toml::Table::try_from(settings).unwrap_or_default();
        let level = |(name, _): &(String, _)| Some((name.clone(), table.get(name)?.clone()));
        Levels(self.variants[0].0.iter().filter_map(level).collect()).label()
    }

    /// Of each graph file that it names.
    pub(crate) fn graph_hashes(&self) -> BTreeMap<String, String> {
        self.graphs.iter().map(|(name, graph)| (name.clone(), graph.hash.clone())).collect()
    }

    fn settings_with(&self, levels: [&Levels; 3]) -> TrialSettings {
        let mut table = self.settings.clone();
        table.extend(levels.into_iter().flat_map(|levels| levels.0.clone()));
        table.try_into().expect("each value was checked when the file was read")
    }
}
