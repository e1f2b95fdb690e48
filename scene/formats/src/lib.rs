//! Graph files in and out.
//!
//! Reading has three steps: `source` turns bytes into text, `sniff` names the format, and that
//! format's reader fills a `Sink`, which enforces the [`limits`]. A reader never guesses in
//! silence: it fails or warns, and names the option that settles the doubt.

pub mod atomic;
mod dot;
mod error;
pub mod export;
mod format;
mod gem;
mod gexf;
mod gml;
mod graph6;
mod graphml;
pub mod limits;
mod matrix_market;
mod mg2;
pub mod native;
mod options;
mod output;
mod pajek;
mod readable;
mod scan;
pub mod scenes;
mod sink;
mod sniff;
mod source;
mod spelling;
mod table;
#[cfg(test)]
mod tests;
mod tulip;
mod values;
mod xml;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use skein_scene::Document;

pub use self::error::Error;
use self::error::Fault;
pub use self::format::{Format, has_extension};
pub use self::options::{Decimal, Delimiter, LinkEnds, ReadOptions, TableKind};
use self::output::{Losses, Out};
use self::sink::Sink;
pub use self::table::{Glimpse, glimpse};

/// A file that has been read.
#[derive(Debug)]
pub struct Loaded {
    /// What it held.
    pub document: Document,
    /// What was left out or had to be assumed. Each names the file.
    pub warnings: Vec<String>,
    /// The format that it turned out to have.
    pub format: Format,
}

/// Reads a graph in any format, plain or gzipped. The path `-` is standard input.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded, Error> {
    let (name, bytes) = source::load(path)?;
    read_bytes(&name, &bytes, options)
}

/// Reads the contents of a file of this `name`.
pub fn read_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, Error> {
    let mut sink = Sink::default();
    let text = source::decode(bytes, options, &mut sink).map_err(|fault| fault.locate(name, ""))?;
    let format = options.format.unwrap_or_else(|| sniff::format(name, &text, &mut sink));
    let mut warnings = sink.take_warnings(name, &text);

    if let Some(path) = &options.nodes {
        if !format.is_table() {
            let cause = format!("--nodes goes with an edge table, and this is {format}");
            return Err(Error::new(name, cause));
        }
        let (name, bytes) = source::load(path)?;
        let text = source::decode(&bytes, options, &mut sink);
        let text = text.map_err(|fault| fault.locate(&name, ""))?;
        table::read_vertices(&text, options, &mut sink)
            .map_err(|fault| fault.locate(&name, &text))?;
        warnings.extend(sink.take_warnings(&name, &text));
    }
    format.read(&text, options, &mut sink).map_err(|fault| fault.locate(name, &text))?;
    warnings.extend(sink.take_warnings(name, &text));
    Ok(Loaded { document: sink.finish(), warnings, format })
}

/// Saves a document in the format that the path's extension names, gzipped if it ends in `.gz`,
/// and says what the format could not hold. The path `-` is native JSON on standard output.
pub fn write(path: &Path, document: &Document) -> Result<Vec<String>, Error> {
    let format = Format::for_output(path)?;
    write_with(path, format, |out, losses| format.write(document, out, losses))
}

/// As [`write`], with a CSV or TSV table of the vertices as well.
pub fn write_tables(
    path: &Path,
    vertices: &Path,
    document: &Document,
) -> Result<Vec<String>, Error> {
    let (format, table) = (Format::for_output(path)?, Format::for_vertex_table(vertices)?);
    if path == vertices {
        return Err(Error::new(path.display(), "the two tables need a file each"));
    }
    write_with(vertices, table, |out, losses| {
        readable::check_spelled_text(document)?;
        table::write_vertices(document, table, out, losses)
    })?;
    write_with(path, format, |out, losses| {
        losses.has_vertex_table = true;
        format.write(document, out, losses)
    })
}

fn write_with(
    path: &Path,
    format: Format,
    contents: impl FnOnce(&mut Out<'_>, &mut Losses) -> io::Result<()>,
) -> Result<Vec<String>, Error> {
    let mut losses = Losses::default();
    let limit = match format {
        _ if format.is_export() || path == source::STANDARD => u64::MAX,
        Format::Native if !has_extension(path, "gz") => limits::DRAWING_BYTES,
        _ => limits::BYTES,
    };
    let plain = |file: &mut dyn Write| {
        let mut file = readable::Limited::new(file, limit);
        let mut out = BufWriter::with_capacity(output::BUFFER, &mut file as &mut dyn Write);
        contents(&mut out, &mut losses)?;
        out.flush()
    };
    if path == source::STANDARD {
        match plain(&mut io::stdout().lock()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                return Err(Error::new("standard output", error));
            }
            _ => {}
        }
    } else if has_extension(path, "gz") {
        atomic::write(path, |file| {
            let mut packed = GzEncoder::new(file, Compression::default());
            plain(&mut packed)?;
            packed.try_finish()
        })?;
    } else {
        atomic::write(path, plain)?;
    }
    Ok(losses.describe(path, format))
}
