//! Seeded chance.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::DVec3;

/// A generator for one purpose, whose numbers depend on nothing but these `keys`.
pub fn seeded(keys: &[u64]) -> Rng {
    keys.iter().fold(Rng::with_seed(0), |mut random, key| Rng::with_seed(random.u64(..) ^ key))
}

/// A standard normal deviate, by Box and Muller's method.
pub fn normal(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos()
}

/// A normal deviate on each axis.
pub fn scatter(random: &mut Rng, deviation: f64) -> DVec3 {
    DVec3::from([(); 3].map(|()| normal(random))) * deviation
}

/// Any unit vector.
pub fn direction(random: &mut Rng) -> DVec3 {
    scatter(random, 1.0).normalize_or(DVec3::X)
}
