//! The lines of a DTrack frame.

use std::str::FromStr;

use glam::{DMat3, DVec3};
use skein_space::Pose;

use crate::ButtonState;

const LINE_ENDS: [char; 3] = ['\r', '\n', '\0'];

/// One frame of DTrack's output.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Datagram {
    /// The frame counter.
    pub frame: Option<u64>,
    /// How many bodies the tracker knows, seen or not.
    pub calibrated_bodies: Option<u32>,
    /// A body that is not here is not tracked.
    pub bodies: Vec<DtrackTarget>,
    /// The Flysticks, whose ids are apart from the bodies'.
    pub flysticks: Vec<DtrackTarget>,
}

/// A body or a Flystick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DtrackTarget {
    /// The target's id, from 0.
    pub id: u32,
    /// The pose in metres, or `None` while the target is hidden.
    pub pose: Option<Pose>,
    /// A Flystick's, which work even while it is hidden.
    pub buttons: ButtonState,
}

impl Datagram {
    /// `None` if it has no line that Skein knows, or if such a line is damaged.
    pub fn parse(text: &str) -> Option<Self> {
        let (mut datagram, mut is_known, mut others) = (Self::default(), false, 0_u32);
        for line in text.split(LINE_ENDS) {
            let (head, rest) = line.split_at(line.find('[').unwrap_or(line.len()));
            let head: Vec<&str> = head.split_whitespace().collect();
            // `6dcal` counts the targets of these two older lines too.
            if let ["6df" | "6dmt", count] = head[..] {
                others = others.saturating_add(count.parse().ok()?);
            }
            match head[..] {
                ["fr", number, ..] => datagram.frame = Some(number.parse().ok()?),
                ["6dcal", count] => datagram.calibrated_bodies = Some(count.parse().ok()?),
                [kind @ ("6d" | "6di" | "6df" | "6df2"), .., count] => {
                    datagram.add(kind, count.parse().ok()?, rest)?;
                }
                _ => continue,
            }
            is_known = true;
        }
        datagram.calibrated_bodies =
            datagram.calibrated_bodies.map(|count| count.saturating_sub(others));
        is_known.then_some(datagram)
    }

    fn add(&mut self, kind: &str, count: usize, rest: &str) -> Option<()> {
        let mut blocks = rest.split('[').skip(1).map(|block| block.trim_end().strip_suffix(']'));
        for _ in 0..count {
            let mut block = || Some(blocks.next()??.split_whitespace().collect::<Vec<_>>());
            let (head, place, matrix) = (block()?, block()?, block()?);
            // The second number is a hybrid body's state, and any other target's quality.
            let is_seen = parse::<f64>(&head, 1)? >= if kind == "6di" { 1.0 } else { 0.0 };
            let pose = pose(&place, &matrix)?.filter(|_| is_seen);
            let buttons = match kind {
                "6df" => old_buttons(parse(&head, 2)?),
                "6df2" => buttons(parse(&head, 2)?, parse(&head, 3)?, block)?,
                _ => ButtonState::default(),
            };
            let target = DtrackTarget { id: parse(&head, 0)?, pose, buttons };
            let list = if kind.starts_with("6df") { &mut self.flysticks } else { &mut self.bodies };
            // A target can be in two lines, of which the newer form says more.
            match list.iter_mut().find(|other| other.id == target.id) {
                Some(other) if matches!(kind, "6di" | "6df2") => *other = target,
                Some(_) => {}
                None => list.push(target),
            }
        }
        Some(())
    }
}

fn parse<T: FromStr>(words: &[&str], index: usize) -> Option<T> {
    words.get(index)?.parse().ok()
}

fn reals(words: &[&str], range: std::ops::Range<usize>) -> Option<Vec<f64>> {
    range.map(|index| parse(words, index)).collect()
}

/// `None` if numbers are missing, and `Some(None)` if they make no pose, as a zero matrix does.
fn pose(place: &[&str], matrix: &[&str]) -> Option<Option<Pose>> {
    let position = DVec3::from_slice(&reals(place, 0..3)?) / 1000.0;
    let rotation = crate::linear::rotation(DMat3::from_cols_slice(&reals(matrix, 0..9)?), 0.1);
    Some(rotation.and_then(|rotation| Pose::checked(position, rotation)))
}

fn buttons<'a>(
    count: u8,
    axes: u8,
    block: impl FnOnce() -> Option<Vec<&'a str>>,
) -> Option<ButtonState> {
    let (count, block) = (usize::from(count), block()?);
    let is_down = |number| Some(parse::<i64>(&block, number / 32)? >> (number % 32) & 1 == 1);
    let states: Vec<bool> = (0..count).map(is_down).collect::<Option<_>>()?;
    let first_axis = count.div_ceil(32);
    Some(ButtonState::new(states, reals(&block, first_axis..first_axis + usize::from(axes))?))
}

/// The first Flystick has a hat in place of a stick: down, left, up and right, from bit 4.
fn old_buttons(bits: u32) -> ButtonState {
    let bit = |number: u32| f64::from(bits >> number & 1);
    ButtonState::new(
        (0..8).map(|number| bit(number) == 1.0),
        vec![bit(7) - bit(5), bit(6) - bit(4)],
    )
}

/// The frames of a capture, in which nothing marks a datagram's end but a line that comes again.
pub fn split_capture(text: &str) -> Vec<&str> {
    let (mut frames, mut kinds) = (Vec::new(), Vec::new());
    let (mut start, mut end) = (0, 0);
    for line in text.split_inclusive(LINE_ENDS) {
        let kind = line.split_whitespace().next();
        if let Some(kind @ ("fr" | "6dcal" | "6d" | "6di" | "6df" | "6df2")) = kind {
            if kinds.contains(&kind) {
                frames.push(&text[start..end]);
                (start, kinds) = (end, Vec::new());
            }
            kinds.push(kind);
        }
        end += line.len();
    }
    frames.extend((!kinds.is_empty()).then(|| &text[start..]));
    frames
}
