//! Writing GML, in ASCII as its specification asks.

use std::io::{self, Write};

use hashbrown::HashSet;
use skein_scene::{Attributes, Document, DrawingPoint, Id, Value, VertexId, key};

use crate::output::{self, Losses, Out, Rows};
use crate::scan::encode_entities;
use crate::styles;

/// GML's ids are numbers, so Skein keeps a vertex's own under this key.
pub const NAME: &str = "skeinId";
/// The `Creator` of Skein's files, in which a `label` that only repeats the id is no label.
pub const CREATOR: &str = "Skein";
const GRAPH_KEYS: &[&str] = &["node", "edge", "directed", "multigraph"];
const NODE_KEYS: &[&str] = &["id", NAME, "graphics", "LabelGraphics", "x", "y", "z"];
const EDGE_KEYS: &[&str] = &["source", "target", "directed", "graphics", "LabelGraphics", "bends"];

pub fn write(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let document = &*styles::applied(document, [&[], &[]], losses)?;
    losses.stage(document);
    losses.types(document, |value, _| !matches!(value, Value::Bool(_) | Value::Json(_)));
    let directed = output::usual_direction(document);
    writeln!(out, "Creator \"{CREATOR}\"\ngraph [\n  directed {}", u8::from(directed))?;
    if output::has_parallel_edges(document, directed) {
        writeln!(out, "  multigraph 1")?;
    }
    let names: Vec<_> = document.graph_attributes().map(|(name, _)| name).collect();
    for (key, (_, value)) in
        keys(&names, GRAPH_KEYS, losses).iter().zip(document.graph_attributes())
    {
        writeln!(out, "  {key} {}", literal(value))?;
    }

    let is_number = |name: &str| name.parse::<i32>().is_ok_and(|it| it.to_string() == name);
    let numbered = document.vertices().all(|id| is_number(document.name(id)));
    let number =
        |id: VertexId| if numbered { document.name(id).to_owned() } else { id.0.to_string() };
    nodes(document, &number, out, losses)?;

    let rows = Rows::new(document.edge_attributes());
    let keys = keys(&rows.map(|name| name), EDGE_KEYS, losses);
    for (id, edge) in document.edges() {
        let (source, target) = (number(edge.source), number(edge.target));
        writeln!(out, "  edge [\n    source {source}\n    target {target}")?;
        if edge.directed != directed {
            writeln!(out, "    directed {}", u8::from(edge.directed))?;
        }
        for (column, value) in rows.get(id) {
            writeln!(out, "    {} {}", keys[column], literal(value))?;
        }
        let mut graphics = look(document.edge_attributes(), id, &["width"]);
        if !document.bends(id).is_empty() {
            let [first, last] = [edge.source, edge.target].map(|end| document.position(end));
            let points = first.into_iter().chain(document.bends(id).iter().copied()).chain(last);
            let points: String =
                points.map(|at| format!(" point [{} ]", coordinates(at))).collect();
            graphics += &format!(" Line [{points} ]");
        }
        close(out, &graphics)?;
    }
    writeln!(out, "]")
}

fn nodes(
    document: &Document,
    number: &dyn Fn(VertexId) -> String,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    let rows = Rows::new(document.vertex_attributes());
    let keys = keys(&rows.map(|name| name), NODE_KEYS, losses);
    // NetworkX knows vertices by their labels, and refuses a file in which two are the same.
    let labels_differ = output::labels_differ(document);
    for id in document.vertices() {
        let (name, number) = (document.name(id), number(id));
        writeln!(out, "  node [\n    id {number}")?;
        if name != number {
            writeln!(out, "    {NAME} {}", quoted(name))?;
        }
        let label = document.vertex_attributes().get(id, key::LABEL).map(Value::to_string);
        let main = label.as_deref().filter(|&label| labels_differ && label != name);
        writeln!(out, "    label {}", quoted(main.unwrap_or(name)))?;
        if let Some(label) = label.as_deref().filter(|_| main.is_none()) {
            writeln!(out, "    LabelGraphics [ text {} ]", quoted(label))?;
        }
        for (column, value) in rows.get(id).filter(|&(column, _)| keys[column] != key::LABEL) {
            writeln!(out, "    {} {}", keys[column], literal(value))?;
        }
        let place = document.position(id).map(coordinates).unwrap_or_default();
        close(out, &(place + &look(document.vertex_attributes(), id, &["w", "h", "d"])))?;
    }
    Ok(())
}

fn close(out: &mut Out<'_>, graphics: &str) -> io::Result<()> {
    if !graphics.is_empty() {
        writeln!(out, "    graphics [{graphics} ]")?;
    }
    writeln!(out, "  ]")
}

/// An element's colour, and its size under each of these keys, as drawing programs want them.
fn look<I: Id>(attributes: &Attributes<I>, id: I, size_keys: &[&str]) -> String {
    let size = attributes.get(id, key::SIZE).and_then(Value::as_number);
    let sizes = size_keys.iter().filter_map(|key| Some(format!(" {key} {}", real(size?))));
    let fill = output::color(attributes, id).map(|color| format!(" fill \"{color}\""));
    sizes.chain(fill).collect()
}

fn coordinates(point: DrawingPoint) -> String {
    let [x, y, z] = point.0.to_array().map(real);
    format!(" x {x} y {y} z {z}")
}

/// A key for each name: a letter, then letters, digits and underscores.
fn keys(names: &[&str], reserved: &[&str], losses: &mut Losses) -> Vec<String> {
    let taken: HashSet<_> = names.iter().chain(reserved).copied().collect();
    let mut made = HashSet::new();
    let key = |&name: &&str| {
        let mut key = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !key.starts_with(|c: char| c.is_ascii_alphabetic()) {
            key.insert(0, 'a');
        }
        if key != name || reserved.contains(&name) {
            let stem = key.clone();
            for number in made.len() + 1.. {
                if !taken.contains(&*key) && made.insert(key.clone()) {
                    break;
                }
                key = format!("{stem}_{number}");
            }
        }
        key
    };
    let keys: Vec<_> = names.iter().map(key).collect();
    let changed = names.iter().zip(&keys).filter(|(name, key)| name != key);
    losses.named("these names, which are changed:", changed.map(|(name, _)| *name));
    keys
}

fn literal(value: &Value) -> String {
    match value {
        Value::Bool(flag) => u8::from(*flag).to_string(),
        Value::Integer(number) => number.to_string(),
        Value::Real(number) => real(*number),
        Value::Text(text) | Value::Json(text) => quoted(text),
    }
}

/// GML's real numbers need a point, even before an exponent.
fn real(number: f64) -> String {
    let text = format!("{number:?}");
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", encode_entities(text, |c| !c.is_ascii() || c == '\\'))
}
