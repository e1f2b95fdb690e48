//! The bare graph that a trial's drawing is made from.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use glam::DVec3;
use sha2::{Digest, Sha256};
use skein_scene::{Builder, Color, Document, DrawingPoint, Value, VertexId, key};
use skein_view::geometry::Bounds;

use super::{EditAction, TaskKind, TrialSettings};

const EDGE: Color = Color::hex(0x9aa7bd);

/// A drawing that a study names, and the SHA-256 of its file.
pub(super) fn read_with_hash(path: &Path) -> Result<(Document, String), String> {
    let loaded =
        skein_formats::read(path, &Default::default()).map_err(|error| error.to_string())?;
    let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok((loaded.document, format!("{:x}", Sha256::digest(bytes))))
}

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
        let (document, hash) = read_with_hash(path)?;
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
        graph.hash = hash;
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
        if task == TaskKind::TwoHanded
            && settings.action == EditAction::Join
            && self.unjoined_pair(&candidates).is_none()
        {
            Err("it has no two targets that are not joined already".into())
        } else if task == TaskKind::Navigation && candidates.len() < 2 {
            Err("a flight needs two targets".into())
        } else if task != TaskKind::PathTracing {
            Ok(())
        } else if settings.edges.is_some() {
            Err("`edges` is for drawings that are made for each trial, and this has its own".into())
        } else {
            let lack = self.lacking_ends(&candidates, settings);
            lack.map_or(Ok(()), |lack| Err(format!("it has no two targets {lack}")))
        }
    }

    pub fn join(&mut self, first: usize, second: usize) {
        if first != second {
            self.neighbours[first].insert(second);
            self.neighbours[second].insert(first);
        }
    }

    /// Joins each vertex to so many of those that are nearest to it.
    pub fn join_nearest(&mut self, degree: usize) {
        for from in 0..self.points.len() {
            let mut others: Vec<_> = (0..self.points.len()).collect();
            let distance = |&to: &usize| self.points[from].distance(self.points[to]);
            others.sort_by(|left, right| distance(left).total_cmp(&distance(right)));
            others[1..=degree].iter().for_each(|&to| self.join(from, to));
        }
    }

    /// The vertices that may be targets.
    pub fn candidates(&self, settings: &TrialSettings) -> Vec<usize> {
        let is_named = |&index: &usize| settings.targets.contains(&self.names[index]);
        (0..self.names.len()).filter(|it| settings.targets.is_empty() || is_named(it)).collect()
    }

    /// The first two `candidates` with no edge between them.
    pub fn unjoined_pair(&self, candidates: &[usize]) -> Option<[usize; 2]> {
        self.path_ends(candidates, 1, false)
    }

    /// The first two `candidates` whose shortest path has `length` edges, or without `has_path` more.
    pub fn path_ends(
        &self,
        candidates: &[usize],
        length: usize,
        has_path: bool,
    ) -> Option<[usize; 2]> {
        candidates
            .iter()
            .find_map(|&it| Some([it, self.partner(it, candidates, length, has_path)?]))
    }

    /// The first of the `candidates` that makes such a pair with the vertex `first`.
    pub(super) fn partner(
        &self,
        first: usize,
        candidates: &[usize],
        length: usize,
        has_path: bool,
    ) -> Option<usize> {
        let (mut reached, mut rim) = (BTreeSet::from([first]), vec![first]);
        for _ in 0..length {
            let next = rim.iter().flat_map(|&it| &self.neighbours[it]).copied();
            rim = next.filter(|&it| reached.insert(it)).collect();
        }
        let rim = BTreeSet::from_iter(rim);
        let suits = |it: &&usize| if has_path { rim.contains(it) } else { !reached.contains(it) };
        candidates.iter().find(suits).copied()
    }

    /// Describes the pair of targets that path tracing needs and this graph lacks, if there is one.
    pub(super) fn lacking_ends(
        &self,
        candidates: &[usize],
        settings: &TrialSettings,
    ) -> Option<String> {
        let length = settings.path_length;
        let mut needed = [true, false].into_iter().filter(|&it| settings.connected != Some(!it));
        let has_path = needed.find(|&it| self.path_ends(candidates, length, it).is_none())?;
        Some(format!(
            "whose shortest path has {} {length} edges",
            if has_path { "exactly" } else { "more than" }
        ))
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
