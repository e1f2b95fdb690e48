use crate::lens::{Filter, Group, Lens};
use crate::testing::{novel, random_document, random_edit, random_lens};
use crate::{Document, Edge, Edit, EditError, LensEdit, NewVertex, VertexId};

#[test]
fn inverses_restore_every_state_and_refused_edits_change_nothing() {
    let mut refused = 0;
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut document = random_document(&mut random, 6, 9);
        let mut way_back = Vec::new();
        for _ in 0..60 {
            let before = document.clone();
            match document.apply(&random_edit(&mut random, &before)) {
                Ok(inverse) => way_back.push((inverse, before)),
                Err(_) => {
                    assert_eq!(document, before, "seed {seed}");
                    assert_eq!(document.vertex_slots(), before.vertex_slots(), "seed {seed}");
                    refused += 1;
                }
            }
        }
        while let Some((inverse, before)) = way_back.pop() {
            document.apply(&inverse).unwrap();
            assert_eq!(document, before, "seed {seed}");
        }
    }
    assert!((100..1800).contains(&refused), "{refused} of 3600 edits were refused");
}

fn assert_indexes_equal_a_scan(document: &Document) {
    assert_eq!(document.vertices().count(), document.vertex_count());
    assert_eq!(document.edges().count(), document.edge_count());
    for vertex in document.vertices() {
        let ends = |edge: Edge| [edge.source, edge.target].map(|end| end == vertex);
        let at = document.edges().filter(|&(_, edge)| ends(edge).contains(&true));
        let mut scanned: Vec<_> = at.clone().map(|(id, _)| id).collect();
        scanned.reverse();
        assert_eq!(document.incident(vertex).collect::<Vec<_>>(), scanned);
        let degree = at.flat_map(|(_, edge)| ends(edge)).filter(|&is| is).count();
        assert_eq!(document.degree(vertex), degree);
        assert_eq!(document.find(document.name(vertex)), Some(vertex));
    }
}

#[test]
fn the_lists_at_each_vertex_and_the_names_equal_a_scan_after_any_edit() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut document = random_document(&mut random, 8, 20);
    let mut way_back = Vec::new();
    for _ in 0..600 {
        way_back.extend(document.apply(&random_edit(&mut random, &document)));
        assert_indexes_equal_a_scan(&document);
    }
    // A rebuilt copy has never held the deleted edges, which come back into the middle of its lists.
    let slots = [document.vertex_slots(), document.edge_slots()];
    let mut copy = Document::with_slots(slots, false);
    copy.apply(&Edit::Batch(document.rebuilding().collect())).unwrap();
    while let Some(inverse) = way_back.pop() {
        copy.apply(&inverse).unwrap();
        assert_indexes_equal_a_scan(&copy);
    }
    assert_eq!(copy, random_document(&mut fastrand::Rng::with_seed(7), 8, 20));
}

#[test]
fn a_new_vertex_inherits_nothing_from_a_deleted_one_of_its_name() {
    let (mut document, last) = (novel(), VertexId(5));
    let group = Group { name: "g".into(), members: [VertexId(0), last].into(), collapsed: false };
    document.apply(&document.lens_edit(&Lens { groups: vec![group], ..Lens::default() })).unwrap();
    document.apply(&Edit::delete(&document, [last], [])).unwrap();

    let id = VertexId(document.vertex_slots() as u32);
    let vertex = NewVertex { id, name: "f".into(), position: None, attributes: Vec::new() };
    document.apply(&Edit::AddVertex(vertex)).unwrap();
    assert!(!document.lens().groups[0].members.contains(&id));
    assert_eq!(document.apply(&Edit::Move(vec![(last, None)])), Err(EditError::NoVertex(last)));
}

#[test]
fn the_edit_between_two_lenses_leads_from_one_to_the_other() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut document = novel();
    for _ in 0..500 {
        let lens = random_lens(&mut random, &document);
        document.apply(&document.lens_edit(&lens)).unwrap();
        assert_eq!(*document.lens(), lens);
        assert!(document.lens_edit(&lens).is_empty());
    }
}

#[test]
fn hiding_one_vertex_or_collapsing_a_group_holds_none_of_the_rest_of_the_lens() {
    let many: crate::lens::VertexList = (0..100_000).map(VertexId).collect();
    let group = Group { name: "g".into(), members: many.clone(), collapsed: false };
    let mut lens =
        Lens { filters: vec![Filter::except(many)], groups: vec![group], ..Lens::default() };
    let mut document = novel();
    document.apply(&document.lens_edit(&lens)).unwrap();

    lens.filters.push(Filter::except([VertexId(1)].into()));
    lens.groups[0].collapsed = true;
    let edit = document.lens_edit(&lens);
    assert!(edit.bytes() + document.apply(&edit).unwrap().bytes() < 2000);
    let renamed = Edit::from(LensEdit::Collapse(0, "other".into(), false));
    assert_eq!(document.apply(&renamed), Err(EditError::NoItem));
}
