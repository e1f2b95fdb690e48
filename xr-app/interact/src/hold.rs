//! Moving the drawing: in one hand, in two, and by the stick. Its coordinates never change.

use glam::DQuat;
use skein_space::{DrawingPoint, Placement, Pose, RoomPoint, shortest_turn};

use crate::hands::{HandState, Hands, ROLES};

/// Hands that are closer than this many metres give no direction and no scale.
const MIN_SPAN: f64 = 0.01;
const RADIANS_A_SECOND: f64 = 1.6;
/// At full deflection, the stick changes a distance or a scale by e to this power each second.
const GROWTH_A_SECOND: f64 = 0.9;
/// The stick brings nothing nearer than this many metres.
const NEAREST: f64 = 0.1;
const FARTHEST: f64 = 1e3;

/// The hands' grip on the drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hold {
    /// Each hand's pose in the last frame, if it held the drawing.
    poses: [Option<Pose>; 2],
    anchor: Option<Anchor>,
}

/// How things stood when the present hands took hold. Measuring from here lets no error build up.
#[derive(Clone, Copy, Debug)]
struct Anchor {
    poses: [Option<Pose>; 2],
    placement: Placement,
    /// The placement that the grip last gave. If it has changed since, something else has moved it.
    given: Placement,
}

impl Hold {
    /// Whether each hand holds the drawing.
    pub fn holders(&self) -> [bool; 2] {
        self.poses.map(|pose| pose.is_some())
    }

    /// Moves the drawing with the hands that held it in the last frame and still do. So a hand that
    /// joins, lets go, or loses or regains tracking moves nothing in that frame.
    pub fn follow(&mut self, hands: &Hands, holds: [bool; 2], placement: &mut Placement) {
        let now = ROLES.map(|role| hands.get(role).now.pose.filter(|_| holds[role as usize]));
        let before = std::mem::replace(&mut self.poses, now);
        let before = [0, 1].map(|hand| before[hand].filter(|_| now[hand].is_some()));
        let holders = |poses: [Option<Pose>; 2]| poses.map(|pose| pose.is_some());
        let anchor = self
            .anchor
            .take()
            .filter(|it| it.given == *placement && holders(it.poses) == holders(before));
        let anchor =
            anchor.unwrap_or(Anchor { poses: before, placement: *placement, given: *placement });

        let moved = match [0, 1].map(|hand| Some([anchor.poses[hand]?, before[hand]?, now[hand]?]))
        {
            [Some(first), Some(second)] => {
                let held = [first, second]
                    .map(|[start, ..]| anchor.placement.to_drawing(RoomPoint(start.position)));
                between_hands(placement, held, [first[1], second[1]], [first[2], second[2]])
            }
            [Some([start, _, now]), None] | [None, Some([start, _, now])] => {
                Some(if now == start {
                    anchor.placement
                } else {
                    anchor.placement.moved(now * start.inverse())
                })
            }
            [None, None] => None,
        };
        if let Some(moved) = moved.filter(Placement::is_usable) {
            *placement = moved;
            self.anchor = Some(Anchor { given: moved, ..anchor });
        }
    }
}

/// The placement that keeps two `held` points in the hands. It rolls about the line between them by
/// the mean of the hands' own rolls.
fn between_hands(
    placement: &Placement,
    held: [DrawingPoint; 2],
    before: [Pose; 2],
    now: [Pose; 2],
) -> Option<Placement> {
    let span = now[1].position - now[0].position;
    let held_span = placement.to_room(held[1]).0 - placement.to_room(held[0]).0;
    if span.length().min(held_span.length()) < MIN_SPAN {
        return None;
    }
    let axis = span.normalize();
    let swing = shortest_turn(held_span.normalize(), axis);
    let roll = |hand: usize| {
        let turn = now[hand].orientation * before[hand].orientation.conjugate() * swing.conjugate();
        2.0 * (turn.xyz().dot(axis) * turn.w.signum()).atan2(turn.w.abs())
    };
    let rotation =
        DQuat::from_axis_angle(axis, (roll(0) + roll(1)) / 2.0) * swing * placement.rotation;
    let scale = placement.scale * span.length() / held_span.length();
    Some(Placement::putting(held[0], RoomPoint(now[0].position), rotation.normalize(), scale))
}

/// By what factor the stick's Y changes a distance or a scale in this frame.
pub(crate) fn growth(hand: &HandState, hands: &Hands) -> f64 {
    (hand.now.stick.y * GROWTH_A_SECOND * hands.step).exp()
}

/// A `distance` after it has grown by a `factor`, as far as stays within sight.
pub(crate) fn pushed(distance: f64, factor: f64) -> f64 {
    (distance * factor).clamp(NEAREST.min(distance), FARTHEST.max(distance))
}

/// The stick's X orbits the drawing about its `centroid`. Its Y scales the drawing if the hand
/// holds it, and else moves it away or brings it nearer.
pub(crate) fn steer(
    placement: &Placement,
    centroid: RoomPoint,
    hand: &HandState,
    hands: &Hands,
    is_holding: bool,
    snap_degrees: Option<u8>,
) -> Placement {
    let smooth = hand.now.stick.x * RADIANS_A_SECOND * hands.step;
    let snap =
        |degrees| f64::from(hand.flick[0]) * (std::f64::consts::PI / (180.0 / f64::from(degrees)));
    let turn = DQuat::from_rotation_y(snap_degrees.map_or(smooth, snap));
    let factor = growth(hand, hands);
    if is_holding {
        return placement.about(centroid, turn, factor);
    }
    let offset = centroid.0 - hands.head.position;
    let away = offset.normalize_or(hands.head.forward());
    let distance = offset.length().max(NEAREST);
    placement.about(centroid, turn, 1.0).shifted(away * (pushed(distance, factor) - distance))
}
