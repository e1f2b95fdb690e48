//! The run that a person is setting up, in the menus or on the panel.

use std::collections::BTreeMap;

use skein_plugins::{Manifest, Parameter, PluginKind, RunRequest};

use crate::command::{RunMode, Scope};
use crate::services::Offer;

/// A person's choices for the next run. They are kept for each plug-in.
#[derive(Clone, Debug)]
pub struct RunSetup {
    /// The kind of plug-in that is chosen.
    pub kind: PluginKind,
    /// The seed, as it was typed.
    pub seed: String,
    /// How much of the graph the run is to see.
    pub scope: Scope,
    /// How the run is to start.
    pub mode: RunMode,
    /// What the last run has reported, line by line.
    pub findings: Vec<String>,
    /// The source of the plug-in that was last chosen of each kind.
    chosen: BTreeMap<PluginKind, String>,
    /// What has been typed, by the plug-in's source and the parameter's name.
    typed: BTreeMap<(String, String), String>,
}

impl Default for RunSetup {
    fn default() -> Self {
        let (scope, mode, chosen, typed) = Default::default();
        Self {
            kind: PluginKind::Layout,
            seed: RunRequest::default().seed.to_string(),
            scope,
            mode,
            findings: Vec::new(),
            chosen,
            typed,
        }
    }
}

impl RunSetup {
    /// The chosen plug-in: the last of its kind, or else the default layout or the first on offer.
    pub fn plugin<'a>(&self, offers: &'a [Result<Offer, String>]) -> Option<&'a Offer> {
        let mut of_kind = offers.iter().flatten().filter(|offer| offer.manifest.kind == self.kind);
        let wanted =
            self.chosen.get(&self.kind).map_or(skein_plugins::DEFAULT_LAYOUT, String::as_str);
        of_kind.clone().find(|offer| offer.source == wanted).or(of_kind.next())
    }

    /// A parameter's value, as it was typed.
    pub fn text(&self, plugin: &Offer, parameter: &Parameter) -> String {
        let typed = self.typed.get(&(plugin.source.clone(), parameter.name.clone()));
        typed.cloned().unwrap_or_else(|| parameter.default.to_string())
    }

    /// Whether any plug-in has been chosen yet.
    pub(super) fn is_untouched(&self) -> bool {
        self.chosen.is_empty()
    }

    pub(super) fn choose(&mut self, plugin: &Offer) {
        self.kind = plugin.manifest.kind;
        self.chosen.insert(self.kind, plugin.source.clone());
    }

    pub(super) fn set(&mut self, plugin: &Offer, parameter: String, text: String) {
        self.typed.insert((plugin.source.clone(), parameter), text);
    }

    /// The settings that have been typed for the parameters that the plug-in has now.
    pub(super) fn settings(&self, plugin: &Offer) -> Vec<(String, String)> {
        let Manifest { parameters, .. } = &plugin.manifest;
        let keys = parameters.iter().map(|it| (plugin.source.clone(), it.name.clone()));
        keys.filter_map(|key| self.typed.get(&key).cloned().map(|text| (key.1, text))).collect()
    }
}
