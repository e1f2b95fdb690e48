//! A wall with nothing but its alignment pattern, until that is saved or dismissed.

use std::time::Duration;

use skein_devices::Rig;
use skein_render::{FrameScene, Shading, Urgency};
use skein_scene::Document;
use skein_space::{Placement, StereoMode};
use skein_view::{Drawing, Redraw};
use winit::event::WindowEvent;
use winit::window::WindowId;

use super::views::ScreenViews;
use super::windows::{WallEvent, WallWindows};
use crate::display::{Display, Driver, EventResponse};
use crate::frame_builder::FramePacket;
use crate::frame_loop::Displays;
use crate::window_system::WindowSystem;

/// Shows the pattern on a rig's own screens, and returns when the person has done with it.
pub fn align(system: WindowSystem, rig: &Rig, mode: StereoMode) -> anyhow::Result<()> {
    let mut windows = WallWindows::open(&system, rig, (mode, None), Shading::Bare)?;
    windows.start_aligning();
    let pattern = Pattern { windows, views: ScreenViews::new(rig, mode), notice: None };
    Displays::new(vec![Box::new(pattern)], Some(system)).run(&mut Aligning { is_over: false })
}

/// The pattern changes only with an event, so this has nothing to update.
struct Aligning {
    is_over: bool,
}

impl Driver for Aligning {
    fn update(&mut self) -> anyhow::Result<bool> {
        Ok(false)
    }

    fn is_over(&self) -> bool {
        self.is_over
    }

    fn idle_time(&self) -> Duration {
        Duration::from_secs(1)
    }
}

struct Pattern {
    windows: WallWindows,
    views: ScreenViews,
    /// What was last printed.
    notice: Option<String>,
}

impl Display<Aligning> for Pattern {
    fn window_event(
        &mut self,
        driver: &mut Aligning,
        window: WindowId,
        event: &WindowEvent,
    ) -> EventResponse {
        let is_closed = self.windows.window_event(window, event) == Some(WallEvent::Close);
        driver.is_over |= is_closed || self.windows.notice().is_none();
        EventResponse::Consumed
    }

    fn draw(&mut self, driver: &mut Aligning, has_changed: bool) -> anyhow::Result<()> {
        if !has_changed || driver.is_over {
            return Ok(());
        }
        let packet = FramePacket {
            redraw: Redraw::Anew,
            urgency: Urgency::Exact,
            scene: FrameScene::new(Placement::IDENTITY),
            textures: Default::default(),
        };
        let nothing = Drawing::new(Document::default());
        let (frame, images) =
            self.windows.draw(&nothing, &packet, || self.views.eyes().to_vec())?;
        frame.present(images)?;
        let before = std::mem::replace(&mut self.notice, self.windows.notice());
        if let Some(notice) = self.notice.as_ref().filter(|_| self.notice != before) {
            tracing::info!("{notice}");
        }
        Ok(())
    }

    fn lose_gpu(&mut self, _: &mut Aligning) {
        self.windows.lose_gpu();
    }
}
