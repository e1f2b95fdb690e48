//! Actions that change how the graph is looked at. Each is one undo step on the lens.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use skein_scene::lens::{Elements, Filter, Keep, Lens, Measure, Spotlight};
use skein_scene::{Edit, VertexId, explore};

use crate::{Interaction, Selection, Workspace};

const NO_VERTEX: &str = "Select a vertex first";

/// A change of the lens. Most act on the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Explore {
    /// Lights the selected vertices and all within so many steps of them.
    Light(u32),
    /// Lights a shortest path between two selected vertices, or from the last that was visited or
    /// lit to the one that is selected.
    LightPath,
    /// Lights everything again.
    Unlight,
    /// Selects what is lit.
    SelectLit,
    /// Filters the selected vertices out.
    Hide,
    /// Filters all other vertices out.
    Isolate,
    /// Takes every filter away.
    ShowAll,
    /// Makes the selected vertices a group, with a hull round it.
    Group,
    /// Opens the selected groups. With none, collapses the selected vertices, or the group that
    /// the one selected vertex is in.
    Collapse,
}

impl Interaction {
    pub(super) fn explore(&mut self, action: Explore) -> Result<(), &'static str> {
        let (workspace, only) = (&self.workspace, self.workspace.selection.only_vertex());
        let (document, whole) = (workspace.document(), workspace.whole_selection().vertices);
        let name = |id: VertexId| document.name(id).to_owned();
        let names = Some(whole.iter().copied().map(name).collect::<Vec<_>>());
        let names = names.filter(|names| !names.is_empty()).ok_or(NO_VERTEX);
        let by_id = |keep| Filter { of: Elements::Vertices, by: Measure::ID.into(), keep };

        let mut lens = document.lens().clone();
        let label = match action {
            Explore::Light(depth) => {
                lens.spotlight = Some(Spotlight::Around { vertices: names?, depth });
                self.travel.focus = only;
                "spotlight"
            }
            Explore::LightPath => {
                let ends = self.path_ends().ok_or("Select the path's two ends first")?;
                lens.spotlight = Some(Spotlight::Path(ends.map(name)));
                "path"
            }
            Explore::Unlight => {
                lens.spotlight.take().map(|_| "lights on").ok_or("Nothing is dim")?
            }
            Explore::SelectLit => {
                let lit = workspace.figure().look().lit.iter();
                let vertices = lit.map(|&id| workspace.stand_in(id)).collect();
                self.workspace.selection = Selection { vertices, ..Selection::default() };
                return Ok(());
            }
            Explore::Hide => {
                lens.filters.push(by_id(Keep::Except(names?)));
                "hide"
            }
            Explore::Isolate => {
                lens.filters.push(by_id(Keep::Only(names?)));
                "hide the rest"
            }
            Explore::ShowAll => {
                lens.filters.drain(..).next().map(|_| "show all").ok_or("Nothing is hidden")?
            }
            Explore::Group => workspace.add_group(&mut lens, whole, false).map(|()| "group")?,
            Explore::Collapse => workspace.collapse(&mut lens)?,
        };
        self.commit(label, Edit::SetLens(lens.into()));
        if action == Explore::LightPath {
            match self.workspace.figure().look().lit.len() {
                0 => self.complain("No path joins the two"),
                2 => self.say("The two are neighbours"),
                count => self.say(format!("The shortest path has {} edges", count - 1)),
            }
        }
        Ok(())
    }

    /// The two vertices that [`Explore::LightPath`] would join.
    pub fn path_ends(&self) -> Option<[VertexId; 2]> {
        let selected = &self.workspace.selection.vertices;
        let (first, last) = (*selected.first()?, *selected.last()?);
        match selected.len() {
            1 => Some([self.focus().filter(|&focus| focus != last)?, last]),
            2 if self.focus() == Some(last) => Some([last, first]),
            count => (count == 2).then_some([first, last]),
        }
    }
}

impl Workspace {
    /// The vertex that is drawn for this one: itself, or its collapsed group's.
    pub fn stand_in(&self, id: VertexId) -> VertexId {
        self.figure().look().collapsed(id).map_or(id, |group| group.members[0])
    }

    /// The selection, with all the members of the collapsed groups in it.
    pub fn whole_selection(&self) -> Selection {
        let (mut whole, look) = (self.selection.clone(), self.figure().look());
        let leads = self.selection.vertices.iter().filter(|&&id| self.stand_in(id) == id);
        whole
            .vertices
            .extend(leads.filter_map(|&id| look.collapsed(id)).flat_map(|it| &it.members));
        whole
    }

    fn collapse(&self, lens: &mut Lens) -> Result<&'static str, &'static str> {
        let (look, selected) = (self.figure().look(), &self.selection.vertices);
        let collapsed = selected.iter().map(|&id| Some(look.collapsed(id)?.group));
        let collapsed: Option<Vec<_>> = collapsed.collect();
        if let Some(groups) = collapsed.filter(|groups| !groups.is_empty()) {
            groups.into_iter().for_each(|index| lens.groups[index].collapsed = false);
            return Ok("open group");
        }
        let (whole, only) = (self.whole_selection().vertices, self.selection.only_vertex());
        let is_meant = |members: &[VertexId]| match only {
            Some(id) => members.contains(&id),
            None => members.len() == whole.len() && members.iter().all(|id| whole.contains(id)),
        };
        match look.gatherings.iter().find(|it| is_meant(&it.members)) {
            Some(gathering) => lens.groups[gathering.group].collapsed = true,
            None => self.add_group(lens, whole, true)?,
        }
        Ok("collapse")
    }

    /// The new group comes first, so that it takes in any collapsed ones among its members.
    fn add_group(
        &self,
        lens: &mut Lens,
        members: BTreeSet<VertexId>,
        collapsed: bool,
    ) -> Result<(), &'static str> {
        let document = self.document();
        let hub = members.iter().rev().max_by_key(|&&id| document.degree(id));
        let hub = *hub.filter(|_| members.len() > 1).ok_or("Select several vertices first")?;
        let name = format!("{} and others", explore::title(document, hub));
        let mut group = explore::group(document, name, members.into_iter().collect());
        group.collapsed = collapsed;
        lens.groups.insert(0, group);
        Ok(())
    }
}
