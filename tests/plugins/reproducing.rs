//! Making a drawing again from the runs that it records.

use crate::support::{Sandbox, project};

fn change(sandbox: &Sandbox, edit: impl FnOnce(&mut serde_json::Value)) {
    let mut drawing = sandbox.json("out.skein");
    edit(&mut drawing);
    sandbox.write("changed.skein", drawing.to_string());
}

#[test]
fn a_layout_and_an_analysis_give_the_same_again_and_a_changed_value_is_named() {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/graphs/reef.edges"), "in.edges");
    sandbox.run("layout in.edges --with stress --seed 7 --set rounds=9 -o out.skein").ok();
    sandbox.run("run community out.skein -o out.skein").ok();
    assert!(
        sandbox
            .run("reproduce out.skein")
            .ok()
            .stdout
            .starts_with("ran stress with seed 7\nran community")
    );

    change(&sandbox, |it| {
        (it["nodes"][3]["x"], it["nodes"][5]["community"]) = (0.5.into(), 99.into())
    });
    let (run, id) =
        (sandbox.run("reproduce changed.skein"), &sandbox.json("out.skein")["nodes"][3]["id"]);
    let expected = format!(
        "positions differ at 1 vertex, such as \"{}\"\n\"community\" differs at 1 vertex",
        id.to_string().trim_matches('"')
    );
    assert!(run.stdout.contains(&expected), "{}", run.stdout);
    run.fails_with(&["changed.skein", "do not give what is stored"]);
    sandbox.run("reproduce in.edges").fails_with(&["records no run"]);

    sandbox.run("generate random-graph --seed 3 -o out.skein").ok();
    sandbox.run("reproduce out.skein").ok();
    change(&sandbox, |it| it["provenance"][0]["seed"] = 4.into());
    assert!(
        sandbox.run("reproduce changed.skein").stdout.contains("the vertices or the edges differ")
    );
}

#[test]
fn a_strangers_plug_in_is_found_by_its_hash_alone() {
    let sandbox = Sandbox::new();
    sandbox.copy(project("tests/samples/plugin-1.wasm"), "theirs.wasm");
    sandbox.write("in.edges", "a b\nb c\n");
    sandbox.run("run theirs.wasm in.edges --allow --set do=move -o out.skein").ok();
    let hash = sandbox.json("out.skein")["provenance"][0]["sha256"].as_str().unwrap().to_owned();
    change(&sandbox, |it| it["provenance"][0]["plugin"] = "theirs.wasm".into());
    sandbox.run("reproduce changed.skein").fails_with(&["changed.skein", &hash, "--plugin"]);
    sandbox.run("reproduce out.skein --plugin theirs.wasm").ok();

    sandbox
        .run(&format!("plugins install theirs.wasm --sha256 {}", "0".repeat(64)))
        .fails_with(&["theirs.wasm", &hash]);
    sandbox.run(&format!("plugins install theirs.wasm --sha256 {}", hash.to_uppercase())).ok();
    sandbox.run("reproduce out.skein").ok();
}

#[test]
fn a_run_that_read_the_camera_is_given_the_same_one() {
    let sandbox = super::probe();
    let host = skein_plugins::PluginHost {
        data: None,
        cache: None,
        compiler: env!("CARGO_BIN_EXE_skein").into(),
    };
    let request = skein_plugins::RunRequest {
        plugin: sandbox.path("probe.wasm").display().to_string(),
        settings: vec![("do".into(), "look".into())],
        camera: Some([5.0, 0.0].map(|x| skein_scene::DrawingPoint::new(x, 0.0, 0.0))),
        allow: true,
        ..Default::default()
    };
    let mut document =
        skein_formats::read(&sandbox.path("in.edges"), &Default::default()).unwrap().document;
    host.run(&request, &mut document, |_| {}).unwrap();
    skein_formats::write(&sandbox.path("out.skein"), &document).unwrap();
    assert_eq!(sandbox.position("out.skein", 1).x, 5.0);
    sandbox.run("reproduce out.skein --plugin probe.wasm").ok();
}

#[test]
fn a_figures_metadata_credit_the_plugin_wherever_it_is_made() {
    let sandbox = Sandbox::new();
    sandbox.run("generate grid -o grid.skein").ok();
    sandbox.run("layout grid.skein --with spectral -o out.skein").ok();
    change(&sandbox, |it| it["provenance"][1]["credits"]["authors"] = ["Łódź <lab>"].into());
    for (figure, reader) in [("png", "cat"), ("pdf", "pdfinfo"), ("svg", "cat")] {
        sandbox.run(&format!("render changed.skein -o out.{figure} --size 64x48")).ok();
        let text = sandbox
            .program("sh")
            .args(["-c", &format!("{reader} out.{figure}")])
            .output()
            .unwrap()
            .stdout;
        let text = String::from_utf8_lossy(&text).replace("&lt;lab&gt;", "<lab>");
        assert!(text.contains("By: Łódź <lab> | Cite: Y. Koren"), "{text}");
    }
}
