//! The Vulkan renderer. It draws eye views, and knows nothing else of displays.
//!
//! A frame goes: [`FrameRing::begin`]; [`Renderer::prepare`] once; [`Renderer::draw`] for each
//! screen, with both eyes in one multiview pass; [`EyeBuffer::compose`] for each output; and
//! [`FrameCommands::present`]. All GPU state can be rebuilt from the document.

mod batch;
mod chunks;
mod clearing;
mod culling;
mod curved;
mod depth_cues;
mod detail;
mod error;
mod eye_buffer;
mod follower;
mod geometry;
mod mesh;
mod occlusion;
mod passes;
mod picture;
mod renderer;
mod scene;
mod shading;
mod source;
mod stage;
mod target;
#[cfg(test)]
mod tests;
mod uniforms;
mod view;
mod vulkan;
mod warp_buffers;

pub use detail::MIN_DETAIL;
pub use error::{Error, Result};
pub use eye_buffer::EyeBuffer;
pub use follower::Urgency;
pub use mesh::TriangleMesh;
pub use passes::compose::{Composition, TestPattern};
pub use passes::mask::VisibilityMask;
pub use picture::{Offscreen, Picture};
pub use renderer::{DrawnCounts, Renderer};
pub use scene::{FrameScene, Marks, MeshInstance, PanelMesh, SphereMark, Tint, TubeMark};
pub use shading::{Samples, Shading};
pub use stage::{AXIS_COLORS, Ground, Measurement};
pub use target::{DEPTH_FORMAT, RenderTarget};
pub use view::NEAR;
pub use vulkan::{
    AcquiredImage, DeviceFactory, FrameCommands, FrameRing, FrameStats, Gpu, GpuOptions, Image,
    ImageSpec, Instance, QueueGuard, SubmittedFrame, Swapchain, WindowHandles, is_validating,
};
pub use warp_buffers::WarpBuffers;
