//! The researcher's own trials, and navigation.

use super::*;
use crate::task::Goal;

const DRAWING: &str = r#"{"nodes": [
    {"id": "Ann", "x": 10, "y": 0, "z": 0}, {"id": "Bo", "x": 14, "y": 0, "z": 1},
    {"id": "Cy", "x": 12, "y": 3, "z": 0}, {"id": "Di", "x": 12, "y": -2, "z": 2}],
    "links": [{"source": "Ann", "target": "Bo"}]}"#;
const HEADER: &str = "item,drawing,prompt,goal,vertices,to_x,to_y,to_z,choices,answer,practice\n";

fn own(table: &str) -> Result<Study, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("d.json"), DRAWING).unwrap();
    std::fs::write(folder.path().join("t.csv"), table).unwrap();
    let study = Study::parse("task = 'own'\ntable = 't.csv'", &folder.path().join("s.toml"), &[]);
    study.map_err(|error| error.to_string())
}

#[test]
fn each_row_of_a_table_is_done_once_with_its_own_prompt_and_goal() {
    let rows = "warm,d.json,Select Di,select,Di,,,,,,yes\n\
                both,d.json,\"Select Ann, and Cy\",Select,Ann | Cy,,,,,,\n\
                move,d.json,Move Bo,move,Bo,13,1,1,,,\n\
                join,d.json,Join Cy to Di,join,Cy|Di,,,,,,\n\
                ask,d.json,Who is highest?,answer,,,,,Ann|Cy|Di,Cy,\n";
    let mut pilot = Pilot::of(own(&format!("{HEADER}{rows}")).unwrap(), WALL);
    let mut prompts = std::collections::BTreeSet::new();
    while !pilot.runner.is_over() {
        pilot.play(1, |_| ());
        if let Stimulus::Trial(_, prompt) = pilot.runner.stimulus() {
            prompts.insert(prompt.to_owned());
        }
    }
    assert!(prompts.len() == 5 && prompts.contains("Select Ann, and Cy"), "{prompts:?}");
    assert_eq!(pilot.column(ResultFile::Practice, "item"), ["warm"]);
    let [items, outcomes, targets, answers, errors] =
        ["item", "outcome", "target", "answer", "error"]
            .map(|it| pilot.column(ResultFile::Trials, it));
    assert_eq!(outcomes, ["completed"; 4]);
    let row = |item| items.iter().position(|&it| it == item).unwrap();
    assert_eq!(["both", "move", "join"].map(|it| targets[row(it)]), ["Ann Cy", "Bo", "Cy Di"]);
    assert_eq!(["both", "move", "join"].map(|it| errors[row(it)]), ["false"; 3]);
    assert!(["Ann", "Cy", "Di"].contains(&answers[row("ask")]));
    assert_eq!(errors[row("ask")] == "false", answers[row("ask")] == "Cy");
}

#[test]
fn a_table_that_a_spreadsheet_has_saved_is_the_same_study() {
    let clean = own("drawing,prompt,goal,vertices,to_x,to_y,to_z\nd.json,Go,move,Bo,11.5,0,0\n");
    let saved = own(
        "\u{feff}Goal;Drawing;Prompt;Vertices;to x;to y;to z;\r\nMove;d.json;Go ;Bo;11,50;0;0;\r\n;;;;;;;\r\n",
    );
    assert_eq!(clean.unwrap().file_hashes(), saved.unwrap().file_hashes());
}

#[test]
fn a_mistake_in_a_table_is_named_with_its_line() {
    for (row, expected) in [
        ("a,d.json,Go,select,Ed,,,,,,", "line 2: d.json has no vertex \"Ed\""),
        ("a,d.json,Go,select,Bo|Bo,,,,,,", "twice"),
        ("a,d.json,Go,move,Bo,1,2,,,,", "`to_z`"),
        ("a,d.json,Go,move,Bo,14,0,1,,,", "already"),
        ("a,d.json,Go,move,Bo,1e6,0,1,,,", "far outside"),
        ("a,d.json,Go,join,Ann|Bo,,,,,,", "not joined yet"),
        ("a,d.json,Go,answer,,,,,x|y,z,", "not among"),
        ("a,d.json,Go,find,Bo,,,,,,", "and not \"find\""),
        ("a,d.json,,select,Bo,,,,,,", "`prompt`"),
        ("a,e.json,Go,select,Bo,,,,,,", "e.json"),
        ("a,d.json,Go,select,Bo,,,,,,yes", "no trial that counts"),
        ("a,d.json,Go,select,Bo,,,,,,\na,d.json,Go,select,Bo,,,,,,", "line 3: an earlier row"),
    ] {
        let error = own(&format!("{HEADER}{row}\n")).unwrap_err();
        assert!(error.contains("t.csv") && error.contains(expected), "{error}");
    }
    assert!(own(&HEADER.replace("answer", "correct")).unwrap_err().contains("column `correct`"));
    assert!(parse("task = 'own'").unwrap_err().contains("`table"));
    assert!(parse("task = 'docking'\ntable = 't.csv'").unwrap_err().contains("line 2"));
}

#[test]
fn navigation_flies_as_the_condition_says_and_measures_the_bearing_of_the_start() {
    let mut pilot = Pilot::new("navigation", "within.flying = ['gentle', 'visibility']");
    pilot.until(|runner| matches!(runner.stimulus(), Stimulus::Trial(Goal::PointAt(_), _)));
    let Stimulus::Trial(Goal::PointAt(origin), _) = pilot.runner.stimulus() else { panic!() };
    let turned = |pilot: &Pilot| {
        pilot.runner.workspace().placement.rotation.angle_between(glam::DQuat::IDENTITY)
    };
    assert!(turned(&pilot) < 1e-6);
    let hand = origin + DVec3::new(0.0, 1.0, 1.0);
    for select in [false, true] {
        pilot.play(1, |it| {
            it.dominant = Hand { pose: Some(Pose::at(hand)), select, ..Hand::default() }
        });
    }
    assert!(
        (pilot.number("bearing_error") - 45.0).abs() < 1e-6 && pilot.number("flight_seconds") > 0.5
    );
    pilot.until(|runner| {
        runner.step().settings.flying == skein_interact::Flying::Visibility
            && matches!(runner.stimulus(), Stimulus::Trial(Goal::PointAt(_), _))
    });
    assert!(turned(&pilot) > 0.1);
    pilot.until(Runner::is_over);
    assert_eq!(pilot.column(ResultFile::Trials, "outcome"), ["completed"; 8]);
    assert_eq!(pilot.column(ResultFile::Trials, "error")[0], "true");
    assert!(
        pilot.column(ResultFile::Trials, "other_share").iter().all(|it| ["", "0"].contains(it))
    );
}
