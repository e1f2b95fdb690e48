// Finding vertices by their labels, or by the values on their cards.

import { counted, vertexRow } from "../model/rows.js";
import { byId, rowElement } from "./dom.js";

/** @import { Drawing } from "../model/drawing.js" */

const MAX_RESULTS = 8;

/** Text without its case and accents. @type {(text: string) => string} */
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Whole labels come first, then their starts, parts, and values. @type {(drawing: Drawing, labels: string[], query: string) => number[]} */
function search(drawing, labels, query) {
  const values = drawing.header.fields.flatMap(({ texts }) => texts.values.filter((it) => folded(it).includes(query)));
  const [wanted, fields] = [new Set(/** @type {(string | undefined)[]} */ (values)), [...drawing.fields.values()]];
  /** @type {number[][]} */
  const found = [[], [], [], []];
  for (const vertex of drawing.largestFirst) {
    const at = labels[vertex].indexOf(query);
    if (at >= 0) found[at > 0 ? 2 : +(labels[vertex] !== query)].push(vertex);
    else if (wanted.size > 0 && fields.some((value) => wanted.has(value(vertex)))) found[3].push(vertex);
  }
  return found.flat();
}

/** @type {(drawing: Drawing, choose: (vertices: number[]) => void) => void} */
export function offerSearch(drawing, choose) {
  const [input, results] = [/** @type {HTMLInputElement} */ (byId("search")), byId("results")];
  /** @type {string[] | undefined} */
  let labels;
  const close = () => {
    input.value = "";
    input.blur();
    results.replaceChildren();
  };
  /** @type {(vertices: number[]) => void} */
  const take = (vertices) => {
    close();
    choose(vertices);
  };

  input.addEventListener("input", () => {
    const query = folded(input.value.trim());
    if (query === "") return results.replaceChildren();
    labels ??= drawing.labels.map(folded);
    const found = search(drawing, labels, query);
    const rows = found.slice(0, MAX_RESULTS).map((vertex) => vertexRow(drawing, vertex));
    if (found.length === 0) rows.push({ text: "Nothing found" });
    if (found.length > 1)
      rows.push({ text: `All ${counted(found.length, "match", "matches")}`, vertices: () => found });
    results.replaceChildren(...rows.map((row) => rowElement(row, take)));
  });
  byId("finder").addEventListener("keydown", (event) => {
    const stops = [input, ...results.querySelectorAll("button")];
    const focused = /** @type {HTMLButtonElement} */ (event.target);
    const step = +(event.key === "ArrowDown") - +(event.key === "ArrowUp");
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && event.target === input && !event.isComposing) stops[1]?.click();
    else if (step !== 0) stops[stops.indexOf(focused) + step]?.focus();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
}
