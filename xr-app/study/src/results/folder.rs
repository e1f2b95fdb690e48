//! One participant's folder, which only its owner can read. A row is whole and on disk before the next is begun.

use std::collections::BTreeMap;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use skein_formats::atomic;

use super::restore::{read_whole_rows, restored_line};
use super::run_record::{Fingerprint, RunRecord};
use super::table::{self, CsvRow, CsvTable};
use super::throughput::{REQUIRED, Sequence};
use super::{ResultFile, ResultRecord, ResultRow};
use crate::design::TaskKind;
use crate::{FileError, Participant, Study, VERSION, file_error, read_text};

/// The longest id, in bytes. With each of them escaped, the folder's name is still short enough.
const MAX_ID_BYTES: usize = 80;

/// How far a participant has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StudyProgress {
    /// How many steps of the schedule are done.
    pub next: usize,
    /// How many attempts at the next were broken off.
    pub attempts: usize,
    /// Which start of the program this is, from 1.
    pub launch: usize,
}

/// A participant's folder, which no other run can open meanwhile. If the study asks for consent and
/// none is stored, dropping this deletes the folder again.
pub struct ParticipantFolder {
    path: PathBuf,
    task: TaskKind,
    is_simulated: bool,
    /// The sequence of the last row, if `sequences.csv` does not have that row yet.
    open_sequence: Option<String>,
    /// The last step that has an answer, or had any row when this launch began.
    answered: usize,
    asks_consent: bool,
    _lock: File,
}

impl Drop for ParticipantFolder {
    fn drop(&mut self) {
        // Consent is the first step.
        if !self.asks_consent || self.answered > 0 {
            return;
        }
        // Only Skein's own files go, and whoever ran the study can tell if the folder stays.
        let launches = (1..).map(launch_file).take_while(|it| self.path.join(it).exists());
        let files = ResultFile::ALL.map(ResultFile::file).into_iter().chain([
            "dictionary.csv",
            "study.toml",
            "run.json",
            ".lock",
        ]);
        for name in files.map(String::from).chain(launches) {
            let _absent = fs::remove_file(self.path.join(name));
        }
        for folder in [&self.path.join("recordings"), &self.path] {
            let _not_empty = fs::remove_dir(folder);
        }
    }
}

impl ParticipantFolder {
    /// Where the results of the participant with this `id` are. Whatever could make a path of the
    /// id is written as in a URL, so the folder is always right inside `results`.
    pub fn path(results: &Path, id: &str) -> PathBuf {
        let stem = id.split('.').next().unwrap_or_default().to_uppercase();
        let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
        let is_device = ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
            || port.is_some_and(|port| port.len() == 1 && port.parse::<u8>().is_ok());
        let mut name = String::new();
        for (at, letter) in id.char_indices() {
            let is_inner = at > 0 && at + 1 < id.len();
            let is_safe =
                letter.is_alphanumeric() || letter == '_' || is_inner && " .-".contains(letter);
            if is_safe && !(is_device && at == 0) {
                name.push(letter);
            } else {
                name.extend(letter.to_string().bytes().map(|byte| format!("%{byte:02X}")));
            }
        }
        results.join(name)
    }

    /// Who the participant with this `id` is, and how far they have come. Without a `number`, it is
    /// as [`number_for`](Self::number_for) says. It fails if a run would mix with an earlier one's
    /// results, and it changes nothing.
    pub fn find(
        results: &Path,
        study: &Study,
        id: &str,
        number: Option<u32>,
        simulated: bool,
    ) -> Result<(Participant, StudyProgress), FileError> {
        let path = Self::path(results, id);
        let refuse = |cause: &str| Err(file_error(&path, None, cause));
        if id.is_empty()
            || id != id.trim()
            || id.len() > MAX_ID_BYTES
            || id.contains(char::is_control)
        {
            let cause = format!(
                "an id is one line of 1 to {MAX_ID_BYTES} bytes, with no space at its ends"
            );
            return Err(file_error(results, None, cause));
        }
        let Some(run) = RunRecord::read(&path)? else {
            if ResultFile::ALL.iter().any(|sheet| path.join(sheet.file()).exists()) {
                return refuse("it holds results and no run.json; choose another id or folder");
            }
            let number =
                number.map_or_else(|| Self::number_for(results, study, id, simulated), Ok)?;
            return Ok((
                Participant { id: id.into(), number, simulated },
                StudyProgress { launch: 1, ..StudyProgress::default() },
            ));
        };
        let earlier = &run.participant;
        if earlier.id != id {
            refuse(&format!("it holds the results of {:?}; choose another id", earlier.id))
        } else if earlier.simulated != simulated {
            refuse("simulated results and a person's cannot share a folder; choose another id")
        } else if number.is_some_and(|number| number != earlier.number) {
            refuse(&format!(
                "this participant began as number {}; leave `--number` out",
                earlier.number
            ))
        } else if read_text(&path.join("study.toml"))? != study.text
            || run.overrides != study.overrides
        {
            refuse(
                "this participant began with another study file or other `--set` flags, which its \
                 study.toml and run.json have; choose another id or folder",
            )
        } else if let Some(name) = changed_file(&run.graphs, &study.file_hashes()) {
            refuse(&format!(
                "{name} has changed since this participant began; put the old one back, or choose \
                 another id or folder"
            ))
        } else {
            let progress = progress(&path)?;
            if progress.next >= study.schedule(earlier).steps.len() {
                return refuse(
                    "this participant has finished, and no run overwrites another; choose another id or folder",
                );
            }
            Ok((run.participant, progress))
        }
    }

    /// The number that the participant with this `id` has, or else would be dealt now.
    pub fn number_for(
        results: &Path,
        study: &Study,
        id: &str,
        simulated: bool,
    ) -> Result<u32, FileError> {
        if let Some(run) = RunRecord::read(&Self::path(results, id))? {
            return Ok(run.participant.number);
        }
        let taken = numbers(results, study, simulated).map_err(|mut error| {
            error.cause +=
                "; without the others' numbers the design cannot be balanced, so give `--number`";
            error
        })?;
        Ok(study.next_number(&taken, Self::number_in(id)))
    }

    /// The number that ends an id such as `P07`.
    pub fn number_in(id: &str) -> Option<u32> {
        let stem = id.trim_end_matches(|letter: char| letter.is_ascii_digit());
        id[stem.len()..].parse().ok().filter(|&number| number > 0)
    }

    /// Makes the folder or takes it up again, and stores what this launch's `equipment` is. Its
    /// arguments and the rest of its result are those of [`find`](Self::find).
    pub fn open(
        results: &Path,
        study: &Study,
        id: &str,
        number: Option<u32>,
        simulated: bool,
        equipment: &serde_json::Value,
    ) -> Result<(Self, Participant, StudyProgress), FileError> {
        let path = Self::path(results, id);
        let to_error = |error: io::Error| file_error(&path, None, error);
        create_private_folder(&path.join("recordings")).map_err(to_error)?;
        // Runs that start together take turns, so that each is dealt with the others in view. Not
        // every system can lock a folder.
        let _turn = File::open(results).and_then(|results| results.lock().map(|()| results));
        let lock = open_private(&path.join(".lock")).map_err(to_error)?;
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            return Err(file_error(&path, None, "another run is writing these results now"));
        }
        // Only under the lock is it certain how far the participant has come.
        let (participant, progress) = Self::find(results, study, id, number, simulated)?;
        close_to_others(&path);
        let folder = Self {
            path,
            task: study.task,
            is_simulated: simulated,
            open_sequence: None,
            answered: progress.next,
            asks_consent: study.consent.is_some(),
            _lock: lock,
        };

        let json = |value: serde_json::Value| format!("{value:#}\n");
        if RunRecord::read(&folder.path)?.is_none() {
            let run = RunRecord::new(study, &participant);
            folder.replace("study.toml", &study.text)?;
            folder.keep_techniques(study).map_err(|error| file_error(&folder.path, None, error))?;
            folder.replace("run.json", &json(serde_json::json!(run)))?;
        }
        folder.replace("dictionary.csv", &dictionary(study.task))?;
        let since = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
        let launch = serde_json::json!({
            "skein": VERSION,
            "version": env!("CARGO_PKG_VERSION"),
            "unix_time": since.as_secs(),
            "simulated": simulated,
            "equipment": equipment,
        });
        folder.replace(&launch_file(progress.launch), &json(launch))?;
        let known = [("study", study.name.as_str()), ("participant", id)];
        for sheet in ResultFile::ALL.into_iter().filter(|&it| it != ResultFile::Sequences) {
            folder.prepare(sheet, &known, progress.launch)?;
        }
        folder.write_sequences()?;
        Ok((folder, participant, progress))
    }

    /// Stores a trial's files, and then its row.
    pub fn store(
        &mut self,
        ResultRecord { sheet, mut row, trace }: ResultRecord,
    ) -> Result<(), FileError> {
        if let Some(trace) = trace {
            let [step, launch, attempt] = ["step", "launch", "attempt"].map(|it| row.0[it].clone());
            let files = trace.files(self.is_simulated);
            for (column, ending, bytes) in files.map_err(|it| file_error(&self.path, None, it))? {
                let name = format!("recordings/{step:0>4}-{launch}-{attempt}.{ending}");
                self.append(&name, &bytes)?;
                row.text(column, &name);
            }
        }
        if sheet == ResultFile::Questionnaires {
            let step = row.0["step"].parse().unwrap_or_default();
            if step <= self.answered {
                return self.replace_answer(&row);
            }
            self.answered = step;
        }
        self.append(sheet.file(), self.line(sheet, &row).as_bytes())?;
        let sequence = row.0.remove("sequence").filter(|_| sheet == ResultFile::Trials);
        let before = std::mem::replace(&mut self.open_sequence, sequence);
        if before.is_some() && before != self.open_sequence {
            self.write_sequences()
        } else {
            Ok(())
        }
    }

    /// Puts an answer in the place of the one that the participant went back to.
    fn replace_answer(&self, answer: &ResultRow) -> Result<(), FileError> {
        let sheet = ResultFile::Questionnaires;
        let columns = Vec::from_iter(sheet.columns(self.task).iter().map(|column| column.0));
        let (mut text, mut new) = (self.header(sheet), Some(self.line(sheet, answer)));
        let known = ["study", "participant"];
        for row in read_whole_rows(&self.path.join(sheet.file()))?.rows() {
            let line = new.take_if(|_| row.text("step") == answer.0["step"]);
            text += &line.unwrap_or_else(|| {
                restored_line(&row, &columns, &known.map(|it| (it, row.text(it))))
            });
        }
        self.replace(sheet.file(), &(text + &new.unwrap_or_default()))
    }

    /// Gives a new table its header, and takes from an old one a row that was cut short. One
    /// that a spreadsheet or an older Skein saved is written anew, and kept beside that as it was.
    fn prepare(
        &self,
        sheet: ResultFile,
        known: &[(&str, &str)],
        launch: usize,
    ) -> Result<(), FileError> {
        let (path, header) = (self.path.join(sheet.file()), self.header(sheet));
        if !path.exists() {
            return self.replace(sheet.file(), &header);
        }
        let to_error = |error| file_error(&path, None, error);
        let bytes = fs::read(&path).map_err(to_error)?;
        let (old, columns) = (read_whole_rows(&path)?, sheet.columns(self.task));
        let is_respelt = |row: CsvRow<'_>| {
            !["true", "false"].contains(&row.text("simulated"))
                || known.iter().any(|&(column, text)| row.text(column) != text.trim())
        };
        if !bytes.starts_with(header.as_bytes()) || old.rows().any(is_respelt) {
            let columns = Vec::from_iter(columns.iter().map(|column| column.0));
            let lines = old.rows().map(|row| restored_line(&row, &columns, known));
            let copy = self.path.join(format!("{}.before-launch-{launch}", sheet.file()));
            atomic::write_private(&copy, |out| out.write_all(&bytes))
                .map_err(|error| file_error(&copy, None, error))?;
            return self.replace(sheet.file(), &(header + &String::from_iter(lines)));
        }
        let file = OpenOptions::new().write(true).open(&path).map_err(to_error)?;
        file.set_len(table::whole_lines(&bytes) as u64).map_err(to_error)
    }

    fn write_sequences(&self) -> Result<(), FileError> {
        let rows = Sequence::rows(&CsvTable::read(
            &self.path.join(ResultFile::Trials.file()),
            &REQUIRED,
        )?)?;
        let lines: String = rows.iter().map(|row| self.line(ResultFile::Sequences, row)).collect();
        self.replace(ResultFile::Sequences.file(), &(self.header(ResultFile::Sequences) + &lines))
    }

    fn header(&self, sheet: ResultFile) -> String {
        table::line(sheet.columns(self.task).iter().map(|column| column.0))
    }

    fn line(&self, sheet: ResultFile, row: &ResultRow) -> String {
        let columns = sheet.columns(self.task);
        debug_assert!(row.0.keys().all(|key| columns.iter().any(|it| it.0 == *key)), "{row:?}");
        table::line(columns.iter().map(|column| row.0.get(column.0).map_or("", String::as_str)))
    }

    /// A simulation can be run again, so it does not wait for the disk.
    fn append(&self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        let path = self.path.join(name);
        let written = open_private(&path).and_then(|mut file| {
            file.write_all(bytes)?;
            if self.is_simulated { Ok(()) } else { file.sync_data() }
        });
        written.map_err(|error| file_error(&path, None, error))
    }

    /// Copies the researcher's own techniques, without which no recording can be replayed.
    fn keep_techniques(&self, study: &Study) -> io::Result<()> {
        for (_, plugin) in study.plugins() {
            let beside = plugin.files().first().and_then(|main| main.parent());
            for file in plugin.files() {
                let Some(name) = beside.and_then(|it| file.strip_prefix(it).ok()) else { continue };
                let copy = self.path.join("techniques").join(&plugin.manifest().name).join(name);
                copy.parent().map_or(Ok(()), create_private_folder)?;
                let bytes = fs::read(file)?;
                atomic::write_private(&copy, |out| out.write_all(&bytes))
                    .map_err(io::Error::other)?;
            }
        }
        Ok(())
    }

    fn replace(&self, name: &str, text: &str) -> Result<(), FileError> {
        atomic::write_private(&self.path.join(name), |out| out.write_all(text.as_bytes()))
            .map_err(|error| file_error(&self.path, None, error))
    }
}

/// The first file whose hash is not the same in both.
fn changed_file(old: &BTreeMap<String, String>, new: &BTreeMap<String, String>) -> Option<String> {
    new.keys().chain(old.keys()).find(|&name| old.get(name) != new.get(name)).cloned()
}

/// Makes a folder, and any above it that are missing, for their owner alone.
pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

/// Opens a file to append to. If it is new, it is its owner's alone.
fn open_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).open(path)
}

/// Closes a folder that every user can enter, as Skein 0.1.0 left them. One that its owner has
/// opened to a group alone stays so.
#[cfg_attr(not(unix), allow(unused_variables, reason = "it has no such permissions"))]
fn close_to_others(folder: &Path) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        if folder.metadata().is_ok_and(|it| it.permissions().mode() & 0o007 != 0) {
            // A study must go on where that cannot be done, as on a memory stick.
            let _unsupported = fs::set_permissions(folder, fs::Permissions::from_mode(0o700));
        }
    }
}

fn launch_file(launch: usize) -> String {
    format!("launch-{launch}.json")
}

/// The rows are the only account of progress, so that it cannot disagree with them.
fn progress(folder: &Path) -> Result<StudyProgress, FileError> {
    let (mut next, mut broken) = (0, Vec::new());
    for sheet in
        [ResultFile::Trials, ResultFile::Practice, ResultFile::Skipped, ResultFile::Questionnaires]
    {
        let path = folder.join(sheet.file());
        if !path.exists() {
            continue;
        }
        for row in read_whole_rows(&path)?.rows() {
            let step = row.number("step")?.unwrap_or_default() as usize;
            if sheet == ResultFile::Skipped && row.text("outcome") != "skipped" {
                broken.push(step);
            } else {
                next = step.max(next);
            }
        }
    }
    let launch = (1..).find(|&launch| !folder.join(launch_file(launch)).exists()).unwrap_or(1);
    Ok(StudyProgress {
        next,
        attempts: broken.iter().filter(|&&step| step == next + 1).count(),
        launch,
    })
}

/// The numbers of those who have begun this version of the study.
fn numbers(results: &Path, study: &Study, simulated: bool) -> Result<Vec<u32>, FileError> {
    let (fingerprint, mut numbers) = (Some(Fingerprint::of(study)), Vec::new());
    for entry in fs::read_dir(results).into_iter().flatten().flatten() {
        let folder = entry.path();
        // A folder that cannot be entered may be a participant's that another operator has run.
        let may_be_participant = folder.is_dir()
            && entry.file_name() != "lost+found"
            && folder.join("study.toml").try_exists().unwrap_or(true);
        if may_be_participant
            && let Some(run) = RunRecord::read(&folder)?
            && (&run.study, run.participant.simulated) == (&study.name, simulated)
            && Fingerprint::read(&folder)? == fingerprint
        {
            numbers.push(run.participant.number);
        }
    }
    Ok(numbers)
}

fn dictionary(task: TaskKind) -> String {
    let lines = ResultFile::ALL.into_iter().flat_map(|sheet| {
        let columns = sheet.columns(task).into_iter();
        columns.map(move |(name, meaning)| table::line([sheet.file(), name, meaning]))
    });
    table::line(["file", "column", "meaning"]) + &lines.collect::<String>()
}
