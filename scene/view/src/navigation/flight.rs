//! Ahmed and Eades's NavAssist: a flight from one point to another that keeps both in view.
//!
//! The camera rides the circular arc from which the two subtend most of its field of view, and
//! looks along the bisector. It also stands back along that line, or it would start inside a vertex.
//! That draws the ends toward the middle of the picture, unless the field of view narrows to match.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec2, DVec3};
use skein_space::{DrawingPoint, Pose, Shot, shortest_turn};

use super::context::Context;
use super::sampling::{CameraFrame, evenly, shares, smoothstep};

/// The share of the field of view that the two ends may span.
const MARGIN: f64 = 0.9;
/// How many turns of the arc about its chord are tried, and at how many frames each is judged.
const TURNS: u32 = 16;
const JUDGED_FRAMES: usize = 24;
/// A flight has left the pose that it started from after this share of its arc.
const JOIN: f64 = 0.3;
/// One that holds its ends takes this share of its arc to bring them to their places, and back.
const SETTLING: f64 = 0.12;
/// Ends that would need more zoom than this are nearer the middle of the picture.
const MAX_ZOOM: f64 = 20.0;

/// Where a flight keeps its two ends in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// Anywhere in view. The first is in the middle at the start, and the second at the end.
    Free,
    /// Each at its own side, by varying the field of view.
    HeldByZoom,
    /// Each at its own side, by not standing back, for a display whose field of view is fixed.
    HeldByDistance,
}

/// A flight to be planned.
#[derive(Clone, Copy, Debug)]
pub struct Flight {
    /// What it looks at first.
    pub from: DrawingPoint,
    /// What it looks at last.
    pub to: DrawingPoint,
    /// The narrower field of view, in radians, between 0 and π.
    pub field_of_view: f64,
    /// How far the eye is from either end when it looks at that.
    pub distance: f64,
    /// Which side it flies on: 1 for the one that shows most vertices, or the best scores, 0 for the
    /// one that shows the farthest, or a blend.
    pub visibility: f64,
    /// Where it keeps its ends.
    pub framing: Framing,
}

impl Flight {
    /// So many `frames`, at least two, with even flow. It starts exactly at `present`, if that is
    /// given, and then always ends with `to` in the middle. Between a point and itself there is one frame.
    pub fn frames(
        &self,
        context: &Context,
        present: Option<Shot>,
        frames: usize,
    ) -> Vec<CameraFrame> {
        let Some(along) = self.along() else {
            let orientation = present.map_or(DQuat::IDENTITY, |shot| shot.orientation);
            return vec![Shot { target: self.to, orientation, distance: self.distance }.into()];
        };
        evenly(&self.curve(along, self.best_side(along, context, present), present), frames)
    }

    pub(super) fn length(&self) -> f64 {
        let chord = self.to.0 - self.from.0;
        let unit = chord.abs().max_element();
        if unit > 0.0 { (chord / unit).length() * unit } else { 0.0 }
    }

    fn along(&self) -> Option<DVec3> {
        ((self.to.0 - self.from.0) / self.length()).try_normalize()
    }

    /// The target, the direction from it to the eye, and their distance, at a `share` of the arc.
    pub(super) fn at(&self, along: DVec3, side: DVec3, share: f64) -> (DVec3, DVec3, f64) {
        let half = MARGIN * self.field_of_view / 2.0;
        let (sin, cos) = (half + share * (PI - 2.0 * half)).sin_cos();
        let progress = match share {
            0.0 | 1.0 => share,
            _ => (0.5 - half.tan() * cos / sin / 2.0).clamp(0.0, 1.0),
        };
        let rise = (sin * sin - half.sin().powi(2)).max(0.0) / ((2.0 * half).sin() * sin);
        let target = self.from.0.lerp(self.to.0, progress);
        (target, side * sin - along * cos, self.distance + self.length() * rise)
    }

    /// As [`at`](Self::at) and then the zoom, with the ends a `weight` of the way to their places.
    fn framed(
        &self,
        along: DVec3,
        side: DVec3,
        share: f64,
        weight: f64,
    ) -> (DVec3, DVec3, f64, f64) {
        let (target, back, distance) = self.at(along, side, share);
        match self.framing {
            Framing::Free => (target, back, distance, 1.0),
            _ if weight == 0.0 => (target, back, distance, 1.0),
            Framing::HeldByDistance => (target, back, distance - weight * self.distance, 1.0),
            Framing::HeldByZoom => {
                // In the arc's plane, where the ends are at 0 and at 1 on X.
                let in_plane = |it: DVec3| DVec2::new(it.dot(along), it.dot(side));
                let free = in_plane((target - self.from.0) / self.length());
                let eye = free + in_plane(back) * (distance / self.length());
                let [first, second] = [-eye, DVec2::X - eye];
                let bisected = first.length() / (first.length() + second.length());
                let half = first.perp_dot(second).abs().atan2(first.dot(second)) / 2.0;
                let zoom = (MARGIN * self.field_of_view / 2.0).tan() / half.tan();
                let zoom = zoom.clamp(1.0, MAX_ZOOM).powf(weight);

                let progress = free.x + (bisected - free.x) * weight;
                let offset = eye - DVec2::X * progress;
                let back = (along * offset.x + side * offset.y).normalize();
                let distance = offset.length() * self.length() / zoom;
                (self.from.0.lerp(self.to.0, progress), back, distance, zoom)
            }
        }
    }

    /// The arc on one side, finely sampled. Each shot takes its up from the one before, since the
    /// line of sight may pass through the vertical.
    pub(super) fn curve(
        &self,
        along: DVec3,
        side: DVec3,
        present: Option<Shot>,
    ) -> Vec<CameraFrame> {
        let settles = present.is_some() || self.framing == Framing::HeldByDistance;
        let at = |share: f64| {
            let weight = if settles { smoothstep(share.min(1.0 - share) / SETTLING) } else { 1.0 };
            self.framed(along, side, share, weight)
        };
        let (target, back, distance, zoom) = at(0.0);
        let orientation = Pose::facing(DVec3::ZERO, back).orientation.normalize();
        let start = present.unwrap_or(Shot { target: DrawingPoint(target), orientation, distance });
        let (shift, swing) =
            (start.target.0 - target, shortest_turn(back, start.back()).to_scaled_axis());
        let (ratio, mut shot) = (start.distance / distance, start);
        let next = |share: f64| {
            let (target, back, distance, zoom) = at(share);
            let weight = 1.0 - smoothstep(share / JOIN);
            shot = Shot {
                target: DrawingPoint(target + shift * weight),
                distance: distance * ratio.powf(weight),
                ..shot.seen_from(DQuat::from_scaled_axis(swing * weight) * back)
            };
            CameraFrame { shot, zoom }
        };
        [CameraFrame { shot: start, zoom }].into_iter().chain(shares().skip(1).map(next)).collect()
    }

    /// Of sides that are equally good, the one that the camera is on already.
    fn best_side(&self, along: DVec3, context: &Context, present: Option<Shot>) -> DVec3 {
        let first = present.map_or(DVec3::Z, |shot| shot.back()).reject_from_normalized(along);
        let first = if first.length() > 1e-6 { first } else { along.any_orthonormal_vector() };
        let judged: Vec<_> = (0..TURNS)
            .map(|step| DQuat::from_axis_angle(along, TAU * f64::from(step) / f64::from(TURNS)))
            .map(|turn| turn * first.normalize())
            .map(|side| (side, self.judge(along, side, context)))
            .collect();
        // One is a count and the other a length, so each is taken as a share of its greatest.
        let most =
            [0, 1].map(|it| judged.iter().map(|side| side.1[it].abs()).fold(1e-300, f64::max));
        let score = |[seen, depth]: [f64; 2]| {
            self.visibility * seen / most[0] + (1.0 - self.visibility) * depth / most[1]
        };
        let better = |best: (DVec3, _), next: (DVec3, _)| {
            if score(next.1) > score(best.1) + 1e-9 { next } else { best }
        };
        judged.iter().copied().fold(judged[0], better).0
    }

    /// Summed over the frames: what the vertices in view are worth, and how far away the farthest is.
    fn judge(&self, along: DVec3, side: DVec3, context: &Context) -> [f64; 2] {
        let (unit, mut sums) = (self.length(), [0.0; 2]);
        for frame in evenly(&self.curve(along, side, None), JUDGED_FRAMES) {
            let (eye, forward) = (frame.eye().0, -frame.shot.back());
            let least_cosine = (frame.narrowed(self.field_of_view) / 2.0).cos();
            let seen_at = |point: &DrawingPoint| {
                let offset = (point.0 - eye) / unit;
                Some(offset.length()).filter(|&it| offset.dot(forward) >= least_cosine * it)
            };
            let (count, farthest) = (context.points.iter().filter_map(seen_at))
                .fold((0.0, 0.0_f64), |(count, farthest), next| (count + 1.0, farthest.max(next)));
            sums[0] += context.scored.as_ref().map_or(count, |scored| {
                scored.iter().filter(|it| seen_at(&it.0).is_some()).map(|it| it.1).sum()
            });
            sums[1] += farthest;
        }
        sums
    }
}
