//! The whole drawing, projected flat onto its XY plane beside the 3D view, as Hedenstrom had it.

use std::sync::Arc;

use egui::epaint::{ClippedShape, Primitive};
use egui::{Align2, Context, FontId, Mesh, Pos2, Rect, Shape, Stroke, Vec2, pos2, vec2};
use glam::{DVec2, DVec3};
use skein_interact::Workspace;
use skein_scene::DrawingPoint;
use skein_scene::figure::{Card, EDGE_NEUTRAL};
use skein_scene::geometry::Bounds;

use super::canvas::Canvas;
use super::{PIXELS_PER_POINT, theme};

pub const SIZE: Vec2 = vec2(Card::WIDTH, 140.0);
const PADDING: f32 = 12.0;
/// Of more vertices, edges or selected vertices than these, an even sample is drawn.
const MOST: [usize; 3] = [1200, 900, 60];

/// It is drawn about its own origin, and again only when the drawing has changed.
#[derive(Default)]
pub struct Overview {
    mesh: Option<Arc<Mesh>>,
    middle: DVec2,
    /// Points for each of the drawing's units.
    scale: f64,
}

impl Overview {
    pub fn forget(&mut self) {
        self.mesh = None;
    }

    pub fn paint(
        &mut self,
        context: &Context,
        canvas: &mut Canvas,
        workspace: &Workspace,
        card: Rect,
    ) {
        let mesh = self.mesh.take().unwrap_or_else(|| self.draw(context, workspace).into());
        let mut shape = Shape::Mesh(self.mesh.insert(mesh).clone());
        shape.translate(card.center().to_vec2());
        let drawn = shape.visual_bounding_rect();
        canvas.backdrop(card);
        canvas.add(shape);
        let name = canvas.line("XY", FontId::proportional(11.0), theme::QUIET, f32::INFINITY, 1);
        canvas.text(card.left_top() + vec2(8.0, 6.0), Align2::LEFT_TOP, name);

        let place = |point| card.shrink(5.0).clamp(self.project(point) + card.center().to_vec2());
        let (document, selected) = (workspace.document(), &workspace.selection.vertices);
        let sample = selected.iter().step_by(selected.len() / MOST[2] + 1);
        for solid in sample.filter_map(|&id| workspace.figure().solid(document, id)) {
            canvas.add(Shape::circle_stroke(
                place(solid.centre),
                4.0,
                (1.3, theme::to_egui(theme::SELECTION)),
            ));
        }
        // The outline of what the screen shows, which is a line when the plane is seen edge on.
        let home = workspace.home;
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|(x, y)| {
            let corner = home.centre.transform(DVec3::new(x * home.size.x, y * home.size.y, 0.0));
            self.project(workspace.placement.to_drawing(skein_space::RoomPoint(corner)))
                + card.center().to_vec2()
        });
        if Rect::from_points(&corners).contains_rect(drawn) {
            return;
        }
        let outline =
            Shape::closed_line(corners.into(), (1.0, theme::to_egui(theme::RAY.with_alpha(150))));
        canvas.add_within(card.shrink(2.0), outline);
    }

    fn project(&self, point: DrawingPoint) -> Pos2 {
        let place =
            ((point.0.truncate() - self.middle) * self.scale).clamp_length_max(1e4).as_vec2();
        pos2(place.x, -place.y)
    }

    fn draw(&mut self, context: &Context, workspace: &Workspace) -> Mesh {
        let (document, figure) = (workspace.document(), workspace.figure());
        let shown = document.vertices().filter(|&id| figure.shows(id));
        let Some(bounds) = Bounds::around(shown.clone().filter_map(|id| document.position(id)))
        else {
            return Mesh::default();
        };
        let room = DVec2::new(SIZE.x.into(), SIZE.y.into()) - f64::from(2.0 * PADDING);
        let extent = (bounds.max.0 - bounds.min.0).truncate() + figure.defaults().vertex_size;
        (self.middle, self.scale) = (bounds.centre().0.truncate(), (room / extent).min_element());

        let (mut shapes, mut route) = (Vec::new(), Vec::new());
        for (id, _) in document.edges().step_by(document.edge_count() / MOST[1] + 1) {
            figure.route(document, id, &mut route);
            let alpha = figure.tube(document, id).color.map_or(u8::MAX, |color| color.0[3]);
            let stroke = Stroke::new(0.6, theme::to_egui(EDGE_NEUTRAL.with_alpha(alpha.min(70))));
            let pieces = route.array_windows().map(|ends| ends.map(|end| self.project(end)));
            shapes.extend(pieces.map(|ends| Shape::line_segment(ends, stroke)));
        }
        let count = document.vertex_count() - figure.look().filtered[0];
        for solid in shown.step_by(count / MOST[0] + 1).filter_map(|id| figure.solid(document, id))
        {
            let side = ((solid.size * self.scale) as f32).clamp(1.6, 9.0);
            let corner = |step: u8| {
                self.project(solid.centre)
                    + Vec2::angled(f32::from(step) * std::f32::consts::FRAC_PI_4) * side / 2.0
            };
            // Unlike a circle, a polygon takes nothing from the glyphs' texture, which may be remade.
            shapes.push(Shape::convex_polygon(
                (0..8).map(corner).collect(),
                theme::to_egui(solid.color),
                Stroke::NONE,
            ));
        }
        let shapes =
            shapes.into_iter().map(|shape| ClippedShape::new(Rect::EVERYTHING, shape)).collect();
        match context.tessellate(shapes, PIXELS_PER_POINT).pop().map(|it| it.primitive) {
            Some(Primitive::Mesh(mesh)) => mesh,
            _ => Mesh::default(),
        }
    }
}
