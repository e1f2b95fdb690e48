//! Betweenness, from all sources or from a sample of them.

#![no_main]

use bundled::measures::{Meaning, weights_as};
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let (count, sample_size) = (graph.vertex_count(), skein::parameter::<usize>("sources"));
    let (mut sample, mut factor) = (Vec::new(), 1.0);
    if (1..count).contains(&sample_size) {
        sample.extend(0..count as u32);
        skein::random().shuffle(&mut sample);
        sample.truncate(sample_size);
        factor = count as f64 / sample_size as f64;
    }
    let lengths = weights_as(graph, Meaning::Length, false)?;
    let totals = graph.simple_graph(&lengths, &[]).betweenness(&sample);

    if skein::parameter("normalised") {
        factor /= ((count as f64 - 1.0) * (count as f64 - 2.0)).max(1.0);
    } else if !graph.directions().contains(&true) {
        factor /= 2.0;
    }
    graph.set_column(Domain::Vertex, "betweenness", totals.into_iter().map(|total| total * factor));
    Ok(())
}
