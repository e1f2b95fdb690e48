//! Writing what the editor exports: a graph in any format, or a picture or a web page of the present view.

use glam::DVec3;
use skein_editor::Export;
use skein_formats::export::{self, View};
use skein_formats::{Format, has_extension};
use skein_render::Shading;
use skein_scene::Document;
use skein_scene::lens::{Labels, Lens};
use skein_space::{Home, Pose, Screen, Shot, StereoMode};
use skein_ui::FigureOverlay;
use skein_view::figure::{Figure, LegendCard};
use skein_view::labels::LabelRule;

use super::image::save_png;
use super::tiles::TiledDisplay;

/// The longer side of a picture.
const PIXELS: f64 = 2000.0;

/// Writes the file, and gives a line for each thing that it cannot hold.
pub fn write(export: &Export) -> anyhow::Result<Vec<String>> {
    let Export { ref path, ref part, home, placement, has_legend, .. } = *export;
    if skein_page::is_page(path) {
        return write_page(export);
    }
    let head = home.centre * Pose::at(DVec3::Z * home.distance);
    let legend = f64::from(has_legend) * LegendCard::SHARE * home.size.y;
    let Home { centre, size, .. } = home.within([0.0, -legend]);
    let screen = Screen::centred(centre, size);
    let size = (size / size.max_element() * PIXELS).round().as_uvec2().into();
    let eye = screen.views(&head, 0.0, 1)?[0];
    let view = View { eye, placement, size, transparent: false, has_legend };
    Ok(match Format::of_path(path) {
        _ if has_extension(path, "png") => render(export, &view, screen).map(|()| Vec::new())?,
        Some(Format::Svg | Format::Pdf) => export::write_view(path, &labelled(part)?, &view)?,
        _ => skein_formats::write(path, part)?,
    })
}

/// It also gives a line that says what the page holds.
fn write_page(export: &Export) -> anyhow::Result<Vec<String>> {
    let options = skein_page::Options {
        title: skein_page::title_of(&export.path),
        card: Vec::new(),
        defaults: Some(export.defaults),
        start: Some(Shot::of(&export.placement, &export.home)),
    };
    let contents = skein_page::write(&export.path, &export.part, &options)?;
    Ok([contents.to_string()].into_iter().chain(contents.warnings).collect())
}

/// A picture has labels as the editor does, even where the lens leaves them open.
fn labelled(part: &Document) -> anyhow::Result<Document> {
    let mut document = part.clone();
    if LabelRule::of(part, &Figure::of(part)).is_none() {
        let labels = Some(Labels::default());
        document.apply(&part.lens_edit(&Lens { labels, ..part.lens().clone() }))?;
    }
    Ok(document)
}

/// It has a GPU of its own, so the editor's frames do not wait for it.
fn render(export: &Export, view: &View, screen: Screen) -> anyhow::Result<()> {
    let (document, mut figure) = (&labelled(&export.part)?, Figure::of(&export.part));
    figure.set_defaults(export.defaults);
    let mut tiled = TiledDisplay::new(Shading::Lit, view.size, StereoMode::Mono)?;
    tiled.display.renderer.show(document, &figure);
    let mut overlay =
        FigureOverlay::new((document, &figure), (screen, view.size), view.eye.pose, false);
    overlay.has_legend = view.has_legend;
    let (scene, textures) = overlay.scene(view.placement);
    tiled.display.textures.append(textures);
    save_png(&export.path, &tiled.picture(&scene, &[view.eye])?, document.provenance())
}
