//! Every overlay in both eyes, through the real renderer.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use skein_editor::{Command, PanelPage, ViewerId};
use skein_render::{
    FrameRing, FrameScene, Gpu, MeshInstance, Offscreen, Renderer, Samples, Shading, TriangleMesh,
};
use skein_scene::lens::Labels;
use skein_scene::{Builder, Color, Document, DrawingPoint, LensEdit};
use skein_space::{EyeView, Pose, Screen, StereoMode};
use skein_view::figure::{DefaultSizes, Figure, Shape};

use crate::tools::tests::{HAND, HEAD, Person};
use crate::{Dock, EditorSubject, HudLayout, Overlay, Panel, PanelPlacement, Subject};

const PIXELS: [u32; 2] = [480, 400];

struct Camera {
    ring: FrameRing,
    offscreen: Offscreen,
    renderer: Renderer,
    eyes: Vec<EyeView>,
    pixels: [u32; 2],
}

impl Camera {
    fn new(gpu: &Arc<Gpu>, screen: Screen, pixels: [u32; 2]) -> Self {
        Self {
            ring: FrameRing::new(gpu).unwrap(),
            offscreen: Offscreen::new(gpu, pixels, StereoMode::TopBottom, Samples::One).unwrap(),
            renderer: Renderer::new(Shading::Lit),
            eyes: screen.views(&HEAD, 0.064, 2).unwrap(),
            pixels,
        }
    }

    /// The left eye's pixels, and then the right eye's.
    fn shoot(&mut self, scene: &FrameScene, textures: egui::TexturesDelta) -> Vec<[u8; 4]> {
        let mut frame = self.ring.begin().unwrap();
        self.renderer.update_textures(&mut frame, textures).unwrap();
        self.renderer.prepare(&mut frame, scene).unwrap();
        self.offscreen.draw(&mut frame, &mut self.renderer, &self.eyes).unwrap();
        self.offscreen.finish(frame).unwrap().pixels.as_chunks().0.to_vec()
    }

    /// The place among those of a point in the room, if that eye sees it.
    fn pixel(&self, eye: usize, point: DVec3) -> Option<usize> {
        let (EyeView { pose, fov }, [width, height]) = (self.eyes[eye], self.pixels);
        let seen = pose.inverse().transform(point);
        let share = (seen.truncate() / -seen.z - dvec2(fov.left, fov.up))
            / dvec2(fov.right - fov.left, fov.down - fov.up);
        let at = (share * dvec2(width.into(), height.into())).as_uvec2();
        let is_seen = share.cmpge(DVec2::ZERO).all() && share.cmplt(DVec2::ONE).all();
        is_seen.then(|| ((eye as u32 * height + at.y) * width + at.x) as usize)
    }
}

/// Small vertices and edges of this width, all over the view and nearer than any overlay.
fn thicket(edge_size: f64) -> (Document, Figure) {
    let (mut builder, side) = (Builder::default(), 40);
    for number in 0..side * side {
        let (id, place) = (
            builder.vertex(&number.to_string()),
            dvec2((number % side).into(), (number / side).into()),
        );
        let place = HEAD.position + (place * 0.015 - 0.3).extend(-0.2);
        builder.set_position(id, DrawingPoint(place)).unwrap();
        for earlier in [1, side].into_iter().filter(|step| number / step % side > 0) {
            let earlier = builder.vertex(&(number - earlier).to_string());
            builder.edge(earlier, id, true);
        }
    }
    let document = builder.finish();
    let mut figure = Figure::of(&document);
    figure.set_defaults(DefaultSizes { vertex_size: 0.004, edge_size, ..figure.defaults() });
    (document, figure)
}

/// A scene with the lesson, the panel, the overview, labels and a menu, and in a headset the palette and a card.
fn everything(is_immersed: bool, screen: Screen) -> (FrameScene, egui::TexturesDelta) {
    let (mut person, mut panel, point_size) = (Person::new(is_immersed), Panel::default(), 0.0018);
    let labels = LensEdit::Labels(Some(Labels::default()));
    person.editor.send(ViewerId::MAIN, Command::commit("labels", labels.into()));
    person.editor.send(ViewerId::MAIN, Command::ShowPage(PanelPage::Find));
    if is_immersed {
        person.click().choose("Pin card");
    }
    let aside = Pose::facing(HAND, HAND + dvec3(0.2, -0.2, 1.0));
    person.then(|it| it.dominant.pose = Some(aside)).then(|it| it.dominant.menu = true);
    person.then(|it| it.dominant.menu = false);
    panel.place(Some(match is_immersed {
        true => PanelPlacement::beside(&HEAD, -1.0),
        false => PanelPlacement::docked(&Dock { screen, point_size, pixels_per_point: None }),
    }));
    (0..3).for_each(|_| _ = panel.run(person.view(), 0.0));

    let viewer = EditorSubject::new(person.view(), &panel, &person.tools);
    assert!(viewer.status.shows_overview && person.view().feedback().menu.is_some());
    let layout = HudLayout { is_immersed, ..HudLayout::plain(screen, point_size, HEAD, true) };
    Overlay::new().unwrap().scene(&Subject::Editor(viewer), &layout, 0.0)
}

fn screen(size: DVec2) -> Screen {
    Screen::centred(HEAD * Pose::at(DVec3::NEG_Z * 0.8), size)
}

#[test]
fn no_edge_cuts_an_overlay_and_a_nearer_hand_hides_it_in_both_eyes() {
    let (gpu, red) = (Gpu::headless().unwrap(), Color::hex(0xff0000));
    // The lesson, the panel, the overview, the menu and a label, and in a headset the palette and a card.
    for (is_immersed, least) in [(false, 5), (true, 7)] {
        let mut camera = Camera::new(&gpu, screen(dvec2(2.4, 2.0)), PIXELS);
        let (scene, textures) = everything(is_immersed, screen(dvec2(1.3, 1.0)));
        let alone = camera.shoot(&scene, textures);
        let cards =
            scene.panels.iter().flat_map(|it| it.cards.iter().map(|&card| it.corners(card)));
        let cards = Vec::from_iter(
            cards.filter(|it| (0..2).all(|eye| camera.pixel(eye, it[0].midpoint(it[2])).is_some())),
        );
        assert!(
            cards.len() >= least && scene.panels.iter().any(|it| it.is_label),
            "{}",
            cards.len()
        );

        // These are drawn as lines, as strips and as tubes.
        for edge_size in [0.0008, 0.002, 0.006] {
            let (document, figure) = thicket(edge_size);
            camera.renderer.show(&document, &figure);
            let picture = camera.shoot(&scene, Default::default());
            let changed = picture.iter().zip(&alone).filter(|(now, then)| now != then).count();
            assert!(changed > picture.len() / 40, "the thicket is not seen");
            for ([corner, right, _, down], step) in
                cards.iter().flat_map(|&it| (0..400).map(move |step| (it, step)))
            {
                let [x, y] = [step % 40 * 10, step].map(|it| 0.15 + 0.7 * f64::from(it) / 400.0);
                let point = corner + (right - corner) * x + (down - corner) * y;
                for at in (0..2).filter_map(|eye| camera.pixel(eye, point)) {
                    assert_eq!(picture[at], alone[at], "{point} behind edges of {edge_size}");
                }
            }
        }

        camera.renderer.show(&Document::default(), &Figure::of(&Document::default()));
        let before =
            |card: &[DVec3; 4]| card[0].midpoint(card[2]).move_towards(HEAD.position, 0.02);
        for hand in cards.iter().map(before) {
            let transform =
                DAffine3::from_translation(hand) * DAffine3::from_scale(DVec3::splat(0.02));
            let mesh = TriangleMesh::of_shape(Shape::Sphere);
            let meshes = vec![MeshInstance { mesh, transform, tint: red, is_outline: false }];
            // Other overlays may truly be nearer than this hand.
            let is_behind = |it: &&skein_render::PanelMesh| {
                let depths =
                    [HEAD.position, hand].map(|point| it.corner.inverse().transform(point).z);
                depths[0] * depths[1] > 0.0
            };
            let panels = scene.panels.iter().filter(is_behind).cloned().collect();
            let scene = FrameScene { meshes, panels, ..FrameScene::new(scene.placement) };
            let picture = camera.shoot(&scene, Default::default());
            for [red, green, ..] in
                (0..2).filter_map(|eye| camera.pixel(eye, hand)).map(|at| picture[at])
            {
                assert!(red > 120 && red > green + 30, "{hand} is painted over");
            }
        }
    }
}

/// A quad layer is a flat picture that the runtime samples once for each pixel of the display. At best
/// that gives each pixel the mean of what it covers, as a much finer picture does when it is made small.
#[test]
fn the_panel_has_the_sharpness_of_a_picture_that_is_sampled_only_once() {
    const FINER: usize = 4;
    let (gpu, side) = (Gpu::headless().unwrap(), 160);
    let [drawn, fine] = [side, FINER * side].map(|side| {
        let (mut scene, textures) = everything(true, screen(dvec2(1.3, 1.0)));
        scene.panels.retain(|it| it.cards.iter().any(|card| card.height() > 600.0));
        let panel = &scene.panels[0];
        // Twenty pixels to a degree, as in today's headsets, on the tabs.
        let middle = panel.corners(egui::Rect::from_pos(egui::pos2(110.0, 70.0)))[0];
        let window = Screen::centred(
            Pose::facing(middle, HEAD.position),
            DVec2::splat(0.14 * middle.distance(HEAD.position)),
        );
        let scene = FrameScene { panels: scene.panels, ..FrameScene::new(scene.placement) };
        let picture = Camera::new(&gpu, window, [side as u32; 2]).shoot(&scene, textures);
        Vec::from_iter(picture.into_iter().map(|pixel| Color(pixel).linear()[1]))
    });
    let mean = |at: usize| {
        let corner = FINER * (at / side * FINER * side + at % side);
        let cell =
            (0..FINER * FINER).map(|it| fine[corner + it / FINER * FINER * side + it % FINER]);
        cell.sum::<f32>() / (FINER * FINER) as f32
    };
    let ideal = Vec::from_iter((0..drawn.len()).map(mean));
    let sharpness = |it: &[f32]| it.windows(2).map(|pair| (pair[0] - pair[1]).powi(2)).sum::<f32>();
    let [drawn, ideal] = [&drawn, &ideal].map(|it| sharpness(it));
    assert!(ideal > 10.0 && drawn > 0.95 * ideal, "{drawn} against {ideal}");
}
