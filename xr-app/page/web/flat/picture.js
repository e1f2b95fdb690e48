// The flat picture. It draws a frame only when something has changed.

import { Camera } from "./camera.js";
import { byId } from "./dom.js";
import { Overlay } from "./overlay.js";

/** @import { Renderer } from "../draw/renderer.js" */

/** A phone's third pixel a point costs much, and shows little. */
const MAX_PIXEL_RATIO = 2;
/** A frame that takes longer than this moves flights and time on by only this much. */
const LONGEST_STEP = 250;

export class Picture {
  #overlay;
  #isRequested = false;
  /** The time of the last frame, while something moves by itself. @type {number | null} */
  #last = null;
  /** Whether a headset has the context. */
  isPaused = false;
  /** Is called when the camera has moved. */
  onMove = () => {};

  /** @param {HTMLCanvasElement} canvas @param {Renderer} renderer */
  constructor(canvas, renderer) {
    this.canvas = canvas;
    this.renderer = renderer;
    this.#overlay = new Overlay(renderer.viewer.drawing.header.style);
    this.camera = new Camera(renderer.viewer.drawing, () => {
      this.request();
      this.onMove();
    });
    new ResizeObserver(() => this.#measure()).observe(canvas);
    renderer.viewer.listen(() => this.request());
    canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault();
      renderer.forget();
    });
    canvas.addEventListener("webglcontextrestored", () => this.request());
  }

  /** Shows the whole drawing, whatever size the window takes. */
  rest() {
    this.camera.isAtRest = true;
    this.#measure();
  }

  request() {
    if (this.#isRequested || this.isPaused) return;
    this.#isRequested = true;
    requestAnimationFrame((time) => this.#draw(time));
  }

  #measure() {
    const { camera, canvas } = this;
    [camera.width, camera.height] = [Math.max(canvas.clientWidth, 1), Math.max(canvas.clientHeight, 1)];
    const [legend, isWide] = [byId("legend"), camera.width > camera.height];
    camera.margins = {
      top: isWide ? 0 : byId("search").getBoundingClientRect().bottom,
      right: isWide && legend.hasAttribute("open") ? legend.offsetWidth : 0,
      bottom: byId("timeline").offsetHeight,
    };
    if (camera.isAtRest) {
      camera.set(camera.whole());
      camera.isAtRest = true;
    }
    this.request();
  }

  /** @param {number} time */
  #draw(time) {
    const { canvas, camera, renderer } = this;
    const { gl, viewer } = renderer;
    const step = Math.min(time - (this.#last ?? time), LONGEST_STEP);
    camera.advance(step);
    viewer.advance(step);
    this.#isRequested = false;
    this.#last = camera.isFlying || viewer.isPlaying ? time : null;
    if (this.isPaused || gl.isContextLost()) return;
    if (this.#last !== null) this.request();

    const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * ratio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const { toEye, projection, middle, focal } = camera;
    renderer.begin(null, false);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    renderer.drawScene({ toEye, projection, height: gl.drawingBufferHeight, focus: camera.clearance });
    this.#overlay.show(viewer, { toEye, width: camera.width, height: camera.height, middle, focal });
    canvas.classList.toggle("pointing", viewer.hovered !== null);
  }
}
