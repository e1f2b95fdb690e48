// The timeline: a histogram, with the two ends of the time window on it.

import { ALL_TIME } from "../model/time.js";
import { byId, element } from "./dom.js";

/** @import { Viewer } from "../model/viewer.js" */

const BARS = 80;
/** The steps of a slider. */
const SLIDER_STEPS = 1000;

/** @type {(viewer: Viewer) => void} */
export function showTimeline(viewer) {
  const { timeline } = viewer.drawing;
  if (!timeline) return;
  const [track, counts] = [byId("track"), timeline.histogram(BARS)];
  const ends = ["from", "to"].map((id) => /** @type {HTMLInputElement} */ (byId(id)));
  const most = Math.max(...counts);
  for (const count of counts) {
    byId("bars").appendChild(element("i", "")).style.height = `${count && Math.max((100 * count) / most, 4)}%`;
  }
  const show = () => {
    ends.forEach((input, end) => {
      const share = timeline.share(viewer.window[end]);
      input.valueAsNumber = SLIDER_STEPS * share;
      input.setAttribute("aria-valuetext", timeline.spell(timeline.at(share)));
      track.style.setProperty(`--${input.id}`, String(share));
    });
    byId("times").textContent = timeline.caption(viewer.window);
    byId("play").setAttribute("aria-pressed", String(viewer.isPlaying));
  };
  /** @type {(from: number, to: number) => void} */
  const choose = (from, to) => {
    viewer.play(false);
    viewer.showTimes(from <= 0 && to >= 1 ? ALL_TIME : [timeline.at(from), timeline.at(to)]);
  };

  for (const input of ends) {
    input.max = String(SLIDER_STEPS);
    // An end that passes the other takes it along, which shows an instant.
    input.addEventListener("input", () => {
      const [from, to] = ends.map((end) => end.valueAsNumber / SLIDER_STEPS);
      choose(input === ends[0] ? from : Math.min(from, to), input === ends[0] ? Math.max(from, to) : to);
    });
  }
  /** Dragging the histogram moves the whole window. @type {(event: PointerEvent) => void} */
  const slide = (event) => {
    if (event.target !== track || event.buttons !== 1) return;
    track.setPointerCapture(event.pointerId);
    const [from, to] = viewer.window.map((time) => timeline.share(time));
    const width = to - from < 1 ? to - from : 0.1 * +timeline.hasEvents;
    const start = Math.min(Math.max(event.offsetX / track.clientWidth - width / 2, 0), 1 - width);
    choose(start, start + width);
  };
  track.addEventListener("pointerdown", slide);
  track.addEventListener("pointermove", slide);
  byId("play").addEventListener("click", () => viewer.play(!viewer.isPlaying));
  byId("all-time").addEventListener("click", () => choose(0, 1));
  viewer.listen((change) => change !== "hover" && show());
  byId("timeline").hidden = false;
  show();
}
