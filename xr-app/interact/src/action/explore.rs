//! Actions that change how the graph is looked at. Each is one undo step on the lens.

use skein_scene::lens::{Elements, Filter, Keep, Lens, Spotlight, VertexList};
use skein_scene::{Id, IdSet, VertexId};
use skein_view::figure::{LegendKey, LegendRow};
use skein_view::measure::Measure;
use skein_view::{Drawing, explore};

use super::kinds::Explore;
use crate::event::Refusal;
use crate::interaction::Interaction;
use crate::selection::Selection;
use crate::workspace::Workspace;

const NO_VERTEX: &str = "Select a vertex first";

impl Interaction {
    pub(super) fn explore(
        &mut self,
        drawing: &mut Drawing,
        action: Explore,
    ) -> Result<(), Refusal> {
        let (workspace, only) = (self.workspace(drawing), self.selection.only_vertex());
        let (document, whole) = (drawing.document(), workspace.whole_selection().vertices);
        let listed = Some(VertexList::from_iter(whole.iter()));
        let listed = listed.filter(|listed| !listed.is_empty()).ok_or(NO_VERTEX);

        let mut lens = document.lens().clone();
        let label = match action {
            Explore::Light(depth) => {
                lens.spotlight = Some(Spotlight::Around { vertices: listed?, depth });
                self.travel.focus = only;
                "spotlight"
            }
            Explore::LightPath => {
                let ends = self.path_ends(drawing).ok_or("Select the path's two ends first")?;
                lens.spotlight = Some(Spotlight::Path(ends));
                "path"
            }
            Explore::Unlight => {
                lens.spotlight.take().map(|_| "lights on").ok_or("Nothing is dim")?
            }
            Explore::SelectLit => {
                let lit = workspace.figure().resolved().lit.iter();
                self.selection = Selection::of_vertices(lit.map(|&id| workspace.stand_in(id)));
                return Ok(());
            }
            Explore::Hide => {
                lens.filters.push(Filter::except(listed?));
                "hide"
            }
            Explore::Isolate => {
                lens.filters.push(Filter::only(listed?));
                "hide the rest"
            }
            Explore::ShowAll => {
                lens.filters.drain(..).next().map(|_| "show all").ok_or("Nothing is hidden")?
            }
            Explore::Group => workspace.add_group(&mut lens, whole, false).map(|()| "group")?,
            Explore::Collapse => workspace.collapse(&mut lens)?,
            Explore::OpenNear(is_on) => {
                self.opens_near_groups = is_on;
                return Ok(());
            }
            Explore::Category(row) => {
                let (filter, members) =
                    workspace.category(row).ok_or("The legend has no such row")?;
                let isolates = |other: &mut Filter| {
                    (other.of, &other.by) == (filter.of, &filter.by)
                        && matches!(other.keep, Keep::Only(_) | Keep::Except(_))
                };
                let isolated = Vec::from_iter(lens.filters.extract_if(.., isolates));
                if isolated.contains(&filter) {
                    self.selection = Selection::default();
                    "show all"
                } else if !isolated.is_empty() {
                    lens.filters.push(filter);
                    "show another"
                } else if members.is_empty() {
                    return Err("A filter hides all of those".into());
                } else if self.selection == members {
                    lens.filters.push(filter);
                    self.say("Once more shows the rest again");
                    "hide the rest"
                } else {
                    self.selection = members;
                    self.say("Selected. Once more hides the rest");
                    return Ok(());
                }
            }
        };
        let edit = document.lens_edit(&lens);
        self.commit(drawing, label, edit)?;
        if action == Explore::LightPath {
            match drawing.figure().resolved().lit.len() {
                0 => self.complain("No path joins the two"),
                2 => self.say("The two are neighbours"),
                count => self.say(format!("The shortest path has {} edges", count - 1)),
            }
        }
        Ok(())
    }

    /// The two vertices that [`Explore::LightPath`] would join.
    pub fn path_ends(&self, drawing: &Drawing) -> Option<[VertexId; 2]> {
        let selected = &self.selection.vertices;
        let (first, last) = (selected.first()?, selected.last()?);
        match selected.len() {
            1 => Some([self.focus(drawing).filter(|&focus| focus != last)?, last]),
            2 if self.focus(drawing) == Some(last) => Some([last, first]),
            count => (count == 2).then_some([first, last]),
        }
    }
}

impl Workspace<'_> {
    /// The filter that keeps a category of the legend, and what is shown of that category.
    fn category(&self, LegendRow { of, rank }: LegendRow) -> Option<(Filter, Selection)> {
        let (document, figure) = (self.document(), self.figure());
        let (by, swatches, others) =
            figure.resolved().legends.iter().find_map(|legend| match &legend.key {
                LegendKey::Swatches(swatches, (others, _)) if legend.of == of => {
                    Some((&legend.by, swatches, *others))
                }
                _ => None,
            })?;
        // The row after the last swatch stands for all values that have none.
        let keep = match swatches.get(rank) {
            Some(swatch) => Keep::Only(vec![swatch.category.name.clone()]),
            None if others > 0 => {
                Keep::Except(swatches.iter().map(|it| it.category.name.clone()).collect())
            }
            None => return None,
        };
        let passes = Measure::of(document, of, by)?.passes(&keep);
        let mut members = Selection::default();
        if of == Elements::Vertices {
            members.vertices = figure.shown().iter().filter(|id| passes[id.index()]).collect();
        } else {
            let edges = document.edges().map(|(id, _)| id).filter(|id| passes[id.index()]);
            members.edges = edges.filter(|&id| figure.edge(document, id).is_some()).collect();
        }
        Some((Filter { of, by: by.clone(), keep }, members))
    }

    fn collapse(&self, lens: &mut Lens) -> Result<&'static str, &'static str> {
        let (resolved, selected) = (self.figure().resolved(), &self.selection.vertices);
        let collapsed = selected.iter().map(|id| Some(resolved.collapsed(id)?.group));
        let collapsed: Option<Vec<_>> = collapsed.collect();
        if let Some(groups) = collapsed.filter(|groups| !groups.is_empty()) {
            groups.into_iter().for_each(|index| lens.groups[index].collapsed = false);
            return Ok("open group");
        }
        let (whole, only) = (self.whole_selection().vertices, self.selection.only_vertex());
        let is_meant = |members: &[VertexId]| match only {
            Some(id) => members.contains(&id),
            None => members.len() == whole.len() && members.iter().all(|&id| whole.contains(id)),
        };
        match resolved.groups.iter().find(|it| is_meant(&it.members)) {
            Some(group) => lens.groups[group.group].collapsed = true,
            None => self.add_group(lens, whole, true)?,
        }
        Ok("collapse")
    }

    /// The new group comes first, so that it takes in any collapsed ones among its members.
    fn add_group(
        &self,
        lens: &mut Lens,
        members: IdSet<VertexId>,
        collapsed: bool,
    ) -> Result<(), &'static str> {
        let document = self.document();
        let hub = members.iter().rev().max_by_key(|&id| document.degree(id));
        let hub = hub.filter(|_| members.len() > 1).ok_or("Select several vertices first")?;
        let name = format!("{} and others", explore::title(document, hub));
        let mut group = explore::group(document, name, members.iter().collect());
        group.collapsed = collapsed;
        lens.groups.insert(0, group);
        Ok(())
    }
}
