//! The limits on a file. Past any of these it is refused at once.
//!
//! The limits on a name and on a value are the document's own, and are in `skein_scene`.

use skein_scene::{MAX_VALUE_BYTES, ValueError};

use crate::error::{Fault, Parsed, fail};

/// The size of a file, and of all its contents once they are decompressed.
pub const BYTES: u64 = 1 << 30;
/// The size of a drawing that Skein saved without compression. It has room for the largest graph.
pub const DRAWING_BYTES: u64 = 16 << 30;
/// The size of a workbook's contents once they are decompressed.
pub const WORKBOOK_BYTES: u64 = 512 << 20;
/// The cells of an `.xls` or `.ods` workbook, with the empty ones among them.
pub const WORKBOOK_CELLS: usize = 10_000_000;
/// The size of text that is not UTF-8. It can grow to three times that as it is decoded.
pub const LEGACY_TEXT_BYTES: usize = 256 << 20;
/// The bytes of a line, in a format that has a record on each, and of a list in GML.
pub const LINE_BYTES: usize = 64 << 20;
/// The cells of a row, the attributes of all vertices or of all edges, and the items of one element.
pub const COLUMNS: usize = 1_000_000;
/// The vertices of one graph.
pub const VERTICES: u64 = 20_000_000;
/// The edges of one graph.
pub const EDGES: u64 = 100_000_000;
/// How deeply elements, lists or subgraphs may lie within each other.
pub const DEPTH: usize = 100;

/// The memory that a file's graph may take, by the sizes of the file and of its text.
///
/// Counts in headers, ranges, defaults and edges between groups let a few bytes of text stand for a
/// great many elements, and compression lets a few bytes of a file stand for a great deal of text.
pub fn memory(file_bytes: u64, text_bytes: u64) -> u64 {
    let by_text = (400 << 20) + 160 * text_bytes;
    let by_file = (BYTES + 256 * file_bytes).saturating_sub(text_bytes);
    by_text.min(by_file)
}

pub(crate) fn check_depth(depth: usize, place: &str) -> Parsed {
    if depth > DEPTH {
        fail!(place, "the nesting is deeper than the limit of {DEPTH} levels");
    }
    Ok(())
}

pub(crate) fn check_columns(count: usize, place: &str) -> Parsed {
    if count > COLUMNS {
        fail!(place, "there are more columns or items here than the limit of {COLUMNS}");
    }
    Ok(())
}

/// Checks a cell or a token before anything copies it.
pub(crate) fn check_value(text: &str) -> Parsed<&str> {
    if text.len() > MAX_VALUE_BYTES { Err(Fault::at(text, ValueError::TooLong)) } else { Ok(text) }
}

/// Checks the length of every line, and looks at only a few of them to do so.
pub(crate) fn check_lines(mut text: &str) -> Parsed {
    while text.len() > LINE_BYTES {
        let Some(end) = text[..text.floor_char_boundary(LINE_BYTES + 1)].rfind('\n') else {
            fail!(text, "this line is longer than the limit of {} MiB", LINE_BYTES >> 20);
        };
        text = &text[end + 1..];
    }
    Ok(())
}
