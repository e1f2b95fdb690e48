//! The input frame, which every kind of input is reduced to.

use glam::DVec2;
use skein_space::Pose;

/// A head and two hands at one moment, in room space, calibrated and filtered.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct InputFrame {
    /// The time in seconds, from any start.
    pub t: f64,
    /// Midway between the eyes, or `None` while it is not tracked.
    pub head: Option<Pose>,
    /// The hand that points.
    pub dominant: Hand,
    /// The hand that holds.
    pub other: Hand,
}

/// One hand. The default is a hand that is not there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hand {
    /// The ray starts here and runs along −Z. `None` while it is not tracked, though its buttons
    /// may still work.
    pub pose: Option<Pose>,
    /// A Wanda's left button, or a controller's trigger.
    pub select: bool,
    /// A Wanda's middle button.
    pub cancel: bool,
    /// A Wanda's right button.
    pub menu: bool,
    /// A controller's grip.
    pub grab: bool,
    /// From −1 to 1: X to the right, Y forward.
    pub stick: DVec2,
}

/// Which of the two hands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The hand that points.
    Dominant,
    /// The hand that holds.
    Other,
}

impl Role {
    /// The role of the person's other hand.
    pub fn opposite(self) -> Self {
        if self == Self::Dominant { Self::Other } else { Self::Dominant }
    }
}

impl InputFrame {
    /// Where this part is, if it is tracked.
    pub fn pose(&self, part: BodyPart) -> Option<Pose> {
        part.role().map_or(self.head, |role| self.hand(role).pose)
    }

    /// The hand in this role.
    pub fn hand(&self, role: Role) -> &Hand {
        match role {
            Role::Dominant => &self.dominant,
            Role::Other => &self.other,
        }
    }

    /// The hand in this role, to change it.
    pub fn hand_mut(&mut self, role: Role) -> &mut Hand {
        match role {
            Role::Dominant => &mut self.dominant,
            Role::Other => &mut self.other,
        }
    }
}

impl Role {
    /// The dominant hand, then the other.
    pub const BOTH: [Self; 2] = [Self::Dominant, Self::Other];

    /// The role's key in rigs and recordings.
    pub fn name(self) -> &'static str {
        BodyPart::from(self).name()
    }
}

/// The part of the body that a sensor follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyPart {
    /// The head.
    Head,
    /// The hand that points.
    Dominant,
    /// The hand that holds.
    Other,
}

impl BodyPart {
    /// The head, then the hands.
    pub const ALL: [Self; 3] = [Self::Head, Self::Dominant, Self::Other];

    /// The part's key in rigs and recordings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Head => "head",
            Self::Dominant => "dominant",
            Self::Other => "other",
        }
    }

    /// Which hand it is, if it is one.
    pub fn role(self) -> Option<Role> {
        match self {
            Self::Head => None,
            Self::Dominant => Some(Role::Dominant),
            Self::Other => Some(Role::Other),
        }
    }
}

impl From<Role> for BodyPart {
    fn from(role: Role) -> Self {
        match role {
            Role::Dominant => Self::Dominant,
            Role::Other => Self::Other,
        }
    }
}
