//! What the skin round an open group has to hold.

use glam::DVec3;
use skein_scene::{Color, Document};

use super::{Figure, ShownGroup};

/// Of more open groups than this, only the first get a hull.
const MAX_HULLS: usize = 64;
/// Of more members than this, an even sample is wrapped.
const MAX_WRAPPED: usize = 2000;
/// How far it stands off its members, in a default vertex's diameters.
const MARGIN: f64 = 0.7;

/// The convex hull of some balls.
#[derive(Clone, Debug)]
pub struct Hull {
    /// Each one's centre and radius. There is at least one.
    pub balls: Vec<(DVec3, f64)>,
    /// That of the group's hub.
    pub color: Color,
    /// Whether all its members are outside the spotlight.
    pub is_dim: bool,
}

impl Hull {
    /// The point of it that reaches furthest along a unit vector.
    pub fn reach(&self, along: DVec3) -> DVec3 {
        let reached = self.balls.iter().map(|&(centre, radius)| centre + along * radius);
        reached.max_by(|a, b| a.dot(along).total_cmp(&b.dot(along))).unwrap_or_default()
    }
}

impl Figure {
    /// Those of the open groups.
    pub fn hulls(&self, document: &Document) -> Vec<Hull> {
        let wrap = |ShownGroup { members, .. }: &ShownGroup| {
            let sample = members.iter().step_by(members.len() / MAX_WRAPPED + 1);
            let solids = sample.filter_map(|&id| self.solid(document, id));
            let margin = MARGIN * self.defaults.vertex_size;
            Some(Hull {
                color: solids.clone().next()?.color,
                balls: solids.map(|it| (it.centre.0, it.size / 2.0 + margin)).collect(),
                is_dim: members.iter().all(|&id| self.resolved.is_dim(id)),
            })
        };
        let open = self.resolved.groups.iter().filter(|group| !group.is_collapsed);
        open.filter_map(wrap).take(MAX_HULLS).collect()
    }
}
