//! The files that the editor reads and writes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use skein_formats::ReadOptions;
use skein_scene::Document;

use crate::opened::{FileStamp, Opened};

/// A file or a folder in a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FolderEntry {
    /// Its name in the folder.
    pub name: String,
    /// Whether it is a folder.
    pub is_folder: bool,
}

/// A file that is only added to, and that no other program can lock while this exists.
pub trait LockedFile: Write + Send {
    /// All that the file holds.
    fn read_all(&mut self) -> io::Result<Vec<u8>>;

    /// Waits until what has been written would outlast a power cut.
    fn sync(&mut self) -> io::Result<()>;
}

/// The disk, or a test's stand-in for it.
pub trait FileSystem: Send + Sync {
    /// Reads a graph or a scene in any format.
    fn read_graph(&self, path: &Path, options: &ReadOptions) -> anyhow::Result<Opened>;

    /// Writes a graph in the format that the path names, whole or not at all, and returns what that
    /// format cannot hold. A new file gets the permissions of the `original`. Just before the file
    /// is replaced, `may_replace` is asked; if it says no, nothing is written and this returns `None`.
    fn write_graph(
        &self,
        path: &Path,
        document: &Document,
        original: Option<&Path>,
        may_replace: &dyn Fn() -> bool,
    ) -> anyhow::Result<Option<Vec<String>>>;

    /// Fails if it is plain already that the path cannot be written.
    fn check_writable(&self, path: &Path) -> anyhow::Result<()>;

    /// How a file is now, or `None` if there is none.
    fn stamp(&self, path: &Path) -> Option<FileStamp>;

    /// The same path for any way of naming a file.
    fn canonical(&self, path: &Path) -> PathBuf;

    /// Whether there is a folder at the path.
    fn is_folder(&self, path: &Path) -> bool;

    /// What a folder holds, in no order.
    fn list(&self, folder: &Path) -> Vec<FolderEntry>;

    /// All that a file holds.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Writes a file that only the user can read, whole or not at all.
    fn write_private(
        &self,
        path: &Path,
        contents: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()>;

    /// Makes a folder that only the user can enter, or makes one that is there so.
    fn create_private_folder(&self, folder: &Path) -> io::Result<()>;

    /// Opens a file and locks it, unless a running program has. With `create` it is a new one, which
    /// only the user can read.
    fn lock(&self, path: &Path, create: bool) -> io::Result<Box<dyn LockedFile>>;

    /// Gives a file another name.
    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;

    /// Removes a folder with all that is in it.
    fn remove_folder(&self, folder: &Path) -> io::Result<()>;

    /// The present time, as a [`FileStamp`] has it.
    fn now(&self) -> u64;
}
