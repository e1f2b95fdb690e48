//! The bare graph that a trial's drawing is made from.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use glam::DVec3;
use sha2::{Digest, Sha256};
use skein_scene::{Builder, Color, DrawingPoint, Value, VertexId, key};
use skein_view::geometry::Bounds;

use super::{EditAction, TaskKind, TrialSettings};

const EDGE: Color = Color::hex(0x9aa7bd);

/// Vertices in the ball of diameter 1, and straight edges.
#[derive(Clone, Debug, Default)]
pub(crate) struct TaskGraph {
    pub names: Vec<String>,
    pub points: Vec<DVec3>,
    pub neighbours: Vec<BTreeSet<usize>>,
    /// The SHA-256 of its file, if it has one.
    pub hash: String,
}

impl TaskGraph {
    /// Vertices that are named by their numbers, with no edges yet.
    pub fn of(points: Vec<DVec3>) -> Self {
        let names = (0..points.len()).map(|index| index.to_string()).collect();
        Self { names, neighbours: vec![BTreeSet::new(); points.len()], points, hash: String::new() }
    }

    /// A researcher's own drawing, without its colours, sizes, bends and directions.
    pub fn read(path: &Path) -> Result<Self, String> {
        let loaded = skein_formats::read(path, &Default::default());
        let document = loaded.map_err(|error| error.to_string())?.document;
        let bounds = Bounds::of_vertices(&document)
            .filter(|bounds| document.is_placed() && bounds.radius.is_normal())
            .ok_or_else(|| {
                format!(
                    "{}: its vertices need positions, which `skein layout` gives",
                    path.display()
                )
            })?;
        let places: BTreeMap<_, _> = document.vertices().zip(0..).collect();
        let points = document.vertices().filter_map(|id| document.position(id));
        let mut graph =
            Self::of(points.map(|it| (it.0 - bounds.centre().0) / bounds.radius / 2.0).collect());
        let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        graph.hash = format!("{:x}", Sha256::digest(bytes));
        graph.names = document.vertices().map(|id| document.name(id).into()).collect();
        document
            .edges()
            .for_each(|(_, edge)| graph.join(places[&edge.source], places[&edge.target]));
        Ok(graph)
    }

    /// Fails unless it has the targets that trials with these settings need.
    pub fn serves(&self, task: TaskKind, settings: &TrialSettings) -> Result<(), String> {
        if let Some(name) = settings.targets.iter().find(|name| !self.names.contains(name)) {
            return Err(format!("it has no vertex {name:?}, which `targets` names"));
        }
        let candidates = self.candidates(settings);
        let lacks = |is_linked| self.pair(&candidates, is_linked).is_none();
        let cause = match (task, settings.connected) {
            (TaskKind::PathTracing, None | Some(true)) if lacks(Some(true)) => "with a",
            (TaskKind::PathTracing, None | Some(false)) if lacks(Some(false)) => "with no",
            (TaskKind::TwoHanded, _) if settings.action == EditAction::Join && lacks(None) => {
                return Err("it has no two targets that are not joined already".into());
            }
            _ => return Ok(()),
        };
        Err(format!("it has no two targets that are not adjacent, {cause} neighbour in common"))
    }

    pub fn join(&mut self, first: usize, second: usize) {
        if first != second {
            self.neighbours[first].insert(second);
            self.neighbours[second].insert(first);
        }
    }

    /// The vertices that may be targets.
    pub fn candidates(&self, settings: &TrialSettings) -> Vec<usize> {
        let is_named = |&index: &usize| settings.targets.contains(&self.names[index]);
        (0..self.names.len()).filter(|it| settings.targets.is_empty() || is_named(it)).collect()
    }

    /// The first two `candidates` with no edge between them that have, or have not, a neighbour in
    /// common, if `is_linked` asks for either.
    pub fn pair(&self, candidates: &[usize], is_linked: Option<bool>) -> Option<[usize; 2]> {
        let suits = |&[first, second]: &[usize; 2]| {
            let [near, far] = [first, second].map(|end| &self.neighbours[end]);
            first != second
                && !near.contains(&second)
                && is_linked.is_none_or(|is_linked| is_linked != near.is_disjoint(far))
        };
        candidates.iter().flat_map(|&it| candidates.iter().map(move |&to| [it, to])).find(suits)
    }

    /// A drawing that is `size` metres across, whose vertices have the diameter and the colour
    /// that `look` gives them.
    pub fn draw(&self, size: f64, edge_size: f64, look: impl Fn(usize) -> (f64, Color)) -> Builder {
        let (mut builder, text) =
            (Builder::default(), |color: Color| Value::Text(color.to_string().into()));
        for (index, (name, &point)) in self.names.iter().zip(&self.points).enumerate() {
            let (id, (diameter, color)) = (builder.vertex(name), look(index));
            builder.set_position(id, DrawingPoint(point * size)).expect("the points are finite");
            builder.set_vertex_attribute(id, key::SIZE, Value::Real(diameter));
            builder.set_vertex_attribute(id, key::COLOR, text(color));
        }
        for (first, neighbours) in self.neighbours.iter().enumerate() {
            for &second in neighbours.range(first..) {
                let id = builder.edge(VertexId(first as u32), VertexId(second as u32), false);
                builder.set_edge_attribute(id, key::SIZE, Value::Real(edge_size));
                builder.set_edge_attribute(id, key::COLOR, text(EDGE));
            }
        }
        builder
    }
}
