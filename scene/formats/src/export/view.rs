//! Saving one view of a drawing.

use std::io::{self, Write};
use std::path::Path;

use skein_scene::Document;

use super::flat::{Picture, View};
use super::scene::Scene;
use super::{pdf, svg};
use crate::error::Error;
use crate::format::Format;
use crate::output::{Losses, Out};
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

impl Picture {
    /// The picture as an SVG file.
    pub fn to_svg(&self) -> String {
        String::from_utf8_lossy(&in_memory(|out| svg::write(self, out))).into_owned()
    }

    /// The picture as a PDF file, and whether its font has all the letters.
    pub fn to_pdf(&self) -> (Vec<u8>, bool) {
        let mut losses = Losses::default();
        (in_memory(|out| pdf::write(self, out, &mut losses)), losses.is_empty())
    }
}

fn in_memory(write: impl FnOnce(&mut Out<'_>) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut out = Out::new(&mut bytes);
    write(&mut out).and_then(|()| out.flush()).expect("writing to memory cannot fail");
    drop(out);
    bytes
}
