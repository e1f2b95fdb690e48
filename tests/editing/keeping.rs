//! Recordings that replay exactly, and work that outlasts a kill.

use std::fs;

use super::script::Button::Select;
use super::script::Script;
use super::{A, HAND, STEP, triangle};
use crate::support::{Background, Sandbox, project, until};

const VIEW: &str = "view in.skein --display none --placement identity";

#[test]
fn a_recording_replays_to_the_same_bytes_and_brings_its_layout_and_settings() {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/graphs/reef.edges"), "in.edges");
    sandbox.write(
        "hands.jsonl",
        Script::at(HAND).aim(glam::dvec3(0.0, 1.6, -1.5)).drag(STEP).menu(3).text(),
    );
    sandbox.run("view in.edges --display none --snap 0.25 --replay hands.jsonl --record all.jsonl --save first.skein").ok();
    sandbox.run("view in.edges --display none --replay all.jsonl --save second.skein").ok();
    assert!(sandbox.read("first.skein").contains("pinned"));
    assert_eq!(sandbox.read("first.skein"), sandbox.read("second.skein"));
}

#[test]
fn a_recording_that_is_cut_off_in_a_drag_replays_up_to_there() {
    let (sandbox, mut script) = (triangle(), Script::at(HAND));
    let text = script.set(Select, true).shift(STEP).text();
    sandbox.write("hands.jsonl", &text[..text.len() - 30]);
    let run = sandbox.run(&format!("{VIEW} --replay hands.jsonl --save out.skein")).ok();
    assert!(run.stderr.contains("warning: hands.jsonl"), "{}", run.stderr);
    assert!(sandbox.position("out.skein", 0).distance(A + STEP) < 1e-9);
}

#[test]
fn a_pose_that_is_not_finite_is_a_lost_hand_and_nothing_jumps_when_it_returns() {
    let (sandbox, mut script) = (triangle(), Script::at(HAND));
    let before = String::from_utf8_lossy(script.set(Select, true).shift(STEP).text()).into_owned();
    let lost = r#"{"t": 0.6, "dominant": {"position": [NaN, 1e999, 0], "select": true}}"#;
    let back =
        |x| format!(r#"{{"t": 0.7, "dominant": {{"position": [{x}, 1, 0], "select": true}}}}"#);
    sandbox.write("hands.jsonl", format!("{before}{lost}\n{}\n{}\n", back(5.0), back(5.5)));
    sandbox.run(&format!("{VIEW} --replay hands.jsonl --save out.skein")).ok();
    assert!(sandbox.position("out.skein", 0).distance(A + STEP + glam::DVec3::X * 0.5) < 1e-9);
}

#[test]
fn a_bad_line_is_named_and_nothing_is_saved() {
    let sandbox = triangle();
    sandbox.write("hands.jsonl", "{\"t\": 0}\n{\"command\": \"dance\"}\n{\"t\": 1}\n");
    sandbox
        .run(&format!("{VIEW} --replay hands.jsonl --save out.skein"))
        .fails_with(&["hands.jsonl, line 2", "dance"]);
    assert!(!sandbox.path("out.skein").exists());
    assert_eq!(sandbox.run(&format!("{VIEW} --record in.skein")).code, Some(2));
    assert_eq!(sandbox.run(&format!("{VIEW} --record x.json --save x.json")).code, Some(2));

    let (old, graph) = ("{\"skein\": 1}\n", "a b\n");
    sandbox.write("graph.edges", graph);
    sandbox.run(&format!("{VIEW} --record graph.edges")).fails_with(&["graph.edges", "--force"]);
    assert_eq!(sandbox.read("graph.edges"), graph);
    sandbox.write("old.jsonl", old);
    let record = format!("{VIEW} --replay hands.jsonl --record old.jsonl");
    sandbox.run(&record).fails_with(&["line 2"]);
    assert_eq!(sandbox.read("old.jsonl"), old);
    sandbox.write("hands.jsonl", "{\"t\": 0}\n");
    sandbox.run(&record).ok();
    assert!(sandbox.read("old.jsonl").contains("\"start\""));
    sandbox.run(&record).ok();
}

#[test]
fn the_buttons_of_an_absent_hand_are_up() {
    let sandbox = triangle();
    let text = |script: &mut Script| String::from_utf8_lossy(script.text()).into_owned();
    let hand = |t: f64, at: glam::DVec3| serde_json::json!({"t": t, "dominant": {"position": at, "select": true}});
    let before = text(Script::at(HAND).set(Select, true).shift(STEP));
    let (back, on) = (hand(2.0, HAND + STEP), hand(3.0, HAND + 2.0 * STEP));
    sandbox.write("hands.jsonl", format!("{before}{{\"t\": 1}}\n{back}\n{on}\n"));
    sandbox.run(&format!("{VIEW} --replay hands.jsonl --save out.skein")).ok();
    assert!(sandbox.position("out.skein", 0).distance(A + 2.0 * STEP) < 1e-9);
}

#[cfg(unix)]
#[test]
fn work_outlasts_a_kill_and_is_offered_until_it_is_saved() {
    use std::io::Write;
    let sandbox = triangle();
    let mut view = Background::start(&sandbox, &format!("{VIEW} --replay /dev/stdin"));
    view.0
        .stdin
        .as_mut()
        .unwrap()
        .write_all(Script::at(HAND).drag(STEP).drag(STEP).wait(0.2).text())
        .unwrap();
    until("both drags are in the journal", || sandbox.journalled() == Some(3));
    assert_eq!(sandbox.run(VIEW).ok().stderr, "", "a running program's journal is its own");
    drop(view);

    assert!(sandbox.run(VIEW).ok().stderr.contains("2 unsaved edits"));
    let recover = || sandbox.run(&format!("{VIEW} --recover")).ok().stderr;
    assert!(!recover().contains("has changed"));
    let file = fs::File::options().append(true).open(sandbox.path("in.skein")).unwrap();
    file.set_modified(std::time::SystemTime::now() + std::time::Duration::from_secs(5)).unwrap();
    assert!(recover().contains("the file has changed since that run"));
    sandbox.run(&format!("{VIEW} --recover --save lossy.edges")).ok();
    sandbox.run(&format!("{VIEW} --recover --save out.skein")).ok();
    assert!(sandbox.position("out.skein", 0).distance(A + 2.0 * STEP) < 1e-9);
    assert_eq!(sandbox.journalled(), None);
    sandbox.run(&format!("{VIEW} --recover")).fails_with(&["no earlier run left unsaved work"]);
}

#[test]
fn a_journal_that_cannot_all_be_read_is_named_and_never_removed() {
    let (sandbox, folder) = (triangle(), "home/skein/journals/old");
    fs::create_dir_all(sandbox.path(folder)).unwrap();
    sandbox.write(&format!("{folder}/base.skein"), sandbox.read("in.skein"));
    let (header, unknown) = ("{\"skein\":1,\"file\":null}\n", "{\"edit\":{\"set_layers\":[]}}\n");
    let step = |x: u8| format!("{{\"edit\":{{\"move\":[[0,[{x},0,0]]]}}}}\n");
    let (edits, recover) = (format!("{folder}/edits.jsonl"), "view --new --display none --recover");

    sandbox.write(&edits, "{\"skein\":3,\"file\":{\"path\":1}}\n");
    sandbox.run(recover).fails_with(&["version 3", "newer Skein"]);
    sandbox.write(&edits, [header, unknown, &step(1)].concat());
    assert_eq!(sandbox.run(VIEW).ok().stderr, "", "it is about another drawing");
    sandbox.run(recover).fails_with(&["edits.jsonl, line 2", "set_layers"]);

    let text = [header, &step(1), unknown, &step(2)].concat();
    sandbox.write(&edits, &text);
    assert!(sandbox.run(&format!("{recover} --save out.skein")).ok().stderr.contains("line 3"));
    assert_eq!(sandbox.position("out.skein", 0).x, 1.0);
    assert_eq!(sandbox.read(&format!("{folder}/damaged.jsonl")), text);
    sandbox.run(recover).fails_with(&["no earlier run"]);
}

#[test]
fn a_replay_refuses_a_technique_that_it_lacks_and_passes_over_others_keys() {
    let sandbox = triangle();
    let replay = |text: &str| {
        sandbox.write("hands.jsonl", text);
        sandbox.run(&format!("{VIEW} --replay hands.jsonl --save out.skein"))
    };
    let stored = fs::read_to_string(project("tests/samples/session-1.jsonl")).unwrap();
    replay(&stored.replace("asymmetric", "go-go")).fails_with(&[
        "line 1",
        "\"go-go\"",
        "symmetric",
    ]);
    for command in [r#"{"act": {"technique": "go-go"}}"#, r#"{"settings": {"technique": "go-go"}}"#]
    {
        replay(&format!("{{\"command\": {command}}}\n")).fails_with(&["line 1", "\"go-go\""]);
    }

    let hands = String::from_utf8_lossy(Script::at(HAND).drag(STEP).text()).into_owned();
    replay(&format!("{{\"skein\": 1, \"start\": \"10:00\", \"graph\": \"mine\"}}\n{hands}")).ok();
    assert!(sandbox.position("out.skein", 0).distance(A + STEP) < 1e-9);
}

/// Puts a stored journal where a killed editor would have left it.
fn leave_journal(sandbox: &Sandbox, sample: &str) {
    let folder = sandbox.path("home/skein/journals/old");
    fs::create_dir_all(&folder).unwrap();
    for entry in fs::read_dir(project(&format!("tests/samples/{sample}"))).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), folder.join(entry.file_name())).unwrap();
    }
}

#[test]
fn the_stored_journal_of_version_2_opens_whole() {
    let sandbox = Sandbox::new();
    leave_journal(&sandbox, "journal-2");
    sandbox.run("view --new --display none --recover --save recovered.skein").ok();
    let expected = serde_json::json!({
        "nodes": [
            {"id": "a", "x": 7, "y": 8, "z": 9, "size": 2, "pinned": true},
            {"id": "c", "x": 1, "y": 2, "z": 3, "label": "C", "pinned": true},
        ],
        "links": [{"source": "a", "target": "c", "bends": [[4, 5, 6]], "weight": 0.5}],
        "graph": {"checked": true},
        "stage": {"background": "#ffffff", "ground": true, "axes": true, "props": []},
    });
    let recovered = sandbox.json("recovered.skein");
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&recovered[key], value);
    }
    assert_eq!(recovered["lens"]["groups"][0]["members"], serde_json::json!(["a", "c"]));
}

#[test]
fn the_stored_journal_and_the_stored_session_of_version_1_open_whole() {
    let sandbox = Sandbox::new();
    leave_journal(&sandbox, "journal-1");
    sandbox.run("view --new --display none --recover --save recovered.skein").ok();
    let expected = serde_json::json!({
        "nodes": [{"id": "a", "x": 0.5, "y": 0, "z": 0, "size": 2}, {"id": "c", "x": 1, "y": 2, "z": 3, "label": "C"}],
        "links": [{"source": "a", "target": "c", "bends": [[4, 5, 6]], "weight": 0.5}],
    });
    let recovered = sandbox.json("recovered.skein");
    assert_eq!(
        (&recovered["nodes"], &recovered["links"]),
        (&expected["nodes"], &expected["links"])
    );

    let sandbox = triangle();
    sandbox.copy(project("tests/samples/session-1.jsonl"), "session.jsonl");
    sandbox.run("view in.skein --display none --replay session.jsonl --save out.skein").ok();
    assert_eq!(sandbox.position("out.skein", 0), glam::dvec3(0.5, 1.4, -2.0));
    assert_eq!(sandbox.position("out.skein", 2), glam::dvec3(7.0, 8.0, 9.0));
    assert_eq!(sandbox.json("out.skein")["nodes"][1]["pinned"], true);
}

#[test]
fn no_command_writes_over_its_input_unless_skein_wrote_that() {
    let sandbox = triangle();
    let yed = "<graphml><key id='d' for='node' yfiles.type='nodegraphics'/><graph><node id='a'/></graph></graphml>";
    let networkx = r#"{"directed": false, "nodes": [{"id": 1}], "edges": []}"#;
    for (name, text) in
        [("x.graphml", yed), ("x.json", networkx), ("x.csv", "source,target\na,b\n")]
    {
        for command in [
            "layout X -o ./X",
            "run degree X -o X",
            "convert X X",
            "view X --display none --save X",
        ] {
            let command = command.replace('X', name);
            sandbox.write(name, text);
            sandbox.run(&command).fails_with(&[name, "--force"]);
            assert_eq!(sandbox.read(name), text);
            sandbox.run(&format!("{command} --force")).ok();
            assert_ne!(sandbox.read(name), text);
        }
    }
    sandbox.write("nodes.csv", "id,age\na,1\n");
    for outputs in ["nodes.csv", "out.csv --nodes-out nodes.csv", "out.csv --nodes-out x.csv"] {
        sandbox.run(&format!("convert x.csv --nodes nodes.csv {outputs}")).fails_with(&["--force"]);
    }
    sandbox.run("convert in.skein own.json").ok();
    sandbox.run("layout own.json -o own.json").ok();
}

#[test]
fn a_script_hears_of_a_failed_opening_layout_and_can_raise_its_limit() {
    let sandbox = Sandbox::new();
    sandbox.run("generate complete --set n=300 -o g.edges").ok();
    let view = "view g.edges --display none --save out.skein";
    sandbox.run(&format!("{view} --time-limit 0.000001")).fails_with(&["g.edges", "--time-limit"]);
    assert!(!sandbox.path("out.skein").exists());
    sandbox.run(&format!("{view} --time-limit 600")).ok();
}

#[cfg(target_os = "linux")]
#[test]
fn saving_keeps_a_files_owner_and_group_and_a_journal_is_its_owners_alone() {
    use std::os::unix::fs::{MetadataExt, chown};

    let sandbox = triangle();
    sandbox.run("convert in.skein team.skein").ok();
    let path = sandbox.path("team.skein");
    // Only root can give a file away. Anyone else still tests the permissions.
    if crate::support::is_root() {
        chown(&path, Some(1234), Some(5678)).unwrap();
    }
    sandbox.set_mode("team.skein", 0o660);
    let access = || path.metadata().map(|it| (it.uid(), it.gid(), it.mode() & 0o777)).unwrap();
    let before = access();
    sandbox.run("layout team.skein -o team.skein").ok();
    assert_eq!(access(), before);

    // Work that is recovered and not saved moves to a new journal.
    let journals = "home/skein/journals";
    leave_journal(&sandbox, "journal-1");
    sandbox.run("view --new --display none --recover").ok();
    let mut folders = fs::read_dir(sandbox.path(journals)).unwrap().map(|it| it.unwrap().path());
    let folder = folders.find(|folder| !folder.ends_with("old")).unwrap();
    let files = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().metadata().unwrap().mode() & 0o777);
    assert_eq!(Vec::from_iter(files), [0o600; 3]);
    assert_eq!((sandbox.mode(journals), folder.metadata().unwrap().mode() & 0o777), (0o700, 0o700));
}
