//! `skein run`: any plug-in on a graph. Its flags are those of `layout` and `generate` too.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use skein_plugins::{PluginKind, RunLimits, RunRequest};
use skein_scene::{Document, Edit};

use super::input::{self, InputArgs};
use super::overwrite::OverwriteArgs;
use super::progress;

const HEADING: &str = "Running a plug-in";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The plug-in: one that `skein plugins list` names, or a .wasm or .py file
    #[arg(value_name = "NAME|FILE")]
    plugin: String,
    /// The graph to read, or - for standard input
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write. Without it, the vertex attributes that were set are printed as a table
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    overwrite: OverwriteArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Debug, clap::Args)]
pub struct RunArgs {
    /// Set a parameter, or answer a question; `skein plugins inspect NAME` lists them
    #[arg(long = "set", value_name = "KEY=VALUE", help_heading = HEADING, value_parser = setting)]
    settings: Vec<(String, String)>,
    /// The same seed gives the same result
    #[arg(long, value_name = "N", help_heading = HEADING, default_value_t = RunRequest::default().seed)]
    seed: u64,
    #[command(flatten)]
    limits: LimitArgs,
    /// Let a stranger's plug-in make all the changes that it declares, this once
    #[arg(long, help_heading = HEADING)]
    allow: bool,
}

#[derive(Debug, clap::Args)]
pub struct LimitArgs {
    /// Stop it after this long
    #[arg(long, value_name = "SECONDS", help_heading = HEADING, value_parser = seconds,
        default_value_t = RunLimits::default().time.as_secs_f64())]
    time_limit: f64,
    /// Stop it if it needs more memory than this
    #[arg(long, value_name = "MIB", help_heading = HEADING,
        value_parser = clap::value_parser!(u32).range(1..),
        default_value_t = (RunLimits::default().memory >> 20) as u32)]
    memory_limit: u32,
}

impl LimitArgs {
    pub fn limits(&self) -> RunLimits {
        RunLimits {
            time: Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX),
            memory: (self.memory_limit as usize).saturating_mul(1 << 20),
        }
    }
}

impl RunArgs {
    pub fn request(self, plugin: String, kind: Option<PluginKind>) -> RunRequest {
        let Self { settings, seed, limits, allow } = self;
        RunRequest {
            plugin,
            kind,
            settings,
            seed,
            limits: limits.limits(),
            allow,
            ..RunRequest::default()
        }
    }
}

/// Runs a plug-in on the document that `load` gives, and saves the result.
pub fn run_into(
    request: &RunRequest,
    load: impl FnOnce() -> anyhow::Result<Document>,
    output: &Path,
) -> anyhow::Result<()> {
    input::check_output(output)?;
    let mut document = load()?;
    // Findings must not land in the middle of the graph.
    let findings: &mut dyn Write =
        if output == Path::new("-") { &mut io::stderr() } else { &mut io::stdout() };
    progress::run_reporting(request, &mut document, findings)?;
    input::save(output, &document)?;
    // The process ends now, and freeing a large graph piece by piece would only delay that.
    std::mem::forget(document);
    Ok(())
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let request = RunRequest {
        force: args.overwrite.force,
        presumed_kind: PluginKind::Analysis,
        ..args.run.request(args.plugin, None)
    };
    if let Some(output) = &args.output {
        return run_into(
            &request,
            || args.input.load_for(&args.file, &[output], args.overwrite),
            output,
        );
    }
    let mut document = args.input.load(&args.file)?;
    let Edit::Batch(mut changes) = progress::run(&request, &mut document)? else { return Ok(()) };
    changes.retain(|change| !matches!(change, Edit::SetProvenance(_)));
    // What undoes a run lists its changes backward.
    let names = changes.iter().rev().filter_map(|change| match change {
        Edit::SetVertexAttribute(name, _) => Some(&**name),
        _ => None,
    });
    let names: Vec<_> = names.collect();
    if changes.len() > names.len() {
        tracing::warn!("the changes were not saved; -o names a file for them");
    }
    if !names.is_empty() {
        print_table(&document, &names)?;
    }
    Ok(())
}

/// Prints these attributes of each vertex, with tabs between.
fn print_table(document: &Document, names: &[&str]) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    // A spreadsheet takes the quotes off a cell before it looks for a formula.
    let cell = |text: &str| match skein_formats::guard_formula(text).replace(char::is_control, " ")
    {
        text if text.starts_with('"') => format!("\"{}\"", text.replace('"', "\"\"")),
        text => text,
    };
    writeln!(out, "id\t{}", names.iter().map(|name| cell(name)).collect::<Vec<_>>().join("\t"))?;
    for vertex in document.vertices() {
        write!(out, "{}", cell(document.name(vertex)))?;
        for name in names {
            let value = document.vertex_attributes().get(vertex, name);
            write!(out, "\t{}", cell(&value.map(ToString::to_string).unwrap_or_default()))?;
        }
        writeln!(out)?;
    }
    out.flush()
}

pub fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    Ok((key.trim().into(), value.into()))
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds > 0.0).ok_or("give a number of seconds above 0")
}
