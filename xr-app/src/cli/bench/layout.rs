//! `skein bench layout`: how soon the editor has a picture of a layout, and how soon the result.
//! `skein bench run`: a plug-in's own time, without the files.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use skein_plugins::{PluginHost, PluginKind, RunRequest};
use skein_scene::{Document, Edit};

use super::{Report, percentile};

const RUNS: usize = 5;

/// The first run compiles the plug-in, and is not measured.
pub fn run_alone(document: &Document, request: &RunRequest) -> anyhow::Result<Report> {
    let host = PluginHost::for_user();
    let time = |_| {
        let (start, mut copy) = (Instant::now(), document.clone());
        let mut measuring = Duration::ZERO;
        let outcome = host.run(request, &mut copy, |update| measuring += update.measuring);
        outcome.map(|_| (start.elapsed(), measuring))
    };
    let (whole, own): (Vec<_>, Vec<_>) = (0..=RUNS).map(time).collect::<Result<_, _>>()?;
    let mut report = Report::of(&whole[1..]);
    report.add("measure_ms", percentile(&own[1..], 0.5));
    Ok(report)
}

pub fn run(document: Document, plugin: String) -> anyhow::Result<Report> {
    let (host, request) = (
        PluginHost::for_user(),
        RunRequest { plugin, kind: Some(PluginKind::Layout), ..RunRequest::default() },
    );
    // Compiling happens once in a plug-in's life, and is not what is measured.
    host.run(&request, &mut Document::default(), |_| {})?;

    let (wake, woken) = mpsc::channel();
    let (start, mut first) = (Instant::now(), None);
    let run = host.start(request, document, Some(Box::new(move || _ = wake.send(()))));
    let milliseconds = || start.elapsed().as_micros() as f64 / 1e3;
    loop {
        woken.recv()?;
        let update = run.poll();
        if matches!(update.preview, Some(Edit::Batch(edits)) if !edits.is_empty()) {
            first.get_or_insert_with(milliseconds);
        }
        if let Some(outcome) = update.outcome {
            let (total, mut report) = (outcome.map(|_| milliseconds())?, Report(Vec::new()));
            report.add("first_picture_ms", first.unwrap_or(total));
            report.add("total_ms", total);
            return Ok(report);
        }
    }
}
