//! The overlay of USEs and ROUTEs.

use std::collections::BTreeMap;

use crate::diagram::{Arrow, Diagram, Shape};
use crate::graph::{NodeId, Role, SceneGraph};

/// A USE, from itself to its DEF, or a route.
pub(crate) struct Link {
    pub ends: [NodeId; 2],
    pub route: Option<usize>,
}

impl SceneGraph {
    /// The links that start or end at a node. The root stands for the whole scene, and has them all.
    pub(crate) fn links(&self, id: NodeId) -> impl Iterator<Item = Link> {
        let (own, routes) =
            if id == 0 { (self.subtree(0), 0..self.routes().len()) } else { (id..id + 1, 0..0) };
        let uses =
            own.chain(self.uses(id).iter().copied()).filter_map(|id| match self.nodes()[id].role {
                Role::Use(Some(used)) => Some(Link { ends: [id, used], route: None }),
                _ => None,
            });
        let routes = routes.chain(self.routes_at(id).iter().copied());
        uses.chain(routes.map(|index| {
            let route = &self.routes()[index];
            Link { ends: [route.from.node, route.to.node], route: Some(index) }
        }))
    }
}

impl Diagram {
    /// Adds the selected node's links, bundled by the glyphs that they join.
    pub(crate) fn add_arrows(&mut self, scene: &SceneGraph) {
        let by_start = |shapes: &[Shape]| {
            let glyphs =
                self.glyphs.iter().enumerate().filter(|(_, glyph)| shapes.contains(&glyph.shape));
            let mut starts: Vec<_> =
                glyphs.map(|(index, glyph)| (glyph.covers.start, index)).collect();
            starts.sort_unstable();
            starts
        };
        let (dots, parts) = (by_start(&[Shape::Dot]), by_start(&[Shape::Node, Shape::Triangle]));
        let glyph_of = |id: NodeId| match dots.binary_search_by_key(&id, |dot| dot.0) {
            Ok(place) => dots[place].1,
            Err(_) => parts[parts.partition_point(|part| part.0 <= id) - 1].1,
        };
        let mut bundles = BTreeMap::new();
        for Link { ends: [from, to], route } in scene.links(self.selected) {
            let (ends, target) =
                ([from, to].map(glyph_of), if to == self.selected { from } else { to });
            // What stays inside one triangle is part of what it sums up.
            if ends[0] != ends[1] || self.glyphs[ends[0]].shape == Shape::Node {
                let arrow = bundles.entry((ends, route.is_some())).or_insert(Arrow {
                    ends,
                    routes: Vec::new(),
                    count: 0,
                    target,
                });
                arrow.routes.extend(route);
                arrow.count += 1;
            }
        }
        self.arrows = bundles.into_values().collect();
    }
}
