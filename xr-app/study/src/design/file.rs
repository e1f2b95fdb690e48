//! Reading a study file.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::questionnaire::{OwnQuestion, StandardQuestionnaire};
use super::study::{Levels, TrialCounts, level_text};
use super::{QuestionTiming, QuestionnaireItem, Study, TaskGraph, TaskKind, TrialSettings};
use crate::{FileError, check_version, file_error, read_text};

/// The studies that come with the program, by name.
pub const BUNDLED: [(&str, &str); 4] = [
    ("pointing", include_str!("../../../../assets/studies/pointing.toml")),
    ("docking", include_str!("../../../../assets/studies/docking.toml")),
    ("two-handed", include_str!("../../../../assets/studies/two-handed.toml")),
    ("path-tracing", include_str!("../../../../assets/studies/path-tracing.toml")),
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
    seed: Option<u64>,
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
        Self::parse(&text, path, overrides)
    }

    /// Checks the `text` of the study file at `path`, and reads the graphs that it names.
    pub fn parse(text: &str, path: &Path, overrides: &[String]) -> Result<Self, FileError> {
        // A newer version's keys are not mistakes, so the version is checked before them.
        let table = text.parse::<toml::Table>().unwrap_or_default();
        let version = table.get("skein").and_then(Value::as_integer).unwrap_or_default();
        check_version(path, version.try_into().unwrap_or_default())?;

        let file = toml::from_str::<StudyFile>(text)
            .map_err(|error| (error.span(), in_plain_words(error.message())));
        file.and_then(|file| file.check(text, path, overrides)).map_err(|(span, cause)| {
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
    ) -> Result<Study, StudyFileError> {
        self.check_levels()?;
        let questions = self.questions()?;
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
            text: text.into(),
            overrides: overrides.into(),
            seed: self.seed.unwrap_or(1),
            graphs: BTreeMap::new(),
            instructions: self.instructions.trim().into(),
            hints: self.hints.into_iter().map(|(key, all)| (key.into_inner(), all)).collect(),
            settings,
            groups: combinations(&self.between)?,
            conditions: combinations(&self.within)?,
            variants: combinations(&self.vary)?,
            counts: self.schedule,
            questions,
        };
        let TrialCounts { practice, blocks, trials, .. } = study.counts;
        let counted = u64::from(blocks) * u64::from(trials) * study.variants.len() as u64;
        if counted == 0 {
            return Err((None, "in [schedule], `blocks` and `trials` must be at least 1".into()));
        } else if (counted + u64::from(practice)) * study.conditions.len() as u64 > MAX_TRIALS {
            return Err((None, format!("a participant would have over {MAX_TRIALS} trials")));
        }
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

/// Checks every combination of levels, and returns the graphs that they name.
fn check_trials(study: &Study, path: &Path) -> Result<BTreeMap<String, TaskGraph>, String> {
    let (mut graphs, mut checked) = (BTreeMap::new(), Vec::new());
    for group in &study.groups {
        for condition in &study.conditions {
            for variant in &study.variants {
                let settings = study.settings_with([group, condition, variant]);
                settings.check_together(study.task)?;
                let Some(name) = &settings.graph else { continue };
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
