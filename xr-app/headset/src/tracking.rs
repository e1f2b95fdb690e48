//! A session's states, and where the head and the hands are.

use openxr::{self as xr, SessionState};
use skein_devices::{Controller, Hand, HandJoints};
use skein_space::Pose;

use crate::actions::InputActions;
use crate::period::NominalPeriod;
use crate::render_models::RenderModels;
use crate::room::RoomSpace;
use crate::space::locate;
use crate::{Error, Result};

pub(crate) const VIEWS: xr::ViewConfigurationType = xr::ViewConfigurationType::PRIMARY_STEREO;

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
    /// What each of them holds.
    pub controllers: [Controller; 2],
    /// The joints of each that is bare.
    pub joints: [Option<HandJoints>; 2],
    /// Whether the runtime has moved the room's origin since the last reading.
    pub is_recentred: bool,
}

/// The state that a session has whether or not it draws.
pub(crate) struct Tracking<G> {
    pub actions: InputActions,
    pub room: RoomSpace,
    view: xr::Space,
    pub session: xr::Session<G>,
    status: SessionStatus,
    /// When a new origin takes effect.
    recentres_at: Option<xr::Time>,
    pub period: NominalPeriod,
    /// Whether the runtime has a visibility mask that has not been read.
    pub has_new_mask: bool,
    pub models: RenderModels,
}

impl<G: xr::Graphics> Tracking<G> {
    pub fn new(session: xr::Session<G>) -> Result<Self> {
        Ok(Self {
            actions: InputActions::attach(&session)?,
            room: RoomSpace::new(&session)?,
            view: session
                .create_reference_space(xr::ReferenceSpaceType::VIEW, xr::Posef::IDENTITY)?,
            period: NominalPeriod::default(),
            models: RenderModels::default(),
            has_new_mask: session.instance().exts().khr_visibility_mask.is_some(),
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
                xr::Event::DisplayRefreshRateChangedFB(_) => self.period.ask(&self.session),
                xr::Event::VisibilityMaskChangedKHR(_) => self.has_new_mask = true,
                xr::Event::InteractionRenderModelsChangedEXT
                | xr::Event::InteractionProfileChanged(_) => self.models.invalidate(),
                xr::Event::ReferenceSpaceChangePending(change)
                    if self.room.is_moved_by(change.reference_space_type()) =>
                {
                    self.recentres_at = Some(change.change_time());
                }
                _ => {}
            }
        }
        Ok(self.status)
    }

    pub fn read(&mut self, time: xr::Time) -> Result<TrackingSample> {
        let has_other_room = self.room.update(&self.view, time)?;
        let room = self.room.space();
        let hands = self.actions.read(&self.session, room, time)?;
        let tracker = self
            .actions
            .head_tracker
            .as_ref()
            .map(|space| locate(space, room, time))
            .transpose()?;
        let head = tracker.flatten().or(locate(&self.view, room, time)?);
        let is_recentred =
            self.recentres_at.take_if(|at| at.as_nanos() <= time.as_nanos()).is_some();
        let (controllers, is_recentred) =
            (self.actions.controllers, is_recentred || has_other_room);
        Ok(TrackingSample { head, hands, controllers, joints: [None; 2], is_recentred })
    }

    fn enter(&mut self, state: SessionState) -> Result<()> {
        tracing::debug!("the OpenXR session is {state:?}");
        self.period.ask(&self.session);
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
