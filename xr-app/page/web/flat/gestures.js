// What the mouse, fingers and keys do to the picture.

import { pick } from "../model/picking.js";

/** @import { Viewer } from "../model/viewer.js" */
/** @import { Camera } from "./camera.js" */

/** In pixels: how far a click may move, and how far it may miss a vertex by. A finger has three times each. */
const CLICK_SLOP = 4;
const PICK_SLOP = 6;
/** The angle of a drag across the picture's shorter side, and the pixels that an arrow key drags. */
const FULL_TURN = 3.6;
const KEY_DRAG = 20;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, number>} */
const ZOOMS = { "+": 1.25, "=": 1.25, "-": 0.8 };

/** @type {(canvas: HTMLElement, viewer: Viewer, camera: Camera, approach: () => void) => void} */
export function followGestures(canvas, viewer, camera, approach) {
  /** @type {Map<number, number[]>} */
  const pressed = new Map();
  let travel = 0;

  /** @type {(event: MouseEvent) => number} */
  const coarseness = (event) => (event instanceof PointerEvent && event.pointerType === "touch" ? 3 : 1);
  /** @type {(event: MouseEvent) => number | null} */
  const vertexAt = (event) => {
    const tolerance = (PICK_SLOP * coarseness(event)) / camera.focal;
    return pick(viewer, camera.ray(event.offsetX, event.offsetY), tolerance)?.vertex ?? null;
  };
  /** A flat drawing pans where another turns. @type {(across: number, down: number, isOtherWay: boolean) => void} */
  const drag = (across, down, isOtherWay) => {
    const angle = FULL_TURN / Math.min(camera.width, camera.height);
    if (isOtherWay === viewer.drawing.isFlat) camera.orbit(across * angle, down * angle);
    else camera.pan(across, down);
  };

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    travel = pressed.size === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  canvas.addEventListener("pointermove", (event) => {
    const [x, y] = [event.offsetX, event.offsetY];
    const before = pressed.get(event.pointerId);
    if (!before) return viewer.hover(vertexAt(event));
    const [across, down] = [x - before[0], y - before[1]];
    travel = Math.max(travel, Math.hypot(across, down));
    if (travel <= CLICK_SLOP * coarseness(event)) return;
    travel = Infinity;
    viewer.hover(null);
    pressed.set(event.pointerId, [x, y]);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return drag(across, down, event.shiftKey || event.buttons > 1);
    const [gap, old] = [[x, y], before].map((at) => Math.max(Math.hypot(at[0] - other[0], at[1] - other[1]), 1));
    camera.pan(across / 2, down / 2);
    camera.zoom(gap / old, (x + other[0]) / 2, (y + other[1]) / 2);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (!pressed.delete(event.pointerId) || travel === Infinity || event.button !== 0) return;
    const vertex = vertexAt(event);
    if (!(event.shiftKey || event.ctrlKey || event.metaKey)) viewer.select(vertex === null ? [] : [vertex]);
    else if (vertex !== null) viewer.toggle(vertex);
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => viewer.hover(null));
  canvas.addEventListener("dblclick", approach);
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());

  /** @type {(event: WheelEvent) => void} */
  const wheel = (event) => {
    // Inside a notebook the wheel scrolls, until the picture has been clicked.
    if (window.parent !== window && !document.hasFocus() && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A touchpad's pinch comes as a wheel with Ctrl, in small steps.
    camera.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.0015)), event.offsetX, event.offsetY);
  };
  canvas.addEventListener("wheel", wheel, { passive: false });

  document.addEventListener("keydown", (event) => {
    if (event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, zoom] = [ARROWS[event.key], ZOOMS[event.key]];
    if (arrow) drag(KEY_DRAG * arrow[0], KEY_DRAG * arrow[1], event.shiftKey);
    else if (zoom) camera.zoom(zoom);
    else if (event.key === "Home") camera.flyTo(camera.whole());
    else if (event.key === "Escape") return viewer.select([]);
    else return;
    event.preventDefault();
  });
}
