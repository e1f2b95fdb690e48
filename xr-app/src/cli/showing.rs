//! The flags that choose what is shown, which `view`, `render` and `convert` share.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use skein_plugins::{PluginHost, PluginKind, PluginOrigin, RunRequest};
use skein_scene::lens::{self, Coloring, Elements, Filter, Keep, Palette, Scale};
use skein_scene::stored::StoredLens;
use skein_scene::time::{Timeline, Window};
use skein_scene::{Document, IdSet, ProvenanceEntry, Value, VertexId};
use skein_view::explore;
use skein_view::measure::Measure;

use super::look::LookArgs;

const HEADING: &str = "Choosing what is shown";

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct TimeArgs {
    /// Keep what is alive at this time, or at any time from FROM to TO
    #[arg(long, value_name = "T|FROM..TO", help_heading = HEADING, allow_hyphen_values = true)]
    time: Option<String>,
}

impl TimeArgs {
    /// Sets the window of the document that was read from `file`.
    pub fn apply(&self, document: &mut Document, file: &Path) -> anyhow::Result<()> {
        let Some(text) = &self.time else { return Ok(()) };
        let timeline = timeline(document, file)?;
        let window = Window::read(text, &timeline).context("--time")?;
        Ok(document.apply(&document.window_edit(Some(window))).map(drop)?)
    }

    pub fn is_given(&self) -> bool {
        self.time.is_some()
    }
}

/// The times of the document that was read from `file`, which must have some.
pub fn timeline(document: &Document, file: &Path) -> anyhow::Result<Arc<Timeline>> {
    document.timeline().with_context(|| {
        format!("{}: the graph has no times; --time-column names a column of them", file.display())
    })
}

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct ShowingArgs {
    /// Colour the vertices by an attribute. One that an analysis gives, such as pagerank, is computed
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    color_by: Option<String>,
    /// Size the vertices by an attribute
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    size_by: Option<String>,
    /// Give the vertices a shape for each value of an attribute
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    shape_by: Option<String>,
    /// Label the vertices with an attribute [default: the label, or else the id]
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    label_by: Option<String>,
    /// Label at most this many vertices [default: as the document says]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    labels: Option<u32>,
    /// Label edges too, with their label or else their weight
    #[arg(long, help_heading = HEADING)]
    edge_labels: bool,
    /// Keep the vertices that a query matches, such as "degree > 10" or a part of a name
    #[arg(long, value_name = "QUERY", help_heading = HEADING)]
    filter: Vec<String>,
    /// Take the styles, filters, viewpoints and stage of another drawing
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    lens: Option<PathBuf>,
    #[command(flatten)]
    time: TimeArgs,
    #[command(flatten)]
    pub look: LookArgs,
}

impl ShowingArgs {
    /// Stores the flags in the lens of the document that was read from `file`.
    pub fn apply(&self, document: &mut Document, file: &Path) -> anyhow::Result<()> {
        if let Some(path) = &self.lens {
            take_lens(document, path)?;
        }
        self.time.apply(document, file)?;
        let styled = self.style(document).and_then(|()| self.look.apply(document, file));
        styled.with_context(|| file.display().to_string())
    }

    /// As [`apply`](Self::apply), and then gives the document the places and the colours that it lacks.
    pub fn prepare(&self, document: &mut Document, file: &Path) -> anyhow::Result<()> {
        self.apply(document, file)?;
        super::viewing::lay_out_if_unplaced(document)?;
        super::viewing::color_communities(document)
    }

    /// Whether the flags leave part of the graph out.
    pub fn narrows(&self) -> bool {
        !self.filter.is_empty() || self.time.is_given() || self.lens.is_some()
    }

    fn style(&self, document: &mut Document) -> anyhow::Result<()> {
        let mut lens = document.lens().clone();
        let mut find =
            |name: &Option<String>| name.as_ref().map(|it| provide(document, it)).transpose();
        let [color, size, shape, label] =
            [&self.color_by, &self.size_by, &self.shape_by, &self.label_by].map(&mut find);
        let summary =
            |by: &str| Measure::of(document, Elements::Vertices, by).map(|it| it.summary(0));
        if let Some(by) = color? {
            let suited = || summary(&by).unwrap_or_default().palette(&by);
            let palette = if self.look.has_colors() { Palette::Distinct } else { suited() };
            lens.vertices.color = Some(Coloring { by, palette });
        }
        if let Some(by) = size? {
            let has_numbers = summary(&by).is_some_and(|it| it.range.is_some());
            ensure!(has_numbers, "--size-by needs numbers, and {by:?} has none");
            lens.vertices.size = Some(Scale { by, range: Scale::VERTEX_SIZES });
        }
        lens.vertices.shape = shape?.or(lens.vertices.shape);
        if self.label_by.is_some() || self.labels.is_some() || self.edge_labels {
            let labels = lens.labels.get_or_insert_default();
            labels.by = label?.or(labels.by.take());
            labels.most = self.labels.unwrap_or(labels.most);
            labels.edges |= self.edge_labels;
        }
        for query in &self.filter {
            for test in tests_of(query) {
                lens.filters.push(filter(document, test)?);
            }
        }
        if self.time.is_given() {
            lens.measures().try_for_each(|(_, name)| refresh(document, name))?;
        }
        Ok(document.apply(&document.lens_edit(&lens)).map(drop)?)
    }
}

fn take_lens(document: &mut Document, path: &Path) -> anyhow::Result<()> {
    let other = skein_formats::read(path, &Default::default())?;
    ensure!(other.is_drawing, "{}: --lens needs a drawing that Skein saved", path.display());
    let lens = StoredLens::of(&other.document).resolve(document);
    document.apply(&document.window_edit(lens.window))?;
    for (of, name) in lens.measures() {
        match of {
            Elements::Vertices => provide(document, name).map(drop),
            Elements::Edges if Measure::of(document, of, name).is_some() => Ok(()),
            Elements::Edges => Err(anyhow::anyhow!("the edges have no attribute {name:?}")),
        }
        .with_context(|| format!("the lens of {}", path.display()))?;
    }
    document.apply(&document.lens_edit(&lens))?;
    Ok(document.apply(&document.stage_edit(other.document.stage())).map(drop)?)
}

/// The name of the vertices' measure that is meant. One that a bundled analysis gives is computed.
pub fn provide(document: &mut Document, name: &str) -> anyhow::Result<String> {
    let has = |document: &Document| Measure::of(document, Elements::Vertices, name).is_some();
    if has(document) {
        return Ok(name.into());
    } else if let Some((own, _)) = document.vertex_attributes().column_in_any_case(name) {
        return Ok(own.into());
    }
    if is_bundled_analysis(name) {
        let kind = Some(PluginKind::Analysis);
        super::progress::run(
            &RunRequest { plugin: name.into(), kind, ..Default::default() },
            document,
        )?;
    }
    let names = document.vertex_attributes().columns().map(|(name, _)| name);
    let names = Vec::from_iter(names.chain(Measure::BUILT_IN).map(|name| format!("{name:?}")));
    ensure!(has(document), "the vertices have no attribute {name:?}, only {}", names.join(", "));
    Ok(name.into())
}

fn is_bundled_analysis(name: &str) -> bool {
    let found = || PluginHost::for_user().find(name, PluginKind::Analysis, None).ok();
    let plugin = (!skein_plugins::is_path(name)).then(found).flatten();
    plugin.is_some_and(|it| {
        *it.origin() == PluginOrigin::Bundled && it.manifest().kind == PluginKind::Analysis
    })
}

/// Runs an analysis again, as it was run, if its values are those of another time window.
fn refresh(document: &mut Document, name: &str) -> anyhow::Result<()> {
    let is_stale = |run: &&ProvenanceEntry| {
        run.plugin == name
            && run.wrote == [name]
            && run.window.is_some_and(|it| Some(it) != document.lens().window)
    };
    let run =
        document.provenance().runs().iter().find(is_stale).filter(|_| is_bundled_analysis(name));
    let Some(run) = run else { return Ok(()) };
    let request = RunRequest {
        plugin: name.into(),
        settings: run.settings().collect(),
        seed: run.seed,
        ..Default::default()
    };
    super::progress::run(&request, document).map(drop)
}

/// The vertices that the `query` of a `flag` matches.
pub fn matching(
    document: &mut Document,
    flag: &str,
    query: &str,
) -> anyhow::Result<IdSet<VertexId>> {
    let mut all: IdSet<_> = document.vertices().collect();
    for test in tests_of(query) {
        all = search(document, flag, test)?
            .vertices
            .into_iter()
            .filter(|&id| all.contains(id))
            .collect();
    }
    Ok(all)
}

/// The parts of a query that `and` joins.
fn tests_of(query: &str) -> impl Iterator<Item = &str> {
    let tests = Some(explore::Test::all(query)).filter(|tests| !tests.is_empty());
    tests.unwrap_or(vec![query]).into_iter().map(str::trim)
}

fn search(document: &mut Document, flag: &str, query: &str) -> anyhow::Result<explore::Found> {
    if let Some(test) = explore::Test::of(query) {
        ensure!(
            !test.is_compound(),
            "{flag} {query:?}: tests can be joined by `and`, and not by `or`"
        );
        if is_bundled_analysis(test.name) {
            provide(document, test.name)?;
        }
    }
    let found = explore::search(document, query);
    if let Some(missing) = found.missing.first() {
        bail!("{flag} {query:?}: the graph does not have {missing}");
    } else if found.vertices.is_empty() {
        tracing::warn!("{flag} {query:?} keeps no vertex");
    }
    Ok(found)
}

/// A test stays a rule, so that it follows the time window and holds for another graph.
fn filter(document: &mut Document, query: &str) -> anyhow::Result<Filter> {
    let (test, found) = (explore::Test::of(query), search(document, "--filter", query)?);
    let by_id = Filter::only(found.vertices.into());
    let Some((by, test)) = found.tested.filter(|by| by != lens::ID).zip(test) else {
        return Ok(by_id);
    };
    let keep = match (test.range(), test.equality()) {
        (Some(range), _) => Keep::Between(range),
        (None, Some((is_equal, equals))) => {
            let equal = explore::search(document, &equals).vertices;
            if equal.is_empty() && !is_equal {
                tracing::warn!("--filter {query:?} hides nothing, since no vertex has that value");
            }
            // A query takes any case and accent, and a rule lists the spellings.
            let spellings =
                equal.iter().filter_map(|&id| document.vertex_attributes().get(id, &by));
            let values =
                BTreeSet::from_iter(spellings.map(Value::to_string).chain([test.value().into()]));
            let values = values.into_iter().collect();
            if is_equal { Keep::Only(values) } else { Keep::Except(values) }
        }
        (None, None) => {
            bail!("--filter {query:?}: {:?} is no number to compare with", test.value())
        }
    };
    Ok(Filter { of: Elements::Vertices, by, keep })
}
