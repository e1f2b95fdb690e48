//! A plug-in that was built for version 1 of the interface. Every later Skein must run it as it is.

use super::*;
use crate::support::project;

#[test]
fn the_stored_plugin_reads_and_changes_all_that_it_did() {
    let sandbox = probe();
    sandbox.copy(project("tests/samples/plugin-1.wasm"), "stored.wasm");
    let run = |plugin: &str, mode: &str| {
        let arguments = format!("run {plugin}.wasm in.edges -o out.json --allow --set do={mode}");
        let (stdout, mut drawing) = (sandbox.run(&arguments).ok().stdout, sandbox.json("out.json"));
        // It names the plug-in's own hash.
        drawing["provenance"].take();
        (stdout, drawing)
    };
    for mode in ["everything", "ask", "steps"] {
        assert_eq!(run("stored", mode), run("probe", mode), "{mode}");
    }
    assert_eq!(run("stored", "ask").0, "3 red false\n");
}
