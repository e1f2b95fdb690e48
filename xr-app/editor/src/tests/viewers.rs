//! Two people at one document.

use glam::DVec3;
use skein_interact::{Action, Selection};
use skein_scene::{Edit, VertexId};
use skein_space::Placement;

use super::fixture::*;
use crate::{Command, UnsavedWork, ViewerId};

fn two_people() -> (Program, ViewerId) {
    let mut program = Program::open(&machine(&[("g.skein", DRAWING)]), "g.skein");
    let other = program.editor.add_viewer();
    program.editor.run(other, Action::Place(Placement::IDENTITY)).unwrap();
    (program, other)
}

#[test]
fn each_has_a_placement_a_selection_and_a_panel_of_their_own() {
    let (mut program, other) = two_people();
    program.send(Action::Select(Selection::of_vertices([VertexId(0)])));
    for command in [
        Action::Place(Placement::IDENTITY.shifted(DVec3::X)).into(),
        Action::SelectAll.into(),
        Command::TogglePanel,
    ] {
        program.editor.run(other, command).unwrap();
    }
    let seen = |viewer| {
        let view = program.editor.view(viewer);
        (
            view.workspace().placement.translation.x,
            view.interaction().selection().vertices.len(),
            view.panel().is_open,
        )
    };
    assert_eq!([seen(MAIN), seen(other)], [(0.0, 1, false), (1.0, 3, true)]);
}

#[test]
fn both_drag_at_once_and_each_undoes_their_own() {
    let (mut program, other) = two_people();
    program.hand(MAIN, 0.5, false).hand(MAIN, 0.5, true).hand(MAIN, 0.8, true);
    assert_eq!(program.drag(other, -0.5, -0.9).xs(), [0.0, 0.8, -0.9]);
    program.hand(MAIN, 0.8, false).editor.run(other, Action::Undo).unwrap();
    assert_eq!(program.xs(), [0.0, 0.8, -0.5]);
    assert!(program.editor.run(other, Action::Undo).is_err());
    assert_eq!(program.send(Action::Undo).xs(), [0.0, 0.5, -0.5]);
}

#[test]
fn undo_never_takes_back_the_others_later_work() {
    let (mut program, other) = two_people();
    program.drag(MAIN, 0.5, 0.8).drag(other, 0.8, 1.2);
    let refusal = program.editor.run(MAIN, Action::Undo).unwrap_err().to_string();
    assert!(refusal.starts_with("Cannot undo move"), "{refusal}");
    assert_eq!(program.xs(), [0.0, 1.2, -0.5]);
}

#[test]
fn a_vertex_that_one_deletes_leaves_the_others_hand_and_selection() {
    let (mut program, other) = two_people();
    program.hand(MAIN, 0.5, false).hand(MAIN, 0.5, true).hand(MAIN, 0.8, true);
    let delete = Edit::delete(program.document(), [VertexId(1)], []);
    program.editor.run(other, Command::commit("delete", delete)).unwrap();
    assert_eq!(program.hand(MAIN, 0.9, true).hand(MAIN, 0.9, false).xs(), [0.0, -0.5]);
    assert!(program.view().interaction().selection().is_empty());
}

#[test]
fn each_is_at_a_tab_of_their_own_until_it_is_closed() {
    let (mut program, other) = two_people();
    program.editor.run(other, Command::New).unwrap();
    assert_eq!(
        [program.view().title(), program.editor.view(other).title()],
        ["g.skein", "New drawing"]
    );
    program.send(Command::CycleTabs(true)).send(Command::Close(UnsavedWork::Ask));
    assert_eq!(program.editor.view(other).title(), "g.skein");
}
