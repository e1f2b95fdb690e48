//! A barrier and its replicas, joined in memory.

use egui::epaint::{ImageDelta, Primitive};
use egui::{ClippedPrimitive, Color32, ColorImage, Mesh, Rect, TextureId, TexturesDelta};
use fastrand::Rng;
use glam::DAffine3;
use skein_devices::Rig;
use skein_render::{FrameScene, MeshInstance, PanelMesh, TriangleMesh};
use skein_scene::{Author, Builder, Color, DrawingPoint, Edit, History, Store, Value, VertexId};
use skein_space::{Eye, Placement, StereoMode};
use skein_view::figure::{Figure, Shape};

use crate::*;

pub const OPTIONS: RenderOptions = RenderOptions { stereo: StereoMode::Mono, is_bare: false };
const WHOLE: NodeAssignment = NodeAssignment { screen: 0, eye: None };
pub const RIG: &str =
    "[[screen]]\nname = 'front'\nlower_left = [-1, 0, -1]\nlower_right = [1, 0, -1]
upper_left = [-1, 2, -1]\npixels = [64, 64]\nremote = true
[cluster]\nprimary = '127.0.0.1:1'\nsecret = 'the secret that is shared'";

fn rig(text: &str, name: &str) -> Rig {
    Rig::parse(text, name.as_ref()).unwrap()
}

struct Wall {
    store: Store,
    history: History,
    scene: FrameScene,
    textures: TexturesDelta,
    barrier: FrameBarrier,
    nodes: Vec<Remote>,
}

struct Remote {
    encoder: MessageEncoder,
    replica: Replica,
    /// What it has been sent, and has not read.
    inbox: Vec<Vec<u8>>,
    shown: Vec<u64>,
    /// Its only texture's top left pixels.
    pixels: [Color32; 2],
}

impl Wall {
    fn new(vertices: u32, nodes: usize) -> Self {
        let mut builder = Builder::default();
        let ids: Vec<_> = (0..vertices).map(|name| builder.vertex(&name.to_string())).collect();
        ids.windows(2).for_each(|ends| _ = builder.edge(ends[0], ends[1], false));
        let (store, scene) = (Store::new(builder.finish()), FrameScene::new(Placement::IDENTITY));
        let (textures, barrier, remotes) = Default::default();
        let mut wall = Self {
            store,
            history: History::new(Author(1)),
            scene,
            textures,
            barrier,
            nodes: remotes,
        };
        (0..nodes).for_each(|_| wall.join());
        wall.frame(true, &Vec::from_iter(0..nodes));
        wall
    }

    fn join(&mut self) {
        self.barrier.join(self.nodes.len() as LinkId, WHOLE);
        let (encoder, inbox, shown, pixels) = Default::default();
        self.nodes.push(Remote { encoder, replica: Replica::new(OPTIONS), inbox, shown, pixels });
    }

    /// One frame, in which only the nodes that are `awake` read anything. It says whether it would wait.
    fn frame(&mut self, for_all: bool, awake: &[usize]) -> bool {
        let (rig, document) = (rig(RIG, "rig.toml"), self.store.shown());
        let update = FrameUpdate {
            store: &self.store,
            opened: &[],
            defaults: Figure::of(document).defaults(),
            is_fresh: self.barrier.take_refresh_request(),
            scene: self.scene.clone(),
            textures: &self.textures,
            eyes: &[rig.screens[0].screen.views(&rig.resting_head(), 0.0, 1).unwrap()],
            alignment: "",
        };
        let messages = self.barrier.send(update, for_all);
        self.textures.clear();
        self.deliver(messages, awake);
        let (is_waiting, messages) = (self.barrier.is_waiting(), self.barrier.show());
        self.deliver(messages, awake);
        is_waiting
    }

    fn deliver(&mut self, messages: Vec<(LinkId, OutgoingMessage)>, awake: &[usize]) {
        for (link, outgoing) in messages {
            let (node, mut message) = (&mut self.nodes[link as usize], Vec::new());
            node.encoder.write(outgoing, &mut message).unwrap();
            node.inbox.push(message);
        }
        for &index in awake {
            let node = &mut self.nodes[index];
            for message in node.inbox.drain(..) {
                match node.replica.read(&message).unwrap() {
                    NodeCommand::Draw(picture) => {
                        for (_, ImageDelta { image, pos, .. }) in &picture.textures {
                            let egui::ImageData::Color(image) = image;
                            let start = pos.map_or(0, |pos| pos[0]);
                            node.pixels[start..].copy_from_slice(image.pixels());
                        }
                        let ready =
                            FrameAck { frame: picture.number, gpu_time: Default::default() };
                        self.barrier
                            .ready(index as LinkId, FrameAck::read(&ready.bytes()).unwrap());
                    }
                    NodeCommand::Show(number) => node.shown.push(number),
                    NodeCommand::Goodbye => unreachable!(),
                }
            }
        }
    }

    fn lay_out(&mut self, x: f64) {
        let ids = self.store.shown().vertices();
        let moves = ids.map(|id| (id, Some(DrawingPoint::new(x, id.0.into(), 0.1)))).collect();
        self.store.preview(Author::PLUGIN, Edit::Move(moves).into()).unwrap();
    }

    fn edit(&mut self, random: &mut Rng) {
        let (id, document) = (VertexId(random.u32(..8)), self.store.shown());
        let edit = match random.u8(..6) {
            0 if document.has_vertex(id) => Edit::delete(document, [id], []),
            1 => {
                Edit::SetVertexAttribute("size".into(), vec![(id, Some(Value::Real(random.f64())))])
            }
            2 => return self.lay_out(random.f64()),
            3 => return drop(self.history.undo(&mut self.store)),
            4 => return self.store.end_preview(Author::PLUGIN),
            _ => Edit::Move(vec![(id, Some(DrawingPoint::new(random.f64(), 0.0, 0.0)))]),
        };
        let _refused = self.history.commit(&mut self.store, "", edit.into(), false);
    }

    /// Gives the scene a model, a panel and a texture.
    fn furnish(&mut self) {
        let (mut mesh, clip_rect) = (Mesh::default(), Rect::from_x_y_ranges(0.0..=9.0, 0.0..=9.0));
        (0..50).for_each(|_| mesh.add_colored_rect(clip_rect, Color32::RED));
        let primitives = vec![ClippedPrimitive { clip_rect, primitive: Primitive::Mesh(mesh) }];
        let corner = Default::default();
        self.scene.panels = vec![PanelMesh {
            is_occluded: true,
            cards: vec![egui::Rect::ZERO],
            primitives,
            ..PanelMesh::new(corner, 0.1)
        }];
        let (mesh, tint) = (TriangleMesh::of_shape(Shape::Box), Color::hex(0x123456));
        self.scene.meshes =
            vec![MeshInstance { mesh, transform: DAffine3::IDENTITY, tint, is_outline: true }];
        let image = ColorImage::new([2, 1], vec![Color32::RED; 2]);
        self.textures.push(TextureId::User(7), ImageDelta::full(image, Default::default()));
    }
}

#[test]
fn nodes_that_join_sleep_and_wake_at_random_end_with_the_shown_document() {
    for seed in 0..40 {
        let (mut random, mut wall) = (Rng::with_seed(seed), Wall::new(8, 1));
        for _ in 0..200 {
            wall.edit(&mut random);
            if random.u8(..60) == 0 {
                wall.join();
            }
            // The later a node came, the more it sleeps.
            let awake = (0..wall.nodes.len()).filter(|&node| random.usize(..=node.pow(5)) == 0);
            wall.frame(false, &Vec::from_iter(awake));
            assert_eq!(wall.nodes[0].replica.drawing.document(), wall.store.shown(), "seed {seed}");
        }
        let all = Vec::from_iter(0..wall.nodes.len());
        (0..3).for_each(|_| _ = wall.frame(false, &all));
        assert!(wall.barrier.is_in_step());
        for node in &wall.nodes {
            assert_eq!(node.replica.drawing.document(), wall.store.shown(), "seed {seed}");
            assert_eq!(
                *node.replica.drawing.figure(),
                Figure::of(wall.store.shown()),
                "seed {seed}"
            );
            assert_eq!(node.shown.last(), Some(&204));
        }
    }
}

#[test]
fn a_silent_node_is_waited_for_once_and_then_gets_only_the_newest_positions() {
    let mut wall = Wall::new(1000, 2);
    let waits = (0..50).map(|step| {
        wall.lay_out(step.into());
        wall.frame(false, &[0])
    });
    assert!(waits.eq((0..50).map(|step| step == 0)));
    assert_eq!((wall.nodes[1].inbox.len(), wall.barrier.behind().count()), (2, 1));

    wall.deliver(Vec::new(), &[1]);
    assert!(wall.frame(false, &[0]), "it is in the lock again");
    // One position for each vertex: 24 bytes, and up to 3 for its key.
    assert!((26_000..27_400).contains(&wall.nodes[1].inbox[0].len()));
    wall.deliver(Vec::new(), &[1]);
    assert_eq!(wall.nodes[1].replica.drawing.document(), wall.store.shown());
    assert_eq!(wall.nodes[1].shown, [1, 2, 52]);
}

#[test]
fn a_late_comer_holds_nobody_up_and_gets_the_textures_as_they_are_now() {
    let mut wall = Wall::new(3, 1);
    wall.furnish();
    wall.frame(false, &[0]);
    let image = ColorImage::new([1, 1], vec![Color32::BLUE]);
    wall.textures.push(TextureId::User(7), ImageDelta::partial([1, 0], image, Default::default()));
    wall.frame(false, &[0]);
    wall.join();
    assert!(!wall.frame(false, &[0]));
    wall.deliver(Vec::new(), &[1]);
    wall.frame(false, &[0, 1]);
    assert_eq!(wall.nodes[1].shown, [5]);
    assert!(wall.nodes.iter().all(|node| node.pixels == [Color32::RED, Color32::BLUE]));
}

#[test]
fn a_mesh_is_sent_once_for_as_long_as_it_stays() {
    let mut wall = Wall::new(3, 1);
    wall.furnish();
    let sizes = [(); 2].map(|()| {
        wall.frame(false, &[]);
        let size = wall.nodes[0].inbox[0].len();
        wall.deliver(Vec::new(), &[0]);
        size
    });
    assert!(sizes[0] > 4000 && sizes[1] < 500, "{sizes:?}");
    assert_eq!(format!("{:?}", wall.nodes[0].replica.scene), format!("{:?}", wall.scene));
}

#[test]
fn a_damaged_message_is_refused_or_taken_and_never_panics() {
    let (mut wall, mut random) = (Wall::new(8, 0), Rng::with_seed(1));
    wall.furnish();
    wall.lay_out(1.0);
    wall.join();
    wall.frame(true, &[]);
    let refused = (0..2000).filter(|_| {
        let mut message = wall.nodes[0].inbox[0].clone();
        let ends = [random.usize(..300), message.len() - 1 - random.usize(..600)];
        message[ends[random.usize(..2)]] = random.u8(..);
        Replica::new(OPTIONS).read(&message).is_err()
    });
    assert!((200..1800).contains(&refused.count()));
}

#[test]
fn another_version_or_rig_is_refused_by_name_and_a_projectors_own_settings_are_not() {
    let primary = Hello::new(&rig(RIG, "lab/wall.toml"), OPTIONS);
    let node = |text: &str| Hello::new(&rig(text, "copy.toml"), WHOLE).bytes();
    let check_peer = |bytes: &[u8]| {
        primary.check_peer::<NodeAssignment>(bytes).map_err(|error| error.to_string())
    };
    assert_eq!(check_peer(&node(&RIG.replace("remote", "flip = 'both'\nremote"))), Ok(WHOLE));
    for (old, new, part) in [("64]", "48]", "`pixels`"), ("2, -1", "2.001, -1", "corners")] {
        let expected = format!(
            "its rig \"copy.toml\" differs from \"wall.toml\" in the {part} of the screen \"front\""
        );
        assert!(check_peer(&node(&RIG.replace(old, new))).unwrap_err().starts_with(&expected));
    }
    let refusal = check_peer(br#"{"version": "9.0.0", "screens": "of another kind"}"#).unwrap_err();
    assert!(refusal.starts_with("it is Skein 9.0.0, and this is Skein 0."), "{refusal}");
}

#[test]
fn a_screen_is_vacant_until_it_has_a_node_or_one_for_each_eye() {
    let (mut barrier, rig) = (FrameBarrier::default(), rig(RIG, "rig.toml"));
    let [left, right] = Eye::BOTH.map(|eye| NodeAssignment { eye: Some(eye), ..WHOLE });
    assert_eq!(barrier.unassigned(&rig), [WHOLE]);
    barrier.join(1, right);
    assert_eq!(barrier.unassigned(&rig), [left]);
    barrier.join(2, left);
    assert_eq!(barrier.unassigned(&rig), []);
    assert_eq!((barrier.leave(1), barrier.unassigned(&rig)), (Some(right), vec![right]));
}
