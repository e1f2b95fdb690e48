//! `skein study`: checking, running and analysing studies.

mod args;
mod live;
mod run;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use skein_formats::{atomic, has_extension};
use skein_study::design::{Activity, BUNDLED};
use skein_study::{Participant, ParticipantFolder, Study, StudyReport};

use self::args::{ParticipantArgs, RunArgs, StudyArgs};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Print a bundled study's file, to start your own from
    Show {
        /// The study
        #[arg(value_parser = PossibleValuesParser::new(BUNDLED.map(|(name, _)| name)))]
        name: String,
    },
    /// Check a study file, and sum up its design
    Check(StudyArgs),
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
    Report {
        /// The folder of results. It may hold a folder for each of several studies
        #[arg(value_name = "DIR")]
        results: PathBuf,
        /// Where the page goes [default: DIR/report.html]
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        /// Print the numbers as JSON. The page is then written only with `--output`
        #[arg(long)]
        json: bool,
    },
}

pub fn run(command: Command) -> anyhow::Result<()> {
    let text = match command {
        Command::Run(args) => run::run(args)?,
        Command::Show { name } => {
            BUNDLED.iter().filter(|it| it.0 == name).map(|(_, text)| *text).collect()
        }
        Command::Check(study) => summary(&study.load()?),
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
        Command::Report { results, output, json } => {
            if let Some(page) = &output {
                let is_page = has_extension(page, "html") || has_extension(page, "htm");
                anyhow::ensure!(is_page, "{}: a report is an .html file", page.display());
            }
            let report = StudyReport::read(&results)?;
            let page = output.or((!json).then(|| results.join("report.html")));
            if let Some(page) = &page {
                // It has every participant's id and scores.
                atomic::write_private(page, |out| out.write_all(report.html().as_bytes()))?;
            }
            match page.filter(|_| !json) {
                Some(page) => format!("{}\n", page.display()),
                None => serde_json::to_string_pretty(&report)? + "\n",
            }
        }
    };
    // It quotes files, whose text must not steer the terminal.
    let text = text.replace(|letter: char| letter.is_control() && letter != '\n', " ");
    Ok(io::stdout().write_all(text.as_bytes())?)
}

fn summary(study: &Study) -> String {
    let steps =
        study.schedule(&Participant { id: String::new(), number: 1, simulated: false }).steps;
    let count = |test: fn(&Activity) -> bool| steps.iter().filter(|it| test(&it.activity)).count();
    format!(
        "study         {}\nconditions    {}\ngroups        {}\ntrials        {}\n\
         practice      {}\nquestions     {}\nparticipants  a multiple of {} balances it\n",
        study.name,
        study.conditions().join(", "),
        study.groups().join(", "),
        count(|it| matches!(it, Activity::Trial(trial) if !trial.is_practice())),
        count(|it| matches!(it, Activity::Trial(trial) if trial.is_practice())),
        count(|it| matches!(it, Activity::Question(..))),
        study.balanced_by(),
    )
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
