use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// How the two eyes' pictures reach the eyes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StereoMode {
    /// One picture, from midway between the eyes.
    #[default]
    Mono,
    /// The left eye's on the left.
    SideBySide,
    /// The left eye's on top.
    TopBottom,
    /// For glasses with a red left and a cyan right filter.
    Anaglyph,
    /// The left eye's in the even rows, counted from 0 at the top.
    Interleaved,
    /// An output for each eye.
    Dual,
    /// A layer of the window's surface for each eye.
    QuadBuffer,
}

impl StereoMode {
    /// Every mode.
    pub const ALL: [Self; 7] = [
        Self::Mono,
        Self::SideBySide,
        Self::TopBottom,
        Self::Anaglyph,
        Self::Interleaved,
        Self::Dual,
        Self::QuadBuffer,
    ];

    /// Its name on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mono => "mono",
            Self::SideBySide => "side-by-side",
            Self::TopBottom => "top-bottom",
            Self::Anaglyph => "anaglyph",
            Self::Interleaved => "interleaved",
            Self::Dual => "dual",
            Self::QuadBuffer => "quad-buffer",
        }
    }

    /// How many eye views it shows.
    pub fn views(self) -> usize {
        if self == Self::Mono { 1 } else { 2 }
    }

    /// How many eyes' pictures stand across and down in one output.
    pub fn tiles(self) -> [u32; 2] {
        match self {
            Self::SideBySide => [2, 1],
            Self::TopBottom => [1, 2],
            _ => [1, 1],
        }
    }
}

impl fmt::Display for StereoMode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for StereoMode {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL
            .into_iter()
            .find(|mode| mode.name() == name)
            .ok_or_else(|| format!("the stereo modes are {}", Self::ALL.map(Self::name).join(", ")))
    }
}
