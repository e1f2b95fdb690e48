//! Showing a plug-in each frame, and answering its questions about the drawing.

use std::f64::consts::FRAC_PI_2;
use std::sync::{Arc, Mutex, PoisonError};

use glam::DVec2;
use skein_devices::{Hand, InputFrame};
use skein_plugins::{Stepper, TechniquePlugin, scene as wit};
use skein_space::{Placement, Pose, RoomPoint};
use skein_view::Drawing;
use skein_view::picking::{Gauge, Neighbour, Vicinity};

use super::intent::{self, Intent};
use crate::hands::HandState;

/// How things stood at the press that began a drag.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Press {
    pub point: RoomPoint,
    pub hand: Pose,
    pub head: Pose,
}

/// All that a plug-in is shown of a frame.
pub(crate) struct Situation {
    pub input: InputFrame,
    pub elapsed: f64,
    pub head: Pose,
    pub placement: Placement,
    pub drag: Option<Press>,
}

/// A plug-in at work. A clone is for showing, and takes no frames.
#[derive(Clone, Debug)]
pub(crate) struct Steering {
    name: Arc<str>,
    stepper: Arc<Mutex<Stepper>>,
    /// That of the last frame.
    pub intent: Intent,
    /// The dominant hand, as the intent has it.
    pub hand: HandState,
}

impl Steering {
    pub fn start(code: &TechniquePlugin) -> Result<Self, String> {
        let stepper = Arc::new(Mutex::new(code.start().map_err(|error| error.to_string())?));
        let name = code.plugin().manifest().name.as_str().into();
        Ok(Self { name, stepper, intent: Intent::default(), hand: HandState::default() })
    }

    pub fn step(&mut self, drawing: &mut Drawing, situation: &Situation) -> Result<(), String> {
        let &Situation { ref input, elapsed, head, placement, drag } = situation;
        let Placement { translation, rotation, scale } = placement;
        let frame = wit::Frame {
            t: input.t,
            elapsed,
            head: pose(head),
            dominant: hand(&input.dominant),
            other: hand(&input.other),
            drawing: wit::Placement {
                translation: translation.into(),
                rotation: rotation.into(),
                scale,
            },
            middle: placement.to_room(drawing.centroid().unwrap_or_default()).0.into(),
            drag: drag.map(|it| wit::Drag {
                point: it.point.0.into(),
                hand: pose(it.hand),
                head: pose(it.head),
            }),
        };
        let mut stepper = self.stepper.lock().unwrap_or_else(PoisonError::into_inner);
        let intent = stepper.step(frame, &mut |probe, within, most| {
            nearest(drawing, &placement, probe, within, most)
        });
        for message in stepper.take_log() {
            tracing::info!("{}: {}", self.name, message.text);
        }
        self.intent = Intent::try_from(intent.map_err(|error| error.to_string())?)
            .map_err(|cause| format!("{} gave a bad intent: {cause}", self.name))?;
        let Intent { pointer, select, .. } = self.intent;
        self.hand.advance(Hand { pose: pointer, select, stick: DVec2::ZERO, ..input.dominant });
        Ok(())
    }
}

fn pose(Pose { position, orientation }: Pose) -> wit::Pose {
    wit::Pose { position: position.into(), orientation: orientation.into() }
}

fn hand(hand: &Hand) -> wit::Hand {
    let stick = Some(hand.stick).filter(|it| it.is_finite()).unwrap_or_default();
    wit::Hand {
        pose: hand.pose.and_then(|it| Pose::checked(it.position, it.orientation)).map(pose),
        select: hand.select,
        grab: hand.grab,
        stick: stick.clamp(DVec2::NEG_ONE, DVec2::ONE).into(),
    }
}

fn nearest(
    drawing: &mut Drawing,
    placement: &Placement,
    probe: wit::Probe,
    within: f64,
    most: usize,
) -> Result<Vec<wit::Candidate>, String> {
    let along = |given, gauge: fn(_) -> _| {
        let ray = intent::pose(given)?;
        Ok((RoomPoint(ray.position), gauge(placement.rotation.conjugate() * ray.forward())))
    };
    let found = match probe {
        wit::Probe::Point(given) => intent::point(given).map(|it| (it, Gauge::Point)),
        wit::Probe::Ray(given) => along(given, Gauge::Ray),
        wit::Probe::Cone(given) => along(given, Gauge::Cone),
    };
    let (origin, gauge) = found.map_err(|cause| format!("its probe {cause}"))?;
    let is_angle = matches!(gauge, Gauge::Cone(_));
    let within =
        if is_angle { within.clamp(-FRAC_PI_2, FRAC_PI_2).tan() } else { within / placement.scale };
    let vicinity = Vicinity { origin: placement.to_drawing(origin), gauge, within, most };
    let candidate = |Neighbour { id, centre, radius, gap, .. }| wit::Candidate {
        id: id.0,
        centre: placement.to_room(centre).0.into(),
        radius: radius * placement.scale,
        gap: if is_angle { gap.atan() } else { gap * placement.scale },
    };
    Ok(drawing.nearest(&vicinity).into_iter().map(candidate).collect())
}
