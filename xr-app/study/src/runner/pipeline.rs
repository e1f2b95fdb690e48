//! A condition's changes to the hands: filter, gain and lag, in that order.

use std::collections::VecDeque;

use glam::DVec3;
use skein_devices::filter::OneEuroFilter;
use skein_devices::rig::Smoothing;
use skein_devices::{InputFrame, Role};
use skein_space::Pose;

use crate::design::TrialSettings;

pub(crate) struct InputPipeline {
    filters: [OneEuroFilter; 2],
    gain: f64,
    /// Where each hand was first seen. There it is shown where it is.
    origins: [Option<DVec3>; 2],
    lag: f64,
    /// The delayed frames, each with the time at which it is due.
    waiting: VecDeque<InputFrame>,
}

impl InputPipeline {
    pub fn new(settings: &TrialSettings) -> Self {
        let position = [settings.filter_cutoff, settings.filter_beta, 1.0];
        let smoothing = settings.filter.then_some(Smoothing { position, ..Smoothing::default() });
        Self {
            filters: [(); 2].map(|()| OneEuroFilter::new(smoothing, 0.0)),
            gain: settings.gain,
            origins: [None; 2],
            lag: settings.lag,
            waiting: VecDeque::new(),
        }
    }

    pub fn push(&mut self, mut frame: InputFrame) {
        for role in Role::BOTH {
            let (t, filter) = (frame.t, &mut self.filters[role as usize]);
            let Some(pose) = &mut frame.hand_mut(role).pose else {
                filter.reset();
                continue;
            };
            *pose = filter.apply(*pose, t);
            let origin = *self.origins[role as usize].get_or_insert(pose.position);
            pose.position += (pose.position - origin) * (self.gain - 1.0);
        }
        frame.t += self.lag;
        self.waiting.push_back(frame);
    }

    /// The next frame whose time has come.
    pub fn pop(&mut self, now: f64) -> Option<InputFrame> {
        self.waiting.pop_front_if(|frame| frame.t <= now)
    }

    /// Where a hand must be to be shown at a pose.
    pub fn undo_gain(&self, role: Role, shown: Pose) -> Pose {
        let offset = self.origins[role as usize].map_or(DVec3::ZERO, |it| shown.position - it);
        Pose { position: shown.position + offset * (self.gain.recip() - 1.0), ..shown }
    }
}
