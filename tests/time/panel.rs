//! The Time page, with the mouse and with a ray.

use serde_json::json;

use super::{CALLS, with_calls};
use crate::explore::person::Person;
use crate::support::Room;

#[test]
fn a_ray_chooses_a_window() {
    let sandbox = with_calls();
    sandbox.run("layout calls.skein -o calls.skein").ok();
    let mut person = Person::with_hands(&sandbox, "calls.skein --save out.skein");
    person.click("Time").shows(&["All time", "Showing 4 vertices and 4 edges"]);
    person.click("So far").shows(&["Showing 4 vertices and 2 edges"]);
    person.leave();
    let saved = sandbox.json("out.skein");
    assert!(saved["lens"]["window"]["to"].is_number());
}

#[test]
fn a_column_becomes_the_time_and_is_played_to_the_end() {
    let room = Room::new();
    room.sandbox.write("calls.csv", CALLS);
    room.sandbox.run("layout calls.csv -o calls.skein").ok();
    let mut person = Person::at_desk(&room, "calls.skein --save out.skein");
    person.click("Time").click("None").pick("date").click("Use as time").shows(&["All time"]);
    person
        .click("Fast")
        .click("Play")
        .sees("Pause")
        .sees("2024-03-09 13:39 to 2024-03-10 00:00")
        .sees("Play");
    person.leave();
    assert_eq!(room.sandbox.json("out.skein")["lens"]["window"]["to"], json!(1_710_028_800.0));
}
