//! `skein outline`: the iconic drawing of a scene file, and what the file holds.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde_json::{Value, json};
use skein_formats::scenes::{self, Scene};
use skein_outline::{Cascade, Counts, Diagram, NodeId, Port, Route, SceneGraph, View};

use super::input::warn;

/// The text shows so many numbers of a value. JSON has them all.
const MAX_NUMBERS: usize = 12;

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
    /// How far through its cycle a timer is in that cascade, from 0 to 1
    #[arg(long, value_name = "F", default_value_t = Cascade::HALFWAY, requires = "cascade",
        value_parser = fraction)]
    fraction: f64,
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
    let cascade = args.cascade.as_deref().map(|text| {
        let (name, field) =
            text.rsplit_once('.').context("--cascade takes an output as NODE.FIELD")?;
        let output = Port { node: find(name)?, field: field.into() };
        let (cascade, hops) = follow(&scene, &output, args.fraction);
        if hops.is_empty() {
            let starts = scene.routes_at(output.node).iter().map(|&it| &scene.routes()[it].from);
            let own = starts.filter(|it| it.node == output.node).map(|it| &it.field);
            let own = BTreeSet::from_iter(own);
            tracing::warn!("no ROUTE leaves {text:?}; that node's outputs with one are {own:?}");
        }
        anyhow::Ok((cascade, hops))
    });
    let cascade = cascade.transpose()?;
    let ends = |route: &Route| [&route.from, &route.to].map(|port| scene.describe(port));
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
            scenes::write_svg(&diagram.marks(&scene, None), out)
        })?;
    }
    let (Counts { nodes, defs, uses, routes, depth }, mut out) =
        (scene.counts(), io::stdout().lock());
    if args.json {
        let by_hop = |of: &dyn Fn(&Cascade, &Route) -> Value| {
            let (cascade, hops) = cascade.as_ref()?;
            let hop = |hop: &Vec<&Route>| hop.iter().map(|route| of(cascade, route)).collect();
            Some(hops.iter().map(hop).collect::<Vec<Value>>())
        };
        let hops = by_hop(&|_, route| json!(ends(route)));
        let values = by_hop(&|cascade, route| json!(cascade.value(route)));
        let report = json!({
            "nodes": nodes, "defs": defs, "uses": uses, "routes": routes, "depth": depth,
            "warnings": warnings, "selected": describe(&scene, selected), "cascade": hops, "values": values,
            "drawing": drawing(&scene, &diagram),
        });
        writeln!(out, "{report}")?;
    } else if args.output.is_none() || cascade.is_some() {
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
        let Some((cascade, hops)) = cascade else { return Ok(()) };
        for (number, hop) in (1..).zip(hops) {
            for route in hop {
                let [from, to] = ends(route).map(|end| end.escape_debug().to_string());
                let value = cascade.value_suffix(route, MAX_NUMBERS);
                writeln!(out, "hop {number}: {from} to {to}{value}")?;
            }
        }
    }
    Ok(())
}

/// A cascade at its end, and the routes that fired in each hop.
fn follow<'a>(
    scene: &'a SceneGraph,
    output: &Port,
    fraction: f64,
) -> (Cascade, Vec<Vec<&'a Route>>) {
    let (mut cascade, mut hops) = (Cascade::start(scene, output, fraction), Vec::new());
    while !cascade.firing.is_empty() {
        hops.push(cascade.firing.iter().map(|&index| &scene.routes()[index]).collect());
        cascade.step(scene);
    }
    (cascade, hops)
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("give a number from 0 to 1")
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
