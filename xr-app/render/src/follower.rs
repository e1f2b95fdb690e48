//! Keeping the GPU's geometry in step with a drawing, without holding up a frame.
//!
//! A small change is made in place. After a large one a second geometry is built on another thread,
//! uploaded a part in each frame, and then shown in place of the first.

use skein_scene::{Changes, Document};
use skein_view::Redraw;
use skein_view::background::{self, Task};
use skein_view::figure::Figure;

use crate::geometry::DrawingGeometry;
use crate::vulkan::{Buffer, FrameCommands, STAGING_BYTES};
use crate::{Result, Shading};

/// What a frame uploads of the second geometry. The rest of its staging buffer is for all else.
const UPLOAD_BYTES: usize = STAGING_BYTES / 2;

/// Whether a frame must show the drawing as it is now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// It must, however long that takes: for a picture, a replay, or screens that have to agree.
    Exact,
    /// It must be on time, and may show a large drawing as it was a moment ago.
    OnTime,
}

pub(crate) struct GeometryFollower {
    pub shown: Box<DrawingGeometry>,
    /// Whether `shown` is that of another drawing, and so is not to be drawn.
    pub is_blank: bool,
    second: Second,
    /// What the newer of the two geometries lacks. `None` is too much to list.
    missed: Option<Changes>,
    shading: Shading,
}

enum Second {
    /// Kept for its memory, which takes longer than a frame to give back.
    Spare(Option<Box<DrawingGeometry>>),
    Building {
        task: Task<Box<DrawingGeometry>>,
        is_wanted: bool,
    },
    Uploading(Box<DrawingGeometry>),
}

impl GeometryFollower {
    pub fn new(shading: Shading) -> Self {
        let shown = DrawingGeometry::new(shading).into();
        Self { shown, is_blank: true, second: Second::Spare(None), missed: None, shading }
    }

    /// Whether later frames will show more, though the drawing does not change.
    pub fn is_behind(&self) -> bool {
        self.is_rebuilding() || self.missed.as_ref().is_none_or(|missed| !missed.is_empty())
    }

    pub fn follow(
        &mut self,
        document: &Document,
        figure: &Figure,
        redraw: &Redraw,
        urgency: Urgency,
    ) {
        match (redraw, &mut self.missed) {
            (Redraw::Listed(changes), Some(missed)) => missed.merge(changes),
            _ => self.missed = None,
        }
        let is_at_once = urgency == Urgency::Exact || !background::is_large(document);
        self.is_blank |= *redraw == Redraw::Anew;
        if (is_at_once || *redraw == Redraw::Anew) && self.is_rebuilding() {
            self.abandon();
        }
        if !is_at_once {
            self.missed.take_if(|missed| missed.len() > Redraw::MAX_IN_A_FRAME);
        }
        if let Second::Building { task, is_wanted } = &mut self.second
            && let Some(built) = task.poll()
        {
            self.second =
                if *is_wanted { Second::Uploading(built) } else { Second::Spare(Some(built)) };
        }
        if self.is_rebuilding() {
            return;
        }

        let is_small = |missed: &Changes| !self.shown.needs_rebuild(document, figure, missed);
        match (self.missed.take().filter(is_small), &mut self.second) {
            (Some(missed), _) => self.shown.update(document, figure, &missed),
            (None, _) if is_at_once => {
                self.shown.rebuild(document, figure);
                self.is_blank = false;
            }
            (None, Second::Spare(spare)) => {
                let mut next =
                    spare.take().unwrap_or_else(|| DrawingGeometry::new(self.shading).into());
                let task = Task::start(document, figure, |document, figure| {
                    next.rebuild(document, figure);
                    next
                });
                self.second = Second::Building { task, is_wanted: true };
            }
            // An abandoned build still has the second geometry.
            (None, _) => return,
        }
        self.missed = Some(Changes::default());
    }

    /// Uploads what has changed, and a part of any second geometry.
    pub fn upload(&mut self, frame: &mut FrameCommands<'_>, tinted: &Buffer) -> Result<()> {
        if let Second::Uploading(next) = &mut self.second
            && next.upload_part(frame, UPLOAD_BYTES)?
        {
            std::mem::swap(&mut self.shown, next);
            self.is_blank = false;
            self.retire();
        }
        self.shown.upload(frame, tinted)
    }

    fn is_rebuilding(&self) -> bool {
        matches!(self.second, Second::Building { is_wanted: true, .. } | Second::Uploading(_))
    }

    fn abandon(&mut self) {
        self.missed = None;
        match &mut self.second {
            Second::Building { is_wanted, .. } => *is_wanted = false,
            _ => self.retire(),
        }
    }

    /// Makes the geometry that was being uploaded the spare one.
    fn retire(&mut self) {
        self.second = match std::mem::replace(&mut self.second, Second::Spare(None)) {
            Second::Uploading(geometry) => Second::Spare(Some(geometry)),
            other => other,
        };
    }
}
