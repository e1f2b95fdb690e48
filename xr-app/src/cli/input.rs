//! Reading and saving graphs, for every command that does.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use skein_formats::{
    Decimal, Delimiter, Format, Hints, LinkEnds, Loaded, ReadOptions, TableKind, TimeColumns,
};
use skein_scene::Document;

use super::overwrite::OverwriteArgs;

const YES_OR_NO: [(&str, bool); 2] = [("yes", true), ("no", false)];
const TABLES: [(&str, TableKind); 4] = [
    ("edges", TableKind::Edges),
    ("vertices", TableKind::Vertices),
    ("matrix", TableKind::Matrix),
    ("neighbours", TableKind::Neighbours),
];
const DELIMITERS: [(&str, Delimiter); 5] = [
    ("comma", Delimiter::Comma),
    ("semicolon", Delimiter::Semicolon),
    ("tab", Delimiter::Tab),
    ("bar", Delimiter::Bar),
    ("space", Delimiter::Space),
];
const DECIMALS: [(&str, Decimal); 2] = [("point", Decimal::Point), ("comma", Decimal::Comma)];
const LINK_ENDS: [(&str, LinkEnds); 2] = [("id", LinkEnds::Id), ("index", LinkEnds::Index)];
const HEADING: &str = "Reading a graph";

// How to read a file, where it leaves room for doubt. Not a doc comment: clap would show that.
#[derive(Clone, Debug, Default, Args)]
pub struct InputArgs {
    /// The vertex table that goes with an edge table
    #[arg(long, value_name = "TABLE", help_heading = HEADING)]
    nodes: Option<PathBuf>,
    /// The sheet of a workbook, or the file in a zip archive, by name or by number from 1
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,
    /// The format, whatever the file's name and contents suggest
    #[arg(long, value_name = "FORMAT", help_heading = HEADING, value_parser = formats())]
    input_format: Option<Format>,
    /// The text's encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
    /// Edges are directed, where the format does not say
    #[arg(long, help_heading = HEADING)]
    directed: bool,
    /// Edges are undirected, even those of a matrix that is not symmetric
    #[arg(long, help_heading = HEADING, conflicts_with = "directed")]
    undirected: bool,
    /// Whether a table's sources and targets are different vertices, even where their ids are equal
    #[arg(long, value_name = "YES|NO", help_heading = HEADING, value_parser = one_of(YES_OR_NO))]
    two_mode: Option<bool>,
    /// What a table's rows are
    #[arg(long, value_name = "KIND", help_heading = HEADING, value_parser = one_of(TABLES))]
    table: Option<TableKind>,
    /// Whether a table's first row names its columns
    #[arg(long, value_name = "YES|NO", help_heading = HEADING, value_parser = one_of(YES_OR_NO))]
    header: Option<bool>,
    /// Whether a table's rows that begin with #, % or // are comments
    #[arg(long, value_name = "YES|NO", help_heading = HEADING, value_parser = one_of(YES_OR_NO))]
    comments: Option<bool>,
    /// What separates a table's cells
    #[arg(long, value_name = "NAME", help_heading = HEADING, value_parser = one_of(DELIMITERS))]
    delimiter: Option<Delimiter>,
    /// What marks the fractions of a table's numbers
    #[arg(long, value_name = "MARK", help_heading = HEADING, value_parser = one_of(DECIMALS))]
    decimal: Option<Decimal>,
    /// The columns of an edge's ends, by name or by number from 1
    #[arg(long, value_name = "SOURCE,TARGET", help_heading = HEADING, value_parser = pair)]
    ends: Option<[String; 2]>,
    /// The column of a vertex table that holds the ids, by name or by number from 1
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    id_column: Option<String>,
    /// The column of each row's time, by name or by number from 1; START,END for two; or none
    #[arg(long, value_name = "COLUMN", help_heading = HEADING, value_parser = clap::value_parser!(TimeColumns))]
    time_column: Option<TimeColumns>,
    /// What the numbers at the ends of a JSON link are
    #[arg(long, value_name = "KIND", help_heading = HEADING, value_parser = one_of(LINK_ENDS))]
    link_ends: Option<LinkEnds>,
}

impl InputArgs {
    /// Reads a graph, and logs its warnings. The path `-` is standard input.
    pub fn load(&self, path: &Path) -> anyhow::Result<Document> {
        Ok(self.read(path)?.document)
    }

    /// As [`load`](Self::load), with the format that the file turned out to have.
    pub fn read(&self, path: &Path) -> anyhow::Result<Loaded> {
        let loaded = skein_formats::read(path, &self.options())?;
        warn(&loaded.warnings);
        Ok(loaded)
    }

    /// As [`load`](Self::load), for a command that will write these `outputs`.
    pub fn load_for(
        &self,
        path: &Path,
        outputs: &[&Path],
        overwrite: OverwriteArgs,
    ) -> anyhow::Result<Document> {
        let Loaded { document, is_drawing, .. } = self.read(path)?;
        outputs.iter().try_for_each(|output| self.spare((path, is_drawing), output, overwrite))?;
        Ok(document)
    }

    /// Fails if `output` would replace the graph that was read, or its vertex table.
    pub fn spare(
        &self,
        (path, is_drawing): (&Path, bool),
        output: &Path,
        overwrite: OverwriteArgs,
    ) -> anyhow::Result<()> {
        overwrite.check(path, is_drawing, output)?;
        self.nodes.iter().try_for_each(|table| overwrite.check(table, false, output))
    }

    pub fn options(&self) -> ReadOptions {
        let hints = Hints {
            sheet: self.sheet.clone(),
            directed: (self.directed || self.undirected).then_some(self.directed),
            two_mode: self.two_mode,
            table: self.table,
            header: self.header,
            comments: self.comments,
            delimiter: self.delimiter,
            decimal: self.decimal,
            ends: self.ends.clone(),
            id_column: self.id_column.clone(),
            time: self.time_column.clone(),
            link_ends: self.link_ends,
        };
        let (encoding, nodes) = (self.encoding.clone(), self.nodes.clone());
        ReadOptions { format: self.input_format, encoding, nodes, hints }
    }
}

/// Fails now if [`save`] is bound to, so that no long job is done in vain.
pub fn check_output(path: &Path) -> anyhow::Result<()> {
    Ok(Format::for_output(path).map(drop)?)
}

/// Saves a graph in the format that the path names, and logs what that cannot hold.
pub fn save(path: &Path, document: &Document) -> anyhow::Result<()> {
    warn(&skein_formats::write(path, document)?);
    Ok(())
}

/// Logs each of a reader's or a writer's warnings.
pub fn warn(warnings: &[String]) {
    for warning in warnings {
        tracing::warn!("{warning}");
    }
}

pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(move |given| {
        choices.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("unknown")
    })
}

fn formats() -> impl TypedValueParser<Value = Format> {
    one_of(Format::all().filter(|format| !format.is_export()).map(|format| (format.name(), format)))
}

fn pair(text: &str) -> Result<[String; 2], &'static str> {
    let (source, target) = text.split_once(',').ok_or("give two columns, with a comma between")?;
    Ok([source, target].map(|name| name.trim().to_owned()))
}

/// Parses `KEY=VALUE`.
pub fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    Ok((key.trim().into(), value.into()))
}
