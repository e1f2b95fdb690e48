// Which labels are shown, and where. None lies on another.

import { between, inverse, matrixOf, pointAt } from "./math.js";
import { isBehindGlobe } from "./picking.js";

/** @import { Placement, Vec3 } from "./math.js" */
/** @import { Viewer } from "./viewer.js" */
/**
 * A picture's size, the point that the eye looks at, and how long in it a length of 1 at a distance of 1 is.
 * @typedef {{ toEye: Placement, width: number, height: number, middle: number[], focal: number }} LabelPage
 */
/**
 * `x` and `y` are its middle in the picture. `rise` is how far that is above `point`, in the picture's units.
 * @typedef {{ text: string, kind: "vertex" | "chosen" | "edge", point: Vec3, x: number, y: number, rise: number, width: number }} Label
 */

export const LABEL_HEIGHT = 18;
/** A frame looks through no more vertices than this, and tries so many for each label that is wanted. */
const MAX_SCANNED = 60000;
const TRIES = 8;
const MAX_LABELS = 300;
const MAX_EDGE_LABELS = 60;
/** A selection has at least so many labels, even if the drawing has none. */
const LIT_LABELS = 20;

/** Sees points of the drawing in a picture. @type {(page: LabelPage) => (point: Vec3) => Vec3 | null} */
export function projector({ toEye, width, height, middle, focal }) {
  const m = matrixOf(toEye);
  // The result is the place, and how long a unit of the drawing is there.
  return ([x, y, z]) => {
    const zoom = -focal / (m[2] * x + m[6] * y + m[10] * z + m[14]);
    const across = middle[0] + zoom * (m[0] * x + m[4] * y + m[8] * z + m[12]);
    const down = middle[1] - zoom * (m[1] * x + m[5] * y + m[9] * z + m[13]);
    return zoom > 0 && across > 0 && across < width && down > 0 && down < height
      ? [across, down, zoom * toEye.scale]
      : null;
  };
}

/** @type {(viewer: Viewer, page: LabelPage, measure: (text: string) => number) => Label[]} */
export function placeLabels(viewer, page, measure) {
  const { drawing, selection, lit, hovered } = viewer;
  const [project, eye] = [projector(page), inverse(page.toEye).position];
  /** @type {Label[]} */
  const labels = [];
  const height = LABEL_HEIGHT * drawing.header.style.textScale;
  let tries = 0;
  /** @type {(text: string | undefined, kind: Label["kind"], point: Vec3, radius: number) => void} */
  const place = (text, kind, point, radius) => {
    const seen = text && project(point);
    if (!seen || isBehindGlobe(drawing, eye, point, radius)) return;
    tries++;
    const [width, rise] = [measure(text), radius && radius * seen[2] + height / 2];
    const [x, y] = [Math.min(Math.max(seen[0], width / 2), page.width - width / 2), seen[1] - rise];
    const overlaps = (/** @type {Label} */ other) =>
      Math.abs(other.x - x) < (other.width + width) / 2 + 2 && Math.abs(other.y - y) < height + 2;
    if (y > height / 2 && !labels.some(overlaps)) labels.push({ text, kind, point, x, y, rise, width });
  };

  const { most: wanted, first } = drawing.header.labels;
  const most = Math.min(lit ? Math.max(wanted, LIT_LABELS) : wanted, MAX_LABELS);
  const chosen = [...(hovered === null ? [] : [hovered]), ...(selection.length === 1 ? selection : [])];
  const neighbours = viewer.neighbours.map(({ vertex }) => vertex);
  const lists = [chosen, ...(lit ? [neighbours, selection] : [first, drawing.largestFirst])];
  const done = new Set();
  for (const list of lists) {
    for (let at = 0; at < Math.min(list.length, MAX_SCANNED); at++) {
      if (list !== chosen && (labels.length >= most + +(hovered !== null) || tries > TRIES * most)) break;
      const vertex = list[at];
      if (!viewer.vertices[vertex] || done.has(vertex)) continue;
      if (list !== drawing.largestFirst) done.add(vertex);
      const kind = list === chosen ? "chosen" : "vertex";
      place(drawing.labels[vertex], kind, pointAt(drawing.balls, vertex), drawing.balls[4 * vertex + 3]);
    }
  }

  const room = labels.length + MAX_EDGE_LABELS;
  tries = 0;
  for (const edge of drawing.edgeLabel ? drawing.thickestFirst.subarray(0, MAX_SCANNED) : []) {
    if (labels.length >= room || tries > TRIES * MAX_EDGE_LABELS) break;
    if (!viewer.edges[edge] || (lit && !viewer.lightsEdge(edge))) continue;
    const [from, to] = [drawing.bendOffsets[edge], drawing.bendOffsets[edge + 1]];
    const [source, target] = [drawing.sources[edge], drawing.targets[edge]].map((end) => pointAt(drawing.balls, end));
    const middle = from < to ? pointAt(drawing.bends, (from + to) >> 1) : between(source, target, 0.5);
    place(drawing.edgeLabel?.(edge), "edge", middle, 0);
  }
  return labels;
}
