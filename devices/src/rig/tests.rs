use glam::{DQuat, dvec2, dvec3};

use super::*;
use crate::flock::{FlockSettings, Hemisphere, PositionRange, RecordFormat};
use crate::{BodyPart, Role};

const SAMPLE: &str = include_str!("../../../tests/samples/rig-1.toml");
const SCREEN: &str = "[[screen]]
name = 'front'
lower_left = [-1.22, 0.5, -1.5]
lower_right = [1.22, 0.5, -1.5]
upper_left = [-1.22, 2.33, -1.5]
pixels = [1024, 768]
";

fn parse(text: &str) -> Result<Rig, FileError> {
    Rig::parse(text, Path::new("room.toml"))
}

/// A screen and then `rest`, whose lines are parted by semicolons and start at line 7.
fn with(rest: &str) -> Result<Rig, FileError> {
    parse(&format!("{SCREEN}{}", rest.replace("; ", "\n")))
}

#[test]
fn the_sample_of_version_1_opens_whole() {
    let rig = parse(SAMPLE).unwrap();
    assert_eq!(
        (rig.stereo, rig.ipd, rig.cyclopean_scale),
        (Some(StereoMode::Dual), Some(0.06), true)
    );
    assert_eq!(rig.resting_head(), Pose::at(dvec3(0.0, 1.6, 0.0)));
    let [front, floor] = &rig.screens[..] else { panic!() };
    let [left, right] = &front.eyes;
    assert_eq!((&left.place, left.flip), (&Some(WindowPlacement::Monitor(1)), [true, false]));
    assert_eq!(
        (&right.place, right.flip),
        (&Some(WindowPlacement::Named("DP-2".into())), [true, true])
    );
    assert_eq!(left.keystone.corners()[1], dvec2(1.0, 0.02));
    assert_eq!(floor.output.place, Some(WindowPlacement::Origin([1920, 0])));
    assert!(front.swap_eyes && floor.remote && !front.remote);

    let [flock, wanda, glove, dtrack, openxr] = &rig.devices[..] else { panic!() };
    let settings = FlockSettings {
        units: 3,
        format: RecordFormat::Angles,
        range: PositionRange::Inches72,
        hemisphere: Hemisphere::Upper,
        follow_hemisphere: false,
        transmitter: 2,
    };
    assert_eq!(flock.link, DeviceLink::Flock { port: "/dev/ttyS0".into(), baud: 38_400, settings });
    assert_eq!((flock.to_room.scale, flock.to_room.mirror, flock.predict), (2.0, Some(0), 0.02));
    assert_eq!(flock.mounts[0].offset.position, dvec3(0.0, -0.1, 0.0));
    assert_eq!((flock.correction[0].actual.y, flock.filter), (1.01, Some(Smoothing::default())));
    let usual = Controls::new(Role::Dominant);
    let swapped = Controls { select: 2, menu: 0, long_press: 0.8, invert: [false, true], ..usual };
    assert_eq!(wanda.controls, [swapped]);
    assert_eq!(
        glove.link,
        DeviceLink::Vrpn { sender: "Tracker0".into(), server: "localhost:3883".into() }
    );
    assert_eq!(
        (glove.controls[0].from.as_deref(), glove.controls[0].grab),
        (Some("Button0"), Some(7))
    );
    assert_eq!(glove.filter.unwrap().position, [2.0, 10.0, 1.0]);
    assert_eq!(dtrack.mount(BodyPart::Dominant).unwrap().sensor, Sensor::Flystick(0));
    assert_eq!(openxr.mount(BodyPart::Dominant).unwrap().sensor, Sensor::Left);
    assert_eq!(rig.cluster.unwrap().secret, "a sample");
}

#[test]
fn a_flock_has_as_many_birds_as_its_parts_need() {
    let (flock, wanda) = ("[[device]]; kind = 'flock'; port = 'a'", "[[device]]; kind = 'wanda'");
    for parts in [
        "head = 1; dominant = 2".to_owned(),
        "head = 0; dominant = 1".to_owned(),
        format!("head = 1; {wanda}; port = 'b'; dominant = 2"),
    ] {
        let device = with(&format!("{flock}; {parts}")).unwrap().devices.remove(0);
        assert!(matches!(
            device.link,
            DeviceLink::Flock { settings: FlockSettings { units: 2, .. }, .. }
        ));
        assert_eq!(device.mount(BodyPart::Dominant).unwrap().sensor, Sensor::Number(2));
    }
}

#[test]
fn each_mistake_names_its_line_and_cause() {
    let flock = |rest| format!("[[device]]; kind = 'flock'; port = 'a'; {rest}");
    let wanda = |rest: &str| format!("[[device]]; kind = 'wanda'; port = 'a'; {rest}");
    for (rest, line, cause) in [
        ("colour = 1".into(), 7, "unknown key `colour` in [[screen]]"),
        ("monitor = ".into(), 7, "not TOML"),
        ("remote = true".into(), 7, "needs a [cluster]"),
        ("flip = 'x'".into(), 7, "one of \"none\", \"horizontal\""),
        ("keystone = [[0,0],[1,1],[1,0],[0,1]]".into(), 7, "convex"),
        ("[screen.left]; origin = [1, 2, 3]".into(), 8, "a list of 2 values, not 3"),
        ("[[screen]]; name = 'front'".into(), 8, "two screens"),
        ("[[screen]]; name = 'side'".into(), 7, "the screen \"side\" lacks `lower_left`"),
        ("[device]; kind = 'vrpn'".into(), 7, "double brackets"),
        ("[[device]]; kind = 'kinect'".into(), 8, "not \"kinect\""),
        ("[[device]]; kind = 'vrpn'; port = 'a'".into(), 9, "unknown key `port` in a vrpn device"),
        ("[[device]]; kind = 'vrpn'; address = 'host:1'".into(), 9, "Tracker0@"),
        ("[[device]]; kind = 'dtrack'; listen = 5000".into(), 9, "address"),
        (
            "[[device]]; kind = 'dtrack'; listen = '[::1]:5'; sender = 'art'".into(),
            10,
            "IP address",
        ),
        ("[cluster]; primary = 'host:1'".into(), 7, "lacks `secret`"),
        (flock(""), 8, "plays no part"),
        (flock("baud = 1234"), 10, "115200"),
        (flock("birds = 2; head = 3"), 11, "no bird 3"),
        (flock("head = -1"), 10, "a whole number"),
        (flock("head = 1; [device.to_room]; position = [0, nan, 0]"), 12, "finite"),
        (flock("head = 1; offset.head.orientation = [0, 0, 0, 0]"), 11, "not zero"),
        (flock("head = 1; filter.position = [0, 1, 1]"), 11, "0 Hz"),
        (wanda("controls.dominant.select = 1"), 10, "`select` and `cancel` have the same button"),
        (wanda("controls.other.select = 3"), 10, "no buttons for the other hand"),
        (wanda(&wanda("")), 12, "already the port of \"wanda\""),
    ] as [(String, _, _); _]
    {
        let message = with(&rest).unwrap_err().to_string();
        let place = format!("room.toml, line {line}: ");
        assert!(message.starts_with(&place) && message.contains(cause), "{rest}: {message}");
    }
}

#[test]
fn faults_of_the_whole_rig_are_named() {
    let refusal = |text: &str| parse(text).unwrap_err().to_string();
    assert_eq!(refusal(""), "room.toml: a rig needs at least one [[screen]]");
    assert!(refusal("skein = 2\nnew = 1").contains("line 1: this rig has version 2"));
    assert!(refusal(&format!("ipd = 64\n{SCREEN}")).contains("in metres"));
    assert!(
        refusal(&SCREEN.replace("[-1.22, 2.33", "[0, 2.33")).contains("line 3: screen \"front\"")
    );
}

#[test]
fn damage_to_a_rig_never_panics() {
    let mut random = fastrand::Rng::with_seed(5);
    let refused = (0..300).filter(|_| {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        let place = random.usize(..bytes.len());
        bytes[place] = random.choice(*b"09-e.[]{}\"=\n\xe9").unwrap();
        parse(&crate::text::decode(&bytes)).is_err()
    });
    assert!(refused.count() > 200);
}

#[test]
fn a_mirrored_tracker_keeps_its_sensors_rigid() {
    let pose = |turn| Pose { position: turn, orientation: DQuat::from_scaled_axis(turn) };
    let (reading, origin) = (pose(dvec3(0.3, -1.0, 0.7)), pose(dvec3(1.0, 0.2, -0.4)));
    let to_room = ToRoom { pose: origin, scale: 1.0, mirror: Some(1) };
    let (tip, mirror) = (dvec3(0.1, 0.2, 0.3), dvec3(1.0, -1.0, 1.0));
    let expected = origin.transform(reading.transform(tip) * mirror);
    assert!(to_room.apply(reading).transform(tip * mirror).abs_diff_eq(expected, 1e-12));
    assert!(
        to_room
            .undo(to_room.apply(reading))
            .transform(tip)
            .abs_diff_eq(reading.transform(tip), 1e-12)
    );
}

#[test]
fn the_bundled_rigs_load_by_name_and_their_resting_heads_see_every_screen() {
    for (name, _) in BUNDLED {
        let rig = Rig::load(Path::new(name)).unwrap();
        let eye = skein_space::RoomPoint(rig.resting_head().position);
        assert!(rig.screens.iter().all(|screen| screen.screen.view(eye).is_ok()), "{name}");
    }
}

#[test]
fn an_edit_keeps_the_comments_and_the_rest_in_any_spelling() {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/samples/rig-1.toml");
    for path in [&sample, Path::new("flock-wall")] {
        let (mut expected, mut editor) = (Rig::load(path).unwrap(), RigEditor::open(path).unwrap());
        let pose = Pose::at(dvec3(0.25, 1.0, -2.0));
        let flock = &mut expected.devices[0];
        flock.to_room = ToRoom { pose, scale: 1.0, mirror: Some(2) };
        flock.correction = vec![Correction { reported: DVec3::X, actual: DVec3::Y }];
        flock.mounts[1].offset = pose;
        editor.set_to_room(0, &flock.to_room, &flock.correction);
        editor.set_offset(0, BodyPart::Dominant, pose);
        expected.devices[1].controls[0].grab = Some(9);
        editor.set_controls(1, &expected.devices[1].controls[0]);
        let keystone = Keystone::new(Keystone::default().corners().map(|at| at / 2.0)).unwrap();
        expected.screens[0].eyes[1].keystone = keystone;
        let output = ScreenOutput { keystone, ..editor.rig().screens[0].eyes[1].clone() };
        editor.set_alignment(0, Some(skein_space::Eye::Right), &output);

        let text = editor.finish().unwrap();
        assert_eq!(Rig::parse(&text, path).unwrap(), expected);
        assert_eq!(text.matches('#').count(), bundled::read(path).unwrap().matches('#').count());
    }
}

#[test]
fn an_inline_table_that_gains_keys_is_evenly_spaced() {
    let mut editor = RigEditor::open(Path::new("dtrack-wall")).unwrap();
    let controls = editor.rig().devices[0].controls[0].clone();
    editor.set_controls(0, &controls);
    let text = editor.finish().unwrap();
    assert!(text.contains("grab = 3, stick = [0, 1], invert = [false, false] }"), "{text}");
}

#[test]
fn a_warp_takes_the_keystones_corners_and_the_crossing_of_its_diagonals_to_the_pictures() {
    let corners = [dvec2(0.25, 0.0), dvec2(0.75, 0.0), dvec2(1.0, 0.9), dvec2(0.0, 0.9)];
    let keystone = Keystone::new(corners).unwrap();
    let output = ScreenOutput { flip: [false, true], keystone, ..ScreenOutput::default() };
    let corners = corners.into_iter().zip(Keystone::default().corners());
    for (seen, expected) in corners.chain([(dvec2(0.5, 0.3), dvec2(0.5, 0.5))]) {
        let warped = output.homography().inverse() * dvec3(seen.x, 1.0 - seen.y, 1.0);
        assert!(warped.z > 0.0 && (warped.truncate() / warped.z).abs_diff_eq(expected, 1e-12));
    }
}

#[test]
fn a_tiled_wall_is_one_table() {
    let rig =
        with("origin = [10, 0]; tiles = { rows = 2, columns = 3, bezel = [0.02, 0.03] }").unwrap();
    let last = &rig.screens[5];
    assert_eq!(
        (&*last.name, &last.output.place),
        ("front-2-3", &Some(WindowPlacement::Origin([2058, 768])))
    );
    assert!(last.screen.size().abs_diff_eq(dvec2(0.8, 0.9), 1e-12));
    assert!(last.screen.centre().position.abs_diff_eq(dvec3(0.82, 0.95, -1.5), 1e-12));
    assert!(matches!(rig.walls()[..], [wall] if wall.size().abs_diff_eq(dvec2(2.44, 1.83), 1e-12)));
}

#[test]
fn a_screen_that_faces_away_a_gap_and_a_head_that_cannot_report_are_doubted() {
    let side = |from: f64, to: f64| {
        format!(
            "[[screen]]; name = 'side'; pixels = [9, 9]; lower_left = [1.22, 0.5, {from}]; lower_right = [1.22, 0.5, {to}]; upper_left = [1.22, 2.33, {from}]"
        )
    };
    let flock = "[[device]]; kind = 'flock'; port = 'a'; head = 1";
    for (rest, expected) in [
        (side(-1.5, 1.0), ""),
        ("tiles = { rows = 6, columns = 8, bezel = 0.01 }".into(), ""),
        (side(1.0, -1.5), "\"side\" faces away"),
        (side(-1.2, 1.0), "a gap of 0.30 m between the screens \"front\" and \"side\""),
        (format!("{flock}; dominant = 2; range = 144"), "extended-range controller"),
        (format!("{flock}; dominant = 1"), "is a hand's too"),
    ] {
        let doubts = with(&rest).unwrap().doubts();
        assert!(
            doubts.len() == usize::from(!expected.is_empty()) && doubts.concat().contains(expected),
            "{doubts:?}"
        );
    }
    assert!(BUNDLED.iter().all(|(_, text)| parse(text).unwrap().doubts().is_empty()));
}

#[test]
fn the_devices_of_one_tracker_share_its_transform() {
    let device =
        |address, rest| format!("[[device]]; kind = 'vrpn'; address = '{address}'; {rest}; ");
    let rig = with(
        &[
            device("Head@x-vrpn://motive", "head = 0"),
            device("Wand@motive:3883", "dominant = 0; to_room.position = [0, 0.4, 0]"),
            device("Flock@motive", "other = 0; tracker = 'magnetic'"),
            device("Head2@motive", "head = 0; viewer = 2"),
        ]
        .concat(),
    )
    .unwrap();
    let heights =
        rig.devices.iter().chain(&rig.second_devices).map(|it| it.to_room.pose.position.y);
    assert_eq!(Vec::from_iter(heights), [0.4, 0.4, 0.0, 0.4]);
}
