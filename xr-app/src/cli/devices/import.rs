//! `skein devices import`

use std::path::PathBuf;

use anyhow::{anyhow, ensure};
use skein_devices::Rig;
use skein_devices::import::{self, ImportOptions};
use skein_devices::projection::Projection;
use skein_formats::atomic;
use skein_share::{Access, Key};

use crate::cli::overwrite::is_same_file;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An SGCT configuration, in JSON or XML, or an MPCDI file
    file: PathBuf,
    /// The rig to write
    #[arg(short, long, value_name = "RIG")]
    output: PathBuf,
    /// For an MPCDI file without sizes: the distance to its screens, or the width of its flat wall
    #[arg(long, value_name = "METRES", value_parser = metres)]
    size: Option<f64>,
    /// Replace a rig that exists. It is kept as NAME.toml.bak
    #[arg(long)]
    force: bool,
}

pub fn run(Args { file, output, size, force }: Args) -> anyhow::Result<()> {
    let name = output.display();
    ensure!(!is_same_file(&file, &output), "{name}: this command reads it, so name another file");
    let key =
        || Key::random(Access::Edit).map_err(|cause| anyhow!("no secret could be made: {cause}"));
    let options =
        ImportOptions { rig: output.clone(), secret: format!("{}-{}", key()?, key()?), size };
    let found = import::read(&file, &options)?;
    for path in found.maps.iter().map(|map| &map.0).chain([&output]) {
        ensure!(
            force || !path.is_file(),
            "{} exists, and may hold a calibration: name another rig, or give --force",
            path.display()
        );
        atomic::check(path)?;
    }
    found.maps.iter().try_for_each(|(path, png)| atomic::write(path, |out| out.write_all(png)))?;
    skein_display::rig_file::write_with_backup(&output, &found.text)?;

    let rig = Rig::parse(&found.text, &output)?;
    found.notes.iter().for_each(|note| tracing::warn!("{}: {note}", file.display()));
    rig.warn();
    let faults = rig
        .screens
        .iter()
        .filter_map(|screen| Projection::load(&rig, screen, &screen.eyes[0]).err());
    faults.for_each(|fault| tracing::warn!("{fault}"));
    tracing::info!("wrote {name}; `skein doctor --rig {name}` draws its room");
    Ok(())
}

fn metres(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|metres| (0.05..=100.0).contains(metres))
        .ok_or("give metres from 0.05 to 100")
}
