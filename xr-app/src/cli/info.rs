//! `skein info`: what a graph file holds.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;
use skein_formats::Loaded;
use skein_scene::time::Clock;
use skein_scene::{Attributes, Direction, Id, Kind};

use super::input::InputArgs;
use super::showing::TimeArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graph to read, or - for standard input
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    time: TimeArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Loaded { mut document, format, .. } = args.input.read(&args.file)?;
    let span = document.timeline().map(|it| (it.clock, [it.span.start, it.span.end]));
    if args.time.is_given() {
        args.time.apply(&mut document, &args.file)?;
        document = document.living();
    }
    let (directed, in_words) = match document.direction() {
        Direction::Undirected => (json!(false), "no"),
        Direction::Directed => (json!(true), "yes"),
        Direction::Mixed => (json!("mixed"), "mixed"),
    };
    let (vertices, edges) = (document.vertex_count(), document.edge_count());
    let components = document.component_count();
    let placed = document.vertices().filter_map(|id| document.position(id)).count();
    let attributes = [
        ("vertex", kinds(document.vertex_attributes())),
        ("edge", kinds(document.edge_attributes())),
        ("graph", document.graph_attributes().map(|(name, value)| (name, value.kind())).collect()),
    ];

    let mut out = io::stdout().lock();
    if args.json {
        let report = json!({
            "format": format.name(),
            "vertices": vertices,
            "edges": edges,
            "directed": directed,
            "components": components,
            "placed": placed,
            "time": span.map(|(clock, ends)| match clock {
                Clock::Numbers => json!(ends),
                Clock::Dates => json!(ends.map(|end| clock.spell(end))),
            }),
            "attributes": BTreeMap::from(attributes),
        });
        return Ok(writeln!(out, "{report}")?);
    }
    let mut line = |name: &str, value: &dyn std::fmt::Display| writeln!(out, "{name:<19}{value}");
    line("format", &format)?;
    line("vertices", &vertices)?;
    line("edges", &edges)?;
    line("directed", &in_words)?;
    line("components", &components)?;
    line("placed vertices", &placed)?;
    if let Some((clock, ends)) = span {
        line("time", &ends.map(|end| clock.spell(end)).join(" to "))?;
    }
    for (element, kinds) in attributes.iter().filter(|(_, kinds)| !kinds.is_empty()) {
        let describe = |(name, kind): (&&str, &Kind)| {
            format!("{} ({})", name.escape_debug(), json!(kind).as_str().unwrap_or_default())
        };
        let listed: Vec<_> = kinds.iter().map(describe).collect();
        line(&format!("{element} attributes"), &listed.join(", "))?;
    }
    Ok(())
}

fn kinds<I: Id>(attributes: &Attributes<I>) -> BTreeMap<&str, Kind> {
    attributes.columns().map(|(name, column)| (name, column.kind())).collect()
}
