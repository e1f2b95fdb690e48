//! The space that stands for the room.

use openxr as xr;
use xr::ReferenceSpaceType as SpaceType;

use crate::Result;
use crate::space::locate;

/// Where the runtime knows no floor, the head starts this many metres above ours.
const EYE_HEIGHT: f32 = 1.6;
/// How long a stage may be missing before it is done without, in nanoseconds.
const STAGE_PATIENCE: i64 = 1_000_000_000;

/// The runtime's stage. While there is none, it is the space of the head's first pose, with a floor put
/// under it. A runtime may list a stage that it cannot locate, as before a boundary has been drawn.
pub(crate) struct RoomSpace {
    /// `None` if the runtime has none, or `SKEIN_XR_SPACE` is `local`.
    stage: Option<xr::Space>,
    local: xr::Space,
    uses_stage: bool,
    /// Since when the head has been tracked, but not on the stage.
    missing_since: Option<xr::Time>,
}

impl RoomSpace {
    pub fn new<G>(session: &xr::Session<G>) -> Result<Self> {
        let is_declined = std::env::var_os("SKEIN_XR_SPACE").is_some_and(|space| space == "local");
        let has_stage =
            !is_declined && session.enumerate_reference_spaces()?.contains(&SpaceType::STAGE);
        let space = |kind, y| {
            let position = xr::Vector3f { x: 0.0, y, z: 0.0 };
            session.create_reference_space(kind, xr::Posef { position, ..xr::Posef::IDENTITY })
        };
        Ok(Self {
            stage: has_stage.then(|| space(SpaceType::STAGE, 0.0)).transpose()?,
            local: space(SpaceType::LOCAL, -EYE_HEIGHT)?,
            uses_stage: has_stage,
            missing_since: None,
        })
    }

    pub fn space(&self) -> &xr::Space {
        self.stage.as_ref().filter(|_| self.uses_stage).unwrap_or(&self.local)
    }

    /// Whether a new origin of this kind of space concerns the person. People recentre their seat, which
    /// moves the local space even if the stage is in use.
    pub fn is_moved_by(&self, kind: SpaceType) -> bool {
        kind == SpaceType::LOCAL || kind == SpaceType::STAGE && self.uses_stage
    }

    /// Leaves a stage on which the `head` cannot be found, or returns to it, and says whether it did.
    pub fn update(&mut self, head: &xr::Space, time: xr::Time) -> Result<bool> {
        let Some(stage) = &self.stage else { return Ok(false) };
        let used_stage = self.uses_stage;
        if locate(head, stage, time)?.is_some() {
            (self.uses_stage, self.missing_since) = (true, None);
        } else if locate(head, &self.local, time)?.is_none() {
            self.missing_since = None;
        } else {
            let since = self.missing_since.get_or_insert(time);
            self.uses_stage &= time.as_nanos() - since.as_nanos() < STAGE_PATIENCE;
        }
        if used_stage && !self.uses_stage {
            tracing::warn!(
                "the OpenXR runtime cannot find its floor, so one is put under the head"
            );
        }
        Ok(used_stage != self.uses_stage)
    }
}
