//! The full drawing: every node, in a tidy tree.

use glam::dvec2;

use crate::diagram::{Diagram, GAP, LEVEL_HEIGHT, NODE_SIZE};
use crate::graph::{NodeId, SceneGraph};
use crate::tidy;

impl Diagram {
    /// The tidy drawing of the whole tree, with the arrows of the `selected` node, or all from the root.
    pub fn full(scene: &SceneGraph, selected: NodeId) -> Self {
        let parents: Vec<_> = scene.nodes().iter().map(|node| node.parent).collect();
        let mut diagram = Self { selected, ..Self::default() };
        for (id, x) in tidy::layout(&parents).into_iter().enumerate() {
            let parent = (id > 0).then_some(parents[id]);
            let y = parent.map_or(0.0, |parent| diagram.glyphs[parent].rect.min.y + LEVEL_HEIGHT);
            diagram.add_node(id, dvec2(x * (NODE_SIZE.x + GAP), y), parent);
        }
        diagram.add_arrows(scene);
        diagram
    }
}
