//! The aligned rank transform of Wobbrock, Findlater, Gergle and Higgins.

use std::collections::BTreeMap;

use super::anova::{FactorialData, Term, levels_of, subsets};
use super::ranks::doubled_ranks;

impl FactorialData {
    /// The ranks of the data with every effect but this `term`'s taken out. Only that term may be
    /// tested on them.
    pub fn aligned_ranks(&self, term: &Term) -> Self {
        // Each value with its levels, those between participants first.
        let mut observations = Vec::new();
        for subject in &self.subjects {
            observations.extend(subject.cells.iter().enumerate().map(|(cell, &value)| {
                ([subject.group.clone(), levels_of(cell, &self.within)].concat(), value)
            }));
        }
        let mut aligned: Vec<f64> = observations.iter().map(|it| it.1).collect();
        let mut add_means = |factors: Vec<usize>, sign: f64| {
            let key = |levels: &[usize]| Vec::from_iter(factors.iter().map(|&at| levels[at]));
            let mut sums = BTreeMap::<_, [f64; 2]>::new();
            for (levels, value) in &observations {
                let [sum, count] = sums.entry(key(levels)).or_default();
                (*sum, *count) = (*sum + value, *count + 1.0);
            }
            for (value, (levels, _)) in aligned.iter_mut().zip(&observations) {
                let [sum, count] = sums[&key(levels)];
                *value += sign * sum / count;
            }
        };
        add_means((0..self.between.len() + self.within.len()).collect(), -1.0);
        let within = term.within.iter().map(|at| at + self.between.len());
        let factors = Vec::from_iter(term.between.iter().copied().chain(within));
        for subset in subsets(factors.len()) {
            let sign = if (factors.len() - subset.len()).is_multiple_of(2) { 1.0 } else { -1.0 };
            add_means(subset.iter().map(|&at| factors[at]).collect(), sign);
        }

        let mut ranked = self.clone();
        let cells = ranked.subjects.iter_mut().flat_map(|subject| &mut subject.cells);
        cells.zip(doubled_ranks(&aligned)).for_each(|(cell, rank)| *cell = f64::from(rank) / 2.0);
        ranked
    }
}
