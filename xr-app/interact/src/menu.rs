//! Menus in the room: what they offer, where they are, and what is highlighted.

use glam::{DVec2, DVec3};
use skein_scene::Color;
use skein_space::{Pose, Quad, Screen};

use crate::action::Action;
use crate::event::Request;
use crate::settings::Source;

/// The angle that one of a menu's points spans at the eyes: for a steady pointer, and a trembling one.
const POINT_ANGLE: [f64; 2] = [0.00095, 0.0012];
/// While the stick stays over, the highlight moves again after the first of these times, and then
/// after each of the second.
const REPEAT: [f64; 2] = [0.45, 0.16];

/// What choosing a row does.
#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    /// The hands do it.
    Action(Action),
    /// The program does it.
    Request(Request),
}

impl From<Action> for Choice {
    fn from(action: Action) -> Self {
        Self::Action(action)
    }
}

impl From<Request> for Choice {
    fn from(request: Request) -> Self {
        Self::Request(request)
    }
}

/// A row of a menu.
#[derive(Clone, Debug, PartialEq)]
pub struct MenuItem {
    /// What the row says.
    pub label: String,
    /// What choosing the row does.
    pub choice: Choice,
    /// Whether the row stands for something that is on.
    pub is_ticked: bool,
}

impl MenuItem {
    pub(crate) fn new(label: impl Into<String>, choice: impl Into<Choice>) -> Self {
        Self { label: label.into(), choice: choice.into(), is_ticked: false }
    }

    /// The colour that the row stands for, if it gives one.
    pub fn swatch(&self) -> Option<Color> {
        if let Choice::Action(Action::Recolour(color)) = self.choice { color } else { None }
    }
}

/// An open menu. It is laid out in points, to the right and down from its top left corner.
#[derive(Clone, Debug, PartialEq)]
pub struct Menu {
    /// What it is about.
    pub title: String,
    /// Its rows.
    pub items: Vec<MenuItem>,
    /// The row that `select` would choose.
    pub highlight: usize,
    /// Where it is.
    pub quad: Quad,
    /// Where the ray meets it, in points.
    pub cursor: Option<DVec2>,
    /// The screen that it must stay within.
    screen: Option<Screen>,
    /// The row that the ray was last on. The ray takes the highlight only by coming to another.
    ray_row: Option<usize>,
    /// When a stick that stays over next moves the highlight.
    repeat_at: f64,
}

impl Menu {
    /// In points.
    pub const WIDTH: f64 = 250.0;
    /// The height of the title, in points.
    pub const HEADING: f64 = 34.0;
    /// The height of a row, in points.
    pub const ROW: f64 = 29.0;
    /// The space under the last row, in points.
    pub const FOOT: f64 = 6.0;

    /// Opens a menu with its first row on the hand's ray. On a wall it lies in the screen, where
    /// the eyes focus; elsewhere it stands in the air, `reach` metres from the hand, and faces the head.
    pub(crate) fn open(
        title: String,
        items: Vec<MenuItem>,
        hand: &Pose,
        head: &Pose,
        Source { profile, screens }: &Source,
        reach: f64,
    ) -> Self {
        let nearest = screens.iter().map(|screen| {
            let met = screen.centre().meet_plane(hand).unwrap_or_default();
            (screen, met, met.distance(met.clamp(-screen.size() / 2.0, screen.size() / 2.0)))
        });
        let in_front = |(screen, ..): &(&Screen, _, _)| screen.centre().meet_plane(hand).is_some();
        let nearest =
            nearest.min_by(|a, b| in_front(b).cmp(&in_front(a)).then(a.2.total_cmp(&b.2)));
        let (spot, viewing) = match nearest {
            Some((screen, met, _)) => {
                (screen.centre() * Pose::at(met.extend(0.0)), screen.centre())
            }
            None => {
                let position = hand.transform(DVec3::NEG_Z * reach);
                let spot = Pose::facing(position, head.position);
                (spot, spot)
            }
        };
        let point_size = viewing.position.distance(head.position).max(0.3)
            * POINT_ANGLE[usize::from(profile.has_tremor)];
        let first_row = DVec3::new(-7.0, Self::HEADING + Self::ROW / 2.0, 0.0) * point_size;
        let (corner, screen) = (spot * Pose::at(first_row), nearest.map(|(screen, ..)| *screen));
        let (highlight, ray_row, repeat_at) = (0, None, f64::INFINITY);
        let mut menu = Self {
            title: String::new(),
            items: Vec::new(),
            highlight,
            quad: Quad { corner, point_size },
            cursor: None,
            screen,
            ray_row,
            repeat_at,
        };
        menu.show(title, items, Some(hand));
        menu
    }

    /// Its width and height, in points.
    pub fn size(&self) -> DVec2 {
        DVec2::new(Self::WIDTH, Self::HEADING + Self::ROW * self.items.len() as f64 + Self::FOOT)
    }

    /// Replaces what it offers, and keeps it on its screen.
    pub(crate) fn show(&mut self, title: String, items: Vec<MenuItem>, hand: Option<&Pose>) {
        (self.title, self.items, self.highlight) = (title, items, 0);
        if let Some(screen) = self.screen {
            self.quad.point_size =
                self.quad.point_size.min((screen.size() / self.size()).min_element());
            let (half, size) = (screen.size() / 2.0, self.size() * self.quad.point_size);
            let corner = screen.centre().inverse().transform(self.quad.corner.position);
            let x = corner.x.min(half.x - size.x).max(-half.x);
            let y = corner.y.max(size.y - half.y).min(half.y);
            self.quad.corner.position = screen.centre().transform(DVec3::new(x, y, 0.0));
        }
        self.ray_row = hand.and_then(|hand| self.row_under(hand));
        self.cursor = hand.and_then(|hand| self.quad.hit(hand, self.size()));
    }

    /// Where the hand's ray meets the menu, in the room.
    pub fn spot(&self, hand: &Pose) -> Option<DVec3> {
        self.quad.hit(hand, self.size()).map(|point| self.quad.to_room(point).0)
    }

    /// The row that the hand's ray is on.
    pub(crate) fn row_under(&self, hand: &Pose) -> Option<usize> {
        let row = (self.quad.hit(hand, self.size())?.y - Self::HEADING) / Self::ROW;
        (0.0..self.items.len() as f64).contains(&row).then_some(row as usize)
    }

    /// Moves the highlight with the ray and the stick, and says whether it has moved.
    pub(crate) fn steer(&mut self, hand: Option<&Pose>, flick: i32, lean: f64, t: f64) -> bool {
        let before = self.highlight;
        self.cursor = hand.and_then(|hand| self.quad.hit(hand, self.size()));
        let row = hand.and_then(|hand| self.row_under(hand));
        // Working the stick shakes the hand, so the ray yields to it.
        if std::mem::replace(&mut self.ray_row, row) != row && lean == 0.0 {
            self.highlight = row.unwrap_or(before);
        }
        if flick != 0 || lean.abs() > 0.5 && t >= self.repeat_at {
            self.step(-lean.signum() as i32);
            self.repeat_at = t + REPEAT[usize::from(flick == 0)];
        }
        self.highlight != before
    }

    /// Moves the highlight down by some rows, and round again.
    pub(crate) fn step(&mut self, by: i32) {
        let count = self.items.len().max(1) as i64;
        self.highlight = (self.highlight as i64 + i64::from(by)).rem_euclid(count) as usize;
    }
}
