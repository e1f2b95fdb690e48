//! Running a plug-in's function under `cargo test`.

use crate::native::{connect, try_call};
use crate::{Graph, Result};

/// A graph that a test makes, and runs the plug-in on.
///
/// The plug-in's code runs natively, so a debugger and `dbg!` work. Its calls go to the program
/// `skein`, or to the one that `$SKEIN` names, which holds it to the `plugin.toml` in the working
/// folder. A call that would end a run panics. A thread has one trial at a time.
#[derive(Debug)]
pub struct Trial {
    /// The graph: empty at first, and after a run as that has left it. A test may change anything.
    pub graph: Graph,
    /// The seed of the next run.
    pub seed: u64,
    /// What the last run has logged, warned of and reported.
    pub log: Vec<String>,
    settings: Vec<(String, String)>,
}

impl Trial {
    /// A trial on the graph with this many vertices, and these edges.
    pub fn new(vertex_count: usize, edges: &[[usize; 2]]) -> Self {
        connect();
        let mut graph = Graph::read();
        graph.add_vertices(vertex_count);
        edges.iter().for_each(|&[source, target]| _ = graph.add_edge(source, target));
        Self { graph, seed: 1, log: Vec::new(), settings: Vec::new() }
    }

    /// Sets a parameter or answers a question, as `--set` does.
    pub fn set(&mut self, key: &str, value: impl ToString) {
        self.settings.push((key.into(), value.to_string()));
    }

    /// Runs the plug-in's function. If that fails, the graph is as it was.
    pub fn run(&mut self, run: fn(&mut Graph) -> Result) -> Result {
        self.graph.flush();
        try_call::<()>("begin", ("plugin.toml", &self.settings, self.seed))?;
        let mut graph = Graph::read();
        let outcome = run(&mut graph).map(|()| graph.flush());
        self.log = try_call("end", (outcome.is_ok(),))?;
        self.graph = Graph::read();
        outcome
    }
}
