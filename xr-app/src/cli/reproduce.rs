//! `skein reproduce`: the runs that a drawing records, once more.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, bail, ensure};
use skein_plugins::{Plugin, PluginHost, PluginKind, PluginOrigin, RunRequest};
use skein_scene::lens::Lens;
use skein_scene::{Document, Edit, ProvenanceEntry, words};
use skein_table::Table;

use super::input::InputArgs;
use super::run::LimitArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The drawing
    file: PathBuf,
    /// A plug-in that it needs, and that is not installed
    #[arg(long = "plugin", value_name = "FILE")]
    plugins: Vec<PathBuf>,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (stored, host, file) =
        (args.input.load(&args.file)?, PluginHost::for_user(), args.file.display());
    let runs = stored.provenance().runs();
    ensure!(
        !runs.is_empty(),
        "{file}: it records no run of a plug-in; only a .skein file that Skein has written does"
    );
    let mut known = host.list();
    known.extend(
        args.plugins
            .iter()
            .map(|path| Plugin::read(path, PluginKind::Layout))
            .collect::<Result<Vec<_>, _>>()?,
    );
    let plugins = runs.iter().map(|run| find(run, &known)).collect::<anyhow::Result<Vec<_>>>();
    let plugins = plugins.with_context(|| file.to_string())?;
    let is_generated = match plugins[0].files() {
        files if files.iter().any(|file| skein_formats::has_extension(file, "py")) => {
            presumed_kind(&runs[0]) == PluginKind::Generator
        }
        _ => plugins[0].manifest().kind == PluginKind::Generator,
    };
    if let Some(run) =
        runs[usize::from(is_generated)..].iter().find(|run| wrote(run, ProvenanceEntry::STRUCTURE))
    {
        bail!(
            "{file}: {:?} added or removed vertices or edges, and the graph that it began with is not stored",
            run.plugin
        );
    }

    let attempt = |keeps_positions| -> anyhow::Result<Vec<String>> {
        let mut document =
            if is_generated { Document::default() } else { before_runs(&stored, keeps_positions)? };
        for (run, plugin) in runs.iter().zip(&plugins) {
            let lens = Lens { window: run.window, ..document.lens().clone() };
            document.apply(&document.lens_edit(&lens))?;
            host.run(&request(run, plugin, &args.limits), &mut document, |_| {})?;
            rename_outputs(run, &mut document)?;
        }
        Ok(differences(&stored, &document))
    };
    // Some runs make positions from nothing, and some build on those that a file or a person gave.
    let has_positions =
        !is_generated && runs.iter().any(|run| wrote(run, ProvenanceEntry::POSITIONS));
    let found = match attempt(!has_positions) {
        Ok(found) if found.is_empty() || !has_positions => found,
        Ok(found) => attempt(true).ok().filter(|second| second.is_empty()).unwrap_or(found),
        Err(_) if has_positions => attempt(true)?,
        Err(error) => return Err(error),
    };

    let mut out = io::stdout().lock();
    for (run, plugin) in runs.iter().zip(plugins) {
        let other = if plugin.has_hash(&run.sha256) {
            String::new()
        } else {
            format!(", by another build than Skein {:?} had", run.skein)
        };
        writeln!(out, "ran {} with seed {}{other}", plugin.manifest().name, run.seed)?;
    }
    found.iter().try_for_each(|difference| writeln!(out, "{difference}"))?;
    ensure!(found.is_empty(), "{file}: its runs do not give what is stored");
    Ok(writeln!(out, "they give exactly what is stored")?)
}

/// Gives the columns that a run has just written the names that a person has given them since.
fn rename_outputs(run: &ProvenanceEntry, document: &mut Document) -> anyhow::Result<()> {
    for (new, old) in &run.renamed {
        let tables = [Table::vertices(document), Table::edges(document)];
        let Some(table) = tables.into_iter().find(|table| table.has_column(old)) else { continue };
        let change = table.rename_column(old, new)?;
        document.apply(&change.edit)?;
    }
    Ok(())
}

fn wrote(run: &ProvenanceEntry, what: &str) -> bool {
    run.wrote.iter().any(|name| name == what)
}

/// Python source without a manifest is of the kind that the command asked for, which is not recorded.
fn presumed_kind(run: &ProvenanceEntry) -> PluginKind {
    match &run.wrote[..] {
        _ if wrote(run, ProvenanceEntry::STRUCTURE) => PluginKind::Generator,
        [only] if only == ProvenanceEntry::POSITIONS => PluginKind::Layout,
        _ => PluginKind::Analysis,
    }
}

/// Only by its hash, so that a drawing cannot name a file. A later build of a bundled one is tried too.
fn find<'a>(run: &ProvenanceEntry, known: &'a [Plugin]) -> anyhow::Result<&'a Plugin> {
    let is_successor =
        |it: &&Plugin| *it.origin() == PluginOrigin::Bundled && it.manifest().name == run.plugin;
    known.iter().find(|it| it.has_hash(&run.sha256)).or(known.iter().find(is_successor)).with_context(|| {
        let version = run.version.as_ref().map(|it| format!(" {}", it.escape_debug())).unwrap_or_default();
        let (name, hash) = (&run.plugin, run.sha256.escape_debug());
        let other = known.iter().rfind(|it| it.manifest().name == *name).map(|it| format!("; the one here has {}", it.hash()));
        let install = format!("`skein plugins install {}{}`", name.escape_debug(), version.replace(' ', "@"));
        format!("it needs the plug-in {name:?}{version} with the SHA-256 {hash}{}. Get it with {install}, or name its file with --plugin", other.unwrap_or_default())
    })
}

fn request(run: &ProvenanceEntry, plugin: &Plugin, limits: &LimitArgs) -> RunRequest {
    let (settings, answers) = run
        .settings()
        .partition(|(key, _)| plugin.manifest().parameters.iter().any(|it| it.name == *key));
    RunRequest {
        plugin: match plugin.origin() {
            PluginOrigin::File(path) => {
                std::path::absolute(path).unwrap_or(path.clone()).display().to_string()
            }
            _ => run.plugin.clone(),
        },
        presumed_kind: presumed_kind(run),
        camera: run.camera,
        settings,
        answers,
        seed: run.seed,
        limits: limits.limits(),
        // Whatever it changes is thrown away.
        allow: true,
        ..RunRequest::default()
    }
}

fn written_attributes(document: &Document) -> std::collections::BTreeSet<&str> {
    document.provenance().runs().iter().flat_map(|run| &run.wrote).map(String::as_str).collect()
}

/// The drawing without what its runs wrote.
fn before_runs(stored: &Document, keeps_positions: bool) -> anyhow::Result<Document> {
    let (mut document, mut edits) = (stored.clone(), vec![Edit::SetProvenance(Default::default())]);
    for name in written_attributes(stored) {
        let (vertices, edges) =
            (stored.vertex_attributes().column(name), stored.edge_attributes().column(name));
        edits.extend(vertices.map(|it| {
            Edit::SetVertexAttribute(name.into(), it.iter().map(|(id, _)| (id, None)).collect())
        }));
        edits.extend(edges.map(|it| {
            Edit::SetEdgeAttribute(name.into(), it.iter().map(|(id, _)| (id, None)).collect())
        }));
        edits.push(Edit::SetGraphAttribute(name.into(), None));
    }
    if !keeps_positions {
        edits.push(Edit::SetBends(
            stored.bent_edges().map(|(id, _)| (id, Default::default())).collect(),
        ));
        edits.push(Edit::Move(
            stored.vertices().filter(|&id| !stored.is_pinned(id)).map(|id| (id, None)).collect(),
        ));
    }
    document.apply(&Edit::Batch(edits))?;
    Ok(document)
}

fn differences(stored: &Document, again: &Document) -> Vec<String> {
    let (vertices, edges) =
        (stored.vertices().zip(again.vertices()), stored.edges().zip(again.edges()));
    let ends = |document: &Document, edge: skein_scene::Edge| {
        [edge.source, edge.target].map(|id| document.name(id).to_owned())
    };
    let is_same_graph = (stored.vertex_count(), stored.edge_count())
        == (again.vertex_count(), again.edge_count())
        && vertices.clone().all(|(a, b)| stored.name(a) == again.name(b))
        && edges.clone().all(|(a, b)| ends(stored, a.1) == ends(again, b.1));
    if !is_same_graph {
        return vec!["the vertices or the edges differ".into()];
    }
    let (mut found, names) = (Vec::new(), written_attributes(stored));
    let mut report = |what: String, differing: Vec<String>, counted: fn(usize) -> String| {
        found.extend(
            differing
                .first()
                .map(|first| format!("{what} at {}, such as {first}", counted(differing.len()))),
        );
    };
    let of_vertices = |differs: &dyn Fn(_, _) -> bool| {
        vertices
            .clone()
            .filter(|&(a, b)| differs(a, b))
            .map(|(a, _)| format!("{:?}", stored.name(a)))
            .collect()
    };
    let of_edges = |differs: &dyn Fn(_, _) -> bool| {
        edges
            .clone()
            .filter(|(a, b)| differs(a.0, b.0))
            .map(|(a, _)| format!("{:?}", ends(stored, a.1)))
            .collect()
    };
    if names.contains(ProvenanceEntry::POSITIONS) {
        report(
            "positions differ".into(),
            of_vertices(&|a, b| stored.position(a) != again.position(b)),
            words::vertices,
        );
        report(
            "bends differ".into(),
            of_edges(&|a, b| stored.bends(a) != again.bends(b)),
            words::edges,
        );
    }
    for &name in &names {
        let differs = |a, b| {
            stored.vertex_attributes().get(a, name) != again.vertex_attributes().get(b, name)
        };
        report(format!("{name:?} differs"), of_vertices(&differs), words::vertices);
        let differs =
            |a, b| stored.edge_attributes().get(a, name) != again.edge_attributes().get(b, name);
        report(format!("{name:?} differs"), of_edges(&differs), words::edges);
    }
    let of_graph = |document: &Document, name| {
        document.graph_attributes().find(|it| it.0 == name).map(|it| it.1.clone())
    };
    let differing = names.iter().filter(|&&name| of_graph(stored, name) != of_graph(again, name));
    found.into_iter().chain(differing.map(|name| format!("the graph's {name:?} differs"))).collect()
}
