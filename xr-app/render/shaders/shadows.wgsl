// The shadows that points and segments cast straight down on the ground.

// In metres of the ground, from the middle of a capsule: along it and across.
struct Shadow {
    @builtin(position) clip: vec4f,
    @location(0) place: vec2f,
    // Half the length of its axis, its radius, the width of its soft rim, and its opacity.
    @location(1) @interpolate(flat) capsule: vec4f,
}

// One element of each stride casts a shadow. Always the first would show a lattice's stripes.
fn caster(vertex: u32) -> u32 {
    let stride = u32(constants.x.y);
    return (vertex >> 2u) * stride + (((vertex >> 2u) * 0x9e3779b9u) >> 8u) % stride;
}

fn shadow(eye: Eye, start: Point, end: Point, radius: f32, opacity: f32, vertex: u32) -> Shadow {
    let ground = constants.x.x;
    let middle = 0.5 * vec2(start.x + end.x, start.z + end.z);
    let half = 0.5 * vec2(end.x - start.x, end.z - start.z);
    let along = select(vec2(1.0, 0.0), normalize(half), length(half) > 1e-9);
    let pixel = eye.pixel * length(to_view(eye, vec4(middle.x, ground, middle.y, 1.0))) / view.scale;
    // The higher a thing is, the softer its shadow.
    let rim = max(0.004 * (0.5 * (start.y + end.y) - ground), 1.5 * pixel);
    let place = (2.0 * corner_of(vertex) - 1.0) * (vec2(length(half), 0.0) + radius + rim);
    let at = middle + along * place.x + vec2(-along.y, along.x) * place.y;
    let is_there = radius > 0.0 && start.radius != 0.0 && end.radius != 0.0;
    return Shadow(
        select(CULLED, to_clip(eye, to_view(eye, vec4(at.x, ground, at.y, 1.0))), is_there),
        place,
        vec4(length(half), radius, rim, opacity),
    );
}

@vertex
fn point_shadow_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Shadow {
    let point = stored_point(caster(vertex));
    return shadow(eye_of(view_index), point, point, abs(point.radius), unpack4x8unorm(point.color).a, vertex);
}

@vertex
fn segment_shadow_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Shadow {
    let segment = stored_segment(caster(vertex));
    let start = stored_point(segment.start);
    let end = stored_point(segment.end & ~ARROW);
    return shadow(eye_of(view_index), start, end, radius_of(segment), color_at(segment, start).a, vertex);
}

@fragment
fn shadow_fragment(shadow: Shadow, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    clear(view_index, shadow.clip.xy, shadow.clip.z, 0.0);
    let away = length(vec2(max(abs(shadow.place.x) - shadow.capsule.x, 0.0), shadow.place.y));
    // The share of a light as wide as the rim that the caster hides.
    let rim = shadow.capsule.z;
    let hidden = smoothstep(-rim, rim, shadow.capsule.y - away) - smoothstep(-rim, rim, -shadow.capsule.y - away);
    return vec4(constants.tint.rgb, 1.0) * constants.tint.a * shadow.capsule.w * hidden;
}
