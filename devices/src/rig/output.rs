//! The keys of a screen that say where its picture goes, and how it is bent and dimmed on the way.

use std::path::PathBuf;

use glam::{DMat3, DVec2, DVec3};
use toml_edit::Value;

use super::fields::{
    RigResult, TableReader, ValueResult, choice, integer_in, list, number_in, text,
};

pub(super) const OUTPUT_KEYS: [&str; 13] = [
    "monitor",
    "origin",
    "host",
    "flip",
    "keystone",
    "mesh",
    "warp",
    "blend",
    "gamma",
    "black_level",
    "blend_map",
    "black_map",
    "mask",
];
/// The keys of `blend`, in the order of [`ScreenOutput::blend`].
pub const SIDES: [&str; 4] = ["left", "right", "top", "bottom"];
/// The most points along each side of a `mesh`.
const MAX_MESH: usize = 17;

/// A monitor or a projector.
#[derive(Clone, Debug, PartialEq)]
pub struct ScreenOutput {
    /// Where its window goes, or `None` for the next free monitor.
    pub place: Option<WindowPlacement>,
    /// What SSH calls the machine that has it, if that is a node.
    pub host: Option<String>,
    /// Whether the picture is mirrored left to right, and top to bottom.
    pub flip: [bool; 2],
    /// Where the picture's corners land.
    pub keystone: Keystone,
    /// How far each point of an even grid over the picture is moved, in rows from the top. It may be empty.
    pub mesh: Vec<Vec<DVec2>>,
    /// A warp that another program has measured.
    pub warp: Option<WarpFile>,
    /// The share of the picture at each of its [`SIDES`] that a neighbour also lights.
    pub blend: [f64; 4],
    /// The projector's light is its signal to this power.
    pub gamma: f64,
    /// The light that it gives for black, as a share of that for white.
    pub black_level: f64,
    /// A picture that multiplies the signal. Like the next two, its path is from the rig's folder.
    pub blend_map: Option<PathBuf>,
    /// A picture that is the signal for black.
    pub black_map: Option<PathBuf>,
    /// A picture that is black where no light may fall.
    pub mask: Option<PathBuf>,
}

/// A mesh or an MPCDI file, with what the latter leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WarpFile {
    /// From the rig's folder.
    pub file: PathBuf,
    /// Which of several regions it is.
    pub region: Option<String>,
    /// Whether the first row of samples is the top one.
    pub is_top_first: Option<bool>,
    /// Whether samples are offsets, and not coordinates.
    pub holds_offsets: Option<bool>,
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

impl Default for ScreenOutput {
    fn default() -> Self {
        let (place, host, flip, keystone, mesh, warp, blend, black_level) = Default::default();
        let (blend_map, black_map, mask) = Default::default();
        Self {
            place,
            host,
            flip,
            keystone,
            mesh,
            warp,
            blend,
            gamma: 2.2,
            black_level,
            blend_map,
            black_map,
            mask,
        }
    }
}

impl ScreenOutput {
    /// The projective map that gives a picture its keystone, and then its flips.
    pub fn homography(&self) -> DMat3 {
        let flips = DVec2::from(self.flip.map(|flip| f64::from(u8::from(flip))));
        let flip = DMat3::from_translation(flips) * DMat3::from_scale(1.0 - 2.0 * flips);
        // The map that takes the three axes and their sum to these four corners.
        let basis = |keystone: Keystone| {
            let [a, b, c, d]: [DVec3; 4] = keystone.0.map(|corner| corner.extend(1.0));
            let first = DMat3::from_cols(a, b, c);
            first * DMat3::from_diagonal(first.inverse() * d)
        };
        flip * basis(self.keystone) * basis(Keystone::default()).inverse()
    }

    pub(super) fn read(fields: &TableReader, inherited: Self) -> RigResult<Self> {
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
        let path = |key| Ok(fields.optional(key, text)?.map(PathBuf::from));
        let black_level =
            fields.optional("black_level", number_in(0.0..=0.2, ", as a share of white"))?;
        Ok(Self {
            place: monitor.or(origin).or(inherited.place),
            host: fields.optional("host", host)?.or(inherited.host),
            flip: fields.optional("flip", choice(&flips))?.unwrap_or(inherited.flip),
            keystone: fields.optional("keystone", keystone)?.unwrap_or(inherited.keystone),
            mesh: fields.optional("mesh", mesh)?.unwrap_or(inherited.mesh),
            warp: WarpFile::read(fields)?.or(inherited.warp),
            blend: blend(fields)?.unwrap_or(inherited.blend),
            gamma: fields.optional("gamma", number_in(1.0..=4.0, ""))?.unwrap_or(inherited.gamma),
            black_level: black_level.unwrap_or(inherited.black_level),
            blend_map: path("blend_map")?.or(inherited.blend_map),
            black_map: path("black_map")?.or(inherited.black_map),
            mask: path("mask")?.or(inherited.mask),
        })
    }
}

impl WarpFile {
    fn read(output: &TableReader) -> RigResult<Option<Self>> {
        if output.has_value("warp") {
            return Ok(Some(Self {
                file: output.required("warp", text)?.into(),
                ..Self::default()
            }));
        }
        let Some(fields) = output.table("warp", &["file", "region", "first_row", "holds"])? else {
            return Ok(None);
        };
        Ok(Some(Self {
            file: fields.required("file", text)?.into(),
            region: fields.optional("region", text)?,
            is_top_first: fields
                .optional("first_row", choice(&[("top", true), ("bottom", false)]))?,
            holds_offsets: fields
                .optional("holds", choice(&[("offsets", true), ("coordinates", false)]))?,
        }))
    }
}

fn blend(output: &TableReader) -> RigResult<Option<[f64; 4]>> {
    let (Some(fields), mut shares) = (output.table("blend", &SIDES)?, [0.0; 4]) else {
        return Ok(None);
    };
    for (share, side) in shares.iter_mut().zip(SIDES) {
        *share = fields
            .optional(side, number_in(0.0..=1.0, ", as a share of the picture"))?
            .unwrap_or(0.0);
    }
    if shares[0] + shares[1] > 1.0 || shares[2] + shares[3] > 1.0 {
        return Err(output.error_at("blend", "the blends of opposite sides overlap each other"));
    }
    Ok(Some(shares))
}

fn mesh(value: &Value) -> ValueResult<Vec<Vec<DVec2>>> {
    let offset = |value| list(number_in(-0.5..=0.5, ""))(value).ok().map(DVec2::from_array);
    let rows = value.as_array().and_then(|rows| {
        rows.iter()
            .map(|row| row.as_array()?.iter().map(offset).collect())
            .collect::<Option<Vec<Vec<_>>>>()
    });
    let is_grid = |rows: &Vec<Vec<DVec2>>| {
        let is_even =
            |row: &Vec<_>| row.len() == rows[0].len() && (2..=MAX_MESH).contains(&row.len());
        rows.len() != 1 && rows.len() <= MAX_MESH && rows.iter().all(is_even)
    };
    rows.filter(is_grid).ok_or_else(|| {
        format!(
            "2 to {MAX_MESH} rows of one length, of 2 to {MAX_MESH} offsets [x, y] from -0.5 to 0.5"
        )
    })
}

/// Anything else could be an option of SSH's.
fn host(value: &Value) -> ValueResult<String> {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "@.-_:".contains(letter);
    let name = text(value).ok().filter(|name| !name.starts_with('-') && name.chars().all(is_plain));
    name.ok_or_else(|| "a machine's name or address, such as \"wall@node1\"".into())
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
