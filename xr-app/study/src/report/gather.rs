//! Reading results, and sorting their numbers by study, measure, condition and participant.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::design::questionnaire::Standard;
use crate::results::Sheet;
use crate::results::table::{Cells, Table};
use crate::results::throughput::{Movement, Origin, REQUIRED, Sequence};
use crate::{FileError, check_version, file_error, read_text};

const DEEPEST: usize = 3;
/// The columns of `trials.csv` that are analysed as they are.
const AVERAGED: [&str; 7] = [
    "both_moving",
    "dominant_path",
    "other_path",
    "final_distance",
    "final_angle",
    "translation_inefficiency",
    "rotation_inefficiency",
];

/// A study's name, and whether its data are simulated. Nothing is ever pooled across these.
pub type PoolKey = (String, bool);
/// A group and a condition.
pub type Cell = (String, String);
/// Each participant's numbers in each cell.
pub type Values = BTreeMap<Cell, BTreeMap<String, Vec<f64>>>;

/// All that is known of one study.
#[derive(Default)]
pub struct Pool {
    pub measures: BTreeMap<String, Values>,
    /// Each participant's trials in each cell.
    pub trials: BTreeMap<Cell, BTreeMap<String, usize>>,
    /// The effective difficulty and the mean time of each sequence.
    pub fitts: BTreeMap<Cell, Vec<[f64; 2]>>,
    /// By the question's name and text, the group, the condition and the answer.
    pub choices: BTreeMap<[String; 5], usize>,
    /// The researcher's own questions, by their measures' names.
    pub questions: BTreeMap<String, String>,
    /// Each participant's group and row of the Latin square.
    pub orders: BTreeMap<String, (String, String)>,
    /// The different study files that were run, each with its `--set` flags and its graphs' hashes.
    pub designs: BTreeSet<[String; 3]>,
    /// How many of what were left out.
    pub left_out: BTreeMap<&'static str, usize>,
    /// How many of what were kept, though they may be spoilt.
    pub doubts: BTreeMap<&'static str, usize>,
}

impl Pool {
    fn add(&mut self, measure: &str, origin: &Origin, value: Option<f64>) {
        let Some(value) = value else { return };
        let cell =
            self.measures.entry(measure.into()).or_default().entry(cell(origin)).or_default();
        cell.entry(origin.participant.clone()).or_default().push(value);
    }

    fn leave_out(&mut self, what: &'static str) {
        *self.left_out.entry(what).or_default() += 1;
    }
}

fn cell(origin: &Origin) -> Cell {
    (origin.group.clone(), origin.condition.clone())
}

#[derive(Default)]
struct Gatherer {
    pools: BTreeMap<PoolKey, Pool>,
    /// The trials and the answers so far, so that a copy of a folder does not count twice.
    seen: BTreeSet<(Origin, String, String)>,
    sequences: Vec<Sequence>,
}

pub fn gather(root: &Path) -> Result<(Vec<Sequence>, BTreeMap<PoolKey, Pool>), FileError> {
    let (mut folders, mut gatherer) = (Vec::new(), Gatherer::default());
    if !root.is_file() {
        find(root, 0, &mut folders)?;
    }
    folders.iter().try_for_each(|folder| gatherer.folder(folder))?;
    if gatherer.sequences.is_empty() {
        return Err(file_error(
            root,
            None,
            "it has no ID/trials.csv with a trial in it; name the folder that `study run -o` was given",
        ));
    }
    Ok((gatherer.sequences, gatherer.pools))
}

fn find(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) -> Result<(), FileError> {
    let entries = fs::read_dir(folder).map_err(|error| file_error(folder, None, error))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    found.extend(folder.join(Sheet::Trials.file()).is_file().then(|| folder.to_owned()));
    let mut inner = paths.iter().filter(|path| depth < DEEPEST && path.is_dir());
    inner.try_for_each(|path| find(path, depth + 1, found))
}

impl Gatherer {
    fn pool(&mut self, origin: &Origin) -> &mut Pool {
        self.pools.entry((origin.study.clone(), origin.simulated)).or_default()
    }

    fn folder(&mut self, folder: &Path) -> Result<(), FileError> {
        let run = read_text(&folder.join("run.json")).unwrap_or_default();
        let run: serde_json::Value = serde_json::from_str(&run).unwrap_or_default();
        check_version(&folder.join("run.json"), run["skein"].as_u64().unwrap_or_default())?;
        let optional = |sheet: Sheet| {
            let path = folder.join(sheet.file());
            path.is_file().then(|| Table::read(&path, &["simulated"])).transpose()
        };

        let (trials, mut kept) =
            (Table::read(&folder.join(Sheet::Trials.file()), &REQUIRED)?, vec![]);
        for row in trials.rows() {
            if self.trial(&row)? {
                kept.push(row);
            }
        }
        if let Some(origin) = kept.first().map(Origin::of).transpose()? {
            let pool = self.pool(&origin);
            trials.torn.into_iter().for_each(|_| pool.leave_out("Rows that were cut short"));
            // A left-handed participant has the same study as the others.
            let flags =
                run["overrides"].as_array().into_iter().flatten().filter_map(|it| it.as_str());
            let flags = flags.filter(|flag| !flag.starts_with("handedness=")).collect();
            let graphs = run["graphs"].as_object().into_iter().flatten();
            let graphs = graphs.filter_map(|(_, hash)| hash.as_str()).collect();
            let text = read_text(&folder.join("study.toml"));
            pool.designs.extend(text.map(|text| [text, flags, graphs]));
        }
        for sequence in Sequence::all(kept.into_iter())? {
            let (origin, pool) = (&sequence.origin, self.pool(&sequence.origin));
            pool.add("throughput", origin, sequence.throughput);
            if let Some(point) = sequence.effective_difficulty.zip(sequence.seconds) {
                pool.fitts.entry(cell(origin)).or_default().push(point.into());
            } else if sequence.is_pointing {
                pool.leave_out("Sequences of one trial or no spread, from throughput");
            }
            self.sequences.push(sequence);
        }
        for (sheet, what) in [
            (Sheet::Practice, "Practice trials"),
            (Sheet::Skipped, "Attempts that were skipped, repeated or broken off"),
        ] {
            for row in optional(sheet)?.iter().flat_map(Table::rows) {
                self.pool(&Origin::of(&row)?).leave_out(what);
            }
        }
        optional(Sheet::Questionnaires)?.map_or(Ok(()), |answers| self.answers(&answers))
    }

    /// Takes a trial in, unless it has been seen before.
    fn trial(&mut self, row: &Cells<'_>) -> Result<bool, FileError> {
        let (origin, movement) = (Origin::of(row)?, Movement::of(row)?);
        let is_new = self.seen.insert((
            origin.clone(),
            row.text("sequence").into(),
            row.text("trial").into(),
        ));
        let pool = self.pool(&origin);
        if !is_new && !row.text("trial").is_empty() {
            pool.leave_out("Rows with the participant, sequence and trial of an earlier one");
            return Ok(false);
        }
        let counts = pool.trials.entry(cell(&origin)).or_default();
        *counts.entry(origin.participant.clone()).or_default() += 1;
        pool.orders
            .insert(origin.participant.clone(), (origin.group.clone(), row.text("order").into()));
        pool.add("seconds", &origin, movement.seconds);
        pool.add("error", &origin, movement.is_error.map(f64::from));
        if movement.seconds.is_none() {
            pool.leave_out("Trials that timed out or have no time, from all but the errors");
        } else {
            for column in AVERAGED {
                pool.add(column, &origin, row.number(column)?);
            }
        }
        // A part that was never tracked was not lost.
        let whole = row.number("seconds")?.unwrap_or_default() - 1e-6;
        let mut is_lost = false;
        for column in ["dominant_lost", "other_lost", "head_lost"] {
            is_lost |= row.number(column)?.is_some_and(|lost| lost > 0.0 && lost < whole);
        }
        let has_dropped = row.number("dropped_frames")?.is_some_and(|count| count > 0.0);
        for (is_so, what) in [(is_lost, "lost tracking"), (has_dropped, "dropped frames")] {
            *pool.doubts.entry(what).or_default() += usize::from(is_so);
        }
        Ok(true)
    }

    fn answers(&mut self, table: &Table) -> Result<(), FileError> {
        let mut forms = BTreeMap::<_, BTreeMap<_, _>>::new();
        for row in table.rows() {
            let mut origin = Origin::of(&row)?;
            if matches!(row.text("when"), "before" | "after") {
                origin.condition = row.text("when").into();
            }
            let [form, item, response] =
                ["questionnaire", "item", "response"].map(|it| row.text(it));
            if !self.seen.insert((origin.clone(), form.into(), item.into())) {
                continue;
            }
            let (value, pool) = (row.number("value")?, self.pool(&origin));
            if let Some(standard) = Standard::ALL.into_iter().find(|it| it.name() == form) {
                forms.entry((origin, standard as usize)).or_default().insert(item, value);
            } else if value.is_some() {
                pool.questions.insert(format!("own:{item}"), row.text("question").into());
                pool.add(&format!("own:{item}"), &origin, value);
            } else if response.is_empty() {
                pool.leave_out("Questions that were skipped");
            } else {
                let key = [item, row.text("question"), &origin.group, &origin.condition, response];
                let key = key.map(String::from);
                *pool.choices.entry(key).or_default() += 1;
            }
        }
        for ((origin, standard), answers) in forms {
            let (standard, pool) = (Standard::ALL[standard], self.pool(&origin));
            let values =
                standard.questions().into_iter().map(|it| *answers.get(it.item.as_str())?);
            match values.collect::<Option<Vec<_>>>() {
                None => pool.leave_out("Questionnaires that lack an answer"),
                Some(values) => {
                    let scores = standard.scores(&values).into_iter();
                    scores.for_each(|(name, score)| pool.add(name, &origin, Some(score)));
                }
            }
        }
        Ok(())
    }
}
