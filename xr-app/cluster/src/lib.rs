//! A wall that several computers draw.
//!
//! The *primary* runs the editor, and each *node* draws one screen, or one eye of it. A frame is three
//! messages: the primary sends what has changed, the node draws and says that it is ready, and once all
//! are, the primary says to show it.
//!
//! The protocol has no socket and no clock: a [`FrameBarrier`] gives [`OutgoingMessage`]s, an [`MessageEncoder`] writes them,
//! [`seal`] encrypts them, and a [`Replica`] reads them. The feature `network` joins these over `zenoh`,
//! as a `Primary` and a `NodeClient`. A `SealedNetwork` gives a drawing's host and its guests the same link.

mod backlog;
mod barrier;
mod error;
mod hello;
mod message;
#[cfg(feature = "network")]
mod network;
mod replica;
pub mod seal;
#[cfg(test)]
mod tests;
mod textures;
mod wire_scene;

pub use barrier::{FrameBarrier, FrameUpdate};
pub use error::{Error, Result};
pub use hello::{Hello, NodeAssignment, RenderOptions};
pub use message::{FrameAck, MessageEncoder, OutgoingMessage};
#[cfg(feature = "network")]
pub use network::{NodeClient, NodeEvent, Primary, SealedNetwork};
pub use replica::{NodeCommand, Replica, ReplicaFrame};
pub use skein_share::LinkId;
