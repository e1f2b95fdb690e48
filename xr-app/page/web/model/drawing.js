// The drawing, which never changes. All of it lies in the unit sphere.

import { about, multiply, RIGHT, subtract, UNTURNED, UP, unit } from "./math.js";
import { Timeline } from "./time.js";
import { offsetsOf } from "./unpack.js";

/** @import { Vec3 } from "./math.js" */
/** @import { Column, ColumnReader, Header, PackedMesh, PackedTexts } from "./unpack.js" */
/** @typedef {{ positions: Float32Array, normals: Float32Array, corners: Uint32Array }} Mesh */

/** Edges of one radius come in so many parts, each of which is a fair sample of them. */
export const EDGE_PARTS = 4;

export class Drawing {
  /** @param {Header} header @param {ColumnReader} read */
  constructor(header, read) {
    const { vertices, edges, props, labels, step } = header;
    this.header = header;
    this.labels = labels.vertices;
    this.count = this.labels.length;

    const look = read(vertices.look);
    /** Each vertex's centre and radius. */
    this.balls = readPoints(vertices.points, step, read);
    this.colors = new Uint32Array(this.count);
    this.shapes = new Uint8Array(this.count);
    look.forEach((place, vertex) => {
      [this.balls[4 * vertex + 3], this.colors[vertex], this.shapes[vertex]] = vertices.looks[place];
    });
    this.largestRadius = vertices.looks.reduce((most, [radius]) => Math.max(most, radius), 0);
    this.globe = props.spheres.at(0);
    this.isFlat = !this.globe && this.balls.every((number, at) => at % 4 !== 2 || number === this.balls[2]);

    this.sources = read(edges.sources);
    this.targets = read(edges.targets);
    this.edgeLook = read(edges.look);
    this.bendOffsets = offsetsOf(read(edges.bends));
    this.bends = readPoints(edges.points, step, read);
    this.edgeLabel = labels.edges && readTexts(labels.edges, read);
    this.thickestFirst = descending(this.edgeLook, edges.looks, EDGE_PARTS);
    this.largestFirst = descending(look, vertices.looks, 1);

    this.meshes = header.shapes.map((mesh) => readMesh(mesh, read));
    this.surfaces = props.surfaces.map(({ mesh, color }) => ({ mesh: readMesh(mesh, read), color }));
    this.propEnds = readPoints(props.ends, step, read);
    this.propColors = read(props.colors);
    this.fields = new Map(header.fields.map(({ name, texts }) => [name, readTexts(texts, read)]));
    this.timeline = header.time && new Timeline(header.time, read);

    const mean = (/** @type {number} */ axis) =>
      this.balls.reduce((sum, number, at) => (at % 4 === axis ? sum + number / this.count : sum), 0);
    /** The orientation of a camera that has not been turned. */
    this.front = this.above([mean(0), mean(1), mean(2)]) ?? UNTURNED;
  }

  /** With a globe: the orientation of a camera that looks down on a point, with north up. @param {Vec3} point */
  above(point) {
    if (!this.globe) return null;
    const [x, y, z] = unit(subtract(point, this.globe.centre));
    return multiply(about(UP, Math.atan2(x, z)), about(RIGHT, -Math.asin(y)));
  }

  /** What a vertex is called, even one without a label. @param {number} vertex */
  title(vertex) {
    return this.labels[vertex] || "(no label)";
  }

  /** @param {number} edge */
  isDirected(edge) {
    return this.header.edges.looks[this.edgeLook[edge]][2];
  }

  /** The vertices that have this value on their cards. @param {string} field @param {string} value */
  having(field, value) {
    const text = this.fields.get(field);
    return [...this.largestFirst.filter((vertex) => text?.(vertex) === value)];
  }
}

/** Four numbers a point, of which the last is free. @type {(axes: Column[], step: number, read: ColumnReader) => Float32Array} */
function readPoints(axes, step, read) {
  const points = new Float32Array(4 * axes[0].count);
  axes.map(read).forEach((column, axis) => {
    for (let index = 0; index < column.length; index++) points[4 * index + axis] = column[index] * step;
  });
  return points;
}

/** @type {(texts: PackedTexts, read: ColumnReader) => (element: number) => string | undefined} */
function readTexts({ values, places }, read) {
  const column = read(places);
  return (element) => values[column[element] - 1];
}

/** @type {(mesh: PackedMesh, read: ColumnReader) => Mesh} */
function readMesh({ step, positions, normals, corners }, read) {
  const [points, directions] = [positions, normals].map(read).map((axes) => {
    return Float32Array.from(axes, (_, at) => step * axes[((at % 3) * axes.length) / 3 + Math.floor(at / 3)]);
  });
  return { positions: points, normals: directions, corners: Uint32Array.from(read(corners)) };
}

/**
 * The elements by falling radius, in a counting sort. Those of one radius are dealt at random into `parts`.
 * @type {(look: Int32Array, looks: [number, ...unknown[]][], parts: number) => Int32Array}
 */
function descending(look, looks, parts) {
  const radii = [...new Set(looks.map(([radius]) => radius))].sort((a, b) => b - a);
  const rankOfLook = looks.map(([radius]) => radii.indexOf(radius));
  const ranks = look.map((place, at) => rankOfLook[place] * parts + ((Math.imul(at, 0x9e3779b1) >>> 16) % parts));
  const counts = new Int32Array(radii.length * parts);
  for (const rank of ranks) counts[rank]++;
  const [next, order] = [offsetsOf(counts), new Int32Array(look.length)];
  for (let element = 0; element < look.length; element++) order[next[ranks[element]]++] = element;
  return order;
}
