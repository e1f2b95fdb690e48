//! Storing results on a thread, since the next pointing trial has begun when the last one ends.

use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use anyhow::{Context, anyhow};
use skein_study::{FileError, ParticipantFolder, ResultRecord};

pub struct Writer(Option<Running>);

struct Running {
    records: Sender<ResultRecord>,
    thread: JoinHandle<Result<(), FileError>>,
}

impl Writer {
    pub fn start(mut folder: ParticipantFolder) -> Self {
        let (records, received) = mpsc::channel();
        let thread = thread::spawn(move || received.iter().try_for_each(|it| folder.store(it)));
        Self(Some(Running { records, thread }))
    }

    /// Queues records. It fails if an earlier one could not be stored.
    pub fn store(&mut self, records: Vec<ResultRecord>) -> anyhow::Result<()> {
        let Some(running) = &self.0 else { return Ok(()) };
        let is_sent = records.into_iter().all(|record| running.records.send(record).is_ok());
        if is_sent && !running.thread.is_finished() { Ok(()) } else { self.finish() }
    }

    /// Waits for the queue to empty.
    pub fn finish(&mut self) -> anyhow::Result<()> {
        let Some(Running { records, thread }) = self.0.take() else { return Ok(()) };
        drop(records);
        let stored = thread.join().map_err(|_| anyhow!("the thread that stores results failed"))?;
        stored.context("the study has stopped, as a result could not be stored")
    }
}
