//! Which elements are drawn when not all can be.
//!
//! Each element has a level, and the levels are drawn from the first up to a share of them. The
//! last of those fades, so that a small change of the share is a small change of the picture.
//! Nothing else decides, so both eyes and all nodes of a cluster draw the same elements.

use skein_scene::{Document, EdgeId, Id, Value, VertexId, key};
use skein_view::figure::Figure;

/// As in `elements.wgsl`.
pub(crate) const LEVELS: usize = 64;
/// The least share of the edges that can be drawn.
pub const MIN_DETAIL: f32 = 1.0 / LEVELS as f32;
/// Vertices say more than edges, so this many times the share of them is drawn.
pub(crate) const VERTEX_BOOST: f32 = 2.0;
/// As in `elements.wgsl`: within so many metres of the head the share rises, by up to this factor.
const NEAR_BOOST: (f32, f32) = (0.6, 4.0);
/// As in `tubes.wgsl`: fewer and stronger lines stand for those that would be fainter than this.
pub(crate) const FAINTEST: f32 = 0.03;
/// What a spotlight has lit stays until the share is this many times smaller.
const LIT_BOOST: f64 = 16.0;
/// An edge's backbone score is compared with about this many others.
const SAMPLES: usize = 1024;

/// The last level that is drawn at a distance from the head, in metres.
pub(crate) fn last_level(share: f32, distance: f32, max_share: f32) -> usize {
    let share = (share * (NEAR_BOOST.0 / distance).clamp(1.0, NEAR_BOOST.1)).min(max_share);
    ((share * LEVELS as f32) as usize).min(LEVELS - 1)
}

/// Deals a drawing's elements out to the levels, about as many to each.
#[derive(Default)]
pub(crate) struct Importance {
    /// A sample of the edges' `backbone` scores, from the highest down.
    scores: Vec<f64>,
}

impl Importance {
    pub fn of(document: &Document) -> Self {
        let Some(column) = document.edge_attributes().column(key::BACKBONE) else {
            return Self::default();
        };
        let sample = column.iter().step_by(column.len() / SAMPLES + 1);
        let mut scores = Vec::from_iter(sample.filter_map(|(_, value)| value.as_number()));
        scores.sort_by(|a, b| b.total_cmp(a));
        Self { scores }
    }

    /// Hubs come first.
    pub fn vertex(&self, document: &Document, figure: &Figure, id: VertexId) -> u8 {
        let weight = (document.degree(id) as f64 / figure.defaults().mean_degree).max(1.0);
        level(scatter(id) / weight, figure.resolved().is_lit(id))
    }

    /// The backbone comes first, if the drawing has one.
    pub fn edge(&self, document: &Document, figure: &Figure, id: EdgeId) -> u8 {
        let score = || document.edge_attributes().get(id, key::BACKBONE).and_then(Value::as_number);
        let rank = match (!self.scores.is_empty()).then(score).flatten() {
            Some(score) => {
                let above = self.scores.partition_point(|&other| other > score);
                let equal = self.scores[above..].partition_point(|&other| other == score);
                (above as f64 + scatter(id) * equal as f64) / self.scores.len() as f64
            }
            None => scatter(id),
        };
        level(rank, figure.resolved().is_edge_lit(id))
    }
}

fn level(rank: f64, is_lit: bool) -> u8 {
    let rank = if is_lit { rank / LIT_BOOST } else { rank };
    ((rank * LEVELS as f64) as usize).min(LEVELS - 1) as u8
}

/// A number from 0 to 1 that bears no relation to an id's neighbours', or a lattice would show stripes.
fn scatter(id: impl Id) -> f64 {
    fastrand::Rng::with_seed(id.index() as u64).f64()
}
