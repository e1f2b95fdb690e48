// Segments as ray-cast tubes and as bands of light; while they are thin, as strips and as lines.

struct Tube {
    @builtin(position) clip: vec4f,
    // A point of the ribbon: in view space, then across and along the tube from its nearest point.
    @location(0) point: vec3f,
    @location(1) place: vec2f,
    @location(2) color: vec4f,
    // The direction of the axis, and its distance from the eye.
    @location(3) @interpolate(flat) axis: vec4f,
    // The radius, and how far along the tube starts and ends.
    @location(4) @interpolate(flat) extent: vec3f,
}

// The ribbon lies in the plane that touches the tube on the eye's side, and reaches just as far as
// the rays that meet the tube. As it is real geometry, it holds for any frustum and clips itself.
fn ribbon(eye: Eye, span: Span, shortening: f32, corner: vec2f, color: vec4f) -> Tube {
    let axis = normalize(span.end - span.start);
    let start = dot(span.start, axis);
    let end = dot(span.end, axis) - shortening;
    let foot = span.start - axis * start;
    let away = length(foot);
    let radius = span.radius;
    var tube: Tube;
    tube.clip = CULLED;
    if !(radius > 0.0 && away > radius * 1.001 && end > start) {
        return tube;
    }
    let shrink = away / (away + radius);
    let along = mix(min(start, start * shrink), max(end, end * shrink), corner.y);
    let middle = foot * (1.0 - radius / away) + axis * along;
    let half_width = radius * sqrt((away - radius) / (away + radius)) + 0.75 * eye.pixel * abs(middle.z);
    let across = half_width * (2.0 * corner.x - 1.0);
    let point = middle + cross(axis, foot / away) * across;
    return Tube(to_clip(eye, point), point, vec2(across, along), color, vec4(axis, away), vec3(radius, start, end));
}

// How much of a span's length is certainly hidden inside the sphere at one of its ends.
fn hidden_length(span: Span, end: Point) -> f32 {
    return max(0.9 * end.radius * view.scale - 0.5 * span.radius, 0.0);
}

// What a corner of a tube's quad needs. The radius is zero if the tube is to be a line.
struct TubeCorner { span: Span, shortening: f32, hidden_length: vec2f, corner: vec2f, color: vec4f }

fn tube_corner(eye: Eye, vertex: u32) -> TubeCorner {
    let piece = piece_at(vertex >> 2u);
    let segment = piece.segment;
    let start = piece.start;
    let end = piece.end;
    var span = span_of(eye, piece);
    span.radius = select(span.radius, 0.0, span.is_thin);
    let shortening = select(0.0, span.end_radius + 0.9 * arrow_length(span), segment.end >= ARROW);
    let corner = corner_of(vertex);
    var near = start;
    near.color = select(start.color, end.color, corner.y > 0.0);
    return TubeCorner(span, shortening, vec2(hidden_length(span, start), hidden_length(span, end)), corner, color_at(segment, near));
}

@vertex
fn tube_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Tube {
    let eye = eye_of(view_index);
    let piece = tube_corner(eye, vertex);
    return ribbon(eye, piece.span, piece.shortening, piece.corner, piece.color);
}

@vertex
fn band_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Tube {
    let eye = eye_of(view_index);
    let piece = piece_at(vertex >> 2u);
    return ribbon(eye, span_of(eye, piece), 0.0, corner_of(vertex), unpack(piece.segment.color));
}

struct Hit { point: vec3f, along: f32, pixel: f32, inside: f32, is_between_ends: bool }

// Seen along the axis the tube is a circle, so the ray is cast in two dimensions.
fn hit(eye: Eye, tube: Tube) -> Hit {
    let radius = tube.extent.x;
    let flat = vec2(tube.axis.w - radius, tube.place.x);
    let reach = inverseSqrt(dot(flat, flat));
    let miss = abs(tube.axis.w * flat.y * reach);
    let stretch = (tube.axis.w * flat.x * reach - sqrt(max(radius * radius - miss * miss, 0.0))) * reach;
    let point = tube.point * stretch;
    let along = tube.place.y * stretch;
    let pixel = eye.pixel * -point.z;
    // A far end that is thinner than a pixel is kept at one, so that it does not break up.
    let inside = max(radius / pixel, 0.5) - miss / pixel;
    return Hit(point, along, pixel, inside, along >= tube.extent.y && along <= tube.extent.z);
}

// In radii. Checks are stretched along a tube, as in GLuskap.
const CHECK_LENGTH = 7.0;

@fragment @early_depth_test(less_equal)
fn tube_fragment(tube: Tube, @builtin(view_index) view_index: u32) -> Surface {
    let eye = eye_of(view_index);
    let at = hit(eye, tube);
    let covered = coverage(at.inside);
    if covered == 0.0 || !at.is_between_ends {
        discard;
    }
    clear(view_index, tube.clip.xy, NEAR / -at.point.z, 0.0);
    let foot = normalize(tube.point - tube.axis.xyz * tube.place.y);
    let side = cross(tube.axis.xyz, foot);
    // `foot` leans by the ribbon's offset, so turning it back gives the way to the axis.
    let lean = normalize(vec2(tube.axis.w - tube.extent.x, tube.place.x));
    let on_axis = (foot * lean.x - side * lean.y) * tube.axis.w + tube.axis.xyz * at.along;
    let normal = normalize(at.point - on_axis);
    let radius = tube.extent.x;
    let offset = normal + tube.axis.xyz * (at.along - tube.extent.y) / radius;
    // Four checks go round it, from a side that is fixed in the drawing, and each is CHECK_LENGTH long.
    let across = normalize(cross(tube.axis.xyz, to_view(eye, vec4(0.13, 0.97, 0.21, 0.0))));
    let round = 2.0 * dot(normal, across) * dot(normal, cross(tube.axis.xyz, across));
    let waves = vec2(round, sin(3.14159 * (at.along - tube.extent.y) / (CHECK_LENGTH * radius)));
    let checks = check(waves, vec2(1.2, CHECK_LENGTH) * radius / at.pixel);
    let texture = speckle(eye, offset * 4.5, radius / at.pixel / 4.5) * checks;
    let color = shade(eye, vec4(tube.color.rgb * texture, tube.color.a), at.point, normal);
    return Surface(vec4(color.rgb, covered), NEAR / -at.point.z);
}

@fragment
fn band_fragment(tube: Tube, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    let at = hit(eye_of(view_index), tube);
    clear(view_index, tube.clip.xy, NEAR / -at.point.z, 0.0);
    let covered = select(0.0, saturate(at.inside + 0.5), at.is_between_ends);
    return vec4(tube.color.rgb, 1.0) * tube.color.a * covered;
}

// A tube of a few pixels is a flat strip that is just its outline, and is lit as if it were round.
// No ray is cast and no depth is worked out, so what is hidden is never shaded.
struct Strip {
    @builtin(position) clip: vec4f,
    // What the fog leaves of its colour, and the share of the background in the result.
    @location(0) color: vec4f,
    // From the axis, in radii.
    @location(1) across: f32,
    // The cosines that `lighting_at` takes, for a normal to the side and for one to the front.
    @location(2) @interpolate(flat) side: vec3f,
    @location(3) @interpolate(flat) front: vec3f,
}

// How far a tube's visible surface is before its axis, on average, in radii.
const MEAN_BULGE = 0.785;

@vertex
fn strip_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Strip {
    let eye = eye_of(view_index);
    let piece = tube_corner(eye, vertex);
    let span = piece.span;
    let whole = distance(span.start, span.end);
    let axis = (span.end - span.start) / whole;
    let normal = cross(span.start, axis);
    let side = normalize(normal);
    let front = cross(side, axis);

    let reach = vec2(piece.hidden_length.x, whole - max(piece.shortening, piece.hidden_length.y));
    let middle = span.start + axis * mix(reach.x, reach.y, piece.corner.y);
    let across = 2.0 * piece.corner.x - 1.0;
    // A far end that is thinner than a pixel is kept at one, so that it does not break up.
    let half_width = max(span.radius, 0.5 * eye.pixel * -middle.z);
    let point = middle + front * MEAN_BULGE * span.radius + side * across * half_width;
    let is_there = span.radius > 0.0 && reach.y > reach.x && length(normal) > span.radius;

    let toward = -normalize(span.start + span.end);
    let directions = mat3x3(toward, eye.light, normalize(eye.light + toward));
    let own = select(1.0, piece.color.a * fog_transmittance(middle), view.shading != BARE);
    return Strip(
        select(CULLED, to_clip(eye, point), is_there),
        vec4(piece.color.rgb * own, 1.0 - own),
        across,
        side * directions,
        front * directions,
    );
}

@fragment
fn strip_fragment(strip: Strip, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    clear(view_index, strip.clip.xy, strip.clip.z, 0.0);
    let across = clamp(strip.across, -1.0, 1.0);
    let light = lighting_at(strip.side * across + strip.front * sqrt(1.0 - across * across));
    return vec4(faded(strip.color.rgb, strip.color.a, light), 1.0);
}

struct Line {
    @builtin(position) clip: vec4f,
    @location(0) color: vec4f,
}

// The mean brightness of a lit tube, so that nothing changes when a tube becomes a line.
const LINE_BRIGHTNESS = 0.72;

// Blending a fainter line than this into 8 bits rounds each channel its own way, and gives false hues.
const FAINTEST = 0.03;

// The piece with a share so small that it is no fainter than that. Both its ends and both eyes agree.
fn thinned(eye: Eye, piece: Piece) -> Piece {
    let away = distance(0.5 * (position_of(piece.start) + position_of(piece.end)), view.head.xyz);
    let ends = max(piece.start.color >> 24u, piece.end.color >> 24u);
    let alpha = f32(select(piece.segment.color >> 24u, ends, piece.segment.color == 0u)) / 255.0;
    let opacity = alpha * 2.0 * radius_of(piece.segment) / (eye.pixel * away);
    let least = select(1.0, opacity / FAINTEST, view.shading != BARE);
    let share = min(piece.share, max(least, 1.0 / f32(LEVELS)));
    return Piece(piece.segment, piece.start, piece.end, piece.level, share);
}

// A line is one pixel wide, and as opaque as the tube would cover that pixel. Where only a share
// of the lines is drawn, each is as opaque as all that it stands for.
@vertex
fn line_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Line {
    let eye = eye_of(view_index);
    var piece = thinned(eye, piece_at(vertex >> 1u));
    if (vertex & 1u) == 1u {
        piece = Piece(piece.segment, piece.end, piece.start, piece.level, piece.share);
    }
    let near = piece.start;
    let span = span_of(eye, piece);
    if !(span.is_thin && span.radius > 0.0) {
        return Line(CULLED, vec4(0.0));
    }
    let own = color_at(piece.segment, near);
    let there = presence(piece.level, piece.share);
    let covered = saturate(2.0 * span.radius / (there * eye.pixel * -span.start.z));
    let opacity = min(covered * own.a * fog_transmittance(span.start) / piece.share, 1.0);
    let lit = vec4(own.rgb * select(LINE_BRIGHTNESS, 1.0, view.shading == FLAT), 1.0) * opacity * there;
    let color = select(vec4(own.rgb, 1.0), lit, view.shading != BARE);
    let along = span.end - span.start;
    let hidden = min(hidden_length(span, near) * inverseSqrt(dot(along, along) + 1e-30), 0.5);
    return Line(to_clip(eye, span.start + along * hidden), color);
}

@fragment
fn line_fragment(line: Line, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    clear(view_index, line.clip.xy, line.clip.z, 0.0);
    return line.color;
}
