//! Seeded round trips, and mutations of good files.

use std::io::BufWriter;

use fastrand::Rng;
use skein_scene::{
    Builder, Color, Document, DrawingPoint, Prop, PropShape, Stage, Value, VertexId, key,
};

use super::brief;
use super::readers::SAMPLES;
use crate::output::Losses;
use crate::{Format, ReadOptions, read_bytes};

const PIECES: [&str; 26] = [
    "a",
    "b",
    "007",
    "1e3",
    "NA",
    " ",
    ",",
    ";",
    "\t",
    "\n",
    "\"",
    "'",
    "\\n",
    "<",
    "&amp;",
    "é",
    "河",
    "🕸",
    "#",
    "%",
    "=1",
    "-",
    "[",
    "{",
    "*",
    "attribute:",
];
const NAMES: [&str; 12] = [
    "id",
    "x",
    "source",
    "bends",
    "directed",
    "pos",
    "Type",
    "key",
    "a b",
    "é",
    "r",
    "attribute:x",
];

fn text(random: &mut Rng) -> String {
    (0..random.usize(1..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect()
}

fn real(random: &mut Rng) -> f64 {
    (random.f64() - 0.5) * 10_f64.powi(random.i32(-9..20))
}

fn point(random: &mut Rng) -> DrawingPoint {
    DrawingPoint::new(real(random), real(random), real(random))
}

/// A document with all that `format` is said to keep.
fn document(random: &mut Rng, format: Format) -> Document {
    if format == Format::Mg2 {
        return mg2_document(random);
    }
    let (list, pajek, native) = (
        matches!(format, Format::EdgeList | Format::Ncol),
        format == Format::Pajek,
        format == Format::Native,
    );
    let drawn = !format.is_table();
    let (mut builder, count) = (Builder::default(), random.usize(1..7));
    let name = |random: &mut Rng, number: usize| match pajek {
        true => (number + 1).to_string(),
        // An id in an edge list is one word.
        false if list => format!("v{number}{}", text(random).replace([' ', '\t', '\n', '#'], "")),
        false => format!("{}{}{}", text(random), number, text(random)),
    };
    let names: Vec<_> = (0..count).map(|number| name(random, number)).collect();
    let mut column = || match format {
        Format::Gml => "plain",
        _ => NAMES[random.usize(..NAMES.len())],
    };
    let (vertex_column, edge_column, kind) = (column(), column(), random.u8(..4));
    let value = |random: &mut Rng| match kind {
        0 => Value::Integer(random.i64(..)),
        1 => Value::Real(real(random)),
        2 if format != Format::Gml => Value::Bool(random.bool()),
        _ if native && random.bool() => Value::Json("[1, {\"a\": null}]".into()),
        _ => Value::Text(format!("{}q{}", text(random), text(random)).into()),
    };
    for (number, name) in names.iter().enumerate().filter(|_| drawn) {
        let id = builder.vertex(name);
        if random.u8(..5) > 0 {
            let beyond_page = point(random).0.with_x(2.0 + random.f64());
            builder.set_position(id, DrawingPoint(beyond_page)).unwrap();
        }
        if pajek || random.bool() {
            let label = format!("{}{number}", text(random));
            builder.set_vertex_attribute(id, key::LABEL, label.as_str().into());
            let color = Color::hex(random.u32(..1 << 24)).to_string();
            builder.set_vertex_attribute(id, key::COLOR, color.as_str().into());
        }
        if !pajek && random.bool() {
            builder.set_vertex_attribute(id, vertex_column, value(random));
        }
    }
    let (edges, arcs) = (random.usize(1..9), if list { 0 } else { random.usize(..9) });
    for index in 0..edges {
        let [source, target]: [VertexId; 2] =
            [(); 2].map(|()| builder.vertex(&names[random.usize(..count)]));
        let id = builder.edge(source, target, index < arcs);
        if random.bool() {
            builder.set_edge_attribute(id, key::WEIGHT, Value::Real(random.f64() + 1e-9));
        }
        if !list && !pajek && random.bool() {
            builder.set_edge_attribute(id, edge_column, value(random));
        }
        if drawn && !pajek && random.bool() {
            builder.set_bends(id, vec![point(random), point(random)]).unwrap();
        }
    }
    if native {
        builder.set_directed_by_default(random.bool());
        builder.set_graph_attribute(vertex_column, value(random));
        let shape = PropShape::Text { at: point(random), text: text(random), height: real(random) };
        let props = vec![Prop { shape, color: Color([1, 2, 3, 4]) }];
        builder.set_stage(Stage { props, axes: true, ..Stage::default() }).unwrap();
    }
    builder.finish()
}

/// MG2 has only geometry, colours and sizes, and ids of one word. Some here are its own keys.
fn mg2_document(random: &mut Rng) -> Document {
    let (mut builder, count) = (Builder::default(), random.u32(1..7));
    let look = |random: &mut Rng| {
        let color = Color::hex(random.u32(..1 << 24) | 0x80).to_string();
        let both =
            [(key::COLOR, color.as_str().into()), (key::SIZE, Value::Real(real(random).abs()))];
        Vec::from_iter(both.into_iter().filter(|_| random.bool()))
    };
    for name in &["7", "pos", "#é", "8", "bend", "\"a\""][..count as usize] {
        let id = builder.vertex(name);
        if random.u8(..5) > 0 {
            builder.set_position(id, point(random)).unwrap();
        }
        for (name, value) in look(random) {
            builder.set_vertex_attribute(id, name, value);
        }
    }
    for _ in 0..random.usize(..9) {
        let id = builder.edge(VertexId(random.u32(..count)), VertexId(random.u32(..count)), false);
        builder.set_bends(id, (0..random.usize(..3)).map(|_| point(random)).collect()).unwrap();
        for (name, value) in look(random) {
            builder.set_edge_attribute(id, name, value);
        }
    }
    builder.finish()
}

fn written(document: &Document, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut out = BufWriter::new(&mut bytes as _);
    format.write(document, &mut out, &mut Losses::default()).unwrap();
    drop(out);
    bytes
}

fn both_ways() -> impl Iterator<Item = Format> {
    Format::all().filter(|format| format.is_writable() && !format.is_export())
}

#[test]
fn what_a_format_keeps_comes_back() {
    let mut random = Rng::with_seed(7);
    for format in both_ways().flat_map(|format| [format; 300]) {
        let document = document(&mut random, format);
        let bytes = written(&document, format);
        let file = String::from_utf8_lossy(&bytes);
        let loaded = read_bytes(&format!("a.{}", format.name()), &bytes, &ReadOptions::default());
        let loaded = loaded.unwrap_or_else(|error| panic!("{error}\n{file}"));
        assert_eq!(brief(&loaded.document), brief(&document), "\n{file}");
        assert_eq!(loaded.warnings, [""; 0], "\n{file}");
        assert!(!format.holds_everything() || loaded.document == document, "{file}");
    }
}

#[test]
fn mg2_has_gluskaps_records_and_says_what_it_leaves_out() {
    let drawing = r##"{"directed": true, "nodes": [
        {"id": "a b", "x": 1, "y": 2.5, "z": 0, "color": "#ff8000", "label": "A"}, {"id": "2"}], "links": [
        {"source": "a b", "target": "2", "size": 0.5}, {"source": "2", "target": "2", "bends": [[0, 0, 1], [0, 1, 1]]}]}"##;
    let document = read_bytes("a", drawing.as_bytes(), &ReadOptions::default()).unwrap().document;
    let folder = tempfile::tempdir().unwrap();
    let warnings = crate::write(&folder.path().join("a.mg2"), &document).unwrap().join("\n");
    assert_eq!(
        std::fs::read_to_string(folder.path().join("a.mg2")).unwrap(),
        "fileformat id MG2 version 1\nvert id 0 pos 1 2.5 0 rgb 1 0.502 0\nvert id 1\n\
         edge src 0 tgt 1 radius 0.25\ndummy id 3 pos 0 0 1\ndummy id 4 pos 0 1 1\n\
         super src 1 tgt 1 bend 2 3 4\n"
    );
    for lost in ["label", "directions", "not one word"] {
        assert!(warnings.contains(lost), "{warnings}");
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_graph_that_can_be_saved() {
    let mut random = Rng::with_seed(11);
    let mut files: Vec<_> = both_ways().map(|it| written(&document(&mut random, it), it)).collect();
    files.extend(SAMPLES.map(|(text, _)| text.into()));
    files.extend(super::tables::CLEAR.iter().map(|(text, _)| text.as_bytes().to_vec()));
    files.extend(super::programs::CLEAR.iter().map(|(text, _)| text.as_bytes().to_vec()));
    files.extend([";a;b\na;0;2\nb;2;0\n", "0 1 0\n1 0 1\n0 1 0", "Id,x,y\n1,2,3"].map(Vec::from));
    for mut bytes in files.iter().flat_map(|file| std::iter::repeat_n(file.clone(), 150)) {
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=bytes.len());
            let end = (start + random.usize(..6)).min(bytes.len());
            let piece = ["", PIECES[random.usize(..PIECES.len())], "0"][random.usize(..3)];
            bytes.splice(start..end, piece.bytes());
        }
        match read_bytes("a", &bytes, &ReadOptions::default()) {
            Err(error) => assert!(!error.cause.is_empty() && error.file == "a"),
            Ok(loaded) if loaded.document.vertex_count() < 100 => {
                let saved = written(&loaded.document, Format::Native);
                let again = read_bytes("a", &saved, &ReadOptions::default()).unwrap();
                assert_eq!(again.document, loaded.document);
            }
            Ok(_) => {}
        }
    }
}
