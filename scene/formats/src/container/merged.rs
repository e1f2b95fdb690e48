//! Merged cells. A workbook stores a range's value once, though it stands for every cell in it.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::rc::Rc;

use calamine::Dimensions;
use hashbrown::HashMap;

use crate::error::Parsed;
use crate::table;
use crate::xml::{Tag, Xml};

/// A cell's row and column.
pub type Position = (u32, u32);

/// Gives the cells that merged ranges cover, in the order of a sheet's own cells.
pub struct MergedCells {
    /// In the order of their first cells.
    ranges: Vec<Dimensions>,
    /// The next cell of each range that has begun.
    pending: BTreeMap<Position, (Dimensions, Rc<str>)>,
    last_row: Option<u32>,
    /// The first row that has two cells.
    top_row: Option<u32>,
}

impl MergedCells {
    pub fn new(mut ranges: Vec<Dimensions>) -> Self {
        ranges.retain(|range| range.start.0 <= range.end.0 && range.start.1 <= range.end.1);
        ranges.sort_unstable();
        Self { ranges, pending: BTreeMap::new(), last_row: None, top_row: None }
    }

    /// Whether a range covers the next cell, and so hides any value that it has.
    pub fn covers(&self, position: Position) -> bool {
        self.pending.contains_key(&position)
    }

    /// Takes note of a cell that has a value, and says how many cells it will fill.
    pub fn begin(&mut self, position: Position, text: &str) -> u64 {
        let begins_row = self.last_row.replace(position.0) != Some(position.0);
        if !begins_row {
            self.top_row.get_or_insert(position.0);
        }
        let Ok(place) = self.ranges.binary_search_by_key(&position, |it| it.start) else {
            return 0;
        };
        let mut range = self.ranges[place];
        // A title, a note or `Total` reaches across its row, and is no edge's two ends.
        if begins_row {
            range.end.1 = range.start.1;
        }
        // Nor is a header that is two rows high.
        if self.top_row.is_none_or(|row| row == position.0) && table::names_end(text) {
            range.end.0 = range.start.0;
        }
        self.advance(position, range, text.into());
        let length = |first: u32, last: u32| u64::from(last - first) + 1;
        length(range.start.0, range.end.0).saturating_mul(length(range.start.1, range.end.1)) - 1
    }

    /// The next covered cell, if it comes before `limit`.
    pub fn next_before(&mut self, limit: Position) -> Option<(Position, Rc<str>)> {
        let next = self.pending.first_entry().filter(|next| *next.key() < limit)?;
        let (position, (range, text)) = next.remove_entry();
        self.last_row = Some(position.0);
        self.advance(position, range, text.clone());
        Some((position, text))
    }

    fn advance(&mut self, (row, column): Position, range: Dimensions, text: Rc<str>) {
        if column < range.end.1 {
            self.pending.insert((row, column + 1), (range, text));
        } else if row < range.end.0 {
            self.pending.insert((row + 1, range.start.1), (range, text));
        }
    }
}

/// Watches an `.xlsx` file's XML for merged cells, which take `calamine` a second pass to list.
#[derive(Default)]
pub struct MergeDetector {
    matched: usize,
}

impl MergeDetector {
    const TAG: &[u8] = b"mergeCell";

    pub fn has_found(&self) -> bool {
        self.matched == Self::TAG.len()
    }
}

impl Write for MergeDetector {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            let Some(&wanted) = Self::TAG.get(self.matched) else { break };
            self.matched =
                if byte == wanted { self.matched + 1 } else { usize::from(byte == Self::TAG[0]) };
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The merged ranges of each sheet in an `.ods` file's content, which `calamine` does not give.
pub fn ods_ranges(content: &str) -> Parsed<HashMap<String, Vec<Dimensions>>> {
    let mut sheets = HashMap::new();
    if content.contains("-spanned") {
        find_sheets(&mut Xml::new(content), &mut sheets)?;
    }
    Ok(sheets)
}

fn find_sheets(xml: &mut Xml<'_>, sheets: &mut HashMap<String, Vec<Dimensions>>) -> Parsed {
    while let Some(tag) = xml.child()? {
        match tag.text("table:name").filter(|_| tag.name == "table") {
            Some(name) => find_ranges(xml, &mut 0, sheets.entry(name.to_owned()).or_default())?,
            None => find_sheets(xml, sheets)?,
        }
    }
    Ok(())
}

fn find_ranges(xml: &mut Xml<'_>, row: &mut u32, ranges: &mut Vec<Dimensions>) -> Parsed {
    let count =
        |tag: &Tag<'_>, name| tag.text(name).and_then(|it| it.parse().ok()).unwrap_or(1_u32).max(1);
    while let Some(tag) = xml.child()? {
        if tag.name != "table-row" {
            find_ranges(xml, row, ranges)?;
            continue;
        }
        let mut column = 0_u32;
        while let Some(cell) = xml.child()? {
            xml.skip()?;
            let end = (
                row.saturating_add(count(&cell, "table:number-rows-spanned") - 1),
                column.saturating_add(count(&cell, "table:number-columns-spanned") - 1),
            );
            if end != (*row, column) {
                ranges.push(Dimensions { start: (*row, column), end });
            }
            column = column.saturating_add(count(&cell, "table:number-columns-repeated"));
        }
        *row = row.saturating_add(count(&tag, "table:number-rows-repeated"));
    }
    Ok(())
}
