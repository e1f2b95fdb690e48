//! Several documents in one editor.

use skein_interact::Action;
use skein_scene::Edit;
use skein_space::Placement;

use super::fixture::*;
use crate::{Command, PanelPage, UnsavedWork};

fn two_tabs() -> Program {
    let mut program =
        Program::open(&machine(&[("g.skein", DRAWING), ("h.skein", DRAWING)]), "g.skein");
    program.send(Command::Open("h.skein".into())).send(Action::Place(Placement::IDENTITY));
    program
}

fn titles(program: &Program) -> Vec<&str> {
    program.view().tabs().map(|tab| tab.title).collect()
}

#[test]
fn a_file_has_one_tab_and_a_closed_one_is_freed() {
    let mut program = two_tabs();
    assert_eq!(program.send(Command::Open("g.skein".into())).view().title(), "g.skein");
    let closed = program.view().tab();
    program.send(Command::Close(UnsavedWork::Ask));
    assert_eq!((titles(&program), program.editor.models.0.len()), (vec!["h.skein"], 1));
    assert!(program.editor.run(MAIN, Command::ShowTab(closed)).is_err());
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_changes_nothing() {
    let mut program = two_tabs();
    program.machine.write("bad.skein", "{\"skein\": 1, \"nodes\": [");
    assert!(program.send(Command::Open("bad.skein".into())).notice().starts_with("bad.skein"));
    assert_eq!(titles(&program), ["g.skein", "h.skein"]);
}

#[test]
fn quitting_asks_once_about_all_tabs_that_have_work() {
    for (answer, is_saved) in [("Save and close", true), ("Close without saving", false)] {
        let mut program = two_tabs();
        program.mark("h").send(Command::New).send(Command::CycleTabs(true)).mark("g");
        assert_eq!(program.send(Command::ConfirmQuit).menu()[0], "Save g.skein and h.skein?");
        assert!(program.choose(answer).editor.is_over());
        for name in ["g", "h"] {
            let marks = marks(&read(&program.machine, &format!("{name}.skein")));
            assert_eq!(marks, Vec::from_iter(is_saved.then_some(name)));
        }
    }
}

#[test]
fn a_headsets_quit_asks_though_all_is_saved() {
    let mut program = two_tabs();
    assert_eq!(program.send(Command::ConfirmQuit).menu(), ["Quit Skein?", "Keep editing", "Quit"]);
    assert!(program.choose("Quit").editor.is_over());
}

#[test]
fn changing_tabs_puts_a_drag_down_and_carries_nothing_over() {
    let mut program = two_tabs();
    program
        .hand(MAIN, 0.5, false)
        .hand(MAIN, 0.5, true)
        .hand(MAIN, 0.8, true)
        .send(Command::CycleTabs(true));
    assert_eq!(program.hand(MAIN, 0.9, true).hand(MAIN, 0.9, false).xs(), [0.0, 0.5, -0.5]);
    program
        .send(Action::Try(Edit::SetGraphAttribute("tried".into(), Some("x".into()))))
        .send(Command::CycleTabs(true));
    assert_eq!((program.xs(), marks(program.document())), (vec![0.0, 0.8, -0.5], vec![]));
    assert!(marks(program.send(Command::CycleTabs(true)).document()).is_empty());
}

#[test]
fn what_is_copied_in_one_tab_is_pasted_in_another() {
    let mut program = two_tabs();
    program
        .send(Action::SelectAll)
        .send(Command::Copy)
        .send(Command::CycleTabs(true))
        .send(Command::Paste);
    assert_eq!((program.document().vertex_count(), program.document().edge_count()), (6, 4));
    assert_eq!(program.view().interaction().selection().vertices.len(), 3);
}

#[test]
fn a_table_waits_in_the_panel_until_it_is_accepted() {
    let mut program = two_tabs();
    program.machine.write("t.csv", "source,target,cost\na,b,2\nb,c,3\n");
    program.send(Command::Open("t.csv".into()));
    assert_eq!((program.view().panel().page, titles(&program).len()), (PanelPage::Files, 2));
    let choices = crate::ImportChoices { weight: Some("cost".into()), ..Default::default() };
    program.send(Command::ReviseImport(choices.into())).send(Command::AcceptImport);
    assert!(
        program.view().title() == "t.csv"
            && program.document().edge_attributes().column("weight").is_some()
    );
}
