//! The Table page, with the mouse and with a ray.

use serde_json::{Value, json};

use super::{JOBS, PEOPLE};
use crate::explore::person::Person;
use crate::support::{Room, Sandbox};

const ARGUMENTS: &str = "people.skein --save out.skein";

fn furnish(sandbox: &Sandbox) {
    sandbox.write("people.skein", PEOPLE);
    sandbox.write("jobs.csv", JOBS);
}

fn edit(person: &mut Person<'_>) {
    person.click("Table").click("30").pick("30").enter("3o").shows(&["3o", "30"]);
    person.click("30").enter("31").shows(&["Set \"age\" for 1 vertex"]);
    person.click("Join a table").click("Choose a file…").pick("jobs.csv");
    person.shows(&["cook", "1 row of the table matched nothing: \"zed\""]);
    person.click("New column").click("Insert").pick("age").shows(&["It gives 20, 31, 40, …"]);
    person.click("The column's name").enter("b").click("Add the column");
    person.shows(&["Added the column \"b\" for 3 vertices"]);
    person.click("…").click("Delete the column").shows(&["Deleted the column \"age\""]);
    person.click("Merge").click("The 1 selected").pick("Those with the same home town");
    person.click("Merge the vertices").shows(&["Merged 2 vertices into \"ann\""]);
    person.click("Edges").click("Merge").click("Merge parallel edges").shows(&["2 edges"]);
    person.click("Direction").click("Directed").shows(&["true"]);
    person.click("Reverse").shows(&["Reversed 1 edge"]).click("Undo").shows(&["Redo"]);
}

fn check(saved: &Value) {
    let vertex =
        |index: usize| ["id", "age", "b", "job"].map(|name| saved["nodes"][index][name].clone());
    assert_eq!(
        json!([vertex(0), vertex(1)]),
        json!([["ann", null, 20, null], ["bob", null, 31, "cook"]])
    );
    let edge = &saved["links"][0];
    assert_eq!(json!([saved["directed"], edge["source"], edge["weight"]]), json!([true, "ann", 2]));
}

#[test]
fn a_table_is_edited_at_the_desk_and_its_recording_replays() {
    let room = Room::new();
    furnish(&room.sandbox);
    let mut person = Person::at_desk(&room, &format!("view {ARGUMENTS} --record edits.jsonl"));
    edit(&mut person);
    person.leave();
    check(&room.sandbox.json("out.skein"));
    room.sandbox
        .run("view people.skein --display none --replay edits.jsonl --save again.skein")
        .ok();
    assert_eq!(room.sandbox.read("again.skein"), room.sandbox.read("out.skein"));
}

#[test]
fn a_table_is_edited_with_a_ray() {
    let sandbox = Sandbox::new();
    furnish(&sandbox);
    let mut person = Person::with_hands(&sandbox, ARGUMENTS);
    edit(&mut person);
    person.leave();
    check(&sandbox.json("out.skein"));
}
