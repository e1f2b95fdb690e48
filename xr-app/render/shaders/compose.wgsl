// Puts the eyes' pictures into one output. The modes' numbers are those of `compose.rs`.
// They are told apart by `select`, for the reason in `view.wgsl`.

const SIDE_BY_SIDE = 1u;
const TOP_BOTTOM = 2u;
const ANAGLYPH = 3u;
const INTERLEAVED = 4u;

struct Constants { warp: mat3x3f, mode: u32, first_eye: u32, marked_corner: u32 }

@group(3) @binding(0) var eyes: texture_2d_array<f32>;
@group(3) @binding(1) var eyes_sampler: sampler;
var<immediate> constants: Constants;

struct Pixel {
    @builtin(position) clip: vec4f,
    // From (0, 0) at the output's top left to (1, 1) at its bottom right.
    @location(0) place: vec2f,
}

@vertex
fn compose_vertex(@builtin(vertex_index) index: u32) -> Pixel {
    let place = vec2(f32(index & 1u), f32(index >> 1u));
    return Pixel(vec4(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0), place);
}

fn from_stroke(at: vec2f, start: vec2f, end: vec2f) -> f32 {
    let along = end - start;
    return distance(at, start + along * saturate(dot(at - start, along) / dot(along, along)));
}

// The distance from an L or an R, one unit high. Either shows a mirror on both axes.
fn from_letter(at: vec2f, eye: u32) -> f32 {
    let stem = from_stroke(at, vec2(-0.3, -0.5), vec2(-0.3, 0.5));
    if eye == 0u {
        return min(stem, from_stroke(at, vec2(-0.3, 0.5), vec2(0.3, 0.5)));
    }
    let bowl = abs(from_stroke(at, vec2(-0.6, -0.25), vec2(0.05, -0.25)) - 0.25);
    let leg = from_stroke(at, vec2(0.0), vec2(0.3, 0.5));
    return min(min(stem, leg), select(bowl, 1.0, at.x < -0.3));
}

// A grid and a circle that are the same for both eyes, so that two projectors can be matched.
fn pattern(place: vec2f, eye: u32) -> vec4f {
    let size = vec2f(textureDimensions(eyes));
    let unit = min(size.x, size.y);
    let at = (place - 0.5) * size / unit;
    let from_grid = abs(place - round(place * 8.0) / 8.0) * size;
    let from_line = min(min(from_grid.x, from_grid.y), abs(length(at) - 0.45) * unit);
    var color = vec3(saturate(1.75 - from_line));
    let letter = from_letter((at - vec2(f32(eye) * 0.36 - 0.18, 0.0)) / 0.3, eye);
    color = max(color, vec3(saturate((0.06 - letter) * 0.3 * unit)));
    let corner = constants.marked_corner;
    let mark = vec2(f32(corner == 1u || corner == 2u), f32(corner >= 2u));
    if (corner < 4u) & (length((place - mark) * size) < 0.08 * unit) {
        color = max(color, vec3(1.0, 0.6, 0.0));
    }
    return vec4(color, 1.0);
}

fn sample_eye(in_output: vec2f, slot: u32, is_pattern: bool) -> vec4f {
    let warped = constants.warp * vec3(in_output, 1.0);
    let place = warped.xy / warped.z;
    let eye = slot ^ constants.first_eye;
    // The margin keeps a pixel whose centre rounds to just outside a picture that is not warped.
    if warped.z <= 0.0 || any(abs(place - 0.5) > vec2(0.50001)) {
        return vec4(0.0, 0.0, 0.0, 1.0);
    } else if is_pattern {
        return pattern(place, eye);
    }
    return textureSampleLevel(eyes, eyes_sampler, place, eye, 0.0);
}

// Dubois's least-squares projection for red and cyan glasses, which leaves every hue visible to
// both eyes. Red comes from the left eye alone, and green and blue from the right.
fn anaglyph(left: vec4f, right: vec4f) -> vec4f {
    let red = dot(left.rgb, vec3(0.437, 0.449, 0.164));
    let green = dot(right.rgb, vec3(0.377, 0.761, 0.009));
    let blue = dot(right.rgb, vec3(-0.026, -0.093, 1.234));
    return saturate(vec4(red, green, blue, max(left.a, right.a)));
}

fn compose(pixel: Pixel, layer: u32, is_pattern: bool) -> vec4f {
    let is_split = vec2(constants.mode == SIDE_BY_SIDE, constants.mode == TOP_BOTTOM);
    let half = select(vec2(0.0), step(vec2(0.5), pixel.place), is_split);
    let place = select(pixel.place, pixel.place * 2.0 - half, is_split);
    let row = select(layer, u32(pixel.clip.y) & 1u, constants.mode == INTERLEAVED);
    return sample_eye(place, select(row, u32(half.x + half.y), any(is_split)), is_pattern);
}

// Each is a program of its own, since a software rasteriser pays for what it does not select.
@fragment
fn compose_fragment(pixel: Pixel, @builtin(view_index) layer: u32) -> @location(0) vec4f {
    return compose(pixel, layer, false);
}

@fragment
fn anaglyph_fragment(pixel: Pixel) -> @location(0) vec4f {
    return anaglyph(sample_eye(pixel.place, 0u, false), sample_eye(pixel.place, 1u, false));
}

@fragment
fn pattern_fragment(pixel: Pixel, @builtin(view_index) layer: u32) -> @location(0) vec4f {
    let mixed = anaglyph(sample_eye(pixel.place, 0u, true), sample_eye(pixel.place, 1u, true));
    return select(compose(pixel, layer, true), mixed, constants.mode == ANAGLYPH);
}
