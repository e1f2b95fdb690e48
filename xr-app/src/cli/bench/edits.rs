//! `skein bench edits`: how long the commands that touch a whole drawing hold the frame's thread.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::ensure;
use skein_editor::{Command, ViewerId};
use skein_interact::{Action, Explore, Selection, Time};
use skein_scene::time::Timeline;
use skein_scene::{Document, VertexId};

use super::person::{SECONDS_A_FRAME, SimulatedPerson};
use super::{Report, percentile};

/// Each figure is the median of this many trials.
const TRIALS: usize = 5;
/// A command is followed for this many frames after all its work has ended.
const LAST_FRAMES: u32 = 3;
/// Labels are looked for in turns, so that the first frames are unlike the rest.
const WARM_UP_FRAMES: u32 = 45;
const PLAYED_FRAMES: u32 = 450;

/// What one trial of a command has cost.
#[derive(Clone, Copy)]
struct Cost {
    longest_frame: Duration,
    /// Until the last frame that had anything left to do.
    whole: Duration,
}

struct Trials(SimulatedPerson);

pub fn run(document: Document) -> anyhow::Result<Report> {
    ensure!(document.vertex_count() >= 4 * TRIALS, "it needs at least {} vertices", 4 * TRIALS);
    let (folder, vertices) = (tempfile::tempdir()?, Vec::from_iter(document.vertices()));
    let timeline = document.timeline();
    let mut trials = Trials(SimulatedPerson::new(document, Some(folder.path().join("journals")))?);
    trials.follow(None, WARM_UP_FRAMES)?;

    let mut report = Report(Vec::new());
    if let Some(timeline) = timeline {
        trials.move_window(&timeline, &mut report)?;
    }
    let idle = repeat(|_| trials.follow(None, LAST_FRAMES))?;
    let select_all = repeat(|_| trials.select_all())?;
    let save = repeat(|_| trials.save(&folder.path().join("saved.skein")))?;
    let (delete_all, undo): (Vec<_>, Vec<_>) =
        repeat(|_| trials.delete_all_and_undo())?.into_iter().unzip();
    trials.hide(vertices.iter().copied().step_by(2))?;
    let shown = |trial| vertices[(trial * vertices.len() / (TRIALS + 1)) | 1];
    let hide_one = repeat(|trial| trials.hide([shown(trial)]))?;

    let median = |costs: &[Cost], time: fn(&Cost) -> Duration| {
        percentile(&Vec::from_iter(costs.iter().map(time)), 0.5)
    };
    for (name, costs) in [
        ("select_all", &select_all),
        ("hide_one", &hide_one),
        ("delete_all", &delete_all),
        ("undo", &undo),
        ("save", &save),
        ("idle", &idle),
    ] {
        report.add(&format!("{name}_ms"), median(costs, |cost| cost.longest_frame));
    }
    for (name, costs) in [("delete_all", &delete_all), ("undo", &undo), ("save", &save)] {
        report.add(&format!("{name}_done_ms"), median(costs, |cost| cost.whole));
    }
    report.add("vertices", vertices.len());
    Ok(report)
}

fn repeat<T>(trial: impl FnMut(usize) -> anyhow::Result<T>) -> anyhow::Result<Vec<T>> {
    (0..TRIALS).map(trial).collect()
}

impl Trials {
    fn select_all(&mut self) -> anyhow::Result<Cost> {
        self.act(Action::Select(Selection::default()))?;
        let cost = self.act(Action::SelectAll)?;
        let selected = self.0.viewer().interaction.selection().vertices.len();
        ensure!(selected == self.0.viewer().drawing.figure().shown().len(), "not all is selected");
        self.act(Action::Select(Selection::default()))?;
        Ok(cost)
    }

    /// Plays part of the time, and then jumps about in it.
    fn move_window(&mut self, timeline: &Timeline, report: &mut Report) -> anyhow::Result<()> {
        let window = timeline.opening_window();
        let show = |share| Action::Time(Time::Show(Some(timeline.slid(window, share))));
        self.act(show(0.25))?;
        self.frame(Some(Action::Time(Time::Play(Time::SECONDS)).into()))?;
        let (mut frames, mut late) = (Vec::new(), 0_usize);
        for _ in 0..PLAYED_FRAMES {
            frames.push(self.frame(None)?);
            late += usize::from(!self.0.is_up_to_date());
        }
        ensure!(self.0.viewer().interaction.is_playing(), "the time did not play");
        report.add("play_ms", percentile(&frames, 0.5));
        report.add("play_p99_ms", percentile(&frames, 0.99));
        report.add("play_late_frames", late);
        let jumps = repeat(|trial| self.act(show((trial % 2) as f64)))?;
        let longest = Vec::from_iter(jumps.iter().map(|cost| cost.longest_frame));
        report.add("jump_ms", percentile(&longest, 0.5));
        self.act(Action::Time(Time::Show(None))).map(drop)
    }

    fn save(&mut self, path: &Path) -> anyhow::Result<Cost> {
        self.act(Action::Ground)?;
        let save = Command::SaveAs { path: path.into(), replace: true };
        let cost = self.follow(Some(save), LAST_FRAMES)?;
        ensure!(!self.0.viewer().status.has_unsaved_work, "{} was not saved", path.display());
        Ok(cost)
    }

    fn delete_all_and_undo(&mut self) -> anyhow::Result<(Cost, Cost)> {
        let count = |trials: &Self| trials.0.viewer().drawing.document().vertex_count();
        let before = count(self);
        self.act(Action::SelectAll)?;
        let (delete, left) = (self.act(Action::Delete)?, count(self));
        let undo = self.act(Action::Undo)?;
        ensure!(left < before && count(self) == before, "the vertices did not go and come back");
        Ok((delete, undo))
    }

    fn hide(&mut self, vertices: impl IntoIterator<Item = VertexId>) -> anyhow::Result<Cost> {
        self.act(Action::Select(Selection::of_vertices(vertices)))?;
        self.act(Action::Explore(Explore::Hide))
    }

    fn act(&mut self, action: Action) -> anyhow::Result<Cost> {
        self.follow(Some(action.into()), LAST_FRAMES)
    }

    /// Makes frames at a headset's rate, from a command until `last_frames` have had nothing to wait for.
    fn follow(&mut self, mut command: Option<Command>, last_frames: u32) -> anyhow::Result<Cost> {
        let first = Instant::now();
        let mut cost = Cost { longest_frame: Duration::ZERO, whole: Duration::ZERO };
        let mut quiet_frames = 0;
        while quiet_frames < last_frames {
            let start = first.elapsed();
            let held = self.frame(command.take())?;
            cost.longest_frame = cost.longest_frame.max(held);
            if quiet_frames == 0 {
                cost.whole = start + held;
            }
            quiet_frames = if self.0.has_caught_up() { quiet_frames + 1 } else { 0 };
        }
        Ok(cost)
    }

    /// Makes one frame, and says how long it held the thread.
    fn frame(&mut self, command: Option<Command>) -> anyhow::Result<Duration> {
        let (person, start) = (&mut self.0, Instant::now());
        if let Some(command) = command {
            person.app.session.send(ViewerId::MAIN, command);
        }
        let frame = person.begin(0.0)?.0;
        let held = start.elapsed();
        // The copying is the GPU's work, though a software rasteriser does it on this processor.
        frame.submit()?.wait()?;
        let period = Duration::from_secs_f64(SECONDS_A_FRAME);
        std::thread::sleep(period.saturating_sub(start.elapsed()));
        Ok(held)
    }
}
