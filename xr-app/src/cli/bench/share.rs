//! `skein bench share`: several whole editors in one drawing, with sealed links over loopback.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use anyhow::Context;
use glam::{DQuat, DVec3};
use skein_devices::{Hand, InputFrame};
use skein_display::desktop;
use skein_editor::{Command, Editor, HostRequest, Opened, Options, Services, ViewerId};
use skein_interact::{Settings, Start};
use skein_scene::{DrawingPoint, Edit, VertexId};
use skein_share::Invitation;
use skein_space::{Home, Pose};

use super::person::{SECONDS_A_FRAME, SimulatedPerson};
use super::{Report, percentile};
use crate::cli::input::InputArgs;
use crate::cli::sharing;

const EDITS: u32 = 1000;
/// The pause after an edit has reached all.
const GAP: Duration = Duration::from_millis(5);
/// For how long a person's presence is counted.
const COUNTED: Duration = Duration::from_secs(2);
const PATIENCE: Duration = Duration::from_secs(60);

/// One person's editor, on a thread of its own.
struct Machine {
    /// Each asks to move the first vertex to this `x`.
    moves: Sender<f64>,
    thread: Thread,
}

/// Where the first vertex is by the host's word, and since when a machine has known that.
type Sighting = (f64, Instant);

pub fn run(file: &Path, input: &InputArgs, people: u8) -> anyhow::Result<Report> {
    let (folder, (seen, sightings)) = (tempfile::tempdir()?, mpsc::channel());
    let (journals, options) = (folder.path().join("journals"), input.options());
    thread::scope(|scope| {
        let (host, (open, invitation)) = Machine::start(scope, seen.clone(), || {
            let start = Instant::now();
            let opened = skein_editor::services::read_graph(file, &options)?;
            anyhow::ensure!(opened.document.vertex_count() > 0, "it needs a vertex");
            let mut editor = editor(opened, Some(journals));
            let open = start.elapsed();
            let request = HostRequest { address: "127.0.0.1:0".into(), ..HostRequest::default() };
            let [invitation, _] = editor.host_now(request)?;
            Ok((editor, (open, invitation)))
        })?;
        let join = |invitation: Invitation| {
            Machine::start(scope, seen.clone(), move || {
                let (start, mut editor) = (Instant::now(), editor(Opened::empty(), None));
                editor.join_now(invitation, 0.0)?;
                Ok((editor, start.elapsed()))
            })
        };

        let (address, sent) = counting_relay(&invitation.address)?;
        let counted = join(Invitation { address, ..invitation.clone() })?;
        let before = sent.load(Ordering::Relaxed);
        thread::sleep(COUNTED);
        let presence = (sent.load(Ordering::Relaxed) - before) as f64 / COUNTED.as_secs_f64();
        drop(counted);

        let guests = (1..people).map(|_| join(invitation.clone()));
        let (mut machines, joins): (Vec<_>, Vec<_>) = guests.collect::<anyhow::Result<_>>()?;
        machines.push(host);
        let mut report = Report::of(&time_edits(&machines, &sightings)?);
        report.add("people", people);
        report.add("open_ms", percentile(&[open], 0.5));
        report.add("join_ms", percentile(&joins, 0.5));
        report.add("presence_bytes_a_second", presence);
        Ok(report)
    })
}

/// Each in turn moves a vertex. That is timed until the last machine has the host's word for it.
fn time_edits(
    machines: &[Machine],
    sightings: &Receiver<Sighting>,
) -> anyhow::Result<Vec<Duration>> {
    let time = |(number, machine): (u32, &Machine)| {
        thread::sleep(GAP);
        let (x, start, mut times) = (f64::from(number) + 0.25, Instant::now(), Vec::new());
        machine.moves.send(x)?;
        machine.thread.unpark();
        while times.len() < machines.len() {
            let (seen, when) = sightings.recv_timeout(PATIENCE).context("an edit got lost")?;
            times.extend((seen == x).then(|| when - start));
        }
        Ok(times.into_iter().max().unwrap_or_default())
    };
    (0..EDITS).zip(machines.iter().cycle()).map(time).collect()
}

fn editor(opened: Opened, journals: Option<std::path::PathBuf>) -> Editor {
    let home = Home::on(&desktop::screen(&desktop::HEAD, super::frames::PIXELS), &desktop::HEAD);
    let services = Services::for_user(Arc::new(skein_display::picture::export::write));
    let services =
        Services { journals, preferences: None, network: sharing::network(), ..services };
    let start = Start { home, placement: None, settings: Settings::default() };
    Editor::new(services, opened, &start, Options::default())
}

impl Machine {
    /// Returns when `open` has, with what that gives beside the editor.
    fn start<'scope, T: Send + 'scope>(
        scope: &'scope thread::Scope<'scope, '_>,
        seen: Sender<Sighting>,
        open: impl FnOnce() -> anyhow::Result<(Editor, T)> + Send + 'scope,
    ) -> anyhow::Result<(Self, T)> {
        let ((moves, asked), (opened, outcome)) = (mpsc::channel(), mpsc::channel());
        let thread = scope.spawn(move || match open() {
            Ok((editor, result)) => {
                _ = opened.send(Ok(result));
                attend(editor, &asked, &seen);
            }
            Err(error) => _ = opened.send(Err(error)),
        });
        Ok((Self { moves, thread: thread.thread().clone() }, outcome.recv()??))
    }
}

/// Runs an editor whose head and hands never rest, until no more moves can come.
fn attend(mut editor: Editor, moves: &Receiver<f64>, seen: &Sender<Sighting>) {
    let confirmed = |editor: &Editor| {
        let document = editor.view(ViewerId::MAIN).workspace().drawing.store().confirmed();
        let first = document.vertices().next().unwrap_or(VertexId(0));
        (first, document.position(first).map_or(0.0, |point| point.0.x))
    };
    let (start, mut next_frame, (first, mut last)) = (Instant::now(), 0.0, confirmed(&editor));
    loop {
        match moves.try_recv() {
            Ok(x) => {
                let edit = Edit::Move(vec![(first, Some(DrawingPoint::new(x, 0.0, 0.0)))]);
                editor.send(ViewerId::MAIN, Command::commit("move", edit));
            }
            Err(mpsc::TryRecvError::Empty) => {}
            Err(mpsc::TryRecvError::Disconnected) => return drop(editor.finish(true)),
        }
        editor.update();
        let (x, t) = (confirmed(&editor).1, start.elapsed().as_secs_f64());
        if std::mem::replace(&mut last, x) != x {
            _ = seen.send((x, Instant::now()));
        }
        if t >= next_frame {
            next_frame = t + SECONDS_A_FRAME;
            let head = SimulatedPerson::head(t);
            let hand = |side: f64| {
                let position = head.position + DVec3::new(0.2 * side, -0.3, -0.3);
                let orientation = DQuat::from_rotation_y(0.3 * (t * side).sin());
                Hand { pose: Some(Pose { position, orientation }), ..Hand::default() }
            };
            let frame = InputFrame { t, head: Some(head), dominant: hand(1.0), other: hand(-1.0) };
            editor.frame(ViewerId::MAIN, &frame);
        }
        thread::park_timeout(Duration::from_secs_f64(next_frame - t));
    }
}

/// Passes one connection on to `host`. It gives its own address, and the bytes that the caller has sent.
fn counting_relay(host: &str) -> io::Result<(String, Arc<AtomicUsize>)> {
    let (listener, sent) = (TcpListener::bind("127.0.0.1:0")?, Arc::<AtomicUsize>::default());
    let (address, host, count) =
        (listener.local_addr()?.to_string(), host.to_owned(), sent.clone());
    thread::spawn(move || -> io::Result<()> {
        let (mut near, mut far) = (listener.accept()?.0, TcpStream::connect(host)?);
        let (mut from, mut to, mut bytes) = (far.try_clone()?, near.try_clone()?, [0; 4096]);
        thread::spawn(move || io::copy(&mut from, &mut to));
        while let length @ 1.. = near.read(&mut bytes)? {
            count.fetch_add(length, Ordering::Relaxed);
            far.write_all(&bytes[..length])?;
        }
        far.shutdown(std::net::Shutdown::Both)
    });
    Ok((address, sent))
}
