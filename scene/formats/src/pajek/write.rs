//! Writing Pajek networks.

use std::io::{self, Write};

use skein_scene::{Attributes, Color, Document, Id, key};

use super::page::flip_y_if_on_page;
use crate::output::{self, Losses, Number, Out};
use crate::scan::{decode_entities, encode_entities};

pub fn write(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    losses.stage(document);
    losses.bends(document);
    losses.graph_attributes(document);
    losses.attributes("vertex", document.vertex_attributes(), &[key::LABEL, key::COLOR]);
    losses.all_but_weights(document, &[key::LABEL, key::COLOR]);
    // NetworkX would make one vertex of all that share a label.
    let labels_differ = output::labels_differ(document);
    losses.add_if(!labels_differ, "labels that repeat, so the ids stand in their place");

    let mut positions: Vec<_> = document.vertices().map(|id| document.position(id)).collect();
    flip_y_if_on_page(&mut positions);
    let mut numbers = vec![0; document.vertex_slots()];
    writeln!(out, "*Vertices {}", document.vertex_count())?;
    for ((id, position), number) in document.vertices().zip(positions).zip(1_usize..) {
        numbers[id.index()] = number;
        let name = document.name(id);
        let label = if labels_differ { output::label_or_name(document, id) } else { name.into() };
        losses.add_if(
            name != number.to_string(),
            "ids: vertices are numbered, and an id labels a vertex that has no label",
        );
        write!(out, "{number} {}", quoted(&label))?;
        if let Some([x, y, z]) = position.map(output::numbers) {
            write!(out, " {x} {y} {z}")?;
        }
        writeln!(out, "{}", color("ic", document.vertex_attributes(), id, losses))?;
    }

    let weights = output::weights(document);
    for (heading, directed) in [("*Arcs", true), ("*Edges", false)] {
        let mut edges = document.edges().filter(|(_, edge)| edge.directed == directed).peekable();
        if edges.peek().is_some() {
            writeln!(out, "{heading}")?;
        }
        for (id, edge) in edges {
            let attribute = |name| document.edge_attributes().get(id, name);
            let label =
                attribute(key::LABEL).map(|label| format!(" l {}", quoted(&label.to_string())));
            let rest =
                color("c", document.edge_attributes(), id, losses) + &label.unwrap_or_default();
            write!(out, "{} {}", numbers[edge.source.index()], numbers[edge.target.index()])?;
            // Parameters can only follow a weight.
            let weight = output::weight(weights, id).and_then(|weight| weight.as_number());
            if let Some(weight) = weight.or((!rest.is_empty()).then_some(1.0)) {
                write!(out, " {}", Number(weight))?;
            }
            writeln!(out, "{rest}")?;
        }
    }
    Ok(())
}

fn color<I: Id>(name: &str, attributes: &Attributes<I>, id: I, losses: &mut Losses) -> String {
    let color = output::opaque_color(attributes, id, losses);
    let spell = |Color([red, green, blue, _])| format!(" {name} RGB{red:02X}{green:02X}{blue:02X}");
    color.map(spell).unwrap_or_default()
}

fn quoted(text: &str) -> String {
    // Few readers decode entities, so text that can do without them does.
    let is_plain = !text.contains(|c: char| c == '"' || c == '\\' || c.is_control());
    if is_plain && decode_entities(text) == text {
        return format!("\"{text}\"");
    }
    format!("\"{}\"", encode_entities(text, |c| c == '\\'))
}
