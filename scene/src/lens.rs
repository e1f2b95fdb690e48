//! How a graph is being looked at: styles, filters, groups, a spotlight and viewpoints.
//!
//! A lens changes nothing in the graph. It is a set of rules, which `skein-view` applies. It names
//! vertices by their keys, and a key or an attribute that the graph does not have is ignored.
//!
//! The types here that have a serde form name no vertex, and are part of the drawing format.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skein_space::Shot;

use crate::id::VertexId;
pub use crate::look::{Corner, Look};
pub use crate::palette::Palette;
use crate::time::Window;
use crate::value::is_default;

/// The measure that is a vertex's id in files.
pub const ID: &str = "id";

/// A list of vertices, which copies of a lens share.
pub type VertexList = Arc<[VertexId]>;

/// All the rules.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lens {
    /// How vertices look.
    pub vertices: Style,
    /// How edges look.
    pub edges: Style,
    /// The times that are shown. `None` is all of them.
    pub window: Option<Window>,
    /// An element is shown if it passes all of these, and an edge only with both its ends.
    pub filters: Vec<Filter>,
    /// A vertex that is in several belongs to the first of them that is collapsed.
    pub groups: Vec<Group>,
    /// What is lit while the rest is dim.
    pub spotlight: Option<Spotlight>,
    /// How a spotlight goes along edges.
    pub steps: Steps,
    /// `None` leaves labels to the viewer: the editor shows some, and a picture only the hubs of
    /// communities that have colours.
    pub labels: Option<Labels>,
    /// How it is all finished.
    pub look: Look,
    /// In the order of a tour.
    pub viewpoints: Vec<Viewpoint>,
}

/// Which of a graph's elements something is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "each is the elements of its name")]
pub enum Elements {
    #[default]
    Vertices,
    Edges,
}

/// Looks that follow attributes. They override an element's own `color` and `size`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Style {
    /// The colour.
    #[serde(skip_serializing_if = "is_default")]
    pub color: Option<Coloring>,
    /// The diameter, as a multiple of the default. The area of a disc follows the attribute.
    #[serde(skip_serializing_if = "is_default")]
    pub size: Option<Scale>,
    /// The opacity, from 0 to 1.
    #[serde(skip_serializing_if = "is_default")]
    pub fade: Option<Scale>,
    /// The attribute whose commonest values each get a solid of their own. Only vertices have one.
    #[serde(skip_serializing_if = "is_default")]
    pub shape: Option<String>,
}

/// Colours by an attribute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Coloring {
    /// The name of the attribute, or of a built-in measure.
    pub by: String,
    /// The colours.
    pub palette: Palette,
}

/// Numbers by an attribute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scale {
    /// The name of the attribute, or of a built-in measure.
    pub by: String,
    /// What its least and its greatest value become.
    pub range: [f64; 2],
}

/// A test that elements must pass to be shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    /// What is tested.
    pub of: Elements,
    /// The name of the attribute, or of a built-in measure.
    pub by: String,
    /// What its value must be.
    pub keep: Keep,
}

/// The values that pass a [`Filter`].
#[derive(Clone, Debug, PartialEq)]
pub enum Keep {
    /// Numbers from the first to the second. `None` is no limit.
    Between([Option<f64>; 2]),
    /// These, as a table would show them.
    Only(Vec<String>),
    /// All but these. An element that has no value passes too.
    Except(Vec<String>),
    /// These vertices, whatever their values.
    OnlyVertices(VertexList),
    /// All but these vertices.
    ExceptVertices(VertexList),
}

/// Vertices that belong together.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// What it is called.
    pub name: String,
    /// The vertices.
    pub members: VertexList,
    /// Whether its first member that is shown stands for them all. If not, a hull goes round them.
    pub collapsed: bool,
}

/// What is lit. It goes along the edges that are shown, as the lens's [`Steps`] say.
#[derive(Clone, Debug, PartialEq)]
pub enum Spotlight {
    /// These vertices, and the edges among them.
    These(VertexList),
    /// All within some steps of these vertices.
    Around {
        /// Where the steps start.
        vertices: VertexList,
        /// How many steps.
        depth: u32,
    },
    /// A shortest path from one vertex to another.
    Path([VertexId; 2]),
}

/// How edges are walked. By default each goes both ways, and has the length 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Steps {
    /// Whether a directed edge goes only from its source to its target.
    #[serde(skip_serializing_if = "is_default")]
    pub directed: bool,
    /// The attribute that is an edge's length in a path. An edge without a number there has the
    /// length 1, and one with a negative number is not taken.
    #[serde(skip_serializing_if = "is_default")]
    pub length: Option<String>,
    /// Whether that number is a strength, so that the length is its reciprocal.
    #[serde(skip_serializing_if = "is_default")]
    pub inverse: bool,
}

/// Which labels are shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Labels {
    /// The attribute that they show. `None` is the `label`, or else the id.
    pub by: Option<String>,
    /// How many vertices have one at once, at most.
    pub most: u32,
    /// Whether edges show their label, or else their weight.
    #[serde(skip_serializing_if = "is_default")]
    pub edges: bool,
}

impl Default for Labels {
    fn default() -> Self {
        Self { by: None, most: 30, edges: false }
    }
}

/// A view that is worth coming back to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Viewpoint {
    /// What it is called.
    pub name: String,
    /// What it shows.
    pub shot: Shot,
}

impl Lens {
    /// The style of vertices, or of edges.
    pub fn style(&self, of: Elements) -> &Style {
        if of == Elements::Vertices { &self.vertices } else { &self.edges }
    }

    /// The style of vertices, or of edges.
    pub fn style_mut(&mut self, of: Elements) -> &mut Style {
        if of == Elements::Vertices { &mut self.vertices } else { &mut self.edges }
    }

    /// The attributes and built-in measures that its styles, filters and labels go by.
    pub fn measures(&self) -> impl Iterator<Item = (Elements, &str)> {
        let styled = [Elements::Vertices, Elements::Edges].into_iter().flat_map(|of| {
            let Style { color, size, fade, shape } = self.style(of);
            let scales = [size, fade].into_iter().flatten().map(|scale| &scale.by);
            color.iter().map(|it| &it.by).chain(scales).chain(shape).map(move |by| (of, &**by))
        });
        let labelled =
            self.labels.iter().filter_map(|it| Some((Elements::Vertices, it.by.as_deref()?)));
        styled.chain(self.filters.iter().map(|filter| (filter.of, &*filter.by))).chain(labelled)
    }

    /// Whether it leaves every vertex and edge as it is.
    pub fn is_clear(&self) -> bool {
        [&self.vertices, &self.edges].into_iter().all(is_default)
            && self.window.is_none()
            && self.filters.is_empty()
            && self.groups.is_empty()
            && self.spotlight.is_none()
    }
}

impl Scale {
    /// The range that sizes of vertices start with.
    pub const VERTEX_SIZES: [f64; 2] = [0.6, 3.0];
    /// The range that sizes of edges start with.
    pub const EDGE_SIZES: [f64; 2] = [0.5, 5.0];
}

impl Style {
    pub(crate) fn is_finite(&self) -> bool {
        [&self.size, &self.fade].into_iter().flatten().flat_map(|it| it.range).all(f64::is_finite)
    }
}

impl Filter {
    /// The filter that shows only these vertices.
    pub fn only(vertices: VertexList) -> Self {
        Self { of: Elements::Vertices, by: ID.into(), keep: Keep::OnlyVertices(vertices) }
    }

    /// The filter that hides these vertices.
    pub fn except(vertices: VertexList) -> Self {
        Self { of: Elements::Vertices, by: ID.into(), keep: Keep::ExceptVertices(vertices) }
    }

    /// Whether it tests which vertex something is, as [`only`](Self::only) and [`except`](Self::except) do.
    pub fn is_by_id(&self) -> bool {
        self.of == Elements::Vertices && self.by == ID
    }

    pub(crate) fn is_finite(&self) -> bool {
        let Keep::Between(limits) = self.keep else { return true };
        limits.into_iter().flatten().all(f64::is_finite)
    }
}
