//! LGL, as igraph writes it: `# vertex`, and then `neighbour [weight]` on a line for each edge.

use hashbrown::HashSet;
use skein_scene::{Value, key};

use crate::error::{Parsed, fail};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, values};

/// How many lines the format is told by.
const SAMPLE_LINES: usize = 1000;

enum Line<'a> {
    Vertex(&'a str),
    Neighbour(&'a str, Option<Value>),
}

impl<'a> Line<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let rest = line.strip_prefix('#');
        let mut words = rest.unwrap_or(line).split_ascii_whitespace();
        match (rest, words.next()?, words.next(), words.next()) {
            (Some(_), name, None, _) => Some(Self::Vertex(name)),
            (None, name, None, _) => Some(Self::Neighbour(name, None)),
            (None, name, Some(weight), None) => {
                Some(Self::Neighbour(name, Some(values::number(weight)?)))
            }
            _ => None,
        }
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// Whether the first lines can be LGL. A list below a comment of one word can be too.
pub fn fits(text: &str) -> bool {
    text.trim_start().starts_with('#')
        && lines(text).take(SAMPLE_LINES).all(|line| Line::parse(line).is_some())
}

/// The lines with `#` are no comments if one of them names a neighbour of another.
pub fn detect(start: &str) -> bool {
    if !fits(start) {
        return false;
    }
    let (mut vertices, mut neighbours, mut last) = (HashSet::new(), HashSet::new(), "");
    for line in lines(start).take(SAMPLE_LINES).filter_map(Line::parse) {
        match line {
            Line::Vertex(name) => {
                vertices.insert(name);
                last = name;
            }
            Line::Neighbour(name, _) => neighbours.extend((name != last).then_some(name)),
        }
    }
    !vertices.is_disjoint(&neighbours)
}

pub fn read(&Input { text, hints, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let (directed, mut source) = (hints.directed.unwrap_or(false), None);
    sink.set_directed(directed);
    for line in lines(text) {
        match (Line::parse(line), source) {
            (Some(Line::Vertex(name)), _) => source = Some(sink.vertex(&values::composed(name))?),
            (Some(Line::Neighbour(name, weight)), Some(source)) => {
                let target = sink.vertex(&values::composed(name))?;
                let id = sink.edge(source, target, directed).map_err(|fault| fault.or_at(line))?;
                if let Some(weight) = weight {
                    sink.edge_value(id, key::WEIGHT, weight)?;
                }
            }
            _ => fail!(
                line,
                "LGL has `# vertex`, and below it lines of `neighbour [weight]`; for a plain list of edges, say --input-format edges"
            ),
        }
    }
    Ok(())
}
