//! What an overlay is drawn for.

use glam::DVec2;
use skein_editor::{Status, View};
use skein_interact::{Feedback, Interaction, Workspace};
use skein_space::Quad;
use skein_study::Runner;
use skein_view::Drawing;

use crate::panel::{Panel, PanelPicture};
use crate::tools::{Tools, ToolsPicture};

/// One person's view of a drawing: in the editor, or in a study.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "there is one for each frame")]
pub enum Subject<'a> {
    /// A viewer of the editor.
    Editor(EditorSubject<'a>),
    /// A study's participant.
    Study(&'a Runner),
}

/// All that is drawn for a viewer of the editor.
#[derive(Clone)]
pub struct EditorSubject<'a> {
    /// Their hands, selection and placement.
    pub interaction: &'a Interaction,
    /// The drawing that they are shown.
    pub drawing: &'a Drawing,
    /// What their HUD says.
    pub status: Status,
    /// Their panel.
    pub panel: PanelPicture,
    /// Their palette, and what came from it.
    pub tools: ToolsPicture,
}

impl<'a> EditorSubject<'a> {
    /// A viewer as they are now.
    pub fn new(view: View<'a>, panel: &Panel, tools: &Tools) -> Self {
        let (interaction, drawing) = (view.interaction(), view.workspace().drawing);
        Self {
            interaction,
            drawing,
            status: view.status(),
            panel: panel.picture(),
            tools: tools.picture(),
        }
    }

    /// The widgets that a finger can press, each with its size in points.
    pub fn surfaces(&self) -> Vec<(Quad, DVec2)> {
        let size = DVec2::new(self.panel.size.x.into(), self.panel.size.y.into());
        let panel = self.panel.placement.map(|placement| (placement.quad, size));
        self.tools.palette.iter().map(|board| board.surface()).chain(panel).collect()
    }

    pub(crate) fn workspace(&self) -> Workspace<'a> {
        self.interaction.workspace(self.drawing)
    }
}

impl<'a> Subject<'a> {
    /// The person's hands and settings.
    pub fn interaction(&self) -> &'a Interaction {
        match self {
            Self::Editor(viewer) => viewer.interaction,
            Self::Study(runner) => runner.interaction(),
        }
    }

    /// The drawing, with the person's placement and selection.
    pub fn workspace(&self) -> Workspace<'a> {
        match self {
            Self::Editor(viewer) => viewer.workspace(),
            Self::Study(runner) => runner.workspace(),
        }
    }

    /// What is shown of the hands' work.
    pub fn feedback(&self) -> Feedback<'a> {
        self.interaction().feedback(self.workspace().drawing)
    }
}
