//! All that an overlay needs of the tools.

use skein_scene::VertexId;
use skein_space::{Pose, RoomPoint};

use super::board::Board;
use super::miniature::Miniature;

/// The tools as they were in the last frame.
#[derive(Clone, Debug, Default)]
pub struct ToolsPicture {
    pub(crate) palette: Option<Board>,
    pub(crate) lesson: Option<Board>,
    pub(crate) miniature: Option<Miniature>,
    /// The vertices whose cards stay.
    pub(crate) pinned: Vec<VertexId>,
    /// Whether the stick flies, and `select` goes to a vertex.
    pub(crate) is_flying: bool,
    /// The hand that is at work on a tool, and where its ray ends.
    pub(crate) ray: Option<(Pose, RoomPoint)>,
}

impl ToolsPicture {
    /// The middle of the button that has this label.
    pub fn button(&self, label: &str) -> Option<RoomPoint> {
        Some(self.boards().flat_map(Board::buttons).find(|it| it.0 == label)?.1)
    }

    pub(crate) fn boards(&self) -> impl Iterator<Item = &Board> {
        self.lesson.iter().chain(&self.palette)
    }
}
