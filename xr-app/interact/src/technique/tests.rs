//! Each bundled technique against its published rule, at a wall's frame rate and a headset's.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Mutex;

use glam::{DQuat, DVec2, DVec3, dvec3};
use skein_devices::{Hand, InputFrame};
use skein_scene::{Author, Builder, Value, VertexId, key};
use skein_space::{DrawingPoint, Home, Placement, Pose};
use skein_view::Drawing;
use skein_view::picking::Element;

use super::{Shape, Shelf, Technique, find};
use crate::{Interaction, Settings, Start};

const HEAD: DVec3 = dvec3(0.0, 1.6, 0.0);
const TORSO: DVec3 = dvec3(0.0, 1.3, 0.0);
const HAND: DVec3 = dvec3(0.0, 1.3, -0.4);
const RADIUS: f64 = 0.03;

struct Person {
    drawing: Drawing,
    hands: Interaction,
    frame: InputFrame,
    rate: f64,
}

/// Does the test with vertices at these offsets from the torso, at each rate.
fn with(level: &'static str, offsets: &[[f64; 3]], test: impl Fn(&mut Person)) {
    static FOUND: Mutex<BTreeMap<&str, Technique>> = Mutex::new(BTreeMap::new());
    let mut words = level.split(' ');
    let name = words.next().unwrap();
    let settings = words.map(|it| it.split_once('=').map(|(a, b)| (a.into(), b.into())).unwrap());
    let load = || find(&Shelf::default().host, name, &Vec::from_iter(settings)).unwrap();
    let technique = FOUND.lock().unwrap().entry(level).or_insert_with(load).clone();
    for rate in [30.0, 120.0] {
        let mut builder = Builder::default();
        for (index, &offset) in offsets.iter().enumerate() {
            let id = builder.vertex(&index.to_string());
            builder.set_position(id, DrawingPoint(TORSO + DVec3::from(offset))).unwrap();
            builder.set_vertex_attribute(id, key::SIZE, Value::Real(2.0 * RADIUS));
        }
        let mut drawing = Drawing::new(builder.finish());
        let home = Home { centre: Pose::at(HAND), size: DVec2::ONE, distance: 1.0 };
        let settings = Settings { technique: technique.clone(), ..Settings::default() };
        let start = Start { home, placement: Some(Placement::IDENTITY), settings };
        let hands = Interaction::new(Author::viewer(0), &mut drawing, &start);
        let [dominant, other] = [HAND, HAND - DVec3::X * 0.4]
            .map(|at| Hand { pose: Some(Pose::at(at)), ..Hand::default() });
        let frame =
            InputFrame { head: Some(Pose::at(HEAD)), dominant, other, ..InputFrame::default() };
        let mut person = Person { drawing, hands, frame, rate };
        test(person.rest(0.1));
        assert_eq!(person.hands.technique().name, name, "{:?}", person.hands.notice());
    }
}

impl Person {
    /// Changes the frame as it was, by the share of the time that has passed.
    fn over(&mut self, seconds: f64, change: impl Fn(&mut InputFrame, f64)) -> &mut Self {
        let (start, count) = (self.frame, (seconds * self.rate).round());
        for step in (1..=count as u32).map(f64::from) {
            self.frame = InputFrame { t: start.t + step / self.rate, ..start };
            change(&mut self.frame, step / count);
            self.hands.advance(&mut self.drawing, &self.frame);
        }
        self
    }

    fn rest(&mut self, seconds: f64) -> &mut Self {
        self.over(seconds, |_, _| ())
    }

    fn shift(&mut self, by: [f64; 3], seconds: f64) -> &mut Self {
        self.over(seconds, |it, share| pose(&mut it.dominant).position += DVec3::from(by) * share)
    }

    fn turn(&mut self, axis: DVec3, seconds: f64) -> &mut Self {
        self.over(seconds, |it, share| {
            let hand = pose(&mut it.dominant);
            hand.orientation = DQuat::from_scaled_axis(axis * share) * hand.orientation;
        })
    }

    fn select(&mut self, is_down: bool) -> &mut Self {
        self.over(0.2, |it, _| it.dominant.select = is_down)
    }

    fn grab(&mut self, hands: [bool; 2]) -> &mut Self {
        self.over(0.1, |it, _| (it.dominant.grab, it.other.grab) = hands.into())
    }

    fn lit(&self) -> Option<u32> {
        let Element::Vertex(id) = self.hands.feedback(&self.drawing).hover? else { return None };
        Some(id.0)
    }

    fn marks(&self) -> Vec<Shape> {
        self.hands.feedback(&self.drawing).marks.iter().map(|mark| mark.0.clone()).collect()
    }

    #[track_caller]
    fn has(&self, vertex: u32, offset: [f64; 3], tolerance: f64) {
        let point = self.drawing.document().position(VertexId(vertex)).unwrap();
        let found = self.hands.placement().to_room(point).0 - TORSO;
        assert!(found.distance(offset.into()) < tolerance, "{found} at {} Hz", self.rate);
    }
}

fn pose(hand: &mut Hand) -> &mut Pose {
    hand.pose.as_mut().unwrap()
}

#[test]
fn go_go_is_one_to_one_within_its_threshold_and_quadratic_beyond() {
    let reach = |r: f64| r + 16.7 * (r - 0.4).powi(2);
    with("go-go", &[[0.0, 0.0, -0.3], [0.0, 0.0, -reach(0.7)]], |person| {
        assert_eq!(person.shift([0.0, 0.0, 0.1], 0.3).lit(), Some(0));
        assert_eq!(person.shift([0.0, 0.0, -0.3], 0.3).lit(), None);
        assert_eq!(person.shift([0.0, 0.0, -0.1], 0.3).lit(), Some(1));
        // The hand's tremor is amplified, but a click still moves nothing.
        person.select(true).shift([0.0, 0.0, -0.004], 0.1).shift([0.0, 0.0, 0.004], 0.1);
        assert!(person.hands.dragged()[0].1.0.z == -reach(0.7));
        person.shift([0.8, 0.0, 0.7], 1.0).select(false).has(1, [reach(0.8), 0.0, 0.0], 1e-9);
        person.grab([true, false]).shift([-0.1, 0.0, 0.0], 0.5).has(
            1,
            [reach(0.7), 0.0, 0.0],
            1e-9,
        );
    });
    with("go-go k=10 threshold=0.3", &[[0.0, 0.0, -0.5]], |person| {
        let tip = person.hands.intent().unwrap().pointer.unwrap().position;
        assert!((tip.z + 0.5).abs() < 1e-12, "{tip}");
    });
}

#[test]
fn homer_multiplies_the_hands_motion_by_the_ratio_of_the_distances() {
    with("homer", &[[0.0, 0.0, -2.0]], |person| {
        person.select(true).shift([0.1, 0.0, -0.04], 0.5).turn(DVec3::Y, 0.5).select(false);
        person.has(0, [0.5, 0.0, -2.2], 1e-9);
    });
    with("homer", &[[0.0, 0.0, -3.0], [0.0, 0.0, -5.0]], |person| {
        person.grab([true, false]).shift([0.0, 0.1, 0.0], 0.5).turn(DVec3::Y * FRAC_PI_2, 0.5);
        person.has(0, [1.0, 1.0, -4.0], 1e-9);
    });
}

#[test]
fn scaled_homer_scales_by_speed_between_nothing_and_a_fifth_more() {
    for (speed, share) in [(0.009, 0.0), (0.3, 0.2), (0.9, 0.6), (3.0, 1.2)] {
        with("scaled-homer", &[[0.0, 0.0, -2.0]], |person| {
            person.select(true).shift([speed * 2.0, 0.0, 0.0], 2.0).select(false);
            person.has(0, [5.0 * share * speed * 2.0, 0.0, -2.0], 1e-9);
        });
    }
}

#[test]
fn prism_scales_a_slow_hand_and_a_quick_one_closes_the_gap_in_a_second() {
    with("prism-scaling", &[[0.0, 0.0, -0.5]], |person| {
        person.select(true).shift([0.1, 0.0, 0.0], 1.0).has(0, [0.1 / 3.0, 0.0, -0.5], 1e-9);
        person.shift([0.0009, 0.0, 0.0], 1.0).has(0, [0.1 / 3.0, 0.0, -0.5], 1e-9);
        person.shift([-0.0009, 0.0, 0.0], 1.0).shift([0.0, 0.4, 0.0], 1.0).has(
            0,
            [0.1 / 3.0, 0.4, -0.5],
            1e-9,
        );
        person.shift([0.0, 0.3, 0.0], 0.5).has(0, [0.2 / 3.0, 0.7, -0.5], 1e-9);
        person.shift([0.0, 0.3, 0.0], 0.5).has(0, [0.1, 1.0, -0.5], 1e-9);
    });
    with("prism-scaling", &[[0.0, 0.0, -1.4]], |person| {
        let (sine, cosine) = 5_f64.to_radians().sin_cos();
        person.grab([true, false]).turn(DVec3::X * 10_f64.to_radians(), 2.0 / 3.0);
        person.has(0, [0.0, sine, -0.4 - cosine], 1e-9);
    });
}

/// The hands are at x = 0 and −0.4, so the first vertex is at the bar's middle.
const ROUND_THE_BAR: [[f64; 3]; 3] = [[-0.2, 0.0, -0.4], [0.8, 0.0, -0.4], [-0.2, 1.0, -0.4]];

#[test]
fn spindle_moves_turns_and_scales_by_the_bar_and_never_rolls() {
    with("spindle", &ROUND_THE_BAR, |person| {
        assert_eq!(person.lit(), Some(0));
        person.grab([true, false]).shift([0.0, 0.1, 0.0], 0.2).shift([0.0, -0.1, 0.0], 0.2);
        person.grab([true, true]).turn(DVec3::X, 0.5).has(2, ROUND_THE_BAR[2], 1e-9);
        // By a detour, which must leave no roll behind.
        person.shift([0.0, 0.5, 0.0], 0.5).shift([-0.4, -0.5, -0.8], 0.5);
        person.has(1, [-0.4, 0.0, -2.8], 1e-9);
        person.has(2, [-0.4, 2.0, -0.8], 1e-9);
    });
}

#[test]
fn the_wheel_rolls_by_the_dominant_hands_twist_about_the_bar() {
    with("spindle-wheel", &ROUND_THE_BAR, |person| {
        person.grab([true, true]).turn(DVec3::X * FRAC_PI_2, 0.5).has(2, [-0.2, 0.0, 0.6], 1e-9);
        person.turn(DVec3::Y, 0.5).has(2, [-0.2, 0.0, 0.6], 1e-9);
    });
}

#[test]
fn the_handlebar_turns_the_drawing_about_its_own_middle_and_pedalling_rolls_it() {
    let both = |frame: &mut InputFrame, by: DVec3| {
        pose(&mut frame.dominant).position += by;
        pose(&mut frame.other).position += by;
    };
    with("handlebar", &[[1.0, 0.0, -3.0], [-1.0, 0.0, -3.0]], |person| {
        person.grab([true, true]).turn(DVec3::X, 0.5).shift([-0.4, 0.4, 0.0], 0.5);
        person.has(0, [-0.2, 1.2, -3.0], 1e-9);
    });
    with("handlebar", &[[0.0, 1.0, -3.0], [0.0, -1.0, -3.0]], |person| {
        person.grab([true, true]).over(1.0, |it, share| both(it, DVec3::Y * 0.5 * share));
        person.has(0, [0.0, 1.5, -3.0], 1e-9);
        let circle =
            |share: f64| DQuat::from_rotation_x(TAU * share) * DVec3::Y * 0.05 - DVec3::Y * 0.05;
        person.over(2.0, |it, share| both(it, circle(share)));
        let before = person.hands.placement().rotation;
        person.over(1.0, |it, share| {
            both(it, circle(share / 4.0));
        });
        let rolled = (person.hands.placement().rotation * before.conjugate()).to_scaled_axis();
        assert!(rolled.distance(DVec3::X * FRAC_PI_2) < 0.3, "{rolled}");
    });
}

#[test]
fn what_is_moved_in_the_miniature_moves_twenty_times_as_far_in_the_drawing() {
    with("miniature", &[[1.0, 0.0, -3.0], [-1.0, 0.0, -3.0]], |person| {
        person
            .over(0.1, |it, _| pose(&mut it.other).orientation = DQuat::from_rotation_y(FRAC_PI_2));
        assert_eq!(person.lit(), None);
        // The copy is 0.1 above the other hand, and turned so that the first vertex is the far one.
        assert_eq!(person.shift([-0.4, 0.1, -0.05], 0.5).lit(), Some(0));
        let Shape::Miniature(copy) = person.marks()[0] else { panic!() };
        let shown = copy.to_room(DrawingPoint(TORSO + dvec3(1.0, 0.0, -3.0))).0;
        assert!(shown.distance(pose(&mut person.frame.dominant).position) < 1e-9);
        person.select(true).shift([0.0, 0.01, -0.02], 0.5).select(false).has(
            0,
            [1.4, 0.2, -3.0],
            1e-9,
        );
    });
}

#[test]
fn the_bubble_holds_the_nearest_vertex_and_stops_short_of_the_next() {
    with("bubble-cursor", &[[0.5, 0.0, -0.4], [-1.0, 0.0, -0.4]], |person| {
        for (shift, lit, radius) in [(0.0, 0, 0.53), (-0.24, 0, 0.71), (-0.02, 1, 0.71)] {
            assert_eq!(person.shift([shift, 0.0, 0.0], 0.1).lit(), Some(lit));
            let Shape::Ball(_, found) = person.marks()[0] else { panic!() };
            assert!((found - radius).abs() < 1e-6, "{found}");
        }
    });
}

#[test]
fn the_bubble_ray_takes_a_hit_or_else_the_least_miss_by_its_measure() {
    let vertices = [
        [0.1, 0.0, -1.4],
        [-0.3, 0.0, -10.4],
        [0.02, 0.5, -2.0],
        [0.0, 0.5, -5.0],
        [0.0, 0.0, 1.0],
    ];
    for (level, missed_least) in [("bubble-ray", 1), ("bubble-ray measure=euclidean", 0)] {
        with(level, &vertices, |person| {
            assert_eq!(person.lit(), Some(missed_least));
            assert_eq!(person.shift([0.0, 0.5, 0.0], 0.2).lit(), Some(2));
        });
    }
}

#[test]
fn the_depth_ray_takes_the_pierced_vertex_that_is_nearest_to_its_marker() {
    with(
        "depth-ray",
        &[[0.0, 0.0, -1.0], [0.0, 0.0, -3.0], [0.0, 0.0, -5.0], [0.05, 0.0, -2.4]],
        |person| {
            assert_eq!(person.lit(), Some(1));
            assert_eq!(person.shift([0.0, 0.0, -0.2], 0.3).lit(), Some(2));
            assert_eq!(person.shift([0.0, 0.0, 0.35], 0.3).lit(), Some(0));
            assert_eq!(person.shift([0.0, 0.1, 0.0], 0.3).lit(), None);
        },
    );
}

#[test]
fn the_ray_cursor_slides_by_the_thumbs_speed_and_jumps_to_a_hit_a_second_later() {
    let depth = |person: &mut Person| {
        let Shape::Ball(centre, _) = person.marks()[0] else { panic!() };
        HAND.z - centre.0.z
    };
    with("ray-cursor", &[[0.0, 0.0, -2.4], [0.2, 0.0, -3.2], [0.2, 0.0, -6.0]], |person| {
        for (seconds, gain, lit) in [(0.6, 30.0, 1), (0.2, 90.0, 1), (0.1, 150.0, 2)] {
            assert!((depth(person) - (2.0 - RADIUS)).abs() < 1e-6);
            person.over(0.1, |it, _| it.dominant.stick = DVec2::new(0.1, -0.5));
            person.over(seconds, |it, share| it.dominant.stick.y += share);
            person.over(0.9, |it, _| it.dominant.stick = DVec2::ZERO);
            assert!(
                (depth(person) - (2.0 - RADIUS + gain * 0.02)).abs() < 1e-6,
                "{}",
                depth(person)
            );
            assert_eq!(person.lit(), Some(lit));
            assert_eq!(person.rest(0.2).lit(), Some(0));
        }
        assert_eq!(person.hands.placement(), Placement::IDENTITY);
    });
}

#[test]
fn intenselect_changes_its_target_when_the_scores_cross_whatever_the_frame_rate() {
    // e^(−t / 0.2) = 1 − e^(−t / 0.133) at 0.112 s.
    with("intenselect", &[[0.0, 0.0, -2.4], [0.5, 0.0, -2.4]], |person| {
        assert_eq!(person.rest(2.0).lit(), Some(0));
        assert_eq!(
            person.over(0.1, |it, _| pose(&mut it.dominant).position.x = 0.5).lit(),
            Some(0)
        );
        assert_eq!(person.rest(1.0 / 30.0).lit(), Some(1));
        // 2 m away the cone's radius is 2^0.8 tan 5°, or 0.152 m.
        assert_eq!(person.shift([0.15, 0.0, 0.0], 0.1).rest(2.0).lit(), Some(1));
        assert_eq!(person.shift([0.005, 0.0, 0.0], 0.1).rest(2.0).lit(), None);
    });
}

#[test]
fn what_a_hand_does_while_it_is_lost_does_not_count() {
    for (name, gain) in
        [("homer", 5.0), ("scaled-homer", 5.0 * 0.1 / 1.5), ("prism-scaling", 1.0 / 3.0)]
    {
        with(name, &[[0.0, 0.0, -2.0]], |person| {
            person
                .select(true)
                .shift([0.1, 0.0, 0.0], 1.0)
                .over(0.5, |it, _| it.dominant.pose = None);
            person.over(0.1, |it, _| it.dominant.pose = Some(Pose::at(HAND + DVec3::X)));
            person.shift([0.1, 0.0, 0.0], 1.0).has(0, [0.2 * gain, 0.0, -2.0], 1e-9);
        });
    }
}

#[test]
fn a_menu_and_a_mouse_are_never_a_plugins() {
    with("go-go", &[[0.0, 0.0, -3.0]], |person| {
        person.shift([0.0, 0.0, -0.2], 0.2).over(0.1, |it, _| it.dominant.menu = true);
        let feedback = person.hands.feedback(&person.drawing);
        assert!(feedback.menu.is_some() && feedback.tip.is_none());
        assert_eq!(Some(feedback.rays[0].pose), person.frame.dominant.pose);
        person.over(0.1, |it, _| it.dominant.cancel = true);
        assert_eq!(person.lit(), None);
        let source = crate::Source { profile: crate::PointerProfile::MOUSE, screens: Vec::new() };
        person.hands.run(&mut person.drawing, crate::Action::ChangeSource(source)).unwrap();
        assert_eq!(person.rest(0.1).lit(), Some(0));
    });
}
