//! A scene graph's iconic drawing, to move through. Its selected node is the selected vertex.

use std::time::Duration;

use egui::{
    Align2, Color32, Event, FontId, Key, Painter, Pos2, ScrollArea, Sense, Shape, Stroke,
    StrokeKind, Ui, vec2,
};
use glam::DVec2;
use skein_outline::{
    BACKGROUND, Cascade, Diagram, Mark, NodeId, Rect, Region, Rgb, Role, SceneGraph, TreeStep, View,
};

use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// How long the drawing glides after a move.
const GLIDE: f64 = 0.3;
/// The share of the page's height that the drawing takes.
const DRAWING_SHARE: f32 = 0.6;
/// The stick or the wheel makes a move for each so many points of scrolling.
const SCROLL_A_STEP: f32 = 120.0;
const MARGIN: f64 = 12.0;
const ARROWS: [(Key, TreeStep); 4] = [
    (Key::ArrowUp, TreeStep::Up),
    (Key::ArrowDown, TreeStep::Down),
    (Key::ArrowLeft, TreeStep::Left),
    (Key::ArrowRight, TreeStep::Right),
];

#[derive(Default)]
pub struct OutlinePage {
    view: View,
    /// The drawing of `view`, once it has been made.
    diagram: Option<Diagram>,
    /// What was shown at the last move, and its time.
    left: Option<(Diagram, f64)>,
    /// The vertex that was selected when the page last looked.
    followed: Option<NodeId>,
    cascade: Option<Cascade>,
    scrolled: egui::Vec2,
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

        let shown = self.shown(scene, now);
        self.drawing(ui, scene, &shown, &mut view);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.details(ui, scene, &mut view));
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
        if view != self.view {
            (self.view, self.diagram, self.left) = (view, None, Some((shown, now)));
        }
        if self.left.is_some() {
            ui.ctx().request_repaint_after(Duration::from_millis(16));
        }
    }

    /// The drawing as it is at this time.
    fn shown(&mut self, scene: &SceneGraph, now: f64) -> Diagram {
        self.left.take_if(|(_, since)| now - *since >= GLIDE);
        let diagram = self.diagram.get_or_insert_with(|| Diagram::iconic(scene, &self.view));
        let Some((earlier, since)) = &self.left else { return diagram.clone() };
        let share = ((now - since) / GLIDE).max(0.0);
        diagram.interpolated_from(earlier, share * share * (3.0 - 2.0 * share))
    }

    fn drawing(&mut self, ui: &mut Ui, scene: &SceneGraph, diagram: &Diagram, view: &mut View) {
        let size = vec2(ui.available_width(), ui.available_height() * DRAWING_SHARE);
        let (response, painter) = ui.allocate_painter(size, Sense::click());
        painter.rect_filled(response.rect, 6.0, color(BACKGROUND));
        let marks =
            diagram.marks(scene, self.cascade.as_ref().map_or(&[], |cascade| &cascade.firing));
        let frame = PageTransform::fitting(marks.iter().map(Mark::bounds), response.rect);
        marks.iter().for_each(|mark| frame.paint(&painter, mark));

        let click = response.interact_pointer_pos().filter(|_| response.clicked());
        match click.and_then(|spot| diagram.hit(frame.to_diagram(spot))) {
            Some((id, Some(glyph)))
                if glyph.shape == skein_outline::Shape::Triangle
                    && glyph.region == Region::Middle
                    && !glyph.covers.contains(&id) =>
            {
                view.expanded.insert(id);
            }
            Some((id, _)) => *view = View { selected: id, ..View::default() },
            None => {}
        }
        for step in self.steps(ui, response.hovered()) {
            *view = View { selected: scene.step(view.selected, step), ..View::default() };
        }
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

    /// The cascade, and the selected node's outputs and fields.
    fn details(&mut self, ui: &mut Ui, scene: &SceneGraph, view: &mut View) {
        if let Some(cascade) = &mut self.cascade {
            ui.label(if cascade.firing.is_empty() {
                "No more routes fire".into()
            } else {
                format!("Hop {}", cascade.hops)
            });
            match widgets::buttons(
                ui,
                &[("Next hop", !cascade.firing.is_empty()), ("End the cascade", true)],
            ) {
                Some(0) if cascade.step(scene) => {
                    view.selected = scene.routes()[cascade.firing[0]].from.node
                }
                Some(1) => return self.cascade = None,
                _ => {}
            }
            for route in cascade.firing.iter().map(|&index| &scene.routes()[index]) {
                widgets::note(
                    ui,
                    format!("{} to {}", scene.describe(&route.from), scene.describe(&route.to)),
                );
            }
        }
        let (id, node) = (self.view.selected, &scene.nodes()[self.view.selected]);
        ui.label(
            node.name.as_ref().map_or(node.kind.clone(), |name| format!("{name}, {}", node.kind)),
        );
        let own = scene
            .routes_at(id)
            .iter()
            .map(|&index| &scene.routes()[index].from)
            .filter(|port| port.node == id);
        let outputs: std::collections::BTreeMap<_, _> =
            own.map(|port| (&port.field, port)).collect();
        for (field, port) in outputs {
            if widgets::item(ui, None, field, "send an event", false).clicked() {
                self.cascade = Some(Cascade::start(scene, port));
            }
        }
        node.fields
            .iter()
            .for_each(|field| widgets::note(ui, format!("{}   {}", field.name, field.text)));
    }
}

/// From a diagram's points to the page's.
struct PageTransform {
    scale: f64,
    origin: DVec2,
}

impl PageTransform {
    /// Shows all of some rectangles at the top of an `area`, at no more than their own size.
    fn fitting(rects: impl Iterator<Item = Rect>, area: egui::Rect) -> Self {
        let Rect { min, max } = rects.reduce(Rect::union).unwrap_or_default();
        let room = DVec2::new(area.width().into(), area.height().into()) - 2.0 * MARGIN;
        let scale = (room / (max - min)).min_element().clamp(0.01, 1.0);
        let top = DVec2::new(area.center().x.into(), f64::from(area.top()) + MARGIN);
        Self { scale, origin: top - DVec2::new(min.x.midpoint(max.x), min.y) * scale }
    }

    fn to_page(&self, point: DVec2) -> Pos2 {
        (self.origin + point * self.scale).as_vec2().to_array().into()
    }

    fn to_diagram(&self, point: Pos2) -> DVec2 {
        (DVec2::new(point.x.into(), point.y.into()) - self.origin) / self.scale
    }

    fn paint(&self, painter: &Painter, mark: &Mark) {
        let length = |length: f64| (length * self.scale) as f32;
        let points =
            |points: &[DVec2]| points.iter().map(|&point| self.to_page(point)).collect::<Vec<_>>();
        match *mark {
            Mark::Box { rect, radius, fill, outline } => {
                let rect = egui::Rect::from_min_max(self.to_page(rect.min), self.to_page(rect.max));
                painter.rect(
                    rect,
                    length(radius),
                    color(fill),
                    Stroke::new(1.0, color(outline)),
                    StrokeKind::Inside,
                );
            }
            Mark::Triangle { corners, fill, outline } => {
                painter.add(Shape::convex_polygon(
                    points(&corners),
                    color(fill),
                    Stroke::new(1.0, color(outline)),
                ));
            }
            Mark::Path { points: ref path, width, color: ink, is_dashed } => {
                let (path, stroke) =
                    (points(path), Stroke::new(length(width).max(1.0), color(ink)));
                painter.extend(if is_dashed {
                    Shape::dashed_line(&path, stroke, 5.0, 4.0)
                } else {
                    vec![Shape::line(path, stroke)]
                });
            }
            // Whole sizes, or a glide would fill the atlas with glyphs.
            Mark::Text { at, ref text, size, color: ink } => {
                let font = FontId::proportional(length(size).round().max(4.0));
                painter.text(self.to_page(at), Align2::CENTER_CENTER, text, font, color(ink));
            }
        }
    }
}

fn color([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
