//! Sorting the numbers of results by study, measure, condition and participant.

use std::collections::BTreeMap;
use std::path::Path;

use skein_interact::technique;

use super::factors::{AnalysisDesign, PersonFacts, ReportOptions};
use super::participants::{AVERAGED, ParticipantRows, participants, read_all};
use super::screening::{Screening, Verdict};
use super::text::by_number;
use crate::design::TrialSettings;
use crate::design::questionnaire::{CONSENT, StandardQuestionnaire};
use crate::results::table::CsvRow;
use crate::results::throughput::{RowOrigin, Sequence, TrialResult};
use crate::{FileError, file_error};

/// A group and a condition.
pub type DesignCell = (String, String);
/// Each participant's numbers in each cell.
pub type CellValues = BTreeMap<DesignCell, BTreeMap<String, Vec<f64>>>;

/// One trial's, sequence's or questionnaire's value of a measure.
pub struct Observation {
    pub participant: String,
    pub condition: String,
    /// Its level of each factor within participants, where it has one level. `None` for an answer
    /// from before or after the whole study.
    pub levels: Option<Vec<Option<String>>>,
    pub value: f64,
}

/// Where in the design a value was taken.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    origin: RowOrigin,
    levels: Option<Vec<Option<String>>>,
}

/// The results of one version of one study, from people or from simulations. Nothing is ever
/// pooled across these.
#[derive(Default)]
pub struct StudyData {
    pub study: String,
    pub simulated: bool,
    /// Which of the study's versions it is, from 1, and how many there are.
    pub version: usize,
    pub versions: usize,
    pub design: AnalysisDesign,
    pub screening: Screening,
    pub measures: BTreeMap<String, CellValues>,
    pub observations: BTreeMap<String, Vec<Observation>>,
    pub facts: BTreeMap<String, PersonFacts>,
    /// For each participant of a cell, the times of their trials in order. One that does not count has none.
    pub learning: BTreeMap<DesignCell, Vec<Vec<Option<f64>>>>,
    /// Each participant's trials in each cell.
    pub trials: BTreeMap<DesignCell, BTreeMap<String, usize>>,
    /// The effective difficulty and the mean time of each sequence.
    pub fitts: BTreeMap<DesignCell, Vec<[f64; 2]>>,
    /// The counts of answers, by the question's name and text, the group, the condition and the answer.
    pub choices: BTreeMap<[String; 5], usize>,
    /// The researcher's own questions, by their measures' names.
    pub questions: BTreeMap<String, String>,
    /// Each participant's group and row of the Latin square.
    pub orders: BTreeMap<String, (String, String)>,
    /// The names that were given to participants who share their id with another.
    pub renamed: Vec<String>,
    /// How many of what were left out.
    pub left_out: BTreeMap<&'static str, usize>,
    /// How many of what were kept, though they may be spoilt.
    pub flagged_trials: BTreeMap<&'static str, usize>,
}

impl StudyData {
    fn add(&mut self, measure: &str, Place { origin, levels }: &Place, value: Option<f64>) {
        let Some(value) = value else { return };
        self.observations.entry(measure.into()).or_default().push(Observation {
            participant: origin.participant.clone(),
            condition: origin.condition.clone(),
            levels: levels.clone(),
            value,
        });
        let cell =
            self.measures.entry(measure.into()).or_default().entry(cell(origin)).or_default();
        cell.entry(origin.participant.clone()).or_default().push(value);
    }

    fn leave_out(&mut self, what: &'static str, count: usize) {
        if count > 0 {
            *self.left_out.entry(what).or_default() += count;
        }
    }
}

fn cell(origin: &RowOrigin) -> DesignCell {
    (origin.group.clone(), origin.condition.clone())
}

pub fn gather(
    root: &Path,
    options: &ReportOptions,
) -> Result<(Vec<Sequence>, Vec<StudyData>), FileError> {
    let folders = read_all(root)?;
    let everyone = participants(&folders)?;
    if everyone.iter().all(|rows| rows.trials.is_empty()) {
        return Err(file_error(
            root,
            None,
            "it has no ID/trials.csv with a trial in it; name the folder that `study run -o` was given",
        ));
    }
    // Each version of each study, with its participants' places among everyone.
    let mut studies = BTreeMap::<_, Vec<Vec<usize>>>::new();
    for (at, rows) in everyone.iter().enumerate() {
        let versions = studies.entry((&rows.origin.study, rows.origin.simulated)).or_default();
        let is_same =
            |it: &&mut Vec<usize>| everyone[it[0]].folder.fingerprint == rows.folder.fingerprint;
        match versions.iter_mut().find(is_same) {
            Some(members) => members.push(at),
            None => versions.push(vec![at]),
        }
    }
    let (mut studies_data, mut sequences) = (Vec::new(), BTreeMap::new());
    for ((study, simulated), all) in studies {
        for (version, members) in (1..).zip(&all) {
            let (study, versions) = (study.clone(), all.len());
            let mut data =
                StudyData { study, simulated, version, versions, ..StudyData::default() };
            let people = Vec::from_iter(members.iter().map(|&at| &everyone[at]));
            let names = Vec::from_iter(people.iter().map(|rows| {
                let mut name = rows.origin.participant.clone();
                if people.iter().filter(|other| other.shares_id(rows)).count() > 1 {
                    name = format!("{name} ({})", rows.folder.name(root));
                    data.renamed.push(name.clone());
                }
                name
            }));
            data.design = AnalysisDesign::of(&people, options)?;
            data.screening = Screening::of(&people, &names, &data.design)?;
            for (person, verdicts) in
                std::mem::take(&mut data.screening.verdicts).into_iter().enumerate()
            {
                let Some(verdicts) = verdicts else { continue };
                sequences.insert(
                    members[person],
                    data.take_participant(people[person], &names[person], &verdicts)?,
                );
            }
            studies_data.push(data);
        }
    }
    Ok((sequences.into_values().flatten().collect(), studies_data))
}

/// Whose a row is, with the participant under the `name` that the report has for them.
fn origin_of(row: &CsvRow<'_>, name: &str) -> Result<RowOrigin, FileError> {
    Ok(RowOrigin { participant: name.into(), ..RowOrigin::of(row)? })
}

fn trials_in<'a>(
    rows: &'a ParticipantRows<'a>,
    condition: &'a str,
) -> impl Iterator<Item = &'a CsvRow<'a>> {
    rows.trials.iter().filter(move |row| {
        Some(row.text("condition")).filter(|it| !it.is_empty()).unwrap_or("all") == condition
    })
}

impl StudyData {
    /// Takes one participant in under this `name`, and gives their sequences.
    fn take_participant(
        &mut self,
        rows: &ParticipantRows<'_>,
        name: &str,
        verdicts: &[Verdict],
    ) -> Result<Vec<Sequence>, FileError> {
        self.leave_out(
            "Rows with the participant, sequence and trial of an earlier one",
            rows.repeated,
        );
        self.leave_out("Rows that were cut short", rows.truncated);
        self.leave_out("Practice trials", rows.practice);
        self.leave_out("Attempts that were skipped, repeated or broken off", rows.skipped);
        let mut has_head = false;
        for row in &rows.trials {
            let seconds = row.number("seconds")?.unwrap_or_default();
            has_head |= row.number("head_lost")?.is_some_and(|lost| lost < seconds - 1e-6);
        }
        self.facts.insert(name.into(), self.design.facts(rows)?);
        let mut times = BTreeMap::<_, Vec<_>>::new();
        for (row, &verdict) in rows.trials.iter().zip(verdicts) {
            let origin = origin_of(row, name)?;
            let curve = times.entry(cell(&origin)).or_default();
            curve.push((row, self.take_trial(row, origin, verdict, has_head)?));
        }
        for (cell, mut curve) in times {
            curve.sort_by(|(left, _), (right, _)| {
                let by = |column| by_number(left.text(column), right.text(column));
                by("sequence").then_with(|| by("trial"))
            });
            self.learning.entry(cell).or_default().push(curve.into_iter().map(|it| it.1).collect());
        }
        self.take_answers(rows, name)?;

        let is_outlier = verdicts.iter().map(|&it| it == Verdict::Outlier);
        let mut sequences = Sequence::all(rows.trials.iter().copied().zip(is_outlier))?;
        for sequence in &mut sequences {
            (sequence.origin.participant, sequence.version) = (name.into(), self.version);
            if sequence.throughput.is_some() {
                let trials = trials_in(rows, &sequence.origin.condition)
                    .filter(|row| row.text("sequence") == sequence.name);
                let place = Place {
                    origin: sequence.origin.clone(),
                    levels: Some(self.design.shared_levels(trials)),
                };
                self.add("throughput", &place, sequence.throughput);
            }
            if let Some(point) = sequence.effective_difficulty.zip(sequence.seconds) {
                self.fitts.entry(cell(&sequence.origin)).or_default().push(point.into());
            } else if sequence.is_pointing {
                self.leave_out("Sequences of one trial or no spread, from throughput", 1);
            }
        }
        Ok(sequences)
    }

    /// Gives the trial's time, if it counts.
    fn take_trial(
        &mut self,
        row: &CsvRow<'_>,
        origin: RowOrigin,
        verdict: Verdict,
        has_head: bool,
    ) -> Result<Option<f64>, FileError> {
        let movement = TrialResult::of(row)?;
        let counts = self.trials.entry(cell(&origin)).or_default();
        *counts.entry(origin.participant.clone()).or_default() += 1;
        self.orders
            .insert(origin.participant.clone(), (origin.group.clone(), row.text("order").into()));
        let place = Place { origin, levels: Some(self.design.levels_in(row)) };
        let seconds = movement.seconds.filter(|_| verdict == Verdict::Kept);
        self.add("seconds", &place, seconds);
        self.add("error", &place, movement.is_error.map(f64::from));
        if movement.seconds.is_none() {
            self.leave_out("Trials that timed out or have no time, from all but the errors", 1);
        } else if verdict == Verdict::Kept {
            for column in AVERAGED {
                self.add(column, &place, row.number(column)?);
            }
        }
        let is_lost = has_lost_tracking(row, has_head)?;
        let has_dropped = row.number("dropped_frames")?.is_some_and(|count| count > 0.0);
        for (is_so, what) in [(is_lost, "lost tracking"), (has_dropped, "dropped frames")] {
            *self.flagged_trials.entry(what).or_default() += usize::from(is_so);
        }
        Ok(seconds)
    }

    fn take_answers(&mut self, rows: &ParticipantRows<'_>, name: &str) -> Result<(), FileError> {
        let mut forms = BTreeMap::<_, BTreeMap<_, _>>::new();
        let mut conditions = BTreeMap::new();
        for row in rows.answers.iter().filter(|row| row.text("questionnaire") != CONSENT) {
            let mut place = Place { origin: origin_of(row, name)?, levels: None };
            let condition = &mut place.origin.condition;
            if matches!(row.text("when"), "before" | "after") {
                *condition = row.text("when").into();
            } else {
                let levels = || self.design.shared_levels(trials_in(rows, condition));
                place.levels =
                    Some(conditions.entry(condition.clone()).or_insert_with(levels).clone());
            }
            let [form, item, response] =
                ["questionnaire", "item", "response"].map(|it| row.text(it));
            let value = row.number("value")?;
            if let Some(standard) =
                StandardQuestionnaire::ALL.into_iter().find(|it| it.name() == form)
            {
                forms.entry((place, standard as usize)).or_default().insert(item, value);
            } else if value.is_some() {
                self.questions.insert(format!("own:{item}"), row.text("question").into());
                self.add(&format!("own:{item}"), &place, value);
            } else if response.is_empty() {
                self.leave_out("Questions that were skipped", 1);
            } else {
                let RowOrigin { group, condition, .. } = &place.origin;
                let key = [item, row.text("question"), group, condition, response];
                *self.choices.entry(key.map(String::from)).or_default() += 1;
            }
        }
        for ((place, standard), answers) in forms {
            let standard = StandardQuestionnaire::ALL[standard];
            let values =
                standard.questions().into_iter().map(|it| *answers.get(it.item.as_str())?);
            let Some(values) = values.collect::<Option<Vec<_>>>() else {
                self.leave_out("Questionnaires that lack an answer", 1);
                continue;
            };
            for (name, score) in standard.scores(&values) {
                self.add(name, &place, Some(score));
            }
            if standard == StandardQuestionnaire::Tlx {
                for (item, value) in answers {
                    self.add(&format!("tlx_{item}"), &place, value);
                }
            }
        }
        Ok(())
    }
}

/// Whether a part that the trial needed was lost, for a moment or throughout.
///
/// Skein 0.1.0 wrote the whole trial's time for a part that nothing tracked. So the other hand counts
/// only if the technique uses it, and the head only if it is needed or the participant `has_head`
/// tracking in some trial.
fn has_lost_tracking(row: &CsvRow<'_>, has_head: bool) -> Result<bool, FileError> {
    let settings =
        TrialSettings { technique: row.text("technique").into(), ..TrialSettings::default() };
    let needs_other = technique::named(&settings.technique).is_err() || settings.is_two_handed();
    let needs_head =
        row.flag("head_tracking")?.unwrap_or(has_head || row.text("display") == "headset");
    let mut is_lost = false;
    for (column, is_needed) in
        [("dominant_lost", true), ("other_lost", needs_other), ("head_lost", needs_head)]
    {
        is_lost |= is_needed && row.number(column)?.is_some_and(|seconds| seconds > 0.0);
    }
    Ok(is_lost)
}
