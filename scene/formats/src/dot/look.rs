//! Interpreting Graphviz's attributes: labels, colours, shapes, positions and splines.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glam::DVec3;
use skein_scene::{Color, DrawingPoint, Edge, EdgeId, Value, VertexId, key};

use super::tokens::{Id, IdKind, Settings};
use super::write::SOLID;
use crate::error::{Fault, Parsed, quote};
use crate::scan::decode_entities;
use crate::sink::{Row, Sink};
use crate::values;

/// Positions are in points, and sizes in inches.
const POINTS_PER_INCH: f64 = 72.0;
/// The attributes that are numbers even in quotes, as most programs write them.
const NUMERIC: [&str; 6] = [key::WEIGHT, key::SIZE, "width", "height", "penwidth", "len"];

/// An element's last setting of each name. An empty value undoes a default.
struct FinalSettings<'a>(BTreeMap<Cow<'a, str>, Id<'a>>);

impl<'a> FinalSettings<'a> {
    fn new(settings: Settings<'a>) -> Self {
        let mut look: BTreeMap<_, _> = settings.into_iter().collect();
        look.retain(|name, id| !id.text.is_empty() || name == key::LABEL);
        Self(look)
    }

    fn take(&mut self, name: &str) -> Option<Cow<'a, str>> {
        self.0.remove(name).map(|id| id.text)
    }

    /// The remaining settings as attributes, for an element whose label says `name` for `\N`.
    fn row(self, name: &str) -> Row<'a> {
        let kept = self.0.into_iter().filter(|(key, id)| key != key::LABEL || id.text != "\\N");
        kept.map(|(key, id)| (key.clone(), value(&key, &id, name))).collect()
    }
}

fn value(key: &str, id: &Id<'_>, name: &str) -> Value {
    let typed = match (key, id.kind) {
        (key::LABEL, IdKind::Html) => Some(Value::Text(html_text(&id.text).into())),
        (key::LABEL, _) => Some(Value::Text(label_text(&id.text, name).into())),
        (key::COLOR, _) => color(&id.text).map(values::color),
        (_, IdKind::Bare) => {
            values::untyped_number(&id.text).or(values::boolean(&id.text).map(Value::Bool))
        }
        _ => values::untyped_number(&id.text).filter(|_| NUMERIC.contains(&key)),
    };
    typed.unwrap_or_else(|| (*id.text).into())
}

pub fn apply_to_graph(name: &str, id: &Id<'_>, sink: &mut Sink) -> Parsed {
    if id.text.is_empty() || name == "charset" {
        return Ok(());
    }
    sink.graph_value(values::unescape_name(name), value(name, id, ""))
}

pub fn apply_to_vertex(id: VertexId, settings: Settings<'_>, sink: &mut Sink) -> Parsed {
    let (mut look, mut row) = (FinalSettings::new(settings), Row::new());
    if let Some(text) = look.take("pos") {
        let position = point(text.trim_end_matches('!')).ok_or_else(|| {
            Fault::at(&text, format_args!("pos must be \"x,y\" or \"x,y,z\", not {}", quote(&text)))
        })?;
        sink.set_position(id, position)?;
        if text.ends_with('!') {
            row.push((key::PINNED.into(), Value::Bool(true)));
        }
        let sides = ["width", "height"].map(|side| values::real(&look.0.get(side)?.text));
        let size = sides.into_iter().flatten().reduce(f64::min).filter(|&size| size > 0.0);
        if let Some(size) = size {
            row.push((key::SIZE.into(), Value::Real(size * POINTS_PER_INCH)));
        }
    }
    if let Some(fill) = look.0.remove("fillcolor")
        && let Some(outline) = look.0.insert(key::COLOR.into(), fill)
    {
        look.0.insert("outline".into(), outline);
    }
    let outline = look.0.get(key::SHAPE).and_then(|id| values::shape_for_outline(&id.text));
    if let Some(solid) = look.take(SOLID).or(outline.map(Cow::from)) {
        look.0.insert(key::SHAPE.into(), Id { text: solid, kind: IdKind::Quoted });
    }
    row.append(&mut look.row(sink.document().name(id)));
    sink.vertex_row(id, &mut row)
}

pub fn add_edge(id: EdgeId, edge: Edge, settings: Settings<'_>, sink: &mut Sink) -> Parsed {
    let mut look = FinalSettings::new(settings);
    let says = |name, text| look.0.get(name).is_some_and(|id| id.text == text);
    // Skein's mark of an undirected edge among directed ones. `dir` alone only hides the arrow.
    let undirected = says("directed", "false") && says("dir", "none");
    if undirected {
        look.0.retain(|name, _| name != "directed" && name != "dir");
    }
    sink.edge(edge.source, edge.target, edge.directed && !undirected)?;
    let ends = [edge.source, edge.target].map(|end| sink.document().position(end));
    if let [Some(from), Some(to)] = ends
        && let Some(bends) = look.take("pos").and_then(|text| spline(&text, from, to))
    {
        sink.set_bends(id, bends)?;
        let pen = look.0.get("penwidth").and_then(|id| values::real(&id.text));
        sink.edge_value(id, key::SIZE, Value::Real(pen.unwrap_or(1.0)))?;
    }
    sink.edge_row(id, &mut look.row(""))
}

fn point(text: &str) -> Option<DrawingPoint> {
    values::point(&text.split(',').map(values::real).collect::<Option<Vec<_>>>()?)
}

/// Bends along a chain of cubic Béziers, without those that the edge would pass through anyway.
fn spline(text: &str, from: DrawingPoint, to: DrawingPoint) -> Option<Vec<DrawingPoint>> {
    let words = text.split(';').next()?.split_whitespace();
    let controls = words.filter(|word| !word.starts_with(['e', 's'])).map(|it| Some(point(it)?.0));
    let controls: Vec<DVec3> = controls.collect::<Option<_>>()?;
    let mut samples = Vec::new();
    for &[a, b, c, d] in controls.array_windows().step_by(3) {
        samples.extend([0.25, 0.5, 0.75, 1.0].map(|t| {
            let (left, middle, right) = (a.lerp(b, t), b.lerp(c, t), c.lerp(d, t));
            left.lerp(middle, t).lerp(middle.lerp(right, t), t)
        }));
    }
    // The last is on the target's outline.
    *samples.last_mut()? = to.0;
    let (mut bends, mut last) = (Vec::new(), from.0);
    for &[here, next] in samples.array_windows() {
        if (here - last).reject_from_normalized((next - last).normalize_or_zero()).length() > 1.0 {
            bends.push(DrawingPoint(here));
            last = here;
        }
    }
    Some(bends)
}

/// A colour that CSS does not know: `gray50`, `red3`, `0.6 0.5 1`, or the first of a list.
fn color(text: &str) -> Option<Color> {
    if Color::parse(text).is_some() {
        return None;
    }
    let first = text.split([':', ';']).next()?.rsplit('/').next()?;
    let numbers = first.split([' ', ',']).filter(|word| !word.is_empty()).map(values::real);
    if let Some(&[hue, saturation, value]) = numbers.collect::<Option<Vec<_>>>().as_deref() {
        let (white, black) = ((1.0 - saturation) * value * 100.0, (1.0 - value) * 100.0);
        return Color::parse(&format!("hwb({} {white}% {black}%)", hue * 360.0));
    }
    let name = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let (black, number) = (Color::hex(0), first[name.len()..].parse::<u8>().ok());
    match (name.to_ascii_lowercase().as_str(), number) {
        ("gray" | "grey", Some(level)) => {
            Some(black.mix(Color::hex(0xffffff), f64::from(level) / 100.0))
        }
        // X11 has each hue at its brightest, and then in three darker steps.
        (_, Some(step @ 1..=4)) if let Some(base) = Color::parse(name) => {
            let brightest = f64::from(base.0[..3].iter().copied().max()?.max(1));
            Some(black.mix(base, [255.0, 238.0, 205.0, 139.0][usize::from(step - 1)] / brightest))
        }
        _ => Color::parse(first),
    }
}

fn label_text(label: &str, name: &str) -> String {
    let (mut text, mut rest) = (String::new(), label.chars());
    while let Some(c) = rest.next() {
        match (c == '\\').then(|| rest.next()).flatten() {
            Some('n' | 'l' | 'r') => text.push('\n'),
            // Bounded, or a long name and a long label would multiply.
            Some('N') if text.len() <= label.len() + name.len() => text += name,
            other => text.push(other.unwrap_or(c)),
        }
    }
    decode_entities(&text).into_owned()
}

/// The words of an HTML label, without its markup.
fn html_text(html: &str) -> String {
    let mut text = String::new();
    for (index, piece) in html.split('<').enumerate() {
        let (tag, words) = piece.split_once('>').filter(|_| index > 0).unwrap_or(("", piece));
        let tag = tag.to_ascii_lowercase();
        text.extend([if tag.starts_with("br") || tag.starts_with("td") { " " } else { "" }, words]);
    }
    decode_entities(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
}
