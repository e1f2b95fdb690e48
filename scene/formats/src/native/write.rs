//! Writing the native JSON, a line for each vertex and edge so that a diff can be read.

use std::io::{self, BufWriter, Write};

use serde::de::IgnoredAny;
use skein_scene::stored::StoredLens;
use skein_scene::{Document, Id, Stage, Value};

use super::stage::StoredStage;
use crate::output::{self, Losses, Out, Points, Rows};
use crate::values::escape_name;

/// The version that this Skein writes, and the newest that it reads.
pub const VERSION: u64 = 1;
const NODE_KEYS: [&str; 4] = ["id", "x", "y", "z"];
const LINK_KEYS: [&str; 4] = ["source", "target", "directed", "bends"];

/// Writes a document, through a buffer of its own.
pub fn write(document: &Document, mut out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(output::BUFFER, &mut out as &mut dyn Write);
    write_buffered(document, &mut out, &mut Losses::default())?;
    out.flush()
}

pub fn write_buffered(document: &Document, out: &mut Out<'_>, _: &mut Losses) -> io::Result<()> {
    let directed = output::usual_direction(document);
    let multigraph = output::has_parallel_edges(document, directed);
    write!(out, r#"{{"skein": {VERSION}, "directed": {directed}, "multigraph": {multigraph},"#)?;
    if document.directed_by_default() != directed {
        write!(out, r#" "new_links_directed": {},"#, !directed)?;
    }
    write!(out, "\n\"graph\": {{")?;
    for (index, (name, attribute)) in document.graph_attributes().enumerate() {
        write!(out, "{}{}: ", if index > 0 { ", " } else { "" }, quoted(name))?;
        value(out, attribute)?;
    }
    write!(out, "}},")?;
    if *document.stage() != Stage::default() {
        let stage = serde_json::to_string(&StoredStage::from(document.stage()))?;
        write!(out, "\n\"stage\": {stage},")?;
    }
    if *document.lens() != Default::default() {
        write!(out, "\n\"lens\": {},", serde_json::to_string(&StoredLens::of(document))?)?;
    }
    if !document.provenance().runs().is_empty() {
        write!(out, "\n\"provenance\": {},", serde_json::to_string(document.provenance())?)?;
    }
    write!(out, "\n\"nodes\": [")?;
    let names = Names::new(document)?;
    nodes(document, &names, out)?;
    write!(out, "\n],\n\"links\": [")?;
    links(document, &names, directed, out)?;
    writeln!(out, "\n]}}")
}

/// The vertices' names as JSON, side by side: links look them up in any order.
struct Names {
    text: Vec<u8>,
    /// The offset of each slot's name, and of the end of the last.
    starts: Vec<usize>,
}

impl Names {
    fn new(document: &Document) -> io::Result<Self> {
        let mut names = Self { text: Vec::new(), starts: Vec::new() };
        for id in document.vertices() {
            names.starts.resize(id.index() + 1, names.text.len());
            serde_json::to_writer(&mut names.text, document.name(id))?;
        }
        names.starts.push(names.text.len());
        Ok(names)
    }

    fn get(&self, id: impl Id) -> &[u8] {
        &self.text[self.starts[id.index()]..self.starts[id.index() + 1]]
    }
}

fn nodes(document: &Document, names: &Names, out: &mut Out<'_>) -> io::Result<()> {
    let attributes = Members::new(Rows::new(document.vertex_attributes()), NODE_KEYS);
    for (index, id) in document.vertices().enumerate() {
        out.write_all(&b",\n{\"id\":"[usize::from(index == 0)..])?;
        out.write_all(names.get(id))?;
        let position = document.position(id).into_iter().flat_map(output::numbers);
        for (key, number) in [b",\"x\":", b",\"y\":", b",\"z\":"].into_iter().zip(position) {
            out.write_all(key)?;
            number.write(out)?;
        }
        attributes.write_and_close(id, out)?;
    }
    Ok(())
}

fn links(document: &Document, names: &Names, directed: bool, out: &mut Out<'_>) -> io::Result<()> {
    let attributes = Members::new(Rows::new(document.edge_attributes()), LINK_KEYS);
    for (index, (id, edge)) in document.edges().enumerate() {
        out.write_all(&b",\n{\"source\":"[usize::from(index == 0)..])?;
        out.write_all(names.get(edge.source))?;
        out.write_all(b",\"target\":")?;
        out.write_all(names.get(edge.target))?;
        if edge.directed != directed {
            write!(out, r#","directed":{}"#, edge.directed)?;
        }
        if !document.bends(id).is_empty() {
            write!(out, r#","bends":{}"#, Points(document.bends(id)))?;
        }
        attributes.write_and_close(id, out)?;
    }
    Ok(())
}

struct Members<'a> {
    rows: Rows<'a>,
    keys: Vec<String>,
}

impl<'a> Members<'a> {
    fn new(rows: Rows<'a>, reserved: [&str; 4]) -> Self {
        let key = |name| format!(",{}:", quoted(&escape_name(name, reserved.contains(&name))));
        Self { keys: rows.map(key), rows }
    }

    fn write_and_close(&self, id: impl Id, out: &mut Out<'_>) -> io::Result<()> {
        for (column, attribute) in self.rows.get(id) {
            out.write_all(self.keys[column].as_bytes())?;
            value(out, attribute)?;
        }
        out.write_all(b"}")
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn value(out: &mut Out<'_>, value: &Value) -> io::Result<()> {
    Ok(match value {
        Value::Bool(flag) => serde_json::to_writer(out, flag),
        Value::Integer(number) => serde_json::to_writer(out, number),
        Value::Real(number) => serde_json::to_writer(out, number),
        // Whatever put it there, a value must not make the file unreadable.
        Value::Json(json) if serde_json::from_str::<IgnoredAny>(json).is_ok() => {
            return out.write_all(json.as_bytes());
        }
        Value::Text(text) | Value::Json(text) => serde_json::to_writer(out, text),
    }?)
}
