//! The cards of messages and questions: their pages, typed answers, consent, and the way back.

use super::{CardProgress, Runner, RunnerState};
use crate::card::StudyCard;
use crate::design::entry::{DELETE, DONE, SPACE};
use crate::design::{Activity, DisplayKind, Entry, QuestionnaireItem, ScheduleStep};
use crate::paging;

fn question_of(step: &ScheduleStep) -> Option<&QuestionnaireItem> {
    match &step.activity {
        Activity::Question(_, question) if !question.is_consent() => Some(question),
        _ => None,
    }
}

impl Runner {
    /// Whether the card takes what is typed on a keyboard.
    pub fn is_typing(&self) -> bool {
        self.entry().is_some()
    }

    /// Takes a letter of a typed answer. A backspace deletes one, and a return ends the answer.
    pub fn type_letter(&mut self, letter: char) {
        let Some(entry) = self.entry() else { return };
        let CardProgress { typed, objection, .. } = &mut self.card;
        *objection = None;
        match letter {
            '\u{8}' => _ = typed.pop(),
            '\r' | '\n' => match entry.value(typed) {
                Ok(value) => {
                    let response = typed.trim().to_owned();
                    self.record_answer(&response, value);
                    return self.next_step();
                }
                Err(lack) => *objection = Some(lack),
            },
            _ => typed.extend(entry.admits(typed, letter).then_some(letter)),
        }
        let text = self.present_card().0.text;
        if let RunnerState::Card(card) = &mut self.state {
            card.text = text;
        }
    }

    fn entry(&self) -> Option<Entry> {
        let question = question_of(self.step()).filter(|it| it.answers.is_empty())?;
        question
            .entry
            .filter(|_| matches!(self.state, RunnerState::Card(_)) && self.present_card().1)
    }

    /// Whether the study asks for consent, and has not been given it.
    pub fn awaits_consent(&self) -> bool {
        matches!(&self.step().activity, Activity::Question(_, it) if it.is_consent())
    }

    /// The present page of the present step, and whether that is its last.
    pub(super) fn present_card(&self) -> (StudyCard, bool) {
        let mut card = self.whole_card();
        let page = StudyCard::message(&card.title, "", Some("Next page"));
        let text = std::mem::take(&mut card.text);
        let is_typed = card.columns > 1;
        let room = card.lines().saturating_sub(if is_typed { 2 } else { 0 }).max(1);
        let pages = paging::pages(&text, page.lines(), room.min(page.lines()));
        let at = self.card.page.min(pages.len() - 1);
        let is_last = at + 1 == pages.len();
        if !is_last {
            card = page;
        }
        card.text = pages[at].into();
        if is_last && is_typed {
            let CardProgress { typed, objection, .. } = &self.card;
            card.text += &format!("\n\n{typed}_   {}", objection.as_deref().unwrap_or_default());
        }
        if pages.len() > 1 {
            card.title += &format!(", page {} of {}", at + 1, pages.len());
        }
        if at > 0 || self.follows_answer() {
            card.title += "   (menu goes back)";
        }
        (card, is_last)
    }

    fn whole_card(&self) -> StudyCard {
        let (done, left) = self.schedule.steps.split_at(self.progress.next);
        let with_controls = |text: &str| format!("{}\n\n{}", text.trim_end(), self.controls());
        match &self.step().activity {
            Activity::Message { title, text, .. } => {
                let is_first =
                    !done.iter().any(|it| matches!(it.activity, Activity::Message { .. }));
                let text = if is_first { with_controls(text) } else { text.clone() };
                StudyCard::message(title, &text, Some("Continue"))
            }
            Activity::Question(_, question) if question.is_consent() => {
                StudyCard::question("Consent", question)
            }
            Activity::Question(_, question) => {
                let before = done.iter().rev().map_while(question_of).count();
                let all = before + left.iter().map_while(question_of).count();
                StudyCard::question(&format!("Question {} of {all}", before + 1), question)
            }
            Activity::Trial(trial) => {
                let kind = if trial.is_practice() { "Practice" } else { "Trial" };
                let title = format!("{kind} {} of {}", trial.number, trial.of);
                StudyCard::message(
                    &title,
                    "Work as quickly and as accurately as you can.",
                    Some("Start"),
                )
            }
        }
    }

    /// The meaning here of the instructions' names for the buttons. A wall's are its rig's to choose.
    fn controls(&self) -> &'static str {
        match self.display() {
            Some(DisplayKind::Headset) => {
                "Select is the trigger, grab is the grip, and menu is B or Menu."
            }
            Some(DisplayKind::Desktop) => {
                "With a mouse, select is the left button and menu the right. In place of grab, drag \
                 with the right button to turn things, and with the middle one to move them."
            }
            Some(DisplayKind::Wall) | None => "",
        }
    }

    /// Whether the step before this one is a question that can be asked again here.
    fn follows_answer(&self) -> bool {
        self.schedule.steps[..self.progress.next].last().is_some_and(|earlier| {
            question_of(earlier).is_some()
                && earlier.settings.display == self.step().settings.display
        })
    }

    /// Goes to the page before, or else to the question before.
    pub(super) fn go_back(&mut self) {
        if self.card.page > 0 {
            self.card.page -= 1;
        } else if self.follows_answer() {
            self.progress.next -= 1;
            self.card = CardProgress::default();
            self.log("went back", "");
        } else {
            return;
        }
        self.enter_step();
    }

    /// Presses a button of a message or a question.
    pub(super) fn press(&mut self, button: usize) {
        let (card, is_last) = self.present_card();
        if !is_last {
            self.card.page += 1;
            return self.enter_step();
        }
        let Activity::Question(_, question) = self.step().activity.clone() else {
            return self.next_step();
        };
        match question.answers.get(button) {
            Some(_) if question.is_consent() && button > 0 => {
                let text = "You have chosen not to take part. Nothing about you is kept.";
                self.show(RunnerState::Ended(StudyCard::message("Thank you", text, None)));
            }
            Some((label, value)) => {
                let typed = question.entry.and_then(|entry| entry.value(label).ok()?);
                self.record_answer(label, value.map(f64::from).or(typed));
                self.next_step();
            }
            None => match card.buttons[button].as_str() {
                SPACE => self.type_letter(' '),
                DELETE => self.type_letter('\u{8}'),
                DONE => self.type_letter('\r'),
                key => key.chars().for_each(|letter| self.type_letter(letter)),
            },
        }
    }
}
