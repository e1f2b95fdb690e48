//! `clusters`, and the choice that `auto` makes.

use std::collections::HashSet;

use glam::{DMat3, DVec2};
use skein_scene::DrawingPoint;

use super::*;

/// The share of a sample of vertices' ten nearest, from the front, that are in their own group.
fn kept_together(points: &[DVec3], groups: &[f64]) -> f64 {
    let share = |vertex: usize| {
        let apart = |(other, point): (usize, &DVec3)| {
            ((point - points[vertex]).truncate().length().to_bits(), other)
        };
        let mut order: Vec<_> = points.iter().enumerate().map(apart).collect();
        let nearest = order.select_nth_unstable(11).0.iter();
        (nearest.filter(|it| groups[it.1] == groups[vertex]).count() - 1) as f64 / 10.0
    };
    mean(&Vec::from_iter((0..points.len()).step_by(points.len() / 200 + 1).map(share)))
}

/// The pixels that hold a vertex, over the vertices, when the front view fills 1024 × 1024.
fn visible(points: &[DVec3]) -> f64 {
    let flat = || points.iter().map(|point| point.truncate());
    let least = flat().fold(DVec2::INFINITY, DVec2::min);
    let side = (flat().fold(DVec2::NEG_INFINITY, DVec2::max) - least).max_element();
    let pixels = flat().map(|point| ((point - least) / side * 1023.0).as_uvec2());
    HashSet::<_>::from_iter(pixels).len() as f64 / points.len() as f64
}

/// The least spread in any direction, over the greatest.
fn thickness(points: &[DVec3]) -> f64 {
    let centre = points.iter().sum::<DVec3>() / points.len() as f64;
    let outer = |it: DVec3| DMat3::from_cols(it * it.x, it * it.y, it * it.z);
    let covariance: DMat3 = points.iter().map(|point| outer(point - centre)).sum();
    let greatest = |matrix: DMat3| {
        (matrix * (0..200).fold(DVec3::ONE, |axis, _| (matrix * axis).normalize())).length()
    };
    (greatest(covariance) * greatest(covariance.inverse())).sqrt().recip()
}

fn choice(layout: &str, graph: &Document) -> String {
    try_run(layout, graph).unwrap().1.trim_start_matches("Laid out by ").trim_end().into()
}

#[test]
fn planted_groups_are_apart_from_the_front_in_a_drawing_that_has_depth() {
    let all: [&[usize]; 4] = [&[150; 2], &[80; 3], &[40; 25], &[900, 300, 100, 60, 40, 30]];
    for (seed, sizes) in all.into_iter().enumerate() {
        let (graph, groups) = planted(sizes, 5, 0.1, seed as u64);
        let (drawing, log) = try_run(&format!("auto seed={seed}"), &graph).unwrap();
        assert!(log.starts_with("Laid out by clusters: "), "{sizes:?}: {log}");
        let points = points(&drawing);
        let scores = [kept_together(&points, &groups), visible(&points), thickness(&points)];
        assert!(scores[0] > 0.93 && scores[1] > 0.99 && scores[2] > 0.4, "{sizes:?}: {scores:?}");

        // They are the communities that the analysis finds, so its colours match.
        let found = column(&run(&format!("community seed={seed}"), &graph), "community");
        assert!(kept_together(&points, &found) > 0.99, "{sizes:?}");
    }
}

#[test]
fn groups_that_have_edges_between_them_are_near_each_other() {
    let random = &mut Rng::with_seed(1);
    let (inside, _) = planted(&[40; 16], 6, 0.0, 1);
    // The groups form a ring, in an order that is not that of their numbers.
    let mut member = |place: usize| place * 7 % 16 * 40 + random.usize(..40);
    let between: Vec<_> = (0..16 * 8).map(|it| [member(it), member(it + 1)]).collect();
    let drawing = run("clusters", &graph(640, [edges(&inside), between].concat()));
    let (lengths, points) = (lengths(&drawing), points(&drawing));
    let related = mean(&lengths[inside.edge_count()..]);
    let any =
        mean(&Vec::from_iter((0..640).map(|it| points[it].distance(points[random.usize(..640)]))));
    assert!(related < 0.62 * any, "{related} against {any}");
}

#[test]
fn a_random_graph_is_given_no_communities() {
    let sizes = [(60, 90), (60, 300), (400, 500), (400, 4000), (3000, 4500), (3000, 15_000)];
    for (model, (n, m)) in
        ["uniform", "preferential"].into_iter().flat_map(|it| sizes.map(|size| (it, size)))
    {
        let graph = generate(&format!("random-graph model={model} n={n} m={m} seed={m}"));
        assert_eq!(
            choice("clusters", &graph),
            "stress: it has no clear communities",
            "{model} {n} {m}"
        );
        let analysed = run("community only-if-clear=true", &graph);
        assert!(analysed.vertex_attributes().column("community").is_none(), "{model} {n} {m}");
    }
    // Nor do weights make any, nor a higher resolution, nor a second component.
    let (mut weighted, random) = (generate("random-graph n=400 m=1600"), &mut Rng::with_seed(1));
    let second = edges(&weighted).into_iter().map(|ends| ends.map(|end| end + 400));
    let twice = graph(800, edges(&weighted).into_iter().chain(second));
    set_weights(&mut weighted, (0..1600).map(|_| (6.0 * random.f64()).exp()));
    for (layout, graph) in
        [("clusters", &weighted), ("clusters resolution=3", &twice), ("auto", &twice)]
    {
        assert_eq!(choice(layout, graph), "stress: it has no clear communities", "{layout}");
    }
}

#[test]
fn auto_draws_meshes_and_trees_just_as_stress_does() {
    let diagonals = (12..144).filter(|it| it % 12 > 0).map(|it| [it - 13, it]);
    let triangles = graph(144, edges(&lattice(12)).into_iter().chain(diagonals));
    let solids = (4..9).map(|side| generate(&format!("grid x={side} y={side} z={side}")));
    let others = [
        triangles,
        ring(300),
        path(5),
        generate("tree arity=4 depth=5"),
        generate("complete n=50"),
    ];
    for graph in [7, 9, 12, 40].map(lattice).into_iter().chain(solids).chain(others) {
        let (drawing, log) = try_run("auto", &graph).unwrap();
        assert!(log.starts_with("Laid out by stress: "), "{}: {log}", graph.vertex_count());
        assert!(points(&drawing) == points(&run("stress", &graph)), "{}", graph.vertex_count());
    }
    // Asked for by name, the patches of a mesh are communities enough.
    assert!(choice("clusters", &lattice(40)).starts_with("clusters: "));
}

#[test]
fn communities_follow_the_weights_or_say_why_not() {
    let mut complete = generate("complete n=60");
    let is_inside = |[from, to]: [usize; 2]| from % 3 == to % 3;
    let weights = Vec::from_iter(
        edges(&complete).into_iter().map(|it| if is_inside(it) { 20.0 } else { 1.0 }),
    );
    set_weights(&mut complete, weights);
    assert_eq!(choice("auto", &complete), "clusters: 3 communities");
    assert_eq!(choice("auto weight-attribute=", &complete), "stress: it has no clear communities");

    let (mut signed, _) = planted(&[50; 4], 5, 0.05, 1);
    set_weights(&mut signed, [-1.0]);
    let log = choice("auto", &signed);
    assert!(log.contains("ignore the weights") && log.ends_with("4 communities"), "{log}");
    let error = try_run("auto weight-attribute=km", &signed).unwrap_err().to_string();
    assert!(error.contains(r#"no edge has the attribute "km""#), "{error}");
}

#[test]
fn clusters_keep_their_size_about_a_pin_and_a_new_vertex_lands_among_its_neighbours() {
    let (graph, groups) = planted(&[60; 6], 5, 0.08, 2);
    let (mut pinned, before) = (run("auto", &graph), run("auto", &graph));
    set(&mut pinned, "pinned", [0, 70, 140].map(|vertex| (vertex, Value::Bool(true))));
    let (after, log) = try_run("auto", &pinned).unwrap();
    assert_eq!(log, "Laid out by clusters: 6 communities\n");
    let ratio = mean(&lengths(&after)) / mean(&lengths(&before));
    assert!((0.75..1.33).contains(&ratio), "{ratio}");
    assert!(kept_together(&points(&after), &groups) > 0.85);

    let mut partly = before.clone();
    partly.apply(&Edit::Move(vec![(VertexId(5), None::<DrawingPoint>)])).unwrap();
    let request = RunRequest { keep_placed: true, ..RunRequest::default() };
    host().run(&request, &mut partly, |_| {}).unwrap();
    let points = points(&partly);
    let nearest =
        (0..360).filter(|&it| it != 5).min_by_key(|&it| points[it].distance(points[5]).to_bits());
    assert_eq!(groups[nearest.unwrap()], groups[5]);
}

#[test]
#[ignore = "needs ../shared"]
fn public_small_worlds_show_their_communities_and_the_power_grid_its_distances() {
    // The groups are those of another search than the layout's own.
    let graph = read_shared("graphs/bench/pgp-giant.mtx.gz");
    let groups = column(&run("community seed=99", &graph), "community");
    let drawing = run("auto", &graph);
    let points = points(&drawing);
    let scores = [
        kept_together(&points, &groups),
        neighbours_kept(&drawing),
        visible(&points),
        thickness(&points),
    ];
    assert!(scores.iter().zip([0.9, 0.6, 0.95, 0.4]).all(|(&it, least)| it > least), "{scores:?}");

    let grid = read_shared("graphs/bench/us-power-grid.mtx.gz");
    assert_eq!(choice("auto", &grid), "stress: its paths are long, as in a mesh or a road map");
}
