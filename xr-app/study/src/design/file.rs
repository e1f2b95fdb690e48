//! Reading a study file.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use skein_interact::technique::{self, Shelf, Technique};
use skein_plugins::{PluginHost, is_path};
use toml::{Spanned, Value};

use super::questionnaire::{OwnQuestion, StandardQuestionnaire};
use super::study::{Levels, TrialCounts, level_text};
use super::{
    AnalysisPlan, Items, QuestionTiming, QuestionnaireItem, Study, TaskGraph, TaskKind,
    TrialSettings,
};
use crate::{FileError, check_version, file_error, read_text};

/// The studies that come with the program, by name.
pub const BUNDLED: [(&str, &str); 6] = [
    ("pointing", include_str!("../../../../assets/studies/pointing.toml")),
    ("docking", include_str!("../../../../assets/studies/docking.toml")),
    ("two-handed", include_str!("../../../../assets/studies/two-handed.toml")),
    ("path-tracing", include_str!("../../../../assets/studies/path-tracing.toml")),
    ("navigation", include_str!("../../../../assets/studies/navigation.toml")),
    ("reaching", include_str!("../../../../assets/studies/reaching.toml")),
];

const MAX_COMBINATIONS: usize = 64;
const MAX_TRIALS: u64 = 20_000;

type Keyed<T> = BTreeMap<Spanned<String>, T>;
/// The bytes of the file that are at fault, if any are, and the cause.
type StudyFileError = (Option<Range<usize>>, String);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StudyFile {
    #[serde(rename = "skein")]
    _version: Option<u32>,
    name: Option<String>,
    task: TaskKind,
    table: Option<Spanned<String>>,
    seed: Option<u64>,
    consent: Option<Spanned<String>>,
    #[serde(default)]
    instructions: String,
    #[serde(default)]
    settings: Keyed<Value>,
    #[serde(default)]
    within: Keyed<Vec<Value>>,
    #[serde(default)]
    between: Keyed<Vec<Value>>,
    #[serde(default)]
    vary: Keyed<Vec<Value>>,
    #[serde(default)]
    hints: Keyed<BTreeMap<String, String>>,
    #[serde(default)]
    schedule: TrialCounts,
    #[serde(default)]
    questionnaires: BTreeMap<QuestionTiming, Vec<StandardQuestionnaire>>,
    #[serde(default)]
    question: Vec<Spanned<OwnQuestion>>,
    analysis: Option<Spanned<AnalysisPlan>>,
}

impl Study {
    /// Reads a study file, or the bundled study of that name if there is no such file. Each of the
    /// `overrides` is `KEY=VALUE`, and fixes a setting or a factor.
    pub fn load(path: &Path, overrides: &[String]) -> Result<Self, FileError> {
        let text = match BUNDLED.iter().find(|(name, _)| Path::new(name) == path) {
            Some(&(_, text)) if !path.is_file() => text.into(),
            None if !path.exists() => {
                let names = BUNDLED.map(|(name, _)| name).join(", ");
                let cause = format!("there is no such file, and the bundled studies are {names}");
                return Err(file_error(path, None, cause));
            }
            _ => read_text(path)?,
        };
        Self::parse_with(&text, path, overrides, &PluginHost::for_user())
    }

    /// Checks the `text` of the study file at `path`, and reads the graphs and the bundled
    /// techniques that it names.
    pub fn parse(text: &str, path: &Path, overrides: &[String]) -> Result<Self, FileError> {
        Self::parse_with(text, path, overrides, &Shelf::default().host)
    }

    fn parse_with(
        text: &str,
        path: &Path,
        overrides: &[String],
        host: &PluginHost,
    ) -> Result<Self, FileError> {
        // A newer version's keys are not mistakes, so the version is checked before them.
        let table = text.parse::<toml::Table>().unwrap_or_default();
        let version = table.get("skein").and_then(Value::as_integer).unwrap_or_default();
        check_version(path, version.try_into().unwrap_or_default())?;

        let file = toml::from_str::<StudyFile>(text)
            .map_err(|error| (error.span(), in_plain_words(error.message())));
        file.and_then(|file| file.check(text, path, overrides, host)).map_err(|(span, cause)| {
            let breaks = |end| text.bytes().take(end).filter(|&byte| byte == b'\n').count();
            file_error(path, span.map(|span| breaks(span.start) + 1), cause)
        })
    }
}

/// Adds how to write it to the parser's messages for two likely slips.
fn in_plain_words(message: &str) -> String {
    let message = message.trim().replace('\n', "; ");
    let advice = if message.ends_with("expected a sequence") {
        "; write a list, such as [0, 0.1]"
    } else if message.ends_with("map, expected a string") {
        "; a key that has a dot in it needs quotes, as in lag.\"0.1\""
    } else {
        ""
    };
    message + advice
}

impl StudyFile {
    fn check(
        mut self,
        text: &str,
        path: &Path,
        overrides: &[String],
        host: &PluginHost,
    ) -> Result<Study, StudyFileError> {
        self.check_levels()?;
        let questions = self.questions()?;
        let analysis = self.analysis(&questions)?;
        if let Some(text) = self.consent.as_ref().filter(|it| it.get_ref().trim().is_empty()) {
            return Err((
                Some(text.span()),
                "`consent` needs the text that a participant agrees to".into(),
            ));
        }
        let keys = [&self.within, &self.between, &self.vary].into_iter().flat_map(BTreeMap::keys);
        let technique_key =
            keys.chain(self.settings.keys()).find(|key| key.get_ref() == "technique");
        let is_overridden = overrides.iter().any(|it| it.starts_with("technique="));
        let technique_span = technique_key.filter(|_| !is_overridden).map(Spanned::span);
        let mut settings: toml::Table =
            self.settings.into_iter().map(|(key, value)| (key.into_inner(), value)).collect();
        for assignment in overrides {
            let error = |cause: String| (None, format!("`--set {assignment}`: {cause}"));
            let (key, value) =
                assignment.split_once('=').ok_or_else(|| error("write KEY=VALUE".into()))?;
            let value = value.parse().unwrap_or_else(|_| Value::String(value.into()));
            TrialSettings::check(self.task, key, &value).map_err(error)?;
            for factors in [&mut self.within, &mut self.between, &mut self.vary] {
                factors.retain(|name, _| name.get_ref() != key);
            }
            settings.insert(key.into(), value);
        }
        let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut study = Study {
            name: self.name.unwrap_or_else(stem),
            task: self.task,
            analysis,
            consent: self.consent.map(Spanned::into_inner),
            text: text.into(),
            overrides: overrides.into(),
            seed: self.seed.unwrap_or(1),
            graphs: BTreeMap::new(),
            items: Items::default(),
            plugins: BTreeMap::new(),
            instructions: self.instructions.trim().into(),
            hints: self.hints.into_iter().map(|(key, all)| (key.into_inner(), all)).collect(),
            settings,
            groups: combinations(&self.between)?,
            conditions: combinations(&self.within)?,
            variants: combinations(&self.vary)?,
            counts: self.schedule,
            questions,
        };
        match (self.table, self.task == TaskKind::Own) {
            (Some(name), true) => add_items(
                &mut study,
                Items::read(path, name.get_ref()).map_err(|it| (None, it.to_string()))?,
            ),
            (Some(name), false) => {
                return Err((Some(name.span()), "`table` goes with `task = \"own\"`".into()));
            }
            (None, true) => {
                return Err((
                    None,
                    "this task needs its trials, as `table = \"trials.csv\"`".into(),
                ));
            }
            (None, false) => {}
        }
        let TrialCounts { practice, blocks, trials, .. } = study.counts;
        let counted = u64::from(blocks) * u64::from(trials) * study.variants.len() as u64;
        if counted == 0 {
            return Err((None, "in [schedule], `blocks` and `trials` must be at least 1".into()));
        } else if (counted + u64::from(practice)) * study.conditions.len() as u64 > MAX_TRIALS {
            return Err((None, format!("a participant would have over {MAX_TRIALS} trials")));
        }
        study.plugins =
            find_plugins(&study, path, host).map_err(|cause| (technique_span, cause))?;
        study.graphs = check_trials(&study, path).map_err(|cause| (None, cause))?;
        Ok(study)
    }

    fn check_levels(&self) -> Result<(), StudyFileError> {
        let fixed = self.settings.iter().map(|(key, value)| (key, std::slice::from_ref(value)));
        let factors = [&self.within, &self.between, &self.vary].into_iter().flatten();
        let mut seen = BTreeMap::new();
        for (key, levels) in fixed.chain(factors.map(|(key, levels)| (key, &levels[..]))) {
            let (name, error) = (key.get_ref(), |cause| (Some(key.span()), cause));
            for level in levels {
                TrialSettings::check(self.task, name, level).map_err(error)?;
            }
            let texts: Vec<_> = levels.iter().map(level_text).collect();
            if texts.is_empty() || (1..texts.len()).any(|at| texts[..at].contains(&texts[at])) {
                return Err(error(format!("`{name}` needs levels, each of them once")));
            } else if seen.insert(name, texts).is_some() {
                return Err(error(format!("`{name}` is given in two tables")));
            }
        }
        if let Some(key) = self.vary.keys().find(|key| key.get_ref() == "display") {
            let cause = "`display` cannot change within a block: put it in [within]";
            return Err((Some(key.span()), cause.into()));
        }
        for (key, hints) in &self.hints {
            let levels = seen.get(key.get_ref()).map_or(&[][..], Vec::as_slice);
            if let Some(level) = hints.keys().find(|level| !levels.contains(level)) {
                let cause = format!("`{}` has no level `{level}` to give a hint", key.get_ref());
                return Err((Some(key.span()), cause));
            }
        }
        Ok(())
    }

    fn analysis(
        &self,
        questions: &[(QuestionTiming, QuestionnaireItem)],
    ) -> Result<AnalysisPlan, StudyFileError> {
        let Some(plan) = &self.analysis else { return Ok(AnalysisPlan::default()) };
        let error = |cause| (Some(plan.span()), cause);
        let plan = plan.get_ref();
        plan.check().map_err(error)?;
        let own = |name: &str| {
            Vec::from_iter(
                questions.iter().filter(|(_, it)| it.questionnaire == "own" && it.item == name),
            )
        };
        for name in plan.aligned_ranks.iter().filter_map(|it| it.strip_prefix("own:")) {
            if own(name).is_empty() {
                return Err(error(format!("in [analysis], there is no question `{name}` to rank")));
            }
        }
        for name in plan.groups.iter().chain(&plan.covariates) {
            let [(QuestionTiming::Before | QuestionTiming::After, question)] = own(name)[..] else {
                return Err(error(format!(
                    "in [analysis], `{name}` must name a [[question]] that is asked once, before or after the study"
                )));
            };
            if plan.covariates.contains(name) && !question.is_numeric() {
                return Err(error(format!(
                    "in [analysis], the covariate `{name}` needs a `scale` or a `number`"
                )));
            }
        }
        Ok(plan.clone())
    }

    fn questions(&self) -> Result<Vec<(QuestionTiming, QuestionnaireItem)>, StudyFileError> {
        let mut questions: Vec<(QuestionTiming, QuestionnaireItem)> = Vec::new();
        let mut add = |timing, question: QuestionnaireItem, span| {
            if questions.iter().any(|(when, earlier)| {
                (*when, earlier.questionnaire, &earlier.item)
                    == (timing, question.questionnaire, &question.item)
            }) {
                return Err((span, format!("the question `{}` is asked twice", question.item)));
            }
            questions.push((timing, question));
            Ok(())
        };
        for (&timing, standards) in &self.questionnaires {
            for question in standards.iter().flat_map(|standard| standard.questions()) {
                add(timing, question, None)?;
            }
        }
        for own in &self.question {
            let question = own.get_ref().check().map_err(|cause| (Some(own.span()), cause))?;
            add(own.get_ref().when, question, Some(own.span()))?;
        }
        Ok(questions)
    }
}

/// Each way to take a level of every factor, with the factors in the file's order.
fn combinations(factors: &Keyed<Vec<Value>>) -> Result<Vec<Levels>, StudyFileError> {
    let mut factors: Vec<_> = factors.iter().collect();
    factors.sort_by_key(|(key, _)| key.span().start);
    factors.into_iter().try_fold(vec![Levels::default()], |all, (key, levels)| {
        if all.len() * levels.len() > MAX_COMBINATIONS {
            let cause = format!("these factors have over {MAX_COMBINATIONS} combinations");
            return Err((Some(key.span()), cause));
        }
        let extended = |Levels(earlier): Levels| {
            levels.iter().map(move |level| {
                Levels([&earlier[..], &[(key.get_ref().clone(), level.clone())]].concat())
            })
        };
        Ok(all.into_iter().flat_map(extended).collect())
    })
}

/// Makes each row vary within a block. Unless the file says otherwise, each comes once.
fn add_items(study: &mut Study, items: Items) {
    let with_items = |Levels(levels): &Levels| {
        Vec::from_iter(items.rows.iter().map(|(name, _)| {
            Levels([&levels[..], &[("item".into(), name.clone().into())]].concat())
        }))
    };
    study.variants = study.variants.iter().flat_map(with_items).collect();
    let file = study.text.parse::<toml::Table>().unwrap_or_default();
    let lacks = |key| file.get("schedule").and_then(|it| it.get(key)).is_none();
    if lacks("trials") {
        study.counts.trials = 1;
    }
    if lacks("practice") {
        study.counts.practice = items.practice_count() as u16;
    }
    study.items = items;
}

/// The techniques that are plug-ins. A level is a name or a file beside the study's, and then any
/// parameters as `KEY=VALUE`.
fn find_plugins(
    study: &Study,
    path: &Path,
    host: &PluginHost,
) -> Result<BTreeMap<String, Technique>, String> {
    let factors = [&study.groups, &study.conditions, &study.variants].into_iter().flatten();
    let levels =
        factors.flat_map(|levels| &levels.0).filter(|it| it.0 == "technique").map(|it| &it.1);
    let levels = BTreeSet::from_iter(
        levels.chain(study.settings.get("technique")).filter_map(Value::as_str),
    );
    let mut plugins = BTreeMap::new();
    for level in levels {
        let tidy = Vec::from_iter(level.split('=').map(str::trim)).join("=");
        let (mut source, mut settings) = (&*tidy, Vec::new());
        while let Some((before, last)) = source.trim_end().rsplit_once(' ')
            && let Some((key, value)) = last.split_once('=')
        {
            settings.insert(0, (key.into(), value.into()));
            source = before.trim_end();
        }
        let file =
            is_path(source).then(|| path.with_file_name(source).to_string_lossy().into_owned());
        let technique = technique::find(host, file.as_deref().unwrap_or(source), &settings)?;
        if technique.plugin.is_some() {
            plugins.insert(level.into(), technique);
        }
    }
    Ok(plugins)
}

/// Checks every combination of levels, and returns the graphs that they name.
fn check_trials(study: &Study, path: &Path) -> Result<BTreeMap<String, TaskGraph>, String> {
    let (mut graphs, mut checked, mut shapes) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
    for group in &study.groups {
        for condition in &study.conditions {
            for variant in &study.variants {
                let settings = study.settings_with([group, condition, variant]);
                settings.check_together(study.task)?;
                let Some(name) = &settings.graph else {
                    let shape = (
                        settings.vertices,
                        settings.edges,
                        settings.path_length,
                        settings.connected,
                    );
                    if study.task == TaskKind::PathTracing && shapes.insert(shape) {
                        TaskGraph::check_random(&settings)?;
                    }
                    continue;
                };
                if !graphs.contains_key(name) {
                    graphs.insert(name.clone(), TaskGraph::read(&path.with_file_name(name))?);
                }
                if !checked.contains(&settings) {
                    let served = graphs[name].serves(study.task, &settings);
                    served.map_err(|cause| format!("{name}: {cause}"))?;
                    checked.push(settings);
                }
            }
        }
    }
    Ok(graphs)
}
