//! The person's choices, which outlast a run.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use serde::{Deserialize, Serialize};
use skein_interact::Flying;

const VERSION: u64 = 1;
const MOST_RECENT: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    skein: u64,
    /// Whether a desktop window has the panel in it.
    pub panel: bool,
    pub legend: bool,
    pub overview: bool,
    pub flying: Flying,
    /// The newest comes first.
    pub recent: Vec<String>,
    /// Where they are kept, if they are.
    #[serde(skip)]
    file: Option<PathBuf>,
}

impl Default for Preferences {
    fn default() -> Self {
        let (flying, recent, file) = Default::default();
        Self { skein: VERSION, panel: true, legend: true, overview: true, flying, recent, file }
    }
}

impl Preferences {
    /// The user's. A file that cannot be read is left as it is, and the defaults serve for this run.
    pub fn load() -> Self {
        let folders = directories::ProjectDirs::from("", "", "skein");
        let Some(file) = folders.map(|it| it.config_dir().join("preferences.json")) else {
            return Self::default();
        };
        let read = || Self::parse(&std::fs::read_to_string(&file)?);
        match if file.exists() { read() } else { Ok(Self::default()) } {
            Ok(preferences) => Self { file: Some(file), ..preferences },
            Err(error) => {
                tracing::warn!("{}: {error}; the default settings are used", file.display());
                Self::default()
            }
        }
    }

    pub fn store(&self) {
        let Some(file) = &self.file else { return };
        let write = || -> anyhow::Result<()> {
            file.parent().map(std::fs::create_dir_all).transpose()?;
            Ok(skein_formats::atomic::write(file, |out| {
                Ok(serde_json::to_writer_pretty(out, self)?)
            })?)
        };
        if let Err(error) = write() {
            tracing::warn!("the settings cannot be kept in {}: {error}", file.display());
        }
    }

    /// Puts a file at the head of the recent ones.
    pub fn remember(&mut self, path: &Path) {
        let Some(path) =
            std::path::absolute(path).ok().and_then(|it| it.to_str().map(String::from))
        else {
            return;
        };
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    fn parse(text: &str) -> anyhow::Result<Self> {
        let version = serde_json::from_str::<serde_json::Value>(text)?["skein"].as_u64();
        let version = version.unwrap_or(VERSION);
        ensure!(
            version <= VERSION,
            "it has version {version}, and this Skein reads up to {VERSION}"
        );
        Ok(serde_json::from_str(text)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_version_is_read_whole_and_a_newer_one_is_refused() {
        let sample = include_str!("../../../../tests/samples/preferences-1.json");
        let written = serde_json::to_string_pretty(&Preferences::parse(sample).unwrap()).unwrap();
        assert_eq!(written, sample.trim_end());
        let error = Preferences::parse(r#"{"skein": 2, "flying": "warp"}"#).unwrap_err();
        assert!(error.to_string().contains("version 2"));
    }
}
