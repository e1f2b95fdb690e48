// The triangles of `egui`, laid on a plane in the room. The layout is that of `panels.rs`.

struct PanelVertex { x: f32, y: f32, u: f32, v: f32, color: u32 }

struct Constants {
    // The panel's top left corner, and the steps of one point to the right and down.
    corner: vec4f,
    right: vec4f,
    down: vec4f,
    // The least and the greatest corner of what may be drawn, in points.
    clip: vec4f,
}

@group(2) @binding(0) var<storage> vertices: array<PanelVertex>;
@group(3) @binding(0) var atlas: texture_2d_array<f32>;
@group(3) @binding(1) var atlas_sampler: sampler;
var<immediate> constants: Constants;

struct PanelVarying {
    @builtin(position) clip: vec4f,
    @location(0) place: vec2f,
    @location(1) uv: vec2f,
    @location(2) color: vec4f,
}

@vertex
fn panel_vertex(@builtin(vertex_index) index: u32, @builtin(view_index) view_index: u32) -> PanelVarying {
    let eye = eye_of(view_index);
    let vertex = vertices[index];
    let point = to_view(eye, constants.corner + constants.right * vertex.x + constants.down * vertex.y);
    return PanelVarying(to_clip(eye, point), vec2(vertex.x, vertex.y), vec2(vertex.u, vertex.v), unpack4x8unorm(vertex.color));
}

@fragment
fn panel_fragment(painted: PanelVarying) -> @location(0) vec4f {
    // Text that is smaller than its atlas is averaged over the pixel; at its own size it stays crisp.
    let across = dpdx(painted.uv);
    let down = dpdy(painted.uv);
    let texels = vec2f(textureDimensions(atlas));
    let spread = 0.3 * saturate(max(length(across * texels), length(down * texels)) - 1.0);
    let a = (across + 0.4 * down) * spread;
    let b = (down - 0.4 * across) * spread;
    let texel = textureSample(atlas, atlas_sampler, painted.uv + a, 0)
        + textureSample(atlas, atlas_sampler, painted.uv - a, 0)
        + textureSample(atlas, atlas_sampler, painted.uv + b, 0)
        + textureSample(atlas, atlas_sampler, painted.uv - b, 0);
    if any(painted.place < constants.clip.xy) || any(painted.place > constants.clip.zw) {
        discard;
    }
    // `egui` premultiplies in sRGB, and the target blends linear light.
    // With several samples, a pixel's middle may lie outside its triangle, where the colour overshoots.
    let color = saturate(painted.color) * texel / 4.0;
    return vec4(to_linear(color.rgb / max(color.a, 1e-4)), 1.0) * color.a;
}
