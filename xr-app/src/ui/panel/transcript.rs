//! With `SKEIN_LOG=trace`, what the panel says and where: for whoever scripts a hand or a mouse.

use egui::Shape;
use egui::epaint::ClippedShape;
use serde_json::{Value, json};

use super::Place;

#[derive(Debug, Default)]
pub struct Transcript(Vec<Value>);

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
        if entries != self.0 {
            tracing::trace!("panel {}", json!(entries));
            self.0 = entries;
        }
    }
}
