//! Each grid layout is free of crossings, exactly, and keeps within its stated volume.

use skein_view::geometry::Check;

use super::*;

/// Asserts a clean drawing on the grid, and gives its box.
#[track_caller]
fn clean_box(words: &str, graph: &Document, most_bends: usize) -> [usize; 3] {
    let check = Check::of(&run(words, graph), 1).unwrap();
    assert!(check.is_clean() && check.on_grid, "{words} on {:?}: {check:?}", edges(graph));
    assert!(check.max_bends <= most_bends, "{words}");
    check.grid_box.unwrap().sides().map(|side| side.try_into().unwrap())
}

fn volume(sides: [usize; 3]) -> usize {
    sides.into_iter().product()
}

fn prime_from(least: usize) -> usize {
    (least.max(2)..).find(|&it| (2..it).all(|divisor| it % divisor != 0)).unwrap()
}

fn simple_graphs() -> impl Iterator<Item = Document> {
    (0..25).map(|seed| random_simple(&mut Rng::with_seed(seed), 22))
}

#[test]
fn the_grid_makes_room_for_sizes_and_changes_them_only_on_request() {
    let plain = generate("outerplanar n=12");
    let mut sized = plain.clone();
    set(&mut sized, "size", [(0, Value::Integer(30)), (1, Value::Real(3.0))]);
    let size = |drawing: &Document| drawing.vertex_attributes().get(VertexId(0), "size").cloned();
    for layout in
        ["moment-curve", "colour-grid", "prism", "tracks", "one-bend", "two-bend", "orthogonal"]
    {
        let unit = points(&run(layout, &plain));
        for (setting, step, expected) in [
            ("", 64.0, Value::Integer(30)),
            ("spread=false", 1.0, Value::Integer(30)),
            ("shrink=true", 1.0, Value::Real(0.6)),
        ] {
            let words = format!("{layout} {setting}");
            let drawing = run(&words, &sized);
            assert_eq!(size(&drawing), Some(expected), "{words}");
            assert_eq!(
                points(&drawing),
                Vec::from_iter(unit.iter().map(|it| it * step)),
                "{words}"
            );
            clean_box(&words, &sized, 3);
        }
    }
}

/// These come from a prototype of each construction.
#[test]
fn boxes_are_those_of_the_constructions() {
    let [k8, k16, k32] = [8, 16, 32].map(|n| generate(&format!("complete n={n}")));
    let k8_8 = generate("bipartite left=8 right=8 p=1");
    let four_parts = graph(16, edges(&k16).into_iter().filter(|[from, to]| from / 4 != to / 4));
    for (words, graph, bends, expected) in [
        ("moment-curve", &k8, 0, [8, 10, 10]),
        ("moment-curve", &k16, 0, [16, 17, 16]),
        ("one-bend", &k16, 1, [2, 16, 65]),
        ("one-bend", &k32, 1, [5, 32, 108]),
        ("one-bend construction=parabola", &k16, 1, [5, 35, 16]),
        ("two-bend", &k16, 2, [2, 16, 29]),
        ("colour-grid", &k8_8, 0, [2, 23, 23]),
        ("colour-grid", &four_parts, 0, [4, 26, 70]),
        ("orthogonal", &k16, 3, [17, 16, 16]),
    ] {
        assert_eq!(clean_box(words, graph, bends), expected, "{words}");
    }
}

#[test]
fn the_straight_line_layouts_take_any_simple_graph() {
    for graph in simple_graphs() {
        let n = graph.vertex_count();
        assert!(volume(clean_box("moment-curve", &graph, 0)) <= n * prime_from(n).pow(2));

        let [pieces, along, _] = clean_box("colour-grid", &graph, 0);
        let highest = graph.vertices().map(|it| graph.degree(it)).max().unwrap();
        assert!(
            pieces <= 2 * highest + 1
                && along * pieces <= (2 * n + pieces) * prime_from(2 * pieces - 1)
        );

        let sides @ [tracks, ..] = clean_box("tracks", &graph, 0);
        assert!(
            tracks <= n && volume(sides) <= tracks * prime_from(tracks).pow(2) * (n + 1 - tracks)
        );
    }
    for graph in [generate("tree arity=3 depth=4"), lattice(12)] {
        assert_eq!(clean_box("tracks", &graph, 0)[0], 3);
    }
    assert_eq!(clean_box("colour-grid", &path(40), 0)[0], 2);
}

#[test]
fn one_bend_takes_any_simple_graph_in_all_three_ways() {
    // Only larger graphs have three packets.
    let large = [generate("random-graph n=70 m=250"), generate("random-graph n=300 m=250")];
    for graph in simple_graphs().chain(large) {
        let (n, size) = (graph.vertex_count(), graph.vertex_count() + graph.edge_count());
        let logarithm = (n as f64).log2().max(1.0);
        assert!(
            volume(clean_box("one-bend", &graph, 1)) as f64
                <= 16.0 * (n.pow(3) as f64) / logarithm.powi(2)
        );
        assert!(
            volume(clean_box("one-bend construction=parabola", &graph, 1)) as f64
                <= 8.0 * (n as f64).powf(2.5)
        );
        assert!(volume(clean_box("one-bend construction=search", &graph, 1)) <= 8 * size);
    }
    let doubled = graph(5, edges(&ring(5)).repeat(3));
    clean_box("one-bend construction=search", &doubled, 1);
    let error = try_run("one-bend construction=search", &path(6000)).unwrap_err().to_string();
    assert!(error.contains("morin-wood takes any"), "{error}");
}

#[test]
fn two_bend_takes_any_graph() {
    for graph in simple_graphs() {
        assert!(volume(clean_box("two-bend", &graph, 2)) < 4 * graph.vertex_count().pow(2));
    }
    for seed in 0..25 {
        clean_box("two-bend", &random_multigraph(&mut Rng::with_seed(seed), 10, 9), 2);
    }
    let (_, log) = try_run("moment-curve", &graph(2, [[0, 1], [1, 0], [1, 1]])).unwrap();
    assert!(
        log.contains("parallel edges, of which there are 1; two-bend can") && log.contains("loops")
    );
}

#[test]
fn orthogonal_follows_the_axes_up_to_degree_six_and_warns_above() {
    for seed in 0..60 {
        let graph = random_multigraph(&mut Rng::with_seed(seed), 14, 6);
        assert!(volume(clean_box("orthogonal", &graph, 3)) <= 27 * graph.vertex_count().pow(3));
        let drawing = run("orthogonal", &graph);
        for (id, edge) in drawing.edges() {
            let [source, target] =
                [edge.source, edge.target].map(|end| drawing.position(end).unwrap());
            let corners = [&[source], drawing.bends(id), &[target]].concat();
            let axes = corners.windows(2).map(|it| it[0].0.cmpne(it[1].0).bitmask().count_ones());
            assert!(axes.into_iter().all(|axes| axes == 1), "seed {seed}");
        }
    }
    for graph in simple_graphs().filter(|it| it.vertices().any(|vertex| it.degree(vertex) > 6)) {
        let n = graph.vertex_count();
        assert!(volume(clean_box("orthogonal", &graph, 3)) <= (n + 1) * n * n);
    }
    let (_, log) = try_run("orthogonal", &generate("tree arity=7 depth=1")).unwrap();
    assert!(log.starts_with(r#""0" has 7 edges"#), "{log}");
}

#[test]
fn prism_takes_every_outerplanar_graph_and_no_other() {
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let (count, kept) = (random.usize(1..40), 0.5 + 0.7 * random.f64());
        let mut names: Vec<_> = (0..count).collect();
        random.shuffle(&mut names);
        let all = edges(&generate(&format!("outerplanar n={count} seed={seed}"))).into_iter();
        let some = all.filter(|_| random.f64() < kept).map(|ends| ends.map(|end| names[end]));
        let [x, y, z] = clean_box("prism", &graph(count, some), 0);
        assert!(x <= 2 && y <= 2 && z <= count, "seed {seed}");
    }
    // A graph is outerplanar if it stays planar with one more vertex that is joined to all.
    let mut refused = 0;
    for seed in 0..60 {
        let some = generate(&format!("random-graph n=8 m=10 seed={seed}"));
        let with_apex = graph(9, edges(&some).into_iter().chain((0..8).map(|it| [it, 8])));
        let outcome = try_run("prism", &some).map_err(|error| error.to_string());
        assert_eq!(outcome.is_ok(), try_run("planarity", &with_apex).unwrap().1 == "planar\n");
        refused += outcome.err().map_or(0, |error| usize::from(error.contains("tracks takes any")));
    }
    assert!((10..50).contains(&refused), "{refused}");
    assert_eq!(run("prism guides=true", &path(9)).stage().props.len(), 3);
}
