// Looking things up in the page.

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export function all(selector, within = document) {
  return /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);
}

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export function first(selector, within = document) {
  return /** @type {HTMLElement | null} */ (within.querySelector(selector));
}

/**
 * The element at or around an event's target that matches.
 * @param {Event} event
 * @param {string} selector
 */
export function around({ target }, selector) {
  return /** @type {HTMLElement | null} */ (target instanceof Element ? target.closest(selector) : null);
}

/**
 * Dash writes an id that has parts as JSON, with its keys in order.
 * @param {ControlId} id
 */
export function elementOf(id) {
  return document.getElementById(JSON.stringify(id, Object.keys(id).sort()));
}

/** @param {HTMLElement} card Any element around one chart. */
export function plotIn(card) {
  const plot = /** @type {Plot | null} */ (first(".js-plotly-plot", card));
  return plot?.layout ? plot : null;
}

/** Resolves once what has been drawn so far is on screen. */
export function painted() {
  return new Promise((done) => (document.hidden ? setTimeout(done) : requestAnimationFrame(() => setTimeout(done))));
}
