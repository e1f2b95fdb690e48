//! What people work on at the displays: the editor, or a study.

use std::time::Duration;

use skein_devices::{InputFrame, Rig, Role};
use skein_editor::{Command, ViewerId};
use skein_interact::Source;
use skein_space::{DrawingPoint, Home, Pose};
use skein_ui::{Dock, Panel, Subject};
use skein_view::picking::{Hit, Probe};
use winit::event::WindowEvent;

use crate::desktop;
use crate::walls::Walls;

/// What a person's display offers them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Surroundings {
    /// Where drawings are fitted to, unless a panel is in the way.
    pub home: Home,
    /// Whether the picture surrounds the person.
    pub is_immersed: bool,
    /// Where the panel comes out.
    pub panel: PanelSite,
}

/// Where a person's panel comes out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "there is one for each viewer, and it is copied")]
pub enum PanelSite {
    /// In a window, where it is out unless it has been put away.
    Window(Dock),
    /// On the wall that they look at.
    Wall(Walls),
    /// In the air. A recording's hand that does not point holds it.
    Hand,
    /// The display would not show it.
    Nowhere,
}

impl Surroundings {
    /// Before a rig's screens.
    pub fn at_wall(rig: &Rig) -> Self {
        let panel = PanelSite::Wall(Walls::of(rig));
        Self { home: Home::on(&rig.front(), &rig.resting_head()), is_immersed: false, panel }
    }

    /// The same, but with no panel if the display draws nothing but the graph.
    pub(crate) fn with_shading(self, shading: skein_render::Shading) -> Self {
        let is_bare = shading == skein_render::Shading::Bare;
        Self { panel: if is_bare { PanelSite::Nowhere } else { self.panel }, ..self }
    }
}

/// With no screen that is known yet.
impl Default for Surroundings {
    fn default() -> Self {
        Self { home: desktop::home(), is_immersed: false, panel: PanelSite::Hand }
    }
}

/// The editor or a study, as displays and input devices use it. Times are seconds on the clock of
/// live input frames. The methods that have a default are for what only one of the two has.
pub trait Session {
    /// Takes in what has happened by `now`, and says whether the picture may have changed.
    /// `faults` are the trackers', a line each.
    fn update(&mut self, now: f64, faults: &[String]) -> anyhow::Result<bool>;

    /// Whether there is no more to do.
    fn is_over(&self) -> bool;

    /// How long the next update may wait, or `None` if nothing will happen without input.
    fn pace(&self) -> Option<Duration>;

    /// What a viewer's window is called.
    fn title(&self, viewer: ViewerId) -> String;

    /// What a viewer has before them.
    fn subject(&self, viewer: ViewerId) -> Subject<'_>;

    /// What a probe picks in a viewer's drawing, unless finding out would hold the frame.
    fn pick(&mut self, viewer: ViewerId, probe: Probe) -> Option<Hit>;

    /// The mean of the vertices in a viewer's drawing, unless finding out would hold the frame.
    fn centroid(&mut self, viewer: ViewerId) -> Option<DrawingPoint>;

    /// Takes a viewer's input frame.
    fn frame(&mut self, viewer: ViewerId, source: &Source, frame: &InputFrame);

    /// The main viewer's hands that have come to something since the last call.
    fn take_ticks(&mut self) -> Vec<Role>;

    /// Takes what a key or the mouse asks for.
    fn send(&mut self, viewer: ViewerId, command: Command);

    /// Says what a viewer's display now offers them.
    fn surround(&mut self, viewer: ViewerId, surroundings: Surroundings);

    /// Tells of something that has gone wrong with a display or a device.
    fn complain(&mut self, text: String);

    /// Whether the main viewer is to be in the headset.
    fn wants_headset(&self) -> bool;

    /// Says that there is no headset, and returns whether the session can go on at another display.
    fn do_without_headset(&mut self) -> bool;

    /// Whether it has done all that it was told to, so that a window's next event can be read.
    fn is_ready(&mut self) -> bool {
        true
    }

    /// Lets the calls before the next update hold the frame for this long.
    fn allow(&mut self, _patience: Duration) {}

    /// Whether another machine may send something at any time.
    fn is_in_company(&self) -> bool {
        false
    }

    /// Whether live input counts. It does not while a recording is played.
    fn takes_input(&self) -> bool {
        true
    }

    /// Whether a frame may show the drawing as it was a moment ago.
    fn may_lag(&self) -> bool {
        false
    }

    /// Whether the first picture is still being made, so that frames do not count yet.
    fn is_opening(&self) -> bool {
        false
    }

    /// The head that a wall is drawn for, given the `tracked` one. `None` is the resting head.
    fn head(&self, tracked: Option<Pose>) -> Option<Pose> {
        tracked
    }

    /// The distance between the eyes, given the `usual` one.
    fn ipd(&self, usual: f64) -> f64 {
        usual
    }

    /// Says that the main viewer's own display has been given a frame at `now`.
    fn frame_presented(&mut self, _now: f64) {}

    /// Sees an event of the desktop window first, and says whether it is to go no further.
    fn intercept(&mut self, _event: &WindowEvent) -> bool {
        false
    }

    /// What the window beside a wall or a headset shows over the mirrored view, a line each.
    fn operator_status(&self) -> Vec<String> {
        Vec::new()
    }

    /// Adds a viewer for an onlooker, if there can be one.
    fn add_viewer(&mut self) -> Option<ViewerId> {
        None
    }

    /// A viewer's panel, if they have one.
    fn panel(&mut self, _viewer: ViewerId) -> Option<&mut Panel> {
        None
    }

    /// Has the panels take in their events at once, since the next event's meaning may depend on them.
    fn run_panels(&mut self, _now: f64) {}

    /// How long after `now` a panel has to be laid out again, even if nothing happens.
    fn panel_idle_time(&self, _now: f64) -> Duration {
        Duration::MAX
    }
}
