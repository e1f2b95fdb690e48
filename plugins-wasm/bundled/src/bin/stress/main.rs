//! Pivot MDS, then sparse stress.

#![no_main]

use bundled::organic::{self, Stress};
use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let (pivots, rounds) = (skein::parameter("pivots"), skein::parameter("rounds"));
    organic::lay_out(graph, organic::edge_lengths, |part, random| {
        Stress::new(part, pivots, rounds, random)
    })
}
