//! The birds' side of the line. It refuses a host that does not keep the start-up order.

use skein_space::Pose;

use super::command::{self, AUTO_CONFIGURE, CHANGE, EXAMINE, GROUP_MODE, SCALE, StatusQuery};
use super::{
    BirdRecord, BirdStatus, FlockSettings, Hemisphere, MAX_ADDRESS, PositionRange, RecordFormat,
    RecordLayout, Unit,
};

/// The least pause around auto-configuring that any manual allows, in seconds.
const CONFIGURE_PAUSE: f64 = 0.3;
const UNKNOWN_COMMAND: [u8; 2] = [6, 0];
const SILENT_SLAVE: u8 = 13;

/// A Flock that has just been switched on.
#[derive(Debug)]
pub struct FlockEmulator {
    birds: Vec<Bird>,
    transmitter: u8,
    /// Whether its switches give it no address, which only one bird can do without.
    pub(super) is_alone: bool,
    /// The start of a command whose other bytes are still to come.
    partial: Vec<u8>,
    last_command: f64,
    configured: Option<f64>,
    is_group: bool,
    is_running: bool,
    is_streaming: bool,
    errors: Vec<[u8; 2]>,
    rejections: Vec<&'static str>,
}

#[derive(Debug)]
struct Bird {
    is_controller: bool,
    format: RecordFormat,
    range: PositionRange,
    hemisphere: Hemisphere,
    pose: Option<Pose>,
}

impl FlockEmulator {
    /// The hardware that `settings` describe. What a host must choose is as after a reset.
    pub fn new(settings: &FlockSettings) -> Self {
        let is_extended = settings.range == PositionRange::Inches144;
        let bird = |address| Bird {
            is_controller: is_extended && settings.units > 1 && address == settings.transmitter,
            format: RecordFormat::Angles,
            range: if is_extended { PositionRange::Inches144 } else { PositionRange::Inches36 },
            hemisphere: Hemisphere::Forward,
            pose: None,
        };
        Self {
            birds: (1..=settings.units).map(bird).collect(),
            transmitter: settings.transmitter,
            is_alone: settings.units == 1,
            partial: Vec::new(),
            last_command: f64::NEG_INFINITY,
            configured: None,
            is_group: false,
            is_running: settings.units == 1,
            is_streaming: false,
            errors: Vec::new(),
            rejections: Vec::new(),
        }
    }

    /// Moves the sensor at `address`, in the transmitter's axes. With `None` it sends zeros.
    pub fn place(&mut self, address: u8, pose: Option<Pose>) {
        if let Some(bird) = self.birds.get_mut(usize::from(address).wrapping_sub(1)) {
            bird.pose = pose;
        }
    }

    /// Whether the host has started a stream.
    pub fn is_streaming(&self) -> bool {
        self.is_streaming
    }

    /// Why commands were ignored, since the last call.
    pub fn take_rejections(&mut self) -> Vec<&'static str> {
        std::mem::take(&mut self.rejections)
    }

    /// A record of each sensor, or of the master's alone outside group mode.
    pub fn records(&self) -> Vec<u8> {
        let birds = (1..).zip(&self.birds).filter(|(_, bird)| !bird.is_controller);
        let record = |(address, bird): (u8, &Bird)| {
            let pose = bird.pose.filter(|_| self.is_running).map(|pose| {
                let side = pose.position.dot(bird.hemisphere.pole()).signum();
                Pose { position: pose.position * side, ..pose }
            });
            let layout =
                RecordLayout { format: bird.format, range: bird.range, group: self.is_group };
            layout.encode(&BirdRecord { bird: address, pose })
        };
        birds.take(if self.is_group { self.birds.len() } else { 1 }).flat_map(record).collect()
    }

    /// Obeys what the host has sent by `now`, in seconds, and gives the replies.
    pub fn receive(&mut self, bytes: &[u8], now: f64) -> Vec<u8> {
        let mut replies = Vec::new();
        for &byte in bytes {
            self.partial.push(byte);
            let (address, command) = match &self.partial[..] {
                [prefix @ 0xf1..=0xfe, command @ ..] => (prefix - command::TO_UNIT, command),
                command => (1, command),
            };
            if command.len() == length(command) {
                let command = command.to_vec();
                match self.execute(address, &command, now) {
                    Ok(reply) => replies.extend(reply),
                    Err(rejection) => self.rejections.push(rejection),
                }
                self.partial.clear();
                self.last_command = now;
            }
        }
        replies
    }

    fn execute(&mut self, address: u8, command: &[u8], now: f64) -> Result<Vec<u8>, &'static str> {
        let is_alone = self.is_alone;
        let is_ready = is_alone || self.configured.is_some();
        if self.configured.is_some_and(|time| now - time < CONFIGURE_PAUSE) {
            return Err("a command came too soon after auto-configuring");
        }
        match *command {
            [command::POINT] => {
                self.is_streaming = false;
                return Ok(self.records());
            }
            [command::STOP_STREAM] => self.is_streaming = false,
            _ if self.is_streaming => return Err("a command came while the birds were streaming"),
            [command::SLEEP] => self.is_running = false,
            [EXAMINE, parameter] => return self.examine(parameter),
            [CHANGE, AUTO_CONFIGURE | GROUP_MODE, _] if is_alone => {
                return Err("a bird that runs alone has no auto-configuration or group mode");
            }
            [CHANGE, AUTO_CONFIGURE, _] if now - self.last_command < CONFIGURE_PAUSE => {
                return Err("auto-configuring came too soon after another command");
            }
            [CHANGE, AUTO_CONFIGURE, units] => {
                let absent = self.birds.len() as u8 + 1..=units.min(MAX_ADDRESS);
                self.errors.extend(absent.map(|address| [SILENT_SLAVE, address]));
                (self.configured, self.is_running) = (Some(now), true);
            }
            [command::RUN | command::STREAM] | [CHANGE, GROUP_MODE, _] if !is_ready => {
                return Err("several birds must be auto-configured first");
            }
            [CHANGE, GROUP_MODE, state] => self.is_group = state != 0,
            [command::RUN] => self.is_running = true,
            [command::STREAM] if !self.is_running => return Err("sleeping birds cannot stream"),
            [command::STREAM] => self.is_streaming = true,
            [command::TRANSMITTER, choice] if choice >> 4 == self.transmitter => {}
            [command::TRANSMITTER, _] => return Err("that unit has no transmitter"),
            _ => self.set(address, command)?,
        }
        Ok(Vec::new())
    }

    fn set(&mut self, address: u8, command: &[u8]) -> Result<(), &'static str> {
        let bird =
            self.birds.get_mut(usize::from(address) - 1).ok_or("no unit has that address")?;
        let mut formats = RecordFormat::NAMES.into_iter().map(|(_, format)| format);
        let mut halves = Hemisphere::NAMES.into_iter().map(|(_, half)| half);
        if bird.is_controller {
            return Err("an extended-range controller takes no sensor's settings");
        } else if let Some(format) = formats.find(|&format| command == [command::format(format)]) {
            bird.format = format;
        } else if let Some(half) = halves.find(|&half| command == command::hemisphere(half)) {
            bird.hemisphere = half;
        } else if let [CHANGE, SCALE, long, 0] = *command {
            if bird.range != PositionRange::Inches144 {
                bird.range =
                    if long == 0 { PositionRange::Inches36 } else { PositionRange::Inches72 };
            }
        } else {
            self.errors = vec![UNKNOWN_COMMAND];
            return Err("the birds do not know a command");
        }
        Ok(())
    }

    fn examine(&mut self, parameter: u8) -> Result<Vec<u8>, &'static str> {
        let query = StatusQuery::ALL.into_iter().find(|&query| query as u8 == parameter);
        let query = query.ok_or("the emulator does not know a question")?;
        let mut reply = match query {
            StatusQuery::Firmware => vec![3, 67],
            StatusQuery::Address => vec![u8::from(!self.is_alone)],
            StatusQuery::Model => b"6DFOB     ".to_vec(),
            StatusQuery::Error | StatusQuery::ErrorAndDetail => {
                self.errors.pop().unwrap_or_default().to_vec()
            }
            StatusQuery::BirdStatus => {
                let state = if self.is_running { BirdStatus::RUNNING } else { BirdStatus::ASLEEP };
                let error = if self.errors.is_empty() { 0 } else { BirdStatus::ERROR };
                let format = u16::from(command::format(self.birds[0].format) - 0x55) << 1;
                let status = BirdStatus::MASTER | BirdStatus::INITIALISED | state | error | format;
                status.to_le_bytes().to_vec()
            }
            StatusQuery::FlockStatus => {
                let running = if self.is_running { Unit::RUNNING } else { 0 };
                let unit = |(address, bird): (u8, &Bird)| {
                    let kind = if bird.is_controller { Unit::EXTENDED_RANGE } else { Unit::SENSOR };
                    Unit::PRESENT | running | kind | u8::from(address == self.transmitter)
                };
                (1..).zip(&self.birds).map(unit).collect()
            }
        };
        reply.resize(query.reply_length(), 0);
        Ok(reply)
    }
}

/// How many bytes the command that starts with these has, as far as they tell.
fn length(command: &[u8]) -> usize {
    match command {
        [CHANGE, SCALE, ..] => 4,
        [CHANGE | command::HEMISPHERE, ..] => 3,
        [EXAMINE | command::TRANSMITTER, ..] => 2,
        _ => 1,
    }
}
