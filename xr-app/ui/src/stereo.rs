//! Putting panels at their true depth. Text that is painted over something nearer cannot be fused by
//! two eyes, though for one it is only easier to read.

use egui::{Rect, pos2};
use glam::DVec3;
use skein_render::{FrameScene, PanelMesh};
use skein_space::{Pose, Quad};

use crate::hud_layout::HudLayout;

/// Lets hands hide the panels behind them, and puts the panels in order of their planes' distances.
/// The drawing is cleared from before each card, so the labels of that part go too.
pub fn arrange(scene: &mut FrameScene, layout: &HudLayout) {
    if !layout.is_stereo {
        return;
    }
    let (head, mut panels) = (layout.head.position, scene.panels.split_off(scene.backdrops));
    let cards_of = |panel: &PanelMesh| {
        let quad = Quad { corner: panel.corner, point_size: panel.point_size };
        Vec::from_iter(panel.cards.iter().map(|&card| (quad, card)))
    };
    let cards = Vec::from_iter(panels.iter().filter(|it| !it.is_label).flat_map(cards_of));
    panels.retain(|panel| !(panel.is_label && is_before(panel, &cards, head)));
    panels.iter_mut().for_each(|panel| panel.is_occluded = true);
    // Rounded, so that those in a screen's plane keep their order.
    let depth = |panel: &PanelMesh| panel.corner.inverse().transform(head).z.abs() as f32;
    panels.sort_by_cached_key(|panel| std::cmp::Reverse(depth(panel).to_bits()));
    scene.panels.append(&mut panels);
}

/// Whether a label, or its vertex, is between the head and one of the `cards`.
fn is_before(label: &PanelMesh, cards: &[(Quad, Rect)], head: DVec3) -> bool {
    let corners = label.cards.iter().flat_map(|&card| label.corners(card));
    corners.chain([label.corner.position]).any(|point| {
        let onward = Pose::facing(point, head);
        let mut met = cards.iter().filter_map(|(quad, card)| Some((quad.meet(&onward)?, card)));
        met.any(|(at, card)| card.contains(pos2(at.x as f32, at.y as f32)))
    })
}
