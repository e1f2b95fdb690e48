//! Finding communities, and telling real ones from those that any sparse graph seems to have.

mod detection;
pub mod leiden;
mod partition;
mod significance;
mod weighted;

pub use self::detection::{Effort, detect};
pub use self::partition::Partition;
pub use self::significance::CHANCE_MARGIN;
pub use self::weighted::{Link, Members, WeightedGraph};
