//! ART's DTrack, an optical tracker that sends each frame as a datagram of text.

mod datagram;
mod receiver;
#[cfg(test)]
mod tests;

pub use datagram::{Datagram, DtrackTarget, split_capture};
pub(crate) use receiver::DtrackReceiver;
