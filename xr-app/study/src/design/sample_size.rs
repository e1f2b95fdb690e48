//! How many participants a study needs to find an effect.

use std::collections::BTreeSet;

use super::study::{Levels, level_text};
use super::{EffectSize, Study};
use crate::statistics::{participants_for, power, subsets};

/// The participants that one test needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SampleSize {
    /// The effect that is tested.
    pub test: String,
    /// `None` if no study of a practical size would do.
    pub participants: Option<usize>,
}

/// Each factor's name, with its df.
fn factors(combinations: &[Levels]) -> impl Iterator<Item = (&str, usize)> {
    let names = combinations[0].0.iter().enumerate().map(|(at, (name, _))| {
        let levels = BTreeSet::from_iter(combinations.iter().map(|it| level_text(&it.0[at].1)));
        (name.as_str(), levels.len() - 1)
    });
    names.filter(|(_, df)| *df > 0)
}

impl Study {
    /// For each test that can have this `effect`, the fewest participants who give p < 0.05 with
    /// the `wanted` chance. It assumes sphericity, and corrects for no other test.
    pub fn sample_sizes(&self, effect: EffectSize, wanted: f64) -> Vec<SampleSize> {
        let between = Vec::from_iter(factors(&self.groups));
        let within = Vec::from_iter(factors(&self.conditions).chain(factors(&self.variants)));
        let groups = self.groups.len();
        let size = |test: &str, participants| SampleSize { test: test.into(), participants };
        match effect {
            EffectSize::D(d) => {
                let paired = participants_for(wanted, 2, |n| power([1.0, n - 1.0], n * d * d));
                let each =
                    participants_for(wanted, 2, |n| power([1.0, 2.0 * n - 2.0], n * d * d / 2.0));
                let paired = (!within.is_empty()).then(|| size("two conditions", paired));
                let apart = (groups > 1).then(|| size("two groups", each.map(|it| it * groups)));
                paired.into_iter().chain(apart).collect()
            }
            EffectSize::Eta2(share) => {
                let all = [&between[..], &within].concat();
                let mut terms =
                    Vec::from_iter(subsets(all.len()).filter(|it| (1..=3).contains(&it.len())));
                terms.sort_by_key(Vec::len);
                let needed = |term: Vec<usize>| {
                    let df = |from| {
                        term.iter()
                            .filter(|&&at| at >= from)
                            .map(|&at| all[at].1)
                            .product::<usize>() as f64
                    };
                    let participants = participants_for(wanted, groups + 1, |count| {
                        let error = df(between.len()) * (count - groups as f64);
                        power([df(0), error], error * share / (1.0 - share))
                    });
                    size(
                        &Vec::from_iter(term.iter().map(|&at| all[at].0)).join(" × "),
                        participants,
                    )
                };
                terms.into_iter().map(needed).collect()
            }
        }
    }
}
