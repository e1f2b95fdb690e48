//! glTF 2.0, as one `.gltf` with its data inside or as a `.glb`.
//!
//! Each vertex is a named node. Edges are merged into one mesh, since viewers are slow with a node
//! for each.

use std::collections::BTreeMap;
use std::io::{self, Write};

use base64::Engine;
use glam::{DVec3, Vec3};
use serde_json::{Value, json};
use skein_scene::Color;
use skein_scene::figure::{Mesh, Shape};

use super::scene::{FIELD_OF_VIEW, Form, Scene};
use crate::output::{Losses, Out};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

#[derive(Default)]
struct Asset {
    /// The top-level lists, by name. None may be empty.
    lists: BTreeMap<&'static str, Vec<Value>>,
    buffer: Vec<u8>,
    materials: BTreeMap<[u8; 4], usize>,
}

pub fn write(
    scene: &Scene<'_>,
    binary: bool,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    if !(1e-30..1e30).contains(&scene.radius) {
        return Err(io::Error::other("the drawing's size is beyond glTF's 32-bit numbers"));
    }
    losses.add_if(!scene.captions.is_empty(), "text props");
    let mut asset = Asset::default();
    let mut children = asset.vertices(scene);
    children.extend(asset.others(scene));
    let distance = scene.camera() - scene.centre;
    let lens =
        json!({"yfov": FIELD_OF_VIEW, "znear": distance.z / 100.0, "zfar": distance.z * 100.0});
    let camera = asset.add("cameras", json!({"type": "perspective", "perspective": lens}));
    children.push(
        asset.add("nodes", json!({"name": "camera", "camera": camera, "translation": distance})),
    );
    // All else is relative to the middle, so that 32 bits are enough for a drawing far from the origin.
    let root = asset
        .add("nodes", json!({"name": "graph", "translation": scene.centre, "children": children}));
    asset.add("scenes", json!({"nodes": [root]}));
    if !asset.buffer.is_empty() {
        let mut buffer = json!({"byteLength": asset.buffer.len()});
        if !binary {
            let data = base64::engine::general_purpose::STANDARD.encode(&asset.buffer);
            buffer["uri"] = format!("data:application/octet-stream;base64,{data}").into();
        }
        asset.add("buffers", buffer);
    }

    let mut top = json!({"asset": {"version": "2.0", "generator": "Skein"}, "scene": 0});
    asset.lists.into_iter().for_each(|(name, list)| top[name] = list.into());
    let mut text = serde_json::to_vec(&top)?;
    if !binary {
        return out.write_all(&text);
    }
    text.resize(text.len().next_multiple_of(4), b' ');
    let chunks = [(b"JSON", text), (b"BIN\0", asset.buffer)];
    let chunks: Vec<_> = chunks.into_iter().filter(|(_, data)| !data.is_empty()).collect();
    let length = 12 + chunks.iter().map(|(_, data)| 8 + data.len()).sum::<usize>();
    let length = u32::try_from(length).map_err(|_| io::Error::other("GLB holds at most 4 GiB"))?;
    out.write_all(&[*b"glTF", 2_u32.to_le_bytes(), length.to_le_bytes()].concat())?;
    chunks.iter().try_for_each(|(kind, data)| {
        out.write_all(&[(data.len() as u32).to_le_bytes(), **kind].concat())?;
        out.write_all(data)
    })
}

impl Asset {
    fn add(&mut self, list: &'static str, item: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(item);
        list.len() - 1
    }

    fn vertices(&mut self, scene: &Scene<'_>) -> Vec<usize> {
        let (mut geometries, mut meshes) = (BTreeMap::new(), BTreeMap::new());
        let nodes = scene.vertices.iter().zip(&scene.bodies).map(|((name, label), body)| {
            let mesh = *meshes.entry((body.form, body.color.0)).or_insert_with(|| {
                let geometry = geometries.entry(body.form);
                let geometry = geometry.or_insert_with(|| self.geometry(&body.form.mesh())).clone();
                let primitive = self.paint(geometry, body.color);
                self.add("meshes", json!({"name": body.form.name(), "primitives": [primitive]}))
            });
            let (place, scale) = (body.from - scene.centre, [body.size; 3]);
            let mut node =
                json!({"name": name, "mesh": mesh, "translation": place, "scale": scale});
            if let Some(label) = label {
                node["extras"] = json!({"label": label});
            }
            self.add("nodes", node)
        });
        nodes.collect()
    }

    /// The node of the edges and the props, if there are any.
    fn others(&mut self, scene: &Scene<'_>) -> Option<usize> {
        let mut by_color = BTreeMap::<[u8; 4], Mesh>::new();
        let (rod, arrowhead, bead) = (Form::Rod.mesh(), Form::Arrowhead.mesh(), Mesh::sphere(10));
        let mut merge =
            |color: Color,
             triangles: &[[u32; 3]],
             corners: &mut dyn Iterator<Item = (DVec3, DVec3)>| {
                let mesh = by_color.entry(color.0).or_default();
                let first = mesh.positions.len() as u32;
                mesh.triangles.extend(triangles.iter().map(|it| it.map(|index| first + index)));
                for (position, normal) in corners {
                    mesh.positions.push((position - scene.centre).as_vec3());
                    mesh.normals.push(normal.normalize_or(DVec3::Y).as_vec3());
                }
            };
        for body in &scene.bodies[scene.vertices.len()..] {
            let mesh = match body.form {
                Form::Solid(Shape::Sphere) => &bead,
                Form::Arrowhead => &arrowhead,
                _ => &rod,
            };
            let (scale, turn) = body.stance();
            let mut corners = mesh.positions.iter().zip(&mesh.normals).map(|(at, normal)| {
                (body.from + turn * (at.as_dvec3() * scale), turn * (normal.as_dvec3() / scale))
            });
            merge(body.color, &mesh.triangles, &mut corners);
        }
        for panel in &scene.panels {
            let [a, b, _, d] = panel.corners;
            let mut corners = panel.corners.into_iter().map(|at| (at, (b - a).cross(d - a)));
            merge(panel.color, &[[0, 1, 2], [0, 2, 3]], &mut corners);
        }
        let primitives = by_color.into_iter().map(|(color, mesh)| {
            let geometry = self.geometry(&mesh);
            self.paint(geometry, Color(color))
        });
        let primitives = Some(primitives.collect::<Vec<_>>()).filter(|list| !list.is_empty())?;
        let mesh = self.add("meshes", json!({"name": "edges", "primitives": primitives}));
        Some(self.add("nodes", json!({"name": "edges", "mesh": mesh})))
    }

    /// A primitive without a material.
    fn geometry(&mut self, mesh: &Mesh) -> Value {
        let [positions, normals] =
            [&mesh.positions, &mesh.normals].map(|list| {
                let numbers = list.iter().flat_map(Vec3::to_array).flat_map(f32::to_le_bytes);
                let view = self.view(numbers, ARRAY_BUFFER);
                let [min, max] =
                    [Vec3::min, Vec3::max].map(|pick| list.iter().copied().reduce(pick));
                self.add("accessors", json!({
                "bufferView": view, "componentType": FLOAT, "type": "VEC3", "count": list.len(),
                "min": min, "max": max,
            }))
            });
        let indices = mesh.triangles.as_flattened();
        let view = self.view(indices.iter().flat_map(|it| it.to_le_bytes()), ELEMENT_ARRAY_BUFFER);
        let indices = self.add("accessors", json!({
            "bufferView": view, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": indices.len(),
        }));
        json!({"attributes": {"POSITION": positions, "NORMAL": normals}, "indices": indices})
    }

    fn view(&mut self, bytes: impl Iterator<Item = u8>, target: u32) -> usize {
        let offset = self.buffer.len();
        self.buffer.extend(bytes);
        let length = self.buffer.len() - offset;
        self.add(
            "bufferViews",
            json!({"buffer": 0, "byteOffset": offset, "byteLength": length, "target": target}),
        )
    }

    fn paint(&mut self, mut primitive: Value, color: Color) -> Value {
        let index = self.materials.get(&color.0).copied().unwrap_or_else(|| {
            let surface = json!({"baseColorFactor": color.linear(), "metallicFactor": 0, "roughnessFactor": 0.45});
            let mode = if color.0[3] < 255 { "BLEND" } else { "OPAQUE" };
            self.add("materials", json!({
                "name": color, "pbrMetallicRoughness": surface, "alphaMode": mode, "doubleSided": true,
            }))
        });
        self.materials.insert(color.0, index);
        primitive["material"] = index.into();
        primitive
    }
}
