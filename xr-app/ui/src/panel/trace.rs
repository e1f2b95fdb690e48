//! With `SKEIN_LOG=trace`, what the panel says and where: for whoever scripts a hand or a mouse.

use egui::Shape;
use egui::epaint::ClippedShape;
use serde_json::{Value, json};
use skein_space::Quad;

use super::pointer;

#[derive(Debug, Default)]
pub struct PanelTrace {
    entries: Vec<Value>,
    /// The clicks that it was last said to rest after, unless it has changed since.
    rested: Option<u32>,
}

impl PanelTrace {
    /// Logs every text that can be seen, with its middle in points and in the room, if any is new.
    pub fn follow(&mut self, shapes: &[ClippedShape], quad: Quad) {
        if !(tracing::enabled!(tracing::Level::TRACE) || cfg!(test)) {
            return;
        }
        let entry = |painted: &ClippedShape| {
            let Shape::Text(text) = &painted.shape else { return None };
            let middle = text.visual_bounding_rect().center();
            painted.clip_rect.contains(middle).then(|| {
                json!({"text": text.galley.text(), "at": [middle.x, middle.y], "room": pointer::to_room(quad, middle)})
            })
        };
        let entries: Vec<_> = shapes.iter().filter_map(entry).collect();
        if entries != self.entries {
            tracing::trace!("panel {}", json!(entries));
            (self.entries, self.rested) = (entries, None);
        }
    }

    /// The middle of a text that the last pass showed, in points.
    #[cfg(test)]
    pub fn find(&self, text: &str) -> Option<egui::Pos2> {
        let entry = self.entries.iter().find(|entry| entry["text"] == text)?;
        serde_json::from_value::<[f32; 2]>(entry["at"].clone()).ok().map(Into::into)
    }

    /// Logs that every click so far has had its effect, and that nothing is moving.
    pub fn rest(&mut self, clicks: u32) {
        if self.rested.replace(clicks) != Some(clicks) {
            tracing::trace!("at rest after {clicks} clicks");
        }
    }
}
