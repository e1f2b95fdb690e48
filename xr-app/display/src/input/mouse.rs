//! The mouse as a hand. Its ray runs from the eye through the pointer.

use glam::{DQuat, DVec2, DVec3};
use skein_devices::{Hand, InputFrame};
use skein_interact::{Action, Feedback, Go, Workspace};
use skein_space::{Placement, Pose, RoomPoint};
use skein_view::picking::Probe;
use winit::event::MouseButton;
use winit::keyboard::ModifiersState;

use super::viewport::{Viewport, WindowRole};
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
/// The share of the picture's height that a key moves the camera by.
const PAN_STEP: f64 = 0.04;
/// A pivot that is nearer than this many metres is taken to be on the screen instead.
const MIN_PIVOT_DEPTH: f64 = 0.3;

/// What the button that is down is doing.
#[derive(Clone, Copy, Debug)]
enum ButtonMode {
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
    mode: Option<(MouseButton, ButtonMode)>,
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
        let place = place.or(self.place.filter(|_| self.mode.is_some()));
        let before = std::mem::replace(&mut self.place, place);
        self.click.take_if(|click| place.is_none_or(|place| place.distance(*click) > CLICK));
        let is_free = self.mode.is_none() && app.interaction(viewport.viewer()).is_idle();
        let ray = place.filter(|_| is_free && viewport.role != WindowRole::Mirror);
        let ray = ray.map(|place| self.ray(viewport, place));
        self.is_on_panel =
            app.session.panel(viewport.viewer()).is_some_and(|panel| panel.aim(ray.as_ref()));
        if let (Some(before), Some(place), Some((button, mode))) = (before, place, self.mode) {
            self.navigate(app, viewport, button, mode, [before, place]);
        }
        self.send(app, viewport, Hand::default());
    }

    pub fn pressed(&mut self, app: &mut App, viewport: &Viewport, button: MouseButton) {
        let Some(place) = self.place.filter(|_| self.mode.is_none()) else { return };
        self.send(app, viewport, Hand::default());
        let interaction = app.interaction(viewport.viewer());
        let Feedback { hover, prop, .. } = app.session.subject(viewport.viewer()).feedback();
        let is_on_point = hover.is_some_and(|element| element.is_point()) || prop.is_some();
        let is_select = is_on_point || !interaction.is_idle() || !self.modifiers.is_empty();
        self.mode = match button {
            MouseButton::Left if is_select => Some((button, ButtonMode::Select)),
            MouseButton::Left | MouseButton::Right | MouseButton::Middle => {
                Some((button, ButtonMode::Undecided { place }))
            }
            _ => return,
        };
        let was_idle = interaction.is_idle();
        self.click = was_idle.then_some(place);
        self.send(app, viewport, Hand::default());
        if let Some(carried) = carried(app, viewport).filter(|_| was_idle) {
            let depth = viewport.depth(carried);
            let mode = ButtonMode::Carry {
                pose: self.ray(viewport, place),
                start: viewport.point(place, depth),
                depth,
            };
            self.mode = Some((button, mode));
        }
    }

    /// Starts to orbit or to pan, as a drag from empty space does.
    pub fn start_navigating(&mut self, app: &mut App, viewport: &Viewport, button: MouseButton) {
        self.mode = self.place.map(|place| (button, self.navigation(app, viewport, button, place)));
    }

    /// Forgets the button that is down.
    pub fn let_go(&mut self) {
        (self.mode, self.click, self.is_on_panel) = (None, None, false);
    }

    /// Lets go of the button that is down, as its release may go to another window. That is no click.
    pub fn lose_focus(&mut self, app: &mut App, viewport: &Viewport) {
        self.click = None;
        self.mode.take_if(|(_, mode)| matches!(mode, ButtonMode::Undecided { .. }));
        if let Some((button, _)) = self.mode {
            self.released(app, viewport, button);
        }
    }

    pub fn released(&mut self, app: &mut App, viewport: &Viewport, button: MouseButton) {
        let Some((_, mode)) = self.mode.filter(|&(down, _)| down == button) else { return };
        match mode {
            ButtonMode::Undecided { .. } => {
                let (select, menu) = (button == MouseButton::Left, button == MouseButton::Right);
                self.send(app, viewport, Hand { select, menu, ..Hand::default() });
            }
            // The hand lets go where it is, before it returns to the eye.
            ButtonMode::Carry { .. } => {
                let hand = Hand { select: false, ..self.hand(viewport) };
                self.emit(app, viewport, hand);
            }
            _ => {}
        }
        self.mode = None;
        self.send(app, viewport, Hand::default());
        if button == MouseButton::Left {
            self.count_click(app, viewport);
        }
    }

    /// The second click of a pair zooms to what the first has selected.
    fn count_click(&mut self, app: &mut App, viewport: &Viewport) {
        let (before, click) = (self.last_click.take(), self.click.map(|place| (app.now(), place)));
        let is_double = before
            .zip(click)
            .is_some_and(|(a, b)| b.0 - a.0 < DOUBLE_CLICK && a.1.distance(b.1) < CLICK);
        let interaction = app.interaction(viewport.viewer());
        if is_double
            && interaction.is_idle()
            && !interaction.selection().is_empty()
            && self.modifiers.is_empty()
        {
            app.send(viewport.viewer(), Action::Go(Go::Zoom));
        } else {
            self.last_click = click;
        }
    }

    /// Pushes what the hand carries, or else zooms about the point under the pointer.
    pub fn wheel(&mut self, app: &mut App, viewport: &Viewport, notches: f64) {
        let factor = PUSH.powf(notches);
        if let Some((_, ButtonMode::Carry { depth, .. })) = &mut self.mode {
            *depth *= factor;
        } else if let Some(carried) = carried(app, viewport) {
            self.reach += viewport.depth(carried) * (factor - 1.0);
        } else {
            let pivot = pivot(app, viewport, self.place.unwrap_or(DVec2::splat(0.5)));
            change_placement(app, viewport, |placement| {
                placement.about(RoomPoint(pivot), DQuat::IDENTITY, ZOOM.powf(notches))
            });
        }
        self.send(app, viewport, Hand::default());
    }

    /// Moves the camera one step, to the right and up, and so the drawing the other way.
    pub fn pan(&mut self, app: &mut App, viewport: &Viewport, way: DVec2) {
        let step = (way * PAN_STEP * viewport.screen.size().y).extend(0.0);
        let shift = viewport.screen.centre().orientation * -step;
        change_placement(app, viewport, |placement| placement.shifted(shift));
        self.send(app, viewport, Hand::default());
    }

    /// Presses and releases `cancel`.
    pub fn cancel(&mut self, app: &mut App, viewport: &Viewport) {
        if viewport.role == WindowRole::Mirror {
            return app.send(viewport.viewer(), Action::Abandon);
        }
        self.send(app, viewport, Hand { cancel: true, ..Hand::default() });
        self.mode = None;
        self.send(app, viewport, Hand::default());
    }

    /// Sends the hand as it is, with any `clicked` buttons down too.
    pub fn send(&mut self, app: &mut App, viewport: &Viewport, clicked: Hand) {
        if carried(app, viewport).is_none() {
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
        if viewport.role != WindowRole::Mirror {
            app.mouse_frame(viewport.viewer(), &frame, viewport.screen);
        }
    }

    fn hand(&self, viewport: &Viewport) -> Hand {
        let mode = self.mode.map(|(_, mode)| mode);
        let pose = self.place.filter(|_| !self.is_on_panel).and_then(|place| match mode {
            Some(ButtonMode::Orbit { .. } | ButtonMode::Pan { .. }) => None,
            Some(ButtonMode::Carry { pose, start, depth }) => Some(Pose {
                position: pose.position + viewport.point(place, depth) - start,
                ..pose
            }),
            _ => Some(self.ray(viewport, place)),
        });
        Hand {
            pose,
            select: matches!(mode, Some(ButtonMode::Select | ButtonMode::Carry { .. })),
            ..Hand::default()
        }
    }

    fn ray(&self, viewport: &Viewport, place: DVec2) -> Pose {
        let direction = viewport.view.direction(place);
        let orientation = DQuat::from_rotation_arc(DVec3::NEG_Z, direction);
        Pose { position: viewport.view.pose.position + direction * self.reach, orientation }
    }

    /// How a drag from `place` moves the drawing.
    fn navigation(
        &self,
        app: &mut App,
        viewport: &Viewport,
        button: MouseButton,
        place: DVec2,
    ) -> ButtonMode {
        let middle = RoomPoint(app.workspace(viewport.viewer()).home.centre.position);
        let middle = viewport.view.project(middle).unwrap_or(DVec2::splat(0.5));
        let pivot =
            element_at(app, viewport, place).unwrap_or_else(|| pivot(app, viewport, middle));
        if button == MouseButton::Middle || self.modifiers.shift_key() {
            ButtonMode::Pan { depth: viewport.depth(pivot) }
        } else {
            ButtonMode::Orbit { pivot }
        }
    }

    fn navigate(
        &mut self,
        app: &mut App,
        viewport: &Viewport,
        button: MouseButton,
        mode: ButtonMode,
        [from, to]: [DVec2; 2],
    ) {
        match mode {
            ButtonMode::Undecided { place } if place.distance(to) > CLICK => {
                let mode = self.navigation(app, viewport, button, place);
                self.mode = Some((button, mode));
                self.navigate(app, viewport, button, mode, [place, to]);
            }
            ButtonMode::Orbit { pivot } => {
                let size = viewport.screen.size();
                let drag = (to - from) * size / size.y * ORBIT;
                let turn = DQuat::from_scaled_axis(
                    viewport.view.pose.orientation * DVec3::new(drag.y, drag.x, 0.0),
                );
                change_placement(app, viewport, |placement| {
                    placement.about(RoomPoint(pivot), turn, 1.0)
                });
            }
            ButtonMode::Pan { depth } => {
                change_placement(app, viewport, |placement| {
                    placement.shifted(viewport.point(to, depth) - viewport.point(from, depth))
                });
            }
            _ => {}
        }
    }
}

/// The point that is being dragged or placed, in the room.
fn carried(app: &App, viewport: &Viewport) -> Option<DVec3> {
    let subject = app.session.subject(viewport.viewer());
    Some(subject.workspace().placement.to_room(subject.feedback().carried?).0)
}

/// The highlighted vertex, or else the point seen at `place` that is as deep as the drawing's middle.
fn pivot(app: &mut App, viewport: &Viewport, place: DVec2) -> DVec3 {
    let subject = app.session.subject(viewport.viewer());
    let (workspace @ Workspace { placement, home, .. }, hover) =
        (subject.workspace(), subject.feedback().hover);
    if let Some((point, _)) = hover.and_then(|it| it.ball(workspace.document(), workspace.figure()))
    {
        return placement.to_room(point).0;
    }
    let centroid = app.session.centroid(viewport.viewer());
    let middle = centroid.map_or(home.centre.position, |centroid| placement.to_room(centroid).0);
    let depth = Some(viewport.depth(middle)).filter(|&depth| depth > MIN_PIVOT_DEPTH);
    viewport.point(place, depth.unwrap_or(viewport.depth(viewport.screen.centre().position)))
}

/// The point of the drawing that is seen at `place`, or close by.
fn element_at(app: &mut App, viewport: &Viewport, place: DVec2) -> Option<DVec3> {
    let placement = app.workspace(viewport.viewer()).placement;
    let probe = Probe {
        origin: placement.to_drawing(RoomPoint(viewport.view.pose.position)),
        direction: Some(placement.rotation.conjugate() * viewport.view.direction(place)),
        tolerance: PIVOT_TOLERANCE,
    };
    Some(placement.to_room(app.session.pick(viewport.viewer(), probe)?.point).0)
}

fn change_placement(
    app: &mut App,
    viewport: &Viewport,
    change: impl FnOnce(&Placement) -> Placement,
) {
    let placement = change(&app.workspace(viewport.viewer()).placement);
    if placement.is_usable() {
        app.send(viewport.viewer(), Action::Place(placement));
    }
}
