//! The sandbox that runs plug-ins.
//!
//! A [`Plugin`] is a WebAssembly component of the world in `wit/plugin.wit`, with its [`Manifest`]
//! in a custom section, so that reading it runs nothing. A [`PluginHost`] finds one and starts a [`PluginRun`]
//! on a thread of its own. The plug-in writes to a draft that lies over a snapshot of the document,
//! and all that ever leaves the sandbox is that draft, checked, as an [`Edit`](skein_scene::Edit).

mod bounded;
mod budget;
mod cache;
mod channel;
mod compile;
mod consent;
mod draft;
mod error;
mod exchange;
mod first_colors;
mod host;
mod load;
mod manifest;
mod package;
mod private_file;
mod project;
mod provenance;
mod python;
mod request;
mod run;
mod sandbox;
mod serve;
mod stored;
mod technique;
mod text;
mod tools;
mod window;

pub use budget::RunLimits;
pub use channel::{CameraRequest, LogLevel, LogMessage, PluginQuestion, RunUpdate, StepMode, Wake};
pub use compile::serve_compiler;
pub use error::{Error, RunFailure};
pub use exchange::{Candidate, Expected, IndexEntry, Listing, Permission, new_key, publish, sign};
pub use first_colors::{community_colors, community_request};
pub use host::{PluginHost, is_path};
pub use manifest::{ChangeKind, Manifest, Parameter, PluginKind};
pub use package::{Plugin, PluginOrigin, pack};
pub use project::{Language, new_project};
pub use request::{DEFAULT_LAYOUT, RunRequest};
pub use run::PluginRun;
pub use sandbox::{Nearest, Stepper, scene};
pub use serve::serve_trials;
pub use technique::TechniquePlugin;
