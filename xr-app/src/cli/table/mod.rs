//! `skein table`: a graph's attributes, ids and edges, edited step by step.

pub mod print;
mod steps;

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use skein_formats::{ReadOptions, TableKind};
use skein_scene::Document;
use skein_scene::lens::Elements;
use skein_table::{Change, Error, Field, Formula, Row, Rules, Table};

use self::print::print;
use self::steps::{Step, Steps};
use super::input::{self, InputArgs};
use super::overwrite::OverwriteArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graph to read, or - for standard input
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write. Without it, the rows that the last step was about are printed
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    overwrite: OverwriteArgs,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    input: InputArgs,
}

/// A document, and what the steps so far have said about the next.
struct Editing<'a> {
    args: &'a Args,
    document: Document,
    of: Elements,
    /// The rows that `--where` has found, or `None` for all.
    chosen: Option<Vec<Row>>,
    /// What `--combine` has said since the last merge.
    rules: Rules,
    has_changed: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (Steps(steps), outputs) = (&args.steps, Vec::from_iter(args.output.as_deref()));
    for &output in &outputs {
        input::check_output(output)?;
        for (_, step) in steps {
            if let Step::Join(table) = step {
                args.overwrite.check(table, false, output)?;
            }
        }
        if let Some((text, Step::Where(_))) = steps.last() {
            return Err(anyhow!(
                "{text}: it only chooses rows for the steps after it, and has none"
            ));
        }
    }
    let document = args.input.load_for(&args.file, &outputs, args.overwrite)?;
    let (of, chosen, rules, has_changed) = Default::default();
    let mut editing = Editing { args: &args, document, of, chosen, rules, has_changed };
    for (text, step) in steps {
        editing.take(step).with_context(|| format!("{}: {text}", args.file.display()))?;
    }
    ensure!(editing.rules.is_empty(), "--combine goes before the merge that it is for");
    match &args.output {
        Some(output) => input::save(output, &editing.document),
        None => editing.print(),
    }
}

impl Editing<'_> {
    fn take(&mut self, step: &Step) -> anyhow::Result<()> {
        let (table, document) = (self.table(), &self.document);
        let change = match step {
            Step::Choose(of) => {
                (self.of, self.chosen) = (*of, None);
                return Ok(());
            }
            Step::Where(formula) => {
                let rows = Formula::parse(table, formula)?.select()?;
                if rows.is_empty() {
                    tracing::warn!("no row has {formula}");
                }
                self.chosen = Some(rows);
                return Ok(());
            }
            Step::Combine(column, rule) => {
                self.rules.insert(column.clone(), *rule);
                return Ok(());
            }
            Step::Set(column, value) => table.set(&self.rows(self.of)?, column, value)?,
            Step::Compute(column, formula) => {
                table.compute(&self.rows(self.of)?, column, formula)?
            }
            Step::Rename(old, new) => self.whole_table()?.rename_column(old, new)?,
            Step::Retype(column, kind) => self.whole_table()?.retype_column(column, *kind)?,
            Step::Delete(column) => self.whole_table()?.delete_column(column)?,
            Step::Join(path) => self.join(path)?,
            Step::RenameId(old, new) => {
                skein_table::rename_id(document, skein_table::find_vertex(document, old)?, new)?
            }
            Step::Merge(ids) => {
                let set =
                    ids.iter().map(|id| skein_table::find_vertex(document, id).map(|it| it.0));
                skein_table::merge_vertices(
                    document,
                    &[set.collect::<Result<_, _>>()?],
                    &self.rules,
                )?
            }
            Step::MergeBy(column) => {
                let sets =
                    skein_table::duplicates(document, &self.rows(Elements::Vertices)?, column)?;
                skein_table::merge_vertices(document, &sets, &self.rules)?
            }
            Step::MergeParallel => skein_table::merge_parallel_edges(
                document,
                &self.rows(Elements::Edges)?,
                &self.rules,
            )?,
            Step::Direction(how) => {
                skein_table::orient(document, &self.rows(Elements::Edges)?, *how)
            }
        };
        if matches!(step, Step::Merge(_) | Step::MergeBy(_) | Step::MergeParallel) {
            self.rules.clear();
        }
        self.apply(&change, step)
    }

    fn apply(&mut self, change: &Change, step: &Step) -> anyhow::Result<()> {
        // A merge of vertices gives the edges that it moves new keys.
        let moves_edges = matches!(step, Step::Merge(_) | Step::MergeBy(_));
        ensure!(
            !(moves_edges && self.of == Elements::Edges && self.chosen.is_some()),
            "--where has chosen edges, so give --vertices first"
        );
        self.document.apply(&change.edit)?;
        self.has_changed |= !change.edit.is_empty();
        tracing::info!("{}", change.summary);
        input::warn(&change.warnings);
        Ok(())
    }

    fn table(&self) -> Table<'_> {
        Table { document: &self.document, of: self.of }
    }

    fn whole_table(&self) -> anyhow::Result<Table<'_>> {
        ensure!(self.chosen.is_none(), "this is for a whole column, so it goes before any --where");
        Ok(self.table())
    }

    /// The rows for a step that is about vertices, or edges.
    fn rows(&self, of: Elements) -> anyhow::Result<Vec<Row>> {
        let table = Table { document: &self.document, of };
        let Some(chosen) = &self.chosen else { return Ok(table.rows().collect()) };
        let flag = if of == Elements::Edges { "--edges" } else { "--vertices" };
        ensure!(of == self.of, "--where has chosen rows of the other table, so give {flag} first");
        Ok(chosen.iter().copied().filter(|&row| table.has_row(row)).collect())
    }

    fn join(&self, path: &Path) -> anyhow::Result<Change> {
        let mut options = ReadOptions { format: None, nodes: None, ..self.args.input.options() };
        let is_edges = self.of == Elements::Edges;
        options.hints.table = Some(if is_edges { TableKind::Edges } else { TableKind::Vertices });
        options.hints.ends.take_if(|_| !is_edges);
        let other = skein_formats::read(path, &options)?;
        input::warn(&other.warnings);
        match self.table().join(&self.rows(self.of)?, &other.document, self.args.overwrite.force) {
            Err(Error::WouldReplace(cause)) => Err(anyhow!("{cause}; `--force` allows that")),
            outcome => Ok(outcome?),
        }
    }

    fn print(&self) -> anyhow::Result<()> {
        if self.has_changed {
            tracing::warn!("the changes were not saved; -o names a file for them");
        }
        let mut fields = match self.of {
            Elements::Vertices => vec![Field::Id],
            Elements::Edges => {
                vec![Field::Source(Field::Id.into()), Field::Target(Field::Id.into())]
            }
        };
        fields.extend(self.table().columns().into_iter().map(|it| Field::Attribute(it.into())));
        Ok(print(self.table(), self.rows(self.of)?, &fields)?)
    }
}
