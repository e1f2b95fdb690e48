//! The room's tracking and display, and the conditions that they cannot give.

use skein_devices::{BodyPart, Role};
use skein_interact::Pointer;

use super::{DisplayKind, Handedness, TrialSettings};

/// The display and the tracking of a run.
#[derive(Clone, Copy, Debug)]
pub struct Equipment {
    /// The kind of display that the participant looks at.
    pub display: DisplayKind,
    /// Whether each eye can have its own picture.
    pub has_stereo: bool,
    /// Whether the picture can follow the head.
    pub has_head: bool,
    /// Whether the input's dominant hand, and its other, are tracked. With neither, the mouse works.
    pub hands: [bool; 2],
}

impl Equipment {
    /// Whether the participant works with the mouse.
    pub fn is_mouse(&self) -> bool {
        self.display == DisplayKind::Desktop && self.hands == [false; 2]
    }

    /// Whether a tracker follows this part. Only such a part can be lost: a mouse has no ray while
    /// it turns the drawing, and that is no fault.
    pub(crate) fn tracks(&self, part: BodyPart) -> bool {
        part.role().map_or(self.has_head, |role: Role| self.hands[role as usize])
    }

    /// Why trials with these `settings` would not be what their rows claim, if they would not.
    pub fn unmet_need(&self, settings: &TrialSettings) -> Option<String> {
        let has_pointer = self.hands[usize::from(settings.handedness == Handedness::Left)];
        let is_mouse = self.is_mouse();
        let is_altered = settings.lag > 0.0 || settings.gain != 1.0 || settings.filter;
        let is_reduced = [settings.stereo, settings.head_tracking].contains(&Some(false));
        if settings.is_two_handed() && self.hands != [true; 2] {
            return Some(format!("`technique = {}` needs two tracked hands", settings.technique));
        }
        let unmet_need = if !has_pointer && !is_mouse {
            "nothing tracks the hand that points"
        } else if is_mouse && settings.pointer == Pointer::Tip {
            "`pointer = tip` needs a tracked hand, and a mouse has only a ray"
        } else if is_mouse && settings.plugin.is_some() {
            "a `technique` that is a plug-in needs a tracked hand"
        } else if is_mouse && is_altered {
            "`lag`, `gain` and `filter` need a tracked hand, and do not apply to a mouse"
        } else if settings.stereo == Some(true) && !self.has_stereo {
            "`stereo = true` needs a stereo mode, from `--stereo` or the rig"
        } else if settings.head_tracking == Some(true) && !self.has_head {
            "`head_tracking = true` needs a wall with a tracked head, or a headset"
        } else if self.display == DisplayKind::Headset && is_reduced {
            "a headset cannot turn `stereo` or `head_tracking` off"
        } else {
            return None;
        };
        Some(unmet_need.into())
    }
}
