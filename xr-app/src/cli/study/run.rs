//! `skein study run`.

use std::path::PathBuf;

use serde_json::Value;
use skein_study::design::DisplayKind;
use skein_study::{
    Participant, ParticipantFolder, Runner, SimulatedParticipant, Study, StudyProgress,
};

use super::{ParticipantArgs, StudyArgs, live};
use crate::cli::input::one_of;
use crate::cli::viewing::RoomArgs;
use crate::display::desktop;

const DISPLAYS: [(&str, DisplayKind); 3] = [
    ("desktop", DisplayKind::Desktop),
    ("wall", DisplayKind::Wall),
    ("headset", DisplayKind::Headset),
];

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    who: ParticipantArgs,
    /// The folder of results, in which the participant gets a folder
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Let a simulated participant do it, with no display. Its data say nothing about people
    #[arg(long, conflicts_with_all = ["display", "rig", "stereo", "ipd"])]
    simulate: bool,
    /// What to show it on [default: what the study says, or wall with a rig, or else desktop]
    #[arg(long, value_parser = one_of(DISPLAYS))]
    pub display: Option<DisplayKind>,
    #[command(flatten)]
    pub room: RoomArgs,
}

/// Returns the participant's folder, as a line.
pub fn run(args: Args) -> anyhow::Result<String> {
    let (study, ParticipantArgs { participant: id, number }) = (args.study.load()?, &args.who);
    let (participant, progress) =
        ParticipantFolder::find(&args.output, &study, id, *number, args.simulate)?;
    if progress.next > 0 {
        tracing::info!("Resuming at step {}.", progress.next + 1);
    }
    let runner = match args.simulate {
        true => simulate(&args, study)?,
        false => live::run(&args, study, participant, progress.next)?,
    };
    let [done, all] = runner.progress();
    if done < all {
        let display = runner.step().settings.display;
        let on = display.map(|it| format!(" on the {}", it.name())).unwrap_or_default();
        tracing::info!("{done} of {all} steps are done. Run it again to go on{on}.");
    }
    Ok(format!("{}\n", ParticipantFolder::path(&args.output, id).display()))
}

impl Args {
    /// Opens the participant's folder, and says so if they are dealt another number than their id's.
    pub fn open_folder(
        &self,
        study: &Study,
        equipment: &Value,
    ) -> anyhow::Result<(ParticipantFolder, Participant, StudyProgress)> {
        let ParticipantArgs { participant: id, number } = &self.who;
        let (folder, participant, progress) =
            ParticipantFolder::open(&self.output, study, id, *number, self.simulate, equipment)?;
        let (dealt, is_newcomer) = (participant.number, progress.launch == 1 && number.is_none());
        if is_newcomer && ParticipantFolder::number_in(id).is_some_and(|own| own != dealt) {
            tracing::info!("To keep the design balanced, {id:?} is number {dealt}.");
        }
        Ok((folder, participant, progress))
    }
}

fn simulate(args: &Args, study: Study) -> anyhow::Result<Runner> {
    let (mut folder, participant, progress) = args.open_folder(&study, &Value::Null)?;
    let mut runner = Runner::new(study, participant, progress, None, desktop::home());
    let mut simulated = SimulatedParticipant::new(&runner);
    while !runner.is_over() {
        runner.frame(&simulated.frame(&runner));
        runner.take_records().into_iter().try_for_each(|record| folder.store(record))?;
    }
    Ok(runner)
}
