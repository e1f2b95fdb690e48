//! The hands' feedback as spheres, tubes and models.

use glam::{DAffine3, DVec3};
use skein_interact::{Feedback, HandRay, Workspace};
use skein_render::{FrameScene, Ground, MeshInstance, SphereMark, Tint, TriangleMesh, TubeMark};
use skein_scene::{Color, EdgeId, IdSet, PropShape, VertexId};
use skein_space::{DrawingPoint, RoomPoint};
use skein_view::figure::Shape;
use skein_view::picking::Element;

use crate::hands::HandModels;
use crate::hud_layout::HudLayout;
use crate::{drop_lines, theme};

/// More selected vertices than this are tinted and get no rings. Of more edges, an even sample is marked.
const MAX_MARKED: usize = 4000;
const TINT_OPACITY: u8 = 220;
/// In metres.
pub const RAY_RADIUS: f64 = 0.0013;

/// The meshes that feedback is made of.
pub struct MarkModels {
    sphere: TriangleMesh,
    hands: HandModels,
}

impl MarkModels {
    pub fn load() -> anyhow::Result<Self> {
        Ok(Self { sphere: TriangleMesh::of_shape(Shape::Sphere), hands: HandModels::load()? })
    }
}

/// The tint of a large selection, which is made once and not in every frame.
#[derive(Default)]
pub struct SelectionTint(IdSet<VertexId>, Option<Tint>);

impl SelectionTint {
    pub fn of(&mut self, selected: &IdSet<VertexId>) -> Option<Tint> {
        let Self(known, tint) = self;
        if std::mem::replace(known, selected.clone()) != *selected {
            let color = theme::SELECTION.with_alpha(TINT_OPACITY);
            *tint = (selected.len() > MAX_MARKED).then(|| Tint::new(selected, color));
        }
        tint.clone()
    }
}

pub struct Marker<'a> {
    pub scene: &'a mut FrameScene,
    pub workspace: Workspace<'a>,
    pub head: DVec3,
}

pub fn add(
    scene: &mut FrameScene,
    workspace: Workspace<'_>,
    feedback: &Feedback<'_>,
    ground: Option<Ground>,
    models: &MarkModels,
    layout: &HudLayout,
) {
    let (document, selection, placement) =
        (workspace.document(), workspace.selection, workspace.placement);
    let defaults = workspace.figure().defaults();
    let mut marker = Marker { scene, workspace, head: layout.head.position };

    let ringed = selection.vertices.iter().take_while(|_| selection.vertices.len() <= MAX_MARKED);
    for element in ringed.map(Element::Vertex).chain(selection.part) {
        marker.highlight(element, theme::SELECTION, 1.3);
    }
    selection.edges.sample(MAX_MARKED).for_each(|id| marker.band(id, None, theme::SELECTION, 1.3));
    if let Some(element) = feedback.hover {
        marker.highlight(element, theme::around(workspace.figure()).hover, 1.7);
    }
    if let Some(prop) = feedback.prop {
        marker.prop(&prop.shape);
    }

    if let Some(ghost) = feedback.ghost {
        let (centre, size) =
            (placement.to_room(ghost), defaults.vertex(0, Default::default()).0 * placement.scale);
        let transform =
            DAffine3::from_translation(centre.0) * DAffine3::from_scale(DVec3::splat(size));
        marker.scene.meshes.push(MeshInstance {
            mesh: models.sphere.clone(),
            transform,
            tint: theme::around(workspace.figure()).hover.with_alpha(60),
            is_outline: false,
        });
    }
    marker.technique(feedback);
    if let Some(ends) = feedback.tether {
        let radius = defaults.edge_size / 2.0 * placement.scale;
        marker.scene.solid.tubes.push(TubeMark { ends, radius, color: theme::SELECTION });
    }
    let closed = feedback.lasso.iter().zip(feedback.lasso.iter().cycle().skip(1));
    closed.for_each(|(&from, &to)| marker.hairline([from, to], theme::SELECTION, true));

    if let Some((carried, axis)) = feedback.carried.zip(feedback.lock) {
        let reach = DVec3::AXES[axis as usize] * workspace.home.size.x / placement.scale;
        let ends =
            [-reach, reach].map(|offset| placement.to_room(DrawingPoint(carried.0 + offset)));
        marker.hairline(ends, theme::AXES[axis as usize], false);
    }
    if let Some(ground) = ground {
        let points = (&selection.vertices, feedback.coordinates);
        drop_lines::add(marker.scene, (document, workspace.figure()), points, &ground, marker.head);
    }
    feedback.rays.iter().for_each(|ray| marker.ray(ray));
    models.hands.add_to(scene, &feedback.rays, layout);
}

impl Marker<'_> {
    fn thin(&self, near: RoomPoint) -> f64 {
        theme::HAIRLINE * near.0.distance(self.head)
    }

    /// A ring round a point, or a band over a segment, that is `swell` times its size.
    pub fn highlight(&mut self, element: Element, color: Color, swell: f64) {
        if let Element::Segment(id, index) = element {
            return self.band(id, Some(index), color, swell);
        }
        let Workspace { placement, .. } = self.workspace;
        if let Some((point, radius)) =
            element.ball(self.workspace.document(), self.workspace.figure())
        {
            let (centre, radius) = (placement.to_room(point), radius * placement.scale);
            let radius = radius + (swell - 1.0) * (0.5 * radius).max(12.0 * self.thin(centre));
            self.scene.glowing.spheres.push(SphereMark { centre, radius, color });
        }
    }

    /// A band over one `segment` of an edge, or over all of it.
    pub fn band(&mut self, id: EdgeId, segment: Option<usize>, color: Color, swell: f64) {
        let (document, figure, placement) =
            (self.workspace.document(), self.workspace.figure(), self.workspace.placement);
        let mut route = Vec::new();
        figure.route(document, id, &mut route);
        let segment = segment.filter(|_| !document.bends(id).is_empty());
        for (_, piece) in
            route.windows(2).enumerate().filter(|&(index, _)| segment.is_none_or(|it| it == index))
        {
            let ends = [piece[0], piece[1]].map(|end| placement.to_room(end));
            let radius = (figure.tube(document, id).size / 2.0 * placement.scale
                + 1.5 * self.thin(ends[0]))
                * swell;
            self.scene.glowing.tubes.push(TubeMark { ends, radius, color: color.with_alpha(90) });
        }
    }

    /// A line along a prop's outline, or a ring round its text.
    fn prop(&mut self, shape: &PropShape) {
        let placement = self.workspace.placement;
        for ends in shape.outline() {
            self.hairline(
                ends.map(|end| placement.to_room(end)),
                theme::around(self.workspace.figure()).hover,
                true,
            );
        }
        if let Some((centre, radius)) = shape.ball() {
            let (centre, radius) = (placement.to_room(centre), 1.2 * radius * placement.scale);
            self.scene.glowing.spheres.push(SphereMark {
                centre,
                radius,
                color: theme::around(self.workspace.figure()).hover,
            });
        }
    }

    /// A small ring round a point, seen through all else.
    pub fn spot(&mut self, point: DrawingPoint, color: Color) {
        let centre = self.workspace.placement.to_room(point);
        self.scene.glowing.spheres.push(SphereMark {
            centre,
            radius: 9.0 * self.thin(centre),
            color,
        });
    }

    pub fn hairline(&mut self, ends: [RoomPoint; 2], color: Color, is_on_top: bool) {
        let rod =
            TubeMark { ends, radius: self.thin(RoomPoint(ends[0].0.midpoint(ends[1].0))), color };
        if is_on_top { &mut self.scene.glowing } else { &mut self.scene.solid }.tubes.push(rod);
    }

    fn ray(&mut self, &HandRay { pose, length, .. }: &HandRay) {
        if let Some(length) = length {
            let end = RoomPoint(pose.transform(DVec3::NEG_Z * length));
            self.scene.solid.tubes.push(TubeMark {
                ends: [RoomPoint(pose.position), end],
                radius: RAY_RADIUS,
                color: theme::around(self.workspace.figure()).ray,
            });
            self.scene.glowing.spheres.push(SphereMark {
                centre: end,
                radius: 3.0 * self.thin(end),
                color: theme::around(self.workspace.figure()).ray,
            });
        }
    }
}
