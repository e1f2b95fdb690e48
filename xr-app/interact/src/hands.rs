//! The difference between one input frame and the next.

use glam::DVec3;
use skein_devices::{Hand, InputFrame, Role};
use skein_space::Pose;

/// A stick's rest is not exactly zero.
const STICK_DEAD_ZONE: f64 = 0.15;
/// A stick flicks when it passes the first of these, and again only after it was within the second.
const FLICK: [f64; 2] = [0.6, 0.35];
/// A longer gap between frames moves nothing further, in seconds.
const LONGEST_STEP: f64 = 0.25;
/// Where the head is taken to be until it is tracked.
const STANDING: Pose = Pose::at(DVec3::new(0.0, 1.6, 0.0));

pub(crate) const ROLES: [Role; 2] = [Role::Dominant, Role::Other];

/// One hand in this frame, and what is new about it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HandState {
    pub now: Hand,
    /// Its pose in the frame before.
    pub earlier_pose: Option<Pose>,
    /// The buttons that have just gone down.
    pub pressed: Buttons,
    /// −1 or 1 on an axis where the stick has just been pushed over, and else 0.
    pub flick: [i32; 2],
    is_flicked: [bool; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Buttons {
    pub select: bool,
    pub cancel: bool,
    pub menu: bool,
    pub grab: bool,
}

impl HandState {
    /// The hand with only those buttons down that were so in the frame before.
    pub fn before(&self) -> Hand {
        let (now, new) = (self.now, self.pressed);
        Hand {
            select: now.select && !new.select,
            cancel: now.cancel && !new.cancel,
            menu: now.menu && !new.menu,
            grab: now.grab && !new.grab,
            ..now
        }
    }

    pub fn advance(&mut self, mut hand: Hand) {
        hand.pose = hand.pose.and_then(|pose| Pose::checked(pose.position, pose.orientation));
        let before = self.now;
        self.pressed = Buttons {
            select: hand.select && !before.select,
            cancel: hand.cancel && !before.cancel,
            menu: hand.menu && !before.menu,
            grab: hand.grab && !before.grab,
        };
        for axis in 0..2 {
            let lean = Some(hand.stick[axis])
                .filter(|lean| lean.is_finite())
                .unwrap_or(0.0)
                .clamp(-1.0, 1.0);
            let is_over = lean.abs() > FLICK[usize::from(self.is_flicked[axis])];
            self.flick[axis] =
                if is_over && !self.is_flicked[axis] { lean.signum() as i32 } else { 0 };
            self.is_flicked[axis] = is_over;
            hand.stick[axis] =
                lean.signum() * (lean.abs() - STICK_DEAD_ZONE).max(0.0) / (1.0 - STICK_DEAD_ZONE);
        }
        self.earlier_pose = std::mem::replace(&mut self.now, hand).pose;
    }
}

/// The head and both hands, from frame to frame.
#[derive(Clone, Debug)]
pub(crate) struct Hands {
    pub t: f64,
    /// The seconds since the frame before.
    pub step: f64,
    /// Where the head last was.
    pub head: Pose,
    hands: [HandState; 2],
    has_started: bool,
}

impl Default for Hands {
    fn default() -> Self {
        Self { t: 0.0, step: 0.0, head: STANDING, hands: Default::default(), has_started: false }
    }
}

impl Hands {
    pub fn advance(&mut self, frame: &InputFrame) {
        let has_started = std::mem::replace(&mut self.has_started, true);
        self.step = if has_started { (frame.t - self.t).clamp(0.0, LONGEST_STEP) } else { 0.0 };
        self.t = frame.t;
        self.head = frame.head.unwrap_or(self.head);
        ROLES.into_iter().for_each(|role| self.hands[role as usize].advance(*frame.hand(role)));
    }

    /// Lets the hands change roles with no button seeming to go down.
    pub fn swap(&mut self) {
        self.hands.swap(0, 1);
    }

    pub fn get(&self, role: Role) -> &HandState {
        &self.hands[role as usize]
    }
}
