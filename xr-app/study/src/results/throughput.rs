//! Sequences of trials, and the effective throughput of serial pointing.

use std::collections::BTreeMap;

use glam::DVec3;
use serde::Serialize;

use super::ResultRow;
use super::table::{CsvRow, CsvTable};
use crate::FileError;
use crate::statistics::{TIE_TOLERANCE, deviation, mean};

/// The columns that a table of trials cannot do without.
pub const REQUIRED: [&str; 6] =
    ["participant", "simulated", "condition", "sequence", "trial", "seconds"];

/// Whose a row is, and in which part of which study.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct RowOrigin {
    pub study: String,
    pub simulated: bool,
    pub participant: String,
    pub group: String,
    pub condition: String,
}

impl RowOrigin {
    pub fn of(row: &CsvRow<'_>) -> Result<Self, FileError> {
        let or =
            |column, usual| Some(row.text(column)).filter(|it| !it.is_empty()).unwrap_or(usual);
        let unmarked = || row.error("`simulated` must be true or false".into());
        if row.text("participant").is_empty() {
            return Err(row.error("`participant` is empty".into()));
        }
        Ok(Self {
            study: or("study", "study").into(),
            simulated: row.flag("simulated")?.ok_or_else(unmarked)?,
            participant: row.text("participant").into(),
            group: or("group", "all").into(),
            condition: or("condition", "all").into(),
        })
    }
}

/// One trial's contribution to its sequence's throughput.
#[derive(Clone, Copy, Debug)]
pub struct TrialResult {
    /// `None` if it timed out.
    pub seconds: Option<f64>,
    pub is_error: Option<bool>,
    /// From, to, and the selection.
    pub points: Option<[DVec3; 3]>,
}

impl TrialResult {
    pub fn of(row: &CsvRow<'_>) -> Result<Self, FileError> {
        let point = |name| -> Result<_, FileError> {
            let [x, y, z] = ["x", "y", "z"].map(|axis| row.number(&format!("{name}_{axis}")));
            Ok(x?.zip(y?).zip(z?).map(|((x, y), z)| DVec3::new(x, y, z)))
        };
        let points = point("from")?.zip(point("to")?).zip(point("select")?);
        let seconds = row.number("seconds")?;
        if seconds.is_some_and(|seconds| seconds < 0.0) {
            return Err(row.error("`seconds` is negative".into()));
        }
        Ok(Self {
            seconds: seconds.filter(|_| row.text("outcome") != "timeout"),
            is_error: row.flag("error")?,
            points: points.map(|((from, to), select)| [from, to, select]),
        })
    }
}

/// A sequence, summed up. The effective measures are `None` unless it is one of pointing, with two
/// trials or more and some spread.
#[derive(Clone, Debug, Serialize)]
pub struct Sequence {
    #[serde(flatten)]
    pub origin: RowOrigin,
    /// Which version of the study it belongs to, from 1.
    pub version: usize,
    /// A number, if its name is one.
    pub sequence: serde_json::Value,
    pub trials: usize,
    pub errors: Option<usize>,
    pub seconds: Option<f64>,
    pub effective_amplitude: Option<f64>,
    pub effective_width: Option<f64>,
    pub effective_difficulty: Option<f64>,
    pub throughput: Option<f64>,
    #[serde(skip)]
    pub is_pointing: bool,
    /// Its name as the rows spell it.
    #[serde(skip)]
    pub name: String,
}

impl Sequence {
    /// The sequences of these rows, in the order in which they begin. A row that comes with `true`
    /// counts in the errors only.
    pub fn all<'a>(rows: impl Iterator<Item = (CsvRow<'a>, bool)>) -> Result<Vec<Self>, FileError> {
        let mut gathered = BTreeMap::new();
        for (place, (row, is_removed)) in rows.enumerate() {
            let key = (RowOrigin::of(&row)?, row.text("sequence"));
            let (_, trials) = gathered.entry(key).or_insert((place, Vec::new()));
            let mut result = TrialResult::of(&row)?;
            result.seconds.take_if(|_| is_removed);
            trials.push((row.number("trial")?.unwrap_or(place as f64), result));
        }
        let mut gathered = Vec::from_iter(gathered);
        gathered.sort_by_key(|(_, (place, _))| *place);
        let sum_up = |((origin, name), (_, mut trials)): (_, (_, Vec<(f64, TrialResult)>))| {
            trials.sort_by(|left, right| left.0.total_cmp(&right.0));
            Self::of(origin, name, &trials.into_iter().map(|it| it.1).collect::<Vec<_>>())
        };
        Ok(gathered.into_iter().map(sum_up).collect())
    }

    pub fn of(origin: RowOrigin, name: &str, trials: &[TrialResult]) -> Self {
        let (mut overshoots, mut amplitudes, mut times, mut last) = (vec![], vec![], vec![], 0.0);
        for trial in trials {
            let Some(([from, to, select], seconds)) = trial.points.zip(trial.seconds) else {
                last = 0.0;
                continue;
            };
            let overshoot = (select - to).dot((to - from).normalize_or_zero());
            amplitudes
                .push(from.distance(to) + overshoot + std::mem::replace(&mut last, overshoot));
            overshoots.push(overshoot);
            times.push(seconds);
        }
        let width = deviation(&overshoots).filter(|&it| it > TIE_TOLERANCE).map(|it| 4.133 * it);
        let difficulty = mean(&amplitudes).zip(width).map(|(it, width)| (it / width + 1.0).log2());
        let throughput = difficulty.zip(mean(&times)).map(|(bits, seconds)| bits / seconds);
        let errors = trials.iter().filter_map(|trial| trial.is_error.map(usize::from));
        // A tool that holds all numbers as floats writes 1 as `1.0`.
        let whole = name.strip_suffix(".0").unwrap_or(name);
        let number = whole.parse::<u64>().ok().filter(|number| number.to_string() == whole);
        Self {
            origin,
            name: name.into(),
            version: 1,
            sequence: number.map_or_else(|| name.into(), Into::into),
            trials: trials.len(),
            errors: errors.reduce(|sum, error| sum + error),
            seconds: mean(&trials.iter().filter_map(|trial| trial.seconds).collect::<Vec<_>>()),
            effective_amplitude: mean(&amplitudes),
            effective_width: width,
            effective_difficulty: difficulty.filter(|bits| bits.is_finite()),
            throughput: throughput.filter(|throughput| throughput.is_finite()),
            is_pointing: trials.iter().any(|trial| trial.points.is_some()),
        }
    }

    /// The rows of `sequences.csv` for a table of trials.
    pub fn rows(trials: &CsvTable) -> Result<Vec<ResultRow>, FileError> {
        Ok(Self::all(trials.rows().map(|row| (row, false)))?.iter().map(Self::row).collect())
    }

    fn row(&self) -> ResultRow {
        let (mut row, RowOrigin { study, simulated, participant, group, condition }) =
            (ResultRow::default(), &self.origin);
        row.text("study", study);
        row.plain("simulated", simulated);
        row.text("participant", participant);
        row.text("group", group);
        row.text("condition", condition);
        row.plain("sequence", &self.sequence);
        row.plain("trials", self.trials);
        for (column, number) in [
            ("errors", self.errors.map(|count| count as f64)),
            ("seconds", self.seconds),
            ("effective_amplitude", self.effective_amplitude),
            ("effective_width", self.effective_width),
            ("effective_difficulty", self.effective_difficulty),
            ("throughput", self.throughput),
        ] {
            row.number(column, number.unwrap_or(f64::NAN));
        }
        row
    }
}
