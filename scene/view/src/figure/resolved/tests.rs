use fastrand::Rng;
use glam::DVec3;
use serde_json::json;
use skein_scene::lens::{Filter, Palette};
use skein_scene::stored::StoredLens;
use skein_scene::testing::{novel, random_document, random_edit, random_lens, random_point};
use skein_scene::time::Window;
use skein_scene::{Author, Edit, History, Value, key};

use super::*;
use crate::Drawing;
use crate::figure::Figure;
use crate::picking::{Element, Picker, Probe};

fn set_lens(document: &mut Document, lens: serde_json::Value) {
    let lens = serde_json::from_value::<StoredLens>(lens).unwrap().resolve(document);
    document.apply(&document.lens_edit(&lens)).unwrap();
}

fn through(lens: serde_json::Value) -> (Document, Figure) {
    let mut document = novel();
    set_lens(&mut document, lens);
    let figure = Figure::of(&document);
    (document, figure)
}

/// The vertices and edges that are drawn and are not faint.
fn bright(lens: serde_json::Value) -> String {
    let (document, figure) = through(lens);
    let solids = figure.solids(&document).filter(|(_, solid)| solid.color.is_opaque());
    let mut words: Vec<_> = solids.map(|(id, _)| document.name(id).to_owned()).collect();
    for (id, _) in document.edges() {
        let is_bright = figure.tube(&document, id).color.is_none_or(Color::is_opaque);
        let edge = figure.edge(&document, id).filter(|_| is_bright);
        words.extend(edge.map(|it| [it.source, it.target].map(|end| document.name(end)).concat()));
    }
    words.join(" ")
}

#[test]
fn filters_hide_vertices_with_their_edges_and_edges_alone() {
    let filtered = |of, by, keep| bright(json!({"filters": [{"of": of, "by": by, "keep": keep}]}));
    assert_eq!(
        filtered("vertices", "degree", json!({"between": [2, null]})),
        "a b c d ab bc ca cd"
    );
    assert_eq!(filtered("vertices", "component", json!({"only": ["1"]})), "f");
    assert_eq!(filtered("vertices", "town", json!({"except": ["Lyon"]})), "a b f ab");
    assert_eq!(filtered("edges", "weight", json!({"between": [2, 3]})), "a b c d e f bc ca");
    assert_eq!(filtered("edges", "absent", json!({"only": []})), bright(json!({})));
}

#[test]
fn a_spotlight_keeps_to_what_is_shown() {
    let around = |depth| json!({"around": {"vertices": ["a"], "depth": depth}});
    assert_eq!(bright(json!({"spotlight": around(1)})), "a b c ab ca");
    assert_eq!(bright(json!({"spotlight": around(2)})), "a b c d ab ca cd");
    assert_eq!(bright(json!({"spotlight": {"these": ["a", "b", "f", "gone"]}})), "a b f ab");
    assert_eq!(bright(json!({"spotlight": {"path": ["a", "e"]}})), "a c d e ca cd de");
    assert_eq!(bright(json!({"spotlight": {"path": ["a", "f"]}})), bright(json!({})));
    let filters = json!([{"of": "edges", "by": "weight", "keep": {"except": ["3"]}}]);
    assert_eq!(
        bright(json!({"spotlight": {"path": ["a", "c"]}, "filters": filters})),
        "a b c ab bc"
    );
}

#[test]
fn steps_follow_lengths_and_arrows() {
    let mut builder = skein_scene::Builder::default();
    let ids = ["a", "b", "c", "d"].map(|name| builder.vertex(name));
    for (from, to, weight) in [(0, 1, 1), (1, 2, 1), (2, 0, 4), (2, 3, -1)] {
        let edge = builder.edge(ids[from], ids[to], true);
        builder.set_edge_attribute(edge, "weight", skein_scene::Value::Integer(weight));
    }
    let mut document = builder.finish();
    let mut lit = |spotlight, steps| {
        set_lens(&mut document, json!({"spotlight": spotlight, "steps": steps}));
        let resolved = ResolvedLens::of(&document, &[]);
        (resolved.lit.iter().map(|&id| document.name(id)).collect::<String>(), resolved.path_length)
    };
    for (to, steps, path, length) in [
        ("c", json!({}), "ac", Some(1.0)),
        ("c", json!({"directed": true}), "abc", Some(2.0)),
        ("c", json!({"length": "weight"}), "abc", Some(2.0)),
        ("c", json!({"length": "weight", "inverse": true}), "ac", Some(0.25)),
        ("d", json!({"length": "weight"}), "", None),
        ("d", json!({"length": "absent"}), "acd", Some(2.0)),
    ] {
        assert_eq!(lit(json!({"path": ["a", to]}), steps), (path.into(), length));
    }
    let around = json!({"around": {"vertices": ["a"], "depth": 1}});
    assert_eq!(lit(around, json!({"directed": true})).0, "ab");
}

#[test]
fn a_collapsed_group_takes_its_members_edges_once() {
    let lens = json!({"groups": [{"name": "", "members": ["b", "a", "b"], "collapsed": true}]});
    assert_eq!(bright(lens.clone()), "b c d e f bc cd de");
    let (document, figure) = through(lens);
    assert!(figure.tube(&document, EdgeId(1)).size > figure.tube(&document, EdgeId(3)).size);
    let lens = json!({"groups": [{"name": "", "members": ["e", "d"], "collapsed": true}]});
    assert_eq!(bright(lens), "a b c e f ab bc ca ce");
}

#[test]
fn styles_follow_attributes_and_explain_themselves() {
    let (document, figure) = through(json!({"vertices": {
        "color": {"by": "town", "palette": "distinct"},
        "size": {"by": "age", "range": [1, 3]},
    }}));
    let solids: Vec<_> = figure.solids(&document).map(|(_, solid)| solid).collect();
    let colors: Vec<_> = Palette::Distinct.colors().collect();
    assert_eq!(
        [solids[2].color, solids[0].color, solids[5].color],
        [colors[0], colors[1], Palette::REST]
    );
    assert!((solids[5].size / solids[0].size - 3.0).abs() < 1e-6);
    assert_eq!(figure.resolved().legends[1].key, LegendKey::Sizes([20.0, 45.0], [1.0, 3.0]));
}

#[test]
fn whoever_follows_the_changes_sees_and_picks_what_a_newcomer_does() {
    let mut random = Rng::with_seed(1);
    let mut drawing = Drawing::new(random_document(&mut random, 30, 70));
    let (mut history, mut cursor) = (History::new(Author(1)), drawing.cursor());
    for _ in 0..1500 {
        let (before, old) = (drawing.document().clone(), drawing.figure().clone());
        let edit = match random.bool() {
            true => before.lens_edit(&random_lens(&mut random, &before)),
            false => random_edit(&mut random, &before),
        };
        drawing.edit(|store| match random.u8(..6) {
            0 => _ = history.undo(store),
            1 => _ = store.preview(Author(2), edit.into()),
            2 => store.end_preview(Author(2)),
            _ => _ = history.commit(store, "", edit.into(), false),
        });
        let origin = random_point(&mut random);
        let probe = Probe { origin, direction: Some(DVec3::X), tolerance: 0.3 };
        let (hits, changes) = (drawing.candidates(&probe), drawing.changes(&mut cursor).unwrap());
        let (document, figure) = (drawing.document(), drawing.figure());

        let mut fresh = Figure::of(document);
        fresh.set_defaults(figure.defaults());
        assert_eq!(*figure, fresh);
        for id in document.vertices().filter(|id| !changes.vertices.contains(id)) {
            assert_eq!(figure.solid(document, id), old.solid(&before, id));
        }
        for (id, _) in document.edges().filter(|(id, _)| !changes.edges.contains(id)) {
            assert_eq!(figure.edge(document, id), old.edge(&before, id));
        }
        assert_eq!(hits, Picker::default().candidates(document, figure, &probe));
        for hit in hits {
            assert!(match hit.element {
                Element::Vertex(id) => figure.solid(document, id).is_some(),
                Element::Bend(id, _) | Element::Segment(id, _) =>
                    figure.edge(document, id).is_some(),
            });
        }
    }
}

#[test]
fn hiding_vertices_one_by_one_touches_only_them_and_equals_resolving_afresh() {
    for seed in 0..30 {
        let mut random = Rng::with_seed(seed);
        let mut document = random_document(&mut random, 30, 50);
        let lens = Lens { groups: vec![], spotlight: None, ..random_lens(&mut random, &document) };
        document.apply(&document.lens_edit(&lens)).unwrap();
        let (mut figure, mut lens) = (Figure::of(&document), lens);
        for _ in 0..10 {
            let vertex = VertexId(random.u32(..32));
            lens.filters.push(Filter::except([vertex].into()));
            document.apply(&document.lens_edit(&lens)).unwrap();
            assert!(figure.resolved.newly_hidden(&document).is_some_and(|it| it.eq([vertex])));

            let (before, fresh) = (figure.clone(), Figure::of(&document));
            let mut changes = Changes { content: true, ..Changes::default() };
            figure.update(&document, &mut changes);
            assert_eq!(figure, fresh, "seed {seed}");
            let mut expected = Changes { content: true, ..Changes::default() };
            fresh.resolved.compare(&before.resolved, &document, &mut expected);
            changes.dedup();
            assert_eq!(changes, expected, "seed {seed}");
        }
    }
}

/// The edit that gives most elements a life between the times 0 and 30.
fn random_lives(random: &mut Rng, document: &Document) -> Edit {
    let mut life = || {
        let (start, length) = (random.u8(..20), random.u8(..10));
        let text = format!("<[{start}, {}]; [25, {}]>", start + length, 25 + random.u8(..5));
        (random.u8(..4) > 0).then(|| Value::from(&*text))
    };
    let vertices = document.vertices().map(|id| (id, life())).collect();
    let edges = document.edges().map(|(id, _)| (id, life())).collect();
    Edit::Batch(vec![
        Edit::SetVertexAttribute(key::TIMESET.into(), vertices),
        Edit::SetEdgeAttribute(key::TIMESET.into(), edges),
    ])
}

#[test]
fn following_the_window_equals_starting_afresh() {
    let (mut random, mut quick) = (Rng::with_seed(5), 0);
    for round in 0..40 {
        let mut document = random_document(&mut random, 14, 40);
        let lens =
            if round % 2 == 0 { random_lens(&mut random, &document) } else { Lens::default() };
        document.apply(&document.lens_edit(&lens)).unwrap();
        document.apply(&random_lives(&mut random, &document)).unwrap();
        let mut drawing = Drawing::new(document);
        for _ in 0..30 {
            let (before, mut cursor) = (drawing.figure().clone(), drawing.cursor());
            let from = random.f64() * 30.0;
            let fade = *random.choice(&[0.0, 2.0]).unwrap();
            let window = Window { fade, ..Window::new(from, from + f64::from(random.u8(..3))) };
            let edit = drawing.document().window_edit(Some(window)).into();
            drawing.edit(|store| store.commit(Author(2), edit)).unwrap();
            quick += usize::from(before.resolved().moved_window(drawing.document()).is_some());

            let (document, changes) =
                (drawing.document().clone(), drawing.changes(&mut cursor).unwrap());
            let mut fresh = Figure::of(&document);
            fresh.set_defaults(before.defaults());
            assert_eq!(drawing.figure(), &fresh);
            for (id, _) in document.edges() {
                assert!(
                    before.resolved().edge(id) == fresh.resolved().edge(id)
                        || changes.edges.contains(&id)
                );
            }
            let (origin, aim) = (random_point(&mut random), random_point(&mut random));
            let probe =
                Probe { origin, direction: Some((aim.0 - origin.0).normalize()), tolerance: 0.3 };
            assert_eq!(
                drawing.candidates(&probe),
                Picker::default().candidates(&document, &fresh, &probe)
            );
        }
    }
    assert!(quick > 500, "{quick}");
}

fn at_time(lens: serde_json::Value) -> (Document, Figure) {
    let mut document = novel();
    let lives = (0..4).map(|id| (EdgeId(id), Some(Value::Integer(id.into())))).collect();
    document.apply(&Edit::SetEdgeAttribute(key::TIMESET.into(), lives)).unwrap();
    let moods = ["<[0, 1, calm]; [1, 9, wild]>", "<[0, 9, wild]>"].map(|it| Some(Value::from(it)));
    let moods = (0..).map(VertexId).zip(moods).collect();
    document.apply(&Edit::SetVertexAttribute("mood over time".into(), moods)).unwrap();
    set_lens(&mut document, lens);
    document.apply(&document.window_edit(document.lens().window)).unwrap();
    let figure = Figure::of(&document);
    (document, figure)
}

#[test]
fn what_lives_near_a_moving_window_is_faint_and_does_not_count() {
    let (document, figure) = at_time(json!({"window": {"from": 0, "to": 0, "fade": 2.5}}));
    let opacity = |id| {
        let color = figure.tube(&document, EdgeId(id)).color;
        figure.edge(&document, EdgeId(id)).map(|_| color.map_or(255, |it| it.0[3]))
    };
    assert_eq!([0, 1, 2, 3].map(opacity), [Some(255), Some(50), Some(12), None]);
    assert_eq!(figure.resolved().filtered, [0, 3]);
}

#[test]
fn filters_go_by_the_degree_in_the_window() {
    let filters = json!([{"of": "vertices", "by": "degree", "keep": {"between": [2, null]}}]);
    let (document, figure) = at_time(json!({"window": {"from": 0, "to": 1}, "filters": filters}));
    assert_eq!(Vec::from_iter(figure.shown().iter().map(|id| document.name(id))), ["b"]);
}

#[test]
fn a_changing_value_keeps_its_colour_from_one_time_to_another() {
    let color = |time: f64, id| {
        let style = json!({"color": {"by": "mood", "palette": "distinct"}});
        let lens = json!({"window": {"from": time, "to": time}, "vertices": style});
        at_time(lens).1.resolved().vertex(VertexId(id)).color.unwrap()
    };
    assert_ne!(color(0.0, 0), color(0.0, 1));
    assert_eq!([color(5.0, 0), color(5.0, 1)], [color(0.0, 1); 2]);
}

#[test]
fn each_common_value_has_a_solid_of_its_own() {
    let (_, figure) = through(json!({"vertices": {"shape": "town"}}));
    let LegendKey::Shapes(shapes) = &figure.resolved().legends[0].key else { panic!() };
    assert_eq!(
        (&*shapes[0].0.name, shapes[0].1, shapes[1].1),
        ("Lyon", Shape::Sphere, Shape::Cube)
    );
    assert_eq!(
        [0, 2].map(|id| figure.vertex_shape(VertexId(id))),
        [Some(Shape::Cube), Some(Shape::Sphere)]
    );
}
