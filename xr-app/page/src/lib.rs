//! A drawing as one web page, and its server.
//!
//! `drawing` resolves the document's figure into columns of numbers, `packing` compresses them, and
//! `html` wraps them in the markup and the script of `web/`. The script only draws what it is given.

mod contents;
mod drawing;
mod error;
mod html;
mod options;
mod packing;
mod server;
#[cfg(test)]
mod tests;

use std::path::Path;

use skein_scene::Document;
use skein_view::figure::Theme;

pub use self::contents::Contents;
pub use self::error::Error;
pub use self::options::{Options, title_of};
pub use self::server::Server;

/// A page that needs no other file and no network.
#[derive(Clone, Debug)]
pub struct Page {
    /// The whole file.
    pub html: String,
    /// What went into it.
    pub contents: Contents,
}

impl Page {
    /// The page that shows what the document's lens does.
    pub fn of(document: &Document, options: &Options) -> Result<Self, Error> {
        let (data, contents) = drawing::pack(document, options)?;
        let html = html::document(
            &options.title,
            Theme::of(document),
            drawing::background(document),
            &data,
        );
        Ok(Self { html, contents })
    }
}

/// Whether a file of this name is a page.
pub fn is_page(path: &Path) -> bool {
    ["html", "htm"].into_iter().any(|extension| skein_formats::has_extension(path, extension))
}

/// Writes a document's page, and says what went into it. A failure leaves the file as it was.
pub fn write(path: &Path, document: &Document, options: &Options) -> Result<Contents, Error> {
    let Page { html, contents } = Page::of(document, options)?;
    skein_formats::atomic::write(path, |out| out.write_all(html.as_bytes()))?;
    Ok(contents)
}
