//! `skein plugins`, `run`, `generate` and `layout`, and consent.

use serde_json::json;

use super::*;

#[test]
fn list_names_every_bundled_plugin_and_compiles_none() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("plugins list --json");
    let list =
        Run::from(command.env("XDG_CACHE_HOME", sandbox.path("cache")).output().unwrap()).json();
    assert!(!sandbox.path("cache").exists());
    let names = |kind: &str| {
        let of_kind = list.as_array().unwrap().iter().filter(|it| it["kind"] == kind);
        Vec::from_iter(of_kind.map(|it| it["name"].as_str().unwrap())).join(" ")
    };
    assert_eq!(
        names("layout"),
        "auto bundle circular clusters colour-grid cone-tree follow-time force gem3d globe hyperbolic \
         layered map moment-curve one-bend orthogonal prism random space-time spectral sphere spring \
         stress tracks tutte two-bend two-mode"
    );
    assert_eq!(
        names("technique"),
        "bubble-cursor bubble-ray depth-ray go-go handlebar homer intenselect miniature \
         prism-scaling ray-cursor scaled-homer spindle spindle-wheel"
    );
    assert_eq!(names("generator"), "bipartite complete grid outerplanar random-graph tree");
    assert_eq!(
        names("analysis"),
        "backbone betweenness closeness clustering community component core degree eigenvector harmonic \
         mode pagerank planarity project summary"
    );

    let complete = sandbox.run("plugins inspect complete --json").json();
    assert_eq!((&complete["changes"], &complete["bundled"]), (&json!(["structure"]), &json!(true)));
    let n = &complete["parameters"][0];
    assert_eq!((&n["default"], &n["type"]), (&json!(8), &json!("integer")));
}

#[test]
fn an_analysis_replaces_only_what_it_wrote_itself() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.json",
        r#"{"nodes": [{"id": "a", "degree": "PhD"}, {"id": "b", "pagerank": 7}]}"#,
    );
    let run = |arguments: &str| {
        let stderr = sandbox.run(&format!("run {arguments} -o out.json")).ok().stderr;
        (sandbox.json("out.json")["nodes"][0].take(), stderr)
    };
    let (vertex, warning) = run("degree in.json");
    assert_eq!(vertex, json!({"id": "a", "degree": "PhD", "degree_2": 0}));
    assert!(
        warning.starts_with("warning: [degree]") && warning.contains("\"degree_2\""),
        "{warning}"
    );
    assert_eq!(run("degree out.json").0, vertex, "a second run replaces the first one's");
    assert_eq!(run("pagerank in.json").0, json!({"id": "a", "degree": "PhD", "pagerank_2": 0.5}));
    assert_eq!(run("degree in.json --force"), (json!({"id": "a", "degree": 0}), String::new()));
    assert_eq!(run("degree out.json"), (json!({"id": "a", "degree": 0}), String::new()));
}

#[test]
fn a_drawing_names_the_runs_that_still_show_in_it() {
    let sandbox = Sandbox::new();
    for command in [
        "generate complete --set n=4 -o g.skein",
        "layout g.skein --with random -o g.skein",
        "run degree g.skein -o g.skein",
        "layout g.skein --with circular --seed 9 -o g.skein",
    ] {
        sandbox.run(command).ok();
    }
    let provenance = sandbox.json("g.skein")["provenance"].take();
    let runs = provenance
        .as_array()
        .unwrap()
        .iter()
        .map(|run| json!([run["plugin"], run["seed"], run["wrote"]]));
    let expected = json!([
        ["complete", 1, ["structure"]],
        ["degree", 1, ["degree"]],
        ["circular", 9, ["positions"]]
    ]);
    assert_eq!(json!(runs.collect::<Vec<_>>()), expected);
    let inspected = sandbox.run("plugins inspect complete --json").json();
    assert_eq!(
        (&provenance[0]["sha256"], &provenance[0]["parameters"]["n"]),
        (&inspected["sha256"], &json!(4))
    );
    assert_eq!(
        [&provenance[0]["skein"], &provenance[0]["version"]],
        [env!("CARGO_PKG_VERSION"); 2]
    );
}

#[test]
fn a_graph_is_generated_laid_out_and_analysed() {
    let sandbox = Sandbox::new();
    sandbox.run("generate tree -o tree.graphml --set arity=3 --set depth=1").ok();
    let run = sandbox.run("layout tree.graphml -o tree.json").ok();
    assert_eq!(
        (run.stdout.as_str(), run.stderr.as_str()),
        ("", "[auto] Laid out by stress: it is small\n")
    );
    sandbox.run("run betweenness tree.json -o tree.json").ok();
    let root = &sandbox.json("tree.json")["nodes"][0];
    assert!(root["x"].is_f64() && root["betweenness"] == 3.0, "{root}");

    assert_eq!(
        sandbox.run("run degree tree.json").ok().stdout,
        "id\tdegree\n0\t3\n1\t1\n2\t1\n3\t1\n"
    );
    assert_eq!(sandbox.run("run planarity tree.json").ok().stdout, "planar\n");
    assert_eq!(sandbox.run("run planarity tree.json -o -").json()["nodes"][3]["id"], "3");
    assert!(sandbox.run("run circular tree.json").ok().stderr.contains("not saved"));
}

#[test]
fn a_wrong_name_or_setting_gets_the_right_ones() {
    let sandbox = Sandbox::new();
    sandbox.write("in.edges", TRIANGLE);
    let layout = |arguments: &str| sandbox.run(&format!("layout in.edges -o out.json {arguments}"));
    layout("--with strss").fails_with(&[r#"no plug-in named "strss""#, "spring, stress"]);
    layout("--with gone.wasm").fails_with(&["gone.wasm"]);
    layout("--with degree")
        .fails_with(&["degree is an analysis, not a layout; `skein run` runs it"]);
    layout("--with stress --set pivot=3")
        .fails_with(&[r#"no parameter "pivot""#, "pivots, rounds"]);
    layout("--with stress --set rounds=-1").fails_with(&["rounds takes a whole number from 0 to"]);
    sandbox.run("generate random -o out.json").fails_with(&["random-graph"]);
    sandbox
        .run("generate tree -o out.json --set depth=60 --memory-limit 32")
        .fails_with(&["memory limit"]);
    for usage in ["--set rounds", "--time-limit 0", "--memory-limit 0", "--seed x"] {
        assert_eq!(layout(usage).code, Some(2), "{usage}");
    }
    assert!(!sandbox.path("out.json").exists());
}

#[test]
fn a_question_takes_its_setting_or_its_default() {
    let sandbox = probe();
    let ask = |settings: &str| {
        sandbox.run(&format!("run probe.wasm in.edges --allow --set do=ask {settings}"))
    };
    assert_eq!(ask("").ok().stdout, "3 red false\n");
    assert_eq!(ask("--set count=5 --set colour=blue --set sure=yes").ok().stdout, "5 blue true\n");
    ask("--set colour=green").fails_with(&["colour takes one of red, blue"]);
}

#[test]
fn consent_is_needed_beyond_positions_and_holds_for_one_file() {
    let sandbox = probe();
    let layout = |with: &str| sandbox.run(&format!("layout in.edges -o out.json --with {with}"));
    let refusal = ["probe would change the structure", "--allow"];
    layout("probe.wasm").fails_with(&refusal);
    layout("probe.wasm --allow").ok();
    layout("probe.wasm").fails_with(&refusal);

    let hash = sandbox.run("plugins inspect probe.wasm --json").json()["sha256"]
        .as_str()
        .unwrap()
        .to_owned();
    let installed = sandbox.run("plugins install probe.wasm").ok();
    assert!(
        installed.stdout.contains(&hash)
            && installed.stdout.contains("Changes: positions, bends, the structure")
    );
    assert!(sandbox.run("plugins list").ok().stdout.contains("(installed) Uses all"));
    layout("probe").fails_with(&refusal);

    sandbox.run("plugins install probe.wasm --allow").ok();
    layout("probe").ok();
    layout("probe.wasm").ok();
    sandbox.copy(with_probe("badly", "worse").path("probe.wasm"), "rebuilt.wasm");
    layout("rebuilt.wasm").fails_with(&refusal);

    sandbox.run("plugins remove probe").ok();
    layout("probe").fails_with(&["no plug-in named"]);
    layout("probe.wasm").fails_with(&refusal);
    sandbox.run("plugins remove stress").fails_with(&["bundled"]);
    sandbox.run("plugins remove ../consent").fails_with(&["no plug-in named"]);
}

/// Runs the program on a pseudo-terminal, types this, and gives all that it showed.
#[cfg(target_os = "linux")]
fn on_a_terminal(sandbox: &Sandbox, arguments: &str, typed: &str) -> String {
    sandbox.write("typed", typed);
    let mut script = sandbox.program("script");
    script.args(["-qc", &format!("'{}' {arguments}", env!("CARGO_BIN_EXE_skein")), "/dev/null"]);
    script.env("TERM", "xterm").stdin(fs::File::open(sandbox.path("typed")).unwrap());
    Run::from(script.output().unwrap()).stdout
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_is_asked_for_consent_once_and_sees_a_bar_for_long_work() {
    let sandbox = probe();
    let layout = "layout in.edges -o out.json --with probe.wasm";
    let shown = on_a_terminal(&sandbox, layout, "n\n");
    assert!(
        shown.contains("SHA-256") && shown.contains("[y/N]") && !sandbox.path("out.json").exists()
    );
    on_a_terminal(&sandbox, layout, "y\n");
    assert!(sandbox.path("out.json").exists());

    let shown = on_a_terminal(&sandbox, &format!("{layout} --set do=loop --time-limit 1"), "");
    assert!(
        shown.contains("probe.wasm [") && shown.contains("0%") && !shown.contains("[y/N]"),
        "{shown}"
    );
}

#[test]
fn a_plugin_ships_a_look_which_follows_its_attribute_to_another_name() {
    let sandbox = with_probe("layout", "analysis");
    sandbox.write("in.json", r#"{"nodes": [{"id": "a", "rank": "Major"}, {"id": "b"}]}"#);
    let props =
        sandbox.run("run probe.wasm in.json -o out.skein --allow --set do=look").ok().stdout;
    assert!(props.contains("Line(((0.0, 0.0, 0.0), (1.0, 0.0, 0.0))), \"#ff0000\""), "{props}");
    let expected = json!({
        "vertices": {"color": {"by": "rank_2", "palette": "viridis"}, "size": {"by": "rank_2", "range": [0.5, 2.0]}},
        "edges": {"fade": {"by": "weight", "range": [0.25, 1.0]}},
        "labels": {"by": "rank_2", "most": 2},
    });
    assert_eq!(sandbox.json("out.skein")["lens"], expected);
}
