use fastrand::Rng;
use glam::DVec3;
use serde_json::json;

use super::*;
use crate::figure::Figure;
use crate::geometry::{Picker, Probe};
use crate::lens::{Lens, Palette};
use crate::testing::{novel, random_document, random_edit, random_point};
use crate::{Edit, Editor};

fn through(lens: serde_json::Value) -> (Document, Figure) {
    let mut document = novel();
    document.apply(Edit::SetLens(serde_json::from_value(lens).unwrap())).unwrap();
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
    let mut builder = crate::Builder::default();
    let ids = ["a", "b", "c", "d"].map(|name| builder.vertex(name));
    for (from, to, weight) in [(0, 1, 1), (1, 2, 1), (2, 0, 4), (2, 3, -1)] {
        let edge = builder.edge(ids[from], ids[to], true);
        builder.set_edge_attribute(edge, "weight", crate::Value::Integer(weight));
    }
    let mut document = builder.finish();
    let mut lit = |spotlight, steps| {
        let lens = serde_json::from_value(json!({"spotlight": spotlight, "steps": steps}));
        document.apply(Edit::SetLens(lens.unwrap())).unwrap();
        let look = Look::of(&document);
        (look.lit.iter().map(|&id| document.name(id)).collect::<String>(), look.path_length)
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
    assert_eq!(figure.look().legends[1].key, Key::Sizes([20.0, 45.0], [1.0, 3.0]));
}

fn random_lens(random: &mut Rng) -> Lens {
    let mut names = || (0..6).map(|_| random.u8(..30).to_string()).collect::<Vec<_>>();
    let parts = [
        ("filters", json!([{"of": "vertices", "by": "id", "keep": {"except": names()}}])),
        ("groups", json!([{"name": "", "members": names(), "collapsed": true}])),
        ("spotlight", json!({"around": {"vertices": names(), "depth": 1}})),
        ("vertices", json!({"size": {"by": "degree", "range": [0.5, 4]}})),
        ("edges", json!({"size": {"by": "rank", "range": [0.5, 4]}})),
    ];
    serde_json::from_value(parts.into_iter().filter(|_| random.bool()).collect()).unwrap()
}

#[test]
fn whoever_follows_the_changes_sees_and_picks_what_a_newcomer_does() {
    let mut random = Rng::with_seed(1);
    let mut editor = Editor::new(random_document(&mut random, 30, 70));
    let (mut figure, mut picker) = (Figure::of(editor.document()), Picker::default());
    for _ in 0..1500 {
        let (before, old) = (editor.document().clone(), figure.clone());
        match random.u8(..5) {
            0 => drop(editor.undo()),
            1 | 2 => editor.commit("", Edit::SetLens(random_lens(&mut random).into())).unwrap(),
            _ => drop(editor.commit("", random_edit(&mut random, &before))),
        }
        let (mut changes, document) = (editor.take_changes(), editor.document());
        figure.update(document, &mut changes);
        picker.update(document, &figure, &changes);

        let mut fresh = Figure::of(document);
        fresh.set_defaults(figure.defaults());
        assert_eq!(figure, fresh);
        for id in document.vertices().filter(|id| !changes.vertices.contains(id)) {
            assert_eq!(figure.solid(document, id), old.solid(&before, id));
        }
        for (id, _) in document.edges().filter(|(id, _)| !changes.edges.contains(id)) {
            assert_eq!(figure.edge(document, id), old.edge(&before, id));
        }
        let origin = random_point(&mut random);
        let probe = Probe { origin, direction: Some(DVec3::X), tolerance: 0.3 };
        let hits = picker.candidates(document, &figure, &probe);
        assert_eq!(hits, Picker::default().candidates(document, &figure, &probe));
        for hit in hits {
            assert!(match hit.element {
                crate::geometry::Element::Vertex(id) => figure.solid(document, id).is_some(),
                crate::geometry::Element::Bend(id, _)
                | crate::geometry::Element::Segment(id, _) => figure.edge(document, id).is_some(),
            });
        }
    }
}
