//! The ground, the axes and the props, as tubes, spheres and translucent planes.

use glam::{DAffine3, DVec3};
use skein_scene::{Changes, Color, Document, DrawingPoint, Prop, PropShape};
use skein_view::figure::{DefaultSizes, Figure, GROUND_DEPTH};
use skein_view::geometry::Bounds;

use crate::Shading;
use crate::batch::{BatchContents, ElementBatch};
use crate::source::{GeometrySource, LocalSpace};

/// The ground and the shadows on it, in each theme.
const GROUND: [Color; 2] = [Color([0x66, 0x78, 0x99, 0x2c]), Color([0x66, 0x78, 0x99, 0x14])];
const SHADOW: [Color; 2] = [Color([0x04, 0x06, 0x0b, 0xb4]), Color([0x3a, 0x44, 0x5a, 0x5a])];
const RULING: Color = Color([0x66, 0x78, 0x99, 0x70]);
/// Red, green and blue, as most programs colour X, Y and Z.
pub const AXIS_COLORS: [Color; 3] =
    [Color::hex(0xf0605d), Color::hex(0x6fd36b), Color::hex(0x5b8cff)];

/// The ruled square under a drawing, in its coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    /// The corner with the least X and Z.
    pub corner: DrawingPoint,
    /// The distance between rulings: 1, 2 or 5 times a power of ten.
    pub step: f64,
    /// The width of the square, in steps.
    pub steps: u32,
}

impl Ground {
    /// The ground that lies just under a drawing with these `bounds`, and reaches a little beyond it.
    pub fn under(bounds: Option<Bounds>, defaults: &DefaultSizes) -> Self {
        let radius = bounds.map_or(0.0, |it| it.radius).max(4.0 * defaults.vertex_size);
        let (centre, lowest) = bounds.map_or((DVec3::ZERO, 0.0), |it| (it.centre().0, it.min.0.y));
        let power = 10_f64.powf((radius / 8.0).log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|times| times * power)
            .into_iter()
            .find(|&step| step >= radius / 8.0);
        let step = step.unwrap_or(10.0 * power);
        let half = (radius / step + 0.5).ceil().min(16.0);
        let corner = ((centre / step).round() - half) * step;
        let corner = DrawingPoint(corner.with_y(lowest - GROUND_DEPTH * defaults.vertex_size));
        Self { corner, step, steps: 2 * half as u32 }
    }
}

/// What a drawing was last measured for. It is measured anew only after a great change, so that the
/// ground does not shift while a few vertices are dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurement {
    defaults: DefaultSizes,
    has_ground: bool,
    has_axes: bool,
}

impl Measurement {
    /// That of a drawing which is measured now.
    pub fn of(document: &Document, figure: &Figure) -> Self {
        let stage = document.stage();
        Self { defaults: figure.defaults(), has_ground: stage.ground, has_axes: stage.axes }
    }

    /// Whether it still holds after these `changes`.
    pub fn holds(&self, document: &Document, figure: &Figure, changes: &Changes) -> bool {
        *self == Self::of(document, figure)
            && changes.vertices.len() <= 64.max(document.vertex_slots() / 2)
            && changes.edges.len() <= 1024.max(document.edge_slots() / 2)
    }
}

/// The unit square in the XY plane, carried into the drawing's local coordinates.
pub(crate) struct StagePlane {
    pub transform: DAffine3,
    pub color: Color,
}

pub(crate) struct StageGeometry {
    pub batch: ElementBatch,
    pub planes: Vec<StagePlane>,
    /// The ground, and the colour of the shadows on it.
    pub ground: Option<(StagePlane, Color)>,
}

impl StageGeometry {
    pub fn new() -> Self {
        Self { batch: ElementBatch::new("stage"), planes: Vec::new(), ground: None }
    }

    pub fn rebuild(&mut self, source: &GeometrySource<'_>, bounds: Option<Bounds>) {
        let stage = source.document.stage();
        let mut builder = StageBuilder {
            local: source.local,
            contents: BatchContents::default(),
            planes: Vec::new(),
        };
        self.ground = None;
        if source.shading == Shading::Lit {
            if stage.ground {
                let theme = source.figure.finish().theme as usize;
                builder.ground(&Ground::under(bounds, &source.figure.defaults()), GROUND[theme]);
                self.ground = builder.planes.pop().map(|plane| (plane, SHADOW[theme]));
            }
            if stage.axes {
                builder.axes(bounds);
            }
            stage
                .props
                .iter()
                .for_each(|prop| builder.prop(prop, source.figure.finish().theme.prop(prop)));
        }
        self.batch.replace(&builder.contents);
        self.planes = builder.planes;
    }
}

/// Radii here are in local units, in which the drawing's own is about 1.
struct StageBuilder {
    local: LocalSpace,
    contents: BatchContents,
    planes: Vec<StagePlane>,
}

impl StageBuilder {
    fn line(&mut self, from: DVec3, to: DVec3, radius: f64, color: Color, arrow: bool) {
        self.contents.tube(
            [from, to].map(|end| self.local.point(DrawingPoint(end))),
            radius,
            color,
            arrow,
        );
    }

    fn plane(&mut self, corners: [DVec3; 3], color: Color) {
        let [corner, first, second] = corners.map(|corner| self.local.point(DrawingPoint(corner)));
        let (x, y) = (first - corner, second - corner);
        let transform = DAffine3::from_cols(x, y, x.cross(y).normalize_or(DVec3::Z), corner);
        self.planes.push(StagePlane { transform, color });
    }

    fn ground(&mut self, ground: &Ground, color: Color) {
        let (corner, width) = (ground.corner.0, ground.step * f64::from(ground.steps));
        self.plane([corner, corner + DVec3::X * width, corner + DVec3::Z * width], color);
        for step in 0..=ground.steps {
            for (across, along) in [(DVec3::X, DVec3::Z), (DVec3::Z, DVec3::X)] {
                let start = corner + across * ground.step * f64::from(step);
                self.line(start, start + along * width, 0.0009, RULING, false);
            }
        }
    }

    /// Adds the axes, from the origin to past the drawing's far side.
    fn axes(&mut self, bounds: Option<Bounds>) {
        let (far, radius) =
            bounds.map_or((DVec3::ZERO, 1.0), |bounds| (bounds.max.0, bounds.radius));
        for (axis, color) in DVec3::AXES.into_iter().zip(AXIS_COLORS) {
            self.line(
                DVec3::ZERO,
                axis * (far.dot(axis).max(0.0) + 0.2 * radius),
                0.004,
                color,
                true,
            );
        }
    }

    fn prop(&mut self, Prop { shape, .. }: &Prop, color: Color) {
        const RADIUS: f64 = 0.002;
        match *shape {
            PropShape::Plane { corner, first, second } => {
                self.plane([corner.0, first.0, second.0], color)
            }
            PropShape::Line { .. } | PropShape::Box { .. } => {
                for [from, to] in shape.outline() {
                    self.line(from.0, to.0, RADIUS, color, false);
                }
            }
            PropShape::Polylines { .. } => {
                for [from, to] in shape.outline() {
                    self.line(from.0, to.0, RADIUS / 2.0, color, false);
                }
            }
            PropShape::Sphere { centre, radius } => {
                self.contents.sphere(self.local.point(centre), self.local.length(radius), color);
            }
            // Text needs fonts, so the program shows it as a panel.
            PropShape::Text { .. } | PropShape::Caption { .. } => {}
        }
    }
}
