//! Recognising two modes, and drawing them.

use super::*;

fn crossings(drawing: &Document) -> usize {
    let (points, edges) = (points(drawing), edges(drawing));
    let ends = |&[a, b]: &[usize; 2]| {
        if points[a].y > points[b].y { [a, b] } else { [b, a] }.map(|it| points[it].x)
    };
    let spans: Vec<_> = edges.iter().map(ends).collect();
    let crossing = |a: &[f64; 2]| spans.iter().filter(|b| a[0] < b[0] && a[1] > b[1]).count();
    spans.iter().map(crossing).sum()
}

/// The same graph, with its vertices and edges in any order.
fn shuffled(document: &Document, seed: u64) -> Document {
    let (mut random, mut numbers) =
        (Rng::with_seed(seed), Vec::from_iter(0..document.vertex_count()));
    random.shuffle(&mut numbers);
    let mut edges = Vec::from_iter(edges(document).iter().map(|ends| ends.map(|end| numbers[end])));
    random.shuffle(&mut edges);
    graph(numbers.len(), edges)
}

#[test]
fn modes_go_by_an_attribute_that_fits_and_else_by_the_edges() {
    let modes = |graph: &Document| {
        let (marked, log) = try_run("mode", graph).unwrap();
        (column(&marked, "mode"), log)
    };
    let (found, log) = modes(&graph(4, [[1, 0], [2, 3]]));
    assert!(found == [2.0, 1.0, 1.0, 2.0] && !log.contains("in pieces"), "{log}");
    let mut pieces = graph(5, [[0, 1], [1, 2], [3, 4]]);
    assert!(modes(&pieces).1.contains("in pieces"));

    set(&mut pieces, "age", (0..5).map(|it| (it, Value::Bool(it < 2))));
    set(
        &mut pieces,
        "kind",
        ["film", "actor", "film", "film", "actor"].map(Value::from).into_iter().enumerate(),
    );
    let (found, log) = modes(&pieces);
    assert_eq!(found, [2.0, 1.0, 2.0, 2.0, 1.0]);
    assert_eq!(log, "The modes go by \"kind\": 2 vertices are actor, and 3 are film\n");
    assert_eq!(edges(&run("project onto=film", &pieces)), [[0, 2]]);
    assert_eq!(run("project onto=film min-weight=2", &pieces).edge_count(), 0);

    set(&mut pieces, "third", (0..5).map(|it| (it, Value::Integer(it as i64 / 2))));
    set(&mut pieces, "partial", [(0, Value::Bool(true))]);
    for (words, graph, cause) in [
        ("two-mode", &ring(5), "the edge from \"2\" to \"3\" closes a cycle of odd length"),
        ("two-mode mode-attribute=third", &pieces, "the vertex \"4\" has a third value"),
        ("two-mode mode-attribute=partial", &pieces, "the vertex \"1\" has no \"partial\""),
        ("project mode-attribute=age", &pieces, "the edge from \"0\" to \"1\" is within one mode"),
        ("project onto=book", &pieces, "first, second, actor or film"),
    ] {
        let error = try_run(words, graph).unwrap_err().to_string();
        assert!(error.contains(cause), "{words}: {error}");
    }
}

#[test]
fn edges_that_all_point_one_way_are_projected_as_if_undirected() {
    let (projected, log) = try_run("project", &graph_of(3, [[0, 2], [1, 2]], true)).unwrap();
    assert!(edges(&projected) == [[0, 1]] && log.contains("direction is ignored"), "{log}");
}

#[test]
fn two_rows_have_the_fewest_crossings_where_those_are_known() {
    let spine = (1..12).map(|it| [it - 1, it]);
    let caterpillar = graph(40, spine.chain((12..40).map(|it| [it * 5 % 12, it])));
    for seed in 0..5 {
        assert_eq!(crossings(&run("two-mode", &shuffled(&caterpillar, seed))), 0);
        // A cycle of 2n vertices has n − 1.
        assert_eq!(crossings(&run("two-mode", &shuffled(&ring(20), seed))), 9);
    }
}

#[test]
fn two_planes_keep_neighbours_opposite_each_other() {
    let drawing = run("two-mode", &shuffled(&lattice(20), 1));
    let (points, edges) = (points(&drawing), edges(&drawing));
    assert!(
        edges
            .iter()
            .all(|&[a, b]| points[a].y == -points[b].y && points[a].y.abs() == points[0].y.abs())
    );
    assert!(gaps(&drawing).iter().all(|&gap| gap > 0.99));
    // Two points at random in a plane would be about 8 apart.
    let offsets =
        Vec::from_iter(edges.iter().map(|&[a, b]| (points[a] - points[b]).with_y(0.0).length()));
    assert!(mean(&offsets) < 2.5, "{}", mean(&offsets));
}
