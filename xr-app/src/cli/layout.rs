//! `skein layout`: positions for a graph.

use std::path::PathBuf;

use skein_plugins::{DEFAULT_LAYOUT, PluginKind};

use super::input::InputArgs;
use super::overwrite::OverwriteArgs;
use super::run::{RunArgs, run_into};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graph to read, or - for standard input
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write, in the format that its extension names, or - for JSON on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The layout: one that `skein plugins list` names, or a .wasm or .py file
    #[arg(long = "with", value_name = "NAME|FILE", default_value = DEFAULT_LAYOUT)]
    plugin: String,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    overwrite: OverwriteArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let load = || args.input.load_for(&args.file, &[&args.output], args.overwrite);
    run_into(&[args.run.request(args.plugin, Some(PluginKind::Layout))], load, &args.output)
}
