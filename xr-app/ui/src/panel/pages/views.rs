//! Getting about: the best view, earlier views, saved viewpoints, and how flights go.

use egui::Ui;
use skein_editor::{Comfort, Preferences};
use skein_interact::{Action, Flying, Go, Settings};
use skein_scene::lens::{Elements, Viewpoint};
use skein_view::explore;

use crate::panel::page_context::PageContext;
use crate::panel::widgets;

const UNSCORED: &str = "All vertices alike";
const FLYING: [(Flying, &str); 5] = [
    (Flying::Automatic, "As suits the display"),
    (Flying::Visibility, "Showing most vertices"),
    (Flying::Depth, "Showing most depth"),
    (Flying::Blend, "A blend of the two"),
    (Flying::Gentle, "Gentle, with no turning"),
];

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let (interaction, mut lens) = (cx.view.interaction(), cx.document.lens().clone());
    let [has_earlier, has_later] = interaction.can_retrace();
    widgets::commands(
        ui,
        cx,
        &[
            ("Fit", true, Action::Fit),
            ("Front", true, Action::FitUpright),
            ("Best view", true, Action::Go(Go::Best)),
        ],
    );
    widgets::commands(
        ui,
        cx,
        &[
            ("Back", has_earlier, Action::Go(Go::Back)),
            ("Forward", has_later, Action::Go(Go::Forward)),
        ],
    );

    widgets::heading(ui, "Viewpoints");
    match widgets::buttons(ui, &[("Save this view", true), ("Tour", !lens.viewpoints.is_empty())]) {
        Some(0) => {
            let subject = cx.workspace.selection.only_vertex();
            let name = subject.map(|id| explore::title(cx.document, id).into_owned());
            let mut names = name.into_iter().chain((1..).map(|number| format!("View {number}")));
            let name = names.find(|name| lens.viewpoints.iter().all(|it| it.name != *name));
            lens.viewpoints
                .push(Viewpoint { name: name.unwrap_or_default(), shot: interaction.shot() });
        }
        Some(_) => cx.send(Action::Go(Go::Tour)),
        None => {}
    }
    let mut index = 0;
    lens.viewpoints.retain_mut(|viewpoint| {
        let row = |ui: &mut Ui| {
            if ui.button("Go").clicked() {
                cx.send(Action::Go(Go::Viewpoint(index)));
            }
            if let Some(typed) = widgets::text(ui, &viewpoint.name) {
                viewpoint.name = typed;
            }
        };
        let is_removed = ui.push_id(index, |ui| widgets::removable(ui, row)).inner;
        index += 1;
        !is_removed
    });
    cx.set_lens("viewpoint", &lens);

    widgets::heading(ui, "Preferences");
    let (settings, mut preferences) = (interaction.settings(), cx.view.preferences().clone());
    flights(ui, cx, &mut preferences);
    ui.checkbox(&mut preferences.overview, "Flat overview");
    ui.checkbox(&mut preferences.legend, "Legend");
    if interaction.source().profile.has_depth && ui.button("First steps again").clicked() {
        preferences.had_lesson = false;
    }
    if settings.is_immersed() {
        comfort(ui, cx, &mut preferences.comfort);
    }
    cx.set_preferences(preferences);
}

fn flights(ui: &mut Ui, cx: &mut PageContext<'_>, preferences: &mut Preferences) {
    let before = cx.view.interaction().settings();
    let mut settings = before.clone();
    let present = FLYING.iter().find(|it| it.0 == settings.flying).map_or("", |it| it.1);
    if let Some(index) =
        widgets::field(ui, "Flights", |ui| widgets::choice(ui, present, &FLYING.map(|it| it.1)))
    {
        (preferences.flying, settings.flying) = (FLYING[index].0, FLYING[index].0);
    }
    let is_gentle = settings.flying == Flying::Gentle
        || settings.flying == Flying::Automatic && settings.snap_turns;
    if !is_gentle && settings.flying != Flying::Depth {
        let names = [vec![UNSCORED.to_owned()], cx.measures(Elements::Vertices)].concat();
        let present = settings.flight_score.as_deref().unwrap_or(UNSCORED);
        if let Some(index) =
            widgets::field(ui, "Score by", |ui| widgets::choice(ui, present, &names))
        {
            settings.flight_score = (index > 0).then(|| names[index].clone());
        }
    }
    if !is_gentle
        && !settings.is_immersed()
        && ui.checkbox(&mut settings.holds_ends, "Keep a flight's ends in place").changed()
    {
        preferences.holds_ends = settings.holds_ends;
    }
    if settings != *before {
        cx.send(Action::Configure(settings));
    }
}

fn comfort(ui: &mut Ui, cx: &mut PageContext<'_>, comfort: &mut Comfort) {
    widgets::heading(ui, "Comfort");
    let sizes = [(100, "100%"), (125, "125%"), (150, "150%")];
    widgets::field(ui, "Text", |ui| widgets::segments(ui, &mut comfort.text_size, &sizes));
    let angles = [(15, "15°"), (30, "30°"), (45, "45°")];
    widgets::field(ui, "Turns", |ui| widgets::segments(ui, &mut comfort.turn_angle, &angles));
    ui.checkbox(&mut comfort.vignette, "Darken the edges in motion");
    ui.checkbox(&mut comfort.seated, "I am seated");
    ui.checkbox(&mut comfort.real_room, "The real room, if the headset can");
    let settings = cx.view.interaction().settings().clone();
    if ui.checkbox(&mut comfort.left_handed, "The left hand points").changed() {
        cx.send(Action::Configure(Settings { swap_hands: comfort.left_handed, ..settings }));
    }
    if ui.checkbox(&mut comfort.one_handed, "One hand does everything").changed()
        && !comfort.one_handed
    {
        cx.send(Action::Technique(Settings::default().technique.name.into()));
    }
}
