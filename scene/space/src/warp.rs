//! How a picture is bent and dimmed on its way to one projector.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::{EyeView, Fov};

/// No picture of a curved screen reaches farther from its axis than this tangent, which is 80°.
const WIDEST: f64 = 5.67;

/// A mesh of triangles that lays a picture on an output. Both run from (0, 0) at the top left to (1, 1).
#[derive(Clone, Debug, PartialEq)]
pub struct Warp {
    /// The triangles' corners.
    pub points: Vec<WarpPoint>,
    /// What they leave of the output is black.
    pub triangles: Vec<[u32; 3]>,
    /// The top left and the bottom right of a rectangle that they cover, if one is known.
    pub covered: Option<[DVec2; 2]>,
    /// The share of the picture that a neighbour also lights: at the left, right, top and bottom.
    pub blend: [f64; 4],
    /// The projector's light is its signal to this power.
    pub gamma: f64,
    /// The light that it gives for black, as a share of that for white.
    pub black_level: f64,
    /// What its maps and masks do to each pixel.
    pub light: Option<Arc<LightMap>>,
}

/// A corner of a [`Warp`]'s triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WarpPoint {
    /// Where it is in the output, in homogeneous coordinates.
    pub output: DVec3,
    /// Where it is in the picture.
    pub picture: DVec2,
    /// On a curved screen, the point of the room that it lights. It shows what each eye sees there.
    pub surface: Option<DVec3>,
    /// What its light is multiplied by.
    pub gain: f64,
}

/// A gain and a lift for each channel of each pixel of an output, in linear light.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LightMap {
    /// The width and the height.
    pub size: [u32; 2],
    /// Rows from the top. For red, green and blue there is the gain and then the lift, of 65,535.
    pub pixels: Vec<[[u16; 2]; 3]>,
}

impl WarpPoint {
    /// One at this place of the `output` that shows that of the `picture`, at full light.
    pub fn new(output: DVec2, picture: DVec2) -> Self {
        Self { output: output.extend(1.0), picture, surface: None, gain: 1.0 }
    }
}

/// It changes nothing.
impl Default for Warp {
    fn default() -> Self {
        let corners = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE];
        Self {
            points: corners.map(|corner| WarpPoint::new(corner, corner)).into(),
            triangles: vec![[0, 1, 2], [2, 1, 3]],
            covered: Some([DVec2::ZERO, DVec2::ONE]),
            blend: [0.0; 4],
            gamma: 2.2,
            black_level: 0.0,
            light: None,
        }
    }
}

impl EyeView {
    /// The same eye, with a field that just holds the curved screen of these `warps`, if they have one.
    pub fn fitted_to<'a>(self, warps: impl IntoIterator<Item = &'a Warp>) -> Self {
        let (to_eye, mut least, mut most) =
            (self.pose.inverse(), DVec2::INFINITY, -DVec2::INFINITY);
        let curved =
            warps.into_iter().flat_map(|warp| warp.points.iter().map_while(|it| it.surface));
        for seen in curved.map(|point| to_eye.transform(point)) {
            let slope = (seen.truncate() / (-seen.z).max(1e-6))
                .clamp(DVec2::splat(-WIDEST), DVec2::splat(WIDEST));
            (least, most) = (least.min(slope), most.max(slope));
        }
        let fov = Fov { left: least.x, right: most.x, down: least.y, up: most.y };
        if least.cmplt(most).all() { Self { fov, ..self } } else { self }
    }
}
