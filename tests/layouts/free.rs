//! What holds for every layout, and the shapes of those that are neither iterative nor on the grid.

use skein_scene::DrawingPoint;

use super::*;

#[test]
fn every_layout_places_every_vertex_of_any_graph_apart() {
    let mut random = Rng::with_seed(1);
    let mut graphs =
        vec![graph(0, []), graph(1, [[0, 0]]), graph(5, []), graph(2, [[0, 1], [1, 0]])];
    graphs.extend((0..4).map(|_| random_multigraph(&mut random, 30, 3)));
    graphs.push(graph_of(9, (0..20).map(|_| [random.usize(..9), random.usize(..9)]), true));
    let layouts = layouts();
    assert_eq!(layouts.len(), 21);
    for (layout, graph) in
        layouts.iter().flat_map(|layout| graphs.iter().map(move |it| (layout, it)))
    {
        match try_run(layout, graph) {
            Err(error) => assert!(error.to_string().contains("not outerplanar"), "{error}"),
            Ok((drawing, _)) => {
                // These two solve equations, which put vertices that have the same neighbours together.
                let least =
                    if ["spectral", "tutte"].contains(&layout.as_str()) { 0.0 } else { 0.01 };
                assert!(
                    gaps(&drawing).iter().all(|&gap| gap >= least),
                    "{layout}: {:?}",
                    edges(graph)
                );
                assert_eq!(edges(&drawing), edges(graph));
            }
        }
    }
}

#[test]
fn every_layout_suits_the_sizes_drops_old_bends_and_leaves_pins() {
    let mut tree = run("random", &generate("tree arity=3 depth=3"));
    let bend = vec![DrawingPoint::new(500.0, 0.5, 0.5)];
    tree.apply(&Edit::SetBends(vec![(EdgeId(7), bend.clone())])).unwrap();
    let (mut sized, mut pinned, size) = (tree.clone(), tree.clone(), 30.0);
    set(&mut sized, "size", (0..40).map(|vertex| (vertex, Value::Integer(30))));
    set(&mut pinned, "pinned", [(3, Value::Bool(true))]);
    for layout in layouts() {
        let drawing = run(&format!("{layout} seed=2"), &sized);
        assert_ne!(drawing.bends(EdgeId(7)), bend, "{layout}");
        assert_eq!(column(&drawing, "size"), [size; 40], "{layout}");
        let mut gaps = gaps(&drawing);
        gaps.sort_by(f64::total_cmp);
        assert!(gaps[20] > 1.5 * size && gaps[20] < 200.0 * size, "{layout}: {gaps:?} for {size}");

        match try_run(&format!("{layout} seed=2"), &pinned) {
            Ok((drawing, _)) => assert_eq!(points(&drawing)[3], points(&tree)[3], "{layout}"),
            Err(error) => {
                assert!(layout == "tutte" && error.to_string().contains("3 pins"), "{error}")
            }
        }
    }
    let (_, log) = try_run("circular", &pinned).unwrap();
    assert_eq!(log, "pinned vertices that stay, though it would move them: 1\n");
}

#[test]
fn a_ring_comes_out_round_and_a_lattice_keeps_together_on_a_sphere() {
    let shuffled = graph(31, (0..31).map(|it| [it * 7 % 31, (it + 1) * 7 % 31]));
    assert!(lengths(&run("circular", &shuffled)).iter().all(|length| (length - 1.0).abs() < 1e-9));
    assert!(mean(&lengths(&run("circular order=file", &shuffled))) > 5.0);

    let drawing = run("sphere", &lattice(20));
    let radii: Vec<_> = points(&drawing).iter().map(|point| point.length()).collect();
    assert!(radii.iter().all(|radius| (radius - radii[0]).abs() < 1e-9));
    assert!(gaps(&drawing).iter().all(|&gap| gap > 0.8));
    assert!(mean(&lengths(&drawing)) < 2.2, "{}", mean(&lengths(&drawing)));
}

#[test]
fn layered_points_edges_down_and_keeps_them_out_of_layers() {
    for seed in 0..20 {
        let mut random = Rng::with_seed(seed);
        let (is_cyclic, mut ranks) = (seed % 2 == 0, Vec::from_iter(0..25));
        random.shuffle(&mut ranks);
        let mut arcs: Vec<_> = (0..40).map(|_| [random.usize(..25), random.usize(..25)]).collect();
        arcs.retain(|[from, to]| from != to && (is_cyclic || ranks[*from] < ranks[*to]));
        let points = points(&run("layered", &graph_of(25, arcs.clone(), true)));
        let drops: Vec<_> = arcs.iter().map(|&[from, to]| points[from].y - points[to].y).collect();
        assert!(drops.iter().all(|drop| drop.abs() > 1.0), "seed {seed}");
        let upward = drops.iter().filter(|&&drop| drop < 0.0).count();
        assert!(upward <= if is_cyclic { arcs.len() / 3 } else { 0 }, "seed {seed}: {upward}");
    }
}

/// Each vertex after the first hangs from an earlier one, by a directed edge.
fn random_tree(seed: u64) -> Document {
    let mut random = Rng::with_seed(seed);
    let count = random.usize(2..120);
    graph_of(
        count,
        (1..count).map(|child| [(child as f64 * random.f64().powi(2)) as usize, child]),
        true,
    )
}

#[test]
fn a_cone_tree_hangs_from_its_root_and_its_subtrees_keep_apart() {
    for seed in 0..20 {
        let tree = random_tree(seed);
        let (points, depths) = (points(&run("cone-tree", &tree)), hops(&tree, 0));
        let drop = points[0].y - points[1].y;
        for (vertex, point) in points.iter().enumerate() {
            assert!((points[0].y - point.y - drop * depths[vertex].unwrap() as f64).abs() < 1e-6);
        }
        // Seen from above, no two leaves overlap, whatever their levels.
        let leaves = (1..points.len()).filter(|&it| tree.degree(VertexId(it as u32)) == 1);
        let leaves: Vec<_> = leaves.map(|leaf| points[leaf].with_y(0.0)).collect();
        for (place, leaf) in leaves.iter().enumerate() {
            assert!(leaves[..place].iter().all(|it| it.distance(*leaf) > 0.999), "seed {seed}");
        }
    }
    let top = |words: &str| {
        let points = points(&run(words, &path(9)));
        (0..9).max_by(|&it, &other| points[it].y.total_cmp(&points[other].y))
    };
    assert_eq!(
        [top("cone-tree"), top("cone-tree root=7"), top("layered root=1")],
        [4, 7, 1].map(Some)
    );
    assert!(try_run("cone-tree root=z", &path(9)).unwrap_err().to_string().contains(r#"id "z""#));
}

#[test]
fn a_cone_tree_grows_with_its_vertices_and_does_not_double_at_each_level() {
    let spine = |levels: usize, leaves: usize| {
        let count = levels * (leaves + 1) + 1;
        graph_of(count, (1..count).map(|it| [(it - 1) / (leaves + 1) * (leaves + 1), it]), true)
    };
    let binary = generate("tree arity=2 depth=9");
    for (tree, most) in
        [(spine(16, 3), 40.0), (spine(400, 1), 1000.0), (spine(200, 7), 1000.0), (binary, 60.0)]
    {
        let drawing = run("cone-tree root=0", &tree);
        let corner =
            |pick: fn(DVec3, DVec3) -> DVec3| points(&drawing).into_iter().reduce(pick).unwrap();
        let least = gaps(&drawing).into_iter().fold(f64::MAX, f64::min);
        let span = corner(DVec3::min).distance(corner(DVec3::max)) / least;
        assert!(span < most, "{span} for {} vertices", tree.vertex_count());
    }
}

#[test]
fn a_hyperbolic_tree_has_no_crossings_and_survives_great_depth() {
    for seed in 0..20 {
        let drawing = run("hyperbolic", &random_tree(seed));
        assert!(skein_view::geometry::Check::of(&drawing, 0).unwrap().is_clean(), "seed {seed}");
        let points = points(&drawing);
        let from_root = |vertex: usize| points[vertex].distance(points[0]);
        let outward =
            edges(&drawing).iter().filter(|&&[from, to]| from_root(to) > from_root(from)).count();
        assert!(outward * 10 >= 9 * drawing.edge_count(), "seed {seed}");
    }
    let (deep, log) = try_run("hyperbolic root=0", &path(2000)).unwrap();
    assert!(
        log.contains("cone-tree") && lengths(&deep).iter().all(|&length| length > 0.0),
        "{log}"
    );
}
