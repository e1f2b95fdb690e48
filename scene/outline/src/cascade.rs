//! Following an event along the ROUTEs, without running anything.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{NodeId, Port, Role, SceneGraph};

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

/// `set_scale`, `scale` and `scale_changed` are one field.
fn base_name(field: &str) -> &str {
    field.strip_prefix("set_").or(field.strip_suffix("_changed")).unwrap_or(field)
}

/// An event cascade, one hop at a time. As in a browser, each route fires once at most.
///
/// A field that receives an event sends it on. A node that computes, such as a script, an interpolator
/// or a prototype's instance, is taken to answer on all its outputs, since no script is run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cascade {
    /// The places in [`SceneGraph::routes`] of those that fire in the present hop.
    pub firing: Vec<usize>,
    /// How many hops have been taken.
    pub hops: usize,
    /// The outputs that have sent an event.
    sent: BTreeSet<(NodeId, String)>,
    /// The nodes that have sent one on all their outputs.
    answered: BTreeSet<NodeId>,
    outputs: BTreeMap<(NodeId, String), Vec<usize>>,
}

impl Cascade {
    /// The first hop from an output.
    pub fn start(scene: &SceneGraph, output: &Port) -> Self {
        let mut outputs = BTreeMap::<_, Vec<_>>::new();
        for (index, route) in scene.routes().iter().enumerate() {
            outputs.entry(key(&route.from)).or_default().push(index);
        }
        let mut cascade = Self {
            firing: Vec::new(),
            hops: 1,
            sent: BTreeSet::new(),
            answered: BTreeSet::new(),
            outputs,
        };
        cascade.send(key(output));
        cascade
    }

    /// Takes the next hop, and says whether any route fires in it.
    pub fn step(&mut self, scene: &SceneGraph) -> bool {
        for index in std::mem::take(&mut self.firing) {
            let input = &scene.routes()[index].to;
            let node = &scene.nodes()[input.node];
            let computes =
                node.role != Role::Node || COMPUTING.iter().any(|end| node.kind.ends_with(end));
            if !computes {
                self.send(key(input));
            } else if self.answered.insert(input.node) {
                let own =
                    scene.routes_at(input.node).iter().map(|&index| &scene.routes()[index].from);
                for output in own.filter(|output| output.node == input.node) {
                    self.send(key(output));
                }
            }
        }
        self.hops += 1;
        !self.firing.is_empty()
    }

    fn send(&mut self, output: (NodeId, String)) {
        let routes = self.outputs.get(&output);
        if self.sent.insert(output)
            && let Some(routes) = routes
        {
            self.firing.extend(routes);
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
            if kind != "TimeSensor" && COMPUTING.iter().any(|end| kind.ends_with(end)) {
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
