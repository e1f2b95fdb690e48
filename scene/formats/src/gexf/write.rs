//! Writing GEXF 1.2, the newest version that every reader takes.

use std::io::{self, Write};

use skein_scene::time::{self, Interval, Lives};
use skein_scene::{Attributes, Color, Column, Document, Id, Kind, Value, key};

use super::time::{Bounds, TimeFormat};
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
    write!(out, "</meta>\n  <graph defaultedgetype=\"{}\"", kind(directed))?;
    let timeline = document.timeline();
    let timed = timeline.as_deref().map(|timeline| (timeline, TimeFormat::of(timeline)));
    match timed {
        Some((_, format)) => writeln!(out, r#" mode="dynamic" timeformat="{}">"#, format.name())?,
        None => writeln!(out, r#" mode="static">"#)?,
    }
    let lives = timed.map(|(timeline, format)| (&timeline.vertices, format));
    let nodes = Class::declare("node", document.vertex_attributes(), lives, false, out)?;
    let bent = document.bent_edges().next().is_some();
    let lives = timed.map(|(timeline, format)| (&timeline.edges, format));
    let edges = Class::declare("edge", document.edge_attributes(), lives, bent, out)?;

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

/// Gephi knows a changing weight by its id.
fn changing_id(place: usize, name: &str) -> String {
    if name == key::WEIGHT { name.into() } else { format!("d{place}") }
}

/// The attributes of the nodes, or of the edges.
struct Class<'a, I> {
    is_edge: bool,
    attributes: &'a Attributes<I>,
    rows: Rows<'a>,
    /// For each column, whether GEXF has a place of its own that holds all of it.
    built_in: Vec<bool>,
    lives: Option<(&'a Lives<I>, TimeFormat)>,
    /// The attributes that change, each with its type.
    changing: Vec<(&'a str, Kind)>,
}

impl<'a, I: Id> Class<'a, I> {
    fn declare(
        class: &str,
        attributes: &'a Attributes<I>,
        lives: Option<(&'a Lives<I>, TimeFormat)>,
        bends: bool,
        out: &mut Out<'_>,
    ) -> io::Result<Self> {
        let is_edge = class == "edge";
        let changing = Vec::from_iter(lives.iter().flat_map(|(lives, _)| {
            lives.histories().map(|(name, _)| {
                let now = attributes.column(name).into_iter().flat_map(Column::iter);
                (name, Kind::of(lives.values(name).chain(now.map(|(_, value)| value))))
            })
        }));
        let is_timed = |name: &str| {
            lives.is_some() && (name == key::TIMESET || time::history_subject(name).is_some())
        };
        let fits = |name: &str, value: &Value| match (name, value) {
            _ if changing.iter().any(|(own, _)| *own == name) => true,
            _ if is_timed(name) => time::check(name, value).is_ok(),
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
        if !changing.is_empty() {
            writeln!(out, r#"    <attributes class="{class}" mode="dynamic">"#)?;
            for (place, &(name, kind)) in changing.iter().enumerate() {
                let (id, kind) = (changing_id(place, name), xml::type_name(kind));
                let title = Escaped(escape_name(name, reserved.contains(&name)));
                writeln!(out, r#"      <attribute id="{id}" title="{title}" type="{kind}"/>"#)?;
            }
            writeln!(out, "    </attributes>")?;
        }
        Ok(Self { is_edge, attributes, rows, built_in, lives, changing })
    }

    /// A value for the place that GEXF has for it, unless its attribute changes.
    fn steady(&self, id: I, name: &str) -> Option<&Value> {
        self.attributes.get(id, name).filter(|_| self.changing.iter().all(|(own, _)| *own != name))
    }

    /// An element's values of the attributes that change, each with its column and its times.
    fn changes(&self, id: I) -> Vec<(usize, &Value, Bounds)> {
        let Some((lives, format)) = self.lives else { return Vec::new() };
        let mut changes = Vec::new();
        for (place, &(name, _)) in self.changing.iter().enumerate() {
            let change = |interval, value| (place, value, Bounds(interval, format));
            match lives.history(id, name) {
                Some(history) => {
                    changes.extend(history.spells().iter().map(|it| change(it.0, &it.1)))
                }
                None => changes
                    .extend(self.attributes.get(id, name).map(|it| change(Interval::ALWAYS, it))),
            }
        }
        changes
    }

    /// Writes the rest of an element's start tag, its values and its look.
    fn write(&self, id: I, bends: Option<Points<'_>>, out: &mut Out<'_>) -> io::Result<()> {
        let number = |name| self.steady(id, name).and_then(Value::as_number).map(Number);
        if let Some(label) = self.steady(id, key::LABEL) {
            write!(out, r#" label="{}""#, Escaped(label))?;
        }
        if let Some(weight) = number(key::WEIGHT).filter(|_| self.is_edge) {
            write!(out, r#" weight="{weight}""#)?;
        }
        let spells = self.lives.iter().flat_map(|&(lives, format)| {
            lives.life(id).iter().map(move |&interval| Bounds(interval, format))
        });
        match &Vec::from_iter(spells)[..] {
            [] => write!(out, ">")?,
            [only] => write!(out, "{only}>")?,
            spells => {
                write!(out, "><spells>")?;
                spells.iter().try_for_each(|spell| write!(out, "<spell{spell}/>"))?;
                write!(out, "</spells>")?;
            }
        }
        let changes = self.changes(id);
        let mut values = self.rows.get(id).filter(|it| !self.built_in[it.0]).peekable();
        if values.peek().is_some() || bends.is_some() || !changes.is_empty() {
            write!(out, "<attvalues>")?;
            for (column, value) in values {
                let value = xml::typed_text(value, self.rows.columns[column].1);
                write!(out, r#"<attvalue for="{column}" value="{value}"/>"#)?;
            }
            for (place, value, bounds) in changes {
                let (name, kind) = self.changing[place];
                let (column, value) = (changing_id(place, name), xml::typed_text(value, kind));
                write!(out, r#"<attvalue for="{column}" value="{value}"{bounds}/>"#)?;
            }
            if let Some(bends) = bends {
                write!(out, r#"<attvalue for="bends" value="{bends}"/>"#)?;
            }
            write!(out, "</attvalues>")?;
        }
        if let Some(Color([r, g, b, alpha])) =
            self.steady(id, key::COLOR).and(output::color(self.attributes, id))
        {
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
