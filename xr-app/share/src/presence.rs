//! Where a person is, and what they are called.

use serde::{Deserialize, Serialize};
use skein_space::{DrawingPoint, Placement, Pose, Shot};

use crate::limits::MAX_NAME;

/// Nobody's room is larger than this many metres.
const ROOM: f64 = 1e3;

/// A person at one moment. Their poses are in their own room.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Presence {
    /// Where they have the drawing, and so how large they are in it.
    pub placement: Placement,
    /// What they look at.
    pub shot: Shot,
    /// `None` for a host at which nobody sits.
    pub head: Option<Pose>,
    /// Each tracked hand, with the length of its ray if it has one.
    pub hands: [Option<(Pose, Option<f32>)>; 2],
    /// What a mouse points at.
    pub pointed: Option<DrawingPoint>,
}

impl Presence {
    /// Whether its numbers describe a person.
    pub fn is_usable(&self) -> bool {
        let hands = self.hands.iter().flatten();
        let is_in_room =
            |pose: &Pose| pose.position.length() < ROOM && pose.orientation.is_normalized();
        self.placement.is_usable()
            && self.shot.is_usable()
            && hands.clone().map(|hand| &hand.0).chain(&self.head).all(is_in_room)
            && hands.filter_map(|hand| hand.1).all(f32::is_finite)
            && self.pointed.is_none_or(|point| point.0.is_finite())
    }
}

/// A stranger's name or label as one short line, with nothing in it that could steer a terminal or
/// turn the text around it.
pub fn clean_name(text: &str) -> String {
    let turns = |letter| matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let letters = text.trim().chars().filter(|&letter| !letter.is_control() && !turns(letter));
    letters.take(MAX_NAME).collect()
}
