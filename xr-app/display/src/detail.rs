//! When frames run late on a tracked display, detail gives way before the frame rate does.

use std::ops::RangeInclusive;
use std::time::Duration;

use skein_render::MIN_DETAIL;
use skein_space::{Placement, Pose};

/// In a drawing with fewer vertices and edges than this, they are not what takes the time.
const MIN_ELEMENTS: usize = 10_000;
/// A head or a hand that stays within these metres and radians for this many seconds is at rest.
const REST: (f64, f64, f64) = (0.02, 0.03, 0.4);
/// While frames take this share of their budget nothing is changed, so the picture holds still.
const STEADY: RangeInclusive<f32> = 0.78..=1.0;
/// The share of its budget that a late frame is brought down to.
const AIM: f32 = 0.9;
/// One frame that takes this many budgets is enough to act on. Below that it takes two in a row.
const FAR_OVER: f32 = 1.3;
/// The factors by which detail comes back in a frame: in motion, and at rest.
const RECOVERY: (f32, f32) = (1.03, 1.5);

/// Chooses each frame's detail from how long the last ones took.
#[derive(Debug)]
pub struct DetailGovernor {
    /// What a frame in motion can afford. It is kept through a rest, so that moving again is smooth at once.
    affordable: f32,
    /// The detail of the last two frames. A time that comes in may be that of either.
    given: [f32; 2],
    /// The last time that came in, as a share of the budget.
    load: f32,
    /// What was last seen to differ from what came before, and when.
    moved: Option<(Activity, f64)>,
}

impl Default for DetailGovernor {
    fn default() -> Self {
        Self { affordable: 1.0, given: [1.0; 2], load: AIM, moved: None }
    }
}

/// What is known of the time when a frame begins.
pub struct FrameTiming {
    /// In seconds.
    pub t: f64,
    /// How many vertices and edges the drawing has.
    pub elements: usize,
    /// How long the GPU took for the newest frame that has finished.
    pub last: Duration,
    /// How long it may take.
    pub budget: Duration,
}

/// All that a late frame would be seen in.
#[derive(Debug)]
pub struct Activity {
    /// The head and the hands.
    pub poses: Vec<Pose>,
    /// The drawing.
    pub placement: Placement,
    /// Whether no frame may be late even if those rest: the drawing is changing, or is in a headset.
    pub is_busy: bool,
}

impl Activity {
    fn differs_from(&self, earlier: &Self) -> bool {
        let has_moved = |(now, then): (&Pose, &Pose)| {
            now.position.distance(then.position) > REST.0
                || now.orientation.angle_between(then.orientation) > REST.1
        };
        self.is_busy
            || self.placement != earlier.placement
            || self.poses.len() != earlier.poses.len()
            || self.poses.iter().zip(&earlier.poses).any(has_moved)
    }
}

impl DetailGovernor {
    /// The share of the edges that the next frame is to draw.
    pub fn detail(&mut self, timing: &FrameTiming, activity: Activity) -> f32 {
        self.learn(timing.last.div_duration_f32(timing.budget));
        self.moved.take_if(|(earlier, _)| activity.differs_from(earlier));
        self.moved.get_or_insert((activity, timing.t));
        if timing.elements < MIN_ELEMENTS {
            self.affordable = 1.0;
        }
        let detail = match self.is_at_rest(timing.t) {
            true => (self.given[0] * RECOVERY.1).min(1.0),
            false => self.affordable,
        };
        self.given = [detail, self.given[0]];
        detail
    }

    /// Whether a frame at `t` would have more detail, if nothing had moved.
    pub fn is_restoring(&self, t: f64) -> bool {
        self.given[0] < 1.0 && self.is_at_rest(t)
    }

    fn is_at_rest(&self, t: f64) -> bool {
        self.moved.as_ref().is_some_and(|(_, since)| t - since >= REST.2)
    }

    fn learn(&mut self, load: f32) {
        let before = std::mem::replace(&mut self.load, load);
        let proven = if load > FAR_OVER { load } else { load.min(before) };
        if proven > *STEADY.end() {
            // The greater detail is blamed, so that one late frame is not answered twice.
            let blamed = self.given[0].max(self.given[1]);
            self.affordable = self.affordable.min(blamed * AIM / proven).max(MIN_DETAIL);
        } else if load.max(before) < *STEADY.start() {
            let shown = self.given[0].min(self.given[1]);
            self.affordable = (self.affordable * RECOVERY.0).max(shown).min(1.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    const BUDGET: Duration = Duration::from_millis(10);

    /// A GPU that reports each frame's time two frames later.
    #[derive(Default)]
    struct Bench {
        governor: DetailGovernor,
        times: Vec<f32>,
        details: Vec<f32>,
        poses: [Pose; 2],
    }

    impl Bench {
        /// Runs frames at 100 Hz, in which the head or the hand may move. `cost` gives budgets for a detail.
        fn run(&mut self, frames: usize, moving: Option<usize>, mut cost: impl FnMut(f32) -> f32) {
            for _ in 0..frames {
                if let Some(which) = moving {
                    self.poses[which].position += DVec3::X * 0.01;
                }
                let load = self.times.iter().rev().nth(1).copied().unwrap_or(AIM);
                let (t, last) = (self.times.len() as f64 / 100.0, BUDGET.mul_f32(load));
                let timing = FrameTiming { t, elements: 1_000_000, last, budget: BUDGET };
                let (poses, placement) = (self.poses.to_vec(), Placement::IDENTITY);
                let activity = Activity { poses, placement, is_busy: false };
                self.details.push(self.governor.detail(&timing, activity));
                self.times.push(cost(self.details[self.details.len() - 1]));
            }
        }
    }

    fn heavy(detail: f32) -> f32 {
        0.3 + 5.0 * detail
    }

    #[test]
    fn frames_soon_fit_their_budget_and_then_hold_still_through_noise() {
        for seed in 0..20 {
            let mut random = fastrand::Rng::with_seed(seed);
            let (fixed, all) = (0.5 * random.f32(), 1.5 + 12.0 * random.f32());
            let mut bench = Bench::default();
            bench.run(300, Some(0), |detail| (fixed + all * detail) * (0.96 + 0.08 * random.f32()));

            assert!(bench.times[14..].iter().all(|time| (0.7..1.15).contains(time)), "seed {seed}");
            let changes = bench.details[50..].windows(2).filter(|pair| pair[0] != pair[1]);
            assert!(changes.count() <= 2, "seed {seed}");
        }
    }

    #[test]
    fn detail_comes_back_only_when_the_hands_rest_too_and_goes_again_at_once() {
        let mut bench = Bench::default();
        bench.run(50, Some(0), heavy);
        bench.run(100, Some(1), heavy);
        assert!(bench.times[14..].iter().all(|&time| time <= 1.0));

        bench.run(41, None, heavy);
        assert!(bench.governor.is_restoring(1.91));
        bench.run(14, None, heavy);
        assert_eq!((bench.details[204], bench.governor.is_restoring(2.05)), (1.0, false));

        bench.run(30, Some(1), heavy);
        assert!(bench.times[208..].iter().all(|time| (0.7..=1.0).contains(time)));
    }

    #[test]
    fn detail_comes_back_by_small_steps_when_the_load_goes() {
        let mut bench = Bench::default();
        bench.run(50, Some(0), heavy);
        bench.run(100, Some(0), |detail| 0.5 * detail);
        assert_eq!(bench.details[149], 1.0);
        assert!(bench.details[50..].windows(2).all(|pair| pair[1] < 1.04 * pair[0]));
    }

    #[test]
    fn one_slightly_late_frame_changes_nothing() {
        let mut bench = Bench::default();
        for (frames, load) in [(10, 0.9), (1, 1.2), (10, 0.9)] {
            bench.run(frames, Some(0), |_| load);
        }
        assert_eq!(bench.details, [1.0; 21]);
    }
}
