//! `skein table`.

use serde_json::json;

use super::{JOBS, PEOPLE};
use crate::support::{Run, Sandbox};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("people.skein", PEOPLE);
    sandbox.write("jobs.csv", JOBS);
    sandbox
}

/// Takes steps that have a ` | ` between them, and a space after each flag.
fn table(sandbox: &Sandbox, arguments: &str, steps: &str) -> Run {
    let steps = steps.split(" | ").flat_map(|step| step.splitn(2, ' '));
    sandbox.command(&format!("table {arguments}")).args(steps).output().unwrap().into()
}

#[test]
fn steps_are_taken_in_the_order_given() {
    let steps = "--rename home town=town | --compute half=age / 8 | --where town == 'Lyon' | --set old=no \
                 | --where age > 25 | --set old=yes | --vertices | --rename-id cy==cy | --join jobs.csv \
                 | --delete age";
    let run = table(&sandbox(), "people.skein", steps).ok();
    let rows = "id\thalf\tjob\told\ttown\nann\t2.5\t\tno\tLyon\nbob\t3.75\tcook\tyes\tNice\n'=cy\t5.0\t\tyes\tLyon\n";
    assert_eq!(run.stdout, rows);
    for phrase in ["1 row of the table matched nothing: \"zed\"", "the changes were not saved"] {
        assert!(run.stderr.contains(phrase), "{}", run.stderr);
    }
}

#[test]
fn merges_and_directions_are_saved_in_place() {
    let sandbox = sandbox();
    let steps = "--combine age=max | --merge-by home town | --merge-parallel | --edges \
                 | --where source != target | --direction set | --direction reverse";
    table(&sandbox, "people.skein -o people.skein", steps).ok();
    let saved = sandbox.json("people.skein");
    assert_eq!([&saved["nodes"][0]["age"], &saved["nodes"][2]], [&json!(40), &json!(null)]);
    let edge = &saved["links"][0];
    assert_eq!(
        [&edge["source"], &edge["target"], &edge["weight"]],
        [&json!("bob"), &json!("ann"), &json!(2)]
    );
    assert_eq!(edge["bends"][0][0].as_f64(), Some(3.0));
    let info = sandbox.run("info people.skein --json").json();
    assert_eq!([&info["edges"], &info["directed"]], [&json!(2), &json!("mixed")]);
}

#[test]
fn a_step_that_fails_is_named_and_nothing_is_written() {
    let sandbox = sandbox();
    sandbox.write("ages.csv", "id,age\nann,21\n");
    sandbox.write("twice.csv", "id,job\nann,cook\nann,spy\n");
    for (steps, phrase) in [
        (
            "--set age=1 | --retype home town=integer",
            "people.skein: --retype home town=integer: as integer",
        ),
        ("--join ages.csv", "20 of the vertex \"ann\" by 21; `--force`"),
        ("--join twice.csv", "twice.csv"),
        ("--merge ann,`bo,b`", "no vertex has the id \"bo,b\""),
        ("--where age > 20", "has none"),
        ("--where age > 20 | --delete age", "whole column"),
        ("--where age > 20 | --direction set", "--edges"),
        ("--merge ann,bob | --combine age=sum", "goes before the merge"),
    ] {
        table(&sandbox, "people.skein -o out.skein", steps).fails_with(&[phrase]);
        assert!(!sandbox.path("out.skein").exists());
    }
    assert_eq!(table(&sandbox, "people.skein", "--retype age=date").code, Some(2));
    assert!(
        table(&sandbox, "people.skein --force", "--join ages.csv").ok().stdout.contains("ann\t21")
    );
}

#[test]
fn a_table_that_is_read_is_not_written_over() {
    let sandbox = sandbox();
    sandbox.write("edges.csv", "source,target\na,b\n");
    table(&sandbox, "people.skein -o jobs.csv", "--join jobs.csv").fails_with(&["--force"]);
    table(&sandbox, "edges.csv -o edges.csv", "--direction reverse").fails_with(&["--force"]);
    assert_eq!(sandbox.read("jobs.csv"), JOBS);
}

#[test]
fn a_renamed_result_is_still_reproduced_and_an_edited_one_is_the_persons_own() {
    let sandbox = sandbox();
    sandbox.run("run degree people.skein -o people.skein").ok();
    table(&sandbox, "people.skein -o renamed.skein", "--rename degree=ties").ok();
    assert_eq!(sandbox.json("renamed.skein")["provenance"][0]["wrote"], json!(["ties"]));
    assert!(sandbox.run("reproduce renamed.skein").ok().stdout.contains("exactly"));

    table(&sandbox, "people.skein -o edited.skein", "--set degree=9").ok();
    assert!(sandbox.run("run degree edited.skein").ok().stdout.starts_with("id\tdegree_2\n"));
}

#[test]
fn the_benchmark_scrolls_a_table() {
    let sandbox = Sandbox::new();
    sandbox.run("generate grid -o grid.skein --set x=10 --set y=10 --set z=11").ok();
    let report = sandbox.run("bench table grid.skein --json").json();
    assert_eq!(report["rows"], 1100);
}
