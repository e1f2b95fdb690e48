//! The messages. Both sides have the same version, so these may change freely, with the protocol's number.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skein_scene::{Document, EdgeId, Edit, HistorySummary, Step, VertexId};
use skein_view::figure::DefaultSizes;

use crate::trailing::Trailing;
use crate::{Access, Key, Presence};

/// Counts the changes to any message. Two builds of one version number may differ in it.
pub const PROTOCOL: u32 = 1;
/// A guest's machine has so many people: one at the main display, and one with the mouse beside it.
pub const SEATS: usize = 2;

/// Tells the people in one drawing apart. The host is 0.
pub type PersonId = u8;

/// What a guest sends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "the largest is the most frequent")]
pub enum ToHost {
    /// The first message on each link.
    Join(Introduction),
    /// No more are sent until these are answered.
    Steps(Steps),
    /// What the person in a seat is dragging.
    Preview(u8, Option<Trailing<Arc<Edit>>>),
    /// Where the guest is now.
    Presence(Presence),
    /// A sample of what they have selected.
    Selection(Vec<VertexId>),
    /// Asks for a plug-in's run.
    Run(RemoteRun),
    /// Stops the run that they have asked for.
    Stop,
    /// Brings everyone to their view.
    Gather,
}

/// Who a guest is, and how far they had come before they were cut off.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Introduction {
    /// What the others are to call them.
    pub name: String,
    /// The same each time that they come back.
    pub token: u64,
    /// How many of the host's commits they have, if they have the drawing.
    pub commits: Option<u64>,
    /// The last proposal that they have ever sent.
    pub sent: u64,
}

/// A guest's proposals.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Steps {
    /// The [`slots`](Document::slots) of the document that they were made to.
    pub slots: [usize; 2],
    /// Each one's number, and the seat of the person who wants it.
    pub steps: Vec<(u64, u8, Trailing<Step>)>,
}

/// A run of one of the host's plug-ins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "they are those of any run")]
pub struct RemoteRun {
    pub seat: u8,
    pub plugin: String,
    pub settings: Vec<(String, String)>,
    pub seed: u64,
    /// The place among the scopes.
    pub scope: u8,
    pub is_stepwise: bool,
    pub is_live: bool,
    pub vertices: Vec<VertexId>,
    pub edges: Vec<EdgeId>,
}

/// What a host sends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ToGuest {
    /// The first message on each link: who the guest is here, and what the drawing is called.
    Welcome(PersonId, String),
    /// The document after so many commits.
    Snapshot(u64, Trailing<Document>),
    /// The next commit, with the number of the guest's own proposal that it was.
    Commit(Trailing<Arc<Edit>>, Option<u64>),
    /// Each proposal up to this one has been taken or refused.
    Answered(u64),
    /// The preview of one of the host's authors.
    Preview(u32, Option<Trailing<Arc<Edit>>>),
    /// The sizes of what has none, when they have been measured anew.
    Defaults(DefaultSizes),
    /// The plug-in that runs.
    Job(Option<JobStatus>),
    /// Everyone who is there.
    Roster(Vec<Member>),
    /// Where someone is now.
    Presence(PersonId, Presence),
    /// A sample of what someone has selected.
    Selection(PersonId, Vec<VertexId>),
    /// What the person in a seat can undo.
    History(u8, HistorySummary),
    /// A line for the person in a seat, and whether it is an error.
    Notice(u8, String, bool),
    /// Someone wants everyone at their view.
    Gather(PersonId),
    /// The link closes, and this key opens the next.
    NewKey(Key),
    /// The link closes for good, for this reason.
    Goodbye(String),
    /// Before a snapshot: a proposal that it holds, and the document's slots when that was taken.
    Landed(u64, [usize; 2]),
}

/// A plug-in at work on the host.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JobStatus {
    /// Its name, and what it is doing.
    pub caption: String,
    /// From 0 to 1.
    pub share: f64,
    /// Whether hands go on editing meanwhile.
    pub is_live: bool,
    /// Whether it is making the first picture.
    pub is_opening: bool,
}

/// One of the people in a drawing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Member {
    /// Their number, which gives their colour.
    pub id: PersonId,
    /// What they are called.
    pub name: String,
    /// What they may do.
    pub access: Access,
}
