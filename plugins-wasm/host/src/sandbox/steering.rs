//! The world `technique`: its calls, and the interface `scene`.

use std::fmt;
use std::time::Duration;

use scoped_tls_hkt::scoped_thread_local;
use wasmtime::component::{Component, HasSelf, Linker};
use wasmtime::{Result, Store, Trap};

use self::bindings::skein::plugin::scene::{Candidate, Frame, Host, Intent, Probe};
use super::{Sandbox, bad_call, explain, wasi, wit};
use crate::channel::RunState;
use crate::{Error, LogMessage, RunFailure, RunLimits, text};

#[allow(missing_docs, reason = "`plugin.wit` has them")]
mod bindings {
    wasmtime::component::bindgen!({
        path: "../wit",
        world: "technique",
        imports: { default: trappable },
        with: {
            "skein:plugin/control": crate::sandbox::wit::control,
            "skein:plugin/graph": crate::sandbox::wit::graph,
        },
    });
}
pub use bindings::skein::plugin::scene;

/// The fuel of the start, in which Python reads its imports, and of a frame. A unit is about one
/// instruction.
const START_FUEL: u64 = 20_000_000_000;
const FRAME_FUEL: u64 = 50_000_000;
const MAX_QUERIES: usize = 16;
const MAX_CANDIDATES: usize = 64;
/// The most that may pass between the plug-in and the host in one call.
const MAX_CALL_BYTES: usize = 1 << 20;

/// Answers `nearest`: a probe, the widest gap, and the most candidates.
pub type Nearest<'a> = dyn FnMut(Probe, f64, usize) -> Result<Vec<Candidate>, String> + 'a;

scoped_thread_local!(static mut SCENE: for<'a> &'a mut Nearest<'a>);

impl Host for Sandbox {
    fn nearest(&mut self, probe: Probe, within: f64, most: u32) -> Result<Vec<Candidate>> {
        let most = MAX_CANDIDATES.min(most as usize);
        let found = match SCENE.is_set() {
            true => SCENE.with(|nearest| nearest(probe, within, most)),
            false => Err("there is a scene only in a technique's frame".into()),
        };
        Ok(found.map_err(|cause| bad_call("nearest", cause))?)
    }
}

/// An interpreter imports `scene` whatever it runs.
pub(super) fn link_scene(linker: &mut Linker<Sandbox>) -> Result<()> {
    scene::add_to_linker::<_, HasSelf<Sandbox>>(linker, |it| it)
}

/// A technique at work.
pub struct Stepper {
    store: Store<Sandbox>,
    instance: bindings::Technique,
}

impl Stepper {
    /// The time is for the host's own work in a call, which takes no fuel.
    pub(crate) const LIMITS: RunLimits =
        RunLimits { time: Duration::from_secs(60), memory: 512 << 20 };
    const FRAME_TIME: Duration = Duration::from_secs(5);

    /// The kernels take no fuel, so a technique has none of them, nor the graph.
    pub(crate) fn link(
        component: &Component,
    ) -> Result<bindings::TechniquePre<Sandbox>, RunFailure> {
        let mut linker = Linker::new(component.engine());
        linker.allow_shadowing(true);
        linker
            .define_unknown_imports_as_traps(component)
            .and_then(|()| wit::control::add_to_linker::<_, HasSelf<Sandbox>>(&mut linker, |it| it))
            .and_then(|()| link_scene(&mut linker))
            .and_then(|()| wasi::link(&mut linker, component))
            .and_then(|()| bindings::TechniquePre::new(linker.instantiate_pre(component)?))
            .map_err(|error| RunFailure::Interface(text::line(&format!("{error:#}"))))
    }

    pub(crate) fn start(sandbox: Sandbox, component: &Component) -> Result<Self, Error> {
        let mut store = Store::new(component.engine(), sandbox);
        store.limiter(|sandbox| &mut sandbox.memory);
        let instance = Self::link(component).and_then(|prepared| {
            let instance = with_fuel(&mut store, START_FUEL, |store| prepared.instantiate(store))?;
            let steering = instance.skein_plugin_steering();
            with_fuel(&mut store, START_FUEL, |store| steering.call_start(store))?;
            Ok(instance)
        });
        store.set_hostcall_fuel(MAX_CALL_BYTES);
        match instance {
            Ok(instance) => Ok(Self { store, instance }),
            Err(failure) => Err(Error::Run { name: store.data().manifest.name.clone(), failure }),
        }
    }

    /// Takes a frame. After an error it takes no more.
    pub fn step(&mut self, frame: Frame, nearest: &mut Nearest<'_>) -> Result<Intent, Error> {
        let mut queries = 0..MAX_QUERIES;
        let mut counted = |probe, within, most| match queries.next() {
            Some(_) => nearest(probe, within, most),
            None => Err(format!("a frame may ask {MAX_QUERIES} times")),
        };
        let steering = self.instance.skein_plugin_steering();
        self.store.data_mut().clock = crate::budget::TimeBudget::start(Self::FRAME_TIME);
        let step = |store: &mut Store<Sandbox>| steering.call_step(store, frame);
        let intent = SCENE.set(&mut counted, || with_fuel(&mut self.store, FRAME_FUEL, step));
        intent.map_err(|failure| Error::Run {
            name: self.store.data().manifest.name.clone(),
            failure,
        })
    }

    /// What it has logged since this was last asked.
    pub fn take_log(&mut self) -> Vec<LogMessage> {
        let sandbox = self.store.data_mut();
        if std::mem::take(&mut sandbox.lines_logged) == 0 {
            return Vec::new();
        }
        sandbox.memory.refund(std::mem::take(&mut sandbox.log_bytes));
        sandbox.channel.change(RunState::take_update).messages
    }
}

fn with_fuel<T>(
    store: &mut Store<Sandbox>,
    fuel: u64,
    call: impl FnOnce(&mut Store<Sandbox>) -> Result<T>,
) -> Result<T, RunFailure> {
    store.set_fuel(fuel).and_then(|()| call(store)).map_err(|error| {
        let is_dry = error.downcast_ref() == Some(&Trap::OutOfFuel);
        let error = if is_dry { error.context(RunFailure::Fuel(fuel)) } else { error };
        explain(&error, Stepper::LIMITS.memory)
    })
}

impl fmt::Debug for Stepper {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Stepper({})", self.store.data().manifest.name)
    }
}
