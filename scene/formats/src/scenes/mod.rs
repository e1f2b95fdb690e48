//! Scene files, read as the graphs that they are: VRML97, X3D in both encodings, and glTF.
//!
//! Nothing that a file names is fetched, no script is run, and no USE or prototype is expanded.

mod assembly;
mod classic;
mod gltf;
mod graph;
mod svg;
#[cfg(test)]
mod tests;
mod x3d;

use std::path::Path;

use skein_outline::SceneGraph;

use self::assembly::Assembly;
pub use self::graph::{cross_links, tree_of};
pub use self::svg::write_svg;
use crate::error::Fault;
use crate::{Error, ReadOptions, Sink, source};

const EXTENSIONS: [&str; 9] = ["wrl", "wrz", "vrml", "x3d", "x3dz", "x3dv", "x3dvz", "gltf", "glb"];

/// A scene that has been read.
#[derive(Debug)]
pub struct Scene {
    /// Its nodes, USEs and ROUTEs.
    pub graph: SceneGraph,
    /// Unknown names and cycles, each with its place.
    pub warnings: Vec<String>,
}

/// Whether a file's name says that it is a scene.
pub fn is_scene(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    name.strip_suffix(".gz")
        .unwrap_or(&name)
        .rsplit_once('.')
        .is_some_and(|(_, end)| EXTENSIONS.contains(&end))
}

/// Reads a scene, plain or gzipped, whose format is told by its contents. The path `-` is standard input.
pub fn read(path: &Path) -> Result<Scene, Error> {
    let (name, bytes) = source::load(path)?;
    read_bytes(&name, &bytes)
}

/// Reads the contents of a file of this `name`.
pub fn read_bytes(name: &str, bytes: &[u8]) -> Result<Scene, Error> {
    let mut sink = Sink::default();
    let decoded = gltf::unwrap(bytes)
        .and_then(|bytes| source::decode(bytes, &ReadOptions::default(), &mut sink));
    let text = decoded.map_err(|fault| fault.locate(name, ""))?;
    let mut assembly = Assembly::new(&mut sink);
    let read = match text.trim_start().bytes().next() {
        Some(b'<') => x3d::read(&text, &mut assembly),
        Some(b'{') => gltf::read(&text, &mut assembly),
        Some(b'#') => classic::read(&text, &mut assembly),
        _ => Err(Fault::new(
            "this is no scene: VRML begins with `#VRML`, X3D with `#X3D` or `<`, and glTF with `{`",
        )),
    };
    read.map_err(|fault| fault.locate(name, &text))?;
    Ok(Scene { graph: assembly.finish(), warnings: sink.take_warnings(name, &text) })
}
