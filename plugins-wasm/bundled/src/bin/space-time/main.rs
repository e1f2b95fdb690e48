//! A space-time cube over a flat stress layout.

#![no_main]

use bundled::dimensions::Dimensions;
use bundled::organic::{self, Options, Stress, edge_lengths};
use bundled::time::Lives;
use skein::stage::{self, BackdropShape};
use skein::{Graph, Point, Result, point};

skein::plugin!(run);

/// How many parts the time axis is marked off in.
const PARTS: u8 = 4;
/// With more vertices, their lines would hide the rungs.
const MAX_LINES: usize = 5000;
const LINES: &str = "#7c8aa555";
const CAPTIONS: &str = "#929eb6";

fn run(graph: &mut Graph) -> Result {
    let lives = Lives::of(graph)?;
    // A pin holds a place in space, of which the flat drawing has only two axes.
    if let Some(&vertex) = graph.held().first() {
        return Err(format!("a cube has no place for a pin; unpin {:?}", graph.name(vertex)).into());
    }
    let flat = Options { dimensions: Dimensions::Two, lengths: edge_lengths, is_sketched: false };
    organic::lay_out(graph, flat, |_, part, random| Box::new(Stress::new(part, 0, 0, random)))?;
    let foot = |vertex| graph.position(vertex).map_or(Point::ZERO, |it| point(it.x, 0.0, -it.y));
    let feet: Vec<_> = graph.vertices().map(foot).collect();
    let [min, max] =
        [Point::min, Point::max].map(|it| feet.iter().copied().reduce(it).unwrap_or_default());
    let width = Some((max - min).max_element()).filter(|&it| it > 0.0).unwrap_or(1.0);
    let height = width * skein::parameter::<f64>("height");
    let at = |vertex: usize, time: f64| feet[vertex].with_y(lives.share(time) * height);

    let births = Vec::from_iter(lives.vertices.iter().map(|life| life[0][0]));
    graph.vertices().for_each(|vertex| graph.set_position(vertex, at(vertex, births[vertex])));
    for (edge, life) in lives.edges.iter().enumerate() {
        let (ends @ [source, target], Some(&[time, _])) = (graph.ends(edge), life.first()) else {
            continue;
        };
        let rises = ends.into_iter().filter(|&end| births[end] < time && source != target);
        graph.set_bends(edge, &Vec::from_iter(rises.map(|end| at(end, time))));
    }

    let margin = point(1.0, 0.0, 1.0) * 0.05 * width;
    let (min, max) = (min - margin, max + margin);
    let level = |part: u8| f64::from(part) / f64::from(PARTS);
    let frames = (0..=PARTS).map(|part| {
        let corners = [min, min.with_x(max.x), max, max.with_x(min.x), min];
        corners.map(|corner| corner.with_y(level(part) * height).into()).to_vec()
    });
    let lines = lives.vertices.iter().enumerate().filter(|_| feet.len() <= MAX_LINES).flat_map(
        |(vertex, life)| {
            life.iter().map(move |interval| interval.map(|time| at(vertex, time).into()).to_vec())
        },
    );
    let mut backdrop =
        vec![(BackdropShape::Polylines(frames.chain(lines).collect()), LINES.into())];
    backdrop.extend((0..=PARTS).map(|part| {
        let place = point(min.x - 0.13 * width, level(part) * height, max.z);
        let text = (place.into(), graph.time_caption(lives.at(level(part))), 0.035 * width);
        (BackdropShape::Text(text), CAPTIONS.into())
    }));
    stage::set_backdrop(&backdrop);
    let middle = min.midpoint(max).with_y(height / 2.0);
    stage::set_camera(middle + point(0.45, 0.55, 2.4) * width.max(height), middle);
    Ok(())
}
