//! The primary's end: it lets nodes in, and holds each frame until they have drawn it.

use std::collections::HashMap;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use skein_devices::Rig;
use skein_devices::rig::ClusterConfig;
use skein_share::Link;

use super::USER;
use super::listener::{Closure, Listener, ListenerEvent, Terms};
use crate::seal::Secret;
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
    events: Receiver<(LinkId, ListenerEvent<OutgoingMessage>)>,
    links: HashMap<LinkId, Link<OutgoingMessage>>,
    hello: Hello<RenderOptions>,
    rig: Rig,
    wait: Duration,
    /// How long the next frame waits for every node, even one that needs a snapshot.
    full_wait: Option<Duration>,
    deadline: Instant,
    refusal: Option<(String, Instant)>,
    _listener: Listener<OutgoingMessage>,
}

impl Primary {
    /// Starts to listen, unless the secret is too weak to guard a port.
    pub fn start(rig: &Rig, cluster: &ClusterConfig, options: RenderOptions) -> Result<Self> {
        let ((sender, events), hello) = (mpsc::channel(), Hello::new(rig, options));
        let terms = Terms {
            secrets: vec![(USER, Secret::new(&cluster.secret)?)],
            hello: hello.bytes(),
            allowance: None,
            encoder: || {
                let mut encoder = MessageEncoder::default();
                Box::new(move |outgoing, out| encoder.write(outgoing, out))
            },
            on_event: Box::new(move |link, event| drop(sender.send((link, event)))),
        };
        let refuse = |cause| Error::Listen { address: cluster.primary.clone(), cause };
        Ok(Self {
            barrier: FrameBarrier::default(),
            events,
            links: HashMap::new(),
            hello,
            rig: rig.clone(),
            wait: cluster.wait,
            full_wait: None,
            deadline: Instant::now(),
            refusal: None,
            _listener: Listener::start(&cluster.primary, terms).map_err(refuse)?,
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
        for (id, outgoing) in messages {
            if let Some(link) = self.links.get(&id) {
                link.send(outgoing);
            }
        }
    }

    fn listen_until(&mut self, deadline: Instant, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            let left = deadline.saturating_duration_since(Instant::now());
            match self.events.recv_timeout(left.min(super::HEARTBEAT)) {
                Ok(event) => self.take(event),
                Err(_) if left.is_zero() => return,
                Err(_) => {}
            }
        }
    }

    fn take(&mut self, (id, event): (LinkId, ListenerEvent<OutgoingMessage>)) {
        match event {
            ListenerEvent::Opened(link, _, hello) => {
                self.links.insert(id, link);
                self.introduce(id, self.hello.check_peer(&hello));
            }
            ListenerEvent::Message(message) => match FrameAck::read(&message) {
                Ok(ready) => self.barrier.ready(id, ready),
                Err(_) => self.disconnect(id, "has gone"),
            },
            ListenerEvent::Closed(Closure::Silent) => self.disconnect(id, "is silent"),
            ListenerEvent::Closed(_) => self.disconnect(id, "has gone"),
        }
    }

    fn introduce(&mut self, link: LinkId, assignment: Result<NodeAssignment>) {
        match assignment {
            Ok(assignment) => {
                let title = assignment.title(&self.rig);
                tracing::info!("a node has joined for the screen {title}");
                if self.barrier.has(assignment) {
                    tracing::warn!("two nodes draw the screen {title}: check --screen and --eye");
                }
                self.barrier.join(link, assignment);
            }
            Err(error) => {
                let text = format!("A node is refused: {error}");
                if self.refusal.as_ref().is_none_or(|(last, _)| *last != text) {
                    tracing::warn!("a node is refused: {error}");
                }
                self.refusal = Some((text, Instant::now()));
            }
        }
    }

    fn disconnect(&mut self, link: LinkId, what: &str) {
        self.links.remove(&link);
        if let Some(assignment) = self.barrier.leave(link) {
            let title = assignment.title(&self.rig);
            tracing::warn!("the node for the screen {title} {what}; the wall goes on without it");
        }
    }
}

/// Says goodbye. The listener gives that a moment to arrive.
impl Drop for Primary {
    fn drop(&mut self) {
        while let Ok((id, event)) = self.events.try_recv() {
            self.links.extend(if let ListenerEvent::Opened(link, ..) = event {
                Some((id, link))
            } else {
                None
            });
        }
        self.links.values().for_each(|link| link.send(OutgoingMessage::GOODBYE));
    }
}
