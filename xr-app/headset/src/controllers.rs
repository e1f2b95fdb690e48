//! Controllers and trackers as input, with nothing drawn in the headset.

use openxr as xr;

use crate::tracking::Tracking;
use crate::{Error, Result, Runtime, SessionStatus, TrackingSample};

/// A session without graphics, for a wall.
pub struct Controllers(Tracking<xr::Headless>);

impl Controllers {
    /// Connects to the runtime.
    pub fn open() -> Result<Self> {
        let Runtime { instance, system } = Runtime::for_input()?;
        // SAFETY: a headless session has no handles of another API that could be wrong.
        let (session, ..) =
            unsafe { instance.create_session(system, &xr::headless::SessionCreateInfo {}) }?;
        Ok(Self(Tracking::new(session)?))
    }

    /// The head and the hands now. Nothing is tracked until the session runs.
    pub fn read(&mut self) -> Result<TrackingSample> {
        match self.0.poll()? {
            SessionStatus::Waiting => Ok(TrackingSample::default()),
            SessionStatus::Running => self.0.read(self.0.session.instance().now()?),
            SessionStatus::Ended => Err(Error::Lost),
        }
    }
}
