//! Points and the segments between them, as `elements.wgsl` reads them.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3, Vec3A};
use skein_scene::Color;

use crate::vulkan::{DescriptorSet, FrameCommands, GpuVec, SetKind};
use crate::{Marks, Result};

const ARROW: u32 = 1 << 31;

/// All zeros is an empty slot, and a segment that touches one is not drawn.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct GpuPoint {
    centre: Vec3,
    radius: f32,
    color: [u8; 4],
}

impl GpuPoint {
    pub fn sphere(centre: DVec3, radius: f64, color: Color) -> Self {
        Self { centre: centre.as_vec3(), radius: positive(radius), color: color.0 }
    }

    /// The point's centre, unless its slot is empty.
    pub fn centre(&self) -> Option<Vec3A> {
        (self.radius != 0.0).then(|| self.centre.into())
    }

    /// A point that segments and solids can use, but that is not drawn as a sphere.
    pub fn invisible(self) -> Self {
        Self { radius: -self.radius, ..self }
    }
}

/// All zeros is an empty slot.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct GpuSegment {
    start: u32,
    end: u32,
    radius: f32,
    color: [u8; 4],
}

impl GpuSegment {
    /// Without a `radius` it has the batch's default, and without a `color` that of its ends.
    pub fn new(ends: [usize; 2], radius: Option<f64>, color: Option<Color>, arrow: bool) -> Self {
        Self {
            start: ends[0] as u32,
            end: ends[1] as u32 | if arrow { ARROW } else { 0 },
            radius: radius.map_or(-1.0, positive),
            color: color.map_or([0; 4], |Color([red, green, blue, alpha])| {
                [red, green, blue, alpha.max(1)]
            }),
        }
    }
}

fn positive(radius: f64) -> f32 {
    (radius as f32).max(f32::MIN_POSITIVE)
}

/// Points and segments that share a descriptor set, and so are drawn in a few calls.
pub(crate) struct ElementBatch {
    pub points: GpuVec<GpuPoint>,
    segments: GpuVec<GpuSegment>,
    /// `None` until the first upload.
    pub set: Option<DescriptorSet>,
    /// The radius of segments that have none.
    pub default_radius: f32,
    /// Bounds on the radii that segments have had since the batch was last empty.
    own_radii: [f32; 2],
    pub has_arrows: bool,
    /// No sphere has a greater radius. It is unbounded unless the batch's owner keeps track.
    pub largest_point: f32,
}

impl ElementBatch {
    pub fn new(name: &'static str) -> Self {
        Self {
            points: GpuVec::new(name),
            segments: GpuVec::new(name),
            set: None,
            default_radius: 0.0,
            own_radii: [f32::INFINITY, 0.0],
            has_arrows: false,
            largest_point: f32::MAX,
        }
    }

    pub fn segment_count(&self) -> usize {
        self.segments.items().len()
    }

    /// The middles of a segment's ends, as far as it and they are there.
    pub fn ends(&self, index: usize) -> impl Iterator<Item = Vec3A> {
        let GpuSegment { start, end, radius, .. } = self.segments.items()[index];
        let ends = [start, end & !ARROW].into_iter().filter(move |_| radius != 0.0);
        ends.filter_map(|end| self.points.items().get(end as usize)?.centre())
    }

    pub fn resize(&mut self, points: usize, segments: usize) {
        self.points.resize(points);
        self.segments.resize(segments);
        if segments == 0 {
            (self.own_radii, self.has_arrows) = ([f32::INFINITY, 0.0], false);
        }
    }

    pub fn set_segment(&mut self, index: usize, segment: GpuSegment) {
        if segment.radius > 0.0 {
            let [min, max] = self.own_radii;
            self.own_radii = [min.min(segment.radius), max.max(segment.radius)];
        }
        self.has_arrows |= segment.end >= ARROW;
        self.segments.set(index, segment);
    }

    /// No segment is thinner than the first of these, or thicker than the second.
    pub fn radii(&self) -> [f32; 2] {
        let ([min, max], default) = (self.own_radii, self.default_radius);
        if default > 0.0 { [min.min(default), max.max(default)] } else { [min, max] }
    }

    /// Replaces all points and segments.
    pub fn replace(&mut self, contents: &BatchContents) {
        self.resize(contents.points.len(), contents.segments.len());
        self.points.replace(&contents.points);
        for (index, &segment) in contents.segments.iter().enumerate() {
            self.set_segment(index, segment);
        }
    }

    pub fn upload(&mut self, frame: &mut FrameCommands<'_>) -> Result<()> {
        let buffers = [self.points.upload(frame)?, self.segments.upload(frame)?];
        DescriptorSet::update(&mut self.set, frame.gpu(), SetKind::Elements, &buffers)
    }
}

/// The contents of a small batch that is made afresh each time.
#[derive(Default)]
pub(crate) struct BatchContents {
    points: Vec<GpuPoint>,
    segments: Vec<GpuSegment>,
}

impl BatchContents {
    pub fn of(marks: &Marks) -> Self {
        let spheres = marks
            .spheres
            .iter()
            .map(|sphere| GpuPoint::sphere(sphere.centre.0, sphere.radius, sphere.color));
        let mut contents = Self { points: spheres.collect(), segments: Vec::new() };
        for tube in &marks.tubes {
            contents.tube(tube.ends.map(|end| end.0), tube.radius, tube.color, false);
        }
        contents
    }

    pub fn tube(&mut self, ends: [DVec3; 2], radius: f64, color: Color, arrow: bool) {
        let first = self.points.len();
        self.points.extend(ends.map(|end| GpuPoint::sphere(end, 0.0, color).invisible()));
        self.segments.push(GpuSegment::new([first, first + 1], Some(radius), Some(color), arrow));
    }
}
