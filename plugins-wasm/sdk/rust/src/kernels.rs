//! Sums and searches that the host runs on all cores; `wit/plugin.wit` says what each means.
//!
//! A point is x, y, z and a mass. A force is x, y, z and a stiffness.

use glam::Vec4;

pub use crate::host::kernels::{DistanceTable, Matrix, Network, SimpleGraph, Term, field};

/// Points, as the kernels take them.
pub fn flat(points: &[Vec4]) -> &[f32] {
    bytemuck::cast_slice(points)
}

/// The forces that a kernel gave.
pub fn forces(numbers: &[f32]) -> impl Iterator<Item = Vec4> {
    numbers.as_chunks().0.iter().map(|&force| Vec4::from_array(force))
}
