//! The stored form of a journal.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use skein_scene::stored::StoredEdit;

use crate::opened::FileStamp;
use crate::services::FileSystem;

pub const VERSION: u32 = skein_scene::stored::VERSION;
pub const BASE: &str = "base.snapshot";
pub const BASE_OF_VERSION_1: &str = "base.skein";
pub const EDITS: &str = "edits.jsonl";
pub const INDEX: &str = "index.json";
/// What becomes of edits that could not all be read, in place of their removal.
pub const SET_ASIDE: &str = "damaged.jsonl";

/// The first line of the edits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Header {
    pub skein: u32,
    #[serde(flatten)]
    pub state: FileState,
}

/// The document's file, and how far the document was ahead of it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FileState {
    /// The absolute path, if the document has a file.
    pub file: Option<String>,
    /// The file as it was last read or written. Version 1 did not say.
    #[serde(default)]
    pub stamp: Option<FileStamp>,
    /// How many edits the file lacked.
    #[serde(default)]
    pub unsaved: usize,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Line {
    Edit(StoredEdit),
    /// Version 1's `Wrote`: all that came before is in this file.
    Saved(String),
    /// A save has ended, and the journal is for that file from here on.
    Wrote(FileState),
}

/// The files that a journal is about: the one that was opened, and the one that was last saved to.
#[derive(Debug, Serialize, Deserialize)]
pub struct Index {
    pub files: [Option<String>; 2],
}

impl Index {
    pub fn write(&self, files: &dyn FileSystem, folder: &Path) -> anyhow::Result<()> {
        files.write_private(&folder.join(INDEX), &|out| Ok(serde_json::to_writer(out, self)?))
    }

    pub fn read(files: &dyn FileSystem, folder: &Path) -> Option<Self> {
        serde_json::from_slice(&files.read(&folder.join(INDEX)).ok()?).ok()
    }
}

/// The same text for any way of naming a file.
pub fn identity(files: &dyn FileSystem, file: &Path) -> String {
    PathBuf::into_os_string(files.canonical(file)).to_string_lossy().into_owned()
}
