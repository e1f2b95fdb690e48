//! The draw calls, a file for each kind.

pub(crate) mod compose;
pub(crate) mod impostors;
pub(crate) mod meshes;
pub(crate) mod panels;

use bytemuck::{Pod, Zeroable};
use glam::Vec4;

/// The push constants of `elements.wgsl`.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct ElementConstants {
    rows: [Vec4; 3],
    tint: [f32; 4],
    default_radius: f32,
    arrow_length: f32,
    arrow_radius: f32,
    point_stride: u32,
    segment_stride: u32,
    padding: [u32; 3],
}
