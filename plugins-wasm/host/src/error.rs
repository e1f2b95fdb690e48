//! The host's errors, in words for the person who ran the plug-in.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::{ChangeKind, Plugin, PluginKind, text};

/// Why a plug-in could not be found, installed or run. The document is then as it was.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("there is no plug-in named {name:?}; there are: {}", known.join(", "))]
    Unknown { name: String, known: Vec<String> },
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: String },
    #[error("{:?} {}", .0, crate::package::NAME_IS_BUNDLED)]
    Bundled(String),
    #[error("there is no home folder to keep plug-ins in")]
    NoHome,
    #[error("{name} is {}, not {}; `skein {}` runs it. The {wanted}s are: {}", is.with_article(), wanted.with_article(), is.command(), known.join(", "))]
    WrongKind { name: String, is: PluginKind, wanted: PluginKind, known: Vec<String> },
    #[error("{name}: {cause}")]
    Setting { name: String, cause: String },
    /// [`PluginHost::consent`](crate::PluginHost::consent) remembers a yes.
    #[error(
        "{} would change {}, which needs your consent; give it for this run with --allow",
        .0.manifest().name, .0.manifest().guarded_changes().unwrap_or_default()
    )]
    NeedsConsent(Box<Plugin>),
    #[error("{address}: {cause}")]
    Address { address: String, cause: String },
    #[error("no index is set; `skein plugins index add ADDRESS` adds one")]
    NoIndex,
    #[error("no index has {wanted}; {}", if others.is_empty() { "`skein plugins search` lists what they have".into() } else { format!("there are: {}", others.join(", ")) })]
    NotListed { wanted: String, others: Vec<String> },
    #[error("{name} is in several indexes; choose one with --index: {}", indexes.join(", "))]
    SeveralIndexes { name: String, indexes: Vec<String> },
    #[error(
        "another plug-in named {name} is installed, from {from}, and nothing shows that this one is its update; --force replaces it"
    )]
    Unrelated { name: String, from: String },
    #[error(
        "the installed {name} is signed with the key {key}, and this one is not, so it stays; if you trust the change, `skein plugins remove {name}` first"
    )]
    OtherKey { name: String, key: String },
    #[error(
        "the new {name} would change {changes}, which needs your consent, so the installed one stays; give it with --allow, as in `skein plugins update {name} --allow`",
        name = .0.manifest().name, changes = .0.manifest().guarded_changes().unwrap_or_default()
    )]
    MoreRights(Box<Plugin>),
    #[error("{name} {failure}")]
    Run { name: String, failure: RunFailure },
}

/// How a run ended without a result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum RunFailure {
    #[error("was cancelled")]
    Cancelled,
    #[error("ran past its time limit of {} s; --time-limit raises it", .0.as_secs_f64())]
    Time(Duration),
    /// Like `Time`, with the plug-in's `advice` and perhaps a `forecast` of the whole run's time.
    #[error(
        "would take {} its time limit of {} s; --time-limit raises it, and {advice}",
        forecast.map_or("longer than".into(), |it| format!("about {} s, which is past", it.as_secs())),
        limit.as_secs_f64()
    )]
    TooSlow { limit: Duration, forecast: Option<Duration>, advice: String },
    #[error("went past its memory limit of {} MiB {purpose}; --memory-limit raises it", limit >> 20)]
    Memory { limit: usize, purpose: &'static str },
    #[error("used up its fuel, of about {} million instructions for one call", .0 / 1_000_000)]
    Fuel(u64),
    #[error("could not be compiled: {0}")]
    Compile(String),
    #[error("does not fit the plug-in interface: {0}")]
    Interface(String),
    #[error("tried to change {what}, but `changes` in its manifest does not declare \"{0}\"", what = .0.described())]
    Undeclared(ChangeKind),
    #[error("made a bad call to {call}: {cause}")]
    Misuse { call: &'static str, cause: String },
    #[error("flooded the log, past the limit of {0} lines")]
    Flood(usize),
    /// Another failure, with the places in the plug-in's source that led to it, innermost first.
    #[error("{0}\n  {places}", places = .1.join("\n  "))]
    Traced(Box<RunFailure>, Vec<String>),
    #[error("crashed: {0}")]
    Crashed(String),
    /// The plug-in's own words.
    #[error("failed: {0}")]
    Failed(String),
}

impl Error {
    /// Whether the run ended because it was cancelled, which needs no message.
    pub fn is_cancelled(&self) -> bool {
        matches!(self, Self::Run { failure: RunFailure::Cancelled, .. })
    }

    pub(crate) fn file(path: &Path, cause: impl ToString) -> Self {
        Self::File { path: path.into(), cause: cause.to_string() }
    }

    pub(crate) fn address(address: impl ToString, cause: impl ToString) -> Self {
        Self::Address {
            address: text::line(&address.to_string()),
            cause: text::line(&cause.to_string()),
        }
    }

    /// For `map_err`.
    pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::file(path, cause)
    }
}
