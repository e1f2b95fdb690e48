// The card of the selection.

import { cardOf, grouped } from "../model/rows.js";
import { byId, element, rowElement } from "./dom.js";

/** @import { Viewer } from "../model/viewer.js" */

/** How many more vertices the card lists each time that it is asked to. */
const LISTED_AT_ONCE = 100;

/** @type {(viewer: Viewer, choose: (vertices: number[]) => void) => void} */
export function followSelection(viewer, choose) {
  const body = byId("card-body");
  /** @type {(most: number) => void} */
  const show = (most) => {
    const card = cardOf(viewer, most);
    byId("card").hidden = !card;
    if (!card) return;
    const more = element("button", "row", `${grouped(card.more)} more`);
    more.addEventListener("click", () => show(most + LISTED_AT_ONCE));
    byId("card-title").textContent = card.title;
    body.replaceChildren(
      element("div", "values", ...card.values.map((row) => rowElement(row, choose))),
      element("h3", "", card.heading),
      element("div", "members", ...card.members.map((row) => rowElement(row, choose))),
      card.more > 0 ? more : "",
    );
  };
  viewer.listen((change) => {
    if (change === "selection" || change === "time") show(LISTED_AT_ONCE);
    if (change === "selection") body.scrollTop = 0;
  });
  byId("close").addEventListener("click", () => viewer.select([]));
}
