// What one person has chosen: the times that are shown, the selection, and the vertex that they point at.

import { ALL_TIME } from "./time.js";

/** @import { Drawing } from "./drawing.js" */
/** @import { TimeWindow } from "./time.js" */
/** @typedef {"time" | "selection" | "hover" | "playing"} Change */
/** `ways` has 1 for an edge that leads to it, and 2 for one that comes from it. @typedef {{ vertex: number, ways: number, edge: number }} Neighbour */

/** How long it takes to play all time. */
const PLAY_MILLISECONDS = 20000;
/** The share of all time that a window of events starts with. */
const EVENT_SHARE = 0.1;

export class Viewer {
  /** @type {((change: Change) => void)[]} */
  #listeners = [];
  /** The window's ends as shares of all time, unrounded, while it plays. */
  #played = [0, 0];

  /** @param {Drawing} drawing */
  constructor(drawing) {
    this.drawing = drawing;
    /** 1 for each element that lives in the window. */
    this.vertices = new Uint8Array(drawing.count).fill(1);
    this.edges = new Uint8Array(drawing.sources.length).fill(1);
    this.window = ALL_TIME;
    this.isPlaying = false;
    /** @type {number[]} */
    this.selection = [];
    /** Those of a selection of one, from the largest down. @type {Neighbour[]} */
    this.neighbours = [];
    /** With a selection: 2 for a vertex in it, 1 for a neighbour, and 0 for one that is dim. @type {Uint8Array | null} */
    this.lit = null;
    /** @type {number | null} */
    this.hovered = null;
  }

  /** @param {(change: Change) => void} listener */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /** @param {number[]} vertices */
  select(vertices) {
    this.selection = [...new Set(vertices)];
    this.#light();
    this.#tell("selection");
  }

  /** Adds a vertex to the selection, or takes it out. @param {number} vertex */
  toggle(vertex) {
    const others = this.selection.filter((other) => other !== vertex);
    this.select(others.length < this.selection.length ? others : [...others, vertex]);
  }

  /** @param {number | null} vertex */
  hover(vertex) {
    if (vertex === this.hovered) return;
    this.hovered = vertex;
    this.#tell("hover");
  }

  /** @param {TimeWindow} window */
  showTimes(window) {
    const { timeline, sources, targets } = this.drawing;
    if (!timeline || window.every((time, end) => time === this.window[end])) return;
    this.window = window;
    this.vertices = this.vertices.map((_, vertex) => +timeline.hasVertex(vertex, window));
    this.edges = this.edges.map((_, edge) => +timeline.hasEdge(edge, sources[edge], targets[edge], window));
    this.#light();
    this.#tell("time");
  }

  /** @param {boolean} isPlaying */
  play(isPlaying) {
    const { timeline } = this.drawing;
    if (!timeline) return;
    const [from, to] = this.window.map((time) => timeline.share(time));
    const width = to - from < 1 ? to - from : EVENT_SHARE * +timeline.hasEvents;
    this.#played = to < 1 ? [from, to] : [0, width];
    this.isPlaying = isPlaying;
    this.#tell("playing");
  }

  /** Moves a window that is playing. @param {number} milliseconds */
  advance(milliseconds) {
    const { timeline } = this.drawing;
    if (!timeline || !this.isPlaying) return;
    const step = Math.min(milliseconds / PLAY_MILLISECONDS, 1 - this.#played[1]);
    this.#played = this.#played.map((share) => share + step);
    const isOver = this.#played[1] > 1 - 1e-9;
    const [from, to] = this.#played.map((share) => timeline.at(share + (isOver ? 1e-9 : 0)));
    this.showTimes([from, to]);
    if (isOver) this.play(false);
  }

  /** Whether an edge is of the selected vertex, or among several. @param {number} edge */
  lightsEdge(edge) {
    const [source, target] = [this.lit?.[this.drawing.sources[edge]], this.lit?.[this.drawing.targets[edge]]];
    return this.selection.length === 1 ? source === 2 || target === 2 : source === 2 && target === 2;
  }

  #light() {
    const { sources, targets, balls, count } = this.drawing;
    const [only] = this.selection;
    /** @type {Map<number, Neighbour>} */
    const found = new Map();
    for (let edge = 0; this.selection.length === 1 && edge < sources.length; edge++) {
      if (!this.edges[edge] || (sources[edge] === only) === (targets[edge] === only)) continue;
      const [vertex, way] = sources[edge] === only ? [targets[edge], 1] : [sources[edge], 2];
      const ways = (found.get(vertex)?.ways ?? 0) | (this.drawing.isDirected(edge) ? way : 0);
      found.set(vertex, { vertex, ways, edge });
    }
    this.neighbours = [...found.values()].sort((a, b) => balls[4 * b.vertex + 3] - balls[4 * a.vertex + 3]);
    this.lit = null;
    if (this.selection.length === 0) return;
    this.lit = new Uint8Array(count);
    for (const vertex of found.keys()) this.lit[vertex] = 1;
    for (const vertex of this.selection) this.lit[vertex] = 2;
  }

  /** @param {Change} change */
  #tell(change) {
    for (const listener of this.#listeners) listener(change);
  }
}
