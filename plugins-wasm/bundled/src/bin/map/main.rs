//! An equirectangular map of the region that the vertices are in.

#![no_main]

mod sheet;

use bundled::place::backdrop::{self, COAST, OUTLINE};
use bundled::place::{numbers, places};
use bundled::sizes::scale_for;
use skein::{Graph, Point, Result, stage};

use self::sheet::Sheet;

skein::plugin!(run);

/// With more vertices, their stems would hide the map.
const MAX_STEMS: usize = 5000;

fn run(graph: &mut Graph) -> Result {
    let places = places(graph)?;
    let sheet = Sheet::around(&places);
    let feet: Vec<_> = places.iter().map(|&place| sheet.project(place)).collect();
    let scale = scale_for(graph, &feet);
    let size = sheet.longer_side() * scale;
    let top = size * skein::parameter::<f64>("height");

    let mut stems = Vec::new();
    for (vertex, height) in heights(graph)?.into_iter().enumerate() {
        let foot = feet[vertex] * scale;
        graph.set_position(vertex, foot.with_z(height * top));
        stems.extend((height * top != 0.0).then(|| vec![foot, foot.with_z(height * top)]));
    }
    let scaled = |line: Vec<Point>| line.into_iter().map(|point| point * scale).collect();
    let stems = stems.into_iter().filter(|_| feet.len() <= MAX_STEMS);
    let coasts = backdrop::coasts().into_iter().flat_map(|line| sheet.clip(&line));
    stage::set_backdrop(&[
        backdrop::polylines(stems.chain([scaled(sheet.frame())]), size, OUTLINE),
        backdrop::polylines(coasts.map(scaled), size, COAST),
    ]);
    Ok(())
}

/// Each vertex's value as a share of the greatest, so that 0 is on the map.
fn heights(graph: &Graph) -> Result<Vec<f64>> {
    let name: String = skein::parameter("height-attribute");
    if name.is_empty() {
        return Ok(vec![0.0; graph.vertex_count()]);
    }
    let values = numbers(graph, &name)?;
    if let missing @ 1.. = values.iter().filter(|value| value.is_none()).count() {
        skein::warn(format!("vertices with no {name:?}, which lie on the map: {missing}"));
    }
    let greatest =
        values.iter().flatten().map(|value| value.abs()).fold(f64::MIN_POSITIVE, f64::max);
    Ok(values.into_iter().map(|value| value.unwrap_or_default() / greatest).collect())
}
