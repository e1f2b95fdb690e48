//! Saving one view of a drawing.

use std::io::{self, Write};
use std::path::Path;

use skein_scene::Document;

use super::camera::View;
use super::marks::Picture;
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
        let picture = Picture::seen(document, Some(view), losses)?;
        if format == Format::Svg {
            svg::write(&picture, out)
        } else {
            out.write_all(&pdf::encode(&picture, losses)?)
        }
    })
}

impl Picture {
    /// The marks of a view of a document.
    pub fn of_view(document: &Document, view: &View) -> io::Result<Self> {
        Self::seen(document, Some(view), &mut Losses::default())
    }

    /// Without a `view`, it is of the whole drawing from the front.
    pub(crate) fn seen(
        document: &Document,
        view: Option<&View>,
        losses: &mut Losses,
    ) -> io::Result<Self> {
        let mut scene = Scene::of(document, losses)?;
        let view = view.copied().or_else(|| View::whole(document, &scene.figure));
        let view = view.ok_or_else(|| io::Error::other("no eye can see this page"))?;
        view.defaults.into_iter().for_each(|defaults| scene.figure.set_defaults(defaults));
        Ok(Self::of(&scene, &view))
    }

    /// The picture as an SVG file.
    pub fn to_svg(&self) -> String {
        String::from_utf8_lossy(&in_memory(|out| svg::write(self, out))).into_owned()
    }

    /// The picture as a PDF file, and whether the system's fonts have all its letters.
    pub fn to_pdf(&self) -> io::Result<(Vec<u8>, bool)> {
        let mut losses = Losses::default();
        Ok((pdf::encode(self, &mut losses)?, losses.is_empty()))
    }
}

fn in_memory(write: impl FnOnce(&mut Out<'_>) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut out = Out::new(&mut bytes);
    write(&mut out).and_then(|()| out.flush()).expect("writing to memory cannot fail");
    drop(out);
    bytes
}
