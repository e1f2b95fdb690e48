//! What VRML97's and X3D's linear interpolators send.

use glam::{DQuat, DVec3};

use crate::graph::{Node, Role};

/// How two key values are blended.
#[derive(Clone, Copy)]
enum Blend {
    Linear,
    /// By hue, saturation and value.
    Color,
    /// An axis and an angle, the shorter way round.
    Orientation,
    /// Unit vectors, along a great circle.
    Normal,
}

/// Each type, how many numbers one of its values has, whether a key has a list of them, and its blend.
const INTERPOLATORS: [(&str, usize, bool, Blend); 8] = [
    ("ScalarInterpolator", 1, false, Blend::Linear),
    ("PositionInterpolator", 3, false, Blend::Linear),
    ("PositionInterpolator2D", 2, false, Blend::Linear),
    ("CoordinateInterpolator", 3, true, Blend::Linear),
    ("CoordinateInterpolator2D", 2, true, Blend::Linear),
    ("ColorInterpolator", 3, false, Blend::Color),
    ("OrientationInterpolator", 4, false, Blend::Orientation),
    ("NormalInterpolator", 3, true, Blend::Normal),
];

impl Node {
    /// Whether [`interpolate`](Self::interpolate) needs the numbers of the field of this name.
    pub fn interpolates(&self, field: &str) -> bool {
        ["key", "keyValue"].contains(&field) && INTERPOLATORS.iter().any(|it| it.0 == self.kind)
    }

    /// The value that it sends for a fraction, if it is an interpolator with a value for each key.
    pub fn interpolate(&self, fraction: f64) -> Option<Vec<f64>> {
        let &(_, width, is_list, blend) =
            INTERPOLATORS.iter().find(|it| it.0 == self.kind && self.role == Role::Node)?;
        let numbers = |name| Some(&self.fields.iter().rfind(|it| it.name == name)?.numbers);
        let (keys, values) = (numbers("key")?, numbers("keyValue")?);
        let available = values.len().checked_div(keys.len() * width).filter(|&count| count > 0)?;
        let stride = if is_list { available * width } else { width };
        let value = |key: usize| &values[key * stride..][..stride];

        let before = match keys.iter().position(|&key| key > fraction) {
            Some(0) => return Some(value(0).into()),
            Some(after) => after - 1,
            None => return Some(value(keys.len() - 1).into()),
        };
        let share = (fraction - keys[before]) / (keys[before + 1] - keys[before]);
        if share == 0.0 {
            return Some(value(before).into());
        }
        let pairs = value(before).chunks(width).zip(value(before + 1).chunks(width));
        let blended = Vec::from_iter(pairs.flat_map(|(from, to)| blend.between(from, to, share)));
        blended.iter().all(|number| number.is_finite()).then_some(blended)
    }
}

impl Blend {
    fn between(self, from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
        let unit = |numbers: &[f64]| {
            let vector = DVec3::from_slice(numbers);
            (vector / vector.abs().max_element()).normalize_or(DVec3::Z)
        };
        match self {
            Self::Linear => from.iter().zip(to).map(|(a, b)| a + (b - a) * share).collect(),
            Self::Normal => unit(from).slerp(unit(to), share).to_array().into(),
            Self::Orientation => {
                let [first, second] = [from, to].map(|it| DQuat::from_axis_angle(unit(it), it[3]));
                let (axis, angle) = first.slerp(second, share).to_axis_angle();
                // Of the two ways to write a rotation, the one that looks like the file's.
                let sign = if axis.dot(unit(to)) < 0.0 { -1.0 } else { 1.0 };
                (axis.extend(angle) * sign).to_array().into()
            }
            Self::Color => {
                let [mut first, mut second] = [from, to].map(|it| to_hsv(DVec3::from_slice(it)));
                // A grey has no hue of its own.
                if first.y == 0.0 {
                    first.x = second.x;
                } else if second.y == 0.0 {
                    second.x = first.x;
                }
                second.x -= 6.0 * ((second.x - first.x) / 6.0).round();
                to_rgb(first.lerp(second, share)).to_array().into()
            }
        }
    }
}

/// The hue is in sixths of a turn.
fn to_hsv(rgb: DVec3) -> DVec3 {
    let (value, channel) = (rgb.max_element(), rgb.max_position());
    let chroma = value - rgb.min_element();
    if chroma == 0.0 {
        return DVec3::Z * value;
    }
    let hue = 2.0 * channel as f64 + (rgb[(channel + 1) % 3] - rgb[(channel + 2) % 3]) / chroma;
    DVec3::new(hue, chroma / value, value)
}

fn to_rgb(DVec3 { x: hue, y: saturation, z: value }: DVec3) -> DVec3 {
    DVec3::new(5.0, 3.0, 1.0).map(|offset| {
        let place = (offset + hue).rem_euclid(6.0);
        value * (1.0 - saturation * place.min(4.0 - place).clamp(0.0, 1.0))
    })
}
