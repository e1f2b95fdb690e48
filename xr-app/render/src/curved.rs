//! Edges of more than one segment: bent ones, loops, parallels and those with gaps.

use std::collections::BTreeMap;
use std::ops::Range;

use bytemuck::Zeroable;
use skein_scene::{DrawingPoint, EdgeId};
use skein_view::figure::{EDGE_NEUTRAL, joint_size};

use crate::batch::{ElementBatch, GpuPoint, GpuSegment};
use crate::source::GeometrySource;

/// Each edge has a run of points, with copies of its ends. Segment `i` joins points `i` and `i + 1`.
pub(crate) struct CurvedEdges {
    pub batch: ElementBatch,
    runs: BTreeMap<EdgeId, Range<usize>>,
    /// The starts of the runs that have been given back, by their length.
    free: BTreeMap<usize, Vec<usize>>,
    route: Vec<DrawingPoint>,
}

impl CurvedEdges {
    pub fn new() -> Self {
        let batch = ElementBatch::new("curved edges");
        Self { batch, runs: BTreeMap::new(), free: BTreeMap::new(), route: Vec::new() }
    }

    pub fn has_any(&self) -> bool {
        !self.runs.is_empty()
    }

    pub fn count(&self) -> usize {
        self.runs.len()
    }

    pub fn clear(&mut self) {
        self.runs.clear();
        self.free.clear();
        self.batch.restart(0, 0);
        self.batch.arrange();
    }

    pub fn remove(&mut self, id: EdgeId) {
        let Some(run) = self.runs.remove(&id) else { return };
        if self.runs.is_empty() {
            return self.clear();
        }
        self.free.entry(run.len()).or_default().push(run.start);
        for index in run {
            self.batch.set_point(index, GpuPoint::zeroed(), 0);
            self.batch.set_segment(index, GpuSegment::zeroed(), 0);
        }
    }

    /// Tells the batch's chunks of an edge that has been set.
    pub fn enclose(&mut self, id: EdgeId) {
        for index in self.runs.get(&id).cloned().unwrap_or_default() {
            self.batch.enclose_point(index);
            self.batch.enclose_segment(index);
        }
    }

    pub fn set(&mut self, source: &GeometrySource<'_>, id: EdgeId) {
        let GeometrySource { document, figure, local, shading, importance } = *source;
        let has_gaps = figure.strokes(document, id, &mut self.route);
        let start = self.run_for(id, self.route.len());
        let (edge, tube) = (document.edge(id), figure.tube(document, id));
        let ends = [edge.source, edge.target].map(|end| figure.solid(document, end));
        let [Some(first), Some(last)] = ends else { return };

        let [from, to] = [first, last]
            .map(|end| tube.color.unwrap_or(end.color.mix(EDGE_NEUTRAL, shading.neutral_share())));
        let radius = local.length(tube.size / 2.0);
        let joint = radius * if has_gaps { 1.0 } else { joint_size(document.bends(id).len()) };
        let (segments, level) = (self.route.len() - 1, importance.edge(document, figure, id));
        for (step, &point) in self.route.iter().enumerate() {
            let (centre, color) = (local.point(point), from.mix(to, step as f64 / segments as f64));
            let is_inner = step > 0 && step < segments;
            let point = if is_inner {
                GpuPoint::sphere(centre, joint, color)
            } else {
                let end = if step == 0 { first } else { last };
                GpuPoint::sphere(centre, local.length(end.size / 2.0), color).invisible()
            };
            let index = start + step;
            self.batch.set_point(index, point, level);
            if step < segments {
                let arrow = edge.directed && step + 1 == segments;
                let segment = GpuSegment::new([index, index + 1], Some(radius), None, arrow);
                let is_gap = has_gaps && step % 2 == 0;
                self.batch.set_segment(
                    index,
                    if is_gap { GpuSegment::zeroed() } else { segment },
                    level,
                );
            }
        }
    }

    /// The start of the edge's run, which is exchanged for another if it has not this `length`.
    fn run_for(&mut self, id: EdgeId, length: usize) -> usize {
        if let Some(run) = self.runs.get(&id).filter(|run| run.len() == length) {
            return run.start;
        }
        self.remove(id);
        let start = self.free.get_mut(&length).and_then(Vec::pop).unwrap_or_else(|| {
            let end = self.batch.segment_count();
            self.batch.grow(end + length, end + length);
            end
        });
        self.runs.insert(id, start..start + length);
        start
    }
}
