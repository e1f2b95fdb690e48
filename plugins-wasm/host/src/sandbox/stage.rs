//! The interface `stage`.

use skein_scene::{Color, DrawingPoint, Prop, PropShape};
use wasmtime::Result;

use super::graph::{COPIES, points};
use super::wit::stage::{Host, Point, Shape};
use super::{Sandbox, bad_call};
use crate::{CameraRequest, ChangeKind, RunFailure, text};

/// The renderer draws every prop in every frame.
const MAX_PROPS: usize = 10_000;

fn point(call: &'static str, (x, y, z): Point) -> Result<DrawingPoint, RunFailure> {
    points(call, &[x, y, z], 1).map(|_| DrawingPoint::new(x, y, z))
}

fn color(call: &'static str, text: &str) -> Result<Color, RunFailure> {
    Color::try_from(text::line(text)).map_err(|cause| bad_call(call, cause))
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
}
