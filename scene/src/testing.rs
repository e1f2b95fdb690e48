//! Seeded documents and edits for property tests.

use fastrand::Rng;

use crate::{
    Builder, Document, DrawingPoint, Edge, EdgeId, Edit, NewEdge, NewVertex, Stage, Value,
    VertexId, key,
};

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
    match random.u8(..14) {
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
        12 => Edit::SetStage(Stage { ground: random.bool(), ..Stage::default() }),
        _ => Edit::Batch((0..3).map(|_| random_edit(random, document)).collect()),
    }
}
