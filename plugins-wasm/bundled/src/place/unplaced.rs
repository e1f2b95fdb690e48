//! Places for the vertices that have none.

use std::collections::BTreeMap;

use skein::kernels::Matrix;
use skein::{Adjacency, Graph, Point, Vertex};

use super::Place;

/// The angle between successive seeds of a sunflower, in radians.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
/// The extent that is assumed where all places are one, in radians.
const LONE_EXTENT: f64 = 0.05;

/// Puts each vertex without a place at the mean of its neighbours, a little aside. Those that no
/// path joins to a place stand together south of the rest.
pub(super) fn complete(graph: &Graph, given: &[Option<Place>]) -> Vec<Place> {
    let missing: Vec<_> = graph.vertices().filter(|&vertex| given[vertex].is_none()).collect();
    let known: Vec<_> = given.iter().flatten().copied().collect();
    let Some(&example) = missing.first() else { return known };
    let mut points: Vec<_> =
        given.iter().map(|it| it.map_or(Point::ZERO, Place::direction)).collect();
    let middle = points.iter().sum::<Point>().normalize_or(Point::Z);
    let extent = known.iter().map(|it| it.direction().distance(middle)).fold(0.0, f64::max);
    let extent = if extent > 1e-9 { extent } else { LONE_EXTENT };

    let adjacency = graph.adjacency();
    let (mut joined, mut strays) = (Vec::new(), Vec::new());
    for tree in adjacency.search(graph.vertices()).trees() {
        let has_place = tree.iter().any(|&vertex| given[vertex].is_some());
        let list = if has_place { &mut joined } else { &mut strays };
        list.extend(tree.iter().filter(|&&vertex| given[vertex].is_none()));
    }
    interpolate(&adjacency, &joined, &mut points);
    let south = known.iter().map(|place| place.latitude).fold(90.0, f64::min);
    let latitude = (south - 0.25 * extent.to_degrees()).max(-80.0);
    strays
        .iter()
        .for_each(|&it| points[it] = Place { latitude, ..Place::toward(middle) }.direction());

    // Leaves of one vertex would otherwise all lie on it.
    let (step, mut crowds) = (0.15 * extent / (given.len() as f64).sqrt(), BTreeMap::new());
    let mut places: Vec<_> = given.iter().map(|it| it.unwrap_or(known[0])).collect();
    for &vertex in &missing {
        let at = points[vertex].normalize_or(middle);
        let rank = crowds.entry((at / step).round().as_i64vec3().to_array()).or_insert(0.0_f64);
        *rank += 1.0;
        let ((first, second), (sine, cosine)) =
            (at.any_orthonormal_pair(), (*rank * GOLDEN_ANGLE).sin_cos());
        places[vertex] = Place::toward(at + (first * cosine + second * sine) * step * rank.sqrt());
    }

    let (count, example) = (missing.len(), graph.name(example));
    skein::warn(format!(
        "vertices with no place, such as {example:?}, which stand among their neighbours: {count}"
    ));
    if let Some(&first) = strays.first() {
        let (count, example) = (strays.len(), graph.name(first));
        skein::warn(format!(
            "of those, joined to no place, such as {example:?}, which stand to the south: {count}"
        ));
    }
    places
}

/// Solves for the `free` points, so that each is the mean of its neighbours.
fn interpolate(adjacency: &Adjacency, free: &[Vertex], points: &mut [Point]) {
    if free.is_empty() {
        return;
    }
    let (count, mut numbers) = (free.len(), vec![None; points.len()]);
    (0..).zip(free).for_each(|(number, &vertex)| numbers[vertex] = Some(number));
    let (mut rows, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
    let mut right = vec![0.0; 3 * count];
    for (row, &vertex) in (0..).zip(free) {
        let others = adjacency.of(vertex).filter_map(|other| Some((numbers[other]?, -1.0)));
        for (column, value) in others.chain([(row, adjacency.degree(vertex) as f64)]) {
            rows.push(row);
            columns.push(column);
            values.push(value);
        }
        // The free points are still at the origin.
        let pull: Point = adjacency.of(vertex).map(|other| points[other]).sum();
        (0..3).for_each(|axis| right[axis * count + row as usize] = pull[axis]);
    }
    let solved = Matrix::new(count as u32, &rows, &columns, &values).solve(&right);
    for (row, &vertex) in free.iter().enumerate() {
        points[vertex] = [0, 1, 2].map(|axis| solved[axis * count + row]).into();
    }
}
