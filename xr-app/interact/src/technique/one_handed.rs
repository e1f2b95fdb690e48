//! The dominant hand does everything in turn, and the other nothing.

use skein_devices::{InputFrame, Role};

use super::{Duties, Technique};

pub const TECHNIQUE: Technique = Technique { name: "one-handed", duties };

fn duties(frame: &InputFrame, _pointer: Role) -> Duties {
    Duties { pointer: Role::Dominant, helper: None, holds: [frame.dominant.grab, false] }
}
