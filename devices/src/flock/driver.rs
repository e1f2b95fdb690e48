//! Starts a Flock, and turns its stream into readings.

use std::collections::HashMap;

use glam::DVec3;
use skein_space::Pose;

use super::command::{self, AUTO_CONFIGURE, CHANGE, GROUP_MODE, Query, SCALE};
use super::dialogue::{Dialogue, Step, Turn};
use super::status::{self, Unit};
use super::{BAUD_RATES, Decoder, Layout, Range, Record, Settings, Survey};
use crate::protocol::{Action, Fault, Protocol, Reading};
use crate::rig::Sensor;

/// The pause before and after auto-configuring, in seconds. Manuals ask for 0.3 or 0.6.
const CONFIGURE_PAUSE: f64 = 1.0;
/// The pause after a setting.
const SETTING_PAUSE: f64 = 0.03;
/// How long a stream may go without a record before the Flock is started again.
const PATIENCE: f64 = 3.0;
/// A bird queues its errors. One that never runs out of them is asked this often.
const MOST_ERRORS: usize = 16;
/// The farthest that a sensor moves between two records, in metres.
const LONGEST_STEP: f64 = 0.25;
/// The share of the range beyond which a sensor is near its end.
const NEAR_LIMIT: f64 = 0.9;

pub(crate) struct Driver {
    settings: Settings,
    baud: u32,
    resets: bool,
    stage: Stage,
    /// Whether it has answered a question. One that has not is asked no more.
    answers: bool,
    errors: usize,
}

enum Stage {
    Starting(Dialogue),
    Streaming(Stream),
    /// Nothing made sense at the rig's speed. This is the fault, unless another speed works.
    Searching(Survey, Fault),
}

impl Driver {
    /// `resets` says whether the line has an RTS wire, which a pseudo-terminal has not.
    pub fn new(settings: Settings, baud: u32, resets: bool) -> Self {
        let mut dialogue = Dialogue::default();
        if resets {
            dialogue.steps.extend(Step::reset());
        }
        dialogue.steps.extend(Step::greet(0.5));
        Self { settings, baud, resets, stage: Stage::Starting(dialogue), answers: false, errors: 0 }
    }

    fn is_group(&self) -> bool {
        self.settings.units > 1
    }

    /// What to do after an answer, or the lack of one.
    fn respond(&mut self, query: Query, reply: Option<Vec<u8>>) -> Vec<Step> {
        let warn = |text| Step::Do(Action::Warn(text));
        match query {
            Query::Firmware => {
                self.answers = reply.is_some();
                if self.is_group() { self.configure() } else { self.set_up(&[]) }
            }
            Query::FlockStatus => {
                let units = reply.map(|reply| Unit::present(&reply)).unwrap_or_default();
                if units.iter().any(|unit| unit.is_extended_range()) {
                    self.settings.range = Range::Inches144;
                }
                let addresses = (1..=self.settings.units).filter(|_| !units.is_empty());
                let complaints = addresses.filter_map(|address| complaint(address, &units));
                complaints.map(warn).chain(self.set_up(&units)).collect()
            }
            _ => {
                self.errors += 1;
                let Some(error) = reply.and_then(|reply| status::error(&reply)) else {
                    return Vec::new();
                };
                let again = (self.errors < MOST_ERRORS).then_some(Step::Ask(query));
                [warn(error)].into_iter().chain(again).collect()
            }
        }
    }

    fn configure(&self) -> Vec<Step> {
        let mut steps = vec![
            Step::Wait(CONFIGURE_PAUSE),
            Step::send([CHANGE, AUTO_CONFIGURE, self.settings.units]),
            Step::Wait(CONFIGURE_PAUSE),
            Step::send([CHANGE, GROUP_MODE, 1]),
        ];
        if self.settings.transmitter != 1 {
            steps.push(Step::send([command::TRANSMITTER, self.settings.transmitter << 4]));
        }
        steps.push(Step::Wait(SETTING_PAUSE));
        if self.answers {
            steps.push(Step::Ask(Query::FlockStatus));
        } else {
            steps.extend(self.set_up(&[]));
        }
        steps
    }

    /// Gives each bird its settings, and runs them. `units` is empty if the master named none.
    fn set_up(&self, units: &[Unit]) -> Vec<Step> {
        let Settings { format, range, hemisphere, transmitter, .. } = self.settings;
        let mut commands =
            vec![vec![command::format(format)], command::hemisphere(hemisphere).into()];
        // A bird that was not reset may have kept the long range from an earlier run.
        if range == Range::Inches72 || (range == Range::Inches36 && !self.resets) {
            commands.push(vec![CHANGE, SCALE, u8::from(range == Range::Inches72), 0]);
        }
        let is_bird = |&address: &u8| match units.iter().find(|unit| unit.address == address) {
            Some(unit) => !unit.is_extended_range(),
            None => !(self.is_group() && range == Range::Inches144 && address == transmitter),
        };
        let mut steps = Vec::new();
        for command in commands {
            for address in (1..=self.settings.units).filter(is_bird) {
                let prefix = self.is_group().then_some(command::TO_UNIT + address);
                let bytes = [prefix.as_slice(), &command].concat();
                steps.extend([Step::send(bytes), Step::Wait(SETTING_PAUSE)]);
            }
        }
        steps.extend([Step::send([command::RUN]), Step::Wait(0.2)]);
        let errors = if self.is_group() { Query::ErrorAndDetail } else { Query::Error };
        steps.extend(self.answers.then_some(Step::Ask(errors)));
        steps.push(Step::send([command::STREAM]));
        steps
    }

    fn start(&mut self, mut dialogue: Dialogue, now: f64, actions: &mut Vec<Action>) -> Stage {
        loop {
            match dialogue.run(now, actions) {
                Turn::Waiting => return Stage::Starting(dialogue),
                Turn::Answer(query, reply) => dialogue.interject(self.respond(query, reply)),
                Turn::Finished => return Stage::Streaming(Stream::new(self.settings, now)),
            }
        }
    }
}

fn complaint(address: u8, units: &[Unit]) -> Option<String> {
    let lack = match units.iter().find(|unit| unit.address == address) {
        None => "is missing: check its power, its bus cable and its address switches",
        Some(unit) if !unit.is_running() => "is not running",
        Some(unit) if !unit.has_sensor() && !unit.is_extended_range() => "has no sensor",
        Some(_) => return None,
    };
    Some(format!("bird {address} {lack}"))
}

impl Protocol for Driver {
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<Action> {
        let mut actions = Vec::new();
        match &mut self.stage {
            Stage::Starting(dialogue) => {
                dialogue.hear(bytes);
                let dialogue = std::mem::take(dialogue);
                self.stage = self.start(dialogue, now, &mut actions);
            }
            Stage::Streaming(stream) => {
                actions = stream.feed(bytes, now);
                if now - stream.last_record > PATIENCE {
                    let fault =
                        if stream.is_noisy { Fault::Garbled(self.baud) } else { Fault::Silent };
                    if self.answers || !stream.birds.is_empty() {
                        actions.push(Action::Fail(fault));
                    } else {
                        let others: Vec<_> =
                            BAUD_RATES.into_iter().filter(|&r| r != self.baud).collect();
                        self.stage = Stage::Searching(Survey::new(&others, false), fault);
                    }
                }
            }
            Stage::Searching(survey, fault) => {
                actions = survey.advance(bytes, now);
                if let Some(findings) = &survey.findings {
                    let (given, found) = (self.baud, findings.baud);
                    return vec![Action::Fail(Fault::WrongBaud { given, found })];
                } else if survey.is_finished() {
                    actions.push(Action::Fail(fault.clone()));
                }
            }
        }
        actions
    }

    fn farewell(&self) -> &'static [u8] {
        &[command::POINT, command::SLEEP]
    }
}

struct Stream {
    settings: Settings,
    decoder: Decoder,
    birds: HashMap<u8, Follower>,
    last_record: f64,
    /// Whether more than a broken record's bytes have come since then.
    is_noisy: bool,
}

impl Stream {
    fn new(settings: Settings, now: f64) -> Self {
        let Settings { format, range, units, .. } = settings;
        let decoder = Decoder::new(Layout { format, range, group: units > 1 });
        Self { settings, decoder, birds: HashMap::new(), last_record: now, is_noisy: false }
    }

    fn feed(&mut self, bytes: &[u8], now: f64) -> Vec<Action> {
        self.is_noisy |= !bytes.is_empty() && now - self.last_record > 0.1;
        let mut actions = Vec::new();
        for Record { bird, mut pose } in self.decoder.feed(bytes) {
            (self.last_record, self.is_noisy) = (now, false);
            let follower = self.birds.entry(bird).or_default();
            if let Some(pose) = pose.as_mut().filter(|_| self.settings.follow_hemisphere) {
                pose.position = follower.follow(pose.position);
            }
            let sensor = Sensor::Number(bird.into());
            let is_near = pose.is_some_and(|pose| is_near_limit(pose, self.settings.range));
            let readings = vec![Reading::Pose(sensor, pose), Reading::NearLimit(sensor, is_near)];
            actions.push(Action::Report(readings));
        }
        actions.extend(Some(self.decoder.take_dropped()).filter(|&n| n > 0).map(Action::Dropped));
        actions
    }
}

/// A record's coordinates end at its range, and the field fades at its transmitter's reach.
fn is_near_limit(Pose { position, .. }: Pose, range: Range) -> bool {
    let reach = if range == Range::Inches144 { 3.0 } else { 1.2 };
    position.abs().max_element() > NEAR_LIMIT * range.metres()
        || position.length() > NEAR_LIMIT * reach
}

/// Follows a sensor out of the chosen hemisphere, where the bird reports the opposite point.
#[derive(Default)]
struct Follower {
    last: Option<DVec3>,
    is_outside: bool,
}

impl Follower {
    fn follow(&mut self, reported: DVec3) -> DVec3 {
        let mut position = if self.is_outside { -reported } else { reported };
        if let Some(last) = self.last
            && last.distance(-position) < last.distance(position).min(LONGEST_STEP)
        {
            (self.is_outside, position) = (!self.is_outside, -position);
        }
        *self.last.insert(position)
    }
}
