//! The power of an F test at the 5% level. A two-sided t test is one with a single df.

use statrs::function::beta::beta_reg;
use statrs::function::gamma::ln_gamma;

const ALPHA: f64 = 0.05;
/// No search goes beyond this many participants.
const MAX_PARTICIPANTS: usize = 10_000;

/// The chance of p < 0.05, from the noncentral F distribution.
pub fn power([effect, error]: [f64; 2], noncentrality: f64) -> f64 {
    let [a, b] = [effect / 2.0, error / 2.0];
    let (critical, _) = (0..60).fold((0.0, 1.0), |(low, high): (f64, f64), _| {
        let middle = low.midpoint(high);
        if beta_reg(a, b, middle) < 1.0 - ALPHA { (middle, high) } else { (low, middle) }
    });
    // It is a Poisson mixture of central distributions, of which those near the mean count.
    let rate = (noncentrality / 2.0).max(f64::MIN_POSITIVE);
    let reach = 10.0 * rate.sqrt() + 20.0;
    let missed = ((rate - reach).max(0.0) as u64..=(rate + reach) as u64).map(|step| {
        let step = step as f64;
        (step * rate.ln() - rate - ln_gamma(step + 1.0)).exp() * beta_reg(a + step, b, critical)
    });
    1.0 - missed.sum::<f64>()
}

/// The fewest participants, from `least`, for whom `power_with` reaches what is `wanted`.
pub fn participants_for(
    wanted: f64,
    least: usize,
    power_with: impl Fn(f64) -> f64,
) -> Option<usize> {
    let is_short = |&count: &usize| power_with(count as f64) < wanted;
    let mut most = least;
    while is_short(&most) {
        if most >= MAX_PARTICIPANTS {
            return None;
        }
        most = (2 * most).min(MAX_PARTICIPANTS);
    }
    Some(least + Vec::from_iter(least..most).partition_point(is_short))
}
