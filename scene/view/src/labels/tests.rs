use glam::{DQuat, DVec3};
use skein_scene::lens::Labels;
use skein_scene::{Builder, Document, DrawingPoint, Value, VertexId, key};
use skein_space::{Placement, Pose, RoomPoint, Screen};

use super::*;
use crate::figure::Figure;
use crate::picking::Element;

/// Vertices in a ball, each with more edges than the next, and the first 30 crowded in its middle.
fn crowd(seed: u64) -> Document {
    let (mut builder, mut random) = (Builder::default(), fastrand::Rng::with_seed(seed));
    for number in 0..1500 {
        let id = builder.vertex(&format!("Vertex {number}"));
        let place = DVec3::new(random.f64(), random.f64(), random.f64()) - 0.5;
        let reach = if number < 30 { DVec3::new(0.5, 0.5, 1.0) } else { DVec3::ONE };
        builder.set_position(id, DrawingPoint(place * reach)).unwrap();
    }
    for hub in 0..30 {
        for _ in 0..200 - 5 * hub {
            let edge = builder.edge(VertexId(hub), VertexId(random.u32(30..1500)), false);
            builder.set_edge_attribute(edge, key::WEIGHT, Value::Integer(hub.into()));
        }
    }
    builder.finish()
}

fn view<'a>(
    document: &'a Document,
    figure: &'a Figure,
    turn: f64,
    choice: Labels,
) -> LabelRequest<'a> {
    let screen = Screen::centred(Pose::at(DVec3::NEG_Z), [1.0, 0.8].into());
    let (rotation, translation) = (DQuat::from_rotation_y(turn), DVec3::NEG_Z * 2.0);
    LabelRequest {
        document,
        figure,
        placement: Placement { rotation, translation, scale: 1.0 },
        page: Page::new(&screen, RoomPoint(DVec3::ZERO), 1e-3),
        rule: LabelRule { choice, ..LabelRule::default() },
        favoured: [].into(),
        taken: Vec::new(),
    }
}

#[test]
fn the_greatest_hubs_are_labelled_and_no_label_lies_on_another_or_on_its_vertex() {
    for seed in 0..8 {
        let document = crowd(seed);
        let (figure, mut labeller) = (Figure::of(&document), Labeller::default());
        for frame in 0..10 {
            let choice = Labels { most: 20, edges: true, ..Labels::default() };
            let request = view(&document, &figure, 0.05 * f64::from(frame), choice);
            let labels = labeller.picture(&request);
            let hubs = (0..20).map(|id| Element::Vertex(VertexId(id)));
            assert!(labels.iter().map(|it| it.of).take(20).eq(hubs), "seed {seed}");
            assert!(labels.len() > 25 && labels[20..].iter().all(|it| it.text.len() <= 2));

            for (index, label) in labels.iter().enumerate() {
                assert!(labels[..index].iter().all(|other| !other.area.meets(&label.area, 0.0)));
                for (centre, radius) in
                    labels.iter().filter_map(|it| it.of.ball(&document, &figure))
                {
                    let disc =
                        request.page.project(request.placement.to_room(centre), radius).unwrap();
                    assert!(label.area.distance(disc.centre) >= disc.radius, "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn labels_stay_where_they_are_while_nothing_moves_and_follow_the_eye_inside() {
    let document = crowd(1);
    let (figure, mut labeller) = (Figure::of(&document), Labeller::default());
    let mut request = view(&document, &figure, 0.0, Labels::default());
    let first = labeller.next_frame(&request);
    assert_eq!(labeller.next_frame(&request), first);

    let small = VertexId(700);
    let place = document.position(small).unwrap();
    request.placement.scale = 4.0;
    request.placement.translation = DVec3::NEG_Z * 0.2 - place.0 * 4.0;
    assert!(labeller.next_frame(&request).iter().any(|it| it.of == Element::Vertex(small)));
}

#[test]
fn a_large_drawing_gets_a_pictures_labels_once_it_has_been_surveyed() {
    let (mut builder, mut random) = (Builder::default(), fastrand::Rng::with_seed(1));
    for number in 0..60_000 {
        let id = builder.vertex(&number.to_string());
        let place = DVec3::new(random.f64(), random.f64(), random.f64()) - 0.5;
        builder.set_position(id, DrawingPoint(place)).unwrap();
        builder.set_vertex_attribute(id, key::SIZE, Value::Real(0.01 * random.f64().powi(50)));
    }
    let document = builder.finish();
    let (figure, mut labeller) = (Figure::of(&document), Labeller::default());
    let request = view(&document, &figure, 0.0, Labels::default());
    let mut labels = labeller.next_frame(&request);
    assert!(labels.is_empty());
    while labeller.is_behind() {
        labels = labeller.next_frame(&request);
    }
    assert_eq!(labels, Labeller::default().picture(&request));
}
