//! A fixed bounding volume hierarchy, which finds the items that a segment may meet.

use glam::DVec3;

use super::exact::Segment;
use super::hull::{Aabb, Hull};

const LEAF: usize = 8;

#[cfg(test)]
thread_local! {
    /// How many nodes and items this thread's searches have looked at.
    pub(super) static STEPS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// What a tree holds.
pub(super) trait Item {
    fn hull(&self) -> Hull;

    /// Items whose keys are both near each other's share a node.
    fn keys(&self) -> [DVec3; 2];

    /// The highest rank among its edges.
    fn rank(&self) -> usize;
}

/// What is searched for.
pub(super) struct Query {
    pub segment: Segment,
    /// Items of a lower rank are passed over.
    pub min_rank: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub hull: Hull,
    /// Around its items' first keys.
    keys: Aabb,
    pub rank: usize,
}

impl Node {
    const EMPTY: Self = Self { hull: Hull::EMPTY, keys: Aabb::EMPTY, rank: 0 };

    fn of(item: &impl Item) -> Self {
        Self { hull: item.hull(), keys: Aabb::at(item.keys()[0]), rank: item.rank() }
    }

    fn union(self, other: Self) -> Self {
        let (hull, keys) = (self.hull.union(other.hull), self.keys.union(other.keys));
        Self { hull, keys, rank: self.rank.max(other.rank) }
    }
}

pub(super) struct Tree<T> {
    items: Vec<T>,
    /// The halves of node `n` are at `2n + 1` and `2n + 2`.
    nodes: Vec<Node>,
}

impl<T: Item> Tree<T> {
    pub fn new(mut items: Vec<T>) -> Self {
        let mut nodes = vec![Node::EMPTY; 2 * items.len().div_ceil(LEAF).next_power_of_two() - 1];
        divide(&mut items, 0, &mut nodes);
        Self { items, nodes }
    }

    pub fn root(&self) -> &Node {
        &self.nodes[0]
    }

    /// Visits each item that the query may meet, among those in a box of first keys that is `wanted`.
    pub fn near(&self, query: &Query, wanted: impl Fn(&Aabb) -> bool, mut visit: impl FnMut(&T)) {
        let aabb = Aabb::around(query.segment);
        let is_near = |node: &Node| {
            #[cfg(test)]
            STEPS.set(STEPS.get() + 1);
            node.rank >= query.min_rank && node.hull.aabb().touches(&aabb) && wanted(&node.keys)
        };
        self.search(&self.items, 0, query.segment, &is_near, &mut visit);
    }

    fn search(
        &self,
        items: &[T],
        number: usize,
        segment: Segment,
        is_near: &impl Fn(&Node) -> bool,
        visit: &mut impl FnMut(&T),
    ) {
        let node = &self.nodes[number];
        if !is_near(node) || node.hull.is_apart_from(segment) {
            return;
        }
        if items.len() <= LEAF {
            items.iter().filter(|&item| is_near(&Node::of(item))).for_each(visit);
        } else {
            let (low, high) = items.split_at(items.len() / 2);
            self.search(low, 2 * number + 1, segment, is_near, visit);
            self.search(high, 2 * number + 2, segment, is_near, visit);
        }
    }
}

fn divide<T: Item>(items: &mut [T], number: usize, nodes: &mut [Node]) {
    if items.len() <= LEAF {
        nodes[number] = items.iter().map(Node::of).fold(Node::EMPTY, Node::union);
        return;
    }
    let keys = items.iter().map(|it| Hull(it.keys().map(Aabb::at))).fold(Hull::EMPTY, Hull::union);
    let sizes = keys.0.map(|aabb| aabb.max / 2.0 - aabb.min / 2.0);
    let key = usize::from(sizes[1].max_element() > sizes[0].max_element());
    let (axis, half) = (sizes[key].max_position(), items.len() / 2);
    let place = |item: &T| item.keys()[key][axis];
    items.select_nth_unstable_by(half, |left, right| place(left).total_cmp(&place(right)));
    let (low, high) = items.split_at_mut(half);
    divide(low, 2 * number + 1, nodes);
    divide(high, 2 * number + 2, nodes);
    nodes[number] = nodes[2 * number + 1].union(nodes[2 * number + 2]);
}
