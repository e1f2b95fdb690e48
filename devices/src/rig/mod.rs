//! The rig: a TOML file that describes a room's screens and devices.

mod bundled;
mod controls;
mod device;
mod editor;
mod fields;
mod link;
mod output;
mod screen;
mod sense;
#[cfg(test)]
mod tests;
mod tracking;

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use glam::DVec3;
use skein_space::{Pose, Screen, StereoMode};
use toml_edit::Document;

pub use bundled::BUNDLED;
pub use controls::Controls;
pub use device::{Device, Mount, Sensor};
pub use editor::RigEditor;
pub(crate) use editor::{numbers, rounded};
use fields::{
    RigError, RigResult, TableReader, choice, endpoint, flag, integer_in, number_in, point, text,
};
pub use link::DeviceLink;
pub use output::{Keystone, SIDES, ScreenOutput, WarpFile, WindowPlacement};
pub use screen::RigScreen;
pub use tracking::{Correction, Smoothing, ToRoom};

use crate::{BodyPart, FileError};

/// The newest version of the format, which the key `skein` gives.
pub const VERSION: u32 = 1;

/// The most screens, with each tile as one.
pub(crate) const MAX_SCREENS: usize = 256;

/// A room, checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Rig {
    /// The file that it came from.
    pub path: PathBuf,
    /// At least one.
    pub screens: Vec<RigScreen>,
    /// The stereo mode, unless the command line names one.
    pub stereo: Option<StereoMode>,
    /// The distance between the eyes in metres, unless the command line gives it.
    pub ipd: Option<f64>,
    /// Where the head is while nothing tracks it. See [`resting_head`](Self::resting_head).
    pub head: Option<DVec3>,
    /// Whether the picture is scaled about the head, to bring the nearest thing to the screen.
    pub cyclopean_scale: bool,
    /// The first viewer's devices, in the file's order.
    pub devices: Vec<Device>,
    /// The second viewer's.
    pub second_devices: Vec<Device>,
    /// Present whenever a screen is remote.
    pub cluster: Option<ClusterConfig>,
}

/// How the machines that draw a wall find and trust each other.
#[derive(Clone, PartialEq, Eq)]
pub struct ClusterConfig {
    /// `HOST:PORT`, where the primary listens.
    pub primary: String,
    /// The secret that the primary and the nodes prove to each other.
    pub secret: String,
    /// How long a frame waits for a node.
    pub wait: Duration,
}

/// Leaves out the secret.
impl fmt::Debug for ClusterConfig {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Cluster").field("primary", &self.primary).finish_non_exhaustive()
    }
}

impl Rig {
    /// Reads and checks a rig file, or the bundled rig of that name if there is no such file.
    pub fn load(path: &Path) -> Result<Self, FileError> {
        Self::parse(&bundled::read(path)?, path)
    }

    /// Checks the `text` of a rig, which messages will call `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self, FileError> {
        let document = Document::parse(text).map_err(|error| RigError {
            offset: error.span().map(|span| span.start),
            cause: format!("this is not TOML: {}", error.message().trim().replace('\n', "; ")),
        });
        let rig = document.and_then(|document| {
            Self::read(&TableReader::new(document.as_table(), "the rig".into(), None), path)
        });
        rig.map_err(|RigError { offset, cause }| {
            let breaks = |offset| text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
            FileError::new(path, offset.map(|offset| breaks(offset) + 1), cause)
        })
    }

    /// The head while nothing tracks it, facing the first screen: at `head`, or else before that
    /// screen's middle, at the distance from which its width fills 60°.
    pub fn resting_head(&self) -> Pose {
        let screen = self.screens[0].screen;
        let distance = screen.size().x / 2.0 / 30_f64.to_radians().tan();
        let usual = screen.centre() * Pose::at(DVec3::Z * distance);
        Pose { position: self.head.unwrap_or(usual.position), ..usual }
    }

    /// The first screen, or the flat wall that it is a tile of. Drawings and the HUD go there.
    pub fn front(&self) -> Screen {
        self.screens[0].screen.widened(self.screens.iter().map(|it| it.screen))
    }

    /// The flat walls that its screens make, from the [`front`](Self::front) on.
    pub fn walls(&self) -> Vec<Screen> {
        let (screens, mut walls) = (self.screens.iter().map(|it| it.screen), Vec::<Screen>::new());
        for screen in screens.clone() {
            if !walls.iter().any(|wall| wall.holds(screen.centre().position)) {
                walls.push(screen.widened(screens.clone()));
            }
        }
        walls
    }

    /// The same room, with the second viewer's devices and the first's exchanged.
    pub fn of_second_viewer(self) -> Self {
        Self { devices: self.second_devices, second_devices: self.devices, ..self }
    }

    /// Where a file that the rig names is.
    pub fn beside(&self, file: &Path) -> PathBuf {
        self.path.with_file_name("").join(file)
    }

    /// The place among the screens of the one with this `name`, or else a message.
    pub fn screen_named(&self, name: &str) -> Result<usize, String> {
        let names = Vec::from_iter(self.screens.iter().map(|screen| &screen.name));
        let absent =
            || format!("{}: there is no screen {name:?} among {names:?}", self.path.display());
        names.iter().position(|own| *own == name).ok_or_else(absent)
    }

    /// The place among the devices of the first that tracks `part`, or else a message.
    pub fn tracker_of(&self, part: BodyPart) -> Result<usize, String> {
        let tracker = self.devices.iter().position(|device| device.mount(part).is_some());
        let (path, part) = (self.path.display(), part.name());
        tracker.ok_or_else(|| {
            format!("{path}: nothing tracks `{part}`; give a [[device]] that key, and a sensor")
        })
    }

    fn read(fields: &TableReader, path: &Path) -> RigResult<Self> {
        // A newer version's keys are not mistakes, so the version is checked before them.
        if let Some(version) = fields.optional("skein", integer_in(1..=u32::MAX))?
            && version > VERSION
        {
            let cause = format!(
                "this rig has version {version}, and this Skein reads up to version {VERSION}: \
                 it needs a newer Skein"
            );
            return Err(fields.error_at("skein", cause));
        }
        let settings = ["skein", "stereo", "ipd", "head", "cyclopean_scale"];
        fields.allow(&[&settings[..], &["screen", "device", "cluster"]].concat())?;

        let cluster = ClusterConfig::read(fields)?;
        let mut screens = Vec::<RigScreen>::new();
        for (index, table) in fields.tables("screen")?.iter().enumerate() {
            for screen in RigScreen::read(table, index, &screens)? {
                if screen.remote && cluster.is_none() {
                    return Err(table.error_at("remote", "a remote screen needs a [cluster] table"));
                } else if screens.len() == MAX_SCREENS {
                    return Err(
                        table.error_at("name", format!("a rig has at most {MAX_SCREENS} screens"))
                    );
                }
                RigScreen::check_name(table, &screen.name, &screens)?;
                screens.push(screen);
            }
        }
        if screens.is_empty() {
            return Err(fields.error_at("screen", "a rig needs at least one [[screen]]"));
        }
        let modes = StereoMode::ALL.map(|mode| (mode.name(), mode));
        let [devices, second_devices] = Device::read_all(&fields.tables("device")?)?;
        Ok(Self {
            path: path.to_owned(),
            screens,
            stereo: fields.optional("stereo", choice(&modes))?,
            ipd: fields.optional("ipd", number_in(0.0..=0.5, ", in metres"))?,
            head: fields.optional("head", point)?,
            cyclopean_scale: fields.optional("cyclopean_scale", flag)?.unwrap_or(false),
            devices,
            second_devices,
            cluster,
        })
    }
}

impl ClusterConfig {
    fn read(rig: &TableReader) -> RigResult<Option<Self>> {
        let Some(fields) = rig.table("cluster", &["primary", "secret", "wait"])? else {
            return Ok(None);
        };
        let primary = fields.required("primary", |value| {
            let expected = "a host and a port, such as \"127.0.0.1:7447\"";
            value.as_str().and_then(endpoint).ok_or_else(|| expected.into())
        })?;
        let wait = fields.optional("wait", number_in(0.001..=60.0, ", in seconds"))?.unwrap_or(1.0);
        let (secret, wait) = (fields.required("secret", text)?, Duration::from_secs_f64(wait));
        Ok(Some(Self { primary, secret, wait }))
    }
}
