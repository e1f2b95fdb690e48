//! A card in the room with some words and some buttons.

use egui::{Align2, Context, FontId, Pos2, Rect, Shape, Vec2, pos2, vec2};
use glam::{DVec2, DVec3};
use skein_space::{Pose, Quad, RoomPoint};

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::theme;

/// In points.
pub const PADDING: f32 = 8.0;

/// What a button does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Undo,
    Redo,
    Find,
    Panel,
    Add,
    Link,
    Delete,
    Done,
    Fly,
    Miniature,
    PinCard,
    Save,
    Lesson,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tile {
    pub rect: Rect,
    pub label: &'static str,
    pub tool: Tool,
    pub is_enabled: bool,
    pub is_on: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Board {
    pub quad: Quad,
    /// In points.
    pub size: Vec2,
    /// A heading and a prompt. A ray passes through a board that has them, except at its buttons.
    pub words: Option<(String, &'static str)>,
    pub tiles: Vec<Tile>,
    pub hovered: Option<Tool>,
}

impl Board {
    /// An empty one whose middle is at a pose.
    pub fn around(middle: Pose, size: Vec2, point_size: f64) -> Self {
        let corner = middle
            * Pose::at(DVec3::new(-f64::from(size.x), size.y.into(), 0.0) / 2.0 * point_size);
        Self {
            quad: Quad { corner, point_size },
            size,
            words: None,
            tiles: Vec::new(),
            hovered: None,
        }
    }

    pub fn surface(&self) -> (Quad, DVec2) {
        (self.quad, DVec2::new(self.size.x.into(), self.size.y.into()))
    }

    /// Highlights the button that a ray is on, and says where the board stops the ray, if it does.
    pub fn aim(&mut self, ray: &Pose) -> Option<RoomPoint> {
        let spot =
            self.quad.hit(ray, self.surface().1).filter(|_| self.quad.faces(ray.position))?;
        let tile =
            self.tiles.iter().find(|it| it.rect.contains(pos2(spot.x as f32, spot.y as f32)));
        self.hovered = tile.filter(|it| it.is_enabled).map(|it| it.tool);
        (tile.is_some() || self.words.is_none()).then(|| self.quad.to_room(spot))
    }

    /// Each button's label, and its middle.
    pub fn buttons(&self) -> impl Iterator<Item = (&'static str, RoomPoint)> {
        let middle = |rect: Rect| DVec2::new(rect.center().x.into(), rect.center().y.into());
        self.tiles.iter().map(move |tile| (tile.label, self.quad.to_room(middle(tile.rect))))
    }

    pub fn paint(&self, context: &Context, layout: &HudLayout) -> Canvas {
        let colors = theme::of(context);
        let mut canvas = Canvas::new(context, self.quad.corner, self.quad.point_size);
        canvas.backdrop(Rect::from_min_size(Pos2::ZERO, self.size));
        if let Some((heading, prompt)) = &self.words {
            let (corner, width) = (pos2(2.0 * PADDING, 1.8 * PADDING), self.size.x - 4.0 * PADDING);
            let heading = canvas.line(heading, FontId::proportional(15.0), colors.quiet, width, 1);
            let under = canvas.text(corner, Align2::LEFT_TOP, heading).left_bottom();
            let prompt = layout.explain(prompt);
            let prompt = canvas.line(&prompt, FontId::proportional(19.0), colors.text, width, 3);
            canvas.text(under + vec2(0.0, 1.5 * PADDING), Align2::LEFT_TOP, prompt);
        }
        for &Tile { rect, label, tool, is_enabled, is_on } in &self.tiles {
            let fill = match (self.hovered == Some(tool), is_on) {
                (true, _) => colors.accent,
                (false, true) => colors.chosen,
                (false, false) => colors.raised,
            };
            canvas.add(Shape::rect_filled(rect.shrink(2.5), 6.0, fill));
            let ink = if is_enabled { colors.text } else { colors.quiet.gamma_multiply(0.6) };
            let line = canvas.line(label, FontId::proportional(16.0), ink, rect.width(), 1);
            canvas.text(rect.center(), Align2::CENTER_CENTER, line);
        }
        canvas
    }
}
