//! Who edits, and the steps that a guest has asked a host for.

use std::sync::Arc;

use crate::edit::Edit;

/// Who makes an edit or shows a preview. A greater author's preview lies over a lesser one's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Author(pub u32);

/// What a guest asks of the host, who keeps their undo history.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// An edit, and what undo calls it.
    Edit(String, Arc<Edit>),
    /// Takes the guest's last step back.
    Undo,
    /// Takes it again.
    Redo,
}

/// A step that the host has not answered.
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    /// They count from 1.
    pub number: u64,
    /// Who wants it.
    pub author: Author,
    /// Its keys are those that it would have if the host took all proposals next.
    pub step: Step,
}

#[derive(Clone, Debug)]
pub(super) struct Replica {
    pub(super) proposals: Arc<Vec<Proposal>>,
    pub(super) made: u64,
    pub(super) may_edit: bool,
}
