//! A session's states, and where the head and the hands are.

use openxr::{self as xr, SessionState};
use skein_devices::Hand;
use skein_space::Pose;

use crate::actions::InputActions;
use crate::space::locate;
use crate::{Error, Result};

pub(crate) const VIEWS: xr::ViewConfigurationType = xr::ViewConfigurationType::PRIMARY_STEREO;
/// Where the runtime knows no floor, the head starts this many metres above ours.
const EYE_HEIGHT: f32 = 1.6;

/// Where a session is in its life.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SessionStatus {
    /// The session is not ready yet, or the headset has been put down.
    Waiting,
    /// The session wants frames.
    Running,
    /// The runtime has closed it, because the person asked it to.
    Ended,
}

/// The head and the hands at one moment, in room space.
#[derive(Clone, Copy, Debug, Default)]
pub struct TrackingSample {
    /// Midway between the eyes.
    pub head: Option<Pose>,
    /// The left and the right hand.
    pub hands: [Hand; 2],
    /// Whether the runtime has moved the room's origin since the last reading.
    pub is_recentred: bool,
}

/// The state that a session has whether or not it draws.
pub(crate) struct Tracking<G> {
    pub actions: InputActions,
    pub room: xr::Space,
    room_type: xr::ReferenceSpaceType,
    view: xr::Space,
    pub session: xr::Session<G>,
    status: SessionStatus,
    /// When a new origin takes effect.
    recentres_at: Option<xr::Time>,
}

impl<G: xr::Graphics> Tracking<G> {
    /// The room is the runtime's stage. Where it has none, or `SKEIN_XR_SPACE` is `local`, it is
    /// the space of the head's first pose, with a floor put under it.
    pub fn new(session: xr::Session<G>) -> Result<Self> {
        let is_declined = std::env::var_os("SKEIN_XR_SPACE").is_some_and(|space| space == "local");
        let has_stage = !is_declined
            && session.enumerate_reference_spaces()?.contains(&xr::ReferenceSpaceType::STAGE);
        let (room_type, y) = if has_stage {
            (xr::ReferenceSpaceType::STAGE, 0.0)
        } else {
            (xr::ReferenceSpaceType::LOCAL, -EYE_HEIGHT)
        };
        let origin =
            xr::Posef { position: xr::Vector3f { x: 0.0, y, z: 0.0 }, ..xr::Posef::IDENTITY };
        Ok(Self {
            actions: InputActions::attach(&session)?,
            room: session.create_reference_space(room_type, origin)?,
            room_type,
            view: session
                .create_reference_space(xr::ReferenceSpaceType::VIEW, xr::Posef::IDENTITY)?,
            session,
            status: SessionStatus::Waiting,
            recentres_at: None,
        })
    }

    /// Follows the runtime's events.
    pub fn poll(&mut self) -> Result<SessionStatus> {
        let mut buffer = xr::EventDataBuffer::new();
        while let Some(event) = self.session.instance().poll_event(&mut buffer)? {
            match event {
                xr::Event::SessionStateChanged(change) => self.enter(change.state())?,
                xr::Event::InstanceLossPending(_) => return Err(Error::Lost),
                // People recentre their seat, which moves the local space even if the stage is in use.
                xr::Event::ReferenceSpaceChangePending(change)
                    if [self.room_type, xr::ReferenceSpaceType::LOCAL]
                        .contains(&change.reference_space_type()) =>
                {
                    self.recentres_at = Some(change.change_time());
                }
                _ => {}
            }
        }
        Ok(self.status)
    }

    pub fn read(&mut self, time: xr::Time) -> Result<TrackingSample> {
        let hands = self.actions.read(&self.session, &self.room, time)?;
        let tracker = self
            .actions
            .head_tracker
            .as_ref()
            .map(|space| locate(space, &self.room, time))
            .transpose()?;
        let head = tracker.flatten().or(locate(&self.view, &self.room, time)?);
        let is_recentred =
            self.recentres_at.take_if(|at| at.as_nanos() <= time.as_nanos()).is_some();
        Ok(TrackingSample { head, hands, is_recentred })
    }

    fn enter(&mut self, state: SessionState) -> Result<()> {
        tracing::debug!("the OpenXR session is {state:?}");
        self.status = match state {
            SessionState::READY => self.session.begin(VIEWS).map(|_| SessionStatus::Running)?,
            SessionState::STOPPING => self.session.end().map(|_| SessionStatus::Waiting)?,
            SessionState::EXITING => SessionStatus::Ended,
            SessionState::LOSS_PENDING => return Err(Error::Lost),
            // The frame loop goes on while hidden or without the focus; the hands are then absent.
            _ => self.status,
        };
        Ok(())
    }
}
