//! The menus of plug-ins, which are made from their manifests. Their rows send the same commands as the
//! panel's Run page.

use std::collections::BTreeSet;
use std::sync::Arc;

use skein_interact::Action;
use skein_plugins::{IndexEntry, Listing, Parameter, Plugin, PluginKind, StepMode};
use skein_scene::Value;

use crate::command::{Command, Error, MenuRow, PluginCommand, PluginMenu, RunMode, Scope};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::view::View;

/// A longer list goes on under "More…".
const MAX_ROWS: usize = 18;

/// A menu as it is about to be shown.
#[derive(Default)]
struct MenuContents {
    title: String,
    rows: Vec<MenuRow>,
    highlight: usize,
    /// A line for the HUD, which has more room than a title.
    remark: Option<String>,
}

fn row<const N: usize>(label: impl Into<String>, commands: [PluginCommand; N]) -> MenuRow {
    (label.into(), commands.map(Command::Plugin).into())
}

fn link(label: impl Into<String>, menu: PluginMenu) -> MenuRow {
    row(label, [PluginCommand::ShowMenu(menu)])
}

const BACK_TO_SETUP: PluginCommand = PluginCommand::ShowMenu(PluginMenu::Setup(0));

impl Editor {
    pub(super) fn show_plugin_menu(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        menu: PluginMenu,
    ) -> Result<(), Error> {
        let view = self.view(viewer);
        let contents = match menu {
            PluginMenu::Kinds => kinds(view),
            PluginMenu::List(kind) => list(view, kind),
            PluginMenu::Setup(highlight) => MenuContents { highlight, ..setup(view) },
            PluginMenu::Values(parameter, text, highlight) => {
                MenuContents { highlight, ..values(view, &parameter, &text) }
            }
            PluginMenu::Scopes => {
                let choose =
                    |(scope, label)| row(label, [PluginCommand::SetScope(scope), BACK_TO_SETUP]);
                let rows = Scope::ALL.map(choose).into();
                MenuContents { title: "Run it on".into(), rows, ..MenuContents::default() }
            }
            PluginMenu::Listings => listings(view),
            PluginMenu::More(title, rows) => {
                MenuContents { title, rows, ..MenuContents::default() }
            }
        };
        self.show(viewer, tab, contents)
    }

    /// Shows the running plug-in's question, or else the ways to steer it.
    pub(super) fn show_controls(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        let Some(job) = &self.models[tab].job else { return Ok(()) };
        if let Some(asked) = &job.question {
            let view = self.view_of(viewer, tab);
            let contents = values(view, &asked.parameter, &asked.parameter.default.to_string());
            return self.show(viewer, tab, contents);
        }
        let rows = vec![
            row(if job.is_live { "End it here" } else { "Stop it" }, [PluginCommand::Stop]),
            row(
                if job.run.pace() == StepMode::Paused { "Play" } else { "Pause" },
                [PluginCommand::PlayOrPause],
            ),
            row("One step", [PluginCommand::SingleStep]),
            row("Go on at full speed", [PluginCommand::SetPace(StepMode::Straight)]),
        ];
        self.show(
            viewer,
            tab,
            MenuContents { title: job.progress.caption.clone(), rows, ..MenuContents::default() },
        )
    }

    pub(super) fn ask_consent(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        plugin: Arc<Plugin>,
    ) -> Result<(), Error> {
        let (name, hash) = (&plugin.manifest().name, &plugin.hash()[..16]);
        let changes = plugin.manifest().guarded_changes().unwrap_or_default();
        let contents = MenuContents {
            title: format!("Let {name} run?"),
            rows: vec![
                row("No", []),
                row("Yes, this time", [PluginCommand::Allow { for_good: false }]),
                row("Yes, always", [PluginCommand::Allow { for_good: true }]),
            ],
            highlight: 0,
            remark: Some(format!(
                "{name} is a stranger's plug-in, and would change {changes}. SHA-256 {hash}…"
            )),
        };
        if let Some(last_run) = &mut self.viewers[viewer].last_run {
            last_run.unconsented = Some(plugin);
        }
        self.show(viewer, tab, contents)
    }

    pub(super) fn ask_before_installing(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        listing: Box<Listing>,
    ) -> Result<(), Error> {
        let (IndexEntry { name, version, .. }, changes) =
            (&listing.entry, listing.needs_consent.as_deref());
        let title = format!("Install {name} {version}?");
        let remark = format!(
            "{name} is a stranger's plug-in, and would change {}",
            changes.unwrap_or_default()
        );
        let rows = vec![
            row("No", []),
            row("Yes, and let it", [PluginCommand::Install { listing, has_consent: true }]),
        ];
        self.show(viewer, tab, MenuContents { title, rows, highlight: 0, remark: Some(remark) })
    }

    fn show(&mut self, viewer: ViewerId, tab: TabId, contents: MenuContents) -> Result<(), Error> {
        let MenuContents { title, mut rows, highlight, remark } = contents;
        if rows.len() > MAX_ROWS {
            let rest = rows.split_off(MAX_ROWS - 1);
            rows.push(link("More…", PluginMenu::More(title.clone(), rest)));
        }
        if let Some(remark) = remark {
            self.hands(viewer, tab).0.say(remark);
        }
        let steps = if highlight < rows.len() { highlight as i32 } else { 0 };
        self.ask(viewer, tab, title, rows)?;
        if steps > 0 { self.act(viewer, tab, Action::Step(steps)) } else { Ok(()) }
    }
}

fn kinds(view: View<'_>) -> MenuContents {
    let mut rows = vec![
        link("Layouts…", PluginMenu::List(PluginKind::Layout)),
        link("Generators…", PluginMenu::List(PluginKind::Generator)),
        link("Analyses…", PluginMenu::List(PluginKind::Analysis)),
        link("Techniques…", PluginMenu::List(PluginKind::Technique)),
        (view.check_label().into(), vec![Command::ToggleCheck]),
    ];
    if view.viewer.last_run.is_some() {
        rows.push(row("Run the last again", [PluginCommand::RunAgain]));
    }
    rows.push(row("Get more…", [PluginCommand::Search { opens_menu: true }]));
    MenuContents { title: "Plug-ins".into(), rows, ..MenuContents::default() }
}

fn listings(view: View<'_>) -> MenuContents {
    let offer = |listing: &Listing| {
        let (IndexEntry { name, version, kind, .. }, deed) = (&listing.entry, listing.deed()?);
        let install =
            PluginCommand::Install { listing: listing.clone().into(), has_consent: false };
        Some(row(format!("{deed} {name} {version} ({kind})"), [install]))
    };
    let mut rows = Vec::from_iter(view.exchange().listings.iter().flatten().filter_map(offer));
    let title = if rows.is_empty() { "Nothing new" } else { "In your indexes" }.into();
    rows.push(link("Back", PluginMenu::Kinds));
    MenuContents { title, rows, highlight: 0, remark: view.exchange().faults.first().cloned() }
}

fn list(view: View<'_>, kind: PluginKind) -> MenuContents {
    let offers = view.plugins().iter().flatten().filter(|offer| offer.manifest.kind == kind);
    let rows = offers.map(|it| {
        row(&it.manifest.name, [PluginCommand::Choose(it.source.clone()), BACK_TO_SETUP])
    });
    let rows = rows.chain([link("Back", PluginMenu::Kinds)]).collect();
    MenuContents { title: format!("Choose the {kind}"), rows, ..MenuContents::default() }
}

fn setup(view: View<'_>) -> MenuContents {
    let setup = view.run_setup();
    let Some(plugin) = setup.plugin(view.plugins()) else { return kinds(view) };
    let start = |label: &str, mode| row(label, [PluginCommand::SetMode(mode), PluginCommand::Run]);
    let mut rows = vec![
        start("Run", RunMode::Straight),
        start("Play step by step", RunMode::Stepwise),
        start("Start paused", RunMode::Paused),
    ];
    let is_technique = setup.kind == PluginKind::Technique;
    if is_technique {
        rows = vec![row("Use it", [PluginCommand::Run])];
    }
    rows.extend(view.can_run_live().then(|| start("Keep it live", RunMode::Live)));
    for parameter in &plugin.manifest.parameters {
        let text = setup.text(plugin, parameter);
        let label = format!("{}: {text}…", parameter.name);
        rows.push(link(label, PluginMenu::Values(parameter.clone().into(), text, 0)));
    }
    // The same row is often wanted again.
    let next_seed =
        setup.seed.trim().parse().map_or(1, |seed: u64| seed.wrapping_add(1)).to_string();
    let again = PluginCommand::ShowMenu(PluginMenu::Setup(rows.len()));
    let seed = row(format!("Seed: {}", setup.seed), [PluginCommand::SetSeed(next_seed), again]);
    rows.extend((!is_technique).then_some(seed));
    if let Some((_, scope)) = Scope::ALL.into_iter().find(|(scope, _)| *scope == setup.scope)
        && matches!(setup.kind, PluginKind::Layout | PluginKind::Analysis)
    {
        rows.push(link(format!("On: {scope}…"), PluginMenu::Scopes));
    }
    rows.push(link("Back", PluginMenu::List(setup.kind)));
    let (name, summary) = (&plugin.manifest.name, plugin.manifest.summary());
    MenuContents {
        title: name.clone(),
        rows,
        highlight: 0,
        remark: Some(format!("{name}: {summary}")),
    }
}

/// Values for the open question, or else for a parameter of the run that is set up.
fn values(view: View<'_>, parameter: &Parameter, text: &str) -> MenuContents {
    let asker = view.model.job.as_ref().and_then(|job| job.question.as_ref()).map(|it| &it.asker);
    let choose = |label: &str, text: &str| match asker {
        Some(_) => row(label, [PluginCommand::Answer(text.into())]),
        None => {
            row(label, [PluginCommand::Set(parameter.name.clone(), text.into()), BACK_TO_SETUP])
        }
    };
    let rows = match parameter.parse(text).unwrap_or(parameter.default.clone()) {
        Value::Bool(now) => {
            [now, !now].map(|it| choose(if it { "Yes" } else { "No" }, &it.to_string())).into()
        }
        value @ (Value::Integer(_) | Value::Real(_)) => {
            let step = |(row, (label, text))| {
                link(label, PluginMenu::Values(parameter.clone().into(), text, row))
            };
            let others = (1..).zip(steps(parameter, &value)).map(step);
            [choose(&format!("Use {value}"), &value.to_string())]
                .into_iter()
                .chain(others)
                .collect()
        }
        Value::Text(_) | Value::Json(_) => {
            let others = match parameter.choices.is_empty() {
                true => likely_texts(view, parameter),
                false => parameter.choices.iter().map(String::as_str).collect(),
            };
            let all = [text].into_iter().chain(others.into_iter().filter(|&other| other != text));
            all.map(|text| choose(if text.is_empty() { "(nothing)" } else { text }, text)).collect()
        }
    };
    let Parameter { name, help, .. } = parameter;
    let (title, remark) = match asker {
        Some(asker) => (format!("{asker}: {help}"), format!("{asker} asks: {help}")),
        None => (name.clone(), format!("{name}: {help}")),
    };
    MenuContents { title, rows, highlight: 0, remark: Some(remark) }
}

/// The texts that a parameter is likely to want: selected vertices, its default, and attributes.
fn likely_texts<'a>(view: View<'a>, parameter: &'a Parameter) -> Vec<&'a str> {
    let document = view.model.drawing.document();
    let selected = view.interaction().selection().vertices.iter().take(MAX_ROWS);
    let selected = selected.map(|id| document.name(id));
    let of_vertices = document.vertex_attributes().columns().map(|(name, _)| name);
    let of_edges = document.edge_attributes().columns().map(|(name, _)| name);
    let all = selected.chain(parameter.default.as_text()).chain(of_edges).chain(of_vertices);
    let mut seen = BTreeSet::new();
    all.filter(|&text| seen.insert(text)).collect()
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
