//! The report: statistics of folders of results, as JSON and as a page.

mod analysis;
mod gather;
mod html;
mod participants;
mod plot;
mod text;

use std::path::Path;

use serde::Serialize;

use self::analysis::Analysis;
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
    pub fn read(folder: &Path) -> Result<Self, FileError> {
        let (sequences, studies_data) = gather::gather(folder)?;
        let analyses = studies_data.into_iter().map(Analysis::of).collect();
        Ok(Self { skein: VERSION, sequences, analyses })
    }

    /// The report as one page that needs no other file, no script and no network.
    pub fn html(&self) -> String {
        html::page(&self.analyses)
    }
}
