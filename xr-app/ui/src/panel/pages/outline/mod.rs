//! A scene graph's iconic drawing, to move through. Its selected node is the selected vertex.

mod camera;
mod details;
mod painting;

use std::time::Duration;

use egui::{Event, Key, ScrollArea, Sense, StrokeKind, Ui, UiBuilder, vec2};
use skein_outline::{
    BACKGROUND, Cascade, Diagram, Mark, NodeId, Rect, Region, Role, SceneGraph, TreeStep, View,
};

use self::camera::{Camera, Extents, PageTransform, Zoom, to_dvec2};
use self::painting::color;
use crate::panel::page_context::PageContext;
use crate::panel::widgets;
use crate::theme;

/// How long the drawing glides after a move.
const GLIDE: f64 = 0.3;
/// The share of the page's height that the drawing takes.
const DRAWING_SHARE: f32 = 0.62;
/// The width of the overview and of the buttons that zoom.
const OVERVIEW_WIDTH: f32 = 150.0;
const ZOOM_STEP: f64 = 1.4;
/// The stick or the wheel makes a move for each so many points of scrolling.
const SCROLL_A_STEP: f32 = 120.0;
const ARROWS: [(Key, TreeStep); 4] = [
    (Key::ArrowUp, TreeStep::Up),
    (Key::ArrowDown, TreeStep::Down),
    (Key::ArrowLeft, TreeStep::Left),
    (Key::ArrowRight, TreeStep::Right),
];

#[derive(Default)]
pub struct OutlinePage {
    view: View,
    camera: Camera,
    /// The child that was last opened in place, which the camera follows until the next move.
    opened: Option<NodeId>,
    /// The drawing of `view`, once it has been made.
    drawn: Option<(Diagram, Extents)>,
    /// What was shown at the last move or zoom, and its time.
    left: Option<(Shown, f64)>,
    /// The vertex that was selected when the page last looked.
    followed: Option<NodeId>,
    cascade: Option<Cascade>,
    scrolled: egui::Vec2,
}

/// The drawing at one moment of a glide.
struct Shown {
    diagram: Diagram,
    marks: Vec<Mark>,
    extents: Extents,
    /// Its place on the page.
    area: egui::Rect,
    transform: PageTransform,
}

impl OutlinePage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        let Some(scene) = cx.view.scene() else { return };
        let (now, mut view) = (ui.input(|input| input.time), self.view.clone());
        let selected = cx
            .workspace
            .selection
            .vertices
            .first()
            .and_then(|id| cx.document.name(id).parse().ok());
        if std::mem::replace(&mut self.followed, selected) != selected {
            view.selected =
                selected.filter(|&id| id < scene.nodes().len()).unwrap_or(view.selected);
        }
        let followed = view.selected;

        let size = vec2(ui.available_width(), ui.available_height() * DRAWING_SHARE);
        let shown = self.shown(scene, egui::Rect::from_min_size(ui.cursor().min, size), now);
        self.drawing(ui, scene, &shown, &mut view);

        let below = ui.available_rect_before_wrap();
        let (left, right) = below.split_left_right_at_x(below.right() - OVERVIEW_WIDTH);
        let has_zoomed = self.overview(&mut ui.new_child(UiBuilder::new().max_rect(right)), &shown);
        let left = UiBuilder::new().max_rect(left.with_max_x(left.right() - 8.0));
        let cascade = self.cascade.as_ref().map(|it| (it.hops, it.fraction()));
        ScrollArea::vertical().auto_shrink(false).show(&mut ui.new_child(left), |ui| {
            details::cascade(ui, scene, &mut self.cascade, &mut view);
            details::node(ui, scene, &shown.diagram, &mut self.cascade, &mut view);
        });

        if view.selected != followed {
            // A USE is no vertex, so the vertex that is lit is the one that it uses.
            let vertex = if let Role::Use(Some(used)) = scene.nodes()[view.selected].role {
                used
            } else {
                view.selected
            };
            let id = cx.document.find(&vertex.to_string());
            self.followed = id.map(|_| vertex);
            cx.select(id);
        }
        // A value makes an arrow's label longer.
        if view != self.view || cascade != self.cascade.as_ref().map(|it| (it.hops, it.fraction()))
        {
            self.camera.centre.take_if(|_| view.selected != self.view.selected);
            (self.view, self.drawn, self.left) = (view, None, Some((shown, now)));
        } else if has_zoomed {
            self.left = Some((shown, now));
        }
        if self.left.is_some() {
            ui.ctx().request_repaint_after(Duration::from_millis(16));
        }
    }

    fn shown(&mut self, scene: &SceneGraph, area: egui::Rect, now: f64) -> Shown {
        self.left.take_if(|(_, since)| now - *since >= GLIDE);
        let (diagram, extents) = self.drawn.get_or_insert_with(|| {
            let diagram = Diagram::iconic(scene, &self.view);
            let marks = diagram.marks(scene, self.cascade.as_ref());
            let whole = marks.iter().map(Mark::bounds).fold(diagram.bounds(), Rect::union);
            let opened = self.opened.filter(|id| self.view.expanded.contains(id));
            let near = diagram.surroundings(scene, opened.unwrap_or(self.view.selected));
            let [focus, surroundings] = near.unwrap_or([whole; 2]);
            (diagram, Extents { whole, surroundings, focus })
        });
        let (mut diagram, mut transform) = (diagram.clone(), self.camera.transform(extents, area));
        if let Some((earlier, since)) = &self.left {
            let share = ((now - since) / GLIDE).max(0.0);
            let share = share * share * (3.0 - 2.0 * share);
            diagram = diagram.interpolated_from(&earlier.diagram, share);
            transform = earlier.transform.lerp(transform, share);
        }
        let marks = diagram.marks(scene, self.cascade.as_ref());
        Shown { diagram, marks, extents: *extents, area, transform }
    }

    fn drawing(&mut self, ui: &mut Ui, scene: &SceneGraph, shown: &Shown, view: &mut View) {
        let Shown { diagram, marks, area, transform, .. } = shown;
        let (response, painter) = ui.allocate_painter(area.size(), Sense::click_and_drag());
        painter.rect_filled(*area, 6.0, color(BACKGROUND));
        for mark in marks {
            transform.paint(&painter, mark);
        }

        let (pulled, factor) = (response.drag_delta(), ui.input(|input| input.zoom_delta()));
        if pulled != egui::Vec2::ZERO {
            let centre = transform.to_diagram(area.center()) - to_dvec2(pulled) / transform.scale;
            self.look(ui, Camera { centre: Some(centre), ..self.camera });
        } else if let Some(spot) = response.hover_pos().filter(|_| factor != 1.0) {
            self.look(ui, Camera::zoomed(transform, *area, spot, factor.into()));
        }

        let click = response.interact_pointer_pos().filter(|_| response.clicked());
        match click.and_then(|spot| diagram.hit(transform.to_diagram(spot))) {
            Some((id, Some(glyph)))
                if glyph.shape == skein_outline::Shape::Triangle
                    && glyph.region == Region::Middle
                    && !glyph.covers.contains(&id) =>
            {
                view.expanded.insert(id);
                (self.opened, self.camera.centre) = (Some(id), None);
            }
            Some((id, _)) => *view = View { selected: id, ..View::default() },
            None => {}
        }
        for step in self.steps(ui, response.hovered()) {
            *view = View { selected: scene.step(view.selected, step), ..View::default() };
        }
    }

    /// Changes the camera with no glide, so that the drawing keeps up with the pointer.
    fn look(&mut self, ui: &Ui, camera: Camera) {
        if self.camera != camera {
            (self.camera, self.left) = (camera, None);
            ui.ctx().request_repaint();
        }
    }

    /// The buttons that zoom, and the whole drawing in small. It says whether a button was pressed.
    fn overview(&mut self, ui: &mut Ui, shown: &Shown) -> bool {
        let Shown { marks, extents, area, transform, .. } = shown;
        let is_following = self.camera == Camera::default();
        let zoom = widgets::buttons(ui, &[("−", true), ("+", true)]).map(|button| {
            let scale = transform.scale * [ZOOM_STEP.recip(), ZOOM_STEP][button];
            Camera { zoom: Zoom::Scale(scale), ..self.camera }
        });
        let label = if is_following { "Show all" } else { "Show the selection" };
        let reset = widgets::buttons(ui, &[(label, true)])
            .map(|_| if is_following { Camera::WHOLE } else { Camera::default() });
        self.camera = zoom.or(reset).unwrap_or(self.camera);

        let colors = theme::of(ui.ctx());
        let size = ui.available_size().clamp(egui::Vec2::ZERO, egui::Vec2::splat(OVERVIEW_WIDTH));
        let (response, painter) = ui.allocate_painter(size, Sense::drag());
        let small = Camera::WHOLE.transform(extents, response.rect);
        let to_page = |min, max| egui::Rect::from_min_max(small.to_page(min), small.to_page(max));
        painter.rect_filled(response.rect, 6.0, color(BACKGROUND));
        for mark in marks.iter().filter(|mark| !matches!(mark, Mark::Text { .. })) {
            small.paint(&painter, mark);
        }
        let seen = to_page(transform.to_diagram(area.min), transform.to_diagram(area.max));
        let seen = seen.intersect(response.rect);
        painter.rect_stroke(seen, 3.0, (1.5, colors.mark), StrokeKind::Inside);
        if let Some(spot) = response.interact_pointer_pos() {
            self.look(ui, Camera { centre: Some(small.to_diagram(spot)), ..self.camera });
        }
        zoom.or(reset).is_some()
    }

    /// The moves that the arrow keys ask for, and the stick or the wheel while it `is_pointed_at`.
    fn steps(&mut self, ui: &Ui, is_pointed_at: bool) -> Vec<TreeStep> {
        let mut steps = Vec::new();
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::Key { key, pressed: true, .. } => {
                    steps.extend(ARROWS.iter().find(|it| it.0 == key).map(|it| it.1))
                }
                Event::MouseWheel { delta, .. } if is_pointed_at => self.scrolled += delta,
                _ => {}
            }
        }
        if let Some(way) = Some(self.scrolled).filter(|way| way.length() >= SCROLL_A_STEP) {
            self.scrolled = egui::Vec2::ZERO;
            steps.push(match (way.x.abs() > way.y.abs(), way.x > 0.0, way.y > 0.0) {
                (true, true, _) => TreeStep::Left,
                (true, false, _) => TreeStep::Right,
                (false, _, true) => TreeStep::Up,
                (false, _, false) => TreeStep::Down,
            });
        }
        steps
    }
}
