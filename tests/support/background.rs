//! Programs that run while a test acts on them.

use std::io::{BufRead, BufReader, Lines, Read};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle, sleep};
use std::time::{Duration, Instant};

use super::{Run, Sandbox};

/// How long a test waits for what should come at once. A loaded machine needs much of it.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// A program that runs beside the test, and ends with it.
pub struct Background(pub Child, Option<JoinHandle<String>>);

/// The lines that a program has logged so far.
#[derive(Clone, Default)]
pub struct Log(Arc<Mutex<Vec<String>>>);

impl Log {
    pub fn read<T>(&self, look: impl FnOnce(&[String]) -> T) -> T {
        look(&self.0.lock().unwrap())
    }

    pub fn frames(&self) -> usize {
        self.read(|lines| lines.iter().filter(|line| line.ends_with("drew a frame")).count())
    }

    /// Waits until a frame has been drawn whose input was read after this call.
    #[track_caller]
    pub fn await_frame(&self) {
        self.await_frames(3);
    }

    #[track_caller]
    pub fn await_frames(&self, count: usize) {
        let before = self.frames();
        until("frames are drawn", || self.frames() >= before + count);
    }

    /// Waits for a line that has this text.
    #[track_caller]
    pub fn await_line(&self, text: &str) {
        until(text, || self.read(|lines| lines.iter().any(|line| line.contains(text))));
    }
}

impl Background {
    pub fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        Self::spawn(sandbox.command(arguments))
    }

    pub fn spawn(mut command: Command) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(command.spawn().unwrap(), None)
    }

    /// Starts `skein` with `SKEIN_LOG=trace`, and follows what it says.
    pub fn traced(mut command: Command) -> (Self, Log) {
        command.env("SKEIN_LOG", "trace");
        let (mut program, log) = (Self::spawn(command), Log::default());
        let (pipe, Log(lines)) = (BufReader::new(program.0.stderr.take().unwrap()), log.clone());
        program.1 = Some(thread::spawn(move || {
            pipe.lines().map_while(Result::ok).for_each(|line| lines.lock().unwrap().push(line));
            let lines = lines.lock().unwrap();
            lines
                .iter()
                .filter(|it| !it.starts_with("debug:"))
                .map(|it| it.clone() + "\n")
                .collect()
        }));
        (program, log)
    }

    /// With its standard error in a file, which can be read while it runs.
    #[cfg(target_os = "linux")]
    pub fn logging(mut command: Command, log: &std::path::Path) -> Self {
        command.stdin(Stdio::piped()).stderr(std::fs::File::create(log).unwrap());
        Self(command.spawn().unwrap(), None)
    }

    pub fn lines(&mut self) -> Lines<BufReader<ChildStdout>> {
        BufReader::new(self.0.stdout.take().unwrap()).lines()
    }

    /// Sends it Ctrl-C.
    pub fn interrupt(&self) {
        self.signal("INT");
    }

    pub fn signal(&self, name: &str) {
        let command = format!("kill -{name} {}", self.0.id());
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
        stderr.extend(self.1.take().map(|reader| reader.join().unwrap()));
        Run::new(self.0.wait().unwrap(), stdout, stderr)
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
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        sleep(Duration::from_millis(10));
    }
}
