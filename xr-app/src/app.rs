//! The editor apart from any display: its open documents, and the input that drives them.

mod panel;

use std::time::Instant;

use skein_devices::{Devices, InputFrame, Role};
use skein_interact::{Command, Settings, Source, Workspace};
use skein_scene::view::Home;
use skein_space::{Pose, Screen};

use self::panel::Seat;
use crate::interrupt::Interrupt;
use crate::session::recording::{Replay, Step};
use crate::session::{Session, Signal};
use crate::study::LiveStudy;
use crate::trackers::Trackers;

/// The mouse, or the tracked hands, keep the pointer for this many seconds after their last frame.
const KEEPING: f64 = 2.0;

/// Where frames come from, besides the mouse and a headset.
pub enum Feed {
    Nothing,
    Devices(Trackers),
    /// The second is how far the recording's clock is ahead of the program's, once it plays.
    Replay(Box<Replay>, Option<f64>),
}

pub struct App {
    /// Never empty.
    sessions: Vec<Session>,
    current: usize,
    feed: Feed,
    seat: Seat,
    /// The mouse's last frame, which is sent again to keep a flight going.
    resting_mouse: Option<InputFrame>,
    /// The screens that a tracked hand's menus open on.
    screens: Vec<Screen>,
    /// Where the head was last seen.
    head: Option<Pose>,
    /// The head that a headset gives, which outranks any other.
    headset_head: Option<Pose>,
    wishes_headset: bool,
    has_ended: bool,
    mouse_until: f64,
    hands_until: f64,
    frames_left: Option<u64>,
    ticks: Vec<Role>,
    clock: Instant,
    interrupt: Interrupt,
}

impl App {
    /// With `frames`, it is over once so many have been counted.
    pub fn new(
        sessions: Vec<Session>,
        feed: Feed,
        screens: Vec<Screen>,
        frames: Option<u64>,
    ) -> anyhow::Result<Self> {
        assert!(!sessions.is_empty());
        Ok(Self {
            seat: Seat::new(sessions[0].workspace().home, matches!(feed, Feed::Replay(..))),
            sessions,
            current: 0,
            resting_mouse: None,
            feed,
            screens,
            head: None,
            headset_head: None,
            wishes_headset: false,
            has_ended: false,
            mouse_until: f64::NEG_INFINITY,
            hands_until: f64::NEG_INFINITY,
            frames_left: frames,
            ticks: Vec::new(),
            clock: Instant::now(),
            interrupt: Interrupt::catch()?,
        })
    }

    /// The document that is shown.
    pub fn session(&mut self) -> &mut Session {
        &mut self.sessions[self.current]
    }

    pub fn workspace(&self) -> &Workspace {
        self.sessions[self.current].workspace()
    }

    /// Differs for each document that is ever shown.
    pub fn document_key(&self) -> (usize, u32) {
        (self.current, self.sessions[self.current].generation())
    }

    /// Shows the next document that is open, or the one before.
    pub fn switch(&mut self, forward: bool) {
        let count = self.sessions.len();
        let mut others = (1..count)
            .map(|step| (self.current + if forward { step } else { count - step }) % count);
        self.current =
            others.find(|&index| !self.sessions[index].is_closed()).unwrap_or(self.current);
    }

    /// Closes every document. It stops at the first that has a question to ask.
    pub fn request_close(&mut self) {
        while !self.session().is_closed() {
            self.session().request_close();
            if !self.session().is_closed() {
                return;
            }
            self.switch(true);
        }
    }

    /// Seconds on the clock of live input frames.
    pub fn now(&self) -> f64 {
        self.devices().map_or_else(|| self.clock.elapsed().as_secs_f64(), Devices::now)
    }

    pub fn devices(&self) -> Option<&Devices> {
        if let Feed::Devices(devices) = &self.feed { Some(devices) } else { None }
    }

    /// Whether a recording drives the session, so that no other input may.
    pub fn is_replay(&self) -> bool {
        matches!(self.feed, Feed::Replay(..))
    }

    /// Whether anything can change without the mouse or a key.
    pub fn is_lively(&self) -> bool {
        !matches!(self.feed, Feed::Nothing)
            || self.frames_left.is_some()
            || self.study().is_some()
            || self.sessions.iter().any(Session::is_working)
            || self.seat.panel.is_working()
            || self.sessions[self.current].interaction().is_travelling()
    }

    pub fn is_over(&self) -> bool {
        let is_played = matches!(&self.feed, Feed::Replay(replay, _) if replay.peek().is_none());
        let has_run_out = (is_played || self.frames_left == Some(0))
            && !self.is_opening()
            && !(is_played && self.is_holding_replay());
        has_run_out
            || self.has_ended
            || self.is_interrupted()
            || self.sessions.iter().all(Session::is_closed)
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.has_come()
    }

    /// The newest pose of the head, to be read just before drawing.
    pub fn head(&self) -> Option<Pose> {
        let is_fixed = self.study().is_some_and(|it| it.settings().head_tracking == Some(false));
        self.devices().and_then(Devices::head).or(self.head).filter(|_| !is_fixed)
    }

    /// The distance between the eyes: the `usual` one, unless a study has turned stereo off.
    pub fn ipd(&self, usual: f64) -> f64 {
        if self.study().is_some_and(|it| it.settings().stereo == Some(false)) { 0.0 } else { usual }
    }

    /// The study that is being run, if one is.
    pub fn study(&self) -> Option<&LiveStudy> {
        self.sessions[self.current].study.as_deref()
    }

    /// Takes the head's present pose for the resting one.
    pub fn rezero_head(&mut self) {
        if !self.devices().is_some_and(Devices::rezero_head) {
            self.session().say("No tracker has the head".into());
        }
    }

    /// What is wrong with the trackers, a line each.
    pub fn health(&self) -> Vec<String> {
        self.devices()
            .map(Devices::health)
            .unwrap_or_default()
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// The hands that have come to something since this was last called.
    pub fn take_ticks(&mut self) -> Vec<Role> {
        std::mem::take(&mut self.ticks)
    }

    /// Counts a frame towards `--frames`, once the graph is laid out.
    pub fn count_frame(&mut self) {
        tracing::trace!("drew a frame");
        if !self.is_opening() {
            self.frames_left = self.frames_left.map(|left| left.saturating_sub(1));
        }
    }

    /// Tells a study that the participant's own display has just been given a frame. A trial's
    /// clock starts with the first, so an onlooker's window or a hidden one must not count.
    pub fn frame_presented(&mut self) {
        let now = self.now();
        if let Some(study) = &mut self.session().study {
            study.runner.frame_presented(now);
        }
    }

    /// Takes in the input that is due and what other threads have done, without waiting. If it is
    /// not `in_real_time`, a recording gives one frame a call. It says whether anything happened.
    pub fn update(&mut self, in_real_time: bool) -> anyhow::Result<bool> {
        let mut has_changed = !matches!(self.feed, Feed::Nothing) || self.headset_head.is_some();
        for session in &mut self.sessions {
            has_changed |= session.poll()?;
        }
        if has_changed {
            self.panel().touch();
        }
        if self.is_replay() && !self.is_holding_replay() {
            self.play(in_real_time)?;
        }
        for frame in self.devices().map(Devices::drain).unwrap_or_default() {
            self.tracked_frame(&InputFrame { head: self.headset_head.or(frame.head), ..frame });
        }
        if self.study().is_some() {
            let (now, health) = (self.now(), self.health());
            for study in self.sessions.iter_mut().filter_map(|session| session.study.as_mut()) {
                study.update(now, &health)?;
                self.ticks.extend(study.take_ticks());
            }
        }
        self.keep_travelling();
        self.take_signals();
        has_changed |= self.work_panel();
        if self.session().is_closed() {
            self.switch(true);
            has_changed = true;
        }
        Ok(has_changed)
    }

    /// Whether the person has asked to enter or leave the headset since this was last called.
    pub fn take_headset_wish(&mut self) -> bool {
        std::mem::take(&mut self.wishes_headset)
    }

    /// Makes the app over, as there is nothing left to show it on.
    pub fn end(&mut self) {
        self.has_ended = true;
    }

    /// Changes where drawings are fitted to. A recording keeps its own.
    pub fn move_home(&mut self, home: Home, is_in_headset: bool) {
        let is_replay = self.is_replay();
        for session in self.sessions.iter_mut().filter(|_| !is_replay) {
            let settings = session.interaction().settings();
            if settings.snap_turns != is_in_headset {
                session.command(Command::Settings(Settings {
                    snap_turns: is_in_headset,
                    ..settings.clone()
                }));
            }
        }
        self.seat.home = home;
        self.make_room();
    }

    /// Takes a frame from a headset, whose right hand is the dominant one. Where a rig has devices,
    /// it says what the hands are.
    pub fn headset_frame(&mut self, frame: &InputFrame) {
        self.headset_head = frame.head;
        match &self.feed {
            Feed::Nothing => self.tracked_frame(frame),
            Feed::Devices(devices) => devices.feed_openxr(frame.head, frame.other, frame.dominant),
            Feed::Replay(..) => {}
        }
    }

    /// Takes a frame from trackers or a headset. While the mouse is in use, it takes a button to
    /// win the pointer back.
    fn tracked_frame(&mut self, frame: &InputFrame) {
        self.head = frame.head.or(self.head);
        let hands = [frame.dominant, frame.other];
        let is_pressing =
            hands.iter().any(|hand| hand.select || hand.cancel || hand.menu || hand.grab);
        let (now, is_tracked) = (self.now(), hands.iter().any(|hand| hand.pose.is_some()));
        let has_pointer = !self.session().interaction().source().is_mouse;
        if has_pointer || is_pressing || is_tracked && now >= self.mouse_until {
            if is_tracked || is_pressing {
                self.hands_until = now + KEEPING;
            }
            self.take_source(Source { is_mouse: false, screens: self.screens.clone() });
            self.hands_frame(frame);
        }
    }

    /// Lets the mouse's next frame take the pointer from tracked hands, as a click or a key does.
    pub fn prefer_mouse(&mut self) {
        self.hands_until = f64::NEG_INFINITY;
    }

    /// Takes a frame from the mouse on a `screen`. Merely moving it does not disturb tracked hands.
    pub fn mouse_frame(&mut self, frame: &InputFrame, screen: Screen) {
        if self.now() >= self.hands_until {
            self.mouse_until =
                if frame.dominant.select { f64::INFINITY } else { self.now() + KEEPING };
            self.take_source(Source { is_mouse: true, screens: vec![screen] });
            self.resting_mouse = Some(*frame);
            self.session().frame(frame);
        }
    }

    /// The sessions, to be finished.
    pub fn into_sessions(self) -> Vec<Session> {
        self.sessions
    }

    fn take_signals(&mut self) {
        for signal in self.session().take_signals() {
            match signal {
                Signal::Tick(role) => self.ticks.push(role),
                Signal::Saved => self.remember_saved(),
                Signal::Panel => self.toggle_panel(),
                Signal::RezeroHead => self.rezero_head(),
                Signal::Headset => self.wishes_headset = true,
            }
        }
    }

    /// A mouse sends no frames while it rests, and a flight needs them.
    fn keep_travelling(&mut self) {
        let (t, interaction) = (self.now(), self.sessions[self.current].interaction());
        if interaction.is_travelling()
            && !self.is_replay()
            && (interaction.source().is_mouse || !self.has_tracking())
        {
            let frame = InputFrame { t, ..self.resting_mouse.unwrap_or_default() };
            self.session().frame(&frame);
            self.panel().touch();
        }
    }

    fn has_tracking(&self) -> bool {
        self.now() < self.hands_until
    }

    /// A recording of bare hands waits for whatever they start, so that it plays alike on any machine.
    fn is_holding_replay(&self) -> bool {
        let session = &self.sessions[self.current];
        let is_waiting = session.is_working()
            && session.pace().is_none_or(|pace| pace == skein_plugins::StepMode::Straight)
            && session.interaction().is_idle();
        self.is_opening() || self.has_panel() && (is_waiting || self.seat.panel.is_working())
    }

    fn is_opening(&self) -> bool {
        self.sessions[self.current].is_opening()
    }

    fn take_source(&mut self, source: Source) {
        if *self.session().interaction().source() != source {
            self.session().command(Command::Source(source));
        }
    }

    fn play(&mut self, in_real_time: bool) -> anyhow::Result<()> {
        let (now, mut has_played_frame) = (self.now(), false);
        while !self.is_holding_replay()
            && let Feed::Replay(replay, lead) = &mut self.feed
        {
            if let Some(Step::Frame(frame)) = replay.peek() {
                let is_due = if in_real_time {
                    frame.t <= now + *lead.get_or_insert(frame.t - now)
                } else {
                    !has_played_frame
                };
                if !is_due {
                    break;
                }
            }
            match replay.take()? {
                Some(Step::Frame(frame)) => {
                    (self.head, has_played_frame) = (frame.head.or(self.head), true);
                    self.hands_frame(&frame);
                }
                Some(Step::Command(command)) => self.session().command(command),
                None => break,
            }
        }
        Ok(())
    }

    /// Shares a frame of tracked hands between the panel and the drawing.
    fn hands_frame(&mut self, frame: &InputFrame) {
        let frame = self.past_panel(*frame);
        self.session().frame(&frame);
        self.take_signals();
        // Live, the panel catches up once for all of a picture's frames, which a replay must not count on.
        if self.is_replay() {
            self.panel().touch();
            self.work_panel();
        }
    }
}
