//! Finishing a figure: its theme, its shading, its text, its legend and its page.

use std::cell::OnceCell;

use egui::{ScrollArea, Ui};
use skein_editor::{Command, PanelPage};
use skein_scene::lens::{Corner, Look};
use skein_scene::{Stage, key};
use skein_view::figure::{LegendKey, Theme};

use super::preview::Preview;
use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// The usual widths of journals' columns, with heights to suit, in millimetres.
const PAGES: [(&str, Option<[f64; 2]>); 4] = [
    ("As the window", None),
    ("One column", Some([88.0, 70.0])),
    ("Two columns", Some([180.0, 120.0])),
    ("Slide", Some([254.0, 143.0])),
];

#[derive(Default)]
pub struct FigurePage {
    preview: Preview,
    families: OnceCell<Vec<String>>,
}

impl FigurePage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        self.preview.show(ui, cx);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut lens = cx.document.lens().clone();
            page(ui, &mut lens.look);
            shading(ui, cx, &mut lens.look);
            self.text(ui, &mut lens.look);
            legend(ui, cx, &mut lens.look);
            cx.set_lens("finish", &lens);
            pictures(ui, cx);
            if widgets::main_button(ui, "Export…", true) {
                cx.send(Command::ShowPage(PanelPage::Files));
            }
        });
    }

    fn text(&mut self, ui: &mut Ui, look: &mut Look) {
        widgets::heading(ui, "Text");
        let families = self.families.get_or_init(skein_fonts::families);
        let list = |ui: &mut Ui| widgets::optional(ui, "Built in", look.font.as_deref(), families);
        look.font = widgets::field(ui, "Font", list).unwrap_or(look.font.take());
        let (usual, least) = (look.usual_label_size(), *Look::LABEL_SIZES.start());
        optional_slider(ui, "Size", &mut look.label_size, usual, least..=3.0 * usual);
    }
}

fn shading(ui: &mut Ui, cx: &mut PageContext<'_>, look: &mut Look) {
    let (mut theme, themes) =
        (Theme::of(cx.document), [(Theme::Dark, "Dark"), (Theme::Light, "Light")]);
    if widgets::field(ui, "Theme", |ui| widgets::segments(ui, &mut theme, &themes)) {
        cx.set_stage(&Stage { background: theme.stored(), ..cx.document.stage().clone() });
    }
    let mut surface = (look.flat, look.checkered && !look.flat);
    let surfaces =
        [((false, false), "Solid"), ((false, true), "Checkered"), ((true, false), "Flat")];
    if widgets::field(ui, "Look", |ui| widgets::segments(ui, &mut surface, &surfaces)) {
        (look.flat, look.checkered) = surface;
    }
    ui.horizontal(|ui| {
        let mut has_halos = !look.no_halos;
        ui.checkbox(&mut has_halos, "Halos");
        look.no_halos = !has_halos;
        ui.checkbox(&mut look.orthographic, "Orthographic page");
    });
    optional_slider(ui, "Vertex size", &mut look.vertex_size, 1.0, 0.2..=4.0);
    optional_slider(ui, "Edge width", &mut look.edge_width, 1.0, 0.2..=8.0);
    optional_slider(ui, "Edge opacity", &mut look.edge_opacity, 1.0, Look::OPACITIES);
}

fn page(ui: &mut Ui, look: &mut Look) {
    let present = PAGES.iter().find(|page| page.1 == look.page).map_or("Your own", |page| page.0);
    if let Some(index) =
        widgets::field(ui, "Page", |ui| widgets::choice(ui, present, &PAGES.map(|it| it.0)))
    {
        // A label's size has another unit on a page.
        look.label_size =
            look.label_size.filter(|_| look.page.is_some() == PAGES[index].1.is_some());
        look.page = PAGES[index].1;
    }
    if let Some(sides) = &mut look.page {
        widgets::field(ui, "Millimetres", |ui| {
            let width = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0;
            for side in sides {
                widgets::number(ui, side, 1.0, width);
                *side = side.clamp(*Look::PAGE_SIDES.start(), *Look::PAGE_SIDES.end());
            }
        });
    }
}

fn legend(ui: &mut Ui, cx: &PageContext<'_>, look: &mut Look) {
    let legends = &cx.figure.resolved().legends;
    if legends.is_empty() {
        return;
    }
    widgets::heading(ui, "Legend");
    let names = Corner::ALL.map(|(name, _)| name.replace('-', " "));
    let list = |ui: &mut Ui| widgets::choice(ui, &names[look.legend as usize], &names);
    look.legend =
        widgets::field(ui, "Place", list).map_or(look.legend, |index| Corner::ALL[index].1);
    for legend in legends.iter().filter(|it| !matches!(it.key, LegendKey::Time(_))) {
        match widgets::field(ui, "Title", |ui| widgets::text(ui, &legend.title)) {
            Some(title) if title == legend.by => _ = look.titles.remove(&legend.by),
            Some(title) => _ = look.titles.insert(legend.by.clone(), title),
            None => {}
        }
        let LegendKey::Swatches(swatches, _) = &legend.key else { continue };
        for swatch in swatches {
            let value = &swatch.category.name;
            match widgets::field(ui, value, |ui| widgets::color(ui, swatch.color)) {
                Some(Some(color)) => _ = look.colors.insert(value.clone(), color),
                Some(None) => _ = look.colors.remove(value),
                None => {}
            }
        }
    }
}

fn pictures(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let attributes = cx.document.vertex_attributes();
    let names_files = |text: &str| {
        [".png", ".jpg", ".jpeg"].iter().any(|ending| text.to_lowercase().ends_with(ending))
    };
    let files = attributes.columns().filter(|(name, column)| {
        *name != key::THUMBNAIL
            && column.iter().next().and_then(|it| it.1.as_text()).is_some_and(names_files)
    });
    let names = Vec::from_iter(files.map(|(name, _)| name));
    widgets::heading(ui, "Pictures as vertices");
    if names.is_empty() {
        return widgets::note(ui, "This needs a column of the names of PNG or JPEG files.");
    }
    if let Some(index) =
        widgets::field(ui, "Load from", |ui| widgets::choice(ui, "Choose a column", &names))
    {
        cx.send(Command::LoadPictures(names[index].into()));
    }
}

/// A slider for a number that is `usual` unless it is chosen.
fn optional_slider(
    ui: &mut Ui,
    name: &str,
    value: &mut Option<f64>,
    usual: f64,
    range: std::ops::RangeInclusive<f64>,
) {
    let mut moved = value.unwrap_or(usual);
    if widgets::slider(ui, name, &mut moved, range, false) {
        *value = (moved != usual).then_some(moved);
    }
}
