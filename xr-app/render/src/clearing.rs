//! Clearings: the spaces between the eyes and a card, in which none of the drawing is shown. So both
//! eyes can read all of the card, and yet nothing is painted over what is nearer.
//!
//! They are kept in axes whose X runs through both eyes. A plane through that line is at the same
//! height in both pictures, so such planes cut space into wedges, and each lists the few that it meets.

use std::f64::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use egui::Rect;
use glam::{DAffine3, DQuat, DVec3, Vec4};
use skein_space::Pose;

use crate::PanelMesh;
use crate::view::{PassView, rows};

/// As in `clearing.wgsl`.
const MAX_CLEARINGS: usize = 64;
const WEDGES: usize = 256;
/// A clearing ends this many metres behind its card, so that nothing flickers in the card's plane.
const OVERSHOOT: f64 = 0.001;

/// A rectangle in the room that nothing of the drawing is to hide.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Card {
    /// Clockwise from its front.
    corners: [DVec3; 4],
    is_label: bool,
}

impl Card {
    /// Those of the panels that the drawing could hide, with the labels last.
    pub fn all(panels: &[PanelMesh]) -> Vec<Self> {
        let mut cards = Vec::new();
        for panel in panels.iter().filter(|panel| panel.is_occluded) {
            let card =
                |&rect: &Rect| Self { corners: panel.corners(rect), is_label: panel.is_label };
            cards.extend(panel.cards.iter().rev().map(card));
        }
        // Panels come from the back, and the nearest labels matter most.
        cards.reverse();
        cards.sort_by_key(|card| card.is_label);
        cards
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Clearings {
    from_eyes: [[Vec4; 3]; 2],
    /// Each clearing is on the positive sides of five planes.
    planes: [[Vec4; 5]; MAX_CLEARINGS],
    /// A bit for each clearing that meets the wedge.
    wedges: [u64; WEDGES],
    /// A bit for each that is a label's.
    labels: u64,
    /// A solid whose radius has a greater slope than this hides a label, and is not cut by it.
    label_slope: f32,
    padding: u32,
}

impl Clearings {
    /// Those before the first few `cards`. A lone eye's partner is as far to the other side of the head.
    pub fn before(cards: &[Card], view: &PassView<'_>) -> Self {
        let aside = view.eyes[0].pose.position - view.head.0;
        let across = (aside * aside.x.signum()).try_normalize().unwrap_or(DVec3::X);
        let orientation = DQuat::from_rotation_arc(DVec3::X, across);
        let from_room = Pose { position: view.head.0, orientation }.inverse();
        let eyes = [-1.0, 1.0].map(|side| DVec3::X * side * aside.length());

        let mut clearings = Self::zeroed();
        for (from_eye, eye) in clearings.from_eyes.iter_mut().zip(view.eyes) {
            let Pose { position, orientation } = from_room * eye.pose;
            *from_eye = rows(DAffine3::from_rotation_translation(orientation, position));
        }
        for (index, card) in cards.iter().take(MAX_CLEARINGS).enumerate() {
            let corners = card.corners.map(|corner| from_room.transform(corner));
            let Some(planes) = hull(corners, eyes) else { continue };
            clearings.planes[index] = planes;
            wedges(corners).for_each(|wedge| clearings.wedges[wedge] |= 1 << index);
            if card.is_label {
                clearings.labels |= 1 << index;
                clearings.label_slope =
                    (corners[0].distance(corners[3]) / corners[0].length()) as f32;
            }
        }
        clearings
    }
}

/// The planes round a card and both eyes, unless one of those is behind it.
fn hull(corners: [DVec3; 4], eyes: [DVec3; 2]) -> Option<[Vec4; 5]> {
    let plane = |normal: DVec3, through: DVec3| normal.extend(-normal.dot(through)).as_vec4();
    let front = (corners[3] - corners[0]).cross(corners[1] - corners[0]).try_normalize()?;
    let side = |index: usize| {
        let (from, to) = (corners[index], corners[(index + 1) % 4]);
        let [left, right] = eyes.map(|eye| (from - eye).cross(to - eye).normalize_or_zero());
        plane(if left.dot(eyes[1] - eyes[0]) >= 0.0 { left } else { right }, from)
    };
    let back = plane(front, corners[0] - front * OVERSHOOT);
    let is_faced = eyes.iter().all(|&eye| front.dot(eye - corners[0]) > 0.0);
    is_faced.then(|| [side(0), side(1), side(2), side(3), back])
}

/// The wedges that a card meets.
fn wedges(corners: [DVec3; 4]) -> impl Iterator<Item = usize> {
    let angles = corners.map(|corner| corner.y.atan2(-corner.z));
    let turns = angles.map(|angle| (angle - angles[0] + PI).rem_euclid(TAU) - PI);
    let [least, most] = [f64::min, f64::max].map(|pick| turns.into_iter().fold(0.0, pick));
    let [first, last] = [least, most].map(|turn| wedge_at(angles[0] + turn));
    // One that is beside the head may surround the line through the eyes.
    let count = if most - least < PI { (last + WEDGES - first) % WEDGES + 1 } else { WEDGES };
    (first..first + count).map(|wedge| wedge % WEDGES)
}

/// As in `clearing.wgsl`, which needs no arctangent for it.
fn wedge_at(angle: f64) -> usize {
    let (up, ahead) = angle.sin_cos();
    let rise = up / (up.abs() + ahead.abs());
    let quarters = if ahead > 0.0 { 1.0 + rise } else { 3.0 - rise };
    ((quarters * WEDGES as f64 / 4.0) as usize).min(WEDGES - 1)
}
