// The camera of the flat page, which looks at a point from a distance.

import {
  AHEAD,
  about,
  add,
  between,
  clamp,
  conjugate,
  dot,
  inverse,
  multiply,
  ORIGIN,
  pointAt,
  putting,
  RIGHT,
  rayFrom,
  rotate,
  rotationOf,
  subtract,
  UNTURNED,
  UP,
} from "../model/math.js";

/** @import { Drawing } from "../model/drawing.js" */
/** @import { Vec3 } from "../model/math.js" */
/** @import { Shot } from "../model/unpack.js" */

/** The tangent of half the field of view, across the picture's shorter side. */
const REACH = 0.36;
/** The near plane, as a share of the distance. */
const NEAR = 0.02;
const DISTANCES = [1e-5, 100];
const FLIGHT_MILLISECONDS = 600;
/** A close view is at least so many of its first vertex's radii away. */
const CLOSEST = 32;
/** The share of the picture that a fitted drawing takes. */
const FILL = 0.88;

export class Camera {
  /** @type {{ from: Shot, to: Shot, share: number } | null} */
  #flight = null;
  /** @type {Shot} */
  shot = { target: ORIGIN, orientation: UNTURNED, distance: 3 };
  /** The picture's size, in CSS pixels. */
  width = 1;
  height = 1;
  /** How much of its top, right and bottom lies under panels. The target is in the middle of the rest. */
  margins = { top: 0, right: 0, bottom: 0 };
  /** Whether it shows the whole drawing because nobody has moved it, so that it may follow the window's size. */
  isAtRest = false;

  /** @param {Drawing} drawing @param {() => void} moved */
  constructor(drawing, moved) {
    this.drawing = drawing;
    this.moved = moved;
  }

  get focal() {
    return Math.min(this.width, this.height) / 2 / REACH;
  }

  get middle() {
    const { top, right, bottom } = this.margins;
    return [(this.width - right) / 2, (this.height + top - bottom) / 2];
  }

  /** The share of the distance that is above the globe, if there is one. */
  get clearance() {
    return Math.max(1 - (this.drawing.globe?.radius ?? 0) / this.shot.distance, 2 * NEAR);
  }

  get isFlying() {
    return this.#flight !== null;
  }

  /** In the eye's units, the target is 1 away. */
  get toEye() {
    const { target, orientation, distance } = this.shot;
    return putting(target, AHEAD, conjugate(orientation), 1 / distance);
  }

  /** It has no far plane. */
  get projection() {
    const [x, y] = [this.width, this.height].map((side) => (2 * this.focal) / side);
    const [left, down] = [1 - (2 * this.middle[0]) / this.width, (2 * this.middle[1]) / this.height - 1];
    return [x, 0, 0, 0, 0, y, 0, 0, left, down, -1, -1, 0, 0, -2 * NEAR, 0];
  }

  /** The ray through a point of the picture. @param {number} x @param {number} y */
  ray(x, y) {
    return rayFrom(inverse(this.toEye), [x - this.middle[0], this.middle[1] - y, -this.focal]);
  }

  /** @param {Partial<Shot>} changes */
  set(changes) {
    this.shot = { ...this.shot, ...changes };
    this.shot.distance = clamp(this.shot.distance, DISTANCES[0], DISTANCES[1]);
    [this.#flight, this.isAtRest] = [null, false];
    this.moved();
  }

  /** Turns the drawing about its upright, and tilts it. @param {number} across @param {number} down */
  orbit(across, down) {
    const { orientation } = this.shot;
    // Near a globe, the ground keeps up with the pointer and no more.
    const rate = Math.min(1, (this.clearance / (1 - this.clearance)) * 0.22);
    const turn = about(UP, -across * rate * (Math.sign(rotate(orientation, UP)[1]) || 1));
    this.set({ orientation: multiply(turn, multiply(orientation, about(RIGHT, -down * rate))) });
  }

  /** Moves the drawing by so many pixels. @param {number} across @param {number} down */
  pan(across, down) {
    const { target, orientation, distance } = this.shot;
    this.set({ target: add(target, rotate(orientation, [-across, down, 0]), distance / this.focal) });
  }

  /** Enlarges the drawing about a point of the picture. @param {number} factor */
  zoom(factor, x = this.middle[0], y = this.middle[1]) {
    const ground = this.drawing.globe?.radius;
    if (ground) {
      const height = (this.shot.distance * this.clearance) / factor;
      return this.set({ distance: ground + Math.max(height, 2 * NEAR * ground) });
    }
    const [across, down] = [x - this.middle[0], y - this.middle[1]];
    this.pan(-across, -down);
    this.set({ distance: this.shot.distance / factor });
    this.pan(across, down);
  }

  /** @param {Shot} shot */
  flyTo(shot) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return this.set(shot);
    this.set({});
    this.#flight = { from: this.shot, to: shot, share: 0 };
  }

  /** @param {number} milliseconds */
  advance(milliseconds) {
    if (!this.#flight) return;
    const { from, to } = this.#flight;
    const share = Math.min(this.#flight.share + milliseconds / FLIGHT_MILLISECONDS, 1);
    const eased = share * share * (3 - 2 * share);
    const sign = Math.sign(from.orientation.reduce((sum, part, at) => sum + part * to.orientation[at], 0)) || 1;
    this.set({
      target: between(from.target, to.target, eased),
      orientation: rotationOf(from.orientation.map((part, at) => part + (sign * to.orientation[at] - part) * eased)),
      distance: from.distance * (to.distance / from.distance) ** eased,
    });
    if (share < 1) this.#flight = { from, to, share };
  }

  /** The whole drawing, from the front. */
  whole() {
    const { balls, bends, propEnds, globe, front } = this.drawing;
    if (globe) return this.#fit([balls, bends], globe.centre, front, 1.2 * globe.radius);
    const corners = this.drawing.surfaces.flatMap(({ mesh }) =>
      mesh.positions.length > 12 ? [] : [...mesh.positions],
    );
    const planes = Float32Array.from(corners.flatMap((number, at) => (at % 3 === 2 ? [number, 0] : [number])));
    return this.#fit([balls, bends, propEnds, planes], ORIGIN, front, 1.5);
  }

  /** A close view of some vertices, with `centre` in the middle. @param {number[]} vertices @param {Vec3} centre */
  closeUp(vertices, centre) {
    const { balls, globe } = this.drawing;
    const points = Float32Array.from(vertices.flatMap((vertex) => [...balls.subarray(4 * vertex, 4 * vertex + 4)]));
    const orientation = this.drawing.above(centre) ?? this.shot.orientation;
    const least = Math.min(CLOSEST * (points[3] ?? 0), 3) + 1.05 * (globe?.radius ?? 0);
    return this.#fit([points], globe?.centre ?? centre, orientation, least);
  }

  /**
   * @param {Float32Array[]} lists Balls, as four numbers each.
   * @param {Vec3} target @param {Shot["orientation"]} orientation @param {number} least
   * @returns {Shot}
   */
  #fit(lists, target, orientation, least) {
    const [right, up, ahead] = [RIGHT, UP, AHEAD].map((axis) => rotate(orientation, axis));
    const { top, right: aside, bottom } = this.margins;
    const free = [this.width - aside, this.height - top - bottom].map((side) => Math.max(side, 1));
    const [wide, high] = free.map((side) => (FILL * side) / 2 / this.focal);
    let distance = least;
    for (const list of lists) {
      for (let index = 0; index < list.length / 4; index++) {
        const offset = subtract(pointAt(list, index), target);
        const reach = Math.max(Math.abs(dot(offset, right)) / wide, Math.abs(dot(offset, up)) / high);
        distance = Math.max(distance, reach + list[4 * index + 3] / Math.min(wide, high) - dot(offset, ahead));
      }
    }
    return { target, orientation, distance };
  }
}
