//! Pictures of a drawing with a part left out, and of one that is being edited.

use glam::{DQuat, DVec3};
use skein_scene::testing::{random_document, random_edit};
use skein_scene::{
    Author, Builder, Color, Cursor, Document, DrawingPoint, Edit, History, IdSet, Value, VertexId,
    key,
};
use skein_space::{EyeView, Placement, Pose, RoomPoint, Screen, StereoMode};
use skein_view::figure::{DefaultSizes, Figure};
use skein_view::{Drawing, Redraw};

use crate::vulkan::STAGING_BYTES;
use crate::{
    FrameRing, FrameScene, Gpu, Offscreen, PanelMesh, Renderer, Samples, Shading, Tint, Urgency,
};

const PIXELS: [u32; 2] = [96, 64];

/// A cubic lattice about the origin, listed in no order, with some of its edges directed.
fn lattice(side: u32) -> Document {
    let (mut builder, mut random) = (Builder::default(), fastrand::Rng::with_seed(1));
    let (mut numbers, steps) = (Vec::from_iter(0..side.pow(3)), [1, side, side * side]);
    random.shuffle(&mut numbers);
    for &number in &numbers {
        let id = builder.vertex(&number.to_string());
        let place = DVec3::from(steps.map(|step| f64::from(number / step % side)));
        builder.set_position(id, DrawingPoint(place - f64::from(side / 2))).unwrap();
    }
    for number in numbers {
        for step in steps.into_iter().filter(|step| number / step % side > 0) {
            let [from, to] = [number - step, number].map(|end| builder.vertex(&end.to_string()));
            builder.edge(from, to, step == 1);
        }
    }
    builder.finish()
}

struct Camera {
    ring: FrameRing,
    offscreen: Offscreen,
    eyes: Vec<EyeView>,
}

impl Camera {
    fn new() -> Self {
        let (gpu, mode) = (Gpu::headless().unwrap(), StereoMode::SideBySide);
        let screen = Screen::centred(Pose::at(DVec3::new(0.2, 0.1, -1.0)), [0.6, 0.4].into());
        Self {
            ring: FrameRing::new(&gpu).unwrap(),
            offscreen: Offscreen::new(&gpu, PIXELS, mode, Samples::One).unwrap(),
            eyes: screen.views(&Pose::IDENTITY, 0.064, 2).unwrap(),
        }
    }

    fn shoot(&mut self, renderer: &mut Renderer, scene: &FrameScene) -> Vec<u8> {
        let mut frame = self.ring.begin().unwrap();
        renderer.prepare(&mut frame, scene).unwrap();
        self.offscreen.draw(&mut frame, renderer, &self.eyes).unwrap();
        self.offscreen.finish(frame).unwrap().pixels
    }
}

/// A drawing that is so many units across, in the middle of the picture and on black.
fn whole(width: f64) -> FrameScene {
    let (rotation, translation) = (DQuat::from_rotation_y(0.4), DVec3::new(0.4, 0.2, -2.0));
    let scene = FrameScene::new(Placement { rotation, translation, scale: 0.55 / width });
    FrameScene { background: Some(Color::hex(0)), ..scene }
}

fn showing(document: &Document, figure: &Figure, shading: Shading) -> Renderer {
    let mut renderer = Renderer::new(shading);
    renderer.show(document, figure);
    renderer
}

fn lights(picture: &[u8]) -> impl Iterator<Item = f32> {
    picture.as_chunks().0.iter().map(|&pixel| Color(pixel).linear()[..3].iter().sum())
}

fn move_vertices(drawing: &mut Drawing, moves: Vec<(VertexId, Option<DrawingPoint>)>) {
    drawing.edit(|store| store.commit(Author::viewer(0), Edit::Move(moves).into())).unwrap();
}

#[test]
fn what_is_left_out_changes_no_pixel_whatever_the_order_of_the_file() {
    let (mut camera, mut drawing) = (Camera::new(), Drawing::new(lattice(20)));
    let mut renderers = [(); 2].map(|()| Renderer::new(Shading::Lit));
    let (mut random, mut cursor) = (fastrand::Rng::with_seed(5), Cursor::default());
    let mut shares = Vec::new();
    for round in 0..10 {
        let mut within = || DVec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0;
        let placement = Placement {
            rotation: DQuat::from_scaled_axis(within() * 3.0),
            translation: within() * 1.2 + DVec3::NEG_Z * 0.25 * f64::from(round % 5),
            scale: 0.15,
        };
        // A vertex from anywhere comes into view, with its edges.
        let to = placement.to_drawing(RoomPoint(DVec3::new(0.1, 0.05, -0.5)));
        move_vertices(&mut drawing, vec![(VertexId(random.u32(..8000)), Some(to))]);
        let redraw = drawing.redraw(&mut cursor, usize::MAX);

        let detail = [1.0, 1.0, 0.13][round as usize % 3];
        let scene = FrameScene { detail, ..FrameScene::new(placement) };
        let [culled, all] = [0, 1].map(|which| {
            let renderer = &mut renderers[which];
            renderer.follow(drawing.document(), drawing.figure(), &redraw, Urgency::Exact);
            if which == 1 {
                renderer.drawing.shown.straight.point_chunks.loosen();
                renderer.drawing.shown.straight.segment_chunks.loosen();
            }
            (camera.shoot(renderer, &scene), renderer.drawn().edges)
        });
        assert!(culled.0 == all.0, "round {round}");
        assert!(culled.0.chunks(4).any(|pixel| pixel != &culled.0[..4]), "round {round}");
        assert_eq!(all.1, drawing.document().edge_count());
        shares.extend((detail == 1.0).then_some(culled.1 as f64 / all.1 as f64));
    }
    assert!(shares.iter().sum::<f64>() < 0.75 * shares.len() as f64, "{shares:?}");
}

#[test]
fn fewer_edges_give_the_same_light_and_a_small_step_changes_little() {
    let (mut camera, document) = (Camera::new(), lattice(20));
    let mut figure = Figure::of(&document);
    figure.set_defaults(DefaultSizes { edge_size: 0.02, ..figure.defaults() });
    let mut renderer = showing(&document, &figure, Shading::Lit);
    // Without its spheres, all of the picture's light is the edges'.
    renderer.drawing.shown.straight.point_chunks.arrange(0, |_| None);
    let mut shoot = |detail| {
        let picture = camera.shoot(&mut renderer, &FrameScene { detail, ..whole(20.0) });
        (Vec::from_iter(lights(&picture)), renderer.drawn().edges as f32)
    };

    let (full, edges) = shoot(1.0);
    let light = full.iter().sum::<f32>();
    for detail in [0.5, 0.25, 0.1] {
        let (picture, drawn) = shoot(detail);
        let ratio = picture.iter().sum::<f32>() / light;
        assert!((0.9..1.1).contains(&ratio), "{ratio} of the light at {detail}");
        assert!((drawn / edges - detail).abs() < 0.03, "{drawn} of {edges} at {detail}");

        let next = shoot(1.03 * detail).0;
        let change = picture.iter().zip(next).map(|(a, b)| (a - b).abs()).sum::<f32>() / light;
        assert!(change < 0.06, "{change} of the light moved at {detail}");
    }
}

#[test]
fn an_edited_drawing_looks_as_it_would_if_it_were_opened() {
    let mut camera = Camera::new();
    for seed in 0..4 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut drawing = Drawing::new(random_document(&mut random, 30, 50));
        let (mut history, mut cursor) = (History::new(Author(1)), Cursor::default());
        let mut renderer = Renderer::new(Shading::Bare);
        for step in 1..=80 {
            let edit = random_edit(&mut random, drawing.document()).into();
            drawing.edit(|store| match random.u8(..4) {
                0 => _ = history.undo(store),
                _ => _ = history.commit(store, "", edit, false),
            });
            let (document, figure) = (drawing.document(), drawing.figure());
            let redraw = drawing.redraw(&mut cursor, usize::MAX);
            renderer.follow(document, figure, &redraw, Urgency::Exact);
            if step % 10 == 0 {
                let mut scene = whole(12.0);
                scene.placement.translation -= DVec3::splat(5.0 * scene.placement.scale);
                let edited = camera.shoot(&mut renderer, &scene);
                let opened = camera.shoot(&mut showing(document, figure, Shading::Bare), &scene);
                let covered = lights(&opened).filter(|&light| light > 0.0).count();
                let pairs = lights(&edited).zip(lights(&opened));
                let wrong = pairs.filter(|&(a, b)| (a > 0.0) != (b > 0.0)).count();
                assert!(covered > 50 && wrong <= 4, "seed {seed}: {wrong} of {covered}");
            }
        }
    }
}

#[test]
fn a_large_change_comes_whole_a_few_frames_later_and_no_frame_waits_for_it() {
    let (mut camera, mut drawing) = (Camera::new(), Drawing::new(lattice(42)));
    let (mut renderer, mut cursor) = (Renderer::new(Shading::Bare), Cursor::default());
    let scene = FrameScene { detail: 0.02, ..whole(42.0) };
    let mut frame = |camera: &mut Camera, drawing: &Drawing| {
        let redraw = drawing.redraw(&mut cursor, Redraw::MAX_IN_A_FRAME);
        renderer.follow(drawing.document(), drawing.figure(), &redraw, Urgency::OnTime);
        let picture = camera.shoot(&mut renderer, &scene);
        let stats = camera.ring.latest().unwrap();
        assert!(stats.uploaded_bytes < STAGING_BYTES * 3 / 4, "{stats:?}");
        (picture, renderer.is_behind())
    };
    let exact = |camera: &mut Camera, drawing: &Drawing| {
        camera.shoot(&mut showing(drawing.document(), drawing.figure(), Shading::Bare), &scene)
    };
    let difference = |a: &[u8], b: &[u8]| a.iter().zip(b).filter(|(a, b)| a != b).count();

    let mut before = [0, 0, 0, u8::MAX].repeat(2 * (PIXELS[0] * PIXELS[1]) as usize);
    for round in 0..3 {
        let document = drawing.document();
        let squeeze = |id| (id, document.position(id).map(|it| DrawingPoint(it.0 * 0.8)));
        let moves = document.vertices().map(squeeze).collect();
        move_vertices(&mut drawing, moves);
        let whole_change = exact(&mut camera, &drawing);
        assert!(frame(&mut camera, &drawing) == (before.clone(), true), "round {round}");

        // These are made while the geometry is being built.
        let far = |id| {
            (VertexId(id), Some(DrawingPoint(DVec3::new(34.0, f64::from(id % 40) - 20.0, 0.0))))
        };
        move_vertices(&mut drawing, (200 * round..200 * (round + 1)).map(far).collect());
        before = loop {
            match frame(&mut camera, &drawing) {
                (picture, true) => assert!(picture == before || picture == whole_change),
                (picture, false) => break picture,
            }
        };
        let after = exact(&mut camera, &drawing);
        let [from_now, from_then] = [after, whole_change].map(|it| difference(&before, &it));
        assert!(5 * from_now < from_then, "round {round}: {from_now} and {from_then}");
    }
}

#[test]
fn a_tint_colours_its_vertices_and_no_others() {
    let (mut camera, document) = (Camera::new(), lattice(6));
    let mut renderer = showing(&document, &Figure::of(&document), Shading::Lit);
    let is_right = |&id: &VertexId| document.position(id).unwrap().0.x >= 0.0;
    let (right, red) =
        (IdSet::from_iter(document.vertices().filter(is_right)), Color::hex(0xff0000));
    let all = IdSet::from_iter(document.vertices());
    let plain = camera.shoot(&mut renderer, &whole(6.0));
    let mut changed = |vertices: Option<&IdSet<VertexId>>| {
        let tint = vertices.map(|vertices| Tint::new(vertices, red));
        let picture = camera.shoot(&mut renderer, &FrameScene { tint, ..whole(6.0) });
        Vec::from_iter(picture.chunks(4).zip(plain.chunks(4)).map(|(now, then)| now != then))
    };

    let halves = [&right, &all.difference(&right)].map(|half| changed(Some(half)));
    assert!(halves.iter().all(|half| half.contains(&true)));
    for (pixel, is_red) in changed(Some(&all)).into_iter().enumerate() {
        assert_eq!(u8::from(halves[0][pixel]) + u8::from(halves[1][pixel]), u8::from(is_red));
    }
    assert!(!changed(None).contains(&true));
}

#[test]
fn a_halo_parts_a_vertex_from_the_one_behind_it_in_both_eyes() {
    let mut builder = Builder::default();
    for (name, z, size) in [("near", 0.6, 0.3), ("far", -0.3, 1.0)] {
        let id = builder.vertex(name);
        builder
            .set_position(id, DrawingPoint(DQuat::from_rotation_y(-0.6) * DVec3::Z * z))
            .unwrap();
        builder.set_vertex_attribute(id, key::SIZE, Value::Real(size));
        builder.set_vertex_attribute(id, key::COLOR, Value::Text("white".into()));
    }
    let document = builder.finish();
    let mut renderer = showing(&document, &Figure::of(&document), Shading::Lit);
    let picture = Camera::new().shoot(&mut renderer, &whole(1.0));
    let lights = Vec::from_iter(lights(&picture));
    let most_runs = |eye: usize| {
        let halves = lights.chunks(PIXELS[0] as usize).skip(eye).step_by(2);
        let lit_runs = |row: &[f32]| row.split(|&it| it < 0.02).filter(|it| !it.is_empty()).count();
        halves.map(lit_runs).max()
    };
    assert_eq!([0, 1].map(most_runs), [Some(3); 2]);
}

#[test]
fn very_faint_edges_add_up_to_their_own_hue_and_their_own_light() {
    let (mut camera, document) = (Camera::new(), lattice(20));
    let mut sums = |edge_size| {
        let mut figure = Figure::of(&document);
        figure.set_defaults(DefaultSizes { edge_size, ..figure.defaults() });
        let mut renderer = showing(&document, &figure, Shading::Lit);
        renderer.drawing.shown.straight.point_chunks.arrange(0, |_| None);
        let grey = Color::hex(0x404040);
        let scene = FrameScene { background: Some(grey), ..whole(20.0) };
        let added = |&pixel| glam::Vec3::from_slice(&Color(pixel).linear()) - grey.linear()[0];
        let picture = camera.shoot(&mut renderer, &scene);
        picture.as_chunks().0.iter().map(added).sum::<glam::Vec3>() / edge_size as f32
    };
    let ratios = sums(0.0005) / sums(0.004);
    assert!(ratios.to_array().iter().all(|ratio| (0.75..1.4).contains(ratio)), "{ratios}");
}

#[test]
fn neither_eye_sees_the_drawing_before_a_card_and_both_see_the_rest() {
    let (mut camera, document) = (Camera::new(), lattice(8));
    let mut renderer = showing(&document, &Figure::of(&document), Shading::Lit);
    let mut halves = |corner: DVec3, size: f32| {
        let cards = vec![egui::Rect::from_min_size(egui::Pos2::ZERO, egui::Vec2::splat(size))];
        let panels =
            vec![PanelMesh { is_occluded: true, cards, ..PanelMesh::new(Pose::at(corner), 1.0) }];
        let picture = camera.shoot(&mut renderer, &FrameScene { panels, ..whole(8.0) });
        let mut lit = [0; 2];
        for (index, light) in lights(&picture).enumerate() {
            lit[index / PIXELS[0] as usize % 2] += u32::from(light > 0.02);
        }
        lit
    };
    let all = halves(DVec3::new(-1.0, 2.0, -1.0), 4.0);
    assert!(all.iter().all(|&lit| lit > 100), "{all:?}");
    assert_eq!(halves(DVec3::new(-9.0, 2.0, -3.0), 4.0), all);
    assert_eq!(halves(DVec3::new(-1.0, 2.0, -3.0), 4.0), [0, 0]);
    let part = halves(DVec3::new(0.6, 2.0, -3.0), 4.0);
    assert!((0..2).all(|eye| (all[eye] / 5..all[eye] * 4 / 5).contains(&part[eye])), "{part:?}");
}
