//! The editor, with a seat for each of its viewers.

use std::collections::BTreeMap;
use std::time::Duration;

use skein_devices::{InputFrame, Role};
use skein_editor::{Command, Editor, ReplayStep, ViewerId};
use skein_interact::Source;
use skein_plugins::StepMode;
use skein_space::Pose;
use skein_ui::{EditorSubject, Panel};
use skein_view::Drawing;

use super::playback::Playback;
use super::seat::Seat;
use crate::session::{PanelSite, Surroundings};

/// A layout or a save leaves the processor this long between two frames.
const WORKING_PACE: Duration = Duration::from_millis(15);

/// What the frame loop asks of the editor in each round.
#[derive(Clone, Copy, Debug)]
pub struct SessionState {
    pub is_over: bool,
    pub is_opening: bool,
    pub wants_headset: bool,
    pub is_playback: bool,
    pub is_in_company: bool,
    /// Where the recording last had the main viewer's head.
    pub recorded_head: Option<Pose>,
}

/// Each of its methods returns only when its work is done.
pub struct SeatedEditor {
    editor: Editor,
    seats: BTreeMap<ViewerId, Seat>,
    playback: Option<Playback>,
    ticks: Vec<Role>,
    news: anyhow::Result<bool>,
}

impl SeatedEditor {
    pub fn new(editor: Editor, surroundings: Surroundings, playback: Option<Playback>) -> Self {
        let (seats, ticks) = Default::default();
        let mut seated = Self { editor, seats, playback, ticks, news: Ok(false) };
        seated.seat(ViewerId::MAIN, surroundings);
        seated
    }

    pub fn into_editor(self) -> Editor {
        self.editor
    }

    /// Whether its next step may take longer than a frame, and the frames need not wait for that.
    pub fn may_be_late(&self) -> bool {
        self.playback.as_ref().is_none_or(|it| it.in_real_time) && self.editor.may_be_slow()
    }

    pub fn state(&self) -> SessionState {
        let playback = self.playback.as_ref();
        let is_played = playback.is_some_and(|playback| playback.replay.peek().is_none());
        SessionState {
            is_over: self.editor.is_over() || is_played && !self.is_holding_playback(),
            is_opening: self.editor.view(ViewerId::MAIN).is_opening(),
            wants_headset: self.editor.wants_headset(),
            is_playback: playback.is_some(),
            is_in_company: self.editor.is_in_company(),
            recorded_head: playback.and_then(|playback| playback.head),
        }
    }

    pub fn viewers(&self) -> impl Iterator<Item = ViewerId> {
        self.seats.keys().copied()
    }

    pub fn subject(&self, viewer: ViewerId) -> EditorSubject<'_> {
        let seat = &self.seats[&viewer];
        EditorSubject::new(self.editor.view(viewer), &seat.panel, &seat.tools)
    }

    pub fn drawing_mut(&mut self, viewer: ViewerId) -> &mut Drawing {
        self.editor.drawing_mut(viewer)
    }

    pub fn panel(&mut self, viewer: ViewerId) -> Option<&mut Panel> {
        self.seats.get_mut(&viewer).map(|seat| &mut seat.panel)
    }

    pub fn pace(&self) -> Option<Duration> {
        let mut interactions = self.viewers().map(|viewer| self.editor.view(viewer).interaction());
        let is_moving =
            self.playback.is_some() || interactions.any(|it| it.is_travelling() || it.is_playing());
        if self.editor.is_working() {
            Some(WORKING_PACE)
        } else {
            is_moving.then_some(Duration::ZERO)
        }
    }

    pub fn panel_idle_time(&self, now: f64) -> Duration {
        let seconds = self.seats.values().map(|seat| seat.panel.idle_seconds(now));
        Duration::try_from_secs_f64(seconds.fold(f64::INFINITY, f64::min)).unwrap_or(Duration::MAX)
    }

    /// Takes in what has happened by `now`. [`take_news`](Self::take_news) says what came of it.
    pub fn update(&mut self, now: f64) {
        let Ok(had_changed) = self.news else { return };
        let has_news = self.editor.update();
        if has_news {
            self.invalidate_panels();
            self.settle(now);
        }
        self.news = self.play(now).map(|()| self.settle(now) || has_news || had_changed);
    }

    /// Whether the updates since the last call may have changed the picture, or why one has failed.
    pub fn take_news(&mut self) -> anyhow::Result<bool> {
        std::mem::replace(&mut self.news, Ok(false))
    }

    pub fn take_ticks(&mut self) -> Vec<Role> {
        std::mem::take(&mut self.ticks)
    }

    pub fn frame(&mut self, viewer: ViewerId, source: &Source, frame: &InputFrame) {
        self.editor.set_source(viewer, source);
        self.share(viewer, *frame);
    }

    pub fn send(&mut self, viewer: ViewerId, command: Command) {
        self.editor.send(viewer, command);
        self.invalidate_panels();
    }

    pub fn surround(&mut self, viewer: ViewerId, surroundings: Surroundings) {
        self.seat(viewer, surroundings);
        if let Some(seat) = self.seats.get_mut(&viewer).filter(|_| self.playback.is_none()) {
            seat.suit_tab(&mut self.editor);
        }
    }

    pub fn complain(&mut self, text: String) {
        self.editor.complain(ViewerId::MAIN, text);
    }

    pub fn do_without_headset(&mut self) {
        self.editor.set_wants_headset(false);
    }

    pub fn add_viewer(&mut self) {
        let viewer = self.editor.add_viewer();
        self.seat(viewer, Surroundings::default());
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
        (seat.surroundings, seat.is_live) = (surroundings, self.playback.is_none());
        seat.place_panel(self.editor.view(viewer));
    }

    /// Shares a frame between the viewer's tools, their panel and their drawing.
    fn share(&mut self, viewer: ViewerId, mut frame: InputFrame) {
        let view = self.editor.view(viewer);
        if let Some(seat) = self.seats.get_mut(&viewer) {
            // A pointer without depth is on the panel's own screen, and its window aims it there.
            if view.interaction().source().profile.has_depth {
                for command in seat.share(view, &mut frame) {
                    self.editor.send(viewer, command);
                }
            } else {
                seat.tools.put_away();
            }
            seat.panel.invalidate();
        }
        self.ticks.extend(self.editor.frame(viewer, &frame));
    }

    /// Runs the panels, keeps the drawings clear of them, and says whether anything has changed.
    pub fn settle(&mut self, now: f64) -> bool {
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
