//! `skein devices align`

use std::path::PathBuf;

use anyhow::{Context, ensure};
use skein_devices::Rig;
use skein_display::WindowSystem;
use skein_space::StereoMode;

use crate::cli::viewing::stereo_mode;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The rig to align
    #[arg(long)]
    rig: PathBuf,
    /// How the two eyes' pictures are shown [default: the rig's, or mono]
    #[arg(long, value_name = "MODE", value_parser = stereo_mode())]
    stereo: Option<StereoMode>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let rig = Rig::load(&args.rig)?;
    let is_local = rig.screens.iter().any(|screen| !screen.remote);
    ensure!(
        is_local,
        "{}: all its screens are remote; F8 aligns each in the window of its `skein node`",
        rig.path.display()
    );
    WindowSystem::run(|system| {
        let system = system.context("there is no display to open a window on")?;
        skein_display::align(system, &rig, args.stereo.or(rig.stereo).unwrap_or_default())
    })
}
