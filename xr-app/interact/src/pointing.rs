//! Choosing what a trembling hand means.

use skein_scene::VertexId;
use skein_space::{DrawingPoint, Placement, Pose, RoomPoint};
use skein_view::Drawing;
use skein_view::picking::{Element, Hit, Probe};

use crate::settings::{Pointer, PointerProfile};

/// How far a ray may miss, in degrees: a trembling one, and a steady one.
const RAY_TOLERANCE: [f64; 2] = [2.0, 0.5];
/// How far a tip may be from a surface, in metres.
const TIP_TOLERANCE: f64 = 0.06;
/// What is highlighted stays so up to this many tolerances away.
const RELEASE: f64 = 1.4;
/// A rival takes the highlight only by missing this share of the tolerance less.
const MARGIN: f64 = 0.2;
/// A press jolts the hand for up to this many seconds before it registers, and by up to these
/// degrees and metres.
const JOLT: (f64, f64, f64) = (0.07, 4.0, 0.02);
/// An element that was highlighted for this many seconds was meant.
const DWELL: f64 = 0.12;

/// The probe that a hand makes in the drawing's coordinates.
pub(crate) fn probe(
    hand: &Pose,
    placement: &Placement,
    pointer: Pointer,
    profile: PointerProfile,
) -> Probe {
    let origin = placement.to_drawing(RoomPoint(hand.position));
    if pointer == Pointer::Tip && profile.has_depth {
        return Probe { origin, direction: None, tolerance: TIP_TOLERANCE / placement.scale };
    }
    let direction = Some(placement.rotation.conjugate() * hand.forward());
    Probe {
        origin,
        direction,
        tolerance: RAY_TOLERANCE[usize::from(!profile.has_tremor)].to_radians().tan(),
    }
}

/// A time for which one element was highlighted.
#[derive(Clone, Copy, Debug)]
struct HoverInterval {
    hit: Hit,
    since: f64,
    until: f64,
    /// The hand, when the element was last highlighted.
    hand: Pose,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pointing {
    current: Option<HoverInterval>,
    /// The last interval that was long enough to be meant.
    earlier: Option<HoverInterval>,
    /// Whether the person stepped to the current element, which then outlasts better ones.
    is_chosen: bool,
    /// The prop that is pointed at where no element is, and the point of it.
    pub prop: Option<(usize, DrawingPoint)>,
}

impl Pointing {
    pub fn hover(&self) -> Option<Hit> {
        self.current.map(|interval| interval.hit)
    }

    /// Moves the highlight for a new frame, and says whether it has come to another element.
    pub fn aim(&mut self, drawing: &mut Drawing, probe: &Probe, hand: Pose, t: f64) -> bool {
        let wider = Probe { tolerance: probe.tolerance * RELEASE, ..*probe };
        let measure = |interval: HoverInterval| {
            wider.measure(drawing.document(), drawing.figure(), interval.hit.element)
        };
        let kept = self.current.and_then(measure);
        self.is_chosen &= kept.is_some();
        let best = if self.is_chosen { None } else { drawing.pick(probe) };
        let hit = match (kept, best) {
            (Some(kept), Some(best)) if !displaces(&best, &kept, probe.tolerance) => Some(kept),
            _ => best.or(kept),
        };
        let props = if hit.is_none() { &drawing.document().stage().props[..] } else { &[] };
        let before = self.prop.map(|prop| prop.0);
        self.prop = if before.is_some() { &wider } else { probe }.meet_prop(props);
        self.show(hit, hand, t) || self.prop.is_some_and(|prop| Some(prop.0) != before)
    }

    /// Puts the highlight on a vertex that a plug-in has chosen, if that is shown, and says whether
    /// it has come to another element.
    pub fn choose(
        &mut self,
        drawing: &Drawing,
        vertex: Option<VertexId>,
        hand: Pose,
        t: f64,
    ) -> bool {
        let (document, figure) = (drawing.document(), drawing.figure());
        let hit =
            vertex.map(Element::Vertex).filter(|it| it.exists(document)).and_then(|element| {
                let (point, _) = element.ball(document, figure)?;
                Some(Hit { element, miss: 0.0, distance: 0.0, point, is_bullseye: true })
            });
        (self.prop, self.is_chosen) = (None, false);
        self.show(hit, hand, t)
    }

    /// Moves the highlight `by` places among all that is along the ray, from near to far and round
    /// again, and says whether it has come to another element.
    pub fn step(
        &mut self,
        drawing: &mut Drawing,
        probe: &Probe,
        hand: Pose,
        t: f64,
        by: i32,
    ) -> bool {
        let candidates = drawing.candidates(probe);
        if candidates.is_empty() {
            return false;
        }
        let current = self.hover().map(|hit| hit.element);
        let place = candidates.iter().position(|hit| Some(hit.element) == current);
        let next = place
            .map_or(0, |place| (place as i64 + i64::from(by)).rem_euclid(candidates.len() as i64));
        let has_moved = self.show(Some(candidates[next as usize]), hand, t);
        (self.is_chosen, self.earlier) = (true, None);
        has_moved
    }

    /// What a press at this moment means. If the highlight has only just slipped off an element
    /// that it had rested on, the press itself did that, and the highlight goes back. But it
    /// does not leave a point for an edge, or a farther point whose very centre is aimed at.
    pub fn undo_jolt(&mut self, drawing: &Drawing, hand: Pose, t: f64) {
        let ((seconds, degrees, metres), now) = (JOLT, self.hover());
        let turn = |interval: &HoverInterval| {
            interval.hand.forward().angle_between(hand.forward()).to_degrees()
        };
        let is_meant = |now: &Hit, interval: &HoverInterval| {
            now.element.is_point()
                && (!interval.hit.element.is_point()
                    || now.is_bullseye && turn(interval) > RAY_TOLERANCE[0])
        };
        let is_jolt = |interval: &HoverInterval| {
            (0.0..=seconds).contains(&(t - interval.until))
                && turn(interval) < degrees
                && interval.hand.position.distance(hand.position) < metres
                && interval.hit.element.exists(drawing.document())
                && !now.is_some_and(|now| is_meant(&now, interval))
        };
        if let Some(interval) = self.earlier.take().filter(is_jolt) {
            self.current = Some(interval);
        }
    }

    fn show(&mut self, hit: Option<Hit>, hand: Pose, t: f64) -> bool {
        let element = |hit: Option<Hit>| -> Option<Element> { hit.map(|hit| hit.element) };
        let is_same = element(hit) == element(self.hover());
        let since = self.current.filter(|_| is_same).map_or(t, |interval| interval.since);
        let old = std::mem::replace(
            &mut self.current,
            hit.map(|hit| HoverInterval { hit, since, until: t, hand }),
        );
        if !is_same {
            self.earlier =
                old.filter(|interval| interval.until - interval.since >= DWELL).or(self.earlier);
        }
        !is_same && hit.is_some()
    }
}

fn displaces(rival: &Hit, holder: &Hit, tolerance: f64) -> bool {
    match (rival.element.is_point(), holder.element.is_point()) {
        (true, false) => true,
        (false, true) => rival.miss == 0.0,
        _ => {
            rival.is_bullseye || holder.miss == 0.0 || rival.miss + MARGIN * tolerance < holder.miss
        }
    }
}
