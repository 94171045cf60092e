// A slider from the moment that it is taken until it is let go.
//
// While it moves, frames are shown and the address stays as it is. Letting go makes one edit. The frames come from the
// slider's track, which is asked for as soon as it is pointed at; without one, they are asked for one at a time.
import { ask, Failure } from "./channels.mjs";
import { around, first } from "./dom.mjs";
import * as frames from "./frames.mjs";
import * as session from "./session.mjs";
import * as tracks from "./tracks.mjs";

const SLIDER = ".mantine-Slider-root";
const POINTED_AT_AFTER = 60; // milliseconds, so that a mouse on its way elsewhere asks for nothing
const LAST_VALUE_AFTER = 60; // a slider reports it a frame after it is let go

/** @type {Map<string, number | null>} By key, the sliders that are held, with their values once they have moved. */
const held = new Map();
/** @type {Map<string, number>} Those whose frame is on show, which it is until their edit is answered. */
const shown = new Map();
/** @type {Promise<void> | null} */
let fetching = null;
let outdated = false; // a slider has moved since the frame on its way was asked for

/** @param {string} key */
export const holds = (key) => held.has(key);

/** Resolves once the frame of the latest values is on show. */
export const caughtUp = () => fetching ?? Promise.resolve();

/** @param {string} key */
export function take(key) {
  if (!held.has(key)) held.set(key, null);
  document.body.dataset.held = "true";
}

/**
 * False if the slider is not held, so that its move is an ordinary edit.
 * @param {string} key
 * @param {number} value
 */
export function move(key, value) {
  if (!held.has(key)) return false;
  if (held.get(key) === value) return true;
  held.set(key, value);
  shown.set(key, value);
  show();
  return true;
}

/** @param {string} key */
export function letGo(key) {
  const value = held.get(key);
  held.delete(key);
  if (typeof value === "number") void session.edit(key, String(value));
  if (!held.size) delete document.body.dataset.held;
}

function show() {
  if (!shown.size) return;
  const [[key, value]] = shown;
  const track = shown.size === 1 ? tracks.of(key, show) : null;
  if (track === undefined) return; // it is on its way, and will be no later than a single frame
  const stop = track?.values.indexOf(value) ?? -1;
  outdated = stop < 0;
  if (track && stop >= 0) frames.showStop(track, stop);
  else fetching ??= showSingles().finally(() => (fetching = null));
}

/** One request is in flight, and the newest values wait. */
async function showSingles() {
  let coming = askForFrame();
  while (coming) {
    const frame = await coming;
    // The next is asked for first, so that the server works while the browser draws.
    coming = frame && askForFrame();
    if (coming) await new Promise((done) => setTimeout(done));
    if (frame && shown.size && !isOnTrack()) frames.showSingle(frame);
    if (frame) coming ??= askForFrame();
  }
}

/** @returns {Promise<SingleFrame | null> | null} Null if there is nothing to ask. */
function askForFrame() {
  if (!(outdated && held.size)) return null;
  outdated = false;
  const edits = [...shown].map(([key, value]) => ({ key, value: String(value) }));
  return ask("frame", { ...session.visit(), edits, charts: frames.chartsInView() }).catch((error) => {
    if (!(error instanceof Failure)) throw error;
    if (error.kind === "lost") void session.refresh(); // which says so if it fails too
    return null;
  });
}

/** Whether a track has the latest value, and so has overtaken a single frame. */
function isOnTrack() {
  const [[key, value]] = shown;
  return shown.size === 1 && tracks.of(key)?.values.includes(value);
}

session.onDrawn(() => {
  frames.clear();
  for (const key of shown.keys()) if (!(held.has(key) || session.unanswered(key))) shown.delete(key);
  show();
});

/** @param {Element | null | undefined} slider */
function keyOf(slider) {
  return slider ? /** @type {string} */ (JSON.parse(slider.id).edit) : null;
}

/** @type {string | null} The slider under the mouse button, finger or key. */
let inHand = null;
/** @type {number | undefined} */
let ending;
/** @type {number | undefined} */
let pointing;

/** @param {PointerEvent | KeyboardEvent} event */
function begin(event) {
  const moves = event instanceof PointerEvent || /^(Arrow|Page|Home|End)/.test(event.key);
  const key = moves && !event.altKey && keyOf(around(event, SLIDER));
  if (!key) return;
  if (inHand && inHand !== key) endNow();
  clearTimeout(ending);
  take((inHand = key));
  tracks.of(key, show);
}

function end() {
  clearTimeout(ending);
  ending = setTimeout(endNow, LAST_VALUE_AFTER);
}

function endNow() {
  if (inHand) letGo(inHand);
  inHand = null;
}

/** Back was pressed, so the values held belong to an address that has been left. */
function abandon() {
  for (const key of held.keys()) held.set(key, null);
  shown.clear();
}

/** @param {Event} event */
function pointAt(event) {
  clearTimeout(pointing);
  const key = !held.size && keyOf(around(event, SLIDER));
  if (key) pointing = setTimeout(() => tracks.of(key), POINTED_AT_AFTER);
}

document.addEventListener("pointerdown", begin, true);
document.addEventListener("keydown", begin, true);
for (const type of ["pointerup", "pointercancel", "keyup"]) document.addEventListener(type, end, true);
window.addEventListener("blur", end);
window.addEventListener("popstate", abandon);
for (const type of ["pointerover", "focusin"]) document.addEventListener(type, pointAt);

// A finger cannot point before it drags, so on arrival the first slider's track is fetched for it.
session.onDrawn((edits, moved) => {
  const key = moved && !edits.length && matchMedia("(hover: none)").matches && keyOf(first(`.lever ${SLIDER}`));
  if (key) pointing = setTimeout(() => tracks.of(key), 500);
});

// A finger that lands on a slider's track may be scrolling. If it was a tap, the browser follows with a click.
document.addEventListener(
  "touchstart",
  (event) => around(event, SLIDER) && !around(event, "[role=slider]") && event.stopPropagation(),
  { capture: true, passive: true },
);
