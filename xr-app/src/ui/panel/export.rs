//! Writing a part of a document in another format, or as a picture of the present view.

use std::path::{Path, PathBuf};

use glam::DVec3;
use skein_formats::export::{self, View};
use skein_formats::{Format, has_extension};
use skein_render::Style;
use skein_scene::figure::{Card, Defaults, Figure};
use skein_scene::view::Home;
use skein_scene::{Changes, Document, Edit};
use skein_space::{Placement, Pose, Screen, StereoMode};

use super::sheet::Sheet;
use crate::picture::image::save_png;
use crate::picture::tiles::TiledDisplay;
use crate::ui::poster::Poster;

/// The longer side of a picture.
const PIXELS: f64 = 2000.0;

/// All that an export needs, so that it can be made beside the frame loop.
pub struct Export {
    path: PathBuf,
    part: Document,
    defaults: Defaults,
    home: Home,
    placement: Placement,
    has_legend: bool,
}

/// Whether a file of this name can be exported.
pub fn is_possible(path: &Path) -> bool {
    has_extension(path, "png") || Format::of_path(path).is_some_and(|format| format.is_writable())
}

impl Export {
    pub fn new(path: PathBuf, part: Document, sheet: &Sheet<'_>) -> Self {
        Self {
            path,
            part,
            defaults: sheet.figure.defaults(),
            home: sheet.session.interaction().outlook(),
            placement: sheet.workspace.placement,
            has_legend: sheet.preferences.legend && !sheet.figure.look().legends.is_empty(),
        }
    }

    /// Gives a line that says so, and then one for each thing that the file cannot hold.
    pub fn write(&self) -> anyhow::Result<Vec<String>> {
        let Self { ref path, ref part, home, placement, has_legend, .. } = *self;
        let head = home.centre * Pose::at(DVec3::Z * home.distance);
        let legend = f64::from(has_legend) * Card::SHARE * home.size.y;
        let Home { centre, size, .. } = home.within([0.0, -legend]);
        let screen = Screen::centred(centre, size);
        let size = (size / size.max_element() * PIXELS).round().as_uvec2().into();
        let eye = screen.views(&head, 0.0, 1)?[0];
        let view = View { eye, placement, size, transparent: false, has_legend };
        let losses = match Format::of_path(path) {
            _ if has_extension(path, "png") => self.render(&view, screen).map(|()| Vec::new())?,
            Some(Format::Svg | Format::Pdf) => export::write_view(path, &self.labelled()?, &view)?,
            _ => skein_formats::write(path, part)?,
        };
        Ok([format!("Exported {}", path.display())].into_iter().chain(losses).collect())
    }

    /// A picture has labels as the editor does, even where the lens leaves them open.
    fn labelled(&self) -> anyhow::Result<Document> {
        let (mut document, mut lens) = (self.part.clone(), self.part.lens().clone());
        lens.labels.get_or_insert_default();
        document.apply(Edit::SetLens(lens.into()))?;
        Ok(document)
    }

    /// It has a GPU of its own, so the editor's frames do not wait for it.
    fn render(&self, view: &View, screen: Screen) -> anyhow::Result<()> {
        let (document, mut figure) = (&self.labelled()?, Figure::of(&self.part));
        figure.set_defaults(self.defaults);
        let mut tiled = TiledDisplay::new(Style::Lit, view.size, StereoMode::Mono)?;
        tiled.display.renderer.follow(document, &figure, &Changes::default());
        let mut poster =
            Poster::new((document, &figure), (screen, view.size), view.eye.pose, false);
        poster.has_legend = view.has_legend;
        let (scene, textures) = poster.scene(view.placement);
        tiled.display.textures.append(textures);
        save_png(&self.path, &tiled.picture(&scene, &[view.eye])?)
    }
}
