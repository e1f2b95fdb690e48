//! A drawing of a scene graph, in points, with Y running down.

use std::collections::HashMap;
use std::ops::Range;

use glam::{DVec2, dvec2};

use crate::graph::{NodeId, SceneGraph};

pub(crate) const NODE_SIZE: DVec2 = dvec2(120.0, 34.0);
pub(crate) const LEVEL_HEIGHT: f64 = 58.0;
pub(crate) const GAP: f64 = 10.0;

/// A rectangle along the axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The top left corner.
    pub min: DVec2,
    /// The bottom right corner.
    pub max: DVec2,
}

impl Rect {
    pub(crate) fn from_top_centre(top: DVec2, size: DVec2) -> Self {
        Self { min: top - DVec2::X * size.x / 2.0, max: top + dvec2(size.x / 2.0, size.y) }
    }

    /// The rectangle's middle.
    pub fn centre(&self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// The middle of its top side.
    pub fn top(&self) -> DVec2 {
        self.centre().with_y(self.min.y)
    }

    /// The middle of its bottom side.
    pub fn bottom(&self) -> DVec2 {
        self.centre().with_y(self.max.y)
    }

    /// The rectangle around both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}

/// The three vertical strips of an iconic drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    /// The siblings before the chain's nodes.
    Left,
    /// The chain, and what is under the selected node.
    Middle,
    /// The siblings after them.
    Right,
}

/// The kind of a [`Glyph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One node, with its name and type.
    Node,
    /// A run of siblings, with their number.
    Siblings,
    /// Whole subtrees, with the number of their nodes.
    Triangle,
    /// A node inside a triangle, on the way to one that the selected node refers to.
    Dot,
}

/// Names a glyph from one diagram to the next, so that it can glide there.
pub type GlyphKey = (Shape, NodeId);

/// One shape in a [`Diagram`].
#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    /// The glyph's kind.
    pub shape: Shape,
    /// The glyph's bounds.
    pub rect: Rect,
    /// The strip that the glyph is in.
    pub region: Region,
    /// The nodes that it stands for. Those of the boxes of nodes and of the triangles make up the tree.
    pub covers: Range<NodeId>,
    /// The number on it, if it has one.
    pub count: usize,
    /// The node that a click on it goes to.
    pub target: NodeId,
    /// The glyph that a line joins it to, above it.
    pub parent: Option<usize>,
}

impl Glyph {
    /// A glyph that stands for a single node.
    pub(crate) fn of_node(
        id: NodeId,
        shape: Shape,
        rect: Rect,
        region: Region,
        parent: Option<usize>,
    ) -> Self {
        Self { shape, rect, region, covers: id..id + 1, count: 1, target: id, parent }
    }

    /// The glyph's identity across diagrams.
    pub fn key(&self) -> GlyphKey {
        (self.shape, self.covers.start)
    }
}

/// All the USEs, or all the ROUTEs, from one glyph to another.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    /// The glyphs at its tail and at its head. A USE points at its DEF.
    pub ends: [usize; 2],
    /// The places in [`SceneGraph::routes`](crate::SceneGraph::routes) of the routes that it stands for. USEs have none.
    pub routes: Vec<usize>,
    /// How many it stands for.
    pub count: usize,
    /// The node that a click on it goes to.
    pub target: NodeId,
}

/// A drawing of a scene graph.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    /// Each comes after the one that it hangs from.
    pub glyphs: Vec<Glyph>,
    /// The overlay.
    pub arrows: Vec<Arrow>,
    /// The node that is shown as selected.
    pub selected: NodeId,
}

impl Diagram {
    /// The rectangle around all its glyphs.
    pub fn bounds(&self) -> Rect {
        self.glyphs.iter().map(|glyph| glyph.rect).reduce(Rect::union).unwrap_or_default()
    }

    /// A node's box, and the rectangle around that, its parent's, and all that hangs under it.
    pub fn surroundings(&self, scene: &SceneGraph, id: NodeId) -> Option<[Rect; 2]> {
        let own = self.glyphs.iter().find(|glyph| glyph.key() == (Shape::Node, id))?;
        let top = own.parent.map_or(own.rect, |parent| self.glyphs[parent].rect);
        let below = self.glyphs.iter().filter(|it| scene.subtree(id).contains(&it.covers.start));
        Some([own.rect, below.map(|glyph| glyph.rect).fold(top, Rect::union)])
    }

    /// The diagram a `share` of the way here from an `earlier` one. A glyph that is new comes out of
    /// the one that stood for it there.
    pub fn interpolated_from(&self, earlier: &Self, share: f64) -> Self {
        let before: HashMap<_, _> =
            earlier.glyphs.iter().map(|glyph| (glyph.key(), glyph.rect)).collect();
        let mut between = self.clone();
        for glyph in &mut between.glyphs {
            let holder =
                || earlier.glyphs.iter().rfind(|old| old.covers.contains(&glyph.covers.start));
            let point = |old: &Glyph| Rect { min: old.rect.centre(), max: old.rect.centre() };
            let from = before
                .get(&glyph.key())
                .copied()
                .or_else(|| holder().map(point))
                .unwrap_or(glyph.rect);
            glyph.rect = Rect {
                min: from.min.lerp(glyph.rect.min, share),
                max: from.max.lerp(glyph.rect.max, share),
            };
        }
        between
    }

    pub(crate) fn add(&mut self, glyph: Glyph) -> usize {
        self.glyphs.push(glyph);
        self.glyphs.len() - 1
    }

    pub(crate) fn add_node(&mut self, id: NodeId, top: DVec2, parent: Option<usize>) -> usize {
        self.add(Glyph::of_node(
            id,
            Shape::Node,
            Rect::from_top_centre(top, NODE_SIZE),
            Region::Middle,
            parent,
        ))
    }
}
