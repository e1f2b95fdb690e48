//! Gives bytes to the parser that `SKEIN_FUZZ` names, and then uses what it has read. Only a panic, a
//! hang or a wrong round trip is a find. Built without libFuzzer, it runs the files that it is given.

#![cfg_attr(fuzzing, no_main)]

use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use skein_cluster::{
    FrameAck, FrameBarrier, FrameUpdate, Hello, MessageEncoder, NodeAssignment, RenderOptions,
    Replica,
};
use skein_devices::import::{self, ImportOptions};
use skein_devices::projection::Projection;
use skein_devices::recording::Reader;
use skein_devices::rig::RigScreen;
use skein_devices::{Rig, dtrack, flock, vrpn, wanda};
use skein_editor::services::memory::Machine;
use skein_editor::{Editor, Opened, Options, Replay, ReplayStep, ViewerId};
use skein_formats::{Format, ReadOptions};
use skein_interact::Start;
use skein_outline::Diagram;
use skein_render::FrameScene;
use skein_scene::{Arrival, Author, Document, Renumbering, Step, Store};
use skein_share::{Invitation, Steps, ToGuest, ToHost, Wire};
use skein_space::{Home, Placement, StereoMode};
use skein_study::{Participant, Study};
use skein_view::Drawing;
use skein_view::figure::Figure;

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("SKEIN_FUZZ").expect("SKEIN_FUZZ names a target"));
static RIG: LazyLock<Rig> = LazyLock::new(|| Rig::load("flock-wall".as_ref()).unwrap());
static DRAWING: LazyLock<Document> = LazyLock::new(|| {
    let sample = include_bytes!("../samples/drawing-1.skein");
    skein_formats::read_bytes("sample.skein", sample, &Default::default()).unwrap().document
});
const OPTIONS: RenderOptions = RenderOptions { stereo: StereoMode::Mono, is_bare: false };
const ASSIGNMENT: NodeAssignment = NodeAssignment { screen: 0, eye: None };

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes));

#[cfg(not(fuzzing))]
fn main() {
    std::env::args_os().skip(1).for_each(|path| run(&std::fs::read(path).unwrap()));
}

fn run(bytes: &[u8]) {
    let (text, path) = (String::from_utf8_lossy(bytes), Path::new("input"));
    match &**TARGET {
        "scene" => scene(bytes),
        "rig" => {
            drop(Rig::parse(&text, path).map(|rig| (rig.resting_head(), rig.walls(), rig.doubts())))
        }
        "projectors" => projectors(bytes),
        "study" => {
            let who = Participant { id: "simulated".into(), number: 2, simulated: true };
            drop(Study::parse(&text, path, &[]).map(|study| study.schedule(&who)));
        }
        "recording" => recording(Reader::new(Cursor::new(bytes.to_vec()), path)),
        "devices" => devices(bytes, &text),
        "cluster" => cluster(bytes),
        "sharing" => sharing(bytes, &text),
        name => graph(Format::named(name).expect("the target is a format's name"), bytes),
    }
}

fn projectors(bytes: &[u8]) {
    let screen = RigScreen { pixels: [8, 6], ..RIG.screens[0].clone() };
    for name in ["input.data", "input.mpcdi"] {
        drop(Projection::parse(name, bytes, &screen).map(|it| it.warp(&screen.output)));
    }
    let options = ImportOptions {
        rig: "rig.toml".into(),
        secret: "long enough for a cluster".into(),
        size: None,
    };
    drop(import::parse(Path::new("input"), bytes, &options));
}

fn graph(format: Format, bytes: &[u8]) {
    answer_questions(bytes);
    let options = ReadOptions { format: Some(format), ..Default::default() };
    let Ok(loaded) = skein_formats::read_bytes("input", bytes, &options) else { return };
    let save = |document: &Document| {
        let mut saved = Vec::new();
        skein_formats::native::write(document, &mut saved).unwrap();
        String::from_utf8(saved).unwrap()
    };
    let (saved, document) = (save(&loaded.document), loaded.document);
    let again = skein_formats::read_bytes("saved.skein", saved.as_bytes(), &Default::default());
    let again = again.unwrap_or_else(|error| panic!("{error} in {saved}")).document;
    assert_eq!(again.edges().collect::<Vec<_>>(), document.edges().collect::<Vec<_>>());
    assert!(document.vertices().all(|id| again.name(id) == document.name(id)));
    Drawing::new(document).prepare_picking();
}

/// Reads by the contents alone, and again with each answer to the question that this raises.
fn answer_questions(bytes: &[u8]) {
    let Err(error) = skein_formats::read_bytes("input", bytes, &Default::default()) else { return };
    for answer in error.question.iter().flat_map(|question| &question.answers) {
        let mut options = ReadOptions::default();
        answer.apply(&mut options.hints);
        drop(skein_formats::read_bytes("input", bytes, &options));
    }
}

fn scene(bytes: &[u8]) {
    let Ok(scene) = skein_formats::scenes::read_bytes("input", bytes) else { return };
    let last = scene.graph.nodes().len() - 1;
    let view = skein_outline::View { selected: last, ..Default::default() };
    for diagram in [Diagram::iconic(&scene.graph, &view), Diagram::full(&scene.graph, last)] {
        diagram.marks(&scene.graph, None);
    }
}

fn recording(reader: Reader) {
    let Ok(mut replay) = Replay::new(reader, Default::default()) else { return };
    replay.prepare("input", &DRAWING);
    let start = Start { home: home(), placement: None, settings: Default::default() };
    let (opened, options) = (
        Opened::unnamed("input", DRAWING.clone()),
        Options { is_replay: true, ..Options::default() },
    );
    let mut editor = Editor::new(
        Machine::default().services(),
        opened,
        replay.start().unwrap_or(&start),
        options,
    );
    while let Some(step) = replay.peek()
        && replay.advance(&mut editor).is_ok()
    {
        if let ReplayStep::Frame(viewer, frame) = step {
            editor.frame(viewer, &frame);
        }
        editor.view(ViewerId::MAIN).feedback();
    }
}

fn devices(bytes: &[u8], text: &str) {
    for (_, format) in flock::RecordFormat::NAMES {
        for group in [false, true] {
            flock::Decoder::new(flock::RecordLayout {
                format,
                range: flock::PositionRange::Inches36,
                group,
            })
            .feed(bytes);
        }
    }
    wanda::Decoder::default().feed(bytes);
    let mut decoder = vrpn::Decoder::default();
    drop(bytes.chunks(61).try_for_each(|piece| decoder.feed(piece, &mut Vec::new())));
    dtrack::split_capture(text).into_iter().for_each(|frame| drop(dtrack::Datagram::parse(frame)));
}

/// A sound message is hard to stumble on, so the bytes are also taken as damage to one.
fn cluster(bytes: &[u8]) {
    static SOUND: LazyLock<Vec<u8>> = LazyLock::new(snapshot);
    drop((FrameAck::read(bytes), Hello::new(&RIG, OPTIONS).check_peer::<NodeAssignment>(bytes)));
    let mut damaged = SOUND.clone();
    for &[low, high, byte] in bytes.as_chunks().0.iter().take(16) {
        damaged[usize::from(u16::from_le_bytes([low, high])) % SOUND.len()] = byte;
    }
    let mut replica = Replica::new(OPTIONS);
    drop(replica.read(&damaged).and_then(|_| replica.read(bytes)));
}

/// What decodes is also applied as a host and a guest would, and must leave a drawing that can be drawn.
fn sharing(bytes: &[u8], text: &str) {
    drop(text.parse::<Invitation>());
    let mut drawing = Drawing::new(DRAWING.clone());
    if let Ok(ToHost::Steps(Steps { slots, steps })) = ToHost::read(bytes) {
        let mut keys = Renumbering::after(slots);
        for (.., step) in steps {
            let Step::Edit(_, edit) = step.value else { continue };
            let edit = keys.translate(&edit, drawing.document()).into();
            drop(drawing.edit(|store| store.commit(Author::viewer(0), edit)));
        }
    }
    // A snapshot may claim a hundred million empty slots, which the fuzzer takes for a leak.
    if bytes.first() != Some(&1)
        && let Ok(ToGuest::Commit(edit, own)) = ToGuest::read(bytes)
    {
        drawing.edit(|store| {
            store.replicate(true);
            drop(store.propose(Author::viewer(0), Step::Edit(String::new(), edit.value.clone())));
            drop(store.take_in(vec![Arrival::Commit(edit.value, own)]));
        });
    }
    drawing.prepare_picking();
}

fn snapshot() -> Vec<u8> {
    let (mut barrier, mut message) = (FrameBarrier::default(), Vec::new());
    let (mut scene, mut textures) =
        (FrameScene::new(Placement::IDENTITY), egui::TexturesDelta::default());
    let (mut mesh, clip_rect) = (egui::Mesh::default(), egui::Rect::ZERO);
    mesh.add_colored_rect(clip_rect, egui::Color32::RED);
    let primitives =
        vec![egui::ClippedPrimitive { clip_rect, primitive: egui::epaint::Primitive::Mesh(mesh) }];
    let panel = skein_render::PanelMesh::new(Default::default(), 1.0);
    scene.panels.push(skein_render::PanelMesh { primitives, cards: vec![clip_rect], ..panel });
    let image = egui::ColorImage::new([2, 2], vec![egui::Color32::RED; 4]);
    textures.push(Default::default(), egui::epaint::ImageDelta::full(image, Default::default()));
    barrier.join(0, ASSIGNMENT);
    let update = FrameUpdate {
        store: &Store::new(DRAWING.clone()),
        opened: &[],
        defaults: Figure::of(&DRAWING).defaults(),
        is_fresh: true,
        scene,
        textures: &textures,
        eyes: &[RIG.screens[0].screen.views(&RIG.resting_head(), 0.0, 1).unwrap()],
        alignment: "",
    };
    MessageEncoder::default().write(barrier.send(update, true).remove(0).1, &mut message).unwrap();
    textures.clear();
    message
}

fn home() -> Home {
    Home::on(&RIG.screens[0].screen, &RIG.resting_head())
}
