// Text in a headset, which shows no elements: labels, and boards of rows that can be pointed at.

import { cssColor } from "../model/color.js";
import { add, compose, inverse, matrixOf, rayFrom } from "../model/math.js";

/** @import { Renderer } from "../draw/renderer.js" */
/** @import { Placement } from "../model/math.js" */
/** @import { Row } from "../model/rows.js" */
/** @typedef {Row & { isHeading?: boolean, act?: () => void }} BoardRow */
/** A picture, and its width as a multiple of its height. @typedef {{ texture: WebGLTexture, aspect: number }} Sign */

/** The height of a line of text in a sign's picture, and of its letters. */
const LINE = 56;
const LETTERS = 36;
/** A board's width, in lines, and the height of a line in metres. */
const BOARD_LINES = 9;
const LINE_METRES = 0.04;
/** The signs that have gone longest unused are dropped above this number. */
const MAX_SIGNS = 400;

export class Signs {
  /** @type {Map<string, Sign>} */
  #kept = new Map();
  #pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  #style = getComputedStyle(document.documentElement);

  /** @param {Renderer} renderer */
  constructor(renderer) {
    this.renderer = renderer;
  }

  /** A label, or with a colour a caption, which has no paper. @param {string} text @param {number} [color] */
  label(text, color) {
    return this.#sign(JSON.stringify([text, color]), (pen) => {
      const lines = text.split("\n").slice(0, 20);
      this.#resize(1, 1);
      this.#resize(Math.min(Math.max(...lines.map((it) => pen.measureText(it).width)) + 24, 2048), LINE * lines.length);
      if (color === undefined) this.#paper("--panel", 0, pen.canvas.height);
      pen.fillStyle = color === undefined ? this.#style.getPropertyValue("--ink") : cssColor(color);
      for (const [index, line] of lines.entries()) pen.fillText(line, 12, LINE * (index + 0.53), pen.canvas.width - 24);
    });
  }

  /** @param {BoardRow[]} rows @param {number | null} pointed */
  board(rows, pointed) {
    return this.#sign(JSON.stringify([rows, pointed]), (pen) => {
      const width = LINE * BOARD_LINES;
      this.#resize(width, LINE * rows.length);
      this.#paper("--panel", 0, pen.canvas.height);
      if (pointed !== null) this.#paper("--hover", LINE * pointed, LINE);
      rows.forEach(({ text, detail = "", color, isHeading }, index) => {
        const [y, left] = [LINE * (index + 0.53), color === undefined ? 20 : 58];
        const aside = this.#shortened(detail, width / 2);
        pen.fillStyle = this.#style.getPropertyValue("--quiet");
        pen.fillText(aside, width - 20 - pen.measureText(aside).width, y);
        if (!isHeading) pen.fillStyle = this.#style.getPropertyValue("--ink");
        pen.fillText(this.#shortened(text, width - left - 32 - pen.measureText(aside).width), left, y);
        if (color === undefined) return;
        pen.fillStyle = cssColor(color);
        pen.beginPath();
        pen.arc(32, y - 2, 12, 0, 2 * Math.PI);
        pen.fill();
      });
    });
  }

  /** Draws a sign about a pose's origin, as high as the pose's scale. @param {Sign} sign @param {Placement} toEye @param {ArrayLike<number>} projection */
  draw({ texture, aspect }, toEye, projection) {
    const corner = compose(toEye, { rotation: [0, 0, 0, 1], scale: 1, position: [-aspect / 2, -0.5, 0] });
    const matrix = matrixOf(corner).map((number, at) => (at < 3 ? number * aspect : number));
    this.renderer.drawSign(texture, matrix, projection);
  }

  clear() {
    for (const { texture } of this.#kept.values()) this.renderer.gl.deleteTexture(texture);
    this.#kept.clear();
  }

  /** @param {string} key @param {(pen: CanvasRenderingContext2D) => void} paint */
  #sign(key, paint) {
    const sign = this.#kept.get(key) ?? this.#upload(paint);
    this.#kept.delete(key);
    this.#kept.set(key, sign);
    for (const [oldest, { texture }] of this.#kept) {
      if (this.#kept.size <= MAX_SIGNS) break;
      this.renderer.gl.deleteTexture(texture);
      this.#kept.delete(oldest);
    }
    return sign;
  }

  /** @param {(pen: CanvasRenderingContext2D) => void} paint @returns {Sign} */
  #upload(paint) {
    const [{ gl }, { canvas }] = [this.renderer, this.#pen];
    paint(this.#pen);
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, canvas);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    gl.generateMipmap(gl.TEXTURE_2D);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
    return { texture, aspect: canvas.width / canvas.height };
  }

  /** @param {number} width @param {number} height */
  #resize(width, height) {
    Object.assign(this.#pen.canvas, { width, height });
    Object.assign(this.#pen, { font: `${LETTERS}px ${this.#style.fontFamily}`, textBaseline: "middle" });
  }

  /** @param {string} color @param {number} top @param {number} height */
  #paper(color, top, height) {
    this.#pen.fillStyle = this.#style.getPropertyValue(color);
    this.#pen.beginPath();
    this.#pen.roundRect(0, top, this.#pen.canvas.width, height, 14);
    this.#pen.fill();
  }

  /** @param {string} text @param {number} width */
  #shortened(text, width) {
    const letters = [...text].slice(0, 60);
    if (this.#pen.measureText(text).width <= width) return text;
    while (letters.length > 0 && this.#pen.measureText(`${letters.join("")}…`).width > width) letters.pop();
    return `${letters.join("")}…`;
  }
}

/** Rows that hang in the room, from the middle of their top. */
export class Board {
  /** @type {BoardRow[]} */
  rows = [];
  /** @type {number | null} */
  pointed = null;

  /** @param {Placement} top */
  constructor(top) {
    this.top = top;
  }

  /** Its middle, with its height as the scale. */
  get pose() {
    const scale = LINE_METRES * this.rows.length;
    return compose(this.top, { rotation: [0, 0, 0, 1], scale, position: [0, -scale / 2, 0] });
  }

  /** The row that a hand points at, and how far away it is. @param {Placement} aim */
  hit(aim) {
    const { origin, direction } = rayFrom(compose(inverse(this.top), aim));
    const distance = -origin[2] / direction[2];
    const [x, y] = add(origin, direction, distance);
    const row = Math.floor(-y / LINE_METRES);
    const isOn = distance > 0 && Math.abs(x) < (BOARD_LINES * LINE_METRES) / 2 && row >= 0 && row < this.rows.length;
    return isOn ? { row, distance } : null;
  }
}
