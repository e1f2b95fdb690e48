//! The settings of a trial. Any setting can be a factor.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use skein_devices::{Hand, InputFrame, Role};
use skein_interact::technique::{self, Technique};
use skein_interact::{Flying, Pointer};

use self::TaskKind::{Docking, Navigation, Own, PathTracing, Pointing, TwoHanded};

/// The task that the participant does in a trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TaskKind {
    /// Selects the targets of a ring in turn.
    Pointing,
    /// Brings an object to a position and an orientation.
    Docking,
    /// Turns a drawing to select, move or join its hidden vertices.
    TwoHanded,
    /// Says whether a path of some edges joins two vertices.
    PathTracing,
    /// Is flown from one vertex to another, and points back.
    Navigation,
    /// Does what each row of the researcher's table says.
    Own,
}

/// The value of each setting in one trial. [`KEYS`] says what they mean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[allow(missing_docs, reason = "`KEYS` describes them, for the data dictionary too")]
pub struct TrialSettings {
    pub technique: String,
    /// The technique itself, if it is a plug-in.
    #[serde(skip)]
    pub plugin: Option<Technique>,
    pub pointer: Pointer,
    pub handedness: Handedness,
    pub display: Option<DisplayKind>,
    pub stereo: Option<bool>,
    pub head_tracking: Option<bool>,
    pub lag: f64,
    pub gain: f64,
    pub filter: bool,
    pub filter_cutoff: f64,
    pub filter_beta: f64,
    pub timeout: f64,
    pub distance: Option<f64>,
    pub amplitude: f64,
    pub width: f64,
    pub ring: usize,
    pub tilt: f64,
    pub offset: f64,
    pub angle: f64,
    pub tolerance: f64,
    pub angle_tolerance: f64,
    pub ending: Ending,
    pub dwell: f64,
    pub action: EditAction,
    pub graph: Option<String>,
    pub targets: Vec<String>,
    pub vertices: usize,
    pub size: f64,
    pub edges: Option<usize>,
    pub path_length: usize,
    pub connected: Option<bool>,
    pub movable: bool,
    pub flying: Flying,
    pub item: String,
}

impl Default for TrialSettings {
    fn default() -> Self {
        Self {
            technique: "one-handed".into(),
            plugin: None,
            pointer: Pointer::Ray,
            handedness: Handedness::Right,
            display: None,
            stereo: None,
            head_tracking: None,
            lag: 0.0,
            gain: 1.0,
            filter: false,
            filter_cutoff: 1.0,
            filter_beta: 20.0,
            timeout: 60.0,
            distance: None,
            amplitude: 0.3,
            width: 0.03,
            ring: 11,
            tilt: 0.0,
            offset: 0.1,
            angle: 45.0,
            tolerance: 0.015,
            angle_tolerance: 10.0,
            ending: Ending::Dwell,
            dwell: 0.5,
            action: EditAction::Select,
            graph: None,
            targets: Vec::new(),
            vertices: 30,
            size: 0.3,
            edges: None,
            path_length: 2,
            connected: None,
            movable: false,
            flying: Flying::Gentle,
            item: String::new(),
        }
    }
}

/// Which of the input's hands points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Handedness {
    /// A rig's `dominant`, or a headset's right controller.
    Right,
    /// The other.
    Left,
}

/// The kind of display that a study runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "each is the editor's display of its name")]
pub enum DisplayKind {
    Desktop,
    Wall,
    Headset,
}

impl DisplayKind {
    /// The display's name in files and on the command line.
    pub const fn name(self) -> &'static str {
        ["desktop", "wall", "headset"][self as usize]
    }
}

/// How a docking trial ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    /// The trial ends with a press of `select`, wherever the object is.
    Confirm,
    /// The trial ends once the object has stayed within the tolerances for a while.
    Dwell,
}

/// The edit that is to be made to the hidden vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EditAction {
    /// Select one.
    Select,
    /// Drag one into a box.
    Move,
    /// Put an edge between two.
    Join,
}

/// A setting's name, the tasks that have it (all, if none is listed), the range of a number, and
/// its meaning.
pub(crate) struct SettingSpec(
    pub &'static str,
    &'static [TaskKind],
    Option<RangeInclusive<f64>>,
    pub &'static str,
);

const GRAPHS: &[TaskKind] = &[TwoHanded, PathTracing, Navigation];

#[rustfmt::skip]
const KEYS: &[SettingSpec] = &[
    SettingSpec("technique", &[], None, "What the hands mean, and any of its parameters"),
    SettingSpec("pointer", &[], None, "How a hand picks: ray or tip"),
    SettingSpec("handedness", &[], None, "The hand that points: right or left"),
    SettingSpec("display", &[], None, "desktop, wall or headset; empty if the study leaves it open"),
    SettingSpec("stereo", &[], None, "Whether the eyes see different pictures; empty if the study leaves it open"),
    SettingSpec("head_tracking", &[], None, "Whether the picture follows the head; empty if the study leaves it open"),
    SettingSpec("lag", &[], Some(0.0..=2.0), "Seconds of delay added to the hands"),
    SettingSpec("gain", &[], Some(0.1..=10.0), "Metres that a hand is shown to move for each metre that it moves"),
    SettingSpec("filter", &[], None, "Whether the hands pass through the 1-euro filter"),
    SettingSpec("filter_cutoff", &[], Some(0.01..=1e3), "The filter's cutoff at rest, in hertz"),
    SettingSpec("filter_beta", &[], Some(0.0..=1e4), "The rise of that cutoff, in hertz for each metre a second"),
    SettingSpec("timeout", &[], Some(0.1..=3600.0), "Seconds after which a trial ends as an error"),
    SettingSpec("distance", &[], Some(0.2..=20.0), "Metres from the resting head to the task; empty if it is where the editor puts a drawing"),
    SettingSpec("amplitude", &[Pointing], Some(0.01..=10.0), "Metres from one target to the next"),
    SettingSpec("width", &[Pointing], Some(0.001..=1.0), "A target's diameter, in metres"),
    SettingSpec("ring", &[Pointing], Some(3.0..=99.0), "The odd number of targets on the ring"),
    SettingSpec("tilt", &[Pointing], Some(-75.0..=75.0), "Degrees by which the ring is turned about the vertical, into depth"),
    SettingSpec("offset", &[Docking], Some(0.0..=2.0), "Metres from the object's start to its target"),
    SettingSpec("angle", &[Docking], Some(0.0..=180.0), "Degrees from the object's start to its target"),
    SettingSpec("tolerance", &[Docking, TwoHanded, Own], Some(0.001..=1.0), "Metres within which a position counts as reached"),
    SettingSpec("angle_tolerance", &[Docking, Navigation], Some(0.1..=180.0), "Degrees within which an orientation or a bearing is right"),
    SettingSpec("ending", &[Docking], None, "How a trial ends: confirm or dwell"),
    SettingSpec("dwell", &[Docking], Some(0.0..=10.0), "Seconds within the tolerances that end a trial by dwell"),
    SettingSpec("action", &[TwoHanded], None, "select, move or join"),
    SettingSpec("graph", GRAPHS, None, "The file of the drawing; empty if one is made for each trial"),
    SettingSpec("targets", GRAPHS, None, "Ids of the graph's vertices that targets are chosen from; empty for all"),
    SettingSpec("vertices", GRAPHS, Some(12.0..=2000.0), "The vertices of a drawing that is made for the trial"),
    SettingSpec("size", &[TwoHanded, PathTracing, Navigation, Own], Some(0.05..=10.0), "The drawing's diameter, in metres"),
    SettingSpec("edges", &[PathTracing], Some(11.0..=8000.0), "The edges of a drawing that is made for the trial; empty for four to every three vertices"),
    SettingSpec("path_length", &[PathTracing], Some(2.0..=5.0), "The edges of the path that is asked about; no shorter one joins the targets"),
    SettingSpec("connected", &[PathTracing], None, "Whether a path of that length joins the targets; empty if chance decides"),
    SettingSpec("movable", &[PathTracing], None, "Whether the hands may move the drawing"),
    SettingSpec("flying", &[Navigation], None, "How the flight goes: gentle, visibility, blend or depth"),
    SettingSpec("item", &[Own], None, "The row of the study's table"),
];

impl TrialSettings {
    /// The settings that a task has.
    pub(crate) fn keys(task: TaskKind) -> impl Iterator<Item = &'static SettingSpec> {
        KEYS.iter().filter(move |key| key.1.is_empty() || key.1.contains(&task))
    }

    /// Says what is wrong with giving the setting `name` this `value`, if anything is.
    pub(super) fn check(task: TaskKind, name: &str, value: &toml::Value) -> Result<(), String> {
        let Some(SettingSpec(_, _, range, meaning)) = Self::keys(task).find(|key| key.0 == name)
        else {
            let names: Vec<_> = Self::keys(task).map(|key| key.0).collect();
            return Err(format!("this task has no setting `{name}`; it has {}", names.join(", ")));
        };
        let settings: Self = toml::Table::from_iter([(name.into(), value.clone())])
            .try_into()
            .map_err(|error| match range {
                Some(_) if !value.is_float() && !value.is_integer() => {
                    format!("`{name}` takes a bare number, and not {value} ({meaning})")
                }
                _ => format!("`{name}`: {}", error.message().trim()),
            })?;
        let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
        if let Some((range, _)) = range.as_ref().zip(number).filter(|(all, it)| !all.contains(it)) {
            Err(format!("`{name}` must be from {} to {} ({meaning})", range.start(), range.end()))
        } else if name == "item" {
            Err("the study's `table` gives the items".into())
        } else if settings.ring.is_multiple_of(2) {
            Err("`ring` must be odd, so that each next target lies across from the last".into())
        } else {
            Ok(())
        }
    }

    /// Says what is wrong with settings that are each right alone, if anything is.
    pub(super) fn check_together(&self, task: TaskKind) -> Result<(), String> {
        let Self { ring, amplitude, width, .. } = self;
        if task == Pointing && *width > 2.0 * self.ring_radius() * (PI / *ring as f64).sin() {
            Err(format!(
                "a `ring` of {ring} targets of `width` {width} overlaps at `amplitude` {amplitude}"
            ))
        } else if self.graph.is_none() && !self.targets.is_empty() {
            Err("`targets` needs a `graph`, whose vertices it names".into())
        } else {
            Ok(())
        }
    }

    /// Opposite targets of an odd ring are a little less than a diameter apart.
    pub(crate) fn ring_radius(&self) -> f64 {
        self.amplitude / 2.0 / (PI / 2.0 / self.ring as f64).cos()
    }

    /// The technique, once the study has been read.
    pub(crate) fn technique(&self) -> Technique {
        self.plugin.clone().or(technique::named(&self.technique).ok()).unwrap_or_default()
    }

    /// Whether the technique has a use for the other hand.
    pub fn is_two_handed(&self) -> bool {
        if let Some(plugin) = self.technique().plugin {
            return plugin.needs_other_hand;
        }
        let busy = Hand { select: true, grab: true, ..Hand::default() };
        technique::named(&self.technique).is_ok_and(|technique| {
            let roles = |dominant, other| {
                let frame = InputFrame { dominant, other, ..InputFrame::default() };
                (technique.roles)(&frame, Role::Dominant)
            };
            let idle = Hand::default();
            [idle, busy].into_iter().any(|hand| roles(hand, idle) != roles(hand, busy))
        })
    }

    /// The input's name for the participant's hand in this role.
    pub(crate) fn hand(&self, role: Role) -> Role {
        if self.handedness == Handedness::Left { role.opposite() } else { role }
    }

    /// The editor's settings for the same hands.
    pub(crate) fn for_editor(&self) -> skein_interact::Settings {
        skein_interact::Settings {
            technique: self.technique(),
            pointer: self.pointer,
            flying: self.flying,
            swap_hands: self.handedness == Handedness::Left,
            ..Default::default()
        }
    }
}
