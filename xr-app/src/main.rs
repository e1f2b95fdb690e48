//! The `skein` program.

mod cli;
mod display;

fn main() -> std::process::ExitCode {
    cli::main()
}
