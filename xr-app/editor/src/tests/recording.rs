//! Recordings: they follow every tab and every viewer, and their stored forms stay readable.

use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};

use skein_devices::recording::Reader;
use skein_interact::stored::StoredAction;
use skein_interact::{Action, Explore};
use skein_scene::Document;
use skein_scene::stored::Version1;

use super::fixture::*;
use crate::{Command, Editor, Opened, Options, RecordingOutput, Replay, ReplayStep, UnsavedWork};

#[derive(Clone, Default)]
struct Tape(Arc<Mutex<Vec<u8>>>);

impl Write for Tape {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn documents(editor: &Editor) -> Vec<Document> {
    editor.models.0.values().map(|model| model.drawing.store().committed().clone()).collect()
}

/// Plays a recording on `DRAWING`, on a machine that has no other file.
fn replay(recording: Vec<u8>) -> anyhow::Result<Editor> {
    let machine = machine(&[("g.skein", DRAWING)]);
    let document = read(&machine, "g.skein");
    let mut replay = Replay::new(
        Reader::new(io::Cursor::new(recording), Path::new("r.jsonl")),
        Default::default(),
    )?;
    replay.prepare("r.jsonl", &document);
    let (opened, options) =
        (Opened::unnamed("g", document), Options { is_replay: true, ..Options::default() });
    let mut editor = Editor::new(machine.services(), opened, replay.start().unwrap(), options);
    while let Some(step) = replay.peek() {
        replay.advance(&mut editor)?;
        if let ReplayStep::Frame(viewer, frame) = step {
            editor.frame(viewer, &frame);
        }
    }
    Ok(editor)
}

/// Two people's work on three tabs, of which one is laid out and one is closed.
fn record() -> (Vec<u8>, Vec<Document>) {
    let (machine, tape) = (machine(&[("g.skein", DRAWING), ("h.edges", EDGES)]), Tape::default());
    let options = Options {
        recording: Some(RecordingOutput { writer: Box::new(tape.clone()), name: "r.jsonl".into() }),
        ..Options::default()
    };
    let mut program = Program::open_with(&machine, "g.skein", options);
    let other = program.drag(MAIN, 0.5, 0.8).editor.add_viewer();
    program.editor.run(other, Action::Place(skein_space::Placement::IDENTITY)).unwrap();
    program.send(Command::Open("h.edges".into())).land(1.0).mark("second").drag(other, -0.5, -0.9);
    program.send(Command::New).mark("third").send(Command::Close(UnsavedWork::Discard));
    program
        .send(Action::Undo)
        .send(Action::SelectAll)
        .send(Action::Explore(Explore::Group))
        .send(Action::Ground);
    assert_eq!(program.xs(), [0.0, 0.5, -0.9]);
    let documents = documents(&program.editor);
    program.editor.finish(true).unwrap();
    (tape.0.lock().unwrap().clone(), documents)
}

#[test]
fn a_recording_follows_every_tab_and_every_viewer() {
    let (recording, recorded) = record();
    assert_eq!(recorded.len(), 2);
    assert_eq!(documents(&replay(recording).unwrap()), recorded);
}

#[test]
fn the_stored_recording_of_version_2_plays_as_it_did() {
    let sample = include_bytes!("../../../../tests/samples/session-2.jsonl");
    assert_eq!(documents(&replay(sample.to_vec()).unwrap()), record().1);
}

#[test]
fn a_recording_that_names_a_tab_that_it_lacks_is_refused_at_that_line() {
    let mut recording = record().0;
    let lines = recording.iter().filter(|&&byte| byte == b'\n').count();
    recording.extend(b"{\"command\":{\"editor\":{\"at\":[0,9]}}}\n");
    let error = replay(recording).err().unwrap().to_string();
    assert!(
        error.contains(&format!("{}", lines + 1)) && error.ends_with("there is no tab 9"),
        "{error}"
    );
}

#[test]
fn every_stored_action_of_version_1_is_read() {
    let document = read(&machine(&[("g.skein", DRAWING)]), "g.skein");
    for line in include_str!("../../../../tests/samples/commands-1.jsonl").lines() {
        let note: serde_json::Value = serde_json::from_str(line).unwrap();
        let stored: StoredAction = serde_json::from_value(note["command"].clone()).expect(line);
        let actions = stored
            .load(Some((&mut Version1::new(&document), &document)), &Default::default())
            .expect(line);
        // What it has become is stored in today's form, and read back the same.
        for action in actions {
            let json = serde_json::to_string(&StoredAction::from(&action)).unwrap();
            let again = serde_json::from_str::<StoredAction>(&json)
                .unwrap()
                .load(None, &Default::default())
                .unwrap();
            assert_eq!(again, [action], "{line}");
        }
    }
}

#[test]
fn the_hands_of_version_1_aim_at_edges_as_thick_as_they_saw_them() {
    let edge_share = |sample: &str| {
        let header = sample.lines().next().unwrap().replace("\"graph\":[3,3]", "\"graph\":[3,2]");
        let editor = replay(format!("{header}\n{{\"t\": 9}}\n").into()).unwrap();
        let sizes = editor.view(MAIN).workspace().figure().defaults();
        (100.0 * sizes.edge_size / sizes.vertex_size).round()
    };
    assert_eq!(edge_share(include_str!("../../../../tests/samples/session-1.jsonl")), 24.0);
    assert_eq!(edge_share(include_str!("../../../../tests/samples/session-2.jsonl")), 13.0);
}
