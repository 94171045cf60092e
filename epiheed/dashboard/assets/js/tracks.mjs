// The tracks that this tab has fetched: for one slider, a frame at each of its stops.
import { asFailure, ask } from "./mailboxes.mjs";
import { chartsInView } from "./frames.mjs";
import { unpack } from "./packing.mjs";
import * as session from "./session.mjs";

/**
 * @typedef {object} Entry
 * @property {string[]} charts Those that were in view.
 * @property {Track | null | undefined} track
 * @property {(() => void) | undefined} [then]
 */

/** @type {Map<string, Entry>} By the slider's key. */
const entries = new Map();

/**
 * The track, or null if the slider has none. While it is on its way this is undefined, and `then` is called later.
 * @param {string} key
 * @param {() => void} [then]
 */
export function of(key, then) {
  // Safari before 16.4 and Firefox before 113 cannot unpack a track, so they ask for single frames.
  if (!session.playsFrames() || !("DecompressionStream" in window)) return null;
  let entry = entries.get(key);
  if (!entry || chartsInView().some((chart) => !entry?.charts.includes(chart))) {
    entries.set(key, (entry = { charts: chartsInView(), track: undefined }));
    void fetchInto(entry, key);
  }
  entry.then = then ?? entry.then;
  return entry.track;
}

/**
 * @param {Entry} entry
 * @param {string} key
 */
async function fetchInto(entry, key) {
  await session.settled();
  if (entries.get(key) !== entry) return;
  try {
    /** @type {Track | null} */
    const track = await ask("track", { ...session.visit(), slider: key, charts: entry.charts });
    if (track) await unpack(track);
    entry.track = track;
  } catch (error) {
    if (asFailure(error).kind !== "outdated") entry.track = null;
    else if (entries.get(key) === entry) entries.delete(key);
  }
  entry.then?.();
}

// A track holds for any value of its own slider, until something else changes.
session.onDrawn((edits, moved) => {
  for (const [key, { track }] of entries) {
    const onlyItself = edits.length ? edits.every((edit) => edit.key === key) : !moved;
    if (!onlyItself || track === null) entries.delete(key);
  }
});
