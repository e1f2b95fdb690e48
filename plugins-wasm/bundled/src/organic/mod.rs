//! What the iterative layouts share: components, pins, pictures on the way, and staying live.
//!
//! A [`Method`] sees one connected [`Part`] at a time, in units in which an edge is about 1 long.

mod anchors;
mod drawing;
mod lengths;
mod live;
mod majorisation;
mod method;
mod part;
pub mod scaling;
mod sketch;
mod twins;

use skein::glam::Vec4;
use skein::{Graph, News, Result, Rng};

use self::drawing::Drawing;
pub use self::lengths::edge_lengths;
pub use self::majorisation::Stress;
pub use self::method::{Method, Options, balanced_scale, share_of};
pub use self::part::Part;
use crate::sizes;

/// The share of the rounds after which a part is turned to meet its pins, which then hold.
const PINS_HOLD_FROM: f32 = 0.5;

/// Lays out each component by the method that `choose` makes for it, and sets them apart; then
/// stays live, if the run is. `choose` sees the largest part first, and does so again after an edit.
pub fn lay_out(
    graph: &mut Graph,
    options: Options,
    mut choose: impl FnMut(&Graph, &Part, &mut Rng) -> Box<dyn Method>,
) -> Result {
    let random = &mut skein::random();
    // A live run goes on from the drawing that the person is looking at.
    if graph.next_round(false) != News::Stop
        && graph.vertices().all(|it| graph.position(it).is_some())
    {
        return live::follow(graph, options, choose, random);
    }
    let wanted = (options.lengths)(graph)?;
    let is_free = options.is_sketched && skein::watched() && graph.held().is_empty();
    let sketch = is_free.then(|| sketch::from_edges(graph, options.dimensions)).flatten();
    let is_sketched = sketch.map(|points| sizes::place(graph, &points)).is_some();
    if is_sketched {
        graph.show();
    }
    let parts = Part::all(graph, &{ wanted }, options.dimensions);
    let mut drawing = Drawing::new(graph, options.dimensions);
    let mut done = 0;
    for part in &parts {
        let pins = drawing.pins(graph, part);
        if part.len() == 1 {
            let mut point = [Vec4::W];
            let frame = drawing.anchor(&mut point, 1.0, &pins);
            drawing.add(part, &point, 1.0, frame);
            continue;
        }
        let mut method = choose(graph, part, random);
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
                    let unit = method.free_unit(part, &points);
                    drawing.write_with(graph, part, &points, unit, frame);
                    method.caption(round).map_or_else(|| graph.show(), |it| graph.step(it));
                }
                shown = shown.max(share);
                let vertices = done as f64 + part.len() as f64 * f64::from(shown);
                skein::progress(vertices / graph.vertex_count() as f64);
            }
            method.relax(part, &mut points, share, random);
            if let Some(frame) = frame {
                frame.hold(&mut points, &pins);
            }
        }
        drawing.add(part, &points, method.free_unit(part, &points), frame);
        done += part.len();
        skein::progress(done as f64 / graph.vertex_count() as f64);
    }
    drawing.write(graph);
    drop(drawing);
    drop(parts);
    live::follow(graph, options, choose, random)
}
