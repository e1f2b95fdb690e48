//! The mouse as a hand. Its ray runs from the eye through the pointer.

use glam::{DQuat, DVec2, DVec3};
use skein_devices::{Hand, InputFrame};
use skein_interact::{Action, Command, Feedback, Go};
use skein_scene::geometry::Probe;
use skein_space::{EyeView, Placement, Pose, RoomPoint, Screen};
use winit::event::MouseButton;
use winit::keyboard::ModifiersState;

use crate::app::App;

/// A press that moves less than this share of the picture is a click.
const CLICK: f64 = 0.004;
/// Two clicks on one spot within this many seconds are a double click.
const DOUBLE_CLICK: f64 = 0.4;
/// A drag orbits about an element that it starts within this slope of.
const PIVOT_TOLERANCE: f64 = 0.02;
/// The turn, in radians, of a drag that is as long as the picture is high.
const ORBIT: f64 = 3.6;
/// What one notch of the wheel multiplies the drawing's size by, and a carried point's distance.
const ZOOM: f64 = 1.15;
const PUSH: f64 = 1.02;
/// A pivot that is nearer than this many metres is taken to be on the screen instead.
const NEAREST_PIVOT: f64 = 0.3;

/// The picture that the mouse is over.
#[derive(Clone, Copy, Debug)]
pub struct Viewport {
    pub screen: Screen,
    /// From midway between the eyes.
    pub view: EyeView,
}

impl Viewport {
    /// How far a point is in front of the eye.
    fn depth(&self, point: DVec3) -> f64 {
        (point - self.view.pose.position).dot(self.view.pose.forward())
    }

    /// The point at this `depth` that is seen at `place`.
    fn point(&self, place: DVec2, depth: f64) -> DVec3 {
        let direction = self.view.direction(place);
        self.view.pose.position + direction * depth / direction.dot(self.view.pose.forward())
    }
}

/// What the button that is down is doing.
#[derive(Clone, Copy, Debug)]
enum Grip {
    /// It is the hand's `select`.
    Select,
    /// It is `select`, and carries a point. The hand keeps the `pose` of the press and slides, so
    /// that the point stays under the pointer at its `depth`, and does not swing round the eye.
    Carry {
        pose: Pose,
        start: DVec3,
        depth: f64,
    },
    /// It has not moved yet, and may still be a click.
    Undecided {
        place: DVec2,
    },
    Orbit {
        pivot: DVec3,
    },
    Pan {
        depth: f64,
    },
}

#[derive(Debug, Default)]
pub struct Mouse {
    pub modifiers: ModifiersState,
    /// From (0, 0) at the top left of one eye's picture to (1, 1), while it is in the window.
    place: Option<DVec2>,
    grip: Option<(MouseButton, Grip)>,
    /// How far the hand is along its ray, which pushes a ghost.
    reach: f64,
    /// Whether the panel has the pointer, so that the hand is nowhere.
    pub is_on_panel: bool,
    /// Where the button went down, unless that was in a menu or a task, or it has moved since.
    click: Option<DVec2>,
    /// When and where the last click of the left button was.
    last_click: Option<(f64, DVec2)>,
}

impl Mouse {
    pub fn moved(&mut self, app: &mut App, viewport: &Viewport, place: Option<DVec2>) {
        // A drag goes on outside the window.
        let place = place.or(self.place.filter(|_| self.grip.is_some()));
        let before = std::mem::replace(&mut self.place, place);
        self.click.take_if(|click| place.is_none_or(|place| place.distance(*click) > CLICK));
        let is_free = self.grip.is_none() && app.session().interaction().is_idle();
        let ray = place.filter(|_| is_free).map(|place| self.ray(viewport, place));
        self.is_on_panel = app.panel().aim(ray.as_ref(), false);
        if let (Some(before), Some(place), Some((button, grip))) = (before, place, self.grip) {
            self.navigate(app, viewport, button, grip, [before, place]);
        }
        self.send(app, viewport, Hand::default());
    }

    pub fn pressed(&mut self, app: &mut App, viewport: &Viewport, button: MouseButton) {
        let Some(place) = self.place.filter(|_| self.grip.is_none()) else { return };
        self.send(app, viewport, Hand::default());
        let interaction = app.session().interaction();
        let Feedback { hover, prop, .. } = interaction.feedback();
        let is_on_point = hover.is_some_and(|element| element.is_point()) || prop.is_some();
        let is_select = is_on_point || !interaction.is_idle() || !self.modifiers.is_empty();
        self.grip = match button {
            MouseButton::Left if is_select => Some((button, Grip::Select)),
            MouseButton::Left | MouseButton::Right | MouseButton::Middle => {
                Some((button, Grip::Undecided { place }))
            }
            _ => return,
        };
        let was_idle = interaction.is_idle();
        self.click = was_idle.then_some(place);
        self.send(app, viewport, Hand::default());
        if let Some(carried) = carried(app).filter(|_| was_idle) {
            let depth = viewport.depth(carried);
            let grip = Grip::Carry {
                pose: self.ray(viewport, place),
                start: viewport.point(place, depth),
                depth,
            };
            self.grip = Some((button, grip));
        }
    }

    pub fn released(&mut self, app: &mut App, viewport: &Viewport, button: MouseButton) {
        let Some((_, grip)) = self.grip.filter(|&(down, _)| down == button) else { return };
        match grip {
            Grip::Undecided { .. } => {
                let (select, menu) = (button == MouseButton::Left, button == MouseButton::Right);
                self.send(app, viewport, Hand { select, menu, ..Hand::default() });
            }
            // The hand lets go where it is, before it returns to the eye.
            Grip::Carry { .. } => {
                let hand = Hand { select: false, ..self.hand(viewport) };
                self.emit(app, viewport, hand);
            }
            _ => {}
        }
        self.grip = None;
        self.send(app, viewport, Hand::default());
        if button == MouseButton::Left {
            self.count_click(app);
        }
    }

    /// The second click of a pair zooms to what the first has selected.
    fn count_click(&mut self, app: &mut App) {
        let (before, click) = (self.last_click.take(), self.click.map(|place| (app.now(), place)));
        let is_double = before
            .zip(click)
            .is_some_and(|(a, b)| b.0 - a.0 < DOUBLE_CLICK && a.1.distance(b.1) < CLICK);
        let session = app.session();
        if is_double
            && session.interaction().is_idle()
            && !session.workspace().selection.is_empty()
            && self.modifiers.is_empty()
        {
            session.command(Command::Act(Action::Go(Go::Zoom)));
        } else {
            self.last_click = click;
        }
    }

    /// Pushes what the hand carries, or else zooms about the point under the pointer.
    pub fn wheel(&mut self, app: &mut App, viewport: &Viewport, notches: f64) {
        let factor = PUSH.powf(notches);
        if let Some((_, Grip::Carry { depth, .. })) = &mut self.grip {
            *depth *= factor;
        } else if let Some(carried) = carried(app) {
            self.reach += viewport.depth(carried) * (factor - 1.0);
        } else {
            let pivot = pivot(app, viewport, self.place.unwrap_or(DVec2::splat(0.5)));
            change_placement(app, |placement| {
                placement.about(RoomPoint(pivot), DQuat::IDENTITY, ZOOM.powf(notches))
            });
        }
        self.send(app, viewport, Hand::default());
    }

    /// Presses and releases `cancel`.
    pub fn cancel(&mut self, app: &mut App, viewport: &Viewport) {
        self.send(app, viewport, Hand { cancel: true, ..Hand::default() });
        self.grip = None;
        self.send(app, viewport, Hand::default());
    }

    /// Sends the hand as it is, with any `clicked` buttons down too.
    pub fn send(&mut self, app: &mut App, viewport: &Viewport, clicked: Hand) {
        if carried(app).is_none() {
            self.reach = 0.0;
        }
        let hand = self.hand(viewport);
        self.emit(
            app,
            viewport,
            Hand { pose: hand.pose, select: hand.select || clicked.select, ..clicked },
        );
    }

    fn emit(&self, app: &mut App, viewport: &Viewport, dominant: Hand) {
        let other =
            Hand { select: dominant.select && self.modifiers.control_key(), ..Hand::default() };
        let frame = InputFrame { t: app.now(), head: Some(viewport.view.pose), dominant, other };
        app.mouse_frame(&frame, viewport.screen);
    }

    fn hand(&self, viewport: &Viewport) -> Hand {
        let grip = self.grip.map(|(_, grip)| grip);
        let pose = self.place.filter(|_| !self.is_on_panel).and_then(|place| match grip {
            Some(Grip::Orbit { .. } | Grip::Pan { .. }) => None,
            Some(Grip::Carry { pose, start, depth }) => Some(Pose {
                position: pose.position + viewport.point(place, depth) - start,
                ..pose
            }),
            _ => Some(self.ray(viewport, place)),
        });
        Hand {
            pose,
            select: matches!(grip, Some(Grip::Select | Grip::Carry { .. })),
            ..Hand::default()
        }
    }

    fn ray(&self, viewport: &Viewport, place: DVec2) -> Pose {
        let direction = viewport.view.direction(place);
        let orientation = DQuat::from_rotation_arc(DVec3::NEG_Z, direction);
        Pose { position: viewport.view.pose.position + direction * self.reach, orientation }
    }

    fn navigate(
        &mut self,
        app: &mut App,
        viewport: &Viewport,
        button: MouseButton,
        grip: Grip,
        [from, to]: [DVec2; 2],
    ) {
        match grip {
            Grip::Undecided { place } if place.distance(to) > CLICK => {
                let middle = RoomPoint(app.workspace().home.centre.position);
                let middle = viewport.view.project(middle).unwrap_or(DVec2::splat(0.5));
                let pivot = element_at(app, viewport, place)
                    .unwrap_or_else(|| pivot(app, viewport, middle));
                let is_pan = button == MouseButton::Middle || self.modifiers.shift_key();
                let grip = if is_pan {
                    Grip::Pan { depth: viewport.depth(pivot) }
                } else {
                    Grip::Orbit { pivot }
                };
                self.grip = Some((button, grip));
                self.navigate(app, viewport, button, grip, [place, to]);
            }
            Grip::Orbit { pivot } => {
                let size = viewport.screen.size();
                let drag = (to - from) * size / size.y * ORBIT;
                let turn = DQuat::from_scaled_axis(
                    viewport.view.pose.orientation * DVec3::new(drag.y, drag.x, 0.0),
                );
                change_placement(app, |placement| placement.about(RoomPoint(pivot), turn, 1.0));
            }
            Grip::Pan { depth } => {
                change_placement(app, |placement| {
                    placement.shifted(viewport.point(to, depth) - viewport.point(from, depth))
                });
            }
            _ => {}
        }
    }
}

/// The point that is being dragged or placed, in the room.
fn carried(app: &mut App) -> Option<DVec3> {
    let session = app.session();
    Some(session.workspace().placement.to_room(session.interaction().feedback().carried?).0)
}

/// The highlighted vertex, or else the point seen at `place` that is as deep as the drawing's middle.
fn pivot(app: &mut App, viewport: &Viewport, place: DVec2) -> DVec3 {
    let hover = app.session().interaction().feedback().hover;
    let workspace = app.session().workspace_mut();
    if let Some((point, _)) =
        hover.and_then(|element| element.ball(workspace.document(), workspace.figure()))
    {
        return workspace.placement.to_room(point).0;
    }
    let depth = Some(viewport.depth(workspace.centroid().0)).filter(|&depth| depth > NEAREST_PIVOT);
    viewport.point(place, depth.unwrap_or(viewport.depth(viewport.screen.centre().position)))
}

/// The point of the drawing that is seen at `place`, or close by.
fn element_at(app: &mut App, viewport: &Viewport, place: DVec2) -> Option<DVec3> {
    let workspace = app.session().workspace_mut();
    let placement = workspace.placement;
    let probe = Probe {
        origin: placement.to_drawing(RoomPoint(viewport.view.pose.position)),
        direction: Some(placement.rotation.conjugate() * viewport.view.direction(place)),
        tolerance: PIVOT_TOLERANCE,
    };
    Some(placement.to_room(workspace.pick(&probe)?.point).0)
}

fn change_placement(app: &mut App, change: impl FnOnce(&Placement) -> Placement) {
    let placement = change(&app.session().workspace().placement);
    if placement.is_usable() {
        app.session().command(Command::Placement(placement));
    }
}
