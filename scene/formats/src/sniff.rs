//! Telling a file's format from its contents, with its extension to settle what they leave open.

use std::path::Path;

use crate::xml::Xml;
use crate::{Fault, Format, Sink, table};

pub fn format(name: &str, text: &str, sink: &mut Sink) -> Format {
    match (by_contents(text), Format::of_path(Path::new(name))) {
        (Some(format), _) => format,
        (None, Some(format)) if format.is_table() => format,
        (None, Some(format))
            if format != Format::MatrixMarket && table::is_plainly_a_table(text) =>
        {
            let cause = format_args!("this is not {format}, and is read as a table of edges");
            sink.warn(Fault::new(cause));
            Format::EdgeList
        }
        (None, format) => format.unwrap_or(Format::EdgeList),
    }
}

fn by_contents(text: &str) -> Option<Format> {
    let text = text.trim_start();
    let begins =
        |word: &str| text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    let after = |mark| text.strip_prefix(mark).map(str::trim_start);
    if after('{').is_some_and(|rest| rest.starts_with(['"', '}'])) {
        Some(Format::Native)
    } else if begins("%%MatrixMarket") || begins("%MatrixMarket") {
        Some(Format::MatrixMarket)
    } else if text.starts_with('<') {
        let root = Xml::new(text).child().ok().flatten().map(|tag| tag.name);
        // Any other XML gets the GraphML reader's account of what it is.
        let is_xml = begins("<?xml") || begins("<!") || text.contains("</");
        (root == Some("graphml") || is_xml).then_some(Format::GraphMl)
    } else {
        None
    }
}
