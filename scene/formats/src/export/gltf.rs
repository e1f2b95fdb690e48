//! glTF 2.0, as one `.gltf` with its data inside or as a `.glb`.
//!
//! In a small drawing each vertex is a named node, and the edges are merged into one mesh, which
//! every viewer shows. A large one would take gigabytes that way, so its bodies are instances.

use std::collections::BTreeMap;
use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use glam::{DVec3, Vec3};
use serde_json::{Value, json};
use skein_scene::{Color, Document};
use skein_view::figure::{Mesh, Shape};

use super::instances::{ATTRIBUTES, Instance, Instances};
use super::scene::{Body, FIELD_OF_VIEW, Form, Scene};
use crate::output::{Losses, Out};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const INSTANCING: &str = "EXT_mesh_gpu_instancing";
/// The most bodies that are written without instancing. They then take about 100 MB.
const MAX_PLAIN_BODIES: usize = 100_000;
/// How finely the bead at a bend is made, and a sphere that is an instance.
const COARSE_SPHERE: u32 = 10;

#[derive(Default)]
struct Asset<'a> {
    /// The top-level lists by name, each with its length and the JSON of its items. None may be empty.
    lists: BTreeMap<&'static str, (usize, String)>,
    /// The meshes' data. In the file it follows that of the instances.
    geometry: Vec<u8>,
    instances: Option<Instances<'a>>,
    instance_bytes: usize,
    primitives: BTreeMap<Form, Value>,
    meshes: BTreeMap<(Form, [u8; 4]), usize>,
    materials: BTreeMap<[u8; 4], usize>,
}

pub fn write_text(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let scene = Scene::of(document, losses)?;
    let asset = Asset::of(&scene, losses)?;
    out.write_all(asset.open_json().as_bytes())?;
    if let length @ 1.. = asset.data_bytes() {
        write!(
            out,
            r#","buffers":[{{"byteLength":{length},"uri":"data:application/octet-stream;base64,"#
        )?;
        let mut encoder = EncoderWriter::new(&mut *out, &STANDARD);
        asset.write_data(&mut encoder)?;
        encoder.finish()?.write_all(br#""}]"#)?;
    }
    out.write_all(b"}")
}

pub fn write_binary(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let scene = Scene::of(document, losses)?;
    let asset = Asset::of(&scene, losses)?;
    let (mut json, data_bytes) = (asset.open_json(), asset.data_bytes());
    if data_bytes > 0 {
        json += &format!(r#","buffers":[{{"byteLength":{data_bytes}}}]"#);
    }
    json += &"}   "[..(json.len() + 1).next_multiple_of(4) - json.len()];
    let length = 12 + 8 + json.len() + if data_bytes > 0 { 8 + data_bytes } else { 0 };
    let length = u32::try_from(length).map_err(|_| io::Error::other("GLB holds at most 4 GiB"))?;
    out.write_all(&[*b"glTF", 2_u32.to_le_bytes(), length.to_le_bytes()].concat())?;
    out.write_all(&[(json.len() as u32).to_le_bytes(), *b"JSON"].concat())?;
    out.write_all(json.as_bytes())?;
    if data_bytes > 0 {
        out.write_all(&[(data_bytes as u32).to_le_bytes(), *b"BIN\0"].concat())?;
    }
    asset.write_data(out)
}

impl<'a> Asset<'a> {
    fn of(scene: &'a Scene<'a>, losses: &mut Losses) -> io::Result<Self> {
        if !(1e-30..1e30).contains(&scene.radius) {
            return Err(io::Error::other("the drawing's size is beyond glTF's 32-bit numbers"));
        }
        losses.add_if(!scene.captions.is_empty(), "text props");
        let (mut asset, mut children) = (Self::default(), Vec::new());
        if scene.bodies().nth(MAX_PLAIN_BODIES).is_some() {
            let instances = Instances::of(scene);
            losses.add_if(
                instances.rounds_colors,
                "so many colours in so large a drawing, and they are rounded",
            );
            asset.instance_bytes =
                scene.bodies().count() * ATTRIBUTES.iter().map(|it| it.2).sum::<usize>();
            let view =
                asset.add("bufferViews", json!({"buffer": 0, "byteLength": asset.instance_bytes}));
            let mut offset = 0;
            instances.for_each_group(|group| {
                children.push(asset.instanced_node(scene, group, view, &mut offset));
                Ok(())
            })?;
            children.extend(asset.merged_node(scene, std::iter::empty()));
            asset.instances = Some(instances);
        } else {
            children = asset.vertex_nodes(scene);
            children.extend(asset.merged_node(scene, scene.other_bodies()));
        }
        let distance = scene.camera() - scene.centre;
        let lens =
            json!({"yfov": FIELD_OF_VIEW, "znear": distance.z / 100.0, "zfar": distance.z * 100.0});
        let camera = asset.add("cameras", json!({"type": "perspective", "perspective": lens}));
        children.push(
            asset
                .add("nodes", json!({"name": "camera", "camera": camera, "translation": distance})),
        );
        // All else is relative to the middle, so that 32 bits are enough for a drawing far from the origin.
        let root = asset.add(
            "nodes",
            json!({"name": "graph", "translation": scene.centre, "children": children}),
        );
        asset.add("scenes", json!({"nodes": [root]}));
        Ok(asset)
    }

    /// All the JSON but `buffers` and the closing brace.
    fn open_json(&self) -> String {
        let mut json = r#"{"asset":{"version":"2.0","generator":"Skein"},"scene":0"#.to_owned();
        if self.instances.is_some() {
            json += &format!(
                r#","extensionsUsed":["{INSTANCING}"],"extensionsRequired":["{INSTANCING}"]"#
            );
        }
        for (name, (_, items)) in &self.lists {
            json.extend([",\"", name, "\":[", items, "]"]);
        }
        json
    }

    fn data_bytes(&self) -> usize {
        self.instance_bytes + self.geometry.len()
    }

    fn write_data(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(instances) = &self.instances {
            instances.write(out)?;
        }
        out.write_all(&self.geometry)
    }

    fn add(&mut self, list: &'static str, item: Value) -> usize {
        let (length, items) = self.lists.entry(list).or_default();
        items.extend([if *length > 0 { "," } else { "" }, &item.to_string()]);
        *length += 1;
        *length - 1
    }

    /// The mesh of a body's form in its colour. `shape` makes the form's triangles the first time.
    fn mesh(&mut self, &Body { form, color, .. }: &Body, shape: fn(Form) -> Mesh) -> usize {
        if let Some(&mesh) = self.meshes.get(&(form, color.0)) {
            return mesh;
        }
        let primitive =
            self.primitives.get(&form).cloned().unwrap_or_else(|| self.geometry(&shape(form)));
        self.primitives.insert(form, primitive.clone());
        let primitive = self.paint(primitive, color);
        let mesh = self.add("meshes", json!({"name": form.name(), "primitives": [primitive]}));
        self.meshes.insert((form, color.0), mesh);
        mesh
    }

    fn vertex_nodes(&mut self, scene: &Scene<'_>) -> Vec<usize> {
        let nodes = scene.vertices().map(|(id, body)| {
            let (name, mesh) = (scene.document.name(id), self.mesh(&body, Form::mesh));
            let (place, scale) = (body.from - scene.centre, [body.size; 3]);
            let mut node =
                json!({"name": name, "mesh": mesh, "translation": place, "scale": scale});
            if let Some(label) = scene.label(id) {
                node["extras"] = json!({"label": label});
            }
            self.add("nodes", node)
        });
        nodes.collect()
    }

    /// The node of one group, whose data is at `offset` in the buffer `view`. It moves `offset` past that.
    fn instanced_node(
        &mut self,
        scene: &Scene<'_>,
        group: &[Instance],
        view: usize,
        offset: &mut usize,
    ) -> usize {
        let mut attributes = json!({});
        for (name, kind, bytes) in ATTRIBUTES {
            let accessor = json!({"bufferView": view, "byteOffset": *offset, "componentType": FLOAT, "type": kind, "count": group.len()});
            attributes[name] = self.add("accessors", accessor).into();
            *offset += bytes * group.len();
        }
        let mesh = self.mesh(&group[0].1, coarse_mesh);
        let mut node = json!({"name": "edges", "mesh": mesh, "extensions": {INSTANCING: {"attributes": attributes}}});
        if group[0].0.is_some() {
            let ids = group.iter().filter_map(|&(id, _)| id);
            node["name"] = "vertices".into();
            node["extras"] =
                json!({"ids": ids.clone().map(|id| scene.document.name(id)).collect::<Value>()});
            if ids.clone().any(|id| scene.label(id).is_some()) {
                node["extras"]["labels"] = ids.map(|id| scene.label(id)).collect();
            }
        }
        self.add("nodes", node)
    }

    /// One node for these bodies and the scene's planes, if there are any.
    fn merged_node(
        &mut self,
        scene: &Scene<'_>,
        bodies: impl Iterator<Item = Body>,
    ) -> Option<usize> {
        let mut by_color = BTreeMap::<[u8; 4], Mesh>::new();
        let [rod, arrowhead, bead, globe] =
            [Form::Rod, Form::Arrowhead, Form::Solid(Shape::Sphere), Form::Globe].map(coarse_mesh);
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
        for body in bodies {
            let mesh = match body.form {
                Form::Solid(Shape::Sphere) => &bead,
                Form::Arrowhead => &arrowhead,
                Form::Globe => &globe,
                _ => &rod,
            };
            let (scale, turn) = body.scale_and_rotation();
            let mut corners = mesh.positions.iter().zip(&mesh.normals).map(|(at, normal)| {
                (body.from + turn * (at.as_dvec3() * scale), turn * (normal.as_dvec3() / scale))
            });
            merge(body.color, &mesh.triangles, &mut corners);
        }
        for quad in &scene.quads {
            let [a, b, _, d] = quad.corners;
            let mut corners = quad.corners.into_iter().map(|at| (at, (b - a).cross(d - a)));
            merge(quad.color, &[[0, 1, 2], [0, 2, 3]], &mut corners);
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
        let offset = self.data_bytes();
        self.geometry.extend(bytes);
        let length = self.data_bytes() - offset;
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

fn coarse_mesh(form: Form) -> Mesh {
    if form == Form::Solid(Shape::Sphere) { Mesh::sphere(COARSE_SPHERE) } else { form.mesh() }
}
