//! The menus of plug-ins, which are made from their manifests. They work with any hand, so a
//! number is stepped and a text is chosen, not typed.

use std::collections::BTreeSet;

use skein_interact::{Action, Command, Item, Request as Asked};
use skein_plugins::{Manifest, Parameter, Plugin, PluginHost, PluginKind, RunRequest, StepMode};
use skein_scene::Value;

use super::job::PLAYING;
use crate::session::Session;

/// A longer list goes on under "More…".
const ROWS: usize = 18;

/// What choosing a row does.
#[derive(Clone)]
pub enum Deed {
    Kinds,
    List(PluginKind),
    /// Sets up a run of the plug-in with this name or path.
    Choose(String),
    /// Shows the run that is being set up.
    Draft,
    NextSeed,
    /// Offers values for a parameter of that run, or else for the open question, from this text.
    Vary(Parameter, String),
    Set(Parameter, String),
    Start {
        pace: StepMode,
        live: bool,
    },
    Again,
    Allow {
        plugin: Box<Plugin>,
        request: Box<RunRequest>,
        for_good: bool,
    },
    Pace(StepMode),
    Ask(Asked),
    More(String, Vec<(String, Deed)>),
    Close,
}

type Rows = Vec<(String, Deed)>;

fn row(label: impl Into<String>, deed: Deed) -> (String, Deed) {
    (label.into(), deed)
}

impl Session {
    /// Does what a row of the last menu stands for.
    pub(in crate::session) fn choose_row(&mut self, number: u32) {
        let Some(deed) = self.plugins.deeds.get(number as usize).cloned() else { return };
        let stays = matches!(deed, Deed::Vary(..) | Deed::NextSeed);
        let before = self.plugins.deeds.len();
        self.carry_out(deed);
        // The same row is often wanted again.
        if stays && self.plugins.deeds.len() == before {
            self.command(Command::Step(number as i32));
        }
    }

    pub(super) fn carry_out(&mut self, deed: Deed) {
        match deed {
            Deed::Kinds => self.show_kinds(),
            Deed::List(kind) => {
                let offered = self.plugins.offered.iter().filter(|(_, it)| it.kind == kind);
                let rows = offered.map(|(source, it)| row(&it.name, Deed::Choose(source.clone())));
                self.show(
                    format!("Choose the {kind}"),
                    rows.chain([row("Back", Deed::Kinds)]).collect(),
                );
            }
            Deed::Choose(plugin) => {
                if self.plugins.draft.plugin != plugin {
                    self.plugins.draft = RunRequest { plugin, ..RunRequest::default() };
                }
                if let Some(manifest) = self.drafted() {
                    self.say(format!("{}: {}", manifest.name, manifest.summary()));
                }
                self.show_draft();
            }
            Deed::Draft => self.show_draft(),
            Deed::NextSeed => {
                self.plugins.draft.seed += 1;
                self.show_draft();
            }
            Deed::Vary(parameter, text) => self.show_values(parameter, text),
            Deed::Set(parameter, text) => self.set(parameter, text),
            Deed::Start { pace, live } => {
                self.run_plugin(RunRequest { pace, live, ..self.plugins.draft.clone() }, None)
            }
            Deed::Again => self.run_again(),
            Deed::Allow { plugin, request, for_good } => {
                // Consent is for the file that was shown, which may have been replaced since.
                let only = Some(plugin.hash().into());
                if for_good && let Err(error) = PluginHost::for_user().consent(&plugin) {
                    self.complain(format!("The consent could not be remembered: {error}"));
                }
                self.start(RunRequest { allow_hash: only, ..*request }, false);
            }
            Deed::Pace(pace) => self.set_pace(pace),
            Deed::Ask(request) => self.answer(request),
            Deed::More(title, rows) => self.show(title, rows),
            Deed::Close => {}
        }
    }

    /// Shows the running plug-in's question, or else the ways to steer it.
    pub(super) fn show_controls(&mut self) {
        let Some(job) = &self.plugins.job else { return };
        if let Some(question) = job.question.clone() {
            self.say(format!("{} asks: {}", question.asker, question.parameter.help));
            let preset = question.parameter.default.to_string();
            return self.show_values(question.parameter, preset);
        }
        let play = if job.run.pace() == StepMode::Paused { "Play" } else { "Pause" };
        let rows = vec![
            row(if job.request.live { "End it here" } else { "Stop it" }, Deed::Ask(Asked::Stop)),
            row(play, Deed::Ask(Asked::PlayOrPause)),
            row("One step", Deed::Ask(Asked::SingleStep)),
            row("Go on at full speed", Deed::Pace(StepMode::Straight)),
        ];
        self.show(job.progress().caption.clone(), rows);
    }

    pub(super) fn ask_consent(&mut self, plugin: Box<Plugin>, request: RunRequest) {
        let (name, changes) = (plugin.manifest().name.clone(), plugin.manifest().guarded_changes());
        let (changes, hash) = (changes.unwrap_or_default(), &plugin.hash()[..16]);
        self.say(format!(
            "{name} is a stranger's plug-in, and would change {changes}. SHA-256 {hash}…"
        ));
        let allow = |for_good| Deed::Allow {
            plugin: plugin.clone(),
            request: request.clone().into(),
            for_good,
        };
        let rows = vec![
            row("No", Deed::Close),
            row("Yes, this time", allow(false)),
            row("Yes, always", allow(true)),
        ];
        self.show(format!("Let {name} run?"), rows);
    }

    fn show(&mut self, title: String, mut rows: Rows) {
        if rows.len() > ROWS {
            let rest = rows.split_off(ROWS - 1);
            rows.push(row("More…", Deed::More(title.clone(), rest)));
        }
        let (labels, deeds): (Vec<_>, _) = rows.into_iter().unzip();
        let item = |(label, number)| Item::new(label, Action::Request(Asked::Row(number)));
        self.plugins.deeds = deeds;
        self.command(Command::Ask {
            title,
            items: labels.into_iter().zip(0..).map(item).collect(),
        });
    }

    fn show_kinds(&mut self) {
        let mut rows = vec![
            row("Layouts…", Deed::List(PluginKind::Layout)),
            row("Generators…", Deed::List(PluginKind::Generator)),
            row("Analyses…", Deed::List(PluginKind::Analysis)),
            row(
                if self.checked().is_some() { "Hide the check" } else { "Check for crossings" },
                Deed::Ask(Asked::Check),
            ),
        ];
        rows.extend(self.plugins.last.as_ref().map(|_| row("Run the last again", Deed::Again)));
        self.show("Plug-ins".into(), rows);
    }

    fn drafted(&self) -> Option<Manifest> {
        let offered =
            self.plugins.offered.iter().find(|(source, _)| *source == self.plugins.draft.plugin);
        offered.map(|(_, manifest)| manifest.clone())
    }

    fn show_draft(&mut self) {
        let Some(manifest) = self.drafted() else { return self.show_kinds() };
        let start = |label: &str, pace, live| row(label, Deed::Start { pace, live });
        let mut rows = vec![
            start("Run", StepMode::Straight, false),
            start("Play step by step", PLAYING, false),
            start("Start paused", StepMode::Paused, false),
        ];
        if manifest.live && self.recorder.is_none() {
            rows.push(start("Keep it live", StepMode::Straight, true));
        }
        // A rebuilt plug-in may no longer take the old settings.
        let draft = &mut self.plugins.draft;
        draft.settings.retain(|setting| manifest.values(std::slice::from_ref(setting)).is_ok());
        for (parameter, value) in
            manifest.parameters.iter().zip(manifest.values(&draft.settings).unwrap_or_default())
        {
            let deed = Deed::Vary(parameter.clone(), value.to_string());
            rows.push(row(format!("{}: {value}…", parameter.name), deed));
        }
        rows.extend([
            row(format!("Seed: {}", draft.seed), Deed::NextSeed),
            row("Back", Deed::List(manifest.kind)),
        ]);
        self.show(manifest.name, rows);
    }

    fn show_values(&mut self, parameter: Parameter, text: String) {
        let set = |label: String, text: &str| row(label, Deed::Set(parameter.clone(), text.into()));
        let rows = match parameter.parse(&text).unwrap_or(parameter.default.clone()) {
            Value::Bool(now) => {
                let answers = [now, !now]
                    .map(|it| set(if it { "Yes" } else { "No" }.into(), &it.to_string()));
                answers.into()
            }
            value @ (Value::Integer(_) | Value::Real(_)) => {
                let vary = |(label, text)| row(label, Deed::Vary(parameter.clone(), text));
                let others = steps(&parameter, &value).into_iter().map(vary);
                [set(format!("Use {value}"), &text)].into_iter().chain(others).collect()
            }
            Value::Text(_) | Value::Json(_) => {
                let others = if parameter.choices.is_empty() {
                    self.texts(&parameter)
                } else {
                    parameter.choices.clone()
                };
                let all =
                    [text.clone()].into_iter().chain(others.into_iter().filter(|it| *it != text));
                all.map(|it| set(if it.is_empty() { "(nothing)".into() } else { it.clone() }, &it))
                    .collect()
            }
        };
        let asker = self.plugins.job.as_ref().and_then(|job| job.question.as_ref());
        let title = match asker {
            Some(question) => format!("{}: {}", question.asker, parameter.help),
            None => {
                self.say(format!("{}: {}", parameter.name, parameter.help));
                parameter.name
            }
        };
        self.show(title, rows);
    }

    /// The texts that a parameter is likely to want: its default, selected vertices, and attributes.
    fn texts(&self, parameter: &Parameter) -> Vec<String> {
        let (document, selection) = (self.workspace().document(), &self.workspace().selection);
        let selected = selection.vertices.iter().take(ROWS).map(|&vertex| document.name(vertex));
        let of_vertices = document.vertex_attributes().columns().map(|(name, _)| name);
        let of_edges = document.edge_attributes().columns().map(|(name, _)| name);
        let all = selected.chain(parameter.default.as_text()).chain(of_edges).chain(of_vertices);
        let mut seen = BTreeSet::new();
        all.filter(|&text| seen.insert(text)).map(String::from).collect()
    }

    /// Answers the open question, or else sets a parameter of the run that is being set up.
    fn set(&mut self, parameter: Parameter, text: String) {
        let Some(job) = &mut self.plugins.job else {
            self.plugins.draft.settings.retain(|(key, _)| *key != parameter.name);
            self.plugins.draft.settings.push((parameter.name, text));
            return self.carry_out(Deed::Draft);
        };
        match job.run.answer(&text) {
            Ok(()) => job.question = None,
            Err(refusal) => self.complain(refusal),
        }
    }
}

/// The numbers that are one step from this one, within the parameter's range.
fn steps(parameter: &Parameter, value: &Value) -> Vec<(String, String)> {
    let (now, is_whole) =
        (value.as_number().unwrap_or_default(), matches!(value, Value::Integer(_)));
    let unit = if is_whole { 1.0 } else { 0.1 };
    let steps = [
        (format!("+ {unit}"), now + unit),
        (format!("− {unit}"), now - unit),
        ("× 2".into(), now * 2.0),
        ("÷ 2".into(), now / 2.0),
        ("× 10".into(), now * 10.0),
        ("÷ 10".into(), now / 10.0),
    ];
    let within =
        |number: f64| number.max(parameter.min.unwrap_or(-1e15)).min(parameter.max.unwrap_or(1e15));
    // Tenths do not add up exactly.
    let tidy = |number: f64| {
        if is_whole { number.round() } else { format!("{number:.9e}").parse().unwrap_or(number) }
    };
    steps.map(|(label, number)| (label, tidy(within(number)).to_string())).into()
}
