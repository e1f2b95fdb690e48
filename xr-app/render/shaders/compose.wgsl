// Puts the eyes' pictures into one output. The modes' numbers are those of `compose.rs`.

const SIDE_BY_SIDE = 1u;
const TOP_BOTTOM = 2u;
const ANAGLYPH = 3u;
const INTERLEAVED = 4u;

struct Constants { mode: u32 }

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
    let place = vec2(f32(index & 1u), f32(index >> 1u)) * 2.0;
    return Pixel(vec4(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0), place);
}

fn look(place: vec2f, eye: u32) -> vec4f {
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

@fragment
fn compose_fragment(pixel: Pixel) -> @location(0) vec4f {
    var place = pixel.place;
    var eye = 0u;
    if constants.mode == SIDE_BY_SIDE {
        eye = u32(place.x >= 0.5);
        place.x = place.x * 2.0 - f32(eye);
    } else if constants.mode == TOP_BOTTOM {
        eye = u32(place.y >= 0.5);
        place.y = place.y * 2.0 - f32(eye);
    } else if constants.mode == INTERLEAVED {
        eye = u32(pixel.clip.y) & 1u;
    } else if constants.mode == ANAGLYPH {
        return anaglyph(look(place, 0u), look(place, 1u));
    }
    return look(place, eye);
}
