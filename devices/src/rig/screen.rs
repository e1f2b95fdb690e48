//! A rig's `[[screen]]` tables.

use glam::{DMat3, DVec2, DVec3};
use skein_space::{Eye, Screen};
use toml_edit::Value;

use super::fields::{
    RigResult, TableReader, ValueResult, choice, flag, integer_in, list, number_in, point, text,
};

/// The longest side of a picture, in pixels, that current GPUs draw.
const MAX_PIXELS: u32 = 16_384;
const OUTPUT_KEYS: [&str; 4] = ["monitor", "origin", "flip", "keystone"];

/// One of the room's screens.
#[derive(Clone, Debug, PartialEq)]
pub struct RigScreen {
    /// Unique in its rig.
    pub name: String,
    /// The screen's rectangle in the room.
    pub screen: Screen,
    /// The width and height of one eye's picture.
    pub pixels: [u32; 2],
    /// Whether a cluster's node draws it.
    pub remote: bool,
    /// Whether each eye's picture goes where the other's would.
    pub swap_eyes: bool,
    /// Where its picture goes in every stereo mode but `dual`.
    pub output: ScreenOutput,
    /// The left and the right eye's projector, for `dual`.
    pub eyes: [ScreenOutput; 2],
}

/// A monitor or a projector.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ScreenOutput {
    /// Where its window goes, or `None` for the next free monitor.
    pub place: Option<WindowPlacement>,
    /// Whether the picture is mirrored left to right, and top to bottom.
    pub flip: [bool; 2],
    /// Where the picture's corners land.
    pub keystone: Keystone,
}

/// Where an output's window goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WindowPlacement {
    /// Full-screen on the monitor with this number, counted from 0.
    Monitor(usize),
    /// Full-screen on the monitor with this name.
    Named(String),
    /// Without a border, with its top left corner at this pixel of the desktop.
    Origin([i32; 2]),
}

/// The upper left, upper right, lower right and lower left corner of a picture as the viewer sees
/// it, in an output that runs from (0, 0) at the upper left to (1, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keystone([DVec2; 4]);

impl Keystone {
    /// `None` unless the corners, in their order, bound a convex shape near the output.
    pub fn new(corners: [DVec2; 4]) -> Option<Self> {
        let turns_right = (0..4).all(|first| {
            let [a, b, c] = [0, 1, 2].map(|step| corners[(first + step) % 4]);
            (b - a).perp_dot(c - b) > 1e-3
        });
        let is_near = corners.iter().all(|corner| (*corner - 0.5).abs().max_element() <= 1.5);
        (turns_right && is_near).then_some(Self(corners))
    }

    /// Clockwise from the upper left.
    pub fn corners(&self) -> [DVec2; 4] {
        self.0
    }
}

impl Default for Keystone {
    fn default() -> Self {
        Self([DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y])
    }
}

/// The key of the table that holds an eye's own output.
pub(super) fn eye_key(eye: Eye) -> &'static str {
    match eye {
        Eye::Left => "left",
        Eye::Right => "right",
    }
}

impl RigScreen {
    /// The screen that comes after the `earlier` ones.
    pub(super) fn read(fields: &TableReader, earlier: &[Self]) -> RigResult<Self> {
        let own = ["name", "lower_left", "lower_right", "upper_left", "pixels", "remote"];
        fields.allow(&[&own[..], &["swap_eyes", "left", "right"], &OUTPUT_KEYS].concat())?;
        let name = fields.optional("name", text)?;
        let name = name.unwrap_or_else(|| format!("screen-{}", earlier.len() + 1));
        if earlier.iter().any(|screen| screen.name == name) {
            return Err(fields.error_at("name", format!("two screens have the name {name:?}")));
        }
        let fields = fields.titled(format!("the screen {name:?}"));
        let corner = |key| fields.required(key, point);
        let screen = Screen::from_corners(
            corner("lower_left")?,
            corner("lower_right")?,
            corner("upper_left")?,
        )
        .map_err(|why| fields.error_at("lower_left", format!("screen {name:?}: {why}")))?;
        let output = ScreenOutput::read(&fields, &ScreenOutput::default())?;
        // Two projectors share a mirror, but never a monitor.
        let shared = ScreenOutput { place: None, ..output.clone() };
        let eye = |eye, inherited: &ScreenOutput| match fields.table(eye_key(eye), &OUTPUT_KEYS)? {
            Some(own) => ScreenOutput::read(&own, inherited),
            None => Ok(inherited.clone()),
        };
        Ok(Self {
            screen,
            pixels: fields.required("pixels", list(integer_in(1..=MAX_PIXELS)))?,
            remote: fields.optional("remote", flag)?.unwrap_or(false),
            swap_eyes: fields.optional("swap_eyes", flag)?.unwrap_or(false),
            eyes: [eye(Eye::Left, &output)?, eye(Eye::Right, &shared)?],
            output,
            name,
        })
    }
}

impl ScreenOutput {
    /// The projective map from the output to the picture, which undoes the flips and the keystone.
    pub fn warp(&self) -> DMat3 {
        let flips = DVec2::from(self.flip.map(|flip| f64::from(u8::from(flip))));
        let unflip = DMat3::from_translation(flips) * DMat3::from_scale(1.0 - 2.0 * flips);
        // The map that takes the three axes and their sum to these four corners.
        let basis = |keystone: Keystone| {
            let [a, b, c, d]: [DVec3; 4] = keystone.0.map(|corner| corner.extend(1.0));
            let first = DMat3::from_cols(a, b, c);
            first * DMat3::from_diagonal(first.inverse() * d)
        };
        basis(Keystone::default()) * basis(self.keystone).inverse() * unflip
    }

    fn read(fields: &TableReader, inherited: &Self) -> RigResult<Self> {
        let monitor = fields.optional("monitor", monitor)?;
        let origin = fields
            .optional("origin", list(integer_in(-65_536..=65_536)))?
            .map(WindowPlacement::Origin);
        if monitor.is_some() && origin.is_some() {
            return Err(fields.error_at("origin", "give `monitor` or `origin`, not both"));
        }
        let flips = [
            ("none", [false, false]),
            ("horizontal", [true, false]),
            ("vertical", [false, true]),
            ("both", [true, true]),
        ];
        Ok(Self {
            place: monitor.or(origin).or_else(|| inherited.place.clone()),
            flip: fields.optional("flip", choice(&flips))?.unwrap_or(inherited.flip),
            keystone: fields.optional("keystone", keystone)?.unwrap_or(inherited.keystone),
        })
    }
}

fn monitor(value: &Value) -> ValueResult<WindowPlacement> {
    let place = integer_in(0..=255)(value)
        .map(WindowPlacement::Monitor)
        .or(text(value).map(WindowPlacement::Named));
    place.map_err(|_| "a monitor's number, from 0, or its name in quotes".into())
}

fn keystone(value: &Value) -> ValueResult<Keystone> {
    let corners: [[f64; 2]; 4] = list(list(number_in(-1.0..=2.0, "")))(value)?;
    Keystone::new(corners.map(DVec2::from_array))
        .ok_or_else(|| "the corners of a convex shape, clockwise from the upper left".into())
}
