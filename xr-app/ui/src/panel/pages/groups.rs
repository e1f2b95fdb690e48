//! Making groups, collapsing them and opening them again.

use std::cmp::Reverse;

use egui::{Align, Button, Layout, Ui};
use skein_interact::{Action, Explore};
use skein_scene::lens::{Elements, Group, Lens};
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
    if let Some(index) = widgets::choice(ui, "Group by…", &names) {
        let groups = explore::nested_groups_by(document, &names[index], MAX_GROUPS);
        lens.groups.retain(|old| groups.iter().all(|new| new.name != old.name));
        lens.groups.extend(groups);
        // A group takes in the collapsed ones that come after it.
        lens.groups.sort_by_key(|group| Reverse(group.members.len()));
        return cx.set_lens("regroup", &lens);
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
        Some(2) => return cx.set_lens("regroup", &Lens { groups: Vec::new(), ..lens }),
        Some(index) => lens.groups.iter_mut().for_each(|group| group.collapsed = index == 0),
        None => {}
    }
    let mut opens_near = cx.view.interaction().opens_near_groups();
    if ui.checkbox(&mut opens_near, "Open as I come near").changed() {
        cx.send(Action::Explore(Explore::OpenNear(opens_near)));
    }
    let (mut label, mut removed) = ("regroup", None);
    for (index, depth) in listed(&lens.groups, &cx.group_parents()) {
        let group = &mut lens.groups[index];
        let was_collapsed = group.collapsed;
        if ui.push_id(index, |ui| row(ui, cx, (index, depth), group)).inner {
            removed = Some(index);
        }
        if group.collapsed != was_collapsed {
            label = if was_collapsed { "open group" } else { "collapse" };
        }
    }
    if let Some(index) = removed {
        lens.groups.remove(index);
    }
    cx.set_lens(label, &lens);
}

/// Each group with how deeply it is nested, under its parent, unless that is collapsed.
fn listed(groups: &[Group], parents: &[Option<usize>]) -> Vec<(usize, usize)> {
    let count = groups.len().min(parents.len());
    let children = |parent| (0..count).rev().filter(move |&index| parents[index] == parent);
    let (mut rows, mut due) = (Vec::new(), Vec::from_iter(children(None).map(|index| (index, 0))));
    while let Some((index, depth)) = due.pop() {
        rows.push((index, depth));
        if !groups[index].collapsed {
            due.extend(children(Some(index)).map(|child| (child, depth + 1)));
        }
    }
    rows
}

/// Says whether the group is to go. The one that is selected can be renamed.
fn row(
    ui: &mut Ui,
    cx: &mut PageContext<'_>,
    (index, depth): (usize, usize),
    group: &mut Group,
) -> bool {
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
        if widgets::item(
            ui,
            color,
            &format!("{}{}", "    ".repeat(depth), group.name),
            &count,
            is_selected,
        )
        .clicked()
        {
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
