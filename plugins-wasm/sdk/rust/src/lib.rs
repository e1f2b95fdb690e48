//! Write layouts, generators, analyses and [techniques](mod@technique) for Skein.
//!
//! ```
//! use skein::{Graph, Result, point};
//!
//! skein::plugin!(run);
//!
//! fn run(graph: &mut Graph) -> Result {
//!     for vertex in graph.vertices() {
//!         let t = vertex as f64;
//!         graph.set_position(vertex, point(t, t * t, t * t * t));
//!         graph.step(format!("Vertex {vertex} goes on the curve"));
//!     }
//!     Ok(())
//! }
//! ```
//!
//! A bad number, or a change that `plugin.toml` does not declare, ends the run with a message.

mod adjacency;
mod control;
mod graph;
pub mod kernels;
#[cfg(not(target_family = "wasm"))]
mod native;
pub mod stage;
pub mod technique;
#[cfg(not(target_family = "wasm"))]
mod trial;
mod value;

/// The interface itself, as `wit/plugin.wit` describes it.
#[allow(missing_docs, reason = "it is generated")]
pub mod bindings {
    #[cfg(target_family = "wasm")]
    wit_bindgen::generate!({ path: "../../wit", world: "plugin", pub_export_macro: true });
    #[cfg(not(target_family = "wasm"))]
    wit_bindgen::generate!({
        path: "../../wit",
        world: "plugin",
        pub_export_macro: true,
        additional_derives: [serde::Serialize, serde::Deserialize],
    });
}

#[cfg(target_family = "wasm")]
use bindings::skein::plugin as host;
#[cfg(not(target_family = "wasm"))]
use native as host;

pub use adjacency::{Adjacency, Search};
pub use bindings::skein::plugin::control::News;
pub use bindings::skein::plugin::graph::{Domain, Value};
pub use control::{ask, choose, confirm, log, parameter, progress, random, report, warn, watched};
pub use fastrand::Rng;
/// Vectors, rotations and matrices.
pub use glam;
pub use graph::Graph;
#[cfg(not(target_family = "wasm"))]
pub use trial::Trial;
pub use value::FromValue;

/// A vertex's number, from 0.
pub type Vertex = usize;
/// An edge's number, from 0.
pub type Edge = usize;
/// A place in the drawing, or a vector, with arithmetic, `dot`, `cross`, `length` and the rest.
pub type Point = glam::DVec3;
/// What `run` returns. The error is shown to the person; `?` and `.into()` make one.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The point with these coordinates.
pub const fn point(x: f64, y: f64, z: f64) -> Point {
    Point::new(x, y, z)
}

/// Makes a function of the type `fn(&mut Graph) -> Result` the plug-in.
#[macro_export]
macro_rules! plugin {
    ($run:path) => {
        const _: () = {
            struct Plugin;

            impl $crate::bindings::Guest for Plugin {
                fn run() -> ::std::result::Result<(), ::std::string::String> {
                    $crate::enter($run)
                }
            }

    $crate::bindings::export!(Plugin with_types_in $crate::bindings);
        };
    };
}

/// A panic would otherwise reach the host as a bare trap.
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        host::control::fail(&panic.to_string().replacen('\n', " ", 1));
    }));
}

#[doc(hidden)]
pub fn enter(run: fn(&mut Graph) -> Result) -> std::result::Result<(), String> {
    report_panics();
    let mut graph = Graph::read();
    let outcome = run(&mut graph).map_err(|error| error.to_string());
    _ = std::io::Write::flush(&mut std::io::stdout());
    outcome.map(|()| graph.flush())
}
