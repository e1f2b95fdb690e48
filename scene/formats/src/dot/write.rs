//! Writing DOT.

use std::borrow::Cow;
use std::io::{self, Write};

use skein_scene::{Color, Direction, Document, Value, key};
use skein_view::figure::Shape;

use crate::output::{self, Losses, Out, Points, Rows};
use crate::spelling::{FileIds, SPELLED_OUT, spell_out};
use crate::styles::{self, SizeAttributes};
use crate::values::escape_name;

/// Graphviz would complain of Skein's solids as a `shape`, so they go under this name.
pub const SOLID: &str = "solid";
/// Graphviz's sizes: those of vertices in inches, and those of edges in points.
const SIZES: [SizeAttributes; 2] = [&[("width", 0.5), ("height", 0.5)], &[("penwidth", 1.0)]];
const NODE_NAMES: &[&str] = &["pos", "x", "y", "z", "fillcolor", SOLID];
const EDGE_NAMES: &[&str] = &["pos", "key", "bends", "directed"];

pub fn write(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let is_filled = document.lens().vertices.color.is_some();
    let document = &*styles::applied(document, SIZES, losses)?;
    losses.stage(document);
    losses.types(document, |value, _| {
        !matches!(value, Value::Json(_)) && value.as_text() != Some("")
    });
    let directed = document.direction() != Direction::Undirected;
    let ids = FileIds::new(document, |name| holdable(name, &mut Losses::default()), losses);
    let mut writer = Writer { out, losses, settings: Vec::new() };
    writeln!(writer.out, "{} {{", if directed { "digraph" } else { "graph" })?;
    for (name, value) in document.graph_attributes() {
        writer.set(name, value, &["charset"]);
    }
    if !writer.settings.is_empty() {
        writer.statement("graph")?;
    }

    if is_filled {
        // Otherwise Graphviz gives the colour only to the outline.
        writeln!(writer.out, "  node [style=filled];")?;
    }

    let rows = Rows::new(document.vertex_attributes());
    for id in document.vertices() {
        if let Some([x, y, z]) = document.position(id).map(output::numbers) {
            let depth = if z.0 == 0.0 { String::new() } else { format!(",{z}") };
            writer.settings.push(format!("pos=\"{x},{y}{depth}\""));
        }
        for (column, value) in rows.get(id) {
            match (rows.columns[column].0, value.as_text().and_then(Shape::parse)) {
                (key::SHAPE, Some(shape)) if shape != Shape::Box => writer.set(SOLID, value, &[]),
                (name, _) => writer.set(name, value, NODE_NAMES),
            }
        }
        let name = writer.quoted(ids.get(id));
        writer.statement(&name)?;
    }

    let rows = Rows::new(document.edge_attributes());
    for (id, edge) in document.edges() {
        for (column, value) in rows.get(id) {
            writer.set(rows.columns[column].0, value, EDGE_NAMES);
        }
        if edge.directed != directed {
            writer.settings.push("dir=none, directed=false".to_owned());
        }
        if !document.bends(id).is_empty() {
            writer.settings.push(format!("bends=\"{}\"", Points(document.bends(id))));
        }
        let [source, target] = [edge.source, edge.target].map(|it| writer.quoted(ids.get(it)));
        writer.statement(&format!("{source} {} {target}", if directed { "->" } else { "--" }))?;
    }
    writeln!(writer.out, "}}")
}

struct Writer<'a, 'o> {
    out: &'a mut Out<'o>,
    losses: &'a mut Losses,
    /// The settings of the next statement.
    settings: Vec<String>,
}

impl Writer<'_, '_> {
    fn statement(&mut self, subject: &str) -> io::Result<()> {
        match std::mem::take(&mut self.settings).join(", ") {
            settings if settings.is_empty() => writeln!(self.out, "  {subject};"),
            settings => writeln!(self.out, "  {subject} [{settings}];"),
        }
    }

    fn set(&mut self, name: &str, value: &Value, reserved: &[&str]) {
        let literal = match (name, value) {
            (key::LABEL, _) => {
                let text = value.to_string().replace('\\', "\\\\").replace('&', "&amp;");
                self.quoted(&text.replace('\n', "\\n").replace('\r', "&#13;"))
            }
            // Graphviz has CSS's names and `#rrggbb`, but not `rgb()` or `#rgb`.
            (key::COLOR, Value::Text(text))
                if !text.bytes().all(|byte| byte.is_ascii_alphabetic())
                    && let Some(color) = Color::parse(text) =>
            {
                format!("\"{color}\"")
            }
            // A numeral has no exponent.
            (_, Value::Real(number)) if number.fract() == 0.0 => format!("{number}.0"),
            (_, Value::Real(number)) => number.to_string(),
            (_, Value::Bool(_) | Value::Integer(_)) => value.to_string(),
            (_, Value::Text(text) | Value::Json(text)) => self.quoted(text),
        };
        let name = self.quoted(&escape_name(name, reserved.contains(&name)));
        self.settings.push(format!("{name}={literal}"));
    }

    fn quoted(&mut self, text: &str) -> String {
        format!("\"{}\"", holdable(text, self.losses).replace('"', "\\\""))
    }
}

/// The nearest text that a DOT string can hold. There a backslash would escape a quote or a line
/// end that follows it, so it is doubled.
fn holdable<'a>(text: &'a str, losses: &mut Losses) -> Cow<'a, str> {
    let spelled = spell_out(text, |c| matches!(c, '\0' | '\r'));
    losses.add_if(spelled != text, SPELLED_OUT);
    if !spelled.contains('\\') {
        return spelled;
    }
    let (mut held, mut escaping) = (String::new(), false);
    for c in spelled.chars().map(Some).chain([None]) {
        if escaping && matches!(c, Some('"' | '\n') | None) {
            losses.add("a backslash that ends a line or a text, or has a quote after it");
            held.push('\\');
        }
        escaping = c == Some('\\') && !escaping;
        held.extend(c);
    }
    held.into()
}
