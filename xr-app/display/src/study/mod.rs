//! A study on a real display: the runner, its operator, and the thread that stores its results.

mod live;
mod operator;
mod writer;

pub use self::live::LiveStudy;
