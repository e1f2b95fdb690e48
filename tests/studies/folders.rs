//! Forgetting a participant, and resuming from tables that a spreadsheet saved.

use std::fs;

use super::{SHORT, column, simulate};
use crate::support::Sandbox;

#[test]
fn a_forgotten_participant_is_gone_and_a_copy_of_them_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", SHORT);
    for (id, results) in [("Ann", "out"), ("Bo", "out"), ("Ann", "out/east")] {
        simulate(&sandbox, "s.toml", id, results).ok();
    }
    sandbox.run("study report out").ok();
    for id in ["Cy", "..", "east"] {
        sandbox.run(&format!("study forget {id} --results out")).fails_with(&["no run of"]);
    }
    let run = sandbox.run("study forget Ann --results out").ok();
    assert!(run.stderr.contains("east") && run.stdout.contains("report.html"), "{}", run.stderr);
    let names = fs::read_dir(sandbox.path("out")).unwrap().map(|it| it.unwrap().file_name());
    let mut names = Vec::from_iter(names);
    names.sort();
    assert_eq!(names, ["Bo", "east"]);
    assert!(sandbox.path("out/east/Ann/trials.csv").exists());
}

#[test]
fn an_unfinished_table_that_a_spreadsheet_saved_is_resumed() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", SHORT);
    simulate(&sandbox, "s.toml", "007", "out").ok();
    let file = "out/007/trials.csv";
    let begun = String::from_iter(sandbox.read(file).split_inclusive('\n').take(4));
    let cell = |cell: &str| match cell {
        "007" => "7".into(),
        "true" | "false" => cell.to_uppercase(),
        _ if cell.parse::<f64>().is_ok() => cell.replace('.', ","),
        _ => format!("\"{cell}\""),
    };
    // With a column of the user's own in front, and no end to the last line.
    let lines = begun
        .lines()
        .map(|line| format!("remark;{}", Vec::from_iter(line.split(',').map(cell)).join(";")));
    let saved = format!("\u{feff}{}", Vec::from_iter(lines).join("\r\n"));
    sandbox.write(file, &saved);

    simulate(&sandbox, "s.toml", "007", "out").ok();
    assert_eq!(column(&sandbox, file, "step"), ["3", "4", "6", "7"]);
    assert_eq!(sandbox.read("out/007/trials.csv.before-launch-2"), saved);
    let cells = |text: &str| {
        Vec::from_iter(
            text.split([',', '\n']).map(|it| it.strip_suffix(".0").unwrap_or(it).to_owned()),
        )
    };
    assert!(cells(&sandbox.read(file)).starts_with(&cells(begun.trim_end())));
}
