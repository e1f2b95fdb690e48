//! What the hands mean.
//!
//! A built-in technique only says, for each frame, which hand points and which hands hold the
//! drawing. A plug-in also says where the pointer is, what it takes, and where that goes. All the
//! rest is common, so every technique can do every task, with the same feedback.

mod asymmetric;
mod intent;
mod one_handed;
mod plugin;
mod steering;
mod symmetric;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::Arc;

use skein_devices::{Hand, InputFrame, Role};

pub use self::intent::{Intent, Shape, Target};
pub(crate) use self::plugin::Fingerprint;
pub use self::plugin::{Plugged, Shelf, find};
pub(crate) use self::steering::{Press, Situation, Steering};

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

/// What the hands are for in a frame, given the hand that pointed in the frame before.
type Roles = fn(frame: &InputFrame, pointer: Role) -> HandRoles;

/// A way to work with the hands.
#[derive(Clone, Debug)]
pub struct Technique {
    /// Its name on the command line and in files.
    pub name: Cow<'static, str>,
    /// How it shares the work between the hands.
    pub roles: Roles,
    /// Its code, unless it is built in.
    pub plugin: Option<Arc<Plugged>>,
}

impl Technique {
    const fn built_in(name: &'static str, roles: Roles) -> Self {
        Self { name: Cow::Borrowed(name), roles, plugin: None }
    }

    /// Whether the other hand can hold the drawing.
    pub fn uses_other_hand(&self) -> bool {
        let hand = Hand { grab: true, ..Hand::default() };
        let frame = InputFrame { dominant: hand, other: hand, ..InputFrame::default() };
        (self.roles)(&frame, Role::Dominant).holds[Role::Other as usize]
    }
}

impl Default for Technique {
    fn default() -> Self {
        asymmetric::TECHNIQUE
    }
}

impl PartialEq for Technique {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.plugin == other.plugin
    }
}

/// The technique for a person who has only one hand free.
pub const ONE_HANDED: Technique = one_handed::TECHNIQUE;

/// Every built-in technique. The first is the default.
pub const ALL: [Technique; 3] =
    [asymmetric::TECHNIQUE, symmetric::TECHNIQUE, one_handed::TECHNIQUE];

/// The built-in technique of this name, or a message that names those that there are.
pub fn named(name: &str) -> Result<Technique, String> {
    ALL.into_iter().find(|technique| technique.name == name).ok_or_else(|| {
        format!(
            "there is no built-in technique {name:?}; there are {}",
            ALL.map(|it| it.name).join(", ")
        )
    })
}
