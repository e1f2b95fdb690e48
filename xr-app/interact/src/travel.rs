//! Flights, zooms and tours. They move the drawing, by the clock of the input frames.

use std::collections::VecDeque;

use glam::DVec3;
use serde::{Deserialize, Serialize};
use skein_scene::VertexId;
use skein_scene::geometry::Bounds;
use skein_scene::navigation::{Flight, Journey, Shot, best_direction};
use skein_scene::view::Home;
use skein_space::{DrawingPoint, Placement, Pose};

use crate::interaction::Mode;
use crate::{Flying, Interaction, Workspace};

/// How many views `Back` can return through.
const MOST_REMEMBERED: usize = 100;
/// A tour rests at each viewpoint for this many seconds.
const REST: f64 = 1.5;
/// What is zoomed to fills the view up to about this many of its own sizes around it.
const SURROUNDINGS: f64 = 3.0;
/// A step or a glance that would move the home by less than these metres leaves it where it is.
const STRAYING: f64 = 0.25;
/// A head that is turned from the home by less than these degrees only glances aside, as at a panel.
const GLANCE: f64 = 60.0;

/// Somewhere to take the view.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Go {
    /// Straight to the selection.
    Zoom,
    /// To the selected vertex, keeping in view the one that was last visited or lit.
    Fly,
    /// To all that is shown, from the side where least overlaps.
    Best,
    /// To the viewpoint with this place in the list.
    Viewpoint(usize),
    /// Through all the viewpoints.
    Tour,
    /// To the view before the last journey.
    Back,
    /// To the view that `Back` left.
    Forward,
}

#[derive(Clone, Debug)]
struct Underway {
    journey: Journey,
    /// `None` before its first frame, since the gap before that one may be long.
    seconds: Option<f64>,
    /// The placement that it last gave. If that has changed, the person has taken over.
    given: Placement,
    /// The stops of a tour that are still to come.
    onward: VecDeque<Shot>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Travel {
    underway: Option<Underway>,
    back: Vec<Shot>,
    forward: Vec<Shot>,
    /// The vertex that was last visited or lit, where a flight or a path starts.
    pub focus: Option<VertexId>,
}

impl Travel {
    /// Lets a journey go on though the drawing has been moved, since the person did not move it.
    pub fn carry_over(&mut self, from: Placement, to: Placement) {
        self.underway.iter_mut().filter(|it| it.given == from).for_each(|it| it.given = to);
    }
}

impl Interaction {
    /// Whether the drawing is on its way somewhere, and so needs frames even if no hand moves.
    pub fn is_travelling(&self) -> bool {
        self.travel.underway.is_some()
    }

    /// Whether there is a view to go back to, and one to go forward to.
    pub fn can_retrace(&self) -> [bool; 2] {
        [!self.travel.back.is_empty(), !self.travel.forward.is_empty()]
    }

    /// The vertex that a flight or a path would start at: the last that was visited or lit.
    pub fn focus(&self) -> Option<VertexId> {
        let workspace = &self.workspace;
        self.travel.focus.filter(|&id| workspace.figure().solid(workspace.document(), id).is_some())
    }

    /// Brings the drawing's home before a person in a headset who has left it. The drawing stays, until
    /// it is fitted or flown there.
    pub(crate) fn fetch_home(&mut self) {
        self.workspace.home = self.home_before(&self.hands.head);
    }

    fn home_before(&self, head: &Pose) -> Home {
        let (old, new) = (self.workspace.home, Home::before(head));
        // At its middle, and where its viewer stands.
        let has_left = [DVec3::ZERO, DVec3::Z * old.distance].into_iter().any(|point| {
            old.centre.transform(point).distance(new.centre.transform(point)) > STRAYING
        });
        if has_left && self.settings.snap_turns && !self.source.is_mouse { new } else { old }
    }

    /// What the person looks at, and from where: the home, unless they have left it in a headset.
    pub fn outlook(&self) -> Home {
        let head = self.hands.head.upright();
        let behind = 2.0 * head.position - self.workspace.home.centre.position;
        let facing = Pose::facing(head.position, behind).upright();
        let is_glance = facing.forward().angle_between(head.forward()) < GLANCE.to_radians();
        self.home_before(if is_glance { &facing } else { &head })
    }

    /// What the person sees now, as a camera in the drawing.
    pub fn shot(&self) -> Shot {
        Shot::of(&self.workspace.placement, &self.outlook())
    }

    pub(crate) fn go(&mut self, go: Go) -> Result<(), &'static str> {
        self.fetch_home();
        let present = self.workspace.shot();
        let viewpoints = self.workspace.document().lens().viewpoints.iter();
        let (mut viewpoints, mut onward) = (viewpoints.map(|it| it.shot), VecDeque::new());
        let to = match go {
            Go::Zoom | Go::Fly => self.workspace.close_up().ok_or("Select something first")?,
            Go::Best => self.workspace.best_shot(),
            Go::Viewpoint(index) => viewpoints.nth(index).ok_or("There is no such viewpoint")?,
            Go::Tour => {
                onward.extend(viewpoints);
                onward.pop_front().ok_or("Save a viewpoint first")?
            }
            Go::Back => self.travel.back.pop().ok_or("There is no earlier view")?,
            Go::Forward => self.travel.forward.pop().ok_or("There is no later view")?,
        };
        let journey = match go {
            Go::Zoom if self.visibility().is_some() => Journey::zoom(present, to),
            Go::Fly => self.flight(present, to),
            _ => Journey::glide(present, to),
        };

        let travel = &mut self.travel;
        match go {
            Go::Back => travel.forward.push(present),
            _ => travel.back.push(present),
        }
        if !matches!(go, Go::Back | Go::Forward) {
            travel.forward.clear();
        }
        travel.back.drain(..travel.back.len().saturating_sub(MOST_REMEMBERED));
        if matches!(go, Go::Zoom | Go::Fly) {
            travel.focus = self.workspace.selection.only_vertex();
        }
        let given = self.workspace.placement;
        travel.underway = Some(Underway { journey, seconds: None, given, onward });
        Ok(())
    }

    /// Takes the drawing one frame further. Moving it, a gesture or `cancel` ends the journey.
    pub(crate) fn travel_on(&mut self) {
        let Some(mut underway) = self.travel.underway.take() else { return };
        if underway.given != self.workspace.placement
            || self.pointer().pressed.cancel
            || matches!(self.mode, Mode::Dragging(_) | Mode::Sweeping(_))
        {
            return;
        }
        let seconds = underway.seconds.map_or(0.0, |seconds| seconds + self.hands.step);
        let shot = underway.journey.at(seconds);
        (underway.seconds, underway.given) = (Some(seconds), shot.placement(&self.workspace.home));
        if !underway.given.is_usable() {
            return;
        }
        self.workspace.placement = underway.given;
        let rest = if underway.onward.is_empty() { 0.0 } else { REST };
        if seconds >= underway.journey.seconds() + rest {
            let Some(next) = underway.onward.pop_front() else { return };
            (underway.journey, underway.seconds) = (Journey::glide(shot, next), Some(0.0));
        }
        self.travel.underway = Some(underway);
    }

    /// NavAssist's weight of visibility against depth, or `None` for the gentle form.
    fn visibility(&self) -> Option<f64> {
        match self.settings.flying {
            Flying::Automatic => (!self.settings.snap_turns).then_some(1.0),
            Flying::Visibility => Some(1.0),
            Flying::Blend => Some(0.5),
            Flying::Depth => Some(0.0),
            Flying::Gentle => None,
        }
    }

    fn flight(&self, present: Shot, to: Shot) -> Journey {
        let Some(visibility) = self.visibility() else { return Journey::glide(present, to) };
        let (document, figure) = (self.workspace.document(), self.workspace.figure());
        let flight = Flight {
            from: self.focus().and_then(|id| document.position(id)).unwrap_or(present.target),
            to: to.target,
            field_of_view: self.workspace.home.field_of_view(),
            distance: to.distance,
            visibility,
        };
        let vertices: Vec<_> = figure.solids(document).map(|(_, solid)| solid.centre).collect();
        Journey::flight(&flight, &vertices, Some(present))
    }
}

impl Workspace {
    /// What a viewer of the home sees now, as a camera in the drawing.
    pub(crate) fn shot(&self) -> Shot {
        Shot::of(&self.placement, &self.home)
    }

    /// The selection from the present side. A lone vertex comes with the nearer half of its
    /// neighbours.
    fn close_up(&self) -> Option<Shot> {
        let (document, figure) = (self.document(), self.figure());
        let vertices = self.selection.vertices.iter();
        let solids: Vec<_> =
            vertices.filter_map(|&id| figure.solid(document, self.stand_in(id))).collect();
        let mut points: Vec<_> = solids.iter().map(|solid| solid.centre).collect();
        let mut route = Vec::new();
        for id in self.selection.touched_edges() {
            figure.route(document, id, &mut route);
            points.append(&mut route);
        }
        let bounds = Bounds::around(points.into_iter())?;
        let size = solids.iter().map(|it| it.size).fold(figure.defaults().vertex_size, f64::max);
        let reach = self.selection.only_vertex().map_or(0.0, |id| self.reach(id, bounds.centre()));
        let radius = (bounds.radius + size).max(SURROUNDINGS * size).max(reach);
        let distance = radius / (self.home.field_of_view() / 2.0).sin();
        Some(Shot { target: bounds.centre(), distance, ..self.shot() })
    }

    /// The median distance to a vertex's neighbours.
    fn reach(&self, id: VertexId, from: DrawingPoint) -> f64 {
        let document = self.document();
        let ends = document.incident(id).map(|edge| document.edge(edge).opposite(id));
        let mut lengths: Vec<_> =
            ends.filter_map(|end| Some(document.position(end)?.0.distance(from.0))).collect();
        lengths.sort_by(f64::total_cmp);
        lengths.get(lengths.len() / 2).copied().unwrap_or(0.0)
    }

    fn best_shot(&self) -> Shot {
        let (document, figure, present) = (self.document(), self.figure(), self.shot());
        let solids: Vec<_> = figure.solids(document).map(|(_, solid)| solid).collect();
        let turned = present.seen_from(best_direction(&solids, present.orientation * DVec3::Z));
        let rotation = turned.placement(&self.home).rotation;
        Shot::of(&self.home.fit(document, figure, rotation), &self.home)
    }
}
