//! `backbone` and `bundle`.

use std::collections::BTreeSet;

use skein_scene::DrawingPoint;

use super::*;

fn backbone(settings: &str, graph: &Document) -> Vec<f64> {
    let scored = run(&format!("backbone {settings}"), graph);
    let value =
        |(id, _)| scored.edge_attributes().get(id, "backbone").unwrap().as_number().unwrap();
    scored.edges().map(value).collect()
}

/// Each edge's ends and bends, in order.
fn polylines(drawing: &Document) -> Vec<Vec<DVec3>> {
    let points = points(drawing);
    let polyline = |(edge, [from, to]): (u32, [usize; 2])| {
        let bends = drawing.bends(EdgeId(edge)).iter().map(|bend| bend.0);
        [points[from]].into_iter().chain(bends).chain([points[to]]).collect()
    };
    (0..).zip(edges(drawing)).map(polyline).collect()
}

#[test]
fn the_backbone_is_local_similarity_with_a_spanning_forest_at_the_top() {
    for seed in 0..30 {
        let graph = random_multigraph(&mut Rng::with_seed(seed), 25, 7);
        let (edges, scores) = (edges(&graph), backbone("", &graph));
        let neighbours = |vertex: usize| {
            let ends = edges.iter().filter(|it| it.contains(&vertex) && it[0] != it[1]);
            BTreeSet::from_iter(ends.map(|it| it[0] + it[1] - vertex))
        };
        let by = |vertex: usize, other: usize| {
            let own = neighbours(vertex);
            let merit = |other: usize| {
                let theirs = neighbours(other);
                (
                    (&own & &theirs).len() as f64 / (&own | &theirs).len() as f64,
                    theirs.len(),
                    usize::MAX - other,
                )
            };
            let rank = own.iter().filter(|&&it| merit(it) >= merit(other)).count();
            1.0 - (rank as f64).ln() / (own.len().max(2) as f64).ln()
        };
        let mut raised = BTreeSet::new();
        for (&[from, to], &score) in edges.iter().zip(&scores) {
            let expected = if from == to { 0.0 } else { by(from, to).max(by(to, from)) };
            assert!(score == 1.0 || (score - expected).abs() < 1e-12, "seed {seed}");
            raised.extend((score > expected + 1e-12).then_some((from.min(to), from.max(to))));
        }
        let top = edges.iter().zip(&scores).filter(|it| *it.1 == 1.0).map(|it| *it.0);
        let components =
            |edges: Vec<_>| super::graph(graph.vertex_count(), edges).component_count();
        assert_eq!(components(top.clone().collect()), graph.component_count(), "seed {seed}");
        // No edge is raised that is not needed for that.
        let unraised = top.filter(|&[from, to]| !raised.contains(&(from.min(to), from.max(to))));
        assert_eq!(
            components(unraised.collect()),
            graph.component_count() + raised.len(),
            "seed {seed}"
        );
    }
}

#[test]
fn the_best_edges_lie_inside_groups_and_disparity_follows_its_formula() {
    let (graph, groups) = planted(&[40; 8], 8, 0.25, 1);
    let scored = edges(&graph).into_iter().zip(backbone("", &graph));
    let best =
        scored.filter(|it| it.1 > 0.6).map(|([from, to], _)| f64::from(groups[from] == groups[to]));
    let best: Vec<_> = best.collect();
    assert!(mean(&best) > 0.97 && best.len() > graph.edge_count() / 6, "{}", mean(&best));

    let mut triangle = ring(3);
    let error = try_run("backbone method=disparity", &triangle).unwrap_err().to_string();
    assert!(error.contains(r#"no edge has the attribute "weight""#), "{error}");
    set_weights(&mut triangle, [1.0, 3.0, 4.0]);
    assert_eq!(backbone("method=disparity", &triangle), [0.25, 1.0, 1.0]);
}

#[test]
fn a_bundled_edge_follows_a_real_path_from_its_source() {
    // A U of short edges; one edge across its mouth each way round; a loop; and an edge beside them all.
    let corners = [(0, 0), (1, 2), (3, 3), (5, 2), (6, 0), (0, -1), (6, -1)];
    let mut drawing = graph(7, [[0, 1], [1, 2], [2, 3], [3, 4], [0, 4], [4, 0], [2, 2], [5, 6]]);
    let place = |(vertex, (x, y)): (u32, (i32, i32))| {
        (VertexId(vertex), Some(DrawingPoint::new(x.into(), y.into(), 0.0)))
    };
    drawing.apply(&Edit::Move((0..).zip(corners).map(place).collect())).unwrap();
    drawing
        .apply(&Edit::SetBends(vec![(EdgeId(6), vec![DrawingPoint::new(3.0, 4.0, 0.0)])]))
        .unwrap();

    let (bundled, log) = try_run("bundle", &drawing).unwrap();
    assert_eq!((points(&bundled), &*log), (points(&drawing), "Edges that follow a path: 2 of 8\n"));
    let (before, after) = (polylines(&drawing), polylines(&bundled));
    assert!([0, 1, 2, 3, 6, 7].into_iter().all(|edge| after[edge] == before[edge]));
    assert!(
        after[4].is_sorted_by_key(|it| it.x) && after[4].iter().any(|it| it.y > 2.2),
        "{:?}",
        after[4]
    );
    assert!(
        after[4].iter().zip(after[5].iter().rev()).all(|(one, other)| one.distance(*other) < 1e-9)
    );

    // The path is 1.49 times as long as the edge.
    assert_eq!(polylines(&run("bundle detour=1.45", &bundled)), before);
    assert!(try_run("bundle", &path(3)).unwrap_err().to_string().contains("run a layout first"));
    assert_eq!(run("bundle", &graph(0, [])).vertex_count(), 0);
}

#[test]
fn bundles_between_clusters_take_less_ink_and_no_long_detour() {
    let drawing = run("clusters", &planted(&[150; 4], 6, 0.2, 1).0);
    let bundled = run("bundle", &drawing);
    let ink = |drawing: &Document| {
        let mut cells = BTreeSet::new();
        for piece in polylines(drawing).iter().flat_map(|line| line.windows(2)) {
            let steps = (2.0 * piece[0].distance(piece[1])) as usize + 1;
            let at = |step| piece[0].lerp(piece[1], step as f64 / steps as f64);
            cells.extend((0..steps).map(|step| at(step).floor().as_ivec3().to_array()));
        }
        cells.len() as f64
    };
    assert!(ink(&bundled) < 0.7 * ink(&drawing), "{} of {}", ink(&bundled), ink(&drawing));
    for (line, straight) in polylines(&bundled).iter().zip(lengths(&drawing)) {
        assert!(line.windows(2).map(|it| it[0].distance(it[1])).sum::<f64>() < 2.0 * straight);
    }
}
