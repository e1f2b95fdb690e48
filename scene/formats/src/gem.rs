//! The format of gem3Ddraw: `vertices edges y|n`, then `name shape colour` and `from to` lines.

use skein_scene::{Color, key};
use skein_view::figure::Shape;

use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, scan, values};

/// Whether the text begins with the counts, and a vertex with its shape.
pub fn detect(text: &str) -> bool {
    let mut lines = scan::lines(text, '#');
    let has_shape = |line| matches!(words(line)[..], [_, name, _] if shape(name).is_some());
    lines.next().is_some_and(|line| header(line).is_ok()) && lines.next().is_some_and(has_shape)
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let mut lines = scan::lines(text, '#');
    let first = lines.next().unwrap_or(text);
    let (vertices, edges, directed) = header(first)?;
    sink.check_capacity(vertices, edges).map_err(|fault| fault.or_at(first))?;
    sink.set_directed(directed);
    for line in lines.by_ref().take(vertices as usize) {
        let [name, solid, color] = words(line)[..] else {
            fail!(line, "each of the {vertices} vertices needs a line `name shape colour`");
        };
        let id = sink.new_vertex(name).map_err(|fault| fault.or_at(line))?;
        let (shape, rgb) = (shape(solid), Color::parse(color));
        for (word, known, what) in
            [(solid, shape.is_some(), "shape"), (color, rgb.is_some(), "colour")]
        {
            if !known {
                sink.warn_once(what, || Fault::at(word, format!("{} is no {what}", quote(word))));
            }
        }
        sink.vertex_value(id, key::SHAPE, shape.map_or(solid, |shape| shape.name()).into())?;
        // The program's green is the pure one, which CSS calls lime.
        let rgb =
            if color.eq_ignore_ascii_case("green") { Some(Color::hex(0x00ff00)) } else { rgb };
        sink.vertex_value(id, key::COLOR, rgb.map_or(color.into(), values::color))?;
    }
    for line in lines {
        let [source, target] = words(line)[..] else { fail!(line, "an edge is a line `from to`") };
        let [source, target] =
            [source, target].map(|end| sink.known_vertex(end).map_err(|it| it.or_at(end)));
        sink.edge(source?, target?, directed)?;
    }
    let found = (sink.document().vertex_count() as u64, sink.document().edge_count() as u64);
    if found != (vertices, edges) {
        let (vertices, edges) = found;
        fail!(first, "these counts are wrong: the file has {vertices} vertices and {edges} edges");
    }
    Ok(())
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take_while(|word| *word != "#").take(4).collect()
}

fn header(line: &str) -> Parsed<(u64, u64, bool)> {
    let [vertices, edges, directed @ ("y" | "Y" | "n" | "N")] = words(line)[..] else {
        fail!(line, "the first line must be `vertices edges y|n`, where y means directed");
    };
    let [vertices, edges] = [vertices, edges].map(|count| values::expect_count(count, "a count"));
    Ok((vertices?, edges?, directed.eq_ignore_ascii_case("y")))
}

fn shape(name: &str) -> Option<Shape> {
    match name.to_ascii_lowercase().as_str() {
        "quader" => Some(Shape::Box),
        // So the format's own description spells it.
        "spere" => Some(Shape::Sphere),
        other => Shape::parse(other),
    }
}
