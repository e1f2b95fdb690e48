//! A node's end: a thread that calls the primary until it answers, and again whenever it is lost.

use std::io::Write;
use std::net::{TcpStream, ToSocketAddrs};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;
use skein_devices::Rig;
use skein_devices::rig::ClusterConfig;
use zenoh::sample::{Sample, SampleKind};
use zenoh::{Session, Wait};

use super::{LINK_TIMEOUT, PRIMARY_TOKEN, Publisher, USER, endpoint};
use crate::seal::Secret;
use crate::{
    Error, FrameAck, Hello, LinkId, NodeAssignment, NodeCommand, RenderOptions, Replica, Result,
};

const RETRY_PAUSE: Duration = Duration::from_millis(100);
const REFUSAL_PAUSE: Duration = Duration::from_secs(2);
/// A primary that is starting or ending also hangs up, but not this many times in a row.
const DISCONNECTS_FOR_REFUSAL: u32 = 5;

/// Follows whichever primary is at the rig's address, for as long as it lives.
pub struct NodeClient {
    events: Receiver<ConnectionEvent>,
    primary: Option<PrimaryLink>,
}

/// An event of a node's connection.
pub enum NodeEvent {
    /// The node has a primary, and an empty replica.
    Joined(RenderOptions),
    /// The primary wants something.
    Command(Box<NodeCommand>),
    /// The primary has gone without a goodbye, or cannot be understood.
    Lost(Option<Error>),
    /// There is a primary, but the two cannot draw together. The node goes on trying.
    Refused(Error),
}

struct PrimaryLink {
    replica: Replica,
    acks: Sender<FrameAck>,
    /// Dropping it hangs up.
    _keep_alive: Arc<()>,
}

enum ConnectionEvent {
    Joined(RenderOptions, Sender<FrameAck>, Arc<()>),
    Message(Vec<u8>),
    Lost,
    Refused(Error),
    /// Nothing, but it finds out whether the node is still there.
    Calling,
}

struct Connector {
    address: String,
    secret: Secret,
    hello: Hello<NodeAssignment>,
    events: Sender<ConnectionEvent>,
}

impl NodeClient {
    /// Starts to call the primary, unless the secret is so weak that anyone could pose as that.
    pub fn start(rig: &Rig, cluster: &ClusterConfig, assignment: NodeAssignment) -> Result<Self> {
        let (sender, events) = mpsc::channel();
        let connector = Connector {
            address: cluster.primary.clone(),
            secret: Secret::new(&cluster.secret)?,
            hello: Hello::new(rig, assignment),
            events: sender,
        };
        thread::spawn(move || connector.run());
        Ok(Self { events, primary: None })
    }

    /// The next event, if one comes within about this time.
    pub fn next(&mut self, timeout: Duration) -> Option<NodeEvent> {
        let command = match self.events.recv_timeout(timeout).ok()? {
            ConnectionEvent::Joined(options, acks, _keep_alive) => {
                self.primary =
                    Some(PrimaryLink { replica: Replica::new(options), acks, _keep_alive });
                return Some(NodeEvent::Joined(options));
            }
            ConnectionEvent::Message(message) => self.primary.as_mut()?.replica.read(&message),
            ConnectionEvent::Lost => return self.primary.take().map(|_| NodeEvent::Lost(None)),
            ConnectionEvent::Refused(error) => return Some(NodeEvent::Refused(error)),
            ConnectionEvent::Calling => return None,
        };
        if matches!(command, Ok(NodeCommand::Goodbye) | Err(_)) {
            self.primary = None;
        }
        Some(command.map_or_else(
            |error| NodeEvent::Lost(Some(error)),
            |command| NodeEvent::Command(command.into()),
        ))
    }

    /// The replica to draw, while the node has a primary.
    pub fn replica(&self) -> Option<&Replica> {
        self.primary.as_ref().map(|primary| &primary.replica)
    }

    /// Leaves the primary, to join it again from a snapshot.
    pub fn disconnect(&mut self) {
        self.primary = None;
    }

    /// Answers a frame.
    pub fn ready(&self, ready: FrameAck) {
        // A link that has closed is noticed by its silence.
        let _closed = self.primary.as_ref().map(|primary| primary.acks.send(ready));
    }
}

impl Connector {
    fn run(&self) {
        let mut disconnects = 0;
        while self.events.send(ConnectionEvent::Calling).is_ok() {
            let (auth, start) =
                (json!({ "user": USER, "password": self.secret.password }), Instant::now());
            let outcome = match super::open("client", &[], &endpoint(&self.address), auth) {
                Ok(session) => {
                    disconnects = 0;
                    let outcome = self.run_link(&session);
                    // Over a cut link, closing takes long.
                    thread::spawn(move || session.close().wait());
                    outcome
                }
                // `zenoh` does not say why it failed, and gives no reason to a wrong password.
                Err(_) => {
                    let was_disconnected = start.elapsed() < LINK_TIMEOUT && self.is_port_open();
                    disconnects = if was_disconnected { disconnects + 1 } else { 0 };
                    if disconnects < DISCONNECTS_FOR_REFUSAL { Ok(()) } else { Err(Error::Secret) }
                }
            };
            let pause = if outcome.is_ok() { RETRY_PAUSE } else { REFUSAL_PAUSE };
            let _receiver_gone = self
                .events
                .send(outcome.map_or_else(ConnectionEvent::Refused, |()| ConnectionEvent::Lost));
            thread::sleep(pause);
        }
    }

    fn is_port_open(&self) -> bool {
        let mut addresses = self.address.to_socket_addrs().into_iter().flatten();
        addresses.any(|address| TcpStream::connect_timeout(&address, LINK_TIMEOUT).is_ok())
    }

    /// Passes the primary's messages on, until one side hangs up or falls silent. It fails only for
    /// a primary that it cannot draw with.
    fn run_link(&self, session: &Session) -> Result<()> {
        let (start_handshake, hello) = self.secret.start_handshake()?;
        // The handshake starts with a random key, so no other link has this name.
        let link = LinkId::from_le_bytes(*hello.first_chunk().expect("it has a key"));
        let (sender, packets) = mpsc::channel();
        let Ok((publisher, _token)) = subscribe(session, link, sender) else { return Ok(()) };
        let next = || packets.recv_timeout(LINK_TIMEOUT).ok().flatten();
        let Some(reply) = publisher.put(hello).ok().and_then(|()| next()) else { return Ok(()) };

        let encode = |ready: FrameAck, out: &mut dyn Write| out.write_all(&ready.bytes());
        let (acks, mut opener) =
            publisher.start(start_handshake.finish(&reply)?, None, self.hello.bytes(), encode);
        let mut messages =
            std::iter::from_fn(next).map_while(|packet| opener.open(&packet).ok()).flatten();
        let Some(hello) = messages.next() else { return Ok(()) };
        // Its heartbeat's time lets the primary read this side's introduction, and name the cause too.
        let options = self.hello.check_peer(&hello).inspect_err(|_| drop(messages.next()))?;

        let keep_alive = Arc::new(());
        let held = Arc::downgrade(&keep_alive);
        let _receiver_gone = self.events.send(ConnectionEvent::Joined(options, acks, keep_alive));
        for message in messages.take_while(|_| held.strong_count() > 0).filter(|it| !it.is_empty())
        {
            let _receiver_gone = self.events.send(ConnectionEvent::Message(message));
        }
        Ok(())
    }
}

/// Has the link's packets sent to `packets`, and `None` once the primary has gone.
fn subscribe(
    session: &Session,
    link: LinkId,
    packets: Sender<Option<Vec<u8>>>,
) -> zenoh::Result<(Publisher, zenoh::liveliness::LivelinessToken)> {
    let on_gone = packets.clone();
    let on_token = move |sample: Sample| {
        let _receiver_gone = (sample.kind() == SampleKind::Delete).then(|| on_gone.send(None));
    };
    let on_packet =
        move |sample: Sample| drop(packets.send(Some(sample.payload().to_bytes().into())));
    session
        .declare_subscriber(format!("skein/down/{link}"))
        .callback(on_packet)
        .background()
        .wait()?;
    let tokens = session.liveliness().declare_subscriber(PRIMARY_TOKEN);
    tokens.history(true).callback(on_token).background().wait()?;
    let token = session.liveliness().declare_token(format!("skein/node/{link}")).wait()?;
    Ok((Publisher { session: session.clone(), key: format!("skein/up/{link}").try_into()? }, token))
}
