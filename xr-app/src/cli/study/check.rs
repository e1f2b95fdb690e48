//! `skein study check`.

use anyhow::ensure;
use skein_study::design::{Activity, EffectSize, SampleSize};
use skein_study::{Participant, Study};

use super::args::StudyArgs;

const USUAL_POWER: f64 = 0.8;

#[derive(Debug, clap::Args)]
pub struct CheckArgs {
    #[command(flatten)]
    study: StudyArgs,
    /// The smallest effect to find: Cohen's d as `d=0.5`, or partial η² as `eta2=0.14` [default: the
    /// file's `analysis.effect`]
    #[arg(long, value_name = "KIND=SIZE")]
    effect: Option<EffectSize>,
    /// The chance of finding it at p < 0.05 [default: the file's `analysis.power`, or 0.8]
    #[arg(long, value_name = "CHANCE")]
    power: Option<f64>,
}

pub fn run(args: &CheckArgs) -> anyhow::Result<String> {
    let study = args.study.load()?;
    let power = args.power.or(study.analysis.power).unwrap_or(USUAL_POWER);
    ensure!((0.1..=0.999).contains(&power), "`--power` must be from 0.1 to 0.999");
    let Some(effect) = args.effect.or(study.analysis.effect) else {
        ensure!(args.power.is_none(), "`--power` needs an effect, such as `--effect d=0.5`");
        return Ok(summary(&study)
            + "power         state an effect, such as `--effect d=0.5`, for the participants needed\n");
    };
    let sizes = study.sample_sizes(effect, power);
    ensure!(!sizes.is_empty(), "{}: it has no factor, so there is no effect to find", study.name);
    let effect = match effect {
        EffectSize::D(d) => format!("d = {d}"),
        EffectSize::Eta2(share) => format!("partial η² = {share}"),
    };
    let mut text = summary(&study)
        + &format!("power         {power} for {effect} at p < 0.05, uncorrected, needs\n");
    for SampleSize { test, participants } in sizes {
        let count = participants.map_or("over 10000 participants".into(), |count| {
            format!(
                "{count} participants, or {} to balance",
                count.next_multiple_of(study.balanced_by())
            )
        });
        text += &format!("              {test}: {count}\n");
    }
    Ok(text)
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
