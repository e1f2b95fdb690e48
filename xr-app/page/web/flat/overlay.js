// Labels, captions and the ring round the selection, as elements over the picture.

import { cssColor } from "../model/color.js";
import { placeLabels, projector } from "../model/labels.js";
import { pointAt } from "../model/math.js";
import { byId, element } from "./dom.js";

/** @import { LabelPage } from "../model/labels.js" */
/** @import { Header } from "../model/unpack.js" */
/** @import { Viewer } from "../model/viewer.js" */

const LETTER_SIZE = 12;
/** In pixels: the sizes at which a caption is shown. */
const CAPTION_SIZES = [5, 400];
const MAX_CAPTIONS = 300;

export class Overlay {
  #root = byId("labels");
  #ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  /** @type {Map<string, number>} */
  #widths = new Map();
  #used = 0;

  /** @param {Header["style"]} style */
  constructor({ font, textScale, hasHalos }) {
    this.#root.style.fontSize = `${LETTER_SIZE * textScale}px`;
    if (font) this.#root.style.fontFamily = `${JSON.stringify(font)}, system-ui, sans-serif`;
    this.#root.classList.toggle("halos", hasHalos);
    const { fontSize, fontFamily } = getComputedStyle(this.#root);
    this.#ruler.font = `${fontSize} ${fontFamily}`;
  }

  /** How wide a label is. @param {string} text */
  measure = (text) => {
    const width = this.#widths.get(text) ?? this.#ruler.measureText(text).width + 10;
    this.#widths.set(text, width);
    return width;
  };

  /** @param {Viewer} viewer @param {LabelPage} page */
  show(viewer, page) {
    const { drawing, hovered, selection } = viewer;
    const project = projector(page);
    this.#used = 0;
    for (const { at, text, height, color } of drawing.header.props.captions) {
      const seen = project(at);
      const size = seen ? height * seen[2] : 0;
      if (!seen || size < CAPTION_SIZES[0] || size > CAPTION_SIZES[1] || this.#used > MAX_CAPTIONS) continue;
      this.#put("caption", text, seen[0], seen[1], `font-size: ${size}px; color: ${cssColor(color)}`);
    }
    for (const vertex of new Set([hovered, selection.length === 1 ? selection[0] : null])) {
      const seen = vertex !== null && viewer.vertices[vertex] && project(pointAt(drawing.balls, vertex));
      if (seen) this.#put("ring", "", seen[0], seen[1], `padding: ${drawing.balls[4 * vertex + 3] * seen[2] + 2}px`);
    }
    for (const { kind, text, x, y } of placeLabels(viewer, page, this.measure))
      this.#put(`label ${kind}`, text, x, y, "");
    while (this.#root.children.length > this.#used) this.#root.lastChild?.remove();
  }

  /** @param {string} className @param {string} text @param {number} x @param {number} y @param {string} style */
  #put(className, text, x, y, style) {
    const old = /** @type {HTMLElement | undefined} */ (this.#root.children[this.#used++]);
    const item = old ?? this.#root.appendChild(element("bdi", ""));
    if (item.className !== className) item.className = className;
    if (item.textContent !== text) item.textContent = text;
    item.style.cssText = `transform: translate(${x.toFixed(1)}px, ${y.toFixed(1)}px) translate(-50%, -50%); ${style}`;
  }
}
