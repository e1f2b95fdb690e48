//! The operator's view: the terminal, and the window, if that is not the participant's.

use std::sync::mpsc::{self, Receiver};
use std::{io, mem, thread};

use indicatif::{ProgressBar, ProgressStyle};
use skein_study::design::Activity;
use skein_study::{OperatorDecision, Runner};
use winit::event::KeyEvent;
use winit::keyboard::{Key, NamedKey};

const COMMANDS: &str = "Type `pause`, or `continue`, `repeat` or `skip` with a reason. \
                        In the window, F2 pauses and continues, F3 repeats and F4 skips.";

pub struct Operator {
    lines: Receiver<String>,
    bar: ProgressBar,
    /// How the study stands: in one line, and in several.
    pub status: String,
    pub lines_shown: Vec<String>,
    /// What has been typed in the window during this pause.
    reason: String,
}

impl Operator {
    pub fn start() -> Self {
        tracing::info!("{COMMANDS}");
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            io::stdin().lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        let style = ProgressStyle::with_template("{bar:20} {wide_msg}");
        let bar = ProgressBar::new(1).with_style(style.unwrap_or(ProgressStyle::default_bar()));
        Self { lines, bar, status: String::new(), lines_shown: Vec::new(), reason: String::new() }
    }

    /// Carries out the terminal's commands, and brings the status up to date.
    pub fn update(&mut self, runner: &mut Runner, faults: &[String]) {
        for line in self.lines.try_iter() {
            let (command, reason) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
            match command {
                "pause" => runner.pause(reason.trim()),
                "continue" if runner.is_paused() => {
                    runner.decide(OperatorDecision::Resume, reason.trim())
                }
                "repeat" => runner.decide(OperatorDecision::Repeat, reason.trim()),
                "skip" => runner.decide(OperatorDecision::Skip, reason.trim()),
                _ => self.bar.suspend(|| tracing::info!("{COMMANDS}")),
            }
        }
        self.lines_shown = self.describe(runner, faults);
        let status = self.lines_shown.join(" | ");
        if status != self.status {
            let [done, all] = runner.progress();
            self.bar.set_length(all as u64);
            self.bar.set_position(done as u64);
            self.bar.set_message(status.clone());
            self.status = status;
        }
    }

    /// Takes a key of the window, and says whether it was the operator's or part of an answer.
    pub fn key(&mut self, runner: &mut Runner, event: &KeyEvent) -> bool {
        let mut decide =
            |runner: &mut Runner, it| runner.decide(it, mem::take(&mut self.reason).trim());
        match event.logical_key {
            _ if !event.state.is_pressed() => return false,
            Key::Named(NamedKey::F2 | NamedKey::F3 | NamedKey::F4) if event.repeat => {}
            Key::Named(NamedKey::F2) if runner.is_paused() => {
                decide(runner, OperatorDecision::Resume)
            }
            Key::Named(NamedKey::F2) => runner.pause(""),
            Key::Named(NamedKey::F3) => decide(runner, OperatorDecision::Repeat),
            Key::Named(NamedKey::F4) => decide(runner, OperatorDecision::Skip),
            Key::Named(NamedKey::Backspace) if runner.is_typing() => runner.type_letter('\u{8}'),
            // A key that is held must not answer the next question too.
            Key::Named(NamedKey::Enter) if runner.is_typing() && event.repeat => {}
            _ if runner.is_typing() => {
                event
                    .text
                    .iter()
                    .flat_map(|text| text.chars())
                    .for_each(|it| runner.type_letter(it));
            }
            _ if !runner.is_paused() => return false,
            Key::Named(NamedKey::Backspace) => _ = self.reason.pop(),
            _ => {
                let typed = event.text.iter().flat_map(|text| text.chars());
                self.reason.extend(typed.filter(|letter| !letter.is_control()));
            }
        }
        true
    }

    /// How to end a pause.
    fn note(&self) -> String {
        format!("F2 continues, F3 repeats, F4 skips. Type the reason first: {}_", self.reason)
    }

    fn describe(&self, runner: &Runner, faults: &[String]) -> Vec<String> {
        let ([done, all], step) = (runner.progress(), runner.step());
        let mut parts = vec![format!("step {} of {all}", all.min(done + 1))];
        parts.extend(step.condition.iter().map(|(label, _)| label.to_string()));
        parts.push(match &step.activity {
            _ if runner.is_paused() => format!("paused. {}", self.note()),
            Activity::Message { title, .. } => title.clone(),
            Activity::Question(_, question) => {
                format!("{} {}", question.questionnaire, question.item)
            }
            Activity::Trial(it) if it.is_practice() => {
                format!("practice {} of {}", it.number, it.of)
            }
            Activity::Trial(it) => format!("block {}, trial {} of {}", it.block, it.number, it.of),
        });
        parts.extend(runner.blocked_reason());
        parts.push(if faults.is_empty() { "no tracking faults".into() } else { faults.join("; ") });
        parts.iter().map(|part| part.replace(char::is_control, " ")).collect()
    }
}

impl Drop for Operator {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
