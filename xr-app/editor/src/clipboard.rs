//! Copying a part of one drawing, and pasting it into any.

use glam::DVec3;
use skein_interact::{Action, Selection};
use skein_scene::{VertexId, words};
use skein_view::explore;
use skein_view::geometry::Bounds;

use crate::command::Error;
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};

impl Editor {
    pub(crate) fn copy(&mut self, viewer: ViewerId) -> Result<(), Error> {
        let workspace = self.view(viewer).workspace();
        let selected = workspace.whole_selection().vertices;
        if selected.is_empty() {
            return Err("Select the vertices to copy".into());
        }
        let part = explore::part(workspace.document(), |id| selected.contains(id), |_| true);
        let counts = [words::vertices(part.vertex_count()), words::edges(part.edge_count())];
        self.copied = Some(part);
        self.say(viewer, format!("Copied {}", counts.join(" and ")));
        Ok(())
    }

    /// The copy lands in the middle of the view, a little aside, and is selected.
    pub(crate) fn paste(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        let view = self.view(viewer);
        let Some(part) = self.copied.as_ref().filter(|_| view.progress().is_none()) else {
            return Err("There is nothing to paste, or a plug-in is running".into());
        };
        let (drawing, shot) = (view.workspace().drawing, view.interaction().shot());
        let document = drawing.store().committed();
        let aside =
            shot.orientation * DVec3::new(1.0, -1.0, 1.0) * drawing.figure().defaults().vertex_size;
        let middle = Bounds::of_vertices(part).map(|bounds| bounds.centre());
        let offset = middle.map_or(DVec3::ZERO, |middle| shot.target.0 + aside - middle.0);
        let added = (document.vertex_slots() as u32..).map(VertexId).take(part.vertex_count());
        let (label, edit) = ("paste".into(), explore::paste(document, part, offset));
        // An empty drawing has no scale of its own yet, and takes the copy's as it would a layout's.
        let action = match document.vertex_count() {
            0 => Action::FinishJob { label: Some(label), edit: Some(edit.into()) },
            _ => Action::Commit { label, edit },
        };
        self.act(viewer, tab, action)?;
        self.act(viewer, tab, Action::Select(Selection::of_vertices(added)))
    }
}
