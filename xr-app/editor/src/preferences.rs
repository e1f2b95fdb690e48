//! The person's choices, which outlast a run.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::ensure;
use serde::{Deserialize, Serialize};
use skein_interact::{Flying, Settings};

use crate::services::{FileSystem, SerialQueue, Services};

const VERSION: u64 = 1;
const MAX_RECENT: usize = 8;

/// The user's choices. This is their stored form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The format's version.
    pub skein: u64,
    /// Whether a desktop window has the panel in it.
    pub panel: bool,
    /// Whether the legend is shown.
    pub legend: bool,
    /// Whether the overview is shown.
    pub overview: bool,
    /// How a flight goes.
    pub flying: Flying,
    /// Whether a flight keeps each of its ends at one place in the picture.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub holds_ends: bool,
    /// The files that were opened or saved, from the newest on.
    pub recent: Vec<String>,
    /// Whether the lesson for tracked hands has been finished or skipped.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub had_lesson: bool,
    /// How a headset suits the person.
    #[serde(skip_serializing_if = "Comfort::is_default")]
    pub comfort: Comfort,
}

/// The choices that are about a person's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Comfort {
    /// In percent.
    pub text_size: u16,
    /// The degrees by which a flick of the stick turns the drawing.
    pub turn_angle: u8,
    /// Whether the edge of the view darkens while the drawing moves by itself.
    pub vignette: bool,
    /// Whether the floor lies lower, so that from a chair it is seen as if standing.
    pub seated: bool,
    /// Whether the left hand points.
    pub left_handed: bool,
    /// Whether one hand does everything, and the palette floats beside the person.
    pub one_handed: bool,
    /// Whether the real room shows, where the headset can do that.
    pub real_room: bool,
}

impl Default for Comfort {
    fn default() -> Self {
        let (seated, left_handed, one_handed) = Default::default();
        let (text_size, turn_angle) = (100, Settings::TURN_ANGLE);
        Self {
            text_size,
            turn_angle,
            vignette: true,
            seated,
            left_handed,
            one_handed,
            real_room: true,
        }
    }
}

impl Comfort {
    /// What the size of text is multiplied by.
    pub fn text_scale(&self) -> f64 {
        f64::from(self.text_size.clamp(100, 200)) / 100.0
    }

    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl Default for Preferences {
    fn default() -> Self {
        let (flying, holds_ends, recent, had_lesson, comfort) = Default::default();
        Self {
            skein: VERSION,
            panel: true,
            legend: true,
            overview: true,
            flying,
            holds_ends,
            recent,
            had_lesson,
            comfort,
        }
    }
}

impl Preferences {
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

/// The preferences, and the file that they are kept in.
pub struct PreferenceFile {
    preferences: Preferences,
    /// `None` if they are not kept.
    writer: Option<SerialQueue<(Arc<dyn FileSystem>, PathBuf)>>,
}

impl PreferenceFile {
    /// The user's, if they are `wanted`. A file that cannot be read is left as it is, and the
    /// defaults serve for this run.
    pub fn load(services: &Services, wanted: bool) -> Self {
        let unkept = Self { preferences: Preferences::default(), writer: None };
        let Some(path) = services.preferences.clone().filter(|_| wanted) else { return unkept };
        let read = || match services.files.read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Preferences::default()),
            bytes => Preferences::parse(&String::from_utf8(bytes?)?),
        };
        match read() {
            Ok(preferences) => {
                let writer = SerialQueue::new(&services.executor, (services.files.clone(), path));
                Self { preferences, writer: Some(writer) }
            }
            Err(error) => {
                tracing::warn!("{}: {error}; the default settings are used", path.display());
                unkept
            }
        }
    }

    pub fn get(&self) -> &Preferences {
        &self.preferences
    }

    /// Replaces the preferences, and stores them if they differ. They name the user's files, so only
    /// the user can read them.
    pub fn set(&mut self, preferences: Preferences) {
        if std::mem::replace(&mut self.preferences, preferences.clone()) == preferences {
            return;
        }
        let Some(writer) = &mut self.writer else { return };
        writer.push(move |(files, path)| {
            let write = || {
                path.parent().map(|folder| files.create_private_folder(folder)).transpose()?;
                files.write_private(path, &|out| {
                    Ok(serde_json::to_writer_pretty(out, &preferences)?)
                })
            };
            if let Err(error) = write() {
                tracing::warn!("the settings cannot be kept in {}: {error}", path.display());
            }
        });
    }

    /// Puts a file at the head of the recent ones.
    pub fn remember(&mut self, path: &Path) {
        let absolute = std::path::absolute(path).ok();
        let Some(path) = absolute.as_deref().and_then(Path::to_str) else { return };
        let mut preferences = self.preferences.clone();
        preferences.recent.retain(|other| other != path);
        preferences.recent.insert(0, path.into());
        preferences.recent.truncate(MAX_RECENT);
        self.set(preferences);
    }

    /// Waits until the preferences are stored.
    pub fn finish(&mut self) {
        _ = self.writer.as_mut().map(SerialQueue::wait);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_version_is_read_whole_and_a_newer_one_is_refused() {
        let sample = include_str!("../../../tests/samples/preferences-1.json");
        let written = serde_json::to_string_pretty(&Preferences::parse(sample).unwrap()).unwrap();
        assert_eq!(written, sample.trim_end());
        let error = Preferences::parse(r#"{"skein": 2, "flying": "warp"}"#).unwrap_err();
        assert!(error.to_string().contains("version 2"));
    }
}
