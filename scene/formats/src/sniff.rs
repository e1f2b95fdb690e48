//! Telling a file's format from its contents, with its extension to settle what they leave open.

use std::path::Path;

use crate::matrix_market::is_banner;
use crate::scenes::is_scene;
use crate::xml::Xml;
use crate::{Fault, Format, Sink, dot, gem, gml, graph6, scan, table};

/// How many lines of a title may stand above Pajek's first heading or Matrix Market's banner.
const MOST_TITLE_LINES: usize = 20;

pub fn format(name: &str, text: &str, sink: &mut Sink) -> Format {
    // These begin with a line of counts, which a table's reader would take for an edge.
    let is_counted = |format| matches!(format, Format::MatrixMarket | Format::Gem3d);
    match (by_contents(text.trim_start()), Format::of_path(Path::new(name))) {
        // glTF is JSON with `nodes` too.
        (Some(Format::Native), _) if is_scene(Path::new(name)) && text.contains("\"asset\"") => {
            Format::Gltf
        }
        (Some(format), _) => format,
        (None, Some(format)) if format.is_table() || is_counted(format) => format,
        (None, Some(format)) if table::is_plainly_a_table(text) => {
            let cause = format_args!("this is not {format}, and is read as a table of edges");
            sink.warn(Fault::new(cause));
            Format::EdgeList
        }
        (None, format) => format.unwrap_or(Format::EdgeList),
    }
}

fn by_contents(text: &str) -> Option<Format> {
    let first_line = |mark| scan::lines(text, mark).next().unwrap_or_default();
    let is_pajek = |line: &str| {
        let heading = line.strip_prefix('*').map(str::trim_start);
        heading.is_some_and(|it| begins(it, "vertices") || begins(it, "network"))
    };
    let is_object =
        text.strip_prefix('{').is_some_and(|it| it.trim_start().starts_with(['"', '}']));
    let is_list = text.strip_prefix('[').is_some_and(|it| it.trim_start().starts_with(['{', '[']));
    // Below a table's header, `*Vertices` is a vertex's name.
    let top = if table::begins_with_header(text) { 0 } else { MOST_TITLE_LINES };
    Some(match () {
        () if is_object || is_list => Format::Native,
        () if scan::lines(text, '#').take(top).any(is_banner) => Format::MatrixMarket,
        () if text.starts_with('<') => return xml(text),
        () if first_line(';').starts_with("(tlp") => Format::Tulip,
        () if first_line('#').starts_with("fileformat id MG2") => Format::Mg2,
        () if dot::begins_a_graph(text) => Format::Dot,
        () if gml::begins_a_graph(text) => Format::Gml,
        () if scan::lines(text, '%').take(top).any(is_pajek) => Format::Pajek,
        () if gem::is_gem(text) => Format::Gem3d,
        () if graph6::is_graph6(text) => Format::Graph6,
        () => return None,
    })
}

fn xml(text: &str) -> Option<Format> {
    match Xml::new(text).child().ok().flatten().map(|tag| tag.name) {
        Some("gexf") => Some(Format::Gexf),
        Some("graphml") => Some(Format::GraphMl),
        // Any other XML gets the GraphML reader's account of what it is.
        _ => (begins(text, "<?xml") || begins(text, "<!") || text.contains("</"))
            .then_some(Format::GraphMl),
    }
}

fn begins(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}
