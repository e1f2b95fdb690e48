//! Running a plug-in to its end from the command line.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use skein_plugins::{Error, LogLevel, PluginHost, RunRequest, RunUpdate};
use skein_scene::{Document, Edit};

use super::consent;

/// Work that is over sooner shows no bar.
const BAR_AFTER: Duration = Duration::from_millis(250);
/// With `SKEIN_PROGRESS=lines`, a program that runs this one gets a line this often instead.
const LINE_PERIOD: Duration = Duration::from_millis(200);
const BAR_STEPS: u64 = 1000;
const BAR: &str = "{prefix} [{bar:30}] {percent:>3}% {elapsed} {wide_msg}";

/// Runs a plug-in on the document, and returns the edit that undoes it.
///
/// On a terminal, long work shows a progress bar, and a stranger's plug-in that needs consent
/// asks for it.
pub fn run(request: &RunRequest, document: &mut Document) -> anyhow::Result<Edit> {
    run_reporting(request, document, &mut io::stdout())
}

/// As [`run`], with the plug-in's findings written to `findings`.
pub fn run_reporting(
    request: &RunRequest,
    document: &mut Document,
    findings: &mut dyn Write,
) -> anyhow::Result<Edit> {
    let host = PluginHost::for_user();
    match watch(&host, request, document, findings) {
        Err(Error::NeedsConsent(plugin)) if consent::can_ask() => {
            eprint!("{}", consent::describe(&plugin));
            if !consent::ask_consent(&plugin)? {
                return Err(Error::NeedsConsent(plugin).into());
            }
            host.consent(&plugin)?;
            Ok(watch(&host, request, document, findings)?)
        }
        outcome => Ok(outcome?),
    }
}

fn watch(
    host: &PluginHost,
    request: &RunRequest,
    document: &mut Document,
    findings: &mut dyn Write,
) -> Result<Edit, Error> {
    let (name, start) = (&request.plugin, Instant::now());
    let style = ProgressStyle::with_template(BAR).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::hidden());
    let bar = bar.with_style(style.progress_chars("=> ")).with_prefix(name.clone());
    let wants_lines = std::env::var_os("SKEIN_PROGRESS").is_some_and(|it| it == "lines");
    let mut line_due = start + BAR_AFTER;
    let outcome = host.run(request, document, |update: &RunUpdate| {
        if bar.is_hidden() && start.elapsed() > BAR_AFTER && io::stderr().is_terminal() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        if let Some(share) = update.progress {
            bar.set_position((share * BAR_STEPS as f64) as u64);
        }
        if let Some(caption) = &update.caption {
            bar.set_message(caption.clone());
        }
        if wants_lines && Instant::now() > line_due {
            line_due = Instant::now() + LINE_PERIOD;
            let share = bar.position() as f64 / BAR_STEPS as f64;
            let task = format!("{name} {}", bar.message()).replace(char::is_control, " ");
            let _unseen = writeln!(io::stderr(), "progress: {share:.3} {}", task.trim_end());
        }
        for message in &update.messages {
            bar.suspend(|| match message.level {
                LogLevel::Note => tracing::info!("[{name}] {}", message.text),
                LogLevel::Warning => tracing::warn!("[{name}] {}", message.text),
                // A reader that has gone is no reason to lose the run's result.
                LogLevel::Finding => drop(writeln!(findings, "{}", message.text)),
            });
        }
        bar.tick();
    });
    bar.finish_and_clear();
    outcome
}
