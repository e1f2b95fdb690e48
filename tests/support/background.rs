//! Programs that run while a test acts on them.

use std::io::{BufRead, BufReader, Lines, Read};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::{Run, Sandbox};

/// A program that runs beside the test, and ends with it.
pub struct Background(pub Child);

impl Background {
    pub fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        Self::spawn(sandbox.command(arguments))
    }

    pub fn spawn(mut command: Command) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(command.spawn().unwrap())
    }

    pub fn lines(&mut self) -> Lines<BufReader<ChildStdout>> {
        BufReader::new(self.0.stdout.take().unwrap()).lines()
    }

    /// Sends it Ctrl-C.
    pub fn interrupt(&self) {
        let command = format!("kill -INT {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
    }

    /// Does `act` over and over until the program ends.
    pub fn finish(mut self, mut act: impl FnMut()) -> Run {
        until("the program ends", || {
            act();
            self.0.try_wait().unwrap().is_some()
        });
        let (mut stdout, mut stderr) = (String::new(), String::new());
        self.0.stdout.take().map(|mut pipe| pipe.read_to_string(&mut stdout).unwrap());
        self.0.stderr.take().map(|mut pipe| pipe.read_to_string(&mut stderr).unwrap());
        Run { code: self.0.wait().unwrap().code(), stdout, stderr }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ended = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[track_caller]
pub fn until(what: &str, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed().as_secs() < 60, "waited in vain until {what}");
        sleep(Duration::from_millis(10));
    }
}
