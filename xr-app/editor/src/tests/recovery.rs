//! Unsaved work outlasts a kill and a full disk.

use std::path::Path;

use skein_interact::Action;

use super::fixture::*;
use crate::services::FileSystem;
use crate::{Command, UnsavedWork};

fn killed_with(marks: &[&str]) -> crate::services::memory::Machine {
    let machine = machine(&[("g.skein", DRAWING)]);
    let mut program = Program::open(&machine, "g.skein");
    marks.iter().for_each(|mark| _ = program.mark(mark));
    program.kill();
    machine
}

#[test]
fn work_is_offered_until_it_is_saved_and_comes_back_as_one_undo_step() {
    let machine = killed_with(&["one", "two"]);
    let mut program = Program::open(&machine, "g.skein");
    assert_eq!(
        program.menu(),
        ["Recover 2 unsaved edits?", "Recover", "Discard for good", "Decide later"]
    );
    program.choose("Decide later");
    program.editor.finish(true).unwrap();

    let mut program = Program::open(&machine, "g.skein");
    program.choose("Recover").mark("three");
    program.kill();
    let mut program = Program::open(&machine, "g.skein");
    assert_eq!(marks(program.choose("Recover").document()), ["one", "three", "two"]);
    assert!(marks(program.send(Action::Undo).document()).is_empty());
    program.send(Action::Redo).send(Command::Save);
    program.kill();
    assert_eq!(marks(&read(&machine, "g.skein")), ["one", "three", "two"]);
    assert!(Program::open(&machine, "g.skein").menu().is_empty());
}

#[test]
fn work_that_was_given_up_is_not_offered_again() {
    let machine = killed_with(&["one"]);
    let mut program = Program::open(&machine, "g.skein");
    program
        .choose("Discard for good")
        .mark("two")
        .send(Command::New)
        .send(Command::CycleTabs(true));
    program.send(Command::Close(UnsavedWork::Discard)).send(Command::Open("g.skein".into()));
    assert!(program.menu().is_empty() && names(&machine, "journals").is_empty());
}

#[test]
fn a_running_editors_work_is_offered_to_no_other() {
    let machine = machine(&[("g.skein", DRAWING)]);
    let mut first = Program::open(&machine, "g.skein");
    first.mark("one");
    assert!(Program::open(&machine, "g.skein").menu().is_empty());
}

#[test]
fn recovered_work_is_saved_beside_a_file_that_someone_has_changed() {
    let theirs = DRAWING.replace("0.5", "0.75");
    for is_before_the_edit in [true, false] {
        let machine = machine(&[("g.skein", DRAWING)]);
        let mut program = Program::open(&machine, "g.skein");
        is_before_the_edit.then(|| machine.write("g.skein", &*theirs));
        program.mark("mine");
        program.kill();
        (!is_before_the_edit).then(|| machine.write("g.skein", &*theirs));

        let mut program = Program::open(&machine, "g.skein");
        assert_eq!(program.menu()[0], "Recover 1 unsaved edit of an older state of the file?");
        program.choose("Recover").send(Command::Save);
        assert_eq!(
            (text(&machine, "g.skein"), marks(&read(&machine, "g-2.skein"))),
            (theirs.clone(), vec!["mine".into()])
        );
    }
}

#[test]
fn the_journal_resumes_when_a_full_disk_has_room_again() {
    // The disk fills before the journal has begun, between two lines, and in the middle of one.
    for (before, room) in [(&[][..], 0), (&["one"], 0), (&["one"], 20)] {
        let machine = machine(&[("g.skein", DRAWING)]);
        let mut program = Program::open(&machine, "g.skein");
        before.iter().for_each(|mark| _ = program.mark(mark));
        machine.leave_room(Some(room));
        assert!(
            program.mark("two").notice().starts_with("Unsaved work cannot be kept against a crash")
        );
        for _ in 0..10 {
            machine.wait(20.0);
            program.settle();
        }
        machine.leave_room(None);
        machine.wait(20.0);
        assert_eq!(program.settle().notice(), "Unsaved work is kept against a crash again");
        let expected = marks(program.mark("three").document());
        program.kill();
        assert_eq!(names(&machine, "journals").len(), 1);
        assert_eq!(
            marks(Program::open(&machine, "g.skein").choose("Recover").document()),
            expected
        );
    }
}

#[test]
fn opening_a_file_reads_no_other_files_journal() {
    let machine = killed_with(&[&"long ".repeat(100_000)]);
    machine.write("small.skein", DRAWING);
    let before = machine.bytes_read();
    assert!(Program::open(&machine, "small.skein").menu().is_empty());
    assert!(machine.bytes_read() - before < 2 * DRAWING.len());
}

#[test]
fn work_follows_its_document_to_the_file_that_it_was_saved_as() {
    let machine = machine(&[("g.skein", DRAWING)]);
    let mut program = Program::open(&machine, "g.skein");
    program.mark("one").save_as("h.skein").mark("two");
    program.kill();
    let mut program = Program::open(&machine, "h.skein");
    assert_eq!(program.menu()[0], "Recover 1 unsaved edit?");
    program.choose("Recover").send(Command::Save);
    assert_eq!(marks(&read(&machine, "h.skein")), ["one", "two"]);
    assert_eq!(text(&machine, "g.skein"), DRAWING);
}

#[test]
fn a_journal_of_version_1_is_indexed_once_and_recovered_over_its_unchanged_file() {
    let machine = machine(&[
        ("g.skein", DRAWING),
        ("journals/old/base.skein", DRAWING),
        (
            "journals/old/edits.jsonl",
            "{\"skein\":1,\"file\":\"g.skein\"}\n{\"edit\":{\"move\":[[0,[9.0,0.0,0.0]]]}}\n",
        ),
        ("other.skein", DRAWING),
    ]);
    assert!(Program::open(&machine, "other.skein").menu().is_empty());
    assert!(machine.stamp(Path::new("journals/old/index.json")).is_some());
    Program::open(&machine, "g.skein").choose("Recover").send(Command::Save);
    assert_eq!(Program::open(&machine, "g.skein").xs(), [9.0, 0.5, -0.5]);
}
