//! `skein check`: a drawing's crossings and its grid, in exact arithmetic.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::anyhow;
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};
use skein_scene::{Document, DrawingPoint, EdgeId, VertexId};
use skein_view::geometry::{Check, Faults};

use super::input::InputArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The drawing to read, or - for standard input
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// List at most this many offending pairs of each kind. All are counted
    #[arg(long, value_name = "N", default_value_t = 100)]
    list: usize,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Report {
    crossings: u64,
    edges_through_vertices: u64,
    coincident_vertices: u64,
    on_grid: bool,
    max_bends: usize,
    /// Whole numbers of any size.
    r#box: Box<RawValue>,
    volume: Box<RawValue>,
    pairs: Value,
}

/// An element, as JSON and as a person would name it.
trait Named: Copy {
    fn json(self, document: &Document) -> Value;
    fn words(self, document: &Document) -> String;
}

impl Named for VertexId {
    fn json(self, document: &Document) -> Value {
        document.name(self).into()
    }

    fn words(self, document: &Document) -> String {
        format!("{:?}", document.name(self))
    }
}

impl Named for EdgeId {
    fn json(self, document: &Document) -> Value {
        let edge = document.edge(self);
        json!({"index": self.0, "source": edge.source.json(document), "target": edge.target.json(document)})
    }

    fn words(self, document: &Document) -> String {
        let edge = document.edge(self);
        format!(
            "edge {} ({} to {})",
            self.0,
            edge.source.words(document),
            edge.target.words(document)
        )
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let document = &args.input.load(&args.file)?;
    let check = Check::of(document, args.list).map_err(|vertex| {
        let (file, name) = (args.file.display(), document.name(vertex));
        anyhow!("{file}: the vertex {name:?} has no position; `skein layout` gives it one")
    })?;
    let sides = check.grid_box.map(|it| it.sides()).unwrap_or_default().map(|it| it.to_string());
    let volume = check.grid_box.map(|it| it.volume()).unwrap_or_default().to_string();

    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        let report = Report {
            crossings: check.crossings.count,
            edges_through_vertices: check.edges_through_vertices.count,
            coincident_vertices: check.coincident_vertices.count,
            on_grid: check.on_grid,
            max_bends: check.max_bends,
            r#box: RawValue::from_string(format!("[{}]", sides.join(",")))?,
            volume: RawValue::from_string(volume)?,
            pairs: json!({
                "crossings": as_json(&check.crossings, document),
                "edges_through_vertices": as_json(&check.edges_through_vertices, document),
                "coincident_vertices": as_json(&check.coincident_vertices, document),
            }),
        };
        writeln!(out, "{}", serde_json::to_string(&report)?)?;
    } else {
        list(&mut out, "crossings", &check.crossings, document)?;
        list(&mut out, "edges through vertices", &check.edges_through_vertices, document)?;
        list(&mut out, "coincident vertices", &check.coincident_vertices, document)?;
        for (name, value) in [
            ("on the grid", if check.on_grid { "yes" } else { "no" }),
            ("most bends", &check.max_bends.to_string()),
            ("box", &sides.join(" × ")),
            ("volume", &volume),
        ] {
            writeln!(out, "{name:<24}{value}")?;
        }
    }
    Ok(out.flush()?)
}

fn as_json(faults: &Faults<impl Named, impl Named>, document: &Document) -> Value {
    let pairs = faults.listed.iter().map(|(first, second, at)| {
        json!({"first": first.json(document), "second": second.json(document), "at": at.0.to_array()})
    });
    pairs.collect()
}

fn list(
    out: &mut impl Write,
    name: &str,
    faults: &Faults<impl Named, impl Named>,
    document: &Document,
) -> io::Result<()> {
    writeln!(out, "{name:<24}{}", faults.count)?;
    for (first, second, DrawingPoint(at)) in &faults.listed {
        writeln!(out, "  {} and {} at {at}", first.words(document), second.words(document))?;
    }
    match faults.count - faults.listed.len() as u64 {
        more @ 1.. if !faults.listed.is_empty() => {
            writeln!(out, "  and {more} more; --list shows them")
        }
        _ => Ok(()),
    }
}
