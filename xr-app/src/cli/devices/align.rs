//! `skein devices align`

use std::path::PathBuf;

use anyhow::{Context, ensure};
use skein_devices::Rig;
use skein_render::{Commands, Gpu, Renderer, Samples, Scene, Style, WindowOrigin};
use skein_space::{Placement, StereoMode};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use crate::cli::viewing::stereo_mode;
use crate::display::wall::{Response, Views, Wall};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The rig to align
    #[arg(long)]
    rig: PathBuf,
    /// How the two eyes' pictures are shown [default: the rig's, or mono]
    #[arg(long, value_name = "MODE", value_parser = stereo_mode())]
    stereo: Option<StereoMode>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let rig = Rig::load(&args.rig)?;
    let is_local = rig.screens.iter().any(|screen| !screen.remote);
    ensure!(
        is_local,
        "{}: all its screens are remote; F8 aligns each in the window of its `skein node`",
        rig.path.display()
    );
    let event_loop = EventLoop::new().ok().context("there is no display to open a window on")?;
    let gpu = Gpu::new(&WindowOrigin::new(&event_loop)?)?;
    let mut aligner = AlignmentApp {
        wall: None,
        renderer: Renderer::new(&gpu, Style::Bare)?,
        commands: Commands::new(&gpu)?,
        mode: args.stereo.or(rig.stereo).unwrap_or_default(),
        rig,
        notice: None,
        outcome: Ok(()),
    };
    event_loop.run_app(&mut aligner)?;
    aligner.outcome
}

/// The wall with nothing but its pattern, until that is saved or dismissed.
struct AlignmentApp {
    wall: Option<Wall>,
    renderer: Renderer,
    commands: Commands,
    rig: Rig,
    mode: StereoMode,
    /// What was last printed.
    notice: Option<String>,
    outcome: anyhow::Result<()>,
}

impl AlignmentApp {
    fn draw(&mut self) -> anyhow::Result<()> {
        let Some(wall) = &mut self.wall else { return Ok(()) };
        let views = Views::new(&self.rig, self.mode);
        let mut frame = self.commands.begin()?;
        self.renderer.prepare(&mut frame, &Scene::new(Placement::IDENTITY))?;
        let images = wall.draw(&mut frame, &mut self.renderer, || views.eyes())?;
        frame.present(images)?;
        if self.notice != wall.notice() {
            self.notice = wall.notice();
            if let Some(notice) = &self.notice {
                tracing::info!("{notice}");
            }
        }
        Ok(())
    }

    fn end_if_failed(&mut self, event_loop: &ActiveEventLoop, outcome: anyhow::Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for AlignmentApp {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let opened =
            Wall::open(event_loop, &self.renderer, &self.rig, (self.mode, None), Samples::One);
        let outcome = opened.map(|wall| self.wall.insert(wall).start_aligning());
        self.end_if_failed(event_loop, outcome);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let Some(wall) = &mut self.wall else { return };
        if wall.window_event(id, &event) == Response::Close || !wall.is_aligning() {
            event_loop.exit();
        }
    }

    /// The pattern changes only with an event, so it is drawn after each batch of them.
    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if !event_loop.exiting() {
            let outcome = self.draw();
            self.end_if_failed(event_loop, outcome);
        }
    }

    /// A window's surface must go before the connection to the display does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.wall = None;
    }
}
