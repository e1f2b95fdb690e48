use glam::DVec3;
use skein_space::Pose;

use super::wire::{SENDER_DESCRIPTION, TYPE_DESCRIPTION, description, message};
use super::*;
use crate::protocol::{
    ButtonSource, ButtonState, DeviceError, DeviceReading, Protocol, ProtocolOutput,
};
use crate::rig::Sensor;

fn reals(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// A server with a tracker, a stranger's tracker and a wand.
fn stream() -> Vec<u8> {
    let pose = [vec![0, 0, 0, 1, 9, 9, 9, 9], reals(&[1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 2.0])].concat();
    let parts = [
        b"vrpn: ver. 07.35  0\0\0\0\0\0".to_vec(),
        description(SENDER_DESCRIPTION, 4, "Tracker0"),
        description(SENDER_DESCRIPTION, 5, "Stranger"),
        description(SENDER_DESCRIPTION, 6, "Wand"),
        description(TYPE_DESCRIPTION, 1, "vrpn_Tracker Pos_Quat"),
        description(TYPE_DESCRIPTION, 2, "vrpn_Button Change"),
        description(TYPE_DESCRIPTION, 3, "vrpn_Analog Channel"),
        message(5, 1, &pose),
        message(4, 1, &pose),
        message(4, 1, &pose[..60]),
        message(4, 77, b"unknown"),
        message(6, 2, &[0, 0, 0, 2, 0, 0, 0, 1]),
        message(6, 3, &reals(&[2.0, 0.5, -1.0])),
    ];
    parts.concat()
}

#[test]
fn the_wanted_reports_arrive_however_the_stream_is_split() {
    let wand = |axes| {
        DeviceReading::Buttons(
            ButtonSource::Named("Wand".into()),
            ButtonState { down: vec![2], axes },
        )
    };
    let pose = DeviceReading::Pose(Sensor::Number(1), Some(Pose::at(DVec3::ONE)));
    let expected =
        [pose, wand(vec![]), wand(vec![0.5, -1.0])].map(|one| ProtocolOutput::Report(vec![one]));
    for size in [1, 7, 24, 1000] {
        let mut client = VrpnClient::new("Tracker0", ["Wand".to_owned()]);
        let mut all: Vec<_> =
            stream().chunks(size).flat_map(|part| client.advance(part, 0.0)).collect();
        assert!(all.contains(&ProtocolOutput::Dropped(1)));
        all.retain(|action| matches!(action, ProtocolOutput::Report(_)));
        assert_eq!(all, expected);
    }
}

#[test]
fn a_quiet_server_is_pinged_and_then_given_up() {
    let mut client = VrpnClient::new("Tracker9", []);
    assert_eq!(client.advance(&[], 0.0), [ProtocolOutput::Send(COOKIE.to_vec())]);
    client.advance(&stream(), 0.0);
    let [ProtocolOutput::Warn(warning), ProtocolOutput::Send(ping)] = &client.advance(&[], 1.0)[..]
    else {
        panic!()
    };
    assert_eq!(warning, "the server has no device \"Tracker9\"; it has Tracker0, Stranger, Wand");
    assert_eq!(ping.len(), 40 + 56 + 24);
    assert_eq!(client.advance(&[], 2.0), [ProtocolOutput::Send(message(0, 0, &[]))]);
    assert_eq!(client.advance(&[], 10.5), [ProtocolOutput::Fail(DeviceError::Silent)]);
}

#[test]
fn a_wrong_cookie_or_length_ends_the_stream_and_no_damage_panics() {
    let refusal = |bytes: &[u8]| Decoder::default().feed(bytes, &mut Vec::new()).err();
    assert!(refusal(b"HTTP/1.1 400 Bad Request\r\n").unwrap().contains("no VRPN server"));
    for byte in [0, 0xff] {
        assert!(refusal(&[&COOKIE[..], &[byte; 24]].concat()).unwrap().contains("length"));
    }
    let mut random = fastrand::Rng::with_seed(6);
    let refused = (0..1000).filter_map(|_| {
        let mut bytes = stream();
        let place = random.usize(..bytes.len());
        bytes[place] = random.u8(..);
        refusal(&bytes)
    });
    assert!((1..500).contains(&refused.count()));
}
