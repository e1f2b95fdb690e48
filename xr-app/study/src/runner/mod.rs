//! Taking a participant through a schedule. The runner owns no file and reads no clock.

mod attempt;
mod buttons;
mod cards;
mod input;
mod motion;
mod pipeline;
mod rows;

use std::mem;

use glam::DVec3;
use skein_devices::{BodyPart, InputFrame, Role};
use skein_interact::{Feedback, Interaction, Pointer, Source, Start, Workspace};
use skein_scene::Document;
use skein_space::{Home, Placement, Pose};
use skein_view::Drawing;

use self::attempt::Attempt;
use self::buttons::ButtonTracker;
use self::motion::FrameDropDetector;
use self::pipeline::InputPipeline;
use crate::card::StudyCard;
use crate::design::{
    Activity, DisplayKind, Equipment, Schedule, ScheduleStep, TaskKind, Trial, TrialSettings,
};
use crate::random::seeded;
use crate::task::{self, Goal, TrialEditor};
use crate::{Participant, ResultRecord, Study, StudyProgress};

/// A new card takes no press for this many seconds, so that a double click answers nothing unseen.
const CARD_DEBOUNCE: f64 = 0.3;
/// The last card stays for this many seconds.
const END_CARD_SECONDS: f64 = 2.0;

/// The things that the participant sees besides the editor's drawing and hands.
pub enum Stimulus<'a> {
    /// A card.
    Card(&'a StudyCard),
    /// A trial, with a line that says what to do.
    Trial(Goal, &'a str),
}

/// How the operator ends a pause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorDecision {
    /// The study goes on. A trial that the pause broke off starts again.
    Resume,
    /// The trial starts again.
    Repeat,
    /// The trial or the question is passed over.
    Skip,
}

enum RunnerState {
    /// A message, a question, or the wait before a trial.
    Card(StudyCard),
    Trial(Box<Attempt>),
    /// The pause's card, with the attempt that it broke off, and when.
    Paused(StudyCard, Option<(Box<Attempt>, f64)>),
    /// The schedule is done, or goes on with another display.
    Ended(StudyCard),
}

/// How far the participant is in the present step.
#[derive(Default)]
struct CardProgress {
    page: usize,
    typed: String,
    /// Why the typed answer was not taken.
    objection: Option<String>,
}

/// One participant's run of a study.
pub struct Runner {
    study: Study,
    participant: Participant,
    schedule: Schedule,
    /// The participant's progress, whose `next` is the present step.
    progress: StudyProgress,
    /// `None` in a simulation, which stands for any room and waits for no display.
    equipment: Option<Equipment>,
    state: RunnerState,
    card: CardProgress,
    /// When the phase began.
    since: f64,
    now: f64,
    /// When the stimulus was first presented, or infinity until it is. Earlier input is no response to it.
    onset: f64,
    home: Home,
    source: Source,
    /// The hands in an empty room, while a card is shown.
    card_editor: TrialEditor,
    ticks: Vec<Role>,
    /// Counts the cards and trials that have been shown.
    generation: u32,
    pipeline: InputPipeline,
    buttons: ButtonTracker,
    /// The last frame, as it came.
    raw: InputFrame,
    drop_detector: FrameDropDetector,
    records: Vec<ResultRecord>,
    /// Why a technique's plug-in has stopped a trial.
    failure: Option<String>,
}

impl Runner {
    /// Starts where `progress` says, with tasks and cards placed by `home`.
    pub fn new(
        study: Study,
        participant: Participant,
        progress: StudyProgress,
        equipment: Option<Equipment>,
        home: Home,
    ) -> Self {
        let settings = TrialSettings::default();
        let mut runner = Self {
            schedule: study.schedule(&participant),
            study,
            participant,
            progress,
            equipment,
            state: RunnerState::Card(StudyCard::message("", "", None)),
            card: CardProgress::default(),
            since: 0.0,
            now: 0.0,
            onset: 0.0,
            home,
            source: Source::default(),
            card_editor: card_editor(home, &settings, Source::default()),
            ticks: Vec::new(),
            generation: 0,
            pipeline: InputPipeline::new(&settings),
            buttons: ButtonTracker::default(),
            raw: InputFrame::default(),
            drop_detector: FrameDropDetector::default(),
            records: Vec::new(),
            failure: None,
        };
        runner.log(if runner.progress.next == 0 { "started" } else { "resumed" }, "");
        runner.enter_step();
        runner
    }

    /// The participant's hands.
    pub fn interaction(&self) -> &Interaction {
        &self.editor().interaction
    }

    /// The drawing as the participant has it before them.
    pub fn workspace(&self) -> Workspace<'_> {
        self.editor().workspace()
    }

    /// What is shown of the hands' work.
    pub fn feedback(&self) -> Feedback<'_> {
        self.interaction().feedback(&self.editor().drawing)
    }

    /// The drawing, for the questions that build an index: picking, and the centroid.
    pub fn drawing_mut(&mut self) -> &mut Drawing {
        match &mut self.state {
            RunnerState::Trial(attempt) => &mut attempt.editor.drawing,
            _ => &mut self.card_editor.drawing,
        }
    }

    /// Differs for each card and each drawing that is shown.
    pub(crate) fn generation(&self) -> u32 {
        self.generation
    }

    /// The hands that have come to something since this was last called.
    pub fn take_ticks(&mut self) -> Vec<Role> {
        mem::take(&mut self.ticks)
    }

    fn editor(&self) -> &TrialEditor {
        if let RunnerState::Trial(attempt) = &self.state {
            &attempt.editor
        } else {
            &self.card_editor
        }
    }

    /// The stimulus to draw now.
    pub fn stimulus(&self) -> Stimulus<'_> {
        match &self.state {
            RunnerState::Trial(it) => match it.task.card() {
                Some(card) => Stimulus::Card(card),
                None => Stimulus::Trial(it.task.goal(&it.editor), it.task.prompt()),
            },
            RunnerState::Card(card) | RunnerState::Paused(card, _) | RunnerState::Ended(card) => {
                Stimulus::Card(card)
            }
        }
    }

    /// Whether a drawing of the researcher's own is on show, which has its labels and its legend.
    pub fn shows_own_drawing(&self) -> bool {
        self.study.task == TaskKind::Own && matches!(self.stimulus(), Stimulus::Trial(..))
    }

    /// Where cards are.
    pub fn home(&self) -> &Home {
        &self.home
    }

    /// The present step, or the last one once all are done.
    pub fn step(&self) -> &ScheduleStep {
        &self.schedule.steps[self.progress.next.min(self.schedule.steps.len() - 1)]
    }

    /// How many steps are done, and how many there are.
    pub fn progress(&self) -> [usize; 2] {
        [self.progress.next, self.schedule.steps.len()]
    }

    /// Whether the operator has stopped it.
    pub fn is_paused(&self) -> bool {
        matches!(self.state, RunnerState::Paused(..))
    }

    /// Whether there is no more to do on this display.
    pub fn is_over(&self) -> bool {
        matches!(self.state, RunnerState::Ended(_)) && self.now - self.since >= END_CARD_SECONDS
    }

    /// The records to store, in order, since this was last called.
    pub fn take_records(&mut self) -> Vec<ResultRecord> {
        mem::take(&mut self.records)
    }

    /// Why the card cannot be left just now, if it cannot.
    pub fn blocked_reason(&self) -> Option<String> {
        let (RunnerState::Card(_), step) = (&self.state, self.step()) else { return None };
        match step.activity {
            Activity::Message { rest, .. } if self.now - self.since < rest => {
                Some(format!("{} s more", (rest + self.since - self.now).ceil()))
            }
            Activity::Trial(_) => self.missing_tracking().map(Into::into),
            _ => None,
        }
    }

    /// Says that the participant's display was given a frame at the time `t`. A trial's clock starts
    /// with its first.
    pub fn frame_presented(&mut self, t: f64) {
        let dropped = self.drop_detector.count_dropped(t);
        let RunnerState::Trial(attempt) = &mut self.state else { return };
        attempt.frame_counts[0] += 1;
        if attempt.start.is_some() {
            attempt.frame_counts[1] += dropped;
        } else {
            (attempt.start, self.onset) = (Some(t), t);
        }
    }

    /// Why the technique's plug-in has failed, if it has since this was last asked. The study is paused.
    pub fn take_failure(&mut self) -> Option<String> {
        self.failure.take()
    }

    /// Stops the study, and with it the trial that is under way.
    pub fn pause(&mut self, reason: &str) {
        if matches!(self.state, RunnerState::Card(_) | RunnerState::Trial(_)) {
            self.log("paused", reason);
            let card = StudyCard::message("Paused", "Please wait a moment.", None);
            if let (RunnerState::Trial(attempt), RunnerState::Paused(_, interrupted)) =
                (self.show(RunnerState::Paused(card, None)), &mut self.state)
            {
                *interrupted = attempt.is_timed().then_some((attempt, self.now));
            }
        }
    }

    /// Does what the operator has decided, and logs their reason.
    pub fn decide(&mut self, decision: OperatorDecision, reason: &str) {
        self.pause("");
        let RunnerState::Paused(_, interrupted) = &mut self.state else { return };
        let interrupted = interrupted.take();
        // Nobody consents for the participant.
        let decision = if self.awaits_consent() { OperatorDecision::Resume } else { decision };
        let is_skipped = decision == OperatorDecision::Skip;
        let [event, outcome] = match decision {
            OperatorDecision::Resume => ["continued", "paused"],
            OperatorDecision::Repeat => ["repeated"; 2],
            OperatorDecision::Skip => ["skipped"; 2],
        };
        self.log(event, reason);
        match self.step().activity {
            Activity::Trial(_) if is_skipped || interrupted.is_some() => {
                self.record_abandoned(interrupted, outcome, reason)
            }
            Activity::Question(..) if is_skipped => self.record_answer("", None),
            _ => {}
        }
        if is_skipped { self.next_step() } else { self.enter_step() }
    }

    /// Ends the run early. A trial that is under way is kept among the skipped, to be done again.
    pub fn stop(&mut self) {
        let interrupted = match self.show(RunnerState::Ended(StudyCard::message("", "", None))) {
            RunnerState::Ended(_) => return,
            RunnerState::Card(_) => None,
            RunnerState::Trial(attempt) => attempt.is_timed().then_some((attempt, self.now)),
            RunnerState::Paused(_, interrupted) => interrupted,
        };
        self.log("stopped", "");
        if interrupted.is_some() {
            self.record_abandoned(interrupted, "stopped", "");
        }
    }

    fn display(&self) -> Option<DisplayKind> {
        self.equipment.map(|equipment| equipment.display)
    }

    /// Names a part that the present step's trial needs, and that its tracker has lost.
    fn missing_tracking(&self) -> Option<&'static str> {
        let (settings, equipment) = (&self.step().settings, self.equipment?);
        let is_lost = |part: BodyPart| equipment.tracks(part) && self.raw.pose(part).is_none();
        if settings.is_two_handed() && Role::BOTH.into_iter().any(|role| is_lost(role.into())) {
            Some("This part needs both hands, and one is not tracked")
        } else if is_lost(settings.hand(Role::Dominant).into()) {
            Some("This part needs the hand that points, which is not tracked")
        } else if settings.head_tracking != Some(false) && is_lost(BodyPart::Head) {
            Some("This part needs the head, which is not tracked")
        } else {
            None
        }
    }

    pub(crate) fn seed(&self) -> [u64; 2] {
        [self.study.seed, self.participant.number.into()]
    }

    /// Where a hand must be, for the present gain, to be shown at a pose.
    pub(crate) fn undo_gain(&self, role: Role, shown: Pose) -> Pose {
        self.pipeline.undo_gain(role, shown)
    }

    /// The participant's resting head, which faces the tasks.
    pub(crate) fn viewer(&self) -> Pose {
        self.home.centre * Pose::at(DVec3::Z * self.home.distance)
    }

    /// Changes to a phase, and returns the one before.
    fn show(&mut self, state: RunnerState) -> RunnerState {
        (self.since, self.generation) = (self.now, self.generation + 1);
        self.buttons.mark_stale();
        if !matches!(state, RunnerState::Trial(_)) {
            self.pipeline = InputPipeline::new(&TrialSettings::default());
            self.card_editor = card_editor(self.home, &self.step().settings, self.source.clone());
        }
        mem::replace(&mut self.state, state)
    }

    fn next_step(&mut self) {
        self.count_step();
        self.enter_step();
    }

    fn count_step(&mut self) {
        (self.progress.next, self.progress.attempts) = (self.progress.next + 1, 0);
        self.card = CardProgress::default();
    }

    fn enter_step(&mut self) {
        let Some(step) = self.schedule.steps.get(self.progress.next) else {
            return self.end("finished", "Thank you", "That was the end of the study.");
        };
        if self.display().zip(step.settings.display).is_some_and(|(here, wanted)| here != wanted) {
            return self.end(
                "changing display",
                "Please wait",
                "The next part is on another display.",
            );
        }
        self.show(RunnerState::Card(self.present_card().0));
    }

    fn end(&mut self, event: &str, title: &str, text: &str) {
        self.log(event, "");
        self.show(RunnerState::Ended(StudyCard::message(title, text, None)));
    }

    /// Presses the card's highlighted button.
    fn choose(&mut self) {
        let RunnerState::Card(StudyCard { highlight: Some(button), .. }) = self.state else {
            return;
        };
        if self.now - self.since < CARD_DEBOUNCE || self.blocked_reason().is_some() {
            return;
        }
        match self.step().activity {
            Activity::Message { .. } | Activity::Question(..) => self.press(button),
            Activity::Trial(trial) => {
                self.pipeline = InputPipeline::new(&self.step().settings);
                let start = self.equipment.is_none().then_some(self.now);
                self.onset = start.unwrap_or(f64::INFINITY);
                self.begin(trial, self.study.task == TaskKind::Pointing, start);
            }
        }
    }

    /// Without a `start`, the clock waits for the next presented frame. Serial pointing has one: its
    /// ring is on show already, and a movement's time runs from press to press.
    fn begin(&mut self, mut trial: Trial, is_lead_in: bool, start: Option<f64>) {
        if self.missing_tracking().is_some() {
            return self.enter_step();
        }
        trial.number -= usize::from(is_lead_in);
        let settings = &self.step().settings;
        let distance = settings.distance.unwrap_or(self.home.distance);
        let centre = self.viewer() * Pose::at(DVec3::NEG_Z * distance);
        // A trial that is repeated or resumed gets another stimulus, as the first has been seen.
        let StudyProgress { next, attempts, launch } = self.progress;
        let place = [next, attempts, launch].map(|count| count as u64);
        let random = seeded(&[&self.seed()[..], &place].concat());
        let setup = task::set_up(&self.study, settings, &trial, centre, random);
        let mut attempt = Attempt::new(setup, settings, self.home, self.source.clone(), start);
        (attempt.is_lead_in, attempt.raw) = (is_lead_in, vec![self.raw]);
        self.show(RunnerState::Trial(Box::new(attempt)));
    }

    /// Ends the attempt at the time `t`: rightly, wrongly, or with `None` by its timeout.
    fn conclude(&mut self, is_right: Option<bool>, t: f64) {
        let (RunnerState::Trial(attempt), &Activity::Trial(trial)) =
            (&self.state, &self.step().activity)
        else {
            return;
        };
        if attempt.is_lead_in {
            return self.begin(trial, is_right != Some(true), Some(t));
        }
        let placeholder = RunnerState::Card(StudyCard::message("", "", None));
        if let RunnerState::Trial(attempt) = mem::replace(&mut self.state, placeholder) {
            self.record_trial(*attempt, is_right, t);
        }
        if self.study.task == TaskKind::Pointing && trial.number < trial.of {
            self.count_step();
            self.begin(Trial { number: trial.number + 1, ..trial }, is_right.is_none(), Some(t));
        } else {
            self.next_step();
        }
    }
}

fn card_editor(home: Home, settings: &TrialSettings, source: Source) -> TrialEditor {
    let settings = skein_interact::Settings {
        pointer: Pointer::Ray,
        ..TrialSettings { plugin: None, ..settings.clone() }.for_editor()
    };
    TrialEditor::new(
        Document::default(),
        &Start { home, placement: Some(Placement::IDENTITY), settings },
        source,
    )
}
