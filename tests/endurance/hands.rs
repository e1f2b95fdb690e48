//! A simulated person who waves two hands about and presses any button.

use fastrand::Rng;
use glam::{DQuat, DVec3, dvec2, dvec3};
use skein_devices::recording::Writer;
use skein_devices::{Hand, InputFrame};
use skein_space::Pose;

use crate::editing::script::RATE;

/// A recording of so many seconds.
pub fn random(seconds: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (Rng::with_seed(3), Vec::new());
    let (mut frame, mut aims) = (InputFrame::default(), [DVec3::ZERO; 2]);
    for step in 0..seconds * RATE as u64 {
        frame.t = step as f64 / RATE;
        frame.head = Some(Pose::at(dvec3(0.4 * frame.t.sin(), 1.6, 0.2 * (0.7 * frame.t).cos())));
        for (hand, aim) in [&mut frame.dominant, &mut frame.other].into_iter().zip(&mut aims) {
            if random.u8(..20) == 0 {
                *aim = dvec3(random.f64() - 0.5, random.f64() - 0.5, random.f64() - 0.5);
            }
            wave(hand, *aim, &mut random);
        }
        Writer::new(&mut bytes).frame(&frame).unwrap();
    }
    bytes
}

fn wave(hand: &mut Hand, aim: DVec3, random: &mut Rng) {
    let rest = dvec3(0.0, 1.3, -0.3);
    let position = hand.pose.map_or(rest, |pose| pose.position).lerp(rest + 0.5 * aim, 0.2);
    let ahead = (dvec3(0.0, 1.4, -1.5) + 2.0 * (position - rest) - position).normalize();
    let orientation = DQuat::from_rotation_arc(DVec3::NEG_Z, ahead);
    hand.pose = (random.u8(..100) > 0).then_some(Pose { position, orientation });
    let buttons = [
        (&mut hand.select, 12),
        (&mut hand.menu, 40),
        (&mut hand.cancel, 150),
        (&mut hand.grab, 400),
    ];
    for (button, rarity) in buttons {
        *button ^= random.u32(..if *button { 6 } else { rarity }) == 0;
    }
    match random.u8(..60) {
        0 => hand.stick = dvec2(random.f64(), random.f64()) * 2.0 - 1.0,
        1..20 => hand.stick = Default::default(),
        _ => {}
    }
}
