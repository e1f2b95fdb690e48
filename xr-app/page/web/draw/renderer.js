// Drawing what a viewer sees, for one eye at a time.

import { channels } from "../model/color.js";
import { EDGE_PARTS } from "../model/drawing.js";
import { magnitude, matrixOf } from "../model/math.js";
import { Program, Uploads } from "./gpu.js";
import { Points, piecesOf } from "./pieces.js";
import { SHADERS } from "./shaders.js";

/** @import { Mesh } from "../model/drawing.js" */
/** @import { Placement } from "../model/math.js" */
/** @import { Viewer } from "../model/viewer.js" */
/** @import { Uniforms } from "./gpu.js" */
/** @import { Layer, Pieces } from "./pieces.js" */
/**
 * `height` is in pixels. `focus` is how far away the person looks, in the eye's units.
 * @typedef {{ toEye: Placement, projection: ArrayLike<number>, height: number, focus: number }} Eye
 */

/** In pixels: the radius from which a segment is a ribbon, and the radius up to which balls are points. */
const MIN_RIBBON_RADIUS = 0.6;
const MAX_POINT_RADIUS = 28;
/** In pixels: the least radius of the selected vertex's edges, and the radius of a prop's lines. */
const LIT_RADIUS = 0.7;
const PROP_RADIUS = 0.6;
/**
 * Blending a line that covers less of a pixel than this gives false hues. As in the editor, a haze of
 * very many such lines is drawn as a sample of them, each as opaque as all that it stands for.
 */
const FAINTEST = 0.03;
const MIN_HAZE = 20000;

export class Renderer {
  /** @type {Map<keyof typeof SHADERS, Program>} */
  #programs = new Map();
  /** @type {Pieces | null} */
  #pieces = null;
  /** @type {Uniforms} */
  #uniforms = {};

  /** @param {WebGL2RenderingContext} gl @param {Viewer} viewer */
  constructor(gl, viewer) {
    this.gl = gl;
    this.viewer = viewer;
    // What is on the GPU for good, until the viewer changes, and for one frame.
    this.fixed = new Uploads(gl);
    this.current = new Uploads(gl);
    this.passing = new Uploads(gl);
    const { header, surfaces } = viewer.drawing;
    this.background = channels(header.style.background).slice(0, 3);
    this.surfaces = surfaces.map(({ mesh, color }) => {
      const place = new Points();
      place.add(0, 0, 0, 0.5, color);
      return { mesh, place, isOpaque: color >>> 24 === 255 };
    });
    viewer.listen((change) => {
      if (change === "time" || change === "selection") this.#pieces = null;
    });
  }

  /** Forgets all that was on a context that has been lost. */
  forget() {
    this.#programs.clear();
    for (const uploads of [this.fixed, this.current, this.passing]) uploads.clear();
  }

  /** Starts a frame. @param {WebGLFramebuffer | null} framebuffer @param {boolean} showsRoom */
  begin(framebuffer, showsRoom) {
    const { gl } = this;
    const [red, green, blue] = showsRoom ? [0, 0, 0] : this.background;
    this.passing.clear();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.clearColor(red, green, blue, +!showsRoom);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** @param {Eye} eye */
  drawScene(eye) {
    const { gl, viewer } = this;
    if (!this.#pieces) {
      this.current.clear();
      this.#pieces = piecesOf(viewer);
    }
    const { solid, faint, lit, props, largestRadius } = this.#pieces;
    const [away, { scale }] = [magnitude(eye.toEye.position), eye.toEye];
    const fogStart = Math.max(away - 0.3 * scale, eye.focus);
    const pixel = this.#look(eye, viewer.drawing.isFlat ? [1e20, 2e20] : [fogStart, fogStart + 1.2 * scale]);
    const hasPoints = largestRadius * scale < MAX_POINT_RADIUS * pixel * (away - scale) * 0.7;
    const least = (MIN_RIBBON_RADIUS * pixel * eye.focus) / scale;

    for (const layer of [solid, faint]) {
      gl.depthMask(layer === solid);
      for (const { mesh, place, isOpaque } of this.surfaces) {
        if (isOpaque === (layer === solid)) this.#drawMeshes(mesh, place, this.fixed);
      }
      this.#drawBalls(layer, hasPoints);
      const ribbons = layer.segments.thickerThan(least);
      this.#drawQuads("ribbons", layer.segments, ribbons, this.current);
      this.#drawQuads("ribbons", layer.arrows, layer.arrows.thickerThan(least), this.current);
      gl.depthMask(false);
      this.#drawLines(layer.segments, ribbons, (pixel * eye.focus) / scale);
    }
    this.#drawQuads("ribbons", props, props.count / 2, this.current, PROP_RADIUS);
    this.#drawQuads("ribbons", lit, lit.count / 2, this.current, LIT_RADIUS);
  }

  /** Draws balls and segments that last for one frame. @param {Eye} eye @param {Points} balls @param {Points} segments */
  drawPassing(eye, balls, segments) {
    this.#look(eye, [1e20, 2e20]);
    this.gl.depthMask(true);
    this.#drawQuads("discs", balls, balls.count, this.passing);
    this.gl.depthMask(false);
    this.#drawQuads("ribbons", segments, segments.count / 2, this.passing);
  }

  /**
   * Draws a picture over all else. `toEye` takes the unit square to where it is.
   * @param {WebGLTexture} texture @param {number[]} toEye @param {ArrayLike<number>} projection
   */
  drawSign(texture, toEye, projection) {
    const { gl } = this;
    this.#program("signs").use({ toEye, projection });
    gl.disable(gl.DEPTH_TEST);
    gl.bindVertexArray(null);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.drawArrays(gl.TRIANGLES, 0, 6);
  }

  /** Sets the uniforms of what follows, and gives the slope of a pixel. @param {Eye} eye @param {number[]} fog */
  #look({ toEye, projection, height }, fog) {
    const pixel = 2 / (projection[5] * height);
    this.#uniforms = {
      toEye: matrixOf(toEye),
      projection,
      scale: toEye.scale,
      pixel,
      fog,
      lighting: +!this.viewer.drawing.header.style.isUnlit,
      background: this.background,
    };
    this.gl.enable(this.gl.DEPTH_TEST);
    return pixel;
  }

  /** @param {keyof typeof SHADERS} name */
  #program(name) {
    const program = this.#programs.get(name) ?? new Program(this.gl, SHADERS[name]);
    this.#programs.set(name, program);
    return program;
  }

  /** @param {Layer} layer @param {boolean} hasPoints */
  #drawBalls({ balls: [spheres, ...others] }, hasPoints) {
    if (hasPoints) this.#drawPlain("points", spheres, 0, spheres.count);
    else this.#drawQuads("discs", spheres, spheres.count, this.current);
    for (const [shape, places] of others.entries()) {
      this.#drawMeshes(this.viewer.drawing.meshes[shape], places, this.current);
    }
  }

  /** @param {Points} segments @param {number} first @param {number} span What a pixel is in the drawing. */
  #drawLines(segments, first, span) {
    const least = segments.places[4 * segments.count - 1] ?? 0;
    const thinnest = Math.max(segments.thickerThan(1.001 * least), first);
    const count = segments.count / 2 - thinnest;
    const parts = count < MIN_HAZE ? EDGE_PARTS : Math.ceil((EDGE_PARTS * 2 * least) / span / FAINTEST);
    const share = Math.min(parts / EDGE_PARTS, 1);
    this.#drawPlain("lines", segments, 2 * first, 2 * (thinnest - first));
    this.#drawPlain("lines", segments, 2 * thinnest, 2 * Math.round(count * share), 1 / share);
  }

  /** @param {"points" | "lines"} name @param {Points} points @param {number} first @param {number} count */
  #drawPlain(name, points, first, count, weight = 1) {
    if (count === 0) return;
    this.#program(name).use({ ...this.#uniforms, weight });
    this.current.bindBuffers(points);
    this.gl.drawArrays(name === "points" ? this.gl.POINTS : this.gl.LINES, first, count);
  }

  /** @param {"discs" | "ribbons"} name @param {Points} points @param {number} count @param {Uploads} uploads */
  #drawQuads(name, points, count, uploads, thinnest = 0) {
    if (count === 0) return;
    this.#program(name).use({ ...this.#uniforms, thinnest });
    uploads.bindTextures(points);
    this.gl.bindVertexArray(null);
    this.gl.drawArrays(this.gl.TRIANGLES, 0, 6 * count);
  }

  /** @param {Mesh} mesh @param {Points} places @param {Uploads} uploads */
  #drawMeshes(mesh, places, uploads) {
    const { gl } = this;
    if (places.count === 0) return;
    this.#program("meshes").use(this.#uniforms);
    uploads.bindTextures(places);
    this.fixed.bindBuffers(mesh);
    gl.enable(gl.CULL_FACE);
    gl.drawElementsInstanced(gl.TRIANGLES, mesh.corners.length, gl.UNSIGNED_INT, 0, places.count);
    gl.disable(gl.CULL_FACE);
  }
}
