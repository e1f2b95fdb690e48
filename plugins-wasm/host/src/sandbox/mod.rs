//! The inside of a run: the host's side of each interface, a file each.

mod control;
mod failure;
mod graph;
mod kernels;
mod measures;
mod stage;
mod steering;
mod wasi;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use skein_scene::{Document, DrawingPoint, Edit, ProvenanceEntry, Value, VertexId};
use wasmtime::component::{Component, HasSelf, Linker, ResourceTable};
use wasmtime::{Store, UpdateDeadline};

use self::failure::{bad_call, explain, failed};
pub use self::steering::{Nearest, Stepper, scene};
use crate::budget::{MemoryBudget, TimeBudget};
use crate::channel::RunChannel;
use crate::draft::{Domain, Draft};
use crate::{
    ChangeKind, LogLevel, LogMessage, Manifest, Plugin, PluginKind, PluginOrigin, RunFailure,
    RunRequest, provenance, text, window,
};

/// Version 1 of the world. A later major version gets a module beside it, adapted to the newest.
pub(crate) mod v1 {
    wasmtime::component::bindgen!({
        path: "../wit",
        world: "plugin",
        imports: { default: trappable },
        additional_derives: [serde::Serialize, serde::Deserialize],
        with: {
            "skein:plugin/kernels.network": skein_kernels::Network,
            "skein:plugin/kernels.distance-table": skein_kernels::DistanceTable,
            "skein:plugin/kernels.matrix": skein_kernels::Matrix,
            "skein:plugin/kernels.simple-graph": skein_kernels::SimpleGraph,
        },
    });
}
pub(crate) use v1::skein::plugin as wit;

/// How often running code is made to look at the clock, and at whether it is cancelled.
const TICK: Duration = Duration::from_millis(10);
const FOR_EDITS: &str = "with the changes that it made";

/// The names that a plug-in gave to attributes, with those that they got.
type Renamed = BTreeMap<Box<str>, Box<str>>;

/// The state of the clock, the random bytes, and the lines of standard output and error.
#[derive(Default)]
struct Surroundings {
    nanoseconds: u64,
    random_blocks: u64,
    lines: [Vec<u8>; 2],
}

/// The host's state for one run.
pub(crate) struct Sandbox {
    manifest: Manifest,
    is_bundled: bool,
    data: Vec<u8>,
    surroundings: Surroundings,
    request: RunRequest,
    /// The parameters' values, in order.
    values: Vec<Value>,
    /// The run's entry in the provenance, but for what it has written.
    signature: ProvenanceEntry,
    draft: Draft,
    /// The part of the memory that the draft has been charged, and that its props and backdrop have.
    draft_bytes: usize,
    prop_bytes: usize,
    backdrop_bytes: usize,
    in_hand: Vec<(VertexId, DrawingPoint)>,
    channel: Arc<RunChannel>,
    /// Whether somebody polls for previews, and answers questions.
    is_interactive: bool,
    last_shown: Option<Instant>,
    lines_logged: usize,
    log_bytes: usize,
    was_told_to_finish: bool,
    clock: TimeBudget,
    memory: MemoryBudget,
    resources: ResourceTable,
}

impl Sandbox {
    /// An analysis sees only what lives in the lens's window.
    pub fn new(
        plugin: &Plugin,
        request: &RunRequest,
        values: Vec<Value>,
        snapshot: Arc<Document>,
        channel: &Arc<RunChannel>,
        is_interactive: bool,
    ) -> Self {
        let (manifest, skein) = (plugin.manifest(), env!("CARGO_PKG_VERSION"));
        let is_bundled = *plugin.origin() == PluginOrigin::Bundled;
        let names = manifest.parameters.iter().map(|parameter| parameter.name.clone());
        let signature = ProvenanceEntry {
            plugin: manifest.name.clone(),
            version: manifest.version.clone().or(is_bundled.then(|| skein.into())),
            sha256: plugin.hash().into(),
            skein: skein.into(),
            parameters: names.zip(values.iter().map(provenance::json)).collect(),
            seed: request.seed,
            credits: manifest.credits(),
            window: snapshot
                .lens()
                .window
                .filter(|_| manifest.kind == PluginKind::Analysis && !request.all_times),
            ..ProvenanceEntry::default()
        };
        let (mut request, mut snapshot) = (request.clone(), snapshot);
        if signature.window.is_some() {
            request.narrowed_from.get_or_insert_with(|| (*snapshot).clone());
            snapshot = Arc::new(snapshot.living());
        }
        let mut draft = Draft::new(snapshot, manifest.kind == PluginKind::Layout);
        if request.keep_placed {
            draft.hold_placed();
        }
        Self {
            manifest: manifest.clone(),
            is_bundled,
            data: plugin.data().into(),
            surroundings: Surroundings::default(),
            values,
            signature,
            draft,
            draft_bytes: 0,
            prop_bytes: 0,
            backdrop_bytes: 0,
            in_hand: Vec::new(),
            channel: channel.clone(),
            is_interactive,
            last_shown: None,
            lines_logged: 0,
            log_bytes: 0,
            was_told_to_finish: false,
            clock: TimeBudget::start(request.limits.time),
            memory: MemoryBudget::new(request.limits.memory),
            resources: ResourceTable::new(),
            request,
        }
    }

    /// Joins a plug-in's code to the interface, which runs none of it.
    pub fn link(component: &Component) -> Result<v1::PluginPre<Self>, RunFailure> {
        let mut linker = Linker::new(component.engine());
        v1::Plugin::add_to_linker::<_, HasSelf<Self>>(&mut linker, |it| it)
            .and_then(|()| steering::link_scene(&mut linker))
            .and_then(|()| wasi::link(&mut linker, component))
            .and_then(|()| v1::PluginPre::new(linker.instantiate_pre(component)?))
            .map_err(|error| RunFailure::Interface(text::line(&format!("{error:#}"))))
    }

    /// Runs the plug-in's code, and gives what it wrote.
    pub fn run(self, component: &Component) -> Result<Edit, RunFailure> {
        let (engine, limit) = (component.engine(), self.request.limits.memory);
        let prepared = Self::link(component)?;
        let mut store = Store::new(engine, self);
        store.limiter(|sandbox| &mut sandbox.memory);
        // An argument is in the plug-in's memory and in ours at once.
        store.set_hostcall_fuel(limit / 2);
        store.set_epoch_deadline(1);
        store.epoch_deadline_callback(|store| {
            store.data().check_running()?;
            Ok(UpdateDeadline::Continue(1))
        });
        let outcome = thread::scope(|scope| {
            let (_running, ended) = mpsc::channel::<()>();
            scope.spawn(move || {
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    engine.increment_epoch();
                }
            });
            prepared.instantiate(&mut store)?.call_run(&mut store)
        });
        let mut sandbox = store.into_data();
        let flushed = sandbox.flush_output();
        outcome
            .and_then(|outcome| flushed.map(|()| outcome))
            .map_err(|error| explain(&error, limit))?
            .map_err(|words| failed(&words))?;
        sandbox.finish()
    }

    /// What the plug-in wrote, once it has returned.
    pub fn finish(&self) -> Result<Edit, RunFailure> {
        self.check_running()?;
        let (edit, renamed) = self.edit();
        self.publish_warnings(&renamed);
        Ok(edit)
    }

    /// All that has been written, with its provenance; and the attributes that got other names.
    fn edit(&self) -> (Edit, Renamed) {
        let document = self.request.narrowed_from.as_ref().unwrap_or(self.draft.base());
        let (mut edits, mut renamed) = (self.draft.edits(document), Renamed::new());
        if self.spares_attributes() {
            renamed = provenance::spare_attributes(&mut edits, document, &self.manifest.name);
        }
        if self.signature.window.is_some() {
            window::clear_outside(&mut edits, document, self.draft.base());
        }
        edits.extend(self.draft.lens_edit(&renamed));
        edits.extend(provenance::entry(&edits, document, self.signature.clone()));
        (Edit::Batch(edits), renamed)
    }

    fn spares_attributes(&self) -> bool {
        self.manifest.kind == PluginKind::Analysis && !self.request.force
    }

    fn check_running(&self) -> Result<(), RunFailure> {
        if self.channel.is_cancelled() {
            return Err(RunFailure::Cancelled);
        }
        self.clock.check().map_err(|late| self.too_slow(None).unwrap_or(late))
    }

    /// The failure for a run that cannot finish in time, if the plug-in has advice for that.
    fn too_slow(&self, forecast: Option<Duration>) -> Option<RunFailure> {
        let advice = self.manifest.if_too_slow.clone()?;
        Some(RunFailure::TooSlow { limit: self.request.limits.time, forecast, advice })
    }

    /// Every change begins with this. It looks at the clock too, since code that does nothing but
    /// make calls, with no loop, never reaches a tick.
    fn permit(&self, change: ChangeKind) -> Result<(), RunFailure> {
        self.check_running()?;
        self.manifest.changes.contains(&change).then_some(()).ok_or(RunFailure::Undeclared(change))
    }

    /// Charges for what the draft is about to hold, in place of what it held.
    fn charge_draft(&mut self, bytes: usize, replaced: usize) -> Result<(), RunFailure> {
        self.memory.refund(replaced);
        self.memory.charge(bytes, FOR_EDITS)?;
        self.draft_bytes = self.draft_bytes - replaced + bytes;
        Ok(())
    }

    fn publish_warnings(&self, renamed: &Renamed) {
        let warn = |text: String| {
            self.channel
                .publish(|it| it.messages.push(LogMessage { level: LogLevel::Warning, text }));
        };
        let vertices = 0..self.draft.count(Domain::Vertex) as u32;
        let is_left = |vertex: &u32| {
            self.draft.position(*vertex).is_none() && !self.draft.removed_vertices.contains(vertex)
        };
        if self.manifest.kind == PluginKind::Layout
            && let unplaced @ 1.. = vertices.filter(is_left).count()
        {
            warn(format!("vertices that are left without a position: {unplaced}"));
        }
        if let (overruled @ 1.., false) = (self.draft.overruled.len(), self.request.live) {
            warn(format!("pinned vertices that stay, though it would move them: {overruled}"));
        }
        for (name, other) in renamed {
            warn(format!(
                "the graph has an attribute {name:?} of its own, so the results are in {other:?}; \
                 --force writes over it"
            ));
        }
        for name in
            self.draft.overwritten_texts().filter(|_| self.manifest.kind != PluginKind::Analysis)
        {
            warn(format!("the attribute {name:?} held text, which these results replace"));
        }
    }
}
