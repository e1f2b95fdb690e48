//! Splitting a table's text into rows and cells, without copying it.

use std::borrow::Cow;

use crate::error::{Parsed, fail};
use crate::hints::Delimiter;
use crate::limits;

pub type Cells<'a> = Vec<Cow<'a, str>>;

/// The characters that make a spreadsheet take a cell for a formula.
pub const FORMULA: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];
/// The bytes of the longest Python tuple that is taken for one id.
const MAX_TUPLE_BYTES: usize = 400;
const MAX_PLAIN_BYTES: usize = 32;

impl Delimiter {
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Comma => b',',
            Self::Bar => b'|',
            Self::Space => b' ',
        }
    }
}

/// The rest of a line that begins with a comment's mark.
pub fn after_comment_mark(line: &str) -> Option<&str> {
    match line.as_bytes() {
        [b'#' | b'%', ..] => Some(&line[1..]),
        [b'/', b'/', ..] => Some(&line[2..]),
        _ => None,
    }
}

/// The rule for lines that begin with a comment's mark: which are left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comments {
    None,
    /// Only lines with a space after the mark: `#rust` may be a hashtag.
    Plain,
    All,
}

/// The rows that are still to come. Empty ones are left out.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    pub rest: &'a str,
    pub delimiter: Delimiter,
    pub comments: Comments,
    /// How many empty columns lie to the left of the table.
    pub margin: usize,
}

/// A row that has been split.
pub struct Row<'a> {
    pub text: &'a str,
    pub cells: Cells<'a>,
    pub from_here: Rows<'a>,
    pub below: Rows<'a>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter, comments: Comments) -> Self {
        Self { rest: text, delimiter, comments, margin: 0 }
    }

    /// The first rows: at most `count`, and fewer where they are very long.
    pub fn sample(mut self, count: usize) -> Parsed<Vec<Row<'a>>> {
        let (mut sample, mut bytes) = (Vec::new(), 0);
        while sample.len() < count && (sample.len() < 3 || bytes < 1 << 20) {
            let (from_here, mut cells) = (self, Cells::new());
            let Some(text) = self.next(&mut cells)? else { break };
            bytes += text.len();
            cells.shrink_to_fit();
            sample.push(Row { text, cells, from_here, below: self });
        }
        Ok(sample)
    }

    /// Fills `cells`, up to the last that is not empty, and returns the row's text.
    pub fn next(&mut self, cells: &mut Cells<'a>) -> Parsed<Option<&'a str>> {
        cells.clear();
        if let Some(text) = self.plain_pair(cells) {
            return Ok(Some(text));
        }
        while !self.rest.is_empty() {
            let start = self.rest;
            // Nearly every row begins with a letter or a digit.
            if !start.as_bytes()[0].is_ascii_alphanumeric() && self.skip_if_no_row()? {
                continue;
            }
            while self.cell(cells)? {
                limits::check_columns(cells.len() + 1, start)?;
            }
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if self.margin > 0 {
                cells.drain(
                    ..cells.iter().take(self.margin).take_while(|cell| cell.is_empty()).count(),
                );
            }
            if !cells.is_empty() {
                return Ok(Some(&start[..start.len() - self.rest.len()]));
            }
        }
        Ok(None)
    }

    /// Goes past the next line if it is a comment or has only empty cells, and says whether it did.
    fn skip_if_no_row(&mut self) -> Parsed<bool> {
        let delimiters =
            self.rest.bytes().take_while(|&byte| byte == self.delimiter.byte()).count();
        if let Some(rest) = self.rest[delimiters..].strip_prefix('\n') {
            limits::check_columns(delimiters + 1, self.rest)?;
            self.rest = rest;
        } else if self.is_comment() {
            self.skip_line();
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Takes the next row if it is two short words and no more, as most rows of a large edge list are.
    #[inline]
    fn plain_pair(&mut self, cells: &mut Cells<'a>) -> Option<&'a str> {
        let (text, bytes) = (self.rest, self.rest.as_bytes());
        let word_from = |start: usize, end: u8| {
            let mut word = bytes.get(start..)?.iter().take(MAX_PLAIN_BYTES);
            let length = word.position(|byte| !byte.is_ascii_alphanumeric())?;
            (length > 0 && bytes[start + length] == end).then_some(start + length)
        };
        let middle = word_from(0, self.delimiter.byte())?;
        let end = word_from(middle + 1, b'\n')?;
        cells.push(text[..middle].into());
        cells.push(text[middle + 1..end].into());
        self.rest = &text[end + 1..];
        Some(&text[..=end])
    }

    fn is_comment(&self) -> bool {
        let blanks = self.rest.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        after_comment_mark(&self.rest[blanks..]).is_some_and(|after| match self.comments {
            Comments::None => false,
            Comments::Plain => after.is_empty() || after.starts_with([' ', '\n', '#', '%']),
            Comments::All => true,
        })
    }

    fn skip_line(&mut self) {
        self.rest = &self.rest[self.rest.find('\n').map_or(self.rest.len(), |end| end + 1)..];
    }

    fn skip_padding(&mut self) {
        let tabs = self.delimiter != Delimiter::Tab;
        let padding = self.rest.bytes().take_while(|&byte| byte == b' ' || tabs && byte == b'\t');
        self.rest = &self.rest[padding.count()..];
    }

    /// Adds a cell, and says whether the row goes on.
    fn cell(&mut self, cells: &mut Cells<'a>) -> Parsed<bool> {
        self.skip_padding();
        let spaced = self.delimiter == Delimiter::Space;
        match self.rest.as_bytes() {
            [b'"', ..] if let Some(cell) = self.quoted()? => cells.push(cell),
            // A comment may follow an edge, and NetworkX puts a Python dictionary there.
            [b'#', b' ', ..] if spaced && cells.len() > 1 && self.comments != Comments::None => {
                self.skip_line();
                return Ok(false);
            }
            [b'{', second, ..]
                if cells.len() == 2 && (spaced || matches!(second, b'\'' | b'}')) =>
            {
                let start = self.rest;
                self.skip_line();
                cells.push(
                    limits::check_value(start[..start.len() - self.rest.len()].trim_end())?.into(),
                );
                return Ok(false);
            }
            [b'(', ..] if let Some(tuple) = self.tuple() => cells.push(tuple.into()),
            bytes => {
                let (delimiter, tab) = (self.delimiter.byte(), if spaced { b'\t' } else { b'\n' });
                let ends = |&byte: &u8| byte == delimiter || byte == b'\n' || byte == tab;
                let cell;
                (cell, self.rest) =
                    self.rest.split_at(bytes.iter().position(ends).unwrap_or(bytes.len()));
                limits::check_value(cell)?;
                cells.push(if spaced { cell } else { unguard(cell.trim()) }.into());
            }
        }
        let Some(&end) = self.rest.as_bytes().first() else { return Ok(false) };
        self.rest = &self.rest[1..];
        Ok(end != b'\n')
    }

    /// A whole cell like `(0, 1)`, which is how NetworkX writes the vertices of a grid.
    fn tuple(&mut self) -> Option<&'a str> {
        let mut depth = 0;
        let mut line = self.rest.bytes().take(MAX_TUPLE_BYTES).take_while(|&byte| byte != b'\n');
        let last = line.position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        })?;
        let (tuple, rest) = self.rest.split_at(last + 1);
        let is_tuple = tuple.contains(", ") || tuple.ends_with(",)");
        (is_tuple && rest.bytes().next().is_none_or(|byte| self.ends_cell(byte))).then(|| {
            self.rest = rest;
            tuple
        })
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter.byte()
            || byte == b'\n'
            || byte == b'\t' && self.delimiter == Delimiter::Space
    }

    /// A cell in quotes, or `None` if they enclose only part of it, as in `"Duke" Ellington`.
    fn quoted(&mut self) -> Parsed<Option<Cow<'a, str>>> {
        let (start, mut end) = (self.rest, 1);
        loop {
            let Some(length) = start[end..].find('"') else {
                fail!(start, "this quotation mark is never closed");
            };
            end += length + 1;
            if !start[end..].starts_with('"') {
                break;
            }
            end += 1;
        }
        let inner = limits::check_value(&start[1..end - 1])?;
        self.rest = &start[end..];
        let spaced = self.delimiter == Delimiter::Space;
        if !spaced {
            self.skip_padding();
        }
        if !self.rest.bytes().next().is_none_or(|byte| self.ends_cell(byte)) {
            if inner.contains(['\n', char::from(self.delimiter.byte())]) {
                fail!(start, "this quotation mark is not closed at the end of its cell");
            }
            self.rest = start;
            return Ok(None);
        }
        let inner = if spaced { inner } else { unguard(inner) };
        Ok(Some(if inner.contains('"') {
            inner.replace("\"\"", "\"").into()
        } else {
            inner.into()
        }))
    }
}

/// Takes off the apostrophe that keeps a spreadsheet from running text as a formula.
fn unguard(cell: &str) -> &str {
    match cell.strip_prefix('\'') {
        Some(rest) if rest.trim_start_matches('\'').starts_with(FORMULA) => rest,
        _ => cell,
    }
}
