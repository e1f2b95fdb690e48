//! How a document looks, and the questions that can be put to it.
//!
//! Imports run one way: `geometry` and `measure`, then `figure`, then `picking`, `explore`,
//! `labels`, `navigation` and `background`, and last the [`Drawing`], which keeps a figure and a picking index
//! in step with a document that is being edited.

pub mod background;
mod drawing;
pub mod explore;
pub mod figure;
pub mod geometry;
pub mod labels;
pub mod measure;
pub mod navigation;
pub mod picking;

pub use self::drawing::{Drawing, JobState, Redraw};
