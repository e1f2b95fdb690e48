//! Points and the segments between them, as `elements.wgsl` reads them.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3, Vec3A};
use skein_scene::Color;

use crate::chunks::{Chunks, Extent, MAX_ELEMENTS};
use crate::vulkan::{Buffer, DescriptorSet, FrameCommands, GpuVec, SetKind};
use crate::{Error, Marks, Result};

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
    points: GpuVec<GpuPoint>,
    segments: GpuVec<GpuSegment>,
    /// The [level of detail](crate::detail) of each point, and of each segment.
    point_levels: Vec<u8>,
    segment_levels: Vec<u8>,
    pub point_chunks: Chunks,
    pub segment_chunks: Chunks,
    /// `None` until the first upload.
    pub set: Option<DescriptorSet>,
    /// The radius of segments that have none.
    pub default_radius: f32,
    /// Bounds on the radii that segments have had since the batch was last empty.
    own_radii: [f32; 2],
    pub has_arrows: bool,
    /// No sphere has had a greater radius since the batch was last empty.
    pub largest_point: f32,
}

impl ElementBatch {
    pub fn new(name: &'static str) -> Self {
        Self {
            points: GpuVec::new(name),
            segments: GpuVec::new(name),
            point_levels: Vec::new(),
            segment_levels: Vec::new(),
            point_chunks: Chunks::new(),
            segment_chunks: Chunks::new(),
            set: None,
            default_radius: 0.0,
            own_radii: [f32::INFINITY, 0.0],
            has_arrows: false,
            largest_point: 0.0,
        }
    }

    pub fn point_count(&self) -> usize {
        self.point_levels.len()
    }

    pub fn segment_count(&self) -> usize {
        self.segment_levels.len()
    }

    pub fn centre(&self, index: usize) -> Option<Vec3A> {
        self.points.items().get(index)?.centre()
    }

    /// Starts anew with so many slots. Each is then to be set, and the batch [arranged](Self::arrange).
    pub fn restart(&mut self, points: usize, segments: usize) {
        self.resize(points, segments);
        (self.own_radii, self.has_arrows, self.largest_point) = ([f32::INFINITY, 0.0], false, 0.0);
    }

    /// Makes sure of so many slots. None is taken away, as the order may still name it.
    pub fn grow(&mut self, points: usize, segments: usize) {
        self.resize(points.max(self.point_count()), segments.max(self.segment_count()));
    }

    fn resize(&mut self, points: usize, segments: usize) {
        self.points.resize(points);
        self.point_levels.resize(points, 0);
        self.segments.resize(segments);
        self.segment_levels.resize(segments, 0);
    }

    /// The point is drawn once it has been [enclosed](Self::enclose_point), or the batch arranged.
    pub fn set_point(&mut self, index: usize, point: GpuPoint, level: u8) {
        self.largest_point = self.largest_point.max(point.radius);
        self.points.set(index, point);
        self.point_levels[index] = level;
    }

    /// As [`set_point`](Self::set_point).
    pub fn set_segment(&mut self, index: usize, segment: GpuSegment, level: u8) {
        if segment.radius > 0.0 {
            let [min, max] = self.own_radii;
            self.own_radii = [min.min(segment.radius), max.max(segment.radius)];
        }
        self.has_arrows |= segment.end >= ARROW;
        self.segments.set(index, segment);
        self.segment_levels[index] = level;
    }

    /// Tells the chunks of a point that has been set.
    pub fn enclose_point(&mut self, index: usize) {
        if let Some(extent) = point_extent(self.points.items(), &self.point_levels, index) {
            self.point_chunks.enclose(index, extent);
        }
    }

    /// Tells the chunks of a segment that has been set, or whose end has.
    pub fn enclose_segment(&mut self, index: usize) {
        let (points, segments) = (self.points.items(), self.segments.items());
        if let Some(extent) = segment_extent(points, segments, &self.segment_levels, index) {
            self.segment_chunks.enclose(index, extent);
        }
    }

    /// Makes the chunks anew.
    pub fn arrange(&mut self) {
        let (points, segments) = (self.points.items(), self.segments.items());
        self.point_chunks
            .arrange(points.len(), |index| point_extent(points, &self.point_levels, index));
        self.segment_chunks.arrange(segments.len(), |index| {
            segment_extent(points, segments, &self.segment_levels, index)
        });
    }

    /// No segment is thinner than the first of these, or thicker than the second.
    pub fn radii(&self) -> [f32; 2] {
        let ([min, max], default) = (self.own_radii, self.default_radius);
        if default > 0.0 { [min.min(default), max.max(default)] } else { [min, max] }
    }

    /// Replaces all points and segments.
    pub fn replace(&mut self, contents: &BatchContents) {
        self.restart(contents.points.len(), contents.segments.len());
        for (index, &point) in contents.points.iter().enumerate() {
            self.set_point(index, point, 0);
        }
        for (index, &segment) in contents.segments.iter().enumerate() {
            self.set_segment(index, segment, 0);
        }
        self.arrange();
    }

    /// `tinted` has a bit for each of the drawing's vertices.
    pub fn upload(&mut self, frame: &mut FrameCommands<'_>, tinted: &Buffer) -> Result<()> {
        let count = self.point_count().max(self.segment_count());
        if count > MAX_ELEMENTS {
            return Err(Error::TooManyElements { count, max: MAX_ELEMENTS });
        }
        let buffers = [
            self.points.upload(frame)?,
            self.segments.upload(frame)?,
            self.point_chunks.order.upload(frame)?,
            self.segment_chunks.order.upload(frame)?,
            tinted,
        ];
        DescriptorSet::update(&mut self.set, frame.gpu(), SetKind::Elements, &buffers)
    }

    /// As [`GpuVec::upload_part`].
    pub fn upload_part(&mut self, frame: &mut FrameCommands<'_>, room: &mut usize) -> Result<bool> {
        Ok(self.points.upload_part(frame, room)?
            && self.segments.upload_part(frame, room)?
            && self.point_chunks.order.upload_part(frame, room)?
            && self.segment_chunks.order.upload_part(frame, room)?)
    }
}

/// `None` unless the point is drawn as a sphere.
fn point_extent(points: &[GpuPoint], levels: &[u8], index: usize) -> Option<Extent> {
    let GpuPoint { centre, radius, .. } = *points.get(index)?;
    (radius > 0.0).then(|| Extent { ends: [centre.into(); 2], level: levels[index] })
}

/// `None` for an empty slot. A segment that lacks an end has its place all the same, for when that comes.
fn segment_extent(
    points: &[GpuPoint],
    segments: &[GpuSegment],
    levels: &[u8],
    index: usize,
) -> Option<Extent> {
    let GpuSegment { start, end, .. } = *segments.get(index).filter(|it| it.radius != 0.0)?;
    let [start, end] = [start, end & !ARROW].map(|end| points.get(end as usize)?.centre());
    let ends = [start.or(end), end.or(start)].map(Option::unwrap_or_default);
    Some(Extent { ends, level: levels[index] })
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

    pub fn sphere(&mut self, centre: DVec3, radius: f64, color: Color) {
        self.points.push(GpuPoint::sphere(centre, radius, color));
    }

    pub fn tube(&mut self, ends: [DVec3; 2], radius: f64, color: Color, arrow: bool) {
        let first = self.points.len();
        self.points.extend(ends.map(|end| GpuPoint::sphere(end, 0.0, color).invisible()));
        self.segments.push(GpuSegment::new([first, first + 1], Some(radius), Some(color), arrow));
    }
}
