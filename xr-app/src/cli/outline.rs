//! `skein outline`: the iconic drawing of a scene file, and what the file holds.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde_json::{Value, json};
use skein_formats::scenes::{self, Scene};
use skein_outline::{Cascade, Counts, Diagram, NodeId, Port, SceneGraph, View};

use super::input::warn;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A VRML97, X3D, glTF or GLB file
    scene: PathBuf,
    /// The node to show in detail: its name, or else its type [default: the root]
    #[arg(long, value_name = "NAME")]
    select: Option<String>,
    /// Draw the whole tree, tidily
    #[arg(long)]
    full: bool,
    /// List the routes that fire, hop by hop, when this output sends an event
    #[arg(long, value_name = "NODE.FIELD")]
    cascade: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Write the drawing
    #[arg(short, long, value_name = "OUT.svg")]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Scene { graph: scene, warnings } = scenes::read(&args.scene)?;
    warn(&warnings);
    let find = |name: &str| {
        scene.find(name).with_context(|| {
            format!("{}: no node has the name or type {name:?}", args.scene.display())
        })
    };
    let selected = args.select.as_deref().map(find).transpose()?.unwrap_or(0);
    let output = args.cascade.as_deref().map(|text| {
        let (name, field) =
            text.rsplit_once('.').context("--cascade takes an output as NODE.FIELD")?;
        anyhow::Ok(Port { node: find(name)?, field: field.into() })
    });
    let hops = output.transpose()?.map(|output| hops(&scene, &output));
    let diagram = if args.full {
        Diagram::full(&scene, selected)
    } else {
        Diagram::iconic(&scene, &View { selected, ..View::default() })
    };

    if let Some(path) = &args.output {
        ensure!(
            skein_formats::has_extension(path, "svg"),
            "{}: `skein outline` writes an .svg file",
            path.display()
        );
        skein_formats::atomic::write(path, |out| {
            scenes::write_svg(&diagram.marks(&scene, &[]), out)
        })?;
    }
    let (Counts { nodes, defs, uses, routes, depth }, mut out) =
        (scene.counts(), io::stdout().lock());
    if args.json {
        let report = json!({
            "nodes": nodes, "defs": defs, "uses": uses, "routes": routes, "depth": depth,
            "warnings": warnings, "selected": describe(&scene, selected), "cascade": hops, "drawing": drawing(&scene, &diagram),
        });
        writeln!(out, "{report}")?;
    } else if args.output.is_none() || hops.is_some() {
        writeln!(out, "{nodes} nodes, {defs} DEFs, {uses} USEs, {routes} ROUTEs, {depth} deep")?;
        let path: Vec<_> = scene
            .ancestry(selected)
            .map(|id| scene.nodes()[id].title().escape_debug().to_string())
            .collect();
        writeln!(out, "{}", path.into_iter().rev().collect::<Vec<_>>().join(" > "))?;
        for field in &scene.nodes()[selected].fields {
            writeln!(
                out,
                "  {} {}",
                field.name.escape_debug(),
                field.text.replace(char::is_control, " ")
            )?;
        }
        for (number, hop) in (1..).zip(hops.into_iter().flatten()) {
            hop.iter().try_for_each(|[from, to]| {
                writeln!(out, "hop {number}: {} to {}", from.escape_debug(), to.escape_debug())
            })?;
        }
    }
    Ok(())
}

/// The two ends of each route that fires, for each hop.
fn hops(scene: &SceneGraph, output: &Port) -> Vec<Vec<[String; 2]>> {
    let (mut cascade, mut hops) = (Cascade::start(scene, output), Vec::new());
    while !cascade.firing.is_empty() {
        let routes = cascade.firing.iter().map(|&index| &scene.routes()[index]);
        hops.push(
            routes.map(|route| [&route.from, &route.to].map(|port| scene.describe(port))).collect(),
        );
        cascade.step(scene);
    }
    hops
}

fn describe(scene: &SceneGraph, id: NodeId) -> Value {
    let node = &scene.nodes()[id];
    let fields: Vec<_> =
        node.fields.iter().map(|field| json!({"name": field.name, "text": field.text})).collect();
    json!({"type": node.kind, "name": node.name, "fields": fields})
}

fn drawing(scene: &SceneGraph, diagram: &Diagram) -> Value {
    let lower = |name: &dyn std::fmt::Debug| format!("{name:?}").to_lowercase();
    let glyphs = diagram.glyphs.iter().map(|glyph| {
        let (title, rect) = (scene.nodes()[glyph.target].title(), [glyph.rect.min, glyph.rect.max]);
        json!({"shape": lower(&glyph.shape), "region": lower(&glyph.region), "rect": rect, "count": glyph.count, "title": title, "parent": glyph.parent})
    });
    let arrows = diagram.arrows.iter().map(|arrow| {
        json!({"kind": if arrow.routes.is_empty() { "use" } else { "route" }, "from": arrow.ends[0], "to": arrow.ends[1], "count": arrow.count})
    });
    json!({"glyphs": glyphs.collect::<Vec<_>>(), "arrows": arrows.collect::<Vec<_>>()})
}
