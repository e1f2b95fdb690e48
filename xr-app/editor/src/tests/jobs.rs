//! Plug-ins in the editor: the opening layout, failures, and the menus.

use skein_interact::{Action, Selection};
use skein_plugins::{Error, RunFailure, StepMode};
use skein_scene::{Edit, ProvenanceEntry, Value, VertexId};

use super::fixture::*;
use crate::{Command, PluginCommand, Scope, UnsavedWork};

const HELIX: &str = "skein = 1\nname = 'helix'\nkind = 'layout'\nhelp = 'Winds.'\nlive = true\n\
                     [[parameter]]\nname = 'hand'\ndefault = 'left'\nchoices = ['left', 'right']";

fn with_helix() -> Program {
    let machine = machine(&[("g.skein", DRAWING)]);
    machine.install(HELIX);
    let mut program = Program::open(&machine, "g.skein");
    program.send(PluginCommand::Refresh);
    program
}

fn fail(program: &mut Program) {
    let failure = RunFailure::Failed("it ran out of time".into());
    program.run().state().update.outcome = Some(Err(Error::Run { name: "stress".into(), failure }));
    program.settle();
}

#[test]
fn the_opening_layout_is_no_unsaved_work() {
    let machine = machine(&[("g.edges", EDGES)]);
    let mut program = Program::open(&machine, "g.edges");
    assert!(program.view().is_opening());
    assert_eq!(program.land(1.0).xs(), [0.0, 1.0, 2.0]);
    assert!(
        !program.view().has_unsaved_work()
            && program.view().interaction().history().undo_label().is_none()
    );
    assert!(
        program.send(Command::Quit(UnsavedWork::Ask)).editor.is_over()
            && names(&machine, "journals").is_empty()
    );
}

#[test]
fn an_edit_during_the_opening_layout_stays_unsaved_undoable_and_journalled() {
    let machine = machine(&[("g.edges", EDGES)]);
    let mut program = Program::open(&machine, "g.edges");
    program.run().state().update.preview = Some(in_a_row(program.document(), 5.0));
    program.settle().mark("early").land(1.0);
    assert_eq!(program.view().interaction().history().undo_label(), Some("early"));
    assert_eq!(program.send(Command::Quit(UnsavedWork::Ask)).menu()[0], "Save g.edges?");
    program.kill();

    let mut program = Program::open(&machine, "g.edges");
    assert_eq!(marks(program.choose("Recover").document()), ["early"]);
    assert_eq!(program.xs(), [0.0, 1.0, 2.0]);
}

#[test]
fn a_failed_opening_layout_is_its_own_tabs_and_another_layout_mends_it() {
    let machine = machine(&[("g.skein", DRAWING), ("g.edges", EDGES)]);
    let mut program = Program::open(&machine, "g.skein");
    fail(program.mark("work").send(Command::Open("g.edges".into())));
    assert!(
        program.notice().starts_with("g.edges: ")
            && program.notice().ends_with("The Run page has other layouts")
    );
    assert_eq!(program.view().tabs().map(|tab| tab.is_unsaved).collect::<Vec<_>>(), [true, false]);
    program.editor.finish(true).unwrap();

    // A script must hear that its first file never got a layout.
    for is_mended in [false, true] {
        let mut program = Program::open(&machine, "g.edges");
        fail(&mut program);
        is_mended.then(|| program.send(PluginCommand::RunPlain("circular".into())).land(1.0));
        assert_eq!(program.editor.finish(true).is_ok(), is_mended);
    }
}

#[test]
fn a_run_is_one_undo_step_and_a_stopped_one_leaves_nothing() {
    let mut program = with_helix();
    program.send(PluginCommand::Run).run().state().update.preview =
        Some(in_a_row(program.document(), 5.0));
    assert_eq!(program.settle().xs(), [0.0, 5.0, 10.0]);
    assert!(program.editor.run(MAIN, PluginCommand::Run).is_err());
    assert_eq!(program.send(PluginCommand::Stop).xs(), [0.0, 0.5, -0.5]);
    assert!(!program.view().has_unsaved_work());
    assert_eq!(program.send(PluginCommand::RunAgain).land(2.0).xs(), [0.0, 2.0, 4.0]);
    assert_eq!(program.send(Action::Undo).xs(), [0.0, 0.5, -0.5]);
}

#[test]
fn a_preview_is_never_saved_and_a_result_spares_what_was_deleted_meanwhile() {
    let mut program = with_helix();
    program.send(PluginCommand::Run).run().state().update.preview =
        Some(in_a_row(program.document(), 5.0));
    program.settle().send(Command::Save);
    assert_eq!(Program::open(&program.machine, "g.skein").xs(), [0.0, 0.5, -0.5]);
    let delete = Edit::delete(program.document(), [VertexId(1)], []);
    assert_eq!(program.send(Command::commit("delete", delete)).land(1.0).xs(), [0.0, 2.0]);
}

#[test]
fn the_menus_and_the_panel_set_up_one_run() {
    let mut program = with_helix();
    program.send(PluginCommand::SetSeed("7".into())).send(PluginCommand::OpenMenu);
    program.choose("Layouts…").choose("helix").choose("hand: left…").choose("right");
    assert!(program.menu().contains(&"Seed: 7"), "{:?}", program.menu());
    let from_panel = program.view().run_request().unwrap();
    let from_menu = program.choose("Start paused").run().state().request.clone();
    for request in [&from_panel, &from_menu] {
        assert_eq!(
            (&*request.plugin, request.seed, &*request.settings),
            ("helix", 7, &[("hand".into(), "right".into())][..])
        );
    }
    assert_eq!(from_menu.pace, StepMode::Paused);
}

#[test]
fn a_layout_of_the_selection_sees_the_rest_pinned() {
    let mut program = with_helix();
    program.send(PluginCommand::SetScope(Scope::Selected));
    assert_eq!(
        program.editor.run(MAIN, PluginCommand::Run).unwrap_err().to_string(),
        "Select some vertices first."
    );
    program.send(Action::Select(Selection::of_vertices([VertexId(1)]))).send(PluginCommand::Run);
    let seen = program.run().state().snapshot.clone();
    assert_eq!(Vec::from_iter(seen.vertices().map(|id| seen.is_pinned(id))), [true, false, true]);
    assert!(!program.land(1.0).document().is_pinned(VertexId(0)));
}

#[test]
fn a_live_layout_hears_of_the_hand_and_saving_keeps_what_it_has_reached() {
    let mut program = with_helix();
    program.send(PluginCommand::SetMode(crate::RunMode::Live)).send(PluginCommand::Run);
    program.hand(MAIN, 0.5, false).hand(MAIN, 0.5, true).hand(MAIN, 0.8, true).settle();
    assert_eq!(Vec::from_iter(program.run().state().held.iter().map(|held| held.0)), [VertexId(1)]);
    program.hand(MAIN, 0.8, false).run().state().update.preview =
        Some(in_a_row(program.document(), 3.0));
    program.settle().send(Command::Save);
    assert!(program.view().progress().is_none());
    assert_eq!(Program::open(&program.machine, "g.skein").xs(), [0.0, 3.0, 6.0]);
}

#[test]
fn the_first_colours_follow_the_opening_layout_and_are_no_unsaved_work() {
    let ring = String::from_iter((0..50).map(|id| format!("{id} {}\n", (id + 1) % 50)));
    let machine = machine(&[("g.edges", &ring)]);
    let mut program = Program::open(&machine, "g.edges");
    let entry = ProvenanceEntry {
        plugin: "auto".into(),
        version: None,
        sha256: String::new(),
        skein: String::new(),
        parameters: [].into(),
        seed: 7,
        wrote: vec![ProvenanceEntry::POSITIONS.into()],
        ..ProvenanceEntry::default()
    };
    let layout = vec![in_a_row(program.document(), 1.0), Edit::SetProvenance(vec![entry].into())];
    program.run().state().update.outcome = Some(Ok(Edit::Batch(layout)));
    let search = program.settle().run();
    let request = search.state().request.clone();
    assert_eq!((request.plugin.as_str(), request.seed), ("community", 7));

    let halves = (0..50).map(|id| (VertexId(id), Some(Value::Integer((id / 25).into()))));
    let communities = Edit::SetVertexAttribute("community".into(), halves.collect());
    search.state().update.outcome = Some(Ok(communities));
    let view = program.settle().view();
    assert_eq!(view.workspace().figure().resolved().hubs.len(), 2);
    assert!(!view.has_unsaved_work() && view.interaction().history().undo_label().is_none());
}

#[test]
fn a_check_is_stopped_by_asking_again_and_by_a_layout() {
    let mut program = with_helix();
    let layout = PluginCommand::RunPlain("helix".into());
    for stopper in [Command::ToggleCheck, layout.into()] {
        program.editor.send(MAIN, Command::ToggleCheck);
        assert_eq!(program.view().check_label(), "Stop the check");
        let stop = program.view().model.checking.as_ref().unwrap().stop.clone();
        assert_eq!(program.send(stopper).notice(), "Stopped the check");
        assert!(stop.load(std::sync::atomic::Ordering::Relaxed));
        assert_eq!(program.view().check_label(), "Check for crossings");
    }
    assert!(program.land(1.0).send(Command::ToggleCheck).notice().starts_with("Crossings: 1."));
    assert_eq!(program.view().check_label(), "Hide the check");
}
