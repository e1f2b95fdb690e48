// Points and segments, and what their impostors share. The layout is that of `batch.rs`.

// A radius of zero is an empty slot. A negative one is a point that is not drawn as a sphere.
struct Point { x: f32, y: f32, z: f32, radius: f32, color: u32 }

// A radius of zero is an empty slot, and a negative one the default. A colour of zero is the ends'.
struct Segment { start: u32, end: u32, radius: f32, color: u32 }

// Set in `end` if an arrowhead points at it.
const ARROW = 0x80000000u;
// A tube is drawn as a line while it is less than this many pixels wide.
const THINNEST_TUBE = 1.25;
// As in `detail.rs` and `chunks.rs`.
const LEVELS = 64u;
const NEAR_BOOST = vec2(0.6, 4.0);

// As `Finish` in `impostors.rs`.
const HALO = 1u;
const MATTE = 2u;

struct Constants {
    // The rows of a model's matrix. For shadows, `x` has the ground's height and their stride.
    x: vec4f,
    y: vec4f,
    z: vec4f,
    // A model's colour, or the one that is mixed into a segment's ends' by its alpha.
    tint: vec4f,
    default_radius: f32,
    // In radii of the tube.
    arrow_length: f32,
    arrow_radius: f32,
    // How much of the levels is drawn.
    point_share: f32,
    segment_share: f32,
    // How much of `tinted` counts, and the colour that is mixed into those points' by its alpha.
    tinted_words: u32,
    tinted_color: u32,
    // How spheres look: HALO, MATTE or neither.
    finish: u32,
}

// Each is a texel buffer of words, which `build.rs` makes of a `texture_1d`.
@group(1) @binding(0) var points: texture_1d<u32>;
@group(1) @binding(1) var segments: texture_1d<u32>;
// An entry is an element's index times LEVELS, plus its level.
@group(1) @binding(2) var point_order: texture_1d<u32>;
@group(1) @binding(3) var segment_order: texture_1d<u32>;
@group(1) @binding(4) var tinted: texture_1d<u32>;
var<immediate> constants: Constants;

fn word(words: texture_1d<u32>, place: u32) -> u32 {
    return textureLoad(words, place, 0).x;
}

fn stored_point(index: u32) -> Point {
    let at = 5u * index;
    let ball = bitcast<vec4f>(vec4(word(points, at), word(points, at + 1u), word(points, at + 2u), word(points, at + 3u)));
    return Point(ball.x, ball.y, ball.z, ball.w, word(points, at + 4u));
}

fn stored_segment(index: u32) -> Segment {
    let at = 4u * index;
    return Segment(word(segments, at), word(segments, at + 1u), bitcast<f32>(word(segments, at + 2u)), word(segments, at + 3u));
}

// The share that is drawn around a position.
fn share_at(position: vec3f, share: f32) -> f32 {
    let metres = distance(position, view.head.xyz) * view.scale;
    return min(share * clamp(NEAR_BOOST.x / max(metres, 1e-6), 1.0, NEAR_BOOST.y), 1.0);
}

// From 0 for an element whose level is left out, to 1 for one that is wholly there.
fn presence(level: u32, share: f32) -> f32 {
    return saturate(share * f32(LEVELS) - f32(level));
}

fn position_of(point: Point) -> vec3f {
    return vec3(point.x, point.y, point.z);
}

// A point with its tint.
fn shown_point(index: u32) -> Point {
    var point = stored_point(index);
    let is_listed = index / 32u < constants.tinted_words;
    let bit = (word(tinted, select(0u, index / 32u, is_listed)) >> (index % 32u)) & u32(is_listed);
    let own = unpack4x8unorm(point.color);
    let tint = unpack4x8unorm(constants.tinted_color);
    point.color = pack4x8unorm(vec4(mix(own.rgb, tint.rgb, tint.a * f32(bit)), own.a));
    return point;
}

// The point at a place in the order. It shrinks away as its level fades.
fn point_at(place: u32) -> Point {
    let entry = word(point_order, place);
    var point = shown_point(entry / LEVELS);
    point.radius *= presence(entry % LEVELS, share_at(position_of(point), constants.point_share));
    return point;
}

// A segment with its ends, its level, and the share that is drawn around it.
struct Piece { segment: Segment, start: Point, end: Point, level: u32, share: f32 }

// The segment at a place in the order.
fn piece_at(place: u32) -> Piece {
    let entry = word(segment_order, place);
    let segment = stored_segment(entry / LEVELS);
    let start = stored_point(segment.start);
    let end = stored_point(segment.end & ~ARROW);
    let share = share_at(0.5 * (position_of(start) + position_of(end)), constants.segment_share);
    return Piece(segment, start, end, entry % LEVELS, share);
}

// What an opaque impostor gives. Its alpha is the share of the pixel's samples that it covers.
struct Surface {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

fn unpack(color: u32) -> vec4f {
    let srgb = unpack4x8unorm(color);
    return vec4(to_linear(srgb.rgb), srgb.a);
}

fn centre_of(eye: Eye, point: Point) -> vec3f {
    return to_view(eye, vec4(point.x, point.y, point.z, 1.0));
}

fn radius_of(segment: Segment) -> f32 {
    return select(segment.radius, constants.default_radius, segment.radius < 0.0);
}

// A segment in view space.
struct Span {
    start: vec3f,
    end: vec3f,
    // Zero if there is nothing to draw.
    radius: f32,
    // The radii of the spheres at the ends.
    start_radius: f32,
    end_radius: f32,
    is_thin: bool,
}

// It grows thinner as its level fades.
fn span_of(eye: Eye, piece: Piece) -> Span {
    let ends = array(centre_of(eye, piece.start), centre_of(eye, piece.end));
    let is_there = piece.start.radius != 0.0 && piece.end.radius != 0.0;
    let radius = select(0.0, radius_of(piece.segment) * view.scale, is_there);
    let is_thin = 2.0 * radius < THINNEST_TUBE * eye.pixel * -max(ends[0].z, ends[1].z);
    return Span(ends[0], ends[1], radius * presence(piece.level, piece.share), abs(piece.start.radius) * view.scale, abs(piece.end.radius) * view.scale, is_thin);
}

// The colour of a segment at one of its ends.
fn color_at(segment: Segment, end: Point) -> vec4f {
    let srgb = unpack4x8unorm(select(segment.color, end.color, segment.color == 0u));
    let share = select(0.0, constants.tint.a, segment.color == 0u);
    return vec4(to_linear(mix(srgb.rgb, constants.tint.rgb, share)), srgb.a);
}

// The length of a span's arrowhead, as `arrowhead` in `strokes.rs` has it.
fn arrow_length(span: Span) -> f32 {
    let room = distance(span.start, span.end) - span.start_radius - span.end_radius;
    return clamp(room - min(span.start_radius, 0.4 * room), 0.0, constants.arrow_length * span.radius);
}

// Which corner of a quad a vertex is, as 0 or 1 on each axis.
fn corner_of(vertex: u32) -> vec2f {
    return vec2(f32(vertex & 1u), f32((vertex >> 1u) & 1u));
}

// A corner of the rectangle on the picture that holds a sphere.
struct Corner { clip: vec4f, slope: vec2f }

// The rectangle comes from the planes through the eye that touch the sphere, so it holds however
// far off the axis an asymmetric frustum sees it. Its depth is that of the sphere's nearest point.
fn sphere_corner(eye: Eye, centre: vec3f, radius: f32, corner: vec2f) -> Corner {
    let depth = -centre.z;
    let low = (-1.0 - eye.lens.zw) / eye.lens.xy;
    let high = (1.0 - eye.lens.zw) / eye.lens.xy;
    let outside = max(
        (low * depth - centre.xy) * inverseSqrt(1.0 + low * low),
        (centre.xy - high * depth) * inverseSqrt(1.0 + high * high),
    );
    let is_seen = radius > 0.0 && depth + radius > NEAR && max(outside.x, outside.y) < radius;
    if !is_seen || length(centre) < radius {
        return Corner(CULLED, vec2(0.0));
    }
    var slope = mix(low, high, corner);
    if depth > radius * 1.01 {
        let side = 2.0 * corner - 1.0;
        let beyond = depth * depth - radius * radius;
        let touching = (centre.xy * depth + side * radius * sqrt(centre.xy * centre.xy + beyond)) / beyond;
        slope = clamp(touching + side * 0.5 * eye.pixel, low, high);
    }
    return Corner(vec4(slope * eye.lens.xy + eye.lens.zw, NEAR / max(depth - radius, NEAR), 1.0), slope);
}

// The share of its samples that are covered, for a pixel that lies this many `inside` an outline.
fn coverage(inside: f32) -> f32 {
    return floor(saturate(inside + 0.5) * f32(view.samples) + 0.5) / f32(view.samples);
}
