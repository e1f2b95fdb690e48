//! The Vulkan renderer. It draws eye views, and knows nothing else of displays.
//!
//! A frame goes: [`Commands::begin`]; [`Renderer::prepare`] once; [`Renderer::draw`] for each
//! screen, with both eyes in one multiview pass; [`Renderer::compose`] for each output; and
//! [`Frame::present`]. All GPU state can be rebuilt from the document.

mod appearance;
mod batch;
mod culling;
mod curved;
mod drawing;
mod error;
mod model;
mod passes;
mod picture;
mod renderer;
mod scene;
mod stage;
mod target;
mod view;
mod vulkan;

pub use error::{Error, Result};
pub use model::Model;
pub use passes::compose::{Composition, Content};
pub use picture::{Offscreen, Picture};
pub use renderer::{Renderer, Style};
pub use scene::{Ball, Marks, Panel, PlacedModel, Rod, Scene};
pub use stage::{AXIS_COLORS, Footing, Ground};
pub use target::{DEPTH_FORMAT, EyeBuffer, Samples, Target};
pub use view::NEAR;
pub use vulkan::{
    Acquired, Commands, Frame, Gpu, Image, Origin, Swapchain, WindowOrigin, is_validating,
};
