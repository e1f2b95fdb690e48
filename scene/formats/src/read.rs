//! From a path to a document.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use skein_scene::{Attributes, Document, Id, key, time};

use crate::container::{Chosen, Opener, choose_graph, choose_vertex_table};
use crate::error::{Error, Fault, list};
use crate::format::Format;
use crate::hints::{Hints, TimeColumns};
use crate::input::{Input, VertexTable};
use crate::preview::TablePreview;
use crate::sink::Sink;
use crate::sniff;
use crate::source::{File, Source, has_extension};

/// How to read a file. `None` leaves a question to the file's contents.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The format, whatever the name and the contents suggest.
    pub format: Option<Format>,
    /// A label of the WHATWG Encoding Standard, such as `shift_jis`.
    pub encoding: Option<String>,
    /// The vertex table that goes with an edge table.
    pub nodes: Option<PathBuf>,
    /// The answers to any doubts about the contents.
    pub hints: Hints,
}

/// A file that has been read.
#[derive(Debug)]
pub struct Loaded {
    /// The file's graph and drawing.
    pub document: Document,
    /// Warnings of anything left out or assumed. Each names the file.
    pub warnings: Vec<String>,
    /// The format that it turned out to have.
    pub format: Format,
    /// Whether the file is one drawing with the key `skein`, so that writing it again loses nothing.
    pub is_drawing: bool,
    /// The first rows, if the file is a table.
    pub preview: Option<TablePreview>,
}

/// Whether a file's name suggests that [`read`] can read it.
pub fn is_graph_file(path: &Path) -> bool {
    has_extension(path, "zip") || Format::of_path(path).is_some_and(|format| !format.is_export())
}

/// Reads a graph in any format, plain, compressed or in an archive. The path `-` is standard input.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded, Error> {
    read_file(File::load(path)?, options)
}

/// Reads the contents of a file of this `name`.
pub fn read_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, Error> {
    read_file(File { name: name.to_owned(), bytes: bytes.to_vec() }, options)
}

fn read_file(file: File, options: &ReadOptions) -> Result<Loaded, Error> {
    let (name, mut file_bytes) = (file.name.clone(), file.bytes.len());
    let wanted = options.hints.sheet.as_deref();
    let mut opener =
        Opener { encoding: options.encoding.as_deref(), wanted, budget: Default::default() };
    let Chosen { graph, mut vertex_table, mut unread } =
        choose_graph(opener.open(file)?, wanted).map_err(|fault| fault.locate(&name, ""))?;
    let (format, claimed) = match options.format {
        Some(format) => (format, None),
        None => sniff::format(&graph.extension, &graph.text)
            .map_err(|fault| fault.locate(&graph.name, ""))?,
    };

    if let Some(path) = &options.nodes {
        if !format.is_table() {
            return Err(Error::new(
                name,
                format_args!("--nodes goes with an edge table, and this is {format}"),
            ));
        }
        let file = File::load(path)?;
        file_bytes += file.bytes.len();
        let chosen = choose_vertex_table(opener.open(file)?);
        vertex_table = Some(chosen.map_err(|fault| fault.locate(&path.display().to_string(), ""))?);
    } else if !format.is_table() {
        unread.extend(vertex_table.take().and_then(|source| source.member));
    }

    let sources: Vec<&Source> = [&graph].into_iter().chain(&vertex_table).collect();
    let mut sink = Sink::new(file_bytes, sources.iter().map(|source| source.text.len()).sum());
    if let Some(claimed) = claimed {
        sink.warn(Fault::new(format_args!(
            "this is not {claimed}, and is read as a table of edges"
        )));
    }
    let input = Input {
        text: &graph.text,
        extension: options.format.map_or(&graph.extension, |format| format.name()),
        hints: &options.hints,
        vertex_table: vertex_table.as_ref().map(|source| VertexTable {
            text: &source.text,
            extension: &source.extension,
            is_optional: options.nodes.is_none(),
        }),
    };
    let outcome = format.read(&input, &mut sink);

    let locate = |fault: Fault| {
        let source =
            vertex_table.as_ref().filter(|it| fault.place_in(&it.text).is_some()).unwrap_or(&graph);
        fault.locate(&source.name, &source.text)
    };
    let preview = sink.preview.take();
    if let Err(fault) = outcome {
        return Err(Error { preview: preview.map(Box::new), ..locate(fault) });
    }
    let mut warnings: Vec<_> = sources.iter().filter_map(|source| source.warning.clone()).collect();
    if !unread.is_empty() {
        warnings.push(format!("{name}: it also holds {}, which is not read", list(unread.iter())));
    }
    warnings.extend(sink.take_warnings(locate));
    let is_drawing = sink.is_own_drawing && graph.member.is_none();
    let mut document = sink.finish();
    // A table's reader has seen to these, unless it has no such column.
    if let Some(TimeColumns(names)) = options.hints.time.as_ref().filter(|it| !it.0.is_empty())
        && (!format.is_table() || document.timeline().is_none())
    {
        let refusal =
            |cause: &dyn Display| Error::new(&name, format_args!("--time-column: {cause}"));
        let edit = document.lives_edit(&Vec::from_iter(names.iter().map(String::as_str)));
        document.apply(&edit.map_err(|it| refusal(&it))?).map_err(|it| refusal(&it))?;
    }
    if !is_drawing && !matches!(format, Format::Gexf | Format::Pajek) && !format.is_table() {
        let fault =
            unread_time(document.vertex_attributes()).or(unread_time(document.edge_attributes()));
        warnings.extend(fault.map(|cause| format!("{name}: a value has no effect, since {cause}")));
    }
    Ok(Loaded { document, warnings, format, is_drawing, preview })
}

/// The first value that is no life or no history, though its attribute's name says so.
fn unread_time<I: Id>(attributes: &Attributes<I>) -> Option<String> {
    let is_timed = |name: &str| name == key::TIMESET || time::history_subject(name).is_some();
    attributes.columns().filter(|(name, _)| is_timed(name)).find_map(|(name, column)| {
        let error = column.iter().find_map(|(_, value)| time::check(name, value).err())?;
        Some(format!("in {name}, {error}"))
    })
}
