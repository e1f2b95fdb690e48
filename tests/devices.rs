//! `skein devices`, against devices on pseudo-terminals and on loopback.
//!
//! A real device has deadlines, which an emulated one misses when the machine stalls. So these tests
//! wait for what must come in the end, and ask again where a deadline has passed. What happens at
//! which time is tested in the crate `devices`, with the time handed in.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, UdpSocket};
use std::sync::atomic::{AtomicU8, Ordering};

use glam::{DQuat, DVec3, dvec3};
use serde_json::{Value, json};
use skein_devices::emulate::PseudoTerminal;
use skein_devices::{BodyPart, Rig};
use skein_space::Pose;

use crate::support::{Background, PATIENCE, Run, Sandbox, shared, until};

pub const SCREEN: &str = "[[screen]]
name = 'front'
lower_left = [-1.22, 0.5, -1.5]
lower_right = [1.22, 0.5, -1.5]
upper_left = [-1.22, 2.33, -1.5]
pixels = [1024, 768]
";
const BIRD_1: &str = "80 20 00 70 00 08 21 2D 00 00 00 00 5F 52 01";
const BIRD_2: &str = "D5 2A 55 0A 55 6A 33 3C 6A 77 23 09 68 6E 02";
const DATAGRAM: &str = "fr 7\r\n6d 1 [0 1.000][100.0 1600.0 -250.0 0.0 0.0 90.0][0 1 0 -1 0 0 0 0 1]\r\n\
    6df2 1 1 [0 -1.000 6 2][0 0 0][0 0 0 0 0 0 0 0 0][5 0.50 -1.00]\r\n";

/// Starts the emulator, which writes `emulated.toml`.
pub fn emulator(sandbox: &Sandbox, arguments: &str) -> Background {
    let emulator = Background::start(sandbox, &format!("devices emulate {arguments}"));
    until("the emulator has written its rig", || sandbox.path("emulated.toml").exists());
    emulator
}

/// The first of these runs in which the device has `met_deadlines`.
#[track_caller]
fn undisturbed(mut run: impl FnMut() -> Run, met_deadlines: impl Fn(&Run) -> bool) -> Run {
    let mut last = None;
    until("a run is not disturbed by a stall", || {
        let run = last.insert(run());
        println!("{run:?}");
        met_deadlines(run)
    });
    last.unwrap()
}

#[track_caller]
pub fn assert_near(found: &Value, expected: &[f64], tolerance: f64) {
    let numbers: Vec<f64> = serde_json::from_value(found.clone()).unwrap();
    let is_near = numbers.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near && numbers.len() == expected.len(), "{found} is not {expected:?}");
}

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

fn json_lines(run: Run) -> Vec<Value> {
    run.ok().stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A loopback address that no other test has, so that none takes the port between two runs.
fn udp_address() -> SocketAddr {
    static NEXT: AtomicU8 = AtomicU8::new(1);
    let [low, high, ..] = std::process::id().to_le_bytes();
    SocketAddr::from(([127, high, low, NEXT.fetch_add(1, Ordering::Relaxed)], 5000))
}

fn with_device(device: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", format!("{SCREEN}[[device]]\n{}", device.replace("; ", "\n")));
    sandbox
}

#[test]
fn decode_prints_a_line_for_each_record() {
    let sandbox = Sandbox::new();
    let decode = |arguments: &str, bytes: Vec<u8>| {
        sandbox.write("capture", bytes);
        sandbox.run(&format!("devices decode {arguments} capture --json"))
    };
    let run = decode("flock --group --range 72", hex(&format!("12 {BIRD_1} 80 20 {BIRD_2}")));
    assert!(run.stderr.contains("dropped: 1"), "{}", run.stderr);
    let [first, second] = &json_lines(run)[..] else { panic!() };
    assert_eq!((&first["bird"], &second["bird"]), (&json!(1), &json!(2)));
    assert_near(&first["position"], &[0.9144, -0.4572, 0.2286], 1e-9);
    assert_near(&second["orientation"], &[0.1277, -0.1449, 0.2685, 0.9437], 1e-4);

    let lines = json_lines(decode("wanda", hex("4D 33 63 2F 22 4C 05 36 20")));
    assert_eq!(
        lines[0],
        json!({"left": false, "middle": false, "right": true, "stick": [0.5, 1.0]})
    );
    assert_eq!((lines.len(), &lines[1]["middle"]), (2, &json!(true)));

    let [_, line] = &json_lines(decode("dtrack", DATAGRAM.repeat(2).into()))[..] else { panic!() };
    assert_eq!(line["flysticks"], json!([{"id": 0, "buttons": [0, 2], "axes": [0.5, -1.0]}]));
    assert_eq!(
        (&line["frame"], &line["bodies"][0]["position"]),
        (&json!(7), &json!([0.1, 1.6, -0.25]))
    );
    decode("flock", b"plain text".into()).fails_with(&["capture", "no whole record"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_real_vrpn_servers_bytes_decode_to_their_values() {
    let capture = shared("captures/vrpn-server.bin");
    let sandbox = Sandbox::new();
    sandbox.copy(&capture, "capture");
    sandbox.copy(capture.with_extension("json"), "answers");
    let lines = json_lines(sandbox.run("devices decode vrpn capture --json"));
    assert_eq!(lines.len(), 103);
    let mut lines = lines.iter();
    for report in sandbox.json("answers")["reports"].as_array().unwrap() {
        let keys = ["sender", "sensor", "position", "button", "channels"];
        let line = lines.find(|line| keys.iter().all(|key| line[key] == report[key])).unwrap();
        if let Ok(turn) = serde_json::from_value::<DQuat>(report["orientation"].clone()) {
            assert_near(&line["orientation"], &turn.normalize().to_array(), 1e-12);
        }
        assert_eq!(line["down"].as_bool(), report["state"].as_i64().map(|state| state == 1));
        assert_eq!(
            line["states"].to_string().replace("true", "1").replace("false", "0"),
            report["states"].to_string()
        );
    }
}

#[test]
fn a_vrpn_client_greets_and_comes_back_when_its_server_does() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = server.local_addr().unwrap();
    let sandbox = with_device(&format!("kind = 'vrpn'; address = 'Tracker@{address}'; head = 0"));
    let monitor = Background::start(&sandbox, "devices monitor --rig rig.toml --json --count 2");
    let message = |sender: i32, kind: i32, payload: &[u8]| {
        let header = [24 + payload.len() as i32, 0, 0, sender, kind, 0].map(i32::to_be_bytes);
        [header.as_flattened(), payload, &[0; 8][..payload.len().wrapping_neg() % 8]].concat()
    };
    for id in [1, 2] {
        let (mut client, mut cookie) = (server.accept().unwrap().0, [0; 24]);
        client.read_exact(&mut cookie).unwrap();
        assert_eq!(&cookie, b"vrpn: ver. 07.38  0\0\0\0\0\0");
        let pose = [0.0, f64::from(id), 1.6, 0.0, 0.0, 0.0, 0.0, 1.0].map(f64::to_be_bytes);
        let sender = message(id, -1, b"\0\0\0\x08Tracker\0");
        let kind = message(id, -2, b"\0\0\0\x16vrpn_Tracker Pos_Quat\0");
        client
            .write_all(
                &[cookie.into(), sender, kind, message(id, id, pose.as_flattened())].concat(),
            )
            .unwrap();
    }
    let run = monitor.finish(|| ());
    assert!(run.stderr.contains("was lost"), "{}", run.stderr);
    let heads: Vec<_> =
        json_lines(run).iter().map(|line| line["head"]["position"].clone()).collect();
    assert_eq!(heads, [json!([1.0, 1.6, 0.0]), json!([2.0, 1.6, 0.0])]);
}

#[test]
fn dtrack_is_probed_recorded_and_monitored() {
    let (sandbox, sender) = (Sandbox::new(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let address = udp_address();
    let run = |arguments: &str| {
        let send =
            || [DATAGRAM, "6d 1 [0"].map(|text| sender.send_to(text.as_bytes(), address).unwrap());
        Background::start(&sandbox, arguments).finish(|| _ = send())
    };
    let probe = format!("devices probe --dtrack {address} -o rig.toml");
    undisturbed(|| run(&probe), |run| !run.stderr.contains("it is silent")).ok();
    assert!(sandbox.read("rig.toml").contains("sender = \"127.0.0.1\""));
    run("devices record --rig rig.toml -o take.jsonl --count 3").ok();
    let take = sandbox.read("take.jsonl");
    let mut lines: Vec<Value> = take.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    // A stall adds a frame in which the tracker is lost.
    lines.retain(|line| line.get("t").is_none() || line.get("head").is_some());
    assert_eq!((lines.len(), &lines[0]), (4, &json!({"skein": 1})));
    assert_eq!(lines[3]["head"]["position"], json!([0.1, 1.6, -0.25]));
    let hand =
        json!({"select": true, "cancel": false, "menu": true, "grab": false, "stick": [0.5, -1.0]});
    assert_eq!(lines[3]["dominant"], hand);
    let monitor = || run("devices monitor --rig rig.toml --count 5");
    let board = undisturbed(monitor, |run| !run.stdout.contains("it is silent")).ok().stdout;
    assert!(board.contains("select menu") && !board.contains(" 0 dropped"), "{board}");
    assert!(board.contains("dtrack: the dominant hand is not tracked"), "{board}");

    let rig = sandbox.read("rig.toml");
    sandbox
        .run("devices record --rig rig.toml -o ./rig.toml")
        .fails_with(&["rig.toml", "reads it", "--force"]);
    assert_eq!(sandbox.read("rig.toml"), rig);
    sandbox
        .run("devices record --rig rig.toml -o take.jsonl --seconds 0.1")
        .fails_with(&["no device"]);
    assert_eq!(sandbox.read("take.jsonl"), take);
    let _holder = UdpSocket::bind(address).unwrap();
    sandbox.run("devices monitor --rig rig.toml").fails_with(&["is busy"]);
}

#[test]
fn a_flock_that_answers_no_question_is_started_read_and_put_to_sleep() {
    let mut flock = PseudoTerminal::new().unwrap();
    let sandbox =
        with_device(&format!("kind = 'flock'; port = '{}'; head = 1; dominant = 2", flock.name()));
    let mut heard = Vec::new();
    let run = Background::start(&sandbox, "devices monitor --rig rig.toml --json --count 4")
        .finish(|| {
            heard.extend(flock.receive());
            if heard.ends_with(&[0x40]) {
                flock.send(&hex(&format!("{BIRD_1} {BIRD_2}")));
            }
        });
    let frames = json_lines(run);
    assert_eq!((frames.len(), frames[0].get("dominant")), (4, None));
    assert_near(&frames[3]["head"]["position"], &[0.4572, -0.2286, 0.1143], 1e-9);
    assert_near(&frames[3]["dominant"]["position"], &[0.60956, 0.15236, -0.30484], 1e-5);
    heard.extend(flock.receive());
    assert!(heard.ends_with(&hex("42 47")), "{heard:02x?}");
}

#[test]
fn an_unplugged_wanda_is_picked_up_again() {
    let sandbox = with_device("kind = 'wanda'; port = 'wanda'");
    let plug_in = |packet| {
        let mut wanda = PseudoTerminal::new().unwrap();
        wanda.send(&hex(packet));
        std::os::unix::fs::symlink(wanda.name(), sandbox.path("wanda")).unwrap();
        wanda
    };
    let wanda = plug_in("50 00 00");
    let mut monitor =
        Background::start(&sandbox, "devices monitor --rig rig.toml --json --count 2");
    let mut lines = monitor.lines();
    assert!(lines.next().unwrap().unwrap().contains("\"select\":true"));
    sandbox.run("devices monitor --rig rig.toml").fails_with(&["wanda is busy"]);

    std::fs::remove_file(sandbox.path("wanda")).unwrap();
    drop(wanda);
    sandbox.run("devices monitor --rig rig.toml").fails_with(&["there is no port wanda"]);
    let _wanda = plug_in("60 00 00");
    assert!(monitor.finish(|| ()).ok().stderr.contains("unplugged"));
    assert!(
        lines.next().unwrap().unwrap().contains("\"select\":false,\"cancel\":false,\"menu\":true")
    );
}

#[test]
fn the_emulated_wall_is_found_by_probe_and_acts_out_a_recording() {
    let sandbox = Sandbox::new();
    let pose = |x| json!({"position": [x, 1.5, -0.2], "orientation": [0.0, 0.6, 0.0, 0.8]});
    let mut frame = json!({"t": 0, "head": pose(0.3), "dominant": pose(-0.2)});
    (frame["dominant"]["grab"], frame["dominant"]["stick"]) = (json!(true), json!([0.5, -1.0]));
    sandbox.write("take.jsonl", frame.to_string());
    let _emulator = emulator(&sandbox, "take.jsonl");
    let rig = Rig::load(&sandbox.path("emulated.toml")).unwrap();
    let [flock, wanda] = [0, 1].map(|index| rig.devices[index].link.port().unwrap());

    let probe = || sandbox.run(&format!("devices probe --port {flock} --port {wanda}"));
    let answers = ["at 115200 baud", "unit 2: a bird with a sensor", "a Wanda"];
    let probed = undisturbed(probe, |run| answers.iter().all(|it| run.stderr.contains(it))).ok();
    let starter = Rig::parse(&probed.stdout, "starter".as_ref()).unwrap();
    assert_eq!(
        (starter.tracker_of(BodyPart::Dominant), &starter.devices[1].link),
        (Ok(0), &rig.devices[1].link)
    );

    let monitor =
        format!("devices monitor --rig emulated.toml --json --seconds {}", PATIENCE.as_secs());
    let mut run = Background::start(&sandbox, &monitor);
    let mut frames = run.lines().map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap());
    // The Wanda reports before the birds have started.
    let has_all = |frame: &Value| {
        frame["head"].is_object()
            && frame["dominant"]["position"].is_array()
            && frame["dominant"]["grab"] == true
            && frame["dominant"]["stick"][1] == -1.0
    };
    let last = frames.find(has_all).expect("both devices report");
    assert_near(&last["head"]["position"], &[0.3, 1.5, -0.2], 5e-4);
    assert_near(&last["dominant"]["position"], &[-0.2, 1.5, -0.2], 5e-4);
    assert_near(&last["dominant"]["orientation"], &[0.0, 0.6, 0.0, 0.8], 5e-4);
    assert_eq!(
        (&last["dominant"]["grab"], &last["dominant"]["stick"]),
        (&json!(true), &json!([0.5, -1.0]))
    );
}

#[test]
fn a_wrong_baud_rate_is_named_with_the_right_one() {
    let sandbox = with_device("kind = 'flock'; port = 'none'; baud = 38400; head = 1");
    let _emulator = emulator(&sandbox, "--rig rig.toml");
    sandbox.write("wrong.toml", sandbox.read("emulated.toml").replace("38400", "115200"));
    let arguments = format!("devices monitor --rig wrong.toml --seconds {}", PATIENCE.as_secs());
    let mut monitor = Background::start(&sandbox, &arguments);
    let expected = "wrong baud rate: it answers at 38400 baud, and the rig says 115200";
    assert!(monitor.lines().any(|line| line.unwrap().contains(expected)));
}

fn tracker() -> Pose {
    Pose {
        position: dvec3(0.2, 1.1, 0.3),
        orientation: DQuat::from_scaled_axis(dvec3(0.2, 0.5, -0.1)),
    }
}

/// Points in the room, each with where the [`tracker`] reads it, to within 2 mm on each axis.
fn noisy_points() -> [(DVec3, DVec3); 5] {
    let mut random = fastrand::Rng::with_seed(11);
    let points =
        [[-0.4, 1.0, -0.4], [0.5, 1.0, -0.4], [-0.4, 1.7, -0.4], [0.5, 1.6, 0.0], [0.1, 0.8, 0.1]];
    points.map(DVec3::from_array).map(|room| {
        let noise = (dvec3(random.f64(), random.f64(), random.f64()) - 0.5) * 0.004;
        (room, tracker().inverse().transform(room) + noise)
    })
}

#[track_caller]
fn assert_calibrated(sandbox: &Sandbox) {
    let found = Rig::load(&sandbox.path("rig.toml")).unwrap().devices[0].to_room.pose;
    assert!(found.position.distance(tracker().position) < 0.004, "{found:?}");
    assert!(found.orientation.angle_between(tracker().orientation) < 0.01, "{found:?}");
}

#[test]
fn calibration_recovers_a_transform_keeps_comments_and_names_a_wrong_unit() {
    let sandbox = with_device("kind = 'flock' # on the left; port = 'none'; head = 1");
    let calibrate = |scale: f64| {
        let row = |(room, read): (DVec3, DVec3)| {
            format!("{}, {}\n", read * scale, room).replace(['[', ']'], "")
        };
        sandbox.write(
            "pairs.csv",
            format!("tracker_x,tracker_y,tracker_z,x,y,z\n{}", noisy_points().map(row).concat()),
        );
        sandbox.run("devices calibrate --rig rig.toml --pairs pairs.csv")
    };
    let before = sandbox.read("rig.toml");
    calibrate(1000.0).fails_with(&["wrong unit", "millimetres"]);
    assert_eq!(sandbox.read("rig.toml"), before);
    assert!(calibrate(1.0).ok().stdout.contains("residual  1."));
    assert!(sandbox.read("rig.toml").starts_with(&before));
    assert_calibrated(&sandbox);
}

/// Writes `pairs.csv`, for a tracker that is not turned and stands at `x`.
fn write_pairs(sandbox: &Sandbox, x: f64) {
    let rows = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    let rows = rows.map(|read| format!("{read}, {}\n", read + DVec3::X * x));
    sandbox.write("pairs.csv", rows.concat().replace(['[', ']'], ""));
}

#[test]
fn calibration_says_how_far_it_moved_and_keeps_the_rig_that_it_replaces() {
    let sandbox = with_device("kind = 'flock'; port = 'none'; head = 1");
    let calibrate = |x, flags: &str| {
        write_pairs(&sandbox, x);
        sandbox.run(&format!("devices calibrate --rig rig.toml --pairs pairs.csv {flags}"))
    };
    calibrate(0.5, "").ok();
    let good = sandbox.read("rig.toml");
    for moved in ["250.0", "0.0"] {
        let said = calibrate(0.75, "").ok().stdout;
        assert!(said.contains(&format!("moved     {moved} mm and 0.0°")), "{said}");
        assert_eq!(sandbox.read("rig.toml.bak"), good);
    }

    sandbox.write("graph.gml", "graph []");
    calibrate(0.5, "-o graph.gml").fails_with(&["graph.gml", "not a rig", "--force"]);
    assert_eq!(sandbox.read("graph.gml"), "graph []");
}

#[test]
fn a_rig_with_a_secret_and_its_backup_are_closed_to_other_users() {
    let secret = "[cluster]; primary = '127.0.0.1:1'; secret = 'a secret of the test'";
    for (cluster, before, after) in [
        (secret, 0o644, [0o600, 0o600]),
        (secret, 0o660, [0o660, 0o600]),
        ("", 0o664, [0o664, 0o664]),
        ("", 0o600, [0o600, 0o600]),
    ] {
        let sandbox = with_device(&format!("kind = 'flock'; port = 'none'; head = 1; {cluster}"));
        write_pairs(&sandbox, 0.5);
        sandbox.set_mode("rig.toml", before);
        sandbox.run("devices calibrate --rig rig.toml --pairs pairs.csv").ok();
        assert_eq!(["rig.toml", "rig.toml.bak"].map(|name| sandbox.mode(name)), after);
        if !cluster.is_empty() {
            sandbox.run("devices calibrate --rig rig.toml --pairs pairs.csv -o new.toml").ok();
            let _emulator = emulator(&sandbox, "--rig rig.toml");
            assert_eq!(["new.toml", "emulated.toml"].map(|name| sandbox.mode(name)), [0o600; 2]);
        }
    }
}

#[test]
fn a_recording_replaces_only_a_recording_and_an_emulator_only_its_own_rig() {
    let (sender, address) = (UdpSocket::bind("127.0.0.1:0").unwrap(), udp_address());
    let sandbox = with_device(&format!("kind = 'dtrack'; listen = '{address}'; head = 0"));
    let record = |flags: &str| {
        let arguments = format!("devices record --rig rig.toml -o old --count 1 {flags}");
        let send = || _ = sender.send_to(DATAGRAM.as_bytes(), address).unwrap();
        Background::start(&sandbox, &arguments).finish(send)
    };
    let events = "{\"t\": 1, \"source\": \"a\", \"target\": \"b\"}\n";
    for old in ["graph [ node [ id 1 ] ]", r#"{"skein": 1, "nodes": [{"id": "a"}]}"#, events] {
        sandbox.write("old", old);
        record("").fails_with(&["old", "not a recording", "--force"]);
        assert_eq!(sandbox.read("old"), old);
    }
    record("--force").ok();
    for old in [&sandbox.read("old"), r#"{"t": 0, "head": {"position": [0, 1, 0]}}"#, ""] {
        sandbox.write("old", old);
        record("").ok();
        assert_eq!(sandbox.read("old").lines().count(), 2);
    }

    sandbox.run("devices emulate -o rig.toml").fails_with(&["rig.toml", "--force"]);
    for _ in 0..2 {
        let mut emulator = Background::start(&sandbox, "devices emulate");
        assert!(emulator.lines().next().unwrap().unwrap().starts_with("flock "));
    }
}

/// In a mount namespace whose only serial port is a pseudo-terminal.
#[test]
fn probe_with_no_port_named_lists_the_ports_and_opens_none() {
    let (sandbox, mut board) = (Sandbox::new(), PseudoTerminal::new().unwrap());
    let script = format!(
        "touch port; mount --bind {} port; mount -t tmpfs none /sys/class/tty; mount -t tmpfs none /dev
         mkdir -p /sys/class/tty/rfcomm0; ln -s \"$PWD/port\" /dev/rfcomm0; exec \"$0\" devices probe \"$@\"",
        board.name()
    );
    let probe = |flags: &[&str]| {
        let mut command = sandbox.unshare();
        command.args(["--mount", "sh", "-ec", &script, env!("CARGO_BIN_EXE_skein")]).args(flags);
        Run::from(command.output().unwrap())
    };
    let untouched = board.baud();
    assert_eq!(probe(&[]).ok().stdout, "/dev/rfcomm0\n");
    probe(&["-o", "rig.toml"]).fails_with(&["rig.toml is not written", "--port"]);
    assert_eq!((board.baud(), board.receive()), (untouched, vec![]));
}

#[test]
fn dtrack_keeps_to_the_sender_that_the_rig_names() {
    let [stranger, tracker] = ["127.0.0.1:0", "127.0.0.2:0"].map(|it| UdpSocket::bind(it).unwrap());
    let address = udp_address();
    let sandbox = with_device(&format!(
        "kind = 'dtrack'; listen = '{address}'; sender = '127.0.0.2'; head = 0"
    ));
    let monitor = Background::start(&sandbox, "devices monitor --rig rig.toml --json --count 3");
    let run = monitor.finish(|| {
        stranger.send_to(DATAGRAM.replace("1600.0", "0.0").as_bytes(), address).unwrap();
        tracker.send_to(DATAGRAM.as_bytes(), address).unwrap();
    });
    assert_eq!(run.stderr.matches("second sender, 127.0.0.1:").count(), 1, "{}", run.stderr);
    let heights =
        Vec::from_iter(json_lines(run).iter().map(|it| it["head"]["position"][1].clone()));
    assert_eq!(heights, [1.6; 3]);
}

#[test]
fn a_guided_calibration_takes_each_point_at_a_press_of_select() {
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = udp_address();
    let sandbox =
        with_device(&format!("kind = 'dtrack'; listen = '{address}'; dominant = 'flystick 0'"));
    let mut guide = Background::start(&sandbox, "devices calibrate --rig rig.toml --only room");
    let typed = noisy_points().map(|(room, _)| format!("{} {} {}\n", room.x, room.y, room.z));
    writeln!(guide.0.stdin.take().unwrap(), "{}", typed.concat()).unwrap();
    let said = BufReader::new(guide.0.stderr.take().unwrap()).lines().map(Result::unwrap);
    // This tracker reports only when the test does.
    let mut prompts = said.filter(|line| !line.contains("it is silent"));
    assert!(prompts.any(|line| line.contains("Waiting for the tracker")));
    for (room, read) in noisy_points() {
        let [x, y, z] = (read * 1000.0).to_array();
        for button in [0, 1] {
            let text = format!("6df2 1 1 [0 1 1 0][{x} {y} {z}][1 0 0 0 1 0 0 0 1][{button}]");
            sender.send_to(text.as_bytes(), address).unwrap();
        }
        assert!(prompts.next().unwrap().contains(&format!("({}, {}, {})", room.x, room.y, room.z)));
    }
    guide.finish(|| ()).ok();
    assert_calibrated(&sandbox);
}

#[test]
fn the_input_benchmark_times_each_record_and_a_bare_read() {
    let bench = || Sandbox::new().run("bench input --json");
    let report = undisturbed(bench, |run| !run.stderr.contains("did not arrive")).json();
    let figure = |name: &str| report[name].as_f64().unwrap();
    assert_eq!(report["runs"], 1000);
    assert!(0.0 < figure("median_ms") && figure("median_ms") <= figure("p99_ms"));
    assert_eq!(figure("ratio"), figure("median_ms") / figure("bare_median_ms"));
}
