//! Correcting for several tests.

/// Holm's correction of a family of p values, of which some may not exist.
pub fn holm(family: &[Option<f64>]) -> Vec<Option<f64>> {
    let mut sorted: Vec<_> = family.iter().flatten().copied().collect();
    sorted.sort_by(f64::total_cmp);
    let corrected = |p: f64| {
        let steps = sorted.iter().zip((1..=sorted.len()).rev()).filter(|(other, _)| **other <= p);
        steps.map(|(other, left)| other * left as f64).fold(0.0, f64::max).min(1.0)
    };
    family.iter().map(|p| p.map(corrected)).collect()
}
