//! The generators and the analyses, against what they mean.

use std::collections::BTreeSet;

use super::*;

fn is_simple(document: &Document) -> bool {
    let pairs = edges(document).into_iter().filter(|[from, to]| from != to);
    BTreeSet::from_iter(pairs.map(|[from, to]| (from.min(to), from.max(to)))).len()
        == document.edge_count()
}

fn is_planar(document: &Document) -> bool {
    try_run("planarity", document).unwrap().1 == "planar\n"
}

#[test]
fn generators_make_simple_graphs_of_the_right_size() {
    for (words, vertices, edges) in [
        ("complete n=0", 0, 0),
        ("complete n=7", 7, 21),
        ("grid x=2 y=3 z=4", 24, 46),
        ("grid x=1 y=5 z=1", 5, 4),
        ("tree arity=3 depth=2", 13, 12),
        ("tree depth=0", 1, 0),
        ("bipartite left=3 right=4 p=1", 7, 12),
        ("bipartite p=0", 12, 0),
        ("outerplanar n=2", 2, 1),
        ("outerplanar n=30", 30, 57),
        ("outerplanar n=30 p=0", 30, 30),
    ] {
        let graph = generate(words);
        assert_eq!((graph.vertex_count(), graph.edge_count()), (vertices, edges), "{words}");
        assert!(is_simple(&graph), "{words}");
    }
    for model in ["uniform", "preferential", "small-world"] {
        for (n, m) in [(0, 0), (1, 0), (2, 1), (9, 3), (9, 30), (9, 36), (300, 900)] {
            let graph = generate(&format!("random-graph n={n} m={m} model={model}"));
            assert!((graph.vertex_count(), graph.edge_count()) == (n, m) && is_simple(&graph));
        }
    }
    let highest = |model| {
        column(
            &run("degree", &generate(&format!("random-graph n=900 m=1800 model={model}"))),
            "degree",
        )
        .into_iter()
        .fold(0.0, f64::max)
    };
    assert!(highest("preferential") > 2.5 * highest("uniform"));
    assert!(
        try_run("random-graph n=4 m=7", &graph(0, []))
            .unwrap_err()
            .to_string()
            .contains("room for 6")
    );

    let sides = generate("bipartite left=40 right=50 p=0.2");
    assert!(
        (330..470).contains(&sides.edge_count())
            && edges(&sides).iter().all(|it| it[0] < 40 && it[1] >= 40)
    );
    assert!(
        generate("bipartite seed=2") != generate("bipartite")
            && generate("bipartite") == generate("bipartite")
    );
}

#[test]
fn a_generator_adds_to_a_graph_under_names_that_are_free() {
    let graph = run("complete n=3", &path(2));
    assert_eq!(
        Vec::from_iter(graph.vertices().map(|it| graph.name(it))),
        ["0", "1", "2", "3", "4"]
    );
    assert_eq!(edges(&graph), [[0, 1], [2, 3], [2, 4], [3, 4]]);
}

#[test]
fn degrees_components_ranks_and_betweenness_equal_their_definitions() {
    for seed in 0..16 {
        let (mut random, is_directed) = (Rng::with_seed(seed), seed % 2 == 0);
        let arcs = edges(&random_multigraph(&mut random, 14, 4));
        let (n, graph) = (15, graph_of(15, arcs.clone(), is_directed));
        let measure = |name: &str| column(&run(name, &graph), name.split(' ').next().unwrap());

        assert_eq!(
            measure("degree"),
            Vec::from_iter(graph.vertices().map(|it| graph.degree(it) as f64))
        );
        if is_directed {
            let entering = |vertex| arcs.iter().filter(|arc| arc[1] == vertex).count() as f64;
            assert_eq!(measure("degree direction=in"), Vec::from_iter((0..n).map(entering)));
        }

        let components = measure("component");
        assert!(arcs.iter().all(|&[from, to]| components[from] == components[to]));
        let size = |number: usize| components.iter().filter(|&&it| it == number as f64).count();
        let sizes: Vec<_> = (0..graph.component_count()).map(size).collect();
        assert!(
            sizes.iter().rev().is_sorted()
                && !sizes.contains(&0)
                && sizes.iter().sum::<usize>() == n
        );

        // The ranks are a fixed point of one step of the walk.
        let back = arcs.iter().filter(|it| !is_directed && it[0] != it[1]).map(|it| [it[1], it[0]]);
        let ways: Vec<_> = arcs.iter().copied().chain(back).collect();
        let (ranks, mut next) = (measure("pagerank"), vec![0.15 / n as f64; n]);
        for (from, rank) in ranks.iter().enumerate() {
            let mut targets: Vec<_> =
                ways.iter().filter(|way| way[0] == from).map(|way| way[1]).collect();
            targets.extend(0..if targets.is_empty() { n } else { 0 });
            targets.iter().for_each(|&to| next[to] += 0.85 * rank / targets.len() as f64);
        }
        assert!(
            ranks.iter().zip(next).all(|(rank, next)| (rank - next).abs() < 1e-9),
            "seed {seed}"
        );

        let hops: Vec<_> = (0..n).map(|source| hops(&graph, source)).collect();
        let mut paths = vec![vec![0.0; n]; n];
        for (from, depth, to) in (0..n * n * n).map(|it| (it / n / n, it / n % n, it % n)) {
            if hops[from][to] == Some(depth) {
                let before = (0..n).filter(|&it| {
                    hops[it][to] == Some(1) && hops[from][it] == depth.checked_sub(1)
                });
                paths[from][to] =
                    if depth == 0 { 1.0 } else { before.map(|it| paths[from][it]).sum() };
            }
        }
        for (via, found) in measure("betweenness").into_iter().enumerate() {
            let share = |(from, to): (usize, usize)| {
                let is_on_the_way = hops[from][via]? + hops[via][to]? == hops[from][to]?;
                (is_on_the_way && from != via && to != via)
                    .then(|| paths[from][via] * paths[via][to] / paths[from][to])
            };
            let expected: f64 = (0..n * n).map(|it| (it / n, it % n)).filter_map(share).sum();
            assert!(
                (found - expected / if is_directed { 1.0 } else { 2.0 }).abs() < 1e-9,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn betweenness_is_exact_in_a_large_graph_unless_an_estimate_is_asked_for() {
    let paths = graph(100_000, (1..100_000).filter(|it| it % 5 > 0).map(|it| [it - 1, it]));
    let exact = [0.0, 3.0, 4.0, 3.0, 0.0].repeat(20_000);
    assert!(column(&run("betweenness", &paths), "betweenness") == exact);
    let estimate = column(&run("betweenness sources=20000", &paths), "betweenness");
    assert!(estimate != exact && (mean(&estimate) - 2.0).abs() < 0.05, "{}", mean(&estimate));
}

#[test]
fn betweenness_that_cannot_finish_names_both_ways_out() {
    // This is 10¹¹ steps, which no processor takes in the time.
    let mut request = request("betweenness");
    request.limits.time = std::time::Duration::from_secs(20);
    let error = host().run(&request, &mut lattice(400), |_| ()).unwrap_err().to_string();
    assert!(error.starts_with("betweenness would take about "), "{error}");
    assert!(error.contains("--time-limit raises it, and --set sources=1000"), "{error}");
}

#[test]
fn communities_are_the_cliques_of_a_ring_of_cliques() {
    let inside = (0..60).flat_map(|high| (high / 6 * 6..high).map(move |low| [low, high]));
    let caves = graph(60, inside.chain((0..10).map(|it| [6 * it, (6 * it + 7) % 60])));
    let (found, log) = try_run("community", &caves).unwrap();
    assert_eq!(column(&found, "community"), Vec::from_iter((0..60).map(|it| f64::from(it / 6))));
    assert_eq!(log, "Communities: 10. Modularity: 0.8375\n");
    assert_eq!(column(&run("community", &graph(2, [])), "community"), [0.0, 1.0]);
}

#[test]
fn communities_nest_and_a_higher_resolution_gives_more() {
    // Sixteen clans, each of three cliques, which are too small to stand alone in the whole graph.
    let cliques = (0..240).flat_map(|high| (high / 5 * 5..high).map(move |low| [low, high]));
    let kin = (0..240).filter(|it| it % 5 < 2).map(|it| [it, it / 15 * 15 + (it + 7) % 15]);
    let clans =
        graph(240, cliques.chain(kin).chain((0..16).map(|it| [15 * it, (15 * it + 19) % 240])));
    let (found, log) = try_run("community levels=3", &clans).unwrap();
    let numbered = |size: u32| Vec::from_iter((0..240).map(|it| f64::from(it / size)));
    assert_eq!(column(&found, "community"), numbered(15));
    assert_eq!(column(&found, "community_level_2"), numbered(5));
    assert_eq!(column(&found, "community_level_3"), numbered(5));
    assert!(log.ends_with("at level 2: 48\nCommunities at level 3: 48\n"), "{log}");
    assert_eq!(column(&run("community resolution=12", &clans), "community"), numbered(5));
    assert_eq!(column(&run("community resolution=0", &clans), "community"), numbered(240));
}

#[test]
#[ignore = "needs ../shared"]
fn public_graphs_get_the_best_known_modularity_or_as_much_as_by_igraph() {
    // The first is the proved optimum. The second is the mean of igraph 1.0's Leiden.
    for (path, least) in [("formats/karate.gml", 0.4198), ("bench/pgp-giant.mtx.gz", 0.8856)] {
        let (_, log) = try_run("community", &read_shared(&format!("graphs/{path}"))).unwrap();
        assert!(log.split_whitespace().last().unwrap().parse::<f64>().unwrap() >= least, "{log}");
    }
}

/// Whether the edges are a subdivision of K5 or K3,3.
fn is_kuratowski(mut edges: Vec<[usize; 2]>) -> bool {
    let degree =
        |edges: &[[usize; 2]], vertex| edges.concat().iter().filter(|&&it| it == vertex).count();
    for vertex in BTreeSet::from_iter(edges.concat()) {
        if degree(&edges, vertex) == 2 {
            let ends: Vec<_> = edges
                .extract_if(.., |it| it.contains(&vertex))
                .map(|it| it[0] + it[1] - vertex)
                .collect();
            edges.push([ends[0], ends[ends.len() - 1]]);
        }
    }
    let vertices = BTreeSet::from_iter(edges.concat());
    let has = |from, to| edges.contains(&[from, to]) || edges.contains(&[to, from]);
    let has_triangle =
        edges.iter().any(|&[from, to]| vertices.iter().any(|&it| has(from, it) && has(to, it)));
    let is_regular = |wanted| {
        vertices.iter().all(|&it| {
            vertices.iter().filter(|&&other| other != it && has(it, other)).count() == wanted
        })
    };
    (vertices.len() == 5 && is_regular(4))
        || (vertices.len() == 6 && is_regular(3) && !has_triangle)
}

#[test]
fn planar_graphs_pass_and_each_that_does_not_has_a_witness() {
    let mut failed = 0;
    for seed in 0..50 {
        // Two triangulations of one ring, inside it and outside, are planar together.
        let mut random = Rng::with_seed(seed);
        let count = random.usize(5..30);
        let half = |seed| edges(&generate(&format!("outerplanar n={count} p=0.8 seed={seed}")));
        let mut names: Vec<_> = (0..count).collect();
        random.shuffle(&mut names);
        let mut all = Vec::from_iter(
            [half(seed), half(seed + 99)].concat().iter().map(|it| it.map(|end| names[end])),
        );
        random.shuffle(&mut all);
        assert!(is_planar(&graph(count, all.clone())), "seed {seed}");

        all.truncate(all.len() * 2 / 3);
        all.extend((0..3).map(|_| [random.usize(..count), random.usize(..count)]));
        let (marked, verdict) =
            try_run("planarity witness=true", &graph(count, all.clone())).unwrap();
        let marks = marked.edge_attributes().column("kuratowski").unwrap().iter();
        let witness = Vec::from_iter(
            marks.filter(|it| *it.1 == Value::Bool(true)).map(|it| all[it.0.index()]),
        );
        assert!(
            if verdict == "planar\n" { witness.is_empty() } else { is_kuratowski(witness) },
            "seed {seed}"
        );
        failed += usize::from(verdict == "not planar\n");
    }
    assert!((15..48).contains(&failed), "{failed}");
    assert!(is_planar(&lattice(150)) && !is_planar(&generate("grid x=3 y=3 z=2")));
}
