use std::path::Path;

use glam::{DQuat, DVec3, dvec3};
use skein_space::Pose;

use super::*;
use crate::rig::ToRoom;
use crate::{BodyPart, ButtonState, InputSample, Rig};

const POINTS: [DVec3; 5] = [
    dvec3(-0.5, 1.0, -0.5),
    dvec3(0.5, 1.0, -0.5),
    dvec3(-0.5, 1.8, -0.5),
    dvec3(0.4, 1.7, 0.2),
    dvec3(0.0, 0.8, 0.3),
];

fn turned(position: DVec3, turn: DVec3) -> Pose {
    Pose { position, orientation: DQuat::from_scaled_axis(turn) }
}

fn pairs(truth: ToRoom, mut noise: impl FnMut() -> DVec3) -> [PointPair; 5] {
    POINTS.map(|room| PointPair { tracker: truth.undo(Pose::at(room + noise())).position, room })
}

#[test]
fn any_transform_is_recovered_from_noisy_points() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut vector = || dvec3(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0;
    for _ in 0..200 {
        let truth = ToRoom { pose: turned(vector(), vector() * 3.0), ..ToRoom::default() };
        let fit = RigidFit::new(&pairs(truth, || vector() * 0.002)).unwrap();
        assert!(fit.to_room.pose.position.distance(truth.pose.position) < 0.02, "{fit:?}");
        assert!(fit.to_room.pose.orientation.angle_between(truth.pose.orientation) < 0.01);
        assert!(
            (1e-4..0.004).contains(&fit.residual()) && fit.problems().is_empty() && !fit.is_flat
        );
    }
}

#[test]
fn a_wrong_unit_a_mirror_and_a_wrong_point_are_named() {
    let problems = |pairs: &[PointPair]| RigidFit::new(pairs).map(|fit| fit.problems().join("; "));
    let pose = turned(DVec3::ONE, DVec3::Y * 0.3);
    let of = |scale, mirror| pairs(ToRoom { pose, scale, mirror }, || DVec3::ZERO);
    assert!(problems(&of(0.001, None)).unwrap().ends_with("millimetres"));
    assert!(problems(&of(2.0, None)).unwrap().contains("`range`"));
    assert!(problems(&of(1.0, Some(2))).unwrap().ends_with("the tracker's z reversed"));
    let mut slipped = of(1.0, None);
    slipped[3].tracker.y += 0.2;
    assert!(problems(&slipped).unwrap().contains("point 4"));
    assert!(RigidFit::new(&slipped[..3]).unwrap().is_flat);
    let line = [0.0, 1.0, 2.0].map(|x| PointPair { tracker: DVec3::X * x, room: DVec3::Y * x });
    assert_eq!(problems(&line).unwrap_err(), "the measured points lie in a line");
}

#[test]
fn the_guide_learns_the_buttons_the_room_the_tip_and_the_eyes() {
    for (scale, mirror) in [(1.0, None), (0.001, Some(0))] {
        let truth =
            ToRoom { pose: turned(dvec3(0.1, 1.0, 0.4), dvec3(0.1, 0.2, 0.0)), scale, mirror };
        let tip = turned(dvec3(0.1, 0.02, -0.03), dvec3(1.0, 0.0, 0.5));
        let eyes = turned(dvec3(0.0, -0.1, 0.05), dvec3(0.0, 2.0, 0.3));
        let rig = Rig::load(Path::new("flock-wall")).unwrap();
        let stages = CalibrationStage::NAMES.map(|(_, stage)| stage);
        let mut wizard =
            CalibrationWizard::new(&rig, BodyPart::Dominant, &stages, &POINTS).unwrap();
        let head = Pose::at(dvec3(0.0, 1.415, 0.0));
        let act = |wizard: &mut CalibrationWizard, wand: Pose, down: &[u8], axes: [f64; 2]| {
            let mut sample = InputSample::default();
            sample.frame.head = Some(truth.undo(head * eyes.inverse()));
            sample.frame.dominant.pose = Some(truth.undo(wand * tip.inverse()));
            sample.buttons[0].axes = vec![0.0; 2];
            assert_eq!(wizard.feed(sample.clone()), Ok(false));
            sample.buttons[0] = ButtonState { down: down.to_vec(), axes: axes.into() };
            let outcome = wizard.feed(sample);
            let is_sound =
                outcome.as_ref().map_or_else(|why| why.contains("too alike"), |&ends| ends);
            assert!(is_sound, "{outcome:?} before {:?}", wizard.prompt());
        };
        [2, 0, 1].into_iter().for_each(|button| act(&mut wizard, head, &[button], [0.0; 2]));
        wizard.confirm().unwrap();
        [[0.0, 1.0], [-1.0, 0.9]].into_iter().for_each(|axes| act(&mut wizard, head, &[], axes));
        // Five poses that are all alike do not fix the tip, so the wizard asks for more.
        let tilts = [DVec3::ZERO; 5].into_iter().chain([DVec3::X, DVec3::Y]);
        let swivels = tilts.map(|tilt| turned(DVec3::Y, tilt));
        let touches = POINTS.map(|point| turned(point, point));
        let nose = turned(dvec3(0.0, 1.415, -0.02), DVec3::ONE);
        for wand in swivels.chain(touches).chain([head, nose]) {
            act(&mut wizard, wand, &[2], [0.0; 2]);
        }
        assert_eq!(wizard.prompt(), None);

        let found = wizard.solve(true).unwrap();
        let (_, controls) = found.controls.unwrap();
        assert_eq!(
            (controls.select, controls.cancel, controls.menu, controls.grab),
            (2, 0, 1, None)
        );
        assert_eq!((controls.stick, controls.invert), ([1, 0], [false, true]));
        let poses = [found.fit.unwrap().to_room.pose, found.offsets[0].2, found.offsets[1].2];
        for (found, truth) in poses.into_iter().zip([truth.pose, tip, eyes]) {
            let probe = DVec3::new(1.0, 2.0, 3.0);
            assert!(found.transform(probe).distance(truth.transform(probe)) < 1e-6, "{found:?}");
        }
    }
}

const TIP: DVec3 = dvec3(0.0, 0.0, -0.15);

/// A wizard whose tracker reads true.
fn wizard_of(stage: CalibrationStage) -> CalibrationWizard {
    let mut rig = Rig::load(Path::new("flock-wall")).unwrap();
    rig.devices[0].to_room = ToRoom::default();
    rig.devices[0].mounts.iter_mut().for_each(|mount| mount.offset = Pose::at(TIP));
    CalibrationWizard::new(&rig, BodyPart::Dominant, &[stage], &POINTS).unwrap()
}

/// Presses Enter with the tip at a place, and the head's sensor at (0, 1.6, 0).
fn enter(wizard: &mut CalibrationWizard, tip: DVec3, tilt: DVec3) -> Result<bool, String> {
    let mut sample = InputSample::default();
    sample.frame.head = Some(Pose::at(DVec3::Y * 1.6));
    sample.frame.dominant.pose = Some(turned(tip, tilt) * Pose::at(-TIP));
    wizard.feed(sample).and_then(|_| wizard.confirm())
}

#[test]
fn a_tip_that_slid_is_asked_for_once_more_and_then_doubted() {
    let tilts = [DVec3::ZERO, DVec3::X, DVec3::Y, -DVec3::X, -DVec3::Y];
    let swivel = |wizard: &mut CalibrationWizard, slide: f64| {
        let places = [0.0, 1.0, 0.0, 1.0, 0.5].map(|share| DVec3::X * share * slide);
        let outcomes = Vec::from_iter((0..5).map(|at| enter(wizard, places[at], tilts[at])));
        outcomes[4].clone()
    };
    for (slide, problems) in [(0.004, 0), (0.2, 1)] {
        let mut wizard = wizard_of(CalibrationStage::Tip);
        assert!(swivel(&mut wizard, 0.2).unwrap_err().contains("the tip slid"));
        assert!(wizard.prompt().unwrap().contains("(1)"));
        assert_eq!((swivel(&mut wizard, slide), wizard.prompt()), (Ok(true), None));
        assert_eq!(wizard.solve(false).unwrap().problems().len(), problems);
    }
}

#[test]
fn a_bad_touch_costs_that_touch_alone() {
    let mut wizard = wizard_of(CalibrationStage::Room);
    let mut touch = |point| enter(&mut wizard, point, DVec3::ZERO);
    touch(POINTS[0]).unwrap();
    assert!(touch(POINTS[0]).unwrap_err().contains("has not moved"));
    for point in [POINTS[1], POINTS[2] + DVec3::Y * 0.3, POINTS[3]] {
        touch(point).unwrap();
    }
    assert!(touch(POINTS[4]).unwrap_err().contains("from its place"));
    assert!(wizard.prompt().unwrap().contains("(-0.5, 1.8, -0.5)"));
    assert_eq!((enter(&mut wizard, POINTS[2], DVec3::ZERO), wizard.prompt()), (Ok(true), None));
    assert!(wizard.solve(false).unwrap().fit.unwrap().residual() < 1e-9);
}

#[test]
fn eyes_that_are_far_from_the_heads_sensor_are_asked_for_once_more_and_then_doubted() {
    for (nose, problems) in [(dvec3(0.0, 1.55, -0.1), 0), (DVec3::X, 1)] {
        let mut wizard = wizard_of(CalibrationStage::Eyes);
        assert!(enter(&mut wizard, DVec3::X, DVec3::ZERO).unwrap_err().contains("head's sensor"));
        assert_eq!(enter(&mut wizard, nose, DVec3::ZERO), Ok(true));
        assert_eq!(wizard.solve(false).unwrap().problems().len(), problems);
    }
}

#[test]
fn select_passes_over_a_grab_button_and_a_stick_that_the_wand_lacks() {
    let mut wizard = wizard_of(CalibrationStage::Buttons);
    for button in [2, 0, 1, 2, 2, 2] {
        let mut sample = InputSample::default();
        wizard.feed(sample.clone()).unwrap();
        sample.buttons[0].down = vec![button];
        assert_eq!(wizard.feed(sample), Ok(true));
    }
    let (_, controls) = wizard.solve(false).unwrap().controls.unwrap();
    assert_eq!((wizard.prompt(), controls.select, controls.grab), (None, 2, None));
}

#[test]
fn a_table_of_points_is_read_by_its_headings_and_a_bad_cell_is_never_skipped() {
    let read = |text| super::points::parse(text, ["x", "y", "z"]).map_err(|(line, _)| line);
    for text in ["1.5 2 -3 # a mark\n\n", "Room\r\nmark;Z;y;\"x\"\r\nA;−3;2;1,5", "1.5, 2, -3"] {
        assert_eq!(read(text), Ok(vec![[1.5, 2.0, -3.0]]), "{text}");
    }
    for (text, line) in [("x,y,z\n#REF!,1,2", 2), ("a,b,c\n1,2,3", 1), ("1 2 3\n1 2 3 4", 2)] {
        assert_eq!(read(text), Err(line), "{text}");
    }
}
