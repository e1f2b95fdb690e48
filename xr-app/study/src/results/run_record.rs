//! `run.json`: who a folder's participant is, and which version of the study they ran.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{FileError, Participant, Study, VERSION, check_version, file_error, read_text};

/// The record of a participant's first launch, which later ones must agree with.
#[derive(Serialize, Deserialize)]
pub struct RunRecord {
    skein: u32,
    pub study: String,
    pub participant: Participant,
    seed: u64,
    pub overrides: Vec<String>,
    /// The SHA-256 of each file that the study names.
    #[serde(default)]
    pub graphs: BTreeMap<String, String>,
    /// The SHA-256 of each technique that is a plug-in.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub techniques: BTreeMap<String, String>,
}

/// The identity of one version of a study. Participants are pooled and balanced only within one.
#[derive(Debug, PartialEq)]
pub struct Fingerprint {
    /// Without its comments, its layout and its `[analysis]`, which no participant meets.
    file: toml::Table,
    overrides: BTreeMap<String, String>,
    graphs: BTreeMap<String, String>,
}

impl RunRecord {
    pub fn new(study: &Study, participant: &Participant) -> Self {
        Self {
            skein: VERSION,
            study: study.name.clone(),
            participant: participant.clone(),
            seed: study.seed,
            overrides: study.overrides.clone(),
            graphs: study.file_hashes(),
            techniques: study
                .plugins()
                .map(|(level, it)| (level.clone(), it.hash().into()))
                .collect(),
        }
    }

    /// The record in a participant's folder, if it has one.
    pub fn read(folder: &Path) -> Result<Option<Self>, FileError> {
        let path = folder.join("run.json");
        if !path.try_exists().map_err(|error| file_error(&path, None, error))? {
            return Ok(None);
        }
        let to_error = |error| file_error(&path, None, error);
        let value: serde_json::Value =
            serde_json::from_str(&read_text(&path)?).map_err(to_error)?;
        check_version(&path, value["skein"].as_u64().unwrap_or_default())?;
        serde_json::from_value(value).map_err(to_error)
    }
}

impl Fingerprint {
    pub fn of(study: &Study) -> Self {
        let file = study.text.parse().unwrap_or_default();
        Self::new(file, &study.overrides, study.file_hashes())
    }

    /// The fingerprint of the study that ran in a participant's folder. Tables from elsewhere have none.
    pub fn read(folder: &Path) -> Result<Option<Self>, FileError> {
        let path = folder.join("study.toml");
        if !path.exists() {
            return Ok(None);
        }
        let file = read_text(&path)?.parse().map_err(|error| file_error(&path, None, error))?;
        let run = RunRecord::read(folder)?.map(|run| (run.overrides, run.graphs));
        let (overrides, graphs) = run.unwrap_or_default();
        Ok(Some(Self::new(file, &overrides, graphs)))
    }

    fn new(mut file: toml::Table, overrides: &[String], graphs: BTreeMap<String, String>) -> Self {
        file.remove("analysis");
        // A left-handed participant has the same study as the others.
        let overrides = overrides.iter().filter_map(|it| it.split_once('='));
        let overrides = overrides.filter(|(key, _)| *key != "handedness");
        let overrides = overrides.map(|(key, value)| (key.into(), value.into())).collect();
        Self { file, overrides, graphs }
    }
}
