//! `skein devices calibrate`

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc;

use anyhow::{Error, bail, ensure};
use glam::DVec3;
use skein_devices::calibrate::{
    Calibration, CalibrationStage, CalibrationWizard, PointPair, read_table,
};
use skein_devices::rig::RigEditor;
use skein_devices::{AlertKind, BodyPart, Rig};
use skein_display::{BareWall, WindowSystem, rig_file};
use skein_space::Pose;

use super::{DeviceSession, StopLimits, describe};
use crate::cli::input::one_of;
use crate::cli::overwrite::check_replaceable;

/// The residual, in metres, above which a fit is written with a warning.
const VISIBLE_RESIDUAL: f64 = 0.02;
const PAIR_COLUMNS: [&str; 6] = ["tracker_x", "tracker_y", "tracker_z", "x", "y", "z"];

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The rig to calibrate
    #[arg(long)]
    rig: PathBuf,
    /// A table of the points to touch: x, y and z in the room, in metres
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
    /// Use no devices, but a table of points: tracker_x, tracker_y, tracker_z, x, y and z
    #[arg(long, value_name = "FILE", conflicts_with_all = ["points", "only"])]
    pairs: Option<PathBuf>,
    /// Whose sensor touches the points [default: the dominant hand's, or else the head's]
    #[arg(long, value_parser = one_of(BodyPart::ALL.map(|part| (part.name(), part))))]
    with: Option<BodyPart>,
    /// Do only these stages
    #[arg(long, value_name = "STAGE", value_delimiter = ',', value_parser = one_of(CalibrationStage::NAMES))]
    only: Vec<CalibrationStage>,
    /// Write what the fit leaves over as a table that corrects a distorted field
    #[arg(long)]
    field: bool,
    /// Write a doubtful fit too, with any unit and mirror that it found, and over an OUT that is no rig
    #[arg(long)]
    force: bool,
    /// Where to write the rig [default: over the old one, which is kept as NAME.toml.bak]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    whose: super::ViewerArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (rig, output) = (args.whose.load(&args.rig)?, args.output.as_ref().unwrap_or(&args.rig));
    skein_formats::atomic::check(output)?;
    if !args.force {
        let inputs = args.points.iter().chain(&args.pairs);
        check_replaceable(output, inputs, "a rig", |path| Rig::load(path).is_ok())?;
    }
    let usual = if rig.tracker_of(BodyPart::Dominant).is_ok() {
        BodyPart::Dominant
    } else {
        BodyPart::Head
    };
    let part = args.with.unwrap_or(usual);
    let found = match &args.pairs {
        Some(path) => {
            let pair = |row: [f64; 6]| PointPair {
                tracker: DVec3::from_slice(&row),
                room: DVec3::from_slice(&row[3..]),
            };
            let pairs: Vec<PointPair> =
                read_table(path, PAIR_COLUMNS)?.into_iter().map(pair).collect();
            let tracker = rig.tracker_of(part).map_err(Error::msg)?;
            let found = Calibration::of_pairs(tracker, &pairs, args.field);
            found.map_err(|cause| Error::msg(format!("{}: {cause}", path.display())))?
        }
        None => WindowSystem::run(|system| wizard(&args, &rig, part, system))?,
    };
    report(&found, &rig)?;
    let problems = found.problems().join("; ");
    if !problems.is_empty() {
        ensure!(
            args.force,
            "{problems}. The rig is unchanged. Check that the points are right and in metres, and \
             calibrate again; or --force writes this all the same"
        );
        tracing::warn!("{problems}");
    } else if found.fit.as_ref().is_some_and(|fit| fit.residual() > VISIBLE_RESIDUAL) && !args.field
    {
        tracing::warn!(
            "so large a residual will show in the picture: measure the worst point again, or \
             correct a bent field with --field"
        );
    }
    let editor = RigEditor::open(&args.rig)?;
    let mut editor = if args.whose.viewer == 2 { editor.of_second_viewer() } else { editor };
    found.write(&mut editor);
    let backup = rig_file::write_with_backup(output, &editor.finish()?)?;
    let kept = backup.map(|path| format!(", and kept the old one as {}", path.display()));
    tracing::info!("wrote {}{}", output.display(), kept.unwrap_or_default());
    Ok(())
}

fn wizard(
    args: &Args,
    rig: &Rig,
    part: BodyPart,
    system: Option<WindowSystem>,
) -> anyhow::Result<Calibration> {
    let all = CalibrationStage::NAMES.map(|(_, stage)| stage);
    let stages = if args.only.is_empty() { &all[..] } else { &args.only };
    let points: Vec<DVec3> = match &args.points {
        Some(path) => {
            read_table(path, ["x", "y", "z"])?.into_iter().map(DVec3::from_array).collect()
        }
        None if stages.contains(&CalibrationStage::Room) => ask_for_points()?,
        None => Vec::new(),
    };
    let mut wizard = CalibrationWizard::new(rig, part, stages, &points).map_err(Error::msg)?;
    let mut session =
        DeviceSession::start(&wizard.raw_rig(), StopLimits { count: None, seconds: None })?;
    let (sender, enters) = mpsc::channel();
    std::thread::spawn(move || {
        io::stdin().lines().map_while(Result::ok).try_for_each(|_| sender.send(()))
    });

    tracing::info!("Waiting for the tracker.");
    let mut is_prompted = false;
    let mut was_near_limit = false;
    let wall = BareWall::open(system.as_ref(), rig, rig.stereo.unwrap_or_default());
    let mut wall =
        wall.inspect_err(|cause| tracing::warn!("the prompts are only here: {cause:#}")).ok();
    let complaint = RefCell::new(String::new());
    let announce = |outcome: Result<bool, String>, wizard: &CalibrationWizard| {
        if outcome != Ok(false) {
            complaint.replace(outcome.clone().err().unwrap_or_default());
        }
        if outcome.inspect_err(|refusal| tracing::warn!("{refusal}")).unwrap_or(true) {
            wizard.prompt().inspect(|prompt| tracing::info!("{prompt}"));
        }
    };
    while let Some(prompt) = wizard.prompt() {
        let title = if is_prompted { &prompt } else { "Waiting for the tracker." };
        if let Some(Err(cause)) = wall.as_mut().map(|wall| wall.say(title, &complaint.borrow())) {
            tracing::warn!("the prompts are only here from now on: {cause:#}");
            wall = None;
        }
        let Some(samples) = session.next() else { bail!("stopped: the rig is unchanged") };
        let mut alerts = session.devices.health().into_iter();
        let near_limit = alerts.find(|it| matches!(it.kind, AlertKind::NearLimit(_)));
        if let Some(health) = near_limit.as_ref().filter(|_| !was_near_limit) {
            tracing::warn!(
                "{health}, and beyond that it reads wrongly: use nearer points, or raise the \
                 device's `range` in the rig"
            );
        }
        was_near_limit = near_limit.is_some();
        for sample in samples {
            if !is_prompted && sample.frame.pose(part).is_some() {
                is_prompted = true;
                announce(Ok(true), &wizard);
            }
            announce(wizard.feed(sample), &wizard);
        }
        if is_prompted && enters.try_recv().is_ok() {
            announce(wizard.confirm(), &wizard);
        }
    }
    wizard.solve(args.field).map_err(Error::msg)
}

fn ask_for_points() -> anyhow::Result<Vec<DVec3>> {
    tracing::info!(
        "Mark four or more points within the tracker's reach, not all in one plane.\n\
         Type each one's x y z in the room, in metres, and then an empty line."
    );
    let mut points = Vec::new();
    for line in io::stdin().lines() {
        let line = line?.replace(',', " ");
        let numbers: Result<Vec<f64>, _> = line.split_whitespace().map(str::parse).collect();
        match numbers.as_deref() {
            Ok([]) => break,
            Ok(&[x, y, z]) if (x + y + z).is_finite() => points.push(DVec3::new(x, y, z)),
            _ => tracing::warn!("a point is three numbers, such as 0.5 1.2 -0.4"),
        }
    }
    Ok(points)
}

/// How far a new calibration puts something from where the rig had it.
fn movement(old: Pose, new: Pose) -> String {
    let millimetres = old.position.distance(new.position) * 1e3;
    let degrees = old.orientation.angle_between(new.orientation).to_degrees();
    format!("moved     {millimetres:.1} mm and {degrees:.1}° from where the rig had it")
}

fn report(found: &Calibration, rig: &Rig) -> io::Result<()> {
    let mut output = io::stdout().lock();
    if let Some(fit) = &found.fit {
        let (residual, worst) = (fit.residual() * 1e3, fit.residuals[fit.worst()] * 1e3);
        writeln!(output, "tracker   {}", describe(Some(fit.to_room.pose)))?;
        let old = &rig.devices[found.tracker];
        writeln!(output, "{}", movement(old.to_room.pose, fit.to_room.pose))?;
        if found.correction.is_empty() && !old.correction.is_empty() {
            let count = old.correction.len();
            writeln!(
                output,
                "field     the old correction of {count} points goes with the old fit"
            )?;
        }
        writeln!(
            output,
            "residual  {residual:.1} mm, and {worst:.1} mm at point {}",
            fit.worst() + 1
        )?;
        writeln!(output, "scale     {:.4}", fit.scale)?;
        if fit.is_flat {
            tracing::warn!("points in one plane cannot reveal a mirrored axis: add one off it");
        }
    }
    if let Some([_, slip]) = found.swivel {
        writeln!(output, "tip       strayed by {:.1} mm", slip * 1e3)?;
    }
    for (device, part, offset) in &found.offsets {
        writeln!(output, "{:9} {} from its sensor", part.name(), describe(Some(*offset)))?;
        if let Some(old) = rig.devices[*device].mount(*part) {
            writeln!(output, "{}", movement(old.offset, *offset))?;
        }
    }
    if let Some((_, controls)) = &found.controls {
        let skein_devices::rig::Controls { select, cancel, menu, grab, stick, invert, .. } =
            controls;
        let grab = grab.map_or("a long cancel".into(), |button| button.to_string());
        writeln!(output, "buttons   select {select}, cancel {cancel}, menu {menu}, grab {grab}")?;
        writeln!(output, "stick     axes {stick:?}, inverted {invert:?}")?;
    }
    Ok(())
}
