// The flat picture. It draws a frame only when something has changed.

import { Camera } from "./camera.js";
import { Overlay } from "./overlay.js";

/** @import { Renderer } from "../draw/renderer.js" */

/** A phone's third pixel a point costs much, and shows little. */
const MAX_PIXEL_RATIO = 2;
/** A frame that takes longer than this moves flights and time on by only this much. */
const LONGEST_STEP = 250;

export class Picture {
  #overlay = new Overlay();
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
    this.camera = new Camera(renderer.viewer.drawing, () => {
      this.request();
      this.onMove();
    });
    this.#measure();
    new ResizeObserver(() => this.#measure()).observe(canvas);
    renderer.viewer.listen(() => this.request());
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => {
      renderer.restore();
      this.request();
    });
  }

  /** Shows the whole drawing, whatever size the window takes. */
  rest() {
    this.camera.set(this.camera.whole());
    this.camera.isAtRest = true;
  }

  request() {
    if (this.#isRequested || this.isPaused) return;
    this.#isRequested = true;
    requestAnimationFrame((time) => this.#draw(time));
  }

  #measure() {
    const { clientWidth, clientHeight } = this.canvas;
    [this.camera.width, this.camera.height] = [Math.max(clientWidth, 1), Math.max(clientHeight, 1)];
    if (this.camera.isAtRest) this.rest();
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
    if (this.isPaused) return;
    if (this.#last !== null) this.request();

    const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * ratio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const { toEye, projection, focal } = camera;
    renderer.begin(null, false);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    renderer.drawScene({ toEye, projection, height: gl.drawingBufferHeight, focus: 1 });
    this.#overlay.show(viewer, { toEye, width: camera.width, height: camera.height, focal });
    canvas.classList.toggle("pointing", viewer.hovered !== null);
  }
}
