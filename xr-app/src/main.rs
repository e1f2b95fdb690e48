//! The `skein` program.

mod cli;

/// With glibc's, a thread that frees a million vertices holds up the frames' for a tenth of a second.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    #[allow(unsafe_code, reason = "the OpenXR loader is set up through the environment")]
    // SAFETY: no thread has been started yet.
    unsafe {
        skein_headset::quieten_loader();
    }
    cli::main()
}
