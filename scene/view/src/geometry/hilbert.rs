//! The Hilbert curve. It never jumps, so any stretch of it is compact.

use glam::UVec3;

/// How many cells the curve has along each axis.
pub const HILBERT_CELLS: u32 = 1024;

/// For each way that the curve can pass through a cube, and each octant: that octant's place along the
/// curve, and the way through it. A way is 8 times the axis that it goes along, plus its first corner.
const OCTANTS: [[(u8, u8); 8]; 24] = {
    let mut table = [[(0, 0); 8]; 24];
    let mut entry = 0;
    while entry < 24 * 8 {
        let (way, place) = (entry / 8, entry % 8);
        let (axis, corner) = (way / 8, way % 8);
        let (turn, first) = match place {
            0 => (0, 0),
            _ => (((place - 1) | 1_u8).trailing_ones() as u8, gray((place - 1) & !1)),
        };
        let next = 8 * ((axis + turn + 1) % 3) + (corner ^ rotated(first, axis));
        table[way as usize][(corner ^ rotated(gray(place), axis)) as usize] = (place, next);
        entry += 1;
    }
    table
};

/// A cell's place on the curve, in 30 bits. A cell beyond the last counts as the last.
pub fn hilbert_index(cell: UVec3) -> u32 {
    let cell = cell.min(UVec3::splat(HILBERT_CELLS - 1));
    let descend = |(index, way): (u32, u8), level: u32| {
        let octant = (cell >> level & 1).dot(UVec3::new(1, 2, 4));
        let (place, next) = OCTANTS[usize::from(way)][octant as usize];
        (index << 3 | u32::from(place), next)
    };
    (0..HILBERT_CELLS.ilog2()).rev().fold((0, 0), descend).0
}

const fn gray(number: u8) -> u8 {
    number ^ number >> 1
}

/// Three bits, turned to the left by one more than `axis`.
const fn rotated(bits: u8, axis: u8) -> u8 {
    (bits << (axis + 1) | bits >> (2 - axis)) & 7
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_fills_any_aligned_cube_in_single_steps() {
        for corner in [UVec3::ZERO, UVec3::new(1008, 32, 512), UVec3::new(80, 976, 400)] {
            let cell =
                |number: u32| corner + UVec3::new(number % 16, number / 16 % 16, number / 256);
            let mut cells = Vec::from_iter((0..4096).map(cell));
            cells.sort_by_key(|&cell| hilbert_index(cell));
            for &[from, to] in cells.array_windows() {
                assert_eq!(hilbert_index(to) - hilbert_index(from), 1);
                assert_eq!(from.manhattan_distance(to), 1, "{from} to {to}");
            }
        }
    }
}
