//! Carrying vertices, bends and props on the ray.

use std::sync::Arc;

use glam::DVec3;
use skein_scene::{Document, EdgeId, Edit, Prop, Stage, VertexId};
use skein_space::{DrawingPoint, Placement, Pose, RoomPoint};
use skein_view::picking::Element;

use crate::hold::pushed;
use crate::props;
use crate::selection::Selection;
use crate::settings::{Axis, PointerProfile, Settings};
use crate::technique::Press;

/// How far a hand may stray, in the drawing's frame, and still have only clicked.
#[derive(Clone, Copy)]
struct DeadZone {
    metres: f64,
    degrees: f64,
}

const STEADY: DeadZone = DeadZone { metres: 0.004, degrees: 0.2 };
const TREMOR: DeadZone = DeadZone { metres: 0.006, degrees: 0.5 };
/// For the first [`JOLT_SECONDS`] the press itself still shakes the hand.
const JOLT: DeadZone = DeadZone { metres: 0.01, degrees: 2.0 };
const JOLT_SECONDS: f64 = 0.12;

/// A point that is fixed in a hand's axes, and so follows the hand rigidly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GrabOffset {
    /// The point, in the hand's axes.
    offset: DVec3,
}

impl GrabOffset {
    pub fn through(point: RoomPoint, hand: &Pose) -> Self {
        Self { offset: hand.inverse().transform(point.0) }
    }

    pub fn ahead(distance: f64) -> Self {
        Self { offset: DVec3::NEG_Z * distance }
    }

    pub fn point(&self, hand: &Pose, placement: &Placement) -> DrawingPoint {
        placement.to_drawing(RoomPoint(hand.transform(self.offset)))
    }

    pub fn stretched(self, factor: f64) -> Self {
        Self { offset: self.offset * factor }
    }

    /// Slides the point along the ray, to `factor` times its distance.
    pub fn push(&mut self, factor: f64) {
        let distance = (-self.offset.z).max(0.05);
        self.offset.z -= pushed(distance, factor) - distance;
    }
}

/// What a drag has hold of.
#[derive(Clone, Debug)]
enum Dragged {
    Element(Element),
    /// The prop with this index in the stage, as it was.
    Prop(usize, Prop),
}

/// From a press on a vertex, a bend or a prop until its release.
#[derive(Clone, Debug)]
pub(crate) struct Drag {
    dragged: Dragged,
    pub grab: GrabOffset,
    /// Where the element was, and where it is now.
    start: DrawingPoint,
    pub at: DrawingPoint,
    /// What moves, as it was.
    vertices: Arc<[(VertexId, DrawingPoint)]>,
    bends: Arc<[(EdgeId, Vec<DrawingPoint>)]>,
    /// The time of the press, and the hand then in the drawing's frame. `None` past the dead zone.
    press: Option<(f64, DrawingPoint, DVec3)>,
    /// For a plug-in to carry it from.
    pub pressed: Option<Press>,
    /// The only axis along which it may move.
    pub lock: Option<Axis>,
}

impl Drag {
    /// Takes hold of a vertex or a bend. A vertex brings the rest of the `selection` along, and the
    /// bends of the edges among them.
    pub fn new(
        element: Element,
        selection: &Selection,
        document: &Document,
        placement: &Placement,
        hand: &Pose,
        t: f64,
    ) -> Option<Self> {
        let (start, vertices, edges): (_, Vec<_>, Vec<_>) = match element {
            Element::Vertex(id) => {
                let placed =
                    selection.vertices.iter().filter_map(|id| Some((id, document.position(id)?)));
                let is_inner = |&edge: &EdgeId, from| {
                    let ends = document.edge(edge);
                    ends.source == from
                        && selection.vertices.contains(ends.target)
                        && !document.bends(edge).is_empty()
                };
                let inner = |from: VertexId| {
                    document.incident(from).filter(move |edge| is_inner(edge, from))
                };
                (
                    document.position(id)?,
                    placed.collect(),
                    selection.vertices.iter().flat_map(inner).collect(),
                )
            }
            Element::Bend(id, index) => (*document.bends(id).get(index)?, Vec::new(), vec![id]),
            Element::Segment(..) => return None,
        };
        Some(Self {
            vertices: vertices.into(),
            bends: edges.into_iter().map(|id| (id, document.bends(id).to_vec())).collect(),
            ..Self::at(start, Dragged::Element(element), placement, hand, t)
        })
    }

    /// Takes hold of a prop, by a point of it.
    pub fn of_prop(
        (index, point): (usize, DrawingPoint),
        stage: &Stage,
        placement: &Placement,
        hand: &Pose,
        t: f64,
    ) -> Option<Self> {
        let dragged = Dragged::Prop(index, stage.props.get(index)?.clone());
        Some(Self::at(point, dragged, placement, hand, t))
    }

    fn at(
        start: DrawingPoint,
        dragged: Dragged,
        placement: &Placement,
        hand: &Pose,
        t: f64,
    ) -> Self {
        let (position, forward) = in_drawing(hand, placement);
        Self {
            dragged,
            grab: GrabOffset::through(placement.to_room(start), hand),
            start,
            at: start,
            vertices: [].into(),
            bends: [].into(),
            press: Some((t, position, forward)),
            pressed: None,
            lock: None,
        }
    }

    /// The place of the prop that it carries, if it carries one.
    pub fn prop(&self) -> Option<usize> {
        if let Dragged::Prop(index, _) = self.dragged { Some(index) } else { None }
    }

    /// Whether the document still has all that the drag carries.
    pub fn is_possible(&self, document: &Document) -> bool {
        let has_bends = |(id, bends): &(EdgeId, Vec<_>)| {
            document.has_edge(*id) && document.bends(*id).len() == bends.len()
        };
        self.vertices.iter().all(|&(id, _)| document.has_vertex(id))
            && self.bends.iter().all(has_bends)
            && !matches!(&self.dragged, Dragged::Prop(_, prop) if !document.stage().props.contains(prop))
    }

    /// Whether it has left the dead zone.
    pub fn has_begun(&self) -> bool {
        self.press.is_none()
    }

    /// Slides the element along the ray.
    pub fn push(&mut self, factor: f64) {
        if factor != 1.0 {
            self.grab.push(factor);
            self.press = None;
        }
    }

    /// Grabs the element afresh where it is, so that a hand that was lost does not make it jump.
    pub fn regrip(&mut self, hand: &Pose, pointer: &Pose, placement: &Placement) {
        self.grab = GrabOffset::through(placement.to_room(self.at), pointer);
        if let Some((_, position, forward)) = &mut self.press {
            (*position, *forward) = in_drawing(hand, placement);
        }
    }

    /// Goes where it is `wished` once the hand has left the dead zone, and says whether it has moved.
    pub fn follow(
        &mut self,
        hand: &Pose,
        wished: DrawingPoint,
        placement: &Placement,
        settings: &Settings,
        t: f64,
        profile: PointerProfile,
    ) -> bool {
        let (position, forward) = in_drawing(hand, placement);
        self.press.take_if(|&mut (since, start, aim)| {
            let zone = if !profile.has_tremor {
                STEADY
            } else if t - since < JOLT_SECONDS {
                JOLT
            } else {
                TREMOR
            };
            position.0.distance(start.0) * placement.scale > zone.metres
                || forward.distance(aim) > zone.degrees.to_radians()
        });
        // A prop is held anywhere along it, so it moves by whole steps of the grid.
        let origin = if self.prop().is_some() { self.start.0 } else { DVec3::ZERO };
        let mut at = settings.snapped(DrawingPoint(wished.0 - origin));
        at.0 += origin;
        if let Some(axis) = self.lock {
            let free = std::mem::replace(&mut at, self.start);
            at.0[axis as usize] = free.0[axis as usize];
        }
        self.has_begun() && at.0.is_finite() && std::mem::replace(&mut self.at, at) != at
    }

    /// Where a point that is carried along is now.
    fn moved(&self, point: DrawingPoint) -> DrawingPoint {
        // The element itself lands exactly, which adding the shift might miss by a rounding.
        if point == self.start {
            self.at
        } else {
            DrawingPoint(point.0 + (self.at.0 - self.start.0))
        }
    }

    /// The vertices that it carries, and where they are now.
    pub fn moves(&self) -> Vec<(VertexId, DrawingPoint)> {
        self.vertices.iter().map(|&(id, point)| (id, self.moved(point))).collect()
    }

    /// The edit that makes the move, unless everything is where it was.
    pub fn edit(&self) -> Option<Edit> {
        if self.at == self.start {
            return None;
        } else if let Dragged::Prop(index, prop) = &self.dragged {
            return Some(props::shifted(*index, prop, self.at.0 - self.start.0));
        }
        let moves = self.moves().into_iter().map(|(id, point)| (id, Some(point))).collect();
        let mut bends = self.bends.to_vec();
        for (index, bend) in bends.iter_mut().flat_map(|(_, bends)| bends.iter_mut().enumerate()) {
            if !matches!(self.dragged, Dragged::Element(Element::Bend(_, held)) if held != index) {
                *bend = self.moved(*bend);
            }
        }
        Some(Edit::Batch(vec![Edit::Move(moves), Edit::SetBends(bends)]))
    }

    /// What undo calls it.
    pub fn label(&self) -> String {
        match self.vertices.len() {
            0 if self.prop().is_some() => "move prop".into(),
            0 => "move bend".into(),
            1 => "move vertex".into(),
            count => format!("move {count} vertices"),
        }
    }
}

fn in_drawing(hand: &Pose, placement: &Placement) -> (DrawingPoint, DVec3) {
    (
        placement.to_drawing(RoomPoint(hand.position)),
        placement.rotation.conjugate() * hand.forward(),
    )
}
