//! Bare hands, by `XR_EXT_hand_tracking`.

use openxr as xr;
use skein_devices::{BareHand, Controller, HandJoints};

use crate::tracking::TrackingSample;
use crate::{Result, space};

pub(crate) struct HandTracking {
    /// For the left and the right hand, where the runtime tracks hands.
    trackers: [Option<xr::HandTracker>; 2],
    hands: [BareHand; 2],
}

impl HandTracking {
    pub fn new<G>(session: &xr::Session<G>) -> Self {
        let is_offered = session.instance().exts().ext_hand_tracking.is_some();
        let tracker = |hand| is_offered.then(|| session.create_hand_tracker(hand).ok()).flatten();
        Self { trackers: [xr::Hand::LEFT, xr::Hand::RIGHT].map(tracker), hands: Default::default() }
    }

    /// Puts a bare hand in the place of each that holds no controller. Some runtimes give joints for
    /// a hand that does, too.
    pub fn read(
        &mut self,
        sample: &mut TrackingSample,
        room: &xr::Space,
        time: xr::Time,
    ) -> Result<()> {
        for (side, (tracker, bare)) in self.trackers.iter().zip(&mut self.hands).enumerate() {
            let is_bare = sample.hands[side].pose.is_none()
                || sample.controllers[side] == Controller::BareHand;
            let tracker = tracker.as_ref().filter(|_| is_bare);
            let located =
                tracker.map(|it| room.locate_hand_joints(it, time)).transpose()?.flatten();
            let Some((joints, head)) = located.and_then(joints).zip(sample.head) else {
                *bare = BareHand::default();
                continue;
            };
            sample.hands[side] = bare.follow(&joints, &head, side == 0);
            (sample.joints[side], sample.controllers[side]) = (Some(joints), Controller::BareHand);
        }
        Ok(())
    }
}

fn joints(located: xr::HandJointLocations) -> Option<HandJoints> {
    let joint = |it: &xr::HandJointLocation| {
        let is_valid = it.location_flags.contains(xr::SpaceLocationFlags::POSITION_VALID);
        Some((space::pose(it.pose).filter(|_| is_valid)?.position, f64::from(it.radius)))
    };
    located.iter().map(joint).collect::<Option<Vec<_>>>()?.try_into().ok().map(HandJoints)
}
