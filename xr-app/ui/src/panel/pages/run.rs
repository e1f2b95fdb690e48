//! Choosing a plug-in, setting its parameters, and starting it.

use egui::{RichText, Ui};
use skein_editor::{Command, Offer, PluginCommand, RunMode, Scope};
use skein_interact::Action;
use skein_interact::technique::Technique;
use skein_plugins::{Parameter, PluginKind};
use skein_scene::Value;

use crate::panel::page_context::PageContext;
use crate::panel::widgets;

const SUMMARY: &str = "summary";
const KINDS: [(PluginKind, &str); 4] = [
    (PluginKind::Layout, "Layouts"),
    (PluginKind::Analysis, "Analyses"),
    (PluginKind::Generator, "Generators"),
    (PluginKind::Technique, "Hands"),
];
/// The last is offered only where the run can stay live.
const MODES: [(RunMode, &str); 3] =
    [(RunMode::Straight, "At once"), (RunMode::Stepwise, "Step by step"), (RunMode::Live, "Live")];

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let (offers, setup) = (cx.view.plugins(), cx.view.run_setup());
    offers.iter().filter_map(|it| it.as_ref().err()).for_each(|fault| widgets::warning(ui, fault));
    let mut kind = setup.kind;
    if widgets::segments(ui, &mut kind, &KINDS) {
        cx.send(PluginCommand::ChooseKind(kind));
    }
    let Some(plugin @ Offer { source, manifest, .. }) = setup.plugin(offers) else { return };
    let of_kind = offers.iter().flatten().filter(|offer| offer.manifest.kind == setup.kind);
    let sources: Vec<_> = of_kind.map(|offer| &*offer.source).collect();
    if let Some(index) = widgets::choice(ui, source, &sources) {
        cx.send(PluginCommand::Choose(sources[index].into()));
    }
    widgets::note(ui, manifest.help.split("\n\n").next().unwrap_or_default().replace('\n', " "));
    manifest
        .titled_credits()
        .for_each(|(title, text)| widgets::note(ui, format!("{title}: {text}")));
    if setup.kind == PluginKind::Technique {
        take_up(ui, cx, plugin)
    } else {
        start(ui, cx, plugin)
    }
    if setup.kind == PluginKind::Analysis && manifest.name != SUMMARY {
        let command = PluginCommand::RunPlain(SUMMARY.into());
        widgets::commands(
            ui,
            cx,
            &[("Summarise the graph", cx.view.progress().is_none(), command)],
        );
    }
    if !setup.findings.is_empty() && setup.kind != PluginKind::Technique {
        widgets::heading(ui, "The last report");
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for line in &setup.findings {
                ui.label(RichText::new(line).monospace().size(14.0));
            }
        });
    }

    if setup.kind != PluginKind::Technique || !manifest.parameters.is_empty() {
        widgets::heading(ui, "Parameters");
    }
    for parameter in &manifest.parameters {
        let mut typed = setup.text(plugin, parameter);
        if ui.push_id(source, |ui| setting(ui, parameter, &mut typed)).inner {
            cx.send(PluginCommand::Set(parameter.name.clone(), typed));
        }
    }
    if setup.kind == PluginKind::Technique {
        return;
    }
    let mut seed = setup.seed.clone();
    if widgets::field(ui, "seed", |ui| ui.add(widgets::entry(&mut seed))).changed() {
        cx.send(PluginCommand::SetSeed(seed));
    }

    widgets::heading(ui, "The drawing");
    let label = cx.view.check_label();
    widgets::commands(ui, cx, &[(label, cx.view.progress().is_none(), Command::ToggleCheck)]);
}

/// The buttons that change to a technique, and back.
fn take_up(ui: &mut Ui, cx: &mut PageContext<'_>, plugin: &Offer) {
    let request = cx.view.run_request();
    if widgets::main_button(ui, &format!("Use {}", plugin.manifest.name), request.is_ok()) {
        cx.send(PluginCommand::Run);
    }
    if let Err(reason) = request {
        widgets::warning(ui, reason);
    }
    let (now, usual) = (cx.view.interaction().technique(), Technique::default());
    if *now != usual && ui.button(format!("Stop using {}", now.name)).clicked() {
        cx.send(Action::Technique(usual.name.into()));
    }
}

/// What the run is to see, the button that starts it, and how it goes.
fn start(ui: &mut Ui, cx: &mut PageContext<'_>, plugin: &Offer) {
    let (setup, request) = (cx.view.run_setup(), cx.view.run_request());
    let mut scope = setup.scope;
    if setup.kind != PluginKind::Generator
        && widgets::field(ui, "On", |ui| widgets::segments(ui, &mut scope, &Scope::ALL))
    {
        cx.send(PluginCommand::SetScope(scope));
    }
    let can_run = request.is_ok() && cx.view.progress().is_none();
    if widgets::main_button(ui, &format!("Run {}", plugin.manifest.name), can_run) {
        cx.send(PluginCommand::Run);
    }
    if let Err(reason) = request {
        widgets::warning(ui, reason);
    }
    let mut mode = match setup.mode {
        RunMode::Live if !cx.view.can_run_live() => RunMode::Straight,
        RunMode::Paused => RunMode::Stepwise,
        mode => mode,
    };
    if widgets::segments(ui, &mut mode, &MODES[..2 + usize::from(cx.view.can_run_live())]) {
        cx.send(PluginCommand::SetMode(mode));
    }
    if mode == RunMode::Live {
        widgets::note(ui, "It goes on while you drag and edit, until you stop it.");
    }
}

/// A parameter's widget. It says whether the text has changed.
fn setting(ui: &mut Ui, parameter: &Parameter, typed: &mut String) -> bool {
    let (Parameter { name, choices, .. }, before) = (parameter, typed.clone());
    if let Value::Bool(_) = parameter.default {
        let mut is_on = typed == "true";
        if ui.checkbox(&mut is_on, name).changed() {
            *typed = is_on.to_string();
        }
    } else if choices.is_empty() {
        widgets::field(ui, name, |ui| ui.add(widgets::entry(typed)));
    } else if let Some(index) = widgets::field(ui, name, |ui| widgets::choice(ui, typed, choices)) {
        typed.clone_from(&choices[index]);
    }
    widgets::note(ui, parameter.help.replace('\n', " "));
    *typed != before
}
