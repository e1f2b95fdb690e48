//! Matrix Market: a vertex for each row, and an edge for each stored entry.

use skein_scene::{Value, VertexId, key};

use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, scan, values};

struct Matrix {
    rows: u64,
    columns: u64,
    /// `general`, `symmetric`, `skew-symmetric` or `hermitian`.
    symmetry: String,
    /// `pattern`, `integer`, `real` or `complex`.
    field: String,
}

pub fn detect(start: &str) -> bool {
    scan::lines(start, '#').take(scan::MAX_TITLE_LINES).any(is_banner)
}

fn is_banner(line: &str) -> bool {
    let start = line.strip_prefix('%').and_then(|it| it.trim_start_matches(['%', ' ']).get(..12));
    start.is_some_and(|start| start.eq_ignore_ascii_case("MatrixMarket"))
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let mut lines = scan::lines(text, '#');
    let first = lines.find(|line| is_banner(line)).unwrap_or(text);
    let banner = first.lines().next().unwrap_or_default().to_ascii_lowercase();
    let words: Vec<_> = banner.trim_start_matches('%').split_whitespace().take(6).collect();
    let [
        "matrixmarket",
        "matrix",
        layout @ ("coordinate" | "array"),
        field @ ("pattern" | "integer" | "real" | "double" | "complex"),
        symmetry @ ("general" | "symmetric" | "skew-symmetric" | "hermitian"),
    ] = words[..]
    else {
        fail!(
            first,
            "the first line must be like `%%MatrixMarket matrix coordinate real general`; \
             for a plain list of edges, say --input-format edges"
        );
    };
    let mut lines = lines.filter(|line| !line.starts_with('%'));
    let Some(size) = lines.next() else { fail!(first, "the matrix's size is missing") };
    let counts =
        size.split_ascii_whitespace().take(4).map(|word| values::expect_count(word, "a size"));
    let (rows, columns, entries) = match (layout, &counts.collect::<Parsed<Vec<_>>>()?[..]) {
        ("coordinate", &[rows, columns, entries]) => (rows, columns, Some(entries)),
        ("array", &[rows, columns]) => (rows, columns, None),
        _ => fail!(size, "{} is not the size of a {layout} matrix", quote(size)),
    };
    let matrix = Matrix { rows, columns, symmetry: symmetry.into(), field: field.into() };
    matrix.add_vertices(entries.unwrap_or(0), sink).map_err(|fault| fault.or_at(size))?;

    let mut cells = matrix.stored_cells();
    let mut count = 0;
    for line in lines {
        let mut words = line.split_ascii_whitespace();
        let cell = match entries {
            Some(_) => (index(words.next(), line, rows)?, index(words.next(), line, columns)?),
            None => {
                cells.next().ok_or_else(|| Fault::at(line, "the matrix has too many values"))?
            }
        };
        matrix.entry(cell, words, entries.is_some(), sink).map_err(|fault| fault.or_at(line))?;
        count += 1;
    }
    match entries {
        Some(entries) if entries != count => {
            fail!(size, "this line promises {entries} entries, and the file has {count}")
        }
        None if cells.next().is_some() => fail!(size, "the matrix ends after {count} values"),
        _ => Ok(()),
    }
}

fn index(word: Option<&str>, line: &str, limit: u64) -> Parsed<u64> {
    let Some(word) = word else { fail!(line, "an entry needs a row and a column") };
    match values::expect_count(word, "a row or column")? {
        index if (1..=limit).contains(&index) => Ok(index - 1),
        index => fail!(word, "{index} is outside the matrix, which runs from 1 to {limit}"),
    }
}

impl Matrix {
    fn is_square(&self) -> bool {
        self.rows == self.columns
    }

    /// The columns of a matrix that is not square are vertices of their own, after the rows.
    fn add_vertices(&self, entries: u64, sink: &mut Sink) -> Parsed {
        let (rows, columns) = (self.rows, if self.is_square() { 0 } else { self.columns });
        sink.check_capacity(rows.saturating_add(columns), entries)?;
        if !self.is_square() && self.symmetry != "general" {
            return Err(Fault::new(format_args!("a {} matrix must be square", self.symmetry)));
        } else if !self.is_square() {
            sink.warn(Fault::new(format_args!(
                "the matrix is not square, so its columns are the vertices from {} on",
                rows + 1
            )));
        }
        sink.set_directed(self.symmetry == "general");
        sink.numbered_vertices(1, rows + columns)
    }

    /// The rows and columns of an array's values, in the file's order.
    fn stored_cells(&self) -> impl Iterator<Item = (u64, u64)> {
        (0..self.columns).flat_map(|column| {
            let first = match self.symmetry.as_str() {
                "general" => 0,
                "skew-symmetric" => column + 1,
                _ => column,
            };
            (first..self.rows).map(move |row| (row, column))
        })
    }

    fn entry<'a>(
        &self,
        (row, column): (u64, u64),
        mut words: impl Iterator<Item = &'a str>,
        keep_zero: bool,
        sink: &mut Sink,
    ) -> Parsed {
        let mut value = || words.next().map(|word| self.value(word)).transpose();
        let (weight, imaginary) = (value()?, value()?);
        let complex = self.field == "complex";
        if weight.is_none() && self.field != "pattern" || imaginary.is_some() != complex {
            let cause = format_args!("this is no entry of a matrix that is {}", self.field);
            return Err(Fault::new(cause));
        }
        let is_zero = |value: &Value| value.as_number() == Some(0.0);
        if !keep_zero && weight.iter().chain(&imaginary).all(is_zero) {
            return Ok(());
        }
        let column = if self.is_square() { column } else { self.rows + column };
        let directed = sink.document().directed_by_default();
        let id = sink.edge(VertexId(row as u32), VertexId(column as u32), directed)?;
        [(key::WEIGHT, weight), ("imaginary", imaginary)]
            .into_iter()
            .try_for_each(|(name, value)| value.map_or(Ok(()), |it| sink.edge_value(id, name, it)))
    }

    fn value(&self, word: &str) -> Parsed<Value> {
        match word.parse() {
            Ok(whole) if self.field == "integer" => Ok(Value::Integer(whole)),
            // Fortran writes `1.5D3`.
            _ => match word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse()) {
                Ok(number) => Ok(Value::Real(number)),
                Err(_) => fail!(word, "{} is not a number", quote(word)),
            },
        }
    }
}
