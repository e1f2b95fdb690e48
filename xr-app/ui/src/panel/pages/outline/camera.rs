//! Which part of a diagram the page shows, and how large.

use egui::Pos2;
use glam::DVec2;
use skein_outline::Rect;

/// Unless the person zooms out, nothing is drawn smaller than this, at which a node's type is 9 points.
const LEGIBLE_SCALE: f64 = 0.9;
const MAX_SCALE: f64 = 3.0;
const MARGIN: f64 = 12.0;

/// The parts of a diagram that a camera is aimed by.
#[derive(Clone, Copy)]
pub struct Extents {
    pub whole: Rect,
    pub surroundings: Rect,
    /// The box of the node that it follows.
    pub focus: Rect,
}

/// The person's wishes.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Camera {
    pub zoom: Zoom,
    /// The point that they have brought to the middle since the last move.
    pub centre: Option<DVec2>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Zoom {
    /// As much as can be shown legibly.
    #[default]
    Legible,
    Whole,
    Scale(f64),
}

/// From a diagram's points to the page's.
#[derive(Clone, Copy)]
pub struct PageTransform {
    pub scale: f64,
    origin: DVec2,
}

pub fn to_dvec2(vector: egui::Vec2) -> DVec2 {
    DVec2::new(vector.x.into(), vector.y.into())
}

impl Camera {
    pub const WHOLE: Self = Self { zoom: Zoom::Whole, centre: None };

    /// What an `area` of the page shows. It has no empty side while there is more at the other.
    pub fn transform(&self, extents: &Extents, area: egui::Rect) -> PageTransform {
        let Extents { whole, surroundings, focus } = *extents;
        let room = (to_dvec2(area.size()) - 2.0 * MARGIN).max(DVec2::ONE);
        let fitting = (room / (whole.max - whole.min)).min_element().min(1.0);
        let scale = match self.zoom {
            Zoom::Legible => fitting.max(LEGIBLE_SCALE),
            Zoom::Whole => fitting,
            Zoom::Scale(scale) => scale.clamp(fitting, MAX_SCALE),
        };
        let half = room / scale / 2.0;
        // The nearest middle at which the view holds a rectangle, or else lies within it.
        let fitted = |centre: DVec2, rect: Rect| {
            let (first, second) = (rect.min + half, rect.max - half);
            centre.clamp(first.min(second), first.max(second))
        };
        let followed = || fitted(fitted(focus.centre(), surroundings), focus);
        let wanted = self.centre.unwrap_or_else(followed);
        // What fits is in the middle across, and at the top.
        let at_rest = whole.top() + DVec2::Y * half.y;
        let fits = (whole.max - whole.min).cmple(2.0 * half);
        let centre = DVec2::select(fits, at_rest, fitted(wanted, whole));
        PageTransform { scale, origin: to_dvec2(area.center().to_vec2()) - centre * scale }
    }

    /// The camera that shows an `area` a `factor` larger than `now`, with one `spot` of it kept still.
    pub fn zoomed(now: &PageTransform, area: egui::Rect, spot: Pos2, factor: f64) -> Self {
        let scale = (now.scale * factor).min(MAX_SCALE);
        let centre = now.to_diagram(spot) + to_dvec2(area.center() - spot) / scale;
        Self { zoom: Zoom::Scale(scale), centre: Some(centre) }
    }
}

impl PageTransform {
    pub fn to_page(self, point: DVec2) -> Pos2 {
        (self.origin + point * self.scale).as_vec2().to_array().into()
    }

    pub fn to_diagram(self, point: Pos2) -> DVec2 {
        (to_dvec2(point.to_vec2()) - self.origin) / self.scale
    }

    /// A `share` of the way to another.
    pub fn lerp(self, other: Self, share: f64) -> Self {
        let scale = self.scale + (other.scale - self.scale) * share;
        Self { scale, origin: self.origin.lerp(other.origin, share) }
    }
}
