//! The kinematic chain: one hand holds the drawing, and the dominant one works in its frame.

use skein_devices::{InputFrame, Role};

use super::{HandRoles, Technique};

pub const TECHNIQUE: Technique = Technique::built_in("asymmetric", roles);

fn roles(frame: &InputFrame, _pointer: Role) -> HandRoles {
    HandRoles {
        pointer: Role::Dominant,
        helper: Some(Role::Other),
        holds: [frame.dominant.grab, frame.other.grab],
    }
}
