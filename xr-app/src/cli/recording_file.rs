//! The file that `view --record` writes.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::Context;
use skein_editor::RecordingOutput;
use tempfile::TempPath;

/// A recording that is being written. An older one stays until the command has succeeded.
pub struct RecordingFile {
    path: PathBuf,
    draft: Option<TempPath>,
}

impl RecordingFile {
    /// Gives the file, and what the editor is to write to.
    pub fn create(path: &Path) -> anyhow::Result<(Self, RecordingOutput)> {
        let create = || {
            if !path.is_file() {
                return std::io::Result::Ok((File::create(path)?, None));
            }
            let (file, draft) =
                tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?
                    .into_parts();
            file.set_permissions(path.metadata()?.permissions())?;
            Ok((file, Some(draft)))
        };
        let (file, draft) = create().with_context(|| path.display().to_string())?;
        Ok((
            Self { path: path.into(), draft },
            RecordingOutput { writer: Box::new(file), name: path.display().to_string() },
        ))
    }

    /// Lets the recording take the older one's place.
    pub fn keep(self) -> anyhow::Result<()> {
        let kept = self.draft.map_or(Ok(()), |draft| draft.persist(&self.path));
        kept.with_context(|| self.path.display().to_string())
    }
}
