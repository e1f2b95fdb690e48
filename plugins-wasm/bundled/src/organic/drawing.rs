//! The whole drawing, as its parts are finished.

use skein::glam::Vec4;
use skein::{Graph, Point, Vertex};

use super::anchors::{Frame, Pin, spread_ratio, widen};
use super::part::Part;
use crate::dimensions::Dimensions;
use crate::packing::{ball, separate};
use crate::sizes::{edge_length, fitting_size, typical_size};

pub struct Drawing<'a> {
    dimensions: Dimensions,
    is_held: Vec<bool>,
    /// The diameter that vertices have been given, if any.
    size: Option<f64>,
    /// How long an edge is among the pins: as before, or else as the first pinned part finds it.
    pinned_unit: Option<f64>,
    /// For a free part, with edges of length 1; for a pinned part, as they will be; else NaN.
    points: Vec<Point>,
    free: Vec<&'a [Vertex]>,
    pinned: Vec<&'a [Vertex]>,
}

impl<'a> Drawing<'a> {
    pub fn new(graph: &Graph, dimensions: Dimensions) -> Self {
        let held = graph.held();
        let mut is_held = vec![false; if held.is_empty() { 0 } else { graph.vertex_count() }];
        held.iter().for_each(|&vertex| is_held[vertex] = true);
        let pinned_unit =
            (!held.is_empty()).then(|| edge_length(graph, |it| graph.position(it))).flatten();
        let points = vec![Point::NAN; graph.vertex_count()];
        Self {
            dimensions,
            is_held,
            size: typical_size(graph),
            pinned_unit,
            points,
            free: vec![],
            pinned: vec![],
        }
    }

    pub fn pins(&self, graph: &Graph, part: &Part) -> Vec<Pin> {
        let held =
            part.members.iter().enumerate().filter(|&(_, &it)| self.is_held.get(it) == Some(&true));
        let place = |vertex| Some(self.dimensions.project_point(graph.position(vertex)?));
        held.filter_map(|(number, &vertex)| Some((number, place(vertex)?))).collect()
    }

    /// Fits a part, whose edges are `unit` long, to its pins, if it has any.
    pub fn anchor(&mut self, points: &mut [Vec4], unit: f32, pins: &[Pin]) -> Option<Frame> {
        if pins.is_empty() {
            return None;
        }
        let found = || Some(spread_ratio(points, pins)? * f64::from(unit));
        let length =
            self.pinned_unit.or_else(found).unwrap_or(self.size.map_or(1.0, |it| 3.0 * it));
        self.pinned_unit = Some(length);
        Some(Frame::fitted(points, pins, length / f64::from(unit), self.dimensions))
    }

    /// Takes a part, whose edges are `unit` long.
    pub fn add(&mut self, part: &'a Part, points: &[Vec4], unit: f32, frame: Option<Frame>) {
        for (&vertex, &point) in part.members.iter().zip(points) {
            self.points[vertex] = frame.map_or(widen(point / unit), |frame| frame.outward(point));
        }
        if frame.is_some() { &mut self.pinned } else { &mut self.free }.push(&part.members);
    }

    /// Writes the finished parts, and one that is not.
    pub fn write_with(
        &mut self,
        graph: &mut Graph,
        part: &'a Part,
        points: &[Vec4],
        unit: f32,
        frame: Option<Frame>,
    ) {
        self.add(part, points, unit, frame);
        self.write(graph);
        if frame.is_some() { &mut self.pinned } else { &mut self.free }.pop();
    }

    /// Packs the free parts, beside the pinned ones, and gives the graph their positions.
    pub fn write(&self, graph: &mut Graph) {
        let mut points = self.points.clone();
        separate(&mut points, self.free.iter().copied(), 1.0, self.dimensions);
        let for_sizes = || Some(self.size? / fitting_size(graph, &points));
        let scale = self.pinned_unit.or_else(for_sizes).unwrap_or(1.0);
        let all = |groups: &[&[Vertex]]| groups.concat().into_iter().map(|vertex| points[vertex]);
        let mut origin = Point::ZERO;
        if !self.pinned.is_empty() && !self.free.is_empty() {
            let ((centre, radius), (middle, reach)) =
                (ball(all(&self.pinned)), ball(all(&self.free)));
            origin = centre + Point::X * (radius + (1.0 + reach) * scale) - middle * scale;
        }
        for &vertex in self.free.iter().copied().flatten() {
            points[vertex] = origin + points[vertex] * scale;
        }
        for (vertex, point) in points.into_iter().enumerate() {
            if point.is_finite() && self.is_held.get(vertex) != Some(&true) {
                graph.set_position(vertex, point);
            }
        }
    }
}
