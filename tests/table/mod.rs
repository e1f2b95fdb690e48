//! The table as an editor: by `skein table`, and in the panel.

mod command;
#[cfg(target_os = "linux")]
mod panel;

const PEOPLE: &str = r#"{"skein": 1, "directed": false, "nodes": [
    {"id": "ann", "x": 0, "y": 0, "z": 0, "age": 20, "home town": "Lyon"},
    {"id": "bob", "x": 4, "y": 0, "z": 0, "age": 30, "home town": "Nice"},
    {"id": "cy", "x": 2, "y": 3, "z": 1, "age": 40, "home town": "Lyon"}],
  "links": [{"source": "ann", "target": "bob", "bends": [[1, 1, 0], [3, 1, 0]]},
    {"source": "bob", "target": "cy"}, {"source": "cy", "target": "ann"}]}"#;
const JOBS: &str = "id,job\nbob,cook\nzed,spy\n";
