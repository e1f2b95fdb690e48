//! When vertices and edges live, for the layouts that go by time.

use skein::{Graph, Result};

/// A start and an end, both included.
pub type Interval = [f64; 2];

/// The times of a graph. Each life is in order, and lies within the span.
pub struct Lives {
    /// The first and the last time.
    pub span: Interval,
    /// The life of each vertex.
    pub vertices: Vec<Vec<Interval>>,
    /// The life of each edge, while both its ends live. It may be empty.
    pub edges: Vec<Vec<Interval>>,
}

impl Lives {
    /// It fails for a graph that has no times.
    pub fn of(graph: &Graph) -> Result<Self> {
        let (first, last) = graph
            .time_span()
            .ok_or("the graph has no times; --time-column names a column of them")?;
        let gather = |listed: Vec<(usize, f64, f64)>, count| {
            let mut lives = vec![Vec::new(); count];
            for (element, start, end) in listed {
                lives[element].push([start.max(first), end.min(last)]);
            }
            lives
                .iter_mut()
                .filter(|life| life.is_empty())
                .for_each(|life| life.push([first, last]));
            lives
        };
        let vertices = gather(graph.vertex_lives(), graph.vertex_count());
        let mut edges = gather(graph.edge_lives(), graph.edge_count());
        for (edge, life) in edges.iter_mut().enumerate() {
            graph.ends(edge).into_iter().for_each(|end| *life = common(life, &vertices[end]));
        }
        Ok(Self { span: [first, last], vertices, edges })
    }

    /// The time that is this share of the way through the span.
    pub fn at(&self, share: f64) -> f64 {
        self.span[0] + (self.span[1] - self.span[0]) * share
    }

    /// How far through the span a time is, from 0 to 1.
    pub fn share(&self, time: f64) -> f64 {
        let [first, last] = self.span;
        if first < last { (time - first) / (last - first) } else { 0.0 }
    }
}

/// The times that two lives share.
fn common(mut one: &[Interval], mut other: &[Interval]) -> Vec<Interval> {
    let mut shared = Vec::new();
    while let (Some(left), Some(right)) = (one.first(), other.first()) {
        let [start, end] = [left[0].max(right[0]), left[1].min(right[1])];
        shared.extend((start <= end).then_some([start, end]));
        if left[1] < right[1] { one = &one[1..] } else { other = &other[1..] }
    }
    shared
}
