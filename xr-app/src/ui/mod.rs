//! What is drawn besides the document: highlights, hands, menus and the HUD.
//!
//! Text is `egui`'s, painted on planes in the room, so one description serves a window, a wall and
//! a headset.

mod bidi;
mod canvas;
mod dots;
mod findings;
mod fonts;
mod help;
mod hud;
mod hulls;
mod labels;
mod legend;
mod marks;
mod menu;
mod overview;
pub mod panel;
#[cfg(feature = "cluster")]
pub mod placard;
pub mod poster;
mod prominence;
mod props;
mod study;
mod theme;
mod vignette;

use std::time::{Duration, Instant};

use egui::{Align2, Context, Rect, TexturesDelta, vec2};
use glam::{DMat3, DQuat, DVec3};
use skein_interact::{Beam, Feedback, Notice};
use skein_render::{Footing, Scene};
use skein_scene::Changes;
use skein_scene::geometry::Element;
pub use skein_scene::words;
use skein_space::{Pose, Screen};

use self::canvas::Canvas;
use self::hulls::Hulls;
use self::labels::{Labelled, Labels};
use self::marks::Models;
use self::overview::Overview;
use self::panel::Panel;
use self::vignette::Vignette;
use crate::session::Session;

/// Glyphs are rasterised this much finer than a point, so that they stay sharp from close by.
const PIXELS_PER_POINT: f32 = 2.0;
/// How long a message stays in the HUD, and an error.
const NOTICE_STAYS: [Duration; 2] = [Duration::from_secs(3), Duration::from_secs(8)];

/// What a newcomer with tracked hands is told: at a wall, and in a headset.
const FIRST_STEPS: [&str; 2] = [
    "Select drags a vertex, and grab moves the drawing.\nThe menu has the rest, and the panel",
    "The trigger drags a vertex, and the grip moves the drawing.\nB, or Menu, has the rest and the panel",
];
/// The legend and the overview take this many points of a screen's right.
pub const COLUMN: f32 = overview::SIZE.x + hud::MARGIN;

/// Of a larger selection, no vertex has more right to a label than any other.
const MOST_FAVOURED: usize = 12;

/// Where the HUD goes, and what it shows besides the session.
pub struct Setting {
    /// The HUD lies in this rectangle.
    pub screen: Screen,
    /// Metres for each point of its text.
    pub point_size: f64,
    pub head: Pose,
    /// In a headset the hands are seen as controllers, and there is a vignette.
    pub is_headset: bool,
    pub is_stereo: bool,
    /// Whether there is a keyboard, whose keys are worth a hint.
    pub has_keyboard: bool,
    pub shows_help: bool,
    /// Lines that stay for as long as something is wrong.
    pub warnings: Vec<String>,
}

impl Setting {
    /// For a screen that has no keyboard, and nothing to warn of.
    pub fn plain(screen: Screen, point_size: f64, head: Pose, is_stereo: bool) -> Self {
        Self {
            screen,
            point_size,
            head,
            is_stereo,
            is_headset: false,
            has_keyboard: false,
            shows_help: false,
            warnings: Vec::new(),
        }
    }
}

pub struct Ui {
    context: egui::Context,
    models: Models,
    vignette: Vignette,
    labels: Labels,
    hulls: Hulls,
    footing: Footing,
    overview: Overview,
    /// Whether the person has found the menu, and so needs no more hint of it.
    knows_menu: bool,
    /// Whether the renderer has had the panel's glyphs.
    has_glyphs: bool,
    /// The last notice that has been shown, and when it goes. That is `None` once it has gone.
    notice: Option<(Notice, Option<Instant>)>,
}

fn new_context(pixels_per_point: f32) -> Context {
    let context = Context::default();
    context.set_pixels_per_point(pixels_per_point);
    context.add_font_provider(std::sync::Arc::new(fonts::font_for));
    context
}

impl Ui {
    pub fn new() -> anyhow::Result<Self> {
        Ok(Self {
            context: new_context(PIXELS_PER_POINT),
            labels: Labels::default(),
            hulls: Hulls::default(),
            footing: Footing::default(),
            overview: Overview::default(),
            knows_menu: false,
            has_glyphs: false,
            models: Models::load()?,
            vignette: Vignette::default(),
            notice: None,
        })
    }

    /// Whether the picture is out of date though nothing has happened.
    pub fn is_stale(&self) -> bool {
        matches!(self.notice, Some((_, Some(end))) if Instant::now() >= end)
    }

    /// How many labels the last scene had.
    pub fn label_count(&self) -> usize {
        self.labels.count()
    }

    /// Follows a drawing's `changes`, or with `is_fresh` starts on it anew, as the renderer does.
    pub fn follow(&mut self, session: &Session, changes: &Changes, is_fresh: bool) {
        let (document, figure) = (session.workspace().document(), session.workspace().figure());
        if is_fresh {
            self.footing = Footing::default();
        }
        self.footing.follow(document, figure, changes);
        self.labels.follow((!is_fresh).then_some(changes));
        if is_fresh || !changes.is_empty() {
            self.hulls = Hulls::of(document, figure);
            self.overview.forget();
        }
    }

    /// The scene for this frame, and the changes to the textures of its panels.
    pub fn scene(
        &mut self,
        session: &Session,
        panel: &mut Panel,
        setting: &Setting,
    ) -> (Scene, TexturesDelta) {
        let (workspace, mut feedback) = (session.workspace(), session.interaction().feedback());
        feedback.notice = feedback.notice.filter(|notice| self.is_showing(notice));
        self.knows_menu |= feedback.menu.is_some() || panel.beam().is_some();
        if !self.knows_menu && !feedback.beams.is_empty() {
            feedback.prompt.get_or_insert(FIRST_STEPS[usize::from(setting.is_headset)]);
        }
        let beam = |(pose, end): (Pose, skein_space::RoomPoint)| Beam {
            pose,
            length: Some(end.0.distance(pose.position)),
            is_holding: false,
        };
        feedback.beams.extend(panel.beam().map(beam));
        let mut scene = Scene::new(workspace.placement);
        if let Some(check) = session.checked() {
            marks::Marker { scene: &mut scene, workspace, head: setting.head.position }
                .findings(check);
        }
        self.hulls.add_to(&mut scene);
        marks::add(&mut scene, workspace, &feedback, self.footing.ground, &self.models, setting);

        if setting.is_headset {
            let is_held = feedback.beams.iter().any(|beam| beam.is_holding);
            self.vignette.update(
                workspace.placement,
                is_held,
                session.progress().is_some(),
                Instant::now(),
            );
        }

        let (mut behind, mut before) = (Vec::new(), Vec::new());
        let input = egui::RawInput { max_texture_side: Some(4096), ..Default::default() };
        let output = self.context.clone().run_pass(input, |context| {
            if let Some(study) = &session.study {
                return behind = vec![study::paint(context, &mut scene, study, setting)];
            }
            behind = self.paint(context, session, &feedback, panel, setting);
            before =
                setting.shows_help.then(|| help::paint(context, setting)).into_iter().collect();
            before.extend(feedback.menu.map(|menu| menu::paint(context, menu)));
            if feedback.menu.is_some() || panel.beam().is_some() {
                let head = setting.head.position;
                before.extend(feedback.beams.iter().filter_map(|it| ribbon(context, it, head)));
            }
            before.extend(
                panel
                    .beam()
                    .zip(panel.place())
                    .map(|((_, end), place)| cursor(context, end, place)),
            );
        });
        let finish = |canvases: Vec<Canvas>| canvases.into_iter().map(Canvas::finish);
        scene.panels = finish(behind).chain(panel.painted()).chain(finish(before)).collect();
        let mut textures = output.textures_delta;
        textures.append(panel.take_textures(!std::mem::replace(&mut self.has_glyphs, true)));
        (scene, textures)
    }

    /// All that lies behind the panel, from the back to the front.
    fn paint(
        &mut self,
        context: &Context,
        session: &Session,
        feedback: &Feedback<'_>,
        panel: &Panel,
        setting: &Setting,
    ) -> Vec<Canvas> {
        let (workspace, (mut canvas, mut area)) =
            (session.workspace(), hud::canvas(context, setting));
        let (document, figure, placement) =
            (workspace.document(), workspace.figure(), &workspace.placement);
        if panel.place().is_some_and(|place| place.is_docked) {
            area.min.x = (area.min.x + panel.size().x + 12.0).min(area.max.x - 1.0);
        }
        let legends = if panel.preferences.legend { &figure.look().legends[..] } else { &[] };
        // A headset has room beside its HUD, which the drawing fills.
        let column = area.translate(vec2(if setting.is_headset { COLUMN } else { 0.0 }, 0.0));
        let key = legend::paint(&mut canvas, legends, column.right_top() + vec2(0.0, 26.0));
        let (mut taken, mut triad) = (vec![key], area);
        if panel.preferences.overview && document.vertex_count() > 1 {
            let card = Align2::RIGHT_BOTTOM.anchor_size(column.right_bottom(), overview::SIZE);
            self.overview.paint(context, &mut canvas, workspace, card);
            triad.max.x = card.left() - 8.0;
            taken.push(card);
        }
        taken.extend((!setting.is_headset).then(|| Rect::everything_left_of(area.left() - 12.0)));

        let selected = &workspace.selection.vertices;
        let mut favoured =
            if selected.len() <= MOST_FAVOURED { selected.clone() } else { [].into() };
        if let Some(Element::Vertex(id)) = feedback.hover {
            favoured.insert(id);
        }
        let choice = &document.lens().labels.clone().unwrap_or_default();
        let labelled = Labelled { document, figure, placement, choice, favoured, taken };
        let mut canvases = props::paint(context, document, placement, &setting.head);
        canvases.extend(self.labels.paint(context, &labelled, setting));
        canvases.extend(self.vignette.paint(context, &setting.head));
        canvases.push(hud::paint(canvas, [area, triad], session, feedback, setting));
        canvases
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

/// A ray once more, as a strip that faces the head, since the panel and menus are drawn over all else.
fn ribbon(context: &Context, beam: &Beam, head: DVec3) -> Option<Canvas> {
    const POINT: f64 = 1e-3;
    let (position, along) = (beam.pose.position, beam.pose.forward());
    let front = (head - position).reject_from(along).try_normalize()?;
    let orientation = DQuat::from_mat3(&DMat3::from_cols(along, front.cross(along), front));
    let [length, width] = [beam.length?, 2.0 * marks::RAY_RADIUS].map(|it| (it / POINT) as f32);
    let mut canvas = Canvas::new(context, Pose { position, orientation }, POINT);
    let strip = Rect::from_min_size(egui::pos2(0.0, -width / 2.0), vec2(length, width));
    canvas.add(egui::Shape::rect_filled(strip, 0.0, theme::to_egui(theme::RAY)));
    Some(canvas)
}

/// A dot where a ray meets the panel.
fn cursor(context: &Context, at: skein_space::RoomPoint, place: &panel::Place) -> Canvas {
    let mut canvas =
        Canvas::new(context, Pose { position: at.0, ..place.corner }, place.point_size);
    canvas.add(egui::Shape::circle_stroke(egui::Pos2::ZERO, 4.0, (2.0, theme::TEXT)));
    canvas
}
