//! A cheap stand-in for a matrix's inverse, which makes iterations few.
//!
//! A graph's Laplacian, with anything positive added to its diagonal, gets the approximate Cholesky
//! factor of Gao, Kyng and Spielman, "Robust and practical solution of Laplacian equations by
//! approximate elimination" (2023). Any other matrix gets its diagonal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use super::Matrix;
use super::dense::Noise;
use crate::parallel::check_stop;
use crate::{Error, ShouldStop};

/// A factor may have this many entries for each of the matrix's. It usually has one or two.
const MAX_FILL: usize = 6;
/// What a row's sum may miss zero by, as a share of its diagonal, and still count as zero.
const ROUNDING: f64 = 1e-13;

/// `L D Lᵀ`, with the columns of `L` in the order of elimination.
#[derive(Default)]
pub struct Preconditioner {
    /// Each column's row, its pivot, and where its entries end.
    pivots: Vec<(u32, f64, usize)>,
    /// Rows, each with its entry negated.
    entries: Vec<(u32, f64)>,
}

impl Preconditioner {
    /// The most memory that making one takes: the factor, the edges that it leaves, and the queue.
    pub fn bytes_for(matrix: &Matrix) -> usize {
        128 * matrix.size() + 48 * (MAX_FILL + 1) * matrix.values.len()
    }

    pub fn of(matrix: &Matrix, stop: ShouldStop<'_>) -> Result<Self, Error> {
        let rows = 0..matrix.size();
        let diagonal: Vec<_> = rows.clone().map(|row| matrix.get(row, row)).collect();
        let excess_of = |row: usize| {
            let is_laplacian = matrix.row(row).all(|(column, value)| column == row || value <= 0.0);
            let (sum, slack) =
                (matrix.row(row).map(|it| it.1).sum::<f64>(), ROUNDING * diagonal[row]);
            (is_laplacian && sum >= -slack).then_some(if sum > slack { sum } else { 0.0 })
        };
        if let Some(excess) = rows.map(excess_of).collect()
            && let Some(factor) = Self::eliminate(matrix, excess, &diagonal, stop)?
        {
            return Ok(factor);
        }
        let is_positive = diagonal.iter().all(|&value| value > 0.0);
        let pivot = |(row, value)| (row, if is_positive { value } else { 1.0 }, 0);
        Ok(Self { pivots: (0..).zip(diagonal).map(pivot).collect(), entries: Vec::new() })
    }

    /// Solves `L D Lᵀ x = vector`.
    pub fn solve(&self, mut vector: Vec<f64>) -> Vec<f64> {
        let column = |place: usize| {
            let start = place.checked_sub(1).map_or(0, |before| self.pivots[before].2);
            &self.entries[start..self.pivots[place].2]
        };
        for (place, &(row, pivot, _)) in self.pivots.iter().enumerate() {
            let value = vector[row as usize];
            column(place)
                .iter()
                .for_each(|&(other, share)| vector[other as usize] += share * value);
            vector[row as usize] = value / pivot;
        }
        for (place, &(row, ..)) in self.pivots.iter().enumerate().rev() {
            let others = column(place).iter().map(|&(other, share)| share * vector[other as usize]);
            vector[row as usize] += others.sum::<f64>();
        }
        vector
    }

    /// Takes vertices of low degree first, and joins each one's neighbours by a random tree that is
    /// their clique on average. `excess` is each row's sum. `None` if the factor grows too large.
    fn eliminate(
        matrix: &Matrix,
        mut excess: Vec<f64>,
        diagonal: &[f64],
        stop: ShouldStop<'_>,
    ) -> Result<Option<Self>, Error> {
        let edges_of = |row| {
            let others = matrix.row(row).filter(|&(column, value)| column != row && value < 0.0);
            others.map(|(column, value)| (column as u32, -value)).collect()
        };
        let mut edges: Vec<Vec<(u32, f64)>> = (0..matrix.size()).map(edges_of).collect();
        let mut degrees: Vec<_> = edges.iter().map(|list| list.len() as u32).collect();
        let mut queue: BinaryHeap<_> = degrees.iter().copied().zip(0_u32..).map(Reverse).collect();
        let mut is_gone = vec![false; matrix.size()];
        let (mut factor, mut noise, mut sums) = (Self::default(), Noise::default(), Vec::new());
        while let Some(Reverse((degree, vertex))) = queue.pop() {
            let row = vertex as usize;
            if degrees[row] > degree {
                queue.push(Reverse((degrees[row], vertex)));
                continue;
            } else if factor.entries.len() > MAX_FILL * matrix.values.len() {
                return Ok(None);
            } else if factor.pivots.len() % 1024 == 0 {
                check_stop(stop)?;
            }
            is_gone[row] = true;
            let mut star = mem::take(&mut edges[row]);
            star.retain(|&(other, _)| !is_gone[other as usize]);
            star.iter().for_each(|&(other, _)| {
                degrees[other as usize] = degrees[other as usize].saturating_sub(1);
            });
            merge_and_sort(&mut star);
            sums.clear();
            sums.extend(star.iter().scan(0.0, |sum, edge| {
                *sum += edge.1;
                Some(*sum)
            }));
            let weight = sums.last().copied().unwrap_or_default();
            let pivot = weight + excess[row];
            for (place, &(other, own)) in star.iter().enumerate() {
                excess[other as usize] += own / pivot * excess[row];
                factor.entries.push((other, own / pivot));
                let (later, rest) = (&sums[place + 1..], weight - sums[place]);
                let drawn = sums[place] + noise.next() * rest;
                let skipped = later.partition_point(|&sum| sum < drawn);
                let Some(&(partner, _)) =
                    star[place + 1..].get(skipped).or(star[place + 1..].last())
                else {
                    continue;
                };
                for (from, to) in [(other, partner), (partner, other)] {
                    edges[from as usize].push((to, own * (rest / pivot)));
                    degrees[from as usize] += 1;
                }
            }
            // The last vertex of a free component has no pivot, so it is tied to the ground.
            let pivot = [pivot, diagonal[row]].into_iter().find(|&it| it > 0.0).unwrap_or(1.0);
            factor.pivots.push((vertex, pivot, factor.entries.len()));
        }
        Ok(Some(factor))
    }
}

/// Makes one edge of those that are parallel, and puts the lightest first.
fn merge_and_sort(star: &mut Vec<(u32, f64)>) {
    star.sort_by_key(|edge| edge.0);
    star.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
        next.0 == kept.0
    });
    star.retain(|edge| edge.1 > 0.0);
    star.sort_by(|a, b| a.1.total_cmp(&b.1));
}
