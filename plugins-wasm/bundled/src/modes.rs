//! Recognising the two kinds of vertices of a two-mode graph.

use skein::{Domain, Edge, Graph, Result, Value};

use crate::weights::AUTO;

/// What Skein's readers, and NetworkX, call the attribute. It is believed even if edges disagree.
const USUAL_NAMES: [&str; 2] = ["mode", "bipartite"];
/// Two values of these say how a vertex looks, and not what it is.
const LOOKS: [&str; 5] = ["color", "size", "shape", "label", "pinned"];

/// A division of the vertices into two modes.
pub struct Modes {
    /// Each vertex's mode: 0 or 1.
    pub sides: Vec<usize>,
    /// The attribute that says so, with its value for each mode.
    pub attribute: Option<(String, [String; 2])>,
    /// Whether a component's modes could as well be the other way round.
    is_ambiguous: bool,
}

impl Modes {
    /// By the parameter `mode-attribute`. It logs what it went by.
    pub fn chosen(graph: &Graph) -> Result<Self> {
        let modes = match &*skein::parameter::<String>("mode-attribute") {
            AUTO => Self::recognise(graph)?,
            "" => Self::of_edges(graph)?,
            name => Self::of_attribute(graph, name)?,
        };
        let [first, second] = modes.sizes();
        skein::log(match &modes.attribute {
            Some((name, [one, other])) => {
                format!(
                    "The modes go by {name:?}: {first} vertices are {one}, and {second} are {other}"
                )
            }
            None => {
                let example =
                    modes.members(0).next().map(|it| format!(", such as {:?},", graph.name(it)));
                let example = example.unwrap_or_default();
                format!(
                    "The modes go by the edges: {first} vertices{example} are of the first, and {second} of the second"
                )
            }
        });
        if modes.is_ambiguous {
            skein::warn(
                "the graph is in pieces, and its edges do not say which side of each is which mode; \
                 mode-attribute names an attribute that does",
            );
        }
        Ok(modes)
    }

    /// By an attribute with two values that has a usual name or that every edge agrees with, and
    /// else by the edges alone.
    pub fn recognise(graph: &Graph) -> Result<Self> {
        let is_usual =
            |name: &str| USUAL_NAMES.iter().any(|usual| usual.eq_ignore_ascii_case(name));
        let names = graph.attribute_names(Domain::Vertex);
        let named = |name: &String| Self::of_attribute(graph, name).ok();
        if let Some(modes) = names.iter().filter(|name| is_usual(name)).find_map(named) {
            return Ok(modes);
        }
        let by_edges = Self::of_edges(graph)?;
        let others =
            names.iter().filter(|name| graph.edge_count() > 0 && !LOOKS.contains(&name.as_str()));
        Ok(others.filter_map(named).find(|it| it.edge_within(graph).is_none()).unwrap_or(by_edges))
    }

    /// The vertices of a mode.
    pub fn members(&self, side: usize) -> impl Iterator<Item = usize> {
        (0..self.sides.len()).filter(move |&vertex| self.sides[vertex] == side)
    }

    /// How many vertices each mode has.
    pub fn sizes(&self) -> [usize; 2] {
        [0, 1].map(|side| self.members(side).count())
    }

    /// The first edge whose ends are of one mode.
    pub fn edge_within(&self, graph: &Graph) -> Option<Edge> {
        graph.edges().find(|&edge| {
            let [source, target] = graph.ends(edge);
            self.sides[source] == self.sides[target]
        })
    }

    /// The lesser value is the first mode.
    fn of_attribute(graph: &Graph, name: &str) -> Result<Self> {
        let values = graph.attribute(Domain::Vertex, name);
        let values = values.ok_or_else(|| format!("no vertex has the attribute {name:?}"))?;
        let (mut kinds, mut sides) = (Vec::new(), Vec::new());
        for (vertex, value) in values.into_iter().enumerate() {
            let fault = |what: String| format!("the vertex {:?} has {what}", graph.name(vertex));
            let kind = match value
                .ok_or_else(|| fault(format!("no {name:?}, so its mode is not known")))?
            {
                Value::Text(text) | Value::Json(text) => text,
                Value::Boolean(flag) => flag.to_string(),
                Value::Integer(number) => number.to_string(),
                Value::Real(number) => number.to_string(),
            };
            sides.push(kinds.iter().position(|known| *known == kind).unwrap_or(kinds.len()));
            match kinds.len() {
                count if sides[vertex] < count => {}
                2 => Err(fault(format!("a third value of {name:?}, {kind:.60}; modes are two")))?,
                _ => kinds.push(kind),
            }
        }
        let Ok(mut kinds) = <[String; 2]>::try_from(kinds) else {
            return Err(format!("all vertices have the same {name:?}; modes are two").into());
        };
        let numbers = kinds.each_ref().map(|kind| kind.parse::<f64>().ok());
        if (numbers[0], &kinds[0]) > (numbers[1], &kinds[1]) {
            kinds.reverse();
            sides.iter_mut().for_each(|side| *side ^= 1);
        }
        Ok(Self { sides, attribute: Some((name.into(), kinds)), is_ambiguous: false })
    }

    /// In each component, the source of the first edge is of the first mode.
    fn of_edges(graph: &Graph) -> Result<Self> {
        let sources = graph.edges().map(|edge| graph.ends(edge)[0]);
        let search = graph.adjacency().search(sources.clone().chain(graph.vertices()));
        let sides: Vec<_> = search.depth.iter().map(|depth| depth % 2).collect();
        let is_by_column = sources.clone().all(|source| sides[source] == 0);
        let has_isolated = search.trees().any(|tree| tree.len() == 1);
        let is_ambiguous = search.trees().count() > 1 && (has_isolated || !is_by_column);
        let modes = Self { sides, attribute: None, is_ambiguous };
        let Some(edge) = modes.edge_within(graph) else { return Ok(modes) };
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        Err(format!(
            "the graph does not have two modes: the edge from {source:?} to {target:?} closes a \
             cycle of odd length. mode-attribute names an attribute to divide it by"
        )
        .into())
    }
}
