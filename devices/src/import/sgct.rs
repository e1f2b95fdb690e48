//! SGCT's configurations, in JSON or in the older XML.

use std::path::Path;

use glam::{DQuat, DVec2, DVec3};
use skein_space::{Eye, Screen, StereoMode};
use toml_edit::{Array, InlineTable, Table, value};

use super::draft::{Draft, DraftOutput, DraftScreen, turn, window};
use crate::BodyPart;
use crate::rig::DeviceLink;
use crate::tree::Tree;

/// SGCT's own, for a projection that has only angles.
const DISTANCE: f64 = 10.0;

/// One viewport, and the eye that it is for, if only one.
type Viewport = (DraftScreen, Option<Eye>, Option<StereoMode>);

pub(super) fn read(root: &Tree, path: &Path) -> Result<Draft, String> {
    let primary = root
        .text("masteraddress")
        .ok_or("it is neither an MPCDI file nor SGCT's, which has a `masteraddress`")?;
    let user = root.first("user");
    let head = user.and_then(|user| user.first("pos")).map(point).transpose()?;
    let ipd = user.and_then(|user| user.number("eyeseparation").ok());
    let mut draft = Draft { primary: primary.into(), head, ipd, ..Draft::default() };
    let mut viewports = Vec::new();
    for (node, n) in root.all("node").zip(1..) {
        let host = node.text("address").filter(|&address| !is_same_host(address, primary));
        for (window, w) in node.all("window").zip(1..) {
            for (viewport, v) in window
                .all("viewport")
                .zip(1..)
                .take(crate::rig::MAX_SCREENS + 1 - viewports.len().min(crate::rig::MAX_SCREENS))
            {
                let read = read_viewport([window, viewport], host, path, &mut draft);
                let mut found =
                    read.map_err(|cause| format!("node {n}, window {w}, viewport {v}: {cause}"))?;
                found.0.name = window.text("name").unwrap_or_default().into();
                viewports.push(found);
            }
        }
    }
    gather(viewports, &mut draft)?;
    read_tracker(root, user.and_then(|user| user.first("tracking")), &mut draft)?;
    if root.first("scene").is_some_and(|scene| !scene.children().is_empty()) {
        draft.note("Its `scene` is left out, since Skein fits each drawing to the screens");
    }
    if head.is_some_and(|head| head.y < 0.5) {
        draft.note("Its origin is not on the floor, which Skein takes to be at Y = 0");
    }
    Ok(draft)
}

fn is_same_host(first: &str, second: &str) -> bool {
    let plain = |host: &str| host.to_lowercase().replace("localhost", "127.0.0.1");
    plain(first) == plain(second)
}

fn point(tree: &Tree) -> Result<DVec3, String> {
    tree.numbers(["x", "y", "z"]).map(DVec3::from)
}

fn read_viewport(
    [window, viewport]: [&Tree; 2],
    host: Option<&str>,
    path: &Path,
    draft: &mut Draft,
) -> Result<Viewport, String> {
    let pair = |tree: &Tree, key, absent| {
        tree.first(key).map_or(Ok(absent), |it| it.numbers(["x", "y"]).map(DVec2::from))
    };
    let size = window
        .first("size")
        .ok_or("its window has no `size`")?
        .numbers(["x", "y"])
        .map(DVec2::from)?;
    let (corner, share) =
        (pair(viewport, "pos", DVec2::ZERO)?, pair(viewport, "size", DVec2::ONE)?);
    let is_set = |key| window.text(key) == Some("true");
    let mut output = DraftOutput::default();
    output.keys.extend(host.map(|host| ("host", host.into())));
    if share == DVec2::ONE && (is_set("fullscreen") || window.first("pos").is_none()) {
        output.keys.extend(
            window.number("monitor").ok().map(|monitor| ("monitor", (monitor as i64).into())),
        );
    } else {
        if window.first("monitor").is_some() {
            draft.note("A viewport in part of a monitor has its `origin` from that monitor's corner: add where that is on the desktop");
        }
        let origin = pair(window, "pos", DVec2::ZERO)?
            + size * DVec2::new(corner.x, 1.0 - corner.y - share.y);
        output.keys.push((
            "origin",
            Array::from_iter(origin.to_array().map(|it| it.round() as i64)).into(),
        ));
    }
    if window.first("res").is_some() {
        draft.note("A window's `res` is left out, so its screens are drawn at the window's size");
    }
    let flip = ["horizontal", "vertical", "both"]
        .get((usize::from(is_set("mirrorx")) + 2 * usize::from(is_set("mirrory"))).wrapping_sub(1));
    output.keys.extend(flip.map(|&flip| ("flip", flip.into())));
    for (theirs, ours) in [
        ("mesh", "warp"),
        ("blendmask", "blend_map"),
        ("mask", "mask"),
        ("blacklevelmask", "black_map"),
    ] {
        let Some(file) = viewport.text(theirs).filter(|file| !file.is_empty()) else { continue };
        if theirs == "mesh" && !file.to_lowercase().ends_with(".data") {
            return Err(format!(
                "its mesh {file} is not one of Bourke's .data files, the only kind of SGCT's that Skein reads"
            ));
        }
        output.files.push((ours, path.with_file_name("").join(file), None));
    }

    let stereo = window
        .first("stereo")
        .map(|it| it.text("type").unwrap_or(&it.value).to_lowercase())
        .unwrap_or_default();
    let mode = match stereo.trim_end_matches("_inverted") {
        "" | "none" | "no" | "dummy" => None,
        "active" | "quadbuffer" => Some(StereoMode::QuadBuffer),
        "side_by_side" => Some(StereoMode::SideBySide),
        "top_bottom" => Some(StereoMode::TopBottom),
        "anaglyph_red_cyan" | "anaglyph_wimmer" => Some(StereoMode::Anaglyph),
        "vertical_interlaced" => Some(StereoMode::Interleaved),
        other => return Err(format!("Skein has no stereo mode like {other:?}")),
    };
    let eye = match &*viewport.text("eye").unwrap_or_default().to_lowercase() {
        "left" => Some(Eye::Left),
        "right" => Some(Eye::Right),
        _ => None,
    };
    let (pixels, tiles) = ((size * share).round(), mode.unwrap_or_default().tiles());
    let screen = DraftScreen {
        name: String::new(),
        screen: projection(viewport, draft)?,
        pixels: [0, 1].map(|axis| pixels[axis] as u32 / tiles[axis]),
        is_remote: host.is_some(),
        swaps_eyes: stereo.ends_with("_inverted"),
        is_blended: output.files.iter().any(|file| matches!(file.0, "warp" | "blend_map")),
        outputs: vec![output],
    };
    Ok((screen, eye, mode))
}

fn projection(viewport: &Tree, draft: &mut Draft) -> Result<Screen, String> {
    let is_projection = |it: &&Tree| it.name.contains("projection") || it.name == "viewplane";
    let own = viewport.children().iter().find(is_projection).ok_or("it has no projection")?;
    let kind = own.text("type").unwrap_or(&own.name);
    match &*kind.to_lowercase() {
        "projectionplane" | "viewplane" => {
            let named = ["lowerleft", "upperleft", "upperright"]
                .into_iter()
                .filter_map(|key| own.first(key));
            let corners = named.chain(own.all("pos")).map(point).collect::<Result<Vec<_>, _>>()?;
            let [lower_left, upper_left, upper_right] = corners[..] else {
                return Err("its plane needs three corners".into());
            };
            Screen::from_corners(lower_left, lower_left + upper_right - upper_left, upper_left)
                .map_err(|it| it.to_string())
        }
        "planarprojection" => {
            let fov = own.first("fov").ok_or("its projection has no `fov`")?;
            let [across, upward, left, right, down, up] =
                fov.numbers(["hfov", "vfov", "left", "right", "down", "up"])?;
            let side = |key, own: f64, whole: f64| {
                if fov.first(key).is_some() { own } else { whole / 2.0 }
            };
            let angles = [
                -side("left", left, across),
                side("right", right, across),
                -side("down", down, upward),
                side("up", up, upward),
            ];
            let distance = own.number("distance").or(fov.number("distance")).unwrap_or_else(|_| {
                draft.note(format!("A projection without a `distance` is {DISTANCE} m away, as in SGCT: measure its corners before you track a head"));
                DISTANCE
            });
            let offset = own.first("offset").map(point).transpose()?.unwrap_or_default();
            let turn = own.first("orientation").map(orientation).transpose()?.unwrap_or_default();
            window(*draft.head.get_or_insert_default() + offset, turn, angles, distance)
        }
        _ => Err(format!("Skein draws flat screens, and no {kind}")),
    }
}

fn orientation(tree: &Tree) -> Result<DQuat, String> {
    if tree.first("w").is_some() {
        let turn = DQuat::from_array(tree.numbers(["x", "y", "z", "w"])?);
        return Some(turn.normalize())
            .filter(|turn| turn.is_finite())
            .ok_or("its orientation is all zeros".into());
    }
    let [yaw, heading, azimuth, pitch, elevation, roll, bank] =
        tree.numbers(["yaw", "heading", "azimuth", "pitch", "elevation", "roll", "bank"])?;
    Ok(turn([yaw + heading + azimuth, pitch + elevation, roll + bank]))
}

/// Leaves previews out, joins each pair of eyes, and names the screens.
fn gather(mut viewports: Vec<Viewport>, draft: &mut Draft) -> Result<(), String> {
    let remote = Vec::from_iter(viewports.iter().filter(|it| it.0.is_remote).map(|it| it.0.screen));
    let is_preview = |(own, eye, _): &mut Viewport| {
        !own.is_remote
            && eye.is_none()
            && remote.iter().any(|it| {
                [0.02, 0.98].iter().all(|&end| own.screen.holds(it.point(DVec2::splat(end))))
            })
    };
    if viewports.extract_if(.., is_preview).count() > 0 {
        draft.note(
            "The master's preview is left out, since Skein's operator has a window of their own",
        );
    }
    let is_twin = |a: &Screen, b: &Screen| {
        a.centre().position.distance(b.centre().position) < 1e-3
            && a.size().distance(b.size()) < 1e-3
    };
    let mut rights =
        Vec::from_iter(viewports.extract_if(.., |it| it.1 == Some(Eye::Right)).map(|it| it.0));
    for (mut own, _, mut mode) in viewports {
        if let Some(right) = rights.extract_if(.., |it| is_twin(&it.screen, &own.screen)).next() {
            (own.is_remote, mode) = (own.is_remote || right.is_remote, Some(StereoMode::Dual));
            own.outputs.extend(right.outputs);
        }
        match (draft.stereo, mode) {
            (Some(first), Some(mode)) if first != mode => {
                return Err(format!(
                    "it mixes `{first}` and `{mode}` stereo, and a rig has one mode"
                ));
            }
            _ => draft.stereo = draft.stereo.or(mode),
        }
        let mut number = draft.screens.len();
        while own.name.is_empty() || draft.screens.iter().any(|earlier| earlier.name == own.name) {
            number += 1;
            own.name = format!("screen-{number}");
        }
        draft.screens.push(own);
    }
    rights
        .is_empty()
        .then_some(())
        .ok_or("a right eye's viewport has no left one on its plane".into())
}

/// The user's device is the head, and the next two that have a sensor are the hands.
fn read_tracker(root: &Tree, tracking: Option<&Tree>, draft: &mut Draft) -> Result<(), String> {
    let mut hands = [BodyPart::Dominant, BodyPart::Other].into_iter();
    for (tracker, device) in
        root.all("tracker").flat_map(|it| it.all("device").map(move |device| (it, device)))
    {
        let Some(sensor) = device.first("sensor") else { continue };
        let names = (tracker.text("name"), device.text("name"));
        let is_head = match tracking {
            Some(tracking) => (tracking.text("tracker"), tracking.text("device")) == names,
            None => names.1.is_some_and(|name| name.to_lowercase().contains("head")),
        };
        let Some(part) = is_head.then_some(BodyPart::Head).or_else(|| hands.next()) else {
            draft.note(format!(
                "The device {:?} is left out, since both hands are taken",
                device.text("name").unwrap_or_default()
            ));
            continue;
        };
        let address =
            sensor.text("vrpnaddress").ok_or("a tracker's sensor has no `vrpnaddress`")?;
        let mut table = Table::from_iter([("kind", "vrpn"), ("address", address)]);
        table[part.name()] = value(sensor.numbers(["id"])?[0].max(0.0) as i64);
        let buttons =
            device.first("button").and_then(|it| it.text("vrpnaddress")).filter(|_| !is_head);
        let server = |address| DeviceLink::vrpn(address).map(|link| link.source());
        match buttons.and_then(|it| Some((it.split_once('@')?.0, server(it) == server(address)))) {
            Some((name, true)) => {
                let from = InlineTable::from_iter([("from", name)]);
                table["controls"] = value(InlineTable::from_iter([(part.name(), from)]));
            }
            Some((name, false)) => draft.note(format!("The buttons {name:?} are left out, since they are on another server than their sensor")),
            None => {}
        }
        draft.devices.push(table);
        draft.note("The tracker's offsets and turns are not carried over: `skein devices calibrate` measures them");
    }
    Ok(())
}
