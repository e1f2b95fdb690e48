//! What waits to be done to the editor, in the order in which it came.

use skein_devices::{Hand, InputFrame};
use skein_editor::ViewerId;
use skein_interact::Source;

use super::seated::SeatedEditor;

/// One call of the editor.
#[expect(clippy::large_enum_variant, reason = "nearly every step is a frame")]
enum Step {
    Frame(ViewerId, Source, InputFrame),
    Call(Box<dyn FnOnce(&mut SeatedEditor) + Send>),
}

#[derive(Default)]
pub struct Steps {
    steps: Vec<Step>,
    /// The time of the update that follows them. One update does for any number.
    update: Option<f64>,
}

impl Steps {
    pub fn push_call(&mut self, call: impl FnOnce(&mut SeatedEditor) + Send + 'static) {
        self.steps.push(Step::Call(Box::new(call)));
    }

    /// Of a run of frames in which the hands only move, the first and the last are kept. So an
    /// editor that takes longer for a frame than the trackers do does not fall ever further behind.
    pub fn push_frame(&mut self, viewer: ViewerId, source: &Source, frame: &InputFrame) {
        let is_alike = |step: &Step| {
            matches!(step, Step::Frame(who, from, earlier)
                if (*who, from) == (viewer, source) && controls(earlier) == controls(frame))
        };
        if self.steps.last_chunk::<2>().is_some_and(|last| last.iter().all(is_alike)) {
            self.steps.pop();
        }
        self.steps.push(Step::Frame(viewer, source.clone(), *frame));
    }

    pub fn push_update(&mut self, now: f64) {
        self.update = Some(now);
    }

    /// Whether anything but frames and an update waits.
    pub fn has_calls(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Call(_)))
    }

    pub fn frames(&self) -> impl Iterator<Item = (ViewerId, &Source, &InputFrame)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Frame(viewer, source, frame) => Some((*viewer, source, frame)),
            Step::Call(_) => None,
        })
    }

    pub fn take_by(self, editor: &mut SeatedEditor) {
        for step in self.steps {
            match step {
                Step::Frame(viewer, source, frame) => editor.frame(viewer, &source, &frame),
                Step::Call(call) => call(editor),
            }
        }
        if let Some(now) = self.update {
            editor.update(now);
        }
    }
}

/// A frame's hands but for where they are, and with their sticks' tremor rounded away.
fn controls(frame: &InputFrame) -> [Hand; 2] {
    [frame.dominant, frame.other].map(|hand| Hand {
        pose: hand.pose.map(|_| Default::default()),
        stick: (hand.stick * 4.0).round(),
        ..hand
    })
}
