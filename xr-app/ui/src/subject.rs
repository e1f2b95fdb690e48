//! What an overlay is drawn for.

use skein_editor::View;
use skein_interact::{Feedback, Interaction, Workspace};
use skein_study::Runner;

use crate::panel::Panel;

/// One person's view of a drawing: in the editor, or in a study.
#[derive(Clone)]
pub enum Subject<'a> {
    /// A viewer of the editor, with their panel.
    Editor(View<'a>, &'a Panel),
    /// A study's participant, with a line for an operator who shares their screen.
    Study(&'a Runner, Option<String>),
}

impl<'a> Subject<'a> {
    /// The person's hands and settings.
    pub fn interaction(&self) -> &'a Interaction {
        match self {
            Self::Editor(view, _) => view.interaction(),
            Self::Study(runner, _) => runner.interaction(),
        }
    }

    /// The drawing, with the person's placement and selection.
    pub fn workspace(&self) -> Workspace<'a> {
        match self {
            Self::Editor(view, _) => view.workspace(),
            Self::Study(runner, _) => runner.workspace(),
        }
    }

    /// What is shown of the hands' work.
    pub fn feedback(&self) -> Feedback<'a> {
        self.interaction().feedback(self.workspace().drawing)
    }
}
