//! Which page is shown, and what each remembers.

use egui::{ScrollArea, Ui};
use skein_editor::{PanelPage, PanelState, View};
use skein_scene::lens::Elements;

use super::{
    figure, files, filter, find, groups, inspect, outline, people, run, stage, style, table, time,
    views,
};
use crate::panel::page_context::PageContext;
use crate::panel::placement::WIDTH;

#[derive(Default)]
pub struct Pages {
    /// The viewer's panel as it was in the last pass.
    state: PanelState,
    files: files::FilesPage,
    find: find::FindPage,
    people: people::PeoplePage,
    more_plugins: super::more_plugins::MorePlugins,
    table: table::TablePage,
    time: time::TimePage,
    figure: figure::FigurePage,
    outline: outline::OutlinePage,
    /// What the Style and Filter pages are about.
    elements: Elements,
}

impl Pages {
    pub fn shown(&self) -> PanelPage {
        self.state.page
    }

    /// The shown page's width, in points.
    pub fn width(&self) -> f32 {
        if matches!(self.shown(), PanelPage::Table | PanelPage::Outline) {
            1.8 * WIDTH
        } else {
            WIDTH
        }
    }

    /// Turns to the viewer's page, with the cursor in its first field if that is what it is for.
    pub fn follow(&mut self, view: View<'_>) {
        let before = std::mem::replace(&mut self.state, view.panel());
        if before.turns != self.state.turns {
            self.find.wants_cursor = self.state.page == PanelPage::Find;
        }
        if before.turns != self.state.turns || view.is_handling_files() || view.is_working() {
            self.files.invalidate();
        }
    }

    /// Forgets what was about the last document.
    pub fn change_document(&mut self) {
        self.outline = outline::OutlinePage::default();
        self.time = time::TimePage::default();
        self.files.change_document();
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        let scrolled = |ui: &mut Ui, page: &mut dyn FnMut(&mut Ui)| {
            ScrollArea::vertical().auto_shrink(false).show(ui, page);
        };
        match self.shown() {
            PanelPage::Find => self.find.show(ui, cx),
            PanelPage::Outline => self.outline.show(ui, cx),
            PanelPage::Table => self.table.show(ui, cx),
            PanelPage::Style => scrolled(ui, &mut |ui| style::show(ui, cx, &mut self.elements)),
            PanelPage::Filter => scrolled(ui, &mut |ui| filter::show(ui, cx, &mut self.elements)),
            PanelPage::Time => scrolled(ui, &mut |ui| self.time.show(ui, cx)),
            PanelPage::Groups => scrolled(ui, &mut |ui| groups::show(ui, cx)),
            PanelPage::Views => scrolled(ui, &mut |ui| views::show(ui, cx)),
            PanelPage::Inspect => scrolled(ui, &mut |ui| inspect::show(ui, cx)),
            PanelPage::Run => scrolled(ui, &mut |ui| {
                run::show(ui, cx);
                self.more_plugins.show(ui, cx);
            }),
            PanelPage::Stage => scrolled(ui, &mut |ui| stage::show(ui, cx)),
            PanelPage::Figure => self.figure.show(ui, cx),
            PanelPage::People => scrolled(ui, &mut |ui| self.people.show(ui, cx)),
            PanelPage::Files => scrolled(ui, &mut |ui| self.files.show(ui, cx)),
        }
    }
}
