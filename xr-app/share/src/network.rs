//! What hosts and guests need of a network.

use std::sync::mpsc::Receiver;

use crate::{Access, Invitation, Key, Link, LinkId, ToGuest, ToHost};

/// Sealed links between a host and its guests.
pub trait Network: Send + Sync {
    /// Starts to let in the holders of these keys, and of no other. It gives the address that it has
    /// taken, and the one that guests are to call. This takes longer than a frame.
    fn listen(
        &self,
        address: &str,
        keys: [Key; 2],
    ) -> Result<(Endpoint<ToGuest, ToHost>, [String; 2]), String>;

    /// Starts to call a host, and calls again whenever the link is lost.
    fn call(&self, invitation: &Invitation) -> Endpoint<ToHost, ToGuest>;
}

/// One side's links. Dropping it closes them, which for a host waits a moment for its last words.
pub struct Endpoint<Out, In> {
    /// What has happened to each.
    pub events: Receiver<(LinkId, LinkEvent<Out, In>)>,
    /// Whatever keeps them open.
    pub keeper: Box<dyn Send>,
}

/// What happens to a link.
#[derive(Debug)]
pub enum LinkEvent<Out, In> {
    /// The other side has proved that it has the key.
    Opened(Link<Out>, Access),
    /// It has sent something.
    Message(In),
    /// Nothing more will come.
    Closed(Option<LinkFault>),
}

/// Why one side will not go on with the other.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum LinkFault {
    #[error("the host does not take this key: it is mistyped, or has been changed")]
    Key,
    #[error("it is Skein {theirs}, and this is Skein {ours}: install one version on all machines")]
    Version { theirs: String, ours: String },
    #[error("more was sent than the limits allow")]
    TooMuch,
    #[error("a message makes no sense: {0}")]
    Malformed(String),
}
