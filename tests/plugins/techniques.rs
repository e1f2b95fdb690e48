//! Techniques of one's own: written, tried, recorded, failing, and studied.

use glam::{DVec3, dvec3};

use super::python::with_interpreter;
use super::*;
use crate::editing::script::{Button, Script};
use crate::editing::{A, HAND, triangle};
use crate::support::project;

const VIEW: &str = "view in.skein --display none --placement identity --save out.skein";

fn skein(sandbox: &Sandbox, arguments: &str) -> Run {
    with_tools(sandbox.command(arguments)).output().unwrap().into()
}

#[test]
fn the_manuals_go_go_does_what_the_bundled_one_does_and_is_studied() {
    let sandbox = with_interpreter(triangle());
    let manual = fs::read_to_string(project("docs/new-technique.md")).unwrap();
    let source = manual.split("```").nth(1).unwrap().strip_prefix("python\n").unwrap();
    sandbox.write("reach.py", source);
    // Go-Go takes this hand to the first vertex.
    let (torso, r) = (dvec3(0.0, 1.3, 0.0), 0.681);
    let mut script = Script::at(torso + (A - torso).normalize() * r);
    sandbox.write("hands.jsonl", script.drag(dvec3(0.05, 0.0, 0.02)).text());
    let [own, bundled] = ["reach.py", "go-go"].map(|technique| {
        skein(&sandbox, &format!("{VIEW} --replay hands.jsonl --technique {technique}")).ok();
        sandbox.position("out.skein", 0)
    });
    assert!(own.distance(A) > 0.2 && own.distance(bundled) < 1e-9, "{own} {bundled}");

    let study =
        "task = 'docking'\nschedule.trials = 1\nwithin.technique = ['reach.py', 'reach.py k=10']";
    fs::create_dir(sandbox.path("lab")).unwrap();
    sandbox.write("lab/own.toml", study);
    sandbox.copy(sandbox.path("reach.py"), "lab/reach.py");
    let run = "study run lab/own.toml --simulate -o results --participant";
    skein(&sandbox, &format!("{run} P1")).ok();
    let hash = sandbox.run("plugins inspect reach.py --json").json()["sha256"].clone();
    assert!(
        hash.is_string()
            && sandbox.json("results/P1/run.json")["techniques"]["reach.py k=10"] == hash
    );
    assert_eq!(sandbox.read("results/P1/trials.csv").matches(",completed,").count(), 2);

    let kept = "--technique results/P1/techniques/reach/reach.py";
    let table = sandbox.read("results/P1/trials.csv");
    let file = |ending| table.split([',', '\n', '\r']).find(|it| it.ends_with(ending)).unwrap();
    let [drawing, recording] = [".skein", ".jsonl"].map(|it| format!("results/P1/{}", file(it)));
    skein(&sandbox, &format!("view {drawing} --display none --replay {recording} {kept}")).ok();

    for (mistake, words) in [
        ("Intent(hand, aim='point')", "an Intent's aim is"),
        ("Intent(hand, target=-1)", "an Intent's target is"),
        ("Intent(hand.position)", "an Intent's pointer is"),
        ("skein.technique.ball(hand.position, 1, 'red')", "a colour is"),
    ] {
        sandbox.write("bad.py", source.replace("    arm =", &format!("    {mistake}\n    arm =")));
        skein(&sandbox, &format!("{VIEW} --frames 1 --technique bad.py"))
            .fails_with(&[words, "bad.py:17"]);
    }

    let failing = source.replace("    arm =", "    assert frame.t < 2, 'too late'\n    arm =");
    sandbox.write("lab/reach.py", failing);
    skein(&sandbox, &format!("{run} P2")).fails_with(&[
        "trial was stopped",
        "too late",
        "reach.py:17",
    ]);
    assert!(sandbox.read("results/P2/skipped.csv").contains("stopped"));
    sandbox.write("lab/reach.py", source.replace("def step", "def stop"));
    skein(&sandbox, "study check lab/own.toml")
        .fails_with(&["line 3", "has no function step(frame)"]);
}

/// The template, which misbehaves as its parameter `do` says once the hand has risen.
fn rod() -> Sandbox {
    let sandbox = triangle();
    sandbox.run("plugins new rod --kind technique").ok();
    let misbehaviour = r#"
        let mut intent = Intent { pointer, aim: Aim::Tip, ..Intent::usual(frame) };
        match &*skein::parameter::<String>("do") {
            _ if frame.drag.is_none() || pointer.is_none_or(|it| it.position.y < 1.6) => {}
            "spin" => while std::hint::black_box(true) {},
            "panic" => panic!("on purpose"),
            "nan" => intent.carry = Some(skein::Point::NAN),
            "marks" => intent.marks = vec![(skein::technique::Shape::Ball(frame.middle, 1.0), 0); 65],
            "ask" => loop { skein::technique::nearest(skein::technique::Probe::Point(frame.middle), 9.0, 1); },
            "kernel" => _ = skein::bindings::skein::plugin::graph::count(skein::Domain::Vertex),
            "stranger" => intent.target = skein::technique::Target::Vertex(u32::MAX),
            _ => {}
        }
        intent"#;
    let source = sandbox.read("rod/src/lib.rs");
    let usual = "Intent { pointer, aim: Aim::Tip, ..Intent::usual(frame) }";
    sandbox.write("rod/src/lib.rs", source.replace(usual, misbehaviour));
    let manifest = sandbox.read("rod/plugin.toml") + "[[parameter]]\nname = 'do'\ndefault = ''\n";
    sandbox.write("rod/plugin.toml", manifest);
    build(&sandbox, "rod").0.ok();
    sandbox
}

#[test]
fn a_rust_technique_is_recorded_by_its_hash_and_one_that_fails_gives_way() {
    let sandbox = rod();
    let lift = DVec3::Y * 0.5;
    // It swings the hand aside before the second drag, so that only a ray finds the vertex.
    let mut script = Script::at(HAND);
    script.drag(lift).shift(DVec3::Z - lift).aim(A).set(Button::Select, true);
    sandbox.write("hands.jsonl", script.shift(DVec3::NEG_X).set(Button::Select, false).text());
    let play = |flags: &str| {
        let set = "--technique rod/rod.wasm --technique-set length=1.5";
        sandbox.run(&format!("{VIEW} --replay hands.jsonl {set} {flags}"))
    };
    let has = |expected: DVec3| assert!(sandbox.position("out.skein", 0).distance(expected) < 1e-9);
    play("--technique-set do=stranger --record mine.jsonl").ok();
    has(A + lift);

    let replay = format!("{VIEW} --replay mine.jsonl");
    let hash = sandbox.run("plugins inspect rod/rod.wasm --json").json()["sha256"].clone();
    sandbox.run(&replay).fails_with(&["mine.jsonl", "\"rod\"", hash.as_str().unwrap()]);
    sandbox.run(&format!("{replay} --technique rod/rod.wasm")).ok();
    has(A + lift);
    sandbox.run("plugins install rod/rod.wasm").ok();
    fs::remove_file(sandbox.path("out.skein")).unwrap();
    sandbox.run(&replay).ok();
    has(A + lift);

    for (deed, words) in [
        ("spin", "used up its fuel"),
        ("panic", "on purpose"),
        ("nan", "its `carry` has (NaN"),
        ("marks", "more than 64 marks"),
        ("ask", "may ask 16 times"),
        ("kernel", "count"),
    ] {
        let run = play(&format!("--technique-set do={deed}")).ok();
        assert!(run.stderr.contains(words) && run.stderr.contains("rod"), "{}", run.stderr);
        has(A + DVec3::NEG_X);
    }
}

#[test]
fn a_stored_recording_of_a_bundled_technique_replays_though_that_was_built_anew() {
    let sandbox = triangle();
    sandbox.copy(project("tests/samples/session-2-homer.jsonl"), "old.jsonl");
    let run = sandbox.run(&format!("{VIEW} --replay old.jsonl --technique go-go")).ok();
    assert!(run.stderr.contains("its own technique, homer"), "{}", run.stderr);
    let gain = A.distance(dvec3(0.0, 1.3, 0.0)) / HAND.distance(dvec3(0.0, 1.3, 0.0));
    assert!(sandbox.position("out.skein", 0).distance(A + DVec3::X * 0.1 * gain) < 1e-9);
}

#[test]
fn a_technique_is_not_run_and_nothing_else_is_a_technique() {
    let sandbox = triangle();
    sandbox.run("run go-go in.skein -o out.skein").fails_with(&["--technique go-go"]);
    for (flags, words) in [
        ("stress", "layout"),
        ("gogo", "there are asymmetric, symmetric, one-handed, bubble-cursor"),
        ("go-go --technique-set K=1", "it has: threshold, k"),
        ("symmetric --technique-set k=1", "no parameters"),
    ] {
        sandbox.run(&format!("{VIEW} --frames 1 --technique {flags}")).fails_with(&[words]);
    }
    sandbox.run("plugins new mine --kind technique --language c").fails_with(&["Rust or Python"]);
}
