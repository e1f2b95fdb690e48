//! A study's factors, and who takes part in it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use skein_interact::technique::Technique;
use skein_plugins::{Plugin, PluginOrigin};

use super::{
    AnalysisPlan, Items, QuestionTiming, QuestionnaireItem, TaskGraph, TaskKind, TrialSettings,
    latin_square,
};

/// A participant in a study.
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
    /// The study's name in rows and reports.
    pub name: String,
    /// The task of its trials.
    pub task: TaskKind,
    /// The rules of its analysis.
    pub analysis: AnalysisPlan,
    pub(crate) text: String,
    /// The `KEY=VALUE` texts that replaced settings and factors of the file.
    pub(crate) overrides: Vec<String>,
    pub(crate) seed: u64,
    pub(crate) graphs: BTreeMap<String, TaskGraph>,
    /// The rows of the researcher's own table of trials.
    pub(crate) items: Items,
    /// The techniques that are plug-ins, by their levels.
    pub(super) plugins: BTreeMap<String, Technique>,
    /// What a participant must agree to before all else.
    pub(crate) consent: Option<String>,
    pub(super) instructions: String,
    /// The hints, by factor and then by level.
    pub(super) hints: BTreeMap<String, BTreeMap<String, String>>,
    pub(super) settings: toml::Table,
    /// Every combination of the factors between participants, within them, and within a block.
    pub(super) groups: Vec<Levels>,
    pub(super) conditions: Vec<Levels>,
    pub(super) variants: Vec<Levels>,
    pub(super) counts: TrialCounts,
    pub(super) questions: Vec<(QuestionTiming, QuestionnaireItem)>,
}

/// How much there is of each part of a condition.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct TrialCounts {
    pub practice: u16,
    pub blocks: u16,
    /// The trials for each variant, in each block.
    pub trials: u16,
    /// Seconds, before each block but the first.
    pub rest: u16,
}

impl Default for TrialCounts {
    fn default() -> Self {
        Self { practice: 0, blocks: 1, trials: 10, rest: 0 }
    }
}

/// One level of each of some factors.
#[derive(Clone, Debug, Default)]
pub(super) struct Levels(pub Vec<(String, toml::Value)>);

impl Levels {
    /// Such as `ray` or `stereo=true lag=0.1`. A word stands for itself, and a number cannot.
    pub fn label(&self) -> String {
        let part = |(name, level): &(String, toml::Value)| {
            level.as_str().map_or_else(|| format!("{name}={}", level_text(level)), Into::into)
        };
        let parts: Vec<_> = self.0.iter().map(part).collect();
        if parts.is_empty() { "all".into() } else { parts.join(" ") }
    }
}

pub(super) fn level_text(level: &toml::Value) -> String {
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

    /// Whether a `[[question]]` seems to ask for consent, though no answer to it can end the run.
    pub fn has_idle_consent_question(&self) -> bool {
        self.consent.is_none()
            && self.questions.iter().any(|(_, it)| it.item.to_lowercase().contains("consent"))
    }

    /// The design is balanced when the participants are a multiple of this.
    pub fn balanced_by(&self) -> usize {
        self.groups.len() * latin_square(self.conditions.len()).len()
    }

    /// The label of the levels that vary within a block, in a trial that has these `settings`.
    pub fn variant(&self, settings: &TrialSettings) -> String {
        let table = toml::Table::try_from(settings).unwrap_or_default();
        let level = |(name, _): &(String, _)| Some((name.clone(), table.get(name)?.clone()));
        Levels(self.variants[0].0.iter().filter_map(level).collect()).label()
    }

    /// The hash of each file that the study names, and of each technique that is not bundled.
    pub(crate) fn file_hashes(&self) -> BTreeMap<String, String> {
        let graphs = self.graphs.iter().map(|(name, graph)| (name.clone(), graph.hash.clone()));
        let own = self.plugins().filter(|(_, it)| *it.origin() != PluginOrigin::Bundled);
        graphs
            .chain(self.items.hashes.clone())
            .chain(own.map(|(level, it)| (level.clone(), it.hash().into())))
            .collect()
    }

    /// The file of each technique that is a plug-in, by its level.
    pub(crate) fn plugins(&self) -> impl Iterator<Item = (&String, &Plugin)> {
        self.plugins
            .iter()
            .filter_map(|(level, it)| Some((level, it.plugin.as_ref()?.code.plugin())))
    }

    pub(super) fn settings_with(&self, levels: [&Levels; 3]) -> TrialSettings {
        let mut table = self.settings.clone();
        table.extend(levels.into_iter().flat_map(|levels| levels.0.clone()));
        let settings: TrialSettings =
            table.try_into().expect("each value was checked when the file was read");
        TrialSettings { plugin: self.plugins.get(&settings.technique).cloned(), ..settings }
    }
}
