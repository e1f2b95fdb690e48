//! Plug-ins in the editor: choosing one, steering its run, and checking the drawing.

mod catalogue;
mod check;
mod commands;
mod errands;
mod exchange;
mod job;
mod menus;
mod reloading;
mod running;
mod setup;
mod techniques;
mod watch;

pub(crate) use self::catalogue::Catalogue;
pub use self::exchange::Exchange;
pub use self::job::Progress;
pub(crate) use self::job::{Job, LastRun, STEPWISE};
pub use self::setup::RunSetup;
pub(crate) use self::watch::Watch;
