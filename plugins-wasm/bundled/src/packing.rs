//! Setting components apart.

use skein::{Point, point};

/// The middle of the box around some points, and the radius of the ball about it that holds them.
/// Those that are not finite are left out.
pub fn ball(points: impl Iterator<Item = Point> + Clone) -> (Point, f64) {
    let points = points.filter(|point| point.is_finite());
    let corners = |(least, most): (Point, Point), point| (least.min(point), most.max(point));
    let (least, most) = points.clone().fold((Point::INFINITY, Point::NEG_INFINITY), corners);
    let centre = if least.is_finite() { (least + most) / 2.0 } else { Point::ZERO };
    (centre, points.map(|point| point.distance_squared(centre)).fold(0.0, f64::max).sqrt())
}

/// Centres for balls of these radii, at least `gap` apart, with the largest at the origin.
///
/// The cubes around them fill rows, the rows a slab, and the slabs follow one another along x. So
/// small components lie beside a large one, and do not hide it.
pub fn pack(radii: &[f64], gap: f64) -> Vec<Point> {
    let side = |ball: usize| 2.0 * radii[ball] + gap;
    let mut order: Vec<_> = (0..radii.len()).collect();
    order.sort_unstable_by_key(|&ball| (std::cmp::Reverse(side(ball).to_bits()), ball));
    let Some(&largest) = order.first() else { return Vec::new() };
    let volume: f64 = order.iter().map(|&ball| side(ball).powi(3)).sum();
    let width = side(largest).max(1.15 * volume.cbrt());

    let mut centres = vec![Point::ZERO; radii.len()];
    let (mut rest, mut x) = (&order[..], 0.0);
    while let Some(&first) = rest.first() {
        let (slab, mut z) = (rest, 0.0);
        while let Some(&first_in_row) = rest.first().filter(|&&ball| z + side(ball) <= width) {
            let (row, mut y) = (rest, 0.0);
            while let Some(&ball) = rest.first().filter(|&&ball| y + side(ball) <= width) {
                centres[ball] = point(
                    x + side(first) / 2.0,
                    y + side(ball) / 2.0,
                    z + side(first_in_row) / 2.0,
                );
                (rest, y) = (&rest[1..], y + side(ball));
            }
            row[..row.len() - rest.len()].iter().for_each(|&ball| centres[ball].y -= y / 2.0);
            z += side(first_in_row);
        }
        slab[..slab.len() - rest.len()].iter().for_each(|&ball| centres[ball].z -= z / 2.0);
        x += side(first);
    }
    let origin = centres[largest];
    centres.into_iter().map(|centre| centre - origin).collect()
}

/// Moves each group of the points as a whole, so that the groups are at least `gap` apart.
pub fn separate<'a>(points: &mut [Point], groups: impl Iterator<Item = &'a [usize]>, gap: f64) {
    let groups: Vec<_> = groups.collect();
    let balls = groups.iter().map(|group| ball(group.iter().map(|&vertex| points[vertex])));
    let (centres, radii): (Vec<_>, Vec<_>) = balls.unzip();
    for ((group, from), to) in groups.into_iter().zip(centres).zip(pack(&radii, gap)) {
        group.iter().for_each(|&vertex| points[vertex] += to - from);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_balls_keep_their_gap_and_take_little_room() {
        for seed in 0..50 {
            let mut random = skein::Rng::with_seed(seed);
            let radii: Vec<_> =
                (0..random.usize(1..200)).map(|_| 9.0 * random.f64().powi(6)).collect();
            let centres = pack(&radii, 1.0);
            for first in 0..radii.len() {
                for second in 0..first {
                    let apart = (centres[first] - centres[second]).abs().max_element();
                    assert!(apart >= radii[first] + radii[second] + 1.0 - 1e-9, "seed {seed}");
                }
            }
            let volume: f64 = radii.iter().map(|radius| (2.0 * radius + 1.0).powi(3)).sum();
            assert!(ball(centres.into_iter()).1 < 2.0 * volume.cbrt(), "seed {seed}");
        }
    }
}
