//! Seeded documents and edits for property tests.

use fastrand::Rng;

use crate::lens::{Filter, Group, Labels, Lens, Look, Scale, Spotlight, Style, VertexList};
use crate::{
    Builder, Color, Document, DrawingPoint, Edge, EdgeId, Edit, NewEdge, NewVertex, Note, Prop,
    PropShape, Stage, Value, VertexId, key,
};

/// A point in a cube of side 10.
pub fn random_point(random: &mut Rng) -> DrawingPoint {
    DrawingPoint::new(random.f64() * 10.0, random.f64() * 10.0, random.f64() * 10.0)
}

fn random_bends(random: &mut Rng) -> Vec<DrawingPoint> {
    (0..random.usize(..6).saturating_sub(3)).map(|_| random_point(random)).collect()
}

/// A placed multigraph with loops and some bends.
pub fn random_document(random: &mut Rng, vertices: u32, edges: u32) -> Document {
    let mut builder = Builder::default();
    for number in 0..vertices {
        let id = builder.vertex(&number.to_string());
        builder.set_position(id, random_point(random)).unwrap();
    }
    for _ in 0..edges {
        let [source, target] = [(); 2].map(|()| VertexId(random.u32(..vertices)));
        let id = builder.edge(source, target, random.bool());
        builder.set_bends(id, random_bends(random)).unwrap();
    }
    builder.finish()
}

/// A lens that keeps some of the document's filters and groups, and has new ones among them.
pub fn random_lens(random: &mut Rng, document: &Document) -> Lens {
    let slots = document.vertex_slots().max(1) as u32;
    let mut vertices = || (0..slots / 5 + 1).map(|_| VertexId(random.u32(..slots))).collect();
    let [hidden, members, lit]: [VertexList; 3] = [(); 3].map(|()| vertices());
    let Lens { mut filters, mut groups, .. } = document.lens().clone();
    filters.retain(|_| random.bool());
    groups.retain(|_| random.bool());
    groups.iter_mut().for_each(|group| group.collapsed = random.bool());
    if random.bool() {
        filters.insert(random.usize(..=filters.len()), Filter::except(hidden));
    }
    if random.bool() {
        let group = Group { name: random.u8(..3).to_string(), members, collapsed: random.bool() };
        groups.insert(random.usize(..=groups.len()), group);
    }
    let mut sized = |by: &str| {
        let size = random.bool().then(|| Scale { by: by.into(), range: [0.5, 4.0] });
        Style { size, ..Style::default() }
    };
    Lens {
        vertices: sized("degree"),
        edges: sized("rank"),
        filters,
        groups,
        spotlight: random.bool().then_some(Spotlight::Around { vertices: lit, depth: 1 }),
        labels: random.bool().then(Labels::default),
        look: Look { edge_width: slots.is_multiple_of(3).then_some(2.0), ..Look::default() },
        ..Lens::default()
    }
}

/// An edit of any kind. Some name what is not there or hold a NaN, and must be refused.
pub fn random_edit(random: &mut Rng, document: &Document) -> Edit {
    let (vertex_slots, edge_slots) = (document.vertex_slots() as u32, document.edge_slots() as u32);
    let [vertex, other] = [(); 2].map(|()| VertexId(random.u32(..vertex_slots.max(1))));
    let edge = EdgeId(random.u32(..=edge_slots));
    let point = random_point(random);
    let value = match random.u8(..8) {
        0 => Value::Real(f64::NAN),
        1 => Value::from("red"),
        _ => Value::Real(random.f64()),
    };
    let name: Box<str> = [key::SIZE, key::COLOR, "rank"][random.usize(..3)].into();
    let attributes = vec![(name.clone(), value.clone())];
    let value = (random.u8(..4) > 0).then_some(value);
    match random.u8(..17) {
        0 | 1 => Edit::AddVertex(NewVertex {
            id: if random.u8(..4) > 0 { VertexId(vertex_slots) } else { vertex },
            name: random.u32(..200).to_string().into(),
            position: Some(point),
            attributes,
        }),
        2..=4 => Edit::AddEdge(NewEdge {
            id: if random.u8(..6) > 0 { EdgeId(edge_slots) } else { edge },
            edge: Edge { source: vertex, target: other, directed: random.bool() },
            bends: random_bends(random),
            attributes,
        }),
        5 if document.has_vertex(vertex) => Edit::delete(document, [vertex], []),
        5 => Edit::RemoveVertex(other),
        6 => Edit::RemoveEdge(edge),
        7 => Edit::Move(vec![(vertex, None), (other, Some(point)), (vertex, Some(point))]),
        8 => Edit::SetBends(vec![(edge, random_bends(random))]),
        9 => Edit::SetVertexAttribute(name, vec![(vertex, None), (other, value)]),
        10 => Edit::SetEdgeAttribute(name, vec![(edge, value)]),
        11 => Edit::SetGraphAttribute(name, value),
        12 => {
            let shape = PropShape::Line { from: point, to: DrawingPoint::default() };
            let mut props = document.stage().props.clone();
            props.retain(|_| random.bool());
            props.push(Prop { shape, color: Color::hex(0) });
            let note =
                Note { text: "why?".into(), by: "A".into(), vertex: Some("1".into()), at: point };
            let notes = Vec::from_iter((point.0.x > 5.0).then_some(note));
            document.stage_edit(&Stage { ground: random.bool(), props, notes, ..Stage::default() })
        }
        13 => document.lens_edit(&random_lens(random, document)),
        14 => Edit::Rename(vertex, random.u32(..20).to_string().into()),
        15 if document.has_edge(edge) => {
            let Edge { source, target, .. } = document.edge(edge);
            let [source, target] =
                [[source, target], [target, source], [source, other]][random.usize(..3)];
            Edit::Orient(vec![(edge, Edge { source, target, directed: random.bool() })])
        }
        15 => Edit::DirectByDefault(random.bool()),
        _ => Edit::Batch((0..3).map(|_| random_edit(random, document)).collect()),
    }
}

/// The triangle `a b c` with the tail `c d e`, and `f` alone, along the X axis.
pub fn novel() -> Document {
    let mut builder = Builder::default();
    let labels = ["Ann", "Bob", "Jeanne", "Doe, J", "Éponine", "Fay"];
    for (index, (name, label)) in (0..).zip(["a", "b", "c", "d", "e", "f"].into_iter().zip(labels))
    {
        let id = builder.vertex(name);
        builder.set_position(id, DrawingPoint::new(f64::from(index), 0.0, 0.0)).unwrap();
        builder.set_vertex_attribute(id, key::LABEL, label.into());
        builder.set_vertex_attribute(id, "age", Value::Integer(20 + 5 * i64::from(index)));
        if index < 5 {
            builder.set_vertex_attribute(
                id,
                "town",
                if index < 2 { "Paris" } else { "Lyon" }.into(),
            );
        }
    }
    for (weight, (source, target)) in (1..).zip([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)]) {
        let id = builder.edge(VertexId(source), VertexId(target), false);
        builder.set_edge_attribute(id, key::WEIGHT, Value::Integer(weight));
    }
    builder.finish()
}
