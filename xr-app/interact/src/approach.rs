//! Collapsed groups that open as the head comes near, and close again behind it.

use glam::DVec3;
use skein_scene::Document;
use skein_scene::lens::Group;
use skein_space::RoomPoint;
use skein_view::Drawing;

use crate::interaction::Interaction;

/// A group opens when its radius is this share of its distance, and closes below the second share.
const APPARENT_RADII: [f64; 2] = [0.2, 0.14];
/// A group's place and radius are judged from about this many members.
const SAMPLES: usize = 32;

impl Interaction {
    /// Whether collapsed groups open as this person comes near them.
    pub fn opens_near_groups(&self) -> bool {
        self.opens_near_groups
    }

    /// It is judged from the head, so both eyes and all screens agree. Nothing changes under a gesture.
    pub(crate) fn approach_groups(&mut self, drawing: &mut Drawing) {
        let (document, author) = (drawing.document(), self.history.author());
        let (head, before) = (RoomPoint(self.hands.head.position), drawing.approached(author));
        let head = self.placement.to_drawing(head).0;
        let is_near = |&(index, group): &(usize, &Group)| {
            let limit = APPARENT_RADII[usize::from(before.contains(&index))];
            group.collapsed
                && ball(document, group)
                    .is_some_and(|(centre, radius)| radius > limit * centre.distance(head))
        };
        let groups =
            document.lens().groups.iter().enumerate().take_while(|_| self.opens_near_groups);
        let near = Vec::from_iter(groups.filter(is_near).map(|(index, _)| index));
        if near != before && self.is_idle() {
            drawing.approach(author, near);
            self.selection.prune(drawing);
        }
    }
}

/// The mean of a group's members, and the root of their mean squared distance from it.
fn ball(document: &Document, group: &Group) -> Option<(DVec3, f64)> {
    let sample = group.members.iter().step_by(group.members.len() / SAMPLES + 1);
    let present = sample.filter(|&&id| document.has_vertex(id));
    let points = Vec::from_iter(present.filter_map(|&id| Some(document.position(id)?.0)));
    let count = (!points.is_empty()).then_some(points.len() as f64)?;
    let centre = points.iter().sum::<DVec3>() / count;
    let squares = points.iter().map(|point| point.distance_squared(centre));
    Some((centre, (squares.sum::<f64>() / count).sqrt()))
}
