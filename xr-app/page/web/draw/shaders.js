// The GLSL of each way to draw. Colours come out with their opacity multiplied in.
//
// Small balls are points and thin segments are lines, read from buffers. The others are quads, which
// read the same data from textures: instancing is several times slower on a software rasteriser.

/** @typedef {{ varying: string, vertex: string, fragment: string }} Shader */

/** The width of a texture of points is 2 to this power. */
export const ROW_BITS = 12;

export const COMMON_GLSL = `#version 300 es
precision highp float;
precision highp int;
uniform mat4 toEye, projection;
// The slope that a pixel spans, the least radius of a segment in pixels, and where fog begins and is thickest.
uniform float scale, pixel, thinnest;
// How many segments a line stands for.
uniform float weight;
uniform vec2 fog;
// 0 for the flat look, and otherwise 1.
uniform float lighting;
uniform vec3 background;
uniform highp sampler2D places, colors;

float clearness(vec3 point) {
  return 1. - lighting * .42 * clamp((length(point) - fog.x) / (fog.y - fog.x), 0., 1.);
}
// How opaque something is that covers a share of a pixel. Blending is not in linear light, hence the power.
float presence(float share) {
  return max(pow(clamp(share, 0., 1.), .72), .03);
}
vec3 shaded(vec3 color, vec3 normal, float shine) {
  float light = max(dot(normal, vec3(-.4, .6, .69)), 0.);
  float gloss = pow(max(dot(normal, vec3(-.218, .327, .92)), 0.), 32.);
  return mix(color, color * sqrt(.2 + .3 * max(normal.z, 0.) + .62 * light) + shine * gloss, lighting);
}
`;

export const VERTEX_GLSL = `
layout(location = 0) in vec4 place;
layout(location = 1) in vec4 tint;
vec4 fetch(highp sampler2D list, int index) {
  return texelFetch(list, ivec2(index & ${2 ** ROW_BITS - 1}, index >> ${ROW_BITS}), 0);
}
vec4 seen(vec4 point) {
  return vec4((toEye * vec4(point.xyz, 1.)).xyz, point.w * scale);
}
// Of the two triangles of a quad, from (0, 0) to (1, 1).
vec2 corner() {
  int index = gl_VertexID % 6;
  return vec2((22 >> index) & 1, (52 >> index) & 1);
}
`;

/** A ball's colour in the fog, and its radius in pixels, which is never so small that it flickers. */
const BALL_GLSL = `
  float own = ball.w / (pixel * abs(ball.z));
  radius = max(own, .8);
  color = vec4(mix(background, color.rgb, clearness(ball.xyz)), color.a * presence(own / radius));`;

/** `spot` is in radii from the ball's centre. */
const BALL_FRAGMENT_GLSL = `
  float away = length(spot), covered = clamp((1. - away) * radius + .5, 0., 1.);
  if (covered < .1) discard;
  vec3 normal = vec3(spot, sqrt(max(1. - away * away, 0.)));
  result = vec4(shaded(color.rgb, radius > 1.5 ? normal : vec3(0., 0., .9), .16), 1.) * color.a * covered;`;

/** @satisfies {Record<string, Shader>} */
export const SHADERS = {
  points: {
    varying: "vec4 color; float radius;",
    vertex: `
      vec4 ball = seen(place);
      color = tint;
      ${BALL_GLSL}
      gl_PointSize = 2. * radius + 1.;
      gl_Position = projection * vec4(ball.xyz, 1.);`,
    fragment: `vec2 spot = (gl_PointCoord - .5) * vec2(1., -1.) * (2. + 1. / radius); ${BALL_FRAGMENT_GLSL}`,
  },
  discs: {
    varying: "vec4 color; float radius; vec2 spot;",
    vertex: `
      vec4 ball = seen(fetch(places, gl_VertexID / 6));
      color = fetch(colors, gl_VertexID / 6);
      ${BALL_GLSL}
      spot = (corner() * 2. - 1.) * (1. + .5 / radius);
      vec3 right = normalize(vec3(-ball.z, 0., ball.x)), up = normalize(cross(right, ball.xyz));
      vec3 offset = (right * spot.x + up * spot.y) * radius * pixel * abs(ball.z);
      gl_Position = projection * vec4(ball.xyz + offset, 1.);`,
    fragment: BALL_FRAGMENT_GLSL,
  },
  lines: {
    varying: "vec4 color;",
    vertex: `
      vec4 end = seen(place);
      color = vec4(tint.rgb * .88, 1.) * tint.a * clearness(end.xyz) * presence(2. * weight * end.w / (pixel * abs(end.z)));
      gl_Position = projection * vec4(end.xyz, 1.);`,
    fragment: "result = color;",
  },
  ribbons: {
    varying: "vec4 color; vec3 extent; vec3 side;",
    vertex: `
      int first = gl_VertexID / 6 * 2, near = first + int(corner().y);
      vec4 start = seen(fetch(places, first)), end = seen(fetch(places, first + 1));
      vec4 point = near == first ? start : end;
      color = fetch(colors, near);
      color.rgb = mix(background, color.rgb, clearness(point.xyz));
      side = normalize(cross(end.xyz - start.xyz, start.xyz));
      float span = pixel * abs(point.z), radius = max(point.w, thinnest * span);
      // How far this is from the axis, the radius, and the size of a pixel here.
      extent = vec3((corner().x * 2. - 1.) * (max(radius, .5 * span) + .5 * span), radius, span);
      gl_Position = projection * vec4(point.xyz + side * extent.x, 1.);`,
    fragment: `
      float radius = extent.y / extent.z, across = clamp(extent.x / max(extent.y, extent.z), -1., 1.);
      float covered = clamp(max(radius, .5) - abs(extent.x) / extent.z + .5, 0., 1.);
      if (covered < .1) discard;
      vec3 normal = vec3(side.xy * across, sqrt(1. - across * across));
      result = vec4(shaded(color.rgb * .92, normal, .04), 1.) * color.a * covered * presence(2. * radius);`,
  },
  meshes: {
    varying: "vec4 color; vec3 normal;",
    vertex: `
      vec4 ball = fetch(places, gl_InstanceID), point = seen(vec4(ball.xyz + 2. * ball.w * place.xyz, 0.));
      color = fetch(colors, gl_InstanceID);
      color.rgb = mix(background, color.rgb, clearness(point.xyz));
      normal = mat3(toEye) * tint.xyz / scale;
      gl_Position = projection * vec4(point.xyz, 1.);`,
    fragment: "result = vec4(shaded(color.rgb, normalize(normal), .02), 1.) * color.a;",
  },
  // A picture on a quad, whose corner and sides are the columns of `toEye`.
  signs: {
    varying: "vec2 spot;",
    vertex: "spot = corner(); gl_Position = projection * toEye * vec4(spot, 0., 1.);",
    fragment: "result = texture(colors, vec2(spot.x, 1. - spot.y), -.5);",
  },
};
