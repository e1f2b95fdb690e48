// Segments as ray-cast tubes, as bands of light, and as lines while they are too thin for either.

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
    tube.clip = NOWHERE;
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

@vertex
fn tube_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Tube {
    let eye = eye_of(view_index);
    let segment = segments[(vertex >> 2u) * constants.segment_stride];
    let start = points[segment.start];
    let end = points[segment.end & ~ARROW];
    var span = span_of(eye, segment, start, end);
    span.radius = select(span.radius, 0.0, span.is_thin);
    let shortening = select(0.0, span.end_radius + 0.9 * arrow_length(span), segment.end >= ARROW);
    let corner = corner_of(vertex);
    var near = start;
    near.color = select(start.color, end.color, corner.y > 0.0);
    return ribbon(eye, span, shortening, corner, color_at(segment, near));
}

@vertex
fn band_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Tube {
    let eye = eye_of(view_index);
    let segment = segments[(vertex >> 2u) * constants.segment_stride];
    let span = span_of(eye, segment, points[segment.start], points[segment.end]);
    return ribbon(eye, span, 0.0, corner_of(vertex), unpack(segment.color));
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

fn tube_surface(eye: Eye, tube: Tube, is_speckled: bool) -> Surface {
    let at = hit(eye, tube);
    let covered = coverage(at.inside);
    if covered == 0.0 || !at.is_between_ends {
        discard;
    }
    let foot = normalize(tube.point - tube.axis.xyz * tube.place.y);
    let side = cross(tube.axis.xyz, foot);
    // `foot` leans by the ribbon's offset, so turning it back gives the way to the axis.
    let lean = normalize(vec2(tube.axis.w - tube.extent.x, tube.place.x));
    let on_axis = (foot * lean.x - side * lean.y) * tube.axis.w + tube.axis.xyz * at.along;
    let normal = normalize(at.point - on_axis);
    let radius = tube.extent.x;
    let offset = normal + tube.axis.xyz * (at.along - tube.extent.y) / radius;
    let texture = select(1.0, speckle(eye, offset * 4.5, radius / at.pixel / 4.5), is_speckled);
    let color = shade(eye, vec4(tube.color.rgb * texture, tube.color.a), at.point, normal);
    return Surface(vec4(color.rgb, covered), NEAR / -at.point.z);
}

@fragment @early_depth_test(less_equal)
fn tube_fragment(tube: Tube, @builtin(view_index) view_index: u32) -> Surface {
    return tube_surface(eye_of(view_index), tube, true);
}

// For tubes that are all too slim to show a speckle.
@fragment @early_depth_test(less_equal)
fn slim_fragment(tube: Tube, @builtin(view_index) view_index: u32) -> Surface {
    return tube_surface(eye_of(view_index), tube, false);
}

@fragment
fn band_fragment(tube: Tube, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    let at = hit(eye_of(view_index), tube);
    let covered = select(0.0, saturate(at.inside + 0.5), at.is_between_ends);
    return vec4(tube.color.rgb, 1.0) * tube.color.a * covered;
}

struct Line {
    @builtin(position) clip: vec4f,
    @location(0) color: vec4f,
}

// The mean brightness of a lit tube, so that nothing changes when a tube becomes a line.
const LINE_BRIGHTNESS = 0.72;

// A line is one pixel wide, and as opaque as the tube would cover that pixel.
@vertex
fn line_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Line {
    let eye = eye_of(view_index);
    let segment = segments[(vertex >> 1u) * constants.segment_stride];
    let is_end = (vertex & 1u) == 1u;
    let end = segment.end & ~ARROW;
    let near = points[select(segment.start, end, is_end)];
    let span = span_of(eye, segment, near, points[select(end, segment.start, is_end)]);
    if !(span.is_thin && span.radius > 0.0) {
        return Line(NOWHERE, vec4(0.0));
    }
    let color = color_at(segment, near);
    let covered = saturate(2.0 * span.radius * f32(constants.segment_stride) / (eye.pixel * -span.start.z));
    let lit = vec4(color.rgb * LINE_BRIGHTNESS, 1.0) * covered * color.a * clearness(span.start);
    return Line(to_clip(eye, span.start), select(vec4(color.rgb, 1.0), lit, view.is_lit == 1u));
}

@fragment
fn line_fragment(line: Line) -> @location(0) vec4f {
    return line.color;
}
