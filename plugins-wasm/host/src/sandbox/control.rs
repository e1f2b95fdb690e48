//! The interface `control`.

use std::mem;
use std::sync::Arc;
use std::time::{Duration, Instant};

use skein_scene::Value;
use wasmtime::Result;

use super::graph::checked;
use super::wit::control::{self as wit, Host, News};
use super::{Sandbox, bad_call, failed};
use crate::channel::LiveInput;
use crate::draft::Domain;
use crate::{LogLevel, LogMessage, Parameter, PluginQuestion, RunFailure, StepMode, text};

/// The most lines that a run may log; a live one, in each round.
const MAX_LINES: usize = 10_000;
const MAX_CHOICES: usize = 1000;
/// Pictures come no faster than frames, and more slowly the more it costs to show them.
const MIN_INTERVAL: Duration = Duration::from_millis(15);
const INTERVAL_PER_VERTEX: Duration = Duration::from_micros(1);

impl Sandbox {
    fn is_watched(&self) -> bool {
        let interval = MIN_INTERVAL + INTERVAL_PER_VERTEX * self.draft.count(Domain::Vertex) as u32;
        let is_due = self.last_shown.is_none_or(|shown| shown.elapsed() >= interval);
        self.is_interactive && {
            let state = self.channel.state();
            state.pace != StepMode::Straight || (is_due && state.update.preview.is_none())
        }
    }

    /// Publishes a picture with its caption, so that no poll finds one without the other.
    fn publish_preview(&mut self, caption: Option<String>) {
        let (preview, _) = self.edit();
        self.channel.publish(|update| {
            update.caption = caption.or(update.caption.take());
            update.preview.replace(preview)
        });
        self.last_shown = Some(Instant::now());
    }

    /// Waits while the run is paused; and while it plays, for the time of a step or the `longest`.
    fn wait_for_step(&mut self, longest: Duration) -> Result<(), RunFailure> {
        let (channel, shown) = (&self.channel, Instant::now());
        self.clock.excluding(|| {
            channel.wait(|state| match state.pace {
                StepMode::Paused => state
                    .single_steps
                    .checked_sub(1)
                    .map(|left| state.single_steps = left)
                    .ok_or(None),
                StepMode::Playing(time) if shown.elapsed() < time.min(longest) => {
                    Err(shown.checked_add(time.min(longest)))
                }
                StepMode::Playing(_) | StepMode::Straight => Ok(()),
            })
        })
    }

    /// The answer to a question: the one that was set, or the person's, or else its default.
    fn answer(&mut self, key: &str, parameter: Parameter) -> Result<Value, RunFailure> {
        let mut given = self.request.settings.iter().chain(&self.request.answers);
        if let Some((_, text)) = given.rfind(|(set, _)| set == key) {
            return parameter.parse(text).map_err(RunFailure::Failed);
        } else if !self.is_interactive {
            return Ok(parameter.default);
        }
        let (channel, (preview, _)) = (&self.channel, self.edit());
        channel.state().asked = Some(parameter.clone());
        let question = PluginQuestion { asker: self.manifest.name.clone(), parameter };
        // Together, so that no poll takes the question's picture for a step.
        channel
            .publish(|update| (update.question.replace(question), update.preview.replace(preview)));
        self.clock.excluding(|| channel.wait(|state| state.answer.take().ok_or(None)))
    }

    /// Takes in what the person has done.
    fn apply_live_input(&mut self, LiveInput { held, document }: LiveInput) -> News {
        let news = match (&document, &held) {
            (Some(_), _) => News::Edited,
            (None, Some(_)) => News::Moved,
            (None, None) => return News::Nothing,
        };
        if let Some(document) = document {
            self.draft = self.draft.rebased(Arc::new(document));
            self.memory.refund(mem::take(&mut self.draft_bytes));
            (self.prop_bytes, self.backdrop_bytes) = (0, 0);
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
        let refusal = || bad_call("parameter", format!("its manifest does not declare {name:?}"));
        Ok((&self.values[place.ok_or_else(refusal)?]).into())
    }

    fn ask(
        &mut self,
        key: String,
        prompt: String,
        preset: wit::Value,
        choices: Vec<String>,
    ) -> Result<wit::Value> {
        self.check_running()?;
        if choices.len() > MAX_CHOICES {
            return Err(
                bad_call("ask", format!("there are more than {MAX_CHOICES} choices")).into()
            );
        }
        let (name, default) = (text::line(&key), checked("ask", preset)?);
        let mut parameter =
            Parameter { name, help: prompt, default, min: None, max: None, choices };
        parameter.tidy().map_err(|cause| bad_call("ask", cause))?;
        let answer = self.answer(&key, parameter)?;
        self.signature.parameters.insert(key, crate::provenance::json(&answer));
        Ok((&answer).into())
    }

    fn log(&mut self, level: wit::Level, words: String) -> Result<()> {
        let level = match level {
            wit::Level::Note => LogLevel::Note,
            wit::Level::Warning => LogLevel::Warning,
            wit::Level::Finding => LogLevel::Finding,
        };
        // Each line is a message, so that each is shown with the plug-in's name.
        for line in words.trim_end_matches('\n').split('\n') {
            self.lines_logged += 1;
            if self.lines_logged > MAX_LINES {
                return Err(RunFailure::Flood(MAX_LINES).into());
            }
            let text = text::brief(line);
            self.memory.charge(text.len(), "with its log")?;
            self.log_bytes += text.len();
            self.channel.publish(|update| update.messages.push(LogMessage { level, text }));
        }
        Ok(())
    }

    fn progress(&mut self, share: f64) -> Result<()> {
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        self.channel.publish(|update| update.progress = Some(share));
        if let Some(forecast) = self.clock.forecast_overrun(share)
            && let Some(failure) = self.too_slow(Some(forecast))
        {
            return Err(failure.into());
        }
        Ok(())
    }

    fn step(&mut self, caption: String) -> Result<()> {
        self.check_running()?;
        let caption = Some(text::line(&caption));
        if self.is_watched() {
            self.publish_preview(caption);
            self.wait_for_step(Duration::MAX)?;
        } else {
            self.channel.publish(|update| update.caption = caption);
        }
        Ok(())
    }

    fn watched(&mut self) -> Result<bool> {
        // A test holds the bundled plug-ins to one result, whatever the answers.
        Ok(!self.is_bundled || self.is_watched())
    }

    fn show(&mut self) -> Result<()> {
        self.check_running()?;
        if self.is_watched() {
            self.publish_preview(None);
            self.wait_for_step(MIN_INTERVAL)?;
        }
        Ok(())
    }

    fn next_round(&mut self, at_rest: bool) -> Result<News> {
        self.check_running()?;
        if !(self.is_interactive && self.request.live && self.manifest.live) {
            return Ok(News::Stop);
        }
        self.publish_preview(None);
        self.wait_for_step(Duration::ZERO)?;
        let (live_input, is_finishing) = self.channel.wait(|state| {
            let has_news = state.live_input.held.is_some() || state.live_input.document.is_some();
            let is_due = state.update.preview.is_none() && (has_news || !at_rest);
            if is_due || state.is_finishing {
                Ok((mem::take(&mut state.live_input), state.is_finishing))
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
        Ok(match self.apply_live_input(live_input) {
            News::Nothing if is_finishing => News::Stop,
            news => news,
        })
    }

    fn fail(&mut self, message: String) -> Result<()> {
        Err(failed(&message).into())
    }

    fn data(&mut self) -> Result<Vec<u8>> {
        self.check_running()?;
        Ok(self.data.clone())
    }
}
