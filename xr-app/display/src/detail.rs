//! When frames run late on a tracked display, detail gives way before head tracking does.

use std::time::Duration;

use skein_space::{Placement, Pose};

/// In a drawing with fewer vertices and edges than this, they are not what takes the time.
const MIN_ELEMENTS: usize = 20_000;
const MAX_THINNING: u32 = 32;
/// A head that stays within these metres and radians for this many seconds is at rest.
const REST: (f64, f64, f64) = (0.02, 0.03, 0.4);

/// Chooses each frame's thinning from how long the last one took.
#[derive(Debug)]
pub struct DetailGovernor {
    /// What a frame in motion needs. It is kept up through a rest, so that moving again is smooth at once.
    needed: u32,
    was_moving: bool,
    /// The head and the drawing when they were last seen to move, and that time.
    moved: Option<(Pose, Placement, f64)>,
}

impl Default for DetailGovernor {
    fn default() -> Self {
        Self { needed: 1, was_moving: false, moved: None }
    }
}

/// What is known when a frame begins.
pub struct FrameTiming {
    pub t: f64,
    pub head: Pose,
    pub placement: Placement,
    pub elements: usize,
    /// How long the GPU took for the last frame, and how long it may take.
    pub last: Duration,
    pub budget: Duration,
}

impl DetailGovernor {
    /// One edge in so many is to be drawn.
    pub fn thinning(
        &mut self,
        &FrameTiming { t, head, placement, elements, last, budget }: &FrameTiming,
    ) -> u32 {
        let lateness = (last.div_duration_f64(budget) / 0.9).ceil() as u32;
        if !self.was_moving || lateness > 1 {
            let used = if self.was_moving { self.needed } else { 1 };
            self.needed = used.saturating_mul(lateness).min(MAX_THINNING).next_power_of_two();
        } else if last < budget.mul_f64(0.4) {
            self.needed = self.needed.div_ceil(2);
        }
        self.moved.take_if(|(then, placed, _)| {
            *placed != placement
                || then.position.distance(head.position) > REST.0
                || then.orientation.angle_between(head.orientation) > REST.1
        });
        let (.., since) = *self.moved.get_or_insert((head, placement, t));
        self.was_moving = t - since < REST.2 && elements >= MIN_ELEMENTS;
        if self.was_moving { self.needed } else { 1 }
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    /// The thinning of each tenth of a second, on a GPU that needs `full` ms for all the detail.
    fn play(elements: usize, full: u64, moves: &str) -> Vec<u32> {
        let (mut governor, mut head, mut thinning) = (DetailGovernor::default(), Pose::IDENTITY, 1);
        let frame = |(tenth, step): (u32, char)| {
            head.position += DVec3::X * if step == 'm' { 0.05 } else { 0.001 };
            let (last, budget) =
                (Duration::from_millis(full) / thinning, Duration::from_millis(11));
            let (t, placement) = (f64::from(tenth) * 0.11, Placement::IDENTITY);
            thinning =
                governor.thinning(&FrameTiming { t, head, placement, elements, last, budget });
            thinning
        };
        (0..).zip(moves.chars()).map(frame).collect()
    }

    #[test]
    fn detail_gives_way_in_motion_and_comes_back_at_rest() {
        assert_eq!(play(1_000_000, 60, "mmmmm.....mm"), [8, 8, 8, 8, 8, 8, 8, 8, 1, 1, 8, 8]);
    }

    #[test]
    fn a_drawing_that_is_small_or_in_time_keeps_its_detail() {
        assert_eq!(play(1_000_000, 9, "mmmm"), [1; 4]);
        assert_eq!(play(500, 60, "mmmm"), [1; 4]);
    }
}
