//! Which plug-in runs made a drawing what it is.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skein_space::DrawingPoint;

use crate::time::Window;

/// One run of a plug-in. Its serde form is part of the drawing format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProvenanceEntry {
    /// The plug-in's name.
    pub plugin: String,
    /// The plug-in's version, if it has one.
    pub version: Option<String>,
    /// The SHA-256 of the plug-in's file, in hexadecimal.
    pub sha256: String,
    /// The version of Skein that ran it.
    pub skein: String,
    /// The value of each parameter, and the answer to each question.
    pub parameters: BTreeMap<String, serde_json::Value>,
    /// The seed of its random numbers.
    pub seed: u64,
    /// [`POSITIONS`](Self::POSITIONS), [`STRUCTURE`](Self::STRUCTURE) and the names of attributes.
    pub wrote: Vec<String>,
    /// For each of those attributes that a person has renamed since, the name that the run gave it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub renamed: BTreeMap<String, String>,
    /// Whose the plug-in is.
    #[serde(default, skip_serializing_if = "Credits::is_empty")]
    pub credits: Credits,
    /// The eye and its target, if the plug-in has read them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub camera: Option<[DrawingPoint; 2]>,
    /// The times that an analysis saw, unless it saw all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<Window>,
}

/// What a plug-in says of its origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Credits {
    /// Who wrote it.
    pub authors: Vec<String>,
    /// The terms on which it is shared.
    pub licence: Option<String>,
    /// What to cite for it.
    pub citation: Option<String>,
    /// Where its source is.
    pub repository: Option<String>,
}

impl Credits {
    /// Each that is given, with a title.
    pub fn titled(&self) -> impl Iterator<Item = (&'static str, String)> + use<> {
        let Self { authors, licence, citation, repository } = self.clone();
        let authors = (!authors.is_empty()).then(|| authors.join(", "));
        let texts = ["By", "Licence", "Cite", "Source"]
            .into_iter()
            .zip([authors, licence, citation, repository]);
        texts.filter_map(|(title, text)| Some((title, text?)))
    }

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl ProvenanceEntry {
    /// Its parameters, as a person types them.
    pub fn settings(&self) -> impl Iterator<Item = (String, String)> {
        let text = |value: &serde_json::Value| {
            value.as_str().map_or_else(|| value.to_string(), String::from)
        };
        self.parameters.iter().map(move |(key, value)| (key.clone(), text(value)))
    }

    /// Stands in `wrote` for the positions of vertices and bends.
    pub const POSITIONS: &str = "positions";
    /// Stands in `wrote` for added or removed vertices and edges.
    pub const STRUCTURE: &str = "structure";
}

/// The runs that still show in a document, from the oldest on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<ProvenanceEntry>", into = "Vec<ProvenanceEntry>")]
pub struct Provenance(Arc<[ProvenanceEntry]>);

impl Provenance {
    /// The runs.
    pub fn runs(&self) -> &[ProvenanceEntry] {
        &self.0
    }

    /// A line for each run, for a figure's metadata. It leaves out the parameters, which may name
    /// what the figure does not show.
    pub fn acknowledgement(&self) -> String {
        let line = |run: &ProvenanceEntry| {
            let version = run.version.as_ref().map(|it| format!(" {it}")).unwrap_or_default();
            let credits = String::from_iter(
                run.credits.titled().map(|(title, text)| format!(" | {title}: {text}")),
            );
            let line =
                format!("Skein plug-in {}{version}{credits} | SHA-256: {}", run.plugin, run.sha256);
            line.replace(char::is_control, " ")
        };
        Vec::from_iter(self.0.iter().map(line)).join("\n")
    }

    /// Whether the attribute of this name holds only what the plug-in of that name wrote.
    pub fn is_written_by(&self, attribute: &str, plugin: &str) -> bool {
        let last = self.0.iter().rfind(|run| run.wrote.iter().any(|name| name == attribute));
        last.is_some_and(|run| run.plugin == plugin)
    }

    /// The list after a person has changed the attributes of these names, which are theirs now.
    pub fn without(&self, names: &[&str]) -> Self {
        let mut runs = self.0.to_vec();
        runs.retain_mut(|run| {
            run.wrote.retain(|name| !names.contains(&name.as_str()));
            run.renamed.retain(|name, _| !names.contains(&name.as_str()));
            !run.wrote.is_empty()
        });
        runs.into()
    }

    /// The list after a person has given an attribute another name.
    pub fn renaming(&self, old: &str, new: &str) -> Self {
        let mut runs = self.0.to_vec();
        for run in &mut runs {
            let Some(name) = run.wrote.iter_mut().find(|name| *name == old) else { continue };
            let before = std::mem::replace(name, new.into());
            let first = run.renamed.remove(old).unwrap_or(before);
            run.renamed.extend((first != new).then(|| (new.into(), first)));
        }
        runs.into()
    }

    /// The list after another run, which has written over all of what these names stand for.
    pub fn with(&self, run: ProvenanceEntry, replaced: &[&str]) -> Self {
        self.without(replaced).0.iter().cloned().chain([run]).collect::<Vec<_>>().into()
    }
}

impl From<Vec<ProvenanceEntry>> for Provenance {
    fn from(runs: Vec<ProvenanceEntry>) -> Self {
        Self(runs.into())
    }
}

impl From<Provenance> for Vec<ProvenanceEntry> {
    fn from(provenance: Provenance) -> Self {
        provenance.0.to_vec()
    }
}
