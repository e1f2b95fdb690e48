//! The bundled layouts, generators and analyses.
//!
//! Most of these tests run hundreds of small graphs, so they call the host as the program does,
//! without a process for each.

mod analyses;
mod clusters;
mod edges;
mod free;
mod grid;
mod iterative;
mod measures;
mod modes;
mod place;

use std::path::Path;

use fastrand::Rng;
use glam::DVec3;
use skein_plugins::{Error, PluginHost, PluginKind, RunRequest};
use skein_scene::{Builder, Document, EdgeId, Edit, Id, Value, VertexId};

/// With the cache that the program's runs have in the tests, and nothing installed.
pub fn host() -> PluginHost {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache/skein/compiled");
    PluginHost { data: None, cache: Some(cache), compiler: env!("CARGO_BIN_EXE_skein").into() }
}

/// From words such as `grid x=3 seed=2`.
pub fn request(words: &str) -> RunRequest {
    let mut words = words.split_whitespace();
    let mut request = RunRequest { plugin: words.next().unwrap().into(), ..RunRequest::default() };
    for (key, value) in words.map(|word| word.split_once('=').unwrap()) {
        match key {
            "seed" => request.seed = value.parse().unwrap(),
            _ => request.settings.push((key.into(), value.into())),
        }
    }
    request
}

/// The document after a run, and the run's log.
pub fn try_run(words: &str, document: &Document) -> Result<(Document, String), Error> {
    let (mut document, mut log) = (document.clone(), String::new());
    host().run(&request(words), &mut document, |update| {
        update.messages.iter().for_each(|message| log += &format!("{}\n", message.text));
    })?;
    Ok((document, log))
}

#[track_caller]
pub fn run(words: &str, document: &Document) -> Document {
    match try_run(words, document) {
        Ok((document, _)) => document,
        Err(error) => panic!("{words}: {error}"),
    }
}

#[track_caller]
pub fn generate(words: &str) -> Document {
    run(words, &Document::default())
}

/// Those that place the vertices of any graph.
pub fn layouts() -> Vec<String> {
    let layouts = host().list().into_iter().filter(|it| it.manifest().kind == PluginKind::Layout);
    let special = ["bundle", "follow-time", "globe", "map", "space-time", "two-mode"];
    let is_general = |name: &String| !special.contains(&name.as_str());
    layouts.map(|plugin| plugin.manifest().name.clone()).filter(is_general).collect()
}

/// The vertices from 0 to before `count`, with these edges.
pub fn graph_of(
    count: usize,
    edges: impl IntoIterator<Item = [usize; 2]>,
    directed: bool,
) -> Document {
    let mut builder = Builder::default();
    let vertices: Vec<_> = (0..count).map(|number| builder.vertex(&number.to_string())).collect();
    for [source, target] in edges {
        builder.edge(vertices[source], vertices[target], directed);
    }
    builder.finish()
}

pub fn graph(count: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> Document {
    graph_of(count, edges, false)
}

pub fn path(count: usize) -> Document {
    graph(count, (1..count).map(|it| [it - 1, it]))
}

pub fn ring(count: usize) -> Document {
    graph(count, (0..count).map(|it| [it, (it + 1) % count]))
}

/// A square lattice, without positions.
pub fn lattice(side: usize) -> Document {
    let across = (0..side * side).filter(|it| it % side > 0).map(|it| [it - 1, it]);
    graph(side * side, across.chain((side..side * side).map(|it| [it - side, it])))
}

/// Of up to `most` vertices and any density, with the edges in any order and direction.
pub fn random_simple(random: &mut Rng, most: usize) -> Document {
    let (count, chance) = (random.usize(1..=most), random.f64().powi(2));
    let pairs = (0..count).flat_map(|high| (0..high).map(move |low| [low, high]));
    let mut edges: Vec<_> = pairs.filter(|_| random.f64() < chance).collect();
    edges.iter_mut().for_each(|ends| random.shuffle(ends));
    random.shuffle(&mut edges);
    graph(count, edges)
}

/// With loops and parallel edges, and no vertex of a degree above `degree`.
pub fn random_multigraph(random: &mut Rng, most: usize, degree: usize) -> Document {
    let count = random.usize(1..=most);
    let mut ends: Vec<_> = (0..count * degree).map(|end| end % count).collect();
    random.shuffle(&mut ends);
    ends.truncate(if random.bool() { ends.len() } else { random.usize(..=ends.len()) });
    graph(count, ends.as_chunks().0.iter().copied())
}

/// A graph of connected groups of these sizes, with each vertex's group. A vertex starts `degree` edges, and
/// each but the first leads to any vertex at all with the chance `mixing`.
pub fn planted(sizes: &[usize], degree: usize, mixing: f64, seed: u64) -> (Document, Vec<f64>) {
    let (mut random, count) = (Rng::with_seed(seed), sizes.iter().sum());
    let (mut edges, mut groups) = (Vec::new(), Vec::new());
    for (group, &size) in sizes.iter().enumerate() {
        let members = groups.len()..groups.len() + size;
        groups.resize(members.end, group as f64);
        for vertex in members.clone() {
            edges.extend((vertex > members.start).then(|| [vertex - 1, vertex]));
            for _ in 1..degree {
                let among = if random.f64() < mixing { 0..count } else { members.clone() };
                edges.extend(Some([vertex, random.usize(among)]).filter(|it| it[1] != vertex));
            }
        }
    }
    (graph(count, edges), groups)
}

pub fn read_shared(path: &str) -> Document {
    skein_formats::read(&crate::support::shared(path), &Default::default()).unwrap().document
}

pub fn edges(document: &Document) -> Vec<[usize; 2]> {
    document.edges().map(|(_, edge)| [edge.source.index(), edge.target.index()]).collect()
}

pub fn points(document: &Document) -> Vec<DVec3> {
    document.vertices().map(|id| document.position(id).unwrap().0).collect()
}

pub fn lengths(document: &Document) -> Vec<f64> {
    let points = points(document);
    edges(document).into_iter().map(|[from, to]| points[from].distance(points[to])).collect()
}

pub fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}

/// Each vertex's distance from the nearest other.
pub fn gaps(document: &Document) -> Vec<f64> {
    let points = points(document);
    let others = |it: usize| points[..it].iter().chain(&points[it + 1..]);
    let nearest = |it| others(it).map(|other| points[it].distance(*other)).fold(f64::MAX, f64::min);
    (0..points.len()).map(nearest).collect()
}

/// Each vertex's distance from a source, along directed edges and either way along the others.
pub fn hops(document: &Document, source: usize) -> Vec<Option<usize>> {
    let mut hops = vec![None; document.vertex_count()];
    let mut queue = std::collections::VecDeque::from([(VertexId(source as u32), 0)]);
    while let Some((vertex, depth)) = queue.pop_front() {
        if hops[vertex.index()].is_none() {
            hops[vertex.index()] = Some(depth);
            let edges = document.incident(vertex).map(|id| document.edge(id));
            let onward = edges.filter(|edge| !edge.directed || edge.source == vertex);
            queue.extend(onward.map(|edge| (edge.opposite(vertex), depth + 1)));
        }
    }
    hops
}

/// How many of the vertices within two edges of a vertex are among as many nearest it, as a share.
pub fn neighbours_kept(document: &Document) -> f64 {
    let points = points(document);
    let share = |source: usize| {
        let is_near =
            Vec::from_iter(hops(document, source).iter().map(|it| it.is_some_and(|it| it <= 2)));
        let mut order: Vec<_> = (0..points.len()).collect();
        order.sort_by_cached_key(|&it| points[it].distance(points[source]).to_bits());
        let count = is_near.iter().filter(|&&it| it).count();
        order[1..count].iter().filter(|&&it| is_near[it]).count() as f64 / (count - 1) as f64
    };
    mean(&Vec::from_iter((0..points.len()).step_by(points.len() / 40 + 1).map(share)))
}

/// Gives the first edges these weights.
pub fn set_weights(document: &mut Document, weights: impl IntoIterator<Item = f64>) {
    let values = (0..).zip(weights).map(|(edge, weight)| (EdgeId(edge), Some(Value::Real(weight))));
    document.apply(&Edit::SetEdgeAttribute("weight".into(), values.collect())).unwrap();
}

pub fn set(document: &mut Document, name: &str, values: impl IntoIterator<Item = (usize, Value)>) {
    let values = values.into_iter().map(|(vertex, value)| (VertexId(vertex as u32), Some(value)));
    document.apply(&Edit::SetVertexAttribute(name.into(), values.collect())).unwrap();
}

pub fn column(document: &Document, name: &str) -> Vec<f64> {
    let value = |id| document.vertex_attributes().get(id, name).unwrap().as_number().unwrap();
    document.vertices().map(value).collect()
}
