//! `skein study run`.

use std::path::PathBuf;

use serde_json::json;
use skein_study::design::Display;
use skein_study::{Folder, Participant, Runner, Simulated, Study};

use super::{ParticipantArgs, StudyArgs, live};
use crate::cli::input::one_of;
use crate::cli::viewing::RoomArgs;
use crate::display::desktop;

const DISPLAYS: [(&str, Display); 3] =
    [("desktop", Display::Desktop), ("wall", Display::Wall), ("headset", Display::Headset)];

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    who: ParticipantArgs,
    /// The folder of results, in which the participant gets a folder
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Let a simulated participant do it, with no display. Its data say nothing about people
    #[arg(long, conflicts_with_all = ["display", "rig", "stereo", "ipd"])]
    simulate: bool,
    /// What to show it on [default: what the study says, or wall with a rig, or else desktop]
    #[arg(long, value_parser = one_of(DISPLAYS))]
    pub display: Option<Display>,
    #[command(flatten)]
    pub room: RoomArgs,
}

/// Returns the participant's folder, as a line.
pub fn run(args: Args) -> anyhow::Result<String> {
    let (study, ParticipantArgs { participant: id, number }) = (args.study.load()?, &args.who);
    let (participant, progress) = Folder::find(&args.output, &study, id, *number, args.simulate)?;
    if let Some(own) = Folder::number_in(id).filter(|&own| own != participant.number)
        && number.is_none()
        && progress.launch == 1
    {
        let given = participant.number;
        tracing::warn!("another participant is number {own}, so {id:?} is number {given}");
    }
    if progress.next > 0 {
        tracing::info!("Resuming at step {}.", progress.next + 1);
    }
    let runner = match args.simulate {
        true => simulate(&args, study, participant)?,
        false => live::run(&args, study, participant, progress.next)?,
    };
    let [done, all] = runner.progress();
    if done < all {
        let display = runner.step().settings.display;
        let on = display.map(|it| format!(" on the {}", it.name())).unwrap_or_default();
        tracing::info!("{done} of {all} steps are done. Run it again to go on{on}.");
    }
    Ok(format!("{}\n", Folder::path(&args.output, id).display()))
}

fn simulate(args: &Args, study: Study, participant: Participant) -> anyhow::Result<Runner> {
    let (mut folder, progress) = Folder::open(&args.output, &study, &participant, &json!(null))?;
    let mut runner = Runner::new(study, participant, progress, None, desktop::home());
    let mut simulated = Simulated::new(&runner);
    while !runner.is_over() {
        runner.frame(&simulated.frame(&runner));
        runner.take_records().into_iter().try_for_each(|record| folder.store(record))?;
    }
    Ok(runner)
}
