//! The study file's `[analysis]`: what is left out, how it is tested, and the effect that is sought.

use std::collections::BTreeMap;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::measures::is_measure;
use crate::{FileError, file_error, read_text};

/// What is done to a measure before it is tested.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs, reason = "the names say it")]
pub enum Transform {
    #[default]
    None,
    Log,
    AlignedRanks,
}

/// The rules of an analysis. The default removes nothing and transforms nothing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AnalysisPlan {
    /// Whether time is tested as its logarithm.
    pub log_time: bool,
    /// The measures that are tested as aligned ranks.
    pub aligned_ranks: Vec<String>,
    /// Whether trials with an error count as errors only.
    pub drop_errors: bool,
    /// Trials that are quicker are removed.
    pub min_seconds: Option<f64>,
    /// Trials that are slower are removed.
    pub max_seconds: Option<f64>,
    /// Trials more than this many standard deviations from their cell's mean time are removed.
    pub outlier_sd: Option<f64>,
    /// Participants with a greater share of errors are excluded.
    pub max_error_rate: Option<f64>,
    /// The ids of participants who are excluded, each with the reason.
    pub exclude: BTreeMap<String, String>,
    /// The questions whose answers divide the participants into groups.
    pub groups: Vec<String>,
    /// The questions whose answers are covariates.
    pub covariates: Vec<String>,
    /// The smallest effect that the study should find.
    pub effect: Option<EffectSize>,
    /// The chance with which it should be found.
    pub power: Option<f64>,
}

/// The size of an effect.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EffectSize {
    /// Cohen's d: of the differences for two conditions, and on the pooled deviation for two groups.
    D(f64),
    /// Partial η².
    Eta2(f64),
}

impl EffectSize {
    fn check(self) -> Result<Self, String> {
        match self {
            Self::D(d) if !(0.01..=10.0).contains(&d) => Err("`d` must be from 0.01 to 10".into()),
            Self::Eta2(share) if !(0.001..=0.99).contains(&share) => {
                Err("`eta2` must be from 0.001 to 0.99".into())
            }
            _ => Ok(self),
        }
    }
}

impl FromStr for EffectSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('=').map(|(kind, size)| (kind, size.parse())) {
            Some(("d", Ok(size))) => Self::D(size).check(),
            Some(("eta2", Ok(size))) => Self::Eta2(size).check(),
            _ => Err("write Cohen's d as `d=0.5`, or partial η² as `eta2=0.14`".into()),
        }
    }
}

impl AnalysisPlan {
    /// Reads the `[analysis]` of a TOML file, which need hold nothing else.
    pub fn read(path: &Path) -> Result<Option<Self>, FileError> {
        #[derive(Deserialize)]
        struct File {
            analysis: Option<Spanned<AnalysisPlan>>,
        }
        let text = read_text(path)?;
        let line = |end| text.bytes().take(end).filter(|&byte| byte == b'\n').count() + 1;
        let file: File = toml::from_str(&text).map_err(|error| {
            file_error(path, error.span().map(|span| line(span.start)), error.message().trim())
        })?;
        let Some(plan) = file.analysis else { return Ok(None) };
        let checked = plan.get_ref().check();
        checked.map_err(|cause| file_error(path, Some(line(plan.span().start)), cause))?;
        Ok(Some(plan.into_inner()))
    }

    pub(super) fn check(&self) -> Result<(), String> {
        let error = |cause: &str| Err(format!("in [analysis], {cause}"));
        for (key, value, [low, high]) in [
            ("min_seconds", self.min_seconds, [0.0, 3600.0]),
            ("max_seconds", self.max_seconds, [self.min_seconds.unwrap_or(0.0), 3600.0]),
            ("outlier_sd", self.outlier_sd, [1.0, 100.0]),
            ("max_error_rate", self.max_error_rate, [0.0, 1.0]),
            ("power", self.power, [0.1, 0.999]),
        ] {
            if value.is_some_and(|value| !(low..=high).contains(&value)) {
                return error(&format!("`{key}` must be from {low} to {high}"));
            }
        }
        if let Some(Err(cause)) = self.effect.map(EffectSize::check) {
            error(&cause)
        } else if let Some(name) = self.aligned_ranks.iter().find(|name| !is_measure(name)) {
            error(&format!(
                "`aligned_ranks` names `{name}`, which is no measure; write one such as `seconds`, \
                 `error`, `tlx` or `own:QUESTION`"
            ))
        } else if self.log_time && self.aligned_ranks.iter().any(|name| name == "seconds") {
            error("time is tested either with `log_time` or with `aligned_ranks`, and not both")
        } else if let Some(name) = self.groups.iter().find(|it| self.covariates.contains(it)) {
            error(&format!("`{name}` is in both `groups` and `covariates`"))
        } else {
            Ok(())
        }
    }
}
