use glam::{DQuat, dvec3};

use super::*;
use crate::protocol::{DeviceReading, Protocol, ProtocolOutput};
use crate::rig::Sensor;
use crate::{BodyPart, ButtonState};

const BODY: &str = "6d 1 [0 1.000][100.0 1600.0 -250.0 0.0 0.0 90.0][0 1 0 -1 0 0 0 0 1]";
const HIDDEN: &str = "6df2 1 1 [0 -1.000 6 2][0 0 0][0 0 0 0 0 0 0 0 0][5 0.50 -1.00]";
const LEVEL: &str = "[1 0 0 0 1 0 0 0 1]";

#[test]
fn the_worked_lines_decode_to_their_values() {
    let datagram = Datagram::parse(&format!("{HIDDEN}\r\nts 3.5\nfr 7\r{BODY}\r\n\0")).unwrap();
    let pose = datagram.bodies[0].pose.unwrap();
    assert_eq!((datagram.frame, pose.position), (Some(7), dvec3(0.1, 1.6, -0.25)));
    assert!(pose.orientation.abs_diff_eq(DQuat::from_rotation_z(90_f64.to_radians()), 1e-12));
    let buttons = ButtonState { down: vec![0, 2], axes: vec![0.5, -1.0] };
    assert_eq!(datagram.flysticks, [DtrackTarget { id: 0, pose: None, buttons }]);
}

#[test]
fn old_flysticks_hybrid_bodies_and_many_buttons_are_read() {
    let text = format!(
        "6df 1 [3 1.0 97][0 0 0 0 0 0]{LEVEL}\n6di 2 [0 0 0.0][0 0 0]{LEVEL} [1 2 0.1][0 0 0]{LEVEL}\n\
         6df2 5 1 [4 1.0 34 1][0 0 0]{LEVEL}[-2147483648 2 0.25]"
    );
    let Datagram { bodies, flysticks, .. } = Datagram::parse(&text).unwrap();
    assert_eq!(flysticks[0].buttons, ButtonState { down: vec![0, 5, 6], axes: vec![-1.0, 1.0] });
    assert_eq!(flysticks[1].buttons, ButtonState { down: vec![31, 33], axes: vec![0.25] });
    assert_eq!((bodies[0].pose.is_some(), bodies[1].pose.is_some()), (false, true));
}

#[test]
fn a_line_that_is_cut_anywhere_is_refused() {
    for line in [BODY, HIDDEN] {
        assert!((0..line.len()).all(|cut| Datagram::parse(&line[..cut]).is_none()));
    }
}

#[test]
fn a_capture_splits_where_a_line_comes_again() {
    let frames = ["6d 0\r\nfr 1\r\nts 1\r\n\0", "6d 0\nfr 2\n", "fr 3\n"];
    assert_eq!(split_capture(&frames.concat()), frames);
}

#[test]
fn a_hands_number_is_a_body_if_it_can_be_and_else_a_flystick() {
    let flystick = format!("6df2 1 1 [0 1.0 1 0][9000 0 0]{LEVEL}[0]");
    let two = format!("6d 2 [0 1][0 0 0]{LEVEL}[1 1][1000 0 0]{LEVEL}");
    for (hand, lines, expected) in [
        (1, two.as_str(), Some(1.0)),
        (2, &two, Some(9.0)),
        (0, &two, Some(9.0)),
        (1, BODY, Some(9.0)),
        (1, "6dcal 2\n6d 0", None),
        (1, "6dcal 2\n6d 0\n6dmt 1 [0 -1 0][0 0 0][0 0 0 0 0 0 0 0 0]", Some(9.0)),
    ] {
        let wanted =
            vec![(BodyPart::Dominant, Sensor::Number(hand)), (BodyPart::Head, Sensor::Number(0))];
        let actions = DtrackReceiver::new(wanted, None)
            .advance(format!("{lines}\n{flystick}").as_bytes(), 0.0);
        let [ProtocolOutput::Report(readings)] = &actions[..] else { panic!() };
        let DeviceReading::PoseOf(BodyPart::Dominant, pose) = readings[0] else { panic!() };
        assert_eq!(pose.map(|pose| pose.position.x), expected, "{hand} in {lines}");
    }
}

/// What comes of each datagram, given with its sender and its time.
fn outcomes(named: Option<&str>, datagrams: &[(&str, f64, &str)]) -> Vec<&'static str> {
    let named = named.map(|address| address.parse().unwrap());
    let mut receiver = DtrackReceiver::new(vec![(BodyPart::Head, Sensor::Body(0))], named);
    let outcome = |&(sender, now, text): &(&str, f64, &str)| match receiver.advance_from(
        sender.parse().unwrap(),
        text.as_bytes(),
        now,
    )[..]
    {
        [ProtocolOutput::Report(_)] => "taken",
        [ProtocolOutput::Dropped(1)] => "damaged",
        [ProtocolOutput::Warn(_)] => "warned of",
        [] => "ignored",
        _ => unreachable!(),
    };
    datagrams.iter().map(outcome).collect()
}

#[test]
fn frames_are_taken_from_the_first_sender_alone_which_may_start_again() {
    let datagrams = [
        ("127.0.0.9:1", 0.0, "noise"),
        ("127.0.0.1:1", 0.0, BODY),
        ("127.0.0.2:1", 0.1, BODY),
        ("127.0.0.1:2", 0.2, BODY),
        ("127.0.0.2:1", 60.0, BODY),
        ("127.0.0.1:2", 60.0, BODY),
        ("127.0.0.1:1", 60.1, BODY),
    ];
    let expected = ["damaged", "taken", "warned of", "ignored", "ignored", "taken", "ignored"];
    assert_eq!(outcomes(None, &datagrams), expected);
}

#[test]
fn a_sender_that_the_rig_names_need_not_be_the_first() {
    let datagrams = [("127.0.0.1:1", 0.0, BODY), ("[::ffff:127.0.0.2]:1", 0.0, BODY)];
    assert_eq!(outcomes(Some("127.0.0.2"), &datagrams), ["warned of", "taken"]);
}
