//! Where the panel is in the room, and pointing at it.

use egui::{
    Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, TouchPhase, Vec2, pos2, vec2,
};
use glam::{DQuat, DVec3};
use skein_devices::Hand;
use skein_space::{Pose, RoomPoint, Screen};

use super::{Panel, WIDTH};
use crate::ui::PIXELS_PER_POINT;

/// Between a docked panel and the edges of its screen, in points.
const MARGIN: f64 = 10.0;
/// Away from a screen the panel is this many points high, and a point is this many metres.
const HEIGHT: f64 = 620.0;
const POINT_SIZE: f64 = 0.00062;
/// A held panel's lower edge is here from the hand, and it leans away by this many radians.
const HELD: (DVec3, f64) = (DVec3::new(0.0, 0.04, -0.08), -0.35);
/// With no hand to hold it, its middle is here from the head that opened it.
const FLOATING: DVec3 = DVec3::new(-0.22, -0.08, -0.5);
/// A ray that has pressed stays put until it has moved this many points, as a press jolts it.
const STEADYING: f32 = 12.0;
/// How far a full push of the stick scrolls, in points a second.
const SCROLLING: f64 = 700.0;

/// A screen that the panel lies in, at its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dock {
    pub screen: Screen,
    /// Metres for each point.
    pub point_size: f64,
    /// The pixels of a point, where the screen is a window and so has a fixed number.
    pub pixels_per_point: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// The top left corner. It faces that pose's +Z.
    pub corner: Pose,
    /// Metres for each point.
    pub point_size: f64,
    /// In points.
    pub height: f32,
    pub is_docked: bool,
    /// How finely its text is drawn.
    pub pixels_per_point: f32,
}

impl Place {
    pub fn docked(&Dock { screen, point_size, pixels_per_point }: &Dock) -> Self {
        let half = screen.size() / 2.0 - MARGIN * point_size;
        let corner = screen.centre() * Pose::at(DVec3::new(-half.x, half.y, 0.0));
        let height = (2.0 * half.y / point_size).round().max(1.0) as f32;
        Self {
            corner,
            point_size,
            height,
            is_docked: true,
            pixels_per_point: pixels_per_point.unwrap_or(PIXELS_PER_POINT),
        }
    }

    /// Standing on a hand, like a palette.
    pub fn held(hand: &Pose) -> Self {
        let foot = *hand * Pose { position: HELD.0, orientation: DQuat::from_rotation_x(HELD.1) };
        Self::around(foot * Pose::at(DVec3::Y * HEIGHT / 2.0 * POINT_SIZE))
    }

    pub fn before(head: &Pose) -> Self {
        Self::around(Pose::facing(head.transform(FLOATING), head.position))
    }

    fn around(middle: Pose) -> Self {
        let corner =
            middle * Pose::at(DVec3::new(-f64::from(WIDTH), HEIGHT, 0.0) / 2.0 * POINT_SIZE);
        Self {
            corner,
            point_size: POINT_SIZE,
            height: HEIGHT as f32,
            is_docked: false,
            pixels_per_point: PIXELS_PER_POINT,
        }
    }

    /// Where one of its points is.
    pub fn to_room(self, point: Pos2) -> RoomPoint {
        let offset = DVec3::new(point.x.into(), (-point.y).into(), 0.0);
        RoomPoint(self.corner.transform(offset * self.point_size))
    }

    /// Where a ray meets its plane, from the front.
    fn meet(&self, ray: &Pose) -> Option<Pos2> {
        let ray = self.corner.inverse() * *ray;
        let along = -ray.position.z / ray.forward().z;
        let met = ((ray.position + ray.forward() * along) / self.point_size).as_vec3();
        (ray.position.z > 0.0 && along > 0.0 && met.is_finite()).then_some(pos2(met.x, -met.y))
    }
}

/// The one pointer, which the mouse and a hand take turns at.
#[derive(Debug, Default)]
pub struct Pointing {
    /// Where it is, while it is on the panel or drags from it.
    pub spot: Option<Pos2>,
    /// Whether it is a hand's, and so has no keyboard beside it.
    pub is_ray: bool,
    press: Option<Press>,
    /// The hand in the frame before, and that frame's time.
    before: (Hand, f64),
}

#[derive(Clone, Copy, Debug)]
enum Press {
    /// On a widget, and not yet moved from this point.
    Steady(Pos2),
    Moving,
    /// On the keyboard, which `egui` must not hear of: the field would lose its cursor.
    Key,
}

impl Panel {
    /// How many metres of its screen's left it takes.
    pub fn margin(&self) -> f64 {
        let docked = self.place.filter(|place| place.is_docked);
        docked.map_or(0.0, |place| (f64::from(self.size().x) + MARGIN) * place.point_size)
    }

    /// Aims the pointer along a ray, and says whether the panel has it.
    pub fn aim(&mut self, ray: Option<&Pose>, is_ray: bool) -> bool {
        let (area, pointing) = (Rect::from_min_size(Pos2::ZERO, self.size()), &mut self.pointing);
        let met = self.place.zip(ray).and_then(|(place, ray)| place.meet(ray));
        let Some(mut spot) = met.filter(|&it| area.contains(it) || pointing.press.is_some()) else {
            if pointing.is_ray == is_ray {
                self.leave();
            }
            return false;
        };
        match pointing.press {
            Some(_) if pointing.is_ray != is_ray => return false,
            Some(Press::Steady(at)) if is_ray && at.distance(spot) < STEADYING => spot = at,
            Some(Press::Steady(_)) => pointing.press = Some(Press::Moving),
            _ => {}
        }
        pointing.is_ray = is_ray;
        if pointing.spot.replace(spot) != Some(spot) {
            self.send(Event::PointerMoved(spot));
        }
        true
    }

    /// Presses or releases the pointer where it is aimed.
    pub fn press(&mut self, is_down: bool) {
        let Some(pos) = self.pointing.spot else { return };
        if is_down && self.keyboard.covers(pos) {
            self.pointing.press = Some(Press::Key);
            self.events.extend(self.keyboard.press(pos));
            return self.touch();
        }
        let before =
            std::mem::replace(&mut self.pointing.press, is_down.then_some(Press::Steady(pos)));
        self.transcript.clicks += u32::from(before.is_some());
        self.touch();
        if is_down || matches!(before, Some(Press::Steady(_) | Press::Moving)) {
            let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
            self.send(Event::PointerButton { pos, button, pressed: is_down, modifiers });
        }
    }

    /// Moves what is under the pointer by so many points.
    pub fn scroll(&mut self, delta: Vec2) {
        self.send(Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta,
            phase: TouchPhase::Move,
            source: egui::MouseWheelSource::Trackpad,
            modifiers: Modifiers::NONE,
        });
    }

    /// Takes the pointing hand of a frame at time `t`, and says whether it is at work on the panel.
    /// One that is not `free` is busy with the drawing.
    pub fn follow_hand(&mut self, hand: &Hand, t: f64, is_free: bool) -> bool {
        let (before, then) = std::mem::replace(&mut self.pointing.before, (*hand, t));
        if !self.aim(hand.pose.as_ref().filter(|_| is_free && !hand.grab), true) {
            return false;
        }
        if hand.select != before.select {
            self.press(hand.select);
        }
        if hand.cancel && !before.cancel {
            self.stop_typing();
        }
        if hand.stick.is_finite() && hand.stick.length() > 0.2 {
            let step = (hand.stick * SCROLLING * (t - then).clamp(0.0, 0.1)).as_vec2();
            self.scroll(vec2(-step.x, step.y));
        }
        true
    }

    /// The hand that is at work on the panel, and where its ray ends.
    pub fn beam(&self) -> Option<(Pose, RoomPoint)> {
        let spot = self.pointing.spot.filter(|_| self.pointing.is_ray)?;
        Some((self.pointing.before.0.pose?, self.place?.to_room(spot)))
    }

    pub(super) fn leave(&mut self) {
        self.press(false);
        if self.pointing.spot.take().is_some() {
            self.send(Event::PointerGone);
        }
    }
}
