//! How a graph is being looked at: styles, filters, groups, a spotlight and viewpoints.
//!
//! A lens changes nothing in the graph. It is a set of rules, which a
//! [`Figure`](crate::figure::Figure) applies anew after each edit. It names vertices by their ids
//! in files, and ignores a name or an attribute that the graph does not have.
//!
//! Files, journals and recordings all store these types' serde form, so that form only ever grows.

mod measure;
mod palette;

use serde::{Deserialize, Serialize};

pub use self::measure::{Category, Measure, Summary};
pub use self::palette::Palette;
use crate::navigation::Shot;

/// All the rules.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lens {
    /// How vertices look.
    #[serde(skip_serializing_if = "is_default")]
    pub vertices: Style,
    /// How edges look.
    #[serde(skip_serializing_if = "is_default")]
    pub edges: Style,
    /// An element is shown if it passes all of these, and an edge only with both its ends.
    #[serde(skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,
    /// A vertex that is in several belongs to the first of them that is collapsed.
    #[serde(skip_serializing_if = "is_default")]
    pub groups: Vec<Group>,
    /// What is lit while the rest is dim.
    #[serde(skip_serializing_if = "is_default")]
    pub spotlight: Option<Spotlight>,
    /// How a spotlight goes along edges.
    #[serde(skip_serializing_if = "is_default")]
    pub steps: Steps,
    /// `None` leaves labels to the viewer: the editor shows some, and a picture none.
    #[serde(skip_serializing_if = "is_default")]
    pub labels: Option<Labels>,
    /// In the order of a tour.
    #[serde(skip_serializing_if = "is_default")]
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
}

/// Colours by an attribute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Coloring {
    /// The [`Measure`]'s name.
    pub by: String,
    /// The colours.
    pub palette: Palette,
}

/// Numbers by an attribute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scale {
    /// The [`Measure`]'s name.
    pub by: String,
    /// What its least and its greatest value become.
    pub range: [f64; 2],
}

/// A test that elements must pass to be shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Filter {
    /// What is tested.
    pub of: Elements,
    /// The [`Measure`]'s name.
    pub by: String,
    /// What its value must be.
    pub keep: Keep,
}

/// The values that pass a [`Filter`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Keep {
    /// Numbers from the first to the second. `None` is no limit.
    Between([Option<f64>; 2]),
    /// These, as a table would show them.
    Only(Vec<String>),
    /// All but these. An element that has no value passes too.
    Except(Vec<String>),
}

/// Vertices that belong together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    /// What it is called.
    pub name: String,
    /// Their ids.
    pub members: Vec<String>,
    /// Whether its first member that is shown stands for them all. If not, a hull goes round them.
    #[serde(default)]
    pub collapsed: bool,
}

/// What is lit. It goes along the edges that are shown, as the lens's [`Steps`] say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Spotlight {
    /// These vertices, and the edges among them.
    These(Vec<String>),
    /// All within some steps of these vertices.
    Around {
        /// Their ids.
        vertices: Vec<String>,
        /// How many steps.
        depth: u32,
    },
    /// A shortest path from one vertex to another.
    Path([String; 2]),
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
    /// How many are shown at once, at most.
    pub most: u32,
}

impl Default for Labels {
    fn default() -> Self {
        Self { by: None, most: 30 }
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

    /// Whether it leaves every vertex and edge as it is.
    pub fn is_clear(&self) -> bool {
        [&self.vertices, &self.edges].into_iter().all(is_default)
            && self.filters.is_empty()
            && self.groups.is_empty()
            && self.spotlight.is_none()
    }

    /// Whether its numbers are finite, and its viewpoints can be looked from.
    pub(crate) fn is_sound(&self) -> bool {
        let scales = [&self.vertices, &self.edges].into_iter().flat_map(|it| [&it.size, &it.fade]);
        let limits = self.filters.iter().flat_map(|filter| match filter.keep {
            Keep::Between(limits) => limits,
            _ => [None; 2],
        });
        scales.flatten().flat_map(|scale| scale.range).chain(limits.flatten()).all(f64::is_finite)
            && self.viewpoints.iter().all(|viewpoint| viewpoint.shot.is_usable())
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
