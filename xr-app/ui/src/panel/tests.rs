//! The panel at work on an editor in memory.

use egui::{Pos2, vec2};
use glam::{DVec2, DVec3};
use skein_editor::services::FileSystem;
use skein_editor::services::memory::Machine;
use skein_editor::{Command, Editor, Opened, Options, PanelPage, ViewerId};
use skein_interact::Start;
use skein_scene::lens::Lens;
use skein_scene::{Color, Cursor, Document, DrawingPoint, Prop, PropShape, Stage};
use skein_space::{Home, Pose, Screen};

use super::{Dock, Panel, PanelPlacement, pointer};

const DRAWING: &str =
    r#"{"skein": 1, "nodes": [{"id": "a", "x": 0, "y": 0, "z": 0}], "links": []}"#;

struct Desk {
    machine: Machine,
    editor: Editor,
    panel: Panel,
    now: f64,
}

impl Desk {
    fn new(name: &str, text: &str, page: PanelPage) -> Self {
        let machine = Machine::default();
        machine.write(name, text);
        let opened = machine.read_graph(name.as_ref(), &Default::default()).unwrap();
        Self::at(machine, opened, page)
    }

    fn at(machine: Machine, opened: Opened, page: PanelPage) -> Self {
        let screen = Screen::centred(Pose::at(DVec3::NEG_Z), DVec2::ONE);
        let start = Start {
            home: Home::on(&screen, &Pose::IDENTITY),
            placement: None,
            settings: Default::default(),
        };
        let mut editor = Editor::new(machine.services(), opened, &start, Options::default());
        editor.begin(ViewerId::MAIN).unwrap();
        let mut panel = Panel::default();
        panel.place(Some(PanelPlacement::docked(&Dock {
            screen,
            point_size: 0.001,
            pixels_per_point: None,
        })));
        let mut desk = Self { machine, editor, panel, now: 0.0 };
        desk.send(Command::ShowPage(page));
        desk
    }

    fn send(&mut self, command: Command) {
        self.editor.send(ViewerId::MAIN, command);
        self.settle();
    }

    fn settle(&mut self) {
        for _ in 0..3 {
            self.now += 0.02;
            self.editor.services().executor.run_pending();
            self.editor.update();
            for command in self.panel.run(self.editor.view(ViewerId::MAIN), self.now) {
                self.editor.send(ViewerId::MAIN, command);
            }
        }
    }

    fn find(&self, text: &str) -> Pos2 {
        self.panel.trace.find(text).unwrap_or_else(|| panic!("the panel does not say {text:?}"))
    }

    fn point(&mut self, at: Pos2) {
        let spot = pointer::to_room(self.panel.placement().unwrap().quad, at);
        self.panel.aim(Some(&Pose::at(spot.0 + DVec3::Z)));
        self.settle();
    }

    fn press(&mut self, is_down: bool) {
        self.panel.press(is_down);
        self.settle();
    }

    /// Drags the slider of the labels' number in two steps, and does not let go.
    fn drag_labels(&mut self) {
        let start = self.find("At most") + vec2(120.0, 0.0);
        self.point(start);
        self.press(true);
        [30.0, 60.0].into_iter().for_each(|by| self.point(start + vec2(by, 0.0)));
    }

    fn shown(&self) -> &Document {
        self.editor.view(ViewerId::MAIN).workspace().document()
    }

    fn committed(&self) -> &Document {
        self.editor.view(ViewerId::MAIN).workspace().drawing.store().committed()
    }
}

#[test]
fn a_sliders_drag_is_shown_and_then_is_one_undo_step() {
    let mut desk = Desk::new("g.skein", DRAWING, PanelPage::Style);
    desk.drag_labels();
    let dragged = desk.shown().lens().clone();
    assert!(dragged.labels.is_some() && *desk.committed().lens() == Lens::default());
    desk.press(false);
    assert_eq!(*desk.committed().lens(), dragged);
    desk.send(skein_interact::Action::Undo.into());
    assert_eq!(*desk.shown().lens(), Lens::default());
}

#[test]
fn changing_tabs_in_a_sliders_drag_changes_neither_tab() {
    let mut desk = Desk::new("g.skein", DRAWING, PanelPage::Style);
    desk.send(Command::New);
    desk.drag_labels();
    desk.send(Command::CycleTabs(true));
    desk.point(desk.find("At most") + vec2(150.0, 0.0));
    desk.press(false);
    for _ in 0..2 {
        assert_eq!(*desk.shown().lens(), Lens::default());
        desk.send(Command::CycleTabs(true));
    }
}

#[test]
fn ticking_the_ground_during_a_layout_commits_none_of_its_preview() {
    let mut desk = Desk::new("g.edges", "a b\n", PanelPage::Stage);
    let shape =
        PropShape::Line { from: DrawingPoint::default(), to: DrawingPoint::new(1.0, 0.0, 0.0) };
    let guides =
        Stage { props: vec![Prop { shape, color: Color::hex(0xffffff) }], ..Stage::default() };
    desk.machine.runs()[0].state().update.preview = Some(desk.shown().stage_edit(&guides));
    desk.settle();
    desk.point(desk.find("Ground"));
    [true, false].into_iter().for_each(|is_down| desk.press(is_down));
    assert_eq!(*desk.committed().stage(), Stage { ground: true, ..Stage::default() });
    assert_eq!(*desk.shown().stage(), Stage { ground: true, ..guides });
}

#[test]
fn a_search_that_a_hand_begins_away_from_the_panel_has_a_keyboard() {
    let mut desk = Desk::new("a.edges", "a b", PanelPage::Find);
    desk.click(desk.find("Name, list, or degree > 10"));
    desk.panel.aim(None);
    desk.settle();
    assert!(desk.panel.is_typing() && desk.panel.trace.find("q").is_none());
    let hand = skein_devices::Hand { select: true, ..Default::default() };
    desk.panel.follow_hand(&hand, desk.now, true);
    desk.settle();
    desk.find("q");
}

#[test]
fn each_renderer_gets_all_the_glyphs_once() {
    let desk = Desk::new("g.skein", DRAWING, PanelPage::Find);
    for mut cursor in [Cursor::default(), Cursor::default()] {
        let mut first = desk.panel.picture().textures(&mut cursor);
        assert!(first.set.values().flatten().any(|change| change.is_whole()));
        assert!(desk.panel.picture().textures(&mut cursor).is_empty());
        first.clear();
    }
}

/// Vertices in a row, whose `rank` counts from 0 to 9 and starts again.
fn ranked(count: usize) -> String {
    let vertex = |index| {
        format!(r#"{{"id": "v{index}", "x": {index}, "y": 0, "z": 0, "rank": {}}}"#, index % 10)
    };
    format!(r#"{{"nodes": [{}]}}"#, Vec::from_iter((0..count).map(vertex)).join(","))
}

impl Desk {
    fn click(&mut self, at: Pos2) {
        self.point(at);
        [true, false].into_iter().for_each(|is_down| self.press(is_down));
        // The next click is no double one.
        self.now += 1.0;
    }

    fn ranks(&self) -> String {
        let ranks = self.committed().vertex_attributes().column("rank").unwrap();
        ranks.iter().map(|(_, rank)| rank.to_string()).collect()
    }
}

#[test]
fn a_value_is_set_for_all_the_ticked_rows_in_one_step() {
    let mut desk = Desk::new("g.skein", &ranked(5), PanelPage::Table);
    for id in ["v1", "v3"] {
        desk.click(desk.find(id) - vec2(26.0, 0.0));
    }
    let cell = desk.find("3");
    (0..2).for_each(|_| desk.click(cell));
    desk.panel.send(egui::Event::Text("7".into()));
    desk.click(desk.find("Set for all 2"));
    assert_eq!(desk.ranks(), "07274");
    desk.send(skein_interact::Action::Undo.into());
    assert_eq!(desk.ranks(), "01234");
}

#[test]
fn a_brush_over_a_heading_filters_in_one_step_and_a_click_takes_it_away() {
    let mut desk = Desk::new("g.skein", &ranked(20), PanelPage::Table);
    let start = desk.find("rank") + vec2(20.0, 28.0);
    desk.point(start);
    desk.press(true);
    [15.0, 30.0].into_iter().for_each(|by| desk.point(start + vec2(by, 0.0)));
    desk.find("8 vertices");
    desk.press(false);
    let keep = Vec::from_iter(desk.committed().lens().filters.iter().map(|it| it.keep.clone()));
    assert_eq!(keep, [skein_scene::lens::Keep::Between([Some(3.0), Some(6.0)])]);
    assert_eq!(desk.editor.view(ViewerId::MAIN).interaction().history().undoable(), 1);
    desk.click(start);
    desk.find("20 vertices");
}

#[test]
fn a_large_table_is_sorted_beside_the_panel_and_scrolls_to_its_end() {
    let mut desk = Desk::new("g.skein", &ranked(9000), PanelPage::Table);
    desk.point(desk.find("rank"));
    desk.press(true);
    desk.panel.press(false);
    for _ in 0..3 {
        desk.panel.run(desk.editor.view(ViewerId::MAIN), desk.now);
    }
    assert!(desk.find("v0").y < desk.find("v9").y && desk.find("v0").y < desk.find("Listing…").y);
    desk.settle();
    assert!(desk.find("v9").y < desk.find("v19").y && desk.panel.trace.find("v0").is_none());
    desk.panel.scroll(vec2(0.0, -1e9));
    desk.settle();
    assert!(desk.find("v8980").y < desk.find("v8990").y);
}

impl Desk {
    /// A scene of 19 levels, with the tenth transform selected, once the page has come to rest.
    fn deep_in_a_scene() -> Self {
        let level = |number| format!("DEF T{number} Transform {{ children [ Box {{}} ");
        let scene = String::from_iter((0..18).map(level)) + &"Cone {} ] } ".repeat(18);
        let text = format!("#VRML V2.0 utf8\n{scene}");
        let scene = skein_formats::scenes::read_bytes("s.wrl", text.as_bytes()).unwrap().graph;
        let opened = Opened::unnamed("s.wrl", skein_formats::scenes::tree_of(&scene));
        let opened = Opened { scene: Some(scene), ..opened };
        let mut desk = Self::at(Machine::default(), opened, PanelPage::Outline);
        for key in [egui::Key::ArrowDown, egui::Key::ArrowRight].repeat(10) {
            let (physical_key, modifiers) = Default::default();
            let pressed = true;
            desk.panel.send(egui::Event::Key {
                key,
                physical_key,
                pressed,
                repeat: false,
                modifiers,
            });
            desk.settle();
        }
        desk.rest();
        desk
    }

    fn rest(&mut self) {
        self.now += 1.0;
        self.settle();
    }

    /// How far apart two levels of the outline are, which is 58 points at its own size.
    fn level_height(&mut self) -> f32 {
        self.rest();
        (self.find("T9").y - self.find("T8").y).round()
    }
}

#[test]
fn a_deep_outline_stays_legible_around_the_selection_and_zooms() {
    let mut desk = Desk::deep_in_a_scene();
    desk.find("T9, Transform");
    assert_eq!(desk.level_height(), 52.0);
    assert!(desk.find("T10").y > desk.find("T9").y && desk.panel.trace.find("T0").is_none());
    desk.click(desk.find("+"));
    assert_eq!(desk.level_height(), 73.0);
    desk.click(desk.find("Show the selection"));
    assert_eq!(desk.level_height(), 52.0);
    desk.click(desk.find("Show all"));
    assert!(desk.level_height() < 45.0 && desk.find("T0").y < desk.find("T10").y);
}

#[test]
fn a_ray_pulls_the_outline_along_and_the_next_move_brings_the_selection_back() {
    let mut desk = Desk::deep_in_a_scene();
    let start = desk.find("T8");
    for (down, select) in [(0.0, false), (0.0, true), (20.0, true), (60.0, true), (60.0, false)] {
        let spot = pointer::to_room(desk.panel.placement().unwrap().quad, start + vec2(0.0, down));
        let pose = Some(Pose::at(spot.0 + DVec3::Z));
        let hand = skein_devices::Hand { pose, select, ..Default::default() };
        assert!(desk.panel.follow_hand(&hand, desk.now, true));
        desk.settle();
    }
    assert!(
        (desk.find("T8") - start - vec2(0.0, 60.0)).length() < 1.5,
        "{}",
        desk.find("T8") - start
    );
    desk.find("T9, Transform");
    desk.click(desk.find("T8"));
    desk.rest();
    assert!(desk.find("T8, Transform").y > desk.find("T9").y);
    desk.find("Show all");
}
