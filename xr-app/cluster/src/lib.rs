//! A wall that several computers draw.
//!
//! The *primary* runs the editor, and each *node* draws one screen, or one eye of it. A frame is three
//! messages: the primary sends what has changed, the node draws and says that it is ready, and once all
//! are, the primary says to show it.
//!
//! The protocol has no socket and no clock: a [`Roster`] gives [`Order`]s, an [`Encoder`] writes them,
//! [`seal`] encrypts them, and a [`Replica`] reads them. The feature `network` joins these over `zenoh`,
//! as a `Primary` and a `Node`.

mod backlog;
mod error;
mod introduction;
mod message;
#[cfg(feature = "network")]
mod network;
mod replica;
mod roster;
mod scenery;
pub mod seal;
#[cfg(test)]
mod tests;
mod textures;

pub use error::{Error, Result};
pub use introduction::{Introduction, Manner, Seat};
pub use message::{Encoder, Order, Ready};
#[cfg(feature = "network")]
pub use network::{Event, Node, Primary};
pub use replica::{Cue, Picture, Replica};
pub use roster::{Link, Roster, Update};
