//! The Figure page, with a ray.

use serde_json::json;

use super::near_and_far;
use crate::explore::person::Person;

#[test]
fn a_figure_is_finished_in_the_editor() {
    let sandbox = near_and_far();
    let mut person = Person::with_hands(&sandbox, "two.json --save out.skein");
    person.click("Figure").click("Light").click("Flat");
    person.click("As the window").pick("One column").shows(&["Millimetres"]);
    person.leave();
    let saved = sandbox.json("out.skein");
    assert_eq!(saved["lens"]["look"], json!({"flat": true, "page": [88.0, 70.0]}));
    assert_eq!(saved["stage"]["background"], "#ffffff");
}
