//! The draw calls, a file for each kind.

pub(crate) mod compose;
pub(crate) mod impostors;
pub(crate) mod meshes;
pub(crate) mod panels;

use bytemuck::{Pod, Zeroable};
use glam::Vec4;

/// A [`Program`](crate::vulkan::Program) from two entry points of a module that the build compiled.
macro_rules! program {
    ($module:literal, $vertex:literal, $fragment:literal, $topology:ident, $depth:ident) => {
        $crate::vulkan::Program {
            name: concat!($module, " at line ", line!()),
            spirv: include_bytes!(concat!(env!("OUT_DIR"), "/", $module, ".spv")),
            vertex: $vertex,
            fragment: $fragment,
            topology: ash::vk::PrimitiveTopology::$topology,
            depth: $crate::vulkan::Depth::$depth,
        }
    };
}
use program;

/// The push constants of `elements.wgsl`.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Constants {
    rows: [Vec4; 3],
    tint: [f32; 4],
    default_radius: f32,
    arrow_length: f32,
    arrow_radius: f32,
    point_stride: u32,
    segment_stride: u32,
    padding: [u32; 3],
}
