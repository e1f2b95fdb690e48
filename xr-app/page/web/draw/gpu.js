// WebGL's programs, buffers and textures.

import { COMMON_GLSL, ROW_BITS, VERTEX_GLSL } from "./shaders.js";

/** @import { Mesh } from "../model/drawing.js" */
/** @import { Points } from "./pieces.js" */
/** @import { Shader } from "./shaders.js" */
/** @typedef {Record<string, number | ArrayLike<number>>} Uniforms */

export class Program {
  /** @type {Map<string, WebGLUniformLocation | null>} */
  #locations = new Map();

  /** @param {WebGL2RenderingContext} gl @param {Shader} shader */
  constructor(gl, { varying, vertex, fragment }) {
    this.gl = gl;
    this.program = gl.createProgram();
    const declared = (/** @type {string} */ way) => varying.replace(/[^;]+;/g, `${way} $&`);
    /** @type {[number, string][]} */
    const sources = [
      [gl.VERTEX_SHADER, `${VERTEX_GLSL} ${declared("out")} void main() {${vertex}}`],
      [gl.FRAGMENT_SHADER, `${declared("in")} out vec4 result; void main() {${fragment}}`],
    ];
    const shaders = sources.map(([stage, source]) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
      gl.shaderSource(shader, COMMON_GLSL + source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
      return shader;
    });
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS) && !gl.isContextLost()) {
      throw new Error([gl.getProgramInfoLog(this.program), ...shaders.map((it) => gl.getShaderInfoLog(it))].join("\n"));
    }
    gl.useProgram(this.program);
    gl.uniform1i(gl.getUniformLocation(this.program, "places"), 1);
  }

  /** @param {Uniforms} uniforms */
  use(uniforms) {
    const { gl } = this;
    gl.useProgram(this.program);
    for (const [name, value] of Object.entries(uniforms)) {
      if (!this.#locations.has(name)) this.#locations.set(name, gl.getUniformLocation(this.program, name));
      const location = this.#locations.get(name) ?? null;
      if (typeof value === "number") gl.uniform1f(location, value);
      else if (value.length === 16) gl.uniformMatrix4fv(location, false, Array.from(value));
      else gl[value.length === 2 ? "uniform2fv" : "uniform3fv"](location, Array.from(value));
    }
  }
}

/** Vertex arrays and textures, each made when first bound and kept until `clear`. */
export class Uploads {
  /** @type {Map<Points | Mesh, WebGLVertexArrayObject>} */
  #arrays = new Map();
  /** @type {Map<Points, WebGLTexture[]>} */
  #textures = new Map();
  /** @type {WebGLBuffer[]} */
  #buffers = [];

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
  }

  /** @param {Points | Mesh} source */
  bindBuffers(source) {
    const { gl } = this;
    const known = this.#arrays.get(source);
    const array = known ?? gl.createVertexArray();
    gl.bindVertexArray(array);
    if (known) return;
    this.#arrays.set(source, array);
    if ("corners" in source) {
      this.#attribute(0, source.positions, 3, gl.FLOAT);
      this.#attribute(1, source.normals, 3, gl.FLOAT);
      this.#buffer(gl.ELEMENT_ARRAY_BUFFER, source.corners);
    } else {
      this.#attribute(0, source.places.subarray(0, 4 * source.count), 4, gl.FLOAT);
      this.#attribute(1, source.colors.subarray(0, source.count), 4, gl.UNSIGNED_BYTE);
    }
  }

  /** The colours go to unit 0, and the places to unit 1. @param {Points} points */
  bindTextures(points) {
    const { gl } = this;
    const known = this.#textures.get(points);
    const textures = known ?? [gl.createTexture(), gl.createTexture()];
    this.#textures.set(points, textures);
    const [width, height] = [Math.min(points.count, 2 ** ROW_BITS), Math.ceil(points.count / 2 ** ROW_BITS)];
    points.reserve(width * height);
    for (const slot of [1, 0]) {
      gl.activeTexture(gl.TEXTURE0 + slot);
      gl.bindTexture(gl.TEXTURE_2D, textures[slot]);
      if (known) continue;
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      const [format, type] = slot ? [gl.RGBA32F, gl.FLOAT] : [gl.RGBA8, gl.UNSIGNED_BYTE];
      const data = slot ? points.places : new Uint8Array(points.colors.buffer);
      gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, gl.RGBA, type, data);
    }
  }

  clear() {
    for (const array of this.#arrays.values()) this.gl.deleteVertexArray(array);
    for (const texture of [...this.#textures.values()].flat()) this.gl.deleteTexture(texture);
    for (const buffer of this.#buffers.splice(0)) this.gl.deleteBuffer(buffer);
    this.#arrays.clear();
    this.#textures.clear();
  }

  /** @param {number} location @param {ArrayBufferView} data @param {number} size @param {number} type */
  #attribute(location, data, size, type) {
    this.#buffer(this.gl.ARRAY_BUFFER, data);
    this.gl.enableVertexAttribArray(location);
    this.gl.vertexAttribPointer(location, size, type, type !== this.gl.FLOAT, 0, 0);
  }

  /** @param {number} target @param {ArrayBufferView} data */
  #buffer(target, data) {
    const buffer = this.gl.createBuffer();
    this.#buffers.push(buffer);
    this.gl.bindBuffer(target, buffer);
    this.gl.bufferData(target, data, this.gl.STATIC_DRAW);
  }
}
