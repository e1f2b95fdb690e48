// Vectors, rotations and placements.

/** @typedef {[number, number, number]} Vec3 */
/** @typedef {[number, number, number, number]} Quat */
/**
 * A rotation, then a uniform scale, then a translation.
 * @typedef {{ rotation: Quat, scale: number, position: Vec3 }} Placement
 */
/** @typedef {{ origin: Vec3, direction: Vec3 }} Ray */

/** @type {Quat} */
export const UNTURNED = [0, 0, 0, 1];
/** @type {Vec3} */
export const ORIGIN = [0, 0, 0];
/** @type {Vec3} */
export const RIGHT = [1, 0, 0];
/** @type {Vec3} */
export const UP = [0, 1, 0];
/** @type {Vec3} */
export const AHEAD = [0, 0, -1];

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
/** @type {(a: Vec3, b: Vec3, times?: number) => Vec3} */
export const add = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];
/** @type {(a: Vec3, b: Vec3) => Vec3} */
export const subtract = (a, b) => add(a, b, -1);
/** @type {(a: Vec3, times: number) => Vec3} */
export const scaled = (a, times) => add(ORIGIN, a, times);
/** @type {(a: Vec3, b: Vec3, share: number) => Vec3} */
export const between = (a, b, share) => add(a, subtract(b, a), share);
/** @type {(a: Vec3, b: Vec3) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vec3, b: Vec3) => Vec3} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(a: Vec3) => number} */
export const magnitude = (a) => Math.sqrt(dot(a, a));
/** @type {(a: Vec3) => Vec3} */
export const unit = (a) => scaled(a, 1 / (magnitude(a) || 1));

/** @type {(numbers: number[]) => Quat} */
export function rotationOf([x, y, z, w]) {
  const size = Math.hypot(x, y, z, w);
  return size > 1e-9 ? [x / size, y / size, z / size, w / size] : UNTURNED;
}

/** @type {(axis: Vec3, angle: number) => Quat} */
export const about = (axis, angle) => [...scaled(axis, Math.sin(angle / 2)), Math.cos(angle / 2)];
/** @type {(q: Quat) => Quat} */
export const conjugate = ([x, y, z, w]) => [-x, -y, -z, w];
/** The shortest turn from one direction to another. @type {(from: Vec3, to: Vec3) => Quat} */
export const arc = (from, to) => rotationOf([...cross(unit(from), unit(to)), 1 + dot(unit(from), unit(to))]);

/** `b`, and then `a`. @type {(a: Quat, b: Quat) => Quat} */
export function multiply([ax, ay, az, aw], [bx, by, bz, bw]) {
  return rotationOf([
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ]);
}

/** @type {(q: Quat, v: Vec3) => Vec3} */
export function rotate([x, y, z, w], v) {
  const twice = scaled(cross([x, y, z], v), 2);
  return add(add(v, twice, w), cross([x, y, z], twice));
}

/** @type {(placement: Placement, point: Vec3) => Vec3} */
export const transform = ({ rotation, scale, position }, point) => add(position, rotate(rotation, point), scale);

/** The placement that takes `point` to `place`. @type {(point: Vec3, place: Vec3, rotation: Quat, scale: number) => Placement} */
export function putting(point, place, rotation, scale) {
  return { rotation, scale, position: add(place, rotate(rotation, point), -scale) };
}

/** @type {(placement: Placement) => Placement} */
export const inverse = ({ rotation, scale, position }) => putting(position, ORIGIN, conjugate(rotation), 1 / scale);

/** `inner`, and then `outer`. @type {(outer: Placement, inner: Placement) => Placement} */
export function compose(outer, inner) {
  const rotation = multiply(outer.rotation, inner.rotation);
  return { rotation, scale: outer.scale * inner.scale, position: transform(outer, inner.position) };
}

/** The ray from a pose's origin. @type {(pose: Placement, direction?: Vec3) => Ray} */
export function rayFrom(pose, direction = AHEAD) {
  return { origin: pose.position, direction: unit(rotate(pose.rotation, direction)) };
}

/** Column by column, as WebGL takes it. @type {(placement: Placement) => number[]} */
export function matrixOf({ rotation, scale, position }) {
  const columns = [RIGHT, UP, scaled(AHEAD, -1)].flatMap((axis) => [...scaled(rotate(rotation, axis), scale), 0]);
  return [...columns, ...position, 1];
}

/** The point that has this index, among points of four numbers. @type {(points: Float32Array, index: number) => Vec3} */
export const pointAt = (points, index) => [points[4 * index], points[4 * index + 1], points[4 * index + 2]];
