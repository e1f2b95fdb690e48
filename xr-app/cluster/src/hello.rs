//! The first message each way. It is JSON, so that any two versions can at least name each other.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use skein_devices::Rig;
use skein_space::{Eye, Screen, StereoMode};

use crate::{Error, Result};

/// Counts the changes to any later message. Two builds of one version number may differ in it.
const PROTOCOL: u32 = 4;

/// The screen, and perhaps the eye, that a node draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NodeAssignment {
    /// The index among the rig's screens.
    pub screen: usize,
    /// The eye whose output it has, or `None` for all of the screen.
    pub eye: Option<Eye>,
}

impl NodeAssignment {
    /// The assignment as messages call it.
    pub fn title(&self, rig: &Rig) -> String {
        let side = self.eye.map_or("", |eye| [", left eye", ", right eye"][eye as usize]);
        format!("{:?}{side}", rig.screens.get(self.screen).map_or("", |screen| &screen.name))
    }
}

/// How the primary has all nodes draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RenderOptions {
    /// The stereo mode.
    pub stereo: StereoMode,
    /// Whether there are only vertices and edges, in flat colours.
    pub is_bare: bool,
}

/// Each side's first message. A node adds its [`NodeAssignment`], and a primary its [`RenderOptions`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hello<T> {
    version: String,
    rig: String,
    screens: Vec<ScreenSpec>,
    own: T,
}

/// The part of a screen that all machines must agree on. Monitors and warps are each machine's own.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct ScreenSpec {
    name: String,
    place: Screen,
    pixels: [u32; 2],
    remote: bool,
}

/// The part of a first message that every version has.
#[derive(Serialize, Deserialize)]
pub(crate) struct Versioned {
    pub version: String,
}

impl Versioned {
    pub fn check_peer(&self, bytes: &[u8]) -> Result<()> {
        let Self { version } = serde_json::from_slice(bytes).map_err(Error::malformed)?;
        let theirs = version.escape_debug().take(100).collect();
        let differs = Error::Version { theirs, ours: self.version.clone() };
        if version == self.version { Ok(()) } else { Err(differs) }
    }
}

impl<T: Serialize> Hello<T> {
    /// This side's.
    pub fn new(rig: &Rig, own: T) -> Self {
        let screens = rig.screens.iter().map(|it| ScreenSpec {
            name: it.name.clone(),
            place: it.screen,
            pixels: it.pixels,
            remote: it.remote,
        });
        Self {
            version: format!("{} (protocol {PROTOCOL})", env!("CARGO_PKG_VERSION")),
            rig: rig.path.file_name().unwrap_or_default().to_string_lossy().into(),
            screens: screens.collect(),
            own,
        }
    }

    /// The encoded message.
    pub fn bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("it has no map whose keys are not text")
    }

    /// Reads the other side's, and gives what that adds if the two can draw together.
    pub fn check_peer<U: DeserializeOwned>(&self, bytes: &[u8]) -> Result<U> {
        Versioned { version: self.version.clone() }.check_peer(bytes)?;
        let other: Hello<U> = serde_json::from_slice(bytes).map_err(Error::malformed)?;
        let differs = |(ours, theirs): (&ScreenSpec, &ScreenSpec)| {
            Some(format!("the {} of the screen {:?}", ours.difference(theirs)?, ours.name))
        };
        let counts = (self.screens.len() != other.screens.len()).then_some("the number of screens");
        let first = || self.screens.iter().zip(&other.screens).find_map(differs);
        match counts.map(String::from).or_else(first) {
            Some(part) => Err(Error::Rig { theirs: other.rig, ours: self.rig.clone(), part }),
            None => Ok(other.own),
        }
    }
}

impl ScreenSpec {
    fn difference(&self, other: &Self) -> Option<&'static str> {
        // Two machines may round the same corners differently.
        let [ours, theirs] = [self, other].map(|it| it.place.centre());
        let is_in_place = ours.position.abs_diff_eq(theirs.position, 1e-6)
            && ours.orientation.dot(theirs.orientation).abs() > 1.0 - 1e-12
            && self.place.size().abs_diff_eq(other.place.size(), 1e-6);
        let agreements = [
            ("`name`", self.name == other.name),
            ("corners", is_in_place),
            ("`pixels`", self.pixels == other.pixels),
            ("`remote`", self.remote == other.remote),
        ];
        agreements.into_iter().find(|(_, agrees)| !agrees).map(|(key, _)| key)
    }
}
