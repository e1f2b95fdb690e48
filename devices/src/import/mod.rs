//! A rig from another program's description of a room: SGCT's JSON or XML, or an MPCDI file.

mod blends;
mod draft;
mod regions;
mod sgct;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use crate::projection::mpcdi::Mpcdi;
use crate::tree::Tree;
use crate::{FileError, Rig};

/// What an import needs to know besides its file.
#[derive(Clone, Debug)]
pub struct ImportOptions {
    /// Where the rig will be.
    pub rig: PathBuf,
    /// The secret of a cluster, if the file has several machines.
    pub secret: String,
    /// In metres, for a file that has only angles or shares: from the head to the screens, or the wall's width.
    pub size: Option<f64>,
}

/// A rig that is not written yet.
#[derive(Debug)]
pub struct Import {
    /// Its TOML, which has been checked.
    pub text: String,
    /// The blend maps that it names, as PNG files.
    pub maps: Vec<(PathBuf, Vec<u8>)>,
    /// What was assumed or left out. The text begins with these too.
    pub notes: Vec<String>,
}

/// Reads the file at `path`.
pub fn read(path: &Path, options: &ImportOptions) -> Result<Import, FileError> {
    parse(path, &crate::projection::read(path)?, options)
}

/// Reads the `bytes` of the file at `path`, whose contents tell its kind.
pub fn parse(path: &Path, bytes: &[u8], options: &ImportOptions) -> Result<Import, FileError> {
    let at = |(line, cause)| FileError::new(path, line, cause);
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("data")) {
        return Err(at((
            None,
            "a mesh describes no room: name it as a screen's `warp` in a rig".into(),
        )));
    }
    let text = (!bytes.starts_with(b"PK")).then(|| crate::text::decode(bytes));
    let tree = text.map(|it| {
        if it.trim_start().starts_with('<') { Tree::of_xml(&it) } else { Tree::of_json(&it) }
    });
    let draft = match tree.transpose().map_err(at)?.filter(|root| root.name != "mpcdi") {
        Some(root) => sgct::read(&root, path),
        None => regions::read(&Mpcdi::read(bytes).map_err(at)?, path, options.size),
    };
    let import =
        draft.and_then(|draft| draft.finish(path, options)).map_err(|cause| at((None, cause)))?;
    let unusable = |fault: FileError| at((None, format!("it makes no rig: {}", fault.cause)));
    Rig::parse(&import.text, &options.rig).map_err(unusable).map(|_| import)
}
