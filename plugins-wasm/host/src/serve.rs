//! The host's side of a plug-in's tests, in which the plug-in's code runs natively.
//!
//! A line of input is `[name, arguments]`, and its answer is `{"Ok": value}` or `{"Err": message}`.
//! Between `begin` and `end` the plug-in's manifest holds. Outside them a test may change anything.

use std::io::{self, BufRead, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, from_value, to_value};
use skein_scene::Document;
use wasmtime::component::Resource;
use wasmtime::{Result, bail};

use crate::channel::{RunChannel, RunState};
use crate::manifest::{Manifest, PluginKind};
use crate::package::Plugin;
use crate::sandbox::Sandbox;
use crate::sandbox::wit::{control, graph, kernels, stage};
use crate::{Error, RunLimits, RunRequest, python};

const OF_THE_TEST: &str = r#"skein = 1
name = "test"
kind = "generator"
changes = ["positions", "bends", "structure", "attributes", "stage", "camera", "styles"]"#;

struct Trial {
    document: Document,
    channel: Arc<RunChannel>,
    sandbox: Sandbox,
}

/// Answers an SDK's calls until its input ends.
pub fn serve_trials(input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    let mut trial = Trial::between_runs(Document::default()).map_err(io::Error::other)?;
    for line in input.lines() {
        let (name, arguments): (String, Value) = serde_json::from_str(&line?)?;
        let answer = trial.answer(&name, arguments).map_err(|error| format!("{name}: {error}"));
        writeln!(output, "{}", serde_json::to_string(&answer)?)?;
        output.flush()?;
    }
    Ok(())
}

impl Trial {
    fn between_runs(document: Document) -> Result<Self, String> {
        Self::new(document, Manifest::parse(OF_THE_TEST)?, RunRequest::default())
    }

    fn new(document: Document, manifest: Manifest, request: RunRequest) -> Result<Self, String> {
        let (values, channel) = (manifest.values(&request.settings)?, Arc::default());
        // A debugger may hold the plug-in for as long as it likes.
        let request =
            RunRequest { limits: RunLimits { time: Duration::MAX, ..request.limits }, ..request };
        let plugin =
            Plugin::from_source(manifest, String::new(), Vec::new(), Path::new(""), Vec::new());
        let sandbox =
            Sandbox::new(&plugin, &request, values, Arc::new(document.clone()), &channel, false);
        Ok(Self { document, channel, sandbox })
    }

    /// The document with all that has been written.
    fn written(&self) -> Result<Document> {
        let mut document = self.document.clone();
        document.apply(&self.sandbox.finish()?)?;
        Ok(document)
    }

    /// `file` is a `plugin.toml`, or Python source.
    fn begin(&mut self, file: String, settings: Vec<(String, String)>, seed: u64) -> Result<()> {
        let path = Path::new(&file);
        let manifest = if python::is_source(path) {
            python::manifest_of(path, PluginKind::Analysis)?.0
        } else {
            let text = std::fs::read_to_string(path).map_err(Error::at(path))?;
            Manifest::parse(&text).map_err(|cause| Error::file(path, cause))?
        };
        let request = RunRequest { settings, seed, ..RunRequest::default() };
        *self = Self::new(self.written()?, manifest, request).map_err(wasmtime::Error::msg)?;
        Ok(())
    }

    /// Gives the run's log.
    fn end(&mut self, has_succeeded: bool) -> Result<Vec<String>> {
        let document = if has_succeeded { self.written()? } else { self.document.clone() };
        let messages = self.channel.change(RunState::take_update).messages;
        *self = Self::between_runs(document).map_err(wasmtime::Error::msg)?;
        Ok(messages.into_iter().map(|message| message.text).collect())
    }

    fn answer(&mut self, name: &str, arguments: Value) -> Result<Value> {
        let refuse = |error| {
            wasmtime::format_err!(
                "a number is not finite, or an argument is of the wrong type ({error})"
            )
        };
        /// Answers with the call, if it is the one of this name.
        macro_rules! offer {
            ($name:expr, ($($argument:ident),*) => $call:expr) => {
                if name == $name {
                    let ($($argument,)*) = from_value(arguments).map_err(refuse)?;
                    return Ok(to_value($call)?);
                }
            };
        }
        offer!("begin", (file, settings, seed) => self.begin(file, settings, seed)?);
        offer!("end", (has_succeeded) => self.end(has_succeeded)?);
        let host = &mut self.sandbox;
        macro_rules! functions {
            ($interface:ident: $($function:ident($($argument:ident),*))*) => {$(
                offer!(stringify!($function), ($($argument),*) => $interface::Host::$function(host, $($argument),*)?);
            )*};
        }
        functions! { graph:
            count(a) names() ends() directed() positions() held() bends() selection(a) attribute_names(a)
            attribute(a, b) add_vertices(a) add_edges(a, b) remove(a, b) set_positions(a, b)
            set_bends(a, b, c) set_attribute(a, b, c, d) set_reals(a, b, c) set_integers(a, b, c)
            vertex_lives() edge_lives() time_span() time_caption(a)
        }
        functions! { stage:
            add_prop(a, b) clear_props() set_background(a) set_aids(a, b) set_camera(a, b) props() camera()
            color_by(a, b, c) size_by(a, b, c, d) fade_by(a, b, c, d) label_by(a, b) set_backdrop(a)
        }
        functions! { control:
            seed() parameter(a) ask(a, b, c, d) log(a, b) progress(a) step(a) watched() show() next_round(a) fail(a)
        }
        functions! { kernels: field(a, b, c) }

        use kernels::HostSimpleGraph as Simple;
        use kernels::{HostDistanceTable as Table, HostMatrix as Matrix, HostNetwork as Network};
        fn at<T: 'static>(number: u32) -> Resource<T> {
            Resource::new_borrow(number)
        }
        offer!("Network.new", (a, b, c, d) => Network::new(host, a, b, c, d)?.rep());
        offer!("Network.distances", (it, a) => Network::distances(host, at(it), a)?.rep());
        offer!("Network.springs", (it, a) => Network::springs(host, at(it), a)?);
        offer!("Network.forces", (it, a, b) => Network::forces(host, at(it), a, b)?);
        offer!("DistanceTable.read", (it, a) => Table::read(host, at(it), a)?);
        offer!("DistanceTable.springs", (it, a, b, c) => Table::springs(host, at(it), a, b, c)?);
        offer!("Matrix.new", (a, b, c, d) => Matrix::new(host, a, b, c, d)?.rep());
        offer!("Matrix.solve", (it, a) => Matrix::solve(host, at(it), a)?);
        offer!("Matrix.eigenvectors", (it, a, b) => Matrix::eigenvectors(host, at(it), a, b)?);
        offer!("SimpleGraph.new", (a, b, c, d, e) => Simple::new(host, a, b, c, d, e)?.rep());
        offer!("SimpleGraph.of_run", (a, b) => Simple::of_run(host, a, b)?.rep());
        offer!("SimpleGraph.betweenness", (it, a) => Simple::betweenness(host, at(it), a)?);
        offer!("SimpleGraph.reach", (it) => Simple::reach(host, at(it))?);
        offer!("SimpleGraph.clustering", (it) => Simple::clustering(host, at(it))?);
        offer!("SimpleGraph.cores", (it) => Simple::cores(host, at(it))?);
        offer!("SimpleGraph.eigenvector", (it, a, b) => Simple::eigenvector(host, at(it), a, b)?);
        bail!("this Skein has no such call")
    }
}
