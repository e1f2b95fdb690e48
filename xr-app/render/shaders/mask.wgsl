// The parts of each eye's picture that a headset's lens hides. The layout is that of `mask.rs`.

// The corners of triangles, as slopes: the left eye's in `xy`, and the right eye's in `zw`.
@group(2) @binding(0) var<storage> corners: array<vec4f>;

@vertex
fn mask_vertex(@builtin(vertex_index) index: u32, @builtin(view_index) view_index: u32) -> @builtin(position) vec4f {
    let slopes = select(corners[index].xy, corners[index].zw, view_index == 1u);
    // It is as near as anything can be.
    return vec4(to_clip(eye_of(view_index), vec3(slopes, -1.0)).xy, 1.0, 1.0);
}

@fragment
fn mask_fragment() -> @location(0) vec4f {
    return vec4(view.background.rgb, 1.0);
}
