//! Going on from the drawing as it is, while the person drags and edits.

use skein::glam::Vec4;
use skein::{Graph, News, Result, Rng};

use super::anchors::{Frame, Pin};
use super::method::{Method, Options};
use super::part::Part;
use super::scaling::jitter;
use crate::packing::ball;
use crate::sizes::edge_length;

/// A part is at rest when no vertex moves by more than this share of an edge in a round.
const STILL: f32 = 2e-3;
/// Or when nothing has disturbed it for this many rounds, over which it comes to a halt.
const ROUNDS_TO_HALT: usize = 240;

/// How long an edge is, in the drawing and in the method's own units.
#[derive(Clone, Copy)]
struct Scale {
    length: f64,
    unit: f32,
}

struct Live {
    part: Part,
    method: Box<dyn Method>,
    frame: Frame,
    unit: f32,
    points: Vec<Vec4>,
    pins: Vec<Pin>,
    rounds_left: usize,
}

/// Returns at once unless the run is live.
pub fn follow(
    graph: &mut Graph,
    options: Options,
    mut choose: impl FnMut(&Graph, &Part, &mut Rng) -> Box<dyn Method>,
    random: &mut Rng,
) -> Result {
    let mut parts: Option<Vec<Live>> = None;
    // Measured once, so that the drawing neither grows nor shrinks from edit to edit.
    let mut scale = None;
    loop {
        let at_rest = parts.as_ref().is_some_and(|all| all.iter().all(|it| it.rounds_left == 0));
        let news = graph.next_round(at_rest);
        match news {
            News::Stop => return Ok(()),
            News::Edited => parts = None,
            News::Moved | News::Nothing => {}
        }
        if parts.is_none() {
            let all = Part::all(graph, &(options.lengths)(graph)?, options.dimensions);
            let all = all.into_iter().filter(|part| part.len() > 1);
            let resume = |part| Live::resume(graph, part, &mut scale, &mut choose, random);
            parts = Some(all.map(resume).collect());
        }
        let held = graph.held();
        for live in parts.iter_mut().flatten() {
            if news != News::Nothing {
                live.take_pins(graph, &held);
            }
            live.round(graph, random);
        }
    }
}

impl Live {
    fn resume(
        graph: &Graph,
        part: Part,
        scale: &mut Option<Scale>,
        mut choose: impl FnMut(&Graph, &Part, &mut Rng) -> Box<dyn Method>,
        random: &mut Rng,
    ) -> Self {
        let mut method = choose(graph, &part, random);
        let (origin, _) = ball(part.members.iter().filter_map(|&vertex| graph.position(vertex)));
        let origin = part.dimensions.project_point(origin);
        let measured = || edge_length(graph, |vertex| graph.position(vertex)).unwrap_or(1.0);
        let length = scale.map_or_else(measured, |scale| scale.length);
        let frame = Frame { origin, scale: length };
        let place = |number: usize| {
            let near = part.adjacency.of(number).map(|it| part.members[it]);
            let mut known =
                [part.members[number]].into_iter().chain(near).filter_map(|it| graph.position(it));
            part.dimensions
                .project(frame.inward(known.next().unwrap_or(origin)) + jitter(random, 1e-3))
        };
        let points: Vec<_> = (0..part.len()).map(place).collect();
        let unit = method.resume(&part, &points, random);
        let Scale { unit, .. } = *scale.get_or_insert(Scale { length, unit });
        let points = points.into_iter().map(|point| (point * unit).with_w(point.w)).collect();
        let frame = Frame { origin, scale: length / f64::from(unit) };
        Self { part, method, frame, unit, points, pins: Vec::new(), rounds_left: ROUNDS_TO_HALT }
    }

    fn take_pins(&mut self, graph: &Graph, held: &[usize]) {
        let members = self.part.members.iter().enumerate();
        let held = members.filter(|(_, vertex)| held.binary_search(vertex).is_ok());
        let place = |vertex| Some(self.part.dimensions.project_point(graph.position(vertex)?));
        let pins: Vec<_> = held.filter_map(|(number, &it)| Some((number, place(it)?))).collect();
        if pins != self.pins {
            (self.pins, self.rounds_left) = (pins, ROUNDS_TO_HALT);
            self.frame.hold(&mut self.points, &self.pins);
        }
    }

    fn round(&mut self, graph: &mut Graph, random: &mut Rng) {
        if self.rounds_left == 0 {
            return;
        }
        let before = self.points.clone();
        self.method.relax(&self.part, &mut self.points, 1.0, random);
        self.frame.hold(&mut self.points, &self.pins);
        let ease = (4.0 * self.rounds_left as f32 / ROUNDS_TO_HALT as f32).min(1.0);
        // Sampled forces do not cancel exactly, so a part that nothing holds would drift away.
        let moves =
            self.points.iter().zip(&before).map(|(after, before)| (after - before).with_w(0.0));
        let drift = if self.pins.is_empty() {
            moves.sum::<Vec4>() / before.len() as f32
        } else {
            Vec4::ZERO
        };
        let mut farthest = 0.0_f32;
        for ((point, before), &vertex) in self.points.iter_mut().zip(before).zip(&self.part.members)
        {
            let step = (*point - before - drift).with_w(0.0) * ease;
            *point = (before + step).with_w(point.w);
            farthest = farthest.max(step.length());
            graph.set_position(vertex, self.frame.outward(*point));
        }
        for &(number, at) in &self.pins {
            graph.set_position(self.part.members[number], at);
        }
        self.rounds_left = if farthest < STILL * self.unit { 0 } else { self.rounds_left - 1 };
    }
}
