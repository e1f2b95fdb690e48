//! Owners of Vulkan's objects, behind functions that cannot free or alias what the GPU uses.
//!
//! - Buffers, images and descriptor sets are counted references. A frame keeps one to all that its
//!   commands name, until the GPU's timeline semaphore has passed that frame. So they can be dropped
//!   at any time, and dropping never waits.
//! - A descriptor set is never changed, and keeps what it points to.
//! - The host touches mapped memory only while no frame on the GPU names it.
//! - A GPU records one frame at a time, and a frame that is dropped is submitted. So commands run in
//!   the order in which they were recorded, and the layouts that images remember are true.
//! - Shaders read buffers with robust access, so a wrong index gives a wrong picture and no more.

#![allow(unsafe_code, reason = "this is where Vulkan is called")]

mod adapter;
mod buffer;
mod commands;
mod descriptors;
mod device;
mod factory;
mod frame_slot;
mod gpu;
mod gpu_vec;
mod image;
mod instance;
mod layouts;
mod options;
mod owned;
mod pass;
mod pipeline;
mod pipeline_cache;
mod ring;
pub(crate) mod shaders;
mod surface;
mod swapchain;
#[cfg(test)]
mod tests;

pub(crate) use buffer::{Buffer, ReadbackBuffer};
pub use commands::{FrameCommands, SubmittedFrame};
pub(crate) use descriptors::DescriptorSet;
pub use device::QueueGuard;
pub use factory::DeviceFactory;
pub use frame_slot::FrameStats;
pub(crate) use frame_slot::STAGING_BYTES;
pub use gpu::Gpu;
pub(crate) use gpu_vec::GpuVec;
pub(crate) use image::ImageUse;
pub use image::{Image, ImageSpec};
pub use instance::Instance;
pub(crate) use layouts::SetKind;
pub use options::{GpuOptions, is_validating};
pub(crate) use pass::{Attachments, Pass};
pub(crate) use pipeline::{DepthMode, PassFormat, ShaderProgram, Topology};
pub use ring::FrameRing;
pub use surface::WindowHandles;
pub use swapchain::{AcquiredImage, Swapchain};
