//! The `skein` commands that the docs show, run as they stand, in a folder with the files that they name.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Background, Room, Run, project, until};

/// What is changed so that a command takes seconds.
const SMALLER: [(&str, &str); 6] = [
    ("8000x6000", "400x300"),
    ("--turntable 240", "--turntable 2"),
    ("--play 300", "--play 2"),
    (".mp4", ".mp4 --size 64x48 --fps 1"),
    ("seq 12", "seq 2"),
    ("devices monitor", "devices monitor --count 1"),
];
const NOVEL: &str = r#"{"nodes": [{"id": "Valjean", "x": 0, "y": 0, "z": 0}, {"id": "Gavroche", "x": 1, "y": 0, "z": 0},
 {"id": "Cosette", "x": 0, "y": 1, "z": 1}], "links": [{"source": "Valjean", "target": "Gavroche"}], VIEWPOINTS}"#;

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> =
        docs.filter(|path| path.extension().is_some_and(|it| it == "md")).collect();
    pages.sort();
    pages.push(project("README.md"));
    pages
}

/// The lines of a page's shell blocks that run `skein`, without their comments.
fn commands(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let lines = blocks.flat_map(str::lines).map(|line| line.split(" #").next().unwrap().trim());
    let own = lines.filter(|line| line.starts_with("skein ") || line.contains("do skein "));
    own.map(|line| SMALLER.iter().fold(line.into(), |line: String, (a, b)| line.replace(a, b)))
        .collect()
}

fn furnish(room: &Room) {
    let sandbox = &room.sandbox;
    let sample: serde_json::Value = serde_json::from_str(
        &fs::read_to_string(project("tests/samples/drawing-1.skein")).unwrap(),
    )
    .unwrap();
    let mut viewpoints = [0, 1].map(|_| sample["lens"]["viewpoints"][0].clone());
    viewpoints[0]["name"] = "Gavroche".into();
    let lens = format!("\"skein\": 1, \"lens\": {}", serde_json::json!({"viewpoints": viewpoints}));
    for name in ["novel", "network", "graph", "drawing"] {
        sandbox.write(&format!("{name}.skein"), NOVEL.replace("VIEWPOINTS", &lens));
    }
    for output in [
        "network.graphml",
        "their.graphml",
        "network.gml",
        "network.csv",
        "edges.csv --nodes-out vertices.csv",
    ] {
        sandbox.run(&format!("convert novel.skein {output}")).ok();
    }
    sandbox.write("calls.csv", "from,to,date\na,b,2024-03-01\nb,c,2024-04-02\n");
    sandbox.write("lab.toml", crate::devices::SCREEN);
    std::os::unix::fs::symlink(project("assets"), sandbox.path("assets")).unwrap();
}

#[test]
fn every_command_in_the_docs_works() {
    let (room, program) = (Room::new(), Path::new(env!("CARGO_BIN_EXE_skein")));
    let path =
        format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let help = room.sandbox.run("--help").stdout;
    furnish(&room);
    let mut count = 0;
    for page in pages() {
        let mut beside = Vec::new();
        for mut line in commands(&page) {
            let word = line.split(' ').nth(1).unwrap_or_default();
            let is_editor = word == "view"
                || line.starts_with("skein") && !help.contains(&format!("\n  {word} "));
            if line.contains("results/P01/recordings") {
                room.sandbox.run("study run docking --participant P01 -o results --simulate").ok();
            }
            if let Some(folder) = line.strip_prefix("skein plugins build ") {
                crate::plugins::build(&room.sandbox, folder).0.ok();
                room.sandbox.copy(room.sandbox.path("curve/curve.wasm"), "curve.wasm");
                continue;
            }
            line += if is_editor { " --frames 1" } else { "" };
            let mut command = room.command("sh", "-ec");
            command.env("PATH", &path).env("XR_RUNTIME_JSON", "none");
            if let Some(line) = line.strip_suffix(" &") {
                command.arg(format!("exec {line}"));
                beside.push(Background::spawn(command));
                until("the emulator is ready", || room.sandbox.path("emulated.toml").exists());
                continue;
            }
            println!("{}: {line}", page.display());
            let run = Run::from(command.arg(&line).output().unwrap());
            // These get as far as asking for a runtime. The headset's tests give them one.
            if line.contains("--display headset") {
                run.fails_with(&["OpenXR"])
            } else {
                drop(run.ok())
            }
            count += 1;
        }
        let _absent = fs::remove_dir_all(room.sandbox.path("results"));
    }
    assert!(count > 40, "{count}");
}

#[test]
fn every_link_in_the_docs_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let slug = |heading: &str| {
                let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
                String::from_iter(kept).trim().to_lowercase().replace(' ', "-")
            };
            let has_heading =
                |text: String| text.lines().any(|it| it.starts_with('#') && slug(it) == anchor);
            let leads = target.exists()
                && (anchor.is_empty() || has_heading(fs::read_to_string(&target).unwrap()));
            assert!(leads, "{}: {link}", page.display());
        }
    }
}
