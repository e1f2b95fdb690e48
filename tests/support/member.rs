//! One of several programs that work together.

use std::process::Command;

use super::{Background, Sandbox, until};

/// A program whose messages can be read while it runs.
pub struct Member<'a> {
    pub process: Background,
    sandbox: &'a Sandbox,
    log: String,
}

impl<'a> Member<'a> {
    pub fn spawn(sandbox: &'a Sandbox, name: &str, mut command: Command) -> Self {
        let log = format!("{name}.log");
        command.env("SKEIN_LOG", "debug");
        Self { process: Background::logging(command, &sandbox.path(&log)), sandbox, log }
    }

    pub fn start(sandbox: &'a Sandbox, name: &str, arguments: &str) -> Self {
        Self::spawn(sandbox, name, sandbox.command(arguments))
    }

    pub fn count(&self, phrase: &str) -> usize {
        self.sandbox.read(&self.log).matches(phrase).count()
    }

    #[track_caller]
    pub fn says(&self, phrase: &str) {
        until(&format!("{} has {phrase:?}", self.log), || self.count(phrase) > 0);
    }

    /// Waits for it to end well, and gives the numbers of the frames that it showed.
    #[track_caller]
    pub fn finish(self) -> Vec<u64> {
        let (code, log) = (self.process.finish(|| ()).code, self.sandbox.read(&self.log));
        assert!(code == Some(0) && !log.contains("error:"), "{log}");
        let shown = log.lines().filter_map(|line| line.strip_prefix("debug: showed frame "));
        shown.map(|rest| rest.split(' ').next().unwrap().parse().unwrap()).collect()
    }
}
