//! The blends that make overlapping screens add up to even light.

use glam::{DVec2, DVec3};
use skein_space::{Pose, Screen};

/// A map is so many pixels each way.
const SIDE: u32 = 512;
/// Screens that overlap by a lesser share only meet.
const LEAST: f64 = 0.005;
/// A map is for projectors of the rig's usual `gamma`.
const GAMMA: f64 = 2.2;

pub(super) enum Blend {
    /// The shares of a rig's `blend`, which suit rows and columns in one plane.
    Sides([f64; 4]),
    /// A PNG, for any other arrangement, as it is seen from the head.
    Map(Vec<u8>),
}

/// That of each screen that another overlaps.
pub(super) fn of(all: &[Screen], head: Option<DVec3>) -> impl Fn(usize) -> Option<Blend> {
    let eye = head.unwrap_or(all[0].centre().transform(DVec3::Z * all[0].size().x));
    let neighbours = |own: &Screen| {
        Vec::from_iter(all.iter().copied().filter(|other| other != own && overlap(own, other, eye)))
    };
    let groups = Vec::from_iter(all.iter().map(neighbours));
    // Neighbours must all ramp alike.
    let is_regular = all
        .iter()
        .zip(&groups)
        .all(|(own, group)| group.iter().all(|other| sides(own, other).is_some()));
    move |index| {
        let (own, group) = (&all[index], Some(&groups[index]).filter(|group| !group.is_empty())?);
        let widest =
            |most: [f64; 4], it: [f64; 4]| std::array::from_fn(|side| most[side].max(it[side]));
        match is_regular {
            true => Some(Blend::Sides(
                group.iter().filter_map(|other| sides(own, other)).fold([0.0; 4], widest),
            )),
            false => map(own, group, eye).ok().map(Blend::Map),
        }
    }
}

/// Where an eye sees a `place` of one screen's picture in that of another.
fn seen(place: DVec2, from: &Screen, on: &Screen, eye: DVec3) -> Option<DVec2> {
    on.met_by(&Pose::facing(eye, 2.0 * eye - from.point(place)))
}

fn overlap(a: &Screen, b: &Screen, eye: DVec3) -> bool {
    let places = (0..81).map(|it| DVec2::new((it % 9).into(), (it / 9).into()) / 8.0);
    let is_in = |from, on| {
        places
            .clone()
            .filter_map(|it| seen(it, from, on, eye))
            .any(|it| depth(it).min_element() > LEAST)
    };
    is_in(a, b) || is_in(b, a)
}

/// The shares of `own` that a neighbour in its plane, and in its row or its column or diagonally off, covers.
fn sides(own: &Screen, other: &Screen) -> Option<[f64; 4]> {
    let Pose { position, orientation } = own.centre().inverse() * other.centre();
    let is_flush = position.z.abs() < 0.02 && orientation.angle_between(Default::default()) < 0.005;
    let (middle, half) =
        (0.5 + DVec2::new(position.x, -position.y) / own.size(), other.size() / own.size() / 2.0);
    let along = |axis: usize| match [middle[axis] - half[axis], middle[axis] + half[axis] - 1.0] {
        [start, end] if start.abs().max(end.abs()) < LEAST => Some([0.0; 2]),
        [_, end] if end <= -0.5 => Some([1.0 + end, 0.0]),
        [start, _] if start >= 0.5 => Some([0.0, 1.0 - start]),
        _ => None,
    };
    let ([left, right], [top, bottom]) = (along(0)?, along(1)?);
    Some([left, right, top, bottom]).filter(|shares| is_flush && *shares != [0.0; 4])
}

/// How far a place is inside its picture, each way.
fn depth(place: DVec2) -> DVec2 {
    (0.5 - (place - 0.5).abs()).max(DVec2::ZERO)
}

/// Each screen gives light by how deep in its own picture a place is.
fn map(own: &Screen, others: &[Screen], eye: DVec3) -> Result<Vec<u8>, png::EncodingError> {
    let level = |index: u32| {
        let place =
            (DVec2::new((index % SIDE).into(), (index / SIDE).into()) + 0.5) / f64::from(SIDE);
        let weight = |place| depth(place).element_product().powi(2);
        let theirs: f64 =
            others.iter().filter_map(|other| seen(place, own, other, eye)).map(weight).sum();
        (((weight(place) / (weight(place) + theirs)).powf(GAMMA.recip()) * 65_535.0).round() as u16)
            .to_be_bytes()
    };
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, SIDE, SIDE);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.write_header()?.write_image_data(&Vec::from_iter((0..SIDE * SIDE).flat_map(level)))?;
    Ok(bytes)
}
