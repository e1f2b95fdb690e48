//! One participant's schedule.

use std::sync::Arc;

use super::study::{Levels, level_text};
use super::{
    Participant, QuestionTiming, QuestionnaireItem, Study, TaskKind, TrialSettings, latin_square,
};
use crate::random::seeded;

/// The steps of one participant, in order.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// The label of their levels of the factors between participants.
    pub group: String,
    /// The participant's row of the Latin square, from 1.
    pub order: usize,
    /// A step's number in the results is its place here, from 1.
    pub steps: Vec<ScheduleStep>,
}

/// One step of a schedule.
#[derive(Clone, Debug)]
pub struct ScheduleStep {
    /// The label of the condition that it is part of, and that condition's place, from 1.
    pub condition: Option<(Arc<str>, usize)>,
    /// The settings in force.
    pub settings: Arc<TrialSettings>,
    /// The kind of step, with its contents.
    pub activity: Activity,
}

/// The kinds of step.
#[derive(Clone, Debug)]
pub enum Activity {
    /// Reading a text, which cannot be left before some seconds of rest have passed.
    #[allow(missing_docs, reason = "the variant describes them")]
    Message { title: String, text: String, rest: f64 },
    /// A trial.
    Trial(Trial),
    /// Answering a question.
    Question(QuestionTiming, QuestionnaireItem),
}

/// Where a trial stands among the others.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// The block's number from 1, or 0 in practice.
    pub block: usize,
    /// The sequence's number from 1 through the whole study, with practice counted apart.
    pub sequence: usize,
    /// The trial's number in its sequence, from 1.
    pub number: usize,
    /// How many trials its sequence has.
    pub of: usize,
}

impl Trial {
    /// Whether it does not count.
    pub fn is_practice(&self) -> bool {
        self.block == 0
    }
}

impl Study {
    /// The number for a newcomer, after participants with the `taken` numbers. It is in a cell, a
    /// group with an order, that has the fewest, and among those in a group that has the fewest.
    /// The `preferred` number only breaks ties.
    pub fn next_number(&self, taken: &[u32], preferred: Option<u32>) -> u32 {
        let (cells, groups) = (self.balanced_by() as u32, self.groups.len() as u32);
        let load = |number: u32| {
            [cells, groups].map(|period| {
                taken.iter().filter(|&&other| other % period == number % period).count()
            })
        };
        let lightest = (1..=cells).map(load).min();
        let is_light = |number: &u32| Some(load(*number)) == lightest;
        let is_free = |number: &u32| !taken.contains(number);
        preferred.into_iter().chain(1..).filter(is_free).find(is_light).unwrap_or(1)
    }

    /// The schedule that the seed and the participant's number give.
    pub fn schedule(&self, participant: &Participant) -> Schedule {
        let index = participant.number.saturating_sub(1) as usize;
        let (group, rows) =
            (&self.groups[index % self.groups.len()], latin_square(self.conditions.len()));
        let order = index / self.groups.len() % rows.len();
        let mut random = seeded(&[self.seed, participant.number.into()]);
        let (mut steps, mut sequences) = (Vec::new(), [0; 2]);

        for (place, condition) in (1..).zip(rows[order].iter().map(|&it| &self.conditions[it])) {
            let settings = |variant| Arc::new(self.settings_with([group, condition, variant]));
            let mut variants: Vec<Arc<TrialSettings>> =
                self.variants.iter().map(settings).collect();
            let usual: Arc<TrialSettings> = Arc::clone(&variants[0]);
            let part = Some((condition.label().into(), place));
            let step = |condition: &Option<(Arc<str>, usize)>,
                        settings: &Arc<TrialSettings>,
                        activity| ScheduleStep {
                condition: condition.clone(),
                settings: settings.clone(),
                activity,
            };
            let message = |title: String, text: String, rest: u16| {
                step(&part, &usual, Activity::Message { title, text, rest: rest.into() })
            };
            let ask = |timing, part: &Option<_>, question: QuestionnaireItem| {
                let question =
                    if participant.simulated { question.for_simulation() } else { question };
                step(part, &usual, Activity::Question(timing, question))
            };
            let questions = |timing, part: &Option<_>| -> Vec<_> {
                let asked = self.questions.iter().filter(|(when, _)| *when == timing);
                asked.map(|it| ask(timing, part, it.1.clone())).collect()
            };

            if place == 1 {
                let consent = self.consent.as_deref().map(QuestionnaireItem::consent);
                steps.extend(consent.map(|it| ask(QuestionTiming::Before, &None, it)));
                steps.push(message("Welcome".into(), self.instructions.clone(), 0));
                steps.extend(questions(QuestionTiming::Before, &None));
            }
            let title = format!("Part {place} of {}", self.conditions.len());
            steps.push(message(title, self.hint([group, condition]), 0));
            for block in 0..=usize::from(self.counts.blocks) {
                if block > 1 && self.counts.rest > 0 {
                    let text = "Lower your arms for a moment.".into();
                    steps.push(message("Rest".into(), text, self.counts.rest));
                }
                random.shuffle(&mut variants);
                for sequence in self.sequences(block, &variants, &mut random) {
                    let count = &mut sequences[block.min(1)];
                    *count += 1;
                    steps.extend((1..).zip(&sequence).map(|(number, settings)| {
                        let trial = Trial { block, sequence: *count, number, of: sequence.len() };
                        step(&part, settings, Activity::Trial(trial))
                    }));
                }
            }
            steps.extend(questions(QuestionTiming::AfterCondition, &part));
            if place == self.conditions.len() {
                steps.extend(questions(QuestionTiming::After, &None));
            }
        }
        Schedule { group: group.label(), order: order + 1, steps }
    }

    /// The settings of each trial of a block. Pointing keeps to one variant for a sequence, since
    /// throughput is measured on that; the other tasks mix them.
    fn sequences(
        &self,
        block: usize,
        variants: &[Arc<TrialSettings>],
        random: &mut fastrand::Rng,
    ) -> Vec<Vec<Arc<TrialSettings>>> {
        let (practice, trials) = (self.counts.practice.into(), usize::from(self.counts.trials));
        // A table's rows for practice, if it has any, are kept apart from those that count.
        let is_apart = block == 0 && self.items.practice_count() > 0;
        let suits = |it: &&Arc<TrialSettings>| {
            self.items.get(&it.item).is_none_or(|it| it.is_practice == is_apart)
        };
        let variants = Vec::from_iter(variants.iter().filter(suits).cloned());
        let cycle = |count| variants.iter().cycle().take(count).cloned().collect::<Vec<_>>();
        match (self.task, block) {
            (TaskKind::Pointing, 0) => vec![vec![variants[0].clone(); practice]],
            (TaskKind::Pointing, _) => variants.iter().map(|it| vec![it.clone(); trials]).collect(),
            (_, 0) => vec![cycle(practice)],
            _ => {
                let mut mixed = cycle(trials * variants.len());
                random.shuffle(&mut mixed);
                vec![mixed]
            }
        }
    }

    /// The file's hints for the fixed settings and for these levels.
    fn hint(&self, levels: [&Levels; 2]) -> String {
        let varied = levels.into_iter().flat_map(|it| &it.0).map(|(name, level)| (name, level));
        let hint = |(name, level)| self.hints.get::<String>(name)?.get(&level_text(level));
        let hints = self.settings.iter().chain(varied).filter_map(hint);
        hints.map(|text| text.trim()).collect::<Vec<_>>().join("\n\n")
    }
}
