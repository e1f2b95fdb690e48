//! Which columns are a study's factors, and which rules its analysis follows.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::participants::ParticipantRows;
use crate::design::AnalysisPlan;
use crate::results::run_record::RunRecord;
use crate::results::table::{CsvRow, column_name};
use crate::{FileError, file_error, read_text};

/// What a report is told besides what the results hold.
#[derive(Clone, Debug, Default)]
pub struct ReportOptions {
    /// The columns of the factors within participants, in place of the study file's.
    pub within: Vec<String>,
    /// The columns or questions of the factors between participants, in place of the study file's.
    pub between: Vec<String>,
    /// A file whose `[analysis]` replaces the one that was stored with the results.
    pub rules: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct DeclaredFactor {
    pub name: String,
    /// Whether the study file varies it as a setting, so that no question of its name is meant.
    is_setting: bool,
}

/// The factors and rules of one version of one study.
#[derive(Default)]
pub struct AnalysisDesign {
    pub within: Vec<DeclaredFactor>,
    pub between: Vec<DeclaredFactor>,
    pub plan: AnalysisPlan,
    pub warnings: Vec<String>,
}

type FactorTable = BTreeMap<Spanned<String>, Vec<Value>>;

#[derive(Default, Deserialize)]
#[serde(default)]
struct FactorTables {
    within: FactorTable,
    vary: FactorTable,
    between: FactorTable,
}

impl DeclaredFactor {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), is_setting: false }
    }

    fn all(table: FactorTable) -> Vec<Self> {
        let mut names = Vec::from_iter(table.into_keys());
        names.sort_by_key(|name| name.span().start);
        names.into_iter().map(|name| Self { name: name.into_inner(), is_setting: true }).collect()
    }

    /// The row's level, spelt the same whether or not a spreadsheet has saved it.
    pub fn level_in(&self, row: &CsvRow<'_>) -> Option<String> {
        let column = column_name(&self.name);
        match (row.text(&column), row.number(&column)) {
            ("", _) => None,
            (_, Ok(Some(number))) => Some(number.to_string()),
            (flag @ ("TRUE" | "FALSE" | "True" | "False"), _) => Some(flag.to_lowercase()),
            (text, _) => Some(text.into()),
        }
    }
}

impl AnalysisDesign {
    /// The design of these `people`, who ran one version of one study.
    pub fn of(people: &[&ParticipantRows<'_>], options: &ReportOptions) -> Result<Self, FileError> {
        let mut design = Self::default();
        let first = people.iter().find_map(|it| it.trials.first());
        if let Some(folder) =
            people.first().map(|it| it.folder).filter(|it| it.fingerprint.is_some())
        {
            let path = folder.path.join("study.toml");
            let tables: FactorTables = toml::from_str(&read_text(&path)?)
                .map_err(|error| file_error(&path, None, error))?;
            design.within = [tables.within, tables.vary].map(DeclaredFactor::all).concat();
            design.within.push(DeclaredFactor::named("block"));
            design.between = DeclaredFactor::all(tables.between);
            // A factor that `--set` fixed is none, though one participant may be left-handed.
            let fixed = RunRecord::read(&folder.path)?.map(|run| run.overrides).unwrap_or_default();
            let mut keep = |factor: &DeclaredFactor| {
                let is_absent = first.is_some_and(|row| !row.has(&column_name(&factor.name)));
                design.warnings.extend(is_absent.then(|| {
                    format!("The trials have no column `{}`, so it is no factor here.", factor.name)
                }));
                !is_absent && !fixed.iter().any(|it| it.split('=').next() == Some(&factor.name))
            };
            design.within.retain(&mut keep);
            design.between.retain(&mut keep);
        } else if options.within.is_empty() {
            let is_free = |name: &&str| !options.between.iter().any(|it| column_name(it) == *name);
            let usual =
                |name| Vec::from_iter(Some(name).filter(is_free).map(DeclaredFactor::named));
            design.within = usual("condition");
            if first.is_some_and(|row| row.has("group")) {
                design.between = usual("group");
            }
        }
        for (factors, names) in
            [(&mut design.within, &options.within), (&mut design.between, &options.between)]
        {
            let known = |name: &String| {
                let known = factors.iter().find(|it| it.name == *name).cloned();
                known.unwrap_or_else(|| DeclaredFactor::named(name))
            };
            if !names.is_empty() {
                *factors = names.iter().map(known).collect();
            }
        }
        design.choose_plan(people, options)?;
        for name in &design.plan.groups {
            if !design.between.iter().any(|it| it.name == *name) {
                design.between.push(DeclaredFactor::named(name));
            }
        }
        design.check(people, options)?;
        Ok(design)
    }

    fn choose_plan(
        &mut self,
        people: &[&ParticipantRows<'_>],
        options: &ReportOptions,
    ) -> Result<(), FileError> {
        let mut stored = Vec::new();
        for person in people.iter().filter(|it| it.folder.fingerprint.is_some()) {
            let plan = AnalysisPlan::read(&person.folder.path.join("study.toml"))?;
            // The effect that was sought changes no result.
            stored.push(AnalysisPlan { effect: None, power: None, ..plan.unwrap_or_default() });
        }
        stored.dedup();
        if let Some(path) = &options.rules {
            let plan = AnalysisPlan::read(path)?
                .ok_or_else(|| file_error(path, None, "it has no [analysis] table"))?;
            self.plan = AnalysisPlan { effect: None, power: None, ..plan };
            if stored.iter().any(|it| *it != self.plan) {
                self.warnings.push(
                    "The rules of this analysis are not those that the study file had when the \
                     participants ran it."
                        .into(),
                );
            }
        } else if stored.len() > 1 {
            self.warnings.push(
                "The participants' study files differ in [analysis], so none of its rules is \
                 applied. Choose one with `--rules FILE`."
                    .into(),
            );
        } else {
            self.plan = stored.pop().unwrap_or_default();
        }
        Ok(())
    }

    fn check(
        &self,
        people: &[&ParticipantRows<'_>],
        options: &ReportOptions,
    ) -> Result<(), FileError> {
        let Some(first) = people.iter().find_map(|it| it.trials.first()) else { return Ok(()) };
        let factors = self.within.iter().chain(&self.between).map(|it| &it.name);
        let names = Vec::from_iter(factors.chain(&self.plan.covariates));
        for (at, name) in names.iter().enumerate() {
            let column = column_name(name);
            let is_asked = || people.iter().any(|it| it.answer_to(name).is_some());
            if names[..at].iter().any(|earlier| column_name(earlier) == column) {
                return Err(first.table_error(format!("`{name}` is named as a factor twice")));
            } else if !first.has(&column) && (at < self.within.len() || !is_asked()) {
                return Err(first.table_error(format!("it has no column `{name}` to analyse by")));
            }
        }
        for factor in self.within.iter().filter(|it| options.within.contains(&it.name)) {
            let mut rows = people.iter().flat_map(|it| &it.trials);
            if let Some(row) = rows.find(|row| factor.level_in(row).is_none()) {
                return Err(row.error(format!("the factor `{}` has no level here", factor.name)));
            }
        }
        Ok(())
    }

    /// A trial's level of each factor within participants.
    pub fn levels_in(&self, row: &CsvRow<'_>) -> Vec<Option<String>> {
        let level = |it: &DeclaredFactor| Some(it.level_in(row).unwrap_or("none".into()));
        self.within.iter().map(level).collect()
    }

    /// The levels that all these trials share.
    pub fn shared_levels<'a>(
        &self,
        rows: impl Iterator<Item = &'a CsvRow<'a>>,
    ) -> Vec<Option<String>> {
        let shared = rows.map(|row| self.levels_in(row)).reduce(|all, next| {
            all.into_iter()
                .zip(next)
                .map(|(level, next)| level.filter(|it| Some(it) == next.as_ref()))
                .collect()
        });
        shared.unwrap_or_else(|| vec![None; self.within.len()])
    }

    /// What is known of one person, from a column of their trials or else from an answer.
    pub fn facts(&self, person: &ParticipantRows<'_>) -> Result<PersonFacts, FileError> {
        let column = |name: &str| {
            let factor = DeclaredFactor::named(name);
            let mut rows = person.trials.iter().filter(|row| factor.level_in(row).is_some());
            let Some(first) = rows.next() else { return Ok(None) };
            match rows.find(|row| factor.level_in(row) != factor.level_in(first)) {
                None => Ok(Some(first)),
                Some(row) => Err(row.error(format!(
                    "this participant has another `{name}` on line {}, so it is no fact about them; \
                     a factor that changes belongs in `--within`",
                    first.line()
                ))),
            }
        };
        let mut facts = PersonFacts::default();
        for factor in &self.between {
            // A question may have the name of a column, such as `handedness`.
            let answer = person.answer_to(&factor.name).filter(|_| !factor.is_setting);
            facts.group.push(match answer {
                Some(row) => DeclaredFactor::named("response").level_in(row),
                None => column(&factor.name)?.and_then(|row| factor.level_in(row)),
            });
        }
        for name in &self.plan.covariates {
            facts.covariates.push(match person.answer_to(name) {
                Some(row) => row.number("value")?,
                None => column(name)?.map_or(Ok(None), |row| row.number(&column_name(name)))?,
            });
        }
        Ok(facts)
    }
}

/// One participant's level of each factor between participants, and their covariates.
#[derive(Default)]
pub struct PersonFacts {
    pub group: Vec<Option<String>>,
    pub covariates: Vec<Option<f64>>,
}
