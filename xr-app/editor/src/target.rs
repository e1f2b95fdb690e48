//! Where a document is saved, and the rule that keeps a save from replacing someone's work.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use skein_scene::Document;

use crate::opened::FileStamp;
use crate::services::FileSystem;

/// A document's file, as the editor last knew it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SaveTarget {
    pub path: PathBuf,
    /// The state in which the file may be replaced. With `None` it never is: another program wrote
    /// it, and writing it again would lose whatever Skein did not read from it.
    pub replaceable: Option<FileStamp>,
}

/// A save that has succeeded.
#[derive(Debug)]
pub struct Saved {
    /// The file that now holds the document.
    pub target: SaveTarget,
    /// What its format cannot hold.
    pub losses: Vec<String>,
}

impl SaveTarget {
    /// A file that may be replaced as it is now.
    pub fn as_it_is(files: &dyn FileSystem, path: &Path) -> Self {
        Self { path: path.into(), replaceable: files.stamp(path) }
    }

    /// Writes the document to the target, unless a file is there that must not be replaced.
    pub fn write_over(
        &self,
        files: &dyn FileSystem,
        document: &Document,
        original: Option<&Path>,
    ) -> anyhow::Result<Option<Saved>> {
        let is_free = || files.stamp(&self.path).is_none_or(|now| Some(now) == self.replaceable);
        if !is_free() {
            return Ok(None);
        }
        let losses = files.write_graph(&self.path, document, original, &is_free)?;
        Ok(losses.map(|losses| Saved { target: Self::as_it_is(files, &self.path), losses }))
    }

    /// Writes the document to a new drawing beside the target, with the target's permissions:
    /// `net.mtx.gz` gives `net.skein`, then `net-2.skein`.
    pub fn write_beside(
        &self,
        files: &dyn FileSystem,
        document: &Document,
    ) -> anyhow::Result<Saved> {
        let unpacked = skein_formats::without_compression(&self.path);
        for number in 1_u32.. {
            let mut name = unpacked.file_stem().unwrap_or_default().to_owned();
            name.push(if number == 1 { ".skein".into() } else { format!("-{number}.skein") });
            let beside = Self { path: unpacked.with_file_name(name), replaceable: None };
            if let Some(saved) = beside.write_over(files, document, Some(&self.path))? {
                return Ok(saved);
            }
        }
        anyhow::bail!("there is no free name beside {}", self.path.display())
    }
}
