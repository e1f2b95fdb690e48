//! Studies, from the file to the report.

#[cfg(target_os = "linux")]
mod answering;
mod factorial;
mod folders;
#[cfg(target_os = "linux")]
mod live;

use std::collections::BTreeSet;
use std::fs;
use std::thread;

use serde_json::{Value, json};

use crate::formats::tool;
use crate::support::{Background, Run, Sandbox, project, until};

/// The cells of one column of a table that has no quoted cells.
fn column(sandbox: &Sandbox, file: &str, name: &str) -> Vec<String> {
    let text = fs::read_to_string(sandbox.path(file)).unwrap_or_default();
    let mut rows = text.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
    let index = rows.next().map(|header| header.split(',').position(|it| it == name).unwrap());
    rows.map(|row| row.split(',').nth(index.unwrap()).unwrap().into()).collect()
}

fn simulate(sandbox: &Sandbox, study: &str, id: &str, results: &str) -> Run {
    sandbox.run(&format!("study run {study} --participant {id} -o {results} --simulate"))
}

/// The sample study, which uses every key, and its graph.
fn with_sample() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(project("tests/samples/study-1.toml"), "study.toml");
    sandbox.run("generate grid --set x=3 --set y=3 --set z=2 -o grid.skein").ok();
    sandbox
}

#[test]
fn twelve_simulated_participants_give_the_statistics_that_scipy_does() {
    let sandbox = &with_sample();
    thread::scope(|scope| {
        for study in ["pointing", "docking", "two-handed", "path-tracing", "study.toml"] {
            let run = move |number| {
                simulate(sandbox, study, &format!("P{number}"), &format!("out/{study}")).ok()
            };
            scope.spawn(move || (1..=12).map(run).count());
        }
    });
    let report = sandbox.run("study report out --json").json();
    sandbox.write("report.json", report.to_string());
    let mut python = sandbox.program(tool("peers/bin/python"));
    let checked = Run::from(python.arg(project("tests/studies/scipy_agrees.py")).output().unwrap());
    assert!(checked.ok().stdout.trim().parse::<usize>().unwrap() > 1000);

    for analysis in report["analyses"].as_array().unwrap() {
        assert_eq!((&analysis["participants"], &analysis["simulated"]), (&json!(12), &json!(true)));
        assert_eq!(analysis["warnings"], json!([]));
        assert!(!analysis["left_out"].to_string().contains("timed out"), "{}", analysis["study"]);
    }
    assert_eq!(
        sandbox.run("study report out").ok().stdout.trim().replace('\\', "/"),
        "out/report.html"
    );
    let page = sandbox.read("out/report.html");
    assert_eq!(page.matches("no finding about people").count(), 5);
    assert!(!["<script", "src=", "url(", "://", "NaN"].iter().any(|it| page.contains(it)));
}

const WORKED_EXAMPLE: [([f64; 3], f64); 6] = [
    ([6., 6., -3.], 0.82),
    ([3., 6., 0.], 0.76),
    ([-3., -3., -3.], 0.91),
    ([-9., -6., 6.], 0.79),
    ([6., -3., -12.], 0.85),
    ([-12., -15., 9.], 0.73),
];

/// A table with only the columns that every table of pointing has.
fn worked_example(participant: &str, simulated: bool) -> String {
    let mut text = "participant,simulated,condition,sequence,trial,seconds,\
                    from_x,from_y,from_z,to_x,to_y,to_z,select_x,select_y,select_z\n"
        .to_owned();
    let ends = [[0.0, 1.2, -0.3], [0.2, 1.4, -0.4]];
    for (trial, (miss, seconds)) in WORKED_EXAMPLE.into_iter().enumerate() {
        let (from, to) = (ends[trial % 2], ends[1 - trial % 2]);
        let select = [0, 1, 2].map(|axis| to[axis] + miss[axis] / 1000.0);
        let points =
            [from, to, select].concat().iter().map(f64::to_string).collect::<Vec<_>>().join(",");
        text += &format!("{participant},{simulated},ray,1,{trial},{seconds},{points}\n");
    }
    text
}

fn write_trials(sandbox: &Sandbox, folder: &str, text: &str) {
    fs::create_dir_all(sandbox.path(&format!("out/{folder}"))).unwrap();
    sandbox.write(&format!("out/{folder}/trials.csv"), text);
}

#[test]
fn the_worked_example_comes_out_and_is_not_pooled_with_a_simulation() {
    let sandbox = Sandbox::new();
    let saved =
        worked_example("B", false).replace(',', ";").replace('.', ",").replace("false", "FALSE");
    write_trials(&sandbox, "A", &worked_example("A", false));
    write_trials(&sandbox, "A copy", &worked_example("A", false));
    write_trials(&sandbox, "B", &format!("\u{feff}{}", saved.replace('\n', "\r\n")));
    write_trials(&sandbox, "C", &worked_example("C", true));
    let report = sandbox.run("study report out --json").json();
    assert_eq!(report["sequences"].as_array().unwrap().len(), 3);
    for sequence in report["sequences"].as_array().unwrap() {
        let found =
            ["throughput", "effective_width", "effective_amplitude", "effective_difficulty"];
        let found = found.map(|key| format!("{:.4}", sequence[key].as_f64().unwrap()));
        assert_eq!(found, ["3.8196", "0.0411", "0.3095", "3.0938"]);
    }
    let [people, simulated] = [0, 1].map(|index| &report["analyses"][index]);
    assert_eq!((&people["participants"], &simulated["participants"]), (&json!(2), &json!(1)));
    assert_eq!(people["left_out"][0]["count"], 6);
    assert!(people["warnings"][0].as_str().unwrap().starts_with("Too few"));

    write_trials(&sandbox, "C", &worked_example("C", true).replace("0.91", "slow"));
    sandbox.run("study report out").fails_with(&["trials.csv, line 4", "`seconds`", "slow"]);
}

#[test]
fn a_killed_run_resumes_with_no_row_lost_or_doubled_and_a_finished_one_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("long.toml", "task = 'docking'\nschedule = { blocks = 2, trials = 100 }");
    let run = Background::start(&sandbox, "study run long.toml --participant P1 -o out --simulate");
    until("some trials are done", || column(&sandbox, "out/P1/trials.csv", "step").len() > 2);
    drop(run);
    let before = sandbox.read("out/P1/trials.csv");
    assert!(before.lines().count() < 200);
    // As after a power cut.
    sandbox.write("out/P1/trials.csv", before.clone() + "long,P1,true,all,al");

    simulate(&sandbox, "docking", "P1", "out").fails_with(&["another study file"]);
    assert!(simulate(&sandbox, "long.toml", "P1", "out").ok().stderr.contains("Resuming"));
    let after = sandbox.read("out/P1/trials.csv");
    assert!(after.starts_with(&before));
    let steps = Vec::from_iter((3..=202).map(|step: u32| step.to_string()));
    assert_eq!(column(&sandbox, "out/P1/trials.csv", "step"), steps);
    assert_eq!(column(&sandbox, "out/P1/sequences.csv", "trials"), ["100", "100"]);

    simulate(&sandbox, "long.toml", "P1", "out").fails_with(&["has finished"]);
    assert_eq!(sandbox.read("out/P1/trials.csv"), after);
}

#[test]
fn ids_that_end_alike_get_numbers_of_their_own_and_a_changed_graph_is_noticed() {
    let sandbox = Sandbox::new();
    let study = "task = 'path-tracing'\nsettings.graph = 'grid.skein'\nschedule.trials = 2";
    sandbox.write("s.toml", study);
    let grid =
        |side| drop(sandbox.run(&format!("generate grid --set x={side} -o grid.skein")).ok());
    let warnings =
        || sandbox.run("study report out --json").json()["analyses"][0]["warnings"].to_string();
    grid(3);
    assert_eq!(simulate(&sandbox, "s.toml", "A1", "out").ok().stderr, "");
    assert!(simulate(&sandbox, "s.toml", "B1", "out").ok().stderr.contains("\"B1\" is number 2"));
    assert_eq!(sandbox.json("out/B1/run.json")["participant"]["number"], 2);
    assert!(!warnings().contains("graphs"));

    grid(4);
    simulate(&sandbox, "s.toml", "B1", "out").fails_with(&["B1", "has changed since"]);
    simulate(&sandbox, "s.toml", "C3", "out").ok();
    assert!(warnings().contains("the same study file, flags and graphs"));
    sandbox.run("study report out/A1/trials.csv").fails_with(&["name the folder"]);
    sandbox.run("study report out -o out/A1/trials.csv").fails_with(&["trials.csv", ".html"]);
}

const SHORT: &str = "task = 'docking'\nschedule.trials = 2\nwithin.gain = [1, 2]\n";

#[test]
fn even_ids_fill_every_order_even_if_they_start_together() {
    let sandbox = &Sandbox::new();
    sandbox.write("s.toml", format!("{SHORT}between.lag = [0, 0.1]"));
    let ids = ["P4", "P8", "P12", "P16"];
    thread::scope(|scope| {
        for id in ids {
            scope.spawn(move || simulate(sandbox, "s.toml", id, "out").ok());
        }
    });
    let cell = |id| {
        ["group", "order"].map(|it| column(sandbox, &format!("out/{id}/trials.csv"), it).remove(0))
    };
    assert_eq!(BTreeSet::from(ids.map(cell)).len(), 4);

    simulate(sandbox, "s.toml --number 4", "P1", "out").ok();
    assert_eq!(cell("P1"), ["lag=0.1", "2"]);
    let first_line = |id: &str| {
        let arguments = format!("study schedule s.toml --participant {id} --results out");
        sandbox.run(&arguments).ok().stdout.lines().next().unwrap().to_owned()
    };
    assert_eq!(first_line("P1"), "participant 4, group lag=0.1, order 2");
}

#[test]
fn versions_of_a_study_are_analysed_apart_but_a_comment_or_a_left_hand_makes_none() {
    let sandbox = Sandbox::new();
    for (id, more, flags) in [
        ("P1", "", ""),
        ("P2", "# A remark.", "--set handedness=left"),
        ("P3", "settings.offset = 0.3", ""),
        ("P4", "", "--set offset=0.2"),
    ] {
        sandbox.write("s.toml", SHORT.to_owned() + more);
        simulate(&sandbox, &format!("s.toml {flags}"), id, "out").ok();
    }
    let report = sandbox.run("study report out --json -o page.html").json();
    let pooled = report["analyses"].as_array().unwrap().iter().map(|analysis| {
        let means = analysis["measures"][0]["conditions"][0]["participants"].as_object().unwrap();
        format!("{}: {}", analysis["version"], Vec::from_iter(means.keys().cloned()).join(" "))
    });
    assert_eq!(Vec::from_iter(pooled), ["1: P1 P2", "2: P3", "3: P4"]);
    assert_eq!(report["sequences"][4]["version"], 2);
    assert!(sandbox.read("page.html").contains("s, version 2 of 3"));
}

#[test]
fn two_people_who_share_an_id_both_count_and_an_early_copy_of_one_does_not() {
    let sandbox = Sandbox::new();
    let question = "[[question]]\nname = 'q'\ntext = '?'\nscale = [1, 7]";
    sandbox.write("s.toml", SHORT.to_owned() + question);
    for (number, site) in [(1, "east"), (2, "north"), (3, "west")] {
        simulate(&sandbox, &format!("s.toml --number {number}"), "P1", &format!("out/{site}")).ok();
    }
    let report = || sandbox.run("study report out --json").json();
    let whole = report();
    let analysis = &whole["analyses"][0];
    assert_eq!((&analysis["participants"], &analysis["trials"]), (&json!(3), &json!(12)));
    let rating = analysis["measures"].as_array().unwrap().last().unwrap();
    for site in ["east", "north", "west"] {
        let answer = column(&sandbox, &format!("out/{site}/P1/questionnaires.csv"), "value");
        let found = &rating["conditions"][0]["participants"][format!("P1 ({site}/P1)")];
        assert_eq!(found.as_f64(), answer[0].parse().ok());
    }
    assert!(analysis["warnings"].to_string().contains("share an id"));

    // A backup from the middle of a sequence, which is read first.
    let early =
        String::from_iter(sandbox.read("out/east/P1/trials.csv").split_inclusive('\n').take(2));
    write_trials(&sandbox, "backup", &early);
    for file in ["run.json", "study.toml"] {
        sandbox.copy(sandbox.path(&format!("out/east/P1/{file}")), &format!("out/backup/{file}"));
    }
    let sequences = report()["sequences"].to_string().replace("(backup)", "(east/P1)");
    assert_eq!(sequences, whole["sequences"].to_string());
}

#[test]
fn one_table_with_two_results_for_one_trial_is_refused() {
    let sandbox = Sandbox::new();
    let first = worked_example("A", false);
    write_trials(&sandbox, "A", &(first.clone() + &first.replace("0.91", "0.5")));
    sandbox.run("study report out").fails_with(&[
        "trials.csv, line 11",
        "line 4",
        "\"A\"",
        "id of their own",
    ]);
}

#[test]
fn the_report_warns_of_a_needed_part_that_was_lost_throughout_and_of_no_other() {
    let header = "participant,simulated,condition,sequence,trial,seconds,\
                  technique,head_tracking,dominant_lost,other_lost,head_lost";
    for (rows, lost) in [
        (&["one-handed,,2,2,2"][..], Some(1)),
        (&["one-handed,,0,2,2"], None),
        (&["symmetric,,0,2,2"], Some(1)),
        (&["one-handed,true,0,2,2"], Some(1)),
        (&["one-handed,false,0,1,1"], None),
        (&["one-handed,,0,2,1", "one-handed,,0,2,2", "one-handed,,0,2,0"], Some(2)),
    ] {
        let sandbox = Sandbox::new();
        let lines = rows.iter().enumerate().map(|(at, row)| format!("A,false,c,1,{at},2,{row}\n"));
        write_trials(&sandbox, "A", &format!("{header}\n{}", String::from_iter(lines)));
        let warnings =
            sandbox.run("study report out --json").json()["analyses"][0]["warnings"].to_string();
        let count = warnings
            .split_once("lost tracking, which are kept: ")
            .map(|it| it.1[..1].parse().unwrap());
        assert_eq!(count, lost, "{rows:?}");
    }
}

#[cfg(unix)]
#[test]
fn results_and_their_report_are_closed_to_other_users() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", SHORT);
    simulate(&sandbox, "s.toml", "P1", "out").ok();
    sandbox.run("study report out").ok();
    for folder in ["out", "out/P1", "out/P1/recordings"] {
        assert_eq!(sandbox.mode(folder), 0o700, "{folder}");
        for entry in fs::read_dir(sandbox.path(folder)).unwrap().flatten() {
            let name = format!("{folder}/{}", entry.file_name().display());
            assert_eq!(sandbox.mode(&name) & 0o077, 0, "{name}");
        }
    }
}

#[test]
fn a_slip_in_a_study_file_is_told_how_to_write_it() {
    let sandbox = Sandbox::new();
    for (slip, advice) in [
        ("within.lag = 0.1", "write a list"),
        ("settings.lag = '100ms'", "a bare number"),
        ("hints.lag.0.1 = 'Slowly'", "lag.\"0.1\""),
    ] {
        sandbox.write("s.toml", format!("task = 'docking'\n{slip}"));
        sandbox.run("study check s.toml").fails_with(&["s.toml, line 2", advice]);
    }
}

#[test]
fn results_of_version_1_are_resumed_and_reported() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("out/P1")).unwrap();
    for file in fs::read_dir(project("tests/samples/results-1")).unwrap().flatten() {
        sandbox.copy(file.path(), &format!("out/P1/{}", file.file_name().display()));
    }
    let trials = || sandbox.run("study report out --json").json()["analyses"][0]["trials"].clone();
    assert_eq!(trials(), 2);
    simulate(&sandbox, "out/P1/study.toml", "P1", "out").ok();
    assert_eq!(trials(), 3);
    #[cfg(unix)]
    assert_eq!(sandbox.mode("out/P1"), 0o700);
}

#[test]
fn markup_formulas_and_paths_stay_text() {
    let sandbox = Sandbox::new();
    let question = "[[question]]\nname = 'q'\ntext = '<i>?'\nchoices = ['=<u>1', '=<u>2']";
    sandbox.write(
        "s.toml",
        format!("name = '<b>'\ntask = 'docking'\nschedule.trials = 1\n{question}"),
    );
    for id in ["../../up", "/root", "=cmd|'/c'!A1", "<img/src=x>", "a,\"b"] {
        simulate(&sandbox, "s.toml", id, "deep/er/out").ok();
    }
    let entries = |folder| fs::read_dir(sandbox.path(folder)).unwrap().count();
    assert_eq!(["deep", "deep/er", "deep/er/out"].map(entries), [1, 1, 5]);
    let answers = sandbox.read("deep/er/out/%3Dcmd%7C%27%2Fc%27%21A1/questionnaires.csv");
    assert!(answers.contains(",'=cmd|") && answers.contains(",'=<u>") && !answers.contains(",="));

    let report = sandbox.run("study report deep --json -o page.html").json();
    let ids =
        Vec::from_iter(report["sequences"].as_array().unwrap().iter().map(|it| &it["participant"]));
    assert!(ids.contains(&&json!("=cmd|'/c'!A1")) && ids.contains(&&json!("a,\"b")));
    let page = sandbox.read("page.html");
    assert!(page.contains("&lt;img/src=x&gt;") && page.contains("=&lt;u&gt;"));
    assert!(!["<img", "<i>", "<u>", "<b>"].iter().any(|tag| page.contains(tag)));
}

#[test]
fn a_trials_recording_replays_in_the_editor_and_a_seed_gives_the_same_rows() {
    let sandbox = Sandbox::new();
    for results in ["out", "again"] {
        simulate(&sandbox, "two-handed --set handedness=left --set action=join", "P1", results)
            .ok();
    }
    assert_eq!(sandbox.read("out/P1/trials.csv"), sandbox.read("again/P1/trials.csv"));
    let [drawings, recordings, targets] =
        ["drawing", "recording", "target"].map(|name| column(&sandbox, "out/P1/trials.csv", name));
    for row in 0..6 {
        let (drawing, recording) = (&drawings[row], &recordings[row]);
        let replay = format!("view out/P1/{drawing} --replay out/P1/{recording}");
        sandbox.run(&format!("{replay} --display none --save end.skein")).ok();
        let links = |file: &str| sandbox.json(file)["links"].as_array().unwrap().clone();
        let (before, after): (Vec<Value>, _) =
            (links(&format!("out/P1/{drawing}")), links("end.skein"));
        let ends = ["source", "target"].map(|end| after[before.len()][end].as_str().unwrap());
        assert_eq!(ends.join(" "), targets[row]);
    }
}

#[test]
fn a_condition_that_the_room_cannot_give_is_refused_before_anything_is_written() {
    let sandbox = Sandbox::new();
    for (arguments, lack) in [
        ("two-handed", "two tracked hands"),
        ("two-handed --rig flock-wall", "two tracked hands"),
        ("pointing", "a mouse has only a ray"),
        ("path-tracing", "a stereo mode"),
        ("path-tracing --display headset", "a headset cannot"),
    ] {
        sandbox.run(&format!("study run {arguments} --participant P1 -o out")).fails_with(&[lack]);
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_file_is_checked_and_a_schedule_shown() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", sandbox.run("study show two-handed").ok().stdout);
    assert!(sandbox.run("study check mine.toml").ok().stdout.contains("a multiple of 6"));
    let schedule = sandbox.run("study schedule mine.toml --participant P03").ok().stdout;
    let mut order =
        Vec::from_iter(schedule.lines().skip(1).map(|it| it.split_whitespace().nth(1).unwrap()));
    order.dedup();
    assert_eq!(order, ["asymmetric", "one-handed", "symmetric"]);
    sandbox
        .run("study check mine.toml --set graph=none.skein")
        .fails_with(&["mine.toml", "none.skein"]);
}
