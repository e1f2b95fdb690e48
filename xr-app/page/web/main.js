// Starting the page.

import { Renderer } from "./draw/renderer.js";
import { followSelection } from "./flat/card.js";
import { byId } from "./flat/dom.js";
import { answerNotebook } from "./flat/embedding.js";
import { followGestures } from "./flat/gestures.js";
import { showLegend } from "./flat/legend.js";
import { followAddress } from "./flat/links.js";
import { Picture } from "./flat/picture.js";
import { offerSearch } from "./flat/search.js";
import { showTimeline } from "./flat/slider.js";
import { Drawing } from "./model/drawing.js";
import { add, ORIGIN, pointAt } from "./model/math.js";
import { counted } from "./model/rows.js";
import { unpack } from "./model/unpack.js";
import { Viewer } from "./model/viewer.js";
import { offerSessions } from "./xr/session.js";

/** A larger drawing is a haze of faint lines, which multisampling slows and hardly changes. */
const MAX_MULTISAMPLED = 20000;

async function start() {
  const drawing = new Drawing(...(await unpack(byId("data").textContent ?? "")));
  const canvas = /** @type {HTMLCanvasElement} */ (byId("picture"));
  const antialias = drawing.count + drawing.sources.length <= MAX_MULTISAMPLED;
  const gl = canvas.getContext("webgl2", { antialias, powerPreference: "high-performance" });
  if (!gl) throw new Error("this browser has no WebGL 2, or it is turned off");
  const viewer = new Viewer(drawing);
  const picture = new Picture(canvas, new Renderer(gl, viewer));
  const { camera } = picture;

  /** Flies to the selection and its neighbours. */
  const approach = () => {
    const { selection, neighbours } = viewer;
    if (selection.length === 0) return;
    const centre = selection.reduce((sum, it) => add(sum, pointAt(drawing.balls, it), 1 / selection.length), ORIGIN);
    camera.flyTo(camera.closeUp([...selection, ...neighbours.map(({ vertex }) => vertex)], centre));
  };
  /** @type {(vertices: number[]) => void} */
  const choose = (vertices) => {
    viewer.select(vertices);
    approach();
  };

  const size = `${counted(drawing.count, "vertex", "vertices")}, ${counted(drawing.sources.length, "edge", "edges")}`;
  byId("title").textContent = document.title;
  byId("size").textContent = size;
  byId("acknowledgement").textContent = drawing.header.acknowledgement;
  canvas.setAttribute("aria-label", `A drawing of ${document.title}: ${size}`);
  byId("whole").addEventListener("click", () => camera.flyTo(camera.whole()));
  byId("about").addEventListener("click", () => /** @type {HTMLDialogElement} */ (byId("help")).showModal());
  byId("help").addEventListener("click", () => /** @type {HTMLDialogElement} */ (byId("help")).close());
  followGestures(canvas, viewer, camera, approach);
  offerSearch(drawing, choose);
  followSelection(viewer, choose);
  showLegend(viewer);
  showTimeline(viewer);
  byId("status").hidden = true;
  byId("controls").hidden = false;
  picture.rest();
  followAddress(viewer, picture);
  offerSessions(picture);
  answerNotebook(viewer);
}

start().catch((error) => {
  byId("status").textContent = `The drawing cannot be shown: ${error.message}.`;
  byId("status").hidden = false;
  throw error;
});
