// What pages keep in this browser. Keys under "saved." and "prefer." outlast the tab; all others go with it.
// Each entry has a key of its own and is only ever touched by name, so one tab cannot undo another's work.
import * as messages from "./messages.mjs";
import { say } from "./words.mjs";

const PREFIX = "epiheed.";

/** @param {string} key */
const areaOf = (key) => (/^(saved|prefer)\./.test(key) ? localStorage : sessionStorage);

/** @param {string | null} key As the browser has it. */
export const isSaved = (key) => Boolean(key?.startsWith(`${PREFIX}saved.`));

/**
 * @param {string[]} beginnings
 * @returns {Record<string, string>}
 */
export function read(beginnings) {
  try {
    const entries = beginnings.flatMap((beginning) =>
      Object.entries(areaOf(beginning)).filter(([key]) => key.startsWith(PREFIX + beginning)),
    );
    return Object.fromEntries(entries.map(([key, text]) => [key.slice(PREFIX.length), text.toWellFormed()]));
  } catch {
    return {}; // storage is switched off; writing says so
  }
}

/**
 * Whether all were kept.
 * @param {Record<string, string | null>} changes Null removes an entry.
 */
export function write(changes) {
  try {
    for (const [key, text] of Object.entries(changes)) {
      if (text === null) areaOf(key).removeItem(PREFIX + key);
      else areaOf(key).setItem(PREFIX + key, text);
    }
    return true;
  } catch {
    const text = say("This browser's storage is full or switched off, so that was not kept. Save a file instead.");
    messages.show("storage", text);
    return false;
  }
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
