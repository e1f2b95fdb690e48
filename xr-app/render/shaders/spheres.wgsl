// Points as ray-cast spheres, and as rings of light.

// No vertex is drawn with a radius of fewer pixels, or it would flicker and vanish.
const MIN_RADIUS = 0.75;

// A sphere's halo, in pixels: a rim of the background's colour that parts it from what is behind.
// The halo lies one radius behind the middle, so the sphere's own edges are not cut off.
fn halo_width(radius: f32) -> f32 {
    return clamp(0.3 * (radius - 2.0), 0.0, 1.5) * f32(constants.finish == HALO);
}

// The colour of a pixel that lies this many `inside` a sphere's own outline.
fn with_halo(color: vec3f, inside: f32, halo: f32) -> vec3f {
    return mix(color, view.background.rgb, saturate(0.5 - inside) * min(halo, 1.0));
}

struct Sphere {
    @builtin(position) clip: vec4f,
    @location(0) slope: vec2f,
    // The centre and the radius.
    @location(1) @interpolate(flat) ball: vec4f,
    @location(2) @interpolate(flat) color: vec4f,
}

@vertex
fn sphere_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Sphere {
    let eye = eye_of(view_index);
    let point = point_at(vertex >> 2u);
    let centre = centre_of(eye, point);
    let low = MIN_RADIUS * eye.pixel * -centre.z;
    let radius = select(0.0, max(point.radius * view.scale, low), point.radius > 0.0);
    let pixel = eye.pixel * abs(centre.z);
    let corner = sphere_corner(eye, centre, radius + halo_width(radius / pixel) * pixel, corner_of(vertex));
    return Sphere(corner.clip, corner.slope, vec4(centre, radius), unpack(point.color));
}

// The ray's direction, its nearest point to the centre, and how many pixels that is from the outline.
struct ClosestApproach { ray: vec3f, nearest: vec3f, pixel: f32, inside: f32 }

fn closest_approach(eye: Eye, sphere: Sphere) -> ClosestApproach {
    let ray = normalize(vec3(sphere.slope, -1.0));
    let nearest = ray * dot(ray, sphere.ball.xyz);
    let pixel = eye.pixel * -nearest.z;
    return ClosestApproach(ray, nearest, pixel, (sphere.ball.w - distance(nearest, sphere.ball.xyz)) / pixel);
}

@fragment @early_depth_test(less_equal)
fn sphere_fragment(sphere: Sphere, @builtin(view_index) view_index: u32) -> Surface {
    let eye = eye_of(view_index);
    let near = closest_approach(eye, sphere);
    let radius = sphere.ball.w;
    let miss = near.nearest - sphere.ball.xyz;
    let back = near.ray * sqrt(max(radius * radius - dot(miss, miss), 0.0));
    let point = near.nearest - back;
    let halo = halo_width(radius / near.pixel) * step(0.99, sphere.color.a);
    let covered = coverage(near.inside + halo);
    if covered == 0.0 || -point.z < NEAR {
        discard;
    }
    clear(view_index, sphere.clip.xy, NEAR / -point.z, radius);
    let normal = normalize(miss - back);
    let texture = speckle(eye, normal * 19.0, radius / near.pixel / 19.0);
    let glossy = shade(eye, vec4(sphere.color.rgb * texture, sphere.color.a), point, normal);
    // A globe has no gloss and little shadow, so that all that is drawn on it reads alike.
    let matte = faded(sphere.color.rgb * sphere.color.a, 1.0 - sphere.color.a, vec2(0.7 - 0.3 * dot(normal, near.ray), 0.0));
    let color = select(glossy.rgb, matte, constants.finish == MATTE);
    let behind = select(0.0, radius, near.inside < 0.0 && halo > 0.0);
    return Surface(vec4(with_halo(color, near.inside, halo), covered), NEAR / (behind - point.z));
}

@fragment
fn ring_fragment(sphere: Sphere, @builtin(view_index) view_index: u32) -> @location(0) vec4f {
    let near = closest_approach(eye_of(view_index), sphere);
    clear(view_index, sphere.clip.xy, NEAR / -near.nearest.z, sphere.ball.w);
    let width = clamp(0.16 * sphere.ball.w / near.pixel, 1.5, 4.0);
    let ring = saturate(width - near.inside + 0.5);
    return vec4(sphere.color.rgb, 1.0) * sphere.color.a * saturate(near.inside + 0.5) * max(ring, 0.1);
}

// A sphere of a few pixels is a disc that faces the eye, in one triangle. All that hardly varies
// across it is worked out at the corners, and it is too small for a speckle.
struct Disc {
    @builtin(position) clip: vec4f,
    // From the middle, in radii: to the right and up.
    @location(0) place: vec2f,
    // What the fog leaves of its colour, and how many pixels its radius is.
    @location(1) @interpolate(flat) color: vec4f,
    // Towards the light, in the disc's axes, and the share of the background in the result.
    @location(2) @interpolate(flat) light: vec4f,
    // The depth of the middle, how much nearer the nearest point is, and the halo's width.
    @location(3) @interpolate(flat) depth: vec3f,
}

@vertex
fn disc_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Disc {
    let eye = eye_of(view_index);
    let point = point_at(vertex / 3u);
    let centre = centre_of(eye, point);
    let pixel = eye.pixel * -centre.z;
    let radius = max(point.radius * view.scale, MIN_RADIUS * pixel);

    let toward = -normalize(centre);
    let right = normalize(vec3(toward.z, 0.0, -toward.x));
    let up = cross(toward, right);
    let corner = vertex % 3u;
    let outline = vec2(select(select(0.0, -1.7321, corner == 1u), 1.7321, corner == 2u), select(-1.0, 2.0, corner == 0u));
    let color = unpack(point.color);
    let halo = halo_width(radius / pixel) * step(0.99, color.a);
    let place = outline * (1.0 + (halo + select(0.0, 0.5, view.samples > 1u)) * pixel / radius);
    var clip = to_clip(eye, centre + (right * place.x + up * place.y) * radius);
    // No part of it is nearer than this, as the early depth test is promised.
    clip.z = NEAR / max(-centre.z - radius, NEAR) * clip.w;

    let own = select(1.0, color.a * fog_transmittance(centre), view.shading != BARE);
    return Disc(
        select(CULLED, clip, point.radius > 0.0 && -centre.z - radius > NEAR),
        place,
        vec4(color.rgb * own, radius / pixel),
        vec4(eye.light * mat3x3(right, up, toward), 1.0 - own),
        vec3(-centre.z, radius * toward.z, halo),
    );
}

@fragment @early_depth_test(less_equal)
fn disc_fragment(disc: Disc, @builtin(view_index) view_index: u32) -> Surface {
    let out = dot(disc.place, disc.place);
    let inside = (1.0 - sqrt(out)) * disc.color.a;
    let covered = coverage(inside + disc.depth.z);
    if covered == 0.0 {
        discard;
    }
    let normal = vec3(disc.place, sqrt(saturate(1.0 - out)));
    let light = lighting(normal, vec3(0.0, 0.0, 1.0), disc.light.xyz);
    let color = faded(disc.color.rgb, disc.light.w, light);
    let rise = select(normal.z, -1.0, inside < 0.0 && disc.depth.z > 0.0);
    let depth = NEAR / (disc.depth.x - disc.depth.y * rise);
    clear(view_index, disc.clip.xy, depth, disc.depth.y);
    return Surface(vec4(with_halo(color, inside, disc.depth.z), covered), depth);
}
