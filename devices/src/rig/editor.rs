//! Changes a rig's text, and keeps its comments and its layout.

use std::path::Path;

use glam::DVec2;
use skein_space::{Eye, Pose};
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::screen::eye_key;
use super::{Controls, Correction, Device, Rig, SIDES, ScreenOutput, ToRoom, bundled};
use crate::{BodyPart, FileError};

/// A rig's text, being changed. Screens and devices are named by their places in the rig.
pub struct RigEditor {
    document: DocumentMut,
    rig: Rig,
    has_crlf: bool,
}

impl RigEditor {
    /// Reads the rig as it is now.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let text = bundled::read(path)?;
        let rig = Rig::parse(&text, path)?;
        let document = text.parse().map_err(|error| FileError::new(path, None, error))?;
        Ok(Self { document, rig, has_crlf: text.contains("\r\n") })
    }

    /// The rig as it was read, without the changes.
    pub fn rig(&self) -> &Rig {
        &self.rig
    }

    /// From now on, devices are named by their places among the second viewer's.
    pub fn of_second_viewer(self) -> Self {
        Self { rig: self.rig.of_second_viewer(), ..self }
    }

    /// The new text, which has been checked as any rig is.
    pub fn finish(self) -> Result<String, FileError> {
        let text = self.document.to_string().replace("\r\n", "\n");
        Rig::parse(&text, &self.rig.path)?;
        Ok(if self.has_crlf { text.replace('\n', "\r\n") } else { text })
    }

    /// Sets the keystone, the mesh and the blends of a screen's one output, or of an `eye`'s, where they differ.
    pub fn set_alignment(&mut self, screen: usize, eye: Option<Eye>, new: &ScreenOutput) {
        let old = self.rig.screens[screen].output_of(eye).clone();
        let Some(screen) = self.rig.screens[screen].table else { return };
        let points =
            |points: &[DVec2]| Array::from_iter(points.iter().map(|it| numbers(&it.to_array())));
        let mut rows = Array::new();
        new.mesh
            .iter()
            .for_each(|row| rows.push_formatted(Value::from(points(row)).decorated("\n    ", "")));
        rows.set_trailing_comma(true);
        rows.set_trailing("\n");
        let blend = InlineTable::from_iter(SIDES.into_iter().zip(new.blend.map(rounded)));
        for (key, differs, value) in [
            ("keystone", new.keystone != old.keystone, points(&new.keystone.corners()).into()),
            ("mesh", new.mesh != old.mesh, rows.into()),
            ("blend", new.blend != old.blend, blend.into()),
        ] {
            if differs {
                self.set(
                    "screen",
                    screen,
                    &Vec::from_iter(eye.map(eye_key).into_iter().chain([key])),
                    Some(value),
                );
            }
        }
    }

    /// Sets whether a screen's eyes are swapped.
    pub fn set_swap_eyes(&mut self, screen: usize, swap: bool) {
        if let Some(table) = self.rig.screens[screen].table {
            self.set("screen", table, &["swap_eyes"], swap.then(|| true.into()));
        }
    }

    /// Sets a device's serial port.
    pub fn set_port(&mut self, device: usize, port: &str) {
        let (Rig { devices, second_devices, .. }, own) = (&self.rig, &self.rig.devices[device]);
        let on_line =
            devices.iter().chain(second_devices).filter(|it| it.link.is_same_line(&own.link));
        for table in Vec::from_iter(on_line.map(|it| it.table)) {
            self.set("device", table, &["port"], Some(port.into()));
        }
    }

    /// Sets where a device's tracker is, for all its devices, and the `correction` that was measured there.
    pub fn set_to_room(&mut self, device: usize, to_room: &ToRoom, correction: &[Correction]) {
        let (Rig { devices, second_devices, .. }, own) = (&self.rig, &self.rig.devices[device]);
        let is_placed = |table| {
            self.document["device"].get(table).is_some_and(|it| it.get("to_room").is_some())
        };
        // The others follow these.
        let is_written =
            |it: &&Device| it.table == own.table || it.has_same_axes(own) && is_placed(it.table);
        for table in Vec::from_iter(
            devices.iter().chain(second_devices).filter(is_written).map(|it| it.table),
        ) {
            self.place(table, to_room, correction);
        }
    }

    fn place(&mut self, device: usize, to_room: &ToRoom, correction: &[Correction]) {
        self.set_pose(device, &["to_room"], to_room.pose);
        let scale = (to_room.scale != 1.0).then(|| to_room.scale.into());
        self.set("device", device, &["to_room", "scale"], scale);
        let mirror = to_room.mirror.map(|axis| ToRoom::AXES[axis].0.into());
        self.set("device", device, &["to_room", "mirror"], mirror);

        let mut points = Array::new();
        for Correction { reported, actual } in correction {
            let pairs = [("reported", reported), ("actual", actual)];
            let point =
                InlineTable::from_iter(pairs.map(|(key, at)| (key, numbers(&at.to_array()))));
            points.push_formatted(Value::from(point).decorated("\n    ", ""));
        }
        points.set_trailing_comma(true);
        points.set_trailing("\n");
        self.set("device", device, &["correction"], (!points.is_empty()).then(|| points.into()));
    }

    /// Sets where the eyes or the tip are on a sensor.
    pub fn set_offset(&mut self, device: usize, part: BodyPart, offset: Pose) {
        self.set_pose(self.rig.devices[device].table, &["offset", part.name()], offset);
    }

    /// Sets a hand's buttons and stick.
    pub fn set_controls(&mut self, device: usize, controls: &Controls) {
        let Controls { role, select, cancel, menu, grab, stick, invert, .. } = *controls;
        let button = |number: u8| Value::from(i64::from(number));
        for (key, value) in [
            ("select", Some(button(select))),
            ("cancel", Some(button(cancel))),
            ("menu", Some(button(menu))),
            ("grab", grab.map(button)),
            ("stick", Some(Array::from_iter(stick.map(button)).into())),
            ("invert", Some(Array::from_iter(invert).into())),
        ] {
            self.set(
                "device",
                self.rig.devices[device].table,
                &["controls", role.name(), key],
                value,
            );
        }
    }

    fn set_pose(&mut self, device: usize, table: &[&str], pose: Pose) {
        let (position, orientation) = (pose.position.to_array(), pose.orientation.to_array());
        for (key, values) in [("position", &position[..]), ("orientation", &orientation)] {
            self.set("device", device, &[table, &[key]].concat(), Some(numbers(values)));
        }
    }

    /// Sets or removes the value under `keys`, in one table of a `list`, if the list has it.
    fn set(&mut self, list: &str, index: usize, keys: &[&str], value: Option<Value>) {
        let item = self.document.get_mut(list).and_then(|list| list.get_mut(index));
        if let Some(table) = item.and_then(Item::as_table_like_mut) {
            set(table, keys, value);
        }
    }
}

fn set(table: &mut dyn TableLike, keys: &[&str], value: Option<Value>) {
    match (keys, value) {
        ([], _) => {}
        ([key], None) => drop(table.remove(key)),
        ([key], Some(mut value)) => match table.get_mut(key) {
            Some(Item::Value(old)) => {
                *value.decor_mut() = old.decor().clone();
                *old = value;
            }
            _ => drop(table.insert(key, value.into())),
        },
        ([key, rest @ ..], value) => {
            if !table.contains_key(key) && value.is_some() {
                let mut dotted = Table::new();
                dotted.set_dotted(true);
                table.insert(key, dotted.into());
            }
            let Some(item) = table.get_mut(key) else { return };
            if let Some(inner) = item.as_table_like_mut() {
                set(inner, rest, value);
            }
            if let Some(inline) = item.as_inline_table_mut() {
                space_evenly(inline);
            }
        }
    }
}

/// The space before a `}` belongs to the last value, which may no longer be the last.
fn space_evenly(table: &mut InlineTable) {
    for (_, value) in table.iter_mut() {
        if value.decor().suffix().and_then(|it| it.as_str()) == Some(" ") {
            value.decor_mut().clear();
        }
    }
}

/// Rounded to a micrometre, so that a person can read them.
pub(crate) fn numbers(values: &[f64]) -> Value {
    Array::from_iter(values.iter().copied().map(rounded)).into()
}

pub(crate) fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}
