//! Keeping what names a column or a vertex true, when that is renamed or merged.

use std::collections::{HashMap, HashSet};

use skein_scene::lens::{Elements, Keep, Lens, Spotlight, VertexList};
use skein_scene::{Document, Edit, Value, VertexId};

use crate::table::Table;

/// The attribute in which a vertex names the one that it lies in, as GraphML and GEXF nest them.
const PARENT: &str = "parent";

/// Makes the rules that go by a column go by a `new` one, or with `None` takes them away.
pub fn rename_column(lens: &mut Lens, of: Elements, old: &str, new: Option<&str>) {
    // Says whether the rule is to go.
    let follow = |by: &mut String| {
        let is_named = by == old;
        if let Some(new) = new.filter(|_| is_named) {
            new.clone_into(by);
        }
        is_named && new.is_none()
    };
    let style = lens.style_mut(of);
    style.color.take_if(|it| follow(&mut it.by));
    style.size.take_if(|it| follow(&mut it.by));
    style.fade.take_if(|it| follow(&mut it.by));
    style.shape.take_if(|by| follow(by));
    lens.filters.retain_mut(|it| it.of != of || it.is_by_id() || !follow(&mut it.by));
    let other = match of {
        Elements::Vertices => lens.labels.as_mut().map(|labels| &mut labels.by),
        Elements::Edges => Some(&mut lens.steps.length),
    };
    other.and_then(|by| by.take_if(follow));
}

/// Makes a lens's lists of vertices name the `keepers` in place of those that were merged into them.
/// A keeper stays hidden or shown as it was, and in the groups that it has.
pub fn merge_vertices(lens: &mut Lens, keepers: &HashMap<VertexId, VertexId>) {
    let members = lens.groups.iter().flat_map(|group| group.members.iter().copied());
    let grouped: HashSet<_> = members.collect();
    let replace = |list: &mut VertexList, may_join: &dyn Fn(&VertexId) -> bool| {
        let mut seen = HashSet::new();
        let kept = list.iter().map(|id| keepers.get(id).copied().filter(may_join).unwrap_or(*id));
        *list = kept.filter(|&id| seen.insert(id)).collect();
    };
    for group in &mut lens.groups {
        replace(&mut group.members, &|keeper| !grouped.contains(keeper));
    }
    match &mut lens.spotlight {
        Some(Spotlight::These(vertices) | Spotlight::Around { vertices, .. }) => {
            replace(vertices, &|_| true);
        }
        Some(Spotlight::Path(ends)) => *ends = ends.map(|id| *keepers.get(&id).unwrap_or(&id)),
        None => {}
    }
}

/// Makes the filters by id name a vertex by its `new` id.
pub fn rename_id(lens: &mut Lens, old: &str, new: &str) {
    for filter in lens.filters.iter_mut().filter(|filter| filter.is_by_id()) {
        if let Keep::Only(ids) | Keep::Except(ids) = &mut filter.keep {
            for id in ids.iter_mut().filter(|id| *id == old) {
                new.clone_into(id);
            }
        }
    }
}

/// The edit that makes notes and `parent`s name vertices by the ids that `renamed` gives.
pub fn follow_ids<'a>(document: &Document, renamed: impl Fn(&str) -> Option<&'a str>) -> Edit {
    let (table, mut stage) = (Table::vertices(document), document.stage().clone());
    for id in stage.notes.iter_mut().filter_map(|note| note.vertex.as_mut()) {
        if let Some(new) = renamed(id) {
            new.clone_into(id);
        }
    }
    let parents = table.cells(PARENT).filter_map(|(row, parent)| {
        let new = renamed(&parent.to_string())?;
        let is_own = new == document.name(VertexId(row));
        Some((row, (!is_own).then(|| Value::from(new))))
    });
    Edit::Batch(vec![document.stage_edit(&stage), table.edit_of(PARENT, parents)])
}
