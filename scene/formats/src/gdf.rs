//! GDF, the format of GUESS and Netvizz: a table under `nodedef>` and one under `edgedef>`.

use std::borrow::Cow;

use skein_scene::{Value, key};

use crate::error::{Fault, Parsed, fail};
use crate::input::Input;
use crate::sink::{Row, Sink};
use crate::{limits, scan, values, xml};

const HEADINGS: [&str; 2] = ["nodedef>", "edgedef>"];
/// Columns that mean something, whatever the case of their names.
const KNOWN: [&str; 9] =
    [key::LABEL, key::COLOR, key::WEIGHT, "x", "y", "z", "width", "height", "directed"];

/// A column as a heading declares it: `weight DOUBLE default 1`.
struct Column {
    name: String,
    /// As [`values::typed`] calls it.
    kind: &'static str,
    default: String,
}

pub fn detect(start: &str) -> bool {
    scan::lines(start, '#')
        .next()
        .is_some_and(|line| HEADINGS.iter().any(|it| scan::begins(line, it)))
}

pub fn read(&Input { text, hints, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    sink.set_directed(hints.directed.unwrap_or(false));
    // The present table's columns, and whether its rows are edges.
    let mut table: Option<(Vec<Column>, bool)> = None;
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if let Some(heading) = HEADINGS.iter().position(|it| scan::begins(line, it)) {
            let columns = cells(&line[HEADINGS[heading].len()..])?
                .iter()
                .map(|cell| Column::parse(cell))
                .collect();
            table = Some((columns, heading == 1));
            continue;
        }
        match &table {
            Some((columns, is_edge)) => {
                element(line, columns, *is_edge, sink).map_err(|fault| fault.or_at(line))?
            }
            None if line.starts_with('#') => {}
            None => fail!(line, "GDF must begin with `nodedef>`"),
        }
    }
    if sink.document().edge_count() > 0 {
        let are_all_directed = sink.document().edges().all(|(_, edge)| edge.directed);
        sink.set_directed(are_all_directed);
    }
    Ok(())
}

fn element(line: &str, columns: &[Column], is_edge: bool, sink: &mut Sink) -> Parsed {
    let (cells, ids) = (cells(line)?, 1 + usize::from(is_edge));
    if cells.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
        fail!(
            line,
            "this row has {} cells and its heading {}; put a cell that has a comma in it in quotes",
            cells.len(),
            columns.len()
        );
    } else if cells.len() < ids || cells[..ids].iter().any(|cell| cell.is_empty()) {
        fail!(line, "this row lacks {}", if is_edge { "an end" } else { "a name" });
    }
    // Rows may be short, and each still takes time for every column.
    sink.charge(columns.len() as u64)?;
    let mut row = Row::new();
    for (place, column) in columns.iter().enumerate().skip(ids) {
        let text = cells
            .get(place)
            .filter(|cell| !cell.is_empty())
            .map_or(column.default.as_str(), |cell| cell);
        let value = match column.name.as_str() {
            _ if text.is_empty() => None,
            key::COLOR => color(text, line, sink),
            _ => xml::typed_value(text, column.kind, line, sink),
        };
        if let Some(value) = value {
            row.push((Cow::from(&column.name), value));
        }
    }
    let name = values::composed(&cells[0]);
    if is_edge {
        let (source, target) = (sink.vertex(&name)?, sink.vertex(&values::composed(&cells[1]))?);
        let directed =
            values::take_direction(&mut row).unwrap_or(sink.document().directed_by_default());
        let id = sink.edge(source, target, directed)?;
        return sink.edge_row(id, &mut row);
    }
    let number = |wanted| {
        row.iter().find(|(name, _)| name == wanted).and_then(|(_, value)| value.as_number())
    };
    if let Some(width) = number("width").filter(|&width| width > 0.0 && number("x").is_some()) {
        row.insert(0, (key::SIZE.into(), Value::Real(width)));
    }
    let id = sink.new_vertex(&name)?;
    sink.vertex_row(id, &mut row)
}

/// `'114,116,177'`, or any CSS colour.
fn color(text: &str, place: &str, sink: &mut Sink) -> Option<Value> {
    match text.split(',').take(5).map(values::real).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[red, green, blue] | &[red, green, blue, _]) => {
            Some(values::color_of([red, green, blue], 255.0))
        }
        _ => Some(sink.color(text, place).map_or(text.into(), values::color)),
    }
}

impl Column {
    fn parse(declaration: &str) -> Self {
        let default = declaration.to_ascii_lowercase().find(" default ");
        let (head, default) =
            default.map_or((declaration, ""), |at| (&declaration[..at], &declaration[at + 9..]));
        let kind = |word: &str| match word
            .split('(')
            .next()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .as_str()
        {
            "int" | "integer" | "tinyint" | "smallint" | "bigint" | "long" => Some("integer"),
            "double" | "float" | "real" => Some("double"),
            "boolean" | "bool" => Some("boolean"),
            "varchar" | "text" | "string" => Some("string"),
            _ => None,
        };
        let typed = head.trim().rsplit_once(' ').and_then(|(name, word)| Some((name, kind(word)?)));
        let name = unquoted(typed.map_or(head, |(name, _)| name).trim());
        let name = KNOWN.into_iter().find(|known| known.eq_ignore_ascii_case(name)).unwrap_or(name);
        let kind = match (typed, name) {
            (Some((_, kind)), _) => kind,
            (None, "directed") => "boolean",
            (None, key::WEIGHT | "x" | "y" | "z" | "width" | "height") => "double",
            (None, _) => "string",
        };
        Self { name: name.to_owned(), kind, default: unquoted(default.trim()).to_owned() }
    }
}

fn unquoted(text: &str) -> &str {
    ['\'', '"']
        .into_iter()
        .find_map(|mark| text.strip_prefix(mark)?.strip_suffix(mark))
        .unwrap_or(text)
}

/// The cells between commas. A quote of either kind ends a cell only before a comma, since writers
/// differ in whether and how they escape the others.
fn cells(line: &str) -> Parsed<Vec<Cow<'_, str>>> {
    let (mut cells, mut rest) = (Vec::new(), Some(line));
    while let Some(text) = rest.map(str::trim_start) {
        limits::check_columns(cells.len() + 1, line)?;
        let Some(mark) = text.chars().next().filter(|mark| matches!(mark, '\'' | '"')) else {
            let cell;
            (cell, rest) =
                text.split_once(',').map_or((text, None), |(cell, rest)| (cell, Some(rest)));
            cells.push(cell.trim_end().into());
            continue;
        };
        let after = |end: usize| text[end + 1..].trim_start();
        let closes = |&end: &usize| {
            after(end).is_empty() || after(end).starts_with(',') && !text[..end].ends_with('\\')
        };
        let end = text.match_indices(mark).skip(1).map(|(end, _)| end).find(closes);
        let end = end.ok_or_else(|| Fault::at(text, "this quotation mark is never closed"))?;
        let inner = &text[1..end];
        let plain = || {
            inner
                .replace(&format!("\\{mark}"), &mark.to_string())
                .replace(&format!("{mark}{mark}"), &mark.to_string())
        };
        cells.push(if inner.contains(mark) { plain().into() } else { inner.into() });
        rest = after(end).strip_prefix(',');
    }
    Ok(cells)
}
