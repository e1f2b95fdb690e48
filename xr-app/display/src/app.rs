//! A session with its input devices, and the rule for who has the pointer.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use skein_devices::{Devices, InputFrame, Role};
use skein_editor::{Command, ViewerId};
use skein_interact::{Action, Explore, Interaction, Source, Workspace};
use skein_render::Urgency;
use skein_space::{Pose, Screen};
use skein_ui::{HudLayout, LegendPointer, Subject};

use crate::display::Driver;
use crate::frame_test::FrameTest;
use crate::interrupt::Interrupt;
use crate::session::Session;
use crate::trackers::Trackers;

/// The mouse, or the tracked hands, keep the pointer for this many seconds after their last frame.
const POINTER_HOLD: f64 = 2.0;
/// How long an idle loop sleeps before it looks for Ctrl-C and for messages that have had their time.
const MAX_SLEEP: Duration = Duration::from_millis(200);

/// The same in a shared drawing, which others may change at any time.
const COMPANY_SLEEP: Duration = Duration::from_millis(5);

/// What the main viewer sees at a wall or in a headset, for a window to mirror.
#[derive(Clone)]
pub(crate) struct Mirror {
    pub hud: HudLayout,
    /// The rectangle to show, and the head that it is seen from.
    pub view: (Screen, Pose),
    /// Whether the main viewer has tracked hands, and so needs no mouse.
    pub has_hands: bool,
}

/// The driver of the editor, or of a study. Displays know it only as `App<dyn Session>`.
pub struct App<S: ?Sized = dyn Session> {
    trackers: Option<Trackers>,
    /// Tracked hands, with the screens that their menus open on.
    hands: Source,
    /// Where the head was last seen.
    head: Option<Pose>,
    /// The head that a headset gives, which outranks any other.
    headset_head: Option<Pose>,
    /// Whether the second viewer's wand is the one that points.
    is_seconds_turn: bool,
    /// While the wall is being aligned, the trackers' frames go here and not to the session.
    pub(crate) diverted: Option<Vec<InputFrame>>,
    /// Each mouse's last frame, which is sent again to keep a flight going.
    resting_mice: BTreeMap<ViewerId, InputFrame>,
    mouse_until: f64,
    hands_until: f64,
    frames_left: Option<u64>,
    has_ended: bool,
    clock: Instant,
    interrupt: Interrupt,
    /// The hands that have come to something in this frame.
    pub(crate) ticks: Vec<Role>,
    /// `None` while the main viewer is at the desktop window.
    pub(crate) mirror: Option<Mirror>,
    /// The HUD of the desktop window.
    pub(crate) desk_hud: Option<HudLayout>,
    legend_pointers: BTreeMap<(ViewerId, bool), LegendPointer>,
    /// While there is one, frames are drawn without a pause, and the app ends with it.
    pub frame_test: Option<FrameTest>,
    /// The editor, or the study.
    pub session: S,
}

impl<S: Session> App<S> {
    /// Tracked hands open their menus on `screens`. With `frames`, it is over once so many are drawn.
    pub fn new(
        session: S,
        trackers: Option<Trackers>,
        screens: Vec<Screen>,
        frames: Option<u64>,
    ) -> anyhow::Result<Self> {
        Ok(Self {
            trackers,
            hands: Source::tracked(screens),
            head: None,
            headset_head: None,
            is_seconds_turn: false,
            diverted: None,
            resting_mice: BTreeMap::new(),
            mouse_until: f64::NEG_INFINITY,
            hands_until: f64::NEG_INFINITY,
            frames_left: frames,
            has_ended: false,
            clock: Instant::now(),
            interrupt: Interrupt::catch()?,
            ticks: Vec::new(),
            mirror: None,
            desk_hud: None,
            legend_pointers: BTreeMap::new(),
            frame_test: None,
            session,
        })
    }
}

impl App {
    /// Seconds on the clock of live input frames.
    pub fn now(&self) -> f64 {
        self.devices().map_or_else(|| self.clock.elapsed().as_secs_f64(), Devices::now)
    }

    /// Takes a frame from a headset, whose right hand is the dominant one. Where a rig has devices,
    /// it says what the hands are.
    pub fn headset_frame(&mut self, frame: &InputFrame) {
        self.headset_head = frame.head;
        match self.devices() {
            Some(devices) => devices.feed_openxr(frame.head, frame.other, frame.dominant),
            None => self.tracked_frame(frame),
        }
    }

    pub(crate) fn devices(&self) -> Option<&Devices> {
        self.trackers.as_deref()
    }

    pub(crate) fn interaction(&self, viewer: ViewerId) -> &Interaction {
        self.session.subject(viewer).interaction()
    }

    pub(crate) fn workspace(&self, viewer: ViewerId) -> Workspace<'_> {
        self.session.subject(viewer).workspace()
    }

    pub(crate) fn send(&mut self, viewer: ViewerId, command: impl Into<Command>) {
        self.session.send(viewer, command.into());
    }

    /// Whether anything can change without the mouse or a key.
    pub(crate) fn is_active(&self) -> bool {
        self.trackers.is_some()
            || self.frames_left.is_some()
            || self.frame_test.is_some()
            || self.session.pace().is_some()
    }

    /// A frame that is counted, replayed or a study's stimulus has to show all that it should.
    pub fn urgency(&self) -> Urgency {
        let may_lag = self.session.may_lag() && self.frames_left.is_none();
        if may_lag { Urgency::OnTime } else { Urgency::Exact }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.has_come()
    }

    /// The newest pose of the head of whoever points, to be read just before drawing.
    pub(crate) fn head(&self) -> Option<Pose> {
        self.heads()[usize::from(self.is_seconds_turn)]
    }

    /// The first viewer's head, and the second's if that is tracked.
    pub(crate) fn heads(&self) -> [Option<Pose>; 2] {
        let first = self.session.head(self.devices().and_then(Devices::head).or(self.head));
        [first, self.devices().and_then(Devices::second).and_then(Devices::head).or(first)]
    }

    /// The frames of the viewer who points. The other takes over by a button, once the first has let go.
    fn take_frames(&mut self) -> Vec<InputFrame> {
        let mut frames = [self.devices(), self.devices().and_then(Devices::second)]
            .map(|it| it.map(Devices::drain).unwrap_or_default());
        let presses = frames.each_ref().map(|frames| frames.iter().any(is_pressing));
        let turn = usize::from(self.is_seconds_turn);
        self.is_seconds_turn ^=
            presses[1 - turn] && !presses[turn] && self.interaction(ViewerId::MAIN).is_idle();
        std::mem::take(&mut frames[usize::from(self.is_seconds_turn)])
    }

    /// What is wrong with the trackers, a line each.
    pub(crate) fn faults(&self) -> Vec<String> {
        self.devices()
            .into_iter()
            .chain(self.devices().and_then(Devices::second))
            .flat_map(Devices::health)
            .map(|it| it.to_string())
            .collect()
    }

    /// Counts a frame of the main viewer's own display towards `--frames`, once the graph is laid out.
    pub(crate) fn count_frame(&mut self) {
        tracing::trace!("drew a frame");
        if !self.session.is_opening() {
            self.frames_left = self.frames_left.map(|left| left.saturating_sub(1));
        }
    }

    /// Says that the main viewer's own display has been given a frame. A trial's clock starts with
    /// the first, so an onlooker's window or a hidden one must not count.
    pub(crate) fn frame_presented(&mut self) {
        self.session.frame_presented(self.now());
    }

    /// The test that the main viewer's frames count for, once the graph is laid out.
    pub(crate) fn running_test(&mut self) -> Option<&mut FrameTest> {
        self.frame_test.as_mut().filter(|_| !self.session.is_opening())
    }

    /// Makes the app over, as there is nothing left to show it on.
    pub(crate) fn end(&mut self) {
        self.has_ended = true;
    }

    /// Lets the mouse's next frame take the main viewer's pointer from tracked hands, as a click does.
    pub(crate) fn prefer_mouse(&mut self, viewer: ViewerId) {
        if viewer == ViewerId::MAIN {
            self.hands_until = f64::NEG_INFINITY;
        }
    }

    /// Takes a frame from the mouse on a `screen`. Merely moving it does not disturb tracked hands.
    pub(crate) fn mouse_frame(&mut self, viewer: ViewerId, frame: &InputFrame, screen: Screen) {
        if viewer == ViewerId::MAIN {
            if self.now() < self.hands_until {
                return;
            }
            self.mouse_until =
                if frame.dominant.select { f64::INFINITY } else { self.now() + POINTER_HOLD };
        }
        let frame = self.past_legend(viewer, false, *frame);
        self.resting_mice.insert(viewer, frame);
        self.session.frame(viewer, &Source::mouse(screen), &frame);
    }

    /// Acts on a press on the legend, and gives the frame without it.
    fn past_legend(
        &mut self,
        viewer: ViewerId,
        is_tracked: bool,
        mut frame: InputFrame,
    ) -> InputFrame {
        let hud = if is_tracked {
            self.mirror.as_ref().map(|it| &it.hud)
        } else {
            self.desk_hud.as_ref()
        };
        let pointer = self.legend_pointers.entry((viewer, is_tracked)).or_default();
        let row = match (self.session.subject(viewer), hud) {
            (Subject::Editor(subject), Some(hud)) => pointer.intercept(&mut frame, &subject, hud),
            _ => None,
        };
        if let Some(row) = row {
            self.send(viewer, Action::Explore(Explore::Category(row)));
        }
        frame
    }

    /// Takes a frame from trackers or a headset. While the mouse is in use, it takes a button to
    /// win the pointer back.
    fn tracked_frame(&mut self, frame: &InputFrame) {
        self.head = frame.head.or(self.head);
        let hands = [frame.dominant, frame.other];
        let is_pressing = is_pressing(frame);
        let (now, is_tracked) = (self.now(), hands.iter().any(|hand| hand.pose.is_some()));
        let has_pointer = self.interaction(ViewerId::MAIN).source().profile == self.hands.profile;
        if self.session.takes_input()
            && (has_pointer || is_pressing || is_tracked && now >= self.mouse_until)
        {
            if is_tracked || is_pressing {
                self.hands_until = now + POINTER_HOLD;
            }
            let frame = self.past_legend(ViewerId::MAIN, true, *frame);
            self.session.frame(ViewerId::MAIN, &self.hands, &frame);
        }
    }

    /// A mouse sends no frames while it rests, nor do hands that are lost, and a flight needs them.
    fn keep_travelling(&mut self) {
        let (t, mut resting) = (self.now(), self.resting_mice.clone());
        resting.entry(ViewerId::MAIN).or_default();
        for (viewer, frame) in resting {
            let interaction = self.interaction(viewer);
            let has_frames =
                interaction.source().profile == self.hands.profile && t < self.hands_until;
            if (interaction.is_travelling() || interaction.is_playing())
                && !has_frames
                && self.session.takes_input()
            {
                let source = interaction.source().clone();
                self.session.frame(viewer, &source, &InputFrame { t, ..frame });
            }
        }
    }
}

fn is_pressing(frame: &InputFrame) -> bool {
    [frame.dominant, frame.other]
        .iter()
        .any(|hand| hand.select || hand.cancel || hand.menu || hand.grab)
}

impl Driver for App {
    fn update(&mut self) -> anyhow::Result<bool> {
        let was_active = self.is_active();
        for frame in self.take_frames() {
            match &mut self.diverted {
                Some(diverted) => diverted.push(frame),
                None => self
                    .tracked_frame(&InputFrame { head: self.headset_head.or(frame.head), ..frame }),
            }
        }
        self.keep_travelling();
        let has_changed = self.session.update(self.now(), &self.faults())?;
        self.ticks = self.session.take_ticks();
        Ok(has_changed || was_active || self.is_active())
    }

    fn is_ready(&mut self) -> bool {
        self.session.is_ready()
    }

    fn is_over(&self) -> bool {
        let has_run_out = self.frames_left == Some(0) && !self.session.is_opening();
        let is_tested = self.frame_test.as_ref().is_some_and(FrameTest::is_over);
        has_run_out
            || is_tested
            || self.has_ended
            || self.is_interrupted()
            || self.session.is_over()
    }

    fn idle_time(&self) -> Duration {
        match self.session.pace() {
            Some(pace) => pace,
            None if self.is_active() => Duration::ZERO,
            None if self.session.is_in_company() => COMPANY_SLEEP,
            None => self.session.panel_idle_time(self.now()).min(MAX_SLEEP),
        }
    }
}
