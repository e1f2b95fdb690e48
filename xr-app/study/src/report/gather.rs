//! Sorting the numbers of results by study, measure, condition and participant.

use std::collections::BTreeMap;
use std::path::Path;

use skein_interact::technique;

use super::participants::{AVERAGED, ParticipantRows, participants, read_all};
use crate::design::TrialSettings;
use crate::design::questionnaire::StandardQuestionnaire;
use crate::results::table::CsvRow;
use crate::results::throughput::{RowOrigin, Sequence, TrialResult};
use crate::{FileError, file_error};

/// A group and a condition.
pub type DesignCell = (String, String);
/// Each participant's numbers in each cell.
pub type CellValues = BTreeMap<DesignCell, BTreeMap<String, Vec<f64>>>;

/// The results of one version of one study, from people or from simulations. Nothing is ever
/// pooled across these.
#[derive(Default)]
pub struct StudyData {
    pub study: String,
    pub simulated: bool,
    /// Which of the study's versions it is, from 1, and how many there are.
    pub version: usize,
    pub versions: usize,
    pub measures: BTreeMap<String, CellValues>,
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
    fn add(&mut self, measure: &str, origin: &RowOrigin, value: Option<f64>) {
        let Some(value) = value else { return };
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

pub fn gather(root: &Path) -> Result<(Vec<Sequence>, Vec<StudyData>), FileError> {
    let folders = read_all(root)?;
    let everyone = participants(&folders)?;
    let (mut studies, mut sequences) = (BTreeMap::<_, Vec<(_, StudyData)>>::new(), Vec::new());
    for rows in &everyone {
        let RowOrigin { study, simulated, participant: id, .. } = &rows.origin;
        let (versions, fingerprint) =
            (studies.entry((study, simulated)).or_default(), &rows.folder.fingerprint);
        let place =
            versions.iter().position(|(other, _)| *other == fingerprint).unwrap_or_else(|| {
                let (study, simulated, version) = (study.clone(), *simulated, versions.len() + 1);
                versions.push((
                    fingerprint,
                    StudyData { study, simulated, version, ..StudyData::default() },
                ));
                version - 1
            });
        let (data, mut name) = (&mut versions[place].1, id.clone());
        if everyone.iter().filter(|other| other.shares_id(rows)).count() > 1 {
            name = format!("{id} ({})", rows.folder.name(root));
            data.renamed.push(name.clone());
        }
        sequences.extend(data.take_participant(rows, &name)?);
    }
    if sequences.is_empty() {
        return Err(file_error(
            root,
            None,
            "it has no ID/trials.csv with a trial in it; name the folder that `study run -o` was given",
        ));
    }
    let studies_data = studies.into_values().flat_map(|all| {
        let versions = all.len();
        all.into_iter().map(move |(_, data)| StudyData { versions, ..data })
    });
    Ok((sequences, studies_data.collect()))
}

/// Whose a row is, with the participant under the `name` that the report has for them.
fn origin_of(row: &CsvRow<'_>, name: &str) -> Result<RowOrigin, FileError> {
    Ok(RowOrigin { participant: name.into(), ..RowOrigin::of(row)? })
}

impl StudyData {
    /// Takes one participant in under this `name`, and gives their sequences.
    fn take_participant(
        &mut self,
        rows: &ParticipantRows<'_>,
        name: &str,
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
        for row in &rows.trials {
            self.take_trial(row, origin_of(row, name)?, has_head)?;
        }
        self.take_answers(&rows.answers, name)?;

        let mut sequences = Sequence::all(rows.trials.iter().copied())?;
        for sequence in &mut sequences {
            (sequence.origin.participant, sequence.version) = (name.into(), self.version);
            self.add("throughput", &sequence.origin, sequence.throughput);
            if let Some(point) = sequence.effective_difficulty.zip(sequence.seconds) {
                self.fitts.entry(cell(&sequence.origin)).or_default().push(point.into());
            } else if sequence.is_pointing {
                self.leave_out("Sequences of one trial or no spread, from throughput", 1);
            }
        }
        Ok(sequences)
    }

    fn take_trial(
        &mut self,
        row: &CsvRow<'_>,
        origin: RowOrigin,
        has_head: bool,
    ) -> Result<(), FileError> {
        let movement = TrialResult::of(row)?;
        let counts = self.trials.entry(cell(&origin)).or_default();
        *counts.entry(origin.participant.clone()).or_default() += 1;
        self.orders
            .insert(origin.participant.clone(), (origin.group.clone(), row.text("order").into()));
        self.add("seconds", &origin, movement.seconds);
        self.add("error", &origin, movement.is_error.map(f64::from));
        if movement.seconds.is_none() {
            self.leave_out("Trials that timed out or have no time, from all but the errors", 1);
        } else {
            for column in AVERAGED {
                self.add(column, &origin, row.number(column)?);
            }
        }
        let is_lost = has_lost_tracking(row, has_head)?;
        let has_dropped = row.number("dropped_frames")?.is_some_and(|count| count > 0.0);
        for (is_so, what) in [(is_lost, "lost tracking"), (has_dropped, "dropped frames")] {
            *self.flagged_trials.entry(what).or_default() += usize::from(is_so);
        }
        Ok(())
    }

    fn take_answers(&mut self, rows: &[CsvRow<'_>], name: &str) -> Result<(), FileError> {
        let mut forms = BTreeMap::<_, BTreeMap<_, _>>::new();
        for row in rows {
            let mut origin = origin_of(row, name)?;
            if matches!(row.text("when"), "before" | "after") {
                origin.condition = row.text("when").into();
            }
            let [form, item, response] =
                ["questionnaire", "item", "response"].map(|it| row.text(it));
            let value = row.number("value")?;
            if let Some(standard) =
                StandardQuestionnaire::ALL.into_iter().find(|it| it.name() == form)
            {
                forms.entry((origin, standard as usize)).or_default().insert(item, value);
            } else if value.is_some() {
                self.questions.insert(format!("own:{item}"), row.text("question").into());
                self.add(&format!("own:{item}"), &origin, value);
            } else if response.is_empty() {
                self.leave_out("Questions that were skipped", 1);
            } else {
                let key = [item, row.text("question"), &origin.group, &origin.condition, response];
                *self.choices.entry(key.map(String::from)).or_default() += 1;
            }
        }
        for ((origin, standard), answers) in forms {
            let standard = StandardQuestionnaire::ALL[standard];
            let values =
                standard.questions().into_iter().map(|it| *answers.get(it.item.as_str())?);
            let Some(values) = values.collect::<Option<Vec<_>>>() else {
                self.leave_out("Questionnaires that lack an answer", 1);
                continue;
            };
            for (name, score) in standard.scores(&values) {
                self.add(name, &origin, Some(score));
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
