// What stands in the room: the drawing, its labels, a menu to its left and the card to its right.

import { LABEL_HEIGHT, placeLabels } from "../model/labels.js";
import {
  AHEAD,
  about,
  add,
  compose,
  conjugate,
  inverse,
  magnitude,
  multiply,
  ORIGIN,
  putting,
  RIGHT,
  rotate,
  subtract,
  transform,
  UP,
  unit,
} from "../model/math.js";
import { cardOf, categoryRows, grouped } from "../model/rows.js";
import { Board } from "./signs.js";

/** @import { Label } from "../model/labels.js" */
/** @import { Placement, Quat, Vec3 } from "../model/math.js" */
/** @import { Row } from "../model/rows.js" */
/** @import { Shot } from "../model/unpack.js" */
/** @import { Viewer } from "../model/viewer.js" */
/** @import { BoardRow, Sign, Signs } from "./signs.js" */

/** In metres: where the drawing's middle starts, seen from the head, and its radius. @type {Vec3} */
const HOME = [0, -0.1, -1.1];
const HOME_RADIUS = 0.5;
/** The boards stand this far round from the drawing, in radians, and have their tops here. */
const BOARD_ANGLE = 0.64;
/** @type {Vec3} */
const BOARD_TOP = [0, 0.2, -1.1];
const CARD_MEMBERS = 10;
const MENU_VIEWPOINTS = 6;
/** Labels are placed as in a picture of this size and focal length, and again after so many milliseconds. */
const LABEL_PAGE = { width: 1400, height: 1200, middle: [700, 600], focal: 620 };
const LABEL_PERIOD = 400;
const MAX_ROOM_CAPTIONS = 100;

/** The upright rotation whose −Z points along `direction`. @type {(direction: Vec3, isLevel: boolean) => Quat} */
function facing(direction, isLevel) {
  const [x, y, z] = unit(direction);
  return multiply(about(UP, Math.atan2(-x, -z)), about(RIGHT, isLevel ? 0 : Math.asin(y)));
}

export class Room {
  /** @type {Label[]} */
  #labels = [];
  #labelledAt = -Infinity;
  #isStale = true;

  /** @param {Viewer} viewer @param {Placement} head @param {Quat} orientation The flat camera's. @param {() => void} leave */
  constructor(viewer, head, orientation, leave) {
    this.viewer = viewer;
    this.head = head;
    this.leave = leave;
    /** Where the drawing is. */
    this.placement = head;
    this.menu = new Board(head);
    this.card = new Board(head);
    this.show({ target: ORIGIN, orientation, distance: -HOME[2] / HOME_RADIUS });
  }

  /** Puts a shot's target before the person, with the boards to each side. @param {Shot} shot */
  show({ target, orientation, distance }) {
    const stance = { ...this.head, rotation: facing(rotate(this.head.rotation, AHEAD), true) };
    this.placement = compose(stance, putting(target, HOME, conjugate(orientation), -HOME[2] / distance));
    [this.menu.top, this.card.top] = [BOARD_ANGLE, -BOARD_ANGLE].map((angle) => {
      return compose(stance, { rotation: about(UP, angle), scale: 1, position: rotate(about(UP, angle), BOARD_TOP) });
    });
  }

  /** Has the boards and the labels made again. */
  outdate() {
    this.#isStale = true;
  }

  /**
   * The signs of a frame, each with its pose in the room.
   * @param {Signs} signs @param {number} time @returns {[Sign, Placement][]}
   */
  signsAt(signs, time) {
    const { viewer, head, placement } = this;
    const line = LABEL_HEIGHT * viewer.drawing.header.style.textScale;
    if (this.#isStale) [this.menu.rows, this.card.rows] = [this.#menuRows(), this.#cardRows()];
    if (this.#isStale || time > this.#labelledAt + LABEL_PERIOD) {
      const page = { ...LABEL_PAGE, toEye: compose(inverse(head), placement) };
      this.#labels = placeLabels(viewer, page, (text) => line * (0.5 + 0.36 * text.length));
      [this.#labelledAt, this.#isStale] = [time, false];
    }
    /** @type {(point: Vec3, place: (distance: number) => number[]) => Placement} */
    const upright = (point, place) => {
      const position = transform(placement, point);
      const offset = subtract(position, head.position);
      const [rotation, [rise, scale]] = [facing(offset, false), place(magnitude(offset))];
      return { rotation, scale, position: add(position, rotate(rotation, UP), rise) };
    };

    /** @type {[Sign, Placement][]} */
    const shown = [];
    for (const { at, text, height, color } of viewer.drawing.header.props.captions.slice(0, MAX_ROOM_CAPTIONS)) {
      const size = 1.5 * height * placement.scale * text.split("\n").length;
      shown.push([signs.label(text, color), upright(at, () => [0, size])]);
    }
    for (const { text, point, rise } of this.#labels) {
      const pose = upright(point, (distance) => [rise, line].map((it) => (it * distance) / LABEL_PAGE.focal));
      shown.push([signs.label(text), pose]);
    }
    for (const board of [this.menu, this.card]) {
      if (board.rows.length > 0) shown.push([signs.board(board.rows, board.pointed), board.pose]);
    }
    return shown;
  }

  /** @param {Row} row @returns {BoardRow} */
  #selecting(row) {
    const { vertices } = row;
    return { ...row, act: vertices && (() => this.viewer.select(vertices())) };
  }

  /** @returns {BoardRow[]} */
  #menuRows() {
    const { viewer } = this;
    const { header, timeline } = viewer.drawing;
    const whole = { target: ORIGIN, orientation: viewer.drawing.front, distance: -HOME[2] / HOME_RADIUS };
    const viewpoints = header.viewpoints.slice(0, MENU_VIEWPOINTS);
    const playing = { text: viewer.isPlaying ? "Pause" : "Play", act: () => viewer.play(!viewer.isPlaying) };
    return [
      { text: document.title, isHeading: true },
      { text: "Leave", act: this.leave },
      { text: "Whole drawing", act: () => this.show(whole) },
      ...viewpoints.map(([text, shot]) => ({ text, act: () => this.show(shot) })),
      ...(timeline ? [playing, { text: timeline.caption(viewer.window), isHeading: true }] : []),
      ...header.legends.flatMap((legend) => [
        { text: legend.title, detail: "range" in legend ? legend.range.join(" to ") : "", isHeading: true },
        ...categoryRows(viewer.drawing, legend).map((row) => this.#selecting(row)),
        ...(legend.kind === "ramp" ? legend.range : []).map((text, end) => {
          return { text, color: legend.kind === "ramp" ? legend.colors.at(-end) : undefined };
        }),
      ]),
    ];
  }

  /** @returns {BoardRow[]} */
  #cardRows() {
    const card = cardOf(this.viewer, CARD_MEMBERS);
    if (!card) return [];
    return [
      { text: card.title },
      ...card.values.slice(0, CARD_MEMBERS).map((row) => ({ ...row, isHeading: true })),
      ...(card.heading ? [{ text: card.heading, isHeading: true }] : []),
      ...card.members.map((row) => this.#selecting(row)),
      ...(card.more > 0 ? [{ text: `${grouped(card.more)} more`, isHeading: true }] : []),
    ];
  }
}
