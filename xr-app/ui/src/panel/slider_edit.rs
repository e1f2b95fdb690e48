//! Making a whole drag of a slider one undo step. Until the drag ends, its edits are only shown.

use skein_editor::Command;
use skein_interact::Action;
use skein_scene::{Document, Edit};

/// What a page asks for.
pub enum PageOutput {
    Command(Command),
    /// One undo step, with its label.
    Edit(&'static str, Edit),
}

/// The edit that a slider is showing, to be made when the slider is let go.
#[derive(Default)]
pub struct SliderEdit(Option<Shown>);

struct Shown {
    label: &'static str,
    edit: Edit,
    /// The document before the drag, which each of the drag's edits starts from.
    base: Document,
}

impl SliderEdit {
    /// The document that an edit is to start from, where `shown` may hold the slider's own preview.
    pub fn base<'a>(&'a self, shown: &'a Document) -> &'a Document {
        self.0.as_ref().map_or(shown, |slider| &slider.base)
    }

    /// The commands for what the pages have asked for in one pass over the `shown` document.
    pub fn commands(
        &mut self,
        outputs: Vec<PageOutput>,
        shown: &Document,
        is_dragging: bool,
    ) -> Vec<Command> {
        let (base, mut commands) = (self.base(shown).clone(), Vec::new());
        let commit = |slider: Shown| Command::commit(slider.label, slider.edit);
        for output in outputs {
            match output {
                PageOutput::Command(command) => commands.push(command),
                PageOutput::Edit(label, edit) => {
                    commands
                        .extend(self.0.take().filter(|slider| slider.label != label).map(commit));
                    commands.extend(is_dragging.then(|| Action::Try(edit.clone()).into()));
                    self.0 = Some(Shown { label, edit, base: base.clone() });
                }
            }
        }
        if let Some(slider) = self.0.take_if(|_| !is_dragging) {
            commands.insert(0, commit(slider));
        }
        commands
    }
}
