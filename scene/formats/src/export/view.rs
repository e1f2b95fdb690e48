//! Saving one view of a drawing.

use std::path::Path;

use skein_scene::Document;

use super::flat::{Picture, View};
use super::scene::Scene;
use super::{pdf, svg};
use crate::error::Error;
use crate::format::Format;
use crate::write::write_with;

/// Saves the document as it is seen in a view, as SVG or PDF, and says what that cannot show.
pub fn write_view(path: &Path, document: &Document, view: &View) -> Result<Vec<String>, Error> {
    let Some(format @ (Format::Svg | Format::Pdf)) = Format::of_path(path) else {
        return Err(Error::new(path.display(), "a view is written as .svg or .pdf"));
    };
    write_with(path, format, document, Default::default(), |out, losses| {
        let picture = Picture::of(&Scene::of(document, losses)?, view);
        if format == Format::Svg {
            svg::write(&picture, out)
        } else {
            pdf::write(&picture, out, losses)
        }
    })
}
