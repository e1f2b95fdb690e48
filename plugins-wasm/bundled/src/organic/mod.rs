//! What the iterative layouts share: components, pins, pictures on the way, and staying live.
//!
//! A [`Method`] sees one connected [`Part`] at a time, in units in which an edge is about 1 long.

mod anchors;
mod drawing;
mod live;
mod majorisation;
mod part;
pub mod scaling;

use skein::glam::Vec4;
use skein::{Graph, Result, Rng};

use self::drawing::Drawing;
pub use self::majorisation::Stress;
pub use self::part::{Part, edge_lengths};

/// The share of the rounds after which a part is turned to meet its pins, which then hold.
const PINS_HOLD_FROM: f32 = 0.5;

/// A way to draw a connected graph of two vertices or more. A point's `w` is the method's own.
pub trait Method {
    /// A first drawing.
    fn start(&mut self, part: &Part, random: &mut Rng) -> Vec<Vec4>;

    /// How often to relax it.
    fn rounds(&self) -> usize;

    /// Improves any drawing. `share` rises to 1 over the rounds, and stays there in a live layout.
    fn relax(&mut self, part: &Part, points: &mut [Vec4], share: f32, random: &mut Rng);

    /// How long an edge comes out, in the method's own units, given a drawing of its making.
    fn unit(&self, _part: &Part, _points: &[Vec4]) -> f32 {
        1.0
    }

    /// How long an edge would come out, for a live layout that goes on from another drawing.
    fn natural_unit(&mut self, _part: &Part, _random: &mut Rng) -> f32 {
        1.0
    }
}

/// Lays out each component by the method that `choose` makes for it, and sets them apart; then
/// stays live, if the run is. `lengths` gives the wanted length of each edge, or none.
pub fn lay_out<M: Method>(
    graph: &mut Graph,
    lengths: impl Fn(&Graph) -> Result<Vec<f32>>,
    choose: impl Fn(&Part, &mut Rng) -> M,
) -> Result {
    let random = &mut skein::random();
    let parts = Part::all(graph, &lengths(graph)?);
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
        let mut points = method.start(part, random);
        let (rounds, mut frame) = (method.rounds(), None);
        for round in 0..=rounds {
            let share = (round + 1).min(rounds) as f32 / rounds.max(1) as f32;
            if frame.is_none() && !pins.is_empty() && (share > PINS_HOLD_FROM || round == rounds) {
                let unit = method.unit(part, &points);
                frame = drawing.anchor(&mut points, unit, &pins);
            }
            // Nobody wants to see the small parts form, one by one.
            if part.len() * 16 >= graph.vertex_count() {
                let vertices = done as f64 + part.len() as f64 * f64::from(share);
                skein::progress(vertices / graph.vertex_count() as f64);
                if skein::watched() {
                    drawing.show_with(graph, part, &points, method.unit(part, &points), frame);
                }
            }
            if round < rounds {
                method.relax(part, &mut points, share, random);
                frame.iter().for_each(|frame| frame.hold(&mut points, &pins));
            }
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
