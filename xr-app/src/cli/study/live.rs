//! Running a study with a person: on the editor's own displays and devices.

use anyhow::{Context, bail, ensure};
use serde_json::{Value, json};
use skein_devices::{BodyPart, Devices, Rig};
use skein_display::{App, LiveStudy, RenderSettings, Setup, Trackers, WindowSystem};
use skein_render::Shading;
use skein_space::StereoMode;
use skein_study::design::{DisplayKind, Equipment};
use skein_study::{Participant, Runner, Study};

use super::args::RunArgs;
use crate::cli::viewing::{Viewing, need_one_picture};

/// Runs from the step `next` until the study ends, is stopped, or needs another display.
pub fn run(
    args: &RunArgs,
    study: Study,
    participant: Participant,
    next: usize,
    windows: Option<WindowSystem>,
) -> anyhow::Result<Runner> {
    let Viewing { mut rig, stereo, ipd, .. } = args.room.resolve()?;
    if let Some(rig) = &mut rig {
        unconfound(rig);
    }
    let steps = study.schedule(&participant).steps.split_off(next);
    let usual = if rig.is_some() { DisplayKind::Wall } else { DisplayKind::Desktop };
    let display = args.display.or(steps[0].settings.display).unwrap_or(usual);
    let wall = rig.as_ref().filter(|_| display == DisplayKind::Wall);
    if let Some(wanted) = steps[0].settings.display.filter(|&wanted| wanted != display) {
        bail!("the participant's next part is on the {}", wanted.name());
    }
    ensure!(display != DisplayKind::Wall || wall.is_some(), "a wall needs `--rig RIG`");

    let tracked = rig.as_ref().filter(|rig| !rig.devices.is_empty());
    let is_headset = display == DisplayKind::Headset;
    let tracks = |part| tracked.map_or(is_headset, |rig| rig.tracker_of(part).is_ok());
    let equipment = Equipment {
        display,
        has_stereo: is_headset || stereo != StereoMode::Mono && ipd > 0.0,
        has_head: is_headset || wall.is_some() && tracks(BodyPart::Head),
        hands: [BodyPart::Dominant, BodyPart::Other].map(tracks),
    };
    let mut here = steps.iter().take_while(|it| it.settings.display.is_none_or(|it| it == display));
    if let Some(unmet_need) = here.find_map(|step| equipment.unmet_need(&step.settings)) {
        bail!(
            "{}: {unmet_need}. Give a `--rig` or a `--display` that has what it needs, fix the factor \
             with `--set`, or pilot the study with `--simulate`",
            study.name
        );
    }

    // Adaptive detail would make the picture depend on how fast the machine is just then.
    let settings =
        RenderSettings { stereo, ipd, shading: Shading::Lit, adapts: false, target_period: None };
    let system = || {
        windows.clone().context("there is no screen to run the study on; `--simulate` needs none")
    };
    let Setup { mut displays, surroundings } = match wall {
        Some(rig) => Setup::wall(Some(system()?), rig, settings, true)?,
        None if is_headset => Setup::headset(windows, settings)?,
        None => need_one_picture(stereo).and_then(|()| Setup::desktop(system()?, settings))?,
    };
    let has_mouse = equipment.is_mouse();
    let trackers = match tracked.filter(|_| !has_mouse).map(Devices::start) {
        Some(devices) if is_headset => Some(Trackers::beside_headset(devices)),
        devices => devices.map(Trackers::new).transpose()?,
    };

    let description = describe(display, settings, rig.as_ref());
    let (folder, dealt, progress) = args.open_folder(&study, &description)?;
    // The room was checked against the schedule of the number that was free a moment ago.
    ensure!(dealt == participant, "another participant has begun meanwhile; run this again");
    let runner = Runner::new(study, participant, progress, Some(equipment), surroundings.home);
    let mut app =
        App::new(LiveStudy::new(runner, folder, display, has_mouse), trackers, Vec::new(), None)?;
    let outcome = displays.run(&mut app);
    let finished = app.session.finish();
    outcome.and(finished)
}

/// Takes out of a rig what would alter a trial behind the study's back.
fn unconfound(rig: &mut Rig) {
    rig.cyclopean_scale = false;
    rig.devices.iter_mut().for_each(|device| (device.filter, device.predict) = (None, 0.0));
}

/// The room as it is used. The rig's file is not copied, as it may hold a cluster's secret.
fn describe(display: DisplayKind, settings: RenderSettings, rig: Option<&Rig>) -> Value {
    let screens = rig.iter().flat_map(|rig| &rig.screens);
    let devices = rig.iter().flat_map(|rig| &rig.devices);
    json!({
        "display": display,
        "stereo": settings.stereo.name(),
        "ipd": settings.ipd,
        "rig": rig.map(|rig| rig.path.display().to_string()),
        "resting_head": rig.map(Rig::resting_head),
        "screens": Vec::from_iter(screens.map(|it| json!({"name": it.name, "screen": it.screen, "pixels": it.pixels}))),
        "devices": Vec::from_iter(devices.map(|device| format!("{device:?}"))),
    })
}
