//! A client of VRPN, the network protocol that most laboratory trackers speak.

mod client;
#[cfg(test)]
mod tests;
mod wire;

pub(crate) use client::VrpnClient;
pub(crate) use wire::COOKIE;
pub use wire::{Decoder, VrpnMessage, VrpnReport};
