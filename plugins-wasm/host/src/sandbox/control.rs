//! The interface `control`.

use std::mem;
use std::sync::Arc;
use std::time::{Duration, Instant};

use wasmtime::Result;

use super::graph::checked;
use super::wit::control::{self as wit, Host, News};
use super::{Sandbox, failed, misuse};
use crate::draft::Domain;
use crate::exchange::Happened;
use crate::{Failure, Level, Message, Pace, Parameter, Question, text};

/// The most lines that a run may log; a live one, in each round.
const MOST_LINES: usize = 10_000;
const MOST_CHOICES: usize = 1000;
/// Pictures come no faster than frames, and more slowly the more it costs to show them.
const LEAST_INTERVAL: Duration = Duration::from_millis(15);
const INTERVAL_PER_VERTEX: Duration = Duration::from_micros(1);

impl Sandbox {
    fn is_watched(&self) -> bool {
        let interval =
            LEAST_INTERVAL + INTERVAL_PER_VERTEX * self.draft.count(Domain::Vertex) as u32;
        let is_due = self.last_shown.is_none_or(|shown| shown.elapsed() >= interval);
        self.is_attended && {
            let state = self.exchange.state();
            state.pace != Pace::Straight || (is_due && state.update.preview.is_none())
        }
    }

    /// Publishes a picture with its caption, so that no poll finds one without the other.
    fn publish_preview(&mut self, caption: Option<String>) {
        let preview = self.draft.edit();
        self.exchange.publish(|update| {
            update.caption = caption.or(update.caption.take());
            update.preview.replace(preview)
        });
        self.last_shown = Some(Instant::now());
    }

    /// Waits while the run is paused; and while it plays, for the time of a step or the `longest`.
    fn keep_pace(&mut self, longest: Duration) -> Result<(), Failure> {
        let (exchange, shown) = (&self.exchange, Instant::now());
        self.clock.stopped_for(|| {
            exchange.wait(|state| match state.pace {
                Pace::Paused => state
                    .single_steps
                    .checked_sub(1)
                    .map(|left| state.single_steps = left)
                    .ok_or(None),
                Pace::Playing(time) if shown.elapsed() < time.min(longest) => {
                    Err(shown.checked_add(time.min(longest)))
                }
                Pace::Playing(_) | Pace::Straight => Ok(()),
            })
        })
    }

    /// Takes in what the person has done.
    fn catch_up(&mut self, Happened { held, document }: Happened) -> News {
        let news = match (&document, &held) {
            (Some(_), _) => News::Edited,
            (None, Some(_)) => News::Moved,
            (None, None) => return News::Nothing,
        };
        if let Some(document) = document {
            self.draft = self.draft.rebased(Arc::new(document));
            self.memory.refund(mem::take(&mut self.draft_bytes));
            self.prop_bytes = 0;
        }
        self.in_hand = held.unwrap_or_else(|| mem::take(&mut self.in_hand));
        self.draft.hold(&self.in_hand);
        news
    }
}

impl Host for Sandbox {
    fn seed(&mut self) -> Result<u64> {
        Ok(self.request.seed)
    }

    fn parameter(&mut self, name: String) -> Result<wit::Value> {
        let place = self.manifest.parameters.iter().position(|parameter| parameter.name == name);
        let refusal = || misuse("parameter", format!("its plugin.toml does not declare {name:?}"));
        Ok((&self.values[place.ok_or_else(refusal)?]).into())
    }

    fn ask(
        &mut self,
        key: String,
        prompt: String,
        preset: wit::Value,
        choices: Vec<String>,
    ) -> Result<wit::Value> {
        self.proceed()?;
        if choices.len() > MOST_CHOICES {
            return Err(misuse("ask", format!("there are more than {MOST_CHOICES} choices")).into());
        }
        let (name, default) = (text::line(&key), checked("ask", preset)?);
        let mut parameter =
            Parameter { name, help: prompt, default, min: None, max: None, choices };
        parameter.tidy().map_err(|cause| misuse("ask", cause))?;
        if let Some((_, text)) = self.request.settings.iter().rfind(|(set, _)| *set == key) {
            return Ok((&parameter.parse(text).map_err(Failure::Failed)?).into());
        } else if !self.is_attended {
            return Ok((&parameter.default).into());
        }
        self.publish_preview(None);
        let exchange = &self.exchange;
        exchange.state().asked = Some(parameter.clone());
        let question = Question { asker: self.manifest.name.clone(), parameter };
        exchange.publish(|update| update.question = Some(question));
        let answer =
            self.clock.stopped_for(|| exchange.wait(|state| state.answer.take().ok_or(None)));
        Ok((&answer?).into())
    }

    fn log(&mut self, level: wit::Level, words: String) -> Result<()> {
        let level = match level {
            wit::Level::Note => Level::Note,
            wit::Level::Warning => Level::Warning,
            wit::Level::Finding => Level::Finding,
        };
        // Each line is a message, so that each is shown with the plug-in's name.
        for line in words.trim_end_matches('\n').split('\n') {
            self.lines_logged += 1;
            if self.lines_logged > MOST_LINES {
                return Err(Failure::Flood(MOST_LINES).into());
            }
            let text = text::brief(line);
            self.memory.charge(text.len(), "with its log")?;
            self.log_bytes += text.len();
            self.exchange.publish(|update| update.messages.push(Message { level, text }));
        }
        Ok(())
    }

    fn progress(&mut self, share: f64) -> Result<()> {
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        self.exchange.publish(|update| update.progress = Some(share));
        Ok(())
    }

    fn step(&mut self, caption: String) -> Result<()> {
        self.proceed()?;
        let caption = Some(text::line(&caption));
        if self.is_watched() {
            self.publish_preview(caption);
            self.keep_pace(Duration::MAX)?;
        } else {
            self.exchange.publish(|update| update.caption = caption);
        }
        Ok(())
    }

    fn watched(&mut self) -> Result<bool> {
        Ok(self.is_watched())
    }

    fn show(&mut self) -> Result<()> {
        self.proceed()?;
        if self.is_watched() {
            self.publish_preview(None);
            self.keep_pace(LEAST_INTERVAL)?;
        }
        Ok(())
    }

    fn next_round(&mut self, at_rest: bool) -> Result<News> {
        self.proceed()?;
        if !(self.is_attended && self.request.live && self.manifest.live) {
            return Ok(News::Stop);
        }
        self.publish_preview(None);
        self.keep_pace(Duration::ZERO)?;
        let (happened, is_finishing) = self.exchange.wait(|state| {
            let has_news = state.happened.held.is_some() || state.happened.document.is_some();
            let is_due = state.update.preview.is_none() && (has_news || !at_rest);
            if is_due || state.is_finishing {
                Ok((mem::take(&mut state.happened), state.is_finishing))
            } else {
                Err(None)
            }
        })?;
        // A plug-in that ignores the end runs into its limits.
        if !is_finishing || !mem::replace(&mut self.was_told_to_finish, true) {
            self.clock.restart();
            self.lines_logged = 0;
            self.memory.refund(mem::take(&mut self.log_bytes));
        }
        // News comes before the end, so that the outcome is an edit of the newest snapshot.
        Ok(match self.catch_up(happened) {
            News::Nothing if is_finishing => News::Stop,
            news => news,
        })
    }

    fn fail(&mut self, message: String) -> Result<()> {
        Err(failed(&message).into())
    }
}
