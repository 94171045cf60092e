// What pages keep in this browser. Keys under "saved." and "prefer." outlast the tab; all others go with it.
// Each entry has a key of its own and is only ever touched by name, so one tab cannot undo another's work.
import * as messages from "./messages.mjs";
import { say } from "./words.mjs";

const PREFIX = "epiheed.";

/** @param {string} key */
const areaOf = (key) => (/^(saved|prefer)\./.test(key) ? localStorage : sessionStorage);

/** @param {string} text The server could not encode half a surrogate pair. */
const wellFormed = (text) => text.replace(/\p{Surrogate}/gu, "\uFFFD");

/** @param {string | null} key As the browser has it. */
export const isSaved = (key) => Boolean(key?.startsWith(`${PREFIX}saved.`));

/**
 * @param {string[]} beginnings
 * @returns {Record<string, string>}
 */
export function read(beginnings) {
  const entries = beginnings.flatMap((beginning) =>
    entriesBeside(beginning).filter(([key]) => key.startsWith(PREFIX + beginning)),
  );
  return Object.fromEntries(entries.map(([key, text]) => [key.slice(PREFIX.length), wellFormed(text)]));
}

/**
 * @param {string} key
 * @returns {[string, string][]} All that its area holds.
 */
function entriesBeside(key) {
  try {
    return Object.entries(areaOf(key));
  } catch {
    return []; // storage is switched off; writing says so
  }
}

/**
 * Whether all were kept.
 * @param {Record<string, string | null>} changes Null removes an entry.
 */
export function write(changes) {
  for (const [key, text] of Object.entries(changes)) {
    try {
      if (text === null) areaOf(key).removeItem(PREFIX + key);
      else areaOf(key).setItem(PREFIX + key, text);
    } catch {
      const advice = say("This browser's storage is full or switched off, so that was not kept. Save a file instead.");
      messages.show("storage", advice);
      return false;
    }
  }
  return true;
}

const name = crypto.getRandomValues(new Uint32Array(4)).join("-");

/** @returns {string} A random name for this browser. */
export function client() {
  try {
    return (localStorage[`${PREFIX}client`] ??= name);
  } catch {
    return name;
  }
}
