// Arrowheads as ray-cast cones.

struct Arrow {
    @builtin(position) clip: vec4f,
    @location(0) slope: vec2f,
    // The tip and the length.
    @location(1) @interpolate(flat) tip: vec4f,
    // The direction from the tip to the base, and the tangent of the angle at the tip.
    @location(2) @interpolate(flat) axis: vec4f,
    @location(3) @interpolate(flat) color: vec4f,
    // The view's, handed on so that no loop depends on a uniform.
    @location(4) @interpolate(flat) samples: u32,
}

@vertex
fn arrow_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Arrow {
    let eye = eye_of(view_index);
    let piece = piece_at(vertex >> 2u);
    let span = span_of(eye, piece);
    let length = arrow_length(span);
    let axis = normalize(span.start - span.end);
    let tip = span.end + axis * span.end_radius;
    let base = clamp(0.5 * length, 1.4 * span.radius, constants.arrow_radius * span.radius);
    let is_seen = piece.segment.end >= ARROW && length > eye.pixel * -tip.z;
    let bound = select(0.0, sqrt(0.25 * length * length + base * base), is_seen);
    let corner = sphere_corner(eye, tip + axis * length / 2.0, bound, corner_of(vertex));
    return Arrow(corner.clip, corner.slope, vec4(tip, length), vec4(axis, base / length), color_at(piece.segment, piece.end), view.samples);
}

// The normal where a ray meets the cone, and how far along the ray that is; zero for a miss.
fn intersect_cone(arrow: Arrow, ray: vec3f) -> vec4f {
    // Starting beside the tip keeps the numbers small.
    let skipped = dot(arrow.tip.xyz, ray);
    let origin = ray * skipped - arrow.tip.xyz;
    let axis = arrow.axis.xyz;
    let height = arrow.tip.w;
    let spread = 1.0 + arrow.axis.w * arrow.axis.w;
    let rise = dot(ray, axis);
    let level = dot(origin, axis);

    let to_base = (height - level) / rise;
    if rise < 0.0 && distance(origin + ray * to_base, axis * height) < height * arrow.axis.w {
        return vec4(axis, skipped + to_base);
    }
    let a = 1.0 - spread * rise * rise;
    let b = -spread * rise * level;
    let c = dot(origin, origin) - spread * level * level;
    let discriminant = b * b - a * c;
    let to_side = (-b - sqrt(max(discriminant, 0.0))) / a;
    let along = level + rise * to_side;
    if discriminant >= 0.0 && along >= 0.0 && along <= height {
        return vec4(normalize(origin + ray * to_side - axis * along * spread), skipped + to_side);
    }
    return vec4(0.0);
}

@fragment @early_depth_test(less_equal)
fn arrow_fragment(arrow: Arrow, @builtin(view_index) view_index: u32) -> Surface {
    let eye = eye_of(view_index);
    // A cone's outline has no simple distance, so each sample casts a ray of its own.
    var offset = select(vec2(0.0), vec2(-0.125, 0.375) * eye.pixel, view.samples > 1u);
    var hits = 0u;
    var point = vec3(0.0);
    var normal = vec3(0.0);
    for (var sample = 0u; sample < arrow.samples; sample++) {
        let ray = normalize(vec3(arrow.slope + offset, -1.0));
        let met = intersect_cone(arrow, ray);
        if met.w > 0.0 {
            hits++;
            point = ray * met.w;
            normal += met.xyz;
        }
        offset = vec2(offset.y, -offset.x);
    }
    if -point.z < NEAR {
        discard;
    }
    clear(view_index, arrow.clip.xy, NEAR / -point.z, 0.0);
    let color = shade(eye, arrow.color, point, normalize(normal));
    return Surface(vec4(color.rgb, f32(hits) / f32(view.samples)), NEAR / -point.z);
}
