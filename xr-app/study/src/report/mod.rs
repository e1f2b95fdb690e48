//! The report: statistics of folders of results, as JSON and as a page.

mod analysis;
mod apa;
mod content;
mod export;
mod factorial;
mod factors;
mod gather;
mod html;
mod participants;
mod plot;
mod screening;
mod table;
mod text;

use std::path::Path;

use serde::Serialize;

use self::analysis::Analysis;
pub use self::factors::ReportOptions;
pub(crate) use self::html::is_report;
pub(crate) use self::participants::folders_with;
use crate::results::throughput::Sequence;
use crate::{FileError, VERSION};

/// The analyses of the results under one folder. The serde form is what `--json` prints.
#[derive(Debug, Serialize)]
pub struct StudyReport {
    skein: u32,
    sequences: Vec<Sequence>,
    /// An analysis for each version of each study, with people and simulations apart.
    analyses: Vec<Analysis>,
}

impl StudyReport {
    /// Reads and analyses every `trials.csv` in `folder` and up to three levels below it.
    pub fn read(folder: &Path, options: &ReportOptions) -> Result<Self, FileError> {
        let (sequences, studies_data) = gather::gather(folder, options)?;
        let analyses = studies_data.into_iter().map(Analysis::of).collect();
        Ok(Self { skein: VERSION, sequences, analyses })
    }

    /// The report as one page that needs no other file, no script and no network.
    pub fn html(&self) -> String {
        html::page(&self.analyses)
    }

    /// Saves each plot as SVG and PDF, each table as CSV and LaTeX, and the sentences, in a folder
    /// for each analysis inside `folder`. It says what a file cannot show.
    pub fn export(&self, folder: &Path) -> Result<Vec<String>, FileError> {
        export::export(&self.analyses, folder)
    }
}
