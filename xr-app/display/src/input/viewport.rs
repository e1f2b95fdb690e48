//! The picture that the mouse is over, and whose it is.

use glam::{DVec2, DVec3};
use skein_editor::ViewerId;
use skein_space::{EyeView, Screen};
use winit::dpi::PhysicalPosition;

/// Whom the desktop window shows, and whom its mouse and keys act for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowRole {
    /// The main viewer sits at the window.
    Main,
    /// It shows what the main viewer sees elsewhere. Keys act for them, and the mouse does not.
    Mirror,
    /// As a mirror, but the mouse takes turns with the main viewer's hands.
    Remote,
    /// Someone else sits at the window, with a view, a selection and an undo history of their own.
    Onlooker(ViewerId),
}

impl WindowRole {
    pub fn viewer(self) -> ViewerId {
        if let Self::Onlooker(viewer) = self { viewer } else { ViewerId::MAIN }
    }

    /// Whether the window shows another display's view.
    pub fn is_mirror(self) -> bool {
        matches!(self, Self::Mirror | Self::Remote)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Viewport {
    pub role: WindowRole,
    pub screen: Screen,
    /// From midway between the eyes.
    pub view: EyeView,
    /// The pixels of one eye's picture, and how many such pictures lie across and down the window.
    pub pixels: [u32; 2],
    pub tiles: [u32; 2],
}

impl Viewport {
    pub fn viewer(&self) -> ViewerId {
        self.role.viewer()
    }

    /// Where the pointer is in whichever eye's picture it is over, from (0, 0) at the top left to (1, 1).
    pub fn place(&self, pointer: PhysicalPosition<f64>) -> DVec2 {
        let place = DVec2::new(pointer.x, pointer.y) / DVec2::from(self.pixels.map(f64::from));
        place - place.floor().clamp(DVec2::ZERO, DVec2::from(self.tiles.map(f64::from)) - 1.0)
    }

    /// How far a point is in front of the eye.
    pub fn depth(&self, point: DVec3) -> f64 {
        (point - self.view.pose.position).dot(self.view.pose.forward())
    }

    /// The point at this `depth` that is seen at `place`.
    pub fn point(&self, place: DVec2, depth: f64) -> DVec3 {
        let direction = self.view.direction(place);
        self.view.pose.position + direction * depth / direction.dot(self.view.pose.forward())
    }
}
