use glam::DVec3;
use skein_scene::testing::novel;

use super::*;

fn found(query: &str) -> String {
    let document = novel();
    let Found { vertices, missing, .. } = search(&document, query);
    let names = vertices.iter().map(|&id| document.name(id).to_owned());
    names.chain(missing.iter().map(|name| format!("?{name}"))).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_search_reads_text_tests_and_lists() {
    for (query, expected) in [
        ("", ""),
        ("ANN", "a c"),
        ("éponine", "e"),
        ("epon", "e"),
        ("E\u{301}PONINE; ｆａｙ", "e f"),
        ("e", "e c d"),
        ("Doe, J", "d"),
        ("paris", "a b"),
        ("town = PARIS", "a b"),
        ("Degree >= 3", "c"),
        ("age<30", "b a"),
        ("age = 20.0", "a"),
        ("component != 0", "f"),
        ("id = b", "b"),
        ("age > old", ""),
        ("nothing = 1", "?the attribute nothing"),
        ("f, ann; x", "?f, ann ?x"),
        ("f, ann, zed, a", "f a ?zed"),
        ("Doe, J\r\n\"b\"\r\n", "d b"),
    ] {
        assert_eq!(found(query), expected, "{query}");
    }
}

#[test]
fn groups_are_led_by_their_hubs() {
    let groups = groups_by(&novel(), "component", 10);
    assert_eq!(groups.len(), 1);
    assert_eq!((&*groups[0].name, novel().name(groups[0].members[0])), ("component 0", "c"));
}

#[test]
fn a_pasted_part_keeps_its_edges_and_takes_free_ids() {
    let mut document = novel();
    let copied = part(&document, |id| (1..4).contains(&id.0), |_| true);
    for _ in 0..2 {
        document.apply(&paste(&document, &copied, DVec3::Y)).unwrap();
    }
    assert_eq!((document.vertex_count(), document.edge_count()), (12, 9));
    let copy = document.find("d-3").unwrap();
    assert_eq!((&*title(&document, copy), document.degree(copy)), ("Doe, J", 1));
    assert_eq!(document.position(copy).unwrap().0, DVec3::new(3.0, 1.0, 0.0));
}

#[test]
fn a_group_lies_in_the_smallest_earlier_one_that_has_all_its_members() {
    let members: [&[u32]; 6] = [&[0, 1, 2, 3], &[4, 5], &[0, 1], &[1], &[1, 2], &[3, 4]];
    let groups = members.map(|members| skein_scene::lens::Group {
        name: Default::default(),
        members: members.iter().copied().map(VertexId).collect(),
        collapsed: false,
    });
    assert_eq!(super::parents(&groups), [None, None, Some(0), Some(2), Some(0), None]);
}
