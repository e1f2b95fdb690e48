//! The command line. Each command has a file, with its arguments and its `run`.
//!
//! Results go to standard output, and all else to standard error. The exit status is 0 for
//! success, 1 for bad input or a failed job, and 2 for wrong usage.

mod animation;
mod bench;
mod check;
mod consent;
mod convert;
mod devices;
mod doctor;
mod examples;
mod frame_test;
mod generate;
mod gpu;
mod info;
mod input;
mod layout;
mod look;
mod node;
mod nodes;
mod outline;
mod overwrite;
mod page;
mod path;
mod plugins;
mod progress;
mod recording_file;
mod reference;
mod render;
mod report;
mod reproduce;
mod room;
mod run;
mod share;
mod sharing;
mod showing;
mod study;
mod table;
mod view;
mod viewing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

/// An immersive editor for 3D graph drawings.
#[derive(Debug, Parser)]
#[command(name = "skein", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Open the editor. This is what `skein FILE` does
    View(view::Args),
    /// Say what a graph file holds
    Info(info::Args),
    /// Write a graph in another format, or export its drawing
    Convert(convert::Args),
    /// Edit a graph's attributes, ids and edges as a table
    Table(table::Args),
    /// Serve a drawing as a web page over HTTPS, for a phone or a standalone headset
    Share(share::Args),
    /// Draw a picture of a graph, with no window
    Render(render::Args),
    /// Work out the camera's flight from one vertex to another
    Path(path::Args),
    /// Measure how fast this machine runs Skein
    Bench(bench::Args),
    /// Find, watch, record, calibrate and emulate trackers
    #[command(subcommand)]
    Devices(devices::Command),
    /// Draw one screen of a wall that several computers share
    Node(node::Args),
    /// Start all of a wall's nodes over SSH, show their states, and stop them at Ctrl-C
    Nodes(nodes::Args),
    /// Give a graph positions
    Layout(layout::Args),
    /// Make a graph
    Generate(generate::Args),
    /// Run any plug-in, such as an analysis, on a graph
    Run(run::Args),
    /// Run a drawing's recorded layout and analyses again, and say what differs
    Reproduce(reproduce::Args),
    /// Count a drawing's crossings exactly, and measure its grid
    Check(check::Args),
    /// List, inspect, install and write plug-ins
    Plugins(plugins::Args),
    /// Check, run and analyse studies of interaction techniques
    #[command(subcommand)]
    Study(study::Command),
    /// Show the structure of a VRML, X3D or glTF scene
    Outline(outline::Args),
    /// Say what this machine has and lacks, with the fix
    Doctor(doctor::Args),
    /// Print the script that completes these commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

fn command() -> clap::Command {
    examples::add(gpu::add_flag(Cli::command()), "skein")
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let matches = command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    gpu::install_options(&matches);
    report::start_logging();
    report::finish(match cli.command {
        Some(Command::Info(args)) => info::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Table(args)) => table::run(args),
        Some(Command::Share(args)) => share::run(args),
        Some(Command::Nodes(args)) => nodes::run(args),
        Some(Command::Reproduce(args)) => reproduce::run(args),
        Some(Command::Render(args)) => render::run(args),
        Some(Command::Path(args)) => path::run(args),
        Some(Command::Bench(args)) => bench::run(args),
        Some(Command::Devices(command)) => devices::run(command),
        Some(Command::Node(args)) => node::run(args),
        Some(Command::Layout(args)) => layout::run(args),
        Some(Command::Generate(args)) => generate::run(args),
        Some(Command::Run(args)) => run::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Plugins(args)) => plugins::run(args),
        Some(Command::Study(command)) => study::run(command),
        Some(Command::Outline(args)) => outline::run(args),
        Some(Command::Doctor(args)) => doctor::run(args),
        Some(Command::Completions { shell }) => reference::completions(shell),
        Some(Command::Manual { folder }) => reference::manual(&folder),
        Some(Command::View(args)) => view::run(args),
        None => view::run(cli.view),
    })
}
