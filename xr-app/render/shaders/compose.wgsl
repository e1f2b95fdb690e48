// Puts the eyes' pictures into one output. The numbers of modes and patterns are those of `compose.rs`.
// They are told apart by `select`, for the reason in `view.wgsl`.

const ANAGLYPH = 1u;
const INTERLEAVED = 2u;
const GRID = 1u;
const GREYS = 2u;

// `steepness` is one over each blend's width: left, right, top and bottom.
struct Light { steepness: vec4f, map_size: vec2u, gamma: f32, black_level: f32 }
// `covered` is the left, top, right and bottom of a rectangle that the warp fills.
struct Constants { light: Light, covered: vec4f, mark: vec3f, pattern: u32, mode: u32, first_eye: u32 }
struct WarpVertex { output: vec4f, pictures: vec4f, shade: vec3f }

@group(2) @binding(0) var<storage> vertices: array<WarpVertex>;
@group(2) @binding(1) var<storage> light_map: array<u32>;
@group(3) @binding(0) var eyes: texture_2d_array<f32>;
@group(3) @binding(1) var eyes_sampler: sampler;
var<immediate> constants: Constants;

// Places run from (0, 0) at the top left to (1, 1) at the bottom right.
struct Pixel {
    @builtin(position) clip: vec4f,
    // Its place in the first eye's picture, and in the second's.
    @location(0) pictures: vec4f,
    // Its place among the blends, and its gain.
    @location(1) shade: vec3f,
    @location(2) @interpolate(linear) in_output: vec2f,
}

@vertex
fn whole_vertex(@builtin(vertex_index) index: u32) -> Pixel {
    let place = vec2(f32(index & 1u), f32(index >> 1u));
    return Pixel(vec4(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0), place.xyxy, vec3(place, 1.0), place);
}

@vertex
fn warped_vertex(@builtin(vertex_index) index: u32) -> Pixel {
    let vertex = vertices[index];
    let in_output = 0.5 + vec2(0.5, -0.5) * vertex.output.xy / vertex.output.w;
    return Pixel(vertex.output, vertex.pictures, vertex.shade, in_output);
}

// A strip round the output's rim, which reaches a little into what is covered.
@vertex
fn border_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let corner = (index / 2u) % 4u;
    let is_far = vec2(corner == 1u || corner == 2u, corner >= 2u);
    let inner = saturate(select(constants.covered.xy + 1e-4, constants.covered.zw - 1e-4, is_far));
    let place = select(vec2f(is_far), inner, index % 2u == 1u);
    return vec4(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0);
}

@fragment
fn black_fragment() -> @location(0) vec4f {
    return vec4(0.0, 0.0, 0.0, 1.0);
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

// The grid and its circle are the same for both eyes, so that two projectors can be matched.
fn pattern(place: vec2f, eye: u32) -> vec3f {
    let size = vec2f(textureDimensions(eyes));
    let unit = min(size.x, size.y);
    let at = (place - 0.5) * size / unit;
    let from_grid = abs(place - round(place * 8.0) / 8.0) * size;
    let from_line = min(min(from_grid.x, from_grid.y), abs(length(at) - 0.45) * unit);
    let letter = from_letter((at - vec2(f32(eye) * 0.36 - 0.18, 0.0)) / 0.3, eye);
    let grid = saturate(max(1.75 - from_line, (0.06 - letter) * 0.3 * unit));
    let grey = pow(saturate(1.0 - floor(place.y * 5.0) / 4.0), 2.2);
    let level = select(select(0.0, grey, constants.pattern == GREYS), grid, constants.pattern == GRID);
    return vec3(level);
}

fn sample_eye(pixel: Pixel, eye: u32) -> vec4f {
    let place = select(pixel.pictures.xy, pixel.pictures.zw, eye == 1u);
    return textureSampleLevel(eyes, eyes_sampler, place, eye, 0.0);
}

fn with_pattern(pixel: Pixel, eye: u32) -> vec4f {
    let size = vec2f(textureDimensions(eyes));
    let is_marked = length((pixel.shade.xy - constants.mark.xy) * size) < constants.mark.z * min(size.x, size.y);
    let picture = sample_eye(pixel, eye);
    // Words on their cards lie over it.
    let color = select(pattern(pixel.shade.xy, eye), picture.rgb, any(picture.rgb > vec3(0.0)));
    return vec4(select(color, vec3(1.0, 0.6, 0.0), is_marked), picture.a);
}

fn eye_of(pixel: Pixel, layer: u32) -> u32 {
    return select(layer, u32(pixel.clip.y) & 1u, constants.mode == INTERLEAVED) ^ constants.first_eye;
}

// Dubois's least-squares projection for red and cyan glasses, which leaves every hue visible to
// both eyes. Red comes from the left eye alone, and green and blue from the right.
fn anaglyph(left: vec4f, right: vec4f) -> vec4f {
    let red = dot(left.rgb, vec3(0.437, 0.449, 0.164));
    let green = dot(right.rgb, vec3(0.377, 0.761, 0.009));
    let blue = dot(right.rgb, vec3(-0.026, -0.093, 1.234));
    return saturate(vec4(red, green, blue, max(left.a, right.a)));
}

// A projector's gamma applies to the signal, which the output's sRGB format makes of a colour.
// The powers 1/2.4 and 2.4 are polynomials here, fitted to within an eighth of a level in 255.
fn to_signal(color: vec3f) -> vec3f {
    let root = sqrt(sqrt(color));
    let curve = -0.071997 + root * (0.256025 + root * (0.954042 - root * 0.138513));
    return select(curve, 12.92 * color, color < vec3(0.0031308));
}

fn from_signal(signal: vec3f) -> vec3f {
    let upper = 0.647946 + signal * (-0.285561 + signal * 0.078688);
    let curve = 0.000955 + signal * (0.031784 + signal * (0.526340 + signal * upper));
    return select(curve, signal * (1.0 / 12.92), signal < vec3(0.04045));
}

// How far the pixel is through each of the four blends, from the picture's edge.
fn across_blends(pixel: Pixel) -> vec4f {
    let at = pixel.shade;
    return saturate(vec4(at.x, 1.0 - at.x, at.y, 1.0 - at.y) * constants.light.steepness);
}

// Each ramp and its mirror image add up to one.
fn gain(pixel: Pixel) -> f32 {
    let x = across_blends(pixel);
    let ramps = select(1.0 - 2.0 * (1.0 - x) * (1.0 - x), 2.0 * x * x, x < vec4(0.5));
    return ramps.x * ramps.y * ramps.z * ramps.w * pixel.shade.z;
}

fn projector_count(is_shared: vec4<bool>) -> f32 {
    return select(1.0, 2.0, any(is_shared.xy)) * select(1.0, 2.0, any(is_shared.zw));
}

// Where fewer projectors light the wall, they add the black of those that are missing.
fn lifted(pixel: Pixel, color: vec4f) -> vec4f {
    let light = constants.light;
    let at = min(vec2u(pixel.in_output * vec2f(light.map_size)), light.map_size - 1u);
    let first = 3u * (at.y * light.map_size.x + at.x);
    let red = unpack2x16unorm(light_map[first]);
    let green = unpack2x16unorm(light_map[first + 1u]);
    let blue = unpack2x16unorm(light_map[first + 2u]);
    let lift = vec3(red.y, green.y, blue.y);

    let most = projector_count(light.steepness < vec4(1e5));
    let here = projector_count(across_blends(pixel) < vec4(1.0));
    let range = (1.0 - lift) * (1.0 - light.black_level * (most - 1.0));
    let own = pow(to_signal(color.rgb), vec3(light.gamma)) * gain(pixel) * range + light.black_level * (most - here) / here;
    return vec4(from_signal(pow(own * vec3(red.x, green.x, blue.x) + lift, vec3(1.0 / light.gamma))), color.a);
}

// Each is a program of its own, since a software rasteriser pays for what it does not select.
@fragment
fn plain_fragment(pixel: Pixel, @builtin(view_index) layer: u32) -> @location(0) vec4f {
    return sample_eye(pixel, eye_of(pixel, layer));
}

@fragment
fn anaglyph_fragment(pixel: Pixel) -> @location(0) vec4f {
    return anaglyph(sample_eye(pixel, constants.first_eye), sample_eye(pixel, constants.first_eye ^ 1u));
}

@fragment
fn blended_fragment(pixel: Pixel, @builtin(view_index) layer: u32) -> @location(0) vec4f {
    let color = sample_eye(pixel, eye_of(pixel, layer));
    return vec4(from_signal(to_signal(color.rgb) * pow(gain(pixel), 1.0 / constants.light.gamma)), color.a);
}

@fragment
fn lifted_fragment(pixel: Pixel, @builtin(view_index) layer: u32) -> @location(0) vec4f {
    return lifted(pixel, sample_eye(pixel, eye_of(pixel, layer)));
}

@fragment
fn general_fragment(pixel: Pixel, @builtin(view_index) layer: u32) -> @location(0) vec4f {
    let eye = eye_of(pixel, layer);
    let own = with_pattern(pixel, eye);
    let color = select(own, anaglyph(own, with_pattern(pixel, eye ^ 1u)), constants.mode == ANAGLYPH);
    return select(lifted(pixel, color), color, constants.pattern == GRID);
}
