//! A [`FrameScene`] as it is sent: rays, highlights, hulls, menus, panels and the HUD.
//!
//! A mesh or a model that the last frame had too is only named.

use egui::epaint::{Primitive, Vertex};
use egui::{ClippedPrimitive, Color32, Mesh, Rect};
use glam::DAffine3;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use skein_render::{
    FrameScene, Marks, MeshInstance, PanelMesh, SphereMark, Tint, TriangleMesh, TubeMark,
};
use skein_scene::Color;
use skein_space::{Placement, Pose, RoomPoint};

use crate::error::require;
use crate::{Error, Result, textures};

type Rgba = [u8; 4];

#[derive(Serialize, Deserialize)]
pub struct WireScene {
    placement: Placement,
    background: Option<Rgba>,
    detail: f32,
    tint: Option<Cached<(Vec<u32>, Rgba)>>,
    marks: [WireMarks; 2],
    meshes: Vec<(Cached<ByteBuf>, DAffine3, Rgba, bool)>,
    panels: Vec<WirePanel>,
}

#[derive(Serialize, Deserialize)]
enum Cached<T> {
    New(T),
    /// Unchanged since the last frame, where it had this index.
    Again(usize),
}

#[derive(Serialize, Deserialize)]
struct WireMarks {
    spheres: Vec<(RoomPoint, f64, Rgba)>,
    tubes: Vec<([RoomPoint; 2], f64, Rgba)>,
}

#[derive(Serialize, Deserialize)]
struct WirePanel {
    corner: Pose,
    point_size: f64,
    is_occluded: bool,
    cards: Vec<[[f32; 2]; 2]>,
    is_label: bool,
    meshes: Vec<([[f32; 2]; 2], Cached<WireMesh>)>,
}

#[derive(Serialize, Deserialize)]
struct WireMesh {
    texture: textures::TextureKey,
    vertices: Vec<([f32; 2], [f32; 2], Rgba)>,
    indices: Vec<u32>,
}

impl WireScene {
    pub fn of(scene: &FrameScene, last: &FrameScene) -> Self {
        let instance = |it: &MeshInstance| {
            let again = last.meshes.iter().position(|old| old.mesh == it.mesh);
            (
                Cached::of(again, || it.mesh.bytes().to_vec().into()),
                it.transform,
                it.tint.0,
                it.is_outline,
            )
        };
        let old = all_meshes(last);
        let mesh = |(clip, mesh): (Rect, &Mesh)| {
            let again = old.iter().position(|&old| old == mesh);
            ([clip.min.into(), clip.max.into()], Cached::of(again, || WireMesh::of(mesh)))
        };
        let panel = |it: &PanelMesh| WirePanel {
            corner: it.corner,
            point_size: it.point_size,
            is_occluded: it.is_occluded,
            cards: it.cards.iter().map(|card| [card.min.into(), card.max.into()]).collect(),
            is_label: it.is_label,
            meshes: meshes(it).map(mesh).collect(),
        };
        let tint = |it: &Tint| {
            let again = last.tint.iter().position(|old| old == it);
            Cached::of(again, || (it.words.to_vec(), it.color.0))
        };
        Self {
            placement: scene.placement,
            background: scene.background.map(|color| color.0),
            detail: scene.detail,
            tint: scene.tint.as_ref().map(tint),
            marks: [&scene.solid, &scene.glowing].map(WireMarks::of),
            meshes: scene.meshes.iter().map(instance).collect(),
            panels: scene.panels.iter().map(panel).collect(),
        }
    }

    pub fn into_scene(self, last: &FrameScene) -> Result<FrameScene> {
        let instance = |(part, transform, tint, is_outline): (Cached<ByteBuf>, _, _, _)| {
            let old = |index| last.meshes.get(index).map(|it: &MeshInstance| it.mesh.clone());
            let mesh = part.resolve(old, |bytes| Ok(TriangleMesh::from_bytes(&bytes)))?;
            Ok(MeshInstance { mesh, transform, tint: Color(tint), is_outline })
        };
        let old = all_meshes(last);
        let mesh = |(clip, part): (_, Cached<WireMesh>)| {
            let old = |index| old.get(index).map(|&mesh: &&Mesh| mesh.clone());
            let primitive = Primitive::Mesh(part.resolve(old, WireMesh::into_mesh)?);
            Ok(ClippedPrimitive { clip_rect: rect(clip), primitive })
        };
        let panel = |WirePanel { corner, point_size, is_occluded, cards, is_label, meshes }| {
            let cards = cards.into_iter().map(rect).collect();
            let primitives = meshes.into_iter().map(mesh).collect::<Result<_>>()?;
            Ok(PanelMesh { corner, point_size, is_occluded, cards, is_label, primitives })
        };
        let tint = |part: Cached<(Vec<u32>, Rgba)>| {
            let new =
                |(words, color): (Vec<_>, _)| Ok(Tint { words: words.into(), color: Color(color) });
            part.resolve(|_| last.tint.clone(), new)
        };
        let [solid, glowing] = self.marks.map(WireMarks::into_marks);
        Ok(FrameScene {
            placement: self.placement,
            background: self.background.map(Color),
            detail: self.detail,
            tint: self.tint.map(tint).transpose()?,
            head: None,
            backdrops: 0,
            solid,
            glowing,
            meshes: self.meshes.into_iter().map(instance).collect::<Result<_>>()?,
            panels: self.panels.into_iter().map(panel).collect::<Result<_>>()?,
        })
    }
}

fn rect([min, max]: [[f32; 2]; 2]) -> Rect {
    Rect::from_min_max(min.into(), max.into())
}

fn meshes(panel: &PanelMesh) -> impl Iterator<Item = (Rect, &Mesh)> {
    panel.primitives.iter().filter_map(|painted| match &painted.primitive {
        Primitive::Mesh(mesh) => Some((painted.clip_rect, mesh)),
        _ => None,
    })
}

fn all_meshes(scene: &FrameScene) -> Vec<&Mesh> {
    scene.panels.iter().flat_map(meshes).map(|(_, mesh)| mesh).collect()
}

impl<T> Cached<T> {
    fn of(again: Option<usize>, new: impl FnOnce() -> T) -> Self {
        again.map_or_else(|| Self::New(new()), Self::Again)
    }

    fn resolve<U>(
        self,
        old: impl FnOnce(usize) -> Option<U>,
        new: impl FnOnce(T) -> Result<U>,
    ) -> Result<U> {
        match self {
            Self::New(sent) => new(sent),
            Self::Again(index) => old(index).ok_or_else(|| Error::malformed("an unknown mesh")),
        }
    }
}

impl WireMarks {
    fn of(marks: &Marks) -> Self {
        Self {
            spheres: marks.spheres.iter().map(|it| (it.centre, it.radius, it.color.0)).collect(),
            tubes: marks.tubes.iter().map(|it| (it.ends, it.radius, it.color.0)).collect(),
        }
    }

    fn into_marks(self) -> Marks {
        let sphere = |(centre, radius, color)| SphereMark { centre, radius, color: Color(color) };
        let tube = |(ends, radius, color)| TubeMark { ends, radius, color: Color(color) };
        Marks {
            spheres: self.spheres.into_iter().map(sphere).collect(),
            tubes: self.tubes.into_iter().map(tube).collect(),
        }
    }
}

impl WireMesh {
    fn of(mesh: &Mesh) -> Self {
        let vertex = |it: &Vertex| (it.pos.into(), it.uv.into(), it.color.to_array());
        Self {
            texture: textures::name(mesh.texture_id),
            vertices: mesh.vertices.iter().map(vertex).collect(),
            indices: mesh.indices.clone(),
        }
    }

    fn into_mesh(self) -> Result<Mesh> {
        let vertex = |(place, uv, [r, g, b, a]): ([f32; 2], [f32; 2], Rgba)| Vertex {
            pos: place.into(),
            uv: uv.into(),
            color: Color32::from_rgba_premultiplied(r, g, b, a),
        };
        let (vertices, texture_id) =
            (self.vertices.into_iter().map(vertex).collect(), textures::id(self.texture));
        let mesh = Mesh { indices: self.indices, vertices, texture_id };
        require(mesh.is_valid(), "a triangle outside its mesh")?;
        Ok(mesh)
    }
}
