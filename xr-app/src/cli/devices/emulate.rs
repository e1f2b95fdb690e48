//! `skein devices emulate`

use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[cfg_attr(not(unix), allow(dead_code, reason = "there is nothing to emulate on"))]
pub struct Args {
    /// The recording to act out, once a host starts the birds [default: a swaying head and wand]
    recording: Option<PathBuf>,
    /// The rig whose Flock and Wanda to emulate: a file, or the name of a bundled one
    #[arg(long, default_value = "flock-wall")]
    rig: PathBuf,
    /// Where to write a copy of the rig that has the pseudo-terminals as its ports
    #[arg(short, long, value_name = "OUT", default_value = "emulated.toml")]
    output: PathBuf,
    /// Start the recording again when it ends, and do not hold its last frame
    #[arg(long = "loop", requires = "recording")]
    repeats: bool,
}

#[cfg(not(unix))]
pub fn run(_: Args) -> anyhow::Result<()> {
    anyhow::bail!("this system has no pseudo-terminals: try `skein view --replay` instead")
}

#[cfg(unix)]
pub fn run(args: Args) -> anyhow::Result<()> {
    use std::io::Write;
    use std::time::{Duration, Instant};

    use anyhow::{Context, ensure};
    use skein_devices::Rig;
    use skein_devices::emulate::{Emulation, demonstration};
    use skein_devices::recording::{Entry, Reader};
    use skein_devices::rig::RigEditor;

    let rig = Rig::load(&args.rig)?;
    crate::cli::input::spare(&args.output, args.recording.iter().chain([&args.rig]))?;
    let mut frames = Vec::new();
    if let Some(path) = &args.recording {
        for entry in Reader::open(path)? {
            if let Entry::Frame(frame) = entry? {
                frames.push(frame);
            }
        }
        ensure!(!frames.is_empty(), "{}: this recording has no frames", path.display());
    }

    let (mut emulation, mut editor) = (Emulation::new(&rig)?, RigEditor::open(&args.rig)?);
    ensure!(
        emulation.ports().count() > 0,
        "{}: this rig has no Flock or Wanda",
        args.rig.display()
    );
    let (interrupt, mut links) = (super::Interrupt::catch()?, Vec::new());
    for (device, port) in emulation.ports() {
        let link = std::path::absolute(args.output.with_extension(format!("port-{}", device + 1)))?;
        if link.is_symlink() {
            std::fs::remove_file(&link)?;
        }
        // A pseudo-terminal's own name soon belongs to another. A link goes when the emulator does,
        // and comes back with it, as a cable's port would.
        std::os::unix::fs::symlink(port, &link)
            .with_context(|| format!("cannot make {}", link.display()))?;
        editor.set_port(device, &link.to_string_lossy());
        links.push(tempfile::TempPath::try_from_path(link)?);
    }
    super::write_rig(&args.output, &editor.finish()?)?;
    for (device, port) in emulation.ports() {
        writeln!(std::io::stdout(), "{} {port}", rig.devices[device].name)?;
    }
    tracing::info!(
        "use `--rig {}` in another terminal, and end with Ctrl-C",
        args.output.display()
    );

    let (clock, mut began, mut index) = (Instant::now(), 0.0, 0);
    while !interrupt.has_come() {
        let now = clock.elapsed().as_secs_f64();
        let has_ended = args.repeats && index + 1 == frames.len();
        if !emulation.is_streaming() || has_ended {
            (began, index) = (now, 0);
        }
        // One frame at a time, so that a short click is never skipped.
        if frames.get(index + 1).is_some_and(|next| next.t - frames[0].t < now - began) {
            index += 1;
        }
        let frame = frames.get(index).copied();
        emulation
            .act(&frame.unwrap_or_else(|| demonstration(rig.resting_head(), now - began)), now);
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(())
}
