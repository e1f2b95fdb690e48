//! A wall without the editor: being aligned, or showing a calibration's prompts.

use std::time::Duration;

use skein_devices::{Devices, Rig};
use skein_render::Shading;
use skein_space::{DEFAULT_IPD, Pose, StereoMode};
use skein_ui::Placard;
use winit::event::WindowEvent;
use winit::window::WindowId;

use super::controls::KEYS;
use super::patterns::Patterns;
use super::screens::Screens;
use super::windows::WallEvent;
use crate::display::{Display, Driver, EventResponse};
use crate::frame_loop::Displays;
use crate::frame_test::USUAL_PERIOD;
use crate::interrupt::Interrupt;
use crate::render_settings::RenderSettings;
use crate::trackers::Trackers;
use crate::window_system::WindowSystem;

/// A rig's screens, with no drawing on them.
pub struct BareWall {
    screens: Screens,
    patterns: Patterns,
}

impl BareWall {
    /// Without a window `system`, only its nodes show anything.
    pub fn open(
        system: Option<&WindowSystem>,
        rig: &Rig,
        stereo: StereoMode,
    ) -> anyhow::Result<Self> {
        let ipd = rig.ipd.unwrap_or(DEFAULT_IPD);
        let settings = RenderSettings {
            stereo,
            ipd,
            shading: Shading::Lit,
            adapts: false,
            target_period: None,
        };
        Ok(Self { screens: Screens::open(system, rig, settings)?, patterns: Patterns::new() })
    }

    /// Shows a frame that says this on each of the room's walls.
    pub fn say(&mut self, title: &str, text: &str) -> anyhow::Result<()> {
        let placard =
            |screen| Placard { screen, title: title.into(), text: text.into(), is_footnote: false };
        let packet = self
            .patterns
            .saying(self.screens.alignment.rig().walls().into_iter().map(placard).collect());
        self.present(&packet, None)
    }

    /// Shows the patterns, and returns when the person has done with them.
    pub fn align(
        mut self,
        system: Option<WindowSystem>,
        trackers: Option<Trackers>,
    ) -> anyhow::Result<()> {
        self.screens.alignment.start();
        let mut driver =
            Aligning { trackers, interrupt: Interrupt::catch()?, notice: None, is_over: false };
        Displays::new(vec![Box::new(self)], system).run(&mut driver)
    }

    fn present(
        &mut self,
        packet: &crate::frame_builder::FramePacket,
        head: Option<Pose>,
    ) -> anyhow::Result<()> {
        let rig = self.screens.alignment.rig();
        let (head, ipd) = (head.unwrap_or(rig.resting_head()), rig.ipd.unwrap_or(DEFAULT_IPD));
        self.screens.nodes.as_mut().map(|nodes| nodes.poll(&mut || ()));
        self.screens.present(&self.patterns.nothing, packet, ipd, || [head; 2]).map(drop)
    }
}

struct Aligning {
    trackers: Option<Trackers>,
    interrupt: Interrupt,
    /// What was last printed.
    notice: Option<String>,
    is_over: bool,
}

impl Driver for Aligning {
    fn update(&mut self) -> anyhow::Result<bool> {
        Ok(true)
    }

    fn is_over(&self) -> bool {
        self.is_over || self.interrupt.has_come()
    }

    fn idle_time(&self) -> Duration {
        USUAL_PERIOD
    }
}

impl Display<Aligning> for BareWall {
    fn window_event(
        &mut self,
        driver: &mut Aligning,
        window: WindowId,
        event: &WindowEvent,
    ) -> EventResponse {
        driver.is_over |= self.screens.window_event(window, event) == Some(WallEvent::Close);
        EventResponse::Consumed
    }

    fn draw(&mut self, driver: &mut Aligning, _: bool) -> anyhow::Result<()> {
        let devices = driver.trackers.as_deref();
        self.screens.align_by(devices.map(Devices::drain).unwrap_or_default());
        let before = std::mem::replace(&mut driver.notice, self.screens.alignment.notice());
        if let Some(notice) = driver.notice.as_ref().filter(|_| driver.notice != before) {
            tracing::info!("{notice}. {KEYS}");
        }
        // The last frame tells the nodes how it has ended.
        let packet = self.screens.pattern(&mut self.patterns);
        driver.is_over |= packet.is_none();
        let packet = packet.unwrap_or_else(|| self.patterns.saying(Vec::new()));
        self.present(&packet, devices.and_then(Devices::head))
    }

    fn lose_gpu(&mut self, _: &mut Aligning) {
        self.screens.windows.iter_mut().for_each(|windows| windows.lose_gpu());
        self.patterns.restart();
    }

    fn finish(&mut self, driver: &mut Aligning) -> anyhow::Result<()> {
        let is_due =
            self.screens.nodes.as_mut().is_some_and(|nodes| nodes.wait_for_laggards(&mut || ()));
        if is_due { self.draw(driver, true) } else { Ok(()) }
    }
}
