//! How work is shared between the hands.
//!
//! A technique only says, for each frame, which hand points and which hands hold the drawing. All
//! the rest is common, so every technique can do every task, with the same feedback.

mod asymmetric;
mod one_handed;
mod symmetric;

use skein_devices::{Hand, InputFrame, Role};

/// What the hands are for, in one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HandRoles {
    /// The hand that points, selects, drags, opens menus and steers with its stick.
    pub pointer: Role,
    /// The hand whose `select` adds to the selection and whose stick and `menu` step along the ray, if any.
    pub helper: Option<Role>,
    /// Whether the dominant hand, and the other, hold the drawing.
    pub holds: [bool; 2],
}

/// A way to share the work.
#[derive(Clone, Copy, Debug)]
pub struct Technique {
    /// Its name on the command line and in files.
    pub name: &'static str,
    /// What the hands are for in a frame, given the hand that pointed in the frame before.
    pub roles: fn(frame: &InputFrame, pointer: Role) -> HandRoles,
}

impl Technique {
    /// Whether the other hand can hold the drawing.
    pub fn uses_other_hand(&self) -> bool {
        let hand = Hand { grab: true, ..Hand::default() };
        let frame = InputFrame { dominant: hand, other: hand, ..InputFrame::default() };
        (self.roles)(&frame, Role::Dominant).holds[Role::Other as usize]
    }
}

/// The technique for a person who has only one hand free.
pub const ONE_HANDED: Technique = one_handed::TECHNIQUE;

/// Every technique. The first is the default.
pub const ALL: [Technique; 3] =
    [asymmetric::TECHNIQUE, symmetric::TECHNIQUE, one_handed::TECHNIQUE];

/// The technique of this name, or a message that names those that there are.
pub fn named(name: &str) -> Result<Technique, String> {
    ALL.into_iter().find(|technique| technique.name == name).ok_or_else(|| {
        format!("there is no technique {name:?}; there are {}", ALL.map(|it| it.name).join(", "))
    })
}
