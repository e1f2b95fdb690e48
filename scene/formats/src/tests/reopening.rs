//! Whatever edits can make and a writer writes, the reader opens.

use std::io::Write;

use fastrand::Rng;
use skein_scene::{
    Document, DrawingPoint, Edge, EdgeId, Edit, MAX_JSON_DEPTH, MAX_NAME_BYTES, MAX_VALUE_BYTES,
    NewEdge, NewVertex, Value, ValueError, VertexId,
};

use super::check;
use crate::readable::Metered;
use crate::{Format, ReadOptions, read, write, write_tables};

/// Syntax of some format, and characters that some format cannot hold.
const PIECES: &str = "a¦b¦0¦1¦2¦2.0¦007¦-1¦1e3¦1,234¦NA¦ ¦  ¦,¦;¦|¦\t¦\n¦\r¦\r\n¦\0¦\0\0¦\\u{0}¦\\u{d}¦\x1a¦\x1b¦\
    \u{85}¦\u{a0}¦\u{2028}¦\u{feff}¦\u{ffff}¦é¦e\u{301}¦🕸¦\"¦'¦\\¦\\N¦<¦>¦]]>¦&¦&amp;¦&#0;¦#¦# ¦%¦//¦/*¦=¦+¦@¦\
    [¦]¦{¦}¦(¦)¦(0, 1)¦*¦:¦_¦--¦->¦attribute:";
/// Words that some reader acts on.
const WORDS: &str = "¦id¦Id¦source¦Source¦target¦Target¦from¦to¦Type¦Directed¦directed¦x¦y¦z¦r¦g¦b¦label¦Label¦\
    name¦color¦size¦shape¦weight¦Weight¦pinned¦bends¦pos¦key¦parent¦graph¦node¦edge¦nodes¦links¦skein¦lens¦\
    graphics¦skeinId¦width¦dir¦charset¦encoding¦description¦Total¦*Vertices¦sep=;¦%%MatrixMarket¦% bip¦nodedef>";

fn text(random: &mut Rng) -> String {
    let pick = |random: &mut Rng, list: &'static str| {
        random.choice(list.split('¦').collect::<Vec<_>>()).unwrap()
    };
    match random.u8(..100) {
        0 => pick(random, PIECES).repeat(3000),
        1..40 => pick(random, WORDS).to_owned(),
        _ => (0..random.usize(1..4)).map(|_| pick(random, PIECES)).collect(),
    }
}

fn nested(depth: usize) -> Value {
    Value::Json(format!("{}\"]\\\"[\"{}", "[".repeat(depth), "]".repeat(depth)).into())
}

fn real(random: &mut Rng) -> f64 {
    let extremes = [0.0, -0.0, 1.0, 0.5, -2.0, f64::MAX, f64::MIN, 5e-324, 1e21, 1.234];
    random.choice(extremes).unwrap()
}

fn value(random: &mut Rng) -> Value {
    match random.u8(..10) {
        0 => Value::Bool(random.bool()),
        1 | 2 => Value::Integer(random.choice([0, 1, 2, 255, i64::MIN, i64::MAX]).unwrap()),
        3 => Value::Real(real(random)),
        4 => nested(random.choice([1, 120, MAX_JSON_DEPTH, MAX_JSON_DEPTH + 1]).unwrap()),
        5 => Value::Json(serde_json::json!({text(random): [text(random)]}).to_string().into()),
        _ => Value::Text(text(random).into()),
    }
}

/// A document made by edits alone. Those that it refuses are left out.
fn edited(random: &mut Rng) -> Document {
    let mut document = Document::default();
    let point = |random: &mut Rng| DrawingPoint::new(real(random), real(random), real(random));
    // A few columns, so that elements share them.
    let columns = [text(random), text(random), "weight".to_owned()];
    let numbered = random.u8(..4) == 0;
    for _ in 0..random.usize(..16) {
        let attributes = (0..random.usize(..3))
            .map(|_| (columns[random.usize(..3)].as_str().into(), value(random)))
            .collect();
        let slots = document.vertex_slots() as u32;
        let edit = match random.u8(..8) {
            0 => Edit::SetGraphAttribute(text(random).into(), Some(value(random))),
            1..5 if slots > 0 => {
                let [source, target] = [(); 2].map(|()| VertexId(random.u32(..slots)));
                let edge = Edge { source, target, directed: random.bool() };
                let bends = (0..random.usize(..3)).map(|_| point(random)).collect();
                Edit::AddEdge(NewEdge {
                    id: EdgeId(document.edge_slots() as u32),
                    edge,
                    bends,
                    attributes,
                })
            }
            _ => {
                let name = if numbered { slots.to_string() } else { text(random) }.into();
                let position = random.bool().then(|| point(random));
                Edit::AddVertex(NewVertex { id: VertexId(slots), name, position, attributes })
            }
        };
        let _refused = document.apply(&edit);
    }
    document
}

/// The degrees in order, which tell whether vertices were merged or split, whatever their ids.
fn degrees(document: &Document, keep_isolated: bool) -> Vec<usize> {
    let degrees = document.vertices().map(|id| document.degree(id));
    let mut degrees: Vec<_> = degrees.filter(|&degree| keep_isolated || degree > 0).collect();
    degrees.sort_unstable();
    degrees
}

#[test]
fn every_writer_makes_a_file_that_opens_as_the_same_graph() {
    let folder = tempfile::tempdir().unwrap();
    let nodes = folder.path().join("nodes.csv");
    let formats = Format::all().filter(|format| format.is_writable() && !format.is_export());
    let names: Vec<_> = formats.flat_map(Format::extensions).collect();
    for seed in 0..200 {
        let document = edited(&mut Rng::with_seed(seed));
        for name in &names {
            let path = folder.path().join(format!("graph.{name}"));
            let format = Format::of_path(&path).unwrap();
            let mut options = ReadOptions::default();
            if format == Format::Csv {
                write_tables(&path, &nodes, &document).unwrap();
                options.nodes = Some(nodes.clone());
            } else if format == Format::Ncol && document.edge_count() == 0 {
                assert!(write(&path, &document).unwrap_err().cause.contains("has none"));
                continue;
            } else {
                write(&path, &document).unwrap();
            }
            let context = || {
                let file = std::fs::read_to_string(&path).unwrap();
                format!("seed {seed}, .{name}: {:?}", &file[..file.floor_char_boundary(2000)])
            };
            let loaded = read(&path, &options);
            let loaded = loaded.unwrap_or_else(|error| panic!("{error}\n{}", context())).document;
            let keep_isolated = !format.is_table() || options.nodes.is_some();
            let [before, after] = [&document, &loaded].map(|it| degrees(it, keep_isolated));
            assert_eq!(before, after, "{}", context());
            assert!(!format.holds_everything() || loaded == document, "{}", context());
        }
    }
}

#[test]
fn edits_and_files_have_the_same_limits() {
    let folder = tempfile::tempdir().unwrap();
    let (mut document, path) = (Document::default(), folder.path().join("a.skein"));
    let set = |name: &str, value| Edit::SetGraphAttribute(name.into(), Some(value));
    let (name, text) = ("n".repeat(MAX_NAME_BYTES), "v".repeat(MAX_VALUE_BYTES));
    let (long_name, long_text) = (format!("{name}n"), format!("{text}v"));
    let (id, position, attributes) = (VertexId(0), None, Vec::new());
    let vertex = NewVertex { id, name: long_name.as_str().into(), position, attributes };
    for (edit, error) in [
        (set("a", long_text.as_str().into()), ValueError::TooLong),
        (set("a", nested(MAX_JSON_DEPTH + 1)), ValueError::TooDeep),
        (set(&long_name, Value::Bool(true)), ValueError::NameTooLong),
        (Edit::SetVertexAttribute(long_name.as_str().into(), Vec::new()), ValueError::NameTooLong),
        (Edit::AddVertex(vertex), ValueError::NameTooLong),
    ] {
        assert_eq!(document.apply(&edit).unwrap_err(), error.into());
    }
    document.apply(&set(&name, text.as_str().into())).unwrap();
    document.apply(&set("deep", nested(MAX_JSON_DEPTH))).unwrap();
    write(&path, &document).unwrap();
    assert!(read(&path, &ReadOptions::default()).unwrap().document == document);

    let error = write(&folder.path().join("a.graphml"), &document).unwrap_err();
    assert!(error.cause.contains("could not open it again"), "{error}");
    super::refuse("a", format!(r#"{{"nodes": ["{long_name}"]}}"#), "limit of 1 MiB");
    super::refuse("a", format!(r#"{{"nodes": [], "a": "{long_text}"}}"#), "limit of 16 MiB");
}

#[test]
fn a_file_that_outgrows_the_limit_is_not_written() {
    let mut file = Metered::new(Vec::new(), 4, false);
    file.write_all(b"abcd").unwrap();
    assert!(file.write_all(b"e").unwrap_err().to_string().contains("could not open it again"));
}

#[test]
fn what_the_first_release_wrote_and_refused_opens() {
    let drawing =
        |value: &Value| format!(r#"{{"skein": 1, "nodes": [{{"id": "a", "v": {value}}}]}}"#);
    let (deep, deeper) = (nested(120), nested(5000));
    assert_eq!(check("a.skein", drawing(&deep), &format!("a(v={deep}) |")), "");
    let as_text = format!("a(v={:?}) |", deeper.to_string());
    assert!(check("a.skein", drawing(&deeper), &as_text).contains("kept as text"));
    let table = "Source,Target,Type,label\na,a\0,Directed,x\0y\n";
    check("a.csv", table, "a a\0 | a>a\0(label=\"x\\0y\")");
}
