// Making elements. Text goes in only as text.

import { cssColor } from "../model/color.js";

/** @import { Row } from "../model/rows.js" */

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** A row that stands for vertices is a button. @type {(row: Row, choose: (vertices: number[]) => void) => HTMLElement} */
export function rowElement({ text, detail = "", color, shape, vertices }, choose) {
  const row = element(
    vertices ? "button" : "div",
    "row",
    element("bdi", "text", text),
    element("bdi", "detail", detail),
  );
  if (color !== undefined || shape) {
    const mark = element("i", `mark ${shape ?? ""}`);
    if (color !== undefined) mark.style.background = cssColor(color);
    row.prepend(mark);
  }
  if (vertices) row.addEventListener("click", () => choose(vertices()));
  return row;
}

/** Says something for a few seconds. @type {(text: string) => void} */
export function announce(text) {
  const notice = element("p", "panel", text);
  byId("notices").replaceChildren(notice);
  setTimeout(() => notice.remove(), 2500 + 40 * text.length);
}
