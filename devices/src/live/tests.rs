use std::path::Path;

use glam::{DQuat, DVec3, dvec2, dvec3};

use super::fusion::Fusion;
use super::*;
use crate::{BodyPart, DeviceError};

const TRACKER: usize = 0;
const WANDA: usize = 1;

fn rig(devices: &str) -> Rig {
    let screen = "head = [0, 1.6, 0]
        [[screen]]
        lower_left = [-1, 0, -1]
        lower_right = [1, 0, -1]
        upper_left = [-1, 2, -1]
        pixels = [8, 8]";
    Rig::parse(&format!("{screen}\n{devices}"), Path::new("rig")).unwrap()
}

/// A Flock with `more` settings, and a Wanda.
fn wall(more: &str) -> Fusion {
    let flock = "[[device]]\nkind = 'flock'\nport = 'a'\nhead = 1\ndominant = 2";
    Fusion::new(&rig(&format!("{flock}\n{more}\n[[device]]\nkind = 'wanda'\nport = 'b'")))
}

fn pose(bird: u32, pose: Pose) -> ProtocolOutput {
    ProtocolOutput::Report(vec![DeviceReading::Pose(Sensor::Number(bird), Some(pose))])
}

fn press(down: &[u8]) -> ProtocolOutput {
    let buttons = ButtonState { down: down.to_vec(), axes: vec![] };
    ProtocolOutput::Report(vec![DeviceReading::Buttons(ButtonSource::Sole, buttons)])
}

fn frames(fusion: &mut Fusion) -> Vec<InputFrame> {
    fusion.take_samples().into_iter().map(|sample| sample.frame).collect()
}

fn health(fusion: &Fusion, now: f64) -> Vec<String> {
    fusion.health(now).iter().map(DeviceAlert::to_string).collect()
}

#[test]
fn a_reading_passes_through_the_room_the_field_and_the_offset() {
    let mut fusion = wall(
        "to_room = { position = [0, 1, 0], orientation = [0.5, 0.5, -0.5, 0.5] }
         correction = [{ reported = [0, 0, 0], actual = [0.01, 0, 0] }]
         offset.dominant = { position = [0.1, 0, 0], orientation = [-0.5, -0.5, 0.5, 0.5] }",
    );
    fusion.take(TRACKER, pose(2, Pose::at(dvec3(0.5, 0.2, 0.3))), 0.0);
    fusion.take(TRACKER, pose(3, Pose::IDENTITY), 0.0);
    let [InputFrame { head: None, dominant, .. }] = frames(&mut fusion)[..] else { panic!() };
    let wand = dominant.pose.unwrap();
    assert!(wand.position.abs_diff_eq(dvec3(0.21, 0.7, -0.6), 1e-12), "{wand:?}");
    assert!(wand.forward().abs_diff_eq(DVec3::NEG_Z, 1e-12));
}

#[test]
fn a_long_press_of_cancel_grabs_unless_it_ends_a_drag() {
    let history = |presses: &[&[u8]]| {
        let mut fusion = wall("");
        presses.iter().for_each(|down| fusion.take(WANDA, press(down), 0.0));
        [0.4, 0.6, 0.7].into_iter().for_each(|now| fusion.pass_time(now));
        fusion.take(WANDA, press(&[]), 0.8);
        let hands = frames(&mut fusion).into_iter().map(|frame| frame.dominant);
        hands.map(|hand| (hand.cancel, hand.grab)).collect::<Vec<_>>()
    };
    let (up, cancel, grab) = ((false, false), (true, false), (false, true));
    assert_eq!(history(&[&[1]]), [cancel, grab, up]);
    assert_eq!(history(&[&[0], &[0, 1], &[1]]), [up, cancel, cancel, up]);
}

#[test]
fn silence_and_unplugging_hold_the_view_release_the_buttons_and_show() {
    let (mut fusion, head) = (wall(""), Pose::at(DVec3::ONE));
    assert_eq!(health(&fusion, 0.0), ["flock: starting", "wanda: starting"]);
    fusion.take(WANDA, press(&[0]), 0.0);
    fusion.take(TRACKER, pose(1, head), 0.0);
    fusion.take(
        TRACKER,
        ProtocolOutput::Infer(DeviceReading::NearLimit(Sensor::Number(1), true)),
        0.0,
    );
    let near = "flock: the head is near the end of the tracker's range";
    assert_eq!(health(&fusion, 0.0), [near, "flock: the dominant hand is not tracked"]);

    fusion.pass_time(2.0);
    let last = frames(&mut fusion).pop().unwrap();
    assert_eq!((last.head, last.dominant.select, fusion.last_head()), (None, true, Some(head)));
    assert_eq!(health(&fusion, 2.0), [format!("flock: {}", crate::DeviceError::Silent)]);

    (0..3).for_each(|_| {
        fusion.take(WANDA, ProtocolOutput::Fail(DeviceError::Unplugged("b".into())), 3.0)
    });
    assert_eq!(frames(&mut fusion), [InputFrame { t: 3.0, ..InputFrame::default() }]);
    let log: Vec<_> = fusion.take_log().into_iter().map(|health| health.device).collect();
    assert_eq!(log, ["flock", "wanda"]);
    assert!(health(&fusion, 3.0)[1].ends_with("unplugged or switched off (reconnecting)"));
}

#[test]
fn rezeroing_moves_the_head_to_its_resting_place_without_turning_its_path() {
    let mut fusion = wall("");
    assert!(!fusion.rezero_head());
    let head = Pose { position: DVec3::ONE, orientation: DQuat::from_rotation_z(0.5) };
    fusion.take(TRACKER, pose(1, head), 0.0);
    assert!(fusion.rezero_head());
    fusion.take(TRACKER, pose(1, Pose { position: dvec3(1.5, 1.0, 1.0), ..head }), 0.1);
    let moved = fusion.last_head().unwrap();
    assert!(moved.position.abs_diff_eq(dvec3(0.5, 1.6, 0.0), 1e-12));
    assert!(moved.orientation.abs_diff_eq(DQuat::IDENTITY, 1e-12));
    fusion.restore_head();
    assert_eq!(fusion.last_head().unwrap().position, dvec3(1.5, 1.0, 1.0));
}

#[test]
fn a_reader_that_stalls_loses_motion_but_no_click() {
    let mut fusion = wall("");
    for step in 0..20_000 {
        fusion.take(WANDA, press(if step % 1000 == 500 { &[0] } else { &[] }), 0.0);
    }
    let frames = frames(&mut fusion);
    assert!(frames.len() < 17_000);
    assert_eq!(frames.iter().filter(|frame| frame.dominant.select).count(), 20);
}

#[test]
fn openxr_input_takes_the_same_way_as_any_other() {
    let text = "[[device]]\nkind = 'openxr'\nto_room.position = [0, 0, 2]
        controls.dominant.invert = [false, true]";
    let devices = Devices::start(&rig(text));
    let right =
        Hand { pose: Some(Pose::IDENTITY), grab: true, stick: dvec2(0.5, 1.0), ..Hand::default() };
    assert!(devices.wants_openxr());
    devices.feed_openxr(None, Hand::default(), right);
    let expected = Hand { pose: Some(Pose::at(DVec3::Z * 2.0)), stick: dvec2(0.5, -1.0), ..right };
    assert_eq!(devices.drain()[0].dominant, expected);
    assert_eq!(devices.shared.fusion().health(0.0)[0].kind, AlertKind::Lost(BodyPart::Other));
}

#[test]
fn a_sensor_that_is_no_longer_reported_is_lost_within_a_quarter_of_a_second() {
    let vrpn = "[[device]]\nkind = 'vrpn'\naddress = 'T@127.0.0.1'\nhead = 1\ndominant = 2";
    let slow = wall("baud = 2400");
    for (mut fusion, lifetime) in [(Fusion::new(&rig(vrpn)), 0.2), (wall(""), 0.2), (slow, 0.375)] {
        fusion.take(TRACKER, pose(2, Pose::IDENTITY), 0.0);
        for now in (0..100).map(|tick| f64::from(tick) / 100.0 + 0.001) {
            fusion.take(TRACKER, pose(1, Pose::IDENTITY), now);
            fusion.expire_poses(TRACKER, now, now);
        }
        let frames = frames(&mut fusion);
        let lost = frames.iter().find(|frame| frame.dominant.pose.is_none()).unwrap();
        assert!((lifetime..lifetime + 0.01).contains(&lost.t) && lost.head.is_some(), "{lost:?}");
    }
}

#[test]
fn a_stall_of_this_machine_loses_no_sensor() {
    let mut fusion = wall("");
    fusion.take(TRACKER, pose(1, Pose::IDENTITY), 0.0);
    fusion.expire_poses(TRACKER, 0.01, 0.9);
    fusion.pass_time(0.9);
    assert_eq!(frames(&mut fusion).len(), 1);
}

#[test]
fn a_vrpn_body_that_freezes_is_lost_and_a_sensor_that_never_reports_is_named() {
    let mut fusion =
        Fusion::new(&rig("[[device]]\nkind = 'vrpn'\naddress = 'a@b'\nhead = 5\ndominant = 0"));
    let mut is_tracked_after = |xs: &mut dyn Iterator<Item = i32>| {
        xs.for_each(|x| fusion.take(TRACKER, pose(0, Pose::at(DVec3::X * f64::from(x))), 2.0));
        fusion.take_samples().pop().unwrap().frame.dominant.pose.is_some()
    };
    assert!(is_tracked_after(&mut std::iter::repeat_n(0, 500)), "a fixed one is no fault");
    assert!(!is_tracked_after(&mut (0..300).chain(std::iter::repeat_n(7, 150))));
    assert!(is_tracked_after(&mut (0..1)));
    let alerts = Vec::from_iter(fusion.health(2.0).iter().map(ToString::to_string)).concat();
    assert!(
        alerts.contains("`head` is sensor 5, which has never reported; it has reported 0"),
        "{alerts}"
    );
}
