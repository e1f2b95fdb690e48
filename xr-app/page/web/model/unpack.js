// Reading the bytes that `src/packing.rs` writes. The header's types are those of `src/drawing`.

/** @import { Quat, Vec3 } from "./math.js" */
/** @typedef {{ at: number, count: number, width: number, delta: boolean }} Column */
/** @typedef {{ values: string[], places: Column }} PackedTexts */
/** @typedef {{ step: number, positions: Column, normals: Column, corners: Column }} PackedMesh */
/** @typedef {{ counts: Column, starts: Column, lengths: Column }} PackedLives */
/** @typedef {{ target: Vec3, orientation: Quat, distance: number }} Shot */
/** @typedef {{ at: Vec3, text: string, height: number, color: number }} Caption */
/** @typedef {{ centre: Vec3, radius: number, color: number }} Sphere */
/** @typedef {{ value: string, hub: number | null, count: number, color?: number, shape?: string }} Category */
/**
 * @typedef {{ of: "vertices" | "edges", by: string, title: string } & (
 *   | { kind: "swatches", swatches: Category[], more: number }
 *   | { kind: "ramp", range: string[], colors: number[] }
 *   | { kind: "sizes", range: string[], sizes: number[] }
 *   | { kind: "fading", range: string[], opacities: number[] }
 * )} Legend
 */
/**
 * @typedef {object} PackedTime
 * @property {Column[]} times
 * @property {PackedLives} vertices
 * @property {PackedLives} edges
 * @property {boolean} areDates
 * @property {[number, number] | null} window
 * @property {boolean} hasEvents
 */
/**
 * @typedef {object} Header
 * @property {number} step
 * @property {Record<"background" | "edgeNeutral" | "edgeNeutralShare" | "arrowLength" | "arrowWidth", number>
 *   & { isUnlit: boolean, hasHalos: boolean, textScale: number, font: string | null }} style
 * @property {{ points: Column[], look: Column, looks: [number, number, number][] }} vertices
 * @property {Record<"sources" | "targets" | "look" | "bends", Column>
 *   & { points: Column[], looks: [number, number | null, boolean, boolean][] }} edges
 * @property {PackedMesh[]} shapes
 * @property {{ ends: Column[], colors: Column, surfaces: { mesh: PackedMesh, color: number }[],
 *   spheres: Sphere[], captions: Caption[] }} props
 * @property {{ vertices: string[], edges: PackedTexts | null, most: number, first: number[] }} labels
 * @property {{ name: string, texts: PackedTexts }[]} fields
 * @property {Legend[]} legends
 * @property {PackedTime | null} time
 * @property {Shot | null} start
 * @property {[string, Shot][]} viewpoints
 * @property {string} acknowledgement
 */
/** @typedef {(column: Column) => Int32Array} ColumnReader */

/** @type {(base64: string) => Promise<[Header, ColumnReader]>} */
export async function unpack(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const end = bytes.indexOf(10);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  return [header, (column) => readColumn(bytes.subarray(end + 1), column)];
}

/** @type {(bytes: Uint8Array, column: Column) => Int32Array} */
function readColumn(bytes, { at, count, width, delta }) {
  const numbers = new Int32Array(count);
  for (let byte = 0; byte < width; byte++) {
    for (let index = 0; index < count; index++) numbers[index] |= bytes[at + byte * count + index] << (8 * byte);
  }
  for (let index = 0, sum = 0; delta && index < count; index++) {
    sum = (sum + ((numbers[index] >>> 1) ^ -(numbers[index] & 1))) | 0;
    numbers[index] = sum;
  }
  return numbers;
}

/** Where each of some runs begins, and where the last one ends. @type {(lengths: Int32Array) => Int32Array} */
export function offsetsOf(lengths) {
  const offsets = new Int32Array(lengths.length + 1);
  for (let index = 0; index < lengths.length; index++) offsets[index + 1] = offsets[index] + lengths[index];
  return offsets;
}
