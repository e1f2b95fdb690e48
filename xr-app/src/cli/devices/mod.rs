//! `skein devices`: from a box of cables to a calibrated rig.

mod align;
mod calibrate;
mod decode;
mod emulate;
mod import;
mod monitor;
mod probe;
mod record;

use std::time::Duration;

use anyhow::ensure;
use skein_devices::{AlertKind, DeviceAlert, Devices, InputSample, Rig};
use skein_display::Interrupt;
use skein_display::Trackers;
use skein_space::Pose;

/// The most seconds of a start that `--seconds` does not count.
const START_TIMEOUT: f64 = 10.0;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// List the serial ports, or ask those that you name what they are and write a first rig
    Probe(probe::Args),
    /// Make a rig of an SGCT configuration or an MPCDI file
    Import(import::Args),
    /// Show live poses, buttons, rates and faults
    Monitor(monitor::Args),
    /// Record input frames to a file
    Record(record::Args),
    /// Measure the tracker's place, the wand and the eyes, and write them into the rig
    Calibrate(calibrate::Args),
    /// Show a pattern on the wall, line its projectors up, and write that into the rig
    Align(align::Args),
    /// Act as a Flock and a Wanda on pseudo-terminals
    Emulate(emulate::Args),
    /// Print the records in a file of a device's raw bytes
    Decode(decode::Args),
}

pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Probe(args) => probe::run(args),
        Command::Import(args) => import::run(args),
        Command::Monitor(args) => monitor::run(args),
        Command::Record(args) => record::run(args),
        Command::Calibrate(args) => calibrate::run(args),
        Command::Align(args) => align::run(args),
        Command::Emulate(args) => emulate::run(args),
        Command::Decode(args) => decode::run(args),
    }
}

/// Whose devices a command is about.
#[derive(Clone, Copy, Debug, clap::Args)]
struct ViewerArgs {
    /// The viewer whose devices these are
    #[arg(long, value_name = "1|2", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=2))]
    viewer: u8,
}

impl ViewerArgs {
    fn load(self, path: &std::path::Path) -> anyhow::Result<Rig> {
        Ok(Rig::load(path)
            .map(|rig| if self.viewer == 2 { rig.of_second_viewer() } else { rig })?)
    }
}

/// When to stop, apart from Ctrl-C.
#[derive(Debug, clap::Args)]
struct StopLimits {
    /// Stop after this many reports
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// Stop this many seconds after the devices have started
    #[arg(long)]
    seconds: Option<f64>,
}

/// A rig's devices, for as long as the limits allow.
struct DeviceSession {
    devices: Trackers,
    limits: StopLimits,
    interrupt: Interrupt,
    /// When the devices were last seen starting, on their clock.
    begun: f64,
}

impl DeviceSession {
    fn start(rig: &Rig, limits: StopLimits) -> anyhow::Result<Self> {
        ensure!(!rig.devices.is_empty(), "{}: this command needs a [[device]]", rig.path.display());
        rig.warn();
        Ok(Self {
            interrupt: Interrupt::catch()?,
            devices: Trackers::new(Devices::open(rig)?)?,
            limits,
            begun: 0.0,
        })
    }

    /// The samples of the next moment, which may be none, or `None` at the end.
    fn next(&mut self) -> Option<Vec<InputSample>> {
        let StopLimits { count, seconds } = &mut self.limits;
        let (now, is_starting) =
            (self.devices.now(), |it: &DeviceAlert| it.kind == AlertKind::Starting);
        if now < START_TIMEOUT && self.devices.health().iter().any(is_starting) {
            self.begun = now;
        }
        let is_late = seconds.is_some_and(|seconds| now >= self.begun + seconds);
        if is_late || *count == Some(0) || self.interrupt.has_come() {
            return None;
        }
        let mut samples = self.devices.wait(Duration::from_millis(50));
        if let Some(left) = count {
            samples.retain(|sample| {
                let is_wanted = *left > 0;
                *left -= usize::from(is_wanted && sample.is_report);
                is_wanted
            });
        }
        Some(samples)
    }
}

/// A pose for a person to read: metres, and degrees to the left, up and anticlockwise.
fn describe(pose: Option<Pose>) -> String {
    let Some(Pose { position: at, orientation }) = pose else { return "not tracked".into() };
    let angles = <[f64; 3]>::from(orientation.to_euler(glam::EulerRot::YXZ));
    let [mut yaw, pitch, mut roll] = angles.map(f64::to_degrees);
    // Straight up or down, as a Flock's transmitter often is, yaw and roll are one turn.
    if pitch.abs() > 89.0 {
        let right = orientation * glam::DVec3::X;
        (yaw, roll) = (f64::atan2(-right.z, right.x).to_degrees(), 0.0);
    }
    // Adding zero turns −0 into 0.
    let [yaw, pitch, roll] = [yaw, pitch, roll].map(|angle| angle.round() + 0.0);
    let at = (at * 1e3).round() / 1e3 + 0.0;
    format!(
        "{:7.3} {:7.3} {:7.3} m  yaw {yaw:4.0}° pitch {pitch:3.0}° roll {roll:4.0}°",
        at.x, at.y, at.z
    )
}

#[cfg(test)]
mod tests {
    use glam::{DQuat, DVec3, EulerRot};

    use super::*;

    #[test]
    fn a_pose_that_looks_straight_down_has_a_yaw_and_no_roll() {
        let [yaw, pitch, roll] = [-177.0_f64, -89.9, -153.0].map(f64::to_radians);
        let orientation = DQuat::from_euler(EulerRot::YXZ, yaw, pitch, roll);
        let text = describe(Some(Pose { position: DVec3::X * -1e-9, orientation }));
        assert_eq!(text, "  0.000   0.000   0.000 m  yaw   30° pitch -90° roll    0°");
    }
}
