//! Measures the way from a record's last byte to its input frame.

use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use glam::DVec3;
use skein_space::Pose;

use super::{EmulatedHardware, Emulation, PseudoTerminal};
use crate::{Devices, InputFrame, Rig};

const TIMEOUT: Duration = Duration::from_secs(10);

/// The times that records took, from the writing of the last byte until a waiting thread had them.
#[derive(Debug, Default)]
pub struct Latencies {
    /// Through the Flock's driver, the transforms and the filter, as input frames.
    pub frames: Vec<Duration>,
    /// Through a thread that only reads a byte and passes it on: the system's own share.
    pub bare: Vec<Duration>,
}

/// Sends the bundled wall's Flock this many records, in turn with as many bare bytes.
pub fn measure_latency(runs: usize) -> io::Result<Latencies> {
    let mut rig = Rig::load(Path::new("flock-wall")).map_err(io::Error::other)?;
    rig.devices.truncate(1);
    let mut emulation = Emulation::new(&rig)?;
    if let crate::rig::DeviceLink::Flock { port, .. } = &mut rig.devices[0].link {
        emulation.0[0].terminal.name().clone_into(port);
    }
    let devices = Devices::open(&rig).map_err(io::Error::other)?;
    let frame = InputFrame { head: Some(Pose::at(DVec3::Y * 1.6)), ..InputFrame::default() };
    let timed_out = || io::Error::other("the emulated Flock's records did not arrive");
    while devices.wait(Duration::from_millis(1)).is_empty() {
        emulation.act(&frame, devices.now());
        if devices.now() > TIMEOUT.as_secs_f64() {
            return Err(timed_out());
        }
    }
    let flock = &mut emulation.0[0];
    let EmulatedHardware::Flock { birds, .. } = &flock.kind else { return Err(timed_out()) };
    let records = birds.records();
    let (most, last) = records[..records.len() / 2].split_at(records.len() / 2 - 1);

    let (mut bare, (sender, receiver)) = (PseudoTerminal::new()?, mpsc::channel());
    let mut port = serialport::new(bare.name(), 115_200).timeout(TIMEOUT).open()?;
    thread::spawn(move || while port.read_exact(&mut [0]).is_ok() && sender.send(()).is_ok() {});

    let mut latencies = Latencies::default();
    let pause = || thread::sleep(Duration::from_millis(1));
    for _ in 0..runs {
        flock.terminal.send(most);
        pause();
        devices.drain();
        let start = Instant::now();
        flock.terminal.send(last);
        devices.wait(TIMEOUT).first().ok_or_else(timed_out)?;
        latencies.frames.push(start.elapsed());

        pause();
        let start = Instant::now();
        bare.send(last);
        receiver.recv_timeout(TIMEOUT).map_err(|_| timed_out())?;
        latencies.bare.push(start.elapsed());
    }
    Ok(latencies)
}
