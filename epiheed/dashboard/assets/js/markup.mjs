// Fills the elements of components/ui/markup.py, whose content Dash has no components for. The server has escaped it.
import { all } from "./dom.mjs";
import * as session from "./session.mjs";

/** @type {WeakMap<HTMLElement, string>} */
const filled = new WeakMap();

/**
 * @param {HTMLElement | null} element
 * @param {string} markup
 */
export function fill(element, markup) {
  if (!element || filled.get(element) === markup) return;
  filled.set(element, markup);
  element.innerHTML = markup;
}

session.onDrawn(() => {
  for (const element of all("[data-markup]")) fill(element, element.dataset.markup ?? "");
});
