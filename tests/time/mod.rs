//! Graphs that change over time.

#[cfg(target_os = "linux")]
mod flags;
mod layouts;
#[cfg(target_os = "linux")]
mod panel;

use std::collections::HashMap;
use std::fs;

use serde_json::json;

use crate::support::{Sandbox, shared};

const CALLS: &str = "from,to,date\nAnn,Bo,2024-03-01 09:00\nBo,Cy,2024-03-02 18:30\nCy,Di,2024-03-09\nAnn,Bo,2024-03-10\n";

fn with_calls() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("calls.csv", CALLS);
    sandbox.run("convert calls.csv calls.skein --time-column date").ok();
    sandbox
}

#[test]
#[ignore = "needs ../shared"]
fn other_people_s_files_have_the_published_counts_before_and_after_they_are_written() {
    let (sandbox, folder) = (Sandbox::new(), shared("graphs/time"));
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let (header, rows) = table.split_once('\n').unwrap();
    assert!(rows.lines().count() > 5);
    for line in rows.lines() {
        let row: HashMap<_, _> = header.split('\t').zip(line.split('\t')).collect();
        sandbox.copy(folder.join(row["file"]), row["file"]);
        let flag = if row["file"].ends_with(".dat") { " --time-column 1" } else { "" };
        let source = format!("{}{flag}", row["file"]);
        for copy in ["a.gexf", "a.skein"] {
            sandbox.run(&format!("convert {source} {copy}")).ok();
        }
        for file in [&*source, "a.gexf", "a.skein"] {
            for (time, ending) in
                [("", ""), (row["instant_1"], "_alive_1"), (row["instant_2"], "_alive_2")]
            {
                let flag = if time.is_empty() { "" } else { "--time" };
                let info = sandbox.run(&format!("info {file} --json {flag} {time}")).json();
                for key in ["vertices", "edges"] {
                    let expected = row[&*format!("{key}{ending}")];
                    assert_eq!(
                        info[key].to_string(),
                        expected,
                        "{key} of {source} as {file} at {time}"
                    );
                }
            }
        }
    }
}

#[test]
fn info_counts_what_lives_and_says_how_far_time_runs() {
    let sandbox = with_calls();
    let info = |flags: &str| sandbox.run(&format!("info calls.skein --json {flags}")).json();
    assert_eq!(info("")["time"], json!(["2024-03-01T09:00:00Z", "2024-03-10"]));
    for (time, edges) in
        [("..2024-03-02", 2), ("2024-03-09", 1), ("2024-03-03..", 2), ("2024-03-02", 0)]
    {
        assert_eq!(info(&format!("--time {time}"))["edges"], edges, "{time}");
    }
    sandbox
        .run("info calls.skein --time 2024")
        .fails_with(&["is a number", "dates, from 2024-03-01"]);
    sandbox.run("info calls.csv --time 2024-03-02").fails_with(&["calls.csv", "--time-column"]);
}

#[test]
fn a_drawing_stores_the_window_and_another_format_gets_only_what_lives() {
    let sandbox = with_calls();
    for output in ["week.skein", "week.graphml"] {
        sandbox.run(&format!("convert calls.skein {output} --time 2024-03-01..2024-03-07")).ok();
    }
    let edges = |file: &str| sandbox.run(&format!("info {file} --json")).json()["edges"].clone();
    assert_eq!(["week.skein", "week.graphml"].map(edges), [4, 2]);
    assert_eq!(sandbox.json("week.skein")["lens"]["window"]["from"], 1_709_251_200.0);
}
