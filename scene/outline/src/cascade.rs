//! Following an event along the ROUTEs, without running anything.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::graph::{NodeId, Port, Role, Route, SceneGraph};

/// Nodes whose types end so compute their outputs from their inputs.
const COMPUTING: [&str; 9] = [
    "Script",
    "Interpolator",
    "Sequencer",
    "Trigger",
    "Filter",
    "Toggle",
    "Chaser",
    "Damper",
    "TimeSensor",
];

fn computes(kind: &str) -> bool {
    COMPUTING.iter().any(|end| kind.trim_end_matches("2D").ends_with(end))
}

/// `set_scale`, `scale` and `scale_changed` are one field.
fn base_name(field: &str) -> &str {
    field.strip_prefix("set_").or(field.strip_suffix("_changed")).unwrap_or(field)
}

/// An event cascade, one hop at a time. As in a browser, each route fires once at most.
///
/// A field that receives an event sends it on. A node that computes, such as a script, an interpolator
/// or a prototype's instance, is taken to answer on all its outputs, since no script is run. So only
/// the values of timers and interpolators are known, and of the fields that pass them on.
#[derive(Clone, Debug, PartialEq)]
pub struct Cascade {
    /// The places in [`SceneGraph::routes`] of those that fire in the present hop.
    pub firing: Vec<usize>,
    /// How many hops have been taken.
    pub hops: usize,
    first: Port,
    fraction: f64,
    /// The outputs that have sent an event, each with its value if that is known.
    sent: BTreeMap<(NodeId, String), Option<Arc<[f64]>>>,
    /// The nodes that have sent one on all their outputs.
    answered: BTreeSet<NodeId>,
    outputs: BTreeMap<(NodeId, String), Vec<usize>>,
}

impl Cascade {
    /// The [`fraction`](Self::fraction) to start with.
    pub const HALFWAY: f64 = 0.5;

    /// The first hop from an output.
    pub fn start(scene: &SceneGraph, output: &Port, fraction: f64) -> Self {
        let mut outputs = BTreeMap::<_, Vec<_>>::new();
        for (index, route) in scene.routes().iter().enumerate() {
            outputs.entry(key(&route.from)).or_default().push(index);
        }
        let mut cascade = Self {
            firing: Vec::new(),
            hops: 1,
            first: output.clone(),
            fraction,
            sent: BTreeMap::new(),
            answered: BTreeSet::new(),
            outputs,
        };
        cascade.answer(scene, output, Some(fraction));
        cascade
    }

    /// How far through its cycle every timer is taken to be. An interpolator that starts the cascade
    /// has received this too.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// The same hop at another fraction.
    pub fn at_fraction(&self, scene: &SceneGraph, fraction: f64) -> Self {
        let mut cascade = Self::start(scene, &self.first, fraction);
        while cascade.hops < self.hops {
            cascade.step(scene);
        }
        cascade
    }

    /// The numbers that a route has carried, if it has fired and they are known.
    pub fn value(&self, route: &Route) -> Option<&[f64]> {
        self.sent.get(&key(&route.from))?.as_deref()
    }

    /// ` = ` and at `most` so many of a route's numbers, or nothing if they are not known.
    pub fn value_suffix(&self, route: &Route, most: usize) -> String {
        let Some(numbers) = self.value(route) else { return String::new() };
        let rounded = |number: &f64| format!("{number:.4}").parse().unwrap_or(*number) + 0.0;
        let shown = numbers.iter().take(most).map(|number| format!(" {}", rounded(number)));
        format!(" ={}{}", String::from_iter(shown), if numbers.len() > most { " …" } else { "" })
    }

    /// Takes the next hop, and says whether any route fires in it.
    pub fn step(&mut self, scene: &SceneGraph) -> bool {
        for index in std::mem::take(&mut self.firing) {
            let Route { from, to: input } = &scene.routes()[index];
            let (node, value) = (&scene.nodes()[input.node], self.sent[&key(from)].clone());
            if node.role == Role::Node && !computes(&node.kind) {
                self.send(key(input), value);
            } else if self.answered.insert(input.node) {
                let fraction = match (base_name(&input.field), value.as_deref()) {
                    ("fraction", Some(&[fraction])) => Some(fraction),
                    _ => None,
                };
                let own =
                    scene.routes_at(input.node).iter().map(|&index| &scene.routes()[index].from);
                for output in own.filter(|output| output.node == input.node) {
                    self.answer(scene, output, fraction);
                }
            }
        }
        self.hops += 1;
        !self.firing.is_empty()
    }

    /// Sends on an output of a node that may have `received` a fraction.
    fn answer(&mut self, scene: &SceneGraph, output: &Port, received: Option<f64>) {
        let (node, output) = (&scene.nodes()[output.node], key(output));
        if self.sent.contains_key(&output) {
            return;
        }
        let value = match output.1.as_str() {
            "fraction" if node.kind == "TimeSensor" => Some(vec![self.fraction]),
            "value" => received.and_then(|fraction| node.interpolate(fraction)),
            _ => None,
        };
        self.send(output, value.map(Into::into));
    }

    fn send(&mut self, output: (NodeId, String), value: Option<Arc<[f64]>>) {
        if let Entry::Vacant(unsent) = self.sent.entry(output) {
            self.firing.extend(self.outputs.get(unsent.key()).into_iter().flatten());
            unsent.insert(value);
        }
    }
}

fn key(port: &Port) -> (NodeId, String) {
    (port.node, base_name(&port.field).to_owned())
}

impl SceneGraph {
    /// The routes that close a ring of fields and computing nodes, each of which sends on what it receives.
    pub fn closing_routes(&self) -> Vec<usize> {
        let vertex_of = |port: &Port| {
            // A timer answers later, in a cascade of its own.
            let kind = &self.nodes()[port.node].kind;
            if kind != "TimeSensor" && computes(kind) {
                (port.node, String::new())
            } else {
                key(port)
            }
        };
        let mut leaving = BTreeMap::<_, Vec<_>>::new();
        for (index, route) in self.routes().iter().enumerate() {
            leaving.entry(vertex_of(&route.from)).or_default().push(index);
        }
        let (mut closing, mut on_path) = (Vec::new(), BTreeSet::new());
        // A depth-first walk, which takes each field's routes out of `leaving` as it enters it.
        while let Some((start, routes)) = leaving.pop_first() {
            on_path.insert(start.clone());
            let mut path = vec![(start, routes.into_iter())];
            while let Some((field, routes)) = path.last_mut() {
                let Some(index) = routes.next() else {
                    on_path.remove(field);
                    path.pop();
                    continue;
                };
                let next = vertex_of(&self.routes()[index].to);
                if on_path.contains(&next) {
                    closing.push(index);
                } else if let Some(routes) = leaving.remove(&next) {
                    on_path.insert(next.clone());
                    path.push((next, routes.into_iter()));
                }
            }
        }
        closing
    }
}
