//! A small line drawing for each family of node types.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use crate::graph::{NodeId, Role, SceneGraph};

/// An icon is drawn from −7 to 7 on both axes, with Y running down.
pub(crate) const ICON_SIZE: f64 = 14.0;
const CIRCLE_STEPS: u32 = 16;

/// What a node is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Icon {
    Scene,
    Group,
    Transform,
    Shape,
    Box,
    Sphere,
    Cone,
    Cylinder,
    Mesh,
    Text,
    Material,
    Texture,
    Light,
    Camera,
    Sensor,
    Timer,
    Interpolator,
    Script,
    Sound,
    Prototype,
    Other,
}

/// The first row that has a part of a type's name gives its icon. That covers X3D's hundreds of
/// types and glTF's few.
const FAMILIES: [(Icon, &[&str]); 20] = [
    (Icon::Timer, &["TimeSensor", "TimeTrigger"]),
    (Icon::Sensor, &["Sensor"]),
    (Icon::Interpolator, &["Interpolator", "Sequencer", "Chaser", "Damper", "Animation"]),
    (Icon::Script, &["Script", "Shader", "Trigger", "Filter", "Toggle"]),
    (Icon::Texture, &["Texture", "Background"]),
    (Icon::Material, &["Material", "Appearance", "Color"]),
    (Icon::Light, &["Light"]),
    (Icon::Camera, &["Viewpoint", "Camera"]),
    (Icon::Sound, &["Sound", "Audio"]),
    (Icon::Text, &["Text", "FontStyle"]),
    (Icon::Transform, &["Transform", "Billboard", "Joint", "Node"]),
    (Icon::Group, &["Group", "Switch", "LOD", "Anchor", "Collision", "Inline", "Layer"]),
    (Icon::Shape, &["Shape"]),
    (Icon::Box, &["Box", "Rectangle"]),
    (Icon::Sphere, &["Sphere", "Circle", "Disk"]),
    (Icon::Cone, &["Cone"]),
    (Icon::Cylinder, &["Cylinder"]),
    (Icon::Mesh, &["Set", "Mesh", "Grid", "Extrusion", "Coordinate", "Normal", "Nurbs", "Skin"]),
    (Icon::Scene, &["Scene"]),
    (Icon::Prototype, &["PROTO"]),
];

/// A polyline, or a circle's centre and radius.
enum Stroke {
    Line(&'static [[i8; 2]]),
    Circle([i8; 2], f64),
}

impl Icon {
    /// A USE has the icon of the node that it stands for.
    pub fn of(scene: &SceneGraph, id: NodeId) -> Self {
        let used = if let Role::Use(Some(used)) = scene.nodes()[id].role { used } else { id };
        let node = &scene.nodes()[used];
        if node.role == Role::Instance {
            return Self::Prototype;
        }
        let family = FAMILIES.iter().find(|it| it.1.iter().any(|part| node.kind.contains(part)));
        family.map_or(Self::Other, |it| it.0)
    }

    /// Its polylines about a centre.
    pub fn lines(self, centre: DVec2) -> impl Iterator<Item = Vec<DVec2>> {
        let point = move |&[x, y]: &[i8; 2]| centre + dvec2(x.into(), y.into());
        self.strokes().iter().map(move |stroke| match stroke {
            Stroke::Line(points) => points.iter().map(point).collect(),
            Stroke::Circle(middle, radius) => (0..=CIRCLE_STEPS)
                .map(|step| DVec2::from_angle(TAU * f64::from(step) / f64::from(CIRCLE_STEPS)))
                .map(|way| point(middle) + way * *radius)
                .collect(),
        })
    }

    #[rustfmt::skip]
    fn strokes(self) -> &'static [Stroke] {
        use Stroke::{Circle, Line};
        const FRAME: Stroke = Line(&[[0, -6], [6, -6], [6, 6], [-6, 6], [-6, -6], [0, -6]]);
        const RING: Stroke = Circle([0, 0], 6.5);
        match self {
            Self::Scene => &[RING, Line(&[[-6, 0], [6, 0]]), Line(&[[0, -6], [3, -3], [3, 3], [0, 6], [-3, 3], [-3, -3], [0, -6]])],
            Self::Group => &[Line(&[[0, 5], [-6, 5], [-6, -5], [-2, -5], [0, -3], [6, -3], [6, 5], [0, 5]])],
            Self::Transform => &[Line(&[[-1, -6], [-1, 2], [6, 2]]), Line(&[[-1, 2], [-6, 7]]), Line(&[[-3, -4], [-1, -7], [1, -4]]), Line(&[[4, 0], [7, 2], [4, 4]])],
            Self::Shape => &[Circle([2, 2], 4.5), Line(&[[-2, 2], [-6, 2], [-6, -6], [2, -6], [2, -2]])],
            Self::Box => &[Line(&[[0, -7], [6, -4], [6, 4], [0, 7], [-6, 4], [-6, -4], [0, -7]]), Line(&[[-6, -4], [0, -1], [6, -4]]), Line(&[[0, -1], [0, 7]])],
            Self::Sphere => &[RING, Line(&[[-6, 0], [-3, 2], [3, 2], [6, 0]])],
            Self::Cone => &[Line(&[[-2, 6], [-6, 4], [0, -7], [6, 4], [2, 6], [-2, 6]])],
            Self::Cylinder => &[Line(&[[-2, -7], [2, -7], [5, -5], [5, 5], [2, 7], [-2, 7], [-5, 5], [-5, -5], [-2, -7]]), Line(&[[-5, -5], [-2, -3], [2, -3], [5, -5]])],
            Self::Mesh => &[Line(&[[0, 6], [-7, 6], [0, -6], [7, 6], [0, 6]]), Line(&[[0, 6], [-3, 0], [3, 0], [0, 6]])],
            Self::Text => &[Line(&[[-5, -3], [-5, -6], [5, -6], [5, -3]]), Line(&[[0, -6], [0, 6]]), Line(&[[-3, 6], [3, 6]])],
            Self::Material => &[Line(&[[-2, 7], [-5, 4], [-5, 1], [0, -7], [5, 1], [5, 4], [2, 7], [-2, 7]])],
            Self::Texture => &[FRAME, Line(&[[-6, 4], [-2, -1], [1, 3], [3, 1], [6, 4]]), Circle([3, -3], 0.8)],
            Self::Light => &[Line(&[[0, 4], [-2, 4], [-2, 2], [-5, -1], [-5, -4], [-2, -7], [2, -7], [5, -4], [5, -1], [2, 2], [2, 4], [0, 4]]), Line(&[[-2, 7], [2, 7]])],
            Self::Camera => &[Line(&[[2, 0], [2, 4], [-7, 4], [-7, -4], [2, -4], [2, 0]]), Line(&[[2, -1], [7, -4], [7, 4], [2, 1]])],
            Self::Sensor => &[Circle([0, 0], 1.5), Line(&[[-4, -5], [-6, -2], [-6, 2], [-4, 5]]), Line(&[[4, -5], [6, -2], [6, 2], [4, 5]])],
            Self::Timer => &[RING, Line(&[[0, -4], [0, 0], [3, 2]])],
            Self::Interpolator => &[Line(&[[-6, -6], [-6, 6], [7, 6]]), Line(&[[-4, 3], [-1, -3], [2, 1], [6, -5]])],
            Self::Script => &[Line(&[[-3, -4], [-7, 0], [-3, 4]]), Line(&[[3, -4], [7, 0], [3, 4]]), Line(&[[1, -6], [-1, 6]])],
            Self::Sound => &[Line(&[[-6, 0], [-6, -2], [-3, -2], [1, -6], [1, 6], [-3, 2], [-6, 2], [-6, 0]]), Line(&[[4, -4], [6, -1], [6, 1], [4, 4]])],
            Self::Prototype => &[Line(&[[0, -3], [3, -3], [3, 6], [-6, 6], [-6, -3], [0, -3]]), Line(&[[-3, -3], [-3, -6], [6, -6], [6, 3], [3, 3]])],
            Self::Other => &[RING, Line(&[[0, -1], [0, 4]]), Line(&[[0, -4], [0, -3]])],
        }
    }
}
