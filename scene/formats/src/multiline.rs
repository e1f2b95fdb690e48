//! NetworkX's multiline adjacency list: `vertex count`, and then that many lines of
//! `neighbour {attributes}`.

use crate::error::{Parsed, fail, quote};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, scan, table, values};

const DELIMITERS: [char; 5] = [' ', '\t', ',', ';', '|'];
/// How many neighbours in their right places settle the format.
const SAMPLE_NEIGHBOURS: usize = 20;

/// A vertex, and how many neighbours follow.
fn vertex(line: &str) -> Option<(&str, usize)> {
    let (name, count) = line.rsplit_once(DELIMITERS)?;
    Some((name.trim_end_matches(DELIMITERS), count.parse().ok()?)).filter(|it| !it.0.is_empty())
}

/// A neighbour, and the edge's dictionary if it has one.
fn neighbour(line: &str) -> (&str, Option<&str>) {
    match line.find('{').map(|start| line.split_at(start)) {
        Some((name, dictionary)) if name.ends_with(DELIMITERS) && dictionary.ends_with('}') => {
            (name.trim_end_matches(DELIMITERS), Some(dictionary))
        }
        _ => (line, None),
    }
}

/// Without dictionaries, neighbours that are numbers may be the rows of a plain adjacency list.
pub fn detect(start: &str) -> bool {
    let (mut lines, mut vertices, mut neighbours) = (scan::lines(start, '#'), 0, 0);
    while let Some(line) = lines.next() {
        let Some((_, count)) = vertex(line) else { return false };
        vertices += 1;
        for _ in 0..count {
            match lines.next().map(neighbour) {
                Some((_, Some(_))) => {}
                Some((name, None)) if !name.contains(DELIMITERS) && !values::is_digits(name) => {}
                _ => return false,
            }
            neighbours += 1;
            if neighbours == SAMPLE_NEIGHBOURS {
                return true;
            }
        }
    }
    vertices > 1 && neighbours > 0
}

pub fn read(&Input { text, hints, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let (directed, mut lines) = (hints.directed.unwrap_or(false), scan::lines(text, '#'));
    sink.set_directed(directed);
    while let Some(first) = lines.next() {
        let Some((name, count)) = vertex(first) else {
            fail!(first, "{} should be a vertex and the count of its neighbours", quote(first));
        };
        let source = sink.vertex(&values::composed(name))?;
        for found in 0..count {
            let Some(line) = lines.next() else {
                fail!(first, "the file ends after {found} of this vertex's {count} neighbours");
            };
            let (name, dictionary) = neighbour(line);
            let target = sink.vertex(&values::composed(name))?;
            let id = sink.edge(source, target, directed).map_err(|fault| fault.or_at(line))?;
            if let Some(dictionary) = dictionary {
                table::read_dictionary(dictionary, id, sink).map_err(|fault| fault.or_at(line))?;
            }
        }
    }
    Ok(())
}
