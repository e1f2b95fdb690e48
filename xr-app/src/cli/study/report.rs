//! `skein study report`.

use std::path::PathBuf;

use skein_formats::{atomic, has_extension};
use skein_study::{ReportOptions, StudyReport};

#[derive(Debug, clap::Args)]
pub struct ReportArgs {
    /// The folder of results. It may hold a folder for each of several studies
    #[arg(value_name = "DIR")]
    results: PathBuf,
    /// Where the page goes [default: DIR/report.html]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the numbers as JSON. The page is then written only with `--output`
    #[arg(long)]
    json: bool,
    /// The columns of the factors within participants [default: the study file's, or `condition`]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    within: Vec<String>,
    /// The columns or questions that divide the participants into groups [default: the study file's]
    #[arg(long, value_name = "G", value_delimiter = ',')]
    between: Vec<String>,
    /// Follow the `[analysis]` of this file, and not the one that was stored with the results
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Also save each plot as SVG and PDF, each table as CSV and LaTeX, and the sentences
    #[arg(long, value_name = "FOLDER")]
    export: Option<PathBuf>,
}

/// Returns the JSON, or the page's path as a line.
pub fn run(args: ReportArgs) -> anyhow::Result<String> {
    let ReportArgs { results, output, json, within, between, rules, export } = args;
    if let Some(page) = &output {
        let is_page = has_extension(page, "html") || has_extension(page, "htm");
        anyhow::ensure!(is_page, "{}: a report is an .html file", page.display());
    }
    let report = StudyReport::read(&results, &ReportOptions { within, between, rules })?;
    let page = output.or((!json).then(|| results.join("report.html")));
    if let Some(page) = &page {
        // It has every participant's id and scores.
        atomic::write_private(page, |out| out.write_all(report.html().as_bytes()))?;
    }
    if let Some(folder) = export {
        for loss in report.export(&folder)? {
            tracing::warn!("{loss}");
        }
    }
    Ok(match page.filter(|_| !json) {
        Some(page) => format!("{}\n", page.display()),
        None => serde_json::to_string_pretty(&report)? + "\n",
    })
}
