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
    let texture = speckle(eye, normal * 19.0, radius / near.pixel / 19.0) * solid_check(eye, normal, radius / near.pixel);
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

// A sphere of a few pixels is a disc that faces the eye, in one square point. All that hardly
// varies across it is worked out once, and it is too small for a speckle.
struct Sprite {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) to_place: vec4f,
    @location(1) @interpolate(flat) color: vec4f,
    @location(2) @interpolate(flat) light: vec4f,
    @location(3) @interpolate(flat) halfway: vec4f,
    @location(4) @interpolate(flat) middle: vec4f,
    @location(5) point_size: f32,
}

struct Disc {
    @builtin(position) clip: vec4f,
    // The rows of the matrix from pixels to the disc's radii: to the right and up.
    @location(0) @interpolate(flat) to_place: vec4f,
    // What the fog leaves of its colour, and how many pixels its radius is.
    @location(1) @interpolate(flat) color: vec4f,
    // Towards the light, in the disc's axes, and the share of the background in the result.
    @location(2) @interpolate(flat) light: vec4f,
    // Midway between the light and the eye, and the halo's width.
    @location(3) @interpolate(flat) halfway: vec4f,
    // The pixel of its middle, the depth there, and how much nearer the nearest point is.
    @location(4) @interpolate(flat) middle: vec4f,
}

@vertex
fn disc_vertex(@builtin(vertex_index) vertex: u32, @builtin(view_index) view_index: u32) -> Sprite {
    let eye = eye_of(view_index);
    let point = point_at(vertex);
    let centre = centre_of(eye, point);
    let pixel = eye.pixel * -centre.z;
    let radius = max(point.radius * view.scale, MIN_RADIUS * pixel);
    let color = unpack(point.color);
    let halo = halo_width(radius / pixel) * step(0.99, color.a);

    // Away from the axis the disc is an ellipse, in which its radii make these steps of pixels.
    let toward = -normalize(centre);
    let right = normalize(vec3(toward.z, 0.0, -toward.x));
    let up = cross(toward, right);
    let slope = centre.xy / -centre.z;
    let to_pixels = vec2(0.5, -0.5) * view.pixels;
    let stretch = eye.lens.xy * to_pixels * radius / -centre.z;
    let across = (right.xy + slope * right.z) * stretch;
    let upward = (up.xy + slope * up.z) * stretch;
    let rim = 1.0 + (halo + select(0.0, 0.5, view.samples > 1u)) * pixel / radius;
    let reaches = sqrt(across * across + upward * upward) * rim;
    let reach = max(reaches.x, reaches.y) + select(0.0, 0.5, view.samples > 1u);

    // A GPU may drop a point whose middle is outside the picture. One at the border covers as much.
    let middle = slope * eye.lens.xy + eye.lens.zw;
    let is_seen = point.radius > 0.0 && -centre.z - radius > NEAR && all((abs(middle) - 1.0) * abs(to_pixels) < vec2(reach));
    // No part of it is nearer than this, as the early depth test is promised.
    let clip = vec4(clamp(middle, vec2(-1.0), vec2(1.0)), NEAR / (-centre.z - radius), 1.0);

    let own = select(1.0, color.a * fog_transmittance(centre), view.shading != BARE);
    let light = eye.light * mat3x3(right, up, toward);
    return Sprite(
        select(vec4(2.0, 2.0, 0.5, 1.0), clip, is_seen),
        vec4(upward.y, -upward.x, -across.y, across.x) / (across.x * upward.y - across.y * upward.x),
        vec4(color.rgb * own, radius / pixel),
        vec4(light, 1.0 - own),
        vec4(normalize(light + vec3(0.0, 0.0, 1.0)), halo),
        vec4(middle * to_pixels + 0.5 * view.pixels, -centre.z, radius * toward.z),
        select(1.0, 2.0 * reach, is_seen),
    );
}

@fragment @early_depth_test(less_equal)
fn disc_fragment(disc: Disc, @builtin(view_index) view_index: u32) -> Surface {
    let offset = disc.clip.xy - disc.middle.xy;
    let place = vec2(dot(disc.to_place.xy, offset), dot(disc.to_place.zw, offset));
    let out = dot(place, place);
    let inside = (1.0 - sqrt(out)) * disc.color.a;
    let halo = disc.halfway.w;
    let covered = coverage(inside + halo);
    if covered == 0.0 {
        discard;
    }
    let normal = vec3(place, sqrt(saturate(1.0 - out)));
    let light = lighting_at(vec3(normal.z, dot(normal, disc.light.xyz), dot(normal, disc.halfway.xyz)));
    let color = faded(disc.color.rgb, disc.light.w, light);
    let rise = select(normal.z, -1.0, inside < 0.0 && halo > 0.0);
    let depth = NEAR / (disc.middle.z - disc.middle.w * rise);
    clear(view_index, disc.clip.xy, depth, disc.middle.w);
    return Surface(vec4(with_halo(color, inside, halo), covered), depth);
}
