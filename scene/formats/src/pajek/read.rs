//! Reading Pajek files.

use std::iter::Peekable;
use std::vec;

use skein_scene::{Color, Value, VertexId, key};

use super::time::TimeSets;
use super::{colors, page};
use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::scan::{self, Scanner, decode_entities};
use crate::sink::{Row, Sink};
use crate::{limits, values};

const OUTLINES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];

/// A word, and whether it was in quotes.
type Word<'a> = (&'a str, bool);
type Words<'a> = Peekable<vec::IntoIter<Word<'a>>>;

struct Reader<'s> {
    sink: &'s mut Sink,
    /// How many vertices there are, and how many of them are of the first of two modes.
    size: Option<(u64, Option<u64>)>,
}

pub fn detect(start: &str) -> bool {
    scan::lines(start, '%').take(scan::MAX_TITLE_LINES).any(|line| {
        let heading = line.strip_prefix('*').map(str::trim_start);
        heading.is_some_and(|it| scan::begins(it, "vertices") || scan::begins(it, "network"))
    })
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let is_heading = |line: &&str| line.starts_with('*');
    let mut lines = scan::lines(text, '%').skip_while(|line| !is_heading(line)).peekable();
    let mut reader = Reader { sink, size: None };
    // The attribute that the next `*Vertices` gives values of.
    let mut attribute = None;
    while let Some(heading) = lines.next() {
        let body = std::iter::from_fn(|| lines.next_if(|line| !is_heading(line)));
        let heading_text = heading[1..].trim_start();
        let length = heading_text.find(|c: char| !c.is_alphabetic()).unwrap_or(heading_text.len());
        let (name, rest) =
            (heading_text[..length].to_ascii_lowercase(), heading_text[length..].trim());
        let title = rest.trim_matches('"');
        match (name.as_str(), reader.size, attribute.take()) {
            ("vertices", Some(_), Some(name)) => reader.attribute(name, body),
            ("vertices", None, None) => reader.vertices(rest, body),
            ("network" | "vertices", Some(_), _) => {
                let cause = "the file holds several networks, and only the first is read";
                reader.sink.warn(Fault::at(heading, cause));
                break;
            }
            ("network" | "partition" | "vector" | "permutation" | "cluster" | "hierarchy", ..)
            | ("description" | "properties", ..)
            | ("vertices", None, _) => {
                match name.as_str() {
                    "network" if !title.is_empty() => {
                        reader.sink.graph_value("name", title.into())?
                    }
                    "partition" | "vector" | "permutation" => attribute = Some(title.to_owned()),
                    _ => {}
                }
                body.for_each(drop);
                Ok(())
            }
            (_, None, _) => fail!(heading, "*Vertices and their number must come first"),
            ("arcs" | "edges", ..) => reader.edges(name == "arcs", rest, body),
            ("arcslist" | "edgeslist", ..) => reader.lists(name == "arcslist", body),
            ("matrix", Some(size), _) => reader.matrix(size, body),
            _ => fail!(heading, "Skein does not read the section {}", quote(heading)),
        }
        .map_err(|fault| fault.or_at(heading))?;
    }
    if reader.size.is_none() {
        return Err(Fault::new("there is no *Vertices line in it"));
    }
    let directed = sink.document().edges().any(|(_, edge)| edge.directed);
    sink.set_directed(directed);
    sink.set_white_background_if_dark()
}

impl Reader<'_> {
    fn vertices<'a>(&mut self, counts: &str, body: impl Iterator<Item = &'a str>) -> Parsed {
        let mut counts = counts.split_whitespace().take_while(|word| !word.starts_with('%'));
        let count = values::expect_count(counts.next().unwrap_or(""), "the number of vertices")?;
        let first_mode = counts.next().and_then(|word| word.parse().ok());
        self.sink.numbered_vertices(1, count)?;
        self.size = Some((count, first_mode.filter(|first| (1..count).contains(first))));

        let (mut positions, mut seen) = (vec![None; count as usize], vec![false; count as usize]);
        let (mut sets, mut row) = (TimeSets::default(), Row::new());
        for line in body {
            let mut words = words(sets.take(line, &mut row, self.sink)?)?;
            let id = self.vertex(words.next(), line)?;
            if std::mem::replace(&mut seen[id.0 as usize], true) {
                fail!(line, "vertex {} has a line already; is *Arcs or *Edges missing?", id.0 + 1);
            }
            let label = words.next().map(|(label, _)| (key::LABEL.into(), text(label)));
            row.extend(label);
            positions[id.0 as usize] = values::point(&numbers(&mut words));
            parameters(words, &mut row, self.sink);
            self.sink.vertex_row(id, &mut row)?;
        }
        page::flip_y_if_on_page(&mut positions);
        for (id, position) in (0..).map(VertexId).zip(positions) {
            if let Some(position) = position {
                self.sink.set_position(id, position)?;
            }
        }
        Ok(())
    }

    fn vertex(&self, word: Option<Word<'_>>, line: &str) -> Parsed<VertexId> {
        let Some((word, _)) = word else { fail!(line, "an edge needs two vertices") };
        let count = self.sink.document().vertex_count() as u64;
        match values::expect_count(word, "a vertex's number")? {
            number if (1..=count).contains(&number) => Ok(VertexId(number as u32 - 1)),
            number => fail!(word, "there is no vertex {number}: they run from 1 to {count}"),
        }
    }

    fn attribute<'a>(&mut self, name: String, body: impl Iterator<Item = &'a str>) -> Parsed {
        let cells: Vec<_> = body
            .flat_map(str::split_whitespace)
            .take(self.sink.document().vertex_count() + 1)
            .collect();
        if cells.len() != self.sink.document().vertex_count() {
            let cause =
                format!("{} has not one value for each vertex, and is left out", quote(&name));
            self.sink.warn(Fault::new(cause));
            return Ok(());
        }
        let name = if name.is_empty() { "partition" } else { &name };
        (0..).zip(cells).try_for_each(|(id, cell)| {
            self.sink.vertex_value(VertexId(id), name, values::number(cell).unwrap_or(cell.into()))
        })
    }

    /// The heading may name a relation: `*Arcs :1 "likes"`.
    fn edges<'a>(
        &mut self,
        directed: bool,
        heading: &str,
        body: impl Iterator<Item = &'a str>,
    ) -> Parsed {
        let relation = words(heading)?.last().filter(|_| heading.starts_with(':'));
        let (mut sets, mut row) = (TimeSets::default(), Row::new());
        for line in body {
            let mut words = words(sets.take(line, &mut row, self.sink)?)?;
            let own = words.next_if(|(word, _)| word.ends_with(':')).or(relation);
            let (source, target) =
                (self.vertex(words.next(), line)?, self.vertex(words.next(), line)?);
            let id = self.sink.edge(source, target, directed)?;
            row.extend(own.map(|(name, _)| ("relation".into(), name.trim_matches(':').into())));
            if let Some((weight, _)) = words
                .next_if(|(word, _)| !word.starts_with(|c: char| c.is_alphabetic() || c == '['))
            {
                row.push((key::WEIGHT.into(), weight_of(weight)?));
            }
            parameters(words, &mut row, self.sink);
            self.sink.edge_row(id, &mut row)?;
        }
        Ok(())
    }

    fn lists<'a>(&mut self, directed: bool, body: impl Iterator<Item = &'a str>) -> Parsed {
        let mut sets = TimeSets::default();
        for line in body {
            let mut row = Row::new();
            let line = sets.take(line, &mut row, self.sink)?;
            // Some files flag a vertex with a minus sign.
            let mut words =
                words(line)?.map(|(word, quoted)| (word.trim_start_matches('-'), quoted));
            let source = self.vertex(words.next(), line)?;
            for word in words {
                let id = self.sink.edge(source, self.vertex(Some(word), line)?, directed)?;
                self.sink.edge_row(id, &mut row.clone())?;
            }
        }
        Ok(())
    }

    fn matrix<'a>(
        &mut self,
        (count, first_mode): (u64, Option<u64>),
        body: impl Iterator<Item = &'a str>,
    ) -> Parsed {
        let (rows, offset) = first_mode.map_or((count, 0), |first| (first, first));
        let (columns, mut cells) = (count - offset, 0);
        for word in body.flat_map(str::split_whitespace) {
            if cells == rows * columns {
                fail!(word, "the matrix has more than {rows} × {columns} cells");
            }
            let weight = weight_of(word)?;
            if weight.as_number() != Some(0.0) {
                let ends =
                    [cells / columns, offset + cells % columns].map(|it| VertexId(it as u32));
                let id = self.sink.edge(ends[0], ends[1], true)?;
                self.sink.edge_value(id, key::WEIGHT, weight)?;
            }
            cells += 1;
        }
        if cells < rows * columns {
            return Err(Fault::new(format!("the matrix has {cells} of {rows} × {columns} cells")));
        }
        Ok(())
    }
}

fn words(line: &str) -> Parsed<Words<'_>> {
    // Nearly all lines of a large file are bare numbers.
    if line.bytes().all(|byte| byte.is_ascii() && byte != b'"' && byte != b'%') {
        let words: Vec<_> = line
            .split_ascii_whitespace()
            .take(limits::COLUMNS + 1)
            .map(|word| (word, false))
            .collect();
        limits::check_columns(words.len(), line)?;
        return Ok(words.into_iter().peekable());
    }
    let (mut scanner, mut words) = (Scanner::new(line, &["%"]), Vec::new());
    while let Some(first) = scanner.peek() {
        limits::check_columns(words.len(), line)?;
        words.push(match first {
            // NetworkX escapes a quote with a backslash, and to Pajek a backslash is plain.
            '"' if let mut ahead = scanner
                && let Ok(inner) = ahead.quoted() =>
            {
                scanner = ahead;
                (inner, true)
            }
            '"' => match scanner.rest[1..].find('"') {
                Some(length) => (&scanner.take(length + 2)[1..=length], true),
                None => fail!(scanner.rest, "this quotation mark is never closed"),
            },
            _ => (scanner.take_while(|c| !c.is_whitespace()), false),
        });
    }
    Ok(words.into_iter().peekable())
}

/// A number, whose mark is a comma in files that Pajek saved under some regional settings.
fn number(word: &str) -> Option<Value> {
    values::number(word).or_else(|| values::number(&word.replace(',', ".")))
}

fn weight_of(word: &str) -> Parsed<Value> {
    number(word).ok_or_else(|| Fault::at(word, format_args!("{} is not a number", quote(word))))
}

/// Takes up to three numbers.
fn numbers(words: &mut Words<'_>) -> Vec<f64> {
    let next =
        || words.next_if_map(|word| number(word.0).and_then(|it| it.as_number()).ok_or(word));
    std::iter::from_fn(next).take(3).collect()
}

fn text(word: &str) -> Value {
    (*decode_entities(&word.replace("\\n", "\n").replace("\\\"", "\""))).into()
}

/// The keys and values that end a line. Those that Skein does not act on keep their names.
fn parameters<'a>(mut words: Words<'a>, row: &mut Row<'a>, sink: &mut Sink) {
    while let Some((name, _)) = words.next() {
        let (name, value) = match name {
            _ if OUTLINES.iter().any(|outline| outline.eq_ignore_ascii_case(name)) => {
                (key::SHAPE, values::shape_for_outline(name).map(Value::from))
            }
            _ if name.starts_with('[') => ("time", Some(name.into())),
            "ic" | "c" => {
                let color = color(&mut words);
                if let Some(text) = color.as_ref().and_then(Value::as_text) {
                    sink.color(text, name);
                }
                (key::COLOR, color)
            }
            "bc" | "lc" => (name, color(&mut words)),
            "l" => (key::LABEL, words.next().map(|(word, _)| text(word))),
            _ => (
                name,
                words.next().map(|(word, quoted)| {
                    values::untyped_number(word).filter(|_| !quoted).unwrap_or_else(|| text(word))
                }),
            ),
        };
        if let Some(value) = value {
            row.push((name.into(), value));
        }
    }
}

/// A name, three shares, `RGBFF0000`, `RGB(1,0,0)` or `Gray40`.
fn color(words: &mut Words<'_>) -> Option<Value> {
    let mut shares = numbers(words);
    if shares.is_empty() {
        let (word, _) = words.next()?;
        let lower = word.to_ascii_lowercase();
        if let Some(inner) = lower.strip_prefix("rgb(") {
            shares =
                inner.trim_end_matches(')').split(',').take(4).filter_map(values::real).collect();
        } else if let Some(level) = lower.strip_prefix("gray").and_then(values::real) {
            shares = vec![1.0 - level / 100.0; 3];
        } else {
            let hex = lower.strip_prefix("rgb").and_then(|hex| Color::parse(&format!("#{hex}")));
            return Some(hex.or_else(|| colors::named(word)).map_or(word.into(), values::color));
        }
    }
    let full = if shares.iter().any(|&share| share > 1.0) { 255.0 } else { 1.0 };
    Some(values::color_of(shares.try_into().ok()?, full))
}
