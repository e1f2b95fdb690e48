//! Setting components apart.

use std::f64::consts::{PI, TAU};

use skein::{Point, point};

use crate::dimensions::Dimensions;

/// How far back the top and the bottom of a ring are, as a share of its radius.
const BEND: f64 = 0.5;

/// The middle of the box around some points, and the radius of the ball about it that holds them.
/// Those that are not finite are left out.
pub fn ball(points: impl Iterator<Item = Point> + Clone) -> (Point, f64) {
    let points = points.filter(|point| point.is_finite());
    let corners = |(least, most): (Point, Point), point| (least.min(point), most.max(point));
    let (least, most) = points.clone().fold((Point::INFINITY, Point::NEG_INFINITY), corners);
    let centre = if least.is_finite() { (least + most) / 2.0 } else { Point::ZERO };
    (centre, points.map(|point| point.distance_squared(centre)).fold(0.0, f64::max).sqrt())
}

/// Centres for balls of these radii, at least `gap` apart even when seen from the front.
///
/// The largest is at the origin, and the rest lie in rings about it, by falling size. In space the rings
/// are bent back, which gives depth and keeps neighbours at the same distance from the eye.
pub fn pack(radii: &[f64], gap: f64, dimensions: Dimensions) -> Vec<Point> {
    let radius = |ball: usize| radii[ball] + gap / 2.0;
    let mut order: Vec<_> = (0..radii.len()).collect();
    order.sort_unstable_by_key(|&ball| (std::cmp::Reverse(radius(ball).to_bits()), ball));
    let mut centres = vec![Point::ZERO; radii.len()];
    let Some((&largest, mut rest)) = order.split_first() else { return centres };
    // The ring's inner radius, and the balls of earlier rings that reach beyond that.
    let (mut inner, mut obstacles) = (radius(largest), Vec::new());
    while let Some(&first) = rest.first() {
        let half_angle = |ball: usize| (radius(ball) / (inner + radius(ball))).asin();
        // A ring that will not be full is spread out.
        let needed = rest
            .iter()
            .try_fold(0.0, |sum, &ball| Some(sum + half_angle(ball)).filter(|&it| it < PI));
        let stretch = needed.filter(|_| obstacles.is_empty()).map_or(1.0, |needed| PI / needed);
        let (ring, mut turned) = (rest, 0.0);
        while let Some(&ball) = rest.first() {
            let half = half_angle(ball) * stretch;
            let (sine, cosine) = (turned + half - half_angle(first) * stretch).sin_cos();
            turned += 2.0 * half;
            if turned > TAU + 1e-9 {
                break;
            }
            let centre = point(cosine, sine, 0.0) * (inner + radius(ball));
            if obstacles.iter().all(|&it| centre.distance(centres[it]) >= radius(ball) + radius(it))
            {
                (centres[ball], rest) = (centre, &rest[1..]);
            }
        }
        let placed = &ring[..ring.len() - rest.len()];
        // A few large balls must not push all later rings outward.
        inner += placed
            .last()
            .map_or(radius(first), |&last| 2.0 * radius(first).min(1.5 * radius(last)));
        obstacles.extend_from_slice(placed);
        obstacles.retain(|&ball| centres[ball].length() + radius(ball) > inner * (1.0 + 1e-12));
    }
    if dimensions == Dimensions::Three {
        for centre in &mut centres {
            centre.z = -BEND * centre.y * centre.y / centre.length().max(gap);
        }
    }
    centres
}

/// Moves each group of the points as a whole, so that the groups are at least `gap` apart.
pub fn separate<'a>(
    points: &mut [Point],
    groups: impl Iterator<Item = &'a [usize]>,
    gap: f64,
    dimensions: Dimensions,
) {
    let groups: Vec<_> = groups.collect();
    let balls = groups.iter().map(|group| ball(group.iter().map(|&vertex| points[vertex])));
    let (centres, radii): (Vec<_>, Vec<_>) = balls.unzip();
    for ((group, from), to) in groups.into_iter().zip(centres).zip(pack(&radii, gap, dimensions)) {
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
            let dimensions = [Dimensions::Two, Dimensions::Three][seed as usize % 2];
            let centres = pack(&radii, 1.0, dimensions);
            assert!(centres.iter().all(|&centre| dimensions.project_point(centre) == centre));
            for first in 0..radii.len() {
                for second in 0..first {
                    let apart = (centres[first] - centres[second]).truncate().length();
                    assert!(apart >= radii[first] + radii[second] + 1.0 - 1e-6, "seed {seed}");
                }
            }
            let area: f64 = radii.iter().map(|radius| (radius + 0.5).powi(2)).sum();
            assert!(centres.iter().all(|it| it.length() < 1.7 * area.sqrt()), "seed {seed}");
        }
    }
}
