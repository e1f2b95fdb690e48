// What is drawn, as lists of points that each have a radius and a colour. A ball is one, and a segment two.

import { mixColors, withOpacity } from "../model/color.js";

/** @import { Viewer } from "../model/viewer.js" */
/**
 * The opaque pieces, and those that are seen through. Segments come from the thickest down.
 * @typedef {{ balls: Points[], segments: Points, arrows: Points }} Layer
 */
/** @typedef {{ solid: Layer, faint: Layer, lit: Points, props: Points, largestRadius: number }} Pieces */

/** The opacity and the size of what is outside the selection. */
const DIM_VERTEX = { opacity: 44, size: 0.7 };
const DIM_EDGE = { opacity: 44, size: 0.5 };
/** An opaque segment goes this many radii past a bend, which closes the gap on its outer side. */
const OVERSHOOT = 0.4;

export class Points {
  places = new Float32Array(64);
  colors = new Uint32Array(16);
  count = 0;

  /** @param {number} x @param {number} y @param {number} z @param {number} radius @param {number} color */
  add(x, y, z, radius, color) {
    if (this.count === this.colors.length) this.reserve(2 * this.count);
    const at = 4 * this.count;
    this.places[at] = x;
    this.places[at + 1] = y;
    this.places[at + 2] = z;
    this.places[at + 3] = radius;
    this.colors[this.count++] = color;
  }

  /** @param {number} count */
  reserve(count) {
    if (count <= this.colors.length) return;
    const { places, colors } = this;
    [this.places, this.colors] = [new Float32Array(4 * count), new Uint32Array(count)];
    this.places.set(places);
    this.colors.set(colors);
  }

  /** How many of its segments, from the first on, have at least this radius. @param {number} radius */
  thickerThan(radius) {
    let [low, high] = [0, this.count / 2];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.places[8 * middle + 3] >= radius) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** @type {(viewer: Viewer) => Pieces} */
export function piecesOf(viewer) {
  const { drawing, lit } = viewer;
  const { balls, colors, propEnds, propColors } = drawing;
  const [solid, faint] = [0, 1].map(() => ({
    balls: [null, ...drawing.meshes].map(() => new Points()),
    segments: new Points(),
    arrows: new Points(),
  }));
  const pieces = { solid, faint, lit: new Points(), props: new Points(), largestRadius: drawing.largestRadius };
  for (let vertex = 0, at = 0; vertex < drawing.count; vertex++, at += 4) {
    if (!viewer.vertices[vertex]) continue;
    const isDim = lit !== null && !lit[vertex];
    const color = lit ? withOpacity(colors[vertex], isDim ? DIM_VERTEX.opacity : 255) : colors[vertex];
    const list = (color >>> 24 === 255 ? solid : faint).balls[drawing.shapes[vertex]];
    list.add(balls[at], balls[at + 1], balls[at + 2], balls[at + 3] * (isDim ? DIM_VERTEX.size : 1), color);
  }
  addEdges(viewer, pieces);
  for (let at = 0; at < propEnds.length; at += 4) {
    pieces.props.add(propEnds[at], propEnds[at + 1], propEnds[at + 2], 0, propColors[at >> 3]);
  }
  return pieces;
}

/** @type {(viewer: Viewer, pieces: Pieces) => void} */
function addEdges(viewer, pieces) {
  const { balls, bends, bendOffsets, sources, targets, header, edgeLook } = viewer.drawing;
  const { edgeNeutral, edgeNeutralShare, arrowLength, arrowWidth } = header.style;
  const tints = viewer.drawing.colors.map((color) => {
    return withOpacity(mixColors(color, edgeNeutral, edgeNeutralShare), color >>> 24);
  });
  for (const edge of viewer.drawing.thickestFirst) {
    if (!viewer.edges[edge]) continue;
    const look = header.edges.looks[edgeLook[edge]];
    const isLit = viewer.lit !== null && viewer.lightsEdge(edge);
    const isDim = viewer.lit !== null && !isLit;
    const radius = look[0] * (isDim ? DIM_EDGE.size : 1);
    let first = look[1] ?? tints[sources[edge]];
    let last = look[1] ?? tints[targets[edge]];
    if (viewer.lit) {
      const opacity = isLit ? 255 : Math.min(DIM_EDGE.opacity, first >>> 24);
      first = withOpacity(first, opacity);
      last = withOpacity(last, opacity);
    }
    const layer = (first & last) >>> 24 === 255 ? pieces.solid : pieces.faint;
    const segments = isLit && viewer.selection.length === 1 ? pieces.lit : layer.segments;

    const overshoot = layer === pieces.solid ? OVERSHOOT * radius : 0;
    const count = bendOffsets[edge + 1] - bendOffsets[edge];
    for (let step = +look[3]; step <= count; step += look[3] ? 2 : 1) {
      const from = step === 0 ? balls : bends;
      const to = step === count ? balls : bends;
      const a = 4 * (step === 0 ? sources[edge] : bendOffsets[edge] + step - 1);
      const b = 4 * (step === count ? targets[edge] : bendOffsets[edge] + step);
      const [x, y, z] = [from[a], from[a + 1], from[a + 2]];
      const [dx, dy, dz] = [to[b] - x, to[b + 1] - y, to[b + 2] - z];
      const length = Math.sqrt(dx * dx + dy * dy + dz * dz);
      const startColor = step === 0 ? first : mixColors(first, last, step / (count + 1));
      const endColor = step === count ? last : mixColors(first, last, (step + 1) / (count + 1));
      // A ball is drawn flat, so a segment stops where its surface would be.
      const start = (step === 0 ? from[a + 3] * insetOf(viewer, sources[edge]) : -overshoot) / length;
      let end = 1 - (step === count ? to[b + 3] * insetOf(viewer, targets[edge]) : -overshoot) / length;
      if (look[2] && step === count && length > to[b + 3]) {
        const tip = 1 - to[b + 3] / length;
        const before = step === 0 ? from[a + 3] : radius;
        const room = length - before - to[b + 3];
        const head = Math.max(Math.min(room - Math.min(before, 0.4 * room), 2 * radius * arrowLength), 0);
        const base = Math.min(Math.max(head / 2, 1.4 * radius), radius * arrowWidth);
        end = tip - head / length;
        layer.arrows.add(x + dx * end, y + dy * end, z + dz * end, base, last);
        layer.arrows.add(x + dx * tip, y + dy * tip, z + dz * tip, 0, last);
      }
      if (!(start < end && length > 0)) continue;
      segments.add(x + dx * start, y + dy * start, z + dz * start, radius, startColor);
      segments.add(x + dx * end, y + dy * end, z + dz * end, radius, endColor);
    }
  }
}

/** The share of a vertex's radius that is certainly inside it. @type {(viewer: Viewer, vertex: number) => number} */
function insetOf({ drawing, lit }, vertex) {
  return (drawing.shapes[vertex] === 0 ? 0.92 : 0.3) * (lit && !lit[vertex] ? DIM_VERTEX.size : 1);
}
