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
    /// Replace OUT even if an emulator did not write it
    #[arg(long)]
    force: bool,
}

#[cfg(not(unix))]
pub fn run(_: Args) -> anyhow::Result<()> {
    anyhow::bail!("this system has no pseudo-terminals: try `skein view --replay` instead")
}

#[cfg(unix)]
pub fn run(args: Args) -> anyhow::Result<()> {
    use std::io::Write;
    use std::path::Path;
    use std::time::{Duration, Instant};

    use anyhow::{Context, ensure};
    use skein_devices::Rig;
    use skein_devices::emulate::{Emulation, Playback, demonstration};
    use skein_devices::recording::{Reader, RecordingEntry};
    use skein_devices::rig::RigEditor;

    let rig = Rig::load(&args.rig)?;
    let link_of = |device: usize| args.output.with_extension(format!("port-{}", device + 1));
    if !args.force {
        let is_emulated = |old: Rig| {
            let ports = old.devices.iter().map(|device| device.link.port().map(Path::new));
            ports.enumerate().any(|(device, port)| {
                port.is_some_and(|port| port.extension() == link_of(device).extension())
            })
        };
        let inputs = args.recording.iter().chain([&args.rig]);
        crate::cli::overwrite::check_replaceable(
            &args.output,
            inputs,
            "a rig that an emulator wrote",
            |path| Rig::load(path).is_ok_and(is_emulated),
        )?;
    }
    let mut frames = Vec::new();
    if let Some(path) = &args.recording {
        for entry in Reader::open(path)? {
            if let RecordingEntry::Frame(frame) = entry? {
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
        let link = std::path::absolute(link_of(device))?;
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
    skein_display::rig_file::write(&args.output, &editor.finish()?)?;
    for (device, port) in emulation.ports() {
        writeln!(std::io::stdout(), "{} {port}", rig.devices[device].name)?;
    }
    tracing::info!(
        "use `--rig {}` in another terminal, and end with Ctrl-C",
        args.output.display()
    );

    let (clock, mut playback) = (Instant::now(), Playback::new(frames, args.repeats));
    while !interrupt.has_come() {
        let now = clock.elapsed().as_secs_f64();
        let frame = playback.advance(now, emulation.is_streaming());
        let frame = frame.unwrap_or_else(|| demonstration(rig.resting_head(), playback.time()));
        emulation.act(&frame, now);
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(())
}
