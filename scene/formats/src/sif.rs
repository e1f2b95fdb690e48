//! Cytoscape's SIF: `source interaction target…` on each line, or a vertex alone.

use crate::error::{Parsed, fail};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, values};

/// The kinds of interaction that Cytoscape's manual and Pathway Commons use.
const INTERACTIONS: [&str; 16] = [
    "pp",
    "pd",
    "pr",
    "rc",
    "cr",
    "gl",
    "pm",
    "mp",
    "interacts with",
    "interacts_with",
    "interacts-with",
    "in-complex-with",
    "controls-state-change-of",
    "controls-expression-of",
    "controls-phosphorylation-of",
    "catalysis-precedes",
];

/// A line's words. If a file has any tab only tabs split them, so that names can have spaces.
fn words(line: &str, has_tabs: bool) -> impl Iterator<Item = &str> {
    line.split(if has_tabs { '\t' } else { ' ' }).map(str::trim).filter(|word| !word.is_empty())
}

/// With other kinds than the usual ones, only the extension tells SIF from a table.
pub fn detect(start: &str) -> bool {
    let has_tabs = start.contains('\t');
    let lines =
        start.lines().take(100).map(|line| words(line, has_tabs).take(3).collect::<Vec<_>>());
    let mut edges = lines.filter(|words| words.len() > 1).peekable();
    edges.peek().is_some()
        && edges.all(|words| words.len() == 3 && INTERACTIONS.contains(&words[1]))
}

pub fn read(&Input { text, hints, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let (has_tabs, directed) = (text.contains('\t'), hints.directed.unwrap_or(false));
    sink.set_directed(directed);
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let mut words = words(line, has_tabs).peekable();
        let Some(source) = words.next() else { continue };
        let source = sink.vertex(&values::composed(source))?;
        let Some(interaction) = words.next() else { continue };
        if words.peek().is_none() {
            fail!(
                line,
                "a line of SIF is `source interaction target`; for a plain list of edges, say --input-format edges"
            );
        }
        for target in words {
            let target = sink.vertex(&values::composed(target))?;
            let id = sink.edge(source, target, directed).map_err(|fault| fault.or_at(line))?;
            sink.edge_value(id, "interaction", interaction.into())
                .map_err(|fault| fault.or_at(line))?;
        }
    }
    Ok(())
}
