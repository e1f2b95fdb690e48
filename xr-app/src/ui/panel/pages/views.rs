//! Getting about: the best view, earlier views, saved viewpoints, and how flights go.

use egui::Ui;
use skein_interact::{Action, Command, Flying, Go, Settings};
use skein_scene::explore;
use skein_scene::lens::Viewpoint;

use crate::ui::panel::sheet::Sheet;
use crate::ui::panel::widgets;

const FLYING: [(Flying, &str); 5] = [
    (Flying::Automatic, "As suits the display"),
    (Flying::Visibility, "Showing most vertices"),
    (Flying::Depth, "Showing most depth"),
    (Flying::Blend, "A blend of the two"),
    (Flying::Gentle, "Gentle, with no turning"),
];

pub fn show(ui: &mut Ui, sheet: &mut Sheet<'_>) {
    let (interaction, mut lens) = (sheet.session.interaction(), sheet.document.lens().clone());
    let [has_earlier, has_later] = interaction.can_retrace();
    widgets::actions(
        ui,
        sheet,
        &[
            ("Fit", true, Action::Fit),
            ("Front", true, Action::FitUpright),
            ("Best view", true, Action::Go(Go::Best)),
        ],
    );
    widgets::actions(
        ui,
        sheet,
        &[
            ("Back", has_earlier, Action::Go(Go::Back)),
            ("Forward", has_later, Action::Go(Go::Forward)),
        ],
    );

    widgets::heading(ui, "Viewpoints");
    match widgets::buttons(ui, &[("Save this view", true), ("Tour", !lens.viewpoints.is_empty())]) {
        Some(0) => {
            let subject = sheet.workspace.selection.only_vertex();
            let name = subject.map(|id| explore::title(sheet.document, id).into_owned());
            let mut names = name.into_iter().chain((1..).map(|number| format!("View {number}")));
            let name = names.find(|name| lens.viewpoints.iter().all(|it| it.name != *name));
            lens.viewpoints
                .push(Viewpoint { name: name.unwrap_or_default(), shot: interaction.shot() });
        }
        Some(_) => sheet.act(Action::Go(Go::Tour)),
        None => {}
    }
    let mut index = 0;
    lens.viewpoints.retain_mut(|viewpoint| {
        let row = |ui: &mut Ui| {
            if ui.button("Go").clicked() {
                sheet.act(Action::Go(Go::Viewpoint(index)));
            }
            widgets::text(ui, &viewpoint.name).into_iter().for_each(|name| viewpoint.name = name);
        };
        let is_removed = ui.push_id(index, |ui| widgets::removable(ui, row)).inner;
        index += 1;
        !is_removed
    });
    sheet.set_lens("viewpoint", lens);

    widgets::heading(ui, "Preferences");
    let settings = interaction.settings();
    let present = FLYING.iter().find(|it| it.0 == settings.flying).map_or("", |it| it.1);
    if let Some(index) =
        widgets::field(ui, "Flights", |ui| widgets::choice(ui, present, &FLYING.map(|it| it.1)))
    {
        sheet.preferences.flying = FLYING[index].0;
        sheet.command(Command::Settings(Settings { flying: FLYING[index].0, ..settings.clone() }));
    }
    ui.checkbox(&mut sheet.preferences.overview, "Flat overview");
    ui.checkbox(&mut sheet.preferences.legend, "Legend");
}
