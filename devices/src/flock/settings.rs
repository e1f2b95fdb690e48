//! The settings that a Flock is started with.

use glam::DVec3;

/// The speeds that a bird's switches can set, the most usual first.
pub const BAUD_RATES: [u32; 7] = [115_200, 38_400, 9600, 57_600, 19_200, 4800, 2400];
/// The highest address of a unit.
pub const MAX_ADDRESS: u8 = 14;

/// How a Flock is to be set up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FlockSettings {
    /// The units on the line, an extended-range controller too. One bird runs standalone.
    pub units: u8,
    /// The format of the records.
    pub format: RecordFormat,
    /// The largest coordinate that a record can hold.
    pub range: PositionRange,
    /// The half of the field in which the sensors start.
    pub hemisphere: Hemisphere,
    /// Whether a sensor is followed into the other half.
    pub follow_hemisphere: bool,
    /// The address of the unit that has the transmitter.
    pub transmitter: u8,
}

impl Default for FlockSettings {
    fn default() -> Self {
        Self {
            units: 1,
            format: RecordFormat::Quaternion,
            range: PositionRange::Inches36,
            hemisphere: Hemisphere::Forward,
            follow_hemisphere: true,
            transmitter: 1,
        }
    }
}

/// How a record gives the orientation that follows its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordFormat {
    /// Four words, the scalar first.
    Quaternion,
    /// Azimuth, elevation and roll.
    Angles,
    /// Nine words.
    Matrix,
}

impl RecordFormat {
    /// The formats' names in rigs and on the command line.
    pub const NAMES: [(&str, Self); 3] = [
        ("position-quaternion", Self::Quaternion),
        ("position-angles", Self::Angles),
        ("position-matrix", Self::Matrix),
    ];
}

/// The largest coordinate that a record can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PositionRange {
    /// The range after power-up.
    Inches36 = 36,
    /// Twice as far, and half as fine.
    Inches72 = 72,
    /// The range of an extended-range controller, whatever the birds are told.
    Inches144 = 144,
}

impl PositionRange {
    /// The range of this many inches, if there is one.
    pub fn from_inches(inches: i64) -> Option<Self> {
        [Self::Inches36, Self::Inches72, Self::Inches144].into_iter().find(|&r| r as i64 == inches)
    }

    /// The range in metres.
    pub fn metres(self) -> f64 {
        f64::from(self as u8) * 0.0254
    }
}

/// A half of the transmitter's field, which is the same at opposite points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hemisphere {
    /// +X, away from the transmitter's cable.
    Forward,
    /// −X.
    Aft,
    /// +Y.
    Right,
    /// −Y.
    Left,
    /// +Z, which points down.
    Lower,
    /// −Z.
    Upper,
}

impl Hemisphere {
    /// The hemispheres' names in rigs.
    pub const NAMES: [(&str, Self); 6] = [
        ("forward", Self::Forward),
        ("aft", Self::Aft),
        ("right", Self::Right),
        ("left", Self::Left),
        ("lower", Self::Lower),
        ("upper", Self::Upper),
    ];

    /// The direction of its middle, in the transmitter's axes.
    pub fn pole(self) -> DVec3 {
        [DVec3::X, -DVec3::X, DVec3::Y, -DVec3::Y, DVec3::Z, -DVec3::Z][self as usize]
    }
}
