// What the card and the legend say, for the flat page and the headset alike.

/** @import { Drawing } from "./drawing.js" */
/** @import { Legend } from "./unpack.js" */
/** @import { Viewer } from "./viewer.js" */
/**
 * A line that may stand for some vertices.
 * @typedef {{ text: string, detail?: string, color?: number, shape?: string, vertices?: () => number[] }} Row
 */
/** @typedef {{ title: string, values: Row[], heading: string, members: Row[], more: number }} Card */

const WAYS = ["", "→", "←", "↔"];

/** @type {(count: number) => string} */
export const grouped = (count) => count.toLocaleString("en");
/** @type {(count: number, one: string, many: string) => string} */
export const counted = (count, one, many) => `${grouped(count)} ${count === 1 ? one : many}`;

/** @type {(drawing: Drawing, vertex: number, detail?: string) => Row} */
export function vertexRow(drawing, vertex, detail) {
  return { text: drawing.title(vertex), detail, color: drawing.colors[vertex], vertices: () => [vertex] };
}

/** The selection's card, which lists at most `most` vertices. @type {(viewer: Viewer, most: number) => Card | null} */
export function cardOf({ drawing, selection, neighbours, vertices }, most) {
  if (selection.length === 0) return null;
  if (selection.length > 1) {
    const members = selection.slice(0, most).map((vertex) => vertexRow(drawing, vertex));
    const title = counted(selection.length, "vertex", "vertices");
    return { title, values: [], heading: "", members, more: selection.length - members.length };
  }
  const [only] = selection;
  const members = neighbours.slice(0, most).map(({ vertex, ways, edge }) => {
    return vertexRow(drawing, vertex, `${drawing.edgeLabel?.(edge) ?? ""} ${WAYS[ways]}`.trim());
  });
  return {
    title: drawing.title(only),
    values: [...drawing.fields].map(([text, value]) => ({ text, detail: value(only) })).filter((row) => row.detail),
    heading: vertices[only] ? counted(neighbours.length, "neighbour", "neighbours") : "Not there at this time",
    members,
    more: neighbours.length - members.length,
  };
}

/** The categories of a legend. One of numbers has none. @type {(drawing: Drawing, legend: Legend) => Row[]} */
export function categoryRows(drawing, legend) {
  if (legend.kind !== "swatches") return [];
  const rows = legend.swatches.map(({ value, hub, count, color, shape }) => {
    const text = hub === null || drawing.labels[hub] === "" ? value : `${value} (${drawing.labels[hub]})`;
    const vertices = legend.of === "vertices" ? () => drawing.having(legend.by, value) : undefined;
    return { text, detail: grouped(count), color, shape, vertices };
  });
  return legend.more > 0 ? [...rows, { text: counted(legend.more, "other", "others") }] : rows;
}
