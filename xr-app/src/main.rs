//! The `skein` program.

mod cli;

fn main() -> std::process::ExitCode {
    #[allow(unsafe_code, reason = "the OpenXR loader is set up through the environment")]
    // SAFETY: no thread has been started yet.
    unsafe {
        skein_headset::quieten_loader();
    }
    cli::main()
}
