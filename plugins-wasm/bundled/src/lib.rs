//! What the bundled plug-ins share. It uses the SDK as any plug-in can, and nothing else.

pub mod clusters;
pub mod communities;
pub mod dimensions;
pub mod forest;
pub mod grid;
pub mod laplacian;
pub mod measures;
pub mod modes;
pub mod organic;
pub mod packing;
pub mod pairs;
pub mod place;
pub mod sizes;
pub mod spots;
pub mod techniques;
pub mod time;
pub mod weights;
