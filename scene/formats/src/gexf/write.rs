//! Writing GEXF 1.2, the newest version that every reader takes.

use std::io::{self, Write};

use skein_scene::{Attributes, Color, Document, Id, Kind, Value, key};

use crate::output::{self, Losses, Number, Out, Points, Rows};
use crate::styles;
use crate::values::escape_name;
use crate::xml::{self, Escaped};

const NAMESPACE: &str = "http://www.gexf.net/1.2draft";
const META: [&str; 2] = ["description", "keywords"];

pub fn write(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let document = &*styles::applied(document, [&[], &[]], losses)?;
    losses.stage(document);
    losses.types(document, output::fits_column);
    let names = document.graph_attributes().map(|(name, _)| name);
    losses.named("the graph attributes", names.filter(|name| !META.contains(name)));
    xml::note_forbidden(document, losses);
    let ids = xml::file_ids(document, losses);

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<gexf xmlns="{NAMESPACE}" xmlns:viz="{NAMESPACE}/viz" version="1.2">"#)?;
    write!(out, "  <meta><creator>Skein</creator>")?;
    for (name, value) in document.graph_attributes().filter(|(name, _)| META.contains(name)) {
        write!(out, "<{name}>{}</{name}>", Escaped(value))?;
    }
    let directed = output::usual_direction(document);
    writeln!(out, "</meta>\n  <graph defaultedgetype=\"{}\" mode=\"static\">", kind(directed))?;
    let nodes = Class::declare("node", document.vertex_attributes(), false, out)?;
    let bent = document.bent_edges().next().is_some();
    let edges = Class::declare("edge", document.edge_attributes(), bent, out)?;

    writeln!(out, "    <nodes>")?;
    for id in document.vertices() {
        write!(out, r#"      <node id="{}""#, Escaped(ids.get(id)))?;
        nodes.write(id, None, out)?;
        if let Some([x, y, z]) = document.position(id).map(output::numbers) {
            write!(out, r#"<viz:position x="{x}" y="{y}" z="{z}"/>"#)?;
        }
        writeln!(out, "</node>")?;
    }
    writeln!(out, "    </nodes>\n    <edges>")?;
    for (index, (id, edge)) in document.edges().enumerate() {
        let [source, target] = [edge.source, edge.target].map(|end| Escaped(ids.get(end)));
        write!(out, r#"      <edge id="{index}" source="{source}" target="{target}""#)?;
        if edge.directed != directed {
            write!(out, r#" type="{}""#, kind(edge.directed))?;
        }
        edges.write(id, Some(Points(document.bends(id))).filter(|it| !it.0.is_empty()), out)?;
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "    </edges>\n  </graph>\n</gexf>")
}

fn kind(directed: bool) -> &'static str {
    if directed { "directed" } else { "undirected" }
}

/// The attributes of the nodes, or of the edges.
struct Class<'a, I> {
    is_edge: bool,
    attributes: &'a Attributes<I>,
    rows: Rows<'a>,
    /// For each column, whether GEXF has a place of its own that holds all of it.
    built_in: Vec<bool>,
}

impl<'a, I: Id> Class<'a, I> {
    fn declare(
        class: &str,
        attributes: &'a Attributes<I>,
        bends: bool,
        out: &mut Out<'_>,
    ) -> io::Result<Self> {
        let is_edge = class == "edge";
        let fits = |name: &str, value: &Value| match (name, value) {
            (key::COLOR, Value::Text(text)) => {
                Color::parse(text).is_some_and(|color| color.to_string() == **text)
            }
            (key::LABEL, _) => value.kind() == Kind::Text,
            (key::SIZE, _) => value.as_number().is_some(),
            (key::WEIGHT, _) => is_edge && value.as_number().is_some(),
            _ => false,
        };
        let columns = attributes.columns();
        let built_in = columns.map(|(name, column)| column.iter().all(|it| fits(name, it.1)));
        let (built_in, rows): (Vec<_>, _) = (built_in.collect(), Rows::new(attributes));

        writeln!(out, r#"    <attributes class="{class}" mode="static">"#)?;
        let reserved: &[_] = if is_edge { &["bends"] } else { &["x", "y", "z"] };
        for (id, &(name, kind)) in rows.columns.iter().enumerate().filter(|it| !built_in[it.0]) {
            let title = Escaped(escape_name(name, reserved.contains(&name)));
            let kind = xml::type_name(kind);
            writeln!(out, r#"      <attribute id="{id}" title="{title}" type="{kind}"/>"#)?;
        }
        if bends {
            writeln!(out, r#"      <attribute id="bends" title="bends" type="string"/>"#)?;
        }
        writeln!(out, "    </attributes>")?;
        Ok(Self { is_edge, attributes, rows, built_in })
    }

    /// Writes the rest of an element's start tag, its values and its look.
    fn write(&self, id: I, bends: Option<Points<'_>>, out: &mut Out<'_>) -> io::Result<()> {
        let number = |name| self.attributes.get(id, name).and_then(Value::as_number).map(Number);
        if let Some(label) = self.attributes.get(id, key::LABEL) {
            write!(out, r#" label="{}""#, Escaped(label))?;
        }
        if let Some(weight) = number(key::WEIGHT).filter(|_| self.is_edge) {
            write!(out, r#" weight="{weight}""#)?;
        }
        write!(out, ">")?;
        let mut values = self.rows.get(id).filter(|it| !self.built_in[it.0]).peekable();
        if values.peek().is_some() || bends.is_some() {
            write!(out, "<attvalues>")?;
            for (column, value) in values {
                let value = xml::typed_text(value, self.rows.columns[column].1);
                write!(out, r#"<attvalue for="{column}" value="{value}"/>"#)?;
            }
            if let Some(bends) = bends {
                write!(out, r#"<attvalue for="bends" value="{bends}"/>"#)?;
            }
            write!(out, "</attvalues>")?;
        }
        if let Some(Color([r, g, b, alpha])) = output::color(self.attributes, id) {
            let a = Number(f64::from(alpha) / 255.0);
            write!(out, r#"<viz:color r="{r}" g="{g}" b="{b}" a="{a}"/>"#)?;
        }
        if let Some(size) = number(key::SIZE) {
            let name = if self.is_edge { "thickness" } else { "size" };
            write!(out, r#"<viz:{name} value="{size}"/>"#)?;
        }
        Ok(())
    }
}
