// Triangles: models, and vertices that are not spheres. The layout is that of `meshes.rs`.

struct MeshVertex { x: f32, y: f32, z: f32, nx: f32, ny: f32, nz: f32, color: u32 }

@group(2) @binding(0) var<storage> vertices: array<MeshVertex>;
// The points that are drawn as solids.
@group(2) @binding(1) var<storage> instances: array<u32>;

struct MeshVarying {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
    @location(1) normal: vec3f,
    @location(2) color: vec4f,
    // Where it is from the middle, in the speckle's units, and how many metres one of those is.
    @location(3) grain: vec4f,
}

@vertex
fn model_vertex(@builtin(vertex_index) index: u32, @builtin(view_index) view_index: u32) -> MeshVarying {
    let eye = eye_of(view_index);
    let vertex = vertices[index];
    let place = mat3x4(constants.x, constants.y, constants.z);
    let point = to_view(eye, vec4(vec4(vertex.x, vertex.y, vertex.z, 1.0) * place, 1.0));
    let normal = to_view(eye, vec4(vec4(vertex.nx, vertex.ny, vertex.nz, 0.0) * place, 0.0));
    return MeshVarying(to_clip(eye, point), point, normalize(normal), unpack(vertex.color) * constants.tint, vec4(0.0));
}

@vertex
fn solid_vertex(
    @builtin(vertex_index) index: u32,
    @builtin(instance_index) instance: u32,
    @builtin(view_index) view_index: u32,
) -> MeshVarying {
    let eye = eye_of(view_index);
    let vertex = vertices[index];
    let solid = shown_point(instances[instance]);
    let size = 2.0 * abs(solid.radius);
    let offset = to_view(eye, vec4(vertex.x, vertex.y, vertex.z, 0.0));
    let point = centre_of(eye, solid) + offset * size;
    let normal = normalize(to_view(eye, vec4(vertex.nx, vertex.ny, vertex.nz, 0.0)));
    let grain = vec4(offset * 38.0 / view.scale, size * view.scale / 38.0);
    return MeshVarying(to_clip(eye, point), point, normal, unpack(solid.color), grain);
}

fn shade_facet(eye: Eye, facet: MeshVarying, color: vec4f) -> vec4f {
    return shade(eye, color, facet.point, normalize(faceForward(facet.normal, facet.point, facet.normal)));
}

@fragment
fn opaque_fragment(facet: MeshVarying, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    let eye = eye_of(view_index);
    clear(view_index, facet.clip.xy, facet.clip.z, 19.0 * facet.grain.w);
    let pixels = facet.grain.w / (eye.pixel * -facet.point.z);
    let checks = select(1.0, solid_check(eye, facet.grain.xyz, 19.0 * pixels), pixels > 0.0);
    let texture = speckle(eye, facet.grain.xyz, pixels) * checks;
    return shade_facet(eye, facet, vec4(facet.color.rgb * texture, facet.color.a));
}

@fragment
fn translucent_fragment(facet: MeshVarying, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    clear(view_index, facet.clip.xy, facet.clip.z, 0.0);
    return shade_facet(eye_of(view_index), facet, vec4(facet.color.rgb, 1.0)) * facet.color.a;
}

// How much of an outline's opacity the rest of its surface has.
const OUTLINE_FILL = 0.006;

// The line is where the surface turns away from the eye, so from inside there is none.
@fragment
fn outline_fragment(facet: MeshVarying, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    let facing = dot(normalize(facet.normal), normalize(facet.point));
    let line = saturate(1.3 - abs(facing) / max(fwidth(facing), 1e-6));
    clear(view_index, facet.clip.xy, facet.clip.z, 0.0);
    return vec4(facet.color.rgb, 1.0) * facet.color.a * max(line, OUTLINE_FILL);
}
