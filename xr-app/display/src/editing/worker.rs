//! A thread that a value is lent to, for work that may take too long to wait for.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

type Job<T> = Box<dyn FnOnce() -> T + Send>;

/// Does one job at a time. A panic in a job is passed on to whoever waits for it.
pub struct Worker<T> {
    jobs: Sender<Job<T>>,
    outcomes: Receiver<(T, Duration)>,
    /// How long the last two jobs took.
    durations: [Duration; 2],
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn spawn(name: &str) -> std::io::Result<Self> {
        let ((jobs, due), (done, outcomes)) = (mpsc::channel::<Job<T>>(), mpsc::channel());
        let timed = |job: Job<T>| {
            let start = Instant::now();
            (job(), start.elapsed())
        };
        let work = move || due.iter().for_each(|job| _ = done.send(timed(job)));
        let thread = Some(thread::Builder::new().name(name.into()).spawn(work)?);
        Ok(Self { jobs, outcomes, durations: Default::default(), thread })
    }

    pub fn start(&self, job: impl FnOnce() -> T + Send + 'static) {
        // If the thread has gone, the next wait says why.
        _ = self.jobs.send(Box::new(job));
    }

    /// The least that the next job will take, if it is like the last two.
    pub fn expected(&self) -> Duration {
        self.durations[0].min(self.durations[1])
    }

    /// The job's outcome, if it comes within the `timeout`.
    pub fn wait(&mut self, timeout: Duration) -> Option<T> {
        match self.outcomes.recv_timeout(timeout) {
            Ok((outcome, duration)) => {
                self.durations = [self.durations[1], duration];
                Some(outcome)
            }
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => {
                let panic = self.thread.take().and_then(|thread| thread.join().err());
                std::panic::resume_unwind(panic.unwrap_or(Box::new("a worker has gone")))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_expects_a_slow_job_only_after_two() {
        let (mut worker, slow) = (Worker::spawn("test").unwrap(), Duration::from_millis(5));
        let expected = [0, 1].map(|_| {
            worker.start(move || thread::sleep(slow));
            worker.wait(Duration::MAX).unwrap();
            worker.expected()
        });
        assert!(expected[0].is_zero() && expected[1] >= slow);
    }
}
