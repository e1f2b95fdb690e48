//! The web page: the command here, and the page itself in Chromium, by the Python files beside this.

use crate::explore::person::Person;
use crate::formats::tool;
use crate::support::{Room, Sandbox, pytest, succeed, until};

fn in_a_browser(file: &str) {
    let sandbox = Sandbox::new();
    let mut tests = pytest(&sandbox, &tool("peers/bin/python"), &format!("page/{file}"));
    succeed(tests.env("SKEIN", env!("CARGO_BIN_EXE_skein")).env("SKEIN_PEERS", tool("peers")));
}

#[test]
fn it_works_on_a_desk_and_on_a_phone() {
    in_a_browser("test_flat.py");
}

#[test]
fn it_works_in_a_headset() {
    in_a_browser("test_immersive.py");
}

#[test]
fn it_is_served_over_https() {
    in_a_browser("test_share.py");
}

#[test]
fn convert_lays_out_says_what_went_in_and_gives_the_same_bytes_again() {
    let sandbox = Sandbox::new();
    sandbox.write("edges.csv", "source,target,note\na,b,x\nb,c,y\n");
    sandbox.write("people.csv", "id,name,team,salary\na,Ann,1,10\nb,Bo,1,20\nc,Cy,2,30\n");
    let convert = |rest: &str| sandbox.run(&format!("convert edges.csv --nodes people.csv {rest}"));
    for name in ["one", "two"] {
        let said = convert(&format!("{name}.html --color-by team --filter salary<25")).ok().stderr;
        let held = "2 vertices and 1 edge. Vertex attributes: name, team. Edge attributes: none.";
        assert!(said.contains(held), "{said}");
    }
    assert!(sandbox.read("one.html") == sandbox.read("two.html"));

    convert("one.html --card wage").fails_with(&["\"wage\"", "id, name, salary, team"]);
    convert("one.gml --card team").fails_with(&["--card", ".html"]);
    assert!(sandbox.read("one.html") == sandbox.read("two.html"));
}

#[test]
fn the_editor_exports_it() {
    let room = Room::new();
    room.sandbox.write("in.skein", r#"{"nodes": [{"id": "a", "x": 0, "y": 0, "z": 0, "age": 9}]}"#);
    let mut person = Person::at_desk(&room, "in.skein");
    person.click("Files").click_nth("in.skein", 1).key("ctrl+a").enter("view.html").click("Export");
    until("it is written", || room.sandbox.path("view.html").exists());
    person.leave();
    assert!(room.sandbox.read("view.html").contains("<title>view</title>"));
}
