//! The messages in `postcard`'s form. Edits and snapshots follow their message, in the form of [`stored`].

use std::io::{self, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use skein_scene::{Edit, MAX_PROPOSALS, Step, VertexId, stored};

use crate::limits::{MAX_MESSAGE_BYTES, MAX_PARTS, MAX_SHOWN_SELECTION};
use crate::{SEATS, Steps, ToGuest, ToHost};

/// Why bytes are no message.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(String);

/// A message as bytes.
pub trait Wire: Sized {
    /// Writes it. `out` should have a buffer.
    fn write(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Reads one, and checks all that needs no document.
    fn read(bytes: &[u8]) -> Result<Self, Malformed>;

    /// How many bytes it is.
    fn size(&self) -> usize {
        let mut counter = ByteCounter(0);
        self.write(&mut counter).map_or(usize::MAX, |()| counter.0)
    }
}

impl ToHost {
    /// Its size, if the host would take so large a message.
    pub fn allowed_size(&self) -> Option<usize> {
        let mut parts = 0;
        let mut count = |edit: &Edit| {
            edit.any(&mut |_| {
                parts += 1;
                false
            });
        };
        match self {
            Self::Steps(Steps { steps, .. }) => steps.iter().for_each(|(.., step)| {
                if let Step::Edit(_, edit) = &step.value {
                    count(edit);
                }
            }),
            Self::Preview(_, Some(edit)) => count(&edit.value),
            _ => {}
        }
        Some(self.size()).filter(|&size| size <= MAX_MESSAGE_BYTES && parts <= MAX_PARTS)
    }
}

impl Wire for ToHost {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        put(self, out)?;
        match self {
            Self::Steps(Steps { steps, .. }) => {
                steps.iter().try_for_each(|(.., step)| match &step.value {
                    Step::Undo => put(&StepKind::Undo, out),
                    Step::Redo => put(&StepKind::Redo, out),
                    Step::Edit(label, edit) => {
                        put(&StepKind::Edit(label.clone()), out)?;
                        stored::write_edit(edit, out)
                    }
                })
            }
            Self::Preview(_, Some(edit)) => stored::write_edit(&edit.value, out),
            _ => Ok(()),
        }
    }

    fn read(mut bytes: &[u8]) -> Result<Self, Malformed> {
        let (mut message, mut budget) = (take(&mut bytes)?, MAX_PARTS);
        let mut read_edit =
            |bytes: &mut &[u8]| stored::read_edit_within(bytes, &mut budget).map_err(malformed);
        match &mut message {
            Self::Steps(Steps { steps, .. }) => {
                require(steps.len() <= MAX_PROPOSALS, "it has too many steps")?;
                for (_, seat, step) in steps {
                    check_seat(*seat)?;
                    step.value = match take(&mut bytes)? {
                        StepKind::Undo => Step::Undo,
                        StepKind::Redo => Step::Redo,
                        StepKind::Edit(label) => Step::Edit(label, read_edit(&mut bytes)?.into()),
                    };
                }
            }
            Self::Preview(seat, edit) => {
                check_seat(*seat)?;
                if let Some(edit) = edit {
                    edit.value = read_edit(&mut bytes)?.into();
                }
            }
            Self::Presence(presence) => require(presence.is_usable(), "it is no person's place")?,
            Self::Selection(vertices) => check_selection(vertices)?,
            Self::Run(run) => check_seat(run.seat)?,
            Self::Join(_) | Self::Stop | Self::Gather => {}
        }
        require(bytes.is_empty(), "it goes on after its end").map(|()| message)
    }
}

impl Wire for ToGuest {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        put(self, out)?;
        match self {
            Self::Snapshot(_, document) => stored::write_snapshot(&document.value, out),
            Self::Commit(edit, _) | Self::Preview(_, Some(edit)) => {
                stored::write_edit(&edit.value, out)
            }
            _ => Ok(()),
        }
    }

    fn read(mut bytes: &[u8]) -> Result<Self, Malformed> {
        let mut message = take(&mut bytes)?;
        match &mut message {
            Self::Snapshot(_, document) => {
                document.value = stored::read_snapshot(&mut bytes).map_err(malformed)?;
            }
            Self::Commit(edit, _) | Self::Preview(_, Some(edit)) => {
                edit.value = stored::read_edit(&mut bytes).map_err(malformed)?.into();
            }
            Self::Defaults(sizes) => require(sizes.is_usable(), "a default size is none")?,
            Self::Job(Some(job)) => require((0.0..=1.0).contains(&job.share), "a share is none")?,
            Self::Presence(_, presence) => {
                require(presence.is_usable(), "it is no person's place")?
            }
            Self::Selection(_, vertices) => check_selection(vertices)?,
            Self::History(seat, _) | Self::Notice(seat, ..) => check_seat(*seat)?,
            _ => {}
        }
        require(bytes.is_empty(), "it goes on after its end").map(|()| message)
    }
}

#[derive(Serialize, Deserialize)]
enum StepKind {
    Edit(String),
    Undo,
    Redo,
}

struct ByteCounter(usize);

impl Write for ByteCounter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn check_seat(seat: u8) -> Result<(), Malformed> {
    require(usize::from(seat) < SEATS, "there is no such seat")
}

fn check_selection(vertices: &[VertexId]) -> Result<(), Malformed> {
    require(vertices.len() <= MAX_SHOWN_SELECTION, "it shows too large a selection")
}

fn put(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&postcard::to_stdvec(value).map_err(io::Error::other)?)
}

fn take<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, Malformed> {
    let (value, rest) = postcard::take_from_bytes(bytes).map_err(malformed)?;
    *bytes = rest;
    Ok(value)
}

fn require(condition: bool, otherwise: &str) -> Result<(), Malformed> {
    if condition { Ok(()) } else { Err(malformed(otherwise)) }
}

fn malformed(cause: impl ToString) -> Malformed {
    Malformed(cause.to_string())
}
