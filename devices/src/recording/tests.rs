use std::io::Cursor;
use std::path::Path;

use glam::{DQuat, dvec2, dvec3};
use serde_json::json;
use skein_space::Pose;

use super::*;
use crate::{FileError, Hand};

const SAMPLE: &str = include_str!("../../../tests/samples/recording-1.jsonl");

fn read(bytes: impl Into<Vec<u8>>) -> Result<Vec<RecordingEntry>, FileError> {
    Reader::new(Cursor::new(bytes.into()), Path::new("take.jsonl")).collect()
}

#[test]
fn the_sample_of_version_1_opens_whole() {
    let head = Some(Pose::at(dvec3(0.0, 1.6, 0.0)));
    let pose = Pose::checked(dvec3(0.2, 1.3, -0.3), DQuat::from_xyzw(0.0, 1.0, 0.0, 0.0));
    let dominant =
        Hand { pose, select: true, menu: true, stick: dvec2(0.5, -1.0), ..Hand::default() };
    let other = Hand { cancel: true, grab: true, ..Hand::default() };
    let expected = [
        RecordingEntry::Header(json!({"skein": 1})),
        RecordingEntry::Frame(InputFrame { head, ..InputFrame::default() }),
        RecordingEntry::Frame(InputFrame { t: 0.016, head: None, dominant, other }),
    ];
    assert_eq!(read(SAMPLE).unwrap(), expected);
    assert_eq!(read(format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n\r\n"))).unwrap(), expected);
}

#[test]
fn what_is_written_reads_back_bit_for_bit() {
    let mut random = fastrand::Rng::with_seed(3);
    let (mut bytes, mut expected) =
        (Vec::new(), vec![RecordingEntry::Header(json!({"skein": 1, "a": 2}))]);
    let mut writer = Writer::new(&mut bytes);
    writer.header(&json!({"a": 2})).unwrap();
    for _ in 0..200 {
        let position = dvec3(random.f64(), random.f64() * 1e-9, random.f64() * -1e9);
        let pose = Pose::checked(position, DQuat::from_scaled_axis(position));
        let stick = dvec2(random.f64(), -random.f64());
        let dominant = Hand { pose, grab: random.bool(), stick, ..Hand::default() };
        let frame = InputFrame { t: random.f64(), head: pose, dominant, other: Hand::default() };
        let note = json!({"text": "two\nlines", "scale": random.f64()});
        writer.frame(&frame).and_then(|()| writer.note(&note)).unwrap();
        expected.extend([RecordingEntry::Frame(frame), RecordingEntry::Note(note)]);
    }
    assert_eq!(read(bytes).unwrap(), expected);
}

#[test]
fn a_recording_cut_anywhere_is_read_up_to_the_cut() {
    let whole = read(SAMPLE).unwrap();
    for cut in 0..SAMPLE.len() {
        let lines = SAMPLE[..=cut].matches('\n').count();
        assert_eq!(read(&SAMPLE[..cut]).unwrap(), whole[..lines], "cut at {cut}");
    }
}

#[test]
fn a_pose_that_is_not_finite_is_not_tracked_and_its_buttons_work() {
    let positions = ["null", "[NaN,0,0]", "[0,-Infinity,0]", "[1e999,0,0]", "[0,null,0]"];
    let turns = ["null", "[0,0,0,0]", "[0,0,0,NaN]"];
    let poses = positions.map(|position| (position, "[0,0,0,1]"));
    for (position, turn) in poses.into_iter().chain(turns.map(|turn| ("[0,0,0]", turn))) {
        let hand = format!(r#"{{"position":{position},"orientation":{turn},"select":true}}"#);
        let dominant = Hand { select: true, ..Hand::default() };
        let expected = RecordingEntry::Frame(InputFrame { dominant, ..InputFrame::default() });
        assert_eq!(read(format!(r#"{{"t":0,"dominant":{hand}}}"#)).unwrap(), [expected]);
    }
    let note = RecordingEntry::Note(json!({"é\" NaN": null}));
    assert_eq!(read(r#"{"é\" NaN": NaN}"#).unwrap(), [note]);
}

#[test]
fn each_mistake_names_its_line_and_cause() {
    for (line, cause) in [
        (r#"{"skein": 2}"#, "this recording has version 2"),
        (r#"{"t": "1"}"#, "`t` must be a finite number"),
        (r#"{"t": 1, "head": {"position": [1, 2]}}"#, "in `head`, `position` must be a list of 3"),
        (r#"{"t": 1, "other": {"grab": 1}}"#, "in `other`, `grab` must be true or false"),
        (r#"{"t": 1,"#, "this line's JSON does not end"),
        ("{t: 1}", "this is not JSON: key must be a string at column 2"),
        ("[]", "each line must be a JSON object"),
    ] {
        let message = read(format!("{{}}\n\n{line}\n{{}}\n")).unwrap_err().to_string();
        assert!(message.starts_with(&format!("take.jsonl, line 3: {cause}")), "{message}");
    }
}
