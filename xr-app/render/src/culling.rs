//! Leaving out what no eye sees, a run of slots at a time.
//!
//! Slots are never reordered, so the picture is the same to the bit. In return, a run can only be
//! left out if its elements lie together, as those of most meshes and lattices do.

use std::ops::Range;

use glam::{DAffine3, DVec3, Vec3A};
use skein_space::{EyeView, Fov};

use crate::view::PassView;

/// How many slots share a box.
const RUN: usize = 1024;
/// What is drawn reaches at most this many pixels beyond its true outline.
const FRINGE: f64 = 2.0;
/// The share by which the shaders' rounding could misjudge a distance.
const ROUNDING: f32 = 0.01;

/// Slots that may be in view.
#[derive(Clone, Debug)]
pub(crate) struct VisibleRun {
    pub slots: Range<u32>,
    /// The least and the most pixels that a unit of length can span there.
    pub pixels_per_unit: [f32; 2],
}

/// For each run of slots, the corners of a box that holds their centres. A box never shrinks.
#[derive(Default)]
pub(crate) struct RunBounds(Vec<[Vec3A; 2]>);

impl RunBounds {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Makes room for a `point` in the box of a slot.
    #[inline]
    pub fn grow(&mut self, slot: usize, point: Vec3A) {
        if self.0.len() <= slot / RUN {
            self.0.resize(slot / RUN + 1, [Vec3A::INFINITY, Vec3A::NEG_INFINITY]);
        }
        let [min, max] = &mut self.0[slot / RUN];
        (*min, *max) = (min.min(point), max.max(point));
    }

    /// Makes room for a `point` in every box.
    pub fn grow_all(&mut self, point: Vec3A) {
        (0..self.0.len()).for_each(|run| self.grow(run * RUN, point));
    }

    /// The runs of the first `count` slots that an eye may see, if nothing reaches further than
    /// `margin` from its centre.
    pub fn in_view(&self, frusta: &[Frustum], count: usize, margin: f32) -> Vec<VisibleRun> {
        let run = |(start, &[min, max]): (usize, &[Vec3A; 2])| {
            let (middle, half) = ((min + max) / 2.0, (max - min) / 2.0);
            let is_seen = |frustum: &Frustum| {
                frustum.sides.iter().all(|side| side.heights(middle, half)[1] >= -margin)
            };
            (min.x <= max.x && frusta.iter().any(is_seen)).then(|| VisibleRun {
                slots: start as u32..count.min(start + RUN) as u32,
                pixels_per_unit: pixels_per_unit(frusta, |plane| plane.heights(middle, half)),
            })
        };
        (0..count).step_by(RUN).zip(&self.0).filter_map(run).collect()
    }
}

/// The least and the most pixels that a unit of length can span, in something whose `heights` above
/// a plane are known.
pub(crate) fn pixels_per_unit(
    frusta: &[Frustum],
    heights: impl Fn(&Plane) -> [f32; 2],
) -> [f32; 2] {
    frusta.iter().fold([f32::MAX, 0.0], |[min, max], frustum| {
        let [near, far] = heights(&frustum.sides[0]);
        let pixels = |depth: f32| 1.0 / (frustum.pixel * depth).max(1e-30);
        [min.min(pixels(far * (1.0 + ROUNDING))), max.max(pixels(near * (1.0 - ROUNDING)))]
    })
}

/// A plane through an eye, which faces into its view.
pub(crate) struct Plane {
    pub normal: Vec3A,
    /// The height of the origin above the plane.
    pub offset: f32,
}

impl Plane {
    /// The least and the greatest height of a box above the plane.
    fn heights(&self, middle: Vec3A, half: Vec3A) -> [f32; 2] {
        let (height, reach) = (self.normal.dot(middle) + self.offset, self.normal.abs().dot(half));
        [height - reach, height + reach]
    }
}

/// What an eye sees, in the coordinates of the boxes.
pub(crate) struct Frustum {
    /// The first plane faces straight ahead.
    sides: [Plane; 5],
    /// The slope that a pixel spans.
    pixel: f32,
}

impl Frustum {
    /// Each eye's frustum. `to_room` may scale, but alike on all axes.
    pub fn each(view: &PassView<'_>, to_room: DAffine3) -> Vec<Self> {
        let scale = to_room.matrix3.x_axis.length();
        let back = (to_room.matrix3 / scale).transpose();
        let of = |eye: &EyeView| {
            let (Fov { left, right, up, down }, pixel) = (eye.fov, view.pixel(eye));
            let origin = (to_room.translation - eye.pose.position) / scale;
            let plane = |normal: DVec3| {
                let normal = eye.pose.orientation * normal.normalize();
                Plane { normal: (back * normal).as_vec3a(), offset: normal.dot(origin) as f32 }
            };
            // A disc that faces the eye is stretched towards the side of a wide view.
            let side = |outward: DVec3, slope: f64| {
                plane(-outward - DVec3::Z * (slope + FRINGE * pixel * slope.hypot(1.0)))
            };
            let sides = [
                plane(DVec3::NEG_Z),
                side(DVec3::NEG_X, -left),
                side(DVec3::X, right),
                side(DVec3::NEG_Y, -down),
                side(DVec3::Y, up),
            ];
            Self { sides, pixel: pixel as f32 }
        };
        view.eyes.iter().map(of).collect()
    }
}

#[cfg(test)]
mod tests {
    use glam::DQuat;
    use skein_scene::{Author, Builder, Document, DrawingPoint, Edit, VertexId};
    use skein_space::{Placement, Pose, RoomPoint, Screen, StereoMode};
    use skein_view::Drawing;

    use super::*;
    use crate::{FrameRing, FrameScene, Gpu, Offscreen, Renderer, Samples, Shading};

    const SIDE: u32 = 20;

    /// A lattice about the origin, with some of its edges directed.
    fn lattice() -> Document {
        let mut builder = Builder::default();
        for number in 0..SIDE.pow(3) {
            let id = builder.vertex(&number.to_string());
            let steps = [1, SIDE, SIDE * SIDE];
            let place = DVec3::from(steps.map(|step| f64::from(number / step % SIDE)));
            builder.set_position(id, DrawingPoint(place - f64::from(SIDE / 2))).unwrap();
            for step in steps.into_iter().filter(|step| number / step % SIDE > 0) {
                builder.edge(VertexId(number - step), id, step == 1);
            }
        }
        builder.finish()
    }

    #[test]
    fn what_is_left_out_changes_no_pixel() {
        let gpu = Gpu::headless().unwrap();
        let mut ring = FrameRing::new(&gpu).unwrap();
        let mut renderers = [(); 2].map(|()| Renderer::new(Shading::Lit));
        let mut offscreen =
            Offscreen::new(&gpu, [96, 64], StereoMode::SideBySide, Samples::One).unwrap();
        let head = Pose::IDENTITY;
        let screen = Screen::centred(Pose::at(DVec3::new(0.2, 0.1, -1.0)), [0.6, 0.4].into());
        let eyes = screen.views(&head, 0.064, 2).unwrap();

        let mut edited = Drawing::new(lattice());
        let mut cursor = edited.cursor();
        let (mut random, mut shares) = (fastrand::Rng::with_seed(5), Vec::new());
        for round in 0..10 {
            let mut within = || DVec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0;
            let placement = Placement {
                rotation: DQuat::from_scaled_axis(within() * 3.0),
                translation: within() * 1.2 + DVec3::NEG_Z * 0.25 * f64::from(round % 5),
                scale: 0.15,
            };
            // A vertex from anywhere comes into view, with its edges.
            let id = VertexId(random.u32(..SIDE.pow(3)));
            let to = placement.to_drawing(RoomPoint(DVec3::new(0.1, 0.05, -0.5)));
            let edit = Edit::Move(vec![(id, Some(to))]).into();
            edited.edit(|store| store.commit(Author::viewer(0), edit)).unwrap();
            let changes = edited.changes(&mut cursor).unwrap();

            let scene = FrameScene {
                thinning: [1, 1, 7][round as usize % 3],
                ..FrameScene::new(placement)
            };
            let [culled, whole] = [0, 1].map(|which| {
                let renderer = &mut renderers[which];
                renderer.follow(edited.document(), edited.figure(), &changes);
                if which == 1 {
                    let drawing = &mut renderer.drawing;
                    for boxes in [&mut drawing.point_boxes, &mut drawing.segment_boxes] {
                        boxes.0.fill([Vec3A::splat(-1e9), Vec3A::splat(1e9)]);
                    }
                }
                let mut frame = ring.begin().unwrap();
                renderer.prepare(&mut frame, &scene).unwrap();
                offscreen.draw(&mut frame, renderer, &eyes).unwrap();
                (offscreen.finish(frame).unwrap().pixels, ring.latest().unwrap().vertices)
            });
            assert!(culled.0 == whole.0, "round {round}");
            assert!(culled.0.chunks(4).any(|pixel| pixel != &culled.0[..4]), "round {round}");
            shares.push(culled.1 as f64 / whole.1 as f64);
        }
        assert!(
            shares.iter().all(|&it| it < 1.0) && shares.iter().any(|&it| it < 0.6),
            "{shares:?}"
        );
    }
}
