//! The few things that are used all the time, above the other hand while that is turned up.

use egui::{Rect, Vec2, pos2, vec2};
use glam::DVec3;
use skein_devices::Hand;
use skein_editor::View;
use skein_space::Pose;

use super::board::{Board, PADDING, Tile, Tool};

const COLUMNS: usize = 4;
const TILE: Vec2 = vec2(74.0, 46.0);
/// The slope that a point spans at the eyes.
const POINT_ANGLE: f64 = 0.0014;
/// How far up the palm must face to bring the palette, and to keep it, as a cosine.
const PALM_UP: [f64; 2] = [0.6, 0.3];
/// Its middle is this many metres above the hand.
const HEIGHT: f64 = 0.11;
/// With no hand to hold it, it is here from a head whose right hand points, until that has left it by
/// so many metres.
const FLOATING: (DVec3, f64) = (DVec3::new(-0.22, -0.25, -0.33), 0.4);

/// Where the palette is, while it shows.
#[derive(Debug, Default)]
pub struct Palette(Option<DVec3>);

impl Palette {
    pub fn place(&self) -> Option<DVec3> {
        self.0
    }

    pub fn follow_hand(&mut self, hand: &Hand, is_left: bool) {
        let palm = if is_left { DVec3::X } else { DVec3::NEG_X };
        let is_up =
            |pose: &Pose| (pose.orientation * palm).y > PALM_UP[usize::from(self.0.is_some())];
        let pose = hand.pose.filter(|_| !hand.grab).filter(is_up);
        self.0 = pose.map(|pose| pose.position + DVec3::Y * HEIGHT);
    }

    pub fn float(&mut self, head: &Pose, is_left: bool) {
        let side = DVec3::new(if is_left { 1.0 } else { -1.0 }, 1.0, 1.0);
        let wanted = head.upright().transform(FLOATING.0 * side);
        self.0 = self.0.filter(|place| place.distance(wanted) < FLOATING.1).or(Some(wanted));
    }

    /// The board, where `is_on` says which of the tools that stay on are.
    pub fn board(
        &self,
        view: View<'_>,
        head: &Pose,
        is_on: impl Fn(Tool) -> bool,
    ) -> Option<Board> {
        let (place, interaction) = (self.0?, view.interaction());
        let (history, selection) = (interaction.history(), interaction.selection());
        let tools = [
            ("Undo", Tool::Undo, history.undo_label().is_some()),
            ("Redo", Tool::Redo, history.redo_label().is_some()),
            ("Find", Tool::Find, true),
            ("Panel", Tool::Panel, true),
            ("Add", Tool::Add, true),
            ("Link", Tool::Link, true),
            ("Delete", Tool::Delete, !selection.is_empty()),
            ("Done", Tool::Done, !interaction.is_idle() || !selection.is_empty()),
            ("Fly", Tool::Fly, true),
            ("Map", Tool::Miniature, true),
            ("Pin card", Tool::PinCard, selection.only_vertex().is_some() || is_on(Tool::PinCard)),
            ("Save", Tool::Save, true),
            ("Help", Tool::Lesson, true),
        ];
        let size = TILE * vec2(COLUMNS as f32, tools.len().div_ceil(COLUMNS) as f32);
        let point_size = POINT_ANGLE
            * place.distance(head.position).max(0.3)
            * view.preferences().comfort.text_scale();
        let mut board = Board::around(
            Pose::facing(place, head.position),
            size + Vec2::splat(2.0 * PADDING),
            point_size,
        );
        for (index, (label, tool, is_enabled)) in tools.into_iter().enumerate() {
            let cell = vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32);
            let width = if tool == Tool::Lesson { size.x } else { TILE.x };
            let rect =
                Rect::from_min_size(pos2(PADDING, PADDING) + TILE * cell, vec2(width, TILE.y));
            board.tiles.push(Tile { rect, label, tool, is_enabled, is_on: is_on(tool) });
        }
        Some(board)
    }
}
