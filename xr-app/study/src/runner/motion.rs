//! Measures of the real hands and of the display during a trial.

use std::collections::VecDeque;

use glam::DVec3;
use skein_devices::{BodyPart, InputFrame, Role};

use crate::design::{Equipment, TrialSettings};
use crate::results::ResultRow;

/// A hand moves when it goes faster than these metres, or turns faster than these radians, a second.
const MOVING: [f64; 2] = [0.03, 0.35];
/// Speeds are taken over at least this many seconds, since a tracker's noise would pass for motion.
const WINDOW: f64 = 0.09;
/// The display's pace is the median of this many intervals.
const INTERVAL_SAMPLES: usize = 61;

/// Fills the columns on paths, grabs and lost tracking, from the unfiltered `frames` of a trial
/// that lasted from `start` to `end`.
pub fn describe(
    frames: &[InputFrame],
    [start, end]: [f64; 2],
    settings: &TrialSettings,
    equipment: Option<Equipment>,
    row: &mut ResultRow,
) {
    let lost = |part| -> f64 {
        if equipment.is_some_and(|equipment| !equipment.tracks(part)) {
            return 0.0;
        }
        let until = frames.iter().skip(1).map(|frame| frame.t).chain([end]);
        let intervals = frames.iter().zip(until).filter(|(frame, _)| frame.pose(part).is_none());
        intervals.fold(0.0, |sum, (frame, until)| sum + (until - frame.t.max(start)).max(0.0))
    };
    row.number("head_lost", lost(BodyPart::Head));
    let columns = [
        ["dominant_path", "dominant_grabs", "dominant_lost"],
        ["other_path", "other_grabs", "other_lost"],
    ];
    for (role, [path, grabs, lost_for]) in Role::BOTH.into_iter().zip(columns) {
        let role = settings.hand(role);
        let pairs = || frames.windows(2).map(|pair| (pair[0].hand(role), pair[1].hand(role)));
        let steps = pairs().filter_map(|(from, to)| Some(to.pose?.position - from.pose?.position));
        row.number(path, steps.map(DVec3::length).fold(0.0, |sum, step| sum + step));
        row.plain(grabs, pairs().filter(|(from, to)| to.grab && !from.grab).count());
        row.number(lost_for, lost(role.into()));
    }
    row.number("both_moving", (both_moving(frames, start) / (end - start)).min(1.0));
}

/// The seconds after `start` for which both hands moved.
fn both_moving(frames: &[InputFrame], start: f64) -> f64 {
    let Some(mut earlier) = frames.first() else { return 0.0 };
    let mut total = 0.0;
    for frame in frames {
        let seconds = frame.t - earlier.t;
        let moves = |role| {
            earlier.hand(role).pose.zip(frame.hand(role).pose).is_some_and(|(from, to)| {
                from.position.distance(to.position) > MOVING[0] * seconds
                    || from.orientation.angle_between(to.orientation) > MOVING[1] * seconds
            })
        };
        if seconds >= WINDOW {
            let is_both = Role::BOTH.into_iter().all(moves);
            total += if is_both { (frame.t - earlier.t.max(start)).max(0.0) } else { 0.0 };
            earlier = frame;
        }
    }
    total
}

/// Tells from the times of its pictures when a display has missed some.
#[derive(Default)]
pub struct FrameDropDetector {
    last: Option<f64>,
    intervals: VecDeque<f64>,
}

impl FrameDropDetector {
    /// Takes the time of a picture, and says how many were dropped just before it.
    pub fn count_dropped(&mut self, t: f64) -> usize {
        let Some(last) = self.last.replace(t) else { return 0 };
        if self.intervals.len() == INTERVAL_SAMPLES {
            self.intervals.pop_front();
        }
        self.intervals.push_back(t - last);
        let mut sorted = Vec::from(self.intervals.clone());
        let usual = *sorted.select_nth_unstable_by(self.intervals.len() / 2, f64::total_cmp).1;
        (((t - last) / usual.max(1e-3)).round() as usize).saturating_sub(1)
    }
}
