//! Communities as balls, wherever they are clear.

#![no_main]

use bundled::clusters::{self, Policy};
use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    clusters::lay_out(graph, Policy::Clusters)
}
