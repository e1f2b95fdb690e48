//! One view of a scene as flat marks, sorted from far to near.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use skein_scene::{Color, DrawingPoint};
use skein_space::{Fov, RoomPoint};
use skein_view::figure::{Finish, Hull, Mesh, Shape};

use super::camera::View;
use super::lettering;
use super::marks::{Anchor, Mark, Picture};
use super::scene::{Body, Form, Part, Scene};
use crate::thumbnails;

/// A vertex's halo is this share of its radius wide, but at most this share of the picture's height.
const HALO: [f64; 2] = [0.2, 0.0012];
/// A rod is cut into at most this many pieces, so that each sorts at its own depth.
const MAX_PIECES: f64 = 12.0;
/// The depth that one piece may span, in near distances: about a tenth of the radius.
const PIECE_DEPTH: f64 = 100.0;
/// A hull's opacity, and that of one whose members are all dim.
const HULL_OPACITY: [u8; 2] = [36, 10];
/// How many corners a hull has.
const HULL_CORNERS: u8 = 72;
const HORIZON_CORNERS: u16 = 360;
/// Towards the light, as the eye sees it.
const LIGHT: DVec3 = DVec3::new(-0.4, 0.6, 0.69);

/// Works in the eye's frame, where the eye looks along −Z.
struct Painter<'a> {
    view: &'a View,
    /// Nothing nearer than this is drawn.
    near: f64,
    finish: Finish,
    /// The colour of the vertices' halos, if they have any.
    halo: Option<Color>,
    marks: Vec<(f64, Mark, Color)>,
}

impl Picture {
    pub(crate) fn of(scene: &Scene<'_>, view: &View) -> Self {
        let near = scene.radius * view.placement.scale * 1e-3;
        let finish = scene.figure.finish();
        let halo = (finish.has_halos && !view.transparent).then_some(scene.background);
        let mut painter = Painter { view, near, finish, halo, marks: Vec::new() };
        let mut meshes = BTreeMap::new();
        let globe = scene.document.stage().globe();
        let eye = view.placement.to_drawing(RoomPoint(view.eye.pose.position));
        let is_hidden = |point| globe.is_some_and(|globe| globe.hides(eye, DrawingPoint(point)));
        for body in scene.bodies() {
            match body.form {
                Form::Globe => painter.globe(&body),
                _ if is_hidden(body.from) && is_hidden(body.to) => {}
                _ if body.part == Part::Joint => {}
                Form::Solid(Shape::Sphere) => painter.ball(&body),
                Form::Rod => {
                    let first = painter.marks.len();
                    painter.rod(&body);
                    // Coasts lie on their globe or map, and so under all else.
                    let marks =
                        painter.marks[first..].iter_mut().filter(|_| body.part == Part::Backdrop);
                    marks.for_each(|mark| mark.0 = f64::MAX);
                }
                form => painter.mesh(&body, meshes.entry(form).or_insert_with(|| form.mesh())),
            }
        }
        for quad in &scene.quads {
            let corners = quad.corners.map(|corner| painter.to_eye(corner));
            painter.polygon(&corners, -corners[0].midpoint(corners[2]).z, quad.color);
        }
        for caption in &scene.captions {
            let at = painter.to_eye(caption.at);
            let size = painter.length_on_page(caption.height, at);
            let rise = size * (caption.text.lines().count() as f64 * 0.6 - 0.95);
            painter.text(at, -rise, size, -at.z, &caption.text, caption.color);
        }
        for (solid, address) in thumbnails::shown(scene.document, &scene.figure) {
            let at = painter.to_eye(solid.centre.0);
            if -at.z > near && !is_hidden(solid.centre.0) {
                let radius = painter.length_on_page(solid.size / 2.0 * thumbnails::SHARE, at);
                let mark = Mark::Thumbnail(painter.to_page(at), radius, address.into());
                painter.marks.push((-at.z, mark, Color([255; 4]).with_alpha(solid.color.0[3])));
            }
        }
        for hull in &scene.hulls {
            painter.hull(hull);
        }
        painter.marks.sort_by(|left, right| right.0.total_cmp(&left.0));
        let mut marks =
            Vec::from_iter(painter.marks.into_iter().map(|(_, mark, color)| (mark, color)));
        lettering::add(scene, view, &mut marks);
        let look = &scene.document.lens().look;
        Self {
            size: view.size,
            page: look.page,
            background: (!view.transparent).then_some(scene.background),
            font: look.font.clone(),
            marks,
            acknowledgement: scene.document.provenance().acknowledgement(),
        }
    }
}

impl Painter<'_> {
    fn to_eye(&self, point: DVec3) -> DVec3 {
        self.view.eye.pose.inverse().transform(self.view.placement.to_room(DrawingPoint(point)).0)
    }

    fn to_page(&self, seen: DVec3) -> DVec2 {
        let (Fov { left, right, up, down }, slope) = (self.view.eye.fov, seen.truncate() / -seen.z);
        let place = DVec2::new((slope.x - left) / (right - left), (up - slope.y) / (up - down));
        place * DVec2::from(self.view.size.map(f64::from))
    }

    /// How long on the page a length of the drawing is at this place.
    fn length_on_page(&self, length: f64, seen: DVec3) -> f64 {
        let Fov { up, down, .. } = self.view.eye.fov;
        length * self.view.placement.scale / -seen.z / (up - down) * f64::from(self.view.size[1])
    }

    fn ball(&mut self, body: &Body) {
        let at = self.to_eye(body.from);
        if -at.z > self.near {
            let (centre, radius) = (self.to_page(at), self.length_on_page(body.size / 2.0, at));
            let width = (HALO[0] * radius).min(HALO[1] * f64::from(self.view.size[1]));
            // It lies behind the ends of the vertex's own edges.
            let behind = body.size / 2.0 * self.view.placement.scale + 2.0 * self.near;
            let halo = self.halo.filter(|_| body.color.is_opaque() && body.part != Part::Bead);
            self.marks
                .extend(halo.map(|halo| (behind - at.z, Mark::Disc(centre, radius + width), halo)));
            let disc = if self.finish.is_flat { Mark::Disc } else { Mark::Ball };
            self.marks.push((-at.z, disc(centre, radius), body.color));
        }
    }

    /// A globe's horizon, behind all that it does not hide.
    fn globe(&mut self, body: &Body) {
        let (centre, radius) =
            (self.to_eye(body.from), body.size / 2.0 * self.view.placement.scale);
        let share = 1.0 - radius * radius / centre.length_squared();
        if share > 0.0 {
            let (first, second) = centre.normalize().any_orthonormal_pair();
            let corner = |step: u16| {
                let (sine, cosine) = (TAU * f64::from(step) / f64::from(HORIZON_CORNERS)).sin_cos();
                centre * share + (first * cosine + second * sine) * radius * share.sqrt()
            };
            self.polygon(
                &Vec::from_iter((0..HORIZON_CORNERS).map(corner)),
                f64::INFINITY,
                body.color,
            );
        }
    }

    /// The outline of a hull, behind all else.
    fn hull(&mut self, hull: &Hull) {
        let balls = hull.balls.iter().map(|&(centre, radius)| (self.to_eye(centre), radius));
        let discs = balls.filter(|(at, _)| -at.z > self.near);
        let discs = discs
            .map(|(at, radius)| (self.to_page(at).extend(0.0), self.length_on_page(radius, at)));
        let flat = Hull { balls: discs.collect(), ..*hull };
        let corner = |step: u8| {
            let along = DVec2::from_angle(TAU * f64::from(step) / f64::from(HULL_CORNERS));
            flat.reach(along.extend(0.0)).truncate()
        };
        if !flat.balls.is_empty() {
            let color = hull.color.with_alpha(HULL_OPACITY[usize::from(hull.is_dim)]);
            let outline = Mark::Polygon((0..HULL_CORNERS).map(corner).collect());
            self.marks.push((f64::INFINITY, outline, color));
        }
    }

    /// A rod ends at its vertex's surface, or it would be painted over the vertex.
    fn rod(&mut self, body: &Body) {
        let insets = body.hidden_length;
        let (along, length) = (body.to - body.from).normalize_and_length();
        if insets[0] + insets[1] >= length {
            return;
        }
        let mut ends =
            [body.from + along * insets[0], body.to - along * insets[1]].map(|it| self.to_eye(it));
        ends.sort_by(|left, right| left.z.total_cmp(&right.z));
        let [far, mut close] = ends;
        if -far.z <= self.near {
            return;
        } else if -close.z < self.near {
            close = far.lerp(close, (-self.near - far.z) / (close.z - far.z));
        }
        // The pieces of a faint rod would show where they overlap.
        let most = if body.color.is_opaque() { MAX_PIECES } else { 1.0 };
        let pieces = ((close.z - far.z) / (PIECE_DEPTH * self.near)).ceil().clamp(1.0, most);
        for piece in 0..pieces as u32 {
            let [from, to] = [piece, piece + 1].map(|end| far.lerp(close, f64::from(end) / pieces));
            let stroke = Mark::Stroke(
                [from, to].map(|it| self.to_page(it)),
                self.length_on_page(body.size, from.midpoint(to)),
            );
            // Just behind, so that a flat drawing has its vertices on top.
            self.marks.push((self.near - from.z, stroke, body.color));
        }
    }

    fn mesh(&mut self, body: &Body, mesh: &Mesh) {
        let (scale, turn) = body.scale_and_rotation();
        let place = |at: &glam::Vec3| self.to_eye(body.from + turn * (at.as_dvec3() * scale));
        let corners: Vec<_> = mesh.positions.iter().map(place).collect();
        let mut faces: Vec<_> =
            mesh.triangles.iter().map(|it| it.map(|index| corners[index as usize])).collect();
        faces.sort_by(|left, right| {
            left.iter().sum::<DVec3>().z.total_cmp(&right.iter().sum::<DVec3>().z)
        });
        let depth = -self.to_eye(body.from.midpoint(body.to)).z;
        for face @ [a, b, c] in faces {
            let normal = (b - a).cross(c - a).normalize_or_zero();
            if normal.dot(a) < 0.0 {
                let shade = if self.finish.is_flat {
                    0.0
                } else {
                    0.5 * (1.0 - normal.dot(LIGHT).max(0.0))
                };
                self.polygon(
                    &face,
                    depth,
                    body.color.mix(Color([0, 0, 0, body.color.0[3]]), shade),
                );
            }
        }
    }

    /// Adds the part of a polygon that is before the eye.
    fn polygon(&mut self, corners: &[DVec3], depth: f64, color: Color) {
        let mut outline = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let [here, there] = [from, to].map(|corner| -corner.z - self.near);
            if here > 0.0 {
                outline.push(self.to_page(from));
            }
            outline.extend(
                (here * there < 0.0).then(|| self.to_page(from.lerp(to, here / (here - there)))),
            );
        }
        if outline.len() > 2 {
            self.marks.push((depth, Mark::Polygon(outline), color));
        }
    }

    /// Adds lines of text, the first with its baseline `drop` below a point.
    fn text(&mut self, at: DVec3, drop: f64, size: f64, depth: f64, text: &str, color: Color) {
        for (number, line) in text.lines().enumerate().take_while(|_| -at.z > self.near) {
            let place = self.to_page(at) + DVec2::Y * (drop + 1.2 * size * number as f64);
            self.marks.push((
                depth,
                Mark::Text(place, Anchor::Middle, size, line.to_owned()),
                color,
            ));
        }
    }
}
