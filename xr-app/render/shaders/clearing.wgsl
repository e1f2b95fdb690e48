// Leaving out what lies between the eyes and a card. `clearing.rs` says how.

// Drops a fragment that is in a clearing. It is part of a solid of this `radius`, or of an edge if that is 0.
fn clear(view_index: u32, fragment: vec2f, depth: f32, radius: f32) {
    let lens = eye_of(view_index).lens;
    let slope = ((fragment / view.pixels - 0.5) * vec2(2.0, -2.0) - lens.zw) / lens.xy;
    let seen = vec4(vec3(slope, -1.0) * NEAR / depth, 1.0);
    let point = vec4(seen * view.clearings.from_eyes[view_index], 1.0);

    let rise = point.y / (abs(point.y) + abs(point.z) + 1e-9);
    let wedge = min(u32(64.0 * select(3.0 - rise, 1.0 + rise, point.z < 0.0)), 255u);
    let pair = view.clearings.wedges[wedge / 2u];
    let is_large = radius > view.clearings.label_slope * length(point.xyz);
    var near = select(pair.xy, pair.zw, wedge % 2u == 1u) & ~select(vec2(0u), view.clearings.labels, is_large);
    var is_inside = false;
    while any(near != vec2(0u)) && !is_inside {
        let first = 5u * select(firstTrailingBit(near.x), 32u + firstTrailingBit(near.y), near.x == 0u);
        near &= near - vec2(1u, u32(near.x == 0u));
        var least = 1.0;
        for (var side = 0u; side < 5u; side++) {
            least = min(least, dot(view.clearings.planes[first + side], point));
        }
        is_inside = least > 0.0;
    }
    if is_inside {
        discard;
    }
}
