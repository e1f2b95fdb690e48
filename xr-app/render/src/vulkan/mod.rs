//! Owners of Vulkan's objects. Each frees its object when it is dropped, and keeps the [`Gpu`]
//! alive until then.
//!
//! One frame is in flight at a time, which keeps latency low and the rules short: [`Commands`]
//! waits for the last frame before it starts the next, so whatever the current frame has not used
//! yet may be changed or dropped. Whoever drops a resource at another time waits for the GPU first.

#![allow(unsafe_code, reason = "this is where Vulkan is called")]

mod buffer;
mod commands;
mod descriptors;
mod gpu;
mod image;
mod instance;
mod owned;
mod pass;
mod pipeline;
mod swapchain;

pub(crate) use buffer::{Buffer, Mirrored};
pub use commands::{Commands, Frame};
pub(crate) use descriptors::{Binding, Descriptors, Layouts, Set};
pub use gpu::{Gpu, Origin};
pub use image::Image;
pub(crate) use image::{ImageSpec, Use};
pub use instance::is_validating;
pub(crate) use pass::{Attachments, Pass};
pub(crate) use pipeline::{Depth, PassFormat, Pipelines, Program};
pub use swapchain::{Acquired, Swapchain, WindowOrigin};
