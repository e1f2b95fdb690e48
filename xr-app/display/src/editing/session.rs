//! The editor as a session.

use std::collections::BTreeMap;
use std::time::Duration;

use skein_devices::{InputFrame, Role};
use skein_editor::{Command, Editor, ReplayStep, ViewerId};
use skein_interact::Source;
use skein_plugins::StepMode;
use skein_space::Pose;
use skein_ui::{Panel, Subject};
use skein_view::Drawing;

use super::playback::Playback;
use super::seat::Seat;
use crate::session::{PanelSite, Session, Surroundings};

/// A layout or a save leaves the processor this long between two frames.
const WORKING_PACE: Duration = Duration::from_millis(15);

/// The editor, with a panel for each of its viewers.
pub struct EditorSession {
    editor: Editor,
    seats: BTreeMap<ViewerId, Seat>,
    playback: Option<Playback>,
    ticks: Vec<Role>,
}

impl EditorSession {
    /// With a `playback`, that is all the input there is.
    pub fn new(editor: Editor, surroundings: Surroundings, playback: Option<Playback>) -> Self {
        let mut session = Self { editor, seats: BTreeMap::new(), playback, ticks: Vec::new() };
        session.seat(ViewerId::MAIN, surroundings);
        session
    }

    /// The editor, to be finished.
    pub fn into_editor(self) -> Editor {
        self.editor
    }

    /// A recording must not depend on a window, and the editor's own holds what the panel did.
    fn seat(&mut self, viewer: ViewerId, mut surroundings: Surroundings) {
        surroundings.panel = match (&self.playback, surroundings.panel) {
            (Some(playback), _) if !playback.is_bare() => PanelSite::Nowhere,
            (Some(_), PanelSite::Window(_)) => PanelSite::Hand,
            (_, site) => site,
        };
        self.editor.dock_panel(viewer, matches!(surroundings.panel, PanelSite::Window(_)));
        let seat = self
            .seats
            .entry(viewer)
            .or_insert_with(|| Seat::new(&self.editor, viewer, surroundings));
        seat.surroundings = surroundings;
        seat.place_panel(self.editor.view(viewer));
    }

    /// Shares a frame between the viewer's panel and their drawing.
    fn share(&mut self, viewer: ViewerId, mut frame: InputFrame) {
        let view = self.editor.view(viewer);
        if let Some(seat) = self.seats.get_mut(&viewer) {
            // A pointer without depth is on the panel's own screen, and its window aims it there.
            if view.interaction().source().profile.has_depth {
                frame = seat.past_panel(view, frame);
            }
            seat.panel.invalidate();
        }
        self.ticks.extend(self.editor.frame(viewer, &frame));
    }

    /// Runs the panels, keeps the drawings clear of them, and says whether anything has changed.
    fn settle(&mut self, now: f64) -> bool {
        let mut has_changed = false;
        for seat in self.seats.values_mut() {
            has_changed |=
                seat.run_panel(&mut self.editor, self.playback.as_ref().map_or(now, |it| it.time));
            // A recording keeps its own home.
            has_changed |= self.playback.is_none() && seat.suit_tab(&mut self.editor);
        }
        has_changed
    }

    fn invalidate_panels(&mut self) {
        self.seats.values_mut().for_each(|seat| seat.panel.invalidate());
    }

    /// A recording of bare hands waits for whatever they start, so that it plays alike on any machine.
    fn is_holding_playback(&self) -> bool {
        let view = self.editor.view(ViewerId::MAIN);
        let is_waiting = view.is_working()
            && view.pace().is_none_or(|pace| pace == StepMode::Straight)
            && view.interaction().is_idle();
        let is_bare = self.playback.as_ref().is_some_and(Playback::is_bare);
        view.is_opening() || is_bare && (is_waiting || view.is_handling_files())
    }

    fn play(&mut self, now: f64) -> anyhow::Result<()> {
        let mut has_played_frame = false;
        while !self.is_holding_playback()
            && let Some(playback) = &mut self.playback
            && let Some(step) = playback.due(now, has_played_frame)
        {
            playback.replay.advance(&mut self.editor)?;
            if let ReplayStep::Frame(viewer, frame) = step {
                let head = frame.head.filter(|_| viewer == ViewerId::MAIN);
                (playback.time, playback.head, has_played_frame) =
                    (frame.t, head.or(playback.head), true);
                self.share(viewer, frame);
                // Live, the panel catches up once for all of a picture's frames, which a replay must not count on.
                self.settle(now);
            }
        }
        Ok(())
    }
}

impl Session for EditorSession {
    fn update(&mut self, now: f64, _: &[String]) -> anyhow::Result<bool> {
        let has_news = self.editor.update();
        if has_news {
            self.invalidate_panels();
            self.settle(now);
        }
        self.play(now)?;
        Ok(self.settle(now) || has_news)
    }

    fn is_over(&self) -> bool {
        let is_played =
            self.playback.as_ref().is_some_and(|playback| playback.replay.peek().is_none());
        self.editor.is_over() || is_played && !self.is_holding_playback()
    }

    fn pace(&self) -> Option<Duration> {
        let is_travelling = |&viewer| self.editor.view(viewer).interaction().is_travelling();
        let is_moving = self.playback.is_some() || self.seats.keys().any(is_travelling);
        if self.editor.is_working() {
            Some(WORKING_PACE)
        } else {
            is_moving.then_some(Duration::ZERO)
        }
    }

    fn title(&self, viewer: ViewerId) -> String {
        let view = self.editor.view(viewer);
        format!("{}{}", if view.has_unsaved_work() { "*" } else { "" }, view.title())
    }

    fn subject(&self, viewer: ViewerId) -> Subject<'_> {
        Subject::Editor(self.editor.view(viewer), &self.seats[&viewer].panel)
    }

    fn drawing_mut(&mut self, viewer: ViewerId) -> &mut Drawing {
        self.editor.drawing_mut(viewer)
    }

    fn frame(&mut self, viewer: ViewerId, source: &Source, frame: &InputFrame) {
        self.editor.set_source(viewer, source);
        self.share(viewer, *frame);
    }

    fn take_ticks(&mut self) -> Vec<Role> {
        std::mem::take(&mut self.ticks)
    }

    fn send(&mut self, viewer: ViewerId, command: Command) {
        self.editor.send(viewer, command);
        self.invalidate_panels();
    }

    fn surround(&mut self, viewer: ViewerId, surroundings: Surroundings) {
        self.seat(viewer, surroundings);
        if let Some(seat) = self.seats.get_mut(&viewer).filter(|_| self.playback.is_none()) {
            seat.suit_tab(&mut self.editor);
        }
    }

    fn complain(&mut self, text: String) {
        self.editor.complain(ViewerId::MAIN, text);
    }

    fn wants_headset(&self) -> bool {
        self.editor.wants_headset()
    }

    fn do_without_headset(&mut self) -> bool {
        self.editor.set_wants_headset(false);
        true
    }

    fn takes_input(&self) -> bool {
        self.playback.is_none()
    }

    fn is_opening(&self) -> bool {
        self.editor.view(ViewerId::MAIN).is_opening()
    }

    fn head(&self, tracked: Option<Pose>) -> Option<Pose> {
        self.playback.as_ref().map_or(tracked, |playback| playback.head)
    }

    fn add_viewer(&mut self) -> Option<ViewerId> {
        let viewer = self.editor.add_viewer();
        self.seat(viewer, Surroundings::default());
        Some(viewer)
    }

    fn panel(&mut self, viewer: ViewerId) -> Option<&mut Panel> {
        self.seats.get_mut(&viewer).map(|seat| &mut seat.panel)
    }

    fn run_panels(&mut self, now: f64) {
        self.settle(now);
    }

    fn panel_idle_time(&self, now: f64) -> Duration {
        let seconds = self
            .seats
            .values()
            .map(|seat| seat.panel.idle_seconds(now))
            .fold(f64::INFINITY, f64::min);
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
    }
}
