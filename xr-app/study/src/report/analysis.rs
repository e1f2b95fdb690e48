//! The estimates and tests of one study. The unit of every one is a participant's mean.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::apa::{Sentence, Wording};
use super::factorial::Factorial;
use super::gather::{CellValues, DesignCell, StudyData};
use super::screening::{ExtremeTrial, Removal};
use super::text::by_number;
use crate::design::{MEASURES, Transform, latin_square};
use crate::statistics::{Friedman, Regression, TTest, Wilcoxon, deviation, holm, interval, mean};

/// With fewer participants, no signed-rank test can come out below 0.05.
const MIN_PARTICIPANTS: usize = 6;

/// Tells a pair's sentence from a contrast's, which weighs blocks and other factors' levels equally.
const POOLED: Option<&str> = Some("each condition's trials pooled");

#[derive(Debug, Serialize)]
pub struct Analysis {
    pub study: String,
    pub simulated: bool,
    /// Which of the study's versions it covers, from 1, and how many there are.
    pub version: usize,
    pub versions: usize,
    pub participants: usize,
    pub trials: usize,
    pub warnings: Vec<String>,
    pub left_out: Vec<LeftOut>,
    pub removed: Vec<Removal>,
    pub extreme: Vec<ExtremeTrial>,
    pub measures: Vec<MeasureSummary>,
    /// Each condition's label, with each of its participants' times in order.
    #[serde(skip)]
    pub learning: Vec<(String, Vec<Vec<Option<f64>>>)>,
    pub fitts: Vec<Fitts>,
    pub choices: Vec<ChoiceCount>,
}

#[derive(Debug, Serialize)]
pub struct LeftOut {
    pub what: &'static str,
    pub count: usize,
}

#[derive(Debug, Serialize)]
pub struct MeasureSummary {
    pub name: String,
    pub title: String,
    pub unit: &'static str,
    pub conditions: Vec<Estimate>,
    /// Friedman's test, by group.
    pub friedman: BTreeMap<String, Friedman>,
    pub pairs: Vec<PairComparison>,
    /// The sentences of `friedman` and `pairs`.
    pub apa: Vec<Sentence>,
    #[serde(flatten)]
    pub factorial: Factorial,
}

#[derive(Debug, Serialize)]
pub struct Estimate {
    pub label: String,
    pub group: String,
    pub condition: String,
    pub mean: f64,
    pub sd: Option<f64>,
    pub interval: Option<[f64; 2]>,
    /// Each participant's mean.
    pub participants: BTreeMap<String, f64>,
}

/// Two conditions of one group, or one condition in two groups.
#[derive(Debug, Serialize)]
pub struct PairComparison {
    pub first: String,
    pub second: String,
    pub paired: bool,
    pub n: usize,
    /// The first less the second.
    pub difference: Option<f64>,
    pub t_test: Option<TTest>,
    pub wilcoxon: Option<Wilcoxon>,
}

/// Time against effective difficulty, over the sequences of one condition.
#[derive(Debug, Serialize)]
pub struct Fitts {
    pub label: String,
    pub group: String,
    pub condition: String,
    pub line: Option<Regression>,
    #[serde(skip)]
    pub points: Vec<[f64; 2]>,
}

#[derive(Debug, Serialize)]
pub struct ChoiceCount {
    pub name: String,
    pub question: String,
    #[serde(skip)]
    pub label: String,
    pub group: String,
    pub condition: String,
    pub response: String,
    pub count: usize,
}

fn label((group, condition): &DesignCell) -> String {
    match (group.as_str(), condition.as_str()) {
        ("all", only) | (only, "all") => only.into(),
        _ => format!("{condition} ({group})"),
    }
}

/// Groups and conditions in the order of their numbers, from `before` to `after`.
fn in_order<T>(cells: impl IntoIterator<Item = (DesignCell, T)>) -> Vec<(DesignCell, T)> {
    let mut cells = Vec::from_iter(cells);
    cells.sort_by(|(left, _), (right, _)| {
        let time = |cell: &DesignCell| (cell.1 != "before", cell.1 == "after");
        by_number(&left.0, &right.0)
            .then(time(left).cmp(&time(right)))
            .then_with(|| by_number(&left.1, &right.1))
    });
    cells
}

/// A measure as a sentence names it.
fn noun(name: &str, title: &str) -> String {
    match (name, name.strip_prefix("own:")) {
        (_, Some(question)) => format!("the answer on {question}"),
        ("error", _) => "the error rate".into(),
        // An acronym keeps its capitals.
        _ if title[1..].starts_with(char::is_uppercase) => title.into(),
        _ => title[..1].to_lowercase() + &title[1..],
    }
}

impl Analysis {
    pub fn of(data: StudyData) -> Self {
        let own =
            data.questions.iter().map(|(name, text)| (name.as_str(), text.as_str(), "rating"));
        let measure = |(name, title, unit): (&str, &str, _)| {
            Some(MeasureSummary::of(name, title, unit, data.measures.get(name)?, &data))
        };
        let measures =
            MEASURES.map(measure).into_iter().chain(own.map(measure)).flatten().collect();
        let fitts = |(cell, points): (DesignCell, Vec<_>)| Fitts {
            label: label(&cell),
            group: cell.0,
            condition: cell.1,
            line: Regression::of(&points),
            points,
        };
        let choice =
            |([name, question, group, condition, response], count): ([String; 5], _)| ChoiceCount {
                label: label(&(group.clone(), condition.clone())),
                name,
                question,
                group,
                condition,
                response,
                count,
            };
        Self {
            study: data.study.clone(),
            simulated: data.simulated,
            version: data.version,
            versions: data.versions,
            participants: data.orders.len(),
            trials: data.trials.values().flat_map(BTreeMap::values).sum(),
            warnings: warnings(&data),
            measures,
            removed: data.screening.removed,
            extreme: data.screening.extreme,
            learning: in_order(data.learning)
                .into_iter()
                .map(|(cell, times)| (label(&cell), times))
                .collect(),
            left_out: data
                .left_out
                .into_iter()
                .map(|(what, count)| LeftOut { what, count })
                .collect(),
            fitts: in_order(data.fitts).into_iter().map(fitts).collect(),
            choices: data.choices.into_iter().map(choice).collect(),
        }
    }
}

impl MeasureSummary {
    /// For a subscale, the name of its questionnaire's measure, and its own short name.
    pub fn scale(&self) -> Option<(&str, &str)> {
        self.name.split_once('_').filter(|(whole, _)| ["tlx", "ssq", "ipq"].contains(whole))
    }

    /// What an axis or a caption calls it, with its unit.
    pub fn axis_title(&self) -> String {
        match self.name.strip_prefix("own:") {
            Some(question) => format!("Answer on {question}"),
            None => format!("{} ({})", self.title, self.unit),
        }
    }

    fn of(
        name: &str,
        title: &str,
        unit: &'static str,
        values: &CellValues,
        data: &StudyData,
    ) -> Self {
        let cells = in_order(values.iter().map(|(cell, all)| (cell.clone(), all)));
        let conditions = Vec::from_iter(cells.iter().map(|(cell, all)| Estimate::of(cell, all)));
        let is_detail = ["tlx_", "ipq_", "overlap", "other_lead", "other_share"]
            .iter()
            .any(|it| name.starts_with(it));
        let friedman = if is_detail { Friedman::sooner } else { Friedman::of };
        let test = |group: &[Estimate]| {
            let row = |id| group.iter().map(|it| it.participants.get(id).copied()).collect();
            let complete: Vec<_> = group[0].participants.keys().filter_map(row).collect();
            Some((group[0].group.clone(), friedman(&complete)?))
        };
        let friedman: BTreeMap<_, _> =
            conditions.chunk_by(|left, right| left.group == right.group).filter_map(test).collect();

        let mut pairs = Vec::new();
        for (index, first) in conditions.iter().enumerate() {
            pairs.extend(
                conditions[index + 1..]
                    .iter()
                    .filter_map(|second| PairComparison::of(first, second)),
            );
        }
        let corrected =
            |p: fn(&PairComparison) -> Option<f64>| holm(&pairs.iter().map(p).collect::<Vec<_>>());
        let (t, ranked) =
            (corrected(|it| Some(it.t_test?.p)), corrected(|it| Some(it.wilcoxon?.p)));
        for (pair, (t, ranked)) in pairs.iter_mut().zip(t.into_iter().zip(ranked)) {
            if let (Some(test), Some(p)) = (&mut pair.t_test, t) {
                test.p_holm = p;
            }
            if let (Some(test), Some(p)) = (&mut pair.wilcoxon, ranked) {
                test.p_holm = p;
            }
        }

        let noun = &noun(name, title);
        let wording = Wording { noun, transform: Transform::None, is_simulated: data.simulated };
        let mut apa =
            Vec::from_iter(friedman.iter().map(|(group, it)| wording.friedman(group, it)));
        for pair in &pairs {
            let (labels, difference) =
                ([&*pair.first, &*pair.second], pair.difference.unwrap_or_default());
            apa.extend(
                pair.t_test.map(|it| wording.t_test(labels, POOLED, difference, pair.paired, &it)),
            );
            apa.extend(pair.wilcoxon.map(|it| wording.wilcoxon(labels, POOLED, &it)));
        }
        let factorial = Factorial::of(name, noun, data);
        Self {
            name: name.into(),
            title: title.into(),
            unit,
            conditions,
            friedman,
            pairs,
            apa,
            factorial,
        }
    }
}

impl Estimate {
    fn of(cell: &DesignCell, all: &BTreeMap<String, Vec<f64>>) -> Self {
        let participants: BTreeMap<_, _> =
            all.iter().filter_map(|(id, values)| Some((id.clone(), mean(values)?))).collect();
        let means: Vec<_> = participants.values().copied().collect();
        Self {
            label: label(cell),
            group: cell.0.clone(),
            condition: cell.1.clone(),
            mean: mean(&means).unwrap_or_default(),
            sd: deviation(&means),
            interval: interval(&means),
            participants,
        }
    }
}

impl PairComparison {
    fn of(first: &Estimate, second: &Estimate) -> Option<Self> {
        let difference =
            |(id, value): (_, &f64)| Some(value - second.participants.get::<String>(id)?);
        let differences: Vec<_> = first.participants.iter().filter_map(difference).collect();
        let mut pair = Self {
            first: first.label.clone(),
            second: second.label.clone(),
            paired: true,
            n: differences.len(),
            difference: mean(&differences),
            t_test: TTest::paired(&differences),
            wilcoxon: Wilcoxon::of(&differences),
        };
        if differences.is_empty() {
            let [left, right] =
                [first, second].map(|it| Vec::from_iter(it.participants.values().copied()));
            (pair.paired, pair.n) = (false, left.len() + right.len());
            (pair.difference, pair.t_test) =
                (Some(first.mean - second.mean), TTest::welch(&left, &right));
        }
        (first.group == second.group || first.condition == second.condition).then_some(pair)
    }
}

fn warnings(data: &StudyData) -> Vec<String> {
    let mut warnings = Vec::new();
    let fewest = data.trials.values().map(BTreeMap::len).min().unwrap_or_default();
    if fewest < MIN_PARTICIPANTS {
        warnings.push(format!(
            "Too few participants: a condition has only {fewest}. An interval or a test needs 2, \
             and with fewer than {MIN_PARTICIPANTS} no signed-rank test can reach p < 0.05."
        ));
    }
    let conditions: BTreeSet<_> = data.trials.keys().map(|cell| &cell.1).collect();
    let most = data.trials.values().flat_map(BTreeMap::values).max();
    let is_short = |(id, (group, _)): &(&String, &(String, String))| {
        let count =
            |&condition: &&String| data.trials.get(&(group.clone(), condition.clone()))?.get(*id);
        conditions.iter().any(|condition| count(condition) != most)
    };
    let short: Vec<_> = data.orders.iter().filter(is_short).map(|(id, _)| id.as_str()).collect();
    if !short.is_empty() {
        warnings.push(format!(
            "Unbalanced: these participants lack trials or a whole condition, and a test leaves \
             out whoever lacks one of its conditions: {}.",
            short.join(", ")
        ));
    }
    let mut rows = BTreeMap::<_, usize>::new();
    data.orders
        .values()
        .filter(|it| !it.1.is_empty())
        .for_each(|it| *rows.entry(it).or_default() += 1);
    let groups: BTreeSet<_> = data.trials.keys().map(|cell| &cell.0).collect();
    let needed = groups.len() * latin_square(conditions.len()).len();
    if !rows.is_empty() && (rows.len() < needed || rows.values().min() != rows.values().max()) {
        warnings.push(format!(
            "Unbalanced: the {needed} orders and groups do not have equal numbers of participants, \
             so learning and fatigue may favour a condition."
        ));
    }
    if data.versions > 1 {
        let names: Vec<_> = data.orders.keys().map(String::as_str).collect();
        warnings.push(format!(
            "The participants did not all run the same study file, flags and graphs, so each \
             version is analysed apart. These ran version {}: {}.",
            data.version,
            names.join(", ")
        ));
    }
    if !data.renamed.is_empty() {
        warnings.push(format!(
            "These share an id and have different results, so they count as different \
             participants: {}.",
            data.renamed.join(", ")
        ));
    }
    warnings.extend(data.design.warnings.iter().chain(&data.screening.warnings).cloned());
    let flagged_trials = data.flagged_trials.iter().filter(|(_, count)| **count > 0);
    warnings.extend(
        flagged_trials.map(|(what, count)| format!("Trials with {what}, which are kept: {count}.")),
    );
    warnings
}
