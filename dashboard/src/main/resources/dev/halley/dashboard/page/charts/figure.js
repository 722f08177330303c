// A chart with its key, a description for those who cannot see it, and its numbers as a table.
import { h } from "../core/dom.js";
import { NONE } from "../core/format.js";
import { redraw } from "../core/redraw.js";
import { figures } from "../ui/table.js";
import "./element.js";

/** @import { Child } from "../core/dom.js" */
/** @typedef {{ head: string[], rows: string[][] }} Numbers */

/** @type {Set<string>} */
const opened = new Set();

/** Content that is built only while it is open. @param {string} id @param {string} summary @param {() => Child} content */
export function disclosure(id, summary, content) {
  /** @param {Event} event */
  const ontoggle = (event) => {
    opened[/** @type {HTMLDetailsElement} */ (event.target).open ? "add" : "delete"](id);
    redraw();
  };
  return h("details", { open: opened.has(id), ontoggle }, h("summary", summary), opened.has(id) && content());
}

/** One entry of a chart's key. @param {string} shape a class in charts.css @param {string} colour @param {string} label */
export const key = (shape, colour, label) => h("li", h(`i.${shape}`, { vars: { colour } }), label);

/**
 * @param {object} chart
 * @param {string} chart.id
 * @param {string} chart.description
 * @param {object} chart.option
 * @param {Child} [chart.keys]
 * @param {() => Numbers} chart.numbers one row for each item, which is also its tip unless another is given
 * @param {import("./element.js").Spec["tip"]} [chart.tip]
 * @param {boolean} [chart.byItem]
 * @param {(index: number) => void} [chart.pick]
 */
export function figure({ id, description, option, keys, numbers, tip, byItem, pick }) {
  /** @param {echarts.Pointed} pointed */
  const rowTip = ({ dataIndex }) => {
    const { head, rows } = numbers();
    const [first, ...rest] = rows[dataIndex] ?? [];
    return [
      [`${head[0]}: ${first}`],
      ...rest.map((value, i) => [head[i + 1], value]).filter(([, value]) => value !== NONE),
    ];
  };
  return h(
    "figure",
    { key: id },
    h("ul.keys", keys),
    h("halley-chart", {
      id: `${id}-chart`,
      role: "img",
      "aria-label": description,
      spec: { option, tip: tip ?? rowTip, byItem, pick },
    }),
    disclosure(id, "Show the numbers", () => {
      const { head, rows } = numbers();
      return figures(description, head, rows);
    }),
  );
}
