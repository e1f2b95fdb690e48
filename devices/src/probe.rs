//! Finds out what is on a port or at an address, and writes a first rig for it.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::path::Path;
use std::time::Instant;

use serialport::{SerialPortInfo, SerialPortType};
use toml_edit::Value;

use crate::dtrack::Datagram;
use crate::flock::{self, BAUD_RATES, BaudScan, FlockInfo, FlockSettings};
use crate::live::connection::Connection;
use crate::protocol::{DeviceError, ProtocolOutput};
use crate::rig::{DeviceLink, Sensor};
use crate::{BodyPart, vrpn, wanda};

/// How long to listen to a device that cannot be asked, in seconds.
const LISTENING_TIME: f64 = 1.5;
const FLOCK_GUESS: &str = "filter = true
# A guess: a level transmitter, 1 m up, whose +X faces the wall, and sensors whose +X is forward.
to_room.position = [0.0, 1.0, 0.3]
to_room.orientation = [0.5, 0.5, -0.5, 0.5]
";

/// A device that has answered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProbeResult {
    /// The device that was found, in words.
    pub description: String,
    /// What follows its `[[device]]` heading, with the parts guessed from the names and the order of its sensors.
    pub table: String,
}

/// This machine's serial ports, each with what its USB adapter calls itself. It opens none.
pub fn serial_ports() -> Vec<(String, String)> {
    // The library panics without this folder, which a container may lack.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let describe = |port: SerialPortInfo| {
        let words = match port.port_type {
            SerialPortType::UsbPort(usb) => {
                Vec::from_iter(usb.manufacturer.into_iter().chain(usb.product))
            }
            _ => Vec::new(),
        };
        (port.port_name, words.join(" ").replace(char::is_control, " "))
    };
    let mut ports =
        Vec::from_iter(serialport::available_ports().into_iter().flatten().map(describe));
    ports.sort();
    ports
}

/// Looks for a Wanda on `port`, and then for a Flock at each speed.
pub fn serial(port: &str) -> Result<ProbeResult, DeviceError> {
    let (start, quoted) = (Instant::now(), Value::from(port));
    let clock = || start.elapsed().as_secs_f64();
    let mut connection = Connection::open(&DeviceLink::Wanda { port: port.into() })?;
    let mut driver = wanda::WandaDriver::new(connection.clear_rts());
    let mut packets = 0;
    while clock() < LISTENING_TIME {
        for action in connection.step(&mut driver, clock)? {
            packets += i32::from(matches!(action, ProtocolOutput::Report(_)));
            // A streaming Flock's bytes make packets too, among many broken ones.
            packets -= 10 * i32::from(matches!(action, ProtocolOutput::Dropped(_)));
        }
        if driver.decoder.was_greeted() && packets >= 0 {
            packets = 1;
            break;
        }
    }
    if packets > 0 {
        let table = format!("kind = \"wanda\"\nport = {quoted}\n");
        return Ok(ProbeResult { description: "a Wanda".into(), table });
    }
    drop(connection);

    let settings = FlockSettings::default();
    let mut connection =
        Connection::open(&DeviceLink::Flock { port: port.into(), baud: BAUD_RATES[0], settings })?;
    let mut baud_scan = BaudScan::new(&BAUD_RATES, connection.clear_rts());
    while !baud_scan.is_finished() {
        connection.step(&mut baud_scan, clock)?;
    }
    Ok(flock(&quoted, &baud_scan.info.ok_or(DeviceError::Silent)?))
}

fn flock(port: &Value, found: &FlockInfo) -> ProbeResult {
    let FlockInfo { baud, firmware, model, status, units, error } = found;
    let mut lines = vec![format!("a Flock of Birds at {baud} baud, firmware {firmware}")];
    lines.extend(model.iter().map(|model| format!("model {model}")));
    lines.extend(status.iter().map(flock::BirdStatus::to_string));
    lines.extend(units.iter().map(flock::Unit::to_string).chain(error.clone()));

    let count = units.last().map_or(1, |unit| unit.address);
    let mut table = format!("kind = \"flock\"\nport = {port}\nbaud = {baud}\nbirds = {count}\n");
    if let Some(unit) = units.iter().find(|unit| unit.has_transmitter()) {
        table += &format!("transmitter = {}\n", unit.address);
    }
    if units.iter().any(|unit| unit.is_extended_range()) {
        table += "range = 144\n";
    } else {
        table += "range = 36 # inches from the transmitter; 72 reaches farther, in coarser steps\n";
    }
    let birds = units.iter().filter(|unit| unit.has_sensor() && !unit.is_extended_range());
    let birds: Vec<_> = birds.map(|unit| Sensor::Number(unit.address.into())).collect();
    let birds = if birds.is_empty() { vec![Sensor::Number(1)] } else { birds };
    let offset =
        |part: &BodyPart| format!("offset.{}.orientation = [-0.5, -0.5, 0.5, 0.5]\n", part.name());
    let offsets: String = BodyPart::ALL.iter().take(birds.len()).map(offset).collect();
    table += &(parts(birds) + FLOCK_GUESS + &offsets);
    ProbeResult { description: lines.join("\n  "), table }
}

/// Listens to the VRPN server at `HOST` or `HOST:PORT`.
pub fn vrpn(server: &str) -> Result<ProbeResult, DeviceError> {
    let link = DeviceLink::vrpn(&format!("any@{server}"));
    let mut connection =
        Connection::open(&link.ok_or_else(|| DeviceError::Other("this is no HOST:PORT".into()))?)?;
    connection.perform(&ProtocolOutput::Send(vrpn::COOKIE.to_vec()))?;
    let (mut decoder, mut messages) = (vrpn::Decoder::default(), Vec::new());
    listen(&mut connection, |bytes, _| {
        decoder.feed(bytes, &mut messages).map_err(DeviceError::Other)
    })?;

    let poses = messages.iter().filter_map(|message| match message.content {
        vrpn::VrpnReport::Pose(sensor, _) => Some((&message.sender, Sensor::Number(sensor))),
        _ => None,
    });
    let sensors: BTreeSet<_> = poses.collect();
    if sensors.is_empty() {
        return Err(DeviceError::Silent);
    }
    let names: Vec<_> = decoder.senders().collect();
    Ok(ProbeResult {
        description: format!("a VRPN server with {}", names.join(", ")),
        table: vrpn_tables(sensors, server),
    })
}

/// Motive and Vicon make a device of each body, whose name may say what it is.
fn vrpn_tables(sensors: BTreeSet<(&String, Sensor)>, server: &str) -> String {
    let says =
        |name: &str, words: &[&str]| words.iter().any(|word| name.to_lowercase().contains(word));
    let mut sensors = Vec::from_iter(sensors);
    sensors.sort_by_key(|(name, _)| {
        (!says(name, &["head", "glass", "eye"]), !says(name, &["wand", "fly", "hand", "stick"]))
    });
    let mut tables = Vec::<(&String, String)>::new();
    for (part, &(name, sensor)) in BodyPart::ALL.into_iter().zip(&sensors) {
        if tables.last().is_none_or(|(last, _)| *last != name) {
            tables.push((
                name,
                format!("kind = \"vrpn\"\naddress = {}\n", Value::from(format!("{name}@{server}"))),
            ));
        }
        tables
            .last_mut()
            .into_iter()
            .for_each(|(_, table)| *table += &format!("{} = {sensor}\n", part.name()));
    }
    let rest = sensors
        .iter()
        .skip(BodyPart::ALL.len())
        .map(|(name, sensor)| format!("# Also there: sensor {sensor} of {name:?}.\n"));
    Vec::from_iter(tables.into_iter().map(|it| it.1)).join("\n[[device]]\n")
        + &String::from_iter(rest)
}

/// Listens for DTrack's datagrams at an `address` of this machine, from the first that sends one.
pub fn dtrack(address: SocketAddr) -> Result<ProbeResult, DeviceError> {
    let (mut sensors, mut first) = (BTreeSet::new(), None);
    listen(
        &mut Connection::open(&DeviceLink::Dtrack { listen: address, sender: None })?,
        |bytes, sender| {
            if let Some((datagram, sender)) =
                Datagram::parse(&String::from_utf8_lossy(bytes)).zip(sender)
                && *first.get_or_insert(sender) == sender
            {
                sensors.extend(datagram.bodies.iter().map(|body| Sensor::Body(body.id)));
                sensors.extend(
                    datagram.flysticks.iter().map(|flystick| Sensor::Flystick(flystick.id)),
                );
            }
            Ok(())
        },
    )?;
    let sender = first.ok_or(DeviceError::Silent)?.ip().to_canonical();
    let mut sensors: Vec<Sensor> = sensors.into_iter().collect();
    // The first body is the glasses, and a hand would rather hold a Flystick than another body.
    let (_, hands) = sensors.split_first_mut().ok_or(DeviceError::Silent)?;
    hands.sort_by_key(|sensor| matches!(sensor, Sensor::Body(_)));
    let names: Vec<_> = sensors.iter().map(Sensor::to_string).collect();
    Ok(ProbeResult {
        description: format!("DTrack at {sender}, with {}", names.join(", ")),
        table: format!(
            "kind = \"dtrack\"\nlisten = \"{address}\"\nsender = \"{sender}\"\n{}",
            parts(sensors)
        ),
    })
}

fn listen(
    connection: &mut Connection,
    mut hear: impl FnMut(&[u8], Option<SocketAddr>) -> Result<(), DeviceError>,
) -> Result<(), DeviceError> {
    let start = Instant::now();
    while start.elapsed().as_secs_f64() < LISTENING_TIME {
        let (bytes, sender) = connection.read()?;
        hear(bytes, sender)?;
    }
    Ok(())
}

fn parts(sensors: Vec<Sensor>) -> String {
    let has_head = !matches!(sensors.first(), Some(Sensor::Flystick(_)));
    let connection = |(part, sensor): (BodyPart, Sensor)| match sensor {
        Sensor::Number(number) => format!("{} = {number}\n", part.name()),
        named => format!("{} = \"{named}\"\n", part.name()),
    };
    BodyPart::ALL.into_iter().skip(usize::from(!has_head)).zip(sensors).map(connection).collect()
}

/// A rig with these devices, and a screen for its owner to measure.
pub fn starter_rig(devices: &[ProbeResult]) -> String {
    let screen =
        "# Measure the screen's corners, in metres, and then run `skein devices calibrate`.
skein = 1

[[screen]]
name = \"front\"
lower_left = [-1.22, 0.50, -1.5]
lower_right = [1.22, 0.50, -1.5]
upper_left = [-1.22, 2.33, -1.5]
pixels = [1024, 768]
";
    devices.iter().fold(screen.to_owned(), |rig, found| rig + "\n[[device]]\n" + &found.table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_body_of_a_vrpn_server_gets_a_device_or_a_comment() {
        let names = ["Box", "Glasses", "Cup", "Wand"].map(String::from);
        let table =
            vrpn_tables(names.iter().map(|name| (name, Sensor::Number(0))).collect(), "motive");
        let text = starter_rig(&[ProbeResult { description: String::new(), table }]);
        let rig = crate::Rig::parse(&text, "rig.toml".as_ref()).unwrap();
        let link = |part| Some(rig.devices[rig.tracker_of(part).unwrap()].link.clone());
        assert_eq!(
            BodyPart::ALL.map(link),
            ["Glasses@motive", "Wand@motive", "Box@motive"].map(DeviceLink::vrpn)
        );
        assert!(text.ends_with("# Also there: sensor 0 of \"Cup\".\n"));
    }
}
