//! `skein study run`.

use serde_json::Value;
use skein_display::{WindowSystem, desktop};
use skein_study::{ParticipantFolder, Runner, SimulatedParticipant, Study};

use super::args::{ParticipantArgs, RunArgs};
use super::live;

/// Returns the participant's folder, as a line.
pub fn run(args: RunArgs) -> anyhow::Result<String> {
    let (study, ParticipantArgs { participant: id, number }) = (args.study.load()?, &args.who);
    let (participant, progress) =
        ParticipantFolder::find(&args.output, &study, id, *number, args.simulate)?;
    if progress.next > 0 {
        tracing::info!("Resuming at step {}.", progress.next + 1);
    }
    if args.simulate {
        report_progress(&simulate(&args, study)?);
    } else {
        WindowSystem::run(|windows| {
            live::run(&args, study, participant, progress.next, windows)
                .map(|runner| report_progress(&runner))
        })?;
    }
    Ok(format!("{}\n", ParticipantFolder::path(&args.output, id).display()))
}

fn report_progress(runner: &Runner) {
    let [done, all] = runner.progress();
    if done < all {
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
        runner.take_records().into_iter().try_for_each(|record| folder.store(record))?;
    }
    Ok(runner)
}
