//! `skein convert`: a graph from one format to another.

use std::path::{Path, PathBuf};

use skein_formats::Format;
use skein_scene::lens::Lens;
use skein_scene::{Document, words};
use skein_view::explore;
use skein_view::figure::Figure;

use super::input::{self, InputArgs};
use super::overwrite::OverwriteArgs;
use super::page::PageArgs;
use super::showing::ShowingArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graph to read, or - for standard input
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write, in the format that its extension names, such as .graphml or .html, or - for JSON on standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Also write a .csv or .tsv table of the vertices, with their positions and attributes
    #[arg(long, value_name = "TABLE")]
    nodes_out: Option<PathBuf>,
    #[command(flatten)]
    overwrite: OverwriteArgs,
    #[command(flatten)]
    page: PageArgs,
    #[command(flatten)]
    showing: ShowingArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if skein_page::is_page(&args.output) {
        anyhow::ensure!(
            args.nodes_out.is_none(),
            "--nodes-out goes with an edge table, and no page"
        );
        skein_formats::atomic::check(&args.output)?;
        let mut document = args.input.load_for(&args.file, &[&args.output], args.overwrite)?;
        args.showing.prepare(&mut document, &args.file)?;
        return args.page.write(&args.file, &document, &args.output);
    }
    args.page.refuse()?;
    let format = Format::for_output(&args.output)?;
    args.nodes_out.as_deref().map(Format::for_vertex_table).transpose()?;
    let outputs = Vec::from_iter([&*args.output].into_iter().chain(args.nodes_out.as_deref()));
    let mut document = args.input.load_for(&args.file, &outputs, args.overwrite)?;
    args.showing.apply(&mut document, &args.file)?;
    if format.is_export() {
        super::viewing::lay_out_if_unplaced(&mut document)?;
    }
    // A format that has no lens can only leave out what that hides.
    if args.showing.narrows() && !format.holds_everything() && !format.is_export() {
        let figure = Figure::of(&document);
        let shown = figure.resolved();
        document = explore::part(&document, |id| shown.passes(id), |id| shown.passes_edge(id));
        let lens = Lens { filters: Vec::new(), window: None, ..document.lens().clone() };
        document.apply(&document.lens_edit(&lens))?;
    }
    if !format.holds_everything() && !format.is_export() && !args.showing.narrows() {
        warn_of_hidden(&args.output, &document);
    }
    let Some(table) = &args.nodes_out else { return input::save(&args.output, &document) };
    input::warn(&skein_formats::write_tables(&args.output, table, &document)?);
    Ok(())
}

fn warn_of_hidden(output: &Path, document: &Document) {
    if document.lens().filters.is_empty() && document.lens().window.is_none() {
        return;
    }
    let hidden = Figure::of(document).resolved().filtered;
    if hidden != [0; 2] {
        let (name, [vertices, edges]) =
            (output.display(), [words::vertices(hidden[0]), words::edges(hidden[1])]);
        let fix = "--lens with that same drawing leaves them out";
        tracing::warn!(
            "{name} also holds the {vertices} and {edges} that the drawing hides; {fix}"
        );
    }
}
