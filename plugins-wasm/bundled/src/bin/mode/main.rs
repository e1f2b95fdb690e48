//! Which of two modes each vertex is of.

#![no_main]

use bundled::modes::Modes;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let modes = Modes::chosen(graph)?;
    graph.set_column(Domain::Vertex, "mode", modes.sides.iter().map(|side| side + 1));
    Ok(())
}
