//! The tools, worked by hands in memory.

use glam::{DQuat, DVec2, DVec3, dvec3};
use skein_devices::InputFrame;
use skein_editor::services::memory::Machine;
use skein_editor::{Editor, Opened, Options, View, ViewerId};
use skein_interact::{Settings, Start};
use skein_scene::Builder;
use skein_space::{DrawingPoint, Home, Placement, Pose};

use super::{ToolHands, Tools};

pub const HEAD: Pose = Pose::at(DVec3::new(0.0, 1.6, 0.0));
pub const HAND: DVec3 = DVec3::new(0.2, 1.3, -0.2);
const VERTICES: [DVec3; 2] = [DVec3::new(0.2, 1.3, -1.0), DVec3::new(1.2, 1.3, -1.0)];

pub struct Person {
    pub editor: Editor,
    pub tools: Tools,
    frame: InputFrame,
    is_immersed: bool,
}

impl Person {
    pub fn new(is_immersed: bool) -> Self {
        let mut builder = Builder::default();
        for (name, place) in ["a", "b"].into_iter().zip(VERTICES) {
            let id = builder.vertex(name);
            builder.set_position(id, DrawingPoint(place)).unwrap();
        }
        let start = Start {
            home: Home::before(&HEAD),
            placement: Some(Placement::IDENTITY),
            settings: Settings::default(),
        };
        let opened = Opened::unnamed("two", builder.finish());
        let editor = Editor::new(Machine::default().services(), opened, &start, Options::default());
        let frame = InputFrame { head: Some(HEAD), ..InputFrame::default() };
        let mut person = Self { editor, tools: Tools::default(), frame, is_immersed };
        person.then(|frame| frame.dominant.pose = Some(Pose::at(HAND)));
        person
    }

    pub fn view(&self) -> View<'_> {
        self.editor.view(ViewerId::MAIN)
    }

    /// Changes the frame, and holds it for half a second.
    pub fn then(&mut self, change: impl FnOnce(&mut InputFrame)) -> &mut Self {
        change(&mut self.frame);
        for _ in 0..50 {
            self.frame.t += 0.01;
            let (mut frame, is_immersed) = (self.frame, self.is_immersed);
            let (t, other, pointer) = (frame.t, frame.other, &mut frame.dominant);
            let hands = ToolHands { t, head: HEAD, pointer, other, is_immersed, sees_panel: false };
            for command in self.tools.follow(self.editor.view(ViewerId::MAIN), hands) {
                self.editor.send(ViewerId::MAIN, command);
            }
            self.editor.frame(ViewerId::MAIN, &frame);
        }
        self
    }

    pub fn click(&mut self) -> &mut Self {
        self.then(|frame| frame.dominant.select = true).then(|frame| frame.dominant.select = false)
    }

    pub fn choose(&mut self, label: &str) -> &mut Self {
        let place = self.tools.picture().button(label).expect(label);
        let aim = Pose::facing(HAND, 2.0 * HAND - place.0);
        self.then(|frame| frame.dominant.pose = Some(aim))
            .click()
            .then(|frame| frame.dominant.pose = Some(Pose::at(HAND)))
    }

    fn drag(&mut self, by: DVec3) -> &mut Self {
        self.then(|frame| frame.dominant.select = true)
            .then(|frame| frame.dominant.pose = Some(Pose::at(HAND + by)))
            .then(|frame| frame.dominant.select = false)
            .then(|frame| frame.dominant.pose = Some(Pose::at(HAND)))
    }

    fn prompt(&self) -> &'static str {
        self.tools.picture().lesson.and_then(|board| board.words).map_or("", |words| words.1)
    }
}

#[test]
fn the_palette_shows_on_a_palm_that_is_up_and_free() {
    let mut person = Person::new(true);
    let shows = |(degrees, grab): (f64, bool)| {
        let pose = Pose {
            position: dvec3(-0.2, 1.2, -0.3),
            orientation: DQuat::from_rotation_z(degrees.to_radians()),
        };
        person.then(|frame| (frame.other.pose, frame.other.grab) = (Some(pose), grab));
        person.tools.picture().palette.is_some()
    };
    let hands = [(-80.0, false), (25.0, false), (80.0, false), (25.0, false), (80.0, true)];
    assert_eq!(hands.map(shows), [false, false, true, true, false]);
}

#[test]
fn one_hand_adds_and_undoes_by_the_palette_and_a_tap_of_the_other_undoes_too() {
    let mut person = Person::new(true);
    let count = |person: &Person| person.view().workspace().document().vertex_count();
    person.choose("Add").click().click().choose("Done");
    assert_eq!((count(&person), person.view().interaction().is_idle()), (4, true));
    assert_eq!(count(person.choose("Undo")), 3);
    assert_eq!(count(person.then(|frame| frame.other.cancel = true)), 2);
}

#[test]
fn the_stick_flies_forward_along_the_ray_and_the_miniature_goes_where_it_is_touched() {
    let mut person = Person::new(true);
    person
        .choose("Fly")
        .then(|frame| frame.dominant.stick = DVec2::Y)
        .then(|frame| frame.dominant.stick = DVec2::ZERO);
    assert!(person.view().workspace().placement.translation.distance(DVec3::Z * 0.6) < 1e-9);

    // It is 19 cm above the floating palette, and has a radius of 8.
    let second = dvec3(-0.22 + 0.08, 1.35 + 0.19, -0.33);
    person.choose("Map").then(|frame| frame.dominant.pose = Some(Pose::at(second))).click();
    while person.view().interaction().is_travelling() {
        person.then(|_| {});
    }
    assert!(person.view().interaction().shot().target.0.distance(VERTICES[1]) < 1e-6);
}

#[test]
fn one_wand_at_a_wall_has_the_lesson_once_and_leaves_the_drawing_as_it_was() {
    let mut person = Person::new(false);
    let before = person.view().workspace().document().clone();
    assert!(person.prompt().starts_with("Take it"));
    assert!(person.drag(DVec3::X * 0.1).prompt().starts_with("Hold the drawing by"));
    person.then(|frame| frame.dominant.grab = true);
    person.then(|frame| frame.dominant.pose = Some(Pose::at(HAND + DVec3::Y * 0.1)));
    assert!(person.prompt().contains("to enlarge"));
    assert!(person.then(|frame| frame.dominant.stick = DVec2::Y).prompt().contains("nearer"));
    assert!(person.then(|frame| frame.dominant.grab = false).prompt().contains("Undo"));
    person.editor.send(ViewerId::MAIN, skein_interact::Action::Undo);
    assert!(person.then(|_| {}).prompt().contains("Panel"));
    person.editor.send(ViewerId::MAIN, skein_editor::Command::TogglePanel);
    assert_eq!(person.then(|_| {}).prompt(), "");
    assert!(
        person.view().preferences().had_lesson && *person.view().workspace().document() == before
    );
}

#[test]
fn the_lesson_is_skipped_and_help_brings_it_back() {
    let mut person = Person::new(true);
    assert_eq!(person.choose("Skip").prompt(), "");
    assert_ne!(person.choose("Help").prompt(), "");
}
