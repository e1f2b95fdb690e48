use glam::{DQuat, DVec3, dvec3};
use skein_space::Pose;

use super::*;
use crate::protocol::{DeviceError, DeviceReading, Protocol, ProtocolOutput};
use crate::rig::Sensor;
use crate::text::hex;

const LONE: RecordLayout =
    RecordLayout { format: RecordFormat::Quaternion, range: PositionRange::Inches36, group: false };
const GROUP: RecordLayout = RecordLayout { group: true, ..LONE };

#[track_caller]
fn assert_near(found: Pose, position: DVec3, orientation: DQuat, tolerance: f64) {
    let turns = [orientation, -orientation];
    assert!(found.position.abs_diff_eq(position, tolerance), "{found:?}");
    assert!(turns.iter().any(|&q| found.orientation.abs_diff_eq(q, 10.0 * tolerance)), "{found:?}");
}

#[test]
fn the_worked_records_decode_to_their_values() {
    let angles = RecordLayout { format: RecordFormat::Angles, ..LONE };
    let (level, half) = ([0.0, 0.0, 0.0, 1.0], 0.5_f64.sqrt());
    let (place, turn) = ([0.60956, 0.15236, -0.30484], [0.1277, -0.1449, 0.2685, 0.9437]);
    let first = "80 20 00 70 00 08 21 2D 00 00 00 00 5F 52 01";
    for (layout, bytes, bird, position, orientation) in [
        (angles, "C8 08 51 19 59 2A 0 0 0 0 0 0", 1, [0.12234, 0.36623, 0.61001], level),
        (angles, "FF 3F 00 40 7F 7F 0 0 0 0 0 0", 1, [0.91429, -0.9144, -0.00011], level),
        (GROUP, first, 1, [0.4572, -0.2286, 0.1143], [0.0, 0.0, half, half]),
        (GROUP, "D5 2A 55 0A 55 6A 33 3C 6A 77 23 09 68 6E 02", 2, place, turn),
        (angles, "D5 2A 55 0A 55 6A 55 0A 72 78 47 03", 1, place, turn),
    ] {
        let [record] = Decoder::new(layout).feed(&hex(bytes))[..] else { panic!("{bytes}") };
        assert_eq!(record.bird, bird);
        assert_near(record.pose.unwrap(), position.into(), DQuat::from_array(orientation), 2e-5);
    }
}

#[test]
fn a_matrix_is_read_row_by_row() {
    let bytes = hex("80 20 0 0 0 0  0 0 00 40 0 0  7F 3F 0 0 0 0  0 0 0 0 7F 3F");
    let layout = RecordLayout {
        format: RecordFormat::Matrix,
        range: PositionRange::Inches144,
        group: false,
    };
    let pose = Decoder::new(layout).feed(&bytes)[0].pose.unwrap();
    assert_near(pose, dvec3(1.8288, 0.0, 0.0), DQuat::from_rotation_z(90_f64.to_radians()), 2e-5);
}

#[test]
fn noise_costs_one_record_at_most() {
    let mut random = fastrand::Rng::with_seed(8);
    let record =
        |bird| BirdRecord { bird, pose: Some(Pose::at(DVec3::splat(0.1 * f64::from(bird)))) };
    let clean: Vec<u8> = (1..=5).flat_map(|bird| GROUP.encode(&record(bird))).collect();
    let expected = Decoder::new(GROUP).feed(&clean);
    for _ in 0..500 {
        let (mut bytes, place) = (clean.clone(), random.usize(..clean.len()));
        match random.u8(..3) {
            0 => bytes[place] = random.u8(..),
            1 => bytes.insert(place, random.u8(..)),
            _ => drop(bytes.remove(place)),
        }
        let mut decoder = Decoder::new(GROUP);
        let chunks = bytes.chunks(random.usize(1..20));
        let found: Vec<_> = chunks.flat_map(|chunk| decoder.feed(chunk)).collect();
        assert!(expected.iter().filter(|record| found.contains(record)).count() >= 4);
    }
}

/// A host and a Flock, joined in memory.
struct Pair<P> {
    host: P,
    flock: FlockEmulator,
    /// The speeds of the host and of the Flock.
    bauds: [u32; 2],
    now: f64,
    to_host: Vec<u8>,
}

impl Pair<FlockDriver> {
    fn new(rig: FlockSettings, hardware: FlockSettings) -> Self {
        Self::of(FlockDriver::new(rig, 115_200, true), hardware)
    }
}

impl<P: Protocol> Pair<P> {
    fn of(host: P, hardware: FlockSettings) -> Self {
        let flock = FlockEmulator::new(&hardware);
        Self { host, flock, bauds: [115_200; 2], now: 0.0, to_host: Vec::new() }
    }

    /// The host's actions in the next `seconds`, or until it fails.
    fn run(&mut self, seconds: f64) -> Vec<ProtocolOutput> {
        let mut all = Vec::new();
        for _ in 0..(seconds * 100.0) as usize {
            self.now += 0.01;
            if self.flock.is_streaming() {
                self.to_host.extend(self.flock.records());
            }
            for action in self.host.advance(&std::mem::take(&mut self.to_host), self.now) {
                all.push(action.clone());
                match action {
                    ProtocolOutput::Send(bytes) if self.bauds[0] == self.bauds[1] => {
                        self.to_host.extend(self.flock.receive(&bytes, self.now));
                    }
                    ProtocolOutput::SetBaud(baud) => self.bauds[0] = baud,
                    ProtocolOutput::Fail(_) => return all,
                    _ => {}
                }
            }
        }
        all
    }

    /// What the host makes of a sensor at `pose`, and whether that is near the end of the range.
    fn read(&mut self, bird: u8, pose: Option<Pose>) -> (Option<Pose>, bool) {
        self.flock.place(bird, pose);
        let wanted = Sensor::Number(bird.into());
        let found = self.run(0.01).into_iter().find_map(|action| match action {
            ProtocolOutput::Report(readings) => match readings[..] {
                [DeviceReading::Pose(sensor, pose), DeviceReading::NearLimit(_, near)]
                    if sensor == wanted =>
                {
                    Some((pose, near))
                }
                _ => None,
            },
            _ => None,
        });
        found.unwrap()
    }
}

fn sent(actions: &[ProtocolOutput]) -> Vec<u8> {
    let sends =
        actions.iter().map(|a| if let ProtocolOutput::Send(bytes) = a { &bytes[..] } else { &[] });
    sends.flatten().copied().collect()
}

fn birds(units: u8) -> FlockSettings {
    FlockSettings { units, ..FlockSettings::default() }
}

#[test]
fn the_start_up_sends_exactly_these_bytes() {
    let group =
        "42 4F 01 4F 15  50 32 02  50 23 01  4F 24  F1 5D F2 5D  F1 4C 0 0 F2 4C 0 0  46 4F 10 40";
    for (units, expected) in [(1, "42 4F 01 4F 15  5D  4C 0 0  46 4F 0A 40"), (2, group)] {
        let mut pair = Pair::new(birds(units), birds(units));
        let actions = pair.run(7.0);
        assert_eq!(actions[..2], [ProtocolOutput::SetRts(true), ProtocolOutput::SetRts(false)]);
        assert_eq!(sent(&actions), hex(expected));
        assert_eq!(pair.host.shutdown_bytes(), hex("42 47"));
    }
}

#[test]
fn every_format_range_and_hemisphere_carries_a_pose() {
    let mut random = fastrand::Rng::with_seed(9);
    for case in 0..27 {
        let (units, hemisphere) = (1 + case as u8 / 9, Hemisphere::NAMES[case % 6].1);
        let range = [PositionRange::Inches36, PositionRange::Inches72, PositionRange::Inches144]
            [case / 3 % 3];
        let format = RecordFormat::NAMES[case % 3].1;
        let settings = FlockSettings { format, range, hemisphere, ..birds(units) };
        let mut pair = Pair::new(settings, settings);
        pair.run(7.0);
        assert_eq!(pair.flock.take_rejections(), [""; 0], "{settings:?}");
        let vector = dvec3(random.f64(), random.f64(), random.f64()) - 0.5;
        let position = hemisphere.pole() * 0.5 + vector / 2.0;
        let orientation = DQuat::from_scaled_axis(vector * 4.0);
        let (found, is_near) = pair.read(units, Some(Pose { position, orientation }));
        assert_near(found.unwrap(), position, orientation, 3e-4);
        assert!(!is_near);
        assert_eq!(pair.read(units, None), (None, false));
    }
}

#[test]
fn a_sensor_is_followed_around_the_transmitter_and_to_the_end_of_its_range() {
    let mut pair = Pair::new(birds(1), birds(1));
    pair.run(5.0);
    for step in 0..200 {
        let radius = 0.4 + f64::from(step) * 0.0025;
        let position = DQuat::from_rotation_z(f64::from(step) * 0.0628) * DVec3::X * radius;
        let (found, is_near) = pair.read(1, Some(Pose::at(position)));
        assert_near(found.unwrap(), position, DQuat::IDENTITY, 2e-4);
        assert!(if step < 160 { !is_near } else { is_near || step < 198 }, "{step}");
    }
}

#[test]
fn a_missing_bird_is_named_and_the_others_work() {
    let mut pair = Pair::new(birds(3), birds(2));
    let warnings = format!("{:?}", pair.run(7.0));
    assert!(warnings.contains("bird 3 is missing"), "{warnings}");
    assert!(warnings.contains("error 13: bird 3 does not answer the master"), "{warnings}");
    assert!(pair.read(2, Some(Pose::at(DVec3::X / 2.0))).0.is_some());
}

#[test]
fn a_wrong_baud_rate_silence_and_noise_are_told_apart() {
    let fault = |baud| {
        let mut pair = Pair::new(birds(2), birds(2));
        pair.bauds[1] = baud;
        pair.run(20.0).pop().unwrap()
    };
    assert_eq!(
        fault(9600),
        ProtocolOutput::Fail(DeviceError::WrongBaud { given: 115_200, found: 9600 })
    );
    assert_eq!(fault(0), ProtocolOutput::Fail(DeviceError::Silent));
    let mut driver = FlockDriver::new(birds(1), 9600, false);
    let mut actions = (0..1000).flat_map(|step| driver.advance(&[0xf8, 0], f64::from(step) / 50.0));
    assert!(actions.any(|action| action == ProtocolOutput::Fail(DeviceError::Garbled(9600))));
}

#[test]
fn a_survey_finds_the_speed_and_the_units() {
    let hardware = FlockSettings { range: PositionRange::Inches144, transmitter: 2, ..birds(3) };
    let mut pair = Pair::of(BaudScan::new(&BAUD_RATES, false), hardware);
    pair.bauds[1] = 19_200;
    pair.run(5.0);
    let found = pair.host.info.unwrap();
    assert_eq!(
        (found.baud, &*found.firmware, found.model.as_deref()),
        (19_200, "3.67", Some("6DFOB"))
    );
    assert_eq!(found.status.unwrap().to_string(), "master, initialised, asleep");
    assert_eq!(
        found.units[1].to_string(),
        "unit 2: an extended-range controller, with a transmitter"
    );
}

#[test]
fn the_emulator_refuses_a_host_that_breaks_the_order() {
    for (script, rejection) in [
        ("40", "auto-configured first"),
        ("5D 50 32 02", "too soon after another"),
        ("50 32 02 50 23 01", "too soon after auto-configuring"),
        ("50 32 02; 47; 40", "sleeping"),
        ("50 32 02; 40; 4F 01", "while the birds were streaming"),
        ("F3 5D", "no unit"),
        ("21", "do not know"),
    ] {
        let mut flock = FlockEmulator::new(&birds(2));
        for (second, bytes) in (0..).zip(script.split(';')) {
            assert_eq!(flock.receive(&hex(bytes), f64::from(second)), [0_u8; 0]);
        }
        let rejections = flock.take_rejections();
        assert!(matches!(rejections[..], [one] if one.contains(rejection)), "{rejections:?}");
    }
}

#[test]
fn the_bird_and_not_the_rig_says_whether_it_runs_alone() {
    let mut master = Pair::new(birds(1), birds(1));
    master.flock.is_alone = false;
    let mut alone = Pair::new(birds(2), birds(1));
    for (pair, is_warned) in [(&mut master, false), (&mut alone, true)] {
        assert_eq!(format!("{:?}", pair.run(7.0)).contains("to run alone"), is_warned);
        assert_eq!(pair.flock.take_rejections(), [""; 0]);
        assert!(pair.read(1, Some(Pose::at(DVec3::X / 2.0))).0.is_some());
    }
}

#[test]
fn a_sensor_stays_on_its_side_of_the_transmitter_through_a_restart() {
    let mut first = Pair::new(birds(1), birds(1));
    first.run(5.0);
    (-2..3).for_each(|step| {
        _ = first.read(1, Some(Pose::at(dvec3(-0.05 * f64::from(step) + 0.01, 0.5, 0.0))))
    });
    let (mut second, behind) = (Pair::new(birds(1), birds(1)), dvec3(-0.4, 0.5, 0.0));
    second.host.sides = first.host.sides.clone();
    second.run(5.0);
    assert_near(second.read(1, Some(Pose::at(behind))).0.unwrap(), behind, DQuat::IDENTITY, 2e-4);
}
