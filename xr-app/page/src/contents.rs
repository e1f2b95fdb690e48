//! What went into a page, for its maker to check before passing it on.

use std::collections::BTreeSet;
use std::fmt;

use skein_scene::{Document, key, time, words};

/// All that a reader of the page can learn, beside how the drawing looks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contents {
    /// How many vertices it has.
    pub vertices: usize,
    /// How many edges it has.
    pub edges: usize,
    /// The vertex attributes whose values are in it. `id` is one of them.
    pub vertex_attributes: BTreeSet<String>,
    /// The edge attributes whose values are in it, or can be read from a legend.
    pub edge_attributes: BTreeSet<String>,
    /// A line for each way in which the page differs from what the editor shows.
    pub warnings: Vec<String>,
}

impl Contents {
    pub(crate) fn of(
        document: &Document,
        [vertices, edges]: [usize; 2],
        [vertex_attributes, edge_attributes]: [BTreeSet<String>; 2],
        has_window: bool,
    ) -> Self {
        let stage = document.stage();
        let changes = |names: &BTreeSet<String>, has: &dyn Fn(&str) -> bool| {
            names.iter().any(|name| has(&time::history_name(name)))
        };
        let of_vertices = |name: &str| document.vertex_attributes().column(name).is_some();
        let of_edges = |name: &str| document.edge_attributes().column(name).is_some();
        let warnings = [
            (has_window, "the page opens at that time, but its timeline holds all other times too"),
            (
                changes(&vertex_attributes, &of_vertices)
                    || changes(&edge_attributes, &of_edges)
                    || of_vertices(key::TRAJECTORY),
                "on a page, values and positions do not change with time",
            ),
            (document.lens().look.orthographic, "a page always has perspective"),
            (of_vertices(key::THUMBNAIL), "a page does not hold the vertices' pictures"),
            (stage.ground || stage.axes, "a page does not hold the ground or the axes"),
            (!stage.notes.is_empty(), "a page does not hold notes"),
        ];
        let warnings = warnings.into_iter().filter(|it| it.0).map(|it| it.1.into()).collect();
        Self { vertices, edges, vertex_attributes, edge_attributes, warnings }
    }
}

impl fmt::Display for Contents {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |names: &BTreeSet<String>| match names.is_empty() {
            true => "none".into(),
            false => {
                Vec::from_iter(names.iter().map(|it| it.replace(char::is_control, " "))).join(", ")
            }
        };
        write!(
            out,
            "The page holds {} and {}. Vertex attributes: {}. Edge attributes: {}.",
            words::vertices(self.vertices),
            words::edges(self.edges),
            list(&self.vertex_attributes),
            list(&self.edge_attributes)
        )
    }
}
