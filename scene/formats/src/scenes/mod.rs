//! Scene files, read as the graphs that they are: VRML97, X3D in both encodings, and glTF.
//!
//! Nothing that a file names is fetched, no script is run, and no USE or prototype is expanded.

mod builder;
mod classic;
mod gltf;
mod graph;
mod svg;
#[cfg(test)]
mod tests;
mod x3d;

use std::path::Path;

use skein_outline::SceneGraph;

use self::builder::SceneBuilder;
pub use self::graph::{cross_links, tree_of};
pub use self::svg::write_svg;
use crate::container::{Budget, decompress};
use crate::error::{Error, Fault};
use crate::sink::Sink;
use crate::source::{self, File, Source};

const EXTENSIONS: [&str; 9] = ["wrl", "wrz", "vrml", "x3d", "x3dz", "x3dv", "x3dvz", "gltf", "glb"];

/// A scene that has been read.
#[derive(Debug)]
pub struct Scene {
    /// The scene's nodes, USEs and ROUTEs.
    pub graph: SceneGraph,
    /// Unknown names and cycles, each with its place.
    pub warnings: Vec<String>,
}

/// Whether a file's name says that it is a scene.
pub fn is_scene(path: &Path) -> bool {
    EXTENSIONS.contains(&source::extension(path).as_str())
}

/// Reads a scene, plain or compressed, whose format is told by its contents. The path `-` is standard input.
pub fn read(path: &Path) -> Result<Scene, Error> {
    let File { name, bytes } = File::load(path)?;
    read_bytes(&name, &bytes)
}

/// Reads the contents of a file of this `name`.
pub fn read_bytes(name: &str, bytes: &[u8]) -> Result<Scene, Error> {
    let json_or_all = gltf::unwrap(bytes).map_err(|fault| fault.locate(name, ""))?;
    let file = File { name: name.to_owned(), bytes: json_or_all.to_vec() };
    let Source { text, warning, .. } = decompress(file, &mut Budget::default())?.decode(None)?;
    let mut sink = Sink::new(bytes.len(), text.len());
    let mut builder = SceneBuilder::new(&mut sink);
    let read = match text.trim_start().bytes().next() {
        Some(b'<') => x3d::read(&text, &mut builder),
        Some(b'{') => gltf::read(&text, &mut builder),
        Some(b'#') => classic::read(&text, &mut builder),
        _ => Err(Fault::new(
            "this is no scene: VRML begins with `#VRML`, X3D with `#X3D` or `<`, and glTF with `{`",
        )),
    };
    read.map_err(|fault| fault.locate(name, &text))?;
    let graph = builder.finish();
    let warnings =
        warning.into_iter().chain(sink.take_warnings(|fault| fault.locate(name, &text))).collect();
    Ok(Scene { graph, warnings })
}
