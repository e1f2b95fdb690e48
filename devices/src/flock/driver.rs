//! Starts a Flock, and turns its stream into readings.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use glam::DVec3;
use skein_space::Pose;

use super::command::{self, AUTO_CONFIGURE, CHANGE, GROUP_MODE, SCALE, StatusQuery};
use super::script::{CommandScript, ScriptStatus, ScriptStep};
use super::status::{self, Unit};
use super::{
    BAUD_RATES, BaudScan, BirdRecord, Decoder, FlockSettings, PositionRange, RecordLayout,
};
use crate::protocol::{DeviceError, DeviceReading, Protocol, ProtocolOutput};
use crate::rig::Sensor;

/// The pause before and after auto-configuring, in seconds. Manuals ask for 0.3 or 0.6.
const CONFIGURE_PAUSE: f64 = 1.0;
/// The pause after a setting.
const SETTING_PAUSE: f64 = 0.03;
/// How long a stream may go without a record before the Flock is started again.
const RECORD_TIMEOUT: f64 = 3.0;
/// A bird queues its errors. One that never runs out of them is asked this often.
const MAX_ERRORS: usize = 16;
/// The farthest that a sensor moves between two records, in metres.
const MAX_STEP: f64 = 0.25;
/// The share of the range beyond which a sensor is near its end.
const NEAR_LIMIT: f64 = 0.9;

pub(crate) struct FlockDriver {
    settings: FlockSettings,
    baud: u32,
    resets: bool,
    stage: DriverState,
    /// Whether it has answered a question. One that has not is asked no more.
    answers: bool,
    errors: usize,
    /// Whether the birds have addresses. The rig's count decides, unless the bird says.
    is_group: bool,
    pub sides: BirdSides,
}

/// The side of the transmitter that each bird is on. It outlasts a restart, as the birds stay where they are.
pub(crate) type BirdSides = Rc<RefCell<HashMap<u8, HemisphereTracker>>>;

enum DriverState {
    Starting(CommandScript),
    Streaming(RecordStream),
    /// Nothing made sense at the rig's speed. This is the fault, unless another speed works.
    Searching(BaudScan, DeviceError),
}

impl FlockDriver {
    /// `resets` says whether the line has an RTS wire, which a pseudo-terminal has not.
    pub fn new(settings: FlockSettings, baud: u32, resets: bool) -> Self {
        let mut script = CommandScript::default();
        if resets {
            script.steps.extend(ScriptStep::reset());
        }
        script.steps.extend(ScriptStep::greet(0.5));
        Self {
            settings,
            baud,
            resets,
            stage: DriverState::Starting(script),
            answers: false,
            errors: 0,
            is_group: settings.units > 1,
            sides: BirdSides::default(),
        }
    }

    /// Takes the next step after a reply, or the lack of one.
    fn respond(&mut self, query: StatusQuery, reply: Option<Vec<u8>>) -> Vec<ScriptStep> {
        let warn = |text| ScriptStep::Do(ProtocolOutput::Warn(text));
        match query {
            StatusQuery::Firmware => {
                self.answers = reply.is_some();
                match reply.is_some_and(|version| version[..] >= [3, 67][..]) {
                    true => vec![ScriptStep::Ask(StatusQuery::Address)],
                    false => self.respond(StatusQuery::Address, None),
                }
            }
            StatusQuery::Address => {
                self.is_group = reply.map_or(self.is_group, |address| address != [0]);
                if self.is_group {
                    return self.configure();
                }
                let is_odd = std::mem::replace(&mut self.settings.units, 1) > 1;
                let warning = "the rig has several birds, but this one's address switches set it to run alone";
                is_odd.then(|| warn(warning.into())).into_iter().chain(self.set_up(&[])).collect()
            }
            StatusQuery::FlockStatus => {
                let units = reply.map(|reply| Unit::present(&reply)).unwrap_or_default();
                if units.iter().any(|unit| unit.is_extended_range()) {
                    self.settings.range = PositionRange::Inches144;
                }
                let addresses = (1..=self.settings.units).filter(|_| !units.is_empty());
                let complaints = addresses.filter_map(|address| unit_warning(address, &units));
                complaints.map(warn).chain(self.set_up(&units)).collect()
            }
            _ => {
                self.errors += 1;
                let Some(error) = reply.and_then(|reply| status::error(&reply)) else {
                    return Vec::new();
                };
                let again = (self.errors < MAX_ERRORS).then_some(ScriptStep::Ask(query));
                [warn(error)].into_iter().chain(again).collect()
            }
        }
    }

    fn configure(&self) -> Vec<ScriptStep> {
        let mut steps = vec![
            ScriptStep::Wait(CONFIGURE_PAUSE),
            ScriptStep::send([CHANGE, AUTO_CONFIGURE, self.settings.units]),
            ScriptStep::Wait(CONFIGURE_PAUSE),
            ScriptStep::send([CHANGE, GROUP_MODE, 1]),
        ];
        if self.settings.transmitter != 1 {
            steps.push(ScriptStep::send([command::TRANSMITTER, self.settings.transmitter << 4]));
        }
        steps.push(ScriptStep::Wait(SETTING_PAUSE));
        if self.answers {
            steps.push(ScriptStep::Ask(StatusQuery::FlockStatus));
        } else {
            steps.extend(self.set_up(&[]));
        }
        steps
    }

    /// Gives each bird its settings, and runs them. `units` is empty if the master named none.
    fn set_up(&self, units: &[Unit]) -> Vec<ScriptStep> {
        let FlockSettings { format, range, hemisphere, transmitter, .. } = self.settings;
        let mut commands =
            vec![vec![command::format(format)], command::hemisphere(hemisphere).into()];
        // A bird that was not reset may have kept the long range from an earlier run.
        if range == PositionRange::Inches72 || (range == PositionRange::Inches36 && !self.resets) {
            commands.push(vec![CHANGE, SCALE, u8::from(range == PositionRange::Inches72), 0]);
        }
        let is_bird = |&address: &u8| match units.iter().find(|unit| unit.address == address) {
            Some(unit) => !unit.is_extended_range(),
            None => {
                !(self.settings.units > 1
                    && range == PositionRange::Inches144
                    && address == transmitter)
            }
        };
        let mut steps = Vec::new();
        for command in commands {
            for address in (1..=self.settings.units).filter(is_bird) {
                let prefix = self.is_group.then_some(command::TO_UNIT + address);
                let bytes = [prefix.as_slice(), &command].concat();
                steps.extend([ScriptStep::send(bytes), ScriptStep::Wait(SETTING_PAUSE)]);
            }
        }
        steps.extend([ScriptStep::send([command::RUN]), ScriptStep::Wait(0.2)]);
        let errors = if self.is_group { StatusQuery::ErrorAndDetail } else { StatusQuery::Error };
        steps.extend(self.answers.then_some(ScriptStep::Ask(errors)));
        steps.push(ScriptStep::send([command::STREAM]));
        steps
    }

    fn start(
        &mut self,
        mut script: CommandScript,
        now: f64,
        actions: &mut Vec<ProtocolOutput>,
    ) -> DriverState {
        loop {
            match script.run(now, actions) {
                ScriptStatus::Waiting => return DriverState::Starting(script),
                ScriptStatus::Answer(query, reply) => {
                    script.insert_front(self.respond(query, reply))
                }
                ScriptStatus::Finished => {
                    return DriverState::Streaming(RecordStream::new(self, now));
                }
            }
        }
    }
}

fn unit_warning(address: u8, units: &[Unit]) -> Option<String> {
    let lack = match units.iter().find(|unit| unit.address == address) {
        None => "is missing: check its power, its bus cable and its address switches",
        Some(unit) if !unit.is_running() => "is not running",
        Some(unit) if !unit.has_sensor() && !unit.is_extended_range() => "has no sensor",
        Some(_) => return None,
    };
    Some(format!("bird {address} {lack}"))
}

impl Protocol for FlockDriver {
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<ProtocolOutput> {
        let mut actions = Vec::new();
        match &mut self.stage {
            DriverState::Starting(script) => {
                script.receive(bytes);
                let script = std::mem::take(script);
                self.stage = self.start(script, now, &mut actions);
            }
            DriverState::Streaming(stream) => {
                actions = stream.feed(bytes, now);
                if now - stream.last_record > RECORD_TIMEOUT {
                    let fault = if stream.is_noisy {
                        DeviceError::Garbled(self.baud)
                    } else {
                        DeviceError::Silent
                    };
                    if self.answers || stream.has_records {
                        actions.push(ProtocolOutput::Fail(fault));
                    } else {
                        let others: Vec<_> =
                            BAUD_RATES.into_iter().filter(|&r| r != self.baud).collect();
                        self.stage = DriverState::Searching(BaudScan::new(&others, false), fault);
                    }
                }
            }
            DriverState::Searching(baud_scan, fault) => {
                actions = baud_scan.advance(bytes, now);
                if let Some(info) = &baud_scan.info {
                    let (given, found) = (self.baud, info.baud);
                    return vec![ProtocolOutput::Fail(DeviceError::WrongBaud { given, found })];
                } else if baud_scan.is_finished() {
                    actions.push(ProtocolOutput::Fail(fault.clone()));
                }
            }
        }
        actions
    }

    fn shutdown_bytes(&self) -> &'static [u8] {
        &[command::POINT, command::SLEEP]
    }
}

struct RecordStream {
    settings: FlockSettings,
    decoder: Decoder,
    sides: BirdSides,
    has_records: bool,
    last_record: f64,
    /// Whether more than a broken record's bytes have come since then.
    is_noisy: bool,
}

impl RecordStream {
    fn new(&FlockDriver { settings, is_group, ref sides, .. }: &FlockDriver, now: f64) -> Self {
        let FlockSettings { format, range, .. } = settings;
        let decoder = Decoder::new(RecordLayout { format, range, group: is_group });
        Self {
            settings,
            decoder,
            sides: sides.clone(),
            has_records: false,
            last_record: now,
            is_noisy: false,
        }
    }

    fn feed(&mut self, bytes: &[u8], now: f64) -> Vec<ProtocolOutput> {
        self.is_noisy |= !bytes.is_empty() && now - self.last_record > 0.1;
        let mut actions = Vec::new();
        for BirdRecord { bird, mut pose } in self.decoder.feed(bytes) {
            (self.last_record, self.is_noisy, self.has_records) = (now, false, true);
            if let Some(pose) = pose.as_mut().filter(|_| self.settings.follow_hemisphere) {
                pose.position =
                    self.sides.borrow_mut().entry(bird).or_default().follow(pose.position);
            }
            let sensor = Sensor::Number(bird.into());
            let is_near = pose.is_some_and(|pose| is_near_limit(pose, self.settings.range));
            let readings =
                vec![DeviceReading::Pose(sensor, pose), DeviceReading::NearLimit(sensor, is_near)];
            actions.push(ProtocolOutput::Report(readings));
        }
        actions.extend(
            Some(self.decoder.take_dropped()).filter(|&n| n > 0).map(ProtocolOutput::Dropped),
        );
        actions
    }
}

/// A record's coordinates end at its range, and the field fades at its transmitter's reach.
fn is_near_limit(Pose { position, .. }: Pose, range: PositionRange) -> bool {
    let reach = if range == PositionRange::Inches144 { 3.0 } else { 1.2 };
    position.abs().max_element() > NEAR_LIMIT * range.metres()
        || position.length() > NEAR_LIMIT * reach
}

/// Follows a sensor out of the chosen hemisphere, where the bird reports the opposite point.
#[derive(Default)]
pub(crate) struct HemisphereTracker {
    last: Option<DVec3>,
    is_outside: bool,
}

impl HemisphereTracker {
    fn follow(&mut self, reported: DVec3) -> DVec3 {
        let mut position = if self.is_outside { -reported } else { reported };
        if let Some(last) = self.last
            && last.distance(-position) < last.distance(position).min(MAX_STEP)
        {
            (self.is_outside, position) = (!self.is_outside, -position);
        }
        *self.last.insert(position)
    }
}
