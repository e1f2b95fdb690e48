//! Finds out what is on a port or at an address, and writes a first rig for it.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::path::Path;
use std::time::Instant;

use serialport::{SerialPortInfo, SerialPortType};
use toml_edit::Value;

use crate::dtrack::Datagram;
use crate::flock::{self, BAUD_RATES, Findings, Settings, Survey};
use crate::live::line::Line;
use crate::protocol::{Action, Fault};
use crate::rig::{Link, Sensor};
use crate::{Part, vrpn, wanda};

/// How long to listen to a device that cannot be asked, in seconds.
const LISTENING_TIME: f64 = 1.5;
const FLOCK_GUESS: &str = "filter = true
# A guess: a level transmitter, 1 m up, whose +X faces the wall, and sensors whose +X is forward.
to_room.position = [0.0, 1.0, 0.3]
to_room.orientation = [0.5, 0.5, -0.5, 0.5]
";

/// A device that has answered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// What it is, in words.
    pub description: String,
    /// Its `[[device]]` table, with the parts guessed from the order of its sensors.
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
pub fn serial(port: &str) -> Result<Found, Fault> {
    let (start, quoted) = (Instant::now(), Value::from(port));
    let clock = || start.elapsed().as_secs_f64();
    let mut line = Line::open(&Link::Wanda { port: port.into() })?;
    let mut driver = wanda::Driver::new(line.clear_rts());
    let mut packets = 0;
    while clock() < LISTENING_TIME {
        for action in line.step(&mut driver, clock)? {
            packets += i32::from(matches!(action, Action::Report(_)));
            // A streaming Flock's bytes make packets too, among many broken ones.
            packets -= 10 * i32::from(matches!(action, Action::Dropped(_)));
        }
        if driver.decoder.was_greeted() && packets >= 0 {
            packets = 1;
            break;
        }
    }
    if packets > 0 {
        let table = format!("kind = \"wanda\"\nport = {quoted}\n");
        return Ok(Found { description: "a Wanda".into(), table });
    }
    drop(line);

    let settings = Settings::default();
    let mut line = Line::open(&Link::Flock { port: port.into(), baud: BAUD_RATES[0], settings })?;
    let mut survey = Survey::new(&BAUD_RATES, line.clear_rts());
    while !survey.is_finished() {
        line.step(&mut survey, clock)?;
    }
    Ok(flock(&quoted, &survey.findings.ok_or(Fault::Silent)?))
}

fn flock(port: &Value, found: &Findings) -> Found {
    let Findings { baud, firmware, model, status, units, error } = found;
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
        |part: &Part| format!("offset.{}.orientation = [-0.5, -0.5, 0.5, 0.5]\n", part.name());
    let offsets: String = Part::ALL.iter().take(birds.len()).map(offset).collect();
    table += &(parts(birds) + FLOCK_GUESS + &offsets);
    Found { description: lines.join("\n  "), table }
}

/// Listens to the VRPN server at `HOST` or `HOST:PORT`.
pub fn vrpn(server: &str) -> Result<Found, Fault> {
    let link = Link::vrpn(&format!("any@{server}"));
    let mut line = Line::open(&link.ok_or_else(|| Fault::Other("this is no HOST:PORT".into()))?)?;
    line.perform(&Action::Send(vrpn::COOKIE.to_vec()))?;
    let (mut decoder, mut messages) = (vrpn::Decoder::default(), Vec::new());
    listen(&mut line, |bytes, _| decoder.feed(bytes, &mut messages).map_err(Fault::Other))?;

    let poses = messages.iter().filter_map(|message| match message.content {
        vrpn::Content::Pose(sensor, _) => Some((&message.sender, Sensor::Number(sensor))),
        _ => None,
    });
    let sensors: BTreeSet<_> = poses.collect();
    let &(tracker, _) = sensors.first().ok_or(Fault::Silent)?;
    let own = sensors.iter().filter(|(sender, _)| *sender == tracker).map(|&(_, sensor)| sensor);
    let address = Value::from(format!("{tracker}@{server}"));
    let names: Vec<_> = decoder.senders().collect();
    Ok(Found {
        description: format!("a VRPN server with {}", names.join(", ")),
        table: format!("kind = \"vrpn\"\naddress = {address}\n{}", parts(own.collect())),
    })
}

/// Listens for DTrack's datagrams at an `address` of this machine, from the first that sends one.
pub fn dtrack(address: SocketAddr) -> Result<Found, Fault> {
    let (mut sensors, mut first) = (BTreeSet::new(), None);
    listen(&mut Line::open(&Link::Dtrack { listen: address, sender: None })?, |bytes, sender| {
        if let Some((datagram, sender)) =
            Datagram::parse(&String::from_utf8_lossy(bytes)).zip(sender)
            && *first.get_or_insert(sender) == sender
        {
            sensors.extend(datagram.bodies.iter().map(|body| Sensor::Body(body.id)));
            sensors.extend(datagram.flysticks.iter().map(|flystick| Sensor::Flystick(flystick.id)));
        }
        Ok(())
    })?;
    let sender = first.ok_or(Fault::Silent)?.ip().to_canonical();
    let mut sensors: Vec<Sensor> = sensors.into_iter().collect();
    // The first body is the glasses, and a hand would rather hold a Flystick than another body.
    let (_, hands) = sensors.split_first_mut().ok_or(Fault::Silent)?;
    hands.sort_by_key(|sensor| matches!(sensor, Sensor::Body(_)));
    let names: Vec<_> = sensors.iter().map(Sensor::to_string).collect();
    Ok(Found {
        description: format!("DTrack at {sender}, with {}", names.join(", ")),
        table: format!(
            "kind = \"dtrack\"\nlisten = \"{address}\"\nsender = \"{sender}\"\n{}",
            parts(sensors)
        ),
    })
}

fn listen(
    line: &mut Line,
    mut hear: impl FnMut(&[u8], Option<SocketAddr>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let start = Instant::now();
    while start.elapsed().as_secs_f64() < LISTENING_TIME {
        let (bytes, sender) = line.read()?;
        hear(bytes, sender)?;
    }
    Ok(())
}

fn parts(sensors: Vec<Sensor>) -> String {
    let has_head = !matches!(sensors.first(), Some(Sensor::Flystick(_)));
    let line = |(part, sensor): (Part, Sensor)| match sensor {
        Sensor::Number(number) => format!("{} = {number}\n", part.name()),
        named => format!("{} = \"{named}\"\n", part.name()),
    };
    Part::ALL.into_iter().skip(usize::from(!has_head)).zip(sensors).map(line).collect()
}

/// A rig with these devices, and a screen for its owner to measure.
pub fn starter_rig(devices: &[Found]) -> String {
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
