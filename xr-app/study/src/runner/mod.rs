//! Taking a participant through a schedule. The runner owns no file and reads no clock.

mod attempt;
mod input;
mod motion;
mod pipeline;
mod rows;

use std::mem;

use glam::DVec3;
use skein_devices::{InputFrame, Part, Role};
use skein_interact::{Command, Interaction, Pointer, Source, Workspace};
use skein_scene::Document;
use skein_scene::view::Home;
use skein_space::{Placement, Pose};

use self::attempt::Attempt;
use self::motion::Pace;
use self::pipeline::Pipeline;
use crate::card::Card;
use crate::design::{Activity, Display, Equipment, Schedule, Settings, Step, TaskKind, Trial};
use crate::random::seeded;
use crate::task::{self, Goal};
use crate::{Participant, Progress, Record, Study};

/// A new card takes no press for this many seconds, so that a double click answers nothing unseen.
const SETTLING: f64 = 0.3;
/// The last card stays for this many seconds.
const FAREWELL: f64 = 2.0;

/// What the participant has before them, besides the editor's drawing and hands.
pub enum Sight<'a> {
    /// A card.
    Card(&'a Card),
    /// A trial, with a line that says what to do.
    Trial(Goal, &'static str),
}

/// How the operator ends a pause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// The study goes on. A trial that the pause broke off starts again.
    Resume,
    /// The trial starts again.
    Repeat,
    /// The trial or the question is passed over.
    Skip,
}

enum Phase {
    /// A message, a question, or the wait before a trial.
    Card(Card),
    Trial(Box<Attempt>),
    /// With the attempt that the pause broke off, and when.
    Paused(Card, Option<(Box<Attempt>, f64)>),
    /// The schedule is done, or goes on with another display.
    Ended(Card),
}

/// One participant's run of a study.
pub struct Runner {
    study: Study,
    participant: Participant,
    schedule: Schedule,
    /// Its `next` is the present step.
    progress: Progress,
    /// `None` in a simulation, which stands for any room and waits for no display.
    equipment: Option<Equipment>,
    phase: Phase,
    /// When the phase began.
    since: f64,
    now: f64,
    /// When the stimulus was first presented, or infinity until it is. Earlier input is no response to it.
    onset: f64,
    home: Home,
    source: Source,
    /// The hands in an empty room, while a card is shown.
    waiting_room: Interaction,
    generation: u32,
    pipeline: Pipeline,
    buttons: input::Buttons,
    /// The last frame, as it came.
    raw: InputFrame,
    pace: Pace,
    records: Vec<Record>,
}

impl Runner {
    /// Starts where `progress` says, with tasks and cards placed by `home`.
    pub fn new(
        study: Study,
        participant: Participant,
        progress: Progress,
        equipment: Option<Equipment>,
        home: Home,
    ) -> Self {
        let settings = Settings::default();
        let mut runner = Self {
            schedule: study.schedule(&participant),
            study,
            participant,
            progress,
            equipment,
            phase: Phase::Card(Card::message("", "", None)),
            since: 0.0,
            now: 0.0,
            onset: 0.0,
            home,
            source: Source::default(),
            waiting_room: waiting_room(home, &settings),
            generation: 0,
            pipeline: Pipeline::new(&settings),
            buttons: input::Buttons::default(),
            raw: InputFrame::default(),
            pace: Pace::default(),
            records: Vec::new(),
        };
        runner.log(if runner.progress.next == 0 { "started" } else { "resumed" }, "");
        runner.enter_step();
        runner
    }

    /// The editor's state, to be drawn.
    pub fn interaction(&self) -> &Interaction {
        match &self.phase {
            Phase::Trial(attempt) => &attempt.bench.interaction,
            _ => &self.waiting_room,
        }
    }

    /// For the workspace's queries and queues only.
    pub fn interaction_mut(&mut self) -> &mut Interaction {
        match &mut self.phase {
            Phase::Trial(attempt) => &mut attempt.bench.interaction,
            _ => &mut self.waiting_room,
        }
    }

    /// Differs for each card and each drawing that is shown.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// What else is to be drawn.
    pub fn sight(&self) -> Sight<'_> {
        match &self.phase {
            Phase::Trial(it) => Sight::Trial(it.task.goal(&it.bench.interaction), it.task.prompt()),
            Phase::Card(card) | Phase::Paused(card, _) | Phase::Ended(card) => Sight::Card(card),
        }
    }

    /// Where cards are.
    pub fn home(&self) -> &Home {
        &self.home
    }

    /// The present step, or the last one once all are done.
    pub fn step(&self) -> &Step {
        &self.schedule.steps[self.progress.next.min(self.schedule.steps.len() - 1)]
    }

    /// How many steps are done, and how many there are.
    pub fn progress(&self) -> [usize; 2] {
        [self.progress.next, self.schedule.steps.len()]
    }

    /// Whether the operator has stopped it.
    pub fn is_paused(&self) -> bool {
        matches!(self.phase, Phase::Paused(..))
    }

    /// Whether there is no more to do on this display.
    pub fn is_over(&self) -> bool {
        matches!(self.phase, Phase::Ended(_)) && self.now - self.since >= FAREWELL
    }

    /// What is to be stored, in order, since this was last called.
    pub fn take_records(&mut self) -> Vec<Record> {
        mem::take(&mut self.records)
    }

    /// Why the card cannot be left just now, if it cannot.
    pub fn obstacle(&self) -> Option<String> {
        let (Phase::Card(_), step) = (&self.phase, self.step()) else { return None };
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
        let dropped = self.pace.drew(t);
        let Phase::Trial(attempt) = &mut self.phase else { return };
        attempt.pictures[0] += 1;
        if attempt.start.is_some() {
            attempt.pictures[1] += dropped;
        } else {
            (attempt.start, self.onset) = (Some(t), t);
        }
    }

    /// Stops the study, and with it the trial that is under way.
    pub fn pause(&mut self, reason: &str) {
        if matches!(self.phase, Phase::Card(_) | Phase::Trial(_)) {
            self.log("paused", reason);
            let card = Card::message("Paused", "Please wait a moment.", None);
            if let (Phase::Trial(attempt), Phase::Paused(_, broken)) =
                (self.show(Phase::Paused(card, None)), &mut self.phase)
            {
                *broken = attempt.is_timed().then_some((attempt, self.now));
            }
        }
    }

    /// Does what the operator has decided, and logs their reason.
    pub fn decide(&mut self, decision: Decision, reason: &str) {
        self.pause("");
        let Phase::Paused(_, broken) = &mut self.phase else { return };
        let (broken, is_skipped) = (broken.take(), decision == Decision::Skip);
        let [event, outcome] = match decision {
            Decision::Resume => ["continued", "paused"],
            Decision::Repeat => ["repeated"; 2],
            Decision::Skip => ["skipped"; 2],
        };
        self.log(event, reason);
        match self.step().activity {
            Activity::Trial(_) if is_skipped || broken.is_some() => {
                self.record_abandoned(broken, outcome, reason)
            }
            Activity::Question(..) if is_skipped => self.record_answer(None),
            _ => {}
        }
        if is_skipped { self.next_step() } else { self.enter_step() }
    }

    /// Ends the run early. A trial that is under way is kept among the skipped, to be done again.
    pub fn stop(&mut self) {
        let broken = match self.show(Phase::Ended(Card::message("", "", None))) {
            Phase::Ended(_) => return,
            Phase::Card(_) => None,
            Phase::Trial(attempt) => attempt.is_timed().then_some((attempt, self.now)),
            Phase::Paused(_, broken) => broken,
        };
        self.log("stopped", "");
        if broken.is_some() {
            self.record_abandoned(broken, "stopped", "");
        }
    }

    fn display(&self) -> Option<Display> {
        self.equipment.map(|equipment| equipment.display)
    }

    /// Names a part that the present step's trial needs, and that its tracker has lost.
    fn missing_tracking(&self) -> Option<&'static str> {
        let (settings, equipment) = (&self.step().settings, self.equipment?);
        let is_lost = |part: Part| equipment.tracks(part) && self.raw.pose(part).is_none();
        if settings.is_two_handed() && Role::BOTH.into_iter().any(|role| is_lost(role.into())) {
            Some("This part needs both hands, and one is not tracked")
        } else if is_lost(settings.hand(Role::Dominant).into()) {
            Some("This part needs the hand that points, which is not tracked")
        } else if settings.head_tracking != Some(false) && is_lost(Part::Head) {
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
    fn show(&mut self, phase: Phase) -> Phase {
        (self.since, self.generation) = (self.now, self.generation + 1);
        self.buttons.hold_back();
        if !matches!(phase, Phase::Trial(_)) {
            self.pipeline = Pipeline::new(&Settings::default());
            self.waiting_room = waiting_room(self.home, &self.step().settings);
            self.waiting_room.command(Command::Source(self.source.clone()));
        }
        mem::replace(&mut self.phase, phase)
    }

    fn next_step(&mut self) {
        self.count_step();
        self.enter_step();
    }

    fn count_step(&mut self) {
        (self.progress.next, self.progress.attempts) = (self.progress.next + 1, 0);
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
        let card = match &step.activity {
            Activity::Message { title, text, .. } if self.progress.next == 0 => {
                let text = format!("{}\n\n{}", text.trim_end(), self.controls());
                Card::message(title, text.trim(), Some("Continue"))
            }
            Activity::Message { title, text, .. } => Card::message(title, text, Some("Continue")),
            Activity::Question(_, question) => {
                let is_asked = |step: &&Step| matches!(step.activity, Activity::Question(..));
                let (done, left) = self.schedule.steps.split_at(self.progress.next);
                let before = done.iter().rev().take_while(is_asked).count();
                let all = before + left.iter().take_while(is_asked).count();
                Card::question(&format!("Question {} of {all}", before + 1), question)
            }
            Activity::Trial(trial) => {
                let kind = if trial.is_practice() { "Practice" } else { "Trial" };
                let title = format!("{kind} {} of {}", trial.number, trial.of);
                Card::message(
                    &title,
                    "Work as quickly and as accurately as you can.",
                    Some("Start"),
                )
            }
        };
        self.show(Phase::Card(card));
    }

    /// What the instructions' names for the buttons mean here. A wall's are its rig's to choose.
    fn controls(&self) -> &'static str {
        match self.display() {
            Some(Display::Headset) => {
                "Select is the trigger, grab is the grip, and menu is B or Menu."
            }
            Some(Display::Desktop) => {
                "With a mouse, select is the left button and menu the right. In place of grab, drag \
                 with the right button to turn things, and with the middle one to move them."
            }
            Some(Display::Wall) | None => "",
        }
    }

    fn end(&mut self, event: &str, title: &str, text: &str) {
        self.log(event, "");
        self.show(Phase::Ended(Card::message(title, text, None)));
    }

    /// Presses the card's highlighted button.
    fn choose(&mut self) {
        let Phase::Card(Card { highlight: Some(button), .. }) = self.phase else { return };
        if self.now - self.since < SETTLING || self.obstacle().is_some() {
            return;
        }
        match self.step().activity {
            Activity::Message { .. } => self.next_step(),
            Activity::Question(..) => {
                self.record_answer(Some(button));
                self.next_step();
            }
            Activity::Trial(trial) => {
                self.pipeline = Pipeline::new(&self.step().settings);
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
        let Progress { next, attempts, launch } = self.progress;
        let place = [next, attempts, launch].map(|count| count as u64);
        let random = seeded(&[&self.seed()[..], &place].concat());
        let setup = task::set_up(&self.study, settings, &trial, centre, random);
        let mut attempt = Attempt::new(setup, settings, self.home, self.source.clone(), start);
        (attempt.is_lead_in, attempt.raw) = (is_lead_in, vec![self.raw]);
        self.show(Phase::Trial(Box::new(attempt)));
    }

    /// Ends the attempt at the time `t`: rightly, wrongly, or with `None` by its timeout.
    fn conclude(&mut self, is_right: Option<bool>, t: f64) {
        let (Phase::Trial(attempt), &Activity::Trial(trial)) = (&self.phase, &self.step().activity)
        else {
            return;
        };
        if attempt.is_lead_in {
            return self.begin(trial, is_right != Some(true), Some(t));
        }
        let placeholder = Phase::Card(Card::message("", "", None));
        if let Phase::Trial(attempt) = mem::replace(&mut self.phase, placeholder) {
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

fn waiting_room(home: Home, settings: &Settings) -> Interaction {
    let workspace = Workspace::new(Document::default(), home, Some(Placement::IDENTITY));
    let settings = skein_interact::Settings { pointer: Pointer::Ray, ..settings.for_editor() };
    Interaction::new(workspace, settings)
}
