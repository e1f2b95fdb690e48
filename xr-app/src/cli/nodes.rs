//! `skein nodes`: all of a wall's nodes, started over SSH.

use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use skein_devices::Rig;
use skein_devices::rig::RigScreen;
use skein_display::Interrupt;

const POLL: Duration = Duration::from_millis(50);
/// A node that has been told to stop gets this long, before its link is cut.
const GRACE: Duration = Duration::from_secs(5);

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The rig, whose remote screens each have a `host`
    #[arg(long, value_name = "RIG")]
    rig: PathBuf,
    /// Where the nodes have their copy of the rig [default: where it is here]
    #[arg(long, value_name = "PATH")]
    their_rig: Option<String>,
    /// How a node's shell starts Skein on its screen
    #[arg(long, value_name = "COMMAND", default_value = "DISPLAY=:0 skein")]
    program: String,
}

/// One `skein node` that is to run.
struct Node<'a> {
    title: String,
    host: &'a str,
    flags: String,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (rig, interrupt) = (Rig::load(&args.rig)?, Interrupt::catch()?);
    let nodes = rig
        .screens
        .iter()
        .filter(|screen| screen.remote)
        .map(nodes_of)
        .collect::<anyhow::Result<Vec<_>>>();
    let nodes = Vec::from_iter(
        nodes.with_context(|| args.rig.display().to_string())?.into_iter().flatten(),
    );
    ensure!(!nodes.is_empty(), "{}: it has no screen with `remote = true`", args.rig.display());
    let path = args.their_rig.unwrap_or(std::path::absolute(&args.rig)?.display().to_string());
    let command = format!("{} node --until-input-ends --rig={}", args.program, quoted(&path));

    let (sender, news) = mpsc::channel();
    let start = |(index, node)| Node::start(node, &command, index, sender.clone());
    let mut children = nodes.iter().enumerate().map(start).collect::<anyhow::Result<Vec<_>>>()?;
    let width = nodes.iter().map(|node| node.title.chars().count()).max().unwrap_or(0);
    let show = |index: usize, state: &str| {
        writeln!(io::stdout(), "{:width$}  {state}", nodes[index].title)
    };
    (0..nodes.len()).try_for_each(|index| show(index, "starting"))?;
    let (mut running, mut failed, mut stopping) = (nodes.len(), 0, None);
    while running > 0 {
        if interrupt.has_come() {
            children.iter_mut().for_each(|child| child.stdin = None);
            if stopping.get_or_insert_with(Instant::now).elapsed() > GRACE {
                children.iter_mut().for_each(|child| _ = child.kill());
            }
        }
        match news.recv_timeout(POLL) {
            Ok((index, Some(line))) => show(index, &line)?,
            Ok((index, None)) => {
                let has_failed = !children[index].wait()?.success() && !interrupt.has_come();
                (running, failed) = (running - 1, failed + usize::from(has_failed));
                show(index, if has_failed { "failed" } else { "stopped" })?;
            }
            Err(_) => {}
        }
    }
    ensure!(failed == 0, "{failed} of {} nodes failed, for the reasons above", nodes.len());
    Ok(())
}

/// One for the screen, or one for each eye if those are on two machines.
fn nodes_of<'a>(screen: &'a RigScreen) -> anyhow::Result<Vec<Node<'a>>> {
    let [left, right] = screen.eyes.each_ref().map(|eye| eye.host.as_deref());
    let node = |(host, eye): (Option<&'a str>, Option<&str>)| {
        let host = host.with_context(|| {
            format!("the screen {:?} needs a `host`, as SSH calls its machine", screen.name)
        })?;
        let [side, flag] =
            eye.map(|eye| [format!(", {eye}"), format!(" --eye {eye}")]).unwrap_or_default();
        Ok(Node {
            title: format!("{}{side} on {host}", screen.name),
            host,
            flags: format!("--screen={}{flag}", quoted(&screen.name)),
        })
    };
    let parts = if left == right {
        vec![(left, None)]
    } else {
        vec![(left, Some("left")), (right, Some("right"))]
    };
    parts.into_iter().map(node).collect()
}

impl Node<'_> {
    /// Each line that it says goes to `news`, and then `None`.
    fn start(
        &self,
        command: &str,
        index: usize,
        news: Sender<(usize, Option<String>)>,
    ) -> anyhow::Result<Child> {
        let mut ssh = Command::new("ssh");
        ssh.args([
            "-T",
            "-o",
            "BatchMode=yes",
            "-o",
            "ConnectTimeout=10",
            "--",
            self.host,
            &format!("{command} {}", self.flags),
        ]);
        let child = ssh.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
        let mut child = child.context("`ssh` does not start; install OpenSSH's client")?;
        let lines = child
            .stderr
            .take()
            .into_iter()
            .flat_map(|pipe| BufReader::new(pipe).split(b'\n'))
            .map_while(Result::ok);
        let lines = lines
            .map(|line| Some(String::from_utf8_lossy(&line).trim().replace(char::is_control, " ")));
        thread::spawn(move || lines.chain([None]).try_for_each(|line| news.send((index, line))));
        Ok(child)
    }
}

/// One word of a POSIX shell.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
