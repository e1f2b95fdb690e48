//! Seeded graphs in the formats that Skein only reads, each spelled by a small writer of the test's own.

use std::fmt::Write;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::xml::Escaped;
use crate::{Format, ReadOptions, read_bytes};

/// Distinct names, and arcs with weights. No arc is there twice, and one has no twin running back.
struct Graph {
    names: Vec<String>,
    arcs: Vec<(usize, usize, u32)>,
}

impl Graph {
    fn random(random: &mut Rng) -> Self {
        let pieces = ["a", "é", " b", ",", "'", "&", "<", ":", "(", ";", "河", "data"];
        let count = random.usize(2..8);
        let names = (0..count)
            .map(|number| format!("v{}{number}", pieces[random.usize(..pieces.len())]))
            .collect();
        let pairs = (0..count).flat_map(|from| (0..count).map(move |to| (from, to)));
        let pairs: Vec<_> =
            pairs.filter(|&pair| pair == (0, 1) || pair != (1, 0) && random.u8(..4) == 0).collect();
        Self {
            names,
            arcs: pairs.into_iter().map(|(from, to)| (from, to, random.u32(1..9))).collect(),
        }
    }

    /// A tree, with each vertex after its parent.
    fn into_tree(mut self, random: &mut Rng) -> Self {
        self.arcs = (1..self.names.len())
            .map(|child| (random.usize(..child), child, random.u32(1..9)))
            .collect();
        self
    }

    fn vertex_lines(&self, line: impl Fn(usize, &str) -> String) -> String {
        self.names.iter().enumerate().map(|(number, name)| line(number, name) + "\n").collect()
    }

    fn arc_lines(&self, line: impl Fn(usize, usize, u32) -> String) -> String {
        self.arcs.iter().map(|&(from, to, weight)| line(from, to, weight) + "\n").collect()
    }

    fn json(
        &self,
        vertex: impl Fn(usize, &str) -> Value,
        arc: impl Fn(usize, usize, u32) -> Value,
    ) -> [Value; 2] {
        let vertices = self.names.iter().enumerate().map(|(number, name)| vertex(number, name));
        [
            vertices.collect(),
            self.arcs.iter().map(|&(from, to, weight)| arc(from, to, weight)).collect(),
        ]
    }

    fn newick(&self, vertex: usize) -> String {
        let children = self.arcs.iter().filter(|arc| arc.0 == vertex);
        let children: Vec<_> = children
            .map(|&(_, child, length)| format!("{}:{length}", self.newick(child)))
            .collect();
        let name = format!("'{}'", self.names[vertex].replace('\'', "''"));
        if children.is_empty() { name } else { format!("({}){name}", children.join(",\n")) }
    }

    /// The file, and the attribute in which it has the weights, if it has them.
    fn spell(&self, format: Format, random: &mut Rng) -> (String, Option<&'static str>) {
        let (names, count) = (&self.names, self.names.len());
        let text = match format {
            Format::Sif => {
                let arcs =
                    self.arc_lines(|from, to, _| format!("{}\tpp\t{}", names[from], names[to]));
                return (self.vertex_lines(|_, name| name.to_owned()) + &arcs, None);
            }
            Format::Newick => return (self.newick(0) + ";", Some("length")),
            Format::NTriples => {
                let labels = self
                    .vertex_lines(|number, name| format!("<x:{number}> <x:label> \"{name}\" ."));
                return (
                    labels + &self.arc_lines(|from, to, _| format!("<x:{from}> <x:to> <x:{to}> .")),
                    None,
                );
            }
            Format::Turtle => {
                let labels =
                    self.vertex_lines(|number, name| format!(":v{number} :label \"{name}\" ."));
                let arcs = self.arc_lines(|from, to, _| format!(":v{from} :to :v{to} ;."));
                return (format!("PREFIX : <x:>\n{labels}{arcs}"), None);
            }
            Format::Tulip => {
                let arcs = self
                    .arc_lines(|from, to, _| format!("(edge {} {from} {to})", from * count + to));
                let labels =
                    self.vertex_lines(|number, name| format!("(node {number} \"{name}\")"));
                return (
                    format!(
                        "(nodes 0..{})\n{arcs}(property 0 string \"viewLabel\" {labels})",
                        count - 1
                    ),
                    None,
                );
            }
            Format::Xgmml => {
                let nodes = self.vertex_lines(|number, name| {
                    format!(r#"<node id="{number}" label="{}"/>"#, Escaped(name))
                });
                let edges = self.arc_lines(|from, to, weight| {
                    format!(r#"<edge source="{from}" target="{to}"><att name="weight" type="real" value="{weight}"/></edge>"#)
                });
                format!("<graph>{edges}{nodes}</graph>")
            }
            Format::Gdf => {
                let nodes = self.vertex_lines(|number, name| format!("{number},\"{name}\""));
                let edges = self.arc_lines(|from, to, weight| format!("{from}, {to}, {weight}"));
                format!(
                    "nodedef>name,label VARCHAR(9)\n{nodes}edgedef>node1,node2,weight DOUBLE\n{edges}"
                )
            }
            Format::Ucinet => {
                let labels = self.vertex_lines(|_, name| format!("\"{name}\""));
                let is_embedded = random.bool();
                let mut matrix = if is_embedded {
                    format!("labels embedded\ndata:\n{labels}")
                } else {
                    format!("labels:\n{labels}data:\n")
                };
                for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
                    if is_embedded && to == 0 {
                        write!(matrix, "\"{}\" ", names[from]).unwrap();
                    }
                    let weight = self
                        .arcs
                        .iter()
                        .find(|arc| (arc.0, arc.1) == (from, to))
                        .map_or(0, |arc| arc.2);
                    write!(matrix, "{weight}{}", [" ", "\n", ", "][random.usize(..3)]).unwrap();
                }
                let list =
                    self.arc_lines(|from, to, weight| format!("{} {} {weight}", from + 1, to + 1));
                let list = format!("format = edgelist1\nlabels:\n{labels}data:\n{list}");
                format!("dl n={count}\n{}", if random.bool() { matrix } else { list })
            }
            Format::Cytoscape => {
                let [nodes, edges] = self.json(
                    |number, name| json!({"data": {"id": number, "name": name}}),
                    |from, to, weight| json!({"data": {"source": from, "target": to, "weight": weight}}),
                );
                json!({"elements": {"nodes": nodes, "edges": edges}}).to_string()
            }
            Format::Cx2 => {
                let [nodes, edges] = self.json(
                    |number, name| json!({"id": number, "v": {"name": name}}),
                    |from, to, weight| json!({"s": from, "t": to, "v": {"weight": weight}}),
                );
                json!([{"CXVersion": "2.0"}, {"nodes": nodes}, {"edges": edges}]).to_string()
            }
            Format::VosViewer => {
                let [items, links] = self.json(
                    |number, name| json!({"id": number, "label": name}),
                    |from, to, weight| json!({"source_id": from, "target_id": to, "strength": weight}),
                );
                json!({"config": {}, "network": {"items": items, "links": links}}).to_string()
            }
            _ => unreachable!("{format} has no writer here"),
        };
        (text, Some("weight"))
    }
}

#[test]
fn any_graph_is_read_back_from_each_format_by_its_contents_alone() {
    use Format::{
        Cx2, Cytoscape, Gdf, NTriples, Newick, Sif, Tulip, Turtle, Ucinet, VosViewer, Xgmml,
    };
    for format in
        [Sif, Xgmml, Cx2, Cytoscape, Gdf, Ucinet, VosViewer, Newick, NTriples, Turtle, Tulip]
    {
        for seed in 0..100 {
            let random = &mut Rng::with_seed(seed);
            let graph = Graph::random(random);
            let graph = if format == Newick { graph.into_tree(random) } else { graph };
            let (text, weight) = graph.spell(format, random);
            let loaded = read_bytes("a", text.as_bytes(), &ReadOptions::default());
            let loaded = loaded.unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!((loaded.format, loaded.warnings), (format, Vec::new()), "\n{text}");

            let document = loaded.document;
            let title = |id| skein_view::explore::title(&document, id).into_owned();
            let weight_of = |id| document.edge_attributes().get(id, weight?)?.as_number();
            let mut found: Vec<_> = document
                .edges()
                .map(|(id, edge)| {
                    format!("{} {} {:?}", title(edge.source), title(edge.target), weight_of(id))
                })
                .collect();
            found.extend(document.vertices().map(title));
            let spell = |&(from, to, number): &(usize, usize, u32)| {
                format!(
                    "{} {} {:?}",
                    graph.names[from],
                    graph.names[to],
                    weight.map(|_| f64::from(number))
                )
            };
            let mut expected: Vec<_> =
                graph.arcs.iter().map(spell).chain(graph.names.clone()).collect();
            found.sort();
            expected.sort();
            assert_eq!(found, expected, "\n{text}");
        }
    }
}

#[test]
fn dl_has_halves_lists_and_two_modes() {
    let path = "1 2 3 | 2-1(weight=1) 3-2(weight=2)";
    super::check("a", "dl n=3 format=lowerhalf diagonal=absent data:\n1\n0 2\n", path);
    super::check("a", "dl n=2 format=uh data: 0 4 0", "1 2 | 1-2(weight=4)");
    super::check("a", "dl n=2 data: 0 4 4 0", "1 2 | 1-2(weight=4)");
    super::check(
        "a",
        "dl n=3 format=nodelist1\nlabels embedded:\ndata:\na b c\nc\n",
        "a b c | a>b a>c",
    );
    let clubs = "a(mode=1) x(mode=2) y(mode=2) | a-y(weight=1)";
    super::check("a", "dl nr=1, nc=2\nrow labels:\na\ncol labels:\nx y\ndata:\n0 1\n", clubs);
    let levels = r#"1 2 | 1>2(relation="1") 2>1(relation="2")"#;
    super::check("a", "dl n=2 nm=2 format=el1 data:\n1 2\n!\n2 1\n", levels);
}

#[test]
fn a_newick_tree_may_be_very_deep() {
    let text = format!("{}a{};", "(".repeat(20_000), ",b)".repeat(20_000));
    let document = read_bytes("a", text.as_bytes(), &ReadOptions::default()).unwrap().document;
    assert_eq!((document.vertex_count(), document.component_count()), (40_001, 1));
}
