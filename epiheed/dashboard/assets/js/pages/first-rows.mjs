// A data file's first rows, with the chosen columns marked. They may be about patients, so they stay in this module's
// memory, and out of the tab's storage and of every later request.
import { all, first } from "../dom.mjs";
import * as session from "../session.mjs";

/**
 * @typedef {object} FirstRows As in use_cases/reading.py.
 * @property {string[]} headings
 * @property {string[]} roles
 * @property {string[][]} rows
 */

/** @type {Map<string, FirstRows | null>} By slot. */
export const bySlot = new Map();
/** @type {WeakMap<HTMLElement, FirstRows | null | undefined>} */
const drawn = new WeakMap();

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} content
 */
function element(tag, className, ...content) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...content);
  return made;
}

/**
 * @param {FirstRows} shown
 * @param {Record<string, string>} labels Of the roles.
 */
function table({ headings, roles, rows }, labels) {
  const classOf = (/** @type {number} */ column) => (roles[column] ? `used ${roles[column]}` : "");
  const head = headings.map((text, j) => element("th", classOf(j), element("small", "", labels[roles[j]] ?? ""), text));
  const body = rows.map((row) => element("tr", "", ...row.map((text, j) => element("td", classOf(j), text))));
  return element("table", "", element("thead", "", element("tr", "", ...head)), element("tbody", "", ...body));
}

function draw() {
  for (const box of all("[data-first-rows]")) {
    const shown = bySlot.get(box.dataset.firstRows ?? "");
    if (drawn.get(box) === shown) continue;
    drawn.set(box, shown);
    box.replaceChildren(...(shown ? [table(shown, JSON.parse(box.dataset.roles ?? "{}"))] : []));
    const used = first(".count", box) ?? first(".date", box);
    if (used) box.scrollLeft = used.offsetLeft + used.offsetWidth - box.clientWidth;
  }
}

session.onDrawn(draw);
