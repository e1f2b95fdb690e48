//! The panel's pages, a file each.

mod files;
mod filter;
mod find;
mod groups;
mod import;
mod inspect;
mod outline;
mod run;
mod stage;
mod style;
mod table;
mod views;

use egui::{ScrollArea, Ui};
use skein_scene::lens::Elements;

pub use self::run::WATCHING;
use super::WIDTH;
use super::sheet::Sheet;

const ELEMENTS: [(Elements, &str); 2] =
    [(Elements::Vertices, "Vertices"), (Elements::Edges, "Edges")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Find,
    Style,
    Filter,
    Groups,
    Views,
    Inspect,
    Table,
    Run,
    Stage,
    Files,
    /// Only a scene file has it.
    Outline,
}

impl Page {
    pub const ALL: [(Self, &str); 10] = [
        (Self::Find, "Find"),
        (Self::Style, "Style"),
        (Self::Filter, "Filter"),
        (Self::Groups, "Groups"),
        (Self::Views, "Views"),
        (Self::Inspect, "Inspect"),
        (Self::Table, "Table"),
        (Self::Run, "Run"),
        (Self::Stage, "Stage"),
        (Self::Files, "Files"),
    ];

    pub(super) fn width(self) -> f32 {
        if matches!(self, Self::Table | Self::Outline) { 1.8 * WIDTH } else { WIDTH }
    }
}

/// Which page is open, and what each remembers.
pub struct Pages {
    pub current: Page,
    pub files: files::Files,
    find: find::Find,
    table: table::Table,
    run: run::Run,
    outline: outline::Outline,
    /// What the Style and Filter pages are about.
    elements: Elements,
}

impl Pages {
    pub fn new(is_replay: bool) -> Self {
        let (find, table, run, outline, elements) = Default::default();
        Self {
            current: Page::Find,
            files: files::Files::new(is_replay),
            find,
            table,
            run,
            outline,
            elements,
        }
    }

    pub fn turn_to(&mut self, page: Page) {
        self.current = page;
        self.find.wants_cursor = page == Page::Find;
        self.files.look_again();
    }

    /// Takes in what other threads have done, whichever page is open.
    pub fn poll(&mut self, sheet: &mut Sheet<'_>) {
        if self.outline.follow_document(sheet) && sheet.session.scene().is_some() {
            self.current = Page::Outline;
        } else if self.current == Page::Outline && sheet.session.scene().is_none() {
            self.current = Page::Find;
        }
        if self.files.poll(sheet) {
            self.current = Page::Files;
        }
    }

    pub fn show(&mut self, ui: &mut Ui, sheet: &mut Sheet<'_>) {
        let scrolled = |ui: &mut Ui, page: &mut dyn FnMut(&mut Ui)| {
            ScrollArea::vertical().auto_shrink(false).show(ui, page);
        };
        match self.current {
            Page::Find => self.find.show(ui, sheet),
            Page::Outline => self.outline.show(ui, sheet),
            Page::Table => self.table.show(ui, sheet),
            Page::Style => scrolled(ui, &mut |ui| style::show(ui, sheet, &mut self.elements)),
            Page::Filter => scrolled(ui, &mut |ui| filter::show(ui, sheet, &mut self.elements)),
            Page::Groups => scrolled(ui, &mut |ui| groups::show(ui, sheet)),
            Page::Views => scrolled(ui, &mut |ui| views::show(ui, sheet)),
            Page::Inspect => scrolled(ui, &mut |ui| inspect::show(ui, sheet)),
            Page::Run => scrolled(ui, &mut |ui| self.run.show(ui, sheet)),
            Page::Stage => scrolled(ui, &mut |ui| stage::show(ui, sheet)),
            Page::Files => scrolled(ui, &mut |ui| self.files.show(ui, sheet)),
        }
    }
}
