//! The kinematic chain: one hand holds the drawing, and the dominant one works in its frame.

use skein_devices::{InputFrame, Role};

use super::{Duties, Technique};

pub const TECHNIQUE: Technique = Technique { name: "asymmetric", duties };

fn duties(frame: &InputFrame, _pointer: Role) -> Duties {
    Duties {
        pointer: Role::Dominant,
        helper: Some(Role::Other),
        holds: [frame.dominant.grab, frame.other.grab],
    }
}
