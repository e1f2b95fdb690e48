//! What a page takes from its maker, and not from the document.

use std::path::Path;

use skein_space::Shot;
use skein_view::figure::DefaultSizes;

/// The choices that a document does not hold.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The page's heading.
    pub title: String,
    /// The attributes that a vertex's card shows, beside those that style it.
    pub card: Vec<String>,
    /// The sizes to draw with. `None` measures them from the document.
    pub defaults: Option<DefaultSizes>,
    /// The view that it opens with. `None` is the whole drawing, from the front.
    pub start: Option<Shot>,
}

/// The heading for the graph in this file: its name, without folders or extensions.
pub fn title_of(file: &Path) -> String {
    let file = skein_formats::without_compression(file);
    let stem = file.file_stem().filter(|&stem| stem != "-");
    stem.map_or_else(|| "A graph".into(), |stem| stem.to_string_lossy().into_owned())
}
