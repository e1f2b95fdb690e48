//! The flags that choose what is shown, and films of time.

use serde_json::json;

use super::with_calls;
use crate::support::Picture;

#[test]
fn the_flags_are_stored_in_the_lens_and_missing_measures_are_computed() {
    let sandbox = with_calls();
    let flags =
        "--color-by community --size-by pagerank --shape-by degree --label-by id --labels 3";
    sandbox.run(&format!("convert calls.skein a.skein {flags} --filter degree>=2")).ok();
    let drawing = sandbox.json("a.skein");
    let style = json!({
        "color": {"by": "community", "palette": "distinct"},
        "size": {"by": "pagerank", "range": [0.6, 3.0]},
        "shape": "degree",
    });
    assert_eq!(drawing["lens"]["vertices"], style);
    assert_eq!(drawing["lens"]["filters"][0]["keep"], json!({"between": [2.0, null]}));
    assert!(drawing["nodes"][1]["pagerank"].as_f64() > drawing["nodes"][3]["pagerank"].as_f64());

    sandbox.run("convert calls.csv b.skein --lens a.skein").ok();
    assert_eq!(sandbox.json("b.skein")["lens"], drawing["lens"]);
    sandbox.run("view calls.skein --display none --frames 1 --labels 7 --save c.skein").ok();
    assert_eq!(sandbox.json("c.skein")["lens"]["labels"]["most"], 7);
    sandbox.run("convert calls.csv kept.csv --filter Ann,Bo").ok();
    assert!(sandbox.read("kept.csv").contains("Ann") && !sandbox.read("kept.csv").contains("Cy"));
}

#[test]
fn a_flag_that_names_nothing_is_refused() {
    let sandbox = with_calls();
    for (flags, said) in [
        ("--color-by party", "no attribute \"party\""),
        ("--size-by id", "needs numbers"),
        ("--filter age>3", "the attribute age"),
        ("--filter Ann,Zed", "does not have Zed"),
        ("--lens calls.csv", "needs a drawing"),
    ] {
        sandbox.run(&format!("convert calls.skein a.skein {flags}")).fails_with(&[said]);
    }
}

#[test]
fn a_film_of_time_shows_each_moment_as_a_picture_of_it_would() {
    let sandbox = with_calls();
    sandbox.run("layout calls.skein -o calls.skein").ok();
    let render = |flags: &str| {
        sandbox.run(&format!("render calls.skein --bare --size 160x120 {flags}")).ok()
    };
    render("--play 3 --time ..2024-03-01 -o film.png");
    render("--time ..2024-03-10 -o last.png");
    let frames = ["film-0001.png", "film-0002.png", "film-0003.png", "last.png"];
    let picture = |name| Picture::decode(&std::fs::read(sandbox.path(name)).unwrap());
    let lit = frames.map(|name| picture(name).find(|pixel| pixel != [0; 3]).len());
    assert!(lit[0] < lit[1] && lit[1] < lit[2] && lit[2] == lit[3], "{lit:?}");
}
