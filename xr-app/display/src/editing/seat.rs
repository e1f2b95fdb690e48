//! One viewer's place at a display: where their panel is, and where their drawings go.

use std::collections::BTreeMap;

use glam::DVec3;
use skein_devices::{Hand, InputFrame};
use skein_editor::{Command, Editor, TabId, View, ViewerId};
use skein_interact::{Action, Pointer, technique};
use skein_space::{Home, Pose};
use skein_ui::{Panel, PanelPlacement, SIDE_COLUMN, ToolHands, Tools};

use super::parking::Parking;
use crate::desktop;
use crate::session::{PanelSite, Surroundings};
use crate::walls::Walls;

/// One event may need this many passes to settle: the press, its effect, and the new layout.
const MAX_PASSES: usize = 4;
/// A wall cannot show a real hand, so the tip is held out: to the drawing, when the hand is so many metres out.
const ARM: f64 = 0.4;

pub struct Seat {
    pub panel: Panel,
    pub tools: Tools,
    pub surroundings: Surroundings,
    /// Whether the hands are a person's. A recording's have no tools, and hold the panel.
    pub is_live: bool,
    parking: Parking,
    viewer: ViewerId,
    /// Where the panel was last held, or was opened in the air.
    in_air: Option<PanelPlacement>,
    /// Whether a hand is there to hold the panel.
    has_holder: bool,
    /// Where the head was last seen.
    head: Pose,
    /// The home that each tab was last given. One that goes with a walking person has moved on since.
    homes: BTreeMap<TabId, Home>,
    /// The home that a new tab takes over from the one before.
    last_home: Home,
}

impl Seat {
    pub fn new(editor: &Editor, viewer: ViewerId, surroundings: Surroundings) -> Self {
        let (panel, in_air, has_holder) = Default::default();
        let last_home = editor.view(viewer).workspace().home;
        let homes = editor.view(viewer).tabs().map(|tab| (tab.id, last_home)).collect();
        Self {
            panel,
            tools: Tools::default(),
            surroundings,
            is_live: false,
            parking: Parking::default(),
            viewer,
            in_air,
            has_holder,
            head: desktop::HEAD,
            homes,
            last_home,
        }
    }

    /// Offers a frame of tracked hands to the tools and the panel, and leaves in it what is for the drawing.
    /// A recording holds only that, and the commands that they give.
    pub fn share(&mut self, view: View<'_>, frame: &mut InputFrame) -> Vec<Command> {
        let (interaction, InputFrame { t, head, dominant, other }) = (view.interaction(), frame);
        let (pointer, holder) =
            if interaction.settings().swap_hands { (other, dominant) } else { (dominant, other) };
        self.head = head.unwrap_or(self.head);
        if let Some((PanelSite::Wall(walls), head)) =
            Some(&mut self.surroundings.panel).zip(head.as_ref())
        {
            walls.look(head);
        }
        let mut commands = Vec::new();
        if self.is_live && self.surroundings.panel != PanelSite::Nowhere {
            let (head, is_immersed) = (self.head, self.surroundings.is_immersed);
            if is_immersed {
                self.parking.follow(&self.panel, pointer, holder, *t);
            }
            let sees_panel = self.parking.is_seen_by(&head);
            let hands = ToolHands { t: *t, head, pointer, other: *holder, is_immersed, sees_panel };
            commands = self.tools.follow(view, hands);
        }
        let holder = holder.pose.filter(|_| !holder.grab);
        self.has_holder = holder.is_some();
        self.in_air = holder.as_ref().map(PanelPlacement::held).or(self.in_air);
        self.place_panel(view);
        if self.panel.follow_hand(pointer, *t, interaction.is_idle()) {
            *pointer = Hand::default();
        }
        if self.is_live
            && matches!(self.surroundings.panel, PanelSite::Wall(_))
            && interaction.settings().pointer == Pointer::Tip
            && view.feedback().menu.is_none()
        {
            let reach = Pose::at(DVec3::NEG_Z * (self.surroundings.home.distance - ARM).max(0.0));
            pointer.pose = pointer.pose.map(|pose| pose * reach);
        }
        commands
    }

    /// Lets the panel take in its events and follow the editor, and says whether it had to.
    pub fn run_panel(&mut self, editor: &mut Editor, now: f64) -> bool {
        for pass in 0..MAX_PASSES {
            self.place_panel(editor.view(self.viewer));
            if self.panel.idle_seconds(now) > 0.0 {
                return pass > 0;
            }
            for command in self.panel.run(editor.view(self.viewer), now) {
                editor.send(self.viewer, command);
            }
        }
        true
    }

    /// Suits the shown tab to the surroundings, and says whether its drawing has moved.
    pub fn suit_tab(&mut self, editor: &mut Editor) -> bool {
        let view = editor.view(self.viewer);
        let (settings, tab) = (view.interaction().settings(), view.tab());
        let is_immersed = self.surroundings.is_immersed;
        let (mut suited, home) = (settings.immersed(is_immersed), self.free_home(view));
        suited.short_menus = is_immersed && self.surroundings.panel != PanelSite::Nowhere;
        suited.offers_rezero = !is_immersed && editor.services().rezero_head.is_some();
        // It is recorded, so it is said only where it matters.
        suited.can_zoom =
            suited.holds_ends && matches!(self.surroundings.panel, PanelSite::Window(_));
        if is_immersed {
            let comfort = view.preferences().comfort;
            suited.turn_angle = comfort.turn_angle.clamp(5, 90);
            suited.swap_hands |= comfort.left_handed;
            if comfort.one_handed && suited.technique.plugin.is_none() {
                suited.technique = technique::ONE_HANDED;
            }
        }
        self.homes.retain(|&tab, _| view.tabs().any(|open| open.id == tab));
        if suited != *settings {
            editor.send(self.viewer, Action::Configure(suited));
        }
        let has_moved = self.homes.insert(tab, home).unwrap_or(self.last_home) != home;
        self.last_home = home;
        if has_moved {
            editor.send(self.viewer, Action::MoveHome(home));
        }
        has_moved
    }

    /// The home without what a docked panel takes, and in a window the legend and the overview.
    fn free_home(&self, view: View<'_>) -> Home {
        let (preferences, legends) =
            (view.preferences(), &view.workspace().figure().resolved().legends);
        let right = match self.surroundings.panel {
            PanelSite::Window(dock)
                if preferences.overview || preferences.legend && !legends.is_empty() =>
            {
                dock.point_size * f64::from(SIDE_COLUMN)
            }
            _ => 0.0,
        };
        self.surroundings.home.within([self.panel.margin(), right])
    }

    pub fn place_panel(&mut self, view: View<'_>) {
        self.in_air.take_if(|_| !view.panel().is_open && !self.has_holder);
        self.panel.place(match &self.surroundings.panel {
            PanelSite::Hand if self.is_live && self.surroundings.is_immersed => {
                self.parking.place(view, &self.head)
            }
            _ if !view.panel().is_open => None,
            PanelSite::Window(dock) | PanelSite::Wall(Walls { dock, .. }) => {
                Some(PanelPlacement::docked(dock))
            }
            PanelSite::Hand => {
                Some(*self.in_air.get_or_insert_with(|| PanelPlacement::before(&self.head)))
            }
            PanelSite::Nowhere => None,
        });
    }
}
