//! When the page's elements live.

use serde::Serialize;
use skein_scene::time::{Clock, Interval, Timeline, Window};

use super::shown::Shown;
use crate::packing::{Column, Packer};

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Time {
    /// The low and the high bits of every different time, in order.
    times: [Column; 2],
    pub vertices: Lives,
    pub edges: Lives,
    /// Whether they are seconds since 1970.
    are_dates: bool,
    /// The times that the page opens with. `None` is all.
    window: Option<[f64; 2]>,
    /// Whether an instant would show next to nothing.
    has_events: bool,
}

#[derive(Debug, Serialize)]
pub struct Lives {
    /// How many intervals each element has. With none it always lives.
    counts: Column,
    /// Each interval's place among the times, and how many places later it ends.
    starts: Column,
    lengths: Column,
    #[serde(skip)]
    pub is_empty: bool,
}

impl Time {
    /// `None` if nothing on the page begins or ends.
    pub fn of(
        shown: &Shown<'_>,
        timeline: &Timeline,
        window: Option<Window>,
        packer: &mut Packer,
    ) -> Option<Self> {
        let vertices = shown.vertices.iter().map(|&(id, _)| match shown.is_group(id) {
            true => &[],
            false => timeline.vertices.life(id),
        });
        let edges = shown.edges.iter().map(|edge| {
            // It stands for all the edges of a collapsed group.
            let is_bundle =
                edge.ends.iter().any(|&end| shown.is_group(shown.vertices[end as usize].0));
            if is_bundle { &[] } else { timeline.edges.life(edge.id) }
        });
        let lives = [Vec::from_iter(vertices), Vec::from_iter(edges)];
        let intervals = lives.iter().flatten().copied().flatten();
        let mut times = Vec::from_iter(intervals.flat_map(|it| [it.start, it.end]));
        times.sort_by(f64::total_cmp);
        times.dedup();
        times.iter().find(|time| time.is_finite())?;

        let [vertices, edges] = lives.map(|lives| Lives::of(&lives, &times, packer));
        let half =
            |shift: u32| packer.deltas(times.iter().map(|it| (it.to_bits() >> shift) as i32));
        Some(Self {
            times: [0, 32].map(half),
            vertices,
            edges,
            are_dates: timeline.clock == Clock::Dates,
            window: window.map(|window| [window.from, window.to]),
            has_events: timeline.has_events(),
        })
    }
}

impl Lives {
    fn of(lives: &[&[Interval]], times: &[f64], packer: &mut Packer) -> Self {
        let place = |time: f64| times.partition_point(|&earlier| earlier < time) as u32;
        let intervals = lives.iter().copied().flatten();
        Self {
            counts: packer.plain(lives.iter().map(|life| life.len() as u32)),
            starts: packer.plain(intervals.clone().map(|it| place(it.start))),
            lengths: packer.plain(intervals.clone().map(|it| place(it.end) - place(it.start))),
            is_empty: intervals.count() == 0,
        }
    }
}
