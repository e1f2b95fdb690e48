//! The graph and its drawing.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;

use crate::host::{control, graph as host};
use crate::kernels::SimpleGraph;
use crate::{Adjacency, Domain, Edge, News, Point, Value, Vertex};

/// How many changes are gathered before they go to the host together.
const BATCH: usize = 1 << 16;

/// The document that the plug-in runs on.
///
/// An added element takes the next number. A removed one keeps its number until the run ends.
#[derive(Debug)]
pub struct Graph {
    vertex_count: usize,
    edge_count: usize,
    /// Each edge's source, then its target.
    ends: OnceCell<Vec<u32>>,
    directed: OnceCell<Vec<bool>>,
    names: OnceCell<Vec<String>>,
    positions: OnceCell<Vec<f64>>,
    unsent: RefCell<Unsent>,
}

#[derive(Debug, Default)]
struct Unsent {
    names: Vec<String>,
    ends: Vec<u32>,
    are_directed: bool,
    moved: Vec<u32>,
    positions: Vec<f64>,
    bent: Vec<u32>,
    bend_counts: Vec<u32>,
    bends: Vec<f64>,
}

impl Graph {
    pub(crate) fn read() -> Self {
        Self {
            vertex_count: host::count(Domain::Vertex) as usize,
            edge_count: host::count(Domain::Edge) as usize,
            ends: OnceCell::new(),
            directed: OnceCell::new(),
            names: OnceCell::new(),
            positions: OnceCell::new(),
            unsent: RefCell::default(),
        }
    }

    /// How many vertices there are.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// How many edges there are.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// All vertices.
    pub fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count
    }

    /// All edges.
    pub fn edges(&self) -> Range<Edge> {
        0..self.edge_count()
    }

    /// The edge's source and target.
    #[inline(always)]
    #[track_caller]
    pub fn ends(&self, edge: Edge) -> [Vertex; 2] {
        let ends = match self.ends.get() {
            Some(ends) => ends,
            None => self.read_ends(),
        };
        [ends[2 * edge] as Vertex, ends[2 * edge + 1] as Vertex]
    }

    #[cold]
    fn read_ends(&self) -> &Vec<u32> {
        self.ends.get_or_init(|| self.flushed(host::ends))
    }

    /// Whether the edge points at its target.
    #[track_caller]
    pub fn is_directed(&self, edge: Edge) -> bool {
        self.directions()[edge]
    }

    /// Whether each edge is directed.
    pub fn directions(&self) -> &[bool] {
        self.directed.get_or_init(|| self.flushed(host::directed))
    }

    /// The graph as the measuring kernels take it. Each list has a number for each edge, or is empty.
    pub fn simple_graph(&self, lengths: &[f64], weights: &[f64]) -> SimpleGraph {
        self.flushed(|| SimpleGraph::of_run(lengths, weights))
    }

    /// Each vertex's neighbours, whatever the directions. It takes time to make, so keep it.
    pub fn adjacency(&self) -> Adjacency {
        Adjacency::new(self.vertex_count, self.edges().map(|edge| self.ends(edge)))
    }

    /// The vertex's id in files.
    #[track_caller]
    pub fn name(&self, vertex: Vertex) -> &str {
        &self.names.get_or_init(|| self.flushed(host::names))[vertex]
    }

    /// The vertex of this name. This looks at each in turn.
    pub fn find(&self, name: &str) -> Option<Vertex> {
        self.vertices().find(|&vertex| self.name(vertex) == name)
    }

    /// Where the vertex is, if it has been placed.
    #[track_caller]
    pub fn position(&self, vertex: Vertex) -> Option<Point> {
        let positions = self.positions.get_or_init(|| self.flushed(host::positions));
        Some(Point::from_slice(&positions[3 * vertex..][..3])).filter(|point| point.is_finite())
    }

    /// The vertices that a layout cannot move, as they are pinned or in a hand, in order.
    pub fn held(&self) -> Vec<Vertex> {
        host::held().into_iter().map(|vertex| vertex as Vertex).collect()
    }

    /// Each edge's bends, from its source to its target.
    pub fn bends(&self) -> Vec<Vec<Point>> {
        let (counts, coordinates) = self.flushed(host::bends);
        let mut points = coordinates.chunks(3).map(Point::from_slice);
        counts.into_iter().map(|count| points.by_ref().take(count as usize).collect()).collect()
    }

    /// The vertices or edges that were selected when the run began, in order.
    pub fn selection(&self, domain: Domain) -> Vec<usize> {
        host::selection(domain).into_iter().map(|element| element as usize).collect()
    }

    /// The names of the attributes.
    pub fn attribute_names(&self, domain: Domain) -> Vec<String> {
        host::attribute_names(domain)
    }

    /// Each element's value; or `None`, if there is no such attribute.
    pub fn attribute(&self, domain: Domain, name: &str) -> Option<Vec<Option<Value>>> {
        Some(self.flushed(|| host::attribute(domain, name))).filter(|values| !values.is_empty())
    }

    /// Each element's value where it is a number; or `None`, if there is no such attribute.
    pub fn numbers(&self, domain: Domain, name: &str) -> Option<Vec<Option<f64>>> {
        Some(self.attribute(domain, name)?.iter().map(|it| it.as_ref()?.as_number()).collect())
    }

    /// Each interval in which a vertex lives: the vertex, the start and the end. Both ends are
    /// included, and may be infinite. A vertex that is not listed always lives.
    pub fn vertex_lives(&self) -> Vec<(Vertex, f64, f64)> {
        host::vertex_lives()
            .into_iter()
            .map(|(it, start, end)| (it as Vertex, start, end))
            .collect()
    }

    /// The same for edges, whatever their ends' lives.
    pub fn edge_lives(&self) -> Vec<(Edge, f64, f64)> {
        host::edge_lives().into_iter().map(|(it, start, end)| (it as Edge, start, end)).collect()
    }

    /// The first and the last finite time, if the graph has any. Dates are seconds since 1970.
    pub fn time_span(&self) -> Option<(f64, f64)> {
        host::time_span()
    }

    /// A time as a person reads it.
    pub fn time_caption(&self, time: f64) -> String {
        host::time_caption(time)
    }

    /// Adds a vertex. An empty name stands for the least number that is not taken.
    pub fn add_vertex(&mut self, name: impl Into<String>) -> Vertex {
        self.unsent.get_mut().names.push(name.into());
        self.names.take();
        if let Some(positions) = self.positions.get_mut() {
            positions.extend([f64::NAN; 3]);
        }
        self.vertex_count += 1;
        self.flush_if_full();
        self.vertex_count - 1
    }

    /// Adds vertices that are named by numbers.
    pub fn add_vertices(&mut self, count: usize) -> Range<Vertex> {
        let first = self.vertex_count;
        for _ in 0..count {
            self.add_vertex("");
        }
        first..self.vertex_count
    }

    /// Adds an undirected edge.
    pub fn add_edge(&mut self, source: Vertex, target: Vertex) -> Edge {
        self.join(source, target, false)
    }

    /// Adds a directed edge.
    pub fn add_directed_edge(&mut self, source: Vertex, target: Vertex) -> Edge {
        self.join(source, target, true)
    }

    /// Removes an edge, or a vertex with its edges.
    pub fn remove(&mut self, domain: Domain, element: usize) {
        self.flushed(|| host::remove(domain, &[element as u32]));
    }

    /// Places a vertex. When a layout moves one, its edges lose their bends unless it sets them.
    pub fn set_position(&mut self, vertex: Vertex, position: Point) {
        let unsent = self.unsent.get_mut();
        unsent.moved.push(vertex as u32);
        unsent.positions.extend(position.to_array());
        let known = self.positions.get_mut().and_then(|all| all.chunks_mut(3).nth(vertex));
        known.into_iter().for_each(|known| position.write_to_slice(known));
        self.flush_if_full();
    }

    /// Gives an edge its bends, from its source to its target.
    pub fn set_bends(&mut self, edge: Edge, bends: &[Point]) {
        let unsent = self.unsent.get_mut();
        unsent.bent.push(edge as u32);
        unsent.bend_counts.push(bends.len() as u32);
        unsent.bends.extend(bends.iter().flat_map(Point::to_array));
        self.flush_if_full();
    }

    /// Sets an attribute of one element. The graph as a whole is element 0 of [`Domain::Whole`].
    pub fn set_attribute(
        &mut self,
        domain: Domain,
        element: usize,
        name: &str,
        value: impl Into<Value>,
    ) {
        self.flushed(|| {
            host::set_attribute(domain, name, &[element as u32], &[Some(value.into())])
        });
    }

    /// Takes an attribute from one element.
    pub fn clear_attribute(&mut self, domain: Domain, element: usize, name: &str) {
        self.flushed(|| host::set_attribute(domain, name, &[element as u32], &[None]));
    }

    /// Sets an attribute of all elements, in order.
    pub fn set_column(
        &mut self,
        domain: Domain,
        name: &str,
        values: impl IntoIterator<Item = impl Into<Value>>,
    ) {
        let values: Vec<_> = values.into_iter().map(|value| Some(value.into())).collect();
        let elements: Vec<_> = (0..values.len() as u32).collect();
        self.flushed(|| host::set_attribute(domain, name, &elements, &values));
    }

    /// As [`set_column`](Self::set_column), and quicker.
    pub fn set_reals(&mut self, domain: Domain, name: &str, values: &[f64]) {
        self.flushed(|| host::set_reals(domain, name, values));
    }

    /// As [`set_column`](Self::set_column), and quicker.
    pub fn set_integers(&mut self, domain: Domain, name: &str, values: &[i64]) {
        self.flushed(|| host::set_integers(domain, name, values));
    }

    /// Shows all that has been written, under a caption, and waits until the person moves on.
    pub fn step(&self, caption: impl AsRef<str>) {
        self.flushed(|| control::step(caption.as_ref()));
    }

    /// Shows all that has been written, as one frame of a motion.
    pub fn show(&self) {
        self.flushed(control::show);
    }

    /// Ends a round of a live layout, and takes in what the person has done. If the layout is
    /// `at_rest`, this waits until they do something. Return when the news is [`News::Stop`].
    pub fn next_round(&mut self, at_rest: bool) -> News {
        let news = self.flushed(|| control::next_round(at_rest));
        match news {
            News::Edited => *self = Self::read(),
            News::Moved => drop(self.positions.take()),
            News::Nothing | News::Stop => {}
        }
        news
    }

    /// Sends the gathered changes to the host. Only code that calls [`bindings`](crate::bindings)
    /// or asks a question about what it has drawn needs this.
    pub fn flush(&self) {
        let unsent = &mut *self.unsent.borrow_mut();
        if !unsent.names.is_empty() {
            host::add_vertices(&unsent.names);
        }
        if !unsent.ends.is_empty() {
            host::add_edges(&unsent.ends, unsent.are_directed);
        }
        if !unsent.moved.is_empty() {
            host::set_positions(&unsent.moved, &unsent.positions);
        }
        if !unsent.bent.is_empty() {
            host::set_bends(&unsent.bent, &unsent.bend_counts, &unsent.bends);
        }
        *unsent = Unsent::default();
    }

    fn flushed<T>(&self, call: impl FnOnce() -> T) -> T {
        self.flush();
        call()
    }

    fn flush_if_full(&mut self) {
        let Unsent { names, ends, moved, bent, .. } = self.unsent.get_mut();
        if names.len() + ends.len() + moved.len() + bent.len() >= BATCH {
            self.flush();
        }
    }

    fn join(&mut self, source: Vertex, target: Vertex, directed: bool) -> Edge {
        if self.unsent.get_mut().are_directed != directed {
            self.flush();
        }
        let (unsent, ends) = (self.unsent.get_mut(), [source as u32, target as u32]);
        unsent.are_directed = directed;
        unsent.ends.extend(ends);
        self.edge_count += 1;
        self.ends.get_mut().into_iter().for_each(|all| all.extend(ends));
        self.directed.get_mut().into_iter().for_each(|all| all.push(directed));
        self.flush_if_full();
        self.edge_count() - 1
    }
}
