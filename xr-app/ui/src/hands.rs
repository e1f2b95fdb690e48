//! The hands themselves: a wand, a controller in its own shape, or the bones of one that is bare.

use glam::{DAffine3, DVec3};
use skein_devices::{Controller, HandJoints};
use skein_interact::HandRay;
use skein_render::{FrameScene, MeshInstance, SphereMark, TriangleMesh, TubeMark};
use skein_space::{Pose, RoomPoint};

use crate::hud_layout::HudLayout;
use crate::theme;

const UNTINTED: skein_scene::Color = skein_scene::Color::hex(0xffffff);

/// A ray that starts within this many metres of a bare palm is that hand's, which holds no controller.
const BARE_REACH: f64 = 0.16;
/// A bare hand's bones have this share of its fingers' width, so that it hides little.
const BONE_WIDTH: f64 = 0.55;

/// Each is for the right hand.
pub struct HandModels {
    touch: TriangleMesh,
    index: TriangleMesh,
    vive: TriangleMesh,
    mixed_reality: TriangleMesh,
    wand: TriangleMesh,
}

macro_rules! model {
    ($name:literal) => {
        TriangleMesh::from_glb(include_bytes!(concat!("../../../assets/models/", $name, ".glb")))
    };
}

impl HandModels {
    pub fn load() -> anyhow::Result<Self> {
        Ok(Self {
            touch: model!("touch")?,
            index: model!("index")?,
            vive: model!("vive")?,
            mixed_reality: model!("mixed-reality")?,
            wand: model!("wand")?,
        })
    }

    pub fn add_to(&self, scene: &mut FrameScene, rays: &[HandRay], layout: &HudLayout) {
        for ray in rays {
            let is_at = |it: &HandJoints| it.0[0].0.distance(ray.pose.position) < BARE_REACH;
            if !layout.bare_hands.iter().any(is_at) {
                scene.meshes.push(self.held_by(ray, layout));
            }
        }
        for [(from, _), (to, radius)] in layout.bare_hands.iter().flat_map(HandJoints::bones) {
            let (ends, radius, color) =
                ([from, to].map(RoomPoint), BONE_WIDTH * radius, theme::HAND);
            scene.solid.tubes.push(TubeMark { ends, radius, color });
            scene.solid.spheres.extend(ends.map(|centre| SphereMark { centre, radius, color }));
        }
    }

    fn held_by(&self, ray: &HandRay, layout: &HudLayout) -> MeshInstance {
        let at = |pose: &Pose| DAffine3::from_rotation_translation(pose.orientation, pose.position);
        let is_left = layout.points_left == ray.is_pointer;
        let mirror = DAffine3::from_scale(DVec3::new(if is_left { -1.0 } else { 1.0 }, 1.0, 1.0));
        let (mesh, transform) = match &layout.models[usize::from(!is_left)] {
            Some((mesh, pose)) => (mesh, at(pose)),
            None => (self.shape_of(layout), at(&ray.pose) * mirror),
        };
        let tint = if ray.is_holding { theme::SELECTION.mix(UNTINTED, 0.4) } else { UNTINTED };
        MeshInstance { mesh: mesh.clone(), transform, tint, is_outline: false }
    }

    fn shape_of(&self, layout: &HudLayout) -> &TriangleMesh {
        match layout.controller {
            // At a wall the person sees the real one.
            _ if !layout.is_immersed => &self.wand,
            Controller::Touch => &self.touch,
            Controller::Index => &self.index,
            Controller::Vive => &self.vive,
            Controller::MixedReality => &self.mixed_reality,
            Controller::Simple | Controller::BareHand | Controller::Wanda | Controller::Wand => {
                &self.wand
            }
        }
    }
}
