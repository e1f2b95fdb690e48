//! A node's end of the link.

use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use skein_devices::Rig;
use skein_devices::rig::ClusterConfig;
use skein_share::Link;

use super::USER;
use super::caller::{CallEvent, Caller};
use crate::seal::Secret;
use crate::{Error, FrameAck, Hello, NodeAssignment, NodeCommand, RenderOptions, Replica, Result};

/// Follows whichever primary is at the rig's address, for as long as it lives.
pub struct NodeClient {
    events: Receiver<CallEvent<FrameAck, RenderOptions>>,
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
    /// Dropping it hangs up.
    acks: Link<FrameAck>,
}

impl NodeClient {
    /// Starts to call the primary, unless the secret is so weak that anyone could pose as that.
    pub fn start(rig: &Rig, cluster: &ClusterConfig, assignment: NodeAssignment) -> Result<Self> {
        let ((sender, events), hello) = (mpsc::channel(), Hello::new(rig, assignment));
        let caller = Caller {
            address: cluster.primary.clone(),
            user: USER,
            secret: Secret::new(&cluster.secret)?,
            hello: hello.bytes(),
            encoder: || Box::new(|ready: FrameAck, out| out.write_all(&ready.bytes())),
        };
        thread::spawn(move || caller.run(|it| hello.check_peer(it), |it| sender.send(it).is_ok()));
        Ok(Self { events, primary: None })
    }

    /// The next event, if one comes within about this time.
    pub fn next(&mut self, timeout: Duration) -> Option<NodeEvent> {
        let command = match self.events.recv_timeout(timeout).ok()? {
            CallEvent::Opened(acks, options) => {
                self.primary = Some(PrimaryLink { replica: Replica::new(options), acks });
                return Some(NodeEvent::Joined(options));
            }
            CallEvent::Message(message) => self.primary.as_mut()?.replica.read(&message),
            CallEvent::Lost => return self.primary.take().map(|_| NodeEvent::Lost(None)),
            CallEvent::Refused(error) => return Some(NodeEvent::Refused(error)),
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
        self.primary.iter().for_each(|primary| primary.acks.send(ready));
    }
}
