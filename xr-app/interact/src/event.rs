//! What the hands tell the program around them, and the person.

use skein_devices::Role;
use skein_scene::{EditError, UndoError};

/// Something that the program around the hands should know or do.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// This hand, as the input names it, has come to something: a moment for a tick or a click.
    Tick(Role),
    /// The person has asked for something that the hands cannot do.
    Request(Request),
    /// The document has refused the edit that a gesture or a menu made.
    Refused(EditError),
    /// The technique's plug-in has failed for this reason, and the default has taken over.
    TechniqueFailed(String),
}

/// A menu's row or a button that is the program's to carry out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// Saves the document.
    Save,
    /// Closes all documents.
    Quit,
    /// Runs the default layout.
    LayOut,
    /// Stops the running plug-in.
    Stop,
    /// Offers the plug-ins, or the controls of the one that runs.
    Plugins,
    /// Shows the panel, or puts it away.
    Panel,
    /// Takes the head's present pose for its resting one.
    RezeroHead,
    /// Enters the headset, or leaves it for the desktop.
    Headset,
    /// The row with this index has been chosen in the program's last [question](crate::Action::Ask).
    Answer(usize),
}

/// Why an action did nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Refusal {
    #[error("{0}")]
    Unsuitable(String),
    #[error("Nothing was changed: {0}")]
    Edit(#[from] EditError),
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self::Unsuitable(reason.into())
    }
}

impl Refusal {
    /// For a step that could not be taken; `verb` is "undo" or "redo".
    pub(crate) fn of_step(verb: &str, error: &UndoError) -> Self {
        Self::Unsuitable(match error {
            UndoError::Empty => format!("Nothing to {verb}"),
            UndoError::Overwritten { label } | UndoError::BuiltOn { label, .. } => {
                format!("Cannot {verb} {label}, as {error}")
            }
        })
    }
}

/// A message for the HUD.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    /// What it says.
    pub text: String,
    /// Whether something could not be done.
    pub is_error: bool,
    /// Differs from that of the notice before, even if the text does not.
    pub serial: u64,
}
