//! The editor apart from any display.
//!
//! An [`Editor`] holds a *model* for each open document, with its file, its journal and its running
//! plug-in, and a *viewer* for each person, with their placement, selection, undo history and panel.
//! Input frames go in by [`Editor::frame`]. All else is a [`Command`], which one `match` carries
//! out. What is to be shown is read from a [`View`].
//!
//! The clock, the files, the threads and the plug-in host are handed in as [`Services`], so that all
//! of it is tested in memory.

mod clipboard;
mod closing;
mod command;
mod dispatch;
mod editor;
mod export;
mod ids;
mod import;
mod journal;
mod model;
mod opened;
mod opening;
mod pictures;
mod plugins;
mod preferences;
mod recording;
mod recovery;
mod saving;
pub mod services;
mod sharing;
mod target;
#[cfg(test)]
mod tests;
mod view;
mod viewer;

pub use self::command::{
    Command, Error, PanelPage, PluginCommand, PluginMenu, RunMode, Scope, ShareCommand, UnsavedWork,
};
pub use self::editor::{Editor, Options};
pub use self::ids::{TabId, ViewerId};
pub use self::import::{Import, ImportChoices, Reading};
pub use self::opened::{Export, FileStamp, Opened, file_title};
pub use self::plugins::{Exchange, Progress, RunSetup};
pub use self::preferences::{Comfort, Preferences};
pub use self::recording::{RecordingOutput, Replay, ReplayStep};
pub use self::services::{Offer, Services};
pub use self::sharing::{Company, HostRequest, Person, Standing};
pub use self::view::{Status, Tab, View};
pub use self::viewer::PanelState;
