//! `skein doctor`: what this machine has and lacks, with the fix.

use std::io::{self, Write};
use std::path::PathBuf;

use skein_display::WindowSystem;
use skein_render::{Gpu, Instance};

use super::frame_test;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Draw for ten seconds on your display, and print missed frames, times and versions
    #[arg(long)]
    frames: bool,
    /// Draw this rig's room and check it for sense. With --frames, draw on its wall
    #[arg(long, value_name = "RIG", conflicts_with = "display")]
    rig: Option<PathBuf>,
    /// Draw the room into a .png, .svg or .pdf file too
    #[arg(short, long, value_name = "OUT", requires = "rig", conflicts_with = "frames")]
    output: Option<PathBuf>,
    #[command(flatten)]
    test: frame_test::Args,
}

/// What a check has found.
enum Finding {
    Works(String),
    /// It works, but not as well as it could.
    Limited(String),
    Missing(String),
}

type Check = (&'static str, fn() -> Finding);

const CHECKS: [Check; 6] = [
    ("layouts", layouts),
    ("Python", python),
    ("Vulkan", vulkan),
    ("screen", screen),
    ("headset", headset),
    ("cluster", cluster),
];

/// A machine may well lack what its owner does not need, so a finding is no failure.
pub fn run(args: Args) -> anyhow::Result<()> {
    if args.frames {
        return frame_test::run(&args.test, args.rig.as_deref());
    } else if let Some(rig) = &args.rig {
        return super::room::run(rig, args.output.as_deref());
    }
    for (name, check) in CHECKS {
        let (verdict, text) = match check() {
            Finding::Works(text) => ("ok", text),
            Finding::Limited(text) => ("limited", text),
            Finding::Missing(text) => ("missing", text),
        };
        writeln!(io::stdout(), "{name:<10}{verdict:<9}{text}")?;
    }
    Ok(())
}

fn layouts() -> Finding {
    let mut builder = skein_scene::Builder::default();
    let (source, target) = (builder.vertex("a"), builder.vertex("b"));
    builder.edge(source, target, false);
    let host = skein_plugins::PluginHost::for_user();
    match host.run(&Default::default(), &mut builder.finish(), |_| {}) {
        Ok(_) => Finding::Works(format!(
            "the sandbox runs them, and {} plug-ins are here",
            host.list().len()
        )),
        Err(error) => Finding::Missing(error.to_string()),
    }
}

fn python() -> Finding {
    skein_plugins::PluginHost::for_user()
        .interpreter_status()
        .map_or_else(Finding::Missing, Finding::Works)
}

fn vulkan() -> Finding {
    match Gpu::headless() {
        Ok(gpu) if gpu.is_software() => Finding::Limited(format!(
            "{} draws with the CPU, which is too slow for a wall or a headset. Install your GPU's Vulkan driver",
            gpu.name()
        )),
        Ok(gpu) => Finding::Works(gpu.name() + &other_gpus()),
        Err(error) => Finding::Missing(error.to_string()),
    }
}

/// What `--gpu` can choose from, if there is a choice.
fn other_gpus() -> String {
    let names = Instance::gpu_names().unwrap_or_default();
    let numbered =
        Vec::from_iter((0..).zip(&names).map(|(number, name)| format!("{number} ({name})")));
    if names.len() > 1 {
        format!(". `--gpu` chooses among {}", numbered.join(", "))
    } else {
        String::new()
    }
}

fn screen() -> Finding {
    match WindowSystem::run(|system| Ok(system.is_some())) {
        Ok(true) => Finding::Works("windows can be opened".into()),
        Err(error) => Finding::Missing(error.to_string()),
        Ok(false) => Finding::Missing(
            "neither DISPLAY nor WAYLAND_DISPLAY names one. `skein render` and `--display none` need none".into(),
        ),
    }
}

fn headset() -> Finding {
    let found = skein_headset::Runtime::for_display().and_then(|runtime| runtime.describe());
    found.map_or_else(|error| Finding::Missing(error.to_string()), Finding::Works)
}

fn cluster() -> Finding {
    cfg_select! {
        feature = "cluster" => Finding::Works("it can share a wall or a drawing with other computers".into()),
        _ => Finding::Missing(skein_display::no_cluster().to_string()),
    }
}
