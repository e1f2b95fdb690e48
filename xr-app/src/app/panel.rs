//! The panel's place in the app: where it is shown, what it is fed, and doing what it asks.

use std::path::PathBuf;

use glam::DVec3;
use skein_devices::{Hand, InputFrame};
use skein_interact::{Command, Selection, Settings};
use skein_scene::view::Home;
use skein_scene::{Document, VertexId, explore};
use skein_space::Pose;

use super::{App, Feed};
use crate::session::recording::Start;
use crate::session::{Opened, Options, Session};
use crate::ui::panel::{Dock, Effect, Page, Panel, Place, Subject, Tab};
use crate::ui::{self, words};

/// A docked panel on a wall has this many points from top to bottom.
const WALL_POINTS: f64 = 760.0;
/// One event may need this many passes to settle: the press, its effect, and the new layout.
const MOST_PASSES: usize = 3;

/// The panel, and what decides where it is.
pub struct Seat {
    pub panel: Panel,
    /// Where drawings would be fitted to if nothing else were there.
    pub home: Home,
    /// The window that it docks in, while the person is at one.
    window: Option<Dock>,
    /// Away from a window it is only there when asked for.
    is_summoned: bool,
    /// Where it was last held, or was opened.
    in_air: Option<Place>,
    /// Whether a hand is there to hold it.
    has_holder: bool,
    /// The time of the last frame of a recording.
    played: f64,
    /// What has been copied, from any document.
    copied: Option<Document>,
    /// Text for the system's clipboard.
    pub copied_text: Option<String>,
}

impl Seat {
    pub fn new(home: Home, is_replay: bool) -> Self {
        let (window, is_summoned, in_air, has_holder, played, copied, copied_text) =
            Default::default();
        Self {
            panel: Panel::new(is_replay),
            home,
            window,
            has_holder,
            is_summoned,
            in_air,
            played,
            copied,
            copied_text,
        }
    }
}

impl App {
    pub fn panel(&mut self) -> &mut Panel {
        &mut self.seat.panel
    }

    /// Text that a field has cut or copied since this was last called.
    pub fn take_copied_text(&mut self) -> Option<String> {
        self.seat.copied_text.take()
    }

    /// The session that is shown, and the panel.
    pub fn shown(&mut self) -> (&mut Session, &mut Panel) {
        (&mut self.sessions[self.current], &mut self.seat.panel)
    }

    /// Says which window the panel docks in, if any. A recording must not depend on one.
    pub fn dock_in(&mut self, window: Option<Dock>) {
        self.seat.window = window.filter(|_| !self.is_replay() && self.has_panel());
        self.place_panel();
    }

    /// The window that the panel is taking part of.
    fn dock(&self) -> Option<Dock> {
        self.seat.window.filter(|_| self.seat.panel.preferences.panel)
    }

    /// How long the frame loop may sleep, as far as the panel goes.
    pub fn patience(&self) -> std::time::Duration {
        std::time::Duration::from_secs_f64(self.seat.panel.patience(self.now()).min(60.0))
    }

    /// Brings the panel out, at a page.
    pub fn show_page(&mut self, page: Page) {
        self.show_panel(true);
        self.panel().turn_to(page);
    }

    /// Starts to open a file in a new tab.
    pub fn open(&mut self, path: PathBuf) {
        self.panel().open(path);
    }

    pub fn copy(&mut self) {
        let workspace = self.workspace();
        let selected = workspace.whole_selection().vertices;
        if selected.is_empty() {
            return self.session().say("Select the vertices to copy".into());
        }
        let part = explore::part(workspace.document(), |id| selected.contains(&id), |_| true);
        let counts = [words::vertices(part.vertex_count()), words::edges(part.edge_count())];
        self.seat.copied = Some(part);
        self.session().say(format!("Copied {}", counts.join(" and ")));
    }

    /// The copy lands in the middle of the view, a little aside, and is selected.
    pub fn paste(&mut self) {
        let (workspace, document) = (self.workspace(), self.workspace().document());
        let Some(part) = self.seat.copied.as_ref().filter(|_| !self.is_busy()) else {
            return self.session().say("There is nothing to paste, or a plug-in is running".into());
        };
        let shot = self.sessions[self.current].interaction().shot();
        let bounds = skein_scene::geometry::Bounds::of_vertices(part);
        let aside = shot.orientation
            * DVec3::new(1.0, -1.0, 1.0)
            * workspace.figure().defaults().vertex_size;
        let offset = bounds.map_or(DVec3::ZERO, |bounds| shot.target.0 + aside - bounds.centre().0);
        let vertices =
            (document.vertex_slots() as u32..).map(VertexId).take(part.vertex_count()).collect();
        let edit = explore::paste(document, part, offset);
        // An empty drawing has no scale of its own yet, and takes the copy's as it would a layout's.
        self.session_command(match document.vertex_count() {
            0 => Command::Landed { label: Some("paste".into()), edit: Some(edit) },
            _ => Command::Edit { label: "paste".into(), edit },
        });
        self.session_command(Command::Select(Selection { vertices, ..Selection::default() }));
    }

    /// Lets the panel take in its events and follow the session, and says whether it had to.
    pub fn work_panel(&mut self) -> bool {
        let now = if self.is_replay() { self.seat.played } else { self.now() };
        let (before, mut has_worked) = (self.panel().preferences.clone(), false);
        for _ in 0..MOST_PASSES {
            if !self.panel().is_due(now) {
                break;
            }
            let subject = Subject {
                session: &self.sessions[self.current],
                key: self.document_key(),
                tabs: self.tabs(),
                now,
            };
            for effect in self.seat.panel.run(&subject) {
                self.perform(effect);
                self.panel().touch();
            }
            self.take_signals();
            has_worked = true;
        }
        if self.panel().preferences != before {
            self.panel().preferences.store();
        }
        // In a headset nothing docks, and the home goes with the person.
        if self.has_panel() && !self.session().interaction().settings().snap_turns {
            has_worked |= self.make_room();
        }
        has_worked
    }

    /// Keeps drawings clear of a docked panel, and in a window of the legend and the overview. It
    /// says whether one has moved.
    pub(super) fn make_room(&mut self) -> bool {
        if self.is_replay() {
            return false;
        }
        let (Seat { panel, home, window, .. }, mut has_moved) = (&self.seat, false);
        for session in &mut self.sessions {
            let has_legend =
                panel.preferences.legend && !session.workspace().figure().look().legends.is_empty();
            let window = window.filter(|_| has_legend || panel.preferences.overview);
            let right = window.map_or(0.0, |window| window.point_size * f64::from(ui::COLUMN));
            let free = home.within([panel.margin(), right]);
            if session.workspace().home != free {
                session.command(Command::Home(free));
                has_moved = true;
            }
        }
        has_moved
    }

    /// Applies what the person prefers to the documents that were opened first.
    pub fn apply_preferences(&mut self) {
        if self.is_replay() || !self.has_panel() {
            return;
        }
        let preferences = &mut self.seat.panel.preferences;
        let old = preferences.clone();
        for session in &mut self.sessions {
            session.path().into_iter().for_each(|path| preferences.remember(path));
            let settings = session.interaction().settings();
            if settings.flying != preferences.flying {
                session.command(Command::Settings(Settings {
                    flying: preferences.flying,
                    ..settings.clone()
                }));
            }
        }
        if *preferences != old {
            preferences.store();
        }
    }

    /// Puts the file that has just been saved among the recent ones.
    pub(super) fn remember_saved(&mut self) {
        let preferences = &mut self.seat.panel.preferences;
        self.sessions[self.current].path().into_iter().for_each(|path| preferences.remember(path));
        preferences.store();
    }

    pub(super) fn toggle_panel(&mut self) {
        self.show_panel(self.seat.panel.place().is_none());
    }

    /// Offers a frame of tracked hands to the panel, and gives back what is left for the drawing.
    /// A recording holds only that, and the commands that the panel gives.
    pub(super) fn past_panel(&mut self, mut frame: InputFrame) -> InputFrame {
        self.seat.played = frame.t;
        let interaction = self.sessions[self.current].interaction();
        let (is_free, InputFrame { dominant, other, .. }) = (interaction.is_idle(), &mut frame);
        let (pointer, holder) =
            if interaction.settings().swap_hands { (other, dominant) } else { (dominant, other) };
        self.seat.has_holder = holder.pose.is_some() && !holder.grab;
        if let Some(hand) = holder.pose.filter(|_| !holder.grab) {
            self.seat.in_air = Some(Place::held(&hand));
        }
        self.place_panel();
        if self.seat.panel.follow_hand(pointer, self.seat.played, is_free) {
            *pointer = Hand::default();
        }
        frame
    }

    /// Whether the panel has a part in the input. The editor's own recordings hold what it did.
    pub(super) fn has_panel(&self) -> bool {
        self.study().is_none()
            && !matches!(&self.feed, Feed::Replay(replay, _) if replay.start().is_some())
    }

    fn show_panel(&mut self, is_shown: bool) {
        let seat = &mut self.seat;
        if seat.window.is_none() {
            let head = self.head.unwrap_or(Pose::at(DVec3::Y * 1.6));
            seat.in_air = seat
                .in_air
                .filter(|_| seat.is_summoned || seat.has_holder)
                .or(Some(Place::before(&head)));
            seat.is_summoned = is_shown;
        } else if std::mem::replace(&mut seat.panel.preferences.panel, is_shown) != is_shown {
            seat.panel.preferences.store();
        }
        self.place_panel();
    }

    fn place_panel(&mut self) {
        let wall = self.screens.first().filter(|_| self.headset_head.is_none());
        let wall = wall.map(|&screen| Dock {
            screen,
            point_size: screen.size().y / WALL_POINTS,
            pixels_per_point: None,
        });
        let place = match self.seat.window {
            Some(_) => self.dock().as_ref().map(Place::docked),
            None if !self.seat.is_summoned || !self.has_panel() => None,
            None => wall.as_ref().map(Place::docked).or(self.seat.in_air),
        };
        self.panel().put(place);
    }

    fn is_busy(&self) -> bool {
        self.sessions[self.current].progress().is_some()
    }

    fn session_command(&mut self, command: Command) {
        self.session().command(command);
    }

    fn tabs(&self) -> Vec<Tab> {
        let open = self.sessions.iter().enumerate().filter(|(_, session)| !session.is_closed());
        let tab = |(index, session): (usize, &Session)| Tab {
            index,
            title: session.title().into(),
            is_current: index == self.current,
            is_unsaved: session.has_unsaved_work(),
        };
        open.map(tab).collect()
    }

    fn perform(&mut self, effect: Effect) {
        match effect {
            Effect::Command(command) => self.session_command(command),
            Effect::Edit(label, edit) => {
                self.session_command(Command::Edit { label: label.into(), edit })
            }
            Effect::Run(request, prepare) => self.session().run_plugin(*request, prepare),
            Effect::Pace(pace) => self.session().set_pace(pace),
            Effect::SingleStep => self.session().single_step(),
            Effect::Open(opened) => self.add_tab(*opened),
            Effect::SaveAs(path) => self.session().save_as(&path),
            Effect::Switch(index) => self.current = index,
            Effect::Close => self.session().request_close(),
            Effect::Appear => self.show_panel(true),
            Effect::Copy => self.copy(),
            Effect::Paste => self.paste(),
            Effect::CopyText(text) => self.seat.copied_text = Some(text),
            Effect::Say(text) => self.session().say(text),
            Effect::Complain(text) => self.session().complain(text),
        }
    }

    /// A file that is open already is shown, so that two tabs never share one journal.
    fn add_tab(&mut self, opened: Opened) {
        let identity = |path: Option<&std::path::Path>| path?.canonicalize().ok();
        let wanted = identity(opened.path.as_deref());
        let has_it =
            |it: &Session| !it.is_closed() && wanted.is_some() && identity(it.path()) == wanted;
        opened.path.iter().for_each(|path| self.seat.panel.preferences.remember(path));
        if let Some(index) = self.sessions.iter().position(has_it) {
            self.current = index;
            return;
        }
        let (is_replay, present) = (self.is_replay(), self.sessions[self.current].interaction());
        let start = Start {
            home: present.workspace.home,
            placement: None,
            settings: present.settings().clone(),
        };
        let mut session = Session::new(opened, &start, Options { is_replay, ..Options::default() });
        session.offer_plugins(self.sessions[self.current].plugin_files());
        session.command(Command::Source(present.source().clone()));
        if !session.workspace().document().is_placed() {
            session.lay_out(true);
        }
        session.offer_recovery(true);
        if self.sessions[0].is_recording() {
            let first = self.sessions[0].title();
            session.complain(format!("The recording holds only what is done to {first}"));
        }
        self.current = self.sessions.len();
        self.sessions.push(session);
    }
}
