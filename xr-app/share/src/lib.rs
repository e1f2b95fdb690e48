//! Several people in one drawing: invitations, and what a host and its guests say to each other.
//!
//! It has no socket and no clock. The editor plays both parts, over any [`Network`].

mod invitation;
pub mod limits;
mod link;
mod message;
mod network;
mod presence;
#[cfg(test)]
mod tests;
mod trailing;
mod wire;

pub use self::invitation::{Access, Invitation, InvitationError, Key, random_token};
pub use self::link::{Link, LinkId, Outbox};
pub use self::message::{
    Introduction, JobStatus, Member, PROTOCOL, PersonId, RemoteRun, SEATS, Steps, ToGuest, ToHost,
};
pub use self::network::{Endpoint, LinkEvent, LinkFault, Network};
pub use self::presence::{Presence, clean_name};
pub use self::trailing::{Blank, Trailing};
pub use self::wire::{Malformed, Wire};
