//! The whole drawing, projected flat onto its XY plane beside the 3D view, as Hedenstrom had it.

use egui::{
    Align2, Color32, ColorImage, Context, FontId, Pos2, Rect, Shape, TextureHandle, TextureOptions,
    Vec2, pos2, vec2,
};
use glam::{DVec2, DVec3};
use skein_interact::Workspace;
use skein_render::Urgency;
use skein_scene::{Document, DrawingPoint, EdgeId, Id};
use skein_view::Redraw;
use skein_view::figure::{EDGE_NEUTRAL, Figure, LegendCard};
use skein_view::geometry::Bounds;

use crate::canvas::{Canvas, PIXELS_PER_POINT};
use crate::derived::Derived;
use crate::raster::Raster;
use crate::theme;

pub const SIZE: Vec2 = vec2(LegendCard::WIDTH, 140.0);
const PADDING: f32 = 12.0;
/// Of more vertices, edges or selected vertices than these, an even sample is drawn.
const MAX_DRAWN: [usize; 3] = [1200, 900, 60];

/// It is drawn about its own origin, and again only when the drawing has changed.
#[derive(Default)]
pub struct Overview {
    sketch: Derived<Sketch>,
    picture: Option<TextureHandle>,
    /// Whether it was last painted without the newest changes.
    pub is_behind: bool,
    may_lag: bool,
}

#[derive(Default)]
struct Sketch {
    /// `None` once it has become the texture.
    image: Option<ColorImage>,
    middle: DVec2,
    /// Points for each of the drawing's units.
    scale: f64,
    /// Where the vertices are that it shows.
    sample: Vec<DrawingPoint>,
}

impl Overview {
    /// Comes once in a frame, whether it is painted or not.
    pub fn follow(&mut self, redraw: &Redraw, urgency: Urgency) {
        if *redraw == Redraw::Anew {
            self.sketch.forget();
            self.picture = None;
        }
        self.sketch.is_stale |= redraw.listed().is_none_or(|changes| !changes.is_empty());
        (self.is_behind, self.may_lag) = (false, urgency == Urgency::OnTime);
    }

    pub fn paint(
        &mut self,
        context: &Context,
        canvas: &mut Canvas,
        workspace: Workspace<'_>,
        card: Rect,
    ) {
        let urgency = if self.may_lag { Urgency::OnTime } else { Urgency::Exact };
        self.sketch.refresh(workspace.drawing, urgency, Sketch::of);
        self.is_behind = self.sketch.is_behind();
        let sketch = &mut self.sketch.value;
        if let Some(image) = sketch.image.take() {
            let options = TextureOptions::LINEAR;
            match &mut self.picture {
                Some(picture) => picture.set_partial([0, 0], image, options),
                None => self.picture = Some(context.load_texture("overview", image, options)),
            }
        }
        canvas.backdrop(card);
        if let Some(picture) = &self.picture {
            let whole = Rect::from_min_size(Pos2::ZERO, Vec2::splat(1.0));
            canvas.add(Shape::image(picture.id(), card, whole, Color32::WHITE));
        }
        let name = canvas.line(
            "XY",
            FontId::proportional(11.0),
            theme::of(context).quiet,
            f32::INFINITY,
            1,
        );
        canvas.text(card.left_top() + vec2(8.0, 6.0), Align2::LEFT_TOP, name);

        let place = |point| card.shrink(5.0).clamp(sketch.project(point) + card.center().to_vec2());
        let (document, selected) = (workspace.document(), &workspace.selection.vertices);
        for solid in
            selected.sample(MAX_DRAWN[2]).filter_map(|id| workspace.figure().solid(document, id))
        {
            canvas.add(Shape::circle_stroke(
                place(solid.centre),
                4.0,
                (1.3, theme::to_egui(theme::SELECTION)),
            ));
        }
        // The outline of what the screen shows, which is a line when the plane is seen edge on.
        let home = workspace.home;
        if sketch.sample.iter().all(|&point| home.shows(workspace.placement.to_room(point))) {
            return;
        }
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|(x, y)| {
            let corner = home.centre.transform(DVec3::new(x * home.size.x, y * home.size.y, 0.0));
            sketch.project(workspace.placement.to_drawing(skein_space::RoomPoint(corner)))
                + card.center().to_vec2()
        });
        let outline = Shape::closed_line(
            corners.into(),
            (1.0, theme::to_egui(canvas.colors().ray.with_alpha(150))),
        );
        canvas.add_within(card.shrink(2.0), outline);
    }
}

impl Sketch {
    fn of(document: &Document, figure: &Figure) -> Self {
        let mut sketch = Self::default();
        sketch.image = Some(sketch.draw(document, figure));
        sketch
    }

    fn project(&self, point: DrawingPoint) -> Pos2 {
        let place =
            ((point.0.truncate() - self.middle) * self.scale).clamp_length_max(1e4).as_vec2();
        pos2(place.x, -place.y)
    }

    fn draw(&mut self, document: &Document, figure: &Figure) -> ColorImage {
        let mut raster = Raster::new(SIZE, PIXELS_PER_POINT);
        let shown = figure.shown().sample(MAX_DRAWN[0]);
        let solids = Vec::from_iter(shown.filter_map(|id| figure.solid(document, id)));
        let Some(bounds) = Bounds::around(solids.iter().map(|solid| solid.centre)) else {
            return raster.image;
        };
        let room = DVec2::new(SIZE.x.into(), SIZE.y.into()) - f64::from(2.0 * PADDING);
        let extent = (bounds.max.0 - bounds.min.0).truncate() + figure.defaults().vertex_size;
        (self.middle, self.scale) = (bounds.centre().0.truncate(), (room / extent).min_element());

        let mut route = Vec::new();
        let slots = (0..document.edge_slots()).step_by(document.edge_slots() / MAX_DRAWN[1] + 1);
        for id in slots.map(EdgeId::from_index).filter(|&id| document.has_edge(id)) {
            figure.route(document, id, &mut route);
            let alpha = figure.tube(document, id).color.map_or(u8::MAX, |color| color.0[3]);
            let color = theme::to_egui(EDGE_NEUTRAL.with_alpha(alpha.min(84)));
            let pieces = route.array_windows().map(|ends| ends.map(|end| self.project(end)));
            pieces.for_each(|ends| raster.line(ends, color));
        }
        for solid in solids {
            let side = ((solid.size * self.scale) as f32).clamp(1.6, 9.0);
            self.sample.push(solid.centre);
            raster.disc(self.project(solid.centre), side, theme::to_egui(solid.color));
        }
        raster.image
    }
}
