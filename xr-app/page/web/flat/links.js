// The address's fragment, which holds the view, the time window and the selected vertex.

import { projector } from "../model/labels.js";
import { pointAt, rotationOf } from "../model/math.js";
import { ALL_TIME } from "../model/time.js";
import { announce, byId, element } from "./dom.js";

/** @import { Viewer } from "../model/viewer.js" */
/** @import { Picture } from "./picture.js" */

/** The address is rewritten once nothing has changed for this long. */
const SETTLE_MILLISECONDS = 300;

/** Exactly `count` numbers, or nothing. @type {(text: string | null, count: number) => number[] | null} */
function numbersIn(text, count) {
  const numbers = text?.split("_").map(Number.parseFloat) ?? [];
  return numbers.length === count && !numbers.some(Number.isNaN) ? numbers : null;
}

/** @type {(viewer: Viewer, picture: Picture) => string} */
function fragmentOf({ drawing, selection, window }, { camera }) {
  const { target, orientation, distance } = camera.shot;
  const parts = new URLSearchParams();
  if (selection.length === 1) {
    const label = drawing.labels[selection[0]];
    const earlier = drawing.labels.slice(0, selection[0]).filter((other) => other === label).length;
    parts.set("vertex", label);
    if (earlier > 0) parts.set("nth", String(earlier + 1));
  }
  if (window.some((time, end) => time !== (drawing.header.time?.window ?? ALL_TIME)[end])) {
    parts.set("time", window.join("_"));
  }
  const digits = Math.max(4, 4 - Math.floor(Math.log10(distance)));
  if (!camera.isAtRest)
    parts.set("camera", [...target, ...orientation, distance].map((it) => +it.toFixed(digits)).join("_"));
  return `#${parts}`;
}

/** Shows what a fragment names. What it gets wrong is ignored. @type {(fragment: string, viewer: Viewer, picture: Picture) => void} */
function showFragment(fragment, viewer, picture) {
  const parts = new URLSearchParams(fragment.slice(1));
  const { labels, header } = viewer.drawing;
  const named = header.viewpoints.find(([name]) => name === parts.get("view"));
  if (named) return picture.camera.flyTo(named[1]);

  const [from, to] = numbersIn(parts.get("time"), 2) ?? header.time?.window ?? ALL_TIME;
  viewer.showTimes([from, to]);
  const alike = [...labels.keys()].filter((vertex) => labels[vertex] === parts.get("vertex"));
  const nth = Number(parts.get("nth") ?? 1);
  viewer.select(alike.slice(nth - 1, nth));
  const camera = numbersIn(parts.get("camera"), 8);
  if (camera?.every(Number.isFinite)) {
    const [x, y, z] = camera;
    picture.camera.set({ target: [x, y, z], orientation: rotationOf(camera.slice(3)), distance: camera[7] });
  } else if (header.start) picture.camera.set(header.start);
  else picture.rest();
  if (!camera) uncover(viewer, picture);
}

/** Brings a selected vertex to the middle if its own card hides it. @type {(viewer: Viewer, picture: Picture) => void} */
function uncover({ drawing, selection }, { camera }) {
  if (selection.length === 0) return;
  const [target, card] = [pointAt(drawing.balls, selection[0]), byId("card").getBoundingClientRect()];
  const [x, y] = projector(camera)(target) ?? [0, 0];
  if (x > card.left && x < card.right && y > card.top && y < card.bottom) camera.set({ target });
}

/** @type {(viewer: Viewer, picture: Picture) => void} */
export function followAddress(viewer, picture) {
  const opened = location.hash;
  showFragment("#", viewer, picture);
  if (opened) showFragment(opened, viewer, picture);
  addEventListener("hashchange", () => showFragment(location.hash, viewer, picture));

  // In a notebook the page has no address of its own.
  const hasAddress = location.protocol !== "about:";
  for (const [name, shot] of viewer.drawing.header.viewpoints) {
    const link = element("a", "chip", name);
    link.setAttribute("href", `#${new URLSearchParams({ view: name })}`);
    link.addEventListener("click", (event) => {
      event.preventDefault();
      picture.camera.flyTo(shot);
    });
    byId("viewpoints").append(link);
  }
  byId("link").hidden = !hasAddress;
  if (!hasAddress) return;

  let timer = 0;
  const write = () =>
    history.replaceState(null, "", location.href.split("#")[0] + fragmentOf(viewer, picture).replace(/#$/, ""));
  picture.onMove = () => {
    clearTimeout(timer);
    timer = setTimeout(write, SETTLE_MILLISECONDS);
  };
  viewer.listen((change) => change !== "hover" && picture.onMove());
  byId("link").addEventListener("click", async () => {
    write();
    try {
      await navigator.clipboard.writeText(location.href);
      announce("Copied a link to this view.");
    } catch {
      announce("The address bar has a link to this view.");
    }
  });
}
