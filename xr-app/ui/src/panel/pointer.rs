//! The panel's one pointer, which the mouse and a hand take turns at.

use egui::{
    Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, TouchPhase, Vec2, pos2, vec2,
};
use glam::DVec2;
use skein_devices::Hand;
use skein_space::{Pose, Quad, RoomPoint};

use super::keyboard::Keyboard;

/// A ray that has pressed stays put until it has moved this many points, as a press jolts it.
const DRAG_THRESHOLD: f32 = 12.0;
/// How far a full push of the stick scrolls, in points a second.
const SCROLL_SPEED: f64 = 700.0;

/// Turns rays and presses into `egui`'s events.
#[derive(Default)]
pub struct Pointer {
    /// Where the pointer is, while it is on the panel or drags from it.
    pub spot: Option<Pos2>,
    /// Whether it is a hand's, and so has no keyboard beside it.
    pub is_ray: bool,
    /// The keys that a ray types on.
    pub keyboard: Keyboard,
    /// The events for the next pass.
    pub events: Vec<Event>,
    /// How many presses have ended on the panel.
    pub clicks: u32,
    press: Option<Press>,
    /// Whether a key has been pressed or let go, which looks otherwise but may be no event.
    has_used_key: bool,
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

/// Where one of the panel's points is.
pub fn to_room(quad: Quad, point: Pos2) -> RoomPoint {
    quad.to_room(DVec2::new(point.x.into(), point.y.into()))
}

impl Pointer {
    /// Whether the next pass has something to take in.
    pub fn has_news(&self) -> bool {
        !self.events.is_empty() || self.has_used_key
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        self.has_used_key = false;
        std::mem::take(&mut self.events)
    }

    /// The hand as it was last seen.
    pub fn hand(&self) -> &Hand {
        &self.before.0
    }

    /// Aims along a ray at the panel's `surface` of some size, and says whether the panel has the pointer.
    pub fn aim(&mut self, surface: Option<(Quad, Vec2)>, ray: Option<&Pose>, is_ray: bool) -> bool {
        let meet = |((quad, size), ray): ((Quad, Vec2), &Pose)| {
            let met = quad.meet(ray).filter(|_| quad.faces(ray.position))?.as_vec2();
            let spot = Some(pos2(met.x, met.y)).filter(|spot| spot.is_finite())?;
            (Rect::from_min_size(Pos2::ZERO, size).contains(spot) || self.press.is_some())
                .then_some(spot)
        };
        let Some(mut spot) = surface.zip(ray).and_then(meet) else {
            if self.is_ray == is_ray {
                self.leave();
            }
            return false;
        };
        match self.press {
            Some(_) if self.is_ray != is_ray => return false,
            Some(Press::Steady(at)) if is_ray && at.distance(spot) < DRAG_THRESHOLD => spot = at,
            Some(Press::Steady(_)) => self.press = Some(Press::Moving),
            _ => {}
        }
        self.is_ray = is_ray;
        if self.spot.replace(spot) != Some(spot) {
            self.events.push(Event::PointerMoved(spot));
        }
        true
    }

    /// Presses or releases where the pointer is aimed.
    pub fn press(&mut self, is_down: bool) {
        let Some(pos) = self.spot else { return };
        if is_down && self.keyboard.covers(pos) {
            (self.press, self.has_used_key) = (Some(Press::Key), true);
            return self.events.extend(self.keyboard.press(pos));
        }
        let before = std::mem::replace(&mut self.press, is_down.then_some(Press::Steady(pos)));
        self.clicks += u32::from(before.is_some());
        self.has_used_key |= matches!(before, Some(Press::Key));
        if is_down || matches!(before, Some(Press::Steady(_) | Press::Moving)) {
            self.events.push(button(pos, is_down));
        }
    }

    /// Ends a press so that no widget takes it for a click, or goes on with its drag.
    pub fn cancel_press(&mut self) {
        if self.press.take().is_some() {
            let nowhere = pos2(-1e4, -1e4);
            (self.events, self.spot) = (vec![button(nowhere, false), Event::PointerGone], None);
        }
    }

    /// Moves what is under the pointer by so many points.
    pub fn scroll(&mut self, delta: Vec2) {
        self.events.push(Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta,
            phase: TouchPhase::Move,
            source: egui::MouseWheelSource::Trackpad,
            modifiers: Modifiers::NONE,
        });
    }

    /// Takes the pointing hand of a frame at time `t`, and says whether it is at work on the panel.
    pub fn follow_hand(
        &mut self,
        surface: Option<(Quad, Vec2)>,
        hand: &Hand,
        t: f64,
        is_free: bool,
    ) -> bool {
        let (before, then) = std::mem::replace(&mut self.before, (*hand, t));
        // That press may be what gives a field the cursor, as on the palette's Find.
        self.is_ray |= self.spot.is_none() && hand.select && !before.select;
        if !self.aim(surface, hand.pose.as_ref().filter(|_| is_free && !hand.grab), true) {
            return false;
        }
        if hand.select != before.select {
            self.press(hand.select);
        }
        if hand.stick.is_finite() && hand.stick.length() > 0.2 {
            let step = (hand.stick * SCROLL_SPEED * (t - then).clamp(0.0, 0.1)).as_vec2();
            self.scroll(vec2(-step.x, step.y));
        }
        true
    }

    /// Lets go, and leaves the panel.
    pub fn leave(&mut self) {
        self.press(false);
        if self.spot.take().is_some() {
            self.events.push(Event::PointerGone);
        }
    }
}

fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    }
}
