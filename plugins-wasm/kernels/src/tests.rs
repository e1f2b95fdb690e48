//! Each kernel against its slow and obvious twin.

use fastrand::Rng;
use fearless_simd::Level;
use glam::{DVec3, Vec4};

use super::*;
use crate::field::field_at;

const NEVER: ShouldStop<'_> = &|| false;

/// A network with its arcs as a plain list. Sparse ones fall into pieces.
fn random_network(
    random: &mut Rng,
    count: usize,
    weighted: bool,
) -> (Network, Vec<(usize, usize, f32)>) {
    let (mut starts, mut arcs) = (vec![0], Vec::new());
    for from in 0..count {
        for _ in 0..random.usize(..5) {
            let length = if weighted { 0.1 + 3.0 * random.f32() } else { 1.0 };
            arcs.push((from, random.usize(..count), length));
        }
        starts.push(arcs.len() as u32);
    }
    let lengths = arcs.iter().filter(|_| weighted).map(|arc| arc.2).collect();
    let weights = arcs.iter().map(|arc| weight(arc.1)).collect();
    let neighbours = arcs.iter().map(|arc| arc.1 as u32).collect();
    (Network::new(starts, neighbours, lengths, weights).unwrap(), arcs)
}

/// Of the arcs to a vertex.
fn weight(to: usize) -> f32 {
    (1 + to % 3) as f32
}

fn random_points(random: &mut Rng, count: usize) -> Vec<f32> {
    (0..4 * count).map(|_| 10.0 * random.f32()).collect()
}

/// Adds up `(point, other, law)`, where a law gives `c` and `k` for a distance.
fn assert_sums<L: Fn(f64) -> (f64, f64)>(
    forces: &[Force],
    points: &[f32],
    pairs: impl Iterator<Item = (usize, usize, L)>,
    tolerance: f64,
) {
    let at = |point: usize| Vec4::from_slice(&points[4 * point..]).truncate().as_dvec3();
    let mut sums = vec![(DVec3::ZERO, 0.0, 1e-9); forces.len()];
    for (point, other, law) in pairs {
        let offset = at(other) - at(point);
        let (pull, stiffness) = law(offset.length().max(1e-5));
        let (sum, total, size) = &mut sums[point];
        *sum += offset * pull;
        *total += stiffness;
        *size += offset.length() * (pull.abs() + stiffness);
    }
    for (force, (sum, total, size)) in forces.iter().zip(sums) {
        let force = Vec4::from(*force).as_dvec4();
        assert!(force.truncate().distance(sum) <= tolerance * size, "{force} is not {sum}");
        assert!((force.w - total).abs() <= tolerance * total, "{} is not {total}", force.w);
    }
}

fn by_law(law: &[Term], factor: f32) -> impl Fn(f64) -> (f64, f64) {
    move |apart| {
        let parts = law.iter().map(|term| {
            let square = f64::from(term.softening) + apart * apart;
            f64::from(factor * term.strength) / square.powf(f64::from(term.power) / 2.0)
        });
        (parts.clone().sum(), parts.map(f64::abs).sum())
    }
}

#[test]
fn distances_equal_those_of_repeated_relaxation_and_their_springs_a_plain_sum() {
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(1..150);
        let (network, arcs) = random_network(&mut random, count, seed % 2 == 1);
        let sources: Vec<_> =
            (0..random.usize(..300)).map(|_| random.u32(..count as u32)).collect();
        let table = network.distances(sources.clone(), NEVER).unwrap();
        let found = table.read(&Vec::from_iter(0..count as u32)).unwrap();
        let found = |vertex: usize, place: usize| found[vertex * sources.len() + place];
        for (place, &source) in sources.iter().enumerate() {
            let mut expected = vec![f32::INFINITY; count];
            expected[source as usize] = 0.0;
            for &(from, to, length) in arcs.iter().cycle().take(count * arcs.len()) {
                expected[to] = expected[to].min(expected[from] + length);
            }
            for (vertex, expected) in expected.into_iter().enumerate() {
                let found = found(vertex, place);
                assert!(found == expected || (seed % 2 == 1 && (found - expected).abs() < 1e-3));
            }
        }

        let points = random_points(&mut random, count);
        let weights: Vec<_> =
            (0..sources.len()).map(|place| (place / 20 % 2 * place) as f32).collect();
        let pairs =
            (0..count).flat_map(|vertex| (0..sources.len()).map(move |place| (vertex, place)));
        let pairs = pairs.filter_map(|(vertex, place)| {
            let rest = f64::from(found(vertex, place));
            let stiffness = f64::from(weights[place]) / (0.5 + rest * rest);
            let law = move |apart| (stiffness * (1.0 - rest / apart), stiffness);
            rest.is_normal().then_some((vertex, sources[place] as usize, law))
        });
        assert_sums(&table.springs(&points, &weights, 0.5, NEVER).unwrap(), &points, pairs, 1e-4);
    }
}

#[test]
fn a_path_too_long_for_sixteen_bits_keeps_its_distances() {
    let last = 100_000;
    let network =
        Network::new((0..=last).chain([last]).collect(), (1..=last).collect(), vec![], vec![]);
    let table = network.unwrap().distances(vec![0, last - 7], NEVER).unwrap();
    let found = table.read(&[last, 50_000]).unwrap();
    assert!((found[0] - 1e5).abs() < 2.0 && (found[2] - 5e4).abs() < 2.0, "{found:?}");
    assert_eq!((found[1], found[3]), (7.0, f32::INFINITY));
}

#[test]
fn a_path_that_is_numbered_at_random_is_searched_breadth_first() {
    let mut order = Vec::from_iter(0..3000_u32);
    Rng::with_seed(1).shuffle(&mut order);
    let mut next = vec![order[0]; order.len()];
    order.windows(2).for_each(|pair| next[pair[0] as usize] = pair[1]);
    let network = Network::new((0..=3000).collect(), next, vec![], vec![]).unwrap();
    let found = network.distances(vec![order[0]], NEVER).unwrap().read(&order).unwrap();
    assert!(found.into_iter().eq((0..3000).map(|hops| hops as f32)));
}

#[test]
fn sums_along_arcs_and_over_all_pairs_equal_plain_sums_for_every_power() {
    for power in -2..=6 {
        let mut random = Rng::with_seed(power as u64);
        let count = random.usize(1..300);
        let ((network, arcs), points) =
            (random_network(&mut random, count, true), random_points(&mut random, count));
        let mass = |point: usize| points[4 * point + 3];
        let law = [
            Term { strength: -2.0, softening: 0.3, power },
            Term { strength: 0.5, softening: 0.0, power: 1 },
        ];

        let springs = arcs.iter().map(|&(from, to, length)| {
            let (rest, stiffness) = (f64::from(length), f64::from(weight(to) / length / length));
            (from, to, move |apart| (stiffness * (1.0 - rest / apart), stiffness))
        });
        assert_sums(&network.springs(&points, NEVER).unwrap(), &points, springs, 1e-4);

        let along = arcs.iter().filter(|arc| arc.0 != arc.1);
        let along = along.map(|&(from, to, _)| (from, to, by_law(&law, weight(to))));
        assert_sums(&network.forces(&points, &law, NEVER).unwrap(), &points, along, 1e-4);

        for (opening, tolerance) in [(0.0, 1e-4), (0.7, 0.05)] {
            let pairs = (0..count).flat_map(|point| (0..count).map(move |other| (point, other)));
            let pairs = pairs.filter(|(point, other)| point != other);
            let pairs = pairs.map(|(point, other)| (point, other, by_law(&law, mass(other))));
            assert_sums(&field(&points, &law, opening, NEVER).unwrap(), &points, pairs, tolerance);
        }
    }
}

#[test]
fn the_bits_are_the_same_on_any_number_of_threads_and_any_width_of_vector() {
    let mut random = Rng::with_seed(5);
    let (network, _) = random_network(&mut random, 5000, false);
    let points = random_points(&mut random, 5000);
    let law = [Term { strength: -1.0, softening: 1.0, power: 3 }];
    let all = |threads: usize, level: Level| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let table = network.distances((0..100).collect(), NEVER).unwrap();
            [
                table.springs_at(level, &points, &[2.0; 100], 0.0, NEVER),
                network.springs(&points, NEVER),
                network.forces(&points, &law, NEVER),
                field_at(level, &points, &law, 1.0, NEVER),
            ]
            .map(Result::unwrap)
        })
    };
    assert!(all(1, Level::baseline()) == all(5, Level::new()));
}

/// Plug-ins rely on these bits, so a faster way must keep them, and a different one needs a new kernel.
#[test]
fn the_kernels_of_version_1_0_keep_their_bits() {
    let mut random = Rng::with_seed(7);
    let ((network, _), points) =
        (random_network(&mut random, 3000, true), random_points(&mut random, 3000));
    let law = [-2, 1, 5].map(|power| Term { strength: -1.5, softening: 0.25, power });
    let table = network.distances((0..70).collect(), NEVER).unwrap();
    let digests = [
        table.springs(&points, &[2.0; 70], 0.5, NEVER),
        network.springs(&points, NEVER),
        network.forces(&points, &law, NEVER),
        field(&points, &law, 1.0, NEVER),
    ]
    .map(|forces| {
        let bits = forces.unwrap().into_flattened().into_iter().map(f32::to_bits);
        bits.fold(0_u32, |digest, bits| digest.wrapping_mul(31).wrapping_add(bits))
    });
    assert_eq!(digests, [3_543_957_424, 214_166_585, 2_804_826_577, 4_270_614_962]);
}

#[test]
fn bad_arguments_are_refused_and_a_stop_is_obeyed() {
    let pair = || Network::new(vec![0, 1, 2], vec![1, 0], vec![], vec![]).unwrap();
    let term = |power| [Term { strength: 1.0, softening: 0.0, power }];
    let table = pair().distances(vec![0], NEVER).unwrap();
    for (outcome, phrase) in [
        (Network::new(vec![], vec![], vec![], vec![]).map(drop), "starts"),
        (Network::new(vec![0, 2, 1], vec![0], vec![], vec![]).map(drop), "starts"),
        (Network::new(vec![0, 1], vec![1], vec![], vec![]).map(drop), "no vertex number 1"),
        (Network::new(vec![0, 1], vec![0], vec![0.0], vec![]).map(drop), "above 0"),
        (pair().distances(vec![2], NEVER).map(drop), "no vertex number 2"),
        (pair().springs(&[0.0; 7], NEVER).map(drop), "take 8 numbers"),
        (pair().forces(&[0.0; 8], &term(7), NEVER).map(drop), "power 7"),
        (table.read(&[5]).map(drop), "no vertex number 5"),
        (table.springs(&[0.0; 8], &[], 0.0, NEVER).map(drop), "0 weights"),
        (field(&[f32::NAN; 4], &term(2), 0.0, NEVER).map(drop), "not finite"),
        (field(&[-1.0; 4], &term(2), 0.0, NEVER).map(drop), "mass"),
        (field(&[0.0; 400], &term(2), 0.0, &|| true).map(drop), "stopped"),
        (pair().distances(vec![0], &|| true).map(drop), "stopped"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(phrase), "no {phrase:?} in {message:?}");
    }
}
