//! The draw calls, a file for each kind.

pub(crate) mod compose;
pub(crate) mod impostors;
pub(crate) mod mask;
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
    point_share: f32,
    segment_share: f32,
    tinted_words: u32,
    tinted_color: [u8; 4],
    finish: u32,
}
