//! A Flock's records, to and from bytes.

use std::f64::consts::PI;

use glam::{DMat3, DQuat, DVec3, EulerRot};
use skein_space::Pose;

use super::{FlockSettings, MAX_ADDRESS, PositionRange, RecordFormat};

/// Set in a record's first byte, and in no other.
const PHASING_BIT: u8 = 0x80;
/// How far an orientation may be from a rotation. Records have no checksum, so this is the only
/// sign of many a damaged one.
const TOLERANCE: f64 = 0.02;

/// The settings that are needed to decode a record, which does not carry them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordLayout {
    /// The encoding of the orientation.
    pub format: RecordFormat,
    /// The scale of its position.
    pub range: PositionRange,
    /// Whether the bird's address follows it.
    pub group: bool,
}

/// One bird's report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BirdRecord {
    /// The bird's address, or 1 for a bird that runs alone.
    pub bird: u8,
    /// The pose in metres, in the transmitter's axes. `None` if the bird is not running.
    pub pose: Option<Pose>,
}

impl FlockSettings {
    /// The seconds that a line at this speed takes to carry a record of every bird.
    pub(crate) fn cycle_time(self, baud: u32) -> f64 {
        let layout = RecordLayout { format: self.format, range: self.range, group: self.units > 1 };
        // A byte is ten bits on the line.
        (10 * layout.length() * usize::from(self.units)) as f64 / f64::from(baud)
    }
}

impl RecordLayout {
    /// A record's bytes.
    fn length(self) -> usize {
        2 * self.words() + usize::from(self.group)
    }

    fn words(self) -> usize {
        match self.format {
            RecordFormat::Angles => 6,
            RecordFormat::Quaternion => 7,
            RecordFormat::Matrix => 12,
        }
    }

    /// The bytes that a bird sends for `record`.
    pub fn encode(self, record: &BirdRecord) -> Vec<u8> {
        let mut shares = Vec::with_capacity(self.words());
        if let Some(Pose { position, orientation: turn }) = record.pose {
            shares.extend((position / self.range.metres()).to_array());
            match self.format {
                RecordFormat::Quaternion => shares.extend([turn.w, -turn.x, -turn.y, -turn.z]),
                RecordFormat::Matrix => {
                    shares.extend(DMat3::from_quat(turn).transpose().to_cols_array())
                }
                RecordFormat::Angles => {
                    shares.extend(<[f64; 3]>::from(turn.to_euler(EulerRot::ZYX)).map(|a| a / PI));
                }
            }
        }
        shares.resize(self.words(), 0.0);
        let word = |share: f64| {
            let steps = (share * 8192.0).round().clamp(-8192.0, 8191.0) as i16;
            [steps as u8 & 0x7f, (steps >> 7) as u8 & 0x7f]
        };
        let mut bytes: Vec<u8> = shares.into_iter().flat_map(word).collect();
        bytes[0] |= PHASING_BIT;
        bytes.extend(self.group.then_some(record.bird));
        bytes
    }

    /// `None` if no bird would send these bytes.
    fn decode(self, bytes: &[u8]) -> Option<BirdRecord> {
        let (pairs, address) = bytes.as_chunks();
        let bird =
            Some(*address.first().unwrap_or(&1)).filter(|a| (1..=MAX_ADDRESS).contains(a))?;
        let share = |&[low, high]: &[u8; 2]| {
            f64::from((u16::from(high) << 9 | u16::from(low & 0x7f) << 2) as i16) / 32768.0
        };
        let shares: Vec<f64> = pairs.iter().map(share).collect();
        if shares.iter().all(|&share| share == 0.0) {
            return Some(BirdRecord { bird, pose: None });
        }
        let (position, turn) = shares.split_at(3);
        // The bird's matrix and quaternion are the inverse of the sensor's orientation.
        let orientation = match self.format {
            RecordFormat::Angles => {
                DQuat::from_euler(EulerRot::ZYX, turn[0] * PI, turn[1] * PI, turn[2] * PI)
            }
            RecordFormat::Quaternion => {
                Some(DQuat::from_xyzw(-turn[1], -turn[2], -turn[3], turn[0]))
                    .filter(|turn| (turn.length() - 1.0).abs() < TOLERANCE)?
            }
            RecordFormat::Matrix => {
                crate::linear::rotation(DMat3::from_cols_slice(turn).transpose(), TOLERANCE)?
            }
        };
        let position = DVec3::from_slice(position) * self.range.metres();
        Some(BirdRecord { bird, pose: Pose::checked(position, orientation) })
    }
}

/// Finds the records in a stream of bytes.
#[derive(Debug)]
pub struct Decoder {
    layout: RecordLayout,
    partial: Vec<u8>,
    dropped: usize,
}

impl Decoder {
    /// A decoder that waits for the start of a record.
    pub fn new(layout: RecordLayout) -> Self {
        Self { layout, partial: Vec::new(), dropped: 0 }
    }

    /// The records that these bytes complete.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<BirdRecord> {
        let length = self.layout.length();
        let mut records = Vec::new();
        for &byte in bytes {
            if byte & PHASING_BIT != 0 {
                self.dropped += usize::from(!self.partial.is_empty());
                self.partial.clear();
            } else if self.partial.is_empty() {
                continue;
            }
            self.partial.push(byte);
            if self.partial.len() == length {
                match self.layout.decode(&self.partial) {
                    Some(record) => records.push(record),
                    None => self.dropped += 1,
                }
                self.partial.clear();
            }
        }
        records
    }

    /// How many damaged records there have been since the last call.
    pub fn take_dropped(&mut self) -> usize {
        std::mem::take(&mut self.dropped)
    }
}
