//! A client of VRPN, the network protocol that most laboratory trackers speak.

mod client;
#[cfg(test)]
mod tests;
mod wire;

pub(crate) use client::Client;
pub(crate) use wire::COOKIE;
pub use wire::{Content, Decoder, Message};
