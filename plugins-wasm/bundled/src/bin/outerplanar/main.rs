//! A random triangulation of a polygon, with some of its chords.

#![no_main]

use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let (mut random, chance) = (skein::random(), skein::parameter::<f64>("p"));
    let ring = graph.add_vertices(skein::parameter("n"));
    // Edges whose triangle on the inner side is still to be chosen.
    let mut open = Vec::from_iter((ring.len() > 1).then(|| [ring.start, ring.end - 1]));
    while let Some([low, high]) = open.pop() {
        let is_on_ring = high - low == 1 || high - low == ring.len() - 1;
        if is_on_ring || random.f64() < chance {
            graph.add_edge(low, high);
        }
        if high - low > 1 {
            let apex = random.usize(low + 1..high);
            open.extend([[apex, high], [low, apex]]);
        }
    }
    Ok(())
}
