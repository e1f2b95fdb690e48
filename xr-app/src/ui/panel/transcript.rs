//! With `SKEIN_LOG=trace`, what the panel says and where: for whoever scripts a hand or a mouse.

use egui::Shape;
use egui::epaint::ClippedShape;
use serde_json::{Value, json};

use super::Place;

#[derive(Debug, Default)]
pub struct Transcript {
    entries: Vec<Value>,
    /// How many presses have ended on the panel.
    pub clicks: u32,
    /// The clicks that it was last said to rest after, unless it has changed since.
    rested: Option<u32>,
}

impl Transcript {
    /// Logs every text that can be seen, with its middle in points and in the room, if any is new.
    pub fn follow(&mut self, shapes: &[ClippedShape], place: &Place) {
        if !tracing::enabled!(tracing::Level::TRACE) {
            return;
        }
        let entry = |painted: &ClippedShape| {
            let Shape::Text(text) = &painted.shape else { return None };
            let middle = text.visual_bounding_rect().center();
            painted.clip_rect.contains(middle).then(|| {
                json!({"text": text.galley.text(), "at": [middle.x, middle.y], "room": place.to_room(middle)})
            })
        };
        let entries: Vec<_> = shapes.iter().filter_map(entry).collect();
        if entries != self.entries {
            tracing::trace!("panel {}", json!(entries));
            (self.entries, self.rested) = (entries, None);
        }
    }

    /// Logs that every click so far has had its effect, and that nothing is moving.
    pub fn rest(&mut self) {
        if self.rested.replace(self.clicks) != Some(self.clicks) {
            tracing::trace!("at rest after {} clicks", self.clicks);
        }
    }
}
