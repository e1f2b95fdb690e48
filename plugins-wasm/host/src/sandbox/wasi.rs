//! As much of WASI 0.2 as ordinary code needs: output goes to the log, chance comes from the seed,
//! and the clock is the same in every run. No folder is open, and every other call ends the run.

use std::mem;

use sha2::{Digest, Sha256};
use wasmtime::component::types::ComponentItem;
use wasmtime::component::{
    Component, ComponentType, Linker, LinkerInstance, Lower, Resource, ResourceType,
};
use wasmtime::{Result, StoreContextMut};

use super::Sandbox;
use super::wit::control::{Host, Level};
use crate::error::RunFailure;
use crate::package::wasi_interface;
use crate::text;

/// The first moment of the year 2000, at which every run starts.
const START_SECONDS: u64 = 946_684_800;
/// Each reading moves the clock on by this much, so that no interval is 0 and every wait ends.
const TICK_NANOSECONDS: u64 = 1_000_000;
/// Output that is this long is logged, though its line has not ended.
const MAX_LINE_BYTES: usize = 1 << 14;
const MAX_RANDOM_BYTES: u64 = 1 << 24;
/// What the runtime keeps for each handle.
const HANDLE_BYTES: usize = 64;

/// Every resource. Only an output stream's number means anything: it is that of its line.
struct Handle;
type Held = Resource<Handle>;
type Context<'a> = StoreContextMut<'a, Sandbox>;

#[derive(ComponentType, Lower)]
#[component(record)]
struct Datetime {
    seconds: u64,
    nanoseconds: u32,
}

#[derive(ComponentType, Lower)]
#[component(variant)]
enum StreamError {
    #[component(name = "last-operation-failed")]
    #[allow(dead_code, reason = "no operation fails")]
    LastOperationFailed(Held),
    #[component(name = "closed")]
    Closed,
}

/// Defines all that a component imports of WASI.
pub fn link(linker: &mut Linker<Sandbox>, component: &Component) -> Result<()> {
    let engine = component.engine();
    for (name, import) in component.component_type().imports(engine) {
        let (Some(interface), ComponentItem::ComponentInstance(instance)) =
            (wasi_interface(name), import.ty)
        else {
            continue;
        };
        let mut place = linker.instance(name)?;
        for (item, export) in instance.exports(engine) {
            match export.ty {
                ComponentItem::ComponentFunc(_) => define(&mut place, interface, item)?,
                ComponentItem::Resource(_) => {
                    place.resource(item, ResourceType::host::<Handle>(), |mut store, _| {
                        store.data_mut().memory.refund(HANDLE_BYTES);
                        Ok(())
                    })?
                }
                _ => {}
            }
        }
    }
    Ok(())
}

fn define(place: &mut LinkerInstance<'_, Sandbox>, interface: &str, name: &str) -> Result<()> {
    /// Defines the function, from its parameters and a body that has the sandbox.
    macro_rules! function {
        (|$run:pat_param $(, $parameter:tt: $type:ty)*| -> () $body:block) => {
            place.func_wrap(name, move |mut store: Context<'_>, ($($parameter,)*): ($($type,)*)| {
                store.data().check_running()?;
                let $run = store.data_mut();
                $body;
                Ok(())
            })
        };
        (|$run:pat_param $(, $parameter:tt: $type:ty)*| $body:expr) => {
            place.func_wrap(name, move |mut store: Context<'_>, ($($parameter,)*): ($($type,)*)| {
                store.data().check_running()?;
                let $run = store.data_mut();
                Ok(($body,))
            })
        };
    }
    type Streamed<T> = Result<T, StreamError>;
    match (interface, name.rsplit('.').next().unwrap_or(name)) {
        ("cli/environment", "get-environment") => function!(|_| Vec::<(String, String)>::new()),
        ("cli/environment", "get-arguments") => function!(|_| Vec::<String>::new()),
        ("cli/environment", "initial-cwd") => function!(|_| None::<String>),
        ("cli/stdin", "get-stdin") | ("cli/stdout", "get-stdout") => {
            function!(|run| run.handle(0)?)
        }
        ("cli/stderr", "get-stderr") => function!(|run| run.handle(1)?),
        // C's library holds back what is not for a terminal.
        (_, "get-terminal-stdout" | "get-terminal-stderr") => function!(|run| Some(run.handle(0)?)),
        (_, "get-terminal-stdin") => function!(|_| None::<Held>),
        ("filesystem/preopens", "get-directories") => function!(|_| Vec::<(Held, String)>::new()),

        ("io/streams", "read" | "blocking-read") => {
            function!(|_, _: Held, _: u64| Streamed::<Vec<u8>>::Err(StreamError::Closed))
        }
        ("io/streams", "check-write") => {
            function!(|_, _: Held| Streamed::Ok(MAX_LINE_BYTES as u64))
        }
        ("io/streams", "write" | "blocking-write-and-flush") => {
            function!(|run, stream: Held, bytes: Vec<u8>| Streamed::Ok(
                run.write(stream.rep() as usize, &bytes)?
            ))
        }
        ("io/streams", "flush" | "blocking-flush") => function!(|_, _: Held| Streamed::Ok(())),
        ("io/streams", "subscribe") => function!(|run, _: Held| run.handle(0)?),
        ("io/poll", "ready") => function!(|_, _: Held| true),
        ("io/poll", "block") => function!(|_, _: Held| -> () {}),
        ("io/poll", "poll") => function!(|_, all: Vec<Held>| Vec::from_iter(0..all.len() as u32)),

        ("clocks/wall-clock", "now") => {
            function!(|run| date(START_SECONDS, run.pass(TICK_NANOSECONDS)))
        }
        ("clocks/wall-clock", "resolution") => function!(|_| date(0, TICK_NANOSECONDS)),
        ("clocks/monotonic-clock", "now") => function!(|run| run.pass(TICK_NANOSECONDS)),
        ("clocks/monotonic-clock", "resolution") => function!(|_| TICK_NANOSECONDS),
        ("clocks/monotonic-clock", "subscribe-duration") => {
            function!(|run, time: u64| run.sleep(time)?)
        }
        ("clocks/monotonic-clock", "subscribe-instant") => {
            function!(|run, time: u64| run.sleep(time.saturating_sub(run.surroundings.nanoseconds))?)
        }

        (_, "get-random-bytes" | "get-insecure-random-bytes") => {
            function!(|run, count: u64| run.random_bytes(count))
        }
        (_, "get-random-u64" | "get-insecure-random-u64") => function!(|run| run.random_number()),
        (_, "insecure-seed") => function!(|run| (run.random_number(), run.random_number())),

        _ => {
            let words = match interface {
                "cli/exit" => "it called exit; a plug-in ends by returning".into(),
                _ if interface.starts_with("sockets/") => "a plug-in has no network".into(),
                _ => text::line(&format!(
                    "a plug-in has no files, and so no {name} of wasi:{interface}"
                )),
            };
            place.func_new(name, move |_, _, _, _| Err(RunFailure::Failed(words.clone()).into()))
        }
    }
}

fn date(seconds: u64, nanoseconds: u64) -> Datetime {
    Datetime {
        seconds: seconds + nanoseconds / 1_000_000_000,
        nanoseconds: (nanoseconds % 1_000_000_000) as u32,
    }
}

impl Sandbox {
    /// Logs what is left of standard output and error.
    pub(super) fn flush_output(&mut self) -> Result<()> {
        (0..2).try_for_each(|stream| {
            if self.surroundings.lines[stream].is_empty() {
                Ok(())
            } else {
                self.write(stream, b"\n")
            }
        })
    }

    fn handle(&mut self, number: u32) -> Result<Held> {
        self.memory.charge(HANDLE_BYTES, "with its handles")?;
        Ok(Resource::new_own(number))
    }

    fn write(&mut self, stream: usize, bytes: &[u8]) -> Result<()> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            let line = &mut self.surroundings.lines[stream];
            line.extend_from_slice(piece);
            if line.ends_with(b"\n") || line.len() > MAX_LINE_BYTES {
                let words = String::from_utf8_lossy(&mem::take(line)).into();
                self.log([Level::Note, Level::Warning][stream], words)?;
            }
        }
        Ok(())
    }

    /// Moves the clock on, and reads it.
    fn pass(&mut self, nanoseconds: u64) -> u64 {
        self.surroundings.nanoseconds = self.surroundings.nanoseconds.saturating_add(nanoseconds);
        self.surroundings.nanoseconds
    }

    fn sleep(&mut self, nanoseconds: u64) -> Result<Held> {
        self.pass(nanoseconds);
        self.handle(0)
    }

    /// A hash of the seed and a count, which no later version of a library can change.
    fn random_block(&mut self) -> [u8; 32] {
        self.surroundings.random_blocks += 1;
        Sha256::digest(
            [self.request.seed, self.surroundings.random_blocks]
                .map(u64::to_le_bytes)
                .as_flattened(),
        )
        .into()
    }

    fn random_number(&mut self) -> u64 {
        u64::from_le_bytes(self.random_block().as_chunks().0[0])
    }

    /// WASI lets it give fewer than were asked for.
    fn random_bytes(&mut self, count: u64) -> Vec<u8> {
        std::iter::repeat_with(|| self.random_block())
            .flatten()
            .take(count.min(MAX_RANDOM_BYTES) as usize)
            .collect()
    }
}
