//! The stored form of what happens to tabs and viewers.

use serde::{Deserialize, Serialize};
use skein_space::Placement;

use crate::ids::{TabId, ViewerId};

/// A line of a recording that is no frame.
#[derive(Serialize, Deserialize)]
pub struct Note<C> {
    pub command: C,
}

/// A step, under a key that no action has.
#[derive(Serialize, Deserialize)]
pub struct EditorStep {
    pub editor: Step,
}

/// What happens to tabs and viewers. Recordings have these from version 2 of their actions on.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    /// The frames and actions that follow are this viewer's, on this tab. At first both are number 0.
    At(ViewerId, TabId),
    /// Opens the next tab, with a drawing in the native format, so that a replay needs no other file.
    Open {
        title: String,
        placement: Option<Placement>,
        drawing: String,
    },
    Show(ViewerId, TabId),
    Close(TabId),
    /// Adds the next viewer.
    Join,
    /// Adds a viewer for a guest of this tab.
    Guest(ViewerId, TabId),
}
