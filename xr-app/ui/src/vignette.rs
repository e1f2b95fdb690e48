//! Darkening the edge of the view while the drawing moves by itself, which eases motion sickness.

use egui::{Color32, Context, Mesh, Pos2};
use glam::DVec3;
use skein_interact::{Feedback, Workspace};
use skein_space::{Placement, Pose};
use skein_view::JobState;

use crate::canvas::Canvas;
use crate::room::add_bands;

/// It closes in this many seconds, and opens in that many.
const FADE: (f32, f32) = (0.1, 0.4);
/// The slopes from the view's middle at which it begins, is full, and ends far out of sight.
const RINGS: [f32; 3] = [0.5, 0.95, 8.0];
const SECTORS: u32 = 40;

#[derive(Default)]
pub struct Vignette {
    last: Option<(Placement, f64)>,
    strength: f32,
}

impl Vignette {
    /// Follows the drawing. What a hand moves agrees with what the body feels, and darkens nothing.
    pub fn follow(
        &mut self,
        workspace: Workspace<'_>,
        feedback: &Feedback<'_>,
        is_wanted: bool,
        now: f64,
    ) {
        let is_held = feedback.rays.iter().any(|ray| ray.is_holding);
        let is_changing = workspace.drawing.job() != JobState::Idle;
        self.update(workspace.placement, is_held || !is_wanted, is_changing && is_wanted, now);
    }

    fn update(&mut self, placement: Placement, is_held: bool, is_changing: bool, now: f64) {
        let Some((before, then)) = self.last.replace((placement, now)) else { return };
        let moves_itself = is_changing || !is_held && placement != before;
        let seconds = (now - then) as f32;
        self.strength =
            (self.strength + seconds / if moves_itself { FADE.0 } else { -FADE.1 }).clamp(0.0, 1.0);
    }

    pub fn paint(&self, context: &Context, head: &Pose) -> Option<Canvas> {
        let dark = Color32::from_black_alpha((self.strength * 255.0) as u8);
        let mut mesh = Mesh::default();
        let circles = [(RINGS[0], Color32::TRANSPARENT), (RINGS[1], dark), (RINGS[2], dark)];
        add_bands(&mut mesh, Pos2::ZERO, &circles, SECTORS);
        let mut canvas = Canvas::new(context, *head * Pose::at(DVec3::NEG_Z), 1.0);
        canvas.add(mesh);
        (self.strength > 0.0).then_some(canvas)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_closes_while_the_drawing_moves_unheld_and_opens_again() {
        let (mut vignette, mut now, mut placement) =
            (Vignette::default(), 0.0, Placement::IDENTITY);
        let mut after_a_second = |step: f64, is_held| {
            for _ in 0..90 {
                (now, placement) = (now + 0.011, placement.shifted(DVec3::X * step));
                vignette.update(placement, is_held, false, now);
            }
            vignette.strength
        };
        assert_eq!(
            [after_a_second(0.01, true), after_a_second(0.01, false), after_a_second(0.0, false)],
            [0.0, 1.0, 0.0]
        );
    }
}
