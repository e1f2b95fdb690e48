//! A POV-Ray 3.7 scene with its camera and lights, which needs no other file.

use std::collections::BTreeSet;
use std::io::{self, Write};

use glam::{DVec3, Vec3};
use skein_scene::{Color, Document};
use skein_view::figure::Shape;

use super::scene::{Body, FIELD_OF_VIEW, Form, Scene};
use crate::output::{Losses, Out};

/// POV-Ray's tolerances are absolute, so every drawing is scaled to this radius.
const RADIUS: f64 = 100.0;

pub fn write(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let scene = &Scene::of(document, losses)?;
    let scale = RADIUS / scene.radius;
    let place = |point: DVec3| vector(((point - scene.centre) * scale).as_vec3());
    let (camera, zoom) = (place(scene.camera()), 0.5 / (FIELD_OF_VIEW / 2.0).tan());
    writeln!(
        out,
        "// Written by Skein. Render it with: povray +A +W1600 +H1200 FILE\n\
         #version 3.7;\n\
         global_settings {{ assumed_gamma 1 }}\n\
         #default {{ finish {{ ambient 0.18 diffuse 0.75 specular 0.3 roughness 0.02 }} }}\n\
         background {{ {} }}\n\
         // The drawing is right-handed.\n\
         camera {{ location {camera} direction -z * {zoom:.4} up y right x * image_width / image_height }}\n\
         light_source {{ <-300, 500, 600> rgb 0.75 }}\n\
         light_source {{ {camera} rgb 0.4 shadowless }}",
        color(scene.background)
    )?;
    let shapes = scene.bodies().map(|body| body.form);
    for form in shapes.collect::<BTreeSet<_>>() {
        if matches!(form, Form::Solid(shape) if shape != Shape::Sphere) {
            declare(form, out)?;
        }
    }

    for Body { form, from, to, size, color: paint, .. } in scene.bodies() {
        let (radius, length) = ((size * scale / 2.0) as f32, from.distance(to) * scale);
        let (from, to) = (place(from), place(to));
        let body = match form {
            Form::Solid(Shape::Sphere) | Form::Globe => format!("sphere {{ {from}, {radius}"),
            Form::Solid(shape) => {
                format!("object {{ Skein_{} scale {} translate {from}", shape.name(), 2.0 * radius)
            }
            // POV-Ray stops at a cylinder that has no length.
            _ if length < 1e-3 => continue,
            Form::Rod => format!("cylinder {{ {from}, {to}, {radius}"),
            Form::Arrowhead => format!("cone {{ {from}, {radius}, {to}, 0"),
        };
        writeln!(out, "{body} pigment {{ {} }} }}", color(paint))?;
    }
    for quad in &scene.quads {
        let ([a, b, c, d], color) = (quad.corners.map(place), color(quad.color));
        writeln!(
            out,
            "mesh {{ triangle {{ {a}, {b}, {c} }} triangle {{ {a}, {c}, {d} }} pigment {{ {color} }} }}"
        )?;
    }
    for caption in &scene.captions {
        let is_plain = |c: char| (' '..='~').contains(&c);
        losses.add_if(
            !caption.text.chars().all(is_plain),
            "text props that are not one line of ASCII",
        );
        let text =
            caption.text.replace(|c| !is_plain(c), "?").replace('\\', "\\\\").replace('"', "\\\"");
        writeln!(
            out,
            "#declare Text = text {{ internal 1 \"{text}\" 0.05, 0 }}\n\
             object {{ Text translate -(min_extent(Text) + max_extent(Text)) / 2 scale {} translate {} pigment {{ {} }} }}",
            (caption.height * scale) as f32,
            place(caption.at),
            color(caption.color)
        )?;
    }
    Ok(())
}

fn declare(form: Form, out: &mut Out<'_>) -> io::Result<()> {
    let mesh = form.mesh();
    writeln!(out, "#declare Skein_{} = mesh2 {{", form.name())?;
    for (name, list) in [("vertex", &mesh.positions), ("normal", &mesh.normals)] {
        let vectors: Vec<_> = list.iter().copied().map(vector).collect();
        writeln!(out, "  {name}_vectors {{ {}, {} }}", list.len(), vectors.join(", "))?;
    }
    let faces: Vec<_> = mesh.triangles.iter().map(|[a, b, c]| format!("<{a}, {b}, {c}>")).collect();
    writeln!(out, "  face_indices {{ {}, {} }}\n}}", faces.len(), faces.join(", "))
}

fn vector(Vec3 { x, y, z }: Vec3) -> String {
    format!("<{x:.4}, {y:.4}, {z:.4}>")
}

fn color(color: Color) -> String {
    let [red, green, blue, opacity] = color.linear();
    format!("rgbt <{red:.4}, {green:.4}, {blue:.4}, {:.3}>", 1.0 - opacity)
}
