//! Choosing a plug-in, setting its parameters, and starting it.

use std::collections::BTreeMap;
use std::time::Duration;

use egui::Ui;
use skein_interact::Action;
use skein_plugins::{Manifest, Parameter, PluginKind, RunRequest, StepMode};
use skein_scene::{Edit, Value, key};

use crate::ui::panel::sheet::{Effect, Sheet};
use crate::ui::panel::widgets;

/// The pace of a plug-in that is watched at work.
pub const WATCHING: StepMode = StepMode::Playing(Duration::from_millis(250));
const KINDS: [(PluginKind, &str); 3] = [
    (PluginKind::Layout, "Layouts"),
    (PluginKind::Analysis, "Analyses"),
    (PluginKind::Generator, "Generators"),
];

/// How much of a graph something is done to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    All,
    Shown,
    Selected,
}

impl Scope {
    pub const ALL: [(Self, &str); 3] =
        [(Self::All, "All"), (Self::Shown, "Shown"), (Self::Selected, "Selected")];
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Manner {
    Straight,
    Watched,
    Live,
}

pub struct Run {
    kind: PluginKind,
    /// The plug-in that was last chosen of each kind.
    chosen: BTreeMap<PluginKind, String>,
    /// What has been typed, by plug-in and parameter.
    typed: BTreeMap<(String, String), String>,
    scope: Scope,
    seed: String,
    manner: Manner,
    has_been_shown: bool,
}

impl Default for Run {
    fn default() -> Self {
        let RunRequest { plugin, seed, .. } = RunRequest::default();
        let (chosen, typed) = ([(PluginKind::Layout, plugin)].into(), BTreeMap::new());
        Self {
            kind: PluginKind::Layout,
            chosen,
            typed,
            scope: Scope::All,
            seed: seed.to_string(),
            manner: Manner::Straight,
            has_been_shown: false,
        }
    }
}

impl Run {
    pub fn show(&mut self, ui: &mut Ui, sheet: &mut Sheet<'_>) {
        let all = sheet.plugins();
        all.iter().filter_map(|it| it.as_ref().err()).for_each(|it| widgets::warning(ui, it));
        // A plug-in that was named on the command line is what its author has come for.
        let given = all.first().filter(|_| !sheet.session.plugin_files().is_empty());
        if let Some(Ok((source, manifest))) = given.filter(|_| !self.has_been_shown) {
            self.kind = manifest.kind;
            self.chosen.insert(self.kind, source.clone());
        }
        self.has_been_shown = true;
        widgets::segments(ui, &mut self.kind, &KINDS);
        let plugins: Vec<_> = all.iter().flatten().filter(|it| it.1.kind == self.kind).collect();
        let chosen = plugins.iter().find(|it| Some(&it.0) == self.chosen.get(&self.kind));
        let Some((source, plugin)) = chosen.or(plugins.first()) else { return };
        let sources: Vec<_> = plugins.iter().map(|it| &*it.0).collect();
        if let Some(index) = widgets::choice(ui, source, &sources) {
            self.chosen.insert(self.kind, sources[index].into());
        }
        widgets::note(ui, plugin.help.split("\n\n").next().unwrap_or_default().replace('\n', " "));
        if self.kind != PluginKind::Generator {
            widgets::field(ui, "On", |ui| widgets::segments(ui, &mut self.scope, &Scope::ALL));
        }
        let request = self.request(source, plugin, sheet);
        let can_run = request.is_ok() && sheet.session.progress().is_none();
        if widgets::main_button(ui, &format!("Run {}", plugin.name), can_run) {
            let prepare = self.prepare(sheet);
            sheet
                .effects
                .extend(request.clone().map(|request| Effect::Run(request.into(), prepare)));
        }
        request.err().into_iter().for_each(|reason| widgets::warning(ui, reason));
        let manners = [
            (Manner::Straight, "At once"),
            (Manner::Watched, "Step by step"),
            (Manner::Live, "Live"),
        ];
        let can_live = plugin.live && self.scope == Scope::All && !sheet.session.is_recording();
        if self.manner == Manner::Live && !can_live {
            self.manner = Manner::Straight;
        }
        widgets::segments(ui, &mut self.manner, &manners[..2 + usize::from(can_live)]);
        if self.manner == Manner::Live {
            widgets::note(ui, "It goes on while you drag and edit, until you stop it.");
        }

        widgets::heading(ui, "Parameters");
        for parameter in &plugin.parameters {
            let key = (plugin.name.clone(), parameter.name.clone());
            let typed = self.typed.entry(key).or_insert_with(|| parameter.default.to_string());
            ui.push_id(&plugin.name, |ui| setting(ui, parameter, typed));
        }
        widgets::field(ui, "seed", |ui| ui.add(widgets::entry(&mut self.seed)));

        widgets::heading(ui, "The drawing");
        let label = sheet.session.checked().map_or("Check for crossings", |_| "Put the check away");
        let check = Action::Request(skein_interact::Request::Check);
        widgets::actions(ui, sheet, &[(label, sheet.session.progress().is_none(), check)]);
    }

    /// An `Err` says what has to be put right first.
    fn request(
        &self,
        source: &str,
        plugin: &Manifest,
        sheet: &Sheet<'_>,
    ) -> Result<RunRequest, String> {
        let own = self.typed.iter().filter(|((name, _), _)| *name == plugin.name);
        let settings: Vec<_> = own.map(|((_, key), text)| (key.clone(), text.clone())).collect();
        plugin.values(&settings)?;
        if self.scope == Scope::Selected
            && self.kind != PluginKind::Generator
            && sheet.workspace.selection.vertices.is_empty()
        {
            return Err("Select some vertices first.".into());
        }
        Ok(RunRequest {
            plugin: source.into(),
            settings,
            seed: self.seed.trim().parse().map_err(|_| "The seed is a whole number.")?,
            pace: if self.manner == Manner::Watched { WATCHING } else { StepMode::Straight },
            live: self.manner == Manner::Live,
            ..RunRequest::default()
        })
    }

    /// What narrows the plug-in's copy of the document to the scope. A layout of the selection
    /// still sees the rest, pinned, so that it fits in.
    fn prepare(&self, sheet: &Sheet<'_>) -> Option<Edit> {
        let (document, look) = (sheet.document, sheet.figure.look());
        let selected = sheet.workspace.whole_selection().vertices;
        let others = document.vertices().filter(|id| !selected.contains(id));
        match (self.scope, self.kind) {
            (Scope::All, _) | (_, PluginKind::Generator) => None,
            (Scope::Shown, _) => {
                let edges = document.edges().map(|it| it.0).filter(|&id| !look.passes_edge(id));
                Some(Edit::delete(
                    document,
                    document.vertices().filter(|&id| !look.passes(id)),
                    edges,
                ))
            }
            (Scope::Selected, PluginKind::Layout) => {
                let pins = others.map(|id| (id, Some(Value::Bool(true))));
                Some(Edit::SetVertexAttribute(key::PINNED.into(), pins.collect()))
            }
            (Scope::Selected, _) => Some(Edit::delete(document, others, [])),
        }
    }
}

fn setting(ui: &mut Ui, parameter: &Parameter, typed: &mut String) {
    let Parameter { name, choices, .. } = parameter;
    if let Value::Bool(_) = parameter.default {
        let mut is_on = typed == "true";
        ui.checkbox(&mut is_on, name);
        *typed = is_on.to_string();
    } else if choices.is_empty() {
        widgets::field(ui, name, |ui| ui.add(widgets::entry(typed)));
    } else if let Some(index) = widgets::field(ui, name, |ui| widgets::choice(ui, typed, choices)) {
        typed.clone_from(&choices[index]);
    }
    widgets::note(ui, parameter.help.replace('\n', " "));
}
