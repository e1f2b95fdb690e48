//! The flags of a web page, for `convert` and `share`.

use std::path::Path;

use skein_page::{Contents, Options};
use skein_scene::Document;

use super::input;

const HEADING: &str = "A web page";

#[derive(Debug, clap::Args)]
pub struct PageArgs {
    /// Its heading [default: the input's name]
    #[arg(long, value_name = "TEXT", help_heading = HEADING)]
    title: Option<String>,
    /// Put this attribute in it too, on the vertices' cards. Give it once for each
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    card: Vec<String>,
}

impl PageArgs {
    /// The options for the page of the graph in this file.
    pub fn options(&self, file: &Path) -> Options {
        let title = self.title.clone().unwrap_or_else(|| skein_page::title_of(file));
        Options { title, card: self.card.clone(), ..Options::default() }
    }

    /// Fails if any was given, for a command that makes no page.
    pub fn refuse(&self) -> anyhow::Result<()> {
        let is_unused = self.title.is_none() && self.card.is_empty();
        anyhow::ensure!(is_unused, "--title and --card are for a page, whose name ends in .html");
        Ok(())
    }

    /// Writes the page of the `document` that was read from `file`, and logs what went into it.
    pub fn write(&self, file: &Path, document: &Document, output: &Path) -> anyhow::Result<()> {
        report(&skein_page::write(output, document, &self.options(file))?);
        Ok(())
    }
}

/// Logs what a page holds, and what it lacks.
pub fn report(contents: &Contents) {
    input::warn(&contents.warnings);
    tracing::info!("{contents}");
}
