//! The `skein` program.

mod app;
mod cli;
mod display;
mod input;
mod interrupt;
mod session;
mod ui;

fn main() -> std::process::ExitCode {
    cli::main()
}
