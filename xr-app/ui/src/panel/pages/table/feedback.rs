//! Making a change of the table, and saying how it went.

use egui::Ui;
use skein_scene::lens::Elements;
use skein_table::{Change, Error, Table};

use crate::panel::page_context::{DocumentState, PageContext};
use crate::panel::widgets;

/// More would push the rows off the page.
const MAX_WARNINGS: usize = 4;

/// What a form asks of its page.
pub enum Next {
    Stay,
    Close,
    /// Open the form that computes this column.
    Compute(String),
    /// Close, and show this column even if it has no values.
    Reveal(String),
    /// Close, and no longer show this column for having been added.
    Forget(String),
}

/// What the last request came to.
#[derive(Clone, Default)]
pub struct Feedback {
    summary: Option<String>,
    warnings: Vec<String>,
    /// The state that a change was made to. While the document is in it, the change has been
    /// refused or undone, and is not spoken of.
    before: Option<DocumentState>,
}

/// The table that changes are made from. It has none of the previews that are shown.
pub fn committed<'a>(cx: &PageContext<'a>, of: Elements) -> Table<'a> {
    Table { document: cx.workspace.drawing.store().committed(), of }
}

impl Feedback {
    /// Makes a change as one undo step, and says whether there was one.
    pub fn make(&mut self, cx: &mut PageContext<'_>, outcome: Result<Change, Error>) -> bool {
        let Change { label, edit, summary, warnings } = match outcome {
            Ok(change) => change,
            Err(refusal) => {
                self.refuse(refusal.to_string());
                return false;
            }
        };
        *self = Self {
            summary: Some(summary),
            warnings,
            before: (!edit.is_empty()).then(|| cx.state()),
        };
        if !edit.is_empty() {
            cx.edit(label, edit);
        }
        true
    }

    pub fn refuse(&mut self, cause: String) {
        *self = Self { warnings: vec![cause], ..Self::default() };
    }

    /// Adds to what is said of the last change.
    pub fn warn(&mut self, warnings: &[String]) {
        self.warnings.extend_from_slice(warnings);
    }

    pub fn show(&self, ui: &mut Ui, cx: &PageContext<'_>) {
        if self.before == Some(cx.state()) {
            return;
        }
        let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 2.0);
        if let Some(summary) = &self.summary {
            widgets::note(ui, sentence(summary));
        }
        for warning in self.warnings.iter().take(MAX_WARNINGS) {
            widgets::warning(ui, sentence(warning));
        }
        if let more @ 1.. = self.warnings.len().saturating_sub(MAX_WARNINGS) {
            widgets::warning(ui, format!("And {more} more like these"));
        }
        ui.spacing_mut().item_spacing.y = spacing;
    }
}

/// A message with a capital at its start.
pub fn sentence(message: &str) -> String {
    let mut letters = message.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
