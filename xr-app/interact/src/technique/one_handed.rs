//! The dominant hand does everything in turn, and the other nothing.

use skein_devices::{InputFrame, Role};

use super::{HandRoles, Technique};

pub const TECHNIQUE: Technique = Technique::built_in("one-handed", roles);

fn roles(frame: &InputFrame, _pointer: Role) -> HandRoles {
    HandRoles { pointer: Role::Dominant, helper: None, holds: [frame.dominant.grab, false] }
}
