//! Saying why a plug-in's code stopped, and where.

use wasmtime::{FrameInfo, FrameSymbol, Trap, WasmBacktrace};

use crate::error::RunFailure;
use crate::text;

const MAX_PLACES: usize = 8;
/// Parts of the paths of the standard libraries' sources, and of the SDKs'.
const NOT_THE_AUTHORS: [&str; 6] =
    ["/rustc/", "/rust/deps/", "library/", "/include/", "libc-", "skein/sdk/"];

pub fn failed(words: &str) -> RunFailure {
    RunFailure::Failed(text::indented(words))
}

pub fn bad_call(call: &'static str, cause: impl ToString) -> RunFailure {
    RunFailure::Misuse { call, cause: text::line(&cause.to_string()) }
}

pub fn explain(error: &wasmtime::Error, limit: usize) -> RunFailure {
    let frames = error.downcast_ref::<WasmBacktrace>().map_or(&[][..], WasmBacktrace::frames);
    let mut places = Vec::from_iter(
        frames
            .iter()
            .flat_map(|frame| frame.symbols().iter().filter_map(|symbol| place(frame, symbol))),
    );
    places.dedup();
    places.truncate(MAX_PLACES);
    match cause(error, limit) {
        failure if places.is_empty() || failure == RunFailure::Cancelled => failure,
        failure => RunFailure::Traced(failure.into(), places),
    }
}

/// A line of the author's source, if the plug-in has that much debugging information.
fn place(frame: &FrameInfo, symbol: &FrameSymbol) -> Option<String> {
    let (file, line) = (symbol.file()?.replace('\\', "/"), symbol.line()?);
    let function = symbol
        .name()
        .or(frame.func_name())
        .map(|name| format!(", in {}", addr2line::demangle_auto(name.into(), None)));
    let place =
        format!("at {}:{line}{}", file.trim_start_matches("./"), function.unwrap_or_default());
    (!NOT_THE_AUTHORS.iter().any(|part| file.contains(part))).then(|| text::line(&place))
}

fn cause(error: &wasmtime::Error, limit: usize) -> RunFailure {
    if let Some(failure) = error.downcast_ref::<RunFailure>() {
        return failure.clone();
    }
    let cause = text::line(&error.root_cause().to_string());
    RunFailure::Crashed(match error.downcast_ref::<Trap>() {
        Some(Trap::StackOverflow) => "its stack overflowed, from recursion that is too deep".into(),
        // Compilers put their own stack at the start of memory, so that it overflows like this.
        Some(Trap::MemoryOutOfBounds) => {
            "it reached outside its memory, by a bad address or from recursion that is too deep"
                .into()
        }
        // wasmtime does not export this error's type.
        None if cause.contains("fuel allocated for hostcalls") => {
            return RunFailure::Memory { limit, purpose: "with the arguments of one call" };
        }
        _ => cause.trim_start_matches("wasm trap: ").into(),
    })
}
