//! `stress`, `force`, `spring` and `gem3d`.

use skein_scene::DrawingPoint;
use skein_view::geometry::Bounds;

use super::*;
use crate::support::Sandbox;

const ITERATIVE: [&str; 4] = ["stress", "force", "spring", "gem3d"];

/// The mean squared relative error of the distances from a sample of vertices, at the best scale.
fn stress(document: &Document) -> f64 {
    let (points, mut ratios) = (points(document), Vec::new());
    for source in (0..points.len()).step_by(points.len() / 40 + 1) {
        let others = hops(document, source).into_iter().zip(&points);
        let others = others.filter_map(|(hops, point)| Some((hops.filter(|&it| it > 0)?, point)));
        ratios.extend(others.map(|(hops, point)| point.distance(points[source]) / hops as f64));
    }
    1.0 - mean(&ratios).powi(2) / mean(&Vec::from_iter(ratios.iter().map(|it| it * it)))
}

#[test]
fn stress_finds_the_shape_of_paths_rings_lattices_and_cliques() {
    // The bounds are just above what minimising over all pairs reaches.
    for (graph, most) in [
        (path(2), 1e-6),
        (path(3), 1e-3),
        (generate("complete n=4"), 1e-4),
        (path(50), 1e-4),
        (path(3000), 1e-4),
        (ring(40), 0.017),
        (ring(3000), 0.018),
        (lattice(10), 0.017),
        (lattice(60), 0.0125),
    ] {
        let drawing = run("stress", &graph);
        let (count, stress, lengths) = (graph.vertex_count(), stress(&drawing), lengths(&drawing));
        assert!(stress < most, "{stress} for {count} vertices");
        assert!(lengths.iter().all(|length| (0.4..2.0).contains(length)), "{count}: {lengths:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn on_the_power_grid_stress_keeps_distances_and_force_keeps_neighbours() {
    let graph = read_shared("graphs/bench/us-power-grid.mtx.gz");
    let (by_stress, by_force) = (run("stress", &graph), run("force", &graph));
    assert!(stress(&by_stress) < 0.032, "{}", stress(&by_stress));
    assert!(neighbours_kept(&by_force) > 0.7, "{}", neighbours_kept(&by_force));
}

#[test]
fn each_unfolds_a_cube_a_lattice_a_tree_and_a_ring() {
    let graphs = ["grid x=2 y=2 z=2", "grid x=4 y=4 z=4", "tree depth=5", "outerplanar n=30 p=0"];
    for (layout, graph) in ITERATIVE.into_iter().flat_map(|layout| graphs.map(|it| (layout, it))) {
        let drawing = run(layout, &generate(graph));
        let (stress, length) = (stress(&drawing), mean(&lengths(&drawing)));
        assert!(
            stress < 0.1 && (0.8..1.5).contains(&length),
            "{layout} {graph}: {stress}, {length}"
        );
    }
}

#[test]
fn force_draws_clusters_apart_and_twins_do_not_fall_together() {
    let clique = |first: usize| {
        (first..first + 12).flat_map(move |high| (first..high).map(move |low| [low, high]))
    };
    let bridges = (0..6).map(|it| [12 * it, (12 * it + 13) % 72]);
    let caves = graph(72, (0..6).flat_map(|it| clique(12 * it)).chain(bridges));
    let lengths = lengths(&run("force", &caves));
    let (own, between) = (mean(&lengths[..6 * 66]), mean(&lengths[6 * 66..]));
    assert!(between > 3.0 * own, "{own} inside, and {between} between");

    for layout in ITERATIVE {
        for graph in ["bipartite left=12 right=40 p=1", "tree arity=40 depth=2", "complete n=30"] {
            let gaps = gaps(&run(layout, &generate(graph)));
            assert!(gaps.iter().all(|&gap| gap > 1e-3), "{layout} {graph}: {gaps:?}");
        }
    }
}

#[test]
fn weights_make_edges_shorter_or_longer() {
    let mut graph = path(41);
    let weights = (0..40).map(|it| (EdgeId(it), Some(Value::Integer(if it < 20 { 1 } else { 4 }))));
    graph.apply(&Edit::SetEdgeAttribute("km".into(), weights.collect())).unwrap();
    for (settings, expected) in [
        ("stress weights=length", 3.9..4.1),
        ("stress weights=strength", 0.24..0.26),
        ("stress", 0.99..1.01),
        ("force weights=length", 1.4..4.0),
        ("force weights=strength", 0.2..0.7),
    ] {
        let lengths = lengths(&run(&format!("{settings} weight-attribute=km"), &graph));
        let ratio = mean(&lengths[20..]) / mean(&lengths[..20]);
        assert!(expected.contains(&ratio), "{settings}: {ratio}");
    }
    let error = try_run("stress weights=length", &graph).unwrap_err().to_string();
    assert_eq!(error, r#"stress failed: no edge has the attribute "weight""#);
    graph
        .apply(&Edit::SetEdgeAttribute("km".into(), vec![(EdgeId(0), Some(Value::Integer(0)))]))
        .unwrap();
    let error =
        try_run("stress weights=length weight-attribute=km", &graph).unwrap_err().to_string();
    assert!(error.contains(r#"from "0" to "1" has a km that is not above 0"#), "{error}");
}

#[test]
fn force_parts_twins_that_strong_pulls_would_bring_together() {
    // Each clique's members have the same neighbours, and far more than most vertices.
    let cliques = (0..120).flat_map(|high| (high / 30 * 30..high).map(move |low| [low, high]));
    let hubs = (0..120).map(|member| [member, 120 + member / 30]);
    let sparse = (121..1500).map(|vertex| [120 + (vertex - 121) / 2, vertex]);
    let drawing = run("force", &graph(1500, cliques.chain(hubs).chain(sparse)));
    let least = gaps(&drawing).into_iter().fold(f64::MAX, f64::min);
    assert!(least > 0.02 * mean(&lengths(&drawing)), "{least}");
}

#[test]
fn strengths_of_any_range_leave_a_drawing_in_proportion() {
    let random = &mut Rng::with_seed(1);
    let (mut chain, mut web) = (path(12), generate("random-graph n=70 m=600"));
    set_weights(
        &mut chain,
        [5000.0, 800.0, 950.0, 60.0, 40.0, 25.0, 4e3, 700.0, 90.0, 2e-3, 1e-300],
    );
    set_weights(&mut web, (0..600).map(|_| (30.0 * random.f64()).exp()));
    for (layout, graph) in
        ["stress", "force", "auto"].into_iter().flat_map(|it| [(it, &chain), (it, &web)])
    {
        let drawing = run(&format!("{layout} weights=strength"), graph);
        let mut lengths = lengths(&drawing);
        assert!(graph == &web || (lengths[0] < lengths[3] && lengths[3] < lengths[10]), "{layout}");
        lengths.sort_by(f64::total_cmp);
        let (median, longest) = (lengths[lengths.len() / 2], lengths[lengths.len() - 1]);
        assert!(longest < 10.0 * median, "{layout}: {longest} against {median}");
        assert!(gaps(&drawing).iter().all(|&gap| gap > 0.01 * median), "{layout}");
    }
}

#[test]
fn forces_come_to_rest_on_a_path() {
    let lengths = lengths(&run("force", &path(12)));
    assert!(lengths[1..10].array_windows().all(|[a, b]| (a / b - 1.0).abs() < 0.05), "{lengths:?}");
}

#[test]
fn two_dimensions_give_a_flat_drawing_with_components_twins_and_pins() {
    let (groups, _) = planted(&[300; 4], 4, 0.05, 1);
    let leaves = (1200..1260).map(|leaf| [0, leaf]);
    let pairs = (1260..1300).step_by(2).map(|it| [it, it + 1]);
    let free = graph(1310, edges(&groups).into_iter().chain(leaves).chain(pairs));
    let mut pinned = free.clone();
    pinned.apply(&Edit::Move(vec![(VertexId(9), Some(DrawingPoint::new(3.0, 4.0, 5.0)))])).unwrap();
    set(&mut pinned, "pinned", [(9, Value::Bool(true))]);
    for layout in ["stress", "force", "clusters", "auto"] {
        let drawing = run(&format!("{layout} dimensions=2"), &free);
        assert!(points(&drawing).iter().all(|point| point.z.to_bits() == 0), "{layout}");
        assert!(gaps(&drawing).iter().all(|&gap| gap > 1e-4), "{layout}");
        let raised = points(&run(&format!("{layout} dimensions=2"), &pinned));
        assert!(
            raised.iter().filter(|it| it.z != 0.0).eq([&DVec3::new(3.0, 4.0, 5.0)]),
            "{layout}"
        );
    }
    let flat = stress(&run("stress dimensions=2", &lattice(40)));
    assert!(flat < 0.015, "{flat}");
}

#[test]
fn components_are_packed_apart() {
    let mut random = Rng::with_seed(3);
    let graph = graph(150, (0..90).map(|_| [random.usize(..150), random.usize(..150)]));
    let components = column(&run("component", &graph), "component");
    for layout in ITERATIVE.into_iter().chain(["cone-tree", "hyperbolic", "layered"]) {
        let points = points(&run(layout, &graph));
        let of = |component: usize| {
            let members = points.iter().zip(&components).filter(|(_, it)| **it == component as f64);
            Bounds::around(members.map(|(point, _)| DrawingPoint(*point)))
        };
        let balls: Vec<_> = (0..).map_while(of).collect();
        assert!(balls.len() > 50);
        for (first, second) in
            (0..balls.len()).flat_map(|it| balls[..it].iter().zip([balls[it]].into_iter().cycle()))
        {
            let apart = first.centre().0.distance(second.centre().0) - first.radius - second.radius;
            assert!(apart > 0.99, "{layout}: {apart}");
        }
    }
}

#[test]
fn the_drawing_forms_about_its_pins_at_their_scale() {
    let corners = [
        (0, (900.0, 0.1, 7.0)),
        (7, (900.0, 70.1, 7.0)),
        (56, (900.0, 0.1, 77.0)),
        (63, (900.0, 70.1, 77.0)),
    ];
    let mut graph = graph(66, edges(&lattice(8)).into_iter().chain([[64, 65]]));
    let moves =
        corners.map(|(vertex, (x, y, z))| (VertexId(vertex), Some(DrawingPoint::new(x, y, z))));
    graph.apply(&Edit::Move(moves.into())).unwrap();
    set(&mut graph, "pinned", corners.map(|(vertex, _)| (vertex as usize, Value::Bool(true))));
    for layout in ITERATIVE {
        let (drawing, log) = try_run(layout, &graph).unwrap();
        assert!(
            moves.iter().all(|&(vertex, at)| drawing.position(vertex) == at) && log.is_empty(),
            "{log}"
        );
        let lengths = lengths(&drawing);
        assert!(lengths.iter().all(|length| (4.0..22.0).contains(length)), "{layout}: {lengths:?}");
        assert!(gaps(&drawing).iter().all(|&gap| gap > 3.0), "{layout}");
    }
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    sandbox
        .run("generate random-graph -o in.json --set n=2500 --set m=7500 --set model=small-world")
        .ok();
    for layout in ["stress", "force --set rounds=10", "clusters"] {
        let run = |seed: u32, threads: &str| {
            let mut command =
                sandbox.command(&format!("layout in.json -o - --with {layout} --seed {seed}"));
            command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
        };
        let first = run(1, "1");
        assert!(first.len() > 100_000 && first == run(1, "7") && first != run(2, "1"), "{layout}");
    }
}

#[test]
fn gem3d_refuses_what_would_take_hours_and_names_another() {
    let error = try_run("gem3d", &path(20_001)).unwrap_err().to_string();
    assert!(error.contains("20001 vertices") && error.contains("force takes any"), "{error}");
}
