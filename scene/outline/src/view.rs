//! Moving through a scene graph.

use std::collections::BTreeSet;

use crate::graph::{NodeId, SceneGraph};

/// The part of a scene graph that is shown in detail.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct View {
    /// The end of the chain from the root.
    pub selected: NodeId,
    /// The nodes under it whose children are shown in place of their triangle.
    pub expanded: BTreeSet<NodeId>,
}

/// A move of an arrow key or a stick.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeStep {
    /// To the parent.
    Up,
    /// To the first child.
    Down,
    /// To the sibling before.
    Left,
    /// To the sibling after.
    Right,
}

impl SceneGraph {
    /// The node that a step leads to, which at an end is the one that it starts from.
    pub fn step(&self, from: NodeId, step: TreeStep) -> NodeId {
        let parent = self.nodes()[from].parent;
        let siblings = self.children(parent);
        let beside = |by| {
            siblings
                .binary_search(&from)
                .ok()?
                .checked_add_signed(by)
                .and_then(|place| siblings.get(place))
        };
        match step {
            TreeStep::Up => Some(&parent),
            TreeStep::Down => self.children(from).first(),
            TreeStep::Left => beside(-1),
            TreeStep::Right => beside(1),
        }
        .map_or(from, |&id| id)
    }
}
