//! Writing MG2.

use std::io::{self, Write};

use skein_scene::{Attributes, Color, Document, Id, Value, VertexId, key};

use crate::output::{self, Losses, Number, Out};
use crate::styles;

const KEPT: [&str; 2] = [key::COLOR, key::SIZE];

pub fn write(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let document = &*styles::applied(document, [&[], &[]], losses)?;
    losses.stage(document);
    losses.graph_attributes(document);
    losses.attributes("vertex", document.vertex_attributes(), &KEPT);
    losses.attributes("edge", document.edge_attributes(), &KEPT);
    losses.add_if(document.edges().any(|(_, edge)| edge.directed), "the edges' directions");

    let is_word = |name: &str| {
        !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control())
    };
    let keeps_names = document.vertices().all(|id| is_word(document.name(id)));
    losses.add_if(!keeps_names, "ids that are not one word, so the vertices are numbered");
    let name = |id: VertexId| match keeps_names {
        true => document.name(id).to_owned(),
        false => id.index().to_string(),
    };
    // A bend is a kind of vertex there, so it must not have a vertex's id.
    let mut dummies = (document.vertex_slots()..)
        .map(|number| number.to_string())
        .filter(|name| document.find(name).is_none());

    writeln!(out, "fileformat id MG2 version 1")?;
    for id in document.vertices() {
        write!(out, "vert id {}", name(id))?;
        if let Some([x, y, z]) = document.position(id).map(output::numbers) {
            write!(out, " pos {x} {y} {z}")?;
        }
        writeln!(out, "{}", look(document.vertex_attributes(), id, losses))?;
    }
    for (id, edge) in document.edges() {
        let (bends, mut through) = (document.bends(id), String::new());
        for (&bend, dummy) in bends.iter().zip(&mut dummies) {
            let [x, y, z] = output::numbers(bend);
            writeln!(out, "dummy id {dummy} pos {x} {y} {z}")?;
            through.extend([" ", &dummy]);
        }
        let [source, target] = [edge.source, edge.target].map(name);
        let look = look(document.edge_attributes(), id, losses);
        match bends.len() {
            0 => writeln!(out, "edge src {source} tgt {target}{look}")?,
            count => writeln!(out, "super src {source} tgt {target}{look} bend {count}{through}")?,
        }
    }
    Ok(())
}

/// An element's own radius and colour, each after a space.
fn look<I: Id>(attributes: &Attributes<I>, id: I, losses: &mut Losses) -> String {
    let size = attributes.get(id, key::SIZE).map(Value::to_number);
    losses.add_if(size == Some(None), "sizes that are not numbers");
    let radius = size.flatten().map(|size| format!(" radius {}", Number(size / 2.0)));
    let rgb = output::opaque_color(attributes, id, losses).map(|Color([red, green, blue, _])| {
        // Three places tell all 256 levels apart.
        let level = |byte: u8| Number((f64::from(byte) / 0.255).round() / 1000.0);
        format!(" rgb {} {} {}", level(red), level(green), level(blue))
    });
    radius.into_iter().chain(rgb).collect()
}
