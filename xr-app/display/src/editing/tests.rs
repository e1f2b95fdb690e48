//! The session while its editor is held up.

use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use glam::DVec3;
use skein_devices::{Hand, InputFrame};
use skein_editor::services::memory::Machine;
use skein_editor::{Command, Editor, Opened, Options, ViewerId};
use skein_interact::{Action, Source, Start};
use skein_scene::testing::random_document;
use skein_space::{Placement, Pose};
use skein_ui::{Dock, Subject};

use super::EditorSession;
use super::steps::Steps;
use crate::desktop;
use crate::session::{PanelSite, Session, Surroundings};

const MAIN: ViewerId = ViewerId::MAIN;
const VERTICES: usize = 5000;

fn large_session() -> EditorSession {
    let document = random_document(&mut fastrand::Rng::with_seed(1), VERTICES as u32, 100);
    let (surroundings, placement) = (Surroundings::default(), Some(Placement::IDENTITY));
    let start = Start { home: surroundings.home, placement, settings: Default::default() };
    let opened = Opened::unnamed("large", document);
    let editor = Editor::new(Machine::default().services(), opened, &start, Options::default());
    let mut session = EditorSession::new(editor, surroundings, None).unwrap();
    session.frame(MAIN, &hands(), &InputFrame::default());
    wait_for(&mut session);
    session
}

fn hands() -> Source {
    Source::tracked(Vec::new())
}

/// The other hand, `x` metres to the right.
fn other_hand(t: f64, x: f64, grab: bool) -> InputFrame {
    let other = Hand { pose: Some(Pose::at(DVec3::X * x)), grab, ..Hand::default() };
    InputFrame { t, head: Some(Pose::IDENTITY), other, ..InputFrame::default() }
}

/// Keeps the editor at work until what this returns is dropped.
fn hold_up(session: &mut EditorSession) -> Sender<()> {
    let (gate, opened) = mpsc::channel();
    assert!(session.call(move |_| opened.recv()).is_none());
    gate
}

fn wait_for(session: &mut EditorSession) {
    while !session.is_ready() {
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn hands_go_on_holding_the_drawing_and_all_that_waits_is_done_in_order() {
    let mut session = large_session();
    let gate = hold_up(&mut session);
    for action in [Action::SelectAll, Action::Delete, Action::Undo, Action::Ground] {
        session.send(MAIN, action.into());
    }
    for step in 0..=40 {
        let t = f64::from(step) / 100.0;
        session.frame(MAIN, &hands(), &other_hand(t, t, step > 0));
        assert!(session.update(t, &[]).unwrap() && !session.is_ready());
    }

    let Subject::Editor(shown) = session.subject(MAIN) else { panic!() };
    let held = shown.interaction.placement();
    assert!(held.translation.distance(DVec3::X * 0.39) < 1e-9, "{held:?}");
    assert_eq!(shown.status.progress.unwrap().caption, "Working");
    assert!(shown.interaction.selection().is_empty() && !shown.status.has_unsaved_work);

    drop(gate);
    let editor = session.into_editor();
    let view = editor.view(MAIN);
    let history = view.interaction().history();
    assert_eq!((history.undo_label(), history.redo_label()), (Some("ground"), None));
    assert_eq!(view.workspace().document().vertex_count(), VERTICES);
    assert!(view.interaction().placement().translation.distance(held.translation) < 1e-9);
}

#[test]
fn work_that_ends_between_two_updates_is_still_news() {
    let mut session = large_session();
    session.allow(Duration::from_secs(600));
    session.update(0.0, &[]).unwrap();
    drop(hold_up(&mut session));
    wait_for(&mut session);
    session.allow(Duration::from_secs(600));
    assert!(session.update(0.0, &[]).unwrap());
}

#[test]
fn a_tab_that_was_opened_before_the_window_keeps_clear_of_the_panel_too() {
    let open = || Opened::unnamed("small", random_document(&mut fastrand::Rng::with_seed(1), 9, 9));
    let (screen, whole) = (desktop::screen(&desktop::HEAD, [4, 3]), Surroundings::default());
    let start = Start { home: whole.home, placement: None, settings: Default::default() };
    let mut editor = Editor::new(Machine::default().services(), open(), &start, Options::default());
    editor.add_document(MAIN, open(), None);
    let panel = PanelSite::Window(Dock { screen, point_size: 1e-3, pixels_per_point: None });
    let mut session = EditorSession::new(editor, Surroundings { panel, ..whole }, None).unwrap();
    let homes = [(); 2].map(|()| {
        session.send(MAIN, Command::CycleTabs(true));
        session.update(0.0, &[]).unwrap();
        session.subject(MAIN).workspace().home
    });
    assert!(homes[0] == homes[1] && homes[0].size.x < whole.home.size.x - 0.3, "{homes:?}");
}

#[test]
fn a_display_misses_no_change_that_was_made_while_it_was_shown_the_stand_in() {
    let mut session = large_session();
    let mut cursor = session.subject(MAIN).workspace().drawing.cursor();
    let mut changes = |session: &EditorSession| {
        session.subject(MAIN).workspace().drawing.changes(&mut cursor).unwrap()
    };
    session.send(MAIN, Action::Ground.into());
    wait_for(&mut session);

    let gate = hold_up(&mut session);
    session.send(MAIN, Action::SelectAll.into());
    session.send(MAIN, Action::Pin.into());
    assert!(changes(&session).stage && changes(&session).is_empty());
    drop(gate);
    wait_for(&mut session);
    assert!(changes(&session).vertices.len() > VERTICES / 2);
}

#[test]
fn an_onlooker_who_comes_meanwhile_has_something_to_see() {
    let mut session = large_session();
    let gate = hold_up(&mut session);
    let onlooker = session.add_viewer().unwrap();
    session.send(onlooker, Action::SelectAll.into());
    assert_eq!(session.title(onlooker), "large");
    drop(gate);
    wait_for(&mut session);
    let selects = |viewer| !session.subject(viewer).interaction().selection().is_empty();
    assert_eq!([MAIN, onlooker].map(selects), [false, true]);
}

#[test]
fn of_frames_that_wait_every_press_and_release_is_kept_where_it_was_made() {
    let mut steps = Steps::default();
    for step in 0..30 {
        steps.push_frame(MAIN, &hands(), &other_hand(step.into(), 0.0, (10..20).contains(&step)));
    }
    let times = Vec::from_iter(steps.frames().map(|(.., frame)| frame.t));
    assert_eq!(times, [0.0, 9.0, 10.0, 19.0, 20.0, 29.0]);
}

#[test]
#[should_panic = "a fault in the editor"]
fn a_panic_on_the_worker_is_not_taken_for_slow_work() {
    let mut session = large_session();
    session.call::<()>(|_| panic!("a fault in the editor"));
    wait_for(&mut session);
}
