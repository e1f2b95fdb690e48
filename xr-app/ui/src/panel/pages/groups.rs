//! Making groups, collapsing them and opening them again.

use egui::{Align, Button, Layout, Ui};
use skein_interact::{Action, Explore};
use skein_scene::lens::{Elements, Group};
use skein_scene::words;
use skein_view::explore;

use super::style::ANALYSES;
use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// Grouping by an attribute makes a group of this many of its commonest values.
const MAX_GROUPS: usize = 100;

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let (document, mut lens) = (cx.document, cx.document.lens().clone());
    let mut names = cx.measures(Elements::Vertices);
    if !names.iter().any(|name| name == ANALYSES[0])
        && widgets::main_button(ui, "Find communities", true)
    {
        cx.run(ANALYSES[0]);
    }
    names.retain(|name| {
        let summary = cx.summary(Elements::Vertices, name);
        summary.is_categorical(name) && summary.categories.first().is_some_and(|it| it.count > 1)
    });
    let mut label = "regroup";
    if let Some(index) = widgets::choice(ui, "Group by…", &names) {
        let groups = explore::groups_by(document, &names[index], MAX_GROUPS);
        lens.groups.retain(|old| groups.iter().all(|new| new.name != old.name));
        lens.groups.extend(groups);
    }
    let selected = cx.workspace.selection.vertices.len();
    widgets::commands(
        ui,
        cx,
        &[
            ("Group selected", selected > 1, Action::Explore(Explore::Group)),
            ("Collapse or open", selected > 0, Action::Explore(Explore::Collapse)),
        ],
    );
    if lens.groups.is_empty() {
        widgets::note(
            ui,
            "An open group has a hull round it. A collapsed one is drawn as one vertex, with all its members' edges.",
        );
        return;
    }

    widgets::heading(ui, &words::counted(lens.groups.len(), "group", "groups"));
    match widgets::buttons(ui, &["Collapse all", "Open all", "Ungroup all"].map(|it| (it, true))) {
        Some(2) => lens.groups.clear(),
        Some(index) => lens.groups.iter_mut().for_each(|group| group.collapsed = index == 0),
        None => {}
    }
    let mut index = 0;
    lens.groups.retain_mut(|group| {
        let was_collapsed = group.collapsed;
        let is_removed = ui.push_id(index, |ui| row(ui, cx, index, group)).inner;
        if group.collapsed != was_collapsed {
            label = if was_collapsed { "open group" } else { "collapse" };
        }
        index += 1;
        !is_removed
    });
    cx.set_lens(label, &lens);
}

/// Says whether the group is to go. The one that is selected can be renamed.
fn row(ui: &mut Ui, cx: &mut PageContext<'_>, index: usize, group: &mut Group) -> bool {
    let (document, figure, selected) = (cx.document, cx.figure, &cx.workspace.selection.vertices);
    let shown = figure.resolved().groups.iter().find(|it| it.group == index);
    let members = shown.map_or(&[][..], |it| &it.members[..]);
    let drawn = if group.collapsed { &members[..members.len().min(1)] } else { members };
    let is_selected = !drawn.is_empty()
        && drawn.len() == selected.len()
        && drawn.iter().all(|&id| selected.contains(id));
    let color = members.first().and_then(|&id| figure.solid(document, id)).map(|it| it.color);
    let content = |ui: &mut Ui| {
        let toggle = Button::new(if group.collapsed { "Open" } else { "Collapse" });
        group.collapsed ^= ui.add_sized([72.0, widgets::ROW], toggle).clicked();
        let count =
            words::grouped(group.members.iter().filter(|&&id| document.has_vertex(id)).count());
        if widgets::item(ui, color, &group.name, &count, is_selected).clicked() {
            cx.select(members.iter().copied());
        }
    };
    let is_removed = widgets::removable(ui, |ui| {
        drop(ui.with_layout(Layout::right_to_left(Align::Center), content))
    });
    if is_selected
        && let Some(name) = widgets::field(ui, "Name", |ui| widgets::text(ui, &group.name))
    {
        group.name = name;
    }
    is_removed
}
