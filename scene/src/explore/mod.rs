//! Questions about a graph: who is this, what is near it, and what goes with what.

mod part;
mod search;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Reverse;

pub use self::part::{part, paste};
pub use self::search::{Found, search};
use crate::figure::Figure;
use crate::lens::{Elements, Group, Labels, Measure};
use crate::{Document, Id, Value, VertexId, words};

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
    const LONGEST: usize = 40;
    let text = match (figure.look().collapsed(id), choice.by.as_deref()) {
        (Some(gathering), _) => {
            let name = words::short(&document.lens().groups[gathering.group].name, LONGEST);
            return Some(format!("{name} ({})", gathering.members.len()));
        }
        (_, None) => title(document, id).into_owned(),
        (_, Some(Measure::ID)) => document.name(id).into(),
        (_, Some(name)) => match document.vertex_attributes().get(id, name) {
            None if name == "degree" => document.degree(id).to_string(),
            value => brief(value?),
        },
    };
    (!text.trim().is_empty()).then(|| words::short(&text, LONGEST))
}

/// A value as text, with a real number rounded.
pub fn brief(value: &Value) -> String {
    if let Value::Real(number) = value { words::rounded(*number) } else { value.to_string() }
}

/// For each slot of the vertices, its component's rank by size.
pub fn components(document: &Document) -> Vec<u32> {
    let root_of = document.component_roots();
    let mut sizes = vec![0_u32; root_of.len()];
    for slot in document.vertices().map(Id::index) {
        sizes[root_of[slot]] += 1;
    }
    let mut roots: Vec<_> = (0..sizes.len()).filter(|&slot| sizes[slot] > 0).collect();
    roots.sort_by_key(|&root| Reverse(sizes[root]));
    (0..).zip(roots).for_each(|(rank, root)| sizes[root] = rank);
    root_of.into_iter().map(|root| sizes[root]).collect()
}

/// An open group of these vertices, led by the one that has most edges.
pub fn group(document: &Document, name: String, mut members: Vec<VertexId>) -> Group {
    members.sort_by_key(|&id| Reverse(document.degree(id)));
    let members = members.into_iter().map(|id| document.name(id).to_owned()).collect();
    Group { name, members, collapsed: false }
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
