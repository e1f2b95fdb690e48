//! What is drawn besides the document: highlights, hands, menus and the HUD.
//!
//! Text is `egui`'s, painted on planes in the room, so one description serves a window, a wall and
//! a headset.

mod canvas;
mod findings;
mod hud;
mod marks;
mod menu;
mod props;
mod study;
mod theme;
mod vignette;

use std::time::{Duration, Instant};

use egui::TexturesDelta;
use skein_interact::Notice;
use skein_render::{Renderer, Scene};
use skein_space::{Pose, Screen};

use self::marks::Models;
use self::vignette::Vignette;
use crate::session::Session;

/// Glyphs are rasterised this much finer than a point, so that they stay sharp from close by.
const PIXELS_PER_POINT: f32 = 2.0;
/// How long a message stays in the HUD, and an error.
const NOTICE_STAYS: [Duration; 2] = [Duration::from_secs(3), Duration::from_secs(8)];

/// Where the HUD goes, and what it shows besides the session.
pub struct Setting {
    /// The HUD lies in this rectangle.
    pub screen: Screen,
    /// Metres for each point of its text.
    pub point_size: f64,
    pub head: Pose,
    /// In a headset the hands are seen as controllers, and there is a vignette.
    pub is_headset: bool,
    /// Whether there is a keyboard, whose keys are worth a hint.
    pub has_keyboard: bool,
    pub shows_help: bool,
    /// Lines that stay for as long as something is wrong.
    pub warnings: Vec<String>,
}

pub struct Ui {
    context: egui::Context,
    models: Models,
    vignette: Vignette,
    /// The last notice that has been shown, and when it goes. That is `None` once it has gone.
    notice: Option<(Notice, Option<Instant>)>,
}

impl Ui {
    pub fn new(renderer: &mut Renderer) -> anyhow::Result<Self> {
        let context = egui::Context::default();
        context.set_pixels_per_point(PIXELS_PER_POINT);
        Ok(Self {
            context,
            models: Models::load(renderer)?,
            vignette: Vignette::default(),
            notice: None,
        })
    }

    /// Whether the picture is out of date though nothing has happened.
    pub fn is_stale(&self) -> bool {
        matches!(self.notice, Some((_, Some(end))) if Instant::now() >= end)
    }

    /// The scene for this frame, and the changes to the textures of its panels.
    pub fn scene(
        &mut self,
        session: &Session,
        renderer: &Renderer,
        setting: &Setting,
    ) -> (Scene, TexturesDelta) {
        let (workspace, mut feedback) = (session.workspace(), session.interaction().feedback());
        feedback.notice = feedback.notice.filter(|notice| self.is_showing(notice));
        let mut scene = Scene::new(workspace.placement);
        if let Some(check) = session.checked() {
            marks::Marker { scene: &mut scene, workspace, head: setting.head.position }
                .findings(check);
        }
        marks::add(&mut scene, workspace, &feedback, renderer.ground(), &self.models, setting);

        if setting.is_headset {
            let is_held = feedback.beams.iter().any(|beam| beam.is_holding);
            self.vignette.update(
                workspace.placement,
                is_held,
                session.progress().is_some(),
                Instant::now(),
            );
        }

        let mut canvases = Vec::new();
        let input = egui::RawInput { max_texture_side: Some(4096), ..Default::default() };
        let output = self.context.run_pass(input, |context| {
            if let Some(study) = &session.study {
                return canvases = vec![study::paint(context, &mut scene, study, setting)];
            }
            canvases = props::paint(context, workspace, &setting.head);
            canvases.extend(self.vignette.paint(context, &setting.head));
            canvases.push(hud::paint(context, session, &feedback, setting));
            canvases.extend(feedback.menu.map(|menu| menu::paint(context, menu)));
        });
        scene.panels = canvases.into_iter().map(canvas::Canvas::finish).collect();
        (scene, output.textures_delta)
    }

    fn is_showing(&mut self, notice: &Notice) -> bool {
        let now = Instant::now();
        self.notice.take_if(|(shown, _)| shown != notice);
        let stays = NOTICE_STAYS[usize::from(notice.is_error)];
        let (_, end) = self.notice.get_or_insert_with(|| (notice.clone(), Some(now + stays)));
        end.take_if(|end| now >= *end);
        end.is_some()
    }
}
