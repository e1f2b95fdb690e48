//! Saving never loses work: not the person's, and not what is in a file already.

use std::path::Path;

use skein_interact::Action;

use super::fixture::*;
use crate::{Command, Options, Scope, UnsavedWork};

#[test]
fn a_drawing_is_saved_in_place_and_undo_makes_it_unsaved_again() {
    let machine = machine(&[("g.skein", DRAWING)]);
    let mut program = Program::open(&machine, "g.skein");
    assert!(program.mark("one").view().has_unsaved_work());
    assert!(!program.send(Command::Save).view().has_unsaved_work());
    assert_eq!(
        (marks(&read(&machine, "g.skein")), program.notice()),
        (vec!["one".into()], "Saved g.skein")
    );
    assert!(program.send(Action::Undo).view().has_unsaved_work());
    assert!(!program.send(Action::Redo).view().has_unsaved_work());
}

#[test]
fn a_file_that_skein_did_not_write_is_saved_beside_itself() {
    let networkx = DRAWING
        .replace(r#""skein": 1,"#, r#""directed": false, "multigraph": false, "graph": {},"#);
    for (name, beside) in
        [("g.json", "g.skein"), ("taken.json", "taken-2.skein"), ("g.skein", "g-2.skein")]
    {
        let machine = machine(&[(name, &networkx), ("taken.skein", DRAWING)]);
        let mut program = Program::open(&machine, name);
        program.mark("one").send(Command::Save).mark("two").send(Command::Save);
        assert_eq!(
            (text(&machine, name), text(&machine, "taken.skein")),
            (networkx.clone(), DRAWING.into())
        );
        assert_eq!(marks(&read(&machine, beside)), ["one", "two"]);
        assert_eq!(program.view().path(), Some(Path::new(beside)));
    }
}

#[test]
fn after_a_failed_save_as_saving_goes_on_to_the_old_file() {
    for (path, room) in [("locked/h.skein", None), ("h.skein", Some(0)), ("other.skein", None)] {
        let machine = machine(&[("g.skein", DRAWING), ("other.skein", "someone's")]);
        let mut program = Program::open(&machine, "g.skein");
        program.mark("one");
        machine.leave_room(room);
        assert!(program.save_as(path).notice().starts_with("Not saved: "), "{}", program.notice());
        assert!(program.view().has_unsaved_work());
        machine.leave_room(None);
        program.send(Command::Save);
        assert_eq!(marks(&read(&machine, "g.skein")), ["one"]);
        assert_eq!(names(&machine, ""), ["g.skein", "journals", "other.skein", "preferences.json"]);
        assert_eq!(text(&machine, "other.skein"), "someone's");
    }
}

#[test]
fn of_two_editors_on_one_file_the_second_saves_beside_it() {
    let machine = machine(&[("g.skein", DRAWING)]);
    let (mut first, mut second) =
        (Program::open(&machine, "g.skein"), Program::open(&machine, "g.skein"));
    first.mark("first").send(Command::Save);
    second.mark("second").send(Command::Save);
    assert_eq!(second.notice(), "Saved g-2.skein, as g.skein has been changed by another program");
    assert_eq!(
        [marks(&read(&machine, "g.skein")), marks(&read(&machine, "g-2.skein"))],
        [["first"], ["second"]]
    );
}

#[test]
fn an_edit_during_a_save_stays_unsaved() {
    let machine = machine(&[("g.skein", DRAWING)]);
    let mut program = Program::open(&machine, "g.skein");
    program.mark("one").editor.run(MAIN, Command::Save).unwrap();
    assert!(program.mark("two").view().has_unsaved_work());
    assert_eq!(marks(&read(&machine, "g.skein")), ["one"]);
    program.kill();
    assert_eq!(Program::open(&machine, "g.skein").menu()[0], "Recover 1 unsaved edit?");
}

#[test]
fn closing_asks_and_a_failed_save_keeps_the_tab_open() {
    let machine = machine(&[("g.skein", DRAWING)]);
    let mut program = Program::open(&machine, "g.skein");
    program.mark("one").send(Command::Quit(UnsavedWork::Ask));
    assert_eq!(
        program.menu(),
        ["Save g.skein?", "Save and close", "Close without saving", "Keep editing"]
    );
    machine.leave_room(Some(0));
    assert!(!program.choose("Save and close").editor.is_over());
    machine.leave_room(None);
    assert!(
        program.send(Command::Quit(UnsavedWork::Ask)).choose("Save and close").editor.is_over()
    );
    program.editor.finish(true).unwrap();
    assert_eq!(
        (marks(&read(&machine, "g.skein")), names(&machine, "journals")),
        (vec!["one".into()], vec![])
    );
}

#[test]
fn the_output_is_left_alone_if_it_has_changed_meanwhile() {
    for output in ["g.skein", "out.skein"] {
        let machine = machine(&[("g.skein", DRAWING)]);
        let options = Options { output: Some(output.into()), ..Options::default() };
        let mut program = Program::open_with(&machine, "g.skein", options);
        program.mark("mine");
        machine.write(output, "theirs");
        let (error, beside) =
            (program.editor.finish(true).unwrap_err(), output.replace('.', "-2."));
        assert!(error.to_string().ends_with(&format!("The drawing is in {beside}")), "{error}");
        assert_eq!(
            (text(&machine, output), marks(&read(&machine, &beside))),
            ("theirs".into(), vec!["mine".into()])
        );
    }
}

#[test]
fn an_export_replaces_a_file_only_when_told_to_and_never_in_a_replay() {
    for (replace, is_replay, is_replaced) in
        [(false, false, false), (true, false, true), (true, true, false)]
    {
        let machine = machine(&[("g.skein", DRAWING), ("out.skein", "theirs")]);
        let mut program =
            Program::open_with(&machine, "g.skein", Options { is_replay, ..Options::default() });
        program.send(Command::Export { path: "out.skein".into(), scope: Scope::All, replace });
        assert_eq!(text(&machine, "out.skein") != "theirs", is_replaced);
    }
}
