//! Workbooks. `calamine` reads the cells, and each sheet becomes CSV for the table reader.
//!
//! `calamine` holds parts of a workbook in memory whatever their size, so they are measured first.

use std::borrow::Cow;
use std::io::{self, Cursor, Read, Write};

use calamine::{
    Data, Dimensions, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx,
};

use super::archive::Archive;
use super::compression::{Budget, damaged};
use super::merged::{self, MergeDetector, MergedCells, Position};
use crate::error::{Fault, Parsed};
use crate::xml::{Tag, Xml};
use crate::{limits, table};

/// The size of each of an `.xlsx` file's tables of strings and of styles, which grow most in memory.
const MAX_STRINGS_BYTES: u64 = 128 << 20;
const MAX_STYLES_BYTES: u64 = 16 << 20;
/// About what a cell takes in memory, apart from its text.
const CELL_BYTES: usize = 64;

/// A sheet that is shown and has cells.
pub struct Sheet {
    pub name: String,
    pub csv: String,
}

/// The sheets of a workbook in a zip archive, or `None` if the archive is no workbook.
pub fn zipped(
    bytes: &[u8],
    archive: &mut Archive<'_>,
    budget: &mut Budget,
) -> Parsed<Option<Vec<Sheet>>> {
    if archive.has("xl/workbook.bin") {
        Err(Fault::new("this is a binary Excel workbook; save it as .xlsx"))
    } else if archive.has("xl/workbook.xml") {
        let mut merges = MergeDetector::default();
        check_sizes(archive, &mut merges)?;
        xlsx(bytes, merges.has_found(), budget).map(Some)
    } else if let Some(content) = archive.zip.index_for_name("content.xml")
        && archive.has("mimetype")
    {
        check_sizes(archive, &mut io::sink())?;
        let mut ranges = {
            let content = archive.extract(content, &mut Budget::default())?;
            let content = str::from_utf8(&content).map_err(unreadable)?;
            check_repeats(content)?;
            merged::ods_ranges(content)?
        };
        let workbook = Ods::new(Cursor::new(bytes)).map_err(unreadable)?;
        dense(workbook, |_, name| ranges.remove(name).unwrap_or_default(), budget).map(Some)
    } else {
        Ok(None)
    }
}

/// The sheets of Excel's old format.
pub fn xls(bytes: &[u8], budget: &mut Budget) -> Parsed<Vec<Sheet>> {
    let mut options = XlsOptions::default();
    options.max_cells = limits::WORKBOOK_CELLS;
    let workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(unreadable)?;
    dense(workbook, |it, name| it.merge_cells_by_sheet_name(name).unwrap_or_default(), budget)
}

fn unreadable(error: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!("this workbook cannot be read ({error}); save its sheet as CSV"))
}

fn past_limit(limit: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!("this workbook passes the limit of {limit}; save its sheet as CSV"))
}

/// Decompresses every member into `out`, since the sizes that an archive states may be false.
fn check_sizes(archive: &mut Archive<'_>, out: &mut impl Write) -> Parsed {
    let mut left = limits::WORKBOOK_BYTES;
    for (place, name) in archive.names.iter().enumerate() {
        let (what, own) = match name.to_lowercase() {
            name if name.ends_with("sharedstrings.xml") => ("its strings", MAX_STRINGS_BYTES),
            name if name.ends_with("styles.xml") => ("its styles", MAX_STYLES_BYTES),
            _ => ("its contents", limits::WORKBOOK_BYTES),
        };
        let member = archive.zip.by_index(place).map_err(unreadable)?;
        let size = io::copy(&mut member.take(own.min(left) + 1), out);
        let size = size.map_err(|error| damaged("zip", error))?;
        if size > own {
            return Err(past_limit(format_args!("{} MiB for {what}", own >> 20)));
        }
        left = left
            .checked_sub(size)
            .ok_or_else(|| past_limit(format_args!("{} MiB", limits::WORKBOOK_BYTES >> 20)))?;
    }
    Ok(())
}

/// An `.ods` row or cell says how often it is repeated, and `calamine` makes that many.
fn check_repeats(content: &str) -> Parsed {
    #[derive(Default)]
    struct Extent {
        rows: usize,
        empty_rows: usize,
        columns: usize,
        text_bytes: usize,
    }
    fn walk(xml: &mut Xml<'_>, extent: &mut Extent) -> Parsed {
        let repeats = |tag: &Tag<'_>, name| {
            tag.text(name).and_then(|it| it.parse().ok()).unwrap_or(1_u32) as usize
        };
        while let Some(tag) = xml.child()? {
            if tag.name != "table-row" {
                walk(xml, extent)?;
                // The empty rows that end a sheet take no room.
                extent.empty_rows *= usize::from(tag.name != "table");
                continue;
            }
            let (mut column, mut filled, mut text_bytes) = (0, 0, 0);
            while let Some(cell) = xml.child()? {
                let count = repeats(&cell, "table:number-columns-repeated");
                xml.skip()?;
                column += count;
                if cell
                    .attributes()
                    .any(|(name, _)| name.starts_with("office:") || name == "table:formula")
                {
                    (filled, text_bytes) =
                        (column, text_bytes + count * (cell.place.len() - xml.rest().len()));
                }
            }
            let count = repeats(&tag, "table:number-rows-repeated").max(1);
            extent.empty_rows += count;
            if filled > 0 {
                extent.rows += std::mem::take(&mut extent.empty_rows);
                extent.columns = extent.columns.max(filled);
                extent.text_bytes =
                    extent.text_bytes.saturating_add(text_bytes.saturating_mul(count));
            }
        }
        Ok(())
    }
    let mut extent = Extent::default();
    walk(&mut Xml::new(content), &mut extent)?;
    let cells = extent.rows.saturating_mul(extent.columns).max(extent.text_bytes / CELL_BYTES);
    if cells > limits::WORKBOOK_CELLS {
        Err(past_limit(format_args!("{} cells", limits::WORKBOOK_CELLS)))
    } else {
        Ok(())
    }
}

fn shown_sheets<'a>(workbook: &impl Reader<Cursor<&'a [u8]>>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    let shown =
        sheets.filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    shown.map(|sheet| sheet.name.clone()).collect()
}

/// Takes the cells one by one, so that a stray one in a far corner costs nothing.
fn xlsx(bytes: &[u8], has_merges: bool, budget: &mut Budget) -> Parsed<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut sheets = Vec::new();
    for name in shown_sheets(&workbook) {
        let ranges = has_merges.then(|| workbook.merge_cells_by_sheet_name(&name));
        let mut csv = CsvBuilder::new(ranges.transpose().map_err(unreadable)?.unwrap_or_default());
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            csv.push(cell.get_position(), &cell.get_value().clone().into(), budget)?;
        }
        sheets.extend(csv.finish(name, budget)?);
    }
    Ok(sheets)
}

fn dense<'a, R: Reader<Cursor<&'a [u8]>, Error: std::fmt::Display>>(
    mut workbook: R,
    mut merged_ranges: impl FnMut(&R, &str) -> Vec<Dimensions>,
    budget: &mut Budget,
) -> Parsed<Vec<Sheet>> {
    let mut sheets = Vec::new();
    for name in shown_sheets(&workbook) {
        let range = workbook.worksheet_range(&name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut csv = CsvBuilder::new(merged_ranges(&workbook, &name));
        for (row, column, value) in range.used_cells() {
            csv.push((top + row as u32, left + column as u32), value, budget)?;
        }
        sheets.extend(csv.finish(name, budget)?);
    }
    Ok(sheets)
}

/// CSV in which a line's number is its row's, so that messages lead to the right row.
struct CsvBuilder {
    merged: MergedCells,
    csv: String,
    row: u32,
    column: u32,
}

impl CsvBuilder {
    fn new(merged_ranges: Vec<Dimensions>) -> Self {
        Self { merged: MergedCells::new(merged_ranges), csv: String::new(), row: 0, column: 0 }
    }

    fn push(&mut self, position: Position, value: &Data, budget: &mut Budget) -> Parsed {
        let text = match value {
            Data::Empty | Data::Error(_) => return Ok(()),
            Data::String(text) if text.trim().is_empty() => return Ok(()),
            Data::String(text) => Cow::from(limits::check_value(text)?.trim()),
            Data::DateTime(time) => time_text(time).into(),
            other => other.to_string().into(),
        };
        self.fill_before(position, budget)?;
        if self.merged.covers(position) {
            return Ok(());
        }
        let filled = self.merged.begin(position, &text);
        if filled > limits::WORKBOOK_CELLS as u64 {
            return Err(past_limit(format_args!("{} merged cells", limits::WORKBOOK_CELLS)));
        }
        budget.charge(filled as usize * CELL_BYTES)?;
        self.write(position, &text, budget)
    }

    fn fill_before(&mut self, limit: Position, budget: &mut Budget) -> Parsed {
        while let Some((position, text)) = self.merged.next_before(limit) {
            self.write(position, &text, budget)?;
        }
        Ok(())
    }

    fn write(&mut self, (row, column): Position, text: &str, budget: &mut Budget) -> Parsed {
        let start = self.csv.len();
        if row > self.row {
            self.csv.extend(std::iter::repeat_n('\n', (row - self.row).min(1 << 20) as usize));
            (self.row, self.column) = (row, 0);
        } else if start > 0 && (row, column) <= (self.row, self.column) {
            return Err(unreadable("its cells are out of order"));
        }
        limits::check_columns(column as usize, "")?;
        self.csv.extend(std::iter::repeat_n(',', (column - self.column) as usize));
        self.csv += &table::quote_cell(text);
        self.column = column;
        // Twice, since the text has up to that much room as it grows.
        budget.charge(2 * (self.csv.len() - start))
    }

    fn finish(mut self, name: String, budget: &mut Budget) -> Parsed<Option<Sheet>> {
        self.fill_before((u32::MAX, u32::MAX), budget)?;
        Ok((!self.csv.is_empty()).then_some(Sheet { name, csv: self.csv }))
    }
}

/// A date or a time in ISO 8601. A duration stays the number of days that it is.
fn time_text(time: &ExcelDateTime) -> String {
    // Excel's calendar ends with the year 9999.
    if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) {
        return time.as_f64().to_string();
    }
    let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
    let (date, clock) =
        (format!("{year:04}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}"));
    match time.as_f64() {
        ..1.0 => clock,
        days if days.fract() == 0.0 => date,
        _ => format!("{date}T{clock}"),
    }
}
