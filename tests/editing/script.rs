//! Writing a recording as one would act it out.

use glam::{DQuat, DVec2, DVec3, dvec2};
use skein_devices::recording::Writer;
use skein_devices::{Hand, InputFrame};
use skein_space::Pose;

pub const RATE: f64 = 50.0;

#[derive(Clone, Copy)]
pub enum Button {
    Select,
    Cancel,
    Menu,
    Grab,
    OtherGrab,
}

pub struct Script {
    pub frame: InputFrame,
    bytes: Vec<u8>,
}

impl Script {
    /// Starts with the dominant hand alone, here and pointing along −Z.
    pub fn at(hand: DVec3) -> Self {
        let dominant = Hand { pose: Some(Pose::at(hand)), ..Hand::default() };
        let head = Some(Pose::at(DVec3::new(0.0, 1.6, 0.0)));
        let mut script = Self {
            frame: InputFrame { head, dominant, ..InputFrame::default() },
            bytes: Vec::new(),
        };
        script.wait(0.2);
        script
    }

    pub fn text(&self) -> &[u8] {
        &self.bytes
    }

    pub fn wait(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds * RATE).round() as u32 {
            self.frame.t += 1.0 / RATE;
            Writer::new(&mut self.bytes).frame(&self.frame).unwrap();
        }
        self
    }

    pub fn set(&mut self, button: Button, is_down: bool) -> &mut Self {
        let InputFrame { dominant, other, .. } = &mut self.frame;
        *match button {
            Button::Select => &mut dominant.select,
            Button::Cancel => &mut dominant.cancel,
            Button::Menu => &mut dominant.menu,
            Button::Grab => &mut dominant.grab,
            Button::OtherGrab => &mut other.grab,
        } = is_down;
        self.wait(0.04)
    }

    pub fn click(&mut self, button: Button) -> &mut Self {
        self.set(button, true).set(button, false)
    }

    /// Glides each hand to a pose, and rests there.
    pub fn glide(&mut self, dominant: Option<Pose>, other: Option<Pose>) -> &mut Self {
        let start = self.frame;
        for step in 1..=5 {
            let share = f64::from(step) / 5.0;
            let between = |from: Option<Pose>, to: Option<Pose>| match (from, to) {
                (Some(from), Some(to)) if step < 5 => Some(Pose {
                    position: from.position.lerp(to.position, share),
                    orientation: from.orientation.slerp(to.orientation, share),
                }),
                _ => to.or(from),
            };
            self.frame.dominant.pose = between(start.dominant.pose, dominant);
            self.frame.other.pose = between(start.other.pose, other);
            self.wait(1.0 / RATE);
        }
        self.wait(0.2)
    }

    pub fn hand(&self) -> Pose {
        self.frame.dominant.pose.unwrap()
    }

    pub fn shift(&mut self, offset: DVec3) -> &mut Self {
        self.glide(Some(Pose::at(offset) * self.hand()), None)
    }

    pub fn other_to(&mut self, position: DVec3) -> &mut Self {
        self.glide(None, Some(Pose::at(position)))
    }

    pub fn aim(&mut self, point: DVec3) -> &mut Self {
        let orientation =
            DQuat::from_rotation_arc(DVec3::NEG_Z, (point - self.hand().position).normalize());
        self.glide(Some(Pose { orientation, ..self.hand() }), None)
    }

    pub fn drag(&mut self, offset: DVec3) -> &mut Self {
        self.set(Button::Select, true).shift(offset).set(Button::Select, false)
    }

    pub fn stick(&mut self, lean: DVec2, seconds: f64) -> &mut Self {
        self.frame.dominant.stick = lean;
        self.wait(seconds).frame.dominant.stick = DVec2::ZERO;
        self.wait(0.04)
    }

    /// Chooses a row of the open menu by the stick, counting from the highlighted one.
    pub fn choose(&mut self, row: usize) -> &mut Self {
        for _ in 0..row {
            self.stick(dvec2(0.0, -1.0), 0.04);
        }
        self.click(Button::Select)
    }

    pub fn menu(&mut self, row: usize) -> &mut Self {
        self.click(Button::Menu).choose(row)
    }
}
