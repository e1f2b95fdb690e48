//! Brandes's accumulation of dependencies, from each source in turn.

#![no_main]

use skein::{Domain, Graph, Result, Rng};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let count = graph.vertex_count();
    let mut targets = vec![Vec::new(); count];
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        targets[source].push(target);
        targets[target].extend((!graph.is_directed(edge)).then_some(source));
    }
    for list in &mut targets {
        list.sort_unstable();
        list.dedup();
    }

    let mut sources: Vec<_> = graph.vertices().collect();
    let sample_size: usize = skein::parameter("sources");
    if (1..count).contains(&sample_size) {
        skein::random().shuffle(&mut sources);
        sources.truncate(sample_size);
    } else {
        // In a random order the searches so far foretell the rest, as `if_too_slow` promises. The
        // seed is fixed, so that an exact result does not depend on the run's.
        Rng::with_seed(0).shuffle(&mut sources);
    }

    let mut totals = vec![0.0; count];
    let (mut depths, mut paths, mut onward) =
        (vec![u32::MAX; count], vec![0.0; count], vec![0.0; count]);
    for (done, &source) in sources.iter().enumerate() {
        let (mut order, mut next) = (vec![source], 0);
        (depths[source], paths[source]) = (0, 1.0_f64);
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for &target in &targets[vertex] {
                if depths[target] == u32::MAX {
                    (depths[target], paths[target]) = (depths[vertex] + 1, 0.0);
                    order.push(target);
                }
                if depths[target] == depths[vertex] + 1 {
                    paths[target] += paths[vertex];
                }
            }
        }
        for &vertex in order[1..].iter().rev() {
            let deeper = targets[vertex].iter().filter(|&&it| depths[it] == depths[vertex] + 1);
            let share: f64 = deeper.map(|&target| onward[target]).sum();
            totals[vertex] += paths[vertex] * share;
            onward[vertex] = 1.0 / paths[vertex] + share;
        }
        order.iter().for_each(|&vertex| depths[vertex] = u32::MAX);
        skein::progress((done + 1) as f64 / sources.len() as f64);
    }
    if !totals.iter().all(|total| total.is_finite()) {
        return Err("two vertices have more shortest paths than a number can hold".into());
    }

    let is_undirected = !graph.edges().any(|edge| graph.is_directed(edge));
    let divisor = match skein::parameter("normalised") {
        true => ((count as f64 - 1.0) * (count as f64 - 2.0)).max(1.0),
        false => {
            if is_undirected {
                2.0
            } else {
                1.0
            }
        }
    };
    let factor = count as f64 / sources.len() as f64 / divisor;
    graph.set_column(Domain::Vertex, "betweenness", totals.into_iter().map(|total| total * factor));
    Ok(())
}
