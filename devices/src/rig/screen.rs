//! A rig's `[[screen]]` tables.

use glam::DVec2;
use skein_space::{Eye, Pose, Screen};

use super::fields::{
    RigResult, TableReader, flag, integer_in, list, number, number_in, point, text,
};
use super::output::{OUTPUT_KEYS, ScreenOutput, WindowPlacement};

/// The longest side of a picture, in pixels, that current GPUs draw.
const MAX_PIXELS: u32 = 16_384;
/// The most rows of tiles, and the most columns.
const MAX_TILES: u32 = 32;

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
    /// Whether it is drawn for the second viewer's eyes.
    pub is_seconds: bool,
    /// Whether each eye's picture goes where the other's would.
    pub swap_eyes: bool,
    /// Where its picture goes in every stereo mode but `dual`.
    pub output: ScreenOutput,
    /// The left and the right eye's projector, for `dual`.
    pub eyes: [ScreenOutput; 2],
    /// Which of the file's tables it is. A tile has none to itself.
    pub table: Option<usize>,
}

/// The key of the table that holds an eye's own output.
pub(super) fn eye_key(eye: Eye) -> &'static str {
    match eye {
        Eye::Left => "left",
        Eye::Right => "right",
    }
}

impl RigScreen {
    /// Its one output, or an eye's.
    pub fn output_of(&self, eye: Option<Eye>) -> &ScreenOutput {
        eye.map_or(&self.output, |eye| &self.eyes[eye as usize])
    }

    /// The screen of the table with this `index`, or its tiles.
    pub(super) fn read(
        fields: &TableReader,
        index: usize,
        earlier: &[Self],
    ) -> RigResult<Vec<Self>> {
        let own = ["name", "lower_left", "lower_right", "upper_left", "pixels", "remote", "viewer"];
        fields
            .allow(&[&own[..], &["tiles", "swap_eyes", "left", "right"], &OUTPUT_KEYS].concat())?;
        let name =
            fields.optional("name", text)?.unwrap_or_else(|| format!("screen-{}", index + 1));
        Self::check_name(fields, &name, earlier)?;
        let fields = fields.titled(format!("the screen {name:?}"));
        let corner = |key| fields.required(key, point);
        let screen = Screen::from_corners(
            corner("lower_left")?,
            corner("lower_right")?,
            corner("upper_left")?,
        )
        .map_err(|why| fields.error_at("lower_left", format!("screen {name:?}: {why}")))?;
        let output = ScreenOutput::read(&fields, ScreenOutput::default())?;
        // Two projectors share a mirror, but never a monitor.
        let shared = ScreenOutput { place: None, ..output.clone() };
        let eye = |eye, inherited| match fields.table(eye_key(eye), &OUTPUT_KEYS)? {
            Some(own) => ScreenOutput::read(&own, inherited),
            None => Ok(inherited),
        };
        let whole = Self {
            screen,
            pixels: fields.required("pixels", list(integer_in(1..=MAX_PIXELS)))?,
            remote: fields.optional("remote", flag)?.unwrap_or(false),
            is_seconds: fields.optional("viewer", integer_in(1..=2))? == Some(2),
            swap_eyes: fields.optional("swap_eyes", flag)?.unwrap_or(false),
            eyes: [eye(Eye::Left, output.clone())?, eye(Eye::Right, shared)?],
            output,
            name,
            table: Some(index),
        };
        match fields.table("tiles", &["rows", "columns", "bezel"])? {
            Some(tiles) => whole.tiles(&tiles),
            None => Ok(vec![whole]),
        }
    }

    pub(super) fn check_name(fields: &TableReader, name: &str, earlier: &[Self]) -> RigResult<()> {
        match earlier.iter().any(|screen| screen.name == name) {
            true => Err(fields.error_at("name", format!("two screens have the name {name:?}"))),
            false => Ok(()),
        }
    }

    /// In rows from the top left. Each takes the monitor, or the part of the desktop, after the last one's.
    fn tiles(&self, fields: &TableReader) -> RigResult<Vec<Self>> {
        let count = |key| fields.required(key, integer_in(1..=MAX_TILES));
        let (columns, rows) = (count("columns")?, count("rows")?);
        let gap = || number_in(0.0..=0.5, ", in metres");
        let bezel = fields.optional("bezel", |value| match number(value) {
            Ok(_) => gap()(value).map(DVec2::splat),
            Err(_) => list(gap())(value).map(DVec2::from_array),
        })?;
        let (bezel, whole) = (bezel.unwrap_or_default(), self.screen.size());
        let step = (whole + bezel) / DVec2::new(columns.into(), rows.into());
        if (step - bezel).min_element() < 0.01 {
            return Err(fields.error_at("bezel", "these bezels leave no room for the tiles"));
        } else if matches!(self.output.place, Some(WindowPlacement::Named(_))) {
            return Err(
                fields.error_at("rows", "tiles need the number of the first `monitor`, not a name")
            );
        }
        let tile = |index: u32| {
            let (column, row, mut tile) = (index % columns, index / columns, self.clone());
            let from_corner =
                step * DVec2::new(column.into(), row.into()) + (step - bezel - whole) / 2.0;
            let middle =
                self.screen.centre() * Pose::at(from_corner.with_y(-from_corner.y).extend(0.0));
            (tile.screen, tile.table) = (Screen::centred(middle, step - bezel), None);
            tile.name = format!("{}-{}-{}", self.name, row + 1, column + 1);
            // Each node has monitors of its own.
            for output in tile.eyes.iter_mut().chain([&mut tile.output]).filter(|_| !self.remote) {
                match &mut output.place {
                    Some(WindowPlacement::Monitor(first)) => *first += index as usize,
                    Some(WindowPlacement::Origin([x, y])) => {
                        (*x, *y) = (
                            *x + (column * self.pixels[0]) as i32,
                            *y + (row * self.pixels[1]) as i32,
                        );
                    }
                    _ => {}
                }
            }
            tile
        };
        Ok((0..rows * columns).map(tile).collect())
    }
}
