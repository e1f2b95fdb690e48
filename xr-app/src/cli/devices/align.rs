//! `skein devices align`

use std::path::PathBuf;

use anyhow::ensure;
use skein_devices::{BodyPart, Devices, Rig};
use skein_display::{BareWall, Trackers, WindowSystem};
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
    rig.warn();
    WindowSystem::run(|system| {
        let (is_local, name) =
            (rig.screens.iter().any(|screen| !screen.remote), rig.path.display());
        ensure!(system.is_some() || !is_local, "there is no display to open a window on");
        ensure!(
            is_local || rig.tracker_of(BodyPart::Dominant).is_ok(),
            "{name}: it has no wand, and no window here for the keys; press F8 in `skein view --rig {name}`"
        );
        let trackers =
            (!rig.devices.is_empty()).then(|| Trackers::new(Devices::start(&rig))).transpose()?;
        let wall =
            BareWall::open(system.as_ref(), &rig, args.stereo.or(rig.stereo).unwrap_or_default())?;
        wall.align(system, trackers)
    })
}
