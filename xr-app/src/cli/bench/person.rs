//! A simulated person at the whole editor, without a window.

use std::sync::Arc;

use anyhow::Context;
use glam::{DQuat, DVec3};
use skein_devices::{Controller, Hand, InputFrame};
use skein_display::{
    App, Driver, EditorSession, FrameBuilder, GpuState, PanelSite, Surroundings, desktop,
};
use skein_editor::{Editor, Opened, Options, Services, ViewerId};
use skein_interact::{Action, Selection, Settings, Start};
use skein_render::{FrameCommands, Gpu, Renderer, Shading};
use skein_scene::Document;
use skein_space::{Home, Pose, Screen};
use skein_ui::{EditorSubject, HudLayout, Subject};

use super::frames::PIXELS;

pub const SECONDS_A_FRAME: f64 = 1.0 / 90.0;

const HAND: DVec3 = DVec3::new(0.2, -0.3, -0.3);
const OTHER_HAND: DVec3 = DVec3::new(-0.25, -0.35, -0.3);

/// All that the frame's thread has at a wall, or in a headset.
pub struct SimulatedPerson {
    pub app: Box<App>,
    pub builder: FrameBuilder,
    pub gpu: GpuState,
    pub screen: Screen,
    frames: u32,
    is_immersed: bool,
}

impl SimulatedPerson {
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
            is_immersed: false,
        })
    }

    /// Goes into a headset, and brings out all that it has: the lesson, the palette, the miniature,
    /// the panel and a pinned card.
    pub fn immerse(&mut self) -> anyhow::Result<()> {
        let (home, main) = (Home::on(&self.screen, &desktop::HEAD), ViewerId::MAIN);
        self.is_immersed = true;
        self.app
            .session
            .surround(main, Surroundings { home, is_immersed: true, panel: PanelSite::Hand });
        let first = self.viewer().drawing.document().vertices().take(1).collect::<Vec<_>>();
        self.app.session.send(main, Action::Select(Selection::of_vertices(first)).into());
        self.point(desktop::HEAD, home.centre.position, false)?;
        for label in ["Map", "Pin card", "Find"] {
            self.wait_for_editor();
            let button =
                self.viewer().tools.button(label).with_context(|| format!("no {label}"))?;
            for is_down in [false, true, false] {
                self.point(desktop::HEAD, button.0, is_down)?;
                self.wait_for_editor();
            }
        }
        Ok(())
    }

    pub fn viewer(&self) -> EditorSubject<'_> {
        match self.app.session.subject(ViewerId::MAIN) {
            Subject::Editor(viewer) => viewer,
            Subject::Study(..) => unreachable!("the person was given an editor"),
        }
    }

    /// The head, once it has swayed through this many radians of its way to and fro.
    pub fn head(swayed: f64) -> Pose {
        desktop::HEAD * Pose::at(sway(swayed) * 0.05)
    }

    /// Does a frame's work up to its passes. A hand sweeps its ray over the drawing as the head sways.
    pub fn begin(&mut self, swayed: f64) -> anyhow::Result<(FrameCommands<'_>, &mut Renderer)> {
        let (head, screen) = (Self::head(swayed), self.screen);
        self.point(head, screen.centre().position + sway(swayed) * 0.2 * screen.size().y, false)?;
        self.builder.urgency = self.app.urgency();

        let hud = HudLayout::plain(screen, screen.size().y / f64::from(PIXELS[1]), head, true);
        let hud = HudLayout { is_immersed: self.is_immersed, controller: Controller::Touch, ..hud };
        let subject = self.app.session.subject(ViewerId::MAIN);
        let packet = self.builder.build(&subject, &hud, self.app.now(), || None);
        self.gpu.begin(subject.workspace().drawing, &packet)
    }

    fn point(&mut self, head: Pose, target: DVec3, select: bool) -> anyhow::Result<()> {
        let hand = head.position + HAND;
        let palm_up =
            Pose { position: head.position + OTHER_HAND, orientation: DQuat::from_rotation_z(1.5) };
        self.frames += 1;
        self.app.headset_frame(&InputFrame {
            t: f64::from(self.frames) * SECONDS_A_FRAME,
            head: Some(head),
            dominant: Hand {
                pose: Some(Pose::facing(hand, 2.0 * hand - target)),
                select,
                ..Hand::default()
            },
            other: Hand { pose: self.is_immersed.then_some(palm_up), ..Hand::default() },
        });
        self.app.update().map(drop)
    }

    /// Whether the last frame showed all that has been asked for.
    pub fn has_caught_up(&mut self) -> bool {
        self.is_up_to_date() && self.app.session.pace().is_none()
    }

    /// Whether the last frame showed the drawing as it is, though that may go on moving.
    pub fn is_up_to_date(&mut self) -> bool {
        self.app.is_ready() && !self.gpu.renderer.is_behind()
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
