//! Tests of the readers and writers together. A case is a file's text and its graph in brief.

mod containers;
mod crosstabs;
mod dialects;
mod programs;
mod properties;
mod readers;
mod reopening;
mod tables;
mod time;

use skein_scene::{Attributes, Document, DrawingPoint, Id, Value};

use crate::output::Points;
use crate::{Hints, ReadOptions, read_bytes};

/// The vertices, then `|`, then the edges, as in `a@[[1,2,0]](size=3) b | a>b(label="x")`.
fn brief(document: &Document) -> String {
    fn details<I: Id>(points: &[DrawingPoint], attributes: &Attributes<I>, id: I) -> String {
        let spell = |(name, value): (&str, &Value)| match value {
            Value::Text(text) => format!("{name}={text:?}"),
            _ => format!("{name}={value}"),
        };
        let row = attributes.row(id).map(spell).collect::<Vec<_>>().join(" ");
        let place = if points.is_empty() { String::new() } else { format!("@{}", Points(points)) };
        if row.is_empty() { place } else { format!("{place}({row})") }
    }
    let vertices = document.vertices().map(|id| {
        let details = details(document.position(id).as_slice(), document.vertex_attributes(), id);
        format!("{}{details}", document.name(id))
    });
    let edges = document.edges().map(|(id, edge)| {
        let [source, target] = [edge.source, edge.target].map(|end| document.name(end));
        let details = details(document.bends(id), document.edge_attributes(), id);
        format!("{source}{}{target}{details}", if edge.directed { '>' } else { '-' })
    });
    vertices.chain(["|".to_owned()]).chain(edges).collect::<Vec<_>>().join(" ")
}

/// Asserts the graph, and gives the warnings.
#[track_caller]
fn check_with(name: &str, text: impl AsRef<[u8]>, options: &ReadOptions, graph: &str) -> String {
    let loaded = read_bytes(name, text.as_ref(), options).unwrap();
    assert_eq!(brief(&loaded.document), graph);
    loaded.warnings.join("\n")
}

#[track_caller]
fn check(name: &str, text: impl AsRef<[u8]>, graph: &str) -> String {
    check_with(name, text, &ReadOptions::default(), graph)
}

#[track_caller]
fn refuse(name: &str, text: impl AsRef<[u8]>, phrase: &str) {
    match read_bytes(name, text.as_ref(), &ReadOptions::default()) {
        Ok(loaded) => panic!("{name} was read as {}", brief(&loaded.document)),
        Err(error) => assert!(error.to_string().contains(phrase), "no {phrase:?} in: {error}"),
    }
}

fn hinted(hints: Hints) -> ReadOptions {
    ReadOptions { hints, ..ReadOptions::default() }
}

/// Asserts that the file is refused with a question, and that the answer with this `flag` gives the graph.
#[track_caller]
fn ask(name: &str, text: impl AsRef<[u8]>, flag: &str, graph: &str) {
    let error = match read_bytes(name, text.as_ref(), &ReadOptions::default()) {
        Ok(loaded) => panic!("{name} was read as {}", brief(&loaded.document)),
        Err(error) => error,
    };
    let mut answers = error.question.iter().flat_map(|question| &question.answers);
    let answer =
        answers.find(|it| it.flag() == flag).unwrap_or_else(|| panic!("no {flag} in: {error}"));
    assert!(error.cause.contains(flag));
    let mut hints = Hints::default();
    answer.apply(&mut hints);
    check_with(name, text, &hinted(hints), graph);
}
