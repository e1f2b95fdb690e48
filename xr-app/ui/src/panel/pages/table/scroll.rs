//! Scrolling along one axis. `egui`'s own offset is an `f32`, which a million rows down moves in
//! steps of two points, and a few million down cannot tell rows apart.

use std::ops::Range;

use egui::{Rect, Sense, Ui};

use crate::theme;

/// The width of a bar, and the shortest that its handle gets, so that a ray can take it.
pub const BAR: f32 = 12.0;
const MIN_HANDLE: f32 = 32.0;

/// A view of some length into items of one size.
#[derive(Debug, Default)]
pub struct Scroll {
    /// How many points of the items lie before the view.
    offset: f64,
    item: f64,
    count: usize,
    view: f64,
}

impl Scroll {
    /// Says how large the items and the view are now.
    pub fn measure(&mut self, item: f32, count: usize, view: f32) {
        (self.item, self.count, self.view) = (item.into(), count, view.max(0.0).into());
        self.advance(0.0);
    }

    /// Moves the view toward the last item by so many points.
    pub fn advance(&mut self, points: f64) {
        self.offset = (self.offset + points).clamp(0.0, self.hidden());
    }

    /// Moves the view as little as shows all of an item.
    pub fn reveal(&mut self, index: usize) {
        let start = index as f64 * self.item;
        self.offset = self.offset.max(start + self.item - self.view).min(start);
    }

    /// The items of which a part is in view.
    pub fn visible(&self) -> Range<usize> {
        let [start, end] = [self.offset, self.offset + self.view].map(|it| it / self.item);
        start as usize..(end.ceil() as usize).min(self.count)
    }

    /// How far into the view an item starts.
    pub fn place(&self, index: usize) -> f32 {
        (index as f64 * self.item - self.offset) as f32
    }

    /// A bar along this `axis` of the `track`, if there is anything to scroll to. A press beside
    /// its handle brings that there.
    pub fn bar(&mut self, ui: &Ui, track: Rect, axis: usize) {
        let colors = theme::of(ui.ctx());
        let (hidden, length) = (self.hidden(), track.size()[axis]);
        let handle = (length * (self.view / (self.view + hidden)) as f32).max(MIN_HANDLE);
        if hidden == 0.0 || length <= handle {
            return;
        }
        let per_point = hidden / f64::from(length - handle);
        let start = |scroll: &Self| track.min[axis] + (scroll.offset / per_point) as f32;
        let response = ui.interact(track, ui.scope_id().with(("scroll", axis)), Sense::drag());
        match response.interact_pointer_pos().map(|at| at[axis] - start(self) - handle / 2.0) {
            Some(miss) if response.drag_started() && miss.abs() > handle / 2.0 => {
                self.advance(f64::from(miss) * per_point);
            }
            Some(_) if !response.drag_started() => {
                self.advance(f64::from(response.drag_delta()[axis]) * per_point);
            }
            _ => {}
        }
        let mut rect = track.shrink(2.0);
        ui.painter().rect_filled(rect, 4.0, colors.well);
        (rect.min[axis], rect.max[axis]) = (start(self), start(self) + handle);
        let is_lit = response.hovered() || response.dragged();
        ui.painter().rect_filled(rect, 4.0, if is_lit { colors.accent } else { colors.border });
    }

    fn hidden(&self) -> f64 {
        (self.count as f64 * self.item - self.view).max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_of_fifty_million_rows_moves_by_half_a_point() {
        let (mut scroll, last) = (Scroll::default(), 49_999_999);
        scroll.measure(26.0, last + 1, 260.0);
        scroll.reveal(last);
        assert_eq!((scroll.visible(), scroll.place(last)), (last - 9..last + 1, 234.0));
        scroll.advance(-0.5);
        assert_eq!((scroll.visible(), scroll.place(last)), (last - 10..last + 1, 234.5));
        scroll.measure(26.0, 3, 260.0);
        assert_eq!((scroll.visible(), scroll.place(0)), (0..3, 0.0));
    }
}
