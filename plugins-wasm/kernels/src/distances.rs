//! The distances from many sources, and the springs that they make.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use crate::error::require;
use crate::law::MIN_SQUARED_DISTANCE;
use crate::network::check_vertices;
use crate::parallel::{LANES, par_fill};
use crate::point::{as_points, is_non_negative};
use crate::{Error, Force, MassPoint, ShouldStop};

/// How many sources are searched at once. Their distances fill one cache line.
pub(crate) const BLOCK: usize = 32;
pub(crate) const UNREACHED: u16 = u16::MAX;

/// The distances from some sources to every vertex, in 16 bits each.
#[derive(Debug)]
pub struct DistanceTable {
    pub(crate) sources: Vec<u32>,
    pub(crate) vertex_count: usize,
    pub(crate) blocks: Vec<SourceBlock>,
}

#[derive(Debug)]
pub(crate) struct SourceBlock {
    /// For each vertex, its distance from each source, in that source's unit.
    pub rows: Vec<DistanceRow>,
    pub units: [f32; BLOCK],
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct DistanceRow(pub [u16; BLOCK]);

/// Sixteen sources of a block, as the sum needs them.
struct SourceLanes<'a> {
    rows: &'a [DistanceRow],
    half: usize,
    /// x, y, z, the weight and the unit.
    columns: [[f32; LANES]; 5],
}

impl DistanceTable {
    /// How many sources it has.
    pub fn source_count(&self) -> usize {
        self.sources.len()
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.blocks.len() * (2 * BLOCK * self.vertex_count + 512)
    }

    /// For each of the vertices, its distance from each source.
    pub fn read(&self, vertices: &[u32]) -> Result<Vec<f32>, Error> {
        check_vertices(vertices, self.vertex_count)?;
        let mut distances = Vec::with_capacity(vertices.len() * self.sources.len());
        for &vertex in vertices {
            for (block, sources) in self.blocks.iter().zip(self.sources.chunks(BLOCK)) {
                let row = block.rows[vertex as usize].0[..sources.len()].iter().zip(&block.units);
                distances.extend(row.map(|(&steps, unit)| match steps {
                    UNREACHED => f32::INFINITY,
                    _ => f32::from(steps) * unit,
                }));
            }
        }
        Ok(distances)
    }

    /// The forces of a spring from each source to each vertex.
    pub fn springs(
        &self,
        points: &[f32],
        weights: &[f32],
        softening: f32,
        stop: ShouldStop<'_>,
    ) -> Result<Vec<Force>, Error> {
        self.springs_at(Level::new(), points, weights, softening, stop)
    }

    pub(crate) fn springs_at(
        &self,
        level: Level,
        points: &[f32],
        weights: &[f32],
        softening: f32,
        stop: ShouldStop<'_>,
    ) -> Result<Vec<Force>, Error> {
        let points = as_points(points, self.vertex_count)?;
        require(weights.len() == self.sources.len(), || {
            format!("there are {} sources, but {} weights", self.sources.len(), weights.len())
        })?;
        require(
            is_non_negative(softening) && weights.iter().all(|&weight| is_non_negative(weight)),
            || "the weights and the softening must be finite, and 0 or more".into(),
        )?;
        let groups = self.sources.chunks(LANES).zip(weights.chunks(LANES)).enumerate();
        let source_lanes: Vec<_> = groups
            .filter(|(_, (_, weights))| weights.iter().any(|&weight| weight > 0.0))
            .map(|(group, (sources, weights))| {
                let (block, half) = (&self.blocks[group / 2], group % 2);
                let mut columns = [[0.0; LANES]; 5];
                for (lane, (&source, &weight)) in sources.iter().zip(weights).enumerate() {
                    let [x, y, z, _] = points[source as usize];
                    let values = [x, y, z, weight, block.units[half * LANES + lane]];
                    columns.iter_mut().zip(values).for_each(|(column, it)| column[lane] = it);
                }
                SourceLanes { rows: &block.rows, half, columns }
            })
            .collect();
        let mut forces = vec![[0.0; 4]; points.len()];
        par_fill(&mut forces, source_lanes.len() * LANES / 2 + LANES, stop, |first, forces| {
            dispatch!(level, simd => pull(simd, &source_lanes, softening, points, first, forces));
        })?;
        Ok(forces)
    }
}

#[inline(always)]
fn pull<S: Simd>(
    simd: S,
    source_lanes: &[SourceLanes<'_>],
    softening: f32,
    points: &[MassPoint],
    first: usize,
    forces: &mut [Force],
) {
    let zero = f32x16::splat(simd, 0.0);
    for (vertex, force) in (first..).zip(forces) {
        let [x, y, z, _] = points[vertex];
        let mut sums = [zero; 4];
        for SourceLanes { rows, half, columns } in source_lanes {
            let row = &rows[vertex].0.as_chunks::<LANES>().0[*half % 2];
            let mut steps = [0.0; LANES];
            for lane in 0..LANES {
                steps[lane] = f32::from(row[lane]);
            }
            let steps = f32x16::load_array(simd, steps);
            let dx = f32x16::load_array(simd, columns[0]) - x;
            let dy = f32x16::load_array(simd, columns[1]) - y;
            let dz = f32x16::load_array(simd, columns[2]) - z;
            let rest = steps * f32x16::load_array(simd, columns[4]);
            let apart =
                (dx * dx + dy * dy + dz * dz + MIN_SQUARED_DISTANCE * MIN_SQUARED_DISTANCE).sqrt();
            // One division serves both the stiffness and the direction.
            let share = f32x16::load_array(simd, columns[3]) / ((rest * rest + softening) * apart);
            let acts = steps.simd_gt(zero) & steps.simd_lt(f32::from(UNREACHED));
            let share = acts.select(share, zero);
            let pull = share * (apart - rest);
            sums[0] += pull * dx;
            sums[1] += pull * dy;
            sums[2] += pull * dz;
            sums[3] += share * apart;
        }
        *force = [
            sums[0].reduce_sum(),
            sums[1].reduce_sum(),
            sums[2].reduce_sum(),
            sums[3].reduce_sum(),
        ];
    }
}
