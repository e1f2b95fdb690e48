//! Consent and typed answers at a desk, under Xvfb.

use super::column;
use crate::support::{Room, until};

const STUDY: &str = "task = 'docking'\nconsent = 'May we?'\nwithin.gain = [1]\n\
                     [[question]]\nname = 'age'\nwhen = 'before'\ntext = '?'\nnumber = [18, 99]\n\
                     [[question]]\nname = 'remark'\nwhen = 'before'\ntext = '?'\nfree_text = true";

fn is_lit_button(pixel: [u8; 3]) -> bool {
    pixel == [64, 104, 196]
}

#[test]
fn one_who_declines_leaves_nothing_and_one_who_agrees_types_and_goes_back() {
    let room = Room::new();
    room.sandbox.write("s.toml", STUDY);
    let arguments = "study run s.toml --participant Ann -o out";
    let declined = room.start(arguments).finish(|| room.xdotool("mousemove 640 660 click 1")).ok();
    assert!(declined.stderr.contains("nothing is stored") && declined.stdout.is_empty());
    assert_eq!(std::fs::read_dir(room.sandbox.path("out")).unwrap().count(), 0);

    let run = room.start(arguments);
    let cells = |file: &str, name| column(&room.sandbox, &format!("out/Ann/{file}.csv"), name);
    until("consent is stored", || {
        room.xdotool("mousemove 640 605 click 1 sleep 0.5");
        cells("questionnaires", "item") == ["consent"]
    });
    room.xdotool("search --name Skein windowfocus --sync");
    // The click passes the welcome, and the keys do nothing until then.
    until("an age is stored", || {
        room.xdotool(
            "mousemove 600 20 click 1 sleep 0.5 key BackSpace BackSpace 3 1 Return sleep 0.5",
        );
        cells("questionnaires", "item").len() > 1
    });
    until("the question comes again", || {
        room.xdotool("click 3");
        cells("events", "event").contains(&"went back".into())
    });
    room.xdotool("key 4 2 Return H i space 5 Return");
    room.screenshot(|shot| !shot.find(is_lit_button).is_empty());
    let title = room.command("xdotool", "search --name Skein getwindowname").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&title.stdout).trim(), "Skein study - Skein");
    run.interrupt();
    run.finish(|| ()).ok();
    assert_eq!(cells("questionnaires", "response")[1..], ["42", "Hi 5"]);
}
