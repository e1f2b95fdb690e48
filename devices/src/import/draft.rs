//! A room as an import has found it, and that as a rig's text.

use std::path::{Path, PathBuf};

use glam::{DQuat, DVec3, EulerRot};
use skein_space::{Screen, StereoMode};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, Table, Value, value};

use super::{Import, ImportOptions, blends};
use crate::rig::{MAX_SCREENS, SIDES, VERSION, numbers, rounded};

const CLUSTER_PORT: u16 = 7447;

#[derive(Default)]
pub(super) struct Draft {
    pub screens: Vec<DraftScreen>,
    pub stereo: Option<StereoMode>,
    pub ipd: Option<f64>,
    pub head: Option<DVec3>,
    /// The address of the machine that leads.
    pub primary: String,
    pub devices: Vec<Table>,
    pub notes: Vec<String>,
}

pub(super) struct DraftScreen {
    pub name: String,
    pub screen: Screen,
    pub pixels: [u32; 2],
    pub is_remote: bool,
    pub swaps_eyes: bool,
    /// Its one output, or the left and the right eye's.
    pub outputs: Vec<DraftOutput>,
    /// Whether its files do its blending.
    pub is_blended: bool,
}

#[derive(Default)]
pub(super) struct DraftOutput {
    pub keys: Vec<(&'static str, Value)>,
    /// Each key that names a file, with the file and for an MPCDI file its region.
    pub files: Vec<(&'static str, PathBuf, Option<String>)>,
}

/// The turn that MPCDI and SGCT mean by degrees to the right, up, and with the right side down.
pub(super) fn turn([yaw, pitch, roll]: [f64; 3]) -> DQuat {
    DQuat::from_euler(EulerRot::YXZ, -yaw.to_radians(), pitch.to_radians(), -roll.to_radians())
}

/// The screen at a `distance` from an `eye` that fills these signed degrees: left, right, down and up.
pub(super) fn window(
    eye: DVec3,
    turn: DQuat,
    angles: [f64; 4],
    distance: f64,
) -> Result<Screen, String> {
    if angles.iter().any(|angle| angle.abs() >= 89.0)
        || angles[0] >= angles[1]
        || angles[2] >= angles[3]
    {
        return Err(format!("no flat screen fills the angles {angles:?}"));
    }
    let [left, right, down, up] = angles.map(|angle| angle.to_radians().tan());
    let corner = |x, y| eye + turn * (distance * DVec3::new(x, y, -1.0));
    Screen::from_corners(corner(left, down), corner(right, down), corner(left, up))
        .map_err(|it| it.to_string())
}

impl Draft {
    pub fn note(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.notes.extend((!self.notes.contains(&text)).then_some(text));
    }

    pub fn finish(mut self, source: &Path, options: &ImportOptions) -> Result<Import, String> {
        if !(1..=MAX_SCREENS).contains(&self.screens.len()) {
            return Err(format!(
                "it has {} screens, and a rig has 1 to {MAX_SCREENS}",
                self.screens.len()
            ));
        }
        if self.screens.iter().any(|screen| screen.is_blended != self.screens[0].is_blended) {
            self.note("Only some screens have a mesh or a blend map, and those are taken to hold their own blends: check the overlaps with `skein devices align`");
        }
        let (mut rig, mut tables, mut maps) =
            (DocumentMut::new(), ArrayOfTables::new(), Vec::new());
        let point = |point: DVec3| numbers(&point.to_array());
        rig["skein"] = value(i64::from(VERSION));
        let settings = [
            ("stereo", self.stereo.map(|mode| mode.name().into())),
            ("ipd", self.ipd.map(Value::from)),
            ("head", self.head.map(point)),
        ];
        rig.extend(settings.into_iter().filter_map(|(key, value)| Some((key, value?))));
        let all = Vec::from_iter(self.screens.iter().map(|it| it.screen));
        let blend_of = blends::of(&all, self.head);
        for (index, own) in self.screens.iter().enumerate() {
            let corner = |x: f64, y: f64| point(own.screen.point(glam::dvec2(x, y)));
            let mut table = Table::from_iter([
                ("name", Value::from(&own.name)),
                ("lower_left", corner(0.0, 1.0)),
                ("lower_right", corner(1.0, 1.0)),
                ("upper_left", corner(0.0, 0.0)),
                ("pixels", Array::from_iter(own.pixels.map(i64::from)).into()),
            ]);
            let flags = [("remote", own.is_remote), ("swap_eyes", own.swaps_eyes)];
            table.extend(flags.into_iter().filter(|flag| flag.1));
            match (!own.is_blended).then(|| blend_of(index)).flatten() {
                Some(blends::Blend::Sides(shares)) => {
                    table["blend"] =
                        value(InlineTable::from_iter(SIDES.into_iter().zip(shares.map(rounded))));
                }
                Some(blends::Blend::Map(png)) => {
                    let path = options.rig.with_extension(format!("blend-{}.png", index + 1));
                    table["blend_map"] = value(from_rig(&path, &options.rig));
                    maps.push((path, png));
                }
                None => {}
            }
            match &own.outputs[..] {
                [only] => table.extend(only.entries(&options.rig)),
                pair => {
                    let eye =
                        |output: &DraftOutput| InlineTable::from_iter(output.entries(&options.rig));
                    table.extend(["left", "right"].into_iter().zip(pair.iter().map(eye)));
                }
            }
            tables.push(table);
        }
        rig["screen"] = tables.into();
        rig["device"] = ArrayOfTables::from_iter(self.devices).into();
        if self.screens.iter().any(|screen| screen.is_remote) {
            let keys = [
                ("primary", format!("{}:{CLUSTER_PORT}", self.primary)),
                ("secret", options.secret.clone()),
            ];
            rig["cluster"] = Item::Table(Table::from_iter(keys));
        }
        let origin = format!("Imported from {}", source.file_name().unwrap_or_default().display());
        let comment = |line: &String| format!("# {}.\n", line.replace(char::is_control, " "));
        let heading = String::from_iter([&origin].into_iter().chain(&self.notes).map(comment));
        Ok(Import { text: heading + &rig.to_string(), maps, notes: self.notes })
    }
}

impl DraftOutput {
    fn entries(&self, rig: &Path) -> Vec<(&'static str, Value)> {
        let file = |(key, path, region): &(&'static str, PathBuf, Option<String>)| match region {
            Some(region) => (
                *key,
                InlineTable::from_iter([("file", &from_rig(path, rig)), ("region", region)]).into(),
            ),
            None => (*key, from_rig(path, rig).into()),
        };
        self.keys.iter().cloned().chain(self.files.iter().map(file)).collect()
    }
}

/// A file in the rig's folder, or under it, moves with the rig.
fn from_rig(file: &Path, rig: &Path) -> String {
    let [file, rig] = [file, rig].map(|path| std::path::absolute(path).unwrap_or(path.into()));
    file.strip_prefix(rig.with_file_name("")).unwrap_or(&file).display().to_string()
}
