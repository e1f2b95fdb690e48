//! `--gpu`, which every command that draws has.

use clap::{Arg, ArgMatches, Command};
use skein_render::GpuOptions;

/// The commands that draw. The first is `skein FILE`.
const DRAWING: [&[&str]; 9] = [
    &[],
    &["view"],
    &["render"],
    &["node"],
    &["doctor"],
    &["bench", "frames"],
    &["bench", "editor"],
    &["devices", "align"],
    &["study", "run"],
];

pub fn add_flag(program: Command) -> Command {
    DRAWING.into_iter().fold(program, add_to)
}

fn add_to(command: Command, path: &[&str]) -> Command {
    if let [name, rest @ ..] = path {
        // `mut_subcommand` would move it to the end of the help.
        return command
            .mut_subcommands(|it| if it.get_name() == *name { add_to(it, rest) } else { it });
    }
    command.arg(Arg::new("gpu").long("gpu").value_name("NAME").help(
        "The GPU to draw with, by a part of its name or by its number in `skein doctor`. A headset \
         has the one that its runtime chooses",
    ))
}

/// Tells the renderer which GPU the command line names, and where the user's cache is.
pub fn install_options(mut matches: &ArgMatches) {
    while let Some((_, inner)) = matches.subcommand() {
        matches = inner;
    }
    let folders = directories::ProjectDirs::from("", "", "skein");
    GpuOptions {
        name: matches.try_get_one("gpu").ok().flatten().cloned(),
        cache_folder: folders.map(|folders| folders.cache_dir().join("pipelines")),
    }
    .install();
}
