use glam::I64Vec3;
use skein_scene::Builder;

use super::*;

/// Each edge is its ends and its bends.
type Edges = [([usize; 2], Vec<DVec3>)];

fn drawing(points: &[DVec3], edges: &Edges) -> Document {
    let mut builder = Builder::default();
    for (number, &point) in points.iter().enumerate() {
        let id = builder.vertex(&number.to_string());
        builder.set_position(id, DrawingPoint(point)).unwrap();
    }
    for ([source, target], bends) in edges {
        let id = builder.edge(VertexId(*source as u32), VertexId(*target as u32), false);
        builder.set_bends(id, bends.iter().copied().map(DrawingPoint).collect()).unwrap();
    }
    builder.finish()
}

fn check(points: &[DVec3], edges: &Edges) -> Check {
    Check::of(&drawing(points, edges), 5).unwrap()
}

fn counts(check: &Check) -> [u64; 3] {
    [check.crossings.count, check.edges_through_vertices.count, check.coincident_vertices.count]
}

/// With coordinates from 0 to 2, no determinant of two directions passes 8, so segments meet
/// at multiples of 1/840 of their length. This walks all of those points, times 840.
fn trace(corners: &[DVec3]) -> std::collections::HashSet<I64Vec3> {
    let sides = corners.windows(2).map(|side| (side[0].as_i64vec3(), side[1].as_i64vec3()));
    sides
        .flat_map(|(from, to)| (0..=840).map(move |step| from * 840 + (to - from) * step))
        .collect()
}

#[test]
fn counts_equal_those_of_walking_along_every_edge_at_any_magnitude() {
    let mut totals = [0; 3];
    for seed in 0..25 {
        let mut random = fastrand::Rng::with_seed(seed);
        let depth = if seed % 3 == 0 { 0 } else { 2 };
        let mut spot =
            || I64Vec3::new(random.i64(0..=2), random.i64(0..=2), random.i64(0..=depth)).as_dvec3();
        let points: Vec<_> = (0..10).map(|_| spot()).collect();
        let bends: Vec<Vec<_>> =
            (0..10).map(|edge| (0..edge % 3).map(|_| spot()).collect()).collect();
        let edges: Vec<_> =
            bends.into_iter().map(|it| ([random.usize(..10), random.usize(..10)], it)).collect();

        let fine = |vertex: usize| points[vertex].as_i64vec3() * 840;
        let line = |([from, to], bends): &([usize; 2], Vec<_>)| {
            trace(&[&[points[*from]], &bends[..], &[points[*to]]].concat())
        };
        let lines: Vec<_> = edges.iter().map(line).collect();
        let mut expected = [0; 3];
        for (first, second) in (0..10).flat_map(|first| (0..10).map(move |second| (first, second)))
        {
            let common = edges[first].0.into_iter().filter(|end| edges[second].0.contains(end));
            let is_fault = |point: &I64Vec3| common.clone().all(|end| fine(end) != *point);
            expected[0] += u64::from(
                first < second && lines[first].intersection(&lines[second]).any(is_fault),
            );
            expected[1] += u64::from(
                !edges[first].0.contains(&second) && lines[first].contains(&fine(second)),
            );
            expected[2] += u64::from(first < second && points[first] == points[second]);
        }

        // These scales and shifts are exact, and the last two need whole numbers of any size.
        let huge = DVec3::new(2_f64.powi(1000), 1.0, 2_f64.powi(-1000));
        for (scale, shift) in
            [(DVec3::ONE, 0.0), (DVec3::ONE, 4e15), (huge, -1.0), (DVec3::splat(5e-324), 0.0)]
        {
            let moved =
                |points: &[DVec3]| Vec::from_iter(points.iter().map(|it| (it + shift) * scale));
            let edges: Vec<_> = edges.iter().map(|(ends, bends)| (*ends, moved(bends))).collect();
            let found = check(&moved(&points), &edges);
            assert_eq!(counts(&found), expected, "seed {seed}, scale {scale}");
            assert_eq!(found.crossings.listed.len() as u64, expected[0].min(5));
            assert!(found.crossings.listed.iter().all(|fault| fault.2.0.is_finite()));
        }
        (0..3).for_each(|kind| totals[kind] += expected[kind]);
    }
    assert!(totals.iter().all(|&total| total > 40), "{totals:?}");
}

#[test]
fn a_miss_by_the_last_bit_is_a_miss() {
    let edges = [([0, 1], vec![]), ([2, 3], vec![])];
    let with = |z: f64| {
        [(0.0, 0.0, 0.1), (1.0, 1.0, 0.1), (0.0, 1.0, 0.1), (1.0, 0.0, z)].map(DVec3::from)
    };
    let hit = check(&with(0.1), &edges);
    assert_eq!(hit.crossings.listed, [(EdgeId(0), EdgeId(1), DrawingPoint::new(0.5, 0.5, 0.1))]);
    assert!(check(&with(0.1_f64.next_up()), &edges).is_clean() && !hit.on_grid);
}

#[test]
fn the_box_counts_grid_points_around_vertices_and_bends() {
    let points = [DVec3::new(-0.5, 0.0, 2.0), DVec3::new(1.0, 0.0, 2.0)];
    let found = check(&points, &[([0, 1], vec![DVec3::new(0.0, 2_f64.powi(70), 2.5)])]);
    let grid_box = found.grid_box.unwrap();
    assert_eq!(grid_box.sides(), [3.into(), ((1_u128 << 70) + 1).into(), 2.into()]);
    assert_eq!((grid_box.volume(), found.max_bends), ((6 * (1_u128 << 70) + 6).into(), 1));
    assert_eq!(check(&[], &[]).grid_box, None);
}

/// The pairs of each kind, in order, from trying every segment against every other.
fn brute_force(points: &[DVec3], edges: &Edges) -> [Vec<(u32, u32)>; 3] {
    let segments = |([from, to], bends): &([usize; 2], Vec<_>)| {
        let corners = [&[points[*from]], &bends[..], &[points[*to]]].concat();
        Vec::from_iter(corners.windows(2).map(|side| [side[0], side[1]]))
    };
    let lines = Vec::from_iter(edges.iter().map(segments));
    let cross = |a: usize, b: usize| {
        let common = edges[a].0.into_iter().filter(|end| edges[b].0.contains(end));
        let is_fault = |first, second| match meeting(first, second) {
            Some(Meeting::At(_)) => {
                !common.clone().any(|end| holds(first, points[end]) && holds(second, points[end]))
            }
            other => other.is_some(),
        };
        lines[a].iter().any(|&first| lines[b].iter().any(|&second| is_fault(first, second)))
    };
    let pairs = |rows: usize, columns: usize, meet: &dyn Fn(usize, usize) -> bool| {
        let all = (0..rows).flat_map(|a| (0..columns).map(move |b| (a, b)));
        all.filter(|&(a, b)| meet(a, b)).map(|(a, b)| (a as u32, b as u32)).collect()
    };
    [
        pairs(edges.len(), edges.len(), &|a, b| a < b && cross(a, b)),
        pairs(edges.len(), points.len(), &|edge, vertex| {
            !edges[edge].0.contains(&vertex)
                && lines[edge].iter().any(|&segment| holds(segment, points[vertex]))
        }),
        pairs(points.len(), points.len(), &|a, b| a < b && points[a] == points[b]),
    ]
}

#[test]
fn hubs_and_parallel_edges_give_the_pairs_that_brute_force_does() {
    let mut totals = [0; 3];
    for seed in 0..32 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (side, is_flat) = ([2, 4, 9][seed as usize % 3], seed % 2 == 0);
        // Tenths are in line only where rounding has it so. The last two overflow and underflow.
        let (scale, shift) = match seed {
            30 => (DVec3::splat(2_f64.powi(1021)), 0.0),
            31 => (DVec3::splat(5e-324), 0.0),
            _ if seed % 5 == 0 => (DVec3::new(0.1, 0.3, 0.7), 0.0),
            _ if seed % 5 == 1 => (DVec3::new(1.0, 2_f64.powi(-60), 2_f64.powi(40)), 1e15),
            _ => (DVec3::ONE, 0.0),
        };
        let mut places = random.fork();
        let mut spot = || {
            let [x, y, z] = [(); 3].map(|()| f64::from(places.i32(-side..=side)));
            (DVec3::new(x, y, if is_flat { x - y } else { z }) + shift)
                .clamp(DVec3::splat(shift - 7.0), DVec3::splat(shift + 7.0))
                * scale
        };
        let points = Vec::from_iter((0..50).map(|_| spot()));
        let mut edges: Vec<([usize; 2], Vec<DVec3>)> = Vec::new();
        for _ in 0..if seed < 30 { 130 } else { 70 } {
            let from = if random.u8(..4) == 0 { random.usize(..50) } else { random.usize(..2) };
            let bends = (0..random.usize(..6).saturating_sub(3)).map(|_| spot()).collect();
            let mut edge = match random.u8(..8) {
                0 if !edges.is_empty() => edges[random.usize(..edges.len())].clone(),
                _ => ([from, random.usize(..50)], bends),
            };
            if random.bool() {
                edge.0.reverse();
                edge.1.reverse();
            }
            edges.push(edge);
        }

        let (expected, document) = (brute_force(&points, &edges), drawing(&points, &edges));
        for most in if seed < 30 { &[0, 7, usize::MAX][..] } else { &[usize::MAX] } {
            let found = Check::of(&document, *most).unwrap();
            let listed: [Vec<_>; 3] = [
                found.crossings.listed.iter().map(|it| (it.0.0, it.1.0)).collect(),
                found.edges_through_vertices.listed.iter().map(|it| (it.0.0, it.1.0)).collect(),
                found.coincident_vertices.listed.iter().map(|it| (it.0.0, it.1.0)).collect(),
            ];
            for kind in 0..3 {
                let all = &expected[kind];
                assert_eq!(counts(&found)[kind], all.len() as u64, "seed {seed}, kind {kind}");
                assert_eq!(listed[kind], all[..all.len().min(*most)], "seed {seed}, kind {kind}");
            }
        }
        (0..3).for_each(|kind| totals[kind] += expected[kind].len());
    }
    assert!(totals.iter().all(|&total| total > 400), "{totals:?}");
}

/// The check, and how many nodes and items of its trees it looked at.
fn counting_steps(stop: bool, document: &Document) -> (Check, usize) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| (Check::until(&stop.into(), document, 5).unwrap(), tree::STEPS.get()))
}

/// A drawing of one of the kinds in which most edges' boxes overlap.
fn crowded(kind: &str, size: usize) -> Document {
    let mut random = fastrand::Rng::with_seed(1);
    let mut leaf = |number: usize| {
        let (sin, cos) = (number as f64 / size as f64 * std::f64::consts::TAU).sin_cos();
        let mut any = || random.f64() - 0.5;
        match kind {
            "ball" => DVec3::new(any(), any(), any()),
            "disc" => DVec3::new(any(), any(), 0.0),
            "row" | "two hubs" | "bent parallel" => DVec3::new(number as f64, 1.0, 0.0),
            "heap" => DVec3::ZERO,
            _ => DVec3::new(cos, sin, 0.0),
        }
    };
    let mut points = Vec::from_iter((0..size).map(&mut leaf));
    let edges_of = |number: usize| match kind {
        "wheel" => vec![([size, number], vec![]), ([number, (number + 1) % size], vec![])],
        "bent" => vec![([number, size], vec![points[number] * 0.5])],
        "two hubs" => vec![([size, number], vec![]), ([number, size + 1], vec![])],
        "parallel" => vec![([size, 0], vec![])],
        "bent parallel" => vec![([size, size + 1], vec![points[number] + DVec3::X / 2.0])],
        _ => vec![([size, number], vec![])],
    };
    let edges = Vec::from_iter((0..size).flat_map(edges_of));
    points.extend([DVec3::ZERO, DVec3::Y * 2.0]);
    drawing(&points, &edges)
}

#[test]
fn ten_times_the_star_or_the_parallel_edges_is_at_most_fifteen_times_the_work() {
    let stars = ["ball", "disc", "ring", "row", "heap", "wheel", "bent", "two hubs"];
    for kind in stars.into_iter().chain(["parallel", "bent parallel"]) {
        let [(_, few), (check, many)] =
            [500, 5000].map(|size| counting_steps(false, &crowded(kind, size)));
        assert!(many <= 15 * few, "{kind}: {few} steps, then {many}");
        let expected = match kind {
            "heap" => [0, 5000 * 4999, 5001 * 5000 / 2],
            "parallel" => [5000 * 4999 / 2, 0, 0],
            _ => [0; 3],
        };
        assert_eq!(counts(&check), expected, "{kind}");
    }
}

#[test]
fn a_check_that_is_stopped_searches_no_further() {
    assert_eq!(counting_steps(true, &crowded("ball", 100)).1, 0);
}
