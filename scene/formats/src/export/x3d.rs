//! X3D and VRML 97, which spell one scene graph in two ways.

use std::io::{self, Write};

use glam::{DVec3, Vec3};
use hashbrown::HashSet;
use skein_scene::{Color, Document};
use skein_view::figure::Shape;

use super::scene::{Body, Caption, FIELD_OF_VIEW, Form, Scene, srgb_components};
use crate::output::{Losses, Number, Out};
use crate::xml::Escaped;

enum Field {
    One(String),
    /// VRML puts brackets around it.
    Many(String),
    Flag(bool),
}

#[derive(Default)]
struct Node {
    kind: &'static str,
    /// `DEF` or `USE`, and the name.
    name: Option<(&'static str, String)>,
    fields: Vec<(&'static str, Field)>,
    /// Each with the field of this node that holds it.
    children: Vec<(&'static str, Node)>,
}

pub fn write_xml(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    write(&Scene::of(document, losses)?, true, out)
}

pub fn write_vrml(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    write(&Scene::of(document, losses)?, false, out)
}

fn write(scene: &Scene<'_>, xml: bool, out: &mut Out<'_>) -> io::Result<()> {
    let start = r#"<?xml version="1.0" encoding="UTF-8"?>
<X3D profile="Immersive" version="3.3"><Scene>"#;
    writeln!(out, "{}", if xml { start } else { "#VRML V2.0 utf8" })?;
    let mut viewpoint = Node::new("Viewpoint").one("position", triple(scene.camera()));
    if xml {
        viewpoint = viewpoint.one("centerOfRotation", triple(scene.centre));
    }
    let setting = [
        Node::new("Background").many("skyColor", rgb(scene.background)),
        Node::new("NavigationInfo").many("type", quoted("EXAMINE")),
        viewpoint.one("fieldOfView", FIELD_OF_VIEW),
    ];
    let quads = scene.quads.iter().map(|quad| {
        let points = Node::new("Coordinate").many("point", quad.corners.map(triple).join(", "));
        let faces = Node::new("IndexedFaceSet").many("coordIndex", "0 1 2 3 -1");
        shape(quad.color, faces.field("solid", Field::Flag(false)).child("coord", points))
    });
    let mut defined = HashSet::new();
    let bodies = scene.bodies().map(|body| placed(&body, &mut defined));
    for node in
        setting.into_iter().chain(bodies).chain(quads).chain(scene.captions.iter().map(text))
    {
        if xml { node.write_xml(out) } else { node.write_vrml(out) }?;
        writeln!(out)?;
    }
    if xml { writeln!(out, "</Scene></X3D>") } else { Ok(()) }
}

/// Each geometry, and each of them in each colour, is written once and used again.
fn placed(body: &Body, defined: &mut HashSet<String>) -> Node {
    let name = format!("{}_{}", body.form.name(), &body.color.to_string()[1..]);
    let shape = shared("Shape", name, defined, |defined| {
        let kind = match body.form {
            Form::Solid(Shape::Sphere) => "Sphere",
            Form::Solid(_) | Form::Globe => "IndexedFaceSet",
            Form::Rod => "Cylinder",
            Form::Arrowhead => "Cone",
        };
        let name = body.form.name().to_owned();
        shape(body.color, shared(kind, name, defined, |_| geometry(kind, body.form)))
    });
    let (scale, turn) = body.scale_and_rotation();
    let (axis, angle) = turn.to_axis_angle();
    let mut node = Node::new("Transform").one("translation", triple(body.from.midpoint(body.to)));
    if angle != 0.0 {
        node = node.one("rotation", format!("{} {angle:.6}", short(axis.as_vec3())));
    }
    node.one("scale", triple(scale)).child("children", shape)
}

fn shared(
    kind: &'static str,
    name: String,
    defined: &mut HashSet<String>,
    make: impl FnOnce(&mut HashSet<String>) -> Node,
) -> Node {
    match defined.insert(name.clone()) {
        true => Node { name: Some(("DEF", name)), ..make(defined) },
        false => Node { name: Some(("USE", name)), ..Node::new(kind) },
    }
}

fn geometry(kind: &'static str, form: Form) -> Node {
    let node = Node::new(kind);
    match form {
        Form::Solid(Shape::Sphere) => node.one("radius", 0.5),
        Form::Rod => node.one("radius", 0.5).one("height", 1),
        Form::Arrowhead => node.one("bottomRadius", 0.5).one("height", 1),
        Form::Solid(_) | Form::Globe => {
            let mesh = form.mesh();
            let list =
                |list: &[Vec3]| list.iter().copied().map(short).collect::<Vec<_>>().join(", ");
            let faces: Vec<_> =
                mesh.triangles.iter().map(|[a, b, c]| format!("{a} {b} {c} -1")).collect();
            node.many("coordIndex", faces.join(" "))
                .child("coord", Node::new("Coordinate").many("point", list(&mesh.positions)))
                .child("normal", Node::new("Normal").many("vector", list(&mesh.normals)))
        }
    }
}

fn shape(color: Color, geometry: Node) -> Node {
    let material = Node::new("Material").one("diffuseColor", rgb(color));
    let material = material.one("specularColor", "0.3 0.3 0.3");
    let material = material.one("transparency", format!("{:.3}", 1.0 - srgb_components(color)[3]));
    let appearance = Node::new("Appearance").child("material", material);
    Node::new("Shape").child("appearance", appearance).child("geometry", geometry)
}

fn text(caption: &Caption) -> Node {
    let style = Node::new("FontStyle").one("size", Number(caption.height));
    let style = style.many("justify", r#""MIDDLE" "MIDDLE""#).many("family", quoted("SANS"));
    let lines: Vec<_> = caption.text.lines().map(quoted).collect();
    let text = Node::new("Text").many("string", lines.join(" ")).child("fontStyle", style);
    let facing = Node::new("Billboard").one("axisOfRotation", "0 0 0");
    let facing = facing.child("children", shape(caption.color, text));
    Node::new("Transform").one("translation", triple(caption.at)).child("children", facing)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn triple(vector: DVec3) -> String {
    vector.to_array().map(|it| Number(it).to_string()).join(" ")
}

fn short(Vec3 { x, y, z }: Vec3) -> String {
    format!("{x:.5} {y:.5} {z:.5}")
}

fn rgb(color: Color) -> String {
    triple(DVec3::from_slice(&srgb_components(color)))
}

impl Node {
    fn new(kind: &'static str) -> Self {
        Self { kind, ..Self::default() }
    }

    fn field(mut self, name: &'static str, field: Field) -> Self {
        self.fields.push((name, field));
        self
    }

    fn one(self, name: &'static str, value: impl ToString) -> Self {
        self.field(name, Field::One(value.to_string()))
    }

    fn many(self, name: &'static str, values: impl ToString) -> Self {
        self.field(name, Field::Many(values.to_string()))
    }

    fn child(mut self, name: &'static str, node: Self) -> Self {
        self.children.push((name, node));
        self
    }

    fn write_xml(&self, out: &mut Out<'_>) -> io::Result<()> {
        write!(out, "<{}", self.kind)?;
        if let Some((keyword, name)) = &self.name {
            write!(out, r#" {keyword}="{name}""#)?;
        }
        self.fields.iter().try_for_each(|(name, field)| match field {
            Field::One(text) | Field::Many(text) => write!(out, r#" {name}="{}""#, Escaped(text)),
            Field::Flag(flag) => write!(out, r#" {name}="{flag}""#),
        })?;
        if self.children.is_empty() {
            return write!(out, "/>");
        }
        write!(out, ">")?;
        self.children.iter().try_for_each(|(_, child)| child.write_xml(out))?;
        write!(out, "</{}>", self.kind)
    }

    fn write_vrml(&self, out: &mut Out<'_>) -> io::Result<()> {
        match &self.name {
            Some(("USE", name)) => return write!(out, "USE {name}"),
            Some((keyword, name)) => write!(out, "{keyword} {name} {} {{", self.kind)?,
            None => write!(out, "{} {{", self.kind)?,
        }
        self.fields.iter().try_for_each(|(name, field)| match field {
            Field::One(text) => write!(out, " {name} {text}"),
            Field::Many(text) => write!(out, " {name} [{text}]"),
            Field::Flag(flag) => write!(out, " {name} {}", if *flag { "TRUE" } else { "FALSE" }),
        })?;
        for (name, child) in &self.children {
            let (open, close) = if *name == "children" { ("[", "]") } else { ("", "") };
            write!(out, " {name} {open}")?;
            child.write_vrml(out)?;
            write!(out, "{close}")?;
        }
        write!(out, " }}")
    }
}
