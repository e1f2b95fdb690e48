//! What is allowed in a rig, and yet can hardly be meant.

use glam::{DVec2, DVec3};
use skein_space::Screen;

use super::{Device, DeviceLink, Rig, RigScreen, Sensor};
use crate::BodyPart;
use crate::flock::PositionRange;

/// Screens whose edges are so many metres apart were meant to meet. Bezels are less, and aisles more.
const GAP: std::ops::Range<f64> = 0.1..0.6;
/// What lies nearer to a plane than these metres is in it.
const FLUSH: f64 = 0.05;
const STANDING: DVec3 = DVec3::new(0.0, 1.6, 0.0);

impl Rig {
    /// Its likely mistakes, each with its fix.
    pub fn doubts(&self) -> Vec<String> {
        let mut doubts = Vec::from_iter(self.screens.iter().filter_map(|it| self.faces_away(it)));
        for (index, first) in self.screens.iter().enumerate() {
            doubts.extend(
                self.screens[index + 1..].iter().filter_map(|second| self.gap(first, second)),
            );
        }
        doubts.extend(self.devices.iter().chain(&self.second_devices).filter_map(mute_head));
        doubts
    }

    /// Warns of each of its [`doubts`](Self::doubts).
    pub fn warn(&self) {
        self.doubts().iter().for_each(|doubt| tracing::warn!("{}: {doubt}", self.path.display()));
    }

    /// The room is where the head rests, or else where the other screens are, or else at the origin.
    fn faces_away(&self, own: &RigScreen) -> Option<String> {
        let middles = self.screens.iter().map(|other| other.screen.centre().position);
        let among = height(&own.screen, middles.sum::<DVec3>() / self.screens.len() as f64);
        let room = match self.head {
            Some(head) => height(&own.screen, head),
            None if among.abs() > FLUSH => among,
            None => height(&own.screen, STANDING),
        };
        (room < -FLUSH).then(|| {
            format!(
                "the screen {:?} faces away from the room: name its corners as its viewer sees them, \
                 or say where the `head` is",
                own.name
            )
        })
    }

    fn gap(&self, first: &RigScreen, second: &RigScreen) -> Option<String> {
        let (a, b) = (&first.screen, &second.screen);
        let reach = |from, to| edges(from).map(move |edge| [edge, nearest(to, edge)]);
        let ends = reach(a, b).chain(reach(b, a));
        let [from, to] = ends.min_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])))?;
        let straddles = |plane, other| {
            [1.0, -1.0].iter().all(|side| edges(other).any(|it| side * height(plane, it) > FLUSH))
        };
        let (width, middle) = (from.distance(to), from.midpoint(to));
        let is_filled = || {
            self.screens.iter().any(|it| nearest(&it.screen, middle).distance(middle) < width / 4.0)
        };
        (GAP.contains(&width) && !(straddles(a, b) && straddles(b, a)) && !is_filled()).then(|| {
            format!(
                "there is a gap of {width:.2} m between the screens {:?} and {:?}: measure their corners again",
                first.name, second.name
            )
        })
    }
}

fn mute_head(device: &Device) -> Option<String> {
    let sensor = device.mount(BodyPart::Head)?.sensor;
    let is_controller = matches!(device.link, DeviceLink::Flock { settings, .. }
        if settings.range == PositionRange::Inches144 && settings.units > 1
            && sensor == Sensor::Number(settings.transmitter.into()));
    // DTrack numbers its bodies and its Flysticks apart.
    let is_numbered_apart =
        matches!((&device.link, sensor), (DeviceLink::Dtrack { .. }, Sensor::Number(_)));
    let is_shared =
        !is_numbered_apart && device.mounts.iter().filter(|it| it.sensor == sensor).count() > 1;
    let fault = match (is_controller, is_shared) {
        (true, _) => "is the extended-range controller, which has no sensor and never reports",
        (_, true) => "is a hand's too",
        _ => return None,
    };
    Some(format!("the head's sensor {sensor} of {:?} {fault}: give `head` another", device.name))
}

/// How far a point is before a screen's plane.
fn height(screen: &Screen, point: DVec3) -> f64 {
    screen.centre().inverse().transform(point).z
}

fn nearest(screen: &Screen, point: DVec3) -> DVec3 {
    let (own, half) = (screen.centre().inverse().transform(point), screen.size() / 2.0);
    screen.centre().transform(own.truncate().clamp(-half, half).extend(0.0))
}

/// The middles of its four edges.
fn edges(screen: &Screen) -> impl Iterator<Item = DVec3> {
    let middle = |side: DVec2| screen.centre().transform((side * screen.size() / 2.0).extend(0.0));
    [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y].map(middle).into_iter()
}
