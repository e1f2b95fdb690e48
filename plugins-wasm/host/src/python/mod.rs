//! Python source as a plug-in: one interpreter for all, and an archive of each one's modules.

mod imports;
mod interpreter;
mod source;

pub(crate) use self::interpreter::SDK;
pub(crate) use self::source::{Source, is_source, manifest_of};
