//! `skein generate`: a new graph.

use std::path::PathBuf;

use skein_plugins::PluginKind;
use skein_scene::Document;

use super::run::{RunArgs, run_into};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The generator; `skein plugins list` names them
    #[arg(value_name = "NAME|FILE")]
    plugin: String,
    /// The file to write, in the format that its extension names, or - for JSON on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let request = args.run.request(args.plugin, Some(PluginKind::Generator));
    run_into(&[request], || Ok(Document::default()), &args.output)
}
