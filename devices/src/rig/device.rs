//! A rig's `[[device]]` tables: which sensor plays which part.

use std::fmt;

use skein_space::Pose;
use toml_edit::Value;

use super::fields::{RigResult, TableReader, ValueResult, choice, integer_in, number_in, text};
use super::link::{DeviceKind, DeviceLink};
use super::{Controls, Correction, Smoothing, ToRoom};
use crate::flock::MAX_ADDRESS;
use crate::{BodyPart, Role};

const COMMON_KEYS: [&str; 6] = ["kind", "name", "viewer", "dominant", "other", "controls"];
const TRACKER_KEYS: [&str; 7] =
    ["head", "tracker", "to_room", "offset", "correction", "filter", "predict"];

/// A tracker, or a hand's buttons, or both.
#[derive(Clone, Debug, PartialEq)]
pub struct Device {
    /// The device's name in messages, unique in its rig.
    pub name: String,
    /// The device's kind, and how it is reached.
    pub link: DeviceLink,
    /// Which of the file's tables it is.
    pub table: usize,
    /// Devices that have the same are one tracker's, and report in the same axes.
    pub tracker: String,
    /// The sensors that play a part.
    pub mounts: Vec<Mount>,
    /// The hands whose buttons and stick it has.
    pub controls: Vec<Controls>,
    /// The transform from the tracker's axes to the room's.
    pub to_room: ToRoom,
    /// Points at which a distorted field was measured.
    pub correction: Vec<Correction>,
    /// The 1€ filter's settings, or `None` for no filter.
    pub filter: Option<Smoothing>,
    /// How far ahead poses are predicted, in seconds.
    pub predict: f64,
}

/// A sensor on a head or in a hand.
#[derive(Clone, Debug, PartialEq)]
pub struct Mount {
    /// The part of the body that the sensor follows.
    pub part: BodyPart,
    /// Which of the device's sensors it is.
    pub sensor: Sensor,
    /// The point between the eyes, or the wand's tip, in the sensor's axes.
    pub offset: Pose,
}

/// One of a device's sensors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sensor {
    /// A bird's address, a VRPN sensor, or a DTrack body or Flystick.
    Number(u32),
    /// A DTrack body.
    Body(u32),
    /// A DTrack Flystick.
    Flystick(u32),
    /// OpenXR's headset.
    Headset,
    /// OpenXR's right controller.
    Right,
    /// OpenXR's left controller.
    Left,
}

/// The sensor as a rig names it.
impl fmt::Display for Sensor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(formatter, "{number}"),
            Self::Body(id) => write!(formatter, "body {id}"),
            Self::Flystick(id) => write!(formatter, "flystick {id}"),
            Self::Headset => formatter.write_str("headset"),
            Self::Right => formatter.write_str("right"),
            Self::Left => formatter.write_str("left"),
        }
    }
}

impl Device {
    /// The sensor that plays this part.
    pub fn mount(&self, part: BodyPart) -> Option<&Mount> {
        self.mounts.iter().find(|mount| mount.part == part)
    }

    /// The first viewer's devices, and the second's.
    pub(super) fn read_all(tables: &[TableReader]) -> RigResult<[Vec<Self>; 2]> {
        let mut viewers: [Vec<Self>; 2] = Default::default();
        for (index, fields) in tables.iter().enumerate() {
            let own =
                &mut viewers[fields.optional("viewer", integer_in(1..=2))?.unwrap_or(1_usize) - 1];
            own.push(Self::read(fields, index, own)?);
        }
        viewers.iter_mut().for_each(|devices| mount_wandas(devices));
        for device in viewers.iter_mut().flatten() {
            let fields = &tables[device.table];
            device.count_birds(fields)?;
            if device.mounts.is_empty() && device.controls.is_empty() {
                let fix = "give the sensor that is the `head`, the `dominant` or the `other` hand";
                return Err(fields.error_at("kind", format!("this device plays no part: {fix}")));
            }
        }
        let is_placed = |device: &Self| tables[device.table].has("to_room");
        let placed = Vec::from_iter(viewers.iter().flatten().filter(|it| is_placed(it)).cloned());
        for device in viewers.iter_mut().flatten().filter(|it| !is_placed(it)) {
            if let Some(fellow) = placed.iter().find(|it| it.tracker == device.tracker) {
                (device.to_room, device.correction) = (fellow.to_room, fellow.correction.clone());
            }
        }
        let [firsts, seconds] = &mut viewers;
        for second in seconds {
            if let Some(first) =
                firsts.iter_mut().find(|first| first.link.is_same_line(&second.link))
            {
                first
                    .link
                    .share_with(&mut second.link)
                    .map_err(|why| tables[second.table].error_at("port", why))?;
            }
        }
        Ok(viewers)
    }

    /// Whether a calibration of one holds for the other too.
    pub fn has_same_axes(&self, other: &Self) -> bool {
        (&self.tracker, self.to_room) == (&other.tracker, other.to_room)
    }

    fn read(fields: &TableReader, table: usize, earlier: &[Self]) -> RigResult<Self> {
        let kind = fields.required("kind", choice(&DeviceKind::NAMES))?;
        let fields = &fields.titled(format!("a {} device", kind.name()));
        let tracker_keys = if kind == DeviceKind::Wanda { &[][..] } else { &TRACKER_KEYS };
        fields.allow(&[&COMMON_KEYS, kind.keys(), tracker_keys].concat())?;

        let link = DeviceLink::read(kind, fields)?;
        if let Some(port) = link.port()
            && let Some(holder) = earlier.iter().find(|device| device.link.port() == Some(port))
        {
            let cause = format!("{port} is already the port of {:?}", holder.name);
            return Err(fields.error_at("port", cause));
        }
        let mounts = mounts(kind, fields)?;
        let mut hands: Vec<Role> = mounts.iter().filter_map(|mount| mount.part.role()).collect();
        if kind == DeviceKind::Wanda {
            let named = fields.optional("hand", choice(&Role::BOTH.map(|r| (r.name(), r))))?;
            hands = vec![named.or(hands.first().copied()).unwrap_or(Role::Dominant)];
        }
        Ok(Self {
            name: name(kind, fields, earlier)?,
            table,
            tracker: fields.optional("tracker", text)?.unwrap_or_else(|| link.source()),
            link,
            mounts,
            controls: Controls::read_all(kind, fields, &hands)?,
            to_room: ToRoom::read(fields)?,
            correction: Correction::read_all(fields)?,
            filter: Smoothing::read(fields)?,
            predict: fields
                .optional("predict", number_in(0.0..=0.1, ", in seconds"))?
                .unwrap_or(0.0),
        })
    }

    /// Turns a Flock's sensors into addresses, and sees that it has that many units.
    fn count_birds(&mut self, fields: &TableReader) -> RigResult<()> {
        let DeviceLink::Flock { settings, .. } = &mut self.link else { return Ok(()) };
        let from_zero = self.mounts.iter().any(|mount| mount.sensor == Sensor::Number(0));
        if from_zero {
            tracing::warn!("no bird has the address 0, so the sensors of the flock count from 0");
        }
        let max_address = if settings.units == 0 { MAX_ADDRESS } else { settings.units };
        for mount in &mut self.mounts {
            let Sensor::Number(address) = &mut mount.sensor else { continue };
            *address += u32::from(from_zero);
            let Some(address) = u8::try_from(*address).ok().filter(|&bird| bird <= max_address)
            else {
                let cause =
                    format!("there is no bird {address}: the addresses end at {max_address}");
                return Err(fields.error_at(mount.part.name(), cause));
            };
            settings.units = settings.units.max(address);
        }
        settings.units = settings.units.max(settings.transmitter);
        Ok(())
    }
}

fn name(kind: DeviceKind, fields: &TableReader, earlier: &[Device]) -> RigResult<String> {
    let is_taken = |name: &str| earlier.iter().any(|device| device.name == name);
    match fields.optional("name", text)? {
        Some(name) if is_taken(&name) => {
            Err(fields.error_at("name", format!("two devices have the name {name:?}")))
        }
        Some(name) => Ok(name),
        None if is_taken(kind.name()) => Ok(format!("{}-{}", kind.name(), earlier.len() + 1)),
        None => Ok(kind.name().to_owned()),
    }
}

fn mounts(kind: DeviceKind, fields: &TableReader) -> RigResult<Vec<Mount>> {
    let mut sensors = Vec::new();
    for part in BodyPart::ALL {
        let sensor = fields.optional(part.name(), |value| sensor(kind, value))?;
        sensors.extend(sensor.map(|sensor| (part, sensor)));
    }
    if kind == DeviceKind::OpenXr && sensors.is_empty() {
        sensors = vec![(BodyPart::Dominant, Sensor::Right), (BodyPart::Other, Sensor::Left)];
    }
    let offsets = fields.table("offset", &BodyPart::ALL.map(BodyPart::name))?;
    let mount = |(part, sensor): (BodyPart, Sensor)| {
        let table =
            offsets.as_ref().map(|all| all.table(part.name(), &["position", "orientation"]));
        let offset = table.transpose()?.flatten().map(|table| table.pose()).transpose()?;
        Ok(Mount { part, sensor, offset: offset.unwrap_or_default() })
    };
    sensors.into_iter().map(mount).collect()
}

fn sensor(kind: DeviceKind, value: &Value) -> ValueResult<Sensor> {
    let number = integer_in(0..=u32::from(u16::MAX))(value);
    match (kind, value.as_str()) {
        (DeviceKind::OpenXr, _) => {
            let all =
                [("headset", Sensor::Headset), ("right", Sensor::Right), ("left", Sensor::Left)];
            let numbered = number.ok().and_then(|number| all.get(number as usize));
            numbered.map_or_else(|| choice(&all)(value), |&(_, sensor)| Ok(sensor))
        }
        (DeviceKind::Dtrack, Some(text)) => match text.split_once(' ').map(|(a, b)| (a, b.parse()))
        {
            Some(("body", Ok(id))) => Ok(Sensor::Body(id)),
            Some(("flystick", Ok(id))) => Ok(Sensor::Flystick(id)),
            _ => Err("a number, or a name such as \"body 0\" or \"flystick 0\"".into()),
        },
        _ => number.map(Sensor::Number),
    }
}

/// A Wanda has no sensor of its own: one that names a sensor means that bird of the Flock.
fn mount_wandas(devices: &mut [Device]) {
    let wandas =
        devices.iter_mut().filter(|device| matches!(device.link, DeviceLink::Wanda { .. }));
    let carried: Vec<Mount> = wandas.flat_map(|wanda| std::mem::take(&mut wanda.mounts)).collect();
    let flock = devices.iter_mut().find(|device| matches!(device.link, DeviceLink::Flock { .. }));
    let Some(flock) = flock else { return };
    for mount in carried {
        if flock.mount(mount.part).is_none() {
            flock.mounts.push(mount);
        }
    }
}
