//! A drawing as a figure: 3D scenes for other programs, and flat pictures of one view.
//!
//! All of them start from a [`Scene`], which is the document's `Figure` taken apart into solids,
//! rods and arrowheads. So they agree with each other, and with the renderer.

mod flat;
mod gltf;
mod pdf;
mod povray;
mod scene;
mod svg;
mod x3d;

use std::io;
use std::path::Path;

use skein_scene::Document;

pub use self::flat::View;
use self::scene::Scene;
use crate::output::{Losses, Out};
use crate::{Error, Format};

/// Saves the document as it is seen in a view, as SVG or PDF, and says what that cannot show.
pub fn write_view(path: &Path, document: &Document, view: &View) -> Result<Vec<String>, Error> {
    let Some(format @ (Format::Svg | Format::Pdf)) = Format::of_path(path) else {
        return Err(Error::new(path.display(), "a view is written as .svg or .pdf"));
    };
    crate::write_with(path, format, |out, losses| write(format, document, Some(view), out, losses))
}

/// A flat picture without a `view` shows the whole drawing from the front.
pub(crate) fn write(
    format: Format,
    document: &Document,
    view: Option<&View>,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    if !document.is_placed() {
        let cause = "the graph has vertices without a position; run `skein layout` on it first";
        return Err(io::Error::other(cause));
    }
    let scene = Scene::of(document);
    losses.add_if(document.stage().ground || document.stage().axes, "the ground or the axes");
    match format {
        Format::Gltf | Format::Glb => gltf::write(&scene, format == Format::Glb, out, losses),
        Format::PovRay => povray::write(&scene, out, losses),
        Format::X3d | Format::Vrml => x3d::write(&scene, format == Format::X3d, out),
        _ => {
            let picture = flat::Picture::of(&scene, &view.copied().unwrap_or(View::whole(&scene)));
            if format == Format::Svg {
                svg::write(&picture, out)
            } else {
                pdf::write(&picture, out, losses)
            }
        }
    }
}
