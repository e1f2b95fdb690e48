// What controllers and bare hands do.
//
// All can be done with `select`, which is a trigger or a pinch: one that stays in place is a click,
// and one that moves holds the drawing. On a Vision Pro a source lasts only for its one pinch.

import { Points } from "../draw/pieces.js";
import {
  AHEAD,
  about,
  add,
  compose,
  inverse,
  magnitude,
  multiply,
  rayFrom,
  rotate,
  subtract,
  UP,
  unit,
} from "../model/math.js";
import { pick } from "../model/picking.js";
import { carried } from "./hold.js";

/** @import { Placement } from "../model/math.js" */
/** @import { Room } from "./room.js" */
/** What a hand points at, how far away that is, and what a click does. @typedef {{ distance: number, vertex: number | null, act?: () => void }} Target */
/**
 * `pose` is where the hand was last, or at the press while that may yet be a click. It is first
 * taken in the frame after the press, since the closing fingers move a bare hand.
 * @typedef {{ buttons: Set<string>, pose: Placement | null, isHolding: boolean, target: Target }} Press
 */

/** A press that moves further than this, in metres, is no click. */
const CLICK_TRAVEL = 0.03;
/** By how many radians a ray may miss a vertex. */
const RAY_TOLERANCE = 0.02;
/** The length of a ray that meets nothing. */
const FREE_RAY = 0.6;
/** At a stick's full tilt, in radians and in metres a second. Less than `STICK_REST` is no tilt. */
const STICK_SPEEDS = [1.6, 1];
const STICK_REST = 0.2;
const HAND_COLOR = 0xffc8b4a8;
const RAY_COLOR = 0xffffc878;

/** @type {(pose: { transform: XRRigidTransform }) => Placement} */
export function placementOf({ transform: { position, orientation } }) {
  const { x, y, z, w } = orientation;
  return { rotation: [x, y, z, w], scale: 1, position: [position.x, position.y, position.z] };
}

export class Hands {
  /** @type {Map<XRInputSource, Press>} */
  #presses = new Map();
  /** The hands and their rays, as of the last `update`. */
  balls = new Points();
  rays = new Points();

  /** @param {XRSession} session @param {XRReferenceSpace} space @param {Room} room */
  constructor(session, space, room) {
    this.session = session;
    this.space = space;
    this.room = room;
    for (const button of /** @type {const} */ (["select", "squeeze"])) {
      session.addEventListener(`${button}start`, (event) => this.#press(event, button));
      session.addEventListener(`${button}end`, (event) => this.#release(event, button));
    }
    session.addEventListener("inputsourceschange", ({ removed }) => {
      for (const source of removed) this.#presses.delete(source);
    });
  }

  /** @param {XRFrame} frame @param {number} seconds Since the last one. */
  update(frame, seconds) {
    const { room } = this;
    /** @type {Placement[][]} */
    const [before, after] = [[], []];
    for (const [source, press] of this.#presses) {
      const pose = this.#poses(frame, source)?.grip;
      // A hand that is lost lets go, so that the drawing does not jump when it is found.
      if (!pose) this.#presses.delete(source);
      if (!pose) continue;
      press.pose ??= pose;
      press.isHolding ||=
        this.#presses.size > 1 || magnitude(subtract(pose.position, press.pose.position)) > CLICK_TRAVEL;
      if (!press.isHolding) continue;
      before.push(press.pose);
      after.push(pose);
      press.pose = pose;
    }
    room.placement = carried(room.placement, before, after);

    [this.balls, this.rays, room.menu.pointed, room.card.pointed] = [new Points(), new Points(), null, null];
    let hovered = null;
    for (const source of this.session.inputSources) {
      const poses = this.#poses(frame, source);
      if (!poses) continue;
      this.#steer(source.gamepad?.axes ?? [], seconds);
      const press = this.#presses.get(source);
      const target = press?.isHolding ? null : (press?.target ?? this.#target(poses.aim));
      hovered = target?.vertex ?? hovered;
      if (source.targetRayMode === "tracked-pointer") this.#sketch(frame, source, poses.aim, target);
    }
    room.viewer.hover(hovered);
  }

  /** @param {XRInputSourceEvent} event @param {string} button */
  #press({ frame, inputSource }, button) {
    const poses = this.#poses(frame, inputSource);
    if (!poses) return;
    const fresh = { buttons: new Set(), pose: null, isHolding: false, target: this.#target(poses.aim) };
    const press = this.#presses.get(inputSource) ?? fresh;
    press.buttons.add(button);
    press.isHolding ||= button === "squeeze";
    this.#presses.set(inputSource, press);
  }

  /** @param {XRInputSourceEvent} event @param {string} button */
  #release({ inputSource }, button) {
    const press = this.#presses.get(inputSource);
    if (!press?.buttons.delete(button) || press.buttons.size > 0) return;
    this.#presses.delete(inputSource);
    if (!press.isHolding) press.target.act?.();
  }

  /** @param {XRFrame} frame @param {XRInputSource} source */
  #poses(frame, { targetRaySpace, gripSpace, hand }) {
    // A bare hand's grip turns as its fingers close, and its wrist does not.
    const holding = hand?.get("wrist") ?? gripSpace ?? targetRaySpace;
    const [aim, grip] = [targetRaySpace, holding].map((it) => frame.getPose(it, this.space));
    return aim && { aim: placementOf(aim), grip: placementOf(grip ?? aim) };
  }

  /** It also marks the row of a board that is pointed at. @param {Placement} aim @returns {Target} */
  #target(aim) {
    const { viewer, placement, menu, card } = this.room;
    for (const board of [menu, card]) {
      const hit = board.hit(aim);
      if (!hit) continue;
      const { act } = board.rows[hit.row];
      if (act) board.pointed = hit.row;
      return { distance: hit.distance, vertex: null, act };
    }
    const hit = pick(viewer, rayFrom(compose(inverse(placement), aim)), RAY_TOLERANCE);
    const distance = hit ? hit.distance * placement.scale : FREE_RAY;
    return { distance, vertex: hit?.vertex ?? null, act: () => viewer.select(hit ? [hit.vertex] : []) };
  }

  /** A stick's X turns the drawing, and its Y pushes and pulls it. @param {readonly number[]} axes @param {number} seconds */
  #steer(axes, seconds) {
    const [turn, pull] = STICK_SPEEDS.map((speed, axis) => {
      const tilt = axes[2 + axis] ?? 0;
      return Math.abs(tilt) > STICK_REST ? tilt * speed * seconds : 0;
    });
    const { placement, head } = this.room;
    const [x, , z] = rotate(head.rotation, AHEAD);
    const position = add(placement.position, unit([x, 0, z]), -pull);
    this.room.placement = { ...placement, position, rotation: multiply(about(UP, turn), placement.rotation) };
  }

  /** @param {XRFrame} frame @param {XRInputSource} source @param {Placement} aim @param {Target | null} target */
  #sketch(frame, source, aim, target) {
    for (const joint of source.hand?.values() ?? []) {
      const pose = frame.getJointPose?.(joint, this.space);
      if (pose) this.balls.add(...placementOf(pose).position, 0.7 * (pose.radius ?? 0.008), HAND_COLOR);
    }
    if (!source.hand) this.balls.add(...aim.position, 0.008, HAND_COLOR);
    if (!target) return;
    const { origin, direction } = rayFrom(aim);
    this.rays.add(...origin, 0.0012, RAY_COLOR);
    this.rays.add(...add(origin, direction, target.distance), 0.0012, RAY_COLOR & 0x60ffffff);
  }
}
