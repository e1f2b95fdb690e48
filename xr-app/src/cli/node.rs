//! `skein node`

use std::path::PathBuf;

use skein_space::Eye;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The rig, with the same screens and secret as the primary's
    #[arg(long, value_name = "RIG")]
    rig: PathBuf,
    /// The remote screen to draw
    #[arg(long, value_name = "NAME")]
    screen: String,
    /// Draw only this eye, for its own projector
    #[arg(long, value_parser = super::input::one_of([("left", Eye::Left), ("right", Eye::Right)]))]
    eye: Option<Eye>,
    /// Open no window, end when the primary does, and save the last frame
    #[arg(long, value_name = "OUT.png")]
    capture: Option<PathBuf>,
    /// End when standard input does, as when an SSH connection closes
    #[arg(long)]
    until_input_ends: bool,
}

#[cfg(not(feature = "cluster"))]
pub fn run(_: Args) -> anyhow::Result<()> {
    Err(skein_display::no_cluster())
}

#[cfg(feature = "cluster")]
pub fn run(args: Args) -> anyhow::Result<()> {
    use anyhow::{Context, ensure};
    use skein_display::WindowSystem;

    let rig = skein_devices::Rig::load(&args.rig)?;
    let (path, name) = (rig.path.display(), &args.screen);
    let screen = rig.screen_named(name).map_err(anyhow::Error::msg)?;
    let cluster =
        rig.cluster.as_ref().filter(|_| rig.screens[screen].remote).with_context(|| {
            format!(
                "{path}: the screen {name:?} is the primary's; `remote = true` makes it a node's"
            )
        })?;
    let assignment = skein_cluster::NodeAssignment { screen, eye: args.eye };
    let input = args
        .until_input_ends
        .then(|| std::thread::spawn(|| std::io::copy(&mut std::io::stdin(), &mut std::io::sink())));
    let is_wanted = move || input.as_ref().is_none_or(|reader| !reader.is_finished());
    let draw = |system| skein_display::node::run(&rig, cluster, assignment, system, is_wanted);
    let Some(path) = args.capture else {
        let absent = "there is no screen to open a window on; `--capture OUT.png` needs none";
        return WindowSystem::run(|system| draw(Some(system.context(absent)?))).map(drop);
    };
    let is_png = skein_formats::has_extension(&path, "png");
    ensure!(is_png, "{}: `--capture` writes a .png file", path.display());
    skein_formats::atomic::check(&path)?;
    let picture =
        draw(None)?.with_context(|| format!("{}: no frame has been shown", path.display()))?;
    skein_display::picture::image::save_png(&path, &picture, None)
}
