//! Choosing and placing the labels of one view.

use std::collections::BTreeMap;

use glam::{Vec2, vec2};
use skein_scene::{Changes, DrawingPoint, EdgeId, VertexId};
use skein_space::RoomPoint;

use super::page::{Area, Disc};
use super::ranking::{Ranking, SCANNED_PER_FRAME};
use super::request::LabelRequest;
use super::room::{Room, Spot, breadth};
use crate::explore;
use crate::picking::Element;

/// The size of a vertex's label, in points.
pub const LABEL_SIZE: f32 = 13.5;
/// The size of the text, in points: of a favoured vertex, of any other, and of an edge.
const FONT_SIZES: [f32; 3] = [16.0, LABEL_SIZE, 11.5];
/// The labels of the first so many vertices keep clear of all of them, and not only of the earlier ones.
const RESERVED: usize = 50;
const RESERVED_IN_A_PICTURE: usize = 60;
/// For each label that is wanted, so many vertices are tried.
const TRIES: usize = 8;
/// Of more edges than this, only those of labelled vertices are tried. At most so many get a label.
const MAX_EDGES_TRIED: usize = 2000;
const MAX_EDGE_LABELS: usize = 200;

/// A line of text that has its place on a page.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// The vertex, or the first segment of the edge.
    pub of: Element,
    /// What it says.
    pub text: String,
    /// In points.
    pub font_size: f32,
    /// The text is in the middle of this.
    pub area: Area,
    /// The ends of a line to its vertex, if it stands apart from that.
    pub leader: Option<[Vec2; 2]>,
    /// A point of the room that the eyes are to fuse it with.
    pub anchor: RoomPoint,
    /// Where the anchor is on the page.
    pub origin: Vec2,
    /// The anchor's distance, as a multiple of the page's.
    pub depth: f64,
}

/// Labels one view after another, and keeps each label where it was for as long as it fits there.
#[derive(Debug, Default)]
pub struct Labeller {
    ranking: Ranking,
    shown: BTreeMap<VertexId, Spot>,
}

impl Labeller {
    /// How many vertices had a label in the last view.
    pub fn count(&self) -> usize {
        self.shown.len()
    }

    /// Follows a drawing that has had these `changes`, or without any may be wholly different.
    pub fn follow(&mut self, changes: Option<&Changes>) {
        self.ranking.follow(changes);
    }

    /// As [`next_frame`](Self::next_frame), for a picture that has no later frames: it looks at every vertex.
    pub fn picture(&mut self, request: &LabelRequest<'_>) -> Vec<Label> {
        for _ in 0..request.document.vertex_slots() as u32 / SCANNED_PER_FRAME {
            self.ranking.next(request, &[], false);
        }
        self.label(request, false)
    }

    /// The labels, from the most important down. A large drawing is looked through over several frames.
    pub fn next_frame(&mut self, request: &LabelRequest<'_>) -> Vec<Label> {
        self.label(request, true)
    }

    /// Whether a later frame will have better labels, though nothing changes.
    pub fn is_behind(&self) -> bool {
        self.ranking.is_behind()
    }

    fn label(&mut self, request: &LabelRequest<'_>, may_lag: bool) -> Vec<Label> {
        let LabelRequest { document, figure, rule, favoured, .. } = request;
        let ranked =
            self.ranking.next(request, &Vec::from_iter(self.shown.keys().copied()), may_lag);
        let text = |id| {
            let is_wanted = !rule.only_named || document.vertex_attributes().label(id).is_some();
            explore::label(document, figure, &rule.choice, id).filter(|_| is_wanted)
        };
        let named = ranked.iter().filter_map(|it| Some((it, text(it.id)?)));
        let reserved = named.clone().take(rule.most().min(RESERVED)).map(|(it, _)| it.disc);
        // In a picture of a small graph each vertex matters, with a label or without.
        let reserved = match !may_lag && ranked.len() <= RESERVED_IN_A_PICTURE {
            true => ranked.iter().map(|it| it.disc).collect(),
            false => reserved.collect(),
        };
        let mut room = Room::new(request.page.area, request.taken.clone(), reserved);

        let (mut labels, before) = (Vec::new(), std::mem::take(&mut self.shown));
        for (vertex, text) in named.take(TRIES * rule.most()) {
            if labels.len() == rule.most() {
                break;
            }
            let (id, disc) = (vertex.id, vertex.disc);
            let font_size =
                FONT_SIZES[usize::from(!favoured.contains(&id))] * request.page.text_scale;
            let half = half_size(&text, font_size);
            let Some(spot) = room.find(&disc, half, before.get(&id).copied()) else { continue };
            let area = spot.area(&disc, half);
            let end = area.nearest(disc.centre);
            let leader = [disc.centre.move_towards(end, disc.radius), end];
            room.take(area, disc);
            self.shown.insert(id, spot);
            labels.push(Label {
                leader: (!spot.is_adjacent()).then_some(leader),
                ..Label::at(Element::Vertex(id), text, font_size, area, &disc)
            });
        }
        if rule.choice.edges {
            labels.extend(self.edge_labels(request, &mut room));
        }
        labels
    }

    /// The thickest edges come first. Each label lies on the middle of an edge that is long enough for it.
    fn edge_labels(&self, request: &LabelRequest<'_>, room: &mut Room) -> Vec<Label> {
        let LabelRequest { document, figure, placement, page, .. } = request;
        let mut edges: Vec<EdgeId> = match document.edge_count() <= MAX_EDGES_TRIED {
            true => document.edges().map(|(id, _)| id).collect(),
            false => self
                .shown
                .keys()
                .flat_map(|&id| document.incident(id))
                .take(MAX_EDGES_TRIED)
                .collect(),
        };
        edges.retain(|&id| !figure.resolved().is_edge_dim(id));
        let size = |id| figure.tube(document, id).size;
        edges.sort_by(|&a, &b| size(b).total_cmp(&size(a)).then(a.cmp(&b)));
        edges.dedup();

        let (mut route, font_size) = (Vec::new(), FONT_SIZES[2] * page.text_scale);
        let project = |point| page.project(placement.to_room(point), 0.0);
        let label = |id| {
            figure.route(document, id, &mut route);
            let last = route.len().checked_sub(1)?;
            let middle = route[last / 2].0.midpoint(route[last.div_ceil(2)].0);
            let (disc, text) = (project(DrawingPoint(middle))?, explore::edge_label(document, id)?);
            let area = Area::around(disc.centre, half_size(&text, font_size));
            let ends = [route[0], route[last]].map(project);
            let is_long =
                ends.iter().flatten().all(|end| area.distance(end.centre) > font_size / 2.0);
            (is_long && room.has_room(&area, &disc)).then(|| {
                room.take(area, disc);
                Label::at(Element::Segment(id, 0), text, font_size, area, &disc)
            })
        };
        edges.into_iter().filter_map(label).take(MAX_EDGE_LABELS).collect()
    }
}

impl Label {
    /// How opaque the plate of the background's colour is that a label lies on.
    pub const HALO_OPACITY: u8 = 208;
    /// The radius of that plate's corners.
    pub const ROUNDING: f32 = 4.0;

    /// That plate, for text that has turned out to be so wide.
    pub fn plate(&self, width: f32) -> Area {
        let height = self.area.max.y - self.area.min.y;
        Area::around(self.area.centre(), vec2(width + 0.6 * self.font_size, height) / 2.0)
    }

    fn at(of: Element, text: String, font_size: f32, area: Area, disc: &Disc) -> Self {
        let Disc { position: anchor, centre: origin, depth, .. } = *disc;
        Self { of, text, font_size, area, leader: None, anchor, origin, depth }
    }
}

/// How far a label reaches to each side of its middle.
fn half_size(text: &str, font_size: f32) -> Vec2 {
    vec2(breadth(text) + 0.6, 1.3) * font_size / 2.0
}
