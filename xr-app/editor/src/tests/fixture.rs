//! An editor on a machine in memory, and the things that people do to it.

use std::path::Path;

use glam::{DVec2, DVec3};
use skein_devices::{Hand, InputFrame};
use skein_interact::{Action, Start};
use skein_scene::{Document, DrawingPoint, Edit, Value, VertexId};
use skein_space::{Home, Placement, Pose};

use crate::services::FileSystem;
use crate::services::memory::{Machine, ScriptedRun};
use crate::{Command, Editor, Options, View, ViewerId};

pub const MAIN: ViewerId = ViewerId::MAIN;

/// Three vertices in a row, 2 m in front of the origin, as Skein writes them.
pub const DRAWING: &str = r#"{"skein": 1,
    "nodes": [{"id": "a", "x": 0, "y": 0, "z": -2, "size": 0.1}, {"id": "b", "x": 0.5, "y": 0, "z": -2, "size": 0.1},
              {"id": "c", "x": -0.5, "y": 0, "z": -2, "size": 0.1}],
    "links": [{"source": "a", "target": "b"}, {"source": "a", "target": "c"}]}"#;
/// A graph with no positions, which opening lays out.
pub const EDGES: &str = "a b\nb c\n";

/// A machine that has these files.
pub fn machine(files: &[(&str, &str)]) -> Machine {
    let machine = Machine::default();
    files.iter().for_each(|&(path, text)| machine.write(path, text));
    machine
}

pub fn start() -> Start {
    let home = Home { centre: Pose::at(DVec3::NEG_Z * 2.0), size: DVec2::ONE, distance: 2.0 };
    Start { home, placement: Some(Placement::IDENTITY), settings: Default::default() }
}

/// The names of a document's marks, which [`Program::mark`] makes.
pub fn marks(document: &Document) -> Vec<String> {
    let mut marks: Vec<_> = document.graph_attributes().map(|(name, _)| name.to_owned()).collect();
    marks.sort();
    marks
}

pub fn read(machine: &Machine, path: &str) -> Document {
    machine.read_graph(Path::new(path), &Default::default()).unwrap().document
}

pub fn text(machine: &Machine, path: &str) -> String {
    String::from_utf8(machine.read(Path::new(path)).unwrap()).unwrap()
}

/// The names in a folder, in order.
pub fn names(machine: &Machine, folder: &str) -> Vec<String> {
    machine.list(Path::new(folder)).into_iter().map(|entry| entry.name).collect()
}

/// A layout's work: the vertices along the X axis, `step` apart.
pub fn in_a_row(document: &Document, step: f64) -> Edit {
    let place = |id: VertexId| (id, Some(DrawingPoint::new(f64::from(id.0) * step, 0.0, -2.0)));
    Edit::Move(document.vertices().map(place).collect())
}

/// One running Skein.
pub struct Program {
    pub machine: Machine,
    pub editor: Editor,
    seconds: f64,
}

impl Program {
    /// Opens a file, as `skein view` does.
    pub fn open(machine: &Machine, path: &str) -> Self {
        Self::open_with(machine, path, Options::default())
    }

    pub fn open_with(machine: &Machine, path: &str, options: Options) -> Self {
        let opened = machine.read_graph(Path::new(path), &Default::default()).unwrap();
        let mut editor = Editor::new(machine.services(), opened, &start(), options);
        editor.begin(MAIN).unwrap();
        editor.offer_recovery(MAIN, true).unwrap();
        Self { machine: machine.clone(), editor, seconds: 0.0 }
    }

    pub fn view(&self) -> View<'_> {
        self.editor.view(MAIN)
    }

    pub fn document(&self) -> &Document {
        self.view().workspace().document()
    }

    /// Lets all slow work run, and the editor take it in.
    pub fn settle(&mut self) -> &mut Self {
        for _ in 0..4 {
            self.editor.services().executor.run_pending();
            self.editor.update();
        }
        self
    }

    /// Sends a command, and lets all that it starts come to its end.
    pub fn send(&mut self, command: impl Into<Command>) -> &mut Self {
        self.editor.send(MAIN, command);
        self.settle()
    }

    /// Makes an edit that can be told from any other, and that a running plug-in does not hold up.
    pub fn mark(&mut self, name: &str) -> &mut Self {
        self.send(Command::commit(
            name,
            Edit::SetGraphAttribute(name.into(), Some(Value::Bool(true))),
        ))
    }

    pub fn save_as(&mut self, path: &str) -> &mut Self {
        self.send(Command::SaveAs { path: path.into(), replace: false })
    }

    /// The last message in the HUD.
    pub fn notice(&self) -> &str {
        self.view().interaction().notice().map_or("", |notice| &notice.text)
    }

    /// The open menu's title, and then its rows.
    pub fn menu(&self) -> Vec<&str> {
        let menu = self.view().feedback().menu;
        menu.iter()
            .flat_map(|it| [&it.title].into_iter().chain(it.items.iter().map(|it| &it.label)))
            .map(String::as_str)
            .collect()
    }

    /// Chooses a row of the open menu, as the keys do.
    pub fn choose(&mut self, label: &str) -> &mut Self {
        let menu =
            self.view().feedback().menu.unwrap_or_else(|| panic!("no menu is open for {label:?}"));
        let row = menu.items.iter().position(|item| item.label == label);
        let steps = row.unwrap_or_else(|| panic!("{label:?} is not in {:?}", self.menu())) as i32
            - menu.highlight as i32;
        self.send(Action::Step(steps)).send(Action::Choose)
    }

    /// The plug-in that was started last.
    pub fn run(&self) -> ScriptedRun {
        self.machine.runs().pop().expect("a plug-in has been started")
    }

    /// Ends the last plug-in with the vertices in a row.
    pub fn land(&mut self, step: f64) -> &mut Self {
        let run = self.run();
        let edit = in_a_row(&run.state().snapshot, step);
        run.state().update.outcome = Some(Ok(edit));
        self.settle()
    }

    /// Holds a viewer's hand at `x`, pointing straight ahead, for a tenth of a second.
    pub fn hand(&mut self, viewer: ViewerId, x: f64, select: bool) -> &mut Self {
        let dominant = Hand { pose: Some(Pose::at(DVec3::X * x)), select, ..Hand::default() };
        for _ in 0..10 {
            self.seconds += 0.01;
            let frame = InputFrame {
                t: self.seconds,
                head: Some(Pose::IDENTITY),
                dominant,
                ..InputFrame::default()
            };
            self.editor.frame(viewer, &frame);
        }
        self
    }

    /// Drags whatever is at `from` to `to`, along the X axis.
    pub fn drag(&mut self, viewer: ViewerId, from: f64, to: f64) -> &mut Self {
        self.hand(viewer, from, false)
            .hand(viewer, from, true)
            .hand(viewer, to, true)
            .hand(viewer, to, false)
    }

    /// Where the shown vertices are along the X axis, to the millimetre.
    pub fn xs(&self) -> Vec<f64> {
        let document = self.document();
        document
            .vertices()
            .map(|id| (document.position(id).unwrap().0.x * 1e3).round() / 1e3)
            .collect()
    }

    /// Ends the program as `kill -9` does.
    pub fn kill(self) {
        self.machine.drop_pending();
    }
}
