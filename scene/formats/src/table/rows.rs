//! Splitting a table's text into rows and cells, without copying it.

use std::borrow::Cow;

use crate::Delimiter;
use crate::error::{Parsed, fail};

pub type Cells<'a> = Vec<Cow<'a, str>>;

/// The characters that make a spreadsheet take a cell for a formula.
pub const FORMULA: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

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

/// What follows the mark, if the line begins with one of a comment.
pub fn after_comment_mark(line: &str) -> Option<&str> {
    match line.as_bytes() {
        [b'#' | b'%', ..] => Some(&line[1..]),
        [b'/', b'/', ..] => Some(&line[2..]),
        _ => None,
    }
}

/// Which of the lines that begin with a comment's mark are left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comments {
    None,
    /// Those with a space after the mark: `#rust` may be a hashtag.
    Plain,
    All,
}

/// The rows that are still to come. Empty ones are left out.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    pub rest: &'a str,
    pub delimiter: Delimiter,
    pub comments: Comments,
}

impl<'a> Rows<'a> {
    /// Fills `cells`, up to the last that is not empty, and returns the row's text.
    pub fn next(&mut self, cells: &mut Cells<'a>) -> Parsed<Option<&'a str>> {
        cells.clear();
        while !self.rest.is_empty() {
            let start = self.rest;
            if self.is_comment() {
                self.skip_line();
                continue;
            }
            while self.cell(cells)? {}
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if !cells.is_empty() {
                return Ok(Some(&start[..start.len() - self.rest.len()]));
            }
        }
        Ok(None)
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
            [b'{', ..] if spaced && cells.len() == 2 => {
                let start = self.rest;
                self.skip_line();
                cells.push(start[..start.len() - self.rest.len()].trim_end().into());
                return Ok(false);
            }
            bytes => {
                let (delimiter, tab) = (self.delimiter.byte(), if spaced { b'\t' } else { b'\n' });
                let ends = |&byte: &u8| byte == delimiter || byte == b'\n' || byte == tab;
                let cell;
                (cell, self.rest) =
                    self.rest.split_at(bytes.iter().position(ends).unwrap_or(bytes.len()));
                cells.push(if spaced { cell } else { unguard(cell.trim()) }.into());
            }
        }
        let Some(&end) = self.rest.as_bytes().first() else { return Ok(false) };
        self.rest = &self.rest[1..];
        Ok(end != b'\n')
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
        let inner = &start[1..end - 1];
        self.rest = &start[end..];
        let spaced = self.delimiter == Delimiter::Space;
        if !spaced {
            self.skip_padding();
        }
        let closes =
            |byte| byte == self.delimiter.byte() || byte == b'\n' || spaced && byte == b'\t';
        if !self.rest.bytes().next().is_none_or(closes) {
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
