//! The panel's pages, a file each.

mod book;
mod figure;
mod files;
mod filter;
mod find;
mod groups;
mod import;
mod inspect;
mod more_plugins;
mod outline;
mod people;
mod preview;
mod run;
mod stage;
mod style;
mod table;
mod time;
mod views;

pub use self::book::Pages;
