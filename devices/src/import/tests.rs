use glam::dvec3;
use skein_space::StereoMode;

use super::*;
use crate::BodyPart;
use crate::projection::tests::{float_map, mpcdi};
use crate::rig::WindowPlacement;

fn import(bytes: impl AsRef<[u8]>) -> Result<(Rig, Import), String> {
    let options = ImportOptions {
        rig: "lab/rig.toml".into(),
        secret: "a secret that is long enough".into(),
        size: None,
    };
    let import =
        parse("lab/theirs".as_ref(), bytes.as_ref(), &options).map_err(|it| it.to_string())?;
    Ok((Rig::parse(&import.text, &options.rig).unwrap(), import))
}

fn plane(eye: &str, left: f64, column: f64) -> String {
    let corner = |x: f64, y: f64| format!(r#"{{"x": {x}, "y": {y}, "z": -2}}"#);
    format!(
        r#"{{"eye": "{eye}", "pos": {{"x": {column}, "y": 0}}, "size": {{"x": 0.5, "y": 1}}, "projection": {{"type": "ProjectionPlane",
            "lowerleft": {}, "upperleft": {}, "upperright": {}}}}}"#,
        corner(left, 0.5),
        corner(left, 2.0),
        corner(left + 2.0, 2.0)
    )
}

fn two_walls() -> String {
    let node = |address, left| {
        let viewports = [plane("left", left, 0.0), plane("RIGHT", left, 0.5)].join(",");
        format!(
            r#"{{"address": "{address}", "windows": [{{"mirrorx": true, "size": {{"x": 2048, "y": 768}}, "viewports": [{viewports}]}}]}}"#
        )
    };
    format!(
        r#"{{"masteraddress": "lead", "nodes": [{}, {}],
            "users": [{{"eyeseparation": 0.06, "pos": {{"x": 0, "y": 1.5, "z": 0}}, "tracking": {{"tracker": "T", "device": "glasses"}}}}],
            "trackers": [{{"name": "T", "devices": [
                {{"name": "wand", "sensors": [{{"vrpnaddress": "Wand@x-vrpn://eyes", "id": 1}}], "buttons": [{{"vrpnaddress": "Keys@eyes"}}]}},
                {{"name": "glasses", "sensors": [{{"vrpnaddress": "Head@eyes", "id": 0}}]}}]}}]}}"#,
        node("lead", -1.75),
        node("second", -0.25)
    )
}

#[test]
fn sgct_gives_its_nodes_its_stereo_its_tracker_and_the_blends_of_its_overlaps() {
    let (rig, _) = import(two_walls()).unwrap();
    let [near, far] = &rig.screens[..] else { panic!("{rig:?}") };
    assert_eq!(
        (rig.stereo, rig.ipd, &*rig.cluster.as_ref().unwrap().primary),
        (Some(StereoMode::Dual), Some(0.06), "lead:7447")
    );
    assert_eq!(
        (near.remote, far.remote, far.eyes[1].host.as_deref(), far.pixels),
        (false, true, Some("second"), [1024, 768])
    );
    assert_eq!(
        (&far.eyes[1].place, far.eyes[1].flip),
        (&Some(WindowPlacement::Origin([1024, 0])), [true, false])
    );
    assert_eq!(
        [near, far].map(|it| it.eyes[0].blend),
        [[0.0, 0.25, 0.0, 0.0], [0.25, 0.0, 0.0, 0.0]]
    );
    assert_eq!(
        [BodyPart::Head, BodyPart::Dominant].map(|part| rig.tracker_of(part)),
        [Ok(1), Ok(0)]
    );
    assert_eq!(
        (rig.devices[0].controls[0].from.as_deref(), &*rig.devices[0].tracker),
        (Some("Keys"), "eyes:3883")
    );
    assert_eq!(rig.doubts(), [""; 0]);
}

#[test]
fn what_skein_cannot_draw_is_refused_by_its_name_and_its_place() {
    for (old, new, message) in [
        (
            "ProjectionPlane",
            "FisheyeProjection",
            "node 1, window 1, viewport 1: Skein draws flat screens, and no FisheyeProjection",
        ),
        (
            r#""mirrorx""#,
            r#""stereo": "checkerboard", "mirrorx""#,
            "no stereo mode like \"checkerboard\"",
        ),
        (r#""eye": "RIGHT""#, r#""mesh": "a.sgc", "eye": "right""#, "viewport 2: its mesh a.sgc"),
        (r#""second""#, r#""-oProxyCommand=x""#, "`host` must be"),
        (r#""users""#, "users", "line 6: this is not JSON"),
    ] {
        let fault = import(two_walls().replace(old, new)).unwrap_err();
        assert!(fault.contains(message), "{fault}");
    }
}

#[test]
fn screens_at_an_angle_get_blend_maps() {
    let window = |heading| {
        format!(
            "<Window><Size x='64' y='36'/><Viewport><PlanarProjection><FOV left='40' right='40' up='25' down='25' distance='2'/>\
             <Orientation heading='{heading}'/></PlanarProjection></Viewport></Window>"
        )
    };
    let xml = format!(
        "<Cluster masterAddress='a'><Node address='a'>{}{}</Node><User><Pos y='1.6'/></User></Cluster>",
        window(-30),
        window(30)
    );
    let (rig, import) = import(xml).unwrap();
    assert!(
        rig.screens[1].screen.centre().position.abs_diff_eq(dvec3(1.0, 1.6, -3.0_f64.sqrt()), 1e-5)
    );
    assert_eq!(rig.beside(rig.screens[1].output.blend_map.as_ref().unwrap()), import.maps[1].0);
    assert_eq!((import.maps.len(), rig.doubts().len()), (2, 0));
}

#[test]
fn an_mpcdi_files_regions_become_screens_that_name_it() {
    let (rig, found) = import(mpcdi("2d", &float_map(|x, y| [x, y, 0.0]))).unwrap();
    let (screen, warp) = (rig.screens[1].screen, rig.screens[1].output.warp.clone().unwrap());
    assert!(
        screen.size().abs_diff_eq([1.8, 1.0].into(), 1e-6)
            && (screen.centre().position.x - 0.6).abs() < 1e-6
    );
    assert_eq!((warp.file.to_str(), warp.region.as_deref()), (Some("theirs"), Some("b")));
    assert!(found.notes[0].contains("3 m wide") && found.text.contains("# It has no sizes"));

    let (rig, _) =
        import(mpcdi("a3", &float_map(|x, y| [200.0, 210.0 - y * 100.0, x * 100.0 - 50.0])))
            .unwrap();
    assert!(rig.screens[0].screen.centre().position.abs_diff_eq(dvec3(2.0, 1.6, 0.0), 1e-5));
}

#[test]
fn a_master_is_known_by_either_name_and_keeps_a_screen_that_a_node_half_covers() {
    let text = two_walls()
        .replace(r#""masteraddress": "lead""#, r#""masteraddress": "localhost""#)
        .replace("lead", "127.0.0.1");
    let mono = |left| plane("", left, 0.0);
    let text = text
        .replace(&[plane("left", -1.75, 0.0), plane("RIGHT", -1.75, 0.5)].join(","), &mono(-1.0));
    let (rig, found) = import(text.replace("Keys@eyes", "Keys@elsewhere")).unwrap();
    assert_eq!(Vec::from_iter(rig.screens.iter().map(|it| it.remote)), [false, true]);
    assert!(found.notes.concat().contains("The buttons \"Keys\" are left out"));
}
