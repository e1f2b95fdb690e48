//! `skein study`: checking, running and analysing studies.

mod args;
mod check;
mod live;
mod report;
mod run;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use skein_study::design::{Activity, BUNDLED};
use skein_study::{Forgotten, Participant, ParticipantFolder, Study};

use self::args::{ParticipantArgs, RunArgs, StudyArgs};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Print a bundled study's file, to start your own from
    Show {
        /// The study
        #[arg(value_parser = PossibleValuesParser::new(BUNDLED.map(|(name, _)| name)))]
        name: String,
    },
    /// Check a study file, sum up its design, and say how many participants it needs
    Check(check::CheckArgs),
    /// List all that one participant will do, in order
    Schedule {
        #[command(flatten)]
        study: StudyArgs,
        #[command(flatten)]
        who: ParticipantArgs,
        /// The folder of results, whose other participants decide a newcomer's number
        #[arg(long, value_name = "DIR")]
        results: Option<PathBuf>,
    },
    /// Take one participant through a study, or through what is left of it
    Run(RunArgs),
    /// Analyse results, into one HTML page
    Report(report::ReportArgs),
    /// Delete all of one participant's results, for good
    Forget {
        /// The participant
        #[arg(value_name = "ID")]
        id: String,
        /// The folder of results
        #[arg(long, short = 'o', value_name = "DIR")]
        results: PathBuf,
    },
}

pub fn run(command: Command) -> anyhow::Result<()> {
    let text = match command {
        Command::Run(args) => run::run(args)?,
        Command::Show { name } => {
            BUNDLED.iter().filter(|it| it.0 == name).map(|(_, text)| *text).collect()
        }
        Command::Check(args) => check::run(&args)?,
        Command::Schedule { study, who: ParticipantArgs { participant: id, number }, results } => {
            let study = study.load()?;
            let number = match (number, results) {
                (Some(number), _) => number,
                (None, Some(results)) => {
                    ParticipantFolder::number_for(&results, &study, &id, false)?
                }
                (None, None) => ParticipantFolder::number_in(&id).context(
                    "this id ends in no number, so give `--number N` or `--results DIR`",
                )?,
            };
            schedule(&study, &Participant { id, number, simulated: false })
        }
        Command::Report(args) => report::run(args)?,
        Command::Forget { id, results } => forget(&results, &id)?,
    };
    // It quotes files, whose text must not steer the terminal.
    let text = text.replace(|letter: char| letter.is_control() && letter != '\n', " ");
    Ok(io::stdout().write_all(text.as_bytes())?)
}

fn forget(results: &Path, id: &str) -> anyhow::Result<String> {
    let Forgotten { removed, reports, others } = ParticipantFolder::forget(results, id)?;
    for report in reports {
        tracing::warn!(
            "{} may have results of {id:?}; make it again, or delete it.",
            report.display()
        );
    }
    match others {
        Ok(folders) => {
            for folder in folders {
                tracing::warn!(
                    "{} has rows of {id:?} too, and is left as it is.",
                    folder.display()
                );
            }
        }
        Err(error) => tracing::warn!("Not all other folders could be searched for {id:?}: {error}"),
    }
    tracing::info!(
        "Backups, exported files and reports that you saved elsewhere are yours to remove."
    );
    Ok(removed.iter().map(|path| format!("removed {}\n", path.display())).collect())
}

fn schedule(study: &Study, participant: &Participant) -> String {
    let schedule = study.schedule(participant);
    let (number, group, order) = (participant.number, schedule.group, schedule.order);
    let mut text = format!("participant {number}, group {group}, order {order}\n");
    let width = study.conditions().iter().map(|label| label.chars().count()).max().unwrap_or(0);
    for (number, step) in (1..).zip(&schedule.steps) {
        let what = match &step.activity {
            Activity::Message { title, .. } => format!("read: {title}"),
            Activity::Question(_, it) => format!("answer: {} {}", it.questionnaire, it.item),
            Activity::Trial(trial) => {
                let block = if trial.is_practice() {
                    "practice".into()
                } else {
                    format!("block {}", trial.block)
                };
                let variant = study.variant(&step.settings);
                format!("{block}, sequence {}, trial {}: {variant}", trial.sequence, trial.number)
            }
        };
        let condition = step.condition.as_ref().map_or("", |(label, _)| label);
        text += &format!("{number:>4}  {condition:width$}  {what}\n");
    }
    text
}
