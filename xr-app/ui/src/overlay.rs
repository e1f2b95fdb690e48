//! Putting together all that one frame shows around the drawing.

use std::collections::BTreeSet;

use egui::{Align2, Context, Rect, TexturesDelta, vec2};
use glam::{DMat3, DQuat, DVec3};
use skein_interact::{Feedback, HandRay, Notice, Workspace};
use skein_render::{FrameScene, Ground, Measurement, Urgency};
use skein_scene::{Color, Cursor};
use skein_space::{Pose, Quad, RoomPoint};
use skein_view::geometry::Bounds;
use skein_view::labels::{LabelRequest, LabelRule, Labeller};
use skein_view::picking::Element;
use skein_view::{Drawing, Redraw};

use crate::canvas::{self, Canvas, PIXELS_PER_POINT};
use crate::derived::Derived;
use crate::hud_layout::HudLayout;
use crate::hulls::Hulls;
use crate::marks::{self, MarkModels, Marker, SelectionTint};
use crate::overview::{self, Overview};
use crate::subject::{EditorSubject, Subject};
use crate::thumbnails::Thumbnails;
use crate::vignette::Vignette;
use crate::{
    cards, help, hud, labels, legend, menu, notes, people, props, room, stereo, study, theme,
};

/// How many seconds a message stays in the HUD, and an error.
const NOTICE_SECONDS: [f64; 2] = [3.0, 8.0];
/// Of a larger selection, no vertex has more right to a label than any other.
const MAX_FAVOURED: usize = 12;

/// The marks, labels and HUD of one display. Its textures go to one renderer.
pub struct Overlay {
    context: Context,
    models: MarkModels,
    vignette: Vignette,
    /// One for each wall.
    labellers: Vec<Labeller>,
    hulls: Derived<Hulls>,
    /// The renderer's ground, which drop lines end on.
    ground: Derived<Option<Ground>>,
    measurement: Option<Measurement>,
    tint: SelectionTint,
    overview: Overview,
    thumbnails: Thumbnails,
    /// How far the renderer has followed the panel's glyphs.
    glyphs: Cursor,
    /// The last notice that has been shown, and when it goes. That is `None` once it has gone.
    notice: Option<(Notice, Option<f64>)>,
}

impl Overlay {
    /// An overlay that has shown nothing yet.
    pub fn new() -> anyhow::Result<Self> {
        Ok(Self {
            context: canvas::new_context(PIXELS_PER_POINT),
            models: MarkModels::load()?,
            vignette: Vignette::default(),
            labellers: Vec::new(),
            hulls: Derived::default(),
            ground: Derived::default(),
            measurement: None,
            tint: SelectionTint::default(),
            overview: Overview::default(),
            thumbnails: Thumbnails::default(),
            glyphs: Cursor::default(),
            notice: None,
        })
    }

    /// Makes the next scene bring all of its textures, as a new renderer needs.
    pub fn restart(&mut self) {
        (self.context, self.glyphs) = (canvas::new_context(PIXELS_PER_POINT), Cursor::default());
        (self.overview, self.thumbnails) = Default::default();
    }

    /// Whether the last scene is out of date by `now`, though nothing has happened.
    pub fn has_expired(&self, now: f64) -> bool {
        matches!(self.notice, Some((_, Some(end))) if now >= end)
            || self.hulls.is_behind()
            || self.ground.is_behind()
            || self.overview.is_behind
            || self.thumbnails.is_behind
            || self.labellers.iter().any(Labeller::is_behind)
    }

    /// How many labels the last scene had.
    pub fn label_count(&self) -> usize {
        self.labellers.iter().map(Labeller::count).sum()
    }

    /// Follows a drawing, as the renderer does.
    pub fn follow(&mut self, drawing: &Drawing, redraw: &Redraw, urgency: Urgency) {
        let (document, figure, changes) = (drawing.document(), drawing.figure(), redraw.listed());
        if *redraw == Redraw::Anew {
            self.hulls.forget();
            self.ground.forget();
        }
        self.labellers.iter_mut().for_each(|labeller| labeller.follow(changes));
        self.overview.follow(redraw, urgency);
        if changes.is_none_or(|changes| !changes.is_empty()) {
            self.hulls.is_stale |= !figure.resolved().groups.is_empty()
                || !self.hulls.value.is_empty()
                || self.hulls.is_behind();
        }
        let measured = self.measurement.zip(changes);
        if !measured.is_some_and(|(it, changes)| it.holds(document, figure, changes)) {
            (self.measurement, self.ground.is_stale) =
                (Some(Measurement::of(document, figure)), true);
        }
        self.hulls.refresh(drawing, urgency, Hulls::of);
        self.ground.refresh(drawing, urgency, |document, figure| {
            let under = || Ground::under(Bounds::of_drawing(document), &figure.defaults());
            document.stage().ground.then(under)
        });
    }

    /// The scene at `now`, in seconds, and the changes to the textures of its panels.
    pub fn scene(
        &mut self,
        subject: &Subject<'_>,
        layout: &HudLayout,
        now: f64,
    ) -> (FrameScene, TexturesDelta) {
        let (workspace, feedback) = (subject.workspace(), self.feedback(subject, now));
        let mut scene = FrameScene::new(workspace.placement);
        if let Subject::Editor(viewer) = subject
            && let Some(check) = &viewer.status.checked
        {
            Marker { scene: &mut scene, workspace, head: layout.head.position }.check(check);
        }
        self.hulls.value.add_to(&mut scene);
        scene.tint = self.tint.of(&workspace.selection.vertices);
        marks::add(&mut scene, workspace, &feedback, self.ground.value, &self.models, layout);
        let editor = if let Subject::Editor(viewer) = subject { Some(viewer) } else { None };
        if layout.is_immersed {
            let is_wanted = editor.is_none_or(|viewer| viewer.status.comfort.vignette);
            self.vignette.follow(workspace, &feedback, is_wanted, now);
        }
        if let Some(company) = editor.and_then(|viewer| viewer.status.company.as_ref()) {
            people::add(
                &mut Marker { scene: &mut scene, workspace, head: layout.head.position },
                company,
            );
        }
        if let Some(miniature) = editor.and_then(|viewer| viewer.tools.miniature.as_ref()) {
            miniature.add_to(&mut scene);
        }
        scene.background = layout.shows_real_room.then_some(Color([0; 4]));

        canvas::dress(&self.context, workspace.document());
        let (mut behind, mut in_front) = (Vec::new(), Vec::new());
        let output = self.context.clone().run_pass(canvas::raw_input(), |context| match subject {
            Subject::Study(runner) => {
                behind.clear();
                let (mut canvas, area) = hud::canvas(context, layout);
                if runner.shows_own_drawing() {
                    let key = legend::paint(
                        &mut canvas,
                        legend::card_of(workspace.figure()),
                        legend::corner(layout),
                    );
                    behind = self.paint_texts(context, workspace, &feedback, layout, &[key]);
                }
                study::paint_status(&mut canvas, area, &layout.operator_status);
                behind.extend([study::paint(context, &mut scene, runner, layout), canvas]);
            }
            Subject::Editor(viewer) => {
                behind.clear();
                if layout.is_immersed && !layout.shows_real_room {
                    behind.push(room::paint(context, workspace, viewer.status.comfort.seated));
                    scene.backdrops = 1;
                }
                behind.extend(self.paint_behind(context, viewer, &feedback, layout));
                in_front = paint_in_front(context, viewer, &feedback, layout);
            }
        });
        let mut textures = output.textures_delta;
        scene.panels.extend(behind.into_iter().map(Canvas::finish));
        if let Subject::Editor(EditorSubject { panel, .. }) = subject {
            scene.panels.extend(panel.painted());
            textures.append(panel.textures(&mut self.glyphs));
        }
        scene.panels.extend(in_front.into_iter().map(Canvas::finish));
        stereo::arrange(&mut scene, layout);
        let vignette = self.vignette.paint(&self.context, &layout.head);
        scene.panels.extend(vignette.filter(|_| editor.is_some()).map(Canvas::finish));
        (scene, textures)
    }

    /// The hands' feedback without a notice that has had its time, and with the ray on the panel or a tool.
    fn feedback<'a>(&mut self, subject: &Subject<'a>, now: f64) -> Feedback<'a> {
        let mut feedback = subject.feedback();
        feedback.notice = feedback.notice.filter(|notice| self.is_showing(notice, now));
        if let Subject::Editor(viewer) = subject
            && let Some((pose, end)) = viewer.panel.ray.or(viewer.tools.ray)
        {
            let length = Some(end.0.distance(pose.position));
            feedback.rays.push(HandRay { pose, length, is_holding: false, is_pointer: true });
        }
        feedback
    }

    /// All that lies behind the panel, from the back to the front.
    fn paint_behind(
        &mut self,
        context: &Context,
        viewer: &EditorSubject<'_>,
        feedback: &Feedback<'_>,
        layout: &HudLayout,
    ) -> Vec<Canvas> {
        let (workspace, (mut canvas, mut area)) =
            (viewer.workspace(), hud::canvas(context, layout));
        let EditorSubject { status, panel, .. } = viewer;
        let (document, figure) = (workspace.document(), workspace.figure());
        if panel.placement.is_some_and(|placement| placement.is_docked) {
            area.min.x = (area.min.x + panel.size.x + 12.0).min(area.max.x - 1.0);
        }
        let card = if status.shows_legend { legend::card_of(figure) } else { Default::default() };
        let key = legend::paint(&mut canvas, card, legend::corner(layout));
        let (mut taken, mut triad) = (vec![key], area);
        if status.shows_overview && document.vertex_count() > 1 {
            let card = Align2::RIGHT_BOTTOM
                .anchor_size(layout.side_column().right_bottom(), overview::SIZE);
            self.overview.paint(context, &mut canvas, workspace, card);
            triad.max.x = card.left() - 8.0;
            taken.push(card);
        }
        taken.extend((!layout.is_immersed).then(|| Rect::everything_left_of(area.left() - 12.0)));

        let mut canvases = self.paint_texts(context, workspace, feedback, layout, &taken);
        canvases.extend(notes::paint(context, workspace, layout));
        canvases.extend(
            status.company.iter().flat_map(|it| people::names(context, it, workspace, layout)),
        );
        canvases.push(hud::paint(canvas, [area, triad, key], viewer, feedback, layout));
        canvases
    }

    /// The props' texts, and the labels, which keep clear of what is `taken` of the HUD.
    fn paint_texts(
        &mut self,
        context: &Context,
        workspace: Workspace<'_>,
        feedback: &Feedback<'_>,
        layout: &HudLayout,
        taken: &[Rect],
    ) -> Vec<Canvas> {
        let (document, figure, placement) =
            (workspace.document(), workspace.figure(), &workspace.placement);
        let selected = &workspace.selection.vertices;
        let mut favoured =
            BTreeSet::from_iter(selected.iter().take_while(|_| selected.len() <= MAX_FAVOURED));
        if let Some(Element::Vertex(id)) = feedback.hover {
            favoured.insert(id);
        }
        let mut canvases =
            self.thumbnails.paint(context, (document, figure), placement, layout, true);
        canvases.extend(props::paint(context, document, placement, &layout.head));
        let walls = if layout.walls.is_empty() { &[layout.screen] } else { &layout.walls[..] };
        self.labellers.resize_with(walls.len(), Labeller::default);
        for (&screen, labeller) in walls.iter().zip(&mut self.labellers) {
            let wall = HudLayout::plain(screen, layout.point_size, layout.head, layout.is_stereo);
            let wall = HudLayout { is_immersed: layout.is_immersed, ..wall };
            let shift =
                (wall.quad().corner.inverse() * layout.quad().corner).position / layout.point_size;
            let taken = taken.iter().filter(|_| screen.holds(layout.screen.centre().position));
            let mut page = labels::page(&wall);
            page.text_scale = document.lens().look.text_scale() as f32;
            let request = LabelRequest {
                document,
                figure,
                placement: *placement,
                page,
                rule: LabelRule::of(document, figure).unwrap_or_default(),
                favoured: favoured.clone(),
                taken: taken
                    .map(|it| labels::area_of(it.translate(vec2(shift.x as f32, -shift.y as f32))))
                    .collect(),
            };
            canvases.extend(labels::paint(context, labeller.next_frame(&request), document, &wall));
        }
        canvases
    }

    fn is_showing(&mut self, notice: &Notice, now: f64) -> bool {
        self.notice.take_if(|(shown, _)| shown != notice);
        let stays = NOTICE_SECONDS[usize::from(notice.is_error)];
        let (_, end) = self.notice.get_or_insert_with(|| (notice.clone(), Some(now + stays)));
        end.take_if(|end| now >= *end);
        end.is_some()
    }
}

/// All that lies in front of the panel, from the back to the front.
fn paint_in_front(
    context: &Context,
    viewer @ EditorSubject { status, panel, tools, .. }: &EditorSubject<'_>,
    feedback: &Feedback<'_>,
    layout: &HudLayout,
) -> Vec<Canvas> {
    let mut canvases = Vec::from_iter(status.shows_help.then(|| help::paint(context, layout)));
    canvases.extend(feedback.menu.map(|menu| menu::paint(context, menu)));
    canvases.extend(tools.boards().map(|board| board.paint(context, layout)));
    if layout.is_immersed {
        canvases.extend(cards::paint(context, viewer, feedback, layout));
    }
    if !layout.is_stereo && (feedback.menu.is_some() || panel.ray.or(tools.ray).is_some()) {
        let strips = feedback.rays.iter().map(|ray| ray_strip(context, ray, layout.head.position));
        canvases.extend(strips.flatten());
    }
    if let Some(((_, end), placement)) = panel.ray.zip(panel.placement) {
        canvases.push(ray_cursor(context, end, placement.quad));
    }
    canvases
}

/// A ray once more, as a strip that faces the head, since without stereo the panel and menus are drawn over all else.
fn ray_strip(context: &Context, ray: &HandRay, head: DVec3) -> Option<Canvas> {
    const POINT: f64 = 1e-3;
    let (position, along) = (ray.pose.position, ray.pose.forward());
    let front = (head - position).reject_from(along).try_normalize()?;
    let orientation = DQuat::from_mat3(&DMat3::from_cols(along, front.cross(along), front));
    let [length, width] = [ray.length?, 2.0 * marks::RAY_RADIUS].map(|it| (it / POINT) as f32);
    let mut canvas = Canvas::new(context, Pose { position, orientation }, POINT);
    let strip = Rect::from_min_size(egui::pos2(0.0, -width / 2.0), vec2(length, width));
    canvas.add(egui::Shape::rect_filled(strip, 0.0, theme::of(context).mark));
    Some(canvas)
}

/// A ring where a ray meets the panel.
fn ray_cursor(context: &Context, at: RoomPoint, panel: Quad) -> Canvas {
    let mut canvas =
        Canvas::new(context, Pose { position: at.0, ..panel.corner }, panel.point_size);
    canvas.add(egui::Shape::circle_stroke(egui::Pos2::ZERO, 4.0, (2.0, theme::of(context).text)));
    canvas
}
