//! The whole editor before a tracked screen, without a window.

use std::sync::Arc;

use glam::DVec3;
use skein_devices::{Hand, InputFrame};
use skein_display::{App, Driver, EditorSession, FrameBuilder, GpuState, Surroundings, desktop};
use skein_editor::{Editor, Opened, Options, Services, ViewerId};
use skein_interact::{Settings, Start};
use skein_render::{FrameCommands, Gpu, Renderer, Shading};
use skein_scene::Document;
use skein_space::{Home, Pose, Screen};
use skein_ui::HudLayout;

use super::frames::PIXELS;

pub const SECONDS_A_FRAME: f64 = 1.0 / 90.0;

/// All that the frame's thread has at a wall.
pub struct SimulatedWall {
    pub app: Box<App>,
    pub builder: FrameBuilder,
    pub gpu: GpuState,
    pub screen: Screen,
    frames: u32,
}

impl SimulatedWall {
    /// Its editor keeps a journal only if it is given a folder for `journals`.
    pub fn new(document: Document, journals: Option<std::path::PathBuf>) -> anyhow::Result<Self> {
        let screen = desktop::screen(&desktop::HEAD, PIXELS);
        let home = Home::on(&screen, &desktop::HEAD);
        let start = Start { home, placement: None, settings: Settings::default() };
        let services = Services::for_user(Arc::new(skein_display::picture::export::write));
        // The user's preferences would change what is measured.
        let services = Services { journals, preferences: None, ..services };
        let opened = Opened::unnamed("Benchmark", document);
        let editor = Editor::new(services, opened, &start, Options::default());
        let session =
            EditorSession::new(editor, Surroundings { home, ..Surroundings::default() }, None)?;
        Ok(Self {
            app: Box::new(App::new(session, None, vec![screen], None)?),
            builder: FrameBuilder::new()?,
            gpu: GpuState::new(&Gpu::headless()?, Shading::Lit)?,
            screen,
            frames: 0,
        })
    }

    /// The head, once it has swayed through this many radians of its way to and fro.
    pub fn head(swayed: f64) -> Pose {
        desktop::HEAD * Pose::at(sway(swayed) * 0.05)
    }

    /// Does a frame's work up to its passes. A hand sweeps its ray over the drawing as the head sways.
    pub fn begin(
        &mut self,
        swayed: f64,
        is_stereo: bool,
    ) -> anyhow::Result<(FrameCommands<'_>, &mut Renderer)> {
        let (head, screen) = (Self::head(swayed), self.screen);
        let hand = head.position + DVec3::new(0.2, -0.3, -0.3);
        let target = screen.centre().position + sway(swayed) * 0.2 * screen.size().y;
        let pose = Some(Pose::facing(hand, hand + (hand - target)));
        self.frames += 1;
        self.app.headset_frame(&InputFrame {
            t: f64::from(self.frames) * SECONDS_A_FRAME,
            head: Some(head),
            dominant: Hand { pose, ..Hand::default() },
            ..InputFrame::default()
        });
        self.app.update()?;
        self.builder.urgency = self.app.urgency();

        let hud = HudLayout::plain(screen, screen.size().y / f64::from(PIXELS[1]), head, is_stereo);
        let subject = self.app.session.subject(ViewerId::MAIN);
        let packet = self.builder.build(&subject, &hud, self.app.now(), || None);
        self.gpu.begin(subject.workspace().drawing, &packet)
    }

    /// Whether the last frame showed all that has been asked for.
    pub fn has_caught_up(&mut self) -> bool {
        self.app.is_ready() && self.app.session.pace().is_none() && !self.gpu.renderer.is_behind()
    }

    /// Draws nothing until the editor has caught up.
    pub fn wait_for_editor(&mut self) {
        while !self.app.is_ready() {
            std::thread::sleep(std::time::Duration::from_secs_f64(SECONDS_A_FRAME));
        }
    }
}

fn sway(swayed: f64) -> DVec3 {
    DVec3::new(swayed.sin(), (1.7 * swayed).sin(), 0.0)
}
