//! The interface outside the sandbox, for tests: each call is a line to `skein plugins serve`.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde::Serialize;
use serde::de::DeserializeOwned;

struct Server {
    process: Child,
    answers: BufReader<ChildStdout>,
}

thread_local! {
    static SERVER: RefCell<Option<Server>> = const { RefCell::new(None) };
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Gives this thread a new server, with an empty graph.
pub fn connect() {
    let program = std::env::var_os("SKEIN").unwrap_or("skein".into());
    let mut command = Command::new(program);
    command.args(["plugins", "serve"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let process = command.spawn().map(|mut process| {
        let answers = BufReader::new(process.stdout.take().expect("it is piped"));
        Server { process, answers }
    });
    SERVER.set(Some(process.expect("a test needs `skein` on the PATH, or its path in $SKEIN")));
}

/// The answer to a call, or why it would have ended the run.
pub fn try_call<T: DeserializeOwned>(name: &str, arguments: impl Serialize) -> Result<T, String> {
    let mut line =
        serde_json::to_string(&(name, arguments)).map_err(|error| error.to_string())? + "\n";
    SERVER.with_borrow_mut(|server| {
        let server = server.as_mut().ok_or("outside Skein, make a `skein::Trial` first")?;
        let requests = server.process.stdin.as_mut().expect("it is piped");
        let sent = requests.write_all(std::mem::take(&mut line).as_bytes());
        sent.and_then(|()| server.answers.read_line(&mut line))
            .map_err(|error| error.to_string())?;
        serde_json::from_str(&line)
            .map_err(|error| format!("Skein gave no answer to {name}: {error}"))?
    })
}

#[track_caller]
fn call<T: DeserializeOwned>(name: &str, arguments: impl Serialize) -> T {
    match try_call(name, arguments) {
        Ok(answer) => answer,
        Err(cause) => panic!("{cause}"),
    }
}

/// JSON has `null` for a number that is not finite, and each call has only one such number.
fn numbers<T: Copy + DeserializeOwned>(name: &str, arguments: impl Serialize, null: T) -> Vec<T> {
    call::<Vec<Option<T>>>(name, arguments).into_iter().map(|it| it.unwrap_or(null)).collect()
}

macro_rules! calls {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $answer:ty)?;)*) => {$(
        #[doc = concat!("`", stringify!($name), "` of `wit/plugin.wit`.")]
        #[track_caller]
        pub fn $name($($argument: $type),*) $(-> $answer)? {
            super::call(stringify!($name), ($($argument,)*))
        }
    )*};
}

pub mod graph {
    use crate::{Domain, Value};

    calls! {
        count(domain: Domain) -> u32;
        names() -> Vec<String>;
        ends() -> Vec<u32>;
        directed() -> Vec<bool>;
        held() -> Vec<u32>;
        bends() -> (Vec<u32>, Vec<f64>);
        selection(domain: Domain) -> Vec<u32>;
        attribute_names(domain: Domain) -> Vec<String>;
        attribute(domain: Domain, name: &str) -> Vec<Option<Value>>;
        time_span() -> Option<(f64, f64)>;
        time_caption(time: f64) -> String;
        add_vertices(names: &[String]);
        add_edges(ends: &[u32], directed: bool);
        remove(domain: Domain, elements: &[u32]);
        set_positions(vertices: &[u32], coordinates: &[f64]);
        set_bends(edges: &[u32], counts: &[u32], coordinates: &[f64]);
        set_attribute(domain: Domain, name: &str, elements: &[u32], values: &[Option<Value>]);
        set_reals(domain: Domain, name: &str, values: &[f64]);
        set_integers(domain: Domain, name: &str, values: &[i64]);
    }

    pub fn positions() -> Vec<f64> {
        super::numbers("positions", (), f64::NAN)
    }

    pub fn vertex_lives() -> Vec<(u32, f64, f64)> {
        lives("vertex_lives")
    }

    pub fn edge_lives() -> Vec<(u32, f64, f64)> {
        lives("edge_lives")
    }

    fn lives(name: &str) -> Vec<(u32, f64, f64)> {
        let bounded = |(element, start, end): (u32, Option<f64>, Option<f64>)| {
            (element, start.unwrap_or(f64::NEG_INFINITY), end.unwrap_or(f64::INFINITY))
        };
        super::call::<Vec<_>>(name, ()).into_iter().map(bounded).collect()
    }
}

pub mod stage {
    use crate::Domain;
    use crate::bindings::skein::plugin::stage::Point;
    pub use crate::bindings::skein::plugin::stage::{BackdropShape, Shape};

    calls! {
        add_prop(shape: &Shape, color: &str);
        clear_props();
        set_background(color: Option<&str>);
        set_aids(ground: bool, axes: bool);
        set_camera(eye: Point, target: Point);
        props() -> Vec<(Shape, String)>;
        camera() -> Option<(Point, Point)>;
        color_by(domain: Domain, attribute: &str, palette: &str);
        size_by(domain: Domain, attribute: &str, least: f64, greatest: f64);
        fade_by(domain: Domain, attribute: &str, least: f64, greatest: f64);
        label_by(attribute: &str, most: u32);
        set_backdrop(parts: &[(BackdropShape, String)]);
    }
}

pub mod control {
    pub use crate::bindings::skein::plugin::control::Level;
    use crate::{News, Value};

    calls! {
        seed() -> u64;
        parameter(name: &str) -> Value;
        ask(key: &str, prompt: &str, preset: &Value, choices: &[String]) -> Value;
        log(level: Level, text: &str);
        progress(share: f64);
        step(caption: &str);
        watched() -> bool;
        show();
        next_round(at_rest: bool) -> News;
        fail(message: &str);
    }
}

#[allow(missing_docs, reason = "`wit/plugin.wit` has them")]
pub mod kernels {
    use super::{call, numbers};
    pub use crate::bindings::skein::plugin::kernels::Term;

    #[derive(Debug)]
    pub struct Network(u32);
    #[derive(Debug)]
    pub struct DistanceTable(u32);
    #[derive(Debug)]
    pub struct Matrix(u32);
    #[derive(Debug)]
    pub struct SimpleGraph(u32);

    pub fn field(points: &[f32], law: &[Term], opening: f32) -> Vec<f32> {
        numbers("field", (points, law, opening), f32::NAN)
    }

    impl Network {
        pub fn new(starts: &[u32], neighbours: &[u32], lengths: &[f32], weights: &[f32]) -> Self {
            Self(call("Network.new", (starts, neighbours, lengths, weights)))
        }

        pub fn distances(&self, sources: &[u32]) -> DistanceTable {
            DistanceTable(call("Network.distances", (self.0, sources)))
        }

        pub fn springs(&self, points: &[f32]) -> Vec<f32> {
            numbers("Network.springs", (self.0, points), f32::NAN)
        }

        pub fn forces(&self, points: &[f32], law: &[Term]) -> Vec<f32> {
            numbers("Network.forces", (self.0, points, law), f32::NAN)
        }
    }

    impl DistanceTable {
        pub fn read(&self, vertices: &[u32]) -> Vec<f32> {
            numbers("DistanceTable.read", (self.0, vertices), f32::INFINITY)
        }

        pub fn springs(&self, points: &[f32], weights: &[f32], softening: f32) -> Vec<f32> {
            numbers("DistanceTable.springs", (self.0, points, weights, softening), f32::NAN)
        }
    }

    impl SimpleGraph {
        pub fn new(
            size: u32,
            ends: &[u32],
            directed: &[bool],
            lengths: &[f64],
            weights: &[f64],
        ) -> Self {
            Self(call("SimpleGraph.new", (size, ends, directed, lengths, weights)))
        }

        pub fn of_run(lengths: &[f64], weights: &[f64]) -> Self {
            Self(call("SimpleGraph.of_run", (lengths, weights)))
        }

        pub fn betweenness(&self, sources: &[u32]) -> Vec<f64> {
            call("SimpleGraph.betweenness", (self.0, sources))
        }

        pub fn reach(&self) -> Vec<(u32, f64, f64, f64)> {
            call("SimpleGraph.reach", (self.0,))
        }

        pub fn clustering(&self) -> Vec<f64> {
            call("SimpleGraph.clustering", (self.0,))
        }

        pub fn cores(&self) -> Vec<u32> {
            call("SimpleGraph.cores", (self.0,))
        }

        pub fn eigenvector(&self, tolerance: f64, rounds: u32) -> (Vec<f64>, Vec<f64>) {
            call("SimpleGraph.eigenvector", (self.0, tolerance, rounds))
        }
    }

    impl Matrix {
        pub fn new(size: u32, rows: &[u32], columns: &[u32], values: &[f64]) -> Self {
            Self(call("Matrix.new", (size, rows, columns, values)))
        }

        pub fn solve(&self, right: &[f64]) -> Vec<f64> {
            call("Matrix.solve", (self.0, right))
        }

        pub fn eigenvectors(&self, count: u32, masses: &[f64]) -> (Vec<f64>, Vec<f64>) {
            call("Matrix.eigenvectors", (self.0, count, masses))
        }
    }
}
