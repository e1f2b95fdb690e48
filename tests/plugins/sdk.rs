//! The tutorial, from `skein plugins new` to `skein check`, and a plug-in's own tests.

use super::*;
use crate::support::project;

/// Makes the tutorial's project, and checks that the tutorial shows these files as they are.
pub fn start(language: &str, files: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("plugins new curve --language {language}")).ok();
    let tutorial = fs::read_to_string(project("docs/writing-plugins.md")).unwrap();
    for file in files {
        assert!(tutorial.contains(&sandbox.read(&format!("curve/{file}"))), "{file}");
    }
    sandbox.run("generate complete --set n=8 -o k8.json").ok();
    sandbox
}

#[test]
fn the_rust_plugin_builds_runs_and_is_reloaded_when_rebuilt() {
    let sandbox = start("rust", &["plugin.toml", "src/lib.rs"]);
    assert_eq!(build(&sandbox, "curve").0.ok().stdout.trim(), "curve/curve.wasm");
    sandbox.run("layout k8.json --with curve/curve.wasm -o out.json").ok();
    let report = sandbox.run("check out.json --json").json();
    assert!(report["crossings"] == 0 && report["volume"] == 800, "{report}");

    let source = sandbox.read("curve/src/lib.rs");
    sandbox.write("curve/src/lib.rs", source.replace("y * x % prime", "0"));
    build(&sandbox, "curve").0.ok();
    sandbox.run("layout k8.json --with curve/curve.wasm -o out.json").ok();
    assert_ne!(sandbox.run("check out.json --json").json()["crossings"], 0);

    sandbox.write("curve/src/lib.rs", source.replace("Ok(())", "nonsense"));
    let (run, _) = build(&sandbox, "curve");
    assert!(
        run.code == Some(1)
            && run.stderr.contains("src/lib.rs:")
            && run.stderr.contains("cargo could not")
    );
}

#[test]
fn a_project_needs_a_plain_free_name_and_an_empty_folder() {
    let sandbox = Sandbox::new();
    sandbox.run("plugins new My_Layout").fails_with(&["is no name"]);
    sandbox.run("plugins new stress").fails_with(&["bundled"]);
    sandbox.run("plugins new mine --language python").ok();
    sandbox.run("plugins new mine").fails_with(&["mine: it is there already"]);
    sandbox.run("plugins build").fails_with(&["plugin.toml"]);
    sandbox.write("mine/plugin.toml", "skein = 1\nname = mine");
    sandbox.run("plugins build mine").fails_with(&["plugin.toml: line 2"]);
}

#[test]
fn a_module_from_any_language_becomes_a_plugin() {
    let sandbox = Sandbox::new();
    let module = r#"(module
        (import "skein:plugin/control@1.0.0" "log" (func $log (param i32 i32 i32)))
        (memory (export "memory") 1)
        (data (i32.const 16) "hello")
        (func (export "run") (result i32)
            (call $log (i32.const 2) (i32.const 16) (i32.const 5))
            (i32.const 0)))"#;
    sandbox.write("module.wasm", wat::parse_str(module).unwrap());
    sandbox.write("plugin.toml", "skein = 1\nname = \"hello\"\nkind = \"analysis\"\n");
    sandbox.write("in.edges", TRIANGLE);
    sandbox.run("plugins build").ok();
    assert_eq!(sandbox.run("run hello.wasm in.edges").ok().stdout, "hello\n");
}

#[test]
fn cargo_test_runs_the_plugin_natively_with_all_of_the_interface() {
    let sandbox = start("rust", &[]);
    sandbox.write(
        "curve/src/lib.rs",
        sandbox.read("curve/src/lib.rs") + include_str!("probe/trials.rs"),
    );
    let mut cargo = with_tools(sandbox.program("cargo"));
    cargo.arg("test").current_dir(sandbox.path("curve")).env("CARGO_TARGET_DIR", target_folder());
    let run = Run::from(cargo.output().unwrap());
    assert!(run.stdout.contains("3 passed; 0 failed"), "{}{}", run.stdout, run.stderr);
}
