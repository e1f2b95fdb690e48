//! Measures of the real hands and of the display during a trial.

use std::collections::VecDeque;

use glam::DVec3;
use skein_devices::{BodyPart, InputFrame, Role};

use crate::design::{Equipment, TrialSettings};
use crate::results::ResultRow;

/// Hands that together go fewer metres than this have no path to share.
const SHORTEST_PATH: f64 = 0.001;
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
    let mut paths = [0.0; 2];
    for (role, [path, grabs, lost_for]) in Role::BOTH.into_iter().zip(columns) {
        let (length, role) = (&mut paths[role as usize], settings.hand(role));
        let pairs = || frames.windows(2).map(|pair| (pair[0].hand(role), pair[1].hand(role)));
        let steps = pairs().filter_map(|(from, to)| Some(to.pose?.position - from.pose?.position));
        *length = steps.map(DVec3::length).fold(0.0, |sum, step| sum + step);
        row.number(path, *length);
        row.plain(grabs, pairs().filter(|(from, to)| to.grab && !from.grab).count());
        row.number(lost_for, lost(role.into()));
    }
    if paths[0] + paths[1] >= SHORTEST_PATH {
        row.number("other_share", paths[1] / (paths[0] + paths[1]));
    }
    let HandActivity { both, either, onsets } = HandActivity::of(frames, start, settings);
    row.number("both_moving", (both / (end - start)).min(1.0));
    row.number("overlap", both / either);
    if let [Some(dominant), Some(other)] = onsets {
        row.number("other_lead", dominant - other);
    }
}

/// When the hands moved during a trial.
#[derive(Default)]
struct HandActivity {
    /// The seconds for which both moved, and for which at least one did.
    both: f64,
    either: f64,
    /// When the dominant hand and the other first moved.
    onsets: [Option<f64>; 2],
}

impl HandActivity {
    fn of(frames: &[InputFrame], start: f64, settings: &TrialSettings) -> Self {
        let mut activity = Self::default();
        let Some(mut earlier) = frames.first() else { return activity };
        for frame in frames {
            let seconds = frame.t - earlier.t;
            if seconds < WINDOW {
                continue;
            }
            let moves = Role::BOTH.map(|role| settings.hand(role)).map(|role| {
                earlier.hand(role).pose.zip(frame.hand(role).pose).is_some_and(|(from, to)| {
                    from.position.distance(to.position) > MOVING[0] * seconds
                        || from.orientation.angle_between(to.orientation) > MOVING[1] * seconds
                })
            });
            let since = earlier.t.max(start);
            let span = (frame.t - since).max(0.0);
            activity.both += if moves == [true; 2] { span } else { 0.0 };
            activity.either += if moves == [false; 2] { 0.0 } else { span };
            for (onset, moves) in activity.onsets.iter_mut().zip(moves) {
                *onset = onset.or((moves && span > 0.0).then_some(since));
            }
            earlier = frame;
        }
        activity
    }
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
