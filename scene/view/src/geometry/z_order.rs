//! The Z-order curve, along which points that are near each other mostly stay together.

use glam::UVec3;

/// How many cells the curve has along each axis.
pub const Z_ORDER_CELLS: u32 = 1024;

/// A cell's place on the curve, in 30 bits. A cell beyond the last counts as the last.
pub fn z_order(cell: UVec3) -> u32 {
    let [x, y, z] = cell.min(UVec3::splat(Z_ORDER_CELLS - 1)).to_array().map(spread);
    x << 2 | y << 1 | z
}

/// Puts two zeros between each of the ten lowest bits.
fn spread(bits: u32) -> u32 {
    let steps = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    steps.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
}
