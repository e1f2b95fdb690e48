use skein::{Graph, Result, point};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let spacing: f64 = skein::parameter("spacing");
    let mut prime = graph.vertex_count().max(2) as u64;
    while (2..=prime.isqrt()).any(|divisor| prime % divisor == 0) {
        prime += 1;
    }
    for vertex in graph.vertices() {
        let x = vertex as u64;
        let y = x * x % prime;
        let z = y * x % prime;
        graph.set_position(vertex, point(x as f64, y as f64, z as f64) * spacing);
        graph.step(format!("{} goes to ({x}, {y}, {z})", graph.name(vertex)));
    }
    Ok(())
}

#[test]
fn the_third_of_five_vertices_goes_to_2_4_3() -> Result {
    let mut trial = skein::Trial::new(5, &[[0, 1], [1, 2]]);
    trial.set("spacing", 10);
    trial.run(run)?;
    assert_eq!(trial.graph.position(2), Some(point(20.0, 40.0, 30.0)));
    Ok(())
}
