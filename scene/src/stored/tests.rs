use serde_json::json;

use super::*;
use crate::testing::{novel, random_document, random_edit};
use crate::{Document, Edit, VertexId};

#[test]
fn a_copy_made_at_any_time_follows_by_either_form() {
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut document = random_document(&mut random, 6, 9);
        let (mut by_json, mut by_bytes) = (document.clone(), Document::default());
        let mut way_back = Vec::new();
        for step in 0..120 {
            let mut bytes = Vec::new();
            if step % 9 == 0 {
                write_snapshot(&document, &mut bytes).unwrap();
                by_bytes = read_snapshot(&mut &bytes[..]).unwrap();
                assert_eq!(by_bytes.vertex_slots(), document.vertex_slots());
                bytes.clear();
            }
            let undo = way_back.pop_if(|_| random.u8(..3) == 0);
            let edit = undo.clone().unwrap_or_else(|| random_edit(&mut random, &document));
            let Ok(inverse) = document.apply(&edit) else { continue };
            way_back.extend(undo.is_none().then_some(inverse));

            let text = serde_json::to_string(&StoredEdit::from(&edit)).unwrap();
            let stored: StoredEdit = serde_json::from_str(&text).unwrap();
            by_json.apply(&stored.into_edit().unwrap()).unwrap();
            write_edit(&edit, &mut bytes).unwrap();
            by_bytes.apply(&read_edit(&mut &bytes[..]).unwrap()).unwrap();
            assert_eq!((&by_json, &by_bytes), (&document, &document), "seed {seed}");
        }
    }
}

#[test]
fn a_drawings_lens_names_the_vertices_that_are_left() {
    let lens = |names: &[&str]| {
        json!({
            "filters": [{"of": "vertices", "by": "id", "keep": {"except": names}}],
            "groups": [{"name": "g", "members": names, "collapsed": true}],
            "spotlight": {"around": {"vertices": names, "depth": 2}},
        })
    };
    let mut document = novel();
    let stored: StoredLens = serde_json::from_value(lens(&["f", "nobody", "b"])).unwrap();
    document.apply(&document.lens_edit(&stored.resolve(&document))).unwrap();
    assert_eq!(json!(StoredLens::of(&document)), lens(&["f", "b"]));
    let undo = document.apply(&Edit::delete(&document, [VertexId(5)], [])).unwrap();
    assert_eq!(json!(StoredLens::of(&document)), lens(&["b"]));
    document.apply(&undo).unwrap();
    assert_eq!(json!(StoredLens::of(&document)), lens(&["f", "b"]));
}

/// Plays edits of version 1 on the novel, and gives each vertex's name and x, then its groups' members.
fn after_version_1(edits: serde_json::Value) -> String {
    let mut document = novel();
    let mut version1 = Version1::new(&document);
    for stored in serde_json::from_value::<Vec<StoredEdit>>(edits).unwrap() {
        let edit = version1.translate(stored, &document);
        document.apply(&edit).unwrap();
        version1.follow(&edit, &document);
    }
    let x = |id| document.position(id).unwrap().0.x;
    let vertices = document.vertices().skip(3).map(|id| format!("{}={}", document.name(id), x(id)));
    let members = document.lens().groups.iter().flat_map(|group| group.members.iter());
    let members =
        members.filter(|&&id| document.has_vertex(id)).map(|&id| document.name(id).into());
    vertices.chain(members).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_slots_of_version_1_are_followed_as_they_are_given_up_and_taken_over() {
    let add = |slot: u32, name: &str| json!({"add_vertex": {"id": slot, "name": name, "position": [0, 0, 0], "attributes": []}});
    let shift = |slot: u32, x: u32| json!({"move": [[slot, [x, 0, 0]]]});
    let remove = |slot: u32| json!({"remove_vertex": slot});
    let group = |names: &[&str]| json!({"set_lens": {"groups": [{"name": "", "members": names}]}});

    // The last slot is taken over, alone and in a batch.
    let taken_over = [remove(5), add(5, "g"), shift(5, 7), add(6, "h"), shift(6, 8)];
    assert_eq!(after_version_1(json!(taken_over)), "d=3 e=4 g=7 h=8");
    assert_eq!(after_version_1(json!([{"batch": taken_over}, shift(5, 9)])), "d=3 e=4 g=9 h=8");

    // A removed edge that keeps its slot keeps its end's too.
    let edge = |slot: u32, source: u32| json!({"add_edge": {"id": slot, "edge": {"source": source, "target": 0, "directed": false}, "bends": [], "attributes": []}});
    let kept =
        json!([edge(5, 5), edge(6, 1), {"remove_edge": 5}, remove(5), add(6, "g"), shift(6, 7)]);
    assert_eq!(after_version_1(kept), "d=3 e=4 g=7");

    // Undo brings a vertex back into its group, whatever the lens has been through.
    let undone =
        json!([group(&["f", "a"]), remove(5), group(&[]), group(&["f", "a"]), add(5, "f")]);
    assert_eq!(after_version_1(undone), "d=3 e=4 f=0 f a");
}
