//! From a document to a file.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use skein_scene::Document;

use crate::atomic::Care;
use crate::error::Error;
use crate::format::Format;
use crate::output::{self, Losses, Out};
use crate::readable::{self, Metered};
use crate::source::{self, has_extension};
use crate::{atomic, limits, table};

/// Saves a document in the format that the path's extension names, gzipped if it ends in `.gz`,
/// and says what the format could not hold. The path `-` is native JSON on standard output.
pub fn write(path: &Path, document: &Document) -> Result<Vec<String>, Error> {
    write_with_care(path, document, Care::default())
}

/// As [`write()`], with further care for the file that is there.
pub fn write_with_care(
    path: &Path,
    document: &Document,
    care: Care<'_>,
) -> Result<Vec<String>, Error> {
    let format = Format::for_output(path)?;
    write_with(path, format, document, care, |out, losses| format.write(document, out, losses))
}

/// As [`write()`], with a CSV or TSV table of the vertices as well.
pub fn write_tables(
    path: &Path,
    vertices: &Path,
    document: &Document,
) -> Result<Vec<String>, Error> {
    let (format, vertex_format) = (Format::for_output(path)?, Format::for_vertex_table(vertices)?);
    if path == vertices {
        return Err(Error::new(path.display(), "the two tables need a file each"));
    }
    let mut warnings =
        write_with(vertices, vertex_format, document, Care::default(), |out, losses| {
            readable::check_spelled_text(document)?;
            let delimiter = if vertex_format == Format::Tsv { '\t' } else { ',' };
            table::write_vertices(document, delimiter, out, losses)
        })?;
    warnings.extend(write_with(path, format, document, Care::default(), |out, losses| {
        losses.has_vertex_table = true;
        format.write(document, out, losses)
    })?);
    Ok(warnings)
}

/// Gives `contents` a writer to the path, which fails if the reader would refuse the file for its size.
pub(crate) fn write_with(
    path: &Path,
    format: Format,
    document: &Document,
    care: Care<'_>,
    contents: impl FnOnce(&mut Out<'_>, &mut Losses) -> io::Result<()>,
) -> Result<Vec<String>, Error> {
    let (mut losses, is_gzipped) = (Losses::default(), has_extension(path, "gz"));
    let limit = match format {
        _ if format.is_export() || path == source::STANDARD => u64::MAX,
        Format::Native if !is_gzipped => limits::DRAWING_BYTES,
        _ => limits::BYTES,
    };
    let has_line_limit = format.is_table() || matches!(format, Format::Pajek | Format::Mg2);
    let plain = |file: &mut dyn Write| -> io::Result<u64> {
        let mut file = Metered::new(file, limit, has_line_limit);
        let mut out = BufWriter::with_capacity(output::BUFFER, &mut file as &mut dyn Write);
        contents(&mut out, &mut losses)?;
        out.flush()?;
        drop(out);
        Ok(file.written)
    };
    if path == source::STANDARD {
        if let Err(error) = plain(&mut io::stdout().lock())
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            return Err(Error::new("standard output", error));
        }
    } else if is_gzipped {
        atomic::write_with_care(path, care, |file| {
            let mut packed =
                GzEncoder::new(Metered::new(file, u64::MAX, false), Compression::default());
            let text_bytes = plain(&mut packed)?;
            let memory = limits::memory(packed.finish()?.written, text_bytes);
            if format.is_export() {
                Ok(())
            } else {
                readable::check_memory(document, format.holds_everything(), memory)
            }
        })?;
    } else {
        atomic::write_with_care(path, care, plain)?;
    }
    Ok(losses.describe(path, format))
}
