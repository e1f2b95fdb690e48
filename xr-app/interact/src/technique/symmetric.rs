//! The hands are equals: it takes both to hold the drawing, and either can point.

use skein_devices::{InputFrame, Role};

use super::{HandRoles, Technique};

pub const TECHNIQUE: Technique = Technique::built_in("symmetric", roles);

fn roles(frame: &InputFrame, pointer: Role) -> HandRoles {
    let is_busy =
        |role| frame.hand(role).select || frame.hand(role).menu || frame.hand(role).cancel;
    // The ray passes to the hand that presses a button while the pointing one presses none.
    let pointer =
        if is_busy(pointer.opposite()) && !is_busy(pointer) { pointer.opposite() } else { pointer };
    HandRoles { pointer, helper: None, holds: [frame.dominant.grab && frame.other.grab; 2] }
}
