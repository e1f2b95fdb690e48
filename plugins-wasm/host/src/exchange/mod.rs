//! How plug-ins travel between strangers: indexes, downloads, signatures and installing.

mod address;
mod download;
mod git;
mod index;
mod install;
mod obtain;
mod search;
mod signature;

pub use self::index::{IndexEntry, publish};
pub use self::install::Permission;
pub use self::obtain::{Candidate, Expected};
pub use self::search::Listing;
pub use self::signature::{new_key, sign};
