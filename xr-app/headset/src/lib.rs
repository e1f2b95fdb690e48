//! OpenXR: a headset as a display, and controllers as hands.
//!
//! The loader is opened at run time, so a machine without one runs all the rest of Skein.

#![allow(unsafe_code, reason = "this is where OpenXR is called")]

mod actions;
mod controllers;
mod error;
mod hand_tracking;
mod headset;
mod period;
mod profiles;
mod render_models;
mod room;
mod runtime;
mod space;
mod swapchain;
mod tracking;

pub use actions::Side;
pub use controllers::Controllers;
pub use error::{Error, Result};
pub use headset::{EyeTargets, Headset, HeadsetFrame};
pub use render_models::ControllerModels;
pub use runtime::{Runtime, quieten_loader};
pub use tracking::{SessionStatus, TrackingSample};
