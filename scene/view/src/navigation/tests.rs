use fastrand::Rng;
use glam::DVec2;
use glam::{DQuat, DVec3};
use skein_scene::testing::random_point;
use skein_space::{DrawingPoint, Home, Pose, Shot};

use super::*;
use crate::figure::Solid;

fn unit_flight(visibility: f64) -> Flight {
    let (from, to) = (DrawingPoint::default(), DrawingPoint(DVec3::X));
    Flight { from, to, field_of_view: 45_f64.to_radians(), distance: 0.25, visibility }
}

fn random_shot(random: &mut Rng) -> Shot {
    let orientation = DQuat::from_scaled_axis(random_point(random).0);
    Shot { target: random_point(random), orientation, distance: 0.5 + 20.0 * random.f64() }
}

#[test]
fn the_arc_has_its_known_points_and_flow() {
    let flight = unit_flight(1.0);
    for (share, x, y) in [(0.0, -0.2345, 0.0865), (0.25, -0.3652, 1.0570), (0.5, 0.5, 1.6053)] {
        let (target, back, distance) = flight.at(DVec3::X, DVec3::Y, share);
        assert!((target + back * distance).abs_diff_eq(DVec3::new(x, y, 0.0), 1e-4), "{share}");
    }
    let curve = flight.curve(DVec3::X, DVec3::Y, None);
    let flow: f64 = curve.array_windows().map(|[from, to]| from.flow_to(to)).sum();
    assert!((flow - 5.17).abs() < 0.01, "{flow}");
}

#[test]
fn a_flight_keeps_both_ends_in_view_at_an_even_pace() {
    let mut random = Rng::with_seed(1);
    for _ in 0..20 {
        let (from, to) = (random_point(&mut random), random_point(&mut random));
        let field_of_view = (30.0 + 70.0 * random.f64()).to_radians();
        let distance = from.0.distance(to.0) * 0.02 * 100_f64.powf(random.f64());
        let flight = Flight { from, to, field_of_view, distance, visibility: 1.0 };
        let shots = flight.shots(&[], None, 120);
        assert_eq!((shots.len(), shots[0].target, shots[119].target), (120, from, to));
        for shot in &shots {
            assert!(shot.distance >= distance * (1.0 - 1e-9));
            for end in [from, to] {
                let angle = (end.0 - shot.eye().0).angle_between(-shot.back());
                assert!(angle <= 0.901 * field_of_view / 2.0);
            }
        }
        let first = shots[0].flow_to(&shots[1]);
        for [before, after] in shots.array_windows() {
            assert!((after.target.0 - before.target.0).dot(to.0 - from.0) >= 0.0);
            assert!((before.flow_to(after) / first - 1.0).abs() < 0.02);
        }
    }
}

#[test]
fn visibility_faces_a_cluster_and_depth_a_far_vertex() {
    let mut vertices = vec![DrawingPoint::new(0.5, 0.0, 30.0)];
    let spread = |step: i32| DrawingPoint::new(0.5, -2.0, f64::from(step) * 0.1);
    vertices.extend((-10..=10).map(spread));
    let middle = |visibility| unit_flight(visibility).shots(&vertices, None, 3)[1].back();
    assert!(middle(1.0).y > 0.9, "{}", middle(1.0));
    assert!(middle(0.0).z < -0.9, "{}", middle(0.0));
}

#[test]
fn every_journey_starts_where_the_camera_is_and_never_jumps() {
    let mut random = Rng::with_seed(2);
    for _ in 0..10 {
        let (from, to) = (random_shot(&mut random), random_shot(&mut random));
        let flight = Flight { to: to.target, distance: to.distance, ..unit_flight(1.0) };
        let flown = Journey::flight(&flight, &[], Some(from));
        for journey in [flown, Journey::glide(from, to), Journey::zoom(from, to)] {
            let at = |step: u32| journey.at(journey.seconds() * f64::from(step) / 500.0);
            assert!(at(0).flow_to(&from) < 1e-9);
            assert!(at(500).target.0.abs_diff_eq(to.target.0, 1e-9));
            assert!((0..500).all(|step| at(step).flow_to(&at(step + 1)) < 0.2));
        }
    }
}

#[test]
fn a_shot_and_its_placement_say_the_same() {
    let centre =
        Pose { position: DVec3::new(1.0, 1.5, -2.0), orientation: DQuat::from_rotation_y(1.0) };
    let home = Home { centre, size: DVec2::ONE, distance: 1.5 };
    let shot = random_shot(&mut Rng::with_seed(3));
    let placement = shot.placement(&home);
    assert!(Shot::of(&placement, &home).flow_to(&shot) < 1e-9);
    assert!(placement.to_room(shot.eye()).0.abs_diff_eq(centre.transform(DVec3::Z * 1.5), 1e-9));
}

#[test]
fn a_flat_drawing_is_best_seen_face_on() {
    let normal = DVec3::new(2.0, -1.0, 0.5).normalize();
    let (across, up) = normal.any_orthonormal_pair();
    let solid = |index: u32| Solid {
        centre: DrawingPoint(across * f64::from(index % 6) + up * f64::from(index / 6)),
        size: 0.6,
        color: skein_scene::Color::hex(0),
        shape: Default::default(),
    };
    let solids: Vec<_> = (0..36).map(solid).collect();
    assert!(best_direction(&solids, DVec3::Z).dot(normal) > 0.99);
}
