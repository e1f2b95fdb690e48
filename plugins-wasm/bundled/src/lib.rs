//! What the bundled plug-ins share. It uses the SDK as any plug-in can, and nothing else.

pub mod forest;
pub mod grid;
pub mod measures;
pub mod organic;
pub mod packing;
pub mod sizes;
pub mod spots;
pub mod weights;
