//! The iconic drawing: the chain to the selected node, its children, and icons for all the rest.

use std::collections::BTreeSet;
use std::ops::Range;

use glam::{DVec2, dvec2};

use crate::diagram::{Diagram, GAP, Glyph, LEVEL_HEIGHT, NODE_SIZE, Rect, Region, Shape};
use crate::graph::{NodeId, SceneGraph};
use crate::tidy;
use crate::view::View;

/// The paper's MinWidth and MaxWidth of a triangle.
pub(crate) const TRIANGLE_WIDTHS: [f64; 2] = [48.0, 260.0];
/// The paper's heights of an icon's box, of its label, and of a node inside it.
const SIBLINGS_SIZE: DVec2 = dvec2(44.0, 24.0);
pub(crate) const LABEL_HEIGHT: f64 = 40.0;
pub(crate) const INNER_LEVEL_HEIGHT: f64 = 22.0;
/// A child's triangle for the whole scene would be this much higher than its label.
const CHILD_TRIANGLE_HEIGHT: f64 = 100.0;
const DOT_SIZE: DVec2 = DVec2::splat(7.0);
/// MinWidth grows by this for each further referenced node in the triangle, to keep their dots apart.
const DOT_ROOM: f64 = 24.0;
/// Of more children than this, the later ones are one icon.
const MAX_CHILDREN: usize = 10;
/// Of more referenced nodes in one triangle, the later ones get no dot: their arrows end at the triangle.
const MAX_DOTS: usize = 8;

struct IconicBuilder<'a> {
    scene: &'a SceneGraph,
    view: &'a View,
    /// The nodes that the selected one is linked to.
    referenced: BTreeSet<NodeId>,
    /// For each triangle, how many nodes it stands for and how wide its dots need it to be.
    needs: Vec<(usize, f64)>,
    diagram: Diagram,
}

impl Diagram {
    /// The iconic drawing. Its size follows the depth of the selected node, not the size of the scene.
    pub fn iconic(scene: &SceneGraph, view: &View) -> Self {
        let referenced = if view.selected == 0 {
            BTreeSet::new()
        } else {
            scene.links(view.selected).flat_map(|link| link.ends).collect()
        };
        let diagram = Self { selected: view.selected, ..Self::default() };
        let mut builder = IconicBuilder { scene, view, referenced, needs: Vec::new(), diagram };
        // The first pass finds what each triangle holds, which the widths of the others depend on.
        builder.lay_out();
        let triangles = builder.diagram.glyphs.iter().filter(|it| it.shape == Shape::Triangle);
        let need = |triangle: &Glyph| {
            let further = builder.ends_in(&triangle.covers).count().saturating_sub(1);
            (further > 0)
                .then_some((triangle.count, TRIANGLE_WIDTHS[0] + DOT_ROOM * further as f64))
        };
        builder.needs = triangles.filter_map(need).collect();
        if !builder.needs.is_empty() {
            builder.diagram.glyphs.clear();
            builder.lay_out();
        }
        builder.diagram.add_arrows(scene);
        builder.diagram
    }
}

impl IconicBuilder<'_> {
    fn lay_out(&mut self) {
        let (scene, view) = (self.scene, self.view);
        let mut chain: Vec<_> = scene.ancestry(view.selected).collect();
        chain.reverse();
        for (level, &id) in chain.iter().enumerate() {
            self.diagram.add_node(id, DVec2::Y * LEVEL_HEIGHT * level as f64, level.checked_sub(1));
        }
        let half = self.span(view.selected) / 2.0;
        self.children(view.selected, chain.len() - 1, -half);

        // The deeper an icon, the nearer it is to the chain, so no line crosses one.
        let mut edges = [-half - GAP, half + GAP];
        for level in (1..chain.len()).rev() {
            let siblings = scene.children(chain[level - 1]);
            let (before, after) =
                siblings.split_at(siblings.partition_point(|&id| id < chain[level]));
            for (side, run, region, outward) in
                [(0, before, Region::Left, -1.0), (1, &after[1..], Region::Right, 1.0)]
            {
                let Some(covers) = self.covers(run) else { continue };
                let width = self.triangle_width(covers.len());
                let top = dvec2(edges[side] + outward * width / 2.0, LEVEL_HEIGHT * level as f64);
                self.siblings(run, top, region, level - 1);
                edges[side] += outward * (width + GAP);
            }
        }
    }

    /// The paper's width for so many nodes, but never less than that of a triangle of fewer.
    fn triangle_width(&self, count: usize) -> f64 {
        let [least, most] = TRIANGLE_WIDTHS;
        let needs = self.needs.iter().filter(|need| need.0 <= count).map(|need| need.1);
        needs.fold(least, f64::max).max(most * count as f64 / self.scene.nodes().len() as f64)
    }

    /// How wide a box is with a triangle of these siblings under it, and the gap beside it.
    fn column(&self, run: &[NodeId]) -> f64 {
        self.covers(run).map_or(0.0, |it| self.triangle_width(it.len())).max(NODE_SIZE.x) + GAP
    }

    fn covers(&self, run: &[NodeId]) -> Option<Range<NodeId>> {
        Some(*run.first()?..self.scene.subtree(*run.last()?).end)
    }

    /// The referenced nodes among these that get a dot.
    fn ends_in(&self, covers: &Range<NodeId>) -> impl Iterator<Item = &NodeId> {
        self.referenced.range(covers.clone()).take(MAX_DOTS)
    }

    fn is_open(&self, id: NodeId) -> bool {
        (id == self.view.selected || self.view.expanded.contains(&id))
            && !self.scene.children(id).is_empty()
    }

    /// The children that are shown, and the rest.
    fn shown(&self, id: NodeId) -> (&[NodeId], &[NodeId]) {
        let children = self.scene.children(id);
        children.split_at(if children.len() > MAX_CHILDREN {
            MAX_CHILDREN - 1
        } else {
            children.len()
        })
    }

    /// How wide a node is with what is shown under it.
    fn span(&self, id: NodeId) -> f64 {
        if !self.is_open(id) {
            return self.column(self.scene.children(id));
        }
        let (shown, rest) = self.shown(id);
        shown.iter().map(|&child| self.span(child)).sum::<f64>()
            + if rest.is_empty() { 0.0 } else { self.column(rest) }
    }

    /// Draws the children of a node, whose glyph is `parent`, from the X `left` on.
    fn children(&mut self, id: NodeId, parent: usize, mut left: f64) {
        let (shown, rest) = self.shown(id);
        let (shown, rest, y) =
            (shown.to_vec(), rest.to_vec(), self.diagram.glyphs[parent].rect.min.y + LEVEL_HEIGHT);
        for child in shown {
            let width = self.span(child);
            let glyph = self.diagram.add_node(child, dvec2(left + width / 2.0, y), Some(parent));
            if self.is_open(child) {
                self.children(child, glyph, left);
            } else if let Some(covers) = self.covers(self.scene.children(child)) {
                let share = covers.len() as f64 / self.scene.nodes().len() as f64;
                self.triangle(glyph, covers, child, CHILD_TRIANGLE_HEIGHT * share);
            }
            left += width;
        }
        self.siblings(&rest, dvec2(left + self.column(&rest) / 2.0, y), Region::Middle, parent);
    }

    /// A box with the number of some siblings, and under it a triangle with that of all their nodes.
    fn siblings(&mut self, run: &[NodeId], top: DVec2, region: Region, parent: usize) {
        let Some(covers) = self.covers(run) else { return };
        let target = run[if region == Region::Left { run.len() - 1 } else { 0 }];
        let (rect, count, parent) =
            (Rect::from_top_centre(top, SIBLINGS_SIZE), run.len(), Some(parent));
        let glyph = self.diagram.add(Glyph {
            shape: Shape::Siblings,
            rect,
            region,
            covers: covers.clone(),
            count,
            target,
            parent,
        });
        self.triangle(glyph, covers, target, 0.0);
    }

    /// A triangle that hangs from the glyph `above`, and in it the tree that leads to referenced nodes.
    fn triangle(&mut self, above: usize, covers: Range<NodeId>, target: NodeId, least_height: f64) {
        let ends = self.ends_in(&covers);
        let paths =
            ends.flat_map(|&id| self.scene.ancestry(id).take_while(|id| covers.contains(id)));
        let inner: Vec<_> = paths.collect::<BTreeSet<_>>().into_iter().collect();
        // Place 0 is the triangle's tip.
        let place = |id: &NodeId| {
            inner.binary_search(&self.scene.nodes()[*id].parent).map_or(0, |place| place + 1)
        };
        let parents: Vec<_> = [0].into_iter().chain(inner.iter().map(place)).collect();
        let mut levels = vec![0.0; parents.len()];
        for place in 1..parents.len() {
            levels[place] = levels[parents[place]] + 1.0;
        }

        let width = self.triangle_width(covers.len());
        let height = LABEL_HEIGHT
            + (levels.iter().copied().fold(0.0, f64::max) * INNER_LEVEL_HEIGHT).max(least_height);
        let (tip, region) =
            (self.diagram.glyphs[above].rect.bottom(), self.diagram.glyphs[above].region);
        let (rect, count) = (Rect::from_top_centre(tip, dvec2(width, height)), covers.len());
        let triangle = self.diagram.add(Glyph {
            shape: Shape::Triangle,
            rect,
            region,
            covers,
            count,
            target,
            parent: None,
        });

        // The tidy drawing is narrowed until each level fits the triangle's width there.
        let (xs, depth) =
            (tidy::layout(&parents), |place: usize| (levels[place] + 0.3) * INNER_LEVEL_HEIGHT);
        let fitting = |place: usize| 0.4 * width * depth(place) / height / xs[place].abs();
        let spacing = (1..parents.len()).map(fitting).fold(4.0 * DOT_SIZE.x, f64::min);
        for (place, &id) in (1..).zip(&inner) {
            let rect = Rect::from_top_centre(
                tip + dvec2(xs[place] * spacing, depth(place) - DOT_SIZE.y / 2.0),
                DOT_SIZE,
            );
            let parent = Some(if parents[place] == 0 { above } else { triangle + parents[place] });
            self.diagram.add(Glyph::of_node(id, Shape::Dot, rect, region, parent));
        }
    }
}
