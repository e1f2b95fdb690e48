//! The stage as files have it. These types are fixed, however the document's own change.

use serde::{Deserialize, Serialize};
use skein_scene::{Color, DrawingPoint, Note, Prop, PropShape, Stage};

type Point = [f64; 3];

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StoredStage {
    #[serde(skip_serializing_if = "Option::is_none")]
    background: Option<Color>,
    ground: bool,
    axes: bool,
    props: Vec<StoredProp>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<StoredNote>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredNote {
    text: String,
    #[serde(default)]
    by: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    vertex: Option<String>,
    at: Point,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
enum StoredProp {
    Plane { corner: Point, first: Point, second: Point, color: Color },
    Line { from: Point, to: Point, color: Color },
    Box { from: Point, to: Point, color: Color },
    Text { at: Point, text: String, height: f64, color: Color },
    Sphere { centre: Point, radius: f64, color: Color },
    Polylines { lines: Vec<Vec<Point>>, color: Color },
    Caption { at: Point, text: String, height: f64, color: Color },
}

fn each_point<A, B>(lines: Vec<Vec<A>>, convert: fn(A) -> B) -> Vec<Vec<B>> {
    lines.into_iter().map(|line| line.into_iter().map(convert).collect()).collect()
}

impl From<&Stage> for StoredStage {
    fn from(stage: &Stage) -> Self {
        let list = |point: DrawingPoint| point.0.to_array();
        let props = stage.props.iter().cloned().map(|Prop { shape, color }| match shape {
            PropShape::Plane { corner, first, second } => {
                let [corner, first, second] = [corner, first, second].map(list);
                StoredProp::Plane { corner, first, second, color }
            }
            PropShape::Line { from, to } => {
                StoredProp::Line { from: list(from), to: list(to), color }
            }
            PropShape::Box { from, to } => {
                StoredProp::Box { from: list(from), to: list(to), color }
            }
            PropShape::Text { at, text, height } => {
                StoredProp::Text { at: list(at), text, height, color }
            }
            PropShape::Caption { at, text, height } => {
                StoredProp::Caption { at: list(at), text, height, color }
            }
            PropShape::Sphere { centre, radius } => {
                StoredProp::Sphere { centre: list(centre), radius, color }
            }
            PropShape::Polylines { lines } => {
                StoredProp::Polylines { lines: each_point(lines, list), color }
            }
        });
        let &Stage { background, ground, axes, props: _, ref notes } = stage;
        let note = |Note { text, by, vertex, at }| StoredNote { text, by, vertex, at: list(at) };
        let notes = notes.iter().cloned().map(note).collect();
        Self { background, ground, axes, props: props.collect(), notes }
    }
}

impl From<StoredStage> for Stage {
    fn from(StoredStage { background, ground, axes, props, notes }: StoredStage) -> Self {
        let point = |list: Point| DrawingPoint(list.into());
        let props = props.into_iter().map(|prop| match prop {
            StoredProp::Plane { corner, first, second, color } => {
                let [corner, first, second] = [corner, first, second].map(point);
                Prop { shape: PropShape::Plane { corner, first, second }, color }
            }
            StoredProp::Line { from, to, color } => {
                Prop { shape: PropShape::Line { from: point(from), to: point(to) }, color }
            }
            StoredProp::Box { from, to, color } => {
                Prop { shape: PropShape::Box { from: point(from), to: point(to) }, color }
            }
            StoredProp::Text { at, text, height, color } => {
                Prop { shape: PropShape::Text { at: point(at), text, height }, color }
            }
            StoredProp::Caption { at, text, height, color } => {
                Prop { shape: PropShape::Caption { at: point(at), text, height }, color }
            }
            StoredProp::Sphere { centre, radius, color } => {
                Prop { shape: PropShape::Sphere { centre: point(centre), radius }, color }
            }
            StoredProp::Polylines { lines, color } => {
                Prop { shape: PropShape::Polylines { lines: each_point(lines, point) }, color }
            }
        });
        let note = |StoredNote { text, by, vertex, at }| Note { text, by, vertex, at: point(at) };
        let notes = notes.into_iter().map(note).collect();
        Self { background, ground, axes, props: props.collect(), notes }
    }
}
