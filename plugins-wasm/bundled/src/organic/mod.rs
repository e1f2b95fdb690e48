//! What the iterative layouts share: components, pins, pictures on the way, and staying live.
//!
//! A [`Method`] sees one connected [`Part`] at a time, in units in which an edge is about 1 long.

mod anchors;
mod drawing;
mod live;
mod majorisation;
mod part;
pub mod scaling;
mod sketch;
mod twins;

use skein::glam::Vec4;
use skein::kernels::forces;
use skein::{Graph, News, Result, Rng};

use self::drawing::Drawing;
pub use self::majorisation::Stress;
pub use self::part::{Part, edge_lengths};
use crate::sizes;

/// The share of the rounds after which a part is turned to meet its pins, which then hold.
const PINS_HOLD_FROM: f32 = 0.5;

/// A way to draw a connected graph of two vertices or more. A point's `w` is the method's own.
pub trait Method {
    /// Whether a sketch from the distances in the whole graph is a fair first picture of it.
    const STARTS_FROM_DISTANCES: bool = false;

    /// Something to look at while `start` is at work, if there is none yet. It changes nothing.
    fn sketch(&self, _part: &Part) -> Option<Vec<Vec4>> {
        None
    }

    /// A first drawing. A vertex that has no place yet is at NaN.
    fn start(&mut self, part: &Part, random: &mut Rng) -> Vec<Vec4>;

    /// How much of the work is done after this round, counted from 0; `None` if none is left.
    fn share(&self, round: usize) -> Option<f32>;

    /// What the drawing shows before this round, if that is a step to stop at.
    fn caption(&self, _round: usize) -> Option<String> {
        None
    }

    /// Improves any drawing. `share` rises to 1 over the rounds, and stays there in a live layout.
    fn relax(&mut self, part: &Part, points: &mut [Vec4], share: f32, random: &mut Rng);

    /// How long an edge comes out, in the method's own units, given a drawing of its making.
    fn unit(&self, _part: &Part, _points: &[Vec4]) -> f32 {
        1.0
    }

    /// Called in place of `start`, to go on from a drawing whose edges are about 1 long. Returns
    /// what to multiply that drawing by.
    fn resume(&mut self, _part: &Part, _points: &[Vec4], _random: &mut Rng) -> f32 {
        1.0
    }
}

/// [`Method::share`], for a fixed number of rounds.
pub fn share_of(round: usize, rounds: usize) -> Option<f32> {
    (round < rounds).then(|| (round + 1) as f32 / rounds as f32)
}

/// What to multiply a drawing by, so that the forces neither swell nor shrink it. `sums` gives lists
/// of forces, as the kernels do.
pub fn balanced_scale(points: &[Vec4], mut sums: impl FnMut(&[Vec4]) -> Vec<Vec<f32>>) -> f32 {
    let centre = points.iter().sum::<Vec4>() / points.len() as f32;
    let (mut octaves, mut step) = (0.5_f32, 2.0);
    for _ in 0..7 {
        let scaled = |point: &Vec4| ((point - centre) * octaves.exp2()).with_w(point.w);
        let points: Vec<_> = points.iter().map(scaled).collect();
        let outward = |(force, point): (Vec4, &Vec4)| f64::from(force.with_w(0.0).dot(*point));
        let swell: f64 =
            sums(&points).iter().flat_map(|it| forces(it).zip(&points).map(outward)).sum();
        octaves += if swell > 0.0 { step } else { -step };
        step /= 2.0;
    }
    octaves.exp2()
}

/// Lays out each component by the method that `choose` makes for it, and sets them apart; then
/// stays live, if the run is. `lengths` gives the wanted length of each edge, or none.
pub fn lay_out<M: Method>(
    graph: &mut Graph,
    lengths: impl Fn(&Graph) -> Result<Vec<f32>>,
    choose: impl Fn(&Part, &mut Rng) -> M,
) -> Result {
    let random = &mut skein::random();
    // A live run goes on from the drawing that the person is looking at.
    if graph.next_round(false) != News::Stop
        && graph.vertices().all(|it| graph.position(it).is_some())
    {
        return live::follow(graph, lengths, choose, random);
    }
    let wanted = lengths(graph)?;
    let is_free = M::STARTS_FROM_DISTANCES && skein::watched() && graph.held().is_empty();
    let sketch = is_free.then(|| sketch::from_edges(graph)).flatten();
    let is_sketched = sketch.map(|points| sizes::place(graph, &points)).is_some();
    if is_sketched {
        graph.show();
    }
    let parts = Part::all(graph, &{ wanted });
    let mut drawing = Drawing::new(graph);
    let mut done = 0;
    for part in &parts {
        let pins = drawing.pins(graph, part);
        if part.len() == 1 {
            let mut point = [Vec4::W];
            let frame = drawing.anchor(&mut point, 1.0, &pins);
            drawing.add(part, &point, 1.0, frame);
            continue;
        }
        let mut method = choose(part, random);
        // Nobody wants to see the small parts form, one by one.
        let is_shown = part.len() * 16 >= graph.vertex_count();
        if is_shown
            && !is_sketched
            && pins.is_empty()
            && skein::watched()
            && let Some(points) = method.sketch(part)
        {
            drawing.write_with(graph, part, &points, 1.0, None);
            graph.show();
        }
        let mut points = method.start(part, random);
        let (mut frame, mut shown) = (None, 0.0_f32);
        for round in 0.. {
            let share = method.share(round);
            if frame.is_none() && !pins.is_empty() && share.is_none_or(|it| it > PINS_HOLD_FROM) {
                let unit = method.unit(part, &points);
                frame = drawing.anchor(&mut points, unit, &pins);
            }
            let Some(share) = share else { break };
            if is_shown {
                if skein::watched() {
                    drawing.write_with(graph, part, &points, method.unit(part, &points), frame);
                    method.caption(round).map_or_else(|| graph.show(), |it| graph.step(it));
                }
                shown = shown.max(share);
                let vertices = done as f64 + part.len() as f64 * f64::from(shown);
                skein::progress(vertices / graph.vertex_count() as f64);
            }
            method.relax(part, &mut points, share, random);
            frame.iter().for_each(|frame| frame.hold(&mut points, &pins));
        }
        drawing.add(part, &points, method.unit(part, &points), frame);
        done += part.len();
        skein::progress(done as f64 / graph.vertex_count() as f64);
    }
    drawing.write(graph);
    drop(drawing);
    drop(parts);
    live::follow(graph, lengths, choose, random)
}
