// The notebook's side of the widget: Skein's page in a frame, and the selection passed both ways.

/**
 * @typedef {object} Model
 * @property {(name: string) => unknown} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 */

/** @type {(context: { model: Model, el: HTMLElement }) => () => void} */
function render({ model, el }) {
  const frame = document.createElement("iframe");
  // The page gets no share of the notebook's origin.
  frame.sandbox.add("allow-scripts");
  frame.allow = "xr-spatial-tracking *";
  frame.title = "A graph, drawn by Skein";
  frame.style.cssText = `display: block; width: 100%; height: ${model.get("height")}px; border: 0; border-radius: 6px`;
  frame.srcdoc = String(model.get("_page"));

  let isReceiving = false;
  const send = () => isReceiving || frame.contentWindow?.postMessage({ selected: model.get("_ids") }, "*");
  /** @type {(event: MessageEvent) => void} */
  const receive = ({ source, data }) => {
    if (source !== frame.contentWindow) return;
    if (data.isReady) return void send();
    isReceiving = true;
    model.set("_ids", data.selected);
    model.save_changes();
    isReceiving = false;
  };
  addEventListener("message", receive);
  model.on("change:_ids", send);
  el.append(frame);
  return () => {
    removeEventListener("message", receive);
    model.off("change:_ids", send);
    frame.remove();
  };
}

export default { render };
