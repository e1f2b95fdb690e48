// The eyes, the light and the fog. All shading is in view space: metres, with the eye at the
// origin, looking along -Z. The layout is that of `uniforms.rs`.
//
// No `if` or loop in any shader may depend on uniforms alone: use `select`. Mesa 22's lavapipe would
// compile that shader again for every draw, and never free it, which costs about 3 MB a frame.

const NEAR = 0.02;
const BARE = 0u;
const LIT = 1u;
const FLAT = 2u;
const CHECKERED = 3u;
// Where all of a primitive's vertices go to draw nothing. It is inside the picture, as a software
// rasteriser is much slower for a batch in which anything must be clipped.
const CULLED = vec4(0.0, 0.0, 0.5, 1.0);

struct Eye {
    // The rows of the matrix from the space that is being drawn to view space.
    x: vec4f,
    y: vec4f,
    z: vec4f,
    // The scale and the offset that take a slope to normalised device coordinates.
    lens: vec4f,
    // Towards the light.
    light: vec3f,
    // The slope that one pixel spans.
    pixel: f32,
}

struct View {
    left: Eye,
    right: Eye,
    background: vec4f,
    // In the space that is being drawn.
    head: vec4f,
    fog_start: f32,
    fog_depth: f32,
    fog_strength: f32,
    // Metres for each unit of the space that is being drawn.
    scale: f32,
    samples: u32,
    shading: u32,
    pixels: vec2f,
    clearings: Clearings,
}

// As in `clearing.rs`.
struct Clearings {
    from_eyes: array<mat3x4f, 2>,
    planes: array<vec4f, 320>,
    wedges: array<vec4u, 128>,
    labels: vec2u,
    label_slope: f32,
}

@group(0) @binding(0) var<uniform> view: View;

fn eye_of(index: u32) -> Eye {
    let is_right = index == 1u;
    return Eye(
        select(view.left.x, view.right.x, is_right),
        select(view.left.y, view.right.y, is_right),
        select(view.left.z, view.right.z, is_right),
        select(view.left.lens, view.right.lens, is_right),
        select(view.left.light, view.right.light, is_right),
        select(view.left.pixel, view.right.pixel, is_right),
    );
}

fn to_view(eye: Eye, point: vec4f) -> vec3f {
    return vec3(dot(eye.x, point), dot(eye.y, point), dot(eye.z, point));
}

// Depth is reversed and has no far plane: NEAR / distance.
fn to_clip(eye: Eye, point: vec3f) -> vec4f {
    return vec4(eye.lens.xy * point.xy - eye.lens.zw * point.z, NEAR, -point.z);
}

fn to_linear(color: vec3f) -> vec3f {
    return select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045));
}

// The share of a point's own colour that the fog leaves.
fn fog_transmittance(point: vec3f) -> f32 {
    let into = saturate((length(point) - view.fog_start) / view.fog_depth);
    return 1.0 - view.fog_strength * into * (2.0 - into);
}

// What a surface's colour is multiplied by, and the gloss that is added.
fn lighting(normal: vec3f, toward_eye: vec3f, light: vec3f) -> vec2f {
    return lighting_at(normal * mat3x3(toward_eye, light, normalize(light + toward_eye)));
}

// The same, from the normal's cosines with the eye, the light, and the direction midway between them.
fn lighting_at(cosines: vec3f) -> vec2f {
    let facing = saturate(cosines);
    let diffuse = 0.16 + 0.30 * facing.x + 0.66 * facing.y;
    // The 32nd power, by squaring.
    var gloss = facing.z;
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;
    return select(vec2(diffuse, 0.2 * gloss * gloss), vec2(1.0, 0.0), view.shading == FLAT);
}

// A colour that is less than opaque fades into the background, which needs no sorting.
fn shade(eye: Eye, color: vec4f, point: vec3f, normal: vec3f) -> vec4f {
    let own = select(1.0, color.a * fog_transmittance(point), view.shading != BARE);
    return vec4(faded(color.rgb * own, 1.0 - own, lighting(normal, -normalize(point), eye.light)), 1.0);
}

// As `shade`, for a colour from which the share of the `background` has already been taken.
fn faded(color: vec3f, background: f32, light: vec2f) -> vec3f {
    let lit = color * light.x + light.y * (1.0 - background) + view.background.rgb * background;
    return select(color, lit, view.shading != BARE);
}

// What a regular check multiplies a colour by. Each of `waves` changes its sign from one check to
// the next, over so many `pixels`. One that is too fine to be drawn is left out.
fn check(waves: vec2f, pixels: vec2f) -> f32 {
    let square = mix(vec2(1.0), clamp(waves * pixels * 0.6, vec2(-1.0), vec2(1.0)), saturate(pixels * 0.5 - 0.75));
    return select(1.0, 0.78 + 0.3 * square.x * square.y, view.shading == CHECKERED);
}

// The checks of a solid, in eight sectors and four zones. `offset` is in view space, in radii.
fn solid_check(eye: Eye, offset: vec3f, radius_in_pixels: f32) -> f32 {
    let at = normalize(offset.x * eye.x.xyz + offset.y * eye.y.xyz + offset.z * eye.z.xyz);
    let sectors = 4.0 * at.x * at.z * (at.x * at.x - at.z * at.z) / max(pow(1.0 - at.y * at.y, 1.5), 1e-6);
    return check(vec2(sectors, 2.0 * at.y * (1.0 - 2.0 * at.y * at.y)), vec2(0.8 * radius_in_pixels));
}

// A fine speckle that is fixed to a surface, so that the two eyes have something to match inside
// an outline. `offset` is in view space, in units of the speckle's size. It fades out before
// those are too few `pixels` across to be drawn truly.
fn speckle(eye: Eye, offset: vec3f, pixels: f32) -> f32 {
    let strength = 0.045 * saturate(pixels * 1.4 - 0.7) * f32(view.shading == LIT);
    if strength <= 0.0 {
        return 1.0;
    }
    let fixed = (offset.x * eye.x.xyz + offset.y * eye.y.xyz + offset.z * eye.z.xyz) / view.scale;
    // Waves of unrelated lengths never repeat, so the eyes cannot match the wrong pair of spots.
    let waves = sin(fixed * vec3(1.0, 1.13, 1.29) + 1.7 * sin(fixed.yzx * vec3(0.71, 0.83, 0.61)));
    return 1.0 + strength * (waves.x * waves.y + waves.y * waves.z + waves.z * waves.x);
}
