//! `skein convert`: a graph from one format to another.

use std::path::PathBuf;

use skein_formats::Format;

use super::input::{self, InputArgs};
use super::overwrite::OverwriteArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graph to read, or - for standard input
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write, in the format that its extension names, or - for JSON on standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Also write a .csv or .tsv table of the vertices, with their positions and attributes
    #[arg(long, value_name = "TABLE")]
    nodes_out: Option<PathBuf>,
    #[command(flatten)]
    overwrite: OverwriteArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    input::check_output(&args.output)?;
    args.nodes_out.as_deref().map(Format::for_vertex_table).transpose()?;
    let outputs = Vec::from_iter([&*args.output].into_iter().chain(args.nodes_out.as_deref()));
    let document = args.input.load_for(&args.file, &outputs, args.overwrite)?;
    let Some(table) = &args.nodes_out else { return input::save(&args.output, &document) };
    input::warn(&skein_formats::write_tables(&args.output, table, &document)?);
    Ok(())
}
