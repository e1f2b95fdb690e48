// Finding the vertex that a ray points at.

import { dot, magnitude, subtract, unit } from "./math.js";

/** @import { Drawing } from "./drawing.js" */
/** @import { Ray, Vec3 } from "./math.js" */
/** @import { Viewer } from "./viewer.js" */

/** How far a ray goes before an opaque sphere, such as a globe, stops it. @type {(drawing: Drawing, ray: Ray) => number} */
function freeLength(drawing, { origin, direction }) {
  let length = Infinity;
  for (const { centre, radius, color } of drawing.header.props.spheres) {
    const offset = subtract(centre, origin);
    const along = dot(offset, direction);
    const entry = along - Math.sqrt(radius ** 2 - dot(offset, offset) + along ** 2);
    if (entry > 0 && color >>> 24 === 255) length = Math.min(length, entry);
  }
  return length;
}

/** Whether a globe hides a ball from an eye. @type {(drawing: Drawing, origin: Vec3, centre: Vec3, radius: number) => boolean} */
export function isBehindGlobe(drawing, origin, centre, radius) {
  const offset = subtract(centre, origin);
  return freeLength(drawing, { origin, direction: unit(offset) }) < magnitude(offset) - 2 * radius;
}

/**
 * The first vertex on the ray, or else the one nearest to it within an angle. A lit one wins over a dim one.
 * @type {(viewer: Viewer, ray: Ray, tolerance: number) => { vertex: number, distance: number } | null}
 */
export function pick({ drawing, vertices, lit }, { origin, direction }, tolerance) {
  const { balls } = drawing;
  let [best, least] = [/** @type {{ vertex: number, distance: number } | null} */ (null), Infinity];
  for (let vertex = 0; vertex < drawing.count; vertex++) {
    const x = balls[4 * vertex] - origin[0];
    const y = balls[4 * vertex + 1] - origin[1];
    const z = balls[4 * vertex + 2] - origin[2];
    const radius = balls[4 * vertex + 3];
    const distance = x * direction[0] + y * direction[1] + z * direction[2];
    const miss = (Math.sqrt(Math.max(x * x + y * y + z * z - distance * distance, 0)) - radius) / distance;
    if (distance <= 0 || miss > tolerance || !vertices[vertex]) continue;
    const cost = (miss > 0 ? 1 + miss / tolerance : distance / (1 + distance)) + (lit && !lit[vertex] ? 2 : 0);
    const centre = /** @type {Vec3} */ ([x + origin[0], y + origin[1], z + origin[2]]);
    if (cost < least && !isBehindGlobe(drawing, origin, centre, radius)) [best, least] = [{ vertex, distance }, cost];
  }
  return best;
}
