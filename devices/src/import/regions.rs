//! A screen for each region of an MPCDI file.

use std::path::Path;

use glam::{DMat3, DQuat, DVec2, DVec3};
use skein_space::{Pose, Screen};

use super::draft::{Draft, DraftOutput, DraftScreen, turn, window};
use crate::projection::mpcdi::{EYE, Mpcdi, Profile, Region};

/// Unless told: metres from the eye to a frustum's screen, and the width of a flat picture.
const DISTANCE: f64 = 2.0;
const WIDTH: f64 = 3.0;

pub(super) fn read(file: &Mpcdi<'_>, path: &Path, size: Option<f64>) -> Result<Draft, String> {
    let mut draft = Draft { head: Some(EYE), ..Draft::default() };
    let mut eyes = Vec::new();
    for (region, number) in file.regions().iter().zip(1..) {
        let place = || match file.profile {
            Profile::Flat => Ok((flat(region, size.unwrap_or(WIDTH))?, EYE)),
            Profile::Frustum => frustum(region, size.unwrap_or(DISTANCE)),
            Profile::Surface => Ok((surface(file, region)?, EYE)),
        };
        let found = place()
            .and_then(|place| Ok((place, resolution(region.own).or(resolution(region.buffer))?)));
        let ((screen, eye), pixels) =
            found.map_err(|cause| format!("the region {:?}: {cause}", region.id))?;
        let has = |key| region.entry(key).is_some_and(|entry| entry.first("path").is_some());
        let warp = ["geometrywarpfile", "alphamap", "betamap"].into_iter().any(has);
        let files =
            Vec::from_iter(warp.then(|| ("warp", path.to_owned(), Some(region.id.to_owned()))));
        if file.profile == Profile::Surface && !has("alphamap") {
            draft.note("A curved screen without a blend map is not blended: `skein devices align` sets its blends");
        }
        draft.screens.push(DraftScreen {
            name: if region.id.is_empty() { format!("region-{number}") } else { region.id.into() },
            screen,
            pixels: pixels.map(|side| side as u32),
            is_remote: false,
            swaps_eyes: false,
            outputs: vec![DraftOutput { keys: Vec::new(), files }],
            is_blended: has("alphamap") || file.profile == Profile::Surface,
        });
        eyes.push(eye);
    }
    draft.head = eyes.first().copied();
    if eyes.iter().any(|eye| eye.distance(eyes[0]) > 0.01) {
        draft.screens.iter_mut().for_each(|screen| screen.is_blended = true);
        draft.note("Its regions are seen from several places, as for lighting an object. The head is at the first");
    }
    let assumption = match file.profile {
        Profile::Flat => format!(
            "It has no sizes, so the wall is taken as {WIDTH} m wide; `--size` gives the true width"
        ),
        Profile::Frustum => format!(
            "It has only angles, so the screens are taken as {DISTANCE} m away; `--size` gives the true distance"
        ),
        Profile::Surface => {
            "Its surfaces are taken with +Y up, and an origin that is not the floor as 1.6 m high"
                .into()
        }
    };
    draft.notes.extend((size.is_none() || file.profile == Profile::Surface).then_some(assumption));
    if file.profile == Profile::Frustum
        && draft.screens.iter().any(|it| !it.outputs[0].files.is_empty())
    {
        draft.note("A `3d` warp holds for one place of the head, unless the real screens are these flat ones");
    }
    Ok(draft)
}

fn resolution(tree: &crate::tree::Tree) -> Result<[f64; 2], String> {
    Ok([tree.number("xresolution")?, tree.number("yresolution")?])
}

/// Its part of a wall of this `width`, whose middle is before the eye.
fn flat(region: &Region<'_>, width: f64) -> Result<Screen, String> {
    let corner = DVec2::from(region.own.numbers(["x", "y"])?);
    let share = DVec2::new(region.own.number("xsize")?, region.own.number("ysize")?);
    let pixels = resolution(region.buffer)
        .map(DVec2::from)
        .or_else(|_| resolution(region.own).map(|it| DVec2::from(it) / share))?;
    let whole = pixels * width / pixels.x;
    let point = |x: f64, y: f64| {
        let at = (corner + share * DVec2::new(x, y) - 0.5) * whole;
        EYE + DVec3::new(at.x, -at.y, -DISTANCE)
    };
    Screen::from_corners(point(0.0, 1.0), point(1.0, 1.0), point(0.0, 0.0))
        .map_err(|it| it.to_string())
}

/// Its screen, and its eye.
fn frustum(region: &Region<'_>, distance: f64) -> Result<(Screen, DVec3), String> {
    let frustum = region.own.first("frustum").ok_or("it has no frustum")?;
    let (mut eye, mut turn) = (EYE, turn(frustum.numbers(["yaw", "pitch", "roll"])?));
    if let Some(frame) = region.own.first("coordinateframe") {
        let vector = |name| {
            frame
                .numbers(
                    ["x", "y", "z"]
                        .map(|axis| format!("{name}{axis}"))
                        .each_ref()
                        .map(String::as_str),
                )
                .map(DVec3::from)
        };
        let axes = DMat3::from_cols(vector("pitch")?, -vector("yaw")?, -vector("roll")?);
        let axes: DQuat = crate::linear::rotation(axes, 0.1)
            .ok_or("its coordinateFrame has no right-handed axes")?;
        (eye, turn) = (EYE + vector("pos")?, axes * turn);
    }
    let angles = frustum.numbers(["leftangle", "rightangle", "downangle", "upangle"])?;
    Ok((window(eye, turn, angles, distance)?, eye))
}

/// The upright rectangle that covers a curved screen from the eye, at its nearest. Labels and panels lie in it.
fn surface(file: &Mpcdi<'_>, region: &Region<'_>) -> Result<Screen, String> {
    let grid =
        file.grid(region, &Default::default())?.ok_or("it has no warp, and so no surface")?;
    let points = Vec::from_iter(grid.points.iter().filter_map(|point| point.as_ref()?.surface));
    let towards = points.iter().map(|&point| (point - EYE).normalize_or_zero()).sum::<DVec3>();
    let eye = Pose::facing(EYE, EYE - towards);
    let seen = points.iter().map(|&point| eye.inverse().transform(point));
    let angles = seen
        .clone()
        .map(|it| DVec2::new(it.x.atan2(-it.z).to_degrees(), it.y.atan2(-it.z).to_degrees()));
    let (least, most) =
        angles.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(a, b), it| (a.min(it), b.max(it)));
    window(
        EYE,
        eye.orientation,
        [least.x, most.x, least.y, most.y],
        seen.map(|it| -it.z).fold(f64::INFINITY, f64::min),
    )
}
