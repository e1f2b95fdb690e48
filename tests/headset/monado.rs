//! Monado, and the person that its remote driver lets a test play.

use std::env;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Command;

use glam::DVec3;
use skein_devices::recording::{Reader, RecordingEntry};
use skein_devices::{Hand, InputFrame};
use skein_space::Pose;

use crate::support::{Background, Picture, Run, Sandbox, project, until};

const PACKET: usize = 376;
/// Places in a packet: of the eyes, the head, and the left and the right hand.
const EYES: [usize; 2] = [8, 56];
const HEAD: usize = 104;
const USES_EYES: usize = 132;
const HANDS: [usize; 2] = [136, 256];
/// Places in a hand.
const CURLS: usize = 52;
const TRIGGER: usize = 72;
const SQUEEZE_TOUCH: usize = 76;
const SQUEEZE_FORCE: usize = 80;
const STICK: usize = 84;
const HAS_JOINTS: usize = 104;
const ACTIVE: usize = 105;
const A_BUTTON: usize = 108;
const B_BUTTON: usize = 110;

pub struct Monado {
    pub sandbox: Sandbox,
    /// The head and the hands, of which the right is the dominant one.
    pub person: InputFrame,
    /// How hard the hands squeeze, unless that follows from their `grab`.
    pub force: Option<f64>,
    /// Whether the hands hold no controllers, and so pinch for `select` and make a fist for `grab`.
    pub is_bare: bool,
    /// The words that start a program with Monado's libraries.
    loader: Vec<String>,
    packet: [u8; PACKET],
    socket: TcpStream,
}

/// Runs the calling test again under `scripts/with-monado`, and there runs `test`.
pub fn with_monado(test: impl FnOnce(Monado)) {
    if env::var_os("MONADO_PID").is_some() {
        return test(Monado::connect());
    }
    let mut command = Command::new(project("scripts/with-monado"));
    command.arg("env").arg(env::current_exe().unwrap()).env_remove("DISPLAY");
    let run = Run::from(
        command.args(["--exact", std::thread::current().name().unwrap()]).output().unwrap(),
    );
    let report = run.stdout.replace("test result:", "inner result:");
    assert!(run.code == Some(0) && report.contains(" 1 passed"), "{report}\n{}", run.stderr);
}

impl Monado {
    fn connect() -> Self {
        let mut socket = None;
        until("the remote driver listens", || {
            socket = TcpStream::connect("127.0.0.1:4242").ok();
            socket.is_some()
        });
        let (mut socket, mut packet) = (socket.unwrap(), [0; PACKET]);
        // The first is the state to reset to, and the second the present one.
        (0..2).for_each(|_| socket.read_exact(&mut packet).unwrap());
        let person =
            InputFrame { head: Some(Pose::at(DVec3::new(0.0, 1.6, 0.0))), ..InputFrame::default() };
        let loader = env::var("SKEIN_LOADER").unwrap().split(' ').map(String::from).collect();
        let mut monado = Self {
            sandbox: Sandbox::new(),
            person,
            force: None,
            is_bare: false,
            loader,
            packet,
            socket,
        };
        monado.send();
        monado
    }

    /// Puts `faulty_loader.c` between Monado and the programs that are started from now on.
    pub fn allow_faults(&mut self) {
        let folders = self.loader.last_mut().unwrap();
        let real = format!("{}/libopenxr_loader.so.1", folders.split(':').next().unwrap());
        let mut compile = self.sandbox.program("cc");
        compile.args(["-std=gnu11", "-shared", "-fPIC", "-o", "libopenxr_loader.so.1"]);
        compile.arg(format!("-DREAL_LOADER={real:?}"));
        Run::from(compile.arg(project("tests/headset/faulty_loader.c")).output().unwrap()).ok();
        *folders = format!("{}:{folders}", self.sandbox.path("").display());
    }

    /// Starts or ends one of the faults that `faulty_loader.c` names.
    pub fn set_fault(&self, name: &str, is_on: bool) {
        match is_on {
            true => self.sandbox.write(name, ""),
            false => std::fs::remove_file(self.sandbox.path(name)).unwrap(),
        }
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut words = (self.loader.iter().map(String::as_str))
            .chain([env!("CARGO_BIN_EXE_skein")])
            .chain(arguments.split_whitespace());
        let mut command = self.sandbox.program(words.next().unwrap());
        command
            .args(words)
            .envs(["DISPLAY", "XDG_RUNTIME_DIR"].map(|name| (name, env::var_os(name).unwrap())));
        command
    }

    /// Starts `skein` with these arguments, recording what it sees, and waits until it sees the person.
    pub fn start(&mut self, arguments: &str) -> Background {
        let view = Background::spawn(self.command(&format!("{arguments} --record seen.jsonl")));
        self.act(|_| {});
        view
    }

    /// Changes the person, and waits until Skein has taken that in for two frames.
    #[track_caller]
    pub fn act(&mut self, change: impl FnOnce(&mut InputFrame)) {
        change(&mut self.person);
        self.send();
        self.await_seen(self.person);
    }

    /// As [`act`](Self::act), for a dominant hand that works the panel, and so is not recorded. The other
    /// hand stirs, to tell this frame from the last.
    #[track_caller]
    pub fn act_on_panel(&mut self, change: impl FnOnce(&mut Hand)) {
        change(&mut self.person.dominant);
        self.person.other.pose.as_mut().unwrap().position.z += 1e-4;
        self.send();
        self.await_seen(InputFrame { dominant: Hand::default(), ..self.person });
    }

    #[track_caller]
    fn await_seen(&self, person: InputFrame) {
        let is_same = |seen: &Hand, sent: &Hand| {
            let is_there = seen
                .pose
                .zip(sent.pose)
                .is_some_and(|(a, b)| a.position.distance(b.position) < 1e-5);
            let [seen, sent] = [seen, sent].map(|&hand| Hand { pose: None, ..hand });
            is_there && seen == sent
        };
        let agrees = |seen: &InputFrame| {
            let hands = [(&seen.dominant, &person.dominant), (&seen.other, &person.other)];
            seen.head.is_some()
                && hands
                    .into_iter()
                    .all(|(seen, sent)| is_same(seen, sent) || seen.pose.or(sent.pose).is_none())
        };
        until("Skein has seen the person", || {
            let entries =
                Reader::open(&self.sandbox.path("seen.jsonl")).into_iter().flatten().flatten();
            let frames: Vec<_> = entries
                .filter_map(|entry| {
                    if let RecordingEntry::Frame(frame) = entry { Some(frame) } else { None }
                })
                .collect();
            frames.last_chunk::<2>().is_some_and(|last| last.iter().all(agrees))
        });
    }

    /// Gives an eye its four angles (left, right, up, down), and its place in the head.
    pub fn set_eye(&mut self, eye: usize, angles: [f64; 4], offset: DVec3) {
        self.put(EYES[eye], &angles);
        self.put_pose(EYES[eye] + 16, Pose::at(offset));
        self.packet[USES_EYES] = 1;
    }

    pub fn screenshot(&self) -> Picture {
        Picture::screenshot(Command::new("import"))
    }

    pub fn xdotool(&self, arguments: &str) {
        assert!(
            Command::new("xdotool").args(arguments.split(' ')).output().unwrap().status.success()
        );
    }

    pub fn kill(&self) {
        assert!(
            Command::new("sh").args(["-c", "kill -KILL $MONADO_PID"]).status().unwrap().success()
        );
    }

    pub fn send(&mut self) {
        self.put_pose(HEAD, self.person.head.unwrap());
        for (at, hand) in HANDS.into_iter().zip([self.person.other, self.person.dominant]) {
            self.put_pose(at, hand.pose.unwrap_or_default());
            self.put(at + TRIGGER, &[hand.select.into()]);
            // A hand rests on the touch sensor all the time.
            self.put(at + SQUEEZE_TOUCH, &[1.0]);
            self.put(at + SQUEEZE_FORCE, &[self.force.unwrap_or(hand.grab.into())]);
            self.put(at + STICK, &hand.stick.to_array());
            // From the little finger to the thumb.
            let pinch = [0.0, 0.0, 0.0, 1.0, 0.9].map(|curl| curl * f64::from(hand.select));
            self.put(at + CURLS, &if hand.grab { [1.0; 5] } else { pinch });
            for (place, is_on) in [
                (HAS_JOINTS, hand.pose.is_some()),
                (ACTIVE, hand.pose.is_some() && !self.is_bare),
                (A_BUTTON, hand.cancel),
                (B_BUTTON, hand.menu),
            ] {
                self.packet[at + place] = is_on.into();
            }
        }
        self.socket.write_all(&self.packet).unwrap();
    }

    fn put_pose(&mut self, at: usize, pose: Pose) {
        self.put(at, &pose.orientation.to_array());
        self.put(at + 16, &pose.position.to_array());
    }

    fn put(&mut self, at: usize, numbers: &[f64]) {
        let bytes: Vec<_> =
            numbers.iter().flat_map(|&number| (number as f32).to_le_bytes()).collect();
        self.packet[at..][..bytes.len()].copy_from_slice(&bytes);
    }
}

/// Ends the editor, and asserts that neither validation layer had anything to say.
#[track_caller]
pub fn finish(view: Background) -> Run {
    view.interrupt();
    let run = view.finish(|| ()).ok();
    let remarks: Vec<_> = run.stdout.lines().filter(|line| line.contains("VALID_")).collect();
    assert!(
        !remarks.is_empty() && remarks.iter().all(|line| line.contains("VALID_DEBUG")),
        "{}",
        run.stdout
    );
    run
}
