//! Pivot MDS, then sparse stress.

#![no_main]

use bundled::organic::{self, Options, Stress};
use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let (pivots, rounds) = (skein::parameter("pivots"), skein::parameter("rounds"));
    organic::lay_out(graph, Options::from_parameters(), |_, part, random| {
        Box::new(Stress::new(part, pivots, rounds, random))
    })
}
