// The selection, to and from a notebook that has the page in a frame. Vertices go by their ids.

/** @import { Viewer } from "../model/viewer.js" */

/** @type {(viewer: Viewer) => void} */
export function answerNotebook(viewer) {
  // A page with an address tells no other site what it holds. The widget writes the page into its frame.
  if (location.href !== "about:srcdoc") return;
  const { fields, labels } = viewer.drawing;
  const idOf = (/** @type {number} */ vertex) => fields.get("id")?.(vertex) ?? labels[vertex];
  let isObeying = false;
  addEventListener("message", ({ source, data }) => {
    if (source !== window.parent || !Array.isArray(data?.selected)) return;
    const wanted = new Set(data.selected);
    isObeying = true;
    viewer.select([...labels.keys()].filter((vertex) => wanted.has(idOf(vertex))));
    isObeying = false;
  });
  viewer.listen((change) => {
    if (change === "selection" && !isObeying) window.parent.postMessage({ selected: viewer.selection.map(idOf) }, "*");
  });
  window.parent.postMessage({ isReady: true }, "*");
}
