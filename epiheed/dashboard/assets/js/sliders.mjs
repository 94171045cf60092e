// Follows the mouse, fingers and keys on the sliders, and tells drag.mjs.
//
// A slider's value is read from its thumb, as a screen reader would. A callback for each move would cost time for
// every component on the page, and leave none for the frame.
import { around, first, painted } from "./dom.mjs";
import * as drag from "./drag.mjs";
import * as session from "./session.mjs";
import * as tracks from "./tracks.mjs";

const SLIDER = "[data-slider]";
/** @type {Record<string, number>} */
export const DIRECTIONS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const POINTED_AT_AFTER = 60; // milliseconds, so that a mouse on its way elsewhere asks for nothing

/** @type {string | undefined} The key of the slider under the mouse button, finger or key. */
let inHand;
let isByKey = false;
let grips = 0;
/** @type {number | undefined} */
let pointing;

/**
 * @param {string} key
 * @param {number} value
 */
export function setThumb(key, value) {
  window.dash_clientside.set_props({ slide: key }, { value });
}

/**
 * Moves a thumb as a key does.
 * @param {Element} thumb
 * @param {(span: number) => number} distance
 */
export function nudge(thumb, distance) {
  const [now, low, high] = ["now", "min", "max"].map((part) => Number(thumb.getAttribute(`aria-value${part}`)));
  const key = thumb.closest(SLIDER)?.getAttribute("data-slider");
  if (key) setThumb(key, Number(Math.min(high, Math.max(low, now + distance(high - low))).toFixed(10)));
}

/** @param {KeyboardEvent} event A lever's arrow keys take finer steps than a drag. */
function stepByKey(event) {
  const slider = around(event, "[data-key-step]");
  const thumb = slider && first("[role=slider]", slider);
  if (!(thumb && event.key in DIRECTIONS) || event.altKey || event.defaultPrevented) return;
  event.preventDefault();
  event.stopPropagation(); // or the slider would add a step of its own
  thumb.focus();
  nudge(thumb, () => DIRECTIONS[event.key] * Number(slider.dataset.keyStep));
}

/** @param {Element} thumb */
function moved(thumb) {
  const { slider: key, drawn } = /** @type {HTMLElement | null} */ (thumb.closest(SLIDER))?.dataset ?? {};
  if (key === undefined) return;
  const value = Number(thumb.getAttribute("aria-valuenow"));
  if (!(value === Number(drawn) && session.isDrawing())) return drag.move(key, value);
  // An edit's answer has drawn the slider with the server's value. If the user has gone further, it goes back there.
  const latest = drag.valueHeld(key) ?? session.waiting(key)?.value;
  if (latest !== undefined && Number(latest) !== value) setThumb(key, Number(latest));
}

new MutationObserver((changes) => {
  for (const { target } of changes) if (target instanceof Element) moved(target);
}).observe(document.body, { subtree: true, attributeFilter: ["aria-valuenow"] });

/** @param {Event} event */
function begin(event) {
  if (event instanceof KeyboardEvent && (event.altKey || !/^(Arrow|Page|Home|End)/.test(event.key))) return;
  const key = around(event, SLIDER)?.dataset.slider;
  if (key === undefined) return;
  if (inHand !== key) letGo();
  grips += 1;
  isByKey = event instanceof KeyboardEvent;
  drag.take((inHand = key));
}

async function end() {
  const grip = grips;
  if (inHand === undefined) return;
  await painted(); // a slider takes its last value a frame after it is let go
  if (grip === grips) letGo();
}

function letGo() {
  if (inHand !== undefined) drag.letGo(inHand, !isByKey);
  inHand = undefined;
}

/** @param {Event} event */
function pointAt(event) {
  clearTimeout(pointing);
  const key = inHand === undefined && around(event, SLIDER)?.dataset.slider;
  if (key) pointing = setTimeout(() => tracks.of(key), POINTED_AT_AFTER);
}

// A tap on a slider's track reaches it as a mouse's press, after the finger has gone.
for (const type of ["pointerdown", "mousedown", "keydown"]) window.addEventListener(type, begin, true);
document.addEventListener("keydown", stepByKey, true);
for (const type of ["pointerup", "pointercancel", "mouseup", "keyup"]) document.addEventListener(type, end, true);
for (const type of ["pointerover", "focusin"]) document.addEventListener(type, pointAt);
window.addEventListener("blur", end);

// A finger cannot point before it drags, so on arrival the first slider's track is fetched for it.
session.onDrawn((edits, isElsewhere) => {
  const key =
    isElsewhere && !edits.length && matchMedia("(hover: none)").matches && first(`.lever ${SLIDER}`)?.dataset.slider;
  if (key) pointing = setTimeout(() => tracks.of(key), 500);
});

// A finger that lands on a slider's track may be scrolling. If it was a tap, the browser follows with a click.
document.addEventListener(
  "touchstart",
  (event) => around(event, SLIDER) && !around(event, "[role=slider]") && event.stopPropagation(),
  { capture: true, passive: true },
);
