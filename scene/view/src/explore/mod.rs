//! Questions about a graph: who is this, what is near it, and what goes with what.

mod part;
mod search;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Reverse;

use skein_scene::lens::{self, Elements, Group, Labels};
use skein_scene::{Document, EdgeId, Id, Value, VertexId, key, words};

pub use self::part::{part, paste};
pub use self::search::{Found, Test, search};
use crate::figure::Figure;
use crate::measure::Measure;

/// A label has at most this many characters.
const LONGEST: usize = 40;

/// What a vertex is called on screen: its label or name, or else its id.
pub fn title(document: &Document, id: VertexId) -> Cow<'_, str> {
    match document.vertex_attributes().label(id) {
        Some(Value::Text(label)) => Cow::Borrowed(label),
        Some(label) => label.to_string().into(),
        None => document.name(id).into(),
    }
}

/// The text that a `choice` of labels gives a vertex, if any.
pub fn label(
    document: &Document,
    figure: &Figure,
    choice: &Labels,
    id: VertexId,
) -> Option<String> {
    let text = match (figure.resolved().collapsed(id), choice.by.as_deref()) {
        (Some(group), _) => {
            let name = words::short(&document.lens().groups[group.group].name, LONGEST);
            return Some(format!("{name} ({})", group.members.len()));
        }
        (_, None) => title(document, id).into_owned(),
        (_, Some(lens::ID)) => document.name(id).into(),
        (_, Some(name)) => match document.vertex_attributes().get(id, name) {
            None if name == "degree" => document.degree(id).to_string(),
            value => brief(value?),
        },
    };
    (!text.trim().is_empty()).then(|| words::short(&text, LONGEST))
}

/// An edge's label, or else its weight.
pub fn edge_label(document: &Document, id: EdgeId) -> Option<String> {
    let attributes = document.edge_attributes();
    let text = brief(attributes.label(id).or_else(|| attributes.get(id, key::WEIGHT))?);
    (!text.trim().is_empty()).then(|| words::short(&text, LONGEST))
}

/// A value as text, with a real number rounded.
pub fn brief(value: &Value) -> String {
    if let Value::Real(number) = value { words::rounded(*number) } else { value.to_string() }
}

/// An open group of these vertices, led by the one that has most edges.
pub fn group(document: &Document, name: String, mut members: Vec<VertexId>) -> Group {
    members.sort_by_key(|&id| Reverse(document.degree(id)));
    Group { name, members: members.into(), collapsed: false }
}

/// An open group for each value of a measure that several vertices share, up to the `most` largest.
pub fn groups_by(document: &Document, measure: &str, most: usize) -> Vec<Group> {
    let Some(values) = Measure::of(document, Elements::Vertices, measure) else {
        return Vec::new();
    };
    let (summary, ranks) = values.ranked(most);
    let mut members = vec![Vec::new(); summary.categories.len()];
    for id in document.vertices() {
        if let Some(members) = ranks[id.index()].and_then(|rank| members.get_mut(rank as usize)) {
            members.push(id);
        }
    }
    (summary.categories.iter().zip(members).filter(|(_, members)| members.len() > 1))
        .map(|(value, members)| group(document, format!("{measure} {}", value.name), members))
        .collect()
}

/// As [`groups_by`], and then the groups inside those, if the measure has further levels.
pub fn nested_groups_by(document: &Document, measure: &str, most: usize) -> Vec<Group> {
    let levels = (2..).map(|level| format!("{measure}_level_{level}"));
    let levels = levels.take_while(|name| document.vertex_attributes().column(name).is_some());
    let inner = levels.flat_map(|name| groups_by(document, &name, most));
    groups_by(document, measure, most).into_iter().chain(inner).collect()
}

/// For each group, the smallest of those before it that has all its members.
pub fn parents(groups: &[Group]) -> Vec<Option<usize>> {
    let mut innermost = hashbrown::HashMap::<VertexId, usize>::new();
    let mut parents: Vec<Option<usize>> = Vec::new();
    for (index, Group { members, .. }) in groups.iter().enumerate() {
        let lineage = |id| std::iter::successors(innermost.get(id).copied(), |&it| parents[it]);
        let holds_all = |&group: &usize| members.iter().all(|id| lineage(id).any(|it| it == group));
        let parent = members.first().and_then(|first| lineage(first).find(holds_all));
        parents.push(parent);
        innermost.extend(members.iter().map(|&id| (id, index)));
    }
    parents
}
