//! `skein bench lock`: the frame lock's three messages, to nodes that draw nothing.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::ensure;
use skein_cluster::{
    FrameAck, FrameUpdate, NodeAssignment, NodeClient, NodeCommand, NodeEvent, Primary,
    RenderOptions,
};
use skein_devices::Rig;
use skein_devices::rig::ClusterConfig;
use skein_render::FrameScene;
use skein_scene::{Document, Store};
use skein_space::{Placement, StereoMode};
use skein_view::figure::DefaultSizes;

use super::{Report, percentile};

const FRAMES: usize = 2000;
const OPTIONS: RenderOptions = RenderOptions { stereo: StereoMode::Dual, is_bare: false };
/// Between frames all fall asleep, as they do while a real one is drawn.
const PAUSE: Duration = Duration::from_millis(1);

/// Times each frame from its sending until the nodes are told to show it, in turn with as many bytes
/// over plain TCP.
pub fn run(nodes: u8) -> anyhow::Result<Report> {
    let address = TcpListener::bind("127.0.0.1:0")?.local_addr()?;
    let screen = "[[screen]]\nlower_left = [-1, 0, -1]\nlower_right = [1, 0, -1]\n\
                  upper_left = [-1, 2, -1]\npixels = [1, 1]\nremote = true\n";
    let (screens, secret) = (screen.repeat(nodes.into()), fastrand::u128(..));
    let text = format!("{screens}[cluster]\nprimary = '{address}'\nsecret = '{secret:032x}'");
    let (rig, cluster) = parse(&text)?;
    let mut primary = Primary::start(&rig, &cluster, OPTIONS)?;
    let children = (0..nodes).map(|screen| spawn(screen, &text)).collect::<io::Result<Vec<_>>>()?;
    let mut plain = (0..nodes).map(|_| echo()).collect::<io::Result<Vec<_>>>()?;
    primary.wait_for_nodes(|| false);

    let eyes = rig.screens[0].screen.views(&rig.resting_head(), skein_space::DEFAULT_IPD, 2)?;
    let (store, eyes) = (Store::new(Document::default()), vec![eyes; nodes.into()]);
    let (mut locked, mut bare) = (Vec::new(), Vec::new());
    for _ in 0..FRAMES {
        let update = FrameUpdate {
            store: &store,
            opened: &[],
            defaults: DefaultSizes::of(store.shown()),
            is_fresh: false,
            scene: FrameScene::new(Placement::IDENTITY),
            textures: &Default::default(),
            eyes: &eyes,
            alignment: "",
        };
        thread::sleep(PAUSE);
        let start = Instant::now();
        primary.poll();
        primary.send(update);
        primary.show();
        locked.push(start.elapsed());
        ensure!(primary.notices().is_empty(), "{}", primary.notices().join(". "));

        thread::sleep(PAUSE);
        let start = Instant::now();
        plain.iter_mut().try_for_each(|stream| stream.write_all(&[0; 400]))?;
        plain.iter_mut().try_for_each(|stream| stream.read_exact(&mut [0; 30]))?;
        plain.iter_mut().try_for_each(|stream| stream.write_all(&[0; 30]))?;
        bare.push(start.elapsed());
    }
    drop(primary);
    children.into_iter().try_for_each(|mut child| child.wait().map(drop))?;
    let mut report = Report::of(&locked);
    let [locked, bare] = [&locked, &bare].map(|times| percentile(times, 0.5));
    report.add("nodes", nodes);
    report.add("bare_median_ms", bare);
    report.add("ratio", locked.zip(bare).map(|(locked, bare)| locked / bare));
    Ok(report)
}

/// Is one of those nodes, with the rig on standard input.
pub fn answer(screen: usize) -> anyhow::Result<()> {
    let (rig, cluster) = parse(&io::read_to_string(io::stdin())?)?;
    let (mut node, mut heard) =
        (NodeClient::start(&rig, &cluster, NodeAssignment { screen, eye: None })?, Instant::now());
    while heard.elapsed() < Duration::from_secs(10) {
        match node.next(Duration::from_secs(1)) {
            None => continue,
            Some(NodeEvent::Joined(_)) => {}
            Some(NodeEvent::Command(cue)) => match *cue {
                NodeCommand::Draw(picture) => {
                    node.ready(FrameAck { frame: picture.number, gpu_time: Duration::ZERO })
                }
                NodeCommand::Show(_) => {}
                NodeCommand::Goodbye => break,
            },
            Some(NodeEvent::Lost(_) | NodeEvent::Refused(_)) => break,
        }
        heard = Instant::now();
    }
    Ok(())
}

fn parse(text: &str) -> anyhow::Result<(Rig, ClusterConfig)> {
    let mut rig = Rig::parse(text, "bench.toml".as_ref())?;
    let cluster = anyhow::Context::context(rig.cluster.take(), "the rig has no [cluster]")?;
    Ok((rig, cluster))
}

fn spawn(screen: u8, rig: &str) -> io::Result<Child> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["bench", "lock", "--answer", &screen.to_string()]).stdin(Stdio::piped());
    let mut child = command.spawn()?;
    child.stdin.take().map_or(Ok(()), |mut input| input.write_all(rig.as_bytes()))?;
    Ok(child)
}

/// A connection to a thread that answers as a node would.
fn echo() -> io::Result<TcpStream> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let (near, (mut far, _)) = (TcpStream::connect(listener.local_addr()?)?, listener.accept()?);
    near.set_nodelay(true).and(far.set_nodelay(true))?;
    thread::spawn(move || -> io::Result<()> {
        loop {
            far.read_exact(&mut [0; 400])?;
            far.write_all(&[0; 30])?;
            far.read_exact(&mut [0; 30])?;
        }
    });
    Ok(near)
}
