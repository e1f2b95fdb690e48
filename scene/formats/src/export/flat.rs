//! One view of a scene as flat marks, sorted from far to near.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3, Vec2};
use skein_scene::lens::Labels;
use skein_scene::{Color, DrawingPoint, words};
use skein_space::{EyeView, Fov, Placement, Pose, RoomPoint, Screen};
use skein_view::figure::{Hull, LegendCard, LegendPiece, Mesh, Shape};
use skein_view::labels::{Area, Label, LabelRequest, LabelRule, Labeller, Page};

use super::scene::{Body, FIELD_OF_VIEW, Form, Scene};

/// Above this many vertices their labels would hide the drawing.
const MAX_LABELS: u32 = 150;
/// However small the drawing is in the room, what is this many near distances away can have a label.
const NEAR_LABELS: f64 = 500.0;
/// How opaque the paper under a label is.
const LABEL_OPACITY: u8 = 200;
/// A rod is cut into at most this many pieces, so that each sorts at its own depth.
const MAX_PIECES: f64 = 12.0;
/// The depth that one piece may span, in near distances: about a tenth of the radius.
const PIECE_DEPTH: f64 = 100.0;
/// A hull's opacity, and that of one whose members are all dim.
const HULL_OPACITY: [u8; 2] = [36, 10];
/// How many corners a hull has.
const HULL_CORNERS: u8 = 72;
/// Towards the light, as the eye sees it.
const LIGHT: DVec3 = DVec3::new(-0.4, 0.6, 0.69);

/// The camera and the page of a flat picture.
#[derive(Clone, Copy, Debug)]
pub struct View {
    /// The eye in the room.
    pub eye: EyeView,
    /// The drawing in the room.
    pub placement: Placement,
    /// The picture's width and height, in pixels for SVG and in points for PDF.
    pub size: [u32; 2],
    /// Whether the background is left out.
    pub transparent: bool,
    /// Whether the legend of the document's styles is at the top right.
    pub has_legend: bool,
}

impl View {
    /// The whole scene, from the front.
    fn whole(scene: &Scene<'_>) -> Self {
        let reach = (FIELD_OF_VIEW / 2.0).tan();
        let width = 1.0 + if scene.legend.pieces.is_empty() { 0.0 } else { LegendCard::SHARE };
        let fov = Fov { left: -reach, right: reach * (2.0 * width - 1.0), up: reach, down: -reach };
        let size = [(1000.0 * width).round() as u32, 1000];
        let eye =
            EyeView { pose: Pose { position: scene.camera(), orientation: DQuat::IDENTITY }, fov };
        Self { eye, placement: Placement::IDENTITY, size, transparent: false, has_legend: true }
    }
}

/// Something on the page, whose origin is its top left.
pub enum Mark {
    /// A shaded disc: its centre and radius.
    Ball(DVec2, f64),
    /// A stroke with round ends: its ends and width.
    Stroke([DVec2; 2], f64),
    /// A filled polygon: its corners.
    Polygon(Vec<DVec2>),
    /// A line of text: a point of its baseline, which point that is, and its size.
    Text(DVec2, Anchor, f64, String),
}

/// The point of a text's baseline that is given.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs, reason = "they are SVG's names")]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// A page of flat marks.
pub struct Picture {
    /// The width and height, in pixels for SVG and in points for PDF.
    pub size: [u32; 2],
    /// `None` is transparent.
    pub background: Option<Color>,
    /// In the order in which they are painted.
    pub marks: Vec<(Mark, Color)>,
    /// The plug-ins that made the drawing, or nothing.
    pub acknowledgement: String,
}

/// The colours of a ball from its highlight outwards, each with its share of the way.
pub fn ball_stops(color: Color) -> [(f64, Color); 3] {
    let toward = |level, share| color.mix(Color([level, level, level, color.0[3]]), share);
    [(0.0, toward(255, 0.55)), (0.45, color), (1.0, toward(0, 0.45))]
}

/// Works in the eye's frame, where the eye looks along −Z.
struct Painter<'a> {
    view: &'a View,
    /// Nothing nearer than this is drawn.
    near: f64,
    marks: Vec<(f64, Mark, Color)>,
}

impl Picture {
    pub(crate) fn whole(scene: &Scene<'_>) -> Self {
        Self::of(scene, &View::whole(scene))
    }

    pub(crate) fn of(scene: &Scene<'_>, view: &View) -> Self {
        let near = scene.radius * view.placement.scale * 1e-3;
        let mut painter = Painter { view, near, marks: Vec::new() };
        let mut meshes = BTreeMap::new();
        for body in scene.bodies() {
            match body.form {
                Form::Solid(Shape::Sphere) => painter.ball(&body),
                Form::Rod => painter.rod(&body),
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
        let light =
            scene.background.0[..3].iter().map(|&level| u32::from(level)).sum::<u32>() > 384;
        let ink = Color::hex(if light || view.transparent { 0x1a1f2b } else { 0xe8ecf4 });
        let paper = if view.transparent { Color::hex(0xffffff) } else { scene.background };
        painter.labels(scene, [ink, paper.with_alpha(LABEL_OPACITY)]);
        for hull in &scene.hulls {
            painter.hull(hull);
        }
        if view.has_legend && !scene.legend.pieces.is_empty() {
            painter.legend(&scene.legend);
        }
        painter.marks.sort_by(|left, right| right.0.total_cmp(&left.0));
        Self {
            size: view.size,
            acknowledgement: scene.document.provenance().acknowledgement(),
            background: (!view.transparent).then_some(scene.background),
            marks: painter.marks.into_iter().map(|(_, mark, color)| (mark, color)).collect(),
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

    /// Paints the labels that the lens calls for; or else, in a small graph, the vertices' own.
    fn labels(&mut self, scene: &Scene<'_>, [ink, paper]: [Color; 2]) {
        let Scene { document, figure, .. } = scene;
        let own = || {
            let choice = Labels { most: MAX_LABELS, ..Labels::default() };
            (figure.shown().len() <= MAX_LABELS as usize).then_some(LabelRule {
                choice,
                hubs_first: false,
                only_named: true,
            })
        };
        let Some(rule) = LabelRule::of(document, figure).or_else(own) else { return };

        let (EyeView { pose, fov }, pixels) =
            (self.view.eye, DVec2::from(self.view.size.map(f64::from)));
        let size = DVec2::new(fov.right - fov.left, fov.up - fov.down);
        let middle = Pose::at(DVec3::new(fov.left + size.x / 2.0, fov.down + size.y / 2.0, -1.0));
        let point_size = size.min_element() / LegendCard::PICTURE;
        let mut page =
            Page::new(&Screen::centred(pose * middle, size), RoomPoint(pose.position), point_size);
        page.near = page.near.min(self.near * NEAR_LABELS);
        let corner = Vec2::new(page.area.max.x - LegendCard::MARGIN, LegendCard::MARGIN);
        let legend = Area {
            min: corner - Vec2::X * LegendCard::WIDTH,
            max: corner + Vec2::Y * scene.legend.height,
        };
        let taken =
            Vec::from_iter((self.view.has_legend && scene.legend.height > 0.0).then_some(legend));
        let (placement, favoured) = (self.view.placement, [].into());
        let request = LabelRequest { document, figure, placement, page, rule, favoured, taken };

        let scale = pixels / size * point_size;
        let place = |point: Vec2| point.as_dvec2() * scale;
        for Label { text, font_size, area, leader, .. } in Labeller::default().picture(&request) {
            let (middle, height) = (area.centre(), area.max.y - area.min.y);
            let ends = [area.min.x + height / 2.0, area.max.x - height / 2.0]
                .map(|x| place(middle.with_x(x)));
            let baseline = place(middle + Vec2::Y * 0.35 * font_size);
            self.marks
                .extend(leader.map(|ends| (0.0, Mark::Stroke(ends.map(place), scale.y), ink)));
            self.marks.push((0.0, Mark::Stroke(ends, f64::from(height) * scale.y), paper));
            let text = Mark::Text(baseline, Anchor::Middle, f64::from(font_size) * scale.y, text);
            self.marks.push((0.0, text, ink));
        }
    }

    fn ball(&mut self, body: &Body) {
        let at = self.to_eye(body.from);
        if -at.z > self.near {
            let ball = Mark::Ball(self.to_page(at), self.length_on_page(body.size / 2.0, at));
            self.marks.push((-at.z, ball, body.color));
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

    /// The legend, before all else.
    fn legend(&mut self, card: &LegendCard) {
        let page = DVec2::from(self.view.size.map(f64::from));
        let scale = page.min_element() / LegendCard::PICTURE;
        let corner = Vec2::new(-LegendCard::WIDTH - LegendCard::MARGIN, LegendCard::MARGIN);
        let place = |point: Vec2| page.with_y(0.0) + (corner + point).as_dvec2() * scale;
        let paper = (
            LegendPiece::Bar(Vec2::ZERO, Vec2::new(LegendCard::WIDTH, card.height)),
            LegendCard::PAPER,
        );
        for (piece, color) in [&paper].into_iter().chain(&card.pieces) {
            let mark = match *piece {
                LegendPiece::Text { at, is_flush_right, width, ref text } => Mark::Text(
                    place(at + Vec2::Y * 0.35 * LegendCard::FONT_SIZE),
                    if is_flush_right { Anchor::End } else { Anchor::Start },
                    f64::from(LegendCard::FONT_SIZE) * scale,
                    words::short(text, (width / LegendCard::FONT_SIZE / 0.55) as usize),
                ),
                // A stroke without length is a dot.
                LegendPiece::Disc(centre, radius) => {
                    Mark::Stroke([place(centre); 2], 2.0 * f64::from(radius) * scale)
                }
                LegendPiece::Polygon(ref corners) => {
                    Mark::Polygon(corners.iter().copied().map(place).collect())
                }
                LegendPiece::Bar(from, to) => Mark::Polygon(
                    [from, from.with_x(to.x), to, to.with_x(from.x)].map(place).into(),
                ),
            };
            self.marks.push((f64::NEG_INFINITY, mark, *color));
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
        let pieces = ((close.z - far.z) / (PIECE_DEPTH * self.near)).ceil().clamp(1.0, MAX_PIECES);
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
                let shade = 0.5 * (1.0 - normal.dot(LIGHT).max(0.0));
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
