//! The vertices and edges, as columns.

use serde::Serialize;
use skein_scene::Color;
use skein_view::figure::Shape;

use super::grid::{Grid, Radius};
use super::shown::Shown;
use crate::packing::{Column, Dictionary, Packer};

#[derive(Debug, Serialize)]
pub struct Vertices {
    points: [Column; 3],
    /// Each one's place among `looks`.
    look: Column,
    looks: Vec<VertexLook>,
}

/// The radius, the colour, and a place among the drawing's shapes. The sphere is the first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
struct VertexLook(Radius, u32, u32);

#[derive(Debug, Serialize)]
pub struct Edges {
    sources: Column,
    targets: Column,
    look: Column,
    looks: Vec<EdgeLook>,
    /// How many of `points` each has between its ends.
    bends: Column,
    points: [Column; 3],
}

/// The radius, the colour unless it takes its ends', whether it is directed, and whether it has gaps.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
struct EdgeLook(Radius, Option<u32>, bool, bool);

/// A colour as one number, with red in the lowest byte.
pub fn packed(color: Color) -> u32 {
    u32::from_le_bytes(color.0)
}

impl Vertices {
    pub fn of(
        shown: &Shown<'_>,
        grid: &Grid,
        shapes: &mut Dictionary<Shape>,
        packer: &mut Packer,
    ) -> Self {
        let (solids, mut looks) = (shown.vertices.iter().map(|(_, it)| it), Dictionary::default());
        let look = packer.plain(solids.clone().map(|solid| {
            let shape = shapes.place(solid.shape);
            looks.place(VertexLook(grid.radius(solid.size), packed(solid.color), shape))
        }));
        Self { points: grid.pack(packer, solids.map(|it| it.centre)), look, looks: looks.values }
    }
}

impl Edges {
    pub fn of(shown: &Shown<'_>, grid: &Grid, packer: &mut Packer) -> Self {
        let (edges, mut looks) = (shown.edges.iter(), Dictionary::default());
        let look = packer.plain(edges.clone().map(|edge| {
            let tube = shown.figure.tube(shown.document, edge.id);
            looks.place(EdgeLook(
                grid.radius(tube.size),
                tube.color.map(packed),
                edge.is_directed,
                edge.has_gaps,
            ))
        }));
        let [sources, targets] =
            [0, 1].map(|end| packer.deltas(edges.clone().map(|edge| edge.ends[end].cast_signed())));
        Self {
            sources,
            targets,
            look,
            looks: looks.values,
            bends: packer.plain(edges.map(|edge| edge.bends)),
            points: grid.pack(packer, shown.bends.iter().copied()),
        }
    }
}
