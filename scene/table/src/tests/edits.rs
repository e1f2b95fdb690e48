use skein_scene::lens::{Elements, Filter, Group, Keep, Labels, Lens, Scale, Spotlight};
use skein_scene::testing::novel;
use skein_scene::{
    Builder, Direction, Document, DrawingPoint, EdgeId, Edit, Kind, Note, ProvenanceEntry, Stage,
    Value, VertexId,
};

use super::{all, apply, assert_refused, column, edges, fill, vertices};
use crate::{
    Combine, Error, Orientation, Rules, duplicates, merge_parallel_edges, merge_vertices, orient,
    rename_id,
};

/// `a>b` is directed and `a-b` is not.
fn graph(links: &str) -> Document {
    let mut builder = Builder::default();
    for link in links.split(' ') {
        let (source, target) = link.split_once(['>', '-']).unwrap();
        let [source, target] = [source, target].map(|name| builder.vertex(name));
        builder.edge(source, target, link.contains('>'));
    }
    builder.finish()
}

fn links(document: &Document) -> String {
    let links = document.edges().map(|(_, edge)| {
        let sign = if edge.directed { ">" } else { "-" };
        [document.name(edge.source), document.name(edge.target)].join(sign)
    });
    Vec::from_iter(links).join(" ")
}

fn texts(cells: &[&str]) -> Vec<Option<Value>> {
    cells.iter().map(|&cell| (!cell.is_empty()).then(|| cell.into())).collect()
}

fn integers(cells: &[i64]) -> Vec<Option<Value>> {
    cells.iter().map(|&cell| Some(Value::Integer(cell))).collect()
}

/// A lens that goes by the column `age`, and a filter and a note that name the vertex `b`.
fn annotated(age: &str, b: &str) -> (Lens, Stage) {
    let filter = |by: &str, keep| Filter { of: Elements::Vertices, by: by.into(), keep };
    let mut lens = Lens {
        filters: vec![
            filter(age, Keep::Between([Some(1.0), None])),
            filter("id", Keep::Except(vec![b.into()])),
        ],
        labels: Some(Labels { by: Some(age.into()), ..Labels::default() }),
        ..Lens::default()
    };
    lens.vertices.size = Some(Scale { by: age.into(), range: [1.0, 2.0] });
    lens.vertices.shape = Some(age.into());
    lens.edges.size = Some(Scale { by: "age".into(), range: [1.0, 2.0] });
    let note = Note {
        text: "?".into(),
        by: "A".into(),
        vertex: Some(b.into()),
        at: DrawingPoint::default(),
    };
    (lens, Stage { notes: vec![note], ..Stage::default() })
}

fn annotated_novel() -> Document {
    let (mut document, (lens, stage)) = (novel(), annotated("age", "b"));
    let run =
        ProvenanceEntry { plugin: "ages".into(), wrote: vec!["age".into()], ..Default::default() };
    let edits = [
        document.lens_edit(&lens),
        document.stage_edit(&stage),
        Edit::SetProvenance(vec![run].into()),
    ];
    document.apply(&Edit::Batch(edits.into())).unwrap();
    document
}

#[test]
fn a_typed_value_keeps_to_its_columns_type() {
    let mut document = annotated_novel();
    for (name, typed, expected) in [
        ("town", "007", "\"007\""),
        ("town", "12", "\"12\""),
        ("age", " 12", "12"),
        ("age", "1.5", "1.5"),
        ("age", "", "-"),
        ("code", "007", "\"007\""),
        ("flag", "True", "true"),
        ("long", "123456789012345678901", "\"123456789012345678901\""),
    ] {
        apply(&mut document, |it| vertices(it).set(&[0], name, typed));
        assert_eq!(column(vertices(&document), name).split(' ').next(), Some(expected));
    }
    assert!(document.provenance().runs().is_empty());
    assert_refused(vertices(&document).set(&[0], "age", "1O"), "whose type is integer");
    assert_refused(vertices(&document).set(&[0], "x", "1"), "part of the graph");
    assert_refused(vertices(&document).set(&[0], "agee", ""), "no column");
}

#[test]
fn a_computed_column_says_where_it_has_no_value() {
    let mut document = novel();
    let change = apply(&mut document, |it| vertices(it).compute(&[4, 5], "share", "1 / degree"));
    assert_eq!(column(vertices(&document), "share"), "- - - - 1.0 -");
    assert_eq!(
        change.warnings,
        ["the formula gives no value for 1 vertex, such as the vertex \"f\""]
    );
    assert_refused(vertices(&document).compute(&[0, 1], "age", "1 / 0"), "none at all");
}

#[test]
fn a_retype_loses_nothing() {
    let mut document = annotated_novel();
    for (kind, expected) in [(Kind::Real, "20.0"), (Kind::Text, "\"20.0\""), (Kind::Integer, "20")]
    {
        let change = apply(&mut document, |it| vertices(it).retype_column("age", kind));
        assert!(column(vertices(&document), "age").starts_with(expected));
        assert_eq!(change.warnings.len(), usize::from(kind == Kind::Text));
    }
    assert_eq!(document.lens().filters.len(), 1);
    for (cells, kind, phrase) in [
        (
            ["1", "2.5", "n/a"],
            Kind::Integer,
            "lose 2 values, the first being \"2.5\" of the vertex \"b\"",
        ),
        (["1", "007", ""], Kind::Integer, "\"007\""),
        (["9007199254740993", "", ""], Kind::Real, "lose 1 value"),
        (["0", "true", "2"], Kind::Bool, "\"2\""),
    ] {
        fill(&mut document, vertices, "cells", &texts(&cells));
        assert_refused(vertices(&document).retype_column("cells", kind), phrase);
    }
}

#[test]
fn what_names_a_column_or_an_id_follows_it() {
    let mut document = annotated_novel();
    fill(&mut document, vertices, "parent", &texts(&["b", "", "bb"]));
    apply(&mut document, |it| vertices(it).rename_column("age", "years"));
    apply(&mut document, |it| rename_id(it, VertexId(1), "Bob"));
    assert_eq!((document.lens().clone(), document.stage().clone()), annotated("years", "Bob"));
    assert_eq!(column(vertices(&document), "years"), column(vertices(&novel()), "age"));
    assert_eq!(column(vertices(&document), "parent"), "\"Bob\" - \"bb\" - - -");
    assert!(document.provenance().is_written_by("years", "ages"));
    assert_eq!(document.provenance().runs()[0].renamed["years"], "age");
    assert_refused(vertices(&document).rename_column("years", "town"), "already");
    assert_refused(rename_id(&document, VertexId(1), "a"), "merge the two");

    let change = apply(&mut document, |it| vertices(it).delete_column("years"));
    assert_eq!(change.warnings, ["the styles and filters by \"years\" went too"]);
    assert_eq!(
        (document.lens().filters.len(), &document.lens().vertices),
        (1, &Default::default())
    );
    assert!(document.lens().edges.size.is_some() && document.provenance().runs().is_empty());
}

#[test]
fn a_join_reports_what_did_not_match_and_replaces_only_when_allowed() {
    let (mut document, mut other) = (novel(), graph("b-zed a-f"));
    fill(&mut other, vertices, "job", &texts(&["cook", "spy", "", "poet"]));
    fill(&mut other, vertices, "age", &[Some(Value::Real(25.0))]);
    let change = apply(&mut document, |it| vertices(it).join(&all(vertices(it)), &other, false));
    assert_eq!(column(vertices(&document), "job"), "- \"cook\" - - - \"poet\"");
    let warnings =
        ["1 row of the table matched nothing: \"zed\"", "the table has no row for 3 vertices"];
    assert_eq!(change.warnings, warnings);

    fill(&mut other, vertices, "age", &integers(&[26]));
    let cause = "it would replace 1 value of \"age\", such as 25 of the vertex \"b\" by 26";
    assert_eq!(
        vertices(&document).join(&[1], &other, false),
        Err(Error::WouldReplace(cause.into()))
    );
    apply(&mut document, |it| vertices(it).join(&[1], &other, true));
    assert_eq!(column(vertices(&document), "age"), "20 26 30 35 40 45");
    assert_refused(vertices(&document).join(&[0], &graph("x-y"), false), "no row matches");
}

#[test]
fn edges_are_joined_by_their_ends() {
    let (mut document, mut other) = (graph("a-b b>c c>b"), graph("b>a b>c b>c"));
    fill(&mut other, edges, "km", &integers(&[1, 2, 3]));
    assert_refused(edges(&document).join(&[0, 1, 2], &other, true), "disagree: \"km\" is 2 and 3");
    fill(&mut other, edges, "km", &integers(&[1, 2, 2]));
    apply(&mut document, |it| edges(it).join(&[0, 1, 2], &other, false));
    assert_eq!(column(edges(&document), "km"), "1 2 -");
}

#[test]
fn merged_vertices_keep_every_edge_and_all_that_names_them() {
    let mut document = annotated_novel();
    let group = Group { name: "g".into(), members: [1, 4].map(VertexId).into(), collapsed: false };
    let spotlight = Some(Spotlight::Path([1, 0].map(VertexId)));
    let lens = Lens { groups: vec![group], spotlight, ..Lens::default() };
    document.apply(&document.lens_edit(&lens)).unwrap();
    let rules = Rules::from([("age".into(), Combine::Mean), ("label".into(), Combine::List)]);
    let change = apply(&mut document, |it| merge_vertices(it, &[vec![5, 1, 2]], &rules));

    assert_eq!(links(&document), "d-e a-f f-f f-a f-d");
    assert_eq!(column(edges(&document), "weight"), "5 1 2 3 4");
    let row =
        ["age", "label", "town"].map(|name| vertices(&document).get(5, name).unwrap().to_string());
    assert_eq!(row, ["33.333333333333336", "Fay; Bob; Jeanne", "Paris"]);
    let dropped =
        "\"town\" keeps the first and drops 1 other value, such as \"Lyon\" of the vertex \"c\"";
    assert_eq!(change.warnings, [dropped, "1 edge between them became a loop"]);
    assert_eq!(document.stage().notes[0].vertex.as_deref(), Some("f"));
    assert_eq!(*document.lens().groups[0].members, [5, 4].map(VertexId));
    assert_eq!(document.lens().spotlight, Some(Spotlight::Path([5, 0].map(VertexId))));

    assert_eq!(duplicates(&novel(), &[0, 1, 2, 3, 5], "town").unwrap(), [[0, 1], [2, 3]]);
    assert_refused(merge_vertices(&document, &[vec![0, 0]], &rules), "twice");
    let rules = Rules::from([("town".into(), Combine::Sum)]);
    assert_refused(
        merge_vertices(&document, &[vec![0, 3]], &rules),
        "the vertex \"a\" has \"Paris\"",
    );
}

#[test]
fn parallel_edges_are_counted_or_their_weights_added() {
    let mut document = graph("a-b b-a a>b b>a a>b a-a a-a");
    let merge = |it: &Document| merge_parallel_edges(it, &all(edges(it)), &Rules::new());
    let mut weighted = document.clone();
    apply(&mut document, merge);
    assert_eq!(
        (links(&document), column(edges(&document), "weight")),
        ("a-b a>b b>a a-a".into(), "2 2 1 2".into())
    );
    assert!(merge(&document).unwrap().edit.is_empty());

    fill(
        &mut weighted,
        edges,
        "weight",
        &[Some(Value::Real(0.5)), Some("2".into()), Some(Value::Integer(4))],
    );
    apply(&mut weighted, merge);
    assert_eq!(column(edges(&weighted), "weight"), "2.5 5 - 2");
}

#[test]
fn a_reversed_edge_keeps_its_shape() {
    let (mut document, bends) =
        (graph("a-b a>a"), [1.0, 2.0].map(|x| DrawingPoint::new(x, 0.0, 0.0)));
    document.apply(&Edit::SetBends([0, 1].map(|id| (EdgeId(id), bends.into())).into())).unwrap();
    apply(&mut document, |it| Ok(orient(it, &[0, 1], Orientation::Reverse)));
    assert_eq!([0, 1].map(|id| document.bends(EdgeId(id))), [[bends[1], bends[0]]; 2]);
    apply(&mut document, |it| Ok(orient(it, &[0, 1], Orientation::Set)));
    assert_eq!((links(&document), document.directed_by_default()), ("b>a a>a".into(), true));
    apply(&mut document, |it| Ok(orient(it, &[1], Orientation::Clear)));
    assert_eq!((document.direction(), document.directed_by_default()), (Direction::Mixed, true));
}

#[test]
fn lives_are_united_and_a_history_goes_with_its_column() {
    let mut document = graph("a-b a-b c-d c-d");
    fill(&mut document, edges, "timeset", &texts(&["<[1, 2]; [8, 9]>", "<[2, 4]>", "<[1, 2]>"]));
    fill(&mut document, vertices, "rank", &integers(&[2, 5]));
    fill(&mut document, vertices, "rank over time", &texts(&["<[1, 2, 7]; [3, 4, 2]>"]));
    apply(&mut document, |it| merge_parallel_edges(it, &all(edges(it)), &Rules::new()));
    assert_eq!(column(edges(&document), "timeset"), "\"<[1, 4]; [8, 9]>\" -");

    assert_refused(vertices(&document).set(&[0], "rank", "3"), "in \"rank over time\"");
    assert_refused(vertices(&document).compute(&[0], "rank", "3"), "in \"rank over time\"");
    assert_refused(
        vertices(&document).set(&[1], "rank over time", "3"),
        "of the vertex \"b\": `3`",
    );
    assert_refused(edges(&document).set(&[0], "timeset", "<[soon, 2]>"), "`soon`");
    apply(&mut document, |it| vertices(it).set(&[1], "rank", "3"));

    let mut merged = document.clone();
    let change = apply(&mut merged, |it| merge_vertices(it, &[vec![1, 0]], &Rules::new()));
    assert!(change.warnings[1].starts_with("\"rank over time\" keeps the first and drops 1"));
    assert_eq!(vertices(&merged).columns(), ["rank"]);

    apply(&mut document, |it| vertices(it).rename_column("rank", "place"));
    assert_eq!(vertices(&document).columns(), ["place", "place over time"]);
    apply(&mut document, |it| vertices(it).delete_column("place"));
    assert!(vertices(&document).columns().is_empty());
}
