//! `skein study run`.

use std::path::Path;

use serde_json::Value;
use skein_display::{WindowSystem, desktop};
use skein_study::{ParticipantFolder, Runner, SimulatedParticipant, Study};

use super::args::{ParticipantArgs, RunArgs};
use super::live;

/// Returns the participant's folder, as a line, if they have one.
pub fn run(args: RunArgs) -> anyhow::Result<String> {
    let (study, ParticipantArgs { participant: id, number }) = (args.study.load()?, &args.who);
    let (participant, progress) =
        ParticipantFolder::find(&args.output, &study, id, *number, args.simulate)?;
    if progress.next > 0 {
        tracing::info!("Resuming at step {}.", progress.next + 1);
    }
    let folder = ParticipantFolder::path(&args.output, id);
    if args.simulate {
        report_progress(&simulate(&args, study)?, &folder);
    } else {
        WindowSystem::run(|windows| {
            live::run(&args, study, participant, progress.next, windows)
                .map(|runner| report_progress(&runner, &folder))
        })?;
    }
    Ok(if folder.exists() { format!("{}\n", folder.display()) } else { String::new() })
}

fn report_progress(runner: &Runner, folder: &Path) {
    let [done, all] = runner.progress();
    if runner.awaits_consent() && folder.exists() {
        tracing::warn!("No consent was given, and {} could not be removed.", folder.display());
    } else if runner.awaits_consent() {
        tracing::info!("No consent was given, so nothing is stored.");
    } else if done < all {
        let display = runner.step().settings.display;
        let on = display.map(|it| format!(" on the {}", it.name())).unwrap_or_default();
        tracing::info!("{done} of {all} steps are done. Run it again to go on{on}.");
    }
}

fn simulate(args: &RunArgs, study: Study) -> anyhow::Result<Runner> {
    let (mut folder, participant, progress) = args.open_folder(&study, &Value::Null)?;
    let mut runner = Runner::new(study, participant, progress, None, desktop::home());
    let mut simulated = SimulatedParticipant::new(&runner);
    while !runner.is_over() {
        runner.frame(&simulated.frame(&runner));
        let failure = runner.take_failure().inspect(|_| runner.stop());
        runner.take_records().into_iter().try_for_each(|record| folder.store(record))?;
        if let Some(cause) = failure {
            anyhow::bail!("the trial was stopped: {cause}");
        }
    }
    Ok(runner)
}
