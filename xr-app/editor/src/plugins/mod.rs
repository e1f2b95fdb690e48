//! Plug-ins in the editor: choosing one, steering its run, and checking the drawing.

mod catalogue;
mod check;
mod commands;
mod exchange;
mod job;
mod menus;
mod reloading;
mod running;
mod setup;
mod techniques;

pub(crate) use self::catalogue::Catalogue;
pub use self::exchange::Exchange;
pub use self::job::Progress;
pub(crate) use self::job::{Job, LastRun, STEPWISE};
pub(crate) use self::reloading::Watch;
pub use self::setup::RunSetup;
