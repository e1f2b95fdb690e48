//! A drawing as a figure: 3D scenes for other programs, and flat pictures of one view.
//!
//! All of them start from a `Scene`, which is the document's `Figure` taken apart into solids,
//! rods and arrowheads. So they agree with each other, and with the renderer.

mod camera;
mod flat;
pub(crate) mod gltf;
mod instances;
mod lettering;
mod marks;
pub(crate) mod pdf;
pub(crate) mod povray;
mod scene;
pub(crate) mod svg;
mod view;
pub(crate) mod x3d;

pub use self::camera::View;
pub use self::marks::{Anchor, Mark, Picture};
pub use self::view::write_view;
