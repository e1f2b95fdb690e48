//! Flights, zooms and tours. They move the drawing, by the clock of the input frames.

use std::collections::VecDeque;

use glam::DVec3;
use skein_scene::VertexId;
use skein_space::{DrawingPoint, Home, Pose, Shot};
use skein_view::Drawing;
use skein_view::geometry::Bounds;
use skein_view::navigation::{Context, Flight, Framing, Journey, best_direction};

use crate::action::Go;
use crate::event::Refusal;
use crate::interaction::{Interaction, Mode};
use crate::settings::Flying;
use crate::travel_state::ActiveJourney;
use crate::workspace::Workspace;

/// How many views `Back` can return through.
const MAX_REMEMBERED: usize = 100;
/// A tour rests at each viewpoint for this many seconds.
const REST: f64 = 1.5;
/// What is zoomed to fills the view up to about this many of its own sizes around it.
const SURROUNDINGS: f64 = 3.0;
/// A step or a glance that would move the home by less than these metres leaves it where it is.
const STRAYING: f64 = 0.25;

impl Interaction {
    /// Whether the drawing is on its way somewhere, and so needs frames even if no hand moves.
    pub fn is_travelling(&self) -> bool {
        self.travel.underway.is_some()
    }

    /// How many times farther back the eye is to be, with a field of view that is narrower to match.
    pub fn zoom(&self) -> f64 {
        let underway = self.travel.underway.as_ref();
        underway.and_then(|it| Some(it.journey.at(it.seconds?).zoom)).unwrap_or(1.0)
    }

    /// Whether there is a view to go back to, and one to go forward to.
    pub fn can_retrace(&self) -> [bool; 2] {
        [!self.travel.back.is_empty(), !self.travel.forward.is_empty()]
    }

    /// The vertex that a flight or a path would start at: the last that was visited or lit.
    pub fn focus(&self, drawing: &Drawing) -> Option<VertexId> {
        self.travel.focus.filter(|&id| drawing.figure().solid(drawing.document(), id).is_some())
    }

    /// What the person looks at, and from where. It is the one rule for fits, flights, saved views
    /// and a plug-in's camera: the home stays, unless the person roams and has left it.
    pub fn present_home(&self) -> Home {
        let Some(glance) = self.settings.roaming.filter(|_| self.source.profile.has_depth) else {
            return self.home;
        };
        let (old, head) = (self.home, self.hands.head);
        let facing =
            Pose::facing(head.position, 2.0 * head.position - old.centre.position).upright();
        let turn = facing.forward().angle_between(head.upright().forward());
        let new = Home::before(if turn < glance.to_radians() { &facing } else { &head });
        // At its middle, and where its viewer stands.
        let has_left = [DVec3::ZERO, DVec3::Z * old.distance].into_iter().any(|point| {
            old.centre.transform(point).distance(new.centre.transform(point)) > STRAYING
        });
        if has_left { new } else { old }
    }

    /// What the person sees now, as a camera in the drawing.
    pub fn shot(&self) -> Shot {
        Shot::of(&self.placement, &self.present_home())
    }

    pub(crate) fn go(&mut self, drawing: &Drawing, go: Go) -> Result<(), Refusal> {
        self.home = self.present_home();
        let workspace = self.workspace(drawing);
        let (present, viewpoints) = (workspace.shot(), drawing.document().lens().viewpoints.iter());
        let (mut viewpoints, mut onward) = (viewpoints.map(|it| it.shot), VecDeque::new());
        let to = match go {
            Go::Zoom | Go::Fly => workspace.close_up().ok_or("Select something first")?,
            Go::Best => workspace.best_shot(),
            Go::Viewpoint(index) => viewpoints.nth(index).ok_or("There is no such viewpoint")?,
            Go::Tour => {
                onward.extend(viewpoints);
                onward.pop_front().ok_or("Save a viewpoint first")?
            }
            Go::Back => self.travel.back.pop().ok_or("There is no earlier view")?,
            Go::Forward => self.travel.forward.pop().ok_or("There is no later view")?,
            Go::To(shot) if shot.is_usable() => shot,
            Go::To(_) => return Err("The view is not a usable one".into()),
        };
        let journey = match go {
            Go::Zoom if self.visibility().is_some() => Journey::zoom(present, to),
            Go::Fly => self.flight(drawing, present, to),
            _ => Journey::glide(present, to),
        };

        self.is_directed |= matches!(go, Go::To(_));
        let travel = &mut self.travel;
        match go {
            Go::Back => travel.forward.push(present),
            _ => travel.back.push(present),
        }
        if !matches!(go, Go::Back | Go::Forward) {
            travel.forward.clear();
        }
        travel.back.drain(..travel.back.len().saturating_sub(MAX_REMEMBERED));
        if matches!(go, Go::Zoom | Go::Fly) {
            travel.focus = self.selection.only_vertex();
        }
        let given = self.placement;
        travel.underway = Some(ActiveJourney { journey, seconds: None, given, onward });
        Ok(())
    }

    /// Takes the drawing one frame further. Moving it, a gesture or `cancel` ends the journey.
    pub(crate) fn travel_on(&mut self) {
        let Some(mut underway) = self.travel.underway.take() else { return };
        if underway.given != self.placement
            || self.pointer().pressed.cancel
            || matches!(self.mode, Mode::Dragging(_) | Mode::Sweeping(_))
        {
            return;
        }
        let seconds = underway.seconds.map_or(0.0, |seconds| seconds + self.hands.step);
        let shot = underway.journey.at(seconds).shot;
        (underway.seconds, underway.given) = (Some(seconds), shot.placement(&self.home));
        if !underway.given.is_usable() {
            return;
        }
        self.placement = underway.given;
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

    fn flight(&self, drawing: &Drawing, present: Shot, to: Shot) -> Journey {
        let Some(visibility) = self.visibility() else { return Journey::glide(present, to) };
        let (document, figure) = (drawing.document(), drawing.figure());
        let flight = Flight {
            from: self
                .focus(drawing)
                .and_then(|id| document.position(id))
                .unwrap_or(present.target),
            to: to.target,
            field_of_view: self.home.field_of_view(),
            distance: to.distance,
            visibility,
            framing: match self.settings.holds_ends && !self.settings.is_immersed() {
                true if self.settings.can_zoom => Framing::HeldByZoom,
                true => Framing::HeldByDistance,
                false => Framing::Free,
            },
        };
        let context = Context::of(document, figure, self.settings.flight_score.as_deref());
        Journey::flight(&flight, &context, Some(present))
    }
}

impl Workspace<'_> {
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
            vertices.filter_map(|id| figure.solid(document, self.stand_in(id))).collect();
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
        Shot::of(&figure.fit(document, &self.home, rotation), &self.home)
    }
}
