//! Warnings and errors on standard error, and the exit status.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use tracing::field::Field;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

/// Prints what any part of the program logs. `SKEIN_LOG=debug` shows more.
pub fn start_logging() {
    let level = std::env::var("SKEIN_LOG").ok().and_then(|level| level.parse().ok());
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        // It would report a closed pipe to that pipe, and panic.
        .log_internal_errors(false)
        .with_max_level(level.unwrap_or(Level::INFO))
        .event_format(Plain)
        .init();
}

/// Prints the error that a command ended with, if any, and gives the exit status.
pub fn finish(outcome: anyhow::Result<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    // A reader that has had enough, such as `head`, is no failure.
    let cause = error.downcast_ref::<io::Error>().map(io::Error::kind);
    if cause == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    } else if let Some(usage) = error.downcast_ref::<clap::Error>() {
        let _unseen = usage.print();
        return ExitCode::from(2);
    }
    // Messages quote files, whose text must not steer the terminal.
    let text = format!("{error:#}").replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    let _unseen = writeln!(io::stderr(), "error: {text}");
    ExitCode::FAILURE
}

/// `warning: …`, without the time or the module.
struct Plain;

impl<S, N> FormatEvent<S, N> for Plain
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'a> FormatFields<'a> + 'static,
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, N>,
        mut writer: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        let (level, target) = (*event.metadata().level(), event.metadata().target());
        // What is an error to `zenoh`, such as a node that has gone, Skein puts in its own words.
        if !target.starts_with("skein") && (level != Level::ERROR || target.starts_with("zenoh")) {
            return Ok(());
        }
        // A Wayland window's frame calls it an error that no desktop portal names a colour scheme.
        let mut is_from_frame = false;
        event.record(&mut |field: &Field, value: &dyn fmt::Debug| {
            is_from_frame |=
                field.name() == "log.target" && format!("{value:?}").contains("sctk_adwaita");
        });
        if is_from_frame {
            return Ok(());
        }
        writer.write_str(match level {
            Level::ERROR => "error: ",
            Level::WARN => "warning: ",
            Level::INFO => "",
            _ => "debug: ",
        })?;
        context.format_fields(writer.by_ref(), event)?;
        writeln!(writer)
    }
}
