//! The other people in a shared drawing: a head, hands and a ray at their own scale, a name, and
//! their selection.

use egui::{Align2, Context, FontId, Pos2, Rect, Shape, vec2};
use glam::DVec3;
use skein_editor::{Company, Person};
use skein_interact::Workspace;
use skein_render::{SphereMark, TubeMark};
use skein_scene::Color;
use skein_share::Presence;
use skein_space::{Pose, RoomPoint};
use skein_view::picking::Element;

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::marks::{Marker, RAY_RADIUS};
use crate::theme;

/// These are in metres of the person's own room. The head is behind the eyes, and wears a visor.
const HEAD: (DVec3, f64) = (DVec3::new(0.0, 0.0, 0.05), 0.075);
const VISOR: (DVec3, f64) = (DVec3::new(0.035, 0.005, -0.008), 0.028);
const HAND: (f64, f64) = (0.07, 0.016);
/// A head within this many of its radii of one's own would fill the view, and is not drawn.
const TOO_NEAR: f64 = 3.0;
const VISOR_COLOR: Color = Color::hex(0x1a2030);

/// A person's room, as it lies in one's own.
struct Visit<'a> {
    presence: &'a Presence,
    workspace: Workspace<'a>,
}

impl Visit<'_> {
    fn point(&self, pose: &Pose, offset: DVec3) -> RoomPoint {
        let in_drawing = self.presence.placement.to_drawing(RoomPoint(pose.transform(offset)));
        self.workspace.placement.to_room(in_drawing)
    }

    fn scale(&self) -> f64 {
        self.workspace.placement.scale / self.presence.placement.scale
    }

    /// Their head and its middle, unless that is too near to be drawn.
    fn head(&self, own: DVec3) -> Option<(Pose, RoomPoint)> {
        let (head, middle) = self.presence.head.map(|head| (head, self.point(&head, HEAD.0)))?;
        (middle.0.distance(own) > TOO_NEAR * HEAD.1 * self.scale()).then_some((head, middle))
    }
}

fn visits<'a>(
    company: &'a Company,
    workspace: Workspace<'a>,
) -> impl Iterator<Item = (&'a Person, Visit<'a>)> {
    let visit = move |person: &'a Person| {
        Some((person, Visit { presence: person.presence.as_ref()?, workspace }))
    };
    company.others().filter_map(visit).filter(|(_, visit)| (1e-6..1e6).contains(&visit.scale()))
}

pub fn add(marker: &mut Marker<'_>, company: &Company) {
    let workspace = marker.workspace;
    for (person, visit) in visits(company, workspace) {
        let (color, scale) = (person.color(), visit.scale());
        for &id in person.selection.iter().filter(|&&id| workspace.figure().shown().contains(id)) {
            marker.highlight(Element::Vertex(id), color, 2.1);
        }
        visit.presence.pointed.into_iter().for_each(|point| marker.spot(point, color));
        let (head, solid) = (visit.head(marker.head), &mut marker.scene.solid);
        solid.spheres.extend(head.map(|(_, centre)| SphereMark {
            centre,
            radius: HEAD.1 * scale,
            color,
        }));
        let mut capsule = |ends: [RoomPoint; 2], radius: f64, color| {
            solid.tubes.push(TubeMark { ends, radius: radius * scale, color });
            solid.spheres.extend(ends.map(|centre| SphereMark {
                centre,
                radius: radius * scale,
                color,
            }));
        };
        if let Some((head, _)) = head {
            capsule(
                [-1.0, 1.0].map(|side| visit.point(&head, VISOR.0.with_x(side * VISOR.0.x))),
                VISOR.1,
                VISOR_COLOR,
            );
        }
        for (hand, length) in visit.presence.hands.iter().flatten() {
            let along = |metres: f64| visit.point(hand, DVec3::NEG_Z * metres);
            capsule([along(-HAND.1), along(-HAND.0)], HAND.1, color);
            if let Some(length) = length {
                capsule([along(0.0), along(f64::from(*length))], RAY_RADIUS, color);
            }
        }
    }
}

/// A name above each head.
pub fn names(
    context: &Context,
    company: &Company,
    workspace: Workspace<'_>,
    layout: &HudLayout,
) -> Vec<Canvas> {
    let name = |(person, visit): (&Person, Visit<'_>)| {
        let (_, head) = visit.head(layout.head.position)?;
        let mut canvas =
            Canvas::at(context, head.0 + DVec3::Y * 1.25 * HEAD.1 * visit.scale(), layout)?;
        let line = canvas.line(
            &person.member.name,
            FontId::proportional(15.0),
            theme::of(context).well,
            240.0,
            1,
        );
        let card: Rect =
            Align2::CENTER_BOTTOM.anchor_size(Pos2::ZERO, line.size() + vec2(16.0, 6.0));
        canvas.add(Shape::rect_filled(card, 8.0, theme::to_egui(person.color())));
        canvas.text(card.center(), Align2::CENTER_CENTER, line);
        Some(canvas.labelling(card))
    };
    visits(company, workspace).filter_map(name).collect()
}
