//! OpenXR's poses as Skein's.

use glam::{DQuat, DVec3};
use openxr as xr;
use skein_space::Pose;

use crate::Result;

/// Where a space is in the room, if the runtime knows.
pub(crate) fn locate(space: &xr::Space, room: &xr::Space, time: xr::Time) -> Result<Option<Pose>> {
    let valid = xr::SpaceLocationFlags::POSITION_VALID | xr::SpaceLocationFlags::ORIENTATION_VALID;
    let location = space.locate(room, time)?;
    Ok(pose(location.pose).filter(|_| location.location_flags.contains(valid)))
}

pub(crate) fn pose(xr::Posef { position, orientation }: xr::Posef) -> Option<Pose> {
    let position = DVec3::from([position.x, position.y, position.z].map(f64::from));
    Pose::checked(
        position,
        DQuat::from_array(
            [orientation.x, orientation.y, orientation.z, orientation.w].map(f64::from),
        ),
    )
}
