//! Which vertices in view are most worth a label.
//!
//! From outside a drawing that is the largest, and of equal ones the best connected, at whatever
//! depth. Once the eye is among the vertices, the nearer ones gain.

use glam::DVec3;
use skein_scene::{Changes, VertexId};
use skein_space::{DrawingPoint, RoomPoint};

use super::page::Disc;
use super::priority::{LabelPriorities, LabelPriority, RUN};
use super::request::LabelRequest;

/// A frame looks at this many vertices anew, and keeps at least so many of the best for the next.
pub(super) const SCANNED_PER_FRAME: u32 = 800 * RUN;
const KEPT: usize = 600;
/// A vertex gains once it is nearer than this share of the drawing's spread.
const NEAR: f64 = 0.8;
/// A vertex that has a label counts as this many times nearer, so that labels do not flicker.
const LOYALTY: f64 = 1.25;

#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub id: VertexId,
    pub disc: Disc,
    /// Of two, the lower tier comes first, and in one tier the more important.
    tier: usize,
    importance: f64,
}

#[derive(Debug, Default)]
pub(super) struct Ranking {
    kept: Vec<VertexId>,
    /// The run of slots that the next scan starts at.
    cursor: u32,
    priorities: LabelPriorities,
}

impl Ranking {
    pub fn follow(&mut self, changes: Option<&Changes>) {
        self.priorities.invalidate(changes);
    }

    pub fn is_behind(&self) -> bool {
        self.priorities.is_behind()
    }

    /// The best that have been seen so far, in order. The `shown` ones have labels now.
    pub fn next(
        &mut self,
        request: &LabelRequest<'_>,
        shown: &[VertexId],
        may_lag: bool,
    ) -> Vec<Candidate> {
        let LabelRequest { document, figure, placement, page, favoured, rule, .. } = request;
        let (slots, resolved) = (document.vertex_slots() as u32, figure.resolved());
        let (priorities, most) = (&mut self.priorities, KEPT.max(rule.most()));
        let hubs = if rule.hubs_first { &resolved.hubs[..] } else { &[] };

        let eye = placement.to_drawing(RoomPoint(page.eye)).0;
        let forward = placement.rotation.conjugate() * (page.orientation * DVec3::NEG_Z);
        let near = NEAR * figure.defaults().spread;
        let importance = |LabelPriority { centre, radius, weight }, loyalty: f64| {
            weight * radius * (loyalty * near / (centre.0 - eye).dot(forward).abs()).max(1.0)
        };
        let globe = document.stage().globe();
        let candidate = |id, it: LabelPriority, tier, importance| {
            let disc = page.project(placement.to_room(it.centre), it.radius * placement.scale)?;
            let is_hidden = globe.is_some_and(|globe| globe.hides(DrawingPoint(eye), it.centre));
            (importance > 0.0 && !is_hidden).then_some(Candidate { id, disc, tier, importance })
        };

        let mut ids = std::mem::take(&mut self.kept);
        ids.extend(priorities.refresh(document, figure, may_lag, most));
        ids.extend(favoured.iter().chain(shown).chain(hubs).chain(resolved.lit.iter().take(KEPT)));
        ids.sort_unstable();
        ids.dedup();
        // Fetched in a loop of their own, many can miss the cache at once.
        let fetched =
            Vec::from_iter(ids.iter().map(|&id| (id, priorities.get(document, figure, id))));
        let again = |(id, priority)| {
            let (priority, tier) = match favoured.contains(&id) {
                true => (LabelPriority::of(document, figure, id), 0),
                false => (
                    priority,
                    hubs.iter().position(|&hub| hub == id).map_or(usize::MAX, |it| it + 1),
                ),
            };
            let loyalty = if shown.contains(&id) { LOYALTY } else { 1.0 };
            candidate(id, priority, tier, importance(priority, loyalty))
        };
        let mut ranked = Vec::from_iter(fetched.into_iter().filter_map(again));
        let mut least = keep_best(&mut ranked, most);

        let runs = slots.div_ceil(RUN);
        let is_idle = rule.most() == 0 || priorities.is_behind();
        let scanned = if is_idle { 0 } else { (SCANNED_PER_FRAME / RUN).min(runs) };
        let first = self.cursor % runs.max(1);
        for run in (first..runs).chain(0..first).take(scanned as usize) {
            if let Some(LabelPriority { centre, radius, weight }) =
                priorities.bound(document, figure, run)
            {
                let nearest = ((centre.0 - eye).dot(forward).abs() - radius).max(0.0);
                if weight * (near / nearest).max(1.0) <= least {
                    continue;
                }
            }
            for id in (run * RUN..slots.min((run + 1) * RUN)).map(VertexId) {
                let priority = priorities.get(document, figure, id);
                let importance = importance(priority, 1.0);
                if importance > least
                    && let Some(found) = candidate(id, priority, usize::MAX, importance)
                    && ids.binary_search(&id).is_err()
                {
                    ranked.push(found);
                    if ranked.len() >= 2 * most {
                        least = keep_best(&mut ranked, most);
                    }
                }
            }
        }
        self.cursor = first + scanned;
        keep_best(&mut ranked, most);
        self.kept = ranked.iter().map(|it| it.id).collect();
        ranked
    }
}

/// Leaves the `most` best in order, and gives the importance that another must beat.
fn keep_best(ranked: &mut Vec<Candidate>, most: usize) -> f64 {
    let order = |a: &Candidate, b: &Candidate| {
        a.tier.cmp(&b.tier).then(b.importance.total_cmp(&a.importance)).then(a.id.cmp(&b.id))
    };
    if ranked.len() > most {
        ranked.select_nth_unstable_by(most, order);
        ranked.truncate(most);
    }
    ranked.sort_unstable_by(order);
    ranked.get(most - 1).map_or(0.0, |last| last.importance)
}
