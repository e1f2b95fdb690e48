//! Each claim of `docs/sandbox.md`, with a plug-in that tests it.

use std::fs::{self, File};

use super::*;

/// Asserts one clear error, and that the file that would have been written is as it was.
#[track_caller]
fn assert_stopped(sandbox: &Sandbox, arguments: &str, phrases: &[&str]) {
    sandbox.write("out.json", "as it was");
    let run = sandbox.run(&format!("layout in.edges -o out.json --with probe.wasm {arguments}"));
    assert!(!run.stderr.contains('\x1b'), "{}", run.stderr);
    run.fails_with(phrases);
    assert_eq!(sandbox.read("out.json"), "as it was");
}

#[test]
fn what_never_ends_meets_the_time_limit() {
    let sandbox = probe();
    for deed in ["loop", "flood-moves", "slow-kernel"] {
        let arguments = format!("--allow --time-limit 0.3 --set do={deed}");
        assert_stopped(&sandbox, &arguments, &["probe ran past its time limit of 0.3 s"]);
    }
}

#[test]
fn what_it_takes_and_what_the_host_takes_for_it_meet_the_memory_limit() {
    let sandbox = probe();
    for (deed, purpose) in [
        ("hog", "in its own memory"),
        ("flood-vertices", "with the changes that it made"),
        ("flood-edges", "with the changes that it made"),
        ("flood-attributes", "with the changes that it made"),
        ("huge-argument", "with the arguments of one call"),
        ("huge-table", "in a call to a kernel"),
        ("many-networks", "in a call to a kernel"),
    ] {
        let arguments = format!("--allow --memory-limit 48 --set do={deed}");
        assert_stopped(
            &sandbox,
            &arguments,
            &["probe went past its memory limit of 48 MiB", purpose],
        );
    }
}

#[test]
fn crashes_floods_and_bad_calls_are_named() {
    let sandbox = probe();
    for (deed, phrase) in [
        ("refuse", "probe failed: not this graph\n"),
        ("panic", "probe failed: panicked at src/lib.rs:"),
        ("panic", "the len is 2 but the index is 5"),
        ("recurse", "recursion that is too deep"),
        ("flood-logs", "flooded the log"),
        ("flood-props", "at most 10000 props"),
        ("nan", "set-positions: the coordinate NaN is not finite"),
        ("infinite-bend", "set-bends: the coordinate inf is not finite"),
        ("nan-attribute", "set-attribute: NaN is not finite"),
        ("bad-json", "its JSON is not valid"),
        ("deep-json", "limit of 500 levels"),
        ("bad-vertex", "there is no vertex number 99; there are 3"),
        ("bad-end", "add-edges: there is no vertex number 99"),
        ("short-list", "5 coordinates are not those of 2 points"),
        ("taken-name", r#"the name "b" is taken"#),
        ("bad-network", "network: there is no vertex number 9"),
        ("bad-colour", r#""plaid" is no colour"#),
        ("blind-camera", "set-camera"),
        // Its words are those of the toolchain's C library.
        ("file", "(os error "),
        ("exit", "it called exit"),
        ("bad-palette", "expected one of `distinct`"),
        ("bad-size", "size-by: the least and the greatest must be from 0 to 100"),
        ("secret", r#"does not declare "secret""#),
    ] {
        assert_stopped(&sandbox, &format!("--allow --set do={deed}"), &[phrase]);
    }
}

#[test]
fn a_crash_shows_the_authors_lines_and_the_file_names_none_of_their_folders() {
    let (sandbox, source) = (probe(), include_str!("probe/lib.rs"));
    let place = |text: &str| {
        format!(
            "\n  at src/lib.rs:{}, in ",
            source.lines().position(|it| it.contains(text)).unwrap() + 1
        )
    };
    assert_stopped(
        &sandbox,
        "--allow --set do=recurse",
        &[&(place("recurse(black_box") + "recurse")],
    );
    assert_stopped(&sandbox, "--allow --set do=panic", &[&place("\"panic\"")]);
    assert_stopped(&sandbox, "--allow --set do=bad-colour", &[&place("\"bad-colour\"")]);
    let file = String::from_utf8_lossy(&fs::read(sandbox.path("probe.wasm")).unwrap()).into_owned();
    for folder in [std::env::home_dir().unwrap().join(".cargo"), std::env::temp_dir().join(".tmp")]
    {
        assert!(!file.contains(folder.to_str().unwrap()), "{folder:?}");
    }
}

#[test]
fn ordinary_code_has_the_log_a_fixed_clock_and_chance_from_the_seed() {
    let sandbox = probe();
    let run = |seed| {
        sandbox.run(&format!(
            "layout in.edges -o out.json --with probe.wasm --allow --set do=ordinary --seed {seed}"
        ))
    };
    let [first, again, other] = [1, 1, 2].map(|seed| run(seed).ok().stderr);
    assert!(
        first.starts_with("[probe.wasm] 946688400 3600\nwarning: [probe.wasm] 0 variables\n"),
        "{first}"
    );
    assert!(first.lines().nth(2).unwrap().ends_with('}') && first == again && first != other);
}

#[test]
fn neither_the_processor_nor_a_watcher_shows_in_a_result() {
    let sandbox = probe();
    let run = |deed| {
        sandbox.run(&format!("run probe.wasm in.edges -o out.json --allow --set do={deed}")).ok()
    };
    assert_eq!(run("nan-bits").stdout, "7ff8000000000000\n");
    run("watched");
    assert_eq!(sandbox.position("out.json", 0).x, 1.0, "as when someone watches");
}

#[test]
fn a_change_that_is_not_declared_is_refused_even_with_allow() {
    let sandbox = modest_probe();
    sandbox.run("layout in.edges -o out.json --with probe.wasm").ok();
    for (deed, change) in [
        ("bend", "bends"),
        ("remove", "structure"),
        ("label", "attributes"),
        ("aids", "stage"),
        ("camera", "camera"),
        ("style", "styles"),
    ] {
        assert_stopped(
            &sandbox,
            &format!("--allow --set do={deed}"),
            &[&format!("does not declare \"{change}\"")],
        );
    }
    assert_stopped(
        &with_probe(r#""positions", "#, ""),
        "--allow",
        &[r#"does not declare "positions""#],
    );
}

#[test]
fn its_text_cannot_steer_the_terminal_or_pass_for_the_program() {
    let sandbox = probe();
    let run = sandbox.run("run probe.wasm in.edges -o out.json --allow --set do=escapes");
    let lines: Vec<_> = run.stderr.lines().take(2).collect();
    let expected =
        ["warning: [probe.wasm] clearerror: forged", "warning: [probe.wasm] error: second line"];
    assert_eq!((run.code, lines), (Some(0), expected.into()));
    assert_eq!(sandbox.json("out.json")["nodes"][0]["label"], "red");
    assert!(
        sandbox.run("plugins inspect probe.wasm").ok().stdout.contains("interface, well or badly")
    );
}

#[test]
fn a_file_that_is_no_plugin_of_this_version_is_refused_with_the_cause() {
    let sandbox = probe();
    let component = |text: &str| wat::parse_str(format!("(component {text})")).unwrap();
    let packed = |text: &str| skein_plugins::pack(component(text), PROBE_MANIFEST).unwrap();
    let import =
        |name: &str| packed(&format!(r#"(import "{name}" (instance (export "open" (func))))"#));
    let whole = fs::read(sandbox.path("probe.wasm")).unwrap();
    let mut newer = whole.clone();
    let version = newer.windows(9).rposition(|it| it == b"skein = 1").unwrap();
    newer[version + 8] = b'7';
    for (bytes, phrase) in [
        (b"#!/bin/sh".into(), "probe.wasm: it is not a plug-in: it is not WebAssembly"),
        (Vec::new(), "not WebAssembly"),
        (wat::parse_str("(module)").unwrap(), "a WebAssembly module, not a plug-in"),
        (component(""), "0 manifests"),
        (whole[..whole.len() / 2].into(), "damaged"),
        (
            import("wasi:http/types@0.2.0"),
            r#"it imports "wasi:http/types@0.2.0", which Skein does not offer"#,
        ),
        (import("skein:plugin/graph@1.9.0"), "it needs version 1.9 of the plug-in interface"),
        (import("skein:plugin/graph@2.0.0"), "use a newer Skein"),
        (newer, "version 7, which needs a newer Skein"),
        (import("skein:plugin/graph@1.0.0"), "does not fit the plug-in interface"),
        (packed(""), "does not fit the plug-in interface"),
        (packed("(core module (func (result i32)))"), "probe could not be compiled"),
    ] {
        sandbox.write("probe.wasm", bytes);
        assert_stopped(&sandbox, "--allow", &[phrase]);
    }
    assert_stopped(
        &with_probe(r#""probe""#, r#""stress""#),
        "--allow",
        &["name of a bundled plug-in"],
    );
}

#[test]
fn the_compiler_ends_itself_at_either_limit() {
    let sandbox = probe();
    for (limit, phrase) in
        [("--time-limit 0.001", "time limit"), ("--memory-limit 1", "memory limit")]
    {
        let mut command = sandbox.command(&format!("plugins compile {limit}"));
        let run = Run::from(
            command.stdin(File::open(sandbox.path("probe.wasm")).unwrap()).output().unwrap(),
        );
        assert!(run.code == Some(1) && run.stderr.contains(phrase), "{}", run.stderr);
    }
}

#[cfg(unix)]
#[test]
fn compiled_code_is_used_again_only_if_it_is_whole_and_private() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    let sandbox = Sandbox::new();
    // Runs a plug-in, and gives the one file in the cache with its number on the disk.
    let run = || {
        let mut command = sandbox.command("generate complete -o out.json");
        Run::from(command.env("XDG_CACHE_HOME", sandbox.path("cache")).output().unwrap()).ok();
        let entries = Vec::from_iter(fs::read_dir(sandbox.path("cache/skein/compiled")).unwrap());
        let [Ok(entry)] = &entries[..] else { panic!("{entries:?}") };
        (entry.path(), entry.metadata().unwrap().ino())
    };
    let (path, first) = run();
    assert_eq!(run().1, first);

    fs::set_permissions(&path, fs::Permissions::from_mode(0o666)).unwrap();
    let second = run().1;
    assert_ne!(second, first);

    let mut code = fs::read(&path).unwrap();
    code[5000] ^= 1;
    fs::write(&path, code).unwrap();
    assert_ne!(run().1, second);
}
