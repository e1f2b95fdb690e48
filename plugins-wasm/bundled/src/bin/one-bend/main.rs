//! Three ways to draw a graph on the grid with one bend in each edge.

#![no_main]

mod packets;
mod search;

use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    match skein::parameter::<String>("construction").as_str() {
        "morin-wood" => packets::morin_wood(graph),
        "parabola" => packets::parabola(graph),
        _ => search::draw(graph)?,
    }
    Ok(())
}
