//! Spanning forests, for the layouts that draw trees.

use skein::{Adjacency, Domain, Graph, Result, Search, Vertex};

/// A breadth-first spanning forest of any graph.
///
/// A tree's root is the vertex that the parameter `root` names, or a selected one; else the one
/// vertex that directed edges only leave, or only enter; else the middle of a long path.
pub fn span(graph: &Graph, adjacency: &Adjacency) -> Result<Search> {
    let name: String = skein::parameter("root");
    let mut roots = graph.selection(Domain::Vertex);
    if !name.is_empty() {
        roots = vec![graph.find(&name).ok_or(format!("no vertex has the id {name:?}"))?];
    }
    // Whether an edge can be followed into each vertex, and out of it.
    let mut ways = vec![[false; 2]; graph.vertex_count()];
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        (ways[target][0], ways[source][1]) = (true, true);
        if !graph.is_directed(edge) {
            (ways[source][0], ways[target][1]) = (true, true);
        }
    }
    let components = adjacency.search(adjacency.vertices());
    for (tree, middle) in components.trees().zip(middles(adjacency, &components)) {
        let only_without = |way: usize| {
            let mut found = tree.iter().copied().filter(|&vertex| !ways[vertex][way]);
            found.next().filter(|_| found.next().is_none())
        };
        roots.push(only_without(0).or(only_without(1)).unwrap_or(middle));
    }
    Ok(adjacency.search(roots))
}

/// For each of the components, the middle of a long path. In a tree that is its centre.
pub fn middles(adjacency: &Adjacency, components: &Search) -> Vec<Vertex> {
    let farthest = |tree: &[Vertex]| tree[tree.len() - 1];
    let back = adjacency.search(components.trees().map(farthest));
    let middle = |end: Vertex| (0..back.depth[end] / 2).fold(end, |vertex, _| back.parent[vertex]);
    back.trees().map(farthest).map(middle).collect()
}

/// Each vertex's children.
pub fn children(forest: &Search) -> Vec<Vec<Vertex>> {
    let mut children = vec![Vec::new(); forest.parent.len()];
    for &vertex in forest.order.iter().filter(|&&vertex| forest.depth[vertex] > 0) {
        children[forest.parent[vertex]].push(vertex);
    }
    children
}

/// All vertices depth first, so that most follow a neighbour and a ring comes out in its order.
pub fn depth_first(adjacency: &Adjacency) -> Vec<Vertex> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; adjacency.vertex_count()]);
    let mut waiting: Vec<_> = adjacency.vertices().rev().collect();
    while let Some(vertex) = waiting.pop() {
        if !std::mem::replace(&mut is_seen[vertex], true) {
            order.push(vertex);
            waiting.extend(adjacency.of(vertex).rev());
        }
    }
    order
}
