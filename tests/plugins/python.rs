//! Plug-ins in Python: as source, built, and under pytest.

use super::*;

/// The interpreter is built and compiled once, before any test that needs it goes on.
pub fn with_interpreter(sandbox: Sandbox) -> Sandbox {
    static BUILT: LazyLock<()> = LazyLock::new(|| {
        let sandbox = Sandbox::new();
        sandbox.write("one.py", "def run(graph): graph.add_vertex()");
        skein(&sandbox, "generate one.py --allow -o out.json").ok();
    });
    LazyLock::force(&BUILT);
    sandbox
}

fn skein(sandbox: &Sandbox, arguments: &str) -> Run {
    with_tools(sandbox.command(arguments)).output().unwrap().into()
}

/// The tutorial's project, which can do more, and its source.
fn project() -> (Sandbox, String) {
    let sandbox = sdk::start("python", &["plugin.py", "test_plugin.py"]);
    let source = sandbox.read("curve/plugin.py") + include_str!("probe/plugin.py");
    sandbox.write("curve/plugin.py", &source);
    let all = r#"["positions", "bends", "structure", "attributes", "stage", "camera", "styles"]"#;
    let manifest = sandbox.read("curve/plugin.toml").replace(r#"["positions"]"#, all);
    sandbox.write("curve/plugin.toml", manifest + "[[parameter]]\nname = \"do\"\ndefault = \"\"\n");
    (sandbox, source)
}

#[test]
fn a_project_runs_as_source_and_built_and_explains_its_exceptions() {
    let (sandbox, source) = project();
    let sandbox = with_interpreter(sandbox);
    build(&sandbox, "curve").0.ok();
    let run = |file: &str, arguments: &str| {
        skein(&sandbox, &format!("run curve/{file} k8.json -o out.json --allow {arguments}"))
    };
    for file in ["plugin.py", "curve.wasm"] {
        run(file, "--set spacing=2").ok();
        let report = sandbox.run("check out.json --json").json();
        assert!(report["crossings"] == 0 && report["box"][0] == 15, "{report}");
    }
    let run = |arguments: &str| run("curve.wasm", arguments);

    let [first, again, other] =
        [1, 1, 2].map(|seed| run(&format!("--set do=chance --seed {seed}")).ok().stderr);
    assert!(
        first.starts_with("[curve/curve.wasm] drawn: 0.") && first.contains("no line feed\n"),
        "{first}"
    );
    assert!(first == again && first != other);

    assert_eq!(
        run("--set do=everything").ok().stdout,
        "[0, 1] [[1, 2], None] 3 red False [0.0, 1.0]\n"
    );
    let added = serde_json::json!({"id": "new", "x": 0, "y": 2, "z": 1, "data": [1, 2]});
    assert_eq!(sandbox.json("out.json")["nodes"][7], added);

    let line = source.lines().position(|line| line.contains("1 / 0")).unwrap() + 1;
    run("--set do=divide").fails_with(&[
        "ZeroDivisionError",
        &format!("at plugin.py:{line}, in divide: return 1 / 0"),
    ]);
    for (deed, phrase) in [
        ("refuse", "curve failed: not this graph\n"),
        ("mistype", "ValueError"),
        ("files", "a plug-in has no files"),
        ("network", "a plug-in has no network"),
        ("numeric", "numpy has compiled code, which a plug-in cannot load; skein.kernels.Matrix"),
        ("recurse", "RecursionError"),
    ] {
        run(&format!("--set do={deed}")).fails_with(&[phrase]);
    }
}

#[test]
fn pytest_runs_the_plugin_natively() {
    let (sandbox, _) = project();
    sandbox.write("curve/test_trials.py", include_str!("probe/test_trials.py"));
    let run = Run::from(
        with_tools(sandbox.program("pytest")).current_dir(sandbox.path("curve")).output().unwrap(),
    );
    assert!(run.code == Some(0) && run.stdout.contains("3 passed"), "{}", run.stdout);
}

#[test]
fn ordinary_source_gives_one_drawing_for_a_seed_whoever_builds_the_interpreter() {
    let sandbox = with_interpreter(Sandbox::new());
    sandbox.write("mine.py", include_str!("probe/ordinary.py"));
    sandbox.write("helper.py", b"# coding: latin-1\r\nSTRETCH = 2  # \xe9\r\n");
    sandbox.run("generate tree -o tree.json").ok();
    let layout = |seed: u8, cache: Option<&str>| {
        let mut command = with_tools(
            sandbox.command(&format!("layout tree.json --with mine.py -o out.skein --seed {seed}")),
        );
        command.envs(cache.map(|folder| ("XDG_CACHE_HOME", sandbox.path(folder))));
        (Run::from(command.output().unwrap()).ok().stderr, sandbox.read("out.skein"))
    };
    let (other, first) = (layout(2, None), layout(1, None));
    let start = "[mine.py] 2000-01-01 01:00 {'a': 1}\nwarning: [mine.py] 2000-01-01 01:00:00";
    assert!(first.0.starts_with(start) && sandbox.position("out.skein", 1).x == 2.0, "{}", first.0);
    assert_ne!(first.1, other.1);
    assert_eq!(first, layout(1, Some("another-cache")));

    skein(&sandbox, "reproduce out.skein --plugin mine.py").ok();
    sandbox.write("helper.py", "STRETCH = 3");
    skein(&sandbox, "reproduce out.skein --plugin mine.py")
        .fails_with(&["it needs the plug-in \"mine\""]);
}

#[test]
fn bare_source_is_of_the_commands_kind_and_its_faults_are_named() {
    let sandbox = with_interpreter(Sandbox::new());
    sandbox.write("pair.py", "def run(graph):\n  graph.add_edge(*graph.add_vertices(2))");
    skein(&sandbox, "generate pair.py -o out.skein")
        .fails_with(&["pair would change the structure", "--allow"]);
    skein(&sandbox, "generate pair.py -o out.skein --allow").ok();
    skein(&sandbox, "reproduce out.skein --plugin pair.py").ok();
    let hash = Run::from(sandbox.program("sha256sum").arg("pair.py").output().unwrap()).stdout;
    assert_eq!(sandbox.json("out.skein")["provenance"][0]["sha256"], hash[..64]);

    sandbox.write(
        "mark.py",
        "from skein import *\ndef run(graph): graph.set_column(Domain.VERTEX, 'mark', 'ab')",
    );
    assert_eq!(
        skein(&sandbox, "run mark.py out.skein --allow").ok().stdout,
        "id\tmark\n0\ta\n1\tb\n"
    );
    for (source, phrase) in [
        ("print(1)", "bad.py has no function run(graph)"),
        ("\ndef run(graph)\n", "(bad.py, line 2)"),
        ("import nowhere", "No module named 'nowhere'\n  at bad.py:1"),
        ("def run(graph): yield", "a plain function"),
        ("def run(graph): return {}", "run returned a dict"),
        ("def run(graph): graph.add_vertex()", "does not declare \"structure\""),
    ] {
        sandbox.write("bad.py", source);
        skein(&sandbox, "layout out.skein --with bad.py -o out.skein").fails_with(&[phrase]);
    }
    sandbox.write("bad.py", "def run(graph) pass");
    skein(&sandbox, "plugins build bad.py").fails_with(&["SyntaxError"]);
    assert!(!sandbox.path("bad.wasm").exists());
}

#[test]
fn without_an_interpreter_the_message_and_the_doctor_say_how_to_get_one() {
    let sandbox = Sandbox::new();
    sandbox.write("one.py", "def run(graph): pass");
    let run = |arguments: &str| {
        let mut command = sandbox.command(arguments);
        command.envs(
            ["PATH", "SKEIN_TOOLS", "XDG_CACHE_HOME"].map(|name| (name, sandbox.path("empty"))),
        );
        Run::from(command.output().unwrap())
    };
    run("generate one.py --allow -o out.json").fails_with(&["pip install componentize-py=="]);
    assert!(run("doctor").stdout.contains("pip install componentize-py=="));
}
