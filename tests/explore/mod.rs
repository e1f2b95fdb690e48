//! Exploring a network through the panel: in a window, and by recorded hands.

mod first_picture;
pub mod person;
mod pictures;

use serde_json::{Value, json};

use self::person::Person;
use crate::support::{Picture, Room, Sandbox, project, shared, until};

const NOVEL: &str = "graphs/formats/gephi-les-miserables.gexf";
const TRIANGLE: &str = r#"{"nodes": [{"id": "a", "x": 0, "y": 0, "z": 0, "age": 20}, {"id": "b", "x": 4, "y": 0, "z": 0, "age": 30},
    {"id": "c", "x": 2, "y": 3, "z": 1, "age": 40}],
    "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}, {"source": "c", "target": "a"}]}"#;

/// From an empty editor to `novel.skein`.
fn explore_the_novel(person: &mut Person<'_>) {
    person.click("Files").click("novel.gexf").shows(&["novel.gexf", "×", "novel.skein"]);
    person.click("Run").click("Run auto").shows(&["novel.gexf •", "Undo"]);
    for analysis in ["community", "betweenness"] {
        person.click("Style").shows(&["Size by"]).click("Nothing").pick(analysis);
        person.click("Table").shows(&["id", analysis, "Undo"]);
    }
    person.click("Find").shows(&["Zoom to"]).enter("valj").shows(&["1 vertex selected"]);
    person.click("Light neighbours").shows(&["Light everything"]);
    person.click("Find").enter("gavr").shows(&["Path from Valjean"]);
    person.click("Fly to").sees("On the way").click("Views").shows(&["Light everything"]);
    person.click("Save this view").shows(&["Gavroche", "Go"]);
    person.click("Groups").click("Group by…").pick("community").click("Collapse").shows(&["Open"]);
    person
        .click("Undo")
        .click("Files")
        .click("Save as")
        .click("Views")
        .shows(&["novel.skein", "Tour"]);
}

fn check_the_novel(saved: &Value) {
    let (nodes, lens) = (saved["nodes"].as_array().unwrap(), &saved["lens"]);
    let named = |label| nodes.iter().find(|node| node["label"] == label).unwrap();
    assert_eq!((nodes.len(), saved["links"].as_array().unwrap().len()), (77, 254));
    assert!(nodes.iter().any(|node| node["z"] != 0), "it was not laid out");
    assert_eq!(lens["vertices"]["color"], json!({"by": "community", "palette": "distinct"}));
    assert_eq!(lens["vertices"]["size"]["by"], "betweenness");
    assert!((named("Valjean")["betweenness"].as_f64().unwrap() - 1624.47).abs() < 0.01);
    assert_eq!(
        lens["spotlight"],
        json!({"around": {"vertices": [named("Valjean")["id"]], "depth": 1}})
    );
    for (index, axis) in ["x", "y", "z"].into_iter().enumerate() {
        let target = lens["viewpoints"][0]["shot"]["target"][index].as_f64().unwrap();
        assert!((target - named("Gavroche")[axis].as_f64().unwrap()).abs() < 1e-6);
    }
    let groups = lens["groups"].as_array().unwrap();
    assert!(groups.iter().all(|group| group["collapsed"] == false));
    assert_eq!(groups.iter().map(|it| it["members"].as_array().unwrap().len()).sum::<usize>(), 77);
}

fn find_all_as_it_was(person: &mut Person<'_>) {
    person.click("Files").shows(&["novel.gexf"]).pick("novel.skein").shows(&["Light everything"]);
    person.click("Find").shows(&["37 VERTICES LIT", "Valjean"]);
    person.click("Style").shows(&["community", "betweenness"]);
    person.click("Groups").shows(&["community 0", "Collapse"]);
    person.click("Views").shows(&["Gavroche"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_novel_is_explored_in_the_window() {
    let (novel, room) = (shared(NOVEL), Room::new());
    room.sandbox.copy(novel, "novel.gexf");
    let mut person = Person::at_desk(&room, "--new");
    explore_the_novel(&mut person);
    person.leave();
    check_the_novel(&room.sandbox.json("novel.skein"));

    let mut person = Person::at_desk(&room, "--new");
    person.click("Files").shows(&["RECENT"]);
    find_all_as_it_was(&mut person);
    person.leave();
}

#[test]
#[ignore = "needs ../shared"]
fn a_novel_is_explored_by_recorded_hands_alone() {
    let novel = shared(NOVEL);
    let [first, second] = [(); 2].map(|()| Sandbox::new());
    first.copy(&novel, "novel.gexf");
    let mut person = Person::with_hands(&first, "--new");
    explore_the_novel(&mut person);
    let recording = person.leave();
    check_the_novel(&first.json("novel.skein"));

    let mut person = Person::with_hands(&first, "--new");
    find_all_as_it_was(&mut person);
    person.leave();

    second.copy(&novel, "novel.gexf");
    second.write("hands.jsonl", recording);
    second.run("view --new --display none --replay hands.jsonl").ok();
    assert_eq!(second.read("novel.skein"), first.read("novel.skein"));
}

#[test]
fn what_the_panel_does_replays_exactly_and_a_sliders_drag_is_one_step() {
    let room = Room::new();
    room.sandbox.write("in.skein", TRIANGLE);
    let mut person = Person::at_desk(&room, "in.skein --record panel.jsonl --save first.skein");
    person.click("b").click("Inspect").click("30").key("ctrl+a").enter("31").shows(&["in.skein •"]);
    person.click("Style").click("Nothing").pick("age").shows(&["Palette"]);
    person.drag("At most", &[150, 170, 200, 330]).shows(&["200"]);
    person.click("Undo").shows(&["30", "Palette"]);
    person.click("Filter").click("Hide selected").shows(&["Showing 2 vertices and 1 edge"]);
    person.leave();

    let saved = room.sandbox.json("first.skein");
    assert_eq!((&saved["nodes"][1]["age"], &saved["lens"]["labels"]), (&json!(31), &Value::Null));
    room.sandbox.run("view in.skein --display none --replay panel.jsonl --save second.skein").ok();
    assert_eq!(room.sandbox.read("second.skein"), room.sandbox.read("first.skein"));
}

#[test]
fn a_table_is_previewed_joined_and_pasted_into_another_tab() {
    let sandbox = Sandbox::new();
    sandbox.write("calls.csv", "day,dialler,answerer,minutes\nmon,a,b,3\ntue,b,x,5\n");
    sandbox.write("people.csv", "id,town\na,Lima\nb,Oslo\nc,Rome\n");
    let mut person = Person::with_hands(&sandbox, "--new");
    person
        .click("Files")
        .click("calls.csv")
        .shows(&["It is not clear which columns are an edge's ends."]);
    person.click("Edges from day to dialler").shows(&["Source", "4 vertices, 2 edges"]);
    person.pick("dialler").pick("answerer");
    person.pick("day").pick("dialler").shows(&["3 vertices, 2 edges"]);
    person.click("None").pick("minutes").click("No vertex table").pick("people.csv");
    person.shows(&["1 id not in the vertex table: x", "1 id in no edge: c"]);
    person.click("Edges are directed").click("Open").shows(&["calls.skein", "Undo"]);
    person.click("Find").shows(&["Zoom to"]).enter("a,b").click("Select all");
    person
        .click("Inspect")
        .shows(&["2 vertices, 0 edges"])
        .click("Copy")
        .click("New drawing")
        .click("Find")
        .shows(&["Zoom to"]);
    person.click("Inspect").click("Paste").shows(&["New drawing •"]);
    person.click("Files").click("Save as");
    person.leave();

    let saved = sandbox.json("New drawing.skein");
    assert_eq!(
        (&saved["nodes"][1]["town"], saved["nodes"].as_array().unwrap().len()),
        (&json!("Oslo"), 2)
    );
    let link = &saved["links"][0];
    assert_eq!(
        json!([link["source"], link["target"], link["weight"], saved["directed"]]),
        json!(["a", "b", 3, true])
    );
}

#[test]
fn only_what_is_shown_is_laid_out_and_exported_and_a_replay_writes_over_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("in.json", TRIANGLE);
    let mut person = Person::with_hands(&sandbox, "in.json --save out.skein");
    person.click("c").click("Filter").click("Hide selected").shows(&["Without 1 vertex"]);
    person.click("Run").shows(&["Run auto"]).click("Shown").click("Run auto");
    person.click("Files").shows(&["Save as"]).click("Shown").click("Export");
    person.click("All").click("Save as").click("Replace it");
    person.click("New drawing").shows(&["New drawing.skein"]);
    person.leave();

    assert_eq!(sandbox.run("info in.skein --json").json()["vertices"], 2);
    assert_eq!(sandbox.position("out.skein", 2), glam::dvec3(2.0, 3.0, 1.0));
    assert_ne!(sandbox.position("out.skein", 1), glam::dvec3(4.0, 0.0, 0.0));
}

#[test]
fn the_view_is_exported_as_a_picture() {
    let room = Room::new();
    room.sandbox.write("in.skein", TRIANGLE.replace(r#""age": 40"#, r#""color": "red""#));
    let mut person = Person::at_desk(&room, "in.skein");
    person.click("Files").click_nth("in.skein", 1).key("ctrl+a").enter("view.png").click("Export");
    until("it is written", || room.sandbox.path("view.png").exists());
    person.leave();
    let picture = Picture::decode(&std::fs::read(room.sandbox.path("view.png")).unwrap());
    let apex = picture.centre_where(|[red, green, _]| red > 150 && green < 40);
    assert!((apex.x / picture.size[0] as f64 - 0.5).abs() < 0.01 && apex.y < 700.0, "{apex}");
}

#[test]
fn a_plugin_from_the_command_line_is_offered_paused_stepped_and_finished() {
    let room = Room::new();
    let nodes: Vec<_> = (0..2000).map(|id| json!({"id": id, "x": id, "y": 0, "z": 0})).collect();
    room.sandbox.write("in.json", json!({"nodes": nodes}).to_string());
    room.sandbox.copy(project("assets/plugins/moment-curve.wasm"), "mine.wasm");
    let mut person = Person::at_desk(&room, "in.json --plugin mine.wasm --save out.skein");
    person.click("Run").shows(&["mine.wasm"]).click("Step by step").click("Run moment-curve");
    person.click("Pause").shows(&["Play"]).click("Step").shows(&["Play"]).click("Finish");
    person.shows(&["Undo"]).click("Check for crossings").shows(&["Hide the check"]);
    person.leave();
    assert_ne!(room.sandbox.position("out.skein", 1999).y, 0.0);
}

#[test]
fn the_keyboard_in_space_has_the_graphs_own_letters() {
    let sandbox = Sandbox::new();
    sandbox.write("in.json", TRIANGLE.replace(r#""age": 30"#, r#""label": "Ærø""#));
    let mut person = Person::with_hands(&sandbox, "in.json");
    person.click("Find").pick("r").pick("More").pick("ø").shows(&["rø", "æ", "1 MATCH"]);
    person.leave();
}

#[test]
fn a_test_shows_its_values_escape_closes_a_list_and_a_saved_file_is_recent() {
    let room = Room::new();
    room.sandbox.write("in.edges", "a b");
    room.sandbox.write("ages.skein", TRIANGLE);
    let mut person = Person::at_desk(&room, "ages.skein");
    person.key("ctrl+f").shows(&["Zoom to"]).enter("height>1");
    person.shows(&["1 not found: the attribute height"]);
    person.click("Find").shows(&["Zoom to"]).enter("age>25").shows(&[
        "40",
        "30",
        "1 vertex selected",
    ]);
    person.click("Style").click("Nothing").shows(&["age"]).key("Escape");
    person.click("Find").shows(&["Zoom to", "1 vertex selected"]);
    person.leave();

    let mut person = Person::at_desk(&room, "in.edges");
    person.shows(&["a", "b"]).key("ctrl+s");
    until("it is recent", || room.sandbox.read("home/skein/preferences.json").contains("in.skein"));
    person.leave();
}

#[test]
fn a_window_closes_cleanly_when_a_field_has_just_taken_the_cursor() {
    let room = Room::new();
    room.sandbox.write("in.skein", TRIANGLE);
    for _ in 0..3 {
        let mut person = Person::at_desk(&room, "in.skein");
        person.click("Style").sees("Colour by");
        room.xdotool("keydown ctrl keydown f");
        person.sees("Zoom to");
        person.leave();
        room.xdotool("keyup f keyup ctrl");
    }
}

#[test]
fn a_window_with_the_panel_and_a_cursor_in_it_rests() {
    let room = Room::new();
    room.sandbox.write("in.skein", TRIANGLE);
    let mut person = Person::at_desk(&room, "in.skein");
    person.key("ctrl+f");
    room.xdotool("type age");
    person.shows(&["age"]);
    until("a second passes with no frame, and next to no work", || {
        let (frames, ticks) = (person.log.frames(), person.ticks());
        std::thread::sleep(std::time::Duration::from_secs(1));
        frames > 0 && person.log.frames() == frames && person.ticks() - ticks <= 1
    });
    person.leave();
}
