use fastrand::Rng;
use glam::DVec2;
use glam::{DQuat, DVec3};
use skein_scene::testing::random_point;
use skein_space::{DrawingPoint, Home, Pose, Shot};

use super::*;
use crate::figure::Solid;

fn unit_flight(visibility: f64) -> Flight {
    let (from, to) = (DrawingPoint::default(), DrawingPoint(DVec3::X));
    Flight {
        from,
        to,
        field_of_view: 45_f64.to_radians(),
        distance: 0.25,
        visibility,
        framing: Framing::Free,
    }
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
    let flow: f64 = curve.array_windows().map(|[from, to]| from.shot.flow_to(&to.shot)).sum();
    assert!((flow - 5.17).abs() < 0.01, "{flow}");
}

#[test]
fn a_flight_keeps_both_ends_in_view_at_an_even_pace() {
    let mut random = Rng::with_seed(1);
    for _ in 0..20 {
        let (from, to) = (random_point(&mut random), random_point(&mut random));
        let field_of_view = (30.0 + 70.0 * random.f64()).to_radians();
        let distance = from.0.distance(to.0) * 0.02 * 100_f64.powf(random.f64());
        let flight = Flight { from, to, field_of_view, distance, ..unit_flight(1.0) };
        let shots =
            Vec::from_iter(flight.frames(&Context::default(), None, 120).iter().map(|it| it.shot));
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
    let context = Context::new(&vertices, None);
    let middle = |visibility| unit_flight(visibility).frames(&context, None, 3)[1].shot.back();
    assert!(middle(1.0).y > 0.9, "{}", middle(1.0));
    assert!(middle(0.0).z < -0.9, "{}", middle(0.0));
}

#[test]
fn by_varying_its_field_of_view_a_flight_holds_both_ends_in_place_on_the_same_arc() {
    let mut random = Rng::with_seed(4);
    for _ in 0..20 {
        let (from, to) = (random_point(&mut random), random_point(&mut random));
        let field_of_view = (30.0 + 70.0 * random.f64()).to_radians();
        let distance = from.0.distance(to.0) * 0.02 * 100_f64.powf(random.f64());
        let free = Flight { from, to, field_of_view, distance, ..unit_flight(1.0) };
        let [free, held] = [free, Flight { framing: Framing::HeldByZoom, ..free }]
            .map(|flight| flight.frames(&Context::default(), None, 121));
        // Where a point is in the picture, whose sides are at 1.
        let seen = |frame: &CameraFrame, point: DrawingPoint| {
            let local = frame.shot.orientation.conjugate() * (point.0 - frame.eye().0);
            local.truncate() / -local.z / (frame.narrowed(field_of_view) / 2.0).tan()
        };
        let place = seen(&held[0], from);
        let expected = (0.45 * field_of_view).tan() / (0.5 * field_of_view).tan();
        assert!((place.length() - expected).abs() < 1e-9);
        for frame in &held {
            assert!(
                seen(frame, from).distance(place) < 1e-3 && seen(frame, to).distance(-place) < 1e-3
            );
            assert!(frame.narrowed(field_of_view) <= field_of_view);
        }
        for index in [0, 60, 120] {
            assert!(held[index].eye().0.distance(free[index].eye().0) < 1e-3 * distance);
        }
    }
}

#[test]
fn a_flight_faces_the_few_vertices_that_score_and_turns_from_those_that_cost() {
    // The second crowd is so large that only a sample of it is judged.
    for crowd in [20, 8001] {
        let mut points = vec![DrawingPoint::new(0.5, -2.0, 0.0); crowd];
        points.push(DrawingPoint::new(0.5, 0.0, -2.0));
        let middle = |of_crowd: f64, of_last: f64| {
            let scores = [vec![of_crowd; crowd], vec![of_last]].concat();
            let context = Context::new(&points, Some(&scores));
            unit_flight(1.0).frames(&context, None, 3)[1].shot.back()
        };
        assert!(middle(1.0, 1.0).y > 0.9 && middle(0.0, 0.0).y > 0.9);
        assert!(middle(1e300, 1e308).z > 0.9);
        assert!(middle(0.0, -1.0).z < 0.9);
    }
}

#[test]
fn every_journey_starts_where_the_camera_is_and_never_jumps() {
    let mut random = Rng::with_seed(2);
    for _ in 0..10 {
        let (from, to) = (random_shot(&mut random), random_shot(&mut random));
        let flight = Flight { to: to.target, distance: to.distance, ..unit_flight(1.0) };
        let flown = [Framing::Free, Framing::HeldByZoom, Framing::HeldByDistance].map(|framing| {
            Journey::flight(&Flight { framing, ..flight }, &Context::default(), Some(from))
        });
        for journey in flown.into_iter().chain([Journey::glide(from, to), Journey::zoom(from, to)])
        {
            assert_eq!([0.0, journey.seconds()].map(|seconds| journey.at(seconds).zoom), [1.0; 2]);
            let at = |step: u32| journey.at(journey.seconds() * f64::from(step) / 500.0).shot;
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
