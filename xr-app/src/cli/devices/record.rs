//! `skein devices record`

use std::fs::File;
use std::path::PathBuf;

use anyhow::{Context, bail};
use skein_devices::Rig;
use skein_devices::recording::{Writer, is_recording};

use super::{DeviceSession, StopLimits};
use crate::cli::overwrite::check_replaceable;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The rig: a file, or the name of a bundled one
    #[arg(long)]
    rig: PathBuf,
    /// The recording to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Replace OUT even if it is not a recording
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    limits: StopLimits,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    skein_formats::atomic::check(&args.output)?;
    if !args.force {
        check_replaceable(&args.output, [&args.rig], "a recording", is_recording)?;
    }
    let mut session = DeviceSession::start(&Rig::load(&args.rig)?, args.limits)?;
    let failure = || format!("cannot write {}", args.output.display());
    let (mut file, mut frames) = (None, 0);
    while let Some(samples) = session.next() {
        for sample in samples {
            // The file is made only now, so that a device that never reports costs no old one.
            // From here on each frame goes straight to it, and survives a crash.
            let writer = match &mut file {
                Some(writer) => writer,
                None => {
                    let mut writer = Writer::new(File::create(&args.output).with_context(failure)?);
                    writer.header(&()).with_context(failure)?;
                    file.insert(writer)
                }
            };
            writer.frame(&sample.frame).with_context(failure)?;
            frames += 1;
        }
    }
    if frames == 0 {
        let health = session.devices.health().into_iter().map(|health| format!("; {health}"));
        bail!("no device reported, so nothing was written{}", health.collect::<String>());
    }
    tracing::info!("recorded {frames} frames to {}", args.output.display());
    Ok(())
}
