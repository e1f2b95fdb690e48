//! Writing what the editor exports: a graph in any format, or a picture or a web page of the present view.

use std::path::Path;

use anyhow::Context;
use skein_editor::Export;
use skein_formats::export::{self, View};
use skein_formats::{Format, has_extension};
use skein_render::Shading;
use skein_scene::Document;
use skein_space::{Shot, StereoMode};
use skein_ui::FigureOverlay;
use skein_view::figure::Figure;
use skein_view::labels::labelled;

use super::image::save_png;
use super::tiles::TiledDisplay;

/// Writes the file, and gives a line for each thing that it cannot hold.
pub fn write(export: &Export) -> anyhow::Result<Vec<String>> {
    let Export { ref path, ref part, home, placement, has_legend, .. } = *export;
    if skein_page::is_page(path) {
        return write_page(export);
    }
    let mut figure = Figure::of(part);
    figure.set_defaults(export.defaults);
    let view =
        View::of_home(part, &figure, (home, placement), has_legend).context("there is no view")?;
    Ok(match Format::of_path(path) {
        _ if has_extension(path, "png") => {
            render(path, (&labelled(part, &figure), &figure), &view).map(|()| Vec::new())?
        }
        Some(Format::Svg | Format::Pdf) => {
            export::write_view(path, &labelled(part, &figure), &view)?
        }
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

/// It has a GPU of its own, so the editor's frames do not wait for it.
fn render(
    path: &Path,
    (document, figure): (&Document, &Figure),
    view: &View,
) -> anyhow::Result<()> {
    let mut tiled = TiledDisplay::new(Shading::Lit, view.size, StereoMode::Mono)?;
    tiled.display.renderer.show(document, figure);
    let (picture, head) = ((view.screen, view.size), (view.eye.pose, false));
    let (scene, textures) = FigureOverlay::new((document, figure), picture, head, view.has_legend)
        .scene(view.placement);
    tiled.display.textures.append(textures);
    save_png(path, &tiled.picture(&scene, &[view.eye])?, Some(document))
}
