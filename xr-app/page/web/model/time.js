// When vertices and edges live.

import { clamp } from "./math.js";
import { offsetsOf } from "./unpack.js";

/** @import { ColumnReader, PackedLives, PackedTime } from "./unpack.js" */
/** Both ends are included. @typedef {[number, number]} TimeWindow */

const DAY = 86400;
/** @type {TimeWindow} */
export const ALL_TIME = [-Infinity, Infinity];

class Lives {
  /** @param {PackedLives} packed @param {Float64Array} times @param {ColumnReader} read */
  constructor({ counts, starts, lengths }, times, read) {
    const [first, length] = [read(starts), read(lengths)];
    this.offsets = offsetsOf(read(counts));
    this.starts = Float64Array.from(first, (place) => times[place]);
    this.ends = Float64Array.from(first, (place, index) => times[place + length[index]]);
  }

  /** The first moment from `time` on at which an element lives, or NaN. @param {number} element @param {number} time */
  next(element, time) {
    const last = this.offsets[element + 1];
    if (this.offsets[element] === last) return time;
    for (let index = this.offsets[element]; index < last; index++) {
      if (this.ends[index] >= time) return Math.max(time, this.starts[index]);
    }
    return NaN;
  }
}

export class Timeline {
  /** @param {PackedTime} packed @param {ColumnReader} read */
  constructor(packed, read) {
    const [low, high] = packed.times.map(read);
    const bits = new Int32Array(2 * low.length).map((_, at) => (at % 2 ? high : low)[at >> 1]);
    const times = new Float64Array(bits.buffer);
    const finite = times.filter(Number.isFinite);
    this.vertices = new Lives(packed.vertices, times, read);
    this.edges = new Lives(packed.edges, times, read);
    this.start = finite[0];
    this.end = finite[finite.length - 1];
    this.length = this.end - this.start || 1;
    this.areDates = packed.areDates;
    this.hasEvents = packed.hasEvents;
  }

  /** @param {number} vertex @param {TimeWindow} window */
  hasVertex(vertex, window) {
    return this.vertices.next(vertex, window[0]) <= window[1];
  }

  /**
   * Whether an edge and both its ends live together at some time of the window.
   * @param {number} edge @param {number} source @param {number} target @param {TimeWindow} window
   */
  hasEdge(edge, source, target, window) {
    for (let time = window[0]; time <= window[1]; ) {
      const next = this.vertices.next(source, this.vertices.next(target, this.edges.next(edge, time)));
      if (next === time) return true;
      time = next;
    }
    return false;
  }

  /** How far through all time a time is. @param {number} time */
  share(time) {
    return clamp((time - this.start) / this.length, 0, 1);
  }

  /** The time at a share of all time, as round as its caption. @param {number} share */
  at(share) {
    const dateStep = this.length >= 60 * DAY ? DAY : this.length >= 3600 ? 60 : 1;
    const step = this.areDates ? dateStep : 10 ** Math.min(0, Math.floor(Math.log10(this.length)) - 2);
    const time = Math.round((this.start + share * this.length) / step) * step;
    return share <= 0 ? this.start : share >= 1 ? this.end : clamp(Number(time.toPrecision(15)), this.start, this.end);
  }

  /** How many edges live in each part of all time, or vertices if no edge has a life. @param {number} parts */
  histogram(parts) {
    const { starts, ends } = this.edges.starts.length > 0 ? this.edges : this.vertices;
    const counts = new Array(parts + 1).fill(0);
    const partOf = (/** @type {number} */ time) => Math.min(Math.floor(this.share(time) * parts), parts - 1);
    starts.forEach((start, index) => {
      counts[partOf(start)]++;
      counts[partOf(ends[index]) + 1]--;
    });
    for (let part = 1; part < parts; part++) counts[part] += counts[part - 1];
    return counts.slice(0, parts);
  }

  /** @param {TimeWindow} window */
  caption([from, to]) {
    if (from <= this.start && to >= this.end) return "All time";
    const [first, last] = [from, to].map((time) => this.spell(Math.abs(time) < 1e300 ? time : this.at(time)));
    return first === last ? first : `${first} to ${last}`;
  }

  /** @param {number} time */
  spell(time) {
    const date = new Date(Math.round(time * 1000));
    if (!this.areDates || Number.isNaN(date.getTime())) return String(Number(time.toPrecision(12)));
    const [day, clock] = date.toISOString().split("T");
    return this.length >= 60 * DAY ? day : `${day} ${clock.slice(0, this.length >= 3600 ? 5 : 8)}`;
  }
}
