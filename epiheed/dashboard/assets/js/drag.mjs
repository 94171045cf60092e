// A slider from the moment that it is taken until it is let go.
//
// While it moves, frames are shown and the address stays as it is. Letting go makes one edit. The frames come from the
// slider's track, which is asked for as soon as it is pointed at; without one, they are asked for one at a time.
import { asFailure, ask } from "./mailboxes.mjs";
import * as frames from "./frames.mjs";
import * as session from "./session.mjs";
import * as tracks from "./tracks.mjs";

/** @type {Map<string, number | null>} By key, the sliders that are held, with their values once they have moved. */
const held = new Map();
/** @type {Map<string, number>} Those whose frame is on show, which it is until their edit is answered. */
const shown = new Map();
/** @type {Promise<void> | null} */
let fetching = null;
let outdated = false; // a slider has moved since the frame on its way was asked for

/** @param {string} key */
export const valueHeld = (key) => held.get(key);

/** Resolves once the frame of the latest values is on show. */
export const caughtUp = () => fetching ?? Promise.resolve();

/** @param {string} key */
export function take(key) {
  if (!held.has(key)) held.set(key, null);
  document.body.dataset.held = "true";
  tracks.of(key, show);
}

/**
 * It counts only while the slider is held.
 * @param {string} key
 * @param {number} value
 */
export function move(key, value) {
  if (!held.has(key) || held.get(key) === value) return;
  held.set(key, value);
  shown.set(key, value);
  show();
}

/**
 * @param {string} key
 * @param {boolean} isDrag Whether it was moved by a mouse or a finger.
 */
export function letGo(key, isDrag = false) {
  const value = held.get(key);
  held.delete(key);
  if (typeof value === "number") void session.edit(key, String(value), isDrag);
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
    if (asFailure(error).kind === "lost") void session.refresh(); // which says so if it fails too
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

// After Back, the values held belong to an address that has been left.
window.addEventListener("popstate", () => {
  for (const key of held.keys()) held.set(key, null);
  shown.clear();
});
