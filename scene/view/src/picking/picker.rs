//! Finding what a probe points at, in time that hardly grows with the drawing.

use glam::DVec3;
use skein_scene::{Changes, Document, DrawingPoint, Edge, EdgeId, VertexId};

use super::nearest::{NearestSearch, Neighbour, Vicinity};
use super::probe::{Element, Hit, Probe};
use super::tree::{Extent, Search, Tree};
use crate::figure::{BEND_SIZE, DefaultSizes, Figure, Reach};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Vertices,
    Bends,
    Edges,
}

/// An index of one document's vertices, bends and edges.
///
/// It is built when it is first asked, and again after most of the drawing has moved. Its answers
/// do not depend on when that was.
#[derive(Clone, Debug, Default)]
pub struct Picker {
    /// One for each [`Kind`].
    trees: [Option<Tree>; 3],
    defaults: Option<DefaultSizes>,
}

impl Picker {
    /// Follows the document's `changes`, at a cost in step with them and with their vertices' degrees.
    pub fn update(
        &mut self,
        document: &Document,
        figure: &Figure,
        changes: &Changes,
        reach: Reach,
    ) {
        let most_edges = 256.max(document.edge_slots() / 8);
        if reach == Reach::Contained && self.defaults == Some(figure.defaults()) {
            return;
        } else if reach == Reach::Window && self.defaults == Some(figure.defaults()) {
            // All else keeps its room while it is absent.
            let curves = changes.edges.iter().filter(|&&id| figure.is_curved(id));
            return self.follow(document, figure, curves.map(|id| (Kind::Edges, id.0)));
        } else if reach == Reach::Vertices
            && self.defaults == Some(figure.defaults())
            && figure.curved().nth(most_edges).is_none()
        {
            self.trees[Kind::Vertices as usize] = None;
            // A curve goes round its vertex, and so grows with it.
            return self.follow(document, figure, figure.curved().map(|id| (Kind::Edges, id.0)));
        }
        let is_wholesale = changes.vertices.len() > 64.max(document.vertex_slots() / 8)
            || changes.edges.len() > most_edges;
        if self.defaults.replace(figure.defaults()) != Some(figure.defaults()) || is_wholesale {
            self.trees = Default::default();
            return;
        }
        // The vertex that stands for a collapsed group carries the edges of all its members.
        let carried = changes
            .vertices
            .iter()
            .filter_map(|&id| {
                figure.resolved().collapsed(id).filter(|group| group.members[0] == id)
            })
            .flat_map(|group| &group.members);
        let present = changes.vertices.iter().chain(carried).filter(|&&id| document.has_vertex(id));
        let edges =
            present.flat_map(|&id| document.incident(id)).chain(changes.edges.iter().copied());
        let touched = (changes.vertices.iter().map(|id| (Kind::Vertices, id.0)))
            .chain(changes.edges.iter().map(|id| (Kind::Bends, id.0)))
            .chain(edges.map(|id| (Kind::Edges, id.0)));
        self.follow(document, figure, touched);
    }

    fn follow(
        &mut self,
        document: &Document,
        figure: &Figure,
        touched: impl Iterator<Item = (Kind, u32)>,
    ) {
        let mut geometry = Geometry { document, figure, route: Vec::new() };
        for (kind, item) in touched {
            self.trees[kind as usize]
                .take_if(|tree| !tree.update(item, geometry.extent(kind, item)));
        }
    }

    /// Builds now whatever a later question would have to.
    pub fn prepare(&mut self, document: &Document, figure: &Figure) {
        let mut geometry = Geometry { document, figure, route: Vec::new() };
        for kind in [Kind::Vertices, Kind::Bends, Kind::Edges] {
            self.tree(kind, &mut geometry);
        }
    }

    /// The vertex or bend that the probe touches first or misses least; failing those, the segment.
    pub fn pick(&mut self, document: &Document, figure: &Figure, probe: &Probe) -> Option<Hit> {
        let mut best = |kinds| self.search(kinds, document, figure, probe, true).pop();
        best(&[Kind::Vertices, Kind::Bends]).or_else(|| best(&[Kind::Edges]))
    }

    /// All that is within the probe's tolerance: vertices and bends from near to far, then segments.
    pub fn candidates(&mut self, document: &Document, figure: &Figure, probe: &Probe) -> Vec<Hit> {
        let kinds = &[Kind::Vertices, Kind::Bends, Kind::Edges];
        let mut hits = self.search(kinds, document, figure, probe, false);
        // A curve has several pieces that are one element.
        hits.sort_by(|a, b| a.element.cmp(&b.element).then(a.miss.total_cmp(&b.miss)));
        hits.dedup_by_key(|hit| hit.element);
        let points_first = |a: &Hit, b: &Hit| b.element.is_point().cmp(&a.element.is_point());
        hits.sort_by(|a, b| points_first(a, b).then(a.distance.total_cmp(&b.distance)));
        hits
    }

    /// The vertices in a vicinity, the nearest first.
    pub fn nearest(
        &mut self,
        document: &Document,
        figure: &Figure,
        vicinity: &Vicinity,
    ) -> Vec<Neighbour> {
        let mut search = NearestSearch { document, figure, vicinity, found: Vec::new() };
        self.tree(Kind::Vertices, &mut Geometry { document, figure, route: Vec::new() })
            .search(&mut search);
        search.found
    }

    fn search(
        &mut self,
        kinds: &[Kind],
        document: &Document,
        figure: &Figure,
        probe: &Probe,
        only_best: bool,
    ) -> Vec<Hit> {
        let geometry = Geometry { document, figure, route: Vec::new() };
        let mut query =
            Query { geometry, probe, kind: Kind::Vertices, only_best, hits: Vec::new() };
        for &kind in kinds {
            query.kind = kind;
            self.tree(kind, &mut query.geometry).search(&mut query);
        }
        query.hits
    }

    fn tree(&mut self, kind: Kind, geometry: &mut Geometry<'_>) -> &Tree {
        let count = match kind {
            Kind::Vertices => geometry.document.vertex_slots(),
            Kind::Bends => {
                geometry.document.bent_edges().last().map_or(0, |(id, _)| id.0 as usize + 1)
            }
            Kind::Edges => geometry.document.edge_slots(),
        };
        self.defaults = Some(geometry.figure.defaults());
        self.trees[kind as usize]
            .get_or_insert_with(|| Tree::new(count, |item| geometry.extent(kind, item)))
    }
}

struct Geometry<'a> {
    document: &'a Document,
    figure: &'a Figure,
    route: Vec<DrawingPoint>,
}

impl Geometry<'_> {
    fn extent(&mut self, kind: Kind, item: u32) -> Extent {
        let (Self { document, figure, route }, edge) = (self, EdgeId(item));
        let around = |points: &[DrawingPoint], size: f64| {
            Extent::around(points.iter().map(|it| it.0), size / 2.0)
        };
        match kind {
            Kind::Vertices => {
                let solid = figure.solid_at_any_time(document, VertexId(item));
                solid.map(|solid| around(&[solid.centre], solid.size)).unwrap_or_default()
            }
            _ if !document.has_edge(edge) => Extent::default(),
            Kind::Bends => around(document.bends(edge), figure.girth(document, edge) * BEND_SIZE),
            Kind::Edges => {
                figure.route(document, edge, route);
                if route.is_empty() {
                    // A hidden edge keeps its room, so that showing it again costs nothing.
                    let Edge { source, target, .. } = figure.ends(document, edge);
                    route.extend(
                        [source, target].into_iter().filter_map(|end| document.position(end)),
                    );
                    route.extend(document.bends(edge));
                }
                around(route, figure.girth(document, edge))
            }
        }
    }
}

struct Query<'a> {
    geometry: Geometry<'a>,
    probe: &'a Probe,
    kind: Kind,
    only_best: bool,
    hits: Vec<Hit>,
}

impl Search for Query<'_> {
    type Score = (f64, f64);

    fn bound(&self, centre: DVec3, half_size: DVec3) -> Option<Self::Score> {
        self.probe.bound(centre, half_size)
    }

    fn wants(&self, score: Self::Score) -> bool {
        !self.only_best || self.hits.last().is_none_or(|best| score <= best.rank().0)
    }

    fn visit(&mut self, item: u32) {
        let Self { geometry: Geometry { document, figure, route }, probe, kind, only_best, hits } =
            self;
        let mut found = |hit: Hit| match hits.last_mut().filter(|_| *only_best) {
            Some(best) if hit.rank() < best.rank() => *best = hit,
            Some(_) => {}
            None => hits.push(hit),
        };
        let (edge, measure) = (EdgeId(item), |element| probe.measure(document, figure, element));
        match kind {
            Kind::Vertices => {
                if let Some(hit) = measure(Element::Vertex(VertexId(item))) {
                    found(hit);
                }
            }
            Kind::Bends => {
                let bends = (0..document.bends(edge).len()).map(|index| Element::Bend(edge, index));
                bends.filter_map(measure).for_each(found);
            }
            Kind::Edges => probe.meet_edge(document, figure, edge, route, found),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use skein_scene::testing::{random_document, random_edit, random_point};
    use skein_scene::{Author, History};

    use super::*;
    use crate::Drawing;

    fn scan(document: &Document, figure: &Figure, probe: &Probe) -> Vec<Hit> {
        let mut hits = Vec::new();
        hits.extend(
            document
                .vertices()
                .filter_map(|id| probe.measure(document, figure, Element::Vertex(id))),
        );
        for (id, _) in document.edges() {
            let bends = (0..document.bends(id).len()).map(|index| Element::Bend(id, index));
            hits.extend(bends.filter_map(|bend| probe.measure(document, figure, bend)));
            probe.meet_edge(document, figure, id, &mut Vec::new(), |hit| hits.push(hit));
        }
        hits
    }

    #[test]
    fn the_index_equals_a_scan_through_any_edits() {
        let mut kinds_picked = [0; 3];
        for seed in 0..6 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut drawing = Drawing::new(random_document(&mut random, 70, 110));
            let mut history = History::new(Author(1));
            for _ in 0..250 {
                let edit = random_edit(&mut random, drawing.document()).into();
                drawing.edit(|store| match random.u8(..5) {
                    0 => _ = history.undo(store),
                    _ => _ = history.commit(store, "", edit, false),
                });

                let (origin, aim) = (random_point(&mut random), random_point(&mut random));
                let direction = (random.u8(..4) > 0).then(|| (aim.0 - origin.0).normalize());
                let tolerance = random.f64() * if direction.is_some() { 0.05 } else { 1.0 };
                let probe = Probe { origin, direction, tolerance };
                let all = scan(drawing.document(), drawing.figure(), &probe);
                let order = |hit: &Hit| (!hit.element.is_point(), hit.rank());
                let best =
                    all.iter().copied().min_by(|a, b| order(a).partial_cmp(&order(b)).unwrap());
                assert_eq!(drawing.pick(&probe), best, "seed {seed}");

                let elements =
                    |hits: &[Hit]| hits.iter().map(|hit| hit.element).collect::<BTreeSet<_>>();
                assert_eq!(elements(&drawing.candidates(&probe)), elements(&all));
                match best.map(|hit| hit.element) {
                    Some(Element::Vertex(_)) => kinds_picked[0] += 1,
                    Some(Element::Bend(..)) => kinds_picked[1] += 1,
                    Some(Element::Segment(..)) => kinds_picked[2] += 1,
                    None => {}
                }
            }
        }
        assert!(kinds_picked.iter().all(|&count| count > 40), "{kinds_picked:?}");
    }
}
