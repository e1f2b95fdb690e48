// The legend. A click on a category selects its vertices.

import { cssColor } from "../model/color.js";
import { categoryRows } from "../model/rows.js";
import { byId, element, rowElement } from "./dom.js";

/** @import { Legend } from "../model/unpack.js" */
/** @import { Viewer } from "../model/viewer.js" */

/** The picture of a legend of numbers, and its range. @type {(legend: Legend) => HTMLElement[]} */
function scaleElements(legend) {
  if (legend.kind === "swatches") return [];
  const scale = element("div", `scale ${legend.kind} ${legend.of}`);
  if (legend.kind === "sizes") {
    for (const size of legend.sizes) scale.appendChild(element("i", "")).style.setProperty("--size", String(size));
  } else {
    const faded = (/** @type {number} */ share) => `color-mix(in srgb, var(--ink) ${100 * share}%, transparent)`;
    const colors = legend.kind === "ramp" ? legend.colors.map(cssColor) : legend.opacities.map(faded);
    scale.style.background = `linear-gradient(to right, ${colors.join()})`;
  }
  return [scale, element("div", "range", ...legend.range.map((end) => element("span", "", end)))];
}

/** @type {(viewer: Viewer) => void} */
export function showLegend(viewer) {
  const { drawing } = viewer;
  /** A second click lets go. @type {(vertices: number[]) => void} */
  const choose = (vertices) => {
    const isSame = vertices.length === viewer.selection.length && vertices.every((it) => viewer.lit?.[it] === 2);
    viewer.select(isSame ? [] : vertices);
  };
  const sections = drawing.header.legends.map((legend) => {
    const title = element("h3", "", legend.of === "edges" ? `${legend.title} (edges)` : legend.title);
    const rows = categoryRows(drawing, legend).map((row) => rowElement(row, choose));
    return element("section", "", title, ...rows, ...scaleElements(legend));
  });
  const panel = /** @type {HTMLDetailsElement} */ (byId("legend"));
  panel.append(...sections);
  panel.hidden = sections.length === 0;
  panel.open = matchMedia("(min-width: 700px) and (min-height: 420px)").matches;
}
