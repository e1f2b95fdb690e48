//! The lens as it is stored. A drawing names its vertices by their ids, and an edit by their keys.

use serde::{Deserialize, Serialize};

use crate::document::Document;
use crate::id::VertexId;
use crate::lens::{
    self, Elements, Filter, Group, Keep, Labels, Lens, Look, Spotlight, Steps, Style, VertexList,
    Viewpoint,
};
use crate::time::Window;
use crate::value::is_default;

/// Spells a vertex, unless it is to be left out.
pub(super) type Spell<'a> = &'a dyn Fn(VertexId) -> Option<String>;
/// Finds the vertex that is spelt so, unless there is none.
pub(super) type Find<'a> = &'a dyn Fn(&str) -> Option<VertexId>;

/// The `lens` of a drawing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StoredLens {
    #[serde(skip_serializing_if = "is_default")]
    vertices: Style,
    #[serde(skip_serializing_if = "is_default")]
    edges: Style,
    #[serde(skip_serializing_if = "is_default")]
    window: Option<Window>,
    #[serde(skip_serializing_if = "is_default")]
    filters: Vec<StoredFilter>,
    #[serde(skip_serializing_if = "is_default")]
    groups: Vec<StoredGroup>,
    #[serde(skip_serializing_if = "is_default")]
    spotlight: Option<StoredSpotlight>,
    #[serde(skip_serializing_if = "is_default")]
    steps: Steps,
    #[serde(skip_serializing_if = "is_default")]
    labels: Option<Labels>,
    #[serde(skip_serializing_if = "is_default")]
    look: Look,
    #[serde(skip_serializing_if = "is_default")]
    viewpoints: Vec<Viewpoint>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredFilter {
    of: Elements,
    by: String,
    keep: StoredKeep,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredKeep {
    Between([Option<f64>; 2]),
    Only(Vec<String>),
    Except(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredGroup {
    name: String,
    members: Vec<String>,
    #[serde(default)]
    collapsed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum StoredSpotlight {
    These(Vec<String>),
    Around { vertices: Vec<String>, depth: u32 },
    Path([String; 2]),
}

impl StoredLens {
    /// A document's lens, without the vertices that have been deleted.
    pub fn of(document: &Document) -> Self {
        let spell = &|id| document.has_vertex(id).then(|| document.name(id).to_owned());
        let Lens {
            vertices,
            edges,
            window,
            filters,
            groups,
            spotlight,
            steps,
            labels,
            look,
            viewpoints,
        } = document.lens().clone();
        let filters = filters.iter().map(|filter| StoredFilter::of(filter, spell)).collect();
        let groups = groups.iter().map(|group| StoredGroup::of(group, spell)).collect();
        let spotlight = spotlight.and_then(|spotlight| StoredSpotlight::of(&spotlight, spell));
        Self {
            vertices,
            edges,
            window,
            filters,
            groups,
            spotlight,
            steps,
            labels,
            look,
            viewpoints,
        }
    }

    /// The lens for a document, without the ids that it does not have.
    pub fn resolve(&self, document: &Document) -> Lens {
        self.resolve_with(&|name| document.find(name))
    }

    pub(super) fn resolve_with(&self, find: Find<'_>) -> Lens {
        Lens {
            vertices: self.vertices.clone(),
            edges: self.edges.clone(),
            window: self.window,
            filters: self.filters.iter().map(|filter| filter.resolve(find)).collect(),
            groups: self.groups.iter().map(|group| group.resolve(find)).collect(),
            spotlight: self.spotlight.as_ref().and_then(|spotlight| spotlight.resolve(find)),
            steps: self.steps.clone(),
            labels: self.labels.clone(),
            look: self.look.clone(),
            viewpoints: self.viewpoints.clone(),
        }
    }
}

fn spell_all(vertices: &[VertexId], spell: Spell<'_>) -> Vec<String> {
    vertices.iter().filter_map(|&id| spell(id)).collect()
}

fn find_all(names: &[String], find: Find<'_>) -> VertexList {
    names.iter().filter_map(|name| find(name)).collect()
}

impl StoredFilter {
    pub(super) fn of(filter: &Filter, spell: Spell<'_>) -> Self {
        let keep = match &filter.keep {
            Keep::Between(limits) => StoredKeep::Between(*limits),
            Keep::Only(values) => StoredKeep::Only(values.clone()),
            Keep::Except(values) => StoredKeep::Except(values.clone()),
            Keep::OnlyVertices(vertices) => StoredKeep::Only(spell_all(vertices, spell)),
            Keep::ExceptVertices(vertices) => StoredKeep::Except(spell_all(vertices, spell)),
        };
        Self { of: filter.of, by: filter.by.clone(), keep }
    }

    pub(super) fn resolve(&self, find: Find<'_>) -> Filter {
        let is_by_id = self.of == Elements::Vertices && self.by == lens::ID;
        let keep = match &self.keep {
            StoredKeep::Between(limits) => Keep::Between(*limits),
            StoredKeep::Only(names) if is_by_id => Keep::OnlyVertices(find_all(names, find)),
            StoredKeep::Except(names) if is_by_id => Keep::ExceptVertices(find_all(names, find)),
            StoredKeep::Only(values) => Keep::Only(values.clone()),
            StoredKeep::Except(values) => Keep::Except(values.clone()),
        };
        Filter { of: self.of, by: self.by.clone(), keep }
    }
}

impl StoredGroup {
    pub(super) fn of(Group { name, members, collapsed }: &Group, spell: Spell<'_>) -> Self {
        Self { name: name.clone(), members: spell_all(members, spell), collapsed: *collapsed }
    }

    pub(super) fn resolve(&self, find: Find<'_>) -> Group {
        let members = find_all(&self.members, find);
        Group { name: self.name.clone(), members, collapsed: self.collapsed }
    }
}

impl StoredSpotlight {
    /// A path that lacks an end lights nothing, and so is none.
    pub(super) fn of(spotlight: &Spotlight, spell: Spell<'_>) -> Option<Self> {
        Some(match spotlight {
            Spotlight::These(vertices) => Self::These(spell_all(vertices, spell)),
            Spotlight::Around { vertices, depth } => {
                Self::Around { vertices: spell_all(vertices, spell), depth: *depth }
            }
            Spotlight::Path([from, to]) => Self::Path([spell(*from)?, spell(*to)?]),
        })
    }

    pub(super) fn resolve(&self, find: Find<'_>) -> Option<Spotlight> {
        Some(match self {
            Self::These(names) => Spotlight::These(find_all(names, find)),
            Self::Around { vertices, depth } => {
                Spotlight::Around { vertices: find_all(vertices, find), depth: *depth }
            }
            Self::Path([from, to]) => Spotlight::Path([find(from)?, find(to)?]),
        })
    }
}
