//! `skein run`: any plug-in on a graph. Its flags are those of `layout` and `generate` too.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{anyhow, ensure};
use skein_plugins::{Manifest, PluginHost, PluginKind, RunLimits, RunRequest};
use skein_scene::{Document, Edit};
use skein_table::{Field, Table};

use super::input::{self, InputArgs};
use super::overwrite::OverwriteArgs;
use super::progress;
use super::showing::TimeArgs;
use super::table::print::print;

const HEADING: &str = "Running a plug-in";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The plug-in: one that `skein plugins list` names, or a .wasm or .py file. Several, with commas between, run in turn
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
    time: TimeArgs,
    #[command(flatten)]
    overwrite: OverwriteArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Debug, clap::Args)]
pub struct RunArgs {
    /// Set a parameter, or answer a question; `skein plugins inspect NAME` lists them
    #[arg(long = "set", value_name = "KEY=VALUE", help_heading = HEADING, value_parser = input::setting)]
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

/// Runs plug-ins in turn on the document that `load` gives, and saves the result.
pub fn run_into(
    requests: &[RunRequest],
    load: impl FnOnce() -> anyhow::Result<Document>,
    output: &Path,
) -> anyhow::Result<()> {
    input::check_output(output)?;
    requests.first().inspect(|first| PluginHost::for_user().preload(&first.plugin));
    let mut document = load()?;
    // Findings must not land in the middle of the graph.
    let findings: &mut dyn Write =
        if output == Path::new("-") { &mut io::stderr() } else { &mut io::stdout() };
    for request in requests {
        progress::run_reporting(request, &mut document, findings)?;
    }
    input::save(output, &document)?;
    // The process ends now, and freeing a large graph piece by piece would only delay that.
    std::mem::forget(document);
    Ok(())
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let requests = each_of(RunRequest {
        force: args.overwrite.force,
        presumed_kind: PluginKind::Analysis,
        ..args.run.request(args.plugin, None)
    })?;
    let timed = |mut document| args.time.apply(&mut document, &args.file).map(|()| document);
    if let Some(output) = &args.output {
        let load = || timed(args.input.load_for(&args.file, &[output], args.overwrite)?);
        return run_into(&requests, load, output);
    }
    let mut document = timed(args.input.load(&args.file)?)?;
    let (mut names, mut has_others) = (Vec::new(), false);
    for request in &requests {
        let Edit::Batch(changes) = progress::run(request, &mut document)? else { continue };
        // What undoes a run lists its changes backward.
        for change in changes.into_iter().rev() {
            match change {
                Edit::SetVertexAttribute(name, _) if !names.contains(&name) => names.push(name),
                Edit::SetVertexAttribute(..) | Edit::SetProvenance(_) => {}
                _ => has_others = true,
            }
        }
    }
    if has_others {
        tracing::warn!("the changes were not saved; -o names a file for them");
    }
    if !names.is_empty() {
        let columns = names.into_iter().map(|name| Field::Attribute(name.into()));
        let (living, fields) =
            (document.living(), Vec::from_iter([Field::Id].into_iter().chain(columns)));
        let table = Table::vertices(&living);
        print(table, table.rows(), &fields)?;
    }
    Ok(())
}

/// A request for each plug-in of a list with commas, with those of the settings that it has. All
/// are checked here, so that a mistake in the last does not waste the work of the others.
fn each_of(list: RunRequest) -> anyhow::Result<Vec<RunRequest>> {
    if !list.plugin.contains(',') || Path::new(&list.plugin).is_file() {
        return Ok(vec![list]);
    }
    let (host, mut requests) = (PluginHost::for_user(), Vec::new());
    for name in list.plugin.split(',').map(str::trim) {
        let plugin = host.find(name, list.presumed_kind, None)?;
        let Manifest { parameters, questions, .. } = plugin.manifest();
        let mut settings = list.settings.clone();
        settings.retain(|(key, _)| {
            questions.contains(key) || parameters.iter().any(|it| it.name == *key)
        });
        plugin.manifest().values(&settings).map_err(|cause| anyhow!("{name}: {cause}"))?;
        requests.push(RunRequest { plugin: name.into(), settings, ..list.clone() });
    }
    for setting @ (key, _) in &list.settings {
        let is_taken = requests.iter().any(|request| request.settings.contains(setting));
        ensure!(is_taken, "none of {} has a parameter {key:?}", list.plugin);
    }
    Ok(requests)
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds > 0.0).ok_or("give a number of seconds above 0")
}
