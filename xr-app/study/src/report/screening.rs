//! Applying a study's rules on outliers, errors and exclusions, and counting what each removes.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::factors::AnalysisDesign;
use super::participants::ParticipantRows;
use crate::FileError;
use crate::results::throughput::TrialResult;
use crate::statistics::{TIE_TOLERANCE, deviation, mean};

/// A time this many interquartile ranges outside its cell's quartiles is extreme: Tukey's "far out".
const FENCE: f64 = 3.0;
/// The quartiles of fewer trials say too little.
const MIN_TRIALS_FOR_FENCE: usize = 8;

/// What one rule of `[analysis]` removed.
#[derive(Debug, Serialize)]
pub struct Removal {
    /// The rule's key.
    pub rule: &'static str,
    pub what: String,
    pub participants: Vec<String>,
    pub trials: usize,
}

/// A trial that was kept, though its time is far from the others of its cell.
#[derive(Debug, Serialize)]
pub struct ExtremeTrial {
    pub participant: String,
    pub condition: String,
    pub sequence: String,
    pub trial: String,
    pub seconds: f64,
    /// The median time of its cell.
    pub median: f64,
}

/// What a trial counts in, besides the errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Kept,
    /// Only in throughput, whose width is made of the misses.
    Error,
    /// In nothing.
    Outlier,
}

#[derive(Debug, Default)]
pub struct Screening {
    /// For each participant a verdict on each trial, or `None` if they are excluded.
    pub verdicts: Vec<Option<Vec<Verdict>>>,
    pub removed: Vec<Removal>,
    pub extreme: Vec<ExtremeTrial>,
    pub warnings: Vec<String>,
}

/// A trial that has a time, and that no rule has removed so far.
struct TimedTrial {
    person: usize,
    row: usize,
    /// Its group and its levels, apart from the block.
    cell: Vec<Option<String>>,
    seconds: f64,
    is_error: bool,
}

/// Each cell's times, over all participants and in rising order.
fn cells(trials: &[TimedTrial]) -> BTreeMap<Vec<Option<String>>, Vec<f64>> {
    let mut cells = BTreeMap::<_, Vec<f64>>::new();
    for trial in trials {
        cells.entry(trial.cell.clone()).or_default().push(trial.seconds);
    }
    cells.values_mut().for_each(|times| times.sort_by(f64::total_cmp));
    cells
}

fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let [low, high] = [place.floor(), place.ceil()].map(|it| sorted[it as usize]);
    low + (high - low) * place.fract()
}

impl Screening {
    /// Applies the rules in a fixed order, each once, to `people` who have these `names`.
    pub fn of(
        people: &[&ParticipantRows<'_>],
        names: &[String],
        design: &AnalysisDesign,
    ) -> Result<Self, FileError> {
        let verdicts = people.iter().map(|it| Some(vec![Verdict::Kept; it.trials.len()])).collect();
        let (mut screening, plan) = (Self { verdicts, ..Self::default() }, &design.plan);
        let results = people.iter().map(|it| it.trials.iter().map(TrialResult::of).collect());
        let results: Vec<Vec<_>> = results.collect::<Result<_, _>>()?;

        for (id, reason) in &plan.exclude {
            if names.contains(id) {
                let what = format!("Excluded by name: {reason}");
                screening.exclude("exclude", what, names, |person| names[person] == *id);
            } else {
                screening
                    .warnings
                    .push(format!("`exclude` names {id:?}, who is not in these results."));
            }
        }
        if let Some(most) = plan.max_error_rate {
            let what = format!("Participants whose share of errors is over {most}");
            screening.exclude("max_error_rate", what, names, |person| {
                let errors = results[person].iter().filter_map(|it| it.is_error.map(f64::from));
                mean(&Vec::from_iter(errors)).is_some_and(|rate| rate > most)
            });
        }

        let mut trials = Vec::new();
        for person in (0..people.len()).filter(|&it| screening.verdicts[it].is_some()) {
            let group = design.facts(people[person])?.group;
            for (row, (cells, result)) in
                people[person].trials.iter().zip(&results[person]).enumerate()
            {
                let Some(seconds) = result.seconds else { continue };
                let levels = design.within.iter().zip(design.levels_in(cells));
                let levels = levels.filter(|(factor, _)| factor.name != "block").map(|it| it.1);
                let (cell, is_error) =
                    (group.iter().cloned().chain(levels).collect(), result.is_error == Some(true));
                trials.push(TimedTrial { person, row, cell, seconds, is_error });
            }
        }
        let mut remove = |trials: &mut Vec<_>, rule, what, is_hit: &dyn Fn(&TimedTrial) -> bool| {
            let verdict = if rule == "drop_errors" { Verdict::Error } else { Verdict::Outlier };
            let hit: Vec<TimedTrial> = trials.extract_if(.., |it| is_hit(it)).collect();
            for trial in &hit {
                if let Some(verdicts) = &mut screening.verdicts[trial.person] {
                    verdicts[trial.row] = verdict;
                }
            }
            let whose = BTreeSet::from_iter(hit.iter().map(|it| it.person));
            let participants = whose.into_iter().map(|it| names[it].clone()).collect();
            screening.removed.push(Removal { rule, what, participants, trials: hit.len() });
        };
        if let Some(least) = plan.min_seconds {
            let what = format!("Trials quicker than {least} s");
            remove(&mut trials, "min_seconds", what, &|it| it.seconds < least);
        }
        if let Some(most) = plan.max_seconds {
            let what = format!("Trials slower than {most} s");
            remove(&mut trials, "max_seconds", what, &|it| it.seconds > most);
        }
        if plan.drop_errors {
            remove(&mut trials, "drop_errors", "Trials with an error".into(), &|it| it.is_error);
        }
        if let Some(reach) = plan.outlier_sd {
            let scaled = |seconds: f64| {
                if plan.log_time { seconds.max(TIE_TOLERANCE).ln() } else { seconds }
            };
            let spreads = BTreeMap::from_iter(cells(&trials).into_iter().map(|(cell, times)| {
                let times = Vec::from_iter(times.into_iter().map(scaled));
                (cell, mean(&times).zip(deviation(&times)))
            }));
            let time = if plan.log_time { "log time" } else { "time" };
            let what = format!("Trials over {reach} SD from their cell's mean {time}");
            remove(&mut trials, "outlier_sd", what, &|it| {
                let is_far = |(mean, sd): (f64, f64)| {
                    (scaled(it.seconds) - mean).abs() > reach * sd + TIE_TOLERANCE
                };
                spreads[&it.cell].is_some_and(is_far)
            });
        }

        let cells = cells(&trials);
        for TimedTrial { person, row, cell, seconds, .. } in trials {
            let [low, median, high] = [0.25, 0.5, 0.75].map(|it| quantile(&cells[&cell], it));
            let reach = FENCE * (high - low) + TIE_TOLERANCE;
            if cells[&cell].len() >= MIN_TRIALS_FOR_FENCE
                && !(low - reach..=high + reach).contains(&seconds)
            {
                let [condition, sequence, trial] = ["condition", "sequence", "trial"]
                    .map(|column| people[person].trials[row].text(column).into());
                let participant = names[person].clone();
                screening.extreme.push(ExtremeTrial {
                    participant,
                    condition,
                    sequence,
                    trial,
                    seconds,
                    median,
                });
            }
        }
        Ok(screening)
    }

    fn exclude(
        &mut self,
        rule: &'static str,
        what: String,
        names: &[String],
        is_hit: impl Fn(usize) -> bool,
    ) {
        let mut removal = Removal { rule, what, participants: Vec::new(), trials: 0 };
        for (person, verdicts) in self.verdicts.iter_mut().enumerate() {
            if let Some(trials) = verdicts.take_if(|_| is_hit(person)) {
                removal.participants.push(names[person].clone());
                removal.trials += trials.len();
            }
        }
        self.removed.push(removal);
    }
}
