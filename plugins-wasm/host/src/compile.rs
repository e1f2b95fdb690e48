//! Turning a plug-in into machine code, once.
//!
//! Nothing can interrupt the compiler, so a stranger's plug-in is compiled in a child process,
//! which ends itself when its budget is spent.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::process::{self, Command, Stdio};
use std::sync::{Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use wasmtime::component::Component;
use wasmtime::{Config, Engine, WasmBacktraceDetails};

use crate::package::sha256;
use crate::{Plugin, PluginHost, PluginKind, PluginOrigin, RunFailure, RunLimits, cache, text};

/// Compiling gets the run's limits afresh, but never less than this.
const MIN_LIMITS: RunLimits = RunLimits { time: Duration::from_secs(10), memory: 512 << 20 };
const WATCH_EVERY: Duration = Duration::from_millis(5);
/// Enough to get from a panic, through the standard library, to the plug-in's own code.
const MAX_FRAMES: usize = 40;
/// The most stack that a plug-in's code may use.
pub(crate) const STACK_BYTES: usize = 1 << 20;

/// The settings that code is compiled with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Profile {
    /// They keep no NaN's bits, so they are spared making those the same on every processor, which
    /// costs them a tenth of their time.
    Bundled,
    Strangers,
    /// Stopped by fuel and not by the clock, so that a replay is exact. They run on the editor's stack.
    Techniques,
}

static ENGINES: [OnceLock<Result<Engine, String>>; 3] = [const { OnceLock::new() }; 3];

/// The code that [`PluginHost::preload`] has ready, with its plug-in's hash. It is locked meanwhile.
static PRELOADED: Mutex<Option<(String, Component)>> = Mutex::new(None);

fn engine(profile: Profile) -> Result<&'static Engine, RunFailure> {
    let engine = ENGINES[profile as usize].get_or_init(|| {
        let (is_careful, has_fuel) = (profile != Profile::Bundled, profile == Profile::Techniques);
        let mut config = Config::new();
        config.epoch_interruption(!has_fuel).consume_fuel(has_fuel);
        config.max_wasm_stack(if has_fuel { STACK_BYTES / 2 } else { STACK_BYTES });
        config.relaxed_simd_deterministic(true);
        config.cranelift_nan_canonicalization(is_careful).generate_address_map(is_careful);
        config.wasm_backtrace_details(WasmBacktraceDetails::Enable);
        config.wasm_backtrace_max_frames(NonZero::new(MAX_FRAMES).filter(|_| is_careful));
        Engine::new(&config).map_err(|error| format!("{error:#}"))
    });
    engine.as_ref().map_err(|cause| RunFailure::Compile(cause.clone()))
}

impl PluginHost {
    /// Starts to load a bundled plug-in's code, for a run that is to come once its graph has been read.
    pub fn preload(&self, name: &str) {
        let (host, name) = (self.clone(), name.to_owned());
        // The run itself reports whatever fails.
        let _failed = thread::Builder::new().spawn(move || {
            let (mut preloaded, plugin) = (PRELOADED.lock().ok()?, Plugin::bundled(&name)?);
            let engine = engine(Profile::Bundled).ok()?;
            let code = cache::read(&host.cached_path(engine, plugin.hash())?)?;
            preloaded.replace((plugin.hash().into(), load(engine, &code).ok()?))
        });
    }

    /// The plug-in's machine code, from the cache if it is there. If not, `starting` is told
    /// what takes the time.
    pub(crate) fn compile(
        &self,
        plugin: &Plugin,
        limits: RunLimits,
        is_cancelled: impl Fn() -> bool,
        mut starting: impl FnMut(&str),
    ) -> Result<Component, RunFailure> {
        let profile = match plugin.origin() {
            _ if plugin.manifest().kind == PluginKind::Technique => Profile::Techniques,
            PluginOrigin::Bundled => Profile::Bundled,
            _ => Profile::Strangers,
        };
        let is_it =
            |(hash, _): &mut (String, _)| profile == Profile::Bundled && hash == plugin.hash();
        if let Some((_, component)) = PRELOADED.lock().ok().and_then(|mut it| it.take_if(is_it)) {
            return Ok(component);
        }
        let engine = engine(profile)?;
        let bytes = match plugin.code() {
            Some(code) => Cow::Borrowed(code),
            None => self
                .interpreter(|| starting("Building the Python interpreter, once"))
                .map_err(RunFailure::Compile)?
                .into(),
        };
        let hash = if plugin.data().is_empty() { plugin.hash().into() } else { sha256(&bytes) };
        let path = self.cached_path(engine, &hash);
        let cached =
            path.as_deref().and_then(cache::read).and_then(|code| load(engine, &code).ok());
        if let Some(component) = cached {
            return Ok(component);
        }
        starting("Compiling");
        let code = match plugin.origin() {
            PluginOrigin::Bundled => precompile(engine, &bytes),
            _ => self.precompile_in_child(&bytes, profile, limits, &is_cancelled),
        };
        let code = code.map_err(|it| if is_cancelled() { RunFailure::Cancelled } else { it })?;
        if let Some(path) = path
            && let Err(error) = cache::write(&path, &code)
        {
            tracing::debug!("{}: {error}", path.display());
        }
        load(engine, &code)
    }

    fn cached_path(&self, engine: &Engine, hash: &str) -> Option<PathBuf> {
        let mut settings = DefaultHasher::new();
        engine.precompile_compatibility_hash().hash(&mut settings);
        Some(self.cache.as_ref()?.join(format!("{hash}-{:016x}", settings.finish())))
    }

    fn precompile_in_child(
        &self,
        bytes: &[u8],
        profile: Profile,
        limits: RunLimits,
        is_cancelled: impl Fn() -> bool,
    ) -> Result<Vec<u8>, RunFailure> {
        let refuse =
            |error: io::Error| RunFailure::Compile(format!("{}: {error}", self.compiler.display()));
        let (time, memory) =
            (limits.time.max(MIN_LIMITS.time), limits.memory.max(MIN_LIMITS.memory));
        let mut child = Command::new(&self.compiler)
            .args(["plugins", "compile", "--time-limit", &time.as_secs_f64().to_string()])
            .args(["--memory-limit", &(memory >> 20).to_string()])
            .args((profile == Profile::Techniques).then_some("--technique"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(refuse)?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (mut code, mut stderr_bytes) = (Vec::new(), Vec::new());
        let status = thread::scope(|scope| {
            // If the child ends early its status says why, so a broken pipe says nothing more.
            scope.spawn(|| pipes.0.map(|mut input| input.write_all(bytes)));
            scope.spawn(|| pipes.1.map(|mut output| output.read_to_end(&mut code)));
            scope.spawn(|| pipes.2.map(|mut errors| errors.read_to_end(&mut stderr_bytes)));
            loop {
                if let Some(status) = child.try_wait()? {
                    return Ok(status);
                } else if is_cancelled() {
                    child.kill()?;
                }
                thread::sleep(WATCH_EVERY);
            }
        });
        match (status.map_err(refuse)?, text::line(&String::from_utf8_lossy(&stderr_bytes))) {
            (status, _) if status.success() => Ok(code),
            (status, cause) if cause.is_empty() => {
                Err(RunFailure::Compile(format!("the compiler ended with {status}")))
            }
            (_, cause) => Err(RunFailure::Compile(cause)),
        }
    }
}

/// Compiles the component on standard input to standard output, and ends the process.
pub fn serve_compiler(limits: RunLimits, is_technique: bool) -> ! {
    fn give_up(cause: impl std::fmt::Display) -> ! {
        let _unseen = writeln!(io::stderr(), "{cause}");
        process::exit(1)
    }
    thread::spawn(move || {
        let start = Instant::now();
        loop {
            if start.elapsed() > limits.time {
                give_up(format_args!("compiling {}", RunFailure::Time(limits.time)));
            } else if memory_stats::memory_stats().is_some_and(|it| it.physical_mem > limits.memory)
            {
                let failure =
                    RunFailure::Memory { limit: limits.memory, purpose: "while compiling" };
                give_up(format_args!("it {failure}"));
            }
            thread::sleep(WATCH_EVERY);
        }
    });
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).unwrap_or_else(|error| give_up(error));
    let profile = if is_technique { Profile::Techniques } else { Profile::Strangers };
    let code =
        engine(profile).and_then(|engine| precompile(engine, &bytes)).unwrap_or_else(|failure| {
            match failure {
                RunFailure::Compile(cause) => give_up(cause),
                other => give_up(other),
            }
        });
    let mut output = io::stdout().lock();
    output.write_all(&code).and_then(|()| output.flush()).unwrap_or_else(|error| give_up(error));
    process::exit(0)
}

fn precompile(engine: &Engine, bytes: &[u8]) -> Result<Vec<u8>, RunFailure> {
    engine.precompile_component(bytes).map_err(|error| RunFailure::Compile(format!("{error:#}")))
}

#[allow(unsafe_code, reason = "wasmtime cannot check machine code")]
fn load(engine: &Engine, code: &[u8]) -> Result<Component, RunFailure> {
    // SAFETY: the code is what `precompile` made: in this process, in our child, or in an earlier
    // run that left it in a file that is whole and that only this user can write.
    unsafe { Component::deserialize(engine, code) }
        .map_err(|error| RunFailure::Compile(format!("{error:#}")))
}
