//! The primary's end: it lets nodes in, and holds each frame until they have drawn it.

use std::collections::HashMap;
use std::io::Write;
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::json;
use skein_devices::Rig;
use skein_devices::rig::ClusterConfig;
use zenoh::liveliness::LivelinessToken;
use zenoh::sample::{Sample, SampleKind};
use zenoh::{Session, Wait};

use super::{HEARTBEAT, LINK_TIMEOUT, PRIMARY_TOKEN, Publisher, USER, endpoint, lock};
use crate::seal::{Opener, Secret};
use crate::{
    Error, FrameAck, FrameBarrier, FrameUpdate, Hello, LinkId, MessageEncoder, NodeAssignment,
    OutgoingMessage, RenderOptions, Result,
};

/// How long the nodes are waited for at the start, unless the rig's `wait` is longer.
const START_TIMEOUT: Duration = Duration::from_secs(5);
/// How long a node that is alive may take over the last frame.
const END_TIMEOUT: Duration = Duration::from_secs(30);
/// How long the operator is told of a refusal. A node that goes on trying renews it.
const REFUSAL_LIFETIME: Duration = Duration::from_secs(10);

/// Serves the nodes of a rig for as long as it lives.
pub struct Primary {
    barrier: FrameBarrier,
    events: Receiver<PeerEvent>,
    peers: Arc<Mutex<HashMap<LinkId, Peer>>>,
    rig: Rig,
    wait: Duration,
    /// How long the next frame waits for every node, even one that needs a snapshot.
    full_wait: Option<Duration>,
    deadline: Instant,
    refusal: Option<(String, Instant)>,
    _token: LivelinessToken,
    session: Session,
}

/// A link whose handshake has been answered.
struct Peer {
    messages: Sender<OutgoingMessage>,
    opener: Opener,
    heard: Instant,
    is_introduced: bool,
}

enum PeerEvent {
    Introduced(LinkId, Result<NodeAssignment>),
    Ready(LinkId, FrameAck),
    Gone(LinkId),
}

/// Takes packets, on `zenoh`'s threads.
struct PacketHandler {
    session: Session,
    secret: Secret,
    hello: Hello<RenderOptions>,
    peers: Arc<Mutex<HashMap<LinkId, Peer>>>,
    events: Sender<PeerEvent>,
}

impl Primary {
    /// Starts to listen, unless the secret is too weak to guard a port.
    pub fn start(rig: &Rig, cluster: &ClusterConfig, options: RenderOptions) -> Result<Self> {
        Self::listen(rig, cluster, Secret::new(&cluster.secret)?, options).map_err(|error| {
            // The system says it more plainly than `zenoh`, which adds places in its own source.
            let refusal = TcpListener::bind(&cluster.primary).err().map(|it| it.to_string());
            let cause = refusal.unwrap_or_else(|| error.to_string());
            Error::Listen { address: cluster.primary.clone(), cause }
        })
    }

    fn listen(
        rig: &Rig,
        cluster: &ClusterConfig,
        secret: Secret,
        options: RenderOptions,
    ) -> zenoh::Result<Self> {
        // `zenoh` takes passwords only from a file. It is this user's alone, and gone once it is read.
        let mut passwords = tempfile::NamedTempFile::new()?;
        writeln!(passwords, "{USER}:{}", secret.password)?;
        let auth = json!({ "dictionary_file": passwords.path().to_string_lossy() });
        let session = super::open("peer", &endpoint(&cluster.primary), &[], auth)?;
        drop(passwords);

        let ((sender, events), peers) = (mpsc::channel(), Arc::default());
        let handler = PacketHandler {
            session: session.clone(),
            secret,
            hello: Hello::new(rig, options),
            peers: Arc::clone(&peers),
            events: sender.clone(),
        };
        let packets = session.declare_subscriber("skein/up/*");
        packets.callback(move |sample| handler.take(&sample)).background().wait()?;
        let on_token = move |sample: Sample| {
            let gone = link_of(&sample).filter(|_| sample.kind() == SampleKind::Delete);
            if let Some(link) = gone {
                drop(sender.send(PeerEvent::Gone(link)));
            }
        };
        let tokens = session.liveliness().declare_subscriber("skein/node/*");
        tokens.callback(on_token).background().wait()?;
        Ok(Self {
            barrier: FrameBarrier::default(),
            events,
            peers,
            rig: rig.clone(),
            wait: cluster.wait,
            full_wait: None,
            deadline: Instant::now(),
            refusal: None,
            _token: session.liveliness().declare_token(PRIMARY_TOKEN).wait()?,
            session,
        })
    }

    /// Waits briefly until every remote screen has its node, unless it `is_cancelled`, and has the first
    /// frame wait for them all.
    pub fn wait_for_nodes(&mut self, is_cancelled: impl Fn() -> bool) {
        let full_wait = *self.full_wait.insert(self.wait.max(START_TIMEOUT));
        tracing::info!("waiting up to {:.0} s for the nodes", full_wait.as_secs_f64());
        let is_done = |it: &Self| it.barrier.unassigned(&it.rig).is_empty() || is_cancelled();
        let deadline = Instant::now() + full_wait;
        self.listen_until(deadline, is_done);
        if is_cancelled() && Instant::now() < deadline {
            return tracing::debug!("the wait for the nodes is called off");
        }
        for title in
            self.barrier.unassigned(&self.rig).iter().map(|assignment| assignment.title(&self.rig))
        {
            tracing::warn!("no node draws the screen {title} yet: start `skein node` for it");
        }
    }

    /// Takes in what the nodes have said, without waiting, and says whether one wants a fresh frame.
    pub fn poll(&mut self) -> bool {
        while let Ok(event) = self.events.try_recv() {
            self.take(event);
        }
        self.drop_silent_peers();
        self.barrier.take_refresh_request()
    }

    /// Has the nodes draw a frame.
    pub fn send(&mut self, update: FrameUpdate<'_>) {
        let messages = self.barrier.send(update, self.full_wait.is_some());
        self.deadline = Instant::now() + self.full_wait.take().unwrap_or(self.wait);
        self.post(messages);
    }

    /// Waits until the nodes have drawn the frame, or their time is up, and has them show it.
    pub fn show(&mut self) {
        self.listen_until(self.deadline, |it| !it.barrier.is_waiting());
        let messages = self.barrier.show();
        self.post(messages);
    }

    /// Before the end: waits for the nodes that are behind, and says whether they need one more frame.
    pub fn wait_for_laggards(&mut self) -> bool {
        self.listen_until(Instant::now() + END_TIMEOUT, |it| it.barrier.behind().next().is_none());
        self.full_wait = Some(END_TIMEOUT);
        !self.barrier.is_in_step()
    }

    /// The barrier, which knows the connected nodes.
    pub fn barrier(&self) -> &FrameBarrier {
        &self.barrier
    }

    /// The notices for the operator, a line each.
    pub fn notices(&self) -> Vec<String> {
        let title = |assignment: NodeAssignment| assignment.title(&self.rig);
        let unassigned = self.barrier.unassigned(&self.rig).into_iter().map(title);
        let behind = self.barrier.behind().map(title);
        let refusal = self.refusal.iter().filter(|(_, when)| when.elapsed() < REFUSAL_LIFETIME);
        (unassigned.map(|title| format!("No node draws the screen {title}")))
            .chain(behind.map(|title| format!("The node for the screen {title} is behind")))
            .chain(refusal.map(|(text, _)| text.clone()))
            .collect()
    }

    fn post(&self, messages: Vec<(LinkId, OutgoingMessage)>) {
        let peers = lock(&self.peers);
        for (link, outgoing) in messages {
            // A link that has closed is noticed by its silence.
            let _closed = peers.get(&link).map(|peer| peer.messages.send(outgoing));
        }
    }

    fn listen_until(&mut self, deadline: Instant, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            let left = deadline.saturating_duration_since(Instant::now());
            match self.events.recv_timeout(left.min(HEARTBEAT)) {
                Ok(event) => self.take(event),
                Err(_) if left.is_zero() => return,
                Err(_) => self.drop_silent_peers(),
            }
        }
    }

    fn take(&mut self, event: PeerEvent) {
        match event {
            PeerEvent::Introduced(link, Ok(assignment)) => {
                let title = assignment.title(&self.rig);
                tracing::info!("a node has joined for the screen {title}");
                if self.barrier.has(assignment) {
                    tracing::warn!("two nodes draw the screen {title}: check --screen and --eye");
                }
                self.barrier.join(link, assignment);
            }
            PeerEvent::Introduced(_, Err(error)) => {
                let text = format!("A node is refused: {error}");
                if self.refusal.as_ref().is_none_or(|(last, _)| *last != text) {
                    tracing::warn!("a node is refused: {error}");
                }
                self.refusal = Some((text, Instant::now()));
            }
            PeerEvent::Ready(link, ready) => self.barrier.ready(link, ready),
            PeerEvent::Gone(link) => self.disconnect(link, "has gone"),
        }
    }

    fn drop_silent_peers(&mut self) {
        let is_silent =
            |(&link, peer): (&LinkId, &Peer)| (peer.heard.elapsed() > LINK_TIMEOUT).then_some(link);
        let silent: Vec<_> = lock(&self.peers).iter().filter_map(is_silent).collect();
        silent.into_iter().for_each(|link| self.disconnect(link, "is silent"));
    }

    fn disconnect(&mut self, link: LinkId, what: &str) {
        lock(&self.peers).remove(&link);
        if let Some(assignment) = self.barrier.leave(link) {
            let title = assignment.title(&self.rig);
            tracing::warn!("the node for the screen {title} {what}; the wall goes on without it");
        }
    }
}

/// Says goodbye, and gives that a moment to arrive.
impl Drop for Primary {
    fn drop(&mut self) {
        let mut told: Vec<LinkId> = lock(&self.peers).keys().copied().collect();
        self.post(told.iter().map(|&link| (link, OutgoingMessage::GOODBYE)).collect());
        let deadline = Instant::now() + LINK_TIMEOUT;
        while !told.is_empty()
            && let Ok(event) =
                self.events.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            told.retain(|&link| !matches!(event, PeerEvent::Gone(gone) if gone == link));
        }
        lock(&self.peers).clear();
        let _unclean = self.session.close().wait();
    }
}

impl PacketHandler {
    fn take(&self, sample: &Sample) {
        let Some(link) = link_of(sample) else { return };
        let (packet, mut peers) = (sample.payload().to_bytes(), lock(&self.peers));
        let Some(peer) = peers.get_mut(&link) else {
            return peers.extend(self.answer(link, &packet).map(|peer| (link, peer)));
        };
        let event = match peer.opener.open(&packet) {
            Ok(None) => None,
            Ok(Some(message)) if message.is_empty() => None,
            Ok(Some(message)) if !std::mem::replace(&mut peer.is_introduced, true) => {
                Some(PeerEvent::Introduced(link, self.hello.check_peer(&message)))
            }
            Ok(Some(message)) => Some(
                FrameAck::read(&message)
                    .map_or(PeerEvent::Gone(link), |it| PeerEvent::Ready(link, it)),
            ),
            Err(_) => Some(PeerEvent::Gone(link)),
        };
        peer.heard = Instant::now();
        if let Some(event) = event {
            drop(self.events.send(event));
        }
    }

    fn answer(&self, link: LinkId, packet: &[u8]) -> Option<Peer> {
        let (keys, reply) = self.secret.answer(packet).ok()?;
        let key = format!("skein/down/{link}").try_into().ok()?;
        let (publisher, mut encoder) =
            (Publisher { session: self.session.clone(), key }, MessageEncoder::default());
        let encode = move |outgoing, out: &mut dyn Write| encoder.write(outgoing, out);
        let (messages, opener) = publisher.start(keys, Some(reply), self.hello.bytes(), encode);
        Some(Peer { messages, opener, heard: Instant::now(), is_introduced: false })
    }
}

fn link_of(sample: &Sample) -> Option<LinkId> {
    sample.key_expr().as_str().rsplit('/').next()?.parse().ok()
}
