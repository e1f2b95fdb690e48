//! Reading folders of results, and telling whose each row is.
//!
//! An id alone does not name a person: two sites may each have a P1. Nor does a folder, which may be
//! a copy, or in a table from elsewhere one session of several. The rows themselves decide.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::results::ResultFile;
use crate::results::run_record::Fingerprint;
use crate::results::table::{CsvRow, CsvTable};
use crate::results::throughput::{REQUIRED, RowOrigin};
use crate::{FileError, file_error};

const MAX_DEPTH: usize = 3;
/// The columns of `trials.csv` that are analysed as they are.
pub const AVERAGED: [&str; 12] = [
    "bearing_error",
    "response_seconds",
    "other_lead",
    "overlap",
    "other_share",
    "both_moving",
    "dominant_path",
    "other_path",
    "final_distance",
    "final_angle",
    "translation_inefficiency",
    "rotation_inefficiency",
];

/// The tables of one folder that has a `trials.csv`.
pub struct ResultTables {
    pub path: PathBuf,
    /// `None` for a table from elsewhere.
    pub fingerprint: Option<Fingerprint>,
    tables: Vec<(ResultFile, CsvTable)>,
}

/// One person's, or one simulation's, rows in one version of one study.
pub struct ParticipantRows<'a> {
    /// The rows' origin, whose `participant` is the id and whose `condition` means nothing.
    pub origin: RowOrigin,
    /// The first that holds them.
    pub folder: &'a ResultTables,
    pub trials: Vec<CsvRow<'a>>,
    pub answers: Vec<CsvRow<'a>>,
    pub practice: usize,
    pub skipped: usize,
    /// The rows of trials that were copies of others, and those that were cut short.
    pub repeated: usize,
    pub truncated: usize,
}

/// Reads every folder that has a `trials.csv`, from `root` down.
pub fn read_all(root: &Path) -> Result<Vec<ResultTables>, FileError> {
    let mut folders = Vec::new();
    if !root.is_file() {
        find(root, 0, &mut folders)?;
    }
    folders.into_iter().map(ResultTables::read).collect()
}

/// The folders from `root` down whose tables have rows of this `id`.
pub fn folders_with(root: &Path, id: &str) -> Result<Vec<PathBuf>, FileError> {
    let has_id = |folder: &ResultTables| {
        folder.tables.iter().flat_map(|it| it.1.rows()).any(|row| row.text("participant") == id)
    };
    Ok(read_all(root)?.into_iter().filter(has_id).map(|folder| folder.path).collect())
}

fn find(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) -> Result<(), FileError> {
    let entries = fs::read_dir(folder).map_err(|error| file_error(folder, None, error))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    found.extend(folder.join(ResultFile::Trials.file()).is_file().then(|| folder.to_owned()));
    let mut inner = paths.iter().filter(|path| depth < MAX_DEPTH && path.is_dir());
    inner.try_for_each(|path| find(path, depth + 1, found))
}

impl ResultTables {
    fn read(path: PathBuf) -> Result<Self, FileError> {
        let mut tables = Vec::new();
        let fingerprint = Fingerprint::read(&path)?;
        for sheet in [
            ResultFile::Trials,
            ResultFile::Practice,
            ResultFile::Skipped,
            ResultFile::Questionnaires,
        ] {
            let required: &[&str] =
                if sheet == ResultFile::Trials { &REQUIRED } else { &["simulated"] };
            let file = path.join(sheet.file());
            if file.is_file() {
                tables.push((sheet, CsvTable::read(&file, required)?));
            }
        }
        Ok(Self { path, fingerprint, tables })
    }

    /// The folder's path below `root`, with forward slashes.
    pub fn name(&self, root: &Path) -> String {
        let parts = self.path.strip_prefix(root).unwrap_or(&self.path).iter();
        let name = Vec::from_iter(parts.map(|part| part.to_string_lossy())).join("/");
        if name.is_empty() { ".".into() } else { name }
    }

    /// The folder's rows, by participant.
    fn participants(&self) -> Result<Vec<ParticipantRows<'_>>, FileError> {
        let (mut all, mut places) = (Vec::<ParticipantRows>::new(), BTreeMap::new());
        for (sheet, table) in &self.tables {
            for row in table.rows() {
                let origin = RowOrigin::of(&row)?;
                let key = (origin.study.clone(), origin.simulated, origin.participant.clone());
                let place = *places.entry(key).or_insert(all.len());
                if place == all.len() {
                    all.push(ParticipantRows::new(origin, self));
                }
                match sheet {
                    ResultFile::Trials => all[place].trials.push(row),
                    ResultFile::Practice => all[place].practice += 1,
                    ResultFile::Skipped => all[place].skipped += 1,
                    _ => all[place].answers.push(row),
                }
            }
            if let (ResultFile::Trials, Some(_), Some(last)) =
                (sheet, table.truncated, all.last_mut())
            {
                last.truncated += 1;
            }
        }
        Ok(all)
    }
}

/// Everyone who has rows in these folders, each once and with each row once.
pub fn participants(folders: &[ResultTables]) -> Result<Vec<ParticipantRows<'_>>, FileError> {
    let mut all: Vec<ParticipantRows> = Vec::new();
    for folder in folders {
        for found in folder.participants()? {
            match all.iter_mut().find(|earlier| earlier.is_same_person(&found)) {
                Some(earlier) => earlier.merge(found),
                None => all.push(found),
            }
        }
    }
    all.iter_mut().try_for_each(ParticipantRows::drop_repeats)?;
    Ok(all)
}

impl<'a> ParticipantRows<'a> {
    fn new(origin: RowOrigin, folder: &'a ResultTables) -> Self {
        let (trials, answers, [practice, skipped, repeated, truncated]) = Default::default();
        Self { origin, folder, trials, answers, practice, skipped, repeated, truncated }
    }

    /// Their answer to the researcher's own question of this name, which was asked once.
    pub fn answer_to(&self, name: &str) -> Option<&CsvRow<'a>> {
        let is_it = |row: &&CsvRow<'_>| {
            [row.text("questionnaire"), row.text("item")] == ["own", name]
                && row.text("when") != "after_condition"
        };
        self.answers.iter().find(is_it)
    }

    /// Whether the two have one id in one version of one study.
    pub fn shares_id(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| {
            (&it.origin.participant, &it.origin.study, it.origin.simulated, &it.folder.fingerprint)
        });
        ours == theirs
    }

    /// One person has one result for each trial and each question, so a contradiction shows two.
    fn is_same_person(&self, other: &Self) -> bool {
        if !self.shares_id(other) {
            return false;
        }
        let trials = BTreeMap::from_iter(self.trials.iter().map(|row| (trial_key(row), row)));
        let answers = BTreeMap::from_iter(self.answers.iter().map(|row| (answer_key(row), row)));
        let of_trials =
            other.trials.iter().filter_map(|row| Some((row, *trials.get(&trial_key(row))?)));
        let of_answers =
            other.answers.iter().filter_map(|row| Some((row, *answers.get(&answer_key(row))?)));
        let mut shared = of_trials.chain(of_answers).peekable();
        // Skein keeps all of a person's rows in one folder, so another of theirs can only be a copy.
        let may_be_one = shared.peek().is_some() || self.folder.fingerprint.is_none();
        let [ours, theirs] = [self, other].map(|it| &it.origin.group);
        may_be_one && ours == theirs && shared.all(|(left, right)| agree(left, right))
    }

    fn merge(&mut self, other: Self) {
        self.trials.extend(other.trials);
        self.answers.extend(other.answers);
        self.practice = self.practice.max(other.practice);
        self.skipped = self.skipped.max(other.skipped);
        self.truncated += other.truncated;
    }

    fn drop_repeats(&mut self) -> Result<(), FileError> {
        let before = self.trials.len();
        self.trials = without_repeats(&self.trials, |row| {
            let [sequence, trial] = trial_key(row);
            (!trial.is_empty()).then(|| [row.text("condition"), sequence, trial, ""])
        })?;
        self.repeated = before - self.trials.len();
        self.answers = without_repeats(&self.answers, |row| Some(answer_key(row)))?;
        Ok(())
    }
}

/// The first row with each key. Two that have one key and disagree cannot be one person's.
fn without_repeats<'a>(
    rows: &[CsvRow<'a>],
    key: impl Fn(&CsvRow<'a>) -> Option<[&'a str; 4]>,
) -> Result<Vec<CsvRow<'a>>, FileError> {
    let (mut kept, mut seen) = (Vec::new(), BTreeMap::new());
    for row in rows {
        match key(row).and_then(|key| seen.insert(key, row)) {
            None => kept.push(*row),
            Some(earlier) if agree(earlier, row) => {}
            Some(earlier) => {
                return Err(row.error(format!(
                    "line {} has another result of {:?} for the same trial or question; give each \
                     person an id of their own, and each of their sequences a number of its own",
                    earlier.line(),
                    row.text("participant"),
                )));
            }
        }
    }
    Ok(kept)
}

fn trial_key<'a>(row: &CsvRow<'a>) -> [&'a str; 2] {
    // A tool that holds all numbers as floats writes 1 as `1.0`.
    ["sequence", "trial"]
        .map(|column| row.text(column))
        .map(|it| it.strip_suffix(".0").unwrap_or(it))
}

fn answer_key<'a>(row: &CsvRow<'a>) -> [&'a str; 4] {
    ["when", "condition", "questionnaire", "item"].map(|column| row.text(column))
}

/// Whether two rows hold the same result, even if a spreadsheet has saved one of them.
fn agree(left: &CsvRow<'_>, right: &CsvRow<'_>) -> bool {
    let results = ["condition", "seconds", "select_x", "select_y", "select_z", "response", "value"];
    let is_same = |column: &str| match (left.number(column), right.number(column)) {
        (Ok(Some(left)), Ok(Some(right))) => (left - right).abs() <= 1e-6 * left.abs().max(1.0),
        (Ok(None), Ok(None)) => true,
        _ => left.text(column) == right.text(column),
    };
    left.flag("error").ok() == right.flag("error").ok()
        && results.into_iter().chain(AVERAGED).all(is_same)
}
