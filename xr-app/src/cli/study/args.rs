//! The flags that name a study, a participant and a run.

use std::path::PathBuf;

use serde_json::Value;
use skein_study::design::DisplayKind;
use skein_study::{Participant, ParticipantFolder, Study, StudyProgress};

use crate::cli::input::one_of;
use crate::cli::viewing::RoomArgs;

const DISPLAYS: [(&str, DisplayKind); 3] = [
    ("desktop", DisplayKind::Desktop),
    ("wall", DisplayKind::Wall),
    ("headset", DisplayKind::Headset),
];

#[derive(Debug, clap::Args)]
pub struct StudyArgs {
    /// A study file, or `pointing`, `docking`, `two-handed`, `path-tracing`, `navigation` or `reaching`
    pub study: PathBuf,
    /// Fix a setting or a factor at one value, such as `handedness=left`
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
}

#[derive(Debug, clap::Args)]
pub struct ParticipantArgs {
    /// What the results call the participant
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    pub participant: String,
    /// Their place in the counterbalancing, from 1 [default: one in the group and order that have
    /// the fewest participants; the digits that end ID, if they are one]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub number: Option<u32>,
}

impl StudyArgs {
    pub fn load(&self) -> anyhow::Result<Study> {
        let study = Study::load(&self.study, &self.overrides)?;
        if study.has_idle_consent_question() {
            tracing::warn!(
                "{}: no answer to a [[question]] ends the run. To ask for consent, write `consent = \"TEXT\"` at the top.",
                self.study.display()
            );
        }
        Ok(study)
    }
}

#[derive(Debug, clap::Args)]
pub struct RunArgs {
    #[command(flatten)]
    pub study: StudyArgs,
    #[command(flatten)]
    pub who: ParticipantArgs,
    /// The folder of results, in which the participant gets a folder
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Let a simulated participant do it, with no display. Its data say nothing about people
    #[arg(long, conflicts_with_all = ["display", "rig", "stereo", "ipd"])]
    pub simulate: bool,
    /// What to show it on [default: what the study says, or wall with a rig, or else desktop]
    #[arg(long, value_parser = one_of(DISPLAYS))]
    pub display: Option<DisplayKind>,
    #[command(flatten)]
    pub room: RoomArgs,
}

impl RunArgs {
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
