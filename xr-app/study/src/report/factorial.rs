//! One measure's analysis over all the factors that it was taken under.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::apa::{self, Sentence};
use super::factors::DeclaredFactor;
use super::gather::{Observation, StudyData};
use super::text::by_number;
use crate::design::Transform;
use crate::statistics::{
    FTest, FactorialData, Subject, TTest, Term, Wilcoxon, doubled_ranks, holm, levels_of, mean,
};

const MAX_FACTORS: usize = 7;
const MAX_CELLS: usize = 1024;
const MAX_LEVELS_TO_CONTRAST: usize = 12;

#[derive(Debug, Default, Serialize)]
pub struct Factorial {
    /// Those between participants come first.
    pub factors: Vec<Factor>,
    pub transform: Transform,
    pub anova: Vec<Effect>,
    /// Who and what the ANOVA leaves out, and why.
    pub anova_notes: Vec<String>,
    pub contrasts: Vec<Contrast>,
    /// The untransformed means of the participants who have every cell.
    #[serde(skip)]
    pub means: FactorialData,
}

#[derive(Debug, Serialize)]
pub struct Factor {
    pub name: String,
    pub within: bool,
    pub levels: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Effect {
    pub effect: Vec<String>,
    pub n: usize,
    #[serde(flatten)]
    pub test: FTest,
    pub apa: Sentence,
}

/// Two levels of a factor, over all else or at one level of a second factor.
#[derive(Debug, Serialize)]
pub struct Contrast {
    /// The effect whose contrasts are corrected together.
    pub effect: Vec<String>,
    pub first: String,
    pub second: String,
    /// The level of the effect's second factor.
    pub at: Option<String>,
    pub paired: bool,
    pub n: usize,
    /// The first less the second, as logarithms if those are tested.
    pub difference: f64,
    pub t_test: Option<TTest>,
    pub wilcoxon: Option<Wilcoxon>,
    pub apa: Option<Sentence>,
}

impl Contrast {
    fn sentence(&self, wording: &apa::Wording<'_>) -> Option<Sentence> {
        let (pair, at) = ([self.first.as_str(), &self.second], self.at.as_deref());
        let t_test =
            self.t_test.map(|it| wording.t_test(pair, at, self.difference, self.paired, &it));
        t_test.or(self.wilcoxon.map(|it| wording.wilcoxon(pair, at, &it)))
    }
}

impl Factor {
    /// `None` unless it has two levels or more.
    fn of<'a>(
        declared: &DeclaredFactor,
        within: bool,
        levels: impl Iterator<Item = &'a String>,
    ) -> Option<Self> {
        let mut levels = Vec::from_iter(BTreeSet::from_iter(levels).into_iter().cloned());
        levels.sort_by(|left, right| by_number(left, right));
        (levels.len() > 1).then(|| Self { name: declared.name.clone(), within, levels })
    }

    fn place_of(&self, level: &Option<String>) -> Option<usize> {
        self.levels.iter().position(|it| Some(it) == level.as_ref())
    }

    /// A level as it is named among other factors' levels. A word stands for itself.
    pub fn label(&self, level: usize) -> String {
        let level = &self.levels[level];
        let is_word = level.parse::<f64>().is_err() && level.parse::<bool>().is_err();
        if is_word { level.clone() } else { format!("{} {level}", self.name) }
    }
}

/// Each participant's mean over the cells that have these levels of these factors. Participants of
/// other groups are left out.
pub fn marginal(data: &FactorialData, fixed: &[(usize, usize)]) -> Vec<f64> {
    let (between, within): (Vec<(usize, usize)>, Vec<_>) =
        fixed.iter().partition(|(factor, _)| *factor < data.between.len());
    let cells = Vec::from_iter((0..data.within.iter().product()).filter(|&cell| {
        let levels = levels_of(cell, &data.within);
        within.iter().all(|&(factor, level)| levels[factor - data.between.len()] == level)
    }));
    let is_member =
        |it: &&Subject| between.iter().all(|&(factor, level)| it.group[factor] == level);
    let average = |it: &Subject| mean(&Vec::from_iter(cells.iter().map(|&cell| it.cells[cell])));
    data.subjects.iter().filter(is_member).filter_map(average).collect()
}

impl Factorial {
    /// The analysis of the measure `name`, which sentences call by its `noun`.
    pub fn of(name: &str, noun: &str, data: &StudyData) -> Self {
        let (plan, mut factorial) = (&data.design.plan, Self::default());
        let is_predictor = |item: &str| {
            plan.covariates.iter().any(|it| it == item)
                || data.design.between.iter().any(|it| it.name == item)
        };
        let all = data.observations.get(name);
        let Some(all) = all.filter(|_| !name.strip_prefix("own:").is_some_and(is_predictor)) else {
            return factorial;
        };
        if name == "seconds" && plan.log_time {
            factorial.transform = Transform::Log;
        } else if plan.aligned_ranks.iter().any(|it| it == name) {
            factorial.transform = Transform::AlignedRanks;
        }
        let Some(tested) = factorial.tabulate(all, data) else { return factorial };
        if !tested.is_estimable() {
            factorial.anova_notes.push(
                "No ANOVA: it needs someone in every group, more participants than groups and \
                 covariates, and covariates that vary."
                    .into(),
            );
            return factorial;
        }
        let wording =
            apa::Wording { noun, transform: factorial.transform, is_simulated: data.simulated };
        let mut undefined = Vec::new();
        for term in tested.terms() {
            let within = term.within.iter().map(|at| at + tested.between.len());
            let places = Vec::from_iter(term.between.iter().copied().chain(within));
            let names = places.iter().map(|&at| factorial.factors[at].name.clone());
            let covariate = term.covariate.map(|at| plan.covariates[at].clone());
            let effect = Vec::from_iter(covariate.into_iter().chain(names));
            if term.covariate.is_none() {
                factorial.add_contrasts(&tested, &places, &effect, &wording);
            }
            match factorial.test(&tested, &term) {
                Some(test) => {
                    let apa = wording.effect(&effect, &test);
                    factorial.anova.push(Effect { effect, n: tested.subjects.len(), test, apa });
                }
                None => undefined.push(effect.join(" × ")),
            }
        }
        if !undefined.is_empty() {
            let all = undefined.join(", ");
            factorial
                .anova_notes
                .push(format!("No F where the participants do not differ: {all}."));
        }
        factorial
    }

    fn test(&self, data: &FactorialData, term: &Term) -> Option<FTest> {
        match self.transform {
            Transform::AlignedRanks => data.aligned_ranks(term).test(term),
            _ => data.test(term),
        }
    }

    /// Finds the factors and the means, and gives the data to test.
    fn tabulate(&mut self, all: &[Observation], data: &StudyData) -> Option<FactorialData> {
        let design = &data.design;
        // An answer from before or after the whole study has no level, and so its time is the factor.
        let is_timed = all.iter().any(|it| it.levels.is_none());
        let when = [DeclaredFactor::named("when")];
        let level = |it: &'_ Observation, at: usize| match &it.levels {
            Some(levels) if !is_timed => levels[at].clone(),
            _ => Some(it.condition.clone()),
        };
        let mut within = Vec::new();
        for (at, declared) in if is_timed { &when[..] } else { &design.within }.iter().enumerate() {
            // An answer or a sequence spans several levels of some factors, which are then not its
            // own. A participant who stopped early may have met just one of those.
            let levels = Vec::from_iter(all.iter().filter_map(|it| level(it, at)));
            if 2 * levels.len() > all.len() {
                within.extend(Factor::of(declared, true, levels.iter()).map(|it| (at, it)));
            }
        }
        if let Some((_, when)) = within.first_mut().filter(|_| is_timed) {
            when.levels.sort_by_key(|level| (level != "before", level == "after"));
        }
        let between =
            Vec::from_iter(design.between.iter().enumerate().filter_map(|(at, declared)| {
                let levels = data.facts.values().filter_map(|it| it.group[at].as_ref());
                Some((at, Factor::of(declared, false, levels)?))
            }));
        let mut covariates = design.plan.covariates.len();
        if covariates > 0 && self.transform == Transform::AlignedRanks {
            self.anova_notes
                .push("Aligned ranks take no covariates, so those are left out.".into());
            covariates = 0;
        }
        let sizes =
            |all: &[(usize, Factor)]| Vec::from_iter(all.iter().map(|it| it.1.levels.len()));
        let mut means = FactorialData {
            within: sizes(&within),
            between: sizes(&between),
            subjects: Vec::new(),
        };
        let count =
            |sizes: &[usize]| sizes.iter().fold(1_usize, |all, size| all.saturating_mul(*size));
        if within.len() + between.len() + covariates == 0 {
            return None;
        } else if within.len() + between.len() > MAX_FACTORS
            || count(&means.within).max(count(&means.between)) > MAX_CELLS
        {
            self.anova_notes.push(format!(
                "No ANOVA: it takes up to {MAX_FACTORS} factors and {MAX_CELLS} cells. Name fewer with `--within`."
            ));
            return None;
        }

        let (mut people, mut zeros) = (BTreeMap::new(), 0);
        for observation in all {
            let cells = people
                .entry(&observation.participant)
                .or_insert_with(|| vec![Vec::new(); count(&means.within)]);
            let cell = within.iter().try_fold(0, |cell, (at, factor)| {
                Some(cell * factor.levels.len() + factor.place_of(&level(observation, *at))?)
            });
            let Some(cell) = cell else { continue };
            if self.transform == Transform::Log && observation.value <= 0.0 {
                zeros += 1;
            } else {
                cells[cell].push(observation.value);
            }
        }
        let (mut tested, mut incomplete) = (means.clone(), Vec::new());
        for (id, facts) in &data.facts {
            let subject = |scaled: fn(f64) -> f64| {
                let average =
                    |values: &Vec<f64>| mean(&Vec::from_iter(values.iter().copied().map(scaled)));
                Some(Subject {
                    group: between
                        .iter()
                        .map(|(at, it)| it.place_of(&facts.group[*at]))
                        .collect::<Option<_>>()?,
                    covariates: facts.covariates[..covariates]
                        .iter()
                        .copied()
                        .collect::<Option<_>>()?,
                    cells: people.get(id)?.iter().map(average).collect::<Option<_>>()?,
                })
            };
            let Some(plain) = subject(|it| it) else {
                incomplete.push(id.as_str());
                continue;
            };
            tested.subjects.extend(if self.transform == Transform::Log {
                subject(f64::ln)
            } else {
                Some(plain.clone())
            });
            means.subjects.push(plain);
        }
        if zeros > 0 {
            self.anova_notes
                .push(format!("Left out, as a time of zero has no logarithm: {zeros} trials."));
        }
        if !incomplete.is_empty() {
            incomplete.sort_by(|left, right| by_number(left, right));
            self.anova_notes.push(format!(
                "Left out of the ANOVA, its contrasts and its plots for lack of a cell, a group or a covariate: {}.",
                incomplete.join(", ")
            ));
        }
        self.factors = between.into_iter().chain(within).map(|it| it.1).collect();
        self.means = means;
        Some(tested)
    }

    /// Compares the levels of an effect's first factor, at each level of its second if it has one.
    fn add_contrasts(
        &mut self,
        data: &FactorialData,
        places: &[usize],
        effect: &[String],
        wording: &apa::Wording<'_>,
    ) {
        let size = |at: usize| self.factors[at].levels.len();
        if places.len() > 2 {
            return;
        } else if places.iter().any(|&at| size(at) > MAX_LEVELS_TO_CONTRAST) {
            let effect = effect.join(" × ");
            return self.anova_notes.push(format!(
                "No contrasts for {effect}, which has over {MAX_LEVELS_TO_CONTRAST} levels."
            ));
        }
        let (factor, mut family) = (&self.factors[places[0]], Vec::new());
        let slices = places
            .get(1)
            .map_or(vec![None], |&at| (0..size(at)).map(|it| Some((at, it))).collect());
        for slice in slices {
            let values = |level| {
                marginal(data, &Vec::from_iter([(places[0], level)].into_iter().chain(slice)))
            };
            let values = Vec::from_iter((0..factor.levels.len()).map(values));
            for (first, second) in
                (0..values.len()).flat_map(|at| (at + 1..values.len()).map(move |it| (at, it)))
            {
                let (left, right) = (&values[first], &values[second]);
                let differences =
                    Vec::from_iter(left.iter().zip(right).map(|(left, right)| left - right));
                let (t_test, wilcoxon) = match (self.transform, factor.within) {
                    (Transform::AlignedRanks, true) => (None, Wilcoxon::of(&differences)),
                    (Transform::AlignedRanks, false) => {
                        let ranks = Vec::from_iter(
                            doubled_ranks(&[&left[..], right].concat())
                                .into_iter()
                                .map(|it| f64::from(it) / 2.0),
                        );
                        (TTest::welch(&ranks[..left.len()], &ranks[left.len()..]), None)
                    }
                    (_, true) => (TTest::paired(&differences), None),
                    (_, false) => (TTest::welch(left, right), None),
                };
                family.push(Contrast {
                    effect: effect.into(),
                    first: factor.label(first),
                    second: factor.label(second),
                    at: slice.map(|(at, level)| self.factors[at].label(level)),
                    paired: factor.within,
                    n: left.len() + if factor.within { 0 } else { right.len() },
                    difference: mean(left).unwrap_or_default() - mean(right).unwrap_or_default(),
                    t_test,
                    wilcoxon,
                    apa: None,
                });
            }
        }
        let p = |it: &Contrast| it.t_test.map(|it| it.p).or(it.wilcoxon.map(|it| it.p));
        let corrected = holm(&Vec::from_iter(family.iter().map(p)));
        for (contrast, p) in family.iter_mut().zip(corrected) {
            let Some(p_holm) = p else { continue };
            contrast.t_test = contrast.t_test.map(|test| TTest { p_holm, ..test });
            contrast.wilcoxon = contrast.wilcoxon.map(|test| Wilcoxon { p_holm, ..test });
            contrast.apa = contrast.sentence(wording);
        }
        self.contrasts.extend(family);
    }
}
