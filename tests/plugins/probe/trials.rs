
// This follows the tutorial's plug-in in its file.

#[test]
fn a_trial_has_the_hosts_rules_and_kernels() -> Result {
    use skein::kernels::{Matrix, Network};
    use skein::{Domain, stage};

    let mut trial = skein::Trial::new(3, &[[0, 1]]);
    trial.graph.set_position(1, point(9.0, 9.0, 9.0));
    trial.graph.set_attribute(Domain::Vertex, 1, "pinned", true);
    stage::add_text(point(1.0, 2.0, 3.0), "Here", 1.0, "red");
    let refusal = trial.run(|graph| {
        graph.set_position(0, point(1.0, 1.0, 1.0));
        graph.flush();
        Err("no".into())
    });
    assert!(refusal.is_err() && trial.graph.position(0).is_none());
    trial.run(run)?;
    assert_eq!(trial.graph.position(1), Some(point(9.0, 9.0, 9.0)));
    assert!(trial.log[0].contains("pinned") && stage::props().len() == 1);

    let skein::Adjacency { starts, neighbours } = trial.graph.adjacency();
    let table = Network::new(&starts, &neighbours, &[], &[]).distances(&[0]);
    assert_eq!(table.read(&[1, 2]), [1.0, f32::INFINITY]);
    assert_eq!(Matrix::new(1, &[0], &[0], &[4.0]).solve(&[2.0]), [0.5]);
    Ok(())
}

#[test]
#[should_panic(expected = "does not declare \"structure\"")]
fn a_trial_holds_the_plugin_to_its_manifest() {
    _ = skein::Trial::new(2, &[]).run(|graph| Ok(_ = graph.add_edge(0, 1)));
}
