//! Documents on their way in from files, and out to them.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use skein_formats::{Format, Loaded, TablePreview};
use skein_outline::SceneGraph;
use skein_scene::Document;
use skein_space::{Home, Placement};
use skein_view::figure::DefaultSizes;

/// A file's time of change, in nanoseconds since 1970, and its length. Another stamp means that
/// someone has written the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FileStamp {
    /// When the file was last written.
    pub modified: u64,
    /// How many bytes the file has.
    pub len: u64,
}

/// A document as it was read.
#[derive(Debug)]
pub struct Opened {
    /// The document.
    pub document: Document,
    /// What the window and the HUD call it.
    pub title: String,
    /// The file that it came from, if any, as that was before it was read.
    pub file: Option<(PathBuf, FileStamp)>,
    /// Whether Skein wrote that file, so that writing it again loses nothing.
    pub is_own_file: bool,
    /// The scene that the document is the graph of, if it came from a scene file.
    pub scene: Option<SceneGraph>,
    /// What was left out or had to be assumed.
    pub warnings: Vec<String>,
    /// The file's first rows, if it is a table.
    pub preview: Option<TablePreview>,
}

impl Opened {
    /// A document that comes from no file.
    pub fn unnamed(title: &str, document: Document) -> Self {
        let (file, scene, warnings, preview) = Default::default();
        Self { document, title: title.into(), file, is_own_file: false, scene, warnings, preview }
    }

    /// What was `loaded` from the file at `path`, which had this `stamp` before it was read.
    pub(crate) fn of_file(path: &Path, stamp: Option<FileStamp>, loaded: Loaded) -> Self {
        let Loaded { document, warnings, is_drawing, preview, .. } = loaded;
        let is_own_file =
            is_drawing && Format::for_output(path).is_ok_and(|it| it.holds_everything());
        let (title, file) = (file_title(path), stamp.map(|stamp| (path.into(), stamp)));
        Self { document, title, file, is_own_file, scene: None, warnings, preview }
    }

    /// An empty drawing.
    pub fn empty() -> Self {
        Self::unnamed("New drawing", Document::default())
    }
}

/// All that an export needs, so that it can be made beside the frame loop.
#[derive(Debug)]
pub struct Export {
    /// The file to write.
    pub path: PathBuf,
    /// The part of the document that goes into it.
    pub part: Document,
    /// The sizes that the editor draws with.
    pub defaults: DefaultSizes,
    /// What a picture shows, and from where.
    pub home: Home,
    /// Where the drawing is.
    pub placement: Placement,
    /// Whether a picture has the legend beside it.
    pub has_legend: bool,
}

/// What a file is called in a title.
pub fn file_title(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
