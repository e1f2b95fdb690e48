//! A fixed tree of boxes, which finds those that touch a given one. It only ever compares
//! coordinates, so rounding cannot make it miss any.

use glam::DVec3;

use super::exact::Segment;

const LEAF: usize = 8;

/// Segments, each with what it belongs to.
pub(super) struct BoxTree<T> {
    items: Vec<(Segment, T)>,
    /// The least and the greatest corner of each node, with the halves of node `n` at `2n + 1` and
    /// `2n + 2`.
    corners: Vec<[DVec3; 2]>,
}

fn corners([from, to]: Segment) -> [DVec3; 2] {
    [from.min(to), from.max(to)]
}

fn touch(first: &[DVec3; 2], second: &[DVec3; 2]) -> bool {
    (first[0].cmple(second[1]) & second[0].cmple(first[1])).all()
}

impl<T> BoxTree<T> {
    pub fn new(mut items: Vec<(Segment, T)>) -> Self {
        let mut corners =
            vec![[DVec3::ZERO; 2]; 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        divide(&mut items, 0, &mut corners);
        Self { items, corners }
    }

    /// Visits each item whose box touches the segment's.
    pub fn near(&self, segment: Segment, mut visit: impl FnMut(Segment, &T)) {
        self.search(&self.items, 0, &corners(segment), &mut visit);
    }

    fn search(
        &self,
        items: &[(Segment, T)],
        node: usize,
        wanted: &[DVec3; 2],
        visit: &mut impl FnMut(Segment, &T),
    ) {
        if !touch(&self.corners[node], wanted) {
            return;
        }
        if items.len() <= LEAF {
            let touching = items.iter().filter(|(segment, _)| touch(&corners(*segment), wanted));
            touching.for_each(|(segment, owner)| visit(*segment, owner));
        } else {
            let (low, high) = items.split_at(items.len() / 2);
            self.search(low, 2 * node + 1, wanted, visit);
            self.search(high, 2 * node + 2, wanted, visit);
        }
    }
}

fn around(points: impl Iterator<Item = DVec3>) -> [DVec3; 2] {
    let empty = [DVec3::INFINITY, DVec3::NEG_INFINITY];
    points.fold(empty, |[least, most], point| [least.min(point), most.max(point)])
}

fn divide<T>(items: &mut [(Segment, T)], node: usize, all: &mut [[DVec3; 2]]) {
    all[node] = around(items.iter().flat_map(|item| item.0));
    if items.len() > LEAF {
        let middle = |item: &(Segment, T)| item.0[0] / 4.0 + item.0[1] / 4.0;
        let [least, most] = around(items.iter().map(middle));
        let (axis, half) = ((most - least).max_position(), items.len() / 2);
        items.select_nth_unstable_by(half, |left, right| {
            middle(left)[axis].total_cmp(&middle(right)[axis])
        });
        let (low, high) = items.split_at_mut(half);
        divide(low, 2 * node + 1, all);
        divide(high, 2 * node + 2, all);
    }
}
