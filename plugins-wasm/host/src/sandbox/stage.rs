//! The interface `stage`.

use skein_scene::lens::{Coloring, Elements, Labels, Palette, Scale, Style};
use skein_scene::{Color, DrawingPoint, Prop, PropShape};
use wasmtime::Result;

use super::graph::{COPIES, points};
use super::wit::stage::{BackdropShape, Domain, Host, Point, Shape};
use super::{Sandbox, bad_call};
use crate::{CameraRequest, ChangeKind, RunFailure, text};

/// The renderer draws every prop in every frame.
const MAX_PROPS: usize = 10_000;
/// The most points that a backdrop's lines have together.
const MAX_POINTS: usize = 1_000_000;
/// In multiples of the usual size.
const MAX_SIZE: f64 = 100.0;

fn point(call: &'static str, (x, y, z): Point) -> Result<DrawingPoint, RunFailure> {
    points(call, &[x, y, z], 1).map(|_| DrawingPoint::new(x, y, z))
}

fn color(call: &'static str, text: &str) -> Result<Color, RunFailure> {
    Color::try_from(text::line(text)).map_err(|cause| bad_call(call, cause))
}

fn backdrop(call: &'static str, shape: BackdropShape) -> Result<PropShape, RunFailure> {
    let line = |points: Vec<Point>| points.into_iter().map(|it| point(call, it)).collect();
    let shape = match shape {
        BackdropShape::Sphere((centre, radius)) => {
            PropShape::Sphere { centre: point(call, centre)?, radius }
        }
        BackdropShape::Polylines(lines) => {
            let lines = lines.into_iter().filter(|points| points.len() > 1);
            PropShape::Polylines { lines: lines.map(line).collect::<Result<_, _>>()? }
        }
        BackdropShape::Text((middle, words, height)) => {
            PropShape::Caption { at: point(call, middle)?, text: text::brief(&words), height }
        }
    };
    let refusal = || bad_call(call, "a radius or a height must be finite and above 0");
    shape.is_finite().then_some(shape).ok_or_else(refusal)
}

/// `None` for the empty name.
fn named(attribute: &str) -> Option<String> {
    (!attribute.is_empty()).then(|| text::line(attribute))
}

fn scale(
    call: &'static str,
    attribute: &str,
    range: [f64; 2],
    most: f64,
) -> Result<Option<Scale>, RunFailure> {
    if !range.iter().all(|end| (0.0..=most).contains(end)) {
        return Err(bad_call(call, format!("the least and the greatest must be from 0 to {most}")));
    }
    Ok(named(attribute).map(|by| Scale { by, range }))
}

impl Sandbox {
    fn style(&mut self, call: &'static str, domain: Domain) -> Result<&mut Style, RunFailure> {
        self.permit(ChangeKind::Styles)?;
        Ok(self.draft.lens_mut().style_mut(match domain {
            Domain::Vertex => Elements::Vertices,
            Domain::Edge => Elements::Edges,
            Domain::Whole => return Err(bad_call(call, "only vertices and edges have a style")),
        }))
    }
}

impl Host for Sandbox {
    fn add_prop(&mut self, shape: Shape, paint: String) -> Result<()> {
        const CALL: &str = "add-prop";
        self.permit(ChangeKind::Stage)?;
        let at = |it| point(CALL, it);
        let mut bytes = COPIES * size_of::<Prop>();
        let shape = match shape {
            Shape::Plane((corner, first, second)) => {
                PropShape::Plane { corner: at(corner)?, first: at(first)?, second: at(second)? }
            }
            Shape::Line((from, to)) => PropShape::Line { from: at(from)?, to: at(to)? },
            Shape::Cuboid((from, to)) => PropShape::Box { from: at(from)?, to: at(to)? },
            Shape::Text((middle, words, height)) if height.is_finite() && height > 0.0 => {
                let text = text::brief(&words);
                bytes += COPIES * text.len();
                PropShape::Text { at: at(middle)?, text, height }
            }
            Shape::Text(_) => return Err(bad_call(CALL, "a text's height must be above 0").into()),
        };
        if !shape.points().iter().all(|corner| corner.0.is_finite()) {
            return Err(bad_call(CALL, "the plane's fourth corner is not finite").into());
        } else if self.draft.stage_mut().props.len() >= MAX_PROPS {
            return Err(bad_call(CALL, format!("a drawing has at most {MAX_PROPS} props")).into());
        }
        self.charge_draft(bytes, 0)?;
        self.prop_bytes += bytes;
        let color = color(CALL, &paint)?;
        self.draft.stage_mut().props.push(Prop { shape, color });
        Ok(())
    }

    fn set_backdrop(&mut self, parts: Vec<(BackdropShape, String)>) -> Result<()> {
        const CALL: &str = "set-backdrop";
        self.permit(ChangeKind::Stage)?;
        let prop = |(shape, paint): (_, String)| {
            Ok(Prop { shape: backdrop(CALL, shape)?, color: color(CALL, &paint)? })
        };
        let parts = parts.into_iter().map(prop).collect::<Result<Vec<_>, RunFailure>>()?;
        let points: usize = parts.iter().map(|part| part.shape.points().len()).sum();
        self.draft.stage_mut().props.retain(|prop| !prop.shape.is_backdrop());
        if points > MAX_POINTS || self.draft.stage().props.len() + parts.len() > MAX_PROPS {
            let limits = format!(
                "a drawing has at most {MAX_PROPS} props, and {MAX_POINTS} points in its backdrop"
            );
            return Err(bad_call(CALL, limits).into());
        }
        let texts: usize = parts.iter().filter_map(|part| Some(part.shape.text()?.1.len())).sum();
        let bytes =
            COPIES * (size_of_val(&parts[..]) + texts + 2 * points * size_of::<DrawingPoint>());
        self.charge_draft(bytes, self.backdrop_bytes)?;
        (self.backdrop_bytes, self.draft.has_set_backdrop) = (bytes, true);
        self.draft.stage_mut().props.extend(parts);
        Ok(())
    }

    fn clear_props(&mut self) -> Result<()> {
        self.permit(ChangeKind::Stage)?;
        self.draft.stage_mut().props = Vec::new();
        let bytes = std::mem::take(&mut self.prop_bytes);
        Ok(self.charge_draft(0, bytes)?)
    }

    fn set_background(&mut self, paint: Option<String>) -> Result<()> {
        self.permit(ChangeKind::Stage)?;
        self.draft.stage_mut().background =
            paint.map(|it| color("set-background", &it)).transpose()?;
        Ok(())
    }

    fn set_aids(&mut self, ground: bool, axes: bool) -> Result<()> {
        self.permit(ChangeKind::Stage)?;
        let stage = self.draft.stage_mut();
        (stage.ground, stage.axes) = (ground, axes);
        Ok(())
    }

    fn set_camera(&mut self, eye: Point, target: Point) -> Result<()> {
        const CALL: &str = "set-camera";
        self.permit(ChangeKind::Camera)?;
        let camera = CameraRequest { eye: point(CALL, eye)?, target: point(CALL, target)? };
        if !camera.eye.0.distance(camera.target.0).is_normal() {
            return Err(bad_call(CALL, "the eye must be a finite way from the target").into());
        }
        self.channel.publish(|update| update.camera = Some(camera));
        Ok(())
    }

    fn props(&mut self) -> Result<Vec<(Shape, String)>> {
        self.check_running()?;
        let shape = |shape: &PropShape| {
            Some(match shape {
                PropShape::Plane { corner, first, second } => {
                    Shape::Plane((corner.0.into(), first.0.into(), second.0.into()))
                }
                PropShape::Line { from, to } => Shape::Line((from.0.into(), to.0.into())),
                PropShape::Box { from, to } => Shape::Cuboid((from.0.into(), to.0.into())),
                PropShape::Text { at, text, height } => {
                    Shape::Text((at.0.into(), text.clone(), *height))
                }
                PropShape::Sphere { .. }
                | PropShape::Polylines { .. }
                | PropShape::Caption { .. } => return None,
            })
        };
        Ok(self
            .draft
            .stage()
            .props
            .iter()
            .filter_map(|prop| Some((shape(&prop.shape)?, prop.color.to_string())))
            .collect())
    }

    fn camera(&mut self) -> Result<Option<(Point, Point)>> {
        self.signature.camera = self.request.camera;
        Ok(self.request.camera.map(|[eye, target]| (eye.0.into(), target.0.into())))
    }

    fn color_by(&mut self, domain: Domain, attribute: String, palette: String) -> Result<()> {
        let palette: Palette =
            serde_json::from_value(palette.into()).map_err(|cause| bad_call("color-by", cause))?;
        self.style("color-by", domain)?.color =
            named(&attribute).map(|by| Coloring { by, palette });
        Ok(())
    }

    fn size_by(
        &mut self,
        domain: Domain,
        attribute: String,
        least: f64,
        greatest: f64,
    ) -> Result<()> {
        self.style("size-by", domain)?.size =
            scale("size-by", &attribute, [least, greatest], MAX_SIZE)?;
        Ok(())
    }

    fn fade_by(
        &mut self,
        domain: Domain,
        attribute: String,
        least: f64,
        greatest: f64,
    ) -> Result<()> {
        self.style("fade-by", domain)?.fade = scale("fade-by", &attribute, [least, greatest], 1.0)?;
        Ok(())
    }

    fn label_by(&mut self, attribute: String, most: u32) -> Result<()> {
        self.permit(ChangeKind::Styles)?;
        let labels = self.draft.lens_mut().labels.get_or_insert_default();
        *labels = Labels { by: named(&attribute), most, ..*labels };
        Ok(())
    }
}
