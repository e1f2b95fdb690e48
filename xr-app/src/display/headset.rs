//! The editor's frames in a headset.

use std::time::Duration;

use skein_devices::{InputFrame, Role};
use skein_headset::{Headset, Runtime, SessionStatus, Side, TrackingSample};
use skein_render::Origin;
use skein_scene::view::Home;
use skein_space::Pose;

use super::Look;
use super::comfort::{self, Followers};
use super::desk::Desk;
use super::graphics::{Graphics, samples};
use crate::app::App;
use crate::ui::Setting;

/// How often a headset that has been put down is looked after.
const WAITING: Duration = Duration::from_millis(20);

pub struct HeadsetDisplay {
    pub headset: Headset,
    /// `None` until the head has first been seen.
    followers: Option<Followers>,
    head: Pose,
    last_frame: f64,
    adapts: bool,
}

impl HeadsetDisplay {
    pub fn open(windows: Option<&dyn Origin>, look: Look) -> anyhow::Result<Self> {
        let headset =
            Headset::open(&Runtime::for_display()?, windows, |gpu| samples(gpu, look.style))?;
        Ok(Self {
            headset,
            followers: None,
            head: super::desktop::HEAD,
            last_frame: 0.0,
            adapts: look.adapts,
        })
    }

    /// Takes the input and draws one frame, at the runtime's pace, for onlookers at a `desk` too.
    /// While the session is not running it does neither.
    pub fn frame(
        &mut self,
        app: &mut App,
        graphics: &mut Graphics,
        mut desk: Option<&mut Desk>,
    ) -> anyhow::Result<SessionStatus> {
        let status = self.headset.poll()?;
        if status != SessionStatus::Running {
            app.headset_frame(&InputFrame { t: app.now(), ..InputFrame::default() });
            std::thread::sleep(WAITING);
            return Ok(status);
        }
        let mut xr_frame = self.headset.begin()?;
        let TrackingSample { head, hands: [left, right], is_recentred } = xr_frame.read()?;
        let t = app.now();
        if is_recentred {
            // The hands are lost for a frame, so that nothing that they hold jumps with the origin.
            app.headset_frame(&InputFrame { t, head, ..InputFrame::default() });
            self.followers = None;
        }
        app.headset_frame(&InputFrame { t, head, dominant: right, other: left });
        if let Some(head) = head {
            self.head = head;
            let followers = self.followers.get_or_insert_with(|| {
                app.move_home(Home::before(&head), true);
                Followers::at(&head)
            });
            followers.follow(&head, t - std::mem::replace(&mut self.last_frame, t));
        }
        app.update(true)?;
        for role in app.take_ticks() {
            xr_frame.tick(if role == Role::Dominant { Side::Right } else { Side::Left })?;
        }

        let followers = self.followers.unwrap_or_else(|| Followers::at(&self.head));
        let setting = Setting {
            screen: followers.hud(),
            point_size: comfort::HUD_POINT_SIZE,
            head: self.head,
            is_headset: true,
            is_stereo: true,
            has_keyboard: false,
            shows_help: desk.as_ref().is_some_and(|desk| desk.shows_help),
            warnings: app.health(),
        };
        desk.iter_mut().for_each(|desk| (desk.subject, desk.head) = followers.mirror());
        graphics.director.budget = self.adapts.then(|| xr_frame.period());
        let (mut frame, renderer, _) = graphics.begin(app, &setting, None)?;
        let mut is_presented = false;
        xr_frame.finish(|eyes| {
            if let Some(eyes) = eyes {
                renderer.draw_into(&mut frame, &eyes.views, eyes.target, eyes.color, eyes.depth)?;
                app.count_frame();
                is_presented = true;
            }
            let image = desk
                .filter(|desk| desk.is_due())
                .map(|desk| desk.draw(&mut frame, renderer))
                .transpose()?;
            anyhow::Ok(frame.present(image.flatten().into_iter().collect())?)
        })?;
        if is_presented {
            app.frame_presented();
        }
        Ok(status)
    }
}
