//! `skein devices probe`

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::thread;

use anyhow::{bail, ensure};
use skein_devices::probe;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A serial port to open and send bytes to. With nothing named, the ports are only listed
    #[arg(long)]
    port: Vec<String>,
    /// A VRPN server to listen to
    #[arg(long, value_name = "HOST[:PORT]")]
    vrpn: Vec<String>,
    /// An address of this machine to which DTrack sends
    #[arg(long, value_name = "ADDRESS:PORT")]
    dtrack: Vec<SocketAddr>,
    /// The rig to write, which must not exist yet [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if let Some(path) = &args.output {
        let name = path.display();
        ensure!(!path.is_file(), "{name} exists, and may hold a calibration: give -o a new name");
        skein_formats::atomic::check(path)?;
    }
    if args.port.is_empty() && args.vrpn.is_empty() && args.dtrack.is_empty() {
        return list_ports(args.output.as_deref());
    }
    let mut devices = Vec::new();
    thread::scope(|scope| {
        let ports = args.port.iter().map(|at| (at.clone(), scope.spawn(|| probe::serial(at))));
        let servers = args.vrpn.iter().map(|at| (at.clone(), scope.spawn(|| probe::vrpn(at))));
        let senders =
            args.dtrack.iter().map(|at| (at.to_string(), scope.spawn(|| probe::dtrack(*at))));
        for (place, search) in ports.chain(servers).chain(senders).collect::<Vec<_>>() {
            match search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)) {
                Ok(found) => {
                    tracing::info!("{place}: {}", found.description);
                    devices.push(found);
                }
                Err(fault) if fault.to_string().contains(&place) => tracing::warn!("{fault}"),
                Err(fault) => tracing::warn!("{place}: {fault}"),
            }
        }
    });
    ensure!(
        !devices.is_empty(),
        "found no device: see the warnings above, or try `skein devices emulate`"
    );
    let rig = probe::starter_rig(&devices);
    match &args.output {
        Some(path) => skein_display::rig_file::write(path, &rig),
        None => Ok(io::stdout().write_all(rig.as_bytes())?),
    }
}

/// Opens none of them: a port at 1200 baud, which a Wanda needs, resets or erases some boards.
fn list_ports(output: Option<&Path>) -> anyhow::Result<()> {
    let ports = probe::serial_ports();
    for (name, description) in &ports {
        writeln!(io::stdout(), "{}", format!("{name}  {description}").trim_end())?;
    }
    let advice = if ports.is_empty() {
        "there is no serial port: name a tracker with --vrpn or --dtrack, or a port that is not \
         listed with --port, or try `skein devices emulate`"
    } else {
        "no port was opened: name those of a Flock or a Wanda with --port, or a tracker with \
         --vrpn or --dtrack"
    };
    if let Some(path) = output {
        bail!("{} is not written, as {advice}", path.display());
    }
    tracing::info!("{advice}");
    Ok(())
}
