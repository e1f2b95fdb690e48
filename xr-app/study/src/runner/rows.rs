//! The records that a run hands out.

use serde_json::Value;

use super::{Attempt, Runner};
use crate::design::{Activity, TrialSettings};
use crate::results::{ResultFile, ResultRecord, ResultRow, Trace};

impl Runner {
    pub(super) fn log(&mut self, event: &str, reason: &str) {
        let mut row = self.row();
        row.text("event", event);
        row.text("reason", reason);
        row.number("time", self.now);
        self.records.push(ResultRecord { sheet: ResultFile::Events, row, trace: None });
    }

    /// With `None`, the trial has timed out.
    pub(super) fn record_trial(&mut self, attempt: Attempt, is_right: Option<bool>, end: f64) {
        let (mut row, trace) = self.trial_row(Some((attempt, end)));
        row.text("outcome", if is_right.is_some() { "completed" } else { "timeout" });
        row.plain("error", is_right != Some(true));
        let is_practice = matches!(self.step().activity, Activity::Trial(it) if it.is_practice());
        let sheet = if is_practice { ResultFile::Practice } else { ResultFile::Trials };
        self.records.push(ResultRecord { sheet, row, trace });
    }

    pub(super) fn record_abandoned(
        &mut self,
        interrupted: Option<(Box<Attempt>, f64)>,
        outcome: &str,
        reason: &str,
    ) {
        let (mut row, trace) = self.trial_row(interrupted.map(|(attempt, end)| (*attempt, end)));
        row.text("outcome", outcome);
        row.text("reason", reason);
        self.records.push(ResultRecord { sheet: ResultFile::Skipped, row, trace });
        self.progress.attempts += 1;
    }

    /// A question that was skipped has an empty `response`.
    pub(super) fn record_answer(&mut self, response: &str, value: Option<f64>) {
        let Activity::Question(timing, question) = &self.step().activity else { return };
        let mut row = self.row();
        row.text("when", timing.name());
        row.text("questionnaire", question.questionnaire);
        row.text("item", &question.item);
        row.text("question", &question.text);
        row.text("response", response);
        row.number("value", value.unwrap_or(f64::NAN));
        self.records.push(ResultRecord { sheet: ResultFile::Questionnaires, row, trace: None });
    }

    fn row(&self) -> ResultRow {
        let mut row = ResultRow::default();
        row.text("study", &self.study.name);
        row.text("participant", &self.participant.id);
        row.plain("simulated", self.participant.simulated);
        row.text("group", &self.schedule.group);
        row.plain("order", self.schedule.order);
        row.plain("launch", self.progress.launch);
        row.plain("step", (self.progress.next + 1).min(self.schedule.steps.len()));
        if let Some((label, position)) = &self.step().condition {
            row.text("condition", label);
            row.plain("position", position);
        }
        row
    }

    fn trial_row(&self, attempt: Option<(Attempt, f64)>) -> (ResultRow, Option<Box<Trace>>) {
        let (mut row, step) = (self.row(), self.step());
        if let Activity::Trial(trial) = step.activity {
            row.plain("block", trial.block);
            row.plain("sequence", trial.sequence);
            row.plain("trial", trial.number);
        }
        row.plain("attempt", self.progress.attempts + 1);
        let as_run = TrialSettings {
            display: self.display().or(step.settings.display),
            ..(*step.settings).clone()
        };
        let values = serde_json::to_value(as_run).unwrap_or_default();
        for name in TrialSettings::keys(self.study.task).map(|key| key.0) {
            match &values[name] {
                Value::Null => {}
                Value::String(text) => row.text(name, text),
                Value::Array(all) => row.text(
                    name,
                    &all.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" "),
                ),
                other => row.plain(name, other),
            }
        }
        let trace = attempt
            .map(|(it, end)| Box::new(it.finish(end, &step.settings, self.equipment, &mut row)));
        (row, trace)
    }
}
