// Holding the drawing. It follows one hand rigidly. With two, both held points stay in the hands.

import {
  arc,
  between,
  clamp,
  compose,
  inverse,
  magnitude,
  multiply,
  putting,
  subtract,
  transform,
} from "../model/math.js";

/** @import { Placement } from "../model/math.js" */

/** The least and the greatest radius of the drawing, in metres. */
const ROOM_RADII = [0.02, 2000];
/** Hands that are closer than this, in metres, have no line between them. */
const LEAST_GAP = 0.02;

/** Where the drawing is once the hands that hold it have moved. @type {(placement: Placement, before: Placement[], after: Placement[]) => Placement} */
export function carried(placement, before, after) {
  if (after.length === 0) return placement;
  if (after.length === 1) return compose(after[0], compose(inverse(before[0]), placement));
  const [old, now] = [before, after].map(([first, second]) => ({
    middle: between(first.position, second.position, 0.5),
    line: subtract(second.position, first.position),
  }));
  if (Math.min(magnitude(old.line), magnitude(now.line)) < LEAST_GAP) return placement;
  const scale = clamp((placement.scale * magnitude(now.line)) / magnitude(old.line), ROOM_RADII[0], ROOM_RADII[1]);
  const rotation = multiply(arc(old.line, now.line), placement.rotation);
  return putting(transform(inverse(placement), old.middle), now.middle, rotation, scale);
}
