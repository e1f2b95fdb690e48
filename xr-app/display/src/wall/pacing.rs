//! Which of a wall's windows a frame waits for. One that is hidden must not slow the others.

use std::time::Duration;

use crate::gpu_state::ACQUIRE_TIMEOUT;

/// A window that has kept a frame waiting is waited for again once it has given so many images in a
/// row. That is more than a swapchain has, so a hidden one that gives an image now and then never does.
const RECOVERY_FRAMES: u32 = 8;
/// The wait when all windows are hidden, which still must not slow the nodes.
const HIDDEN_TIMEOUT: Duration = Duration::from_millis(16);

pub struct WindowPacing {
    /// For each window, how many more images it must give before it is waited for.
    owed: Vec<u32>,
}

impl WindowPacing {
    pub fn new(windows: usize) -> Self {
        Self { owed: vec![0; windows] }
    }

    /// Each window with how long after the frame's start it is waited for. Those that set the pace
    /// come first, so that the others have had that time too.
    pub fn timeouts(&self) -> Vec<(usize, Duration)> {
        let hidden = if self.owed.contains(&0) { Duration::ZERO } else { HIDDEN_TIMEOUT };
        let timeout = |&owed| if owed == 0 { ACQUIRE_TIMEOUT } else { hidden };
        let mut timeouts = Vec::from_iter(self.owed.iter().map(timeout).enumerate());
        timeouts.sort_by_key(|&(_, timeout)| std::cmp::Reverse(timeout));
        timeouts
    }

    pub fn note(&mut self, window: usize, has_image: bool) {
        let owed = &mut self.owed[window];
        match (*owed, has_image) {
            (0, false) => tracing::debug!("wall window {window} is no longer waited for"),
            (1, true) => tracing::debug!("wall window {window} is waited for again"),
            _ => {}
        }
        *owed = if has_image { owed.saturating_sub(1) } else { RECOVERY_FRAMES };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first of two windows gives an image at each `i`. A `w` is a frame that waits for it.
    fn check(images: &str, expected: &str) {
        let mut pacing = WindowPacing::new(2);
        let frame = |image| {
            let is_awaited = !pacing.timeouts().ends_with(&[(0, Duration::ZERO)]);
            pacing.note(0, image == 'i');
            pacing.note(1, true);
            if is_awaited { 'w' } else { '.' }
        };
        assert_eq!(String::from_iter(images.chars().map(frame)), expected);
    }

    #[test]
    fn a_hidden_window_is_waited_for_once_and_again_when_it_keeps_up() {
        check("ii....i...iii....", "www..............");
        check("i..iiiiiiiiii", "ww.........ww");
    }

    #[test]
    fn a_wall_that_is_all_hidden_does_not_spin() {
        let mut pacing = WindowPacing::new(1);
        pacing.note(0, false);
        assert_eq!(pacing.timeouts(), [(0, HIDDEN_TIMEOUT)]);
    }
}
