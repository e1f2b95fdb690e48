//! `skein devices probe`

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;
use std::thread;

use anyhow::ensure;
use skein_devices::probe;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A serial port to try [default: all of them, unless --vrpn or --dtrack is given]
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

pub fn run(mut args: Args) -> anyhow::Result<()> {
    if let Some(path) = &args.output {
        let name = path.display();
        ensure!(!path.is_file(), "{name} exists, and may hold a calibration: give -o a new name");
        skein_formats::atomic::check(path)?;
    }
    let mut advice = "see the warnings above";
    if args.port.is_empty() && args.vrpn.is_empty() && args.dtrack.is_empty() {
        advice = "name one with --port, --vrpn or --dtrack";
        args.port = probe::serial_ports();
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
    ensure!(!devices.is_empty(), "found no device: {advice}, or try `skein devices emulate`");
    let rig = probe::starter_rig(&devices);
    match &args.output {
        Some(path) => super::write_rig(path, &rig),
        None => Ok(io::stdout().write_all(rig.as_bytes())?),
    }
}
