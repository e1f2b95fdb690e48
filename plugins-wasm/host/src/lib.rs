//! The sandbox that runs plug-ins.
//!
//! A [`Plugin`] is a WebAssembly component of the world in `wit/plugin.wit`, with its [`Manifest`]
//! in a custom section, so that reading it runs nothing. A [`Host`] finds one and starts a [`Run`]
//! on a thread of its own. The plug-in writes to a draft that lies over a snapshot of the document,
//! and all that ever leaves the sandbox is that draft, checked, as an [`Edit`](skein_scene::Edit).

mod budget;
mod cache;
mod compile;
mod consent;
mod draft;
mod error;
mod exchange;
mod host;
mod manifest;
mod package;
mod project;
mod run;
mod sandbox;
mod text;

pub use budget::Limits;
pub use compile::serve_compiler;
pub use draft::surviving;
pub use error::{Error, Failure};
pub use exchange::{Camera, Level, Message, Pace, Question, Update, Wake};
pub use host::Host;
pub use manifest::{Change, Kind, Manifest, Parameter};
pub use package::{Origin, Plugin, pack};
pub use project::{Language, build_project, new_project};
pub use run::{DEFAULT_LAYOUT, Request, Run};
