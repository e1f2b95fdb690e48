//! The hands' measures, and path tracing's graphs.

use super::*;
use crate::design::TaskGraph;

#[test]
fn the_hand_that_starts_first_leads_whichever_hand_points() {
    for (handedness, sign, share) in [("right", 1.0, 0.4), ("left", -1.0, 0.6)] {
        let mut pilot = Pilot::new(
            "docking",
            &format!("settings = {{ timeout = 5, handedness = '{handedness}' }}"),
        );
        pilot.until(is_in_trial);
        let mut start = None;
        // The left hand moves from 1 s to 3 s, and the right from 2 s to 4 s and further.
        let script = |frame: &mut InputFrame| {
            let time = frame.t - *start.get_or_insert(frame.t);
            let hand = |from: f64, speed: f64| Hand {
                pose: Some(Pose::at(DVec3::X * speed * (time - from).clamp(0.0, 2.0))),
                ..Hand::default()
            };
            (frame.other, frame.dominant) = (hand(1.0, 0.2), hand(2.0, 0.3));
        };
        // The hands jump into place during an attempt that does not count.
        let still = |frame: &mut InputFrame| {
            let hand = Hand { pose: Some(Pose::at(DVec3::ZERO)), ..Hand::default() };
            (frame.other, frame.dominant) = (hand, hand);
        };
        pilot.runner.decide(OperatorDecision::Repeat, "");
        pilot.play(20, still);
        pilot.runner.act(skein_interact::Action::Choose);
        pilot.play(160, script);
        let found = ["other_lead", "overlap", "other_share"].map(|it| pilot.number(it));
        for (found, (expected, slack)) in
            found.into_iter().zip([(sign, 0.11), (1.0 / 3.0, 0.04), (share, 1e-6)])
        {
            assert!((found - expected).abs() < slack, "{handedness}: {found} is not {expected}");
        }
    }
}

#[test]
fn path_tracing_has_the_edges_and_the_shortest_path_that_are_asked_for() {
    let mut random = fastrand::Rng::with_seed(4);
    for (path_length, has_path) in (2..=5).flat_map(|length| [(length, true), (length, false)]) {
        let settings = TrialSettings {
            vertices: 60,
            edges: Some(70),
            path_length,
            ..TrialSettings::default()
        };
        let (graph, targets) = TaskGraph::random(&settings, &mut random);
        assert_eq!(graph.neighbours.iter().map(|it| it.len()).sum::<usize>(), 140);
        let [from, to] = graph.path_ends(&targets, path_length, has_path).unwrap();
        let mut hops = vec![99; 60];
        hops[from] = 0;
        for vertex in (0..60).cycle().take(3600) {
            hops[vertex] = graph.neighbours[vertex]
                .iter()
                .map(|&it| hops[it] + 1)
                .fold(hops[vertex], usize::min);
        }
        assert!(hops.iter().all(|&it| it < 99));
        assert!(if has_path { hops[to] == path_length } else { hops[to] > path_length });
    }
    for (settings, expected) in [
        ("edges = 20", "from 29 to 435"),
        ("edges = 300", "seldom have two targets"),
        ("path_length = 6", "from 2 to 5"),
    ] {
        let error = parse(&format!("task = 'path-tracing'\nsettings.{settings}")).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    assert!(
        parse("task = 'path-tracing'\nsettings.vertices = 2000\nvary.path_length = [2, 5]").is_ok()
    );
}
