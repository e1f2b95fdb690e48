//! Plug-ins from an index, and from a file that its author is changing.

use skein_interact::Action;
use skein_plugins::{Listing, StepMode};

use super::fixture::*;
use crate::{Options, PluginCommand};

const MINE: &str = "skein = 1\nname = 'mine'\nkind = 'layout'";

fn listing(name: &str, installed: Option<&str>, needs_consent: Option<&str>) -> Listing {
    let index: serde_json::Value =
        serde_json::from_str(include_str!("../../../../tests/samples/index-1.json")).unwrap();
    let mut entry: skein_plugins::IndexEntry =
        serde_json::from_value(index["plugins"][0].clone()).unwrap();
    entry.name = name.into();
    let installed = installed.map(|version| version.parse().unwrap());
    Listing {
        entry,
        index: "lab".into(),
        installed,
        needs_consent: needs_consent.map(String::from),
    }
}

#[test]
fn the_menus_install_and_update_and_no_index_is_read_unasked() {
    let machine = machine(&[("g.skein", DRAWING)]);
    machine.list_in_index(listing("new", None, None));
    machine.list_in_index(listing("current", Some("1.2.0"), None));
    machine.list_in_index(listing("greedy", Some("1.0.0"), Some("attributes")));
    let mut program = Program::open(&machine, "g.skein");
    program.send(PluginCommand::OpenMenu);
    assert_eq!(machine.index_readings(), 0);
    let rows =
        ["In your indexes", "Install new 1.2.0 (layout)", "Update greedy 1.2.0 (layout)", "Back"];
    assert_eq!(program.choose("Get more…").menu(), rows);
    assert_eq!(program.choose(rows[1]).notice(), "Installed new 1.2.0");

    for (answer, offered) in [("No", 1), ("Yes, and let it", 2)] {
        program.send(PluginCommand::Search { opens_menu: true }).choose(rows[2]);
        assert!(program.notice().ends_with("would change attributes"));
        assert_eq!(program.choose(answer).view().plugins().len(), offered);
    }
}

fn wait(program: &mut Program) -> usize {
    for _ in 0..3 {
        program.machine.wait(0.25);
        program.settle();
    }
    program.machine.runs().len()
}

#[test]
fn a_changed_file_runs_again_in_place_of_its_last_run_and_never_in_place_of_later_work() {
    let machine = machine(&[("g.skein", DRAWING), ("mine.py", MINE)]);
    let options = Options { plugin_files: vec!["mine.py".into()], ..Options::default() };
    let mut program = Program::open_with(&machine, "g.skein", options);
    let opened = program.send(PluginCommand::Refresh).xs();
    machine.write("mine.py", MINE);
    assert_eq!(wait(&mut program), 0, "it has not been run yet");
    program.send(PluginCommand::Run).land(1.0);
    assert!(program.run().state().request.camera.is_some());
    assert_eq!(wait(&mut program), 1);

    machine.write("mine.py", MINE);
    assert_eq!((wait(&mut program), program.xs()), (2, opened));
    program.land(2.0).mark("work");
    machine.write("mine.py", "half written");
    assert_eq!((wait(&mut program), marks(program.document())), (3, vec!["work".into()]));

    // One that is paused is stopped for the next.
    program.send(PluginCommand::SetPace(StepMode::Paused));
    machine.write("mine.py", MINE);
    assert_eq!(wait(&mut program), 4);
    assert_eq!(program.land(3.0).send(Action::Undo).xs(), [0.0, 2.0, 4.0]);
}

#[test]
fn a_technique_is_taken_up_from_the_run_page_and_anew_when_its_file_changes() {
    let manifest =
        "skein = 1\nname = 'mine'\nkind = 'technique'\n[[parameter]]\nname = 'k'\ndefault = 1.0";
    let machine = machine(&[("g.skein", DRAWING), ("go-go", manifest)]);
    let options = Options { plugin_files: vec!["go-go".into()], ..Options::default() };
    let mut program = Program::open_with(&machine, "g.skein", options);
    program.send(PluginCommand::Refresh).send(PluginCommand::Choose("go-go".into()));
    program.send(PluginCommand::Set("k".into(), "5".into())).send(PluginCommand::Run);
    let k = |program: &Program| {
        let plugin = program.view().interaction().technique().plugin.clone();
        plugin.map(|it| it.code.settings()["k"].parse::<f64>().unwrap())
    };
    assert_eq!((wait(&mut program), k(&program)), (0, Some(5.0)));
    assert_eq!(k(program.send(Action::Technique("asymmetric".into()))), None);
    machine.write("go-go", manifest);
    assert_eq!((wait(&mut program), k(&program)), (0, Some(5.0)));
}
