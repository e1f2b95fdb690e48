//! `skein doctor --rig`: a rig's room, and what is doubtful in it.

use std::io::{self, Write};
use std::path::Path;

use glam::{DVec2, DVec3, Vec3Swizzles};
use serde_json::json;
use skein_devices::Rig;
use skein_devices::projection::Projection;

use super::render;

/// The plan's most characters across and down. One is twice as high as it is wide.
const PLAN: DVec2 = DVec2::new(60.0, 20.0);
const CORNERS: [DVec2; 5] = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y, DVec2::ZERO];

pub fn run(path: &Path, picture: Option<&Path>) -> anyhow::Result<()> {
    let (rig, mut out) = (Rig::load(path)?, io::stdout().lock());
    writeln!(
        out,
        "From above, with the head at @, and a dot before each screen's picture:\n\n{}",
        plan(&rig)
    )?;
    let head = rig.resting_head().position;
    for (own, letter) in rig.screens.iter().zip(letters()) {
        let (size, [across, down]) = (own.screen.size(), own.pixels);
        let distance = own.screen.centre().inverse().transform(head).z;
        writeln!(
            out,
            "{letter}  {}: {:.2} × {:.2} m, {across} × {down} pixels, {distance:.2} m from the head",
            own.name, size.x, size.y
        )?;
    }
    let outputs = rig
        .screens
        .iter()
        .flat_map(|screen| screen.eyes.iter().map(move |output| (screen, output)));
    let mut problems = Vec::from_iter(outputs.filter_map(|(screen, output)| {
        Some(Projection::load(&rig, screen, output).err()?.to_string())
    }));
    problems.dedup();
    problems.extend(rig.doubts());
    writeln!(out)?;
    problems.iter().try_for_each(|problem| writeln!(out, "problem  {problem}"))?;
    if problems.is_empty() {
        writeln!(out, "ok       its screens meet and face the room, and its files can be read")?;
    }
    let Some(picture) = picture else { return Ok(()) };
    let mut args = render::Args::default();
    args.output = picture.into();
    let drawing = skein_formats::read_bytes(
        "room.json",
        drawing(&rig).to_string().as_bytes(),
        &Default::default(),
    )?;
    render::render(drawing.document, &args)
}

fn letters() -> impl Iterator<Item = char> {
    ('A'..='Z').chain('a'..='z').cycle()
}

/// The middle of a screen, and a little before that.
fn facing(screen: &skein_space::Screen) -> [DVec3; 2] {
    [0.0, 0.2 * screen.size().min_element()]
        .map(|ahead| screen.centre().transform(DVec3::Z * ahead))
}

fn plan(rig: &Rig) -> String {
    let mut marks = Vec::new();
    for (own, letter) in rig.screens.iter().zip(letters()) {
        let outline = CORNERS
            .array_windows()
            .flat_map(|[a, b]| (0..100).map(|step| a.lerp(*b, f64::from(step) / 100.0)));
        let is_level = own.screen.centre().forward().y.abs() > 0.9;
        marks.extend(outline.map(|place| (!is_level, own.screen.point(place).xz(), letter)));
        marks.push((false, facing(&own.screen)[1].xz(), if is_level { letter } else { '.' }));
    }
    marks.push((true, rig.resting_head().position.xz(), '@'));
    // Walls are drawn over floors.
    marks.sort_by_key(|mark| mark.0);
    let (least, most) = marks
        .iter()
        .fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(a, b), it| (a.min(it.1), b.max(it.1)));
    let scale = DVec2::new(2.0, 1.0)
        * (PLAN / DVec2::new(2.0, 1.0) / (most - least).max(DVec2::splat(1e-3))).min_element();
    let cell = |place: DVec2| ((place - least) * scale).round().min(PLAN).as_usizevec2();
    let mut rows = vec![vec![' '; cell(most).x + 1]; cell(most).y + 1];
    marks.into_iter().for_each(|(_, place, letter)| rows[cell(place).y][cell(place).x] = letter);
    rows.into_iter()
        .map(|row| format!("    {}", String::from_iter(row)).trim_end().to_owned() + "\n")
        .collect()
}

/// The room as a graph, turned to be seen from above and from the side.
fn drawing(rig: &Rig) -> serde_json::Value {
    const COLORS: [&str; 6] = ["#ffb347", "#4fd1c5", "#b794f6", "#9ae66e", "#ff6b6b", "#63b3ed"];
    let (turn, unit) = (
        glam::DQuat::from_euler(glam::EulerRot::XYZ, 0.45, -0.35, 0.0),
        rig.front().size().max_element() / 100.0,
    );
    let (mut nodes, mut links) = (Vec::new(), Vec::new());
    let mut add = |place: DVec3, label: &str, color: &str, size: f64| {
        let (DVec3 { x, y, z }, id) = (turn * place, nodes.len());
        nodes.push(json!({"id": id, "x": x, "y": y, "z": z, "color": color, "size": size * unit}));
        if !label.is_empty() {
            nodes[id]["name"] = label.into();
        }
        id
    };
    for (own, color) in rig.screens.iter().zip(COLORS.into_iter().cycle()) {
        let [a, b, c, d] =
            [0, 1, 2, 3].map(|corner| add(own.screen.point(CORNERS[corner]), "", color, 1.0));
        let [middle, ahead] = facing(&own.screen);
        let (middle, ahead) = (add(middle, &own.name, color, 3.0), add(ahead, "", color, 0.5));
        let link = |(source, target)| json!({"source": source, "target": target, "color": color, "size": 0.6 * unit, "directed": source == middle});
        links.extend([(a, b), (b, c), (c, d), (d, a), (middle, ahead)].map(link));
    }
    add(rig.resting_head().position, "head", "#ffffff", 6.0);
    json!({"skein": 1, "lens": {"labels": {"by": "name", "most": 300}}, "nodes": nodes, "links": links})
}
