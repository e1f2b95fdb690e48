//! The `skein` program.

mod app;
mod cli;
mod display;
mod input;
mod interrupt;
mod picture;
mod rig_file;
mod session;
mod study;
mod trackers;
mod ui;

fn main() -> std::process::ExitCode {
    #[allow(unsafe_code, reason = "the OpenXR loader is set up through the environment")]
    // SAFETY: no thread has been started yet.
    unsafe {
        skein_headset::quieten_loader();
    }
    cli::main()
}
