//! Writing GraphML.

use std::io::{self, Write};

use skein_scene::{Document, Id, Kind};

use crate::output::{self, Losses, Out, Points, Rows};
use crate::styles;
use crate::values::escape_name;
use crate::xml::{self, Escaped};

/// The names that the reader takes for a position, a colour or bends.
const VERTEX_NAMES: [&str; 3] = ["x", "y", "z"];
const CHANNELS: [&str; 3] = ["r", "g", "b"];

pub fn write(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let document = &*styles::applied(document, [&[], &[]], losses)?;
    losses.stage(document);
    losses.types(document, output::fits_column);
    xml::note_forbidden(document, losses);
    let ids = xml::file_ids(document, losses);
    let vertices = Rows::new(document.vertex_attributes());
    let edges = Rows::new(document.edge_attributes());

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (index, (name, value)) in document.graph_attributes().enumerate() {
        key(out, &format!("g{index}"), "graph", &escape_name(name, false), value.kind())?;
    }
    if document.vertices().any(|id| document.position(id).is_some()) {
        VERTEX_NAMES.iter().try_for_each(|axis| key(out, axis, "node", axis, Kind::Real))?;
    }
    let like_color = CHANNELS.iter().all(|name| vertices.columns.iter().any(|it| it.0 == *name));
    for (index, &(name, kind)) in vertices.columns.iter().enumerate() {
        let reserved = VERTEX_NAMES.contains(&name) || like_color && CHANNELS.contains(&name);
        key(out, &format!("v{index}"), "node", &escape_name(name, reserved), kind)?;
    }
    if document.bent_edges().next().is_some() {
        key(out, "bends", "edge", "bends", Kind::Text)?;
    }
    for (index, &(name, kind)) in edges.columns.iter().enumerate() {
        key(out, &format!("e{index}"), "edge", &escape_name(name, name == "bends"), kind)?;
    }

    let directed = output::usual_direction(document);
    writeln!(out, r#"  <graph edgedefault="{}directed">"#, if directed { "" } else { "un" })?;
    for (index, (_, value)) in document.graph_attributes().enumerate() {
        writeln!(out, r#"    <data key="g{index}">{}</data>"#, Escaped(value))?;
    }
    for id in document.vertices() {
        write!(out, r#"    <node id="{}">"#, Escaped(ids.get(id)))?;
        let position = document.position(id).into_iter().flat_map(output::numbers);
        for (axis, number) in VERTEX_NAMES.iter().zip(position) {
            write!(out, r#"<data key="{axis}">{number}</data>"#)?;
        }
        data(out, 'v', &vertices, id)?;
        writeln!(out, "</node>")?;
    }
    for (id, edge) in document.edges() {
        let [source, target] = [edge.source, edge.target].map(|end| Escaped(ids.get(end)));
        write!(out, r#"    <edge source="{source}" target="{target}""#)?;
        if edge.directed != directed {
            write!(out, r#" directed="{}""#, edge.directed)?;
        }
        write!(out, ">")?;
        if !document.bends(id).is_empty() {
            write!(out, r#"<data key="bends">{}</data>"#, Points(document.bends(id)))?;
        }
        data(out, 'e', &edges, id)?;
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn key(out: &mut Out<'_>, id: &str, domain: &str, name: &str, kind: Kind) -> io::Result<()> {
    let (name, kind) = (Escaped(name), xml::type_name(kind));
    writeln!(out, r#"  <key id="{id}" for="{domain}" attr.name="{name}" attr.type="{kind}"/>"#)
}

fn data(out: &mut Out<'_>, prefix: char, rows: &Rows<'_>, id: impl Id) -> io::Result<()> {
    rows.get(id).try_for_each(|(column, value)| {
        let value = xml::typed_text(value, rows.columns[column].1);
        write!(out, r#"<data key="{prefix}{column}">{value}</data>"#)
    })
}
