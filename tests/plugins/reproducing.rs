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
