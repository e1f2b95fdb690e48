//! A drawing as a figure: 3D scenes for other programs, and flat pictures of one view.
//!
//! All of them start from a `Scene`, which is the document's `Figure` taken apart into solids,
//! rods and arrowheads. So they agree with each other, and with the renderer.

mod flat;
pub(crate) mod gltf;
mod instances;
pub(crate) mod pdf;
pub(crate) mod povray;
mod scene;
pub(crate) mod svg;
mod view;
pub(crate) mod x3d;

pub use self::flat::{Anchor, Mark, Picture, View};
pub use self::view::write_view;
